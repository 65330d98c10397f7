//! From sources and objects to IR: finds the modules of a program, sees that they fit one another,
//! and lowers as many of them together as it can.

mod agreement;
mod checking;
mod merge;
mod migration;
mod passport;
mod search;
mod storage;
mod transcript;

use crosspas_frontend::tree::{ModuleId, ModuleKind};
use crosspas_frontend::{Debugging, Extent, Frontend, Input, Inspector};
use crosspas_ir::Module;
use crosspas_linker::Object;

use crate::{Compiler, Error, Inputs, Wording};
use agreement::check_fit;
use checking::{Checked, Modules};
pub use merge::{keep_code, read as stored_ir};
pub use passport::{Passport, hash};
use search::{Origin, Source};
pub use storage::Storage;
use storage::has_common;
use transcript::Transcript;

/// One source as IR, with what its object will say of it.
pub struct Part {
    pub module: Module,
    passport: Passport,
    transcript: Option<Transcript>,
}

impl Part {
    pub fn attach_to(&self, object: &mut Object) {
        self.passport.attach_to(object);
        merge::attach(&self.module, object);
        self.transcript.iter().for_each(|transcript| transcript.attach_to(object));
    }
}

/// The Pascal that is to be lowered. The front end may also hold the interfaces of objects.
struct Pascal {
    frontend: Frontend,
    modules: Vec<ModuleId>,
}

impl Compiler<'_> {
    pub(crate) fn lower_alone(&mut self, source: &Input) -> Result<Part, Error> {
        let Modules { frontend, mut list } =
            self.front_end(&Inputs::of(std::slice::from_ref(source)))?;
        check_fit(&Vec::from_iter(list.iter().map(|module| module.passport.clone())))?;
        let Checked { id, mut passport, .. } = list.pop().expect("it comes after its units");
        passport.uses = list.iter().filter_map(|unit| unit.passport.fingerprint()).collect();
        let module = frontend.lower(&[id], Extent::Part);
        let files = module.files.items().iter();
        passport.sources =
            files.filter_map(|it| Some((it.clone(), hash(self.texts.get(it)?)))).collect();
        self.storage = Storage::of(&frontend, &[id]);
        let transcript = (!self.settings.no_source)
            .then(|| Transcript::new(source, &frontend.tree[id].options, self.includes));
        Ok(Part { module, passport, transcript })
    }

    /// All the Pascal that can be had as IR. The objects that are left are machine code to link.
    pub(crate) fn lower(&mut self, inputs: &mut Inputs) -> Result<Module, Error> {
        let (mut pascal, sources) = self.gather(inputs)?;
        if !self.settings.keep_code
            && let Some(more) = self.with_transcripts(sources, inputs)?
        {
            pascal = more;
        }
        let (wanted, Pascal { frontend, modules }) = (inputs.imports(), &pascal);
        let is_whole = pascal.is_whole_program() && inputs.has_only_machine_code();
        let extent = if is_whole { Extent::Program { wanted: &wanted } } else { Extent::Part };
        let mut program = frontend.lower(modules, extent);
        self.storage = Storage::of(frontend, modules);
        if !self.settings.keep_code {
            for object in merge::merge_objects(&mut program, inputs, self.settings.cpu()) {
                self.storage.adopt(&object);
                self.merged.extend(Passport::of(&object)?);
            }
        }
        inputs.objects.iter().for_each(|object| self.storage.respect(object));
        if inputs.objects.iter().any(has_common) {
            self.storage.share(&mut program);
        }
        if frontend.debugging != Debugging::Off {
            self.inspector = Some(Inspector::new(pascal.frontend, &pascal.modules, extent));
        }
        Ok(program)
    }

    /// Checks the sources, moves to `inputs.objects` the units and the members of libraries that
    /// they need, and sees that all of these fit.
    fn gather(&mut self, inputs: &mut Inputs) -> Result<(Pascal, Vec<Source>), Error> {
        let Modules { frontend, list } = self.front_end(inputs)?;
        let (mut modules, mut sources, mut passports) = (Vec::new(), Vec::new(), Vec::new());
        for Checked { source, id, passport } in list {
            let is_compiled = source.unit_name().is_some_and(|unit| inputs.has_object_for(&unit));
            match source.origin {
                Origin::GivenObject(_) => {}
                Origin::FoundObject(_, object) => inputs.objects.push(*object),
                Origin::Found if is_compiled => {}
                _ => {
                    modules.push(id);
                    sources.push(source);
                    passports.push(passport);
                }
            }
        }
        let programs = sources.iter().filter(|source| source.unit_name().is_none());
        match &Vec::from_iter(programs.map(|source| source.input.name.clone()))[..] {
            [first, second, ..] => return Err(Error::TwoPrograms(first.clone(), second.clone())),
            [] if inputs.is_all_pascal() => return Err(Error::NoProgram),
            _ => {}
        }
        if !inputs.is_all_pascal() {
            let own = frontend.lower(&modules, Extent::Part);
            merge::take_members(&own, inputs);
            merge::keep_clashing(&own, &mut inputs.objects);
        }
        for object in &inputs.objects {
            passports.extend(Passport::of(object)?);
        }
        check_fit(&passports)?;
        let main = passports.iter().find(|passport| passport.interface.is_none());
        self.wording = main.map(|it| Wording { dialect: it.dialect, bodies: it.bodies.clone() });
        Ok((Pascal { frontend, modules }, sources))
    }

    /// Checks the sources again, now with the transcripts of the objects, which then leave `inputs`.
    /// If that fails, as when a unit was not given, the objects are left for the linker to judge.
    fn with_transcripts(
        &mut self,
        mut sources: Vec<Source>,
        inputs: &mut Inputs,
    ) -> Result<Option<Pascal>, Error> {
        let (mut passports, mut rest) = (Vec::new(), Vec::new());
        for object in &inputs.objects {
            match Source::transcribed(object).filter(|_| object.cpu == self.settings.cpu()) {
                Some(source) => {
                    sources.push(source);
                    passports.extend(Passport::of(object)?);
                }
                None => rest.push(object.clone()),
            }
        }
        if rest.len() == inputs.objects.len() {
            return Ok(None);
        }
        // Starting from the program gives the units the order that `build` gives them.
        sources.sort_by_key(|source| source.unit_name().is_some());
        let rest = Inputs { objects: rest, ..Inputs::default() };
        let mut pascal = Pascal { frontend: self.new_frontend(), modules: Vec::new() };
        for source in search::order(sources, &rest, self.settings)? {
            let checked = source.check(&mut pascal.frontend, self.includes);
            let Some(id) = checked.module else { return Ok(None) };
            pascal.modules.extend(source.passport().is_none().then_some(id));
        }
        inputs.objects = rest.objects;
        self.merged.extend(passports);
        Ok(Some(pascal))
    }
}

impl Pascal {
    /// Whether it has a program, and the code of every unit.
    fn is_whole_program(&self) -> bool {
        let tree = &self.frontend.tree;
        let is_program = |&id: &ModuleId| matches!(tree[id].kind, ModuleKind::Program { .. });
        self.modules.iter().any(is_program) && tree.modules().count() == self.modules.len()
    }
}

impl Inputs {
    /// Whether nothing that is to be linked works as Pascal does, even if it was assembled from text.
    fn has_only_machine_code(&self) -> bool {
        let is_library_unit = |symbol: &String| symbol.starts_with("__") && symbol.contains('.');
        let is_pascal = |object| Passport::is_on(object) || has_common(object);
        !self.objects.iter().any(is_pascal) && !self.imports().iter().any(is_library_unit)
    }
}
