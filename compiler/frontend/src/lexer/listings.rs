//! The listings that a source asks for: of its own lines with their errors, or of the errors alone.

use std::fmt::Write;

use crate::{Diagnostic, Severity, SourceMap, Span};

/// The text for a file that the source has named.
#[derive(Clone, Debug)]
pub struct Listing {
    pub name: String,
    pub text: String,
}

impl Listing {
    /// Every listing opens with this, by which an older one can be told from any other file.
    pub const TITLE: &str = "crosspas listing\n";
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    Source,
    Errors,
}

/// A line is listed if it starts within one of the stretches.
struct Request {
    name: String,
    contents: Contents,
    stretches: Vec<Span>,
}

#[derive(Default)]
pub struct Listings {
    requests: Vec<Request>,
    /// The requests that are being served, each with whether it is switched on.
    open: Vec<(usize, bool)>,
    /// Where the stretch that is being read started.
    from: u32,
    /// The end of the latest lexeme, at which reading stops after a grave error.
    pub reached: u32,
}

impl Listings {
    /// Ends the stretch that is being read.
    pub fn pause(&mut self, at: u32) {
        for &(index, _) in self.open.iter().filter(|(_, on)| *on) {
            self.requests[index].stretches.push(Span { start: self.from, end: at.max(self.from) });
        }
        self.from = at;
    }

    pub fn resume(&mut self, at: u32) {
        self.from = at;
    }

    pub fn switch(&mut self, on: bool, at: u32) {
        self.pause(at);
        for (index, switched) in &mut self.open {
            *switched = on || self.requests[*index].contents == Contents::Errors;
        }
    }

    pub fn start(&mut self, name: &str, contents: Contents, at: u32) {
        self.pause(at);
        self.requests.push(Request { name: name.to_owned(), contents, stretches: Vec::new() });
        self.open.retain(|&(index, _)| self.requests[index].contents != contents);
        self.open.push((self.requests.len() - 1, true));
    }

    pub fn render(&self, sources: &SourceMap, diagnostics: &[Diagnostic]) -> Vec<Listing> {
        let render = |request: &Request| {
            let mut text = Listing::TITLE.to_owned();
            for &stretch in &request.stretches {
                list(&mut text, stretch, request.contents, sources, diagnostics);
            }
            Listing { name: request.name.clone(), text }
        };
        self.requests.iter().map(render).collect()
    }
}

fn list(
    text: &mut String,
    stretch: Span,
    contents: Contents,
    sources: &SourceMap,
    diagnostics: &[Diagnostic],
) {
    let file = sources.file(stretch);
    for number in file.line_at(stretch.start)..=file.line_at(stretch.end) {
        let (line, start) = file.line(number);
        if !(stretch.start..stretch.end).contains(&start) {
            continue;
        }
        if contents == Contents::Source {
            writeln!(text, "{number:5}  {line}").ok();
        }
        let on_line = start..=start + line.len() as u32;
        for diagnostic in diagnostics.iter().filter(|it| on_line.contains(&it.span.start)) {
            let word = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
            writeln!(text, "{}:{number}: {word}: {}", file.name, diagnostic.message).ok();
        }
    }
}
