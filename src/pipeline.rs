//! The order of the stages: source, checked tree, IR, optimised IR, assembly, object, image.

use std::{mem, slice};

use crosspas_backends::generator::{self, Goal};
use crosspas_backends::{AssemblyErrors, Included, Listing, assemble_with_includes};
use crosspas_frontend::tree::ModuleId;
use crosspas_frontend::{Extent, Frontend, Includes, Input, decode};
use crosspas_ir::Module;
use crosspas_linker::{Cpu, Image, MemoryMap, Object, link};
use crosspas_optimiser::{Level, Library, optimise};

use crate::settings::Checks;
use crate::units::{self, Source};
use crate::{Error, Layout, Settings, runtime};

/// The 68000 has no page zero, but short addresses reach the memory below this.
const SHORT_ADDRESS_END: u32 = 0x8000;

/// What a program is made from.
#[derive(Default)]
pub struct Inputs {
    pub pascal: Vec<Input>,
    pub assembly: Vec<Input>,
    pub objects: Vec<Object>,
    /// Objects that are linked only if they are needed.
    pub library: Vec<Object>,
}

impl Inputs {
    pub fn is_all_pascal(&self) -> bool {
        self.assembly.is_empty() && self.objects.is_empty() && self.library.is_empty()
    }

    fn program_name(&self) -> &str {
        self.pascal.first().map_or("the run-time library", |source| &source.name)
    }

    fn has_object_for(&self, unit: &str) -> bool {
        let prefix = format!("{unit}.");
        self.objects
            .iter()
            .chain(&self.library)
            .flat_map(Object::exports)
            .any(|symbol| symbol.starts_with(&prefix))
    }

    /// The symbols that the objects expect from elsewhere, perhaps from Pascal.
    fn imports(&self) -> Vec<String> {
        self.objects
            .iter()
            .chain(&self.library)
            .flat_map(Object::imports)
            .map(String::from)
            .collect()
    }
}

pub struct Compiler<'a> {
    settings: &'a Settings,
    includes: &'a mut Includes<'a>,
    /// Whether diagnostics are in colour.
    pub colour: bool,
    /// The errors, warnings and printed IR so far, for standard error.
    pub messages: String,
}

impl<'a> Compiler<'a> {
    pub fn new(settings: &'a Settings, includes: &'a mut Includes<'a>) -> Self {
        Compiler { settings, includes, colour: false, messages: String::new() }
    }

    /// The whole pipeline.
    pub fn build(&mut self, mut inputs: Inputs, layout: &Layout) -> Result<Image, Error> {
        self.assemble_all(&mut inputs)?;
        let module = self.whole_program(&inputs)?;
        self.link(&module, inputs, layout)
    }

    /// Generates code for the module that [`Self::whole_program`] made, and links it.
    pub fn link(&self, module: &Module, inputs: Inputs, layout: &Layout) -> Result<Image, Error> {
        let object = self.object(inputs.program_name(), module, inputs.is_all_pascal())?;
        self.link_object(object, inputs, layout)
    }

    /// As [`Self::build`], but gives the listing of the image.
    pub fn list_program(&mut self, mut inputs: Inputs, layout: &Layout) -> Result<String, Error> {
        self.assemble_all(&mut inputs)?;
        let module = self.whole_program(&inputs)?;
        let listing = self.listing(inputs.program_name(), &module, inputs.is_all_pascal())?;
        Ok(listing.in_image(&self.link_object(listing.object().clone(), inputs, layout)?))
    }

    fn link_object(
        &self,
        program: Object,
        mut inputs: Inputs,
        layout: &Layout,
    ) -> Result<Image, Error> {
        let cpu = self.settings.cpu();
        inputs.objects.push(program);
        inputs.library.extend(runtime::objects(self.settings)?);
        Ok(link(&inputs.objects, &inputs.library, &layout.link_options(cpu))?)
    }

    /// Turns the assembly sources into objects.
    pub fn assemble_all(&mut self, inputs: &mut Inputs) -> Result<(), Error> {
        for source in mem::take(&mut inputs.assembly) {
            inputs.objects.push(assemble(&source, self.settings.cpu(), self.includes)?);
        }
        Ok(())
    }

    /// All the Pascal, optimised together with what it and the objects use of the run-time library.
    pub fn whole_program(&mut self, inputs: &Inputs) -> Result<Module, Error> {
        let mut program = self.lower(inputs)?;
        let keep = inputs.imports();
        program.make_private(|name| name == Module::MAIN || keep.iter().any(|kept| kept == name));
        self.optimise(program, Library::Merged { keep })
    }

    /// One source, optimised alone. It refers to the run-time library by symbol.
    pub fn separate_module(&mut self, source: &Input) -> Result<Module, Error> {
        let (frontend, modules) = self.front_end(slice::from_ref(source))?;
        let given = modules.iter().filter(|(source, _)| source.given).map(|&(_, module)| module);
        self.optimise(frontend.lower(&given.collect::<Vec<_>>(), Extent::Part), Library::Imported)
    }

