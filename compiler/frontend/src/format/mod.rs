//! The source formatter. It changes only the blanks at the ends of lines and the case of keywords,
//! so every token and comment stays on its line.

mod declarations;
mod encoding;
mod statements;
mod structure;

use std::ops::Range;

use crate::lexer::Kind;
use crate::lexer::verbatim::{Piece, Sort, pieces};
use crate::report::Report;
use crate::{Diagnostic, Dialect, Input, Options, SourceMap, Span, decode, detect};
use structure::{Outline, Walker, Word};

/// Each reading takes one arm of each conditional. An arm that these do not reach is left as it is.
const MOST_READINGS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetterCase {
    Lower,
    Upper,
}

/// What is not chosen stays as it is.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// The blanks for each level.
    pub indent: Option<usize>,
    pub keywords: Option<LetterCase>,
}

pub struct Formatted {
    pub text: String,
    /// The lines inside each block, counted from 0, with the column of its opening line.
    blocks: Vec<(Range<usize>, usize)>,
}

impl Formatted {
    /// The text in the encoding, and with the line ends, of the source that it came from.
    pub fn encoded_like(&self, original: &[u8]) -> Vec<u8> {
        encoding::encode_like(original, &self.text)
    }

    /// The text for reading: with line numbers, and with `!` down the side of each block.
    pub fn listing(&self, numbers: bool, marks: bool) -> String {
        let mut lines: Vec<String> = self.text.lines().map(String::from).collect();
        for (inside, column) in self.blocks.iter().filter(|_| marks) {
            for line in lines.iter_mut().take(inside.end).skip(inside.start) {
                line.extend(std::iter::repeat_n(' ', (column + 1).saturating_sub(line.len())));
                if line.bytes().take(column + 1).all(|byte| b" !".contains(&byte)) {
                    line.replace_range(*column..=*column, "!");
                }
            }
        }
        let numbered = |(line, number): (&String, u32)| match numbers {
            true => format!("{}\n", format!("{number:5}  {line}").trim_end()),
            false => format!("{line}\n"),
        };
        lines.iter().zip(1..).map(numbered).collect()
    }
}

/// Fails if the source has something that is no token, or is a whole module whose blocks do not
/// match. The file is added to `sources`.
pub fn format(
    input: &Input,
    dialect: &'static Dialect,
    style: Style,
    sources: &mut SourceMap,
) -> Result<Formatted, Vec<Diagnostic>> {
    let options = detect::options_for(input, &Options { dialect, ..Options::default() });
    let mut report = Report::new(&options);
    sources.add(&input.name, &decode(&input.bytes));
    let pieces = pieces(&options, sources, &mut report);
    let file = File { conditionals: conditionals(&pieces), pieces, sources };
    let outline = file.outline(options.dialect);
    if let Some((span, message)) = outline.flaw.clone().filter(|_| file.is_plain_module())
        && !report.has_errors()
    {
        report.error(span, message);
    }
    if report.has_errors() { Err(report.finish(sources)) } else { Ok(file.write(outline, style)) }
}

/// The pieces that are the directives of one conditional. If it has no `ELSE`, that is its `ENDIF`.
struct Conditional {
    start: usize,
    middle: usize,
    end: usize,
}

fn conditionals(pieces: &[Piece]) -> Vec<Conditional> {
    let (mut open, mut all) = (Vec::new(), Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        match (piece.sort, open.last_mut()) {
            (Sort::If, _) => open.push((index, None)),
            (Sort::Else, Some((_, middle))) => *middle = Some(index),
            (Sort::EndIf, Some(&mut (start, middle))) => {
                all.push(Conditional { start, middle: middle.unwrap_or(index), end: index });
                open.pop();
            }
            _ => {}
        }
    }
    all
}

struct File<'a> {
    pieces: Vec<Piece>,
    conditionals: Vec<Conditional>,
    sources: &'a SourceMap,
}

