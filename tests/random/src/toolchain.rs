//! Makes the image of a case, with the compiler that is linked in or with another executable.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use clap::Parser;
use crosspas::{Compiler, Error, Input, Inputs, Layout, Platform, Settings};
use crosspas_linker::{Definition, Image, LinkOptions, MemoryMap, link, read_executable};
use crosspas_rtlib::File;
use crosspas_rtlib::board::Board;

use crate::case::{BOARD_FILE, Case, Form};
use crate::compare::Build;
use crate::{Finding, Stage};

/// A symptom and its details.
pub type Failure = (&'static str, String);

#[derive(Clone, Debug)]
pub enum Toolchain {
    Own,
    Executable(PathBuf),
}

#[derive(Parser)]
pub struct Flags {
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    pub layout: Layout,
}

impl Flags {
    pub fn of(words: &str) -> Flags {
        Flags::parse_from(std::iter::once("crosspas").chain(words.split(' ')))
    }

    /// Gives `work` a compiler that finds these `files`, and catches any error or panic.
    pub fn attempt<T>(
        &self,
        files: &[Input],
        work: impl FnOnce(&mut Compiler) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let mut includes = |name: &str, _: &str| {
            let file = files.iter().find(|it| it.name == name);
            file.cloned().ok_or_else(|| "there is no such file".to_owned())
        };
        let mut compiler = Compiler::new(&self.settings, &mut includes);
        match catch_unwind(AssertUnwindSafe(|| work(&mut compiler))) {
            Ok(Ok(result)) => Ok(result),
            Ok(Err(error)) => Err(("an error", format!("{}{error}", compiler.messages))),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                Err(("a panic", text.or(panic.downcast_ref().copied()).unwrap_or_default().into()))
            }
        }
    }
}

fn failure(cause: impl ToString) -> Failure {
    ("an error", cause.to_string())
}

impl Toolchain {
    pub(crate) fn build(
        &self,
        case: &Case,
        build: &Build,
    ) -> Result<(Image, Arc<Platform>), Finding> {
        let mut flags = Flags::of(&case.flags_to_link(build));
        if let Some(text) = case.board.clone() {
            let platform = Board::platform(&File { name: BOARD_FILE.into(), text });
            flags.settings.own_platform = Some(Arc::new(platform.expect("the board is valid")));
        }
        let image = match self {
            Toolchain::Own => build_here(case, build, &flags),
            Toolchain::Executable(path) => build_with(path, case, build),
        };
        let blame = |(symptom, detail)| build.finding(Stage::CodeGenerator, symptom, detail);
        Ok((image.map_err(blame)?, flags.settings.platform()))
    }
}

fn build_here(case: &Case, build: &Build, flags: &Flags) -> Result<Image, Failure> {
    let input = |(name, text): (&str, &str)| Input { name: name.into(), bytes: text.into() };
    let (files, mut inputs) = (case.files().map(input).collect::<Vec<_>>(), Inputs::default());
    for (source, file) in case.sources.iter().zip(&files) {
        match source.form {
            Form::Source if source.name.ends_with(".s") => inputs.assembly.push(file.clone()),
            Form::Source => inputs.pascal.push(file.clone()),
            Form::Object | Form::Closed => {
                let flags = Flags::of(&case.flags_to_compile(source, build));
                inputs.objects.push(flags.attempt(&files, |compiler| compiler.compile(file))?);
            }
        }
    }
    flags.attempt(&files, |compiler| compiler.build(inputs, &flags.layout))
}

/// The image runs on our own simulator, whose bus can be watched.
fn build_with(executable: &Path, case: &Case, build: &Build) -> Result<Image, Failure> {
    let folder = tempfile::tempdir().map_err(failure)?;
    for (name, text) in case.files() {
        fs::write(folder.path().join(name), text).map_err(failure)?;
    }
    for arguments in case.commands(build, "build --format elf -o image") {
        let mut command = Command::new(executable);
        let ran =
            command.args(arguments.split(' ')).current_dir(&folder).output().map_err(failure)?;
        if !ran.status.success() {
            return Err(failure(String::from_utf8_lossy(&ran.stderr)));
        }
    }
    let bytes = fs::read(folder.path().join("image")).map_err(failure)?;
    // Every section has its address already, so linking only turns them into an image again.
    let mut object = read_executable("image", &bytes).map_err(failure)?;
    object.stack = Default::default();
    object.symbols.retain(|symbol| matches!(symbol.definition, Definition::InSection { .. }));
    let memory = MemoryMap { direct: None, ram: 0..1 << (8 * build.cpu.pointer_size()).min(24) };
    link(&[object], &[], &LinkOptions::new(build.cpu, memory)).map_err(failure)
}
