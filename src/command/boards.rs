//! `--board`, and the files that go with an image: its labels and the halves of a 16-bit ROM.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use clap::Args;
use crosspas::{Input, Settings, choice};
use crosspas_frontend::decode;
use crosspas_linker::{Cpu, Format, Image, LabelFormat};
use crosspas_rtlib::File;
use crosspas_rtlib::board::Board;

use super::Usage;
use super::files::Files;

const LABEL_FORMATS: [(&str, LabelFormat); 3] =
    [("plain", LabelFormat::Plain), ("vice", LabelFormat::Vice), ("mame", LabelFormat::Mame)];

/// Reads the file of `--board`, if there is one.
pub fn with_board(mut settings: Settings, files: &Files) -> Result<Settings> {
    let Some(path) = &settings.board else { return Ok(settings) };
    let platform = Board::platform(&read(path, files)?)?;
    if let Some(target) = &settings.target
        && (target.0.cpu != platform.cpu
            || !target.is_simulator() && target.0.name != platform.name)
    {
        let (path, right, wrong) = (path.display(), platform.target(), target.0.target());
        bail!(Usage(format!("the board {path} is for the target {right}, not {wrong}")));
    }
    settings.own_platform = Some(Arc::new(platform));
    Ok(settings)
}

/// A file of the user's comes before a built-in board of the same name.
fn read(path: &Path, files: &Files) -> Result<File> {
    let is_named =
        |name: &str| path == Path::new(name) || path == Path::new(&format!("{name}.toml"));
    let built_in = Board::built_in();
    if let Some((_, file)) = built_in.iter().find(|(name, _)| is_named(name) && !path.is_file()) {
        return Ok(file.clone());
    }
    let names: Vec<_> = built_in.into_iter().map(|(name, _)| name).collect();
    let hint = || format!("the board is neither a file nor one of {}", names.join(", "));
    let Input { name, bytes } = files.read(path).with_context(hint)?;
    Ok(File { name, text: decode(&bytes) })
}

/// The list of built-in boards, or the file of one.
pub fn describe(name: Option<&Path>, files: &Files) -> Result<String> {
    if let Some(name) = name {
        let file = read(name, files)?;
        Board::platform(&file)?;
        return Ok(file.text);
    }
    let mut text = String::new();
    for (name, file) in Board::built_in() {
        text += &format!("{name:<14}{}\n", Board::platform(&file)?.summary);
    }
    Ok(text)
}

#[derive(Args)]
pub struct Labels {
    /// Write the addresses of routines and variables, for an emulator
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,

    /// The form of that file [default: vice for .vs and .lbl, mame for .mame, or else plain]
    #[arg(long, value_name = "FORMAT", requires = "labels", value_parser = choice(LABEL_FORMATS))]
    label_format: Option<LabelFormat>,
}

impl Labels {
    pub fn output(&self, image: &Image) -> Option<(PathBuf, Vec<u8>)> {
        let path = self.labels.clone()?;
        let usual = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("vs" | "lbl") => LabelFormat::Vice,
            Some("mame") => LabelFormat::Mame,
            _ => LabelFormat::Plain,
        };
        Some((path, image.label_file(self.label_format.unwrap_or(usual)).into()))
    }
}

/// The contents of the ROMs on the upper and the lower half of the 68000's data bus.
pub fn halves(image: &Image, whole: &Path) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    if image.cpu != Cpu::M68000 || image.rom.is_none() || whole == Path::new("-") {
        bail!(Usage("--halves needs a board with a 68000, and a file to write to".to_owned()));
    }
    let bytes = image.encode(Format::Binary)?;
    let half = |(first, extension)| {
        (whole.with_extension(extension), bytes.iter().copied().skip(first).step_by(2).collect())
    };
    Ok([(0, "even.bin"), (1, "odd.bin")].map(half).into())
}
