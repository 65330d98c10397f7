//! Does what each subcommand asks: reads the files, calls the stages and writes the results.

mod arguments;
mod boards;
mod crolinker;
mod debug;
mod depend;
mod dump;
mod files;
mod help;
mod locate;
mod messages;
mod outputs;
mod platforms;
mod prompt;
mod run;
mod script;
mod source_tools;

use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

use anyhow::{Result, bail};
use crosspas::{Compiler, Error, Inputs, Platform, Settings, Wording};
use crosspas_linker::{Image, MapContents, write_library, write_object};

pub use arguments::Arguments;
use arguments::{Asm, Check, Command, Compile, Form, Lib, Link, Output, Program, ScriptedLink};
use files::{Files, Kind};
pub use help::command_line;
pub use messages::{complain, refuse};
use messages::{style, tell};

/// A wrong command line that clap cannot recognise as one.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Usage(String);

impl Command {
    /// Returns the exit status.
    pub fn obey(self) -> Result<u8> {
        let files = &Files::default();
        match self {
            Command::Run(mut options) => {
                options.program.layout.runs_in_place = true;
                return run::run(&options, files);
            }
            Command::Debug(options) => return debug::debug(&options, files),
            Command::Build(options) => match options.emit {
                Some(form) => emit(&options.link, form, files)?,
                None => build(&options.link, files)?,
            },
            Command::Compile(options) => compile(&options, files)?,
            Command::Asm(options) => assemble(&options, files)?,
            Command::Link(ScriptedLink { script, link }) => {
                require(&link.program.files, &[Kind::Object, Kind::Library], "link")?;
                match script {
                    Some(script) => script::link(&link, &script, files)?,
                    None => build(&link, files)?,
                }
            }
            Command::Crolinker(options) => crolinker::crolinker(&options.words, files)?,
            Command::Lib(options) => make_library(&options, files)?,
            Command::Dump(options) => dump::dump(&options, files)?,
            Command::Check(options) => check(&options, files)?,
            Command::Xref(options) => source_tools::xref(&options, files)?,
            Command::Fmt(options) => source_tools::fmt(&options, files)?,
            Command::Completions { shell } => {
                files.write(&[("-".into(), help::completions(shell))])?
            }
            Command::Where(options) => locate::locate(&options, files)?,
            Command::Boards { name } => {
                files.write(&[("-".into(), boards::describe(name.as_deref(), files)?.into())])?;
            }
            Command::Targets => files.write(&[("-".into(), platforms::targets().into())])?,
        }
        Ok(0)
    }
}

fn require(paths: &[PathBuf], kinds: &[Kind], command: &str) -> Result<()> {
    if let Some(path) = paths.iter().find(|path| !kinds.contains(&Kind::of(path))) {
        let (name, kind) = (path.display(), Kind::of(path).description());
        bail!(Usage(format!("{name} is {kind} by its extension, which `{command}` does not take")));
    }
    Ok(())
}

/// Reads the inputs and has a compiler work on them, then shows its diagnostics.
fn with_compiler<T>(
    paths: &[PathBuf],
    settings: &Settings,
    files: &Files,
    work: impl FnOnce(&mut Compiler, Inputs) -> Result<T, Error>,
) -> Result<T> {
    with_inputs(files.read_all(paths)?, settings, files, work)
}

fn with_inputs<T>(
    inputs: Inputs,
    settings: &Settings,
    files: &Files,
    work: impl FnOnce(&mut Compiler, Inputs) -> Result<T, Error>,
) -> Result<T> {
    let settings = completed(settings, &inputs, files)?;
    let mut includes = |name: &str, includer: &str| files.include(name, includer);
    let mut compiler = Compiler::new(&settings, &mut includes);
    compiler.style = style();
    let result = work(&mut compiler, inputs);
    tell(&compiler.messages);
    compiler.listings.iter().try_for_each(|listing| files.add_listing(listing))?;
    if result.is_err() {
        // A listing shows the errors, and there will be no other output.
        files.write(&[])?;
    }
    Ok(result?)
}

/// The settings, with what the objects, a platform's folder and a board file add.
fn completed(settings: &Settings, inputs: &Inputs, files: &Files) -> Result<Settings> {
    let settings = platforms::with_own_platform(settings.completed_from(inputs)?, files)?;
    boards::with_board(settings, files)
}

impl Output {
    fn path(&self, input: &Path, extension: &str) -> PathBuf {
        let in_current_folder =
            || Path::new(input.file_name().unwrap_or_default()).with_extension(extension);
        self.path.clone().unwrap_or_else(in_current_folder)
    }

