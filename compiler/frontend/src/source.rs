//! Source files, and the spans that point into them.

/// A stretch of source. Offsets run on from one file of a [`SourceMap`] to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.end) }
    }
}

#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    /// Decoded, with `\n` as its only line end.
    pub text: std::rc::Rc<str>,
    /// The offset that spans give to the first byte of `text`.
    pub start: u32,
    line_starts: Vec<u32>,
}

impl SourceFile {
    /// The number, from 1, of the line that holds a span's offset.
    pub fn line_at(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// A line without its end, and the offset of its first byte.
    pub fn line(&self, number: u32) -> (&str, u32) {
        let start = self.line_starts[number as usize - 1];
        let rest = &self.text[(start - self.start) as usize..];
        (rest.split('\n').next().unwrap_or(rest), start)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub file: &'a str,
    /// From 1.
    pub line: u32,
}

#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<SourceFile>,
}

impl SourceMap {
    pub fn add(&mut self, name: &str, text: &str) -> &SourceFile {
        // The gap gives the end of each file an offset of its own.
        let start = self.files.last().map_or(0, |last| last.start + last.text.len() as u32 + 1);
        let breaks = text.match_indices('\n').map(|(offset, _)| start + offset as u32 + 1);
        let line_starts = std::iter::once(start).chain(breaks).collect();
        self.files.push(SourceFile {
            name: name.to_owned(),
            text: text.into(),
            start,
            line_starts,
        });
        &self.files[self.files.len() - 1]
    }

    pub(crate) fn start_of_last_file(&self) -> Span {
        let start = self.files.last().map_or(0, |file| file.start);
        Span { start, end: start }
    }

    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The file in which a span starts.
    pub fn file(&self, span: Span) -> &SourceFile {
        &self.files[self.files.partition_point(|file| file.start <= span.start) - 1]
    }

    /// What a span covers of the file in which it starts.
    pub fn text(&self, span: Span) -> &str {
        let file = self.file(span);
        let offset = |offset: u32| (offset - file.start) as usize;
        file.text.get(offset(span.start)..offset(span.end)).unwrap_or_default()
    }

    /// Where a span starts.
    pub fn locate(&self, span: Span) -> Location<'_> {
        let file = self.file(span);
        Location { file: &file.name, line: file.line_at(span.start) }
    }
}
