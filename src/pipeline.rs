//! The order of the stages: source, checked tree, IR, optimised IR, assembly, object, image.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;

use crosspas_backends::generator::{self, Goal};
use crosspas_backends::{AssemblyError, AssemblyErrors, Included, Listing, assemble_with_includes};
use crosspas_frontend::{Includes, Input, Inspector, Severity, decode};
use crosspas_ir::{Linkage, Module};
use crosspas_linker::{Cpu, Image, Object};
use crosspas_optimiser::{Level, Library, optimise};
use crosspas_rtlib::board::Board;

use crate::fitting::link_for;
use crate::inputs::{Inputs, Scope};
use crate::modules::{Passport, Storage};
use crate::runtime::Runner;
use crate::settings::Checks;
use crate::show::excerpts::{self, Stretch};
use crate::{Error, Layout, Platform, Position, Settings, Style, Wording, runtime, unserved};

pub struct Compiler<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) includes: &'a mut Includes<'a>,
    /// The sources that have been read, by name.
    pub(crate) texts: BTreeMap<String, String>,
    /// The objects whose IR has been taken.
    pub(crate) merged: Vec<Passport>,
    /// Of the module that was lowered last.
    pub(crate) storage: Storage,
    pub style: Style,
    /// The errors, warnings and printed IR so far, for standard error.
    pub messages: String,
    /// The declarations of the program that was built last, if that was for the debugger.
    pub inspector: Option<Inspector>,
    /// The lines whose code is to be shown among the messages.
    pub(crate) listed_code: Vec<Stretch>,
    /// That of the program that was built last.
    pub wording: Option<Wording>,
    /// The listings that the sources so far have asked for.
    pub listings: Vec<crosspas_frontend::Listing>,
}

impl<'a> Compiler<'a> {
    pub fn new(settings: &'a Settings, includes: &'a mut Includes<'a>) -> Self {
        Compiler {
            settings,
            includes,
            texts: BTreeMap::new(),
            merged: Vec::new(),
            storage: Storage::default(),
            style: Style::Plain,
            messages: String::new(),
            inspector: None,
            listed_code: Vec::new(),
            wording: None,
            listings: Vec::new(),
        }
    }

    pub fn platform(&self) -> Arc<Platform> {
        self.settings.platform()
    }

    /// The whole pipeline.
    pub fn build(&mut self, mut inputs: Inputs, layout: &Layout) -> Result<Image, Error> {
        self.assemble_all(&mut inputs)?;
        let module = self.whole_program(&mut inputs)?;
        self.list_code(&module, inputs.scope(layout));
        self.link(&module, inputs, layout)
    }

    /// Generates code for the module that [`Self::whole_program`] made, and links it.
    pub fn link(&self, module: &Module, inputs: Inputs, layout: &Layout) -> Result<Image, Error> {
        let object = self.object(inputs.program_name(), module, inputs.scope(layout))?;
        self.link_object(module, object, inputs, layout)
    }

    /// `program` is the object made from `module`, and is left out if that defines nothing.
    pub(crate) fn link_object(
        &self,
        module: &Module,
        program: Object,
        mut inputs: Inputs,
        layout: &Layout,
    ) -> Result<Image, Error> {
        let platform = self.platform();
        let functions = module.functions.items().iter().map(|function| function.linkage);
        let mut linkages = functions.chain(module.globals.items().iter().map(|it| it.linkage));
        if linkages.any(|linkage| linkage != Linkage::Imported) || !self.storage.is_empty() {
            inputs.objects.push(program);
        }
        crosspas_backends::check_handlers(&inputs.objects)
            .map_err(|cause| Error::Unfit(cause.to_string()))?;
        inputs.library.extend(runtime::objects(self.settings)?);
        link_for(&platform, &inputs.objects, &inputs.library, layout.link_options(&platform))
            .map_err(|error| unserved::explain(error, module, &platform))
    }

    /// Turns the assembly sources into objects.
    pub fn assemble_all(&mut self, inputs: &mut Inputs) -> Result<(), Error> {
        for source in self.take_assembly(inputs) {
            inputs.objects.push(assemble(&source, self.settings.cpu(), self.includes)?);
        }
        Ok(())
    }

    /// The assembly among the inputs, and any that the board file adds.
    pub(crate) fn take_assembly(&self, inputs: &mut Inputs) -> Vec<Input> {
        let references = self.platform().board.as_ref().and_then(Board::references);
        inputs.assembly.extend(references.map(|it| Input { name: it.name, bytes: it.text.into() }));
        mem::take(&mut inputs.assembly)
    }

    /// All the Pascal, optimised together with what it and the objects use of the run-time library.
    /// Objects whose IR is taken leave `inputs`, and those of units that are found join it.
    pub fn whole_program(&mut self, inputs: &mut Inputs) -> Result<Module, Error> {
        let mut program = self.lower(inputs)?;
        inputs.library.extend(runtime::gcc_helpers(self.settings.cpu(), inputs)?);
        self.warn_of_clashes(&program, inputs)?;
        let keep = inputs.imports();
        program.make_private(|name| name == Module::MAIN || keep.iter().any(|kept| kept == name));
        self.optimise(program, Library::Merged { keep })
    }

    /// One source, optimised alone. It refers to the run-time library by symbol.
    pub fn separate_module(&mut self, source: &Input) -> Result<Module, Error> {
        let part = self.lower_alone(source)?;
        self.optimise_alone(part.module)
    }

