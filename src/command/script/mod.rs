//! `crosspas link --script`: obeys the commands of Motorola's RLOAD, from a file or at a prompt.

mod parse;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use crosspas::{Error, Inputs, Layout, Platform, keep_code};
use crosspas_frontend::decode;
use crosspas_linker::{
    Area, Cursor, Definition, Format, Image, LinkError, Object, Section, SectionKind, Symbol,
};

use super::arguments::Link;
use super::files::Files;
use super::prompt::ask;
use super::{complain, tell, with_inputs};
use parse::{Operand, Order};

/// What is tried after the name of a file that has no extension.
const EXTENSIONS: [&str; 7] = ["o", "obj", "a", "lib", "RO", "ro", "OBJ"];

pub fn link(options: &Link, script: &Path, files: &Files) -> Result<()> {
    let mut loader = Loader::new(options, files)?;
    if script == Path::new("-") {
        while let Some(line) = ask("?")? {
            match loader.obey_line(&line) {
                Ok(ControlFlow::Break(())) => break,
                Ok(ControlFlow::Continue(())) => {}
                Err(error) => drop(complain(&error)),
            }
        }
    } else {
        let input = files.read(script)?;
        for (line, number) in decode(&input.bytes).lines().zip(1..) {
            let flow = loader.obey_line(line);
            if flow.map_err(|error| anyhow!("{}:{number}: {error:#}", input.name))?.is_break() {
                break;
            }
        }
    }
    loader.finish()
}

struct Loader<'a> {
    options: &'a Link,
    files: &'a Files,
    inputs: Inputs,
    layout: Layout,
    /// The files loaded so far.
    paths: Vec<PathBuf>,
    /// What `CUR` asked of the modules to come. An offset is for the next one only.
    cursors: Vec<(Area, Cursor)>,
    /// Symbols at offsets in areas.
    offsets: Vec<(String, Area, u32)>,
    entry: Option<u32>,
    identify: bool,
    images: Vec<(PathBuf, Format)>,
    /// The files for maps with their contents so far, and the one in use unless that is the console.
    maps: Vec<(PathBuf, Vec<u8>)>,
    map_file: Option<PathBuf>,
}

impl<'a> Loader<'a> {
    fn new(options: &'a Link, files: &'a Files) -> Result<Self> {
        Ok(Loader {
            options,
            files,
            inputs: files.read_all(&options.program.files)?,
            layout: options.program.layout.clone(),
            paths: options.program.files.clone(),
            cursors: Vec::new(),
            offsets: Vec::new(),
            entry: None,
            identify: false,
            images: Vec::new(),
            maps: Vec::new(),
            map_file: None,
        })
    }

