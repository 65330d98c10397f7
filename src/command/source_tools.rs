//! `crosspas xref` and `crosspas fmt`. The comments on options are the text of `--help`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use crosspas::{Error, Input, Position, Settings, choice};
use crosspas_frontend::format::{self, Formatted, LetterCase};
use crosspas_frontend::{Dialect, Severity, SourceMap, decode};

use super::files::{Files, Kind};
use super::messages::{style, tell};
use super::{Usage, require, with_compiler};

#[derive(Args)]
pub struct Xref {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Where to write
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,

    #[command(flatten)]
    settings: Settings,
}

#[derive(Args)]
pub struct Fmt {
    /// Pascal sources, which are rewritten; or - to read standard input and write standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Write here, or to standard output with -, and leave the source as it is
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Change nothing, but fail if a source is not formatted
    #[arg(long, conflicts_with_all = ["output", "line_numbers", "block_marks"])]
    check: bool,

    /// The letter case of keywords [default: as they are]
    #[arg(long, value_name = "CASE", alias = "keyword-case")]
    #[arg(value_parser = choice([("lower", LetterCase::Lower), ("upper", LetterCase::Upper)]))]
    keywords: Option<LetterCase>,

    /// The blanks for each level
    #[arg(long, value_name = "N", default_value_t = 2)]
    #[arg(value_parser = clap::value_parser!(u8).range(..=16))]
    indent: u8,

    /// Leave the indentation as it is
    #[arg(long, conflicts_with = "indent")]
    keep_indent: bool,

    /// Print a listing with line numbers, and leave the source as it is
    #[arg(long)]
    line_numbers: bool,

    /// Print a listing with ! down the side of each block, and leave the source as it is
    #[arg(long)]
    block_marks: bool,

    /// The kind of Pascal
    #[arg(long, default_value = "modern")]
    #[arg(value_parser = choice(Dialect::ALL.iter().map(|dialect| (dialect.name, *dialect))))]
    dialect: &'static Dialect,
}

pub fn xref(options: &Xref, files: &Files) -> Result<()> {
    require(&options.files, &[Kind::Pascal], "xref")?;
    let index = with_compiler(&options.files, &options.settings, files, |compiler, inputs| {
        compiler.cross_reference(&inputs)
    })?;
    files.write(&[(options.output.clone(), index.to_string().into())])
}

/// No file is written unless all can be formatted.
pub fn fmt(options: &Fmt, files: &Files) -> Result<()> {
    require(&options.files, &[Kind::Pascal], "fmt")?;
    let is_listing = options.line_numbers || options.block_marks;
    let destination = options.output.clone().or(is_listing.then(|| "-".into()));
    if options.files.len() > 1 && destination.as_ref().is_some_and(|path| path != "-") {
        bail!(Usage("`-o FILE` takes only one source".to_owned()));
    }
    let (mut outputs, mut has_failed) = (Vec::new(), false);
    for path in &options.files {
        let input = if path == "-" { files.read_standard_input()? } else { files.read(path)? };
        let Some(formatted) = options.format(&input) else {
            has_failed = true;
            continue;
        };
        let bytes = match is_listing {
            true => formatted.listing(options.line_numbers, options.block_marks).into(),
            false => formatted.encoded_like(&input.bytes),
        };
        if options.check {
            has_failed |= report_difference(&input, &formatted);
        } else if destination.is_some() || path == "-" || bytes != input.bytes {
            outputs.push((destination.as_ref().unwrap_or(path).clone(), bytes));
        }
    }
    match (has_failed, destination) {
        (true, _) => bail!(Error::Source),
        (false, Some(_)) => files.write(&outputs),
        // Here, and only here, an input is meant to be replaced.
        (false, None) => Files::default().write(&outputs),
    }
}

impl Fmt {
    /// Reports the errors if there are any.
    fn format(&self, input: &Input) -> Option<Formatted> {
        let indent = (!self.keep_indent).then_some(self.indent.into());
        let (wanted, sources) =
            (format::Style { indent, keywords: self.keywords }, &mut SourceMap::default());
        let result = format::format(input, self.dialect, wanted, sources);
        result
            .map_err(|errors| errors.iter().for_each(|it| tell(style().diagnostic(it, sources))))
            .ok()
    }
}

/// Names the first line that formatting would change, and says whether there is one.
fn report_difference(input: &Input, formatted: &Formatted) -> bool {
    let text = decode(&input.bytes);
    if text == formatted.text {
        return false;
    }
    let pairs = text.split_inclusive('\n').zip(formatted.text.split_inclusive('\n'));
    let line = pairs.take_while(|(old, new)| old == new).count() as u32 + 1;
    let complaint = format!("{}:{line}: this is not formatted", input.name);
    tell(style().remark(Severity::Error, &complaint, Position::line(&input.name, line)));
    true
}