    fn optimise_alone(&mut self, mut module: Module) -> Result<Module, Error> {
        self.storage.share(&mut module);
        self.optimise(module, Library::Imported)
    }

    /// The object for one source: its code, and what linking it with others needs.
    pub fn compile(&mut self, source: &Input) -> Result<Object, Error> {
        let part = self.lower_alone(source)?;
        let module = self.optimise_alone(part.module.clone())?;
        let mut object = self.object(&source.name, &module, Scope::SEPARATE)?;
        self.list_code(&module, Scope::SEPARATE);
        part.attach_to(&mut object);
        self.settings.target.iter().for_each(|target| target.attach_to(&mut object));
        Ok(object)
    }

    /// The whole program for the interpreter. At `-O0` it is just as it was lowered, so that it can
    /// be the judge of every later stage.
    pub fn interpretable(&mut self, inputs: &Inputs) -> Result<Module, Error> {
        let inputs = &mut inputs.clone();
        if self.settings.level() != Level::None {
            let module = self.whole_program(inputs)?;
            return self.without_primitives(module);
        }
        let mut program = self.lower(inputs)?;
        self.import_for_interpreter(&mut program)?;
        crosspas_ir::verify(&program)
            .map_err(|cause| Error::Internal("the lowered IR is wrong", cause.to_string()))?;
        Ok(program)
    }

    pub(crate) fn warn(&mut self, text: &str) {
        self.messages += &self.style.remark(Severity::Warning, text, Position::default());
    }

    /// Gives the interpreter Pascal in place of the library's assembly that a module calls.
    pub fn without_primitives(&self, mut module: Module) -> Result<Module, Error> {
        let functions = module.functions.items_mut().iter_mut();
        if functions.fold(false, |any, function| mem::take(&mut function.primitive) | any) {
            self.import_for_interpreter(&mut module)?;
        }
        Ok(module)
    }

    fn import_for_interpreter(&self, program: &mut Module) -> Result<(), Error> {
        let library = runtime::module(self.settings, program, &[], Runner::Interpreter)?;
        let imported = program.import(&library);
        Ok(imported.map_err(|cause| crosspas_optimiser::Error::Merge(cause.to_string()))?)
    }

    /// Reports the errors in the sources and in the units that they use.
    pub fn check(&mut self, sources: &[Input]) -> Result<(), Error> {
        for module in self.with_inline_assembly(sources)? {
            let module = self.optimise_alone(module)?;
            self.object("", &module, Scope::SEPARATE)?;
        }
        Ok(())
    }

    fn optimise(&mut self, program: Module, library: Library) -> Result<Module, Error> {
        let wanted = if let Library::Merged { keep } = &library { &keep[..] } else { &[] };
        let runtime = runtime::module(self.settings, &program, wanted, Runner::Cpu)?;
        let options = self.settings.optimiser_options(library);
        let optimised = optimise(program, &runtime, &options)?;
        self.messages += &optimised.dumps;
        Ok(optimised.module)
    }

    pub(crate) fn generate(
        &self,
        module: &Module,
        Scope { whole_program, layout }: Scope,
    ) -> String {
        let cpu = self.settings.cpu();
        let goal = match self.settings.level() {
            Level::None => Goal::Quick,
            Level::Speed => Goal::Speed,
            Level::Size => Goal::Size,
        };
        let options = generator::Options {
            goal,
            checks: self.settings.checks() != Checks::Off,
            whole_program,
            direct_bytes: match layout {
                Some(layout) => self.direct_bytes(layout, &self.platform(), whole_program),
                // An object is the same for every platform of its CPU.
                None => {
                    self.direct_bytes(&Layout::default(), &Platform::simulator(cpu), whole_program)
                }
            },
        };
        crosspas_backends::generate(module, cpu, &options) + &self.storage.to_string()
    }

    /// How many bytes short addresses are sure to reach, now that some memory is spoken for.
    fn direct_bytes(&self, layout: &Layout, platform: &Platform, whole_program: bool) -> u32 {
        let offered = layout.direct_bytes(platform, whole_program);
        let memory = layout.link_options(platform).memory;
        memory.clear_direct_bytes(offered, &self.storage.keep_outs(), platform.cpu)
    }

    fn list_code(&mut self, module: &Module, scope: Scope) {
        let stretches = mem::take(&mut self.listed_code);
        if !stretches.is_empty() {
            self.messages += &excerpts::code(&self.generate(module, scope), &stretches);
        }
    }

    fn object(&self, name: &str, module: &Module, scope: Scope) -> Result<Object, Error> {
        let text = self.generate(module, scope);
        crosspas_backends::assemble(name, &text, self.settings.cpu())
            .map_err(|errors| blame(&text, errors))
    }
}

/// Errors in generated text are the program's if they are in its inline assembly, and else ours.
pub(crate) fn blame(text: &str, errors: AssemblyErrors) -> Error {
    let lines: Vec<&str> = text.lines().collect();
    let mut inline = Vec::new();
    for error in &errors.0 {
        let line = lines.get((error.line as usize).wrapping_sub(1));
        if let Some((file, line)) = line.and_then(|line| generator::inline_origin(line)) {
            let error = AssemblyError { file: file.into(), line, ..error.clone() };
            inline.extend((!inline.contains(&error)).then_some(error));
        }
    }
    if !inline.is_empty() {
        return Error::Assembly(AssemblyErrors(inline));
    }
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