    /// The whole program for the interpreter. At `-O0` it is just as it was lowered, so that it can
    /// be the judge of every later stage.
    pub fn interpretable(&mut self, inputs: &Inputs) -> Result<Module, Error> {
        if self.settings.level != Level::None {
            return self.whole_program(inputs);
        }
        let mut program = self.lower(inputs)?;
        let imported = program.import(&*runtime::module(self.settings)?);
        imported.map_err(|cause| crosspas_optimiser::Error::Merge(cause.to_string()))?;
        crosspas_ir::verify(&program)
            .map_err(|cause| Error::Internal("the lowered IR is wrong", cause.to_string()))?;
        Ok(program)
    }

    /// Checks the sources and the units that they use.
    pub fn check(&mut self, sources: &[Input]) -> Result<(), Error> {
        self.front_end(sources).map(drop)
    }

    fn front_end(
        &mut self,
        sources: &[Input],
    ) -> Result<(Frontend, Vec<(Source, ModuleId)>), Error> {
        let options = self.settings.frontend_options();
        let mut frontend = Frontend::new(generator::target(self.settings.cpu()));
        let mut modules = Vec::new();
        for source in units::gather(sources, &options, self.includes) {
            let checked = frontend.check(&source.input, &options, self.includes);
            for diagnostic in &checked.diagnostics {
                self.messages += &diagnostic.render(&frontend.sources, self.colour);
                self.messages += "\n\n";
            }
            modules.push(checked.module.map(|module| (source, module)));
        }
        Ok((frontend, modules.into_iter().collect::<Option<_>>().ok_or(Error::Source)?))
    }

    /// Lowers the program and its units, but for those that are there as objects.
    fn lower(&mut self, inputs: &Inputs) -> Result<Module, Error> {
        let (frontend, mut modules) = self.front_end(&inputs.pascal)?;
        let mut programs = modules.iter().filter(|(source, _)| source.unit_name().is_none());
        match (programs.next(), programs.next()) {
            (Some((first, _)), Some((second, _))) => {
                return Err(Error::TwoPrograms(
                    first.input.name.clone(),
                    second.input.name.clone(),
                ));
            }
            (None, _) if inputs.is_all_pascal() => return Err(Error::NoProgram),
            _ => {}
        }
        modules.retain(|(source, _)| {
            source.given || !source.unit_name().is_some_and(|unit| inputs.has_object_for(&unit))
        });
        let modules: Vec<_> = modules.into_iter().map(|(_, module)| module).collect();
        Ok(frontend.lower(
            &modules,
            if inputs.is_all_pascal() { Extent::WholeProgram } else { Extent::Part },
        ))
    }

    fn optimise(&mut self, program: Module, library: Library) -> Result<Module, Error> {
        let options = self.settings.optimiser_options(library);
        let optimised = optimise(program, &*runtime::module(self.settings)?, &options)?;
        self.messages += &optimised.dumps;
        Ok(optimised.module)
    }

    /// The assembly text for a module; `whole_program` says that no other object has Pascal in it.
    pub fn generate(&self, module: &Module, whole_program: bool) -> String {
        let cpu = self.settings.cpu();
        let goal = match self.settings.level {
            Level::None => Goal::Quick,
            Level::Speed => Goal::Speed,
            Level::Size => Goal::Size,
        };
        let direct_bytes = match crosspas_rtlib::memory_map(cpu) {
            MemoryMap { direct: Some(page), .. } => page.len() as u32,
            MemoryMap { ram, .. } if whole_program => SHORT_ADDRESS_END.saturating_sub(ram.start),
            _ => 0,
        };
        let options = generator::Options {
            goal,
            checks: self.settings.checks != Checks::Off,
            whole_program,
            direct_bytes,
        };
        crosspas_backends::generate(module, cpu, &options)
    }

    pub fn object(
        &self,
        name: &str,
        module: &Module,
        whole_program: bool,
    ) -> Result<Object, Error> {
        let text = self.generate(module, whole_program);
        crosspas_backends::assemble(name, &text, self.settings.cpu()).map_err(generator_fault)
    }

    pub fn listing(
        &self,
        name: &str,
        module: &Module,
        whole_program: bool,
    ) -> Result<Listing, Error> {
        let text = self.generate(module, whole_program);
        let mut include = |_: &str, _: &str| Err("generated code includes nothing".to_owned());
        crosspas_backends::list(name, &text, self.settings.cpu(), &mut include)
            .map_err(generator_fault)
    }
}

fn generator_fault(errors: AssemblyErrors) -> Error {
    Error::Internal(
        "the generated code does not assemble; `--emit asm` shows it",
        errors.to_string(),
    )
}

pub fn assemble(source: &Input, cpu: Cpu, includes: &mut Includes) -> Result<Object, Error> {
    Ok(assemble_with_includes(&source.name, &decode(&source.bytes), cpu, &mut decoded(includes))?)
}

pub fn list(source: &Input, cpu: Cpu, includes: &mut Includes) -> Result<Listing, Error> {
    Ok(crosspas_backends::list(&source.name, &decode(&source.bytes), cpu, &mut decoded(includes))?)
}

/// The files that Pascal could include, as text for the assembler.
fn decoded(includes: &mut Includes) -> impl FnMut(&str, &str) -> Result<Included, String> {
    |includer, name| {
        includes(name, includer)
            .map(|Input { name, bytes }| Included { name, text: decode(&bytes) })
    }
}