    fn obey_line(&mut self, line: &str) -> Result<ControlFlow<()>> {
        for command in parse::commands(line) {
            let flow = parse::order(command).and_then(|order| self.obey(order));
            if flow.map_err(|error| anyhow!("{command}: {error:#}"))?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn obey(&mut self, order: Order) -> Result<ControlFlow<()>> {
        match order {
            Order::Load(names) => names.iter().try_for_each(|name| self.load(name, false))?,
            Order::Library(names) => names.iter().try_for_each(|name| self.load(name, true))?,
            Order::Base(address) => self.layout.base = Some(address),
            Order::Start(area, address) => self.layout.areas[area as usize].start = Some(address),
            Order::End(area, address) => self.layout.areas[area as usize].last = Some(address),
            Order::Cursor(area, cursor) => self.move_cursor(area, cursor),
            Order::Define(name, value) => self.define(name.to_owned(), value),
            Order::Output(name, extension, format) => {
                let path = Path::new(without_drive(name));
                let extension = path.extension().unwrap_or(extension.as_ref());
                self.images.push((path.with_extension(extension), format));
            }
            Order::Map(contents) => self.show(crosspas::map(&self.image()?.0, contents))?,
            Order::ListUndefined => self.show(self.undefined()?)?,
            Order::MapOutput(name) => self.map_file = name.map(|name| without_drive(name).into()),
            Order::Identify(identify) => self.identify = identify,
            Order::WorkFile => {}
            Order::Initialise => *self = Loader::new(self.options, self.files)?,
            Order::Exit(entry) => {
                match entry {
                    Some(Operand::Number(address)) => self.entry = Some(address),
                    Some(Operand::Symbol(name)) => self.layout.entry = Some(name.to_owned()),
                    Some(Operand::Offset(..)) => bail!("expected an address or a symbol"),
                    None => {}
                }
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn load(&mut self, name: &str, is_library: bool) -> Result<()> {
        let path = Files::complete(without_drive(name), &EXTENSIONS);
        // RLOAD had to be given the same files again after OBJ, for its second pass.
        if !self.images.is_empty() && self.paths.contains(&path) {
            return Ok(());
        }
        for mut module in self.files.read_modules(&path)? {
            if is_library {
                self.inputs.library.push(module);
                continue;
            }
            if self.identify {
                tell(format_args!("{}\n", module.name));
            }
            for &(area, cursor) in &self.cursors {
                self.layout.areas[area as usize].cursors.push((module.name.clone(), cursor));
                keep_code(&mut module);
            }
            self.cursors.retain(|(_, cursor)| matches!(cursor, Cursor::Multiple(_)));
            self.inputs.objects.push(module);
        }
        self.paths.push(path);
        Ok(())
    }

    fn move_cursor(&mut self, area: Area, cursor: Cursor) {
        let kind = std::mem::discriminant(&cursor);
        self.cursors.retain(|(other, old)| (*other, std::mem::discriminant(old)) != (area, kind));
        self.cursors.push((area, cursor));
    }

    fn define(&mut self, name: String, value: Operand) {
        match value {
            Operand::Number(number) => self.layout.definitions.push((name, number)),
            Operand::Offset(area, offset) => self.offsets.push((name, area, offset)),
            Operand::Symbol(original) => self.layout.aliases.push((name, original.to_owned())),
        }
    }

    /// Symbols in areas take two links: the first finds the areas, which their values cannot move.
    fn image(&self) -> Result<(Image, Arc<Platform>)> {
        let (mut image, platform) = self.link(|_| Ok(0))?;
        if !self.offsets.is_empty() {
            (image, _) = self.link(|area| {
                let planned = self.layout.areas[area as usize].start;
                let start = planned.or(image.area(area).map(|range| range.start));
                start.with_context(|| format!("a symbol is in {}, which is empty", area.name()))
            })?;
        }
        image.entry = self.entry.unwrap_or(image.entry);
        Ok((image, platform))
    }

    fn link(&self, start: impl Fn(Area) -> Result<u32>) -> Result<(Image, Arc<Platform>)> {
        let (mut inputs, mut layout) = (self.inputs.clone(), self.layout.clone());
        let cpu =
            inputs.objects.iter().chain(&inputs.library).next().context("nothing is loaded")?.cpu;
        for (name, area, offset) in &self.offsets {
            layout.definitions.push((name.clone(), start(*area)?.wrapping_add(*offset)));
        }
        if !layout.aliases.is_empty() {
            // Asking for the originals keeps them exported, and takes them from libraries.
            let ask_for = |(_, name): &(String, String)| Symbol {
                name: name.clone(),
                global: true,
                definition: Definition::Undefined,
            };
            let symbols = layout.aliases.iter().map(ask_for).collect();
            inputs.objects.push(Object { symbols, ..Object::new("the script", cpu) });
        }
        if layout.areas[Area::Common as usize].is_placed() {
            // The variables of a program with subprograms go in the common once anything has one.
            let common =
                Section { common: true, ..Section::new(Area::Common.name(), SectionKind::Bss) };
            inputs
                .objects
                .push(Object { sections: vec![common], ..Object::new("the script", cpu) });
        }
        with_inputs(inputs, &self.options.program.settings, self.files, |compiler, inputs| {
            Ok((compiler.build(inputs, &layout)?, compiler.platform()))
        })
    }

    fn undefined(&self) -> Result<String> {
        let Err(error) = self.image() else { return Ok("no undefined symbols\n".to_owned()) };
        match error.downcast_ref() {
            Some(Error::Link(LinkError::Undefined(_))) => Ok(format!("{error}\n")),
            _ => Err(error),
        }
    }

    fn show(&mut self, text: String) -> Result<()> {
        let Some(path) = &self.map_file else {
            return self.files.write(&[("-".into(), text.into())]);
        };
        match self.maps.iter_mut().find(|(known, _)| known == path) {
            Some((_, contents)) => contents.extend(text.bytes()),
            None => self.maps.push((path.clone(), text.into())),
        }
        Ok(())
    }

    /// Writes the images that the script named, and the one that the command line names. If neither
    /// names any, the image is named after the first file.
    fn finish(mut self) -> Result<()> {
        let ((image, platform), Link { output, format, halves, program }) =
            (self.image()?, self.options);
        if self.images.is_empty() || output.path.is_some() {
            let format = format.unwrap_or(platform.format);
            self.images
                .insert(0, (output.path(&self.paths[0], platform.extension_of(format)), format));
        }
        let mut outputs = Vec::new();
        for (path, format) in self.images {
            outputs.push((path, image.encode(format)?));
        }
        if *halves {
            outputs.extend(super::boards::halves(&image, &outputs[0].0)?);
        }
        outputs.extend(self.maps);
        program.deliver(&image, output.with_rule(outputs, self.files)?, self.files)
    }
}

/// MDOS names end in the number of a drive, as in `MAIN.RO:1`.
fn without_drive(name: &str) -> &str {
    let parts = name.rsplit_once(':').filter(|(_, drive)| ["0", "1", "2", "3"].contains(drive));
    parts.map_or(name, |(name, _)| name)
}
