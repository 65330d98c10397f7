//! Standard error: the options that choose how messages look, and the reports of failed commands.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::OnceLock;

use clap::{Args, ColorChoice, ValueEnum};
use crosspas::{Error, Position, Style};
use crosspas_frontend::Severity;
use crosspas_linker::LinkError;

use super::Usage;

pub const INPUT_ERROR: u8 = 1;
const USAGE_ERROR: u8 = 2;

/// Like standard error itself, this belongs to the whole process.
static STYLE: OnceLock<Style> = OnceLock::new();

#[derive(Args)]
#[command(next_help_heading = "Messages")]
pub struct Messages {
    /// How errors and warnings are written
    #[arg(long, global = true, value_name = "FORMAT", default_value = "text")]
    message_format: Format,

    /// When they are in colour; `auto` is on a terminal, unless NO_COLOR is set
    #[arg(long, alias = "colour", global = true, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Messages {
    pub fn adopt(&self) {
        let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
        let shows_colour = io::stderr().is_terminal() && env::var("TERM").as_deref() != Ok("dumb");
        let suits_colour = !is_set("NO_COLOR") && (shows_colour || is_set("CLICOLOR_FORCE"));
        STYLE.get_or_init(|| match (self.message_format, self.color) {
            (Format::Json, _) => Style::Json,
            (_, ColorChoice::Always) => Style::Colour,
            (_, ColorChoice::Auto) if suits_colour => Style::Colour,
            _ => Style::Plain,
        });
    }
}

pub fn style() -> Style {
    STYLE.get().copied().unwrap_or_default()
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn tell(text: impl Display) {
    io::stderr().write_all(text.to_string().as_bytes()).ok();
}

/// Reports an error and returns its exit status.
pub fn complain(error: &anyhow::Error) -> u8 {
    let say = |text: &str, position| tell(style().remark(Severity::Error, text, position));
    let stage = error.downcast_ref::<Error>();
    match stage {
        Some(Error::Source) => {}
        Some(Error::Assembly(errors)) => {
            errors.0.iter().for_each(|it| say(&it.to_string(), Position::line(&it.file, it.line)));
        }
        Some(list @ Error::Link(LinkError::Undefined(uses))) => {
            for (text, (_, reference)) in list.to_string().lines().zip(uses) {
                let source = reference.source.as_ref();
                say(
                    text,
                    source.map(|(file, line)| Position::line(file, *line)).unwrap_or_default(),
                );
            }
        }
        _ => {
            let text = format!("{error:#}");
            say(&text, leading_position(&text).unwrap_or_default());
        }
    }
    let unknown_pass =
        matches!(stage, Some(Error::Optimiser(crosspas_optimiser::Error::UnknownPass { .. })));
    if unknown_pass || error.is::<Usage>() { USAGE_ERROR } else { INPUT_ERROR }
}

/// An error in a script, a board file and the like starts with `FILE:LINE`.
fn leading_position(text: &str) -> Option<Position> {
    let (file, line) = text.split_once(": ")?.0.split(" (in ").next()?.rsplit_once(':')?;
    Path::new(file).is_file().then_some(Position::line(file, line.parse().ok()?))
}

/// Shows what clap has to say in place of running a command, and returns the exit status.
pub fn refuse(error: &clap::Error) -> u8 {
    let words = env::args_os().map(|word| word.to_string_lossy().into_owned());
    let line = Vec::from_iter(words.take_while(|word| word != "--")).join("=");
    if error.use_stderr() && line.contains("=--message-format=json") {
        let text = error.to_string();
        let text = text.trim_start_matches("error: ").trim_end();
        tell(Style::Json.remark(Severity::Error, text, Position::default()));
    } else {
        error.print().ok();
    }
    if error.use_stderr() { USAGE_ERROR } else { 0 }
}