impl File<'_> {
    fn kind(&self, piece: usize) -> Option<Kind> {
        if let Sort::Token(kind) = self.pieces[piece].sort { Some(kind) } else { None }
    }

    /// Whether all of a module is here, in only one version.
    fn is_plain_module(&self) -> bool {
        let first = self.pieces.iter().find(|piece| matches!(piece.sort, Sort::Token(_)));
        let word = first.map(|piece| self.sources.text(piece.span).to_ascii_lowercase());
        matches!(word.as_deref(), Some("program" | "unit" | "subprogram"))
            && self.pieces.iter().all(|piece| matches!(piece.sort, Sort::Token(_) | Sort::Remark))
    }

    fn outline(&self, dialect: &Dialect) -> Outline {
        let levels = vec![None; self.pieces.len()];
        let mut outline = Outline { levels, keywords: Vec::new(), blocks: Vec::new(), flaw: None };
        for _ in 0..MOST_READINGS {
            let is_unread =
                |piece: usize| self.kind(piece).is_some() && outline.levels[piece].is_none();
            if !(0..self.pieces.len()).any(is_unread) {
                break;
            }
            let mut skipped = vec![false; self.pieces.len()];
            for &Conditional { start, middle, end } in &self.conditionals {
                let takes_second = !(start..middle).any(is_unread) && (middle..end).any(is_unread);
                skipped[if takes_second { start..middle } else { middle..end }].fill(true);
            }
            Walker::walk(&self.words(&skipped), dialect, &mut outline);
        }
        self.place_remarks(&mut outline.levels);
        outline
    }

    fn words(&self, skipped: &[bool]) -> Vec<Word<'_>> {
        let (mut words, mut last_line) = (Vec::new(), 0);
        for (piece, &Piece { sort, span }) in self.pieces.iter().enumerate() {
            let Sort::Token(kind) = sort else { continue };
            let line = self.sources.locate(span).line;
            let (text, leads) = (self.sources.text(span), line != last_line);
            words.extend((!skipped[piece]).then_some(Word { piece, kind, span, text, leads }));
            last_line = line;
        }
        words
    }

    /// A comment lines up with the token after it, or with what that token closes.
    fn place_remarks(&self, levels: &mut [Option<usize>]) {
        let mut level = Some(0);
        for piece in (0..levels.len()).rev() {
            match self.kind(piece) {
                Some(Kind::End | Kind::Until) => level = levels[piece].map(|level| level + 1),
                Some(_) => level = levels[piece],
                None => levels[piece] = level,
            }
        }
        for &Conditional { start, middle, end } in &self.conditionals {
            (levels[middle], levels[end]) = (levels[start], levels[start]);
        }
    }

    fn write(&self, mut outline: Outline, style: Style) -> Formatted {
        let file = self.sources.file(self.sources.start_of_last_file());
        let between = |start, end| self.sources.text(Span { start, end });
        outline.keywords.sort_unstable();
        let (mut text, mut done, mut in_assembly) = (String::new(), file.start, false);
        for (index, &Piece { span, .. }) in self.pieces.iter().enumerate() {
            let (gap, own, kind) =
                (between(done, span.start), self.sources.text(span), self.kind(index));
            // Moving the first line of a comment would put it out of line with the rest.
            let is_fixed = own.contains('\n') || in_assembly && kind != Some(Kind::End);
            let blanks = outline.levels[index].zip(style.indent).filter(|_| !is_fixed);
            let blanks = blanks.map(|(level, step)| level * step);
            push_gap(&mut text, gap, blanks, index == 0, in_assembly);
            let is_keyword = outline.keywords.binary_search(&index).is_ok()
                || kind.is_some_and(|kind| kind == Kind::Asm || kind.spelling().is_some());
            text += &match style.keywords.filter(|_| is_keyword) {
                Some(LetterCase::Lower) => own.to_ascii_lowercase(),
                Some(LetterCase::Upper) => own.to_ascii_uppercase(),
                None => own.to_owned(),
            };
            in_assembly =
                kind.map_or(in_assembly, |it| matches!(it, Kind::Asm | Kind::Instruction));
            done = span.end;
        }
        match between(done, file.start + file.text.len() as u32) {
            rest if !rest.trim().is_empty() => text += rest,
            _ if !text.is_empty() => text.push('\n'),
            _ => {}
        }
        let blocks = self.blocks(&outline, &text);
        Formatted { text, blocks }
    }

    fn blocks(&self, outline: &Outline, text: &str) -> Vec<(Range<usize>, usize)> {
        let indents: Vec<_> =
            text.lines().map(|it| it.len() - it.trim_start_matches(' ').len()).collect();
        let line = |piece: usize| self.sources.locate(self.pieces[piece].span).line as usize - 1;
        let block = |&(first, last): &(usize, usize)| {
            (line(first) + 1..line(last), indents[line(first)].min(indents[line(last)]))
        };
        outline.blocks.iter().map(block).collect()
    }
}

/// Writes the space before a piece. Page breaks are kept, and so is all that is in inline assembly.
fn push_gap(
    text: &mut String,
    gap: &str,
    blanks: Option<usize>,
    is_first: bool,
    in_assembly: bool,
) {
    let page_breaks = |line: &str| line.replace(|it| it != '\x0C', "");
    let (ended, last) = gap.split_at(gap.rfind('\n').map_or(0, |end| end + 1));
    match in_assembly {
        true => *text += ended,
        false => text.extend(ended.lines().map(|line| page_breaks(line) + "\n")),
    }
    match blanks.filter(|_| (is_first || !ended.is_empty()) && !last.contains(';')) {
        Some(blanks) => *text += &(page_breaks(last) + &" ".repeat(blanks)),
        None => *text += last,
    }
}