    /// Adds the rule for making the first of the outputs, if it was asked for.
    fn with_rule(
        &self,
        mut outputs: Vec<(PathBuf, Vec<u8>)>,
        files: &Files,
    ) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        if let Some(path) = &self.depend {
            outputs.push((path.clone(), files.rule(&outputs[0].0)?.into()));
        }
        Ok(outputs)
    }

    fn write(&self, input: &Path, form: Form, bytes: Vec<u8>, files: &Files) -> Result<()> {
        files.write(&self.with_rule(vec![(self.path(input, form.extension()), bytes)], files)?)
    }
}

impl Program {
    fn image(&self, files: &Files) -> Result<(Image, Arc<Platform>)> {
        self.worded_image(files).map(|(image, platform, _)| (image, platform))
    }

    fn worded_image(&self, files: &Files) -> Result<(Image, Arc<Platform>, Option<Wording>)> {
        with_compiler(&self.files, &self.settings, files, |compiler, inputs| {
            Ok((
                compiler.build(inputs, &self.layout)?,
                compiler.platform(),
                compiler.wording.take(),
            ))
        })
    }

    /// Writes the outputs, with the map and the size if they were asked for.
    fn deliver(
        &self,
        image: &Image,
        outputs: Vec<(PathBuf, Vec<u8>)>,
        files: &Files,
    ) -> Result<()> {
        self.write_outputs(image, outputs, files)?;
        self.tell_size(image);
        Ok(())
    }

    fn write_outputs(
        &self,
        image: &Image,
        mut outputs: Vec<(PathBuf, Vec<u8>)>,
        files: &Files,
    ) -> Result<()> {
        let map = || crosspas::map(image, MapContents::USUAL);
        outputs.extend(self.map.clone().map(|path| (path, map().into())));
        outputs.extend(self.labels.output(image));
        files.write(&outputs)
    }

    fn tell_size(&self, image: &Image) {
        if self.stats {
            tell(format_args!("bytes: {}\n", image.size()));
        }
    }
}

fn build(Link { output, format, halves, program }: &Link, files: &Files) -> Result<()> {
    let (image, platform) = program.image(files)?;
    let format = format.unwrap_or(platform.format);
    let path = output.path(&program.files[0], platform.extension_of(format));
    let mut outputs = if *halves { boards::halves(&image, &path)? } else { Vec::new() };
    outputs.insert(0, (path, image.encode(format)?));
    program.deliver(&image, output.with_rule(outputs, files)?, files)
}

fn emit(Link { output, program, .. }: &Link, form: Form, files: &Files) -> Result<()> {
    let view = form.view().expect("`build` does not offer to emit an object");
    let text = with_compiler(&program.files, &program.settings, files, |compiler, inputs| {
        compiler.show_program(inputs, &program.layout, view)
    })?;
    output.write(&program.files[0], form, text.into(), files)
}

fn compile(Compile { file, output, emit, settings }: &Compile, files: &Files) -> Result<()> {
    let paths = slice::from_ref(file);
    require(paths, &[Kind::Pascal], "compile")?;
    let bytes = with_compiler(paths, settings, files, |compiler, inputs| match emit.view() {
        Some(view) => Ok(compiler.show_module(&inputs.pascal[0], view)?.into()),
        None => Ok(write_object(&compiler.compile(&inputs.pascal[0])?)?),
    })?;
    output.write(file, *emit, bytes, files)
}

fn assemble(Asm { file, output, emit, target }: &Asm, files: &Files) -> Result<()> {
    let source = files.read(file)?;
    let includes = &mut |name: &str, includer: &str| files.include(name, includer);
    let bytes = match emit {
        Form::Listing => crosspas::list(&source, target.0.cpu, includes)?.to_string().into(),
        _ => {
            let mut object = crosspas::assemble(&source, target.0.cpu, includes)?;
            target.attach_to(&mut object);
            write_object(&object)?
        }
    };
    output.write(file, *emit, bytes, files)
}

fn make_library(options: &Lib, files: &Files) -> Result<()> {
    // Forgetting the output must not turn the first object into a library.
    if Kind::of(&options.output) != Kind::Library {
        bail!(Usage(format!(
            "the library's name, {}, must end in .a or .lib",
            options.output.display()
        )));
    }
    require(&options.files, &[Kind::Object], "lib")?;
    let mut members = files.read_all(&options.files)?.objects;
    for (member, path) in members.iter_mut().zip(&options.files) {
        member.name = path.file_name().unwrap_or_default().display().to_string();
    }
    files.write(&[(options.output.clone(), write_library(&members)?)])
}

fn check(options: &Check, files: &Files) -> Result<()> {
    require(&options.files, &[Kind::Pascal], "check")?;
    with_compiler(&options.files, &options.settings, files, |compiler, inputs| {
        compiler.check(&inputs.pascal)
    })?;
    files.write(&[])
}
