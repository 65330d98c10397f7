//! How errors and warnings are written: as text, perhaps in colour, or as JSON for editors.

use crosspas_frontend::{Diagnostic, Severity, SourceMap, Span};
use serde::Serialize;

use crate::Frame;

/// How many callers a run-time error has in JSON.
const CALLERS_GIVEN: usize = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    #[default]
    Plain,
    Colour,
    /// One object to a line.
    Json,
}

/// Lines and columns count characters from 1, and the end is just past the last.
#[derive(Default, Serialize)]
pub struct Position {
    file: Option<String>,
    line: Option<u32>,
    column: Option<usize>,
    end_line: Option<u32>,
    end_column: Option<usize>,
}

#[derive(Serialize)]
struct Message<'a> {
    severity: &'static str,
    message: &'a str,
    #[serde(flatten)]
    position: Position,
    help: Option<&'a str>,
    related: Vec<Related>,
    /// As it would be shown without colour.
    rendered: &'a str,
}

#[derive(Serialize)]
struct Related {
    message: String,
    #[serde(flatten)]
    position: Position,
}

impl Position {
    pub fn line(file: &str, line: u32) -> Position {
        Position { file: Some(file.to_owned()), line: Some(line), ..Position::default() }
    }

    fn of(span: Span, sources: &SourceMap) -> Position {
        let file = sources.file(span);
        let point = |offset: u32| {
            let number = file.line_at(offset);
            let (text, start) = file.line(number);
            let before = &text[..text.floor_char_boundary((offset - start) as usize)];
            (Some(number), Some(before.chars().count() + 1))
        };
        let ((line, column), (end_line, end_column)) =
            (point(span.start), point(span.end.max(span.start)));
        Position { file: Some(file.name.clone()), line, column, end_line, end_column }
    }
}

impl Message<'_> {
    fn json(&self) -> String {
        serde_json::to_string(self).expect("a message holds only texts and numbers") + "\n"
    }
}

fn name(severity: Severity) -> &'static str {
    match severity {
        Severity::Warning => "warning",
        Severity::Error => "error",
    }
}

/// Each of these gives whole lines, for standard error.
impl Style {
    pub fn diagnostic(self, diagnostic: &Diagnostic, sources: &SourceMap) -> String {
        let rendered = diagnostic.render(sources, self == Style::Colour) + "\n\n";
        if self != Style::Json {
            return rendered;
        }
        let related = diagnostic.related.iter().map(|(span, message)| Related {
            message: message.clone(),
            position: Position::of(*span, sources),
        });
        let message = Message {
            severity: name(diagnostic.severity),
            message: &diagnostic.message,
            position: Position::of(diagnostic.span, sources),
            help: diagnostic.help.as_deref(),
            related: related.collect(),
            rendered: &rendered,
        };
        message.json()
    }

    /// A message that quotes no source. If it has a position, `text` starts with it.
    pub fn remark(self, severity: Severity, text: &str, position: Position) -> String {
        let word = name(severity);
        let colour = if severity == Severity::Error { "91" } else { "33" };
        let rendered = format!("{word}: {text}\n");
        match self {
            Style::Plain => rendered,
            Style::Colour => format!("\x1B[1m\x1B[{colour}m{word}\x1B[0m: {text}\n"),
            Style::Json => {
                let message = without_place(text, &position);
                let (help, related) = (None, Vec::new());
                Message { severity: word, message, position, help, related, rendered: &rendered }
                    .json()
            }
        }
    }

    /// The report of a run that went wrong in the first of some active routines.
    pub fn report(self, rendered: &str, trace: &[Frame]) -> String {
        if self != Style::Json || rendered.is_empty() {
            return rendered.to_owned();
        }
        let place = |frame: &Frame| Position::line(&frame.file, frame.line);
        let callers = trace.chunk_by(Frame::eq).skip(1).map(|same| Related {
            message: format!("called from {}", same[0].routine),
            position: place(&same[0]),
        });
        let position = trace.first().map(place).unwrap_or_default();
        let message = without_place(rendered.lines().next().unwrap_or_default(), &position);
        let related = callers.take(CALLERS_GIVEN).collect();
        Message { severity: "error", message, position, help: None, related, rendered }.json()
    }
}

fn without_place<'a>(text: &'a str, position: &Position) -> &'a str {
    let after_file = position.file.as_ref().and_then(|file| text.strip_prefix(file));
    after_file.and_then(|rest| rest.split_once(": ")).map_or(text, |(_, message)| message)
}
