//! Takes the sources and their units through the front end, and sees that they fit the objects.

use crate::excerpts::Stretch;
use crate::wording::Bodies;
use std::collections::BTreeMap;

use crosspas_backends::generator;
use crosspas_frontend::tree::ModuleId;
use crosspas_frontend::{
    CrossReference, Debugging, Extent, Frontend, Inspector, choose_allocator, interface,
};
use crosspas_ir::Module;

use crate::agreement::check_fit;
use crate::passport::{Passport, hash};
use crate::storage::{Storage, has_common};
use crate::units::{self, Origin, Source};
use crate::{Compiler, Error, Inputs, Wording, excerpts, merge};

/// Modules that have no errors, each after the units that it uses.
pub struct Modules {
    pub frontend: Frontend,
    pub list: Vec<(Source, ModuleId, Passport)>,
}

/// One source as IR, with what it is and what it was compiled against.
pub struct Part {
    pub module: Module,
    /// What [`Frontend::lower_trusting`] makes of it.
    pub trusting: Option<Module>,
    pub passport: Passport,
}

impl Compiler<'_> {
    pub(crate) fn front_end(&mut self, inputs: &Inputs) -> Result<Modules, Error> {
        self.check_into(Frontend::new(generator::target(self.settings.cpu())), inputs)
    }

    /// The identifiers of the sources, and of the units that they use.
    pub fn cross_reference(&mut self, inputs: &Inputs) -> Result<CrossReference, Error> {
        let mut frontend = Frontend::new(generator::target(self.settings.cpu()));
        frontend.note_mentions();
        Ok(self.check_into(frontend, inputs)?.frontend.cross_reference())
    }

    fn check_into(&mut self, mut frontend: Frontend, inputs: &Inputs) -> Result<Modules, Error> {
        frontend.debugging = self.settings.debugging;
        let mut checked = Vec::new();
        for source in units::gather(inputs, self.settings, self.includes)? {
            checked.push(self.check_source(&mut frontend, &source).map(|id| (source, id)));
        }
        let texts = frontend.sources.files().iter();
        self.texts.extend(texts.map(|file| (file.name.clone(), file.text.to_string())));
        let mut list = Vec::new();
        for (source, id) in checked.into_iter().collect::<Option<Vec<_>>>().ok_or(Error::Source)? {
            let passport = self.passport(&frontend, &source, id);
            self.note_listed(&frontend, id, &passport.bodies);
            list.push((source, id, passport));
        }
        Ok(Modules { frontend, list })
    }

    /// Shows the source that directives ask for, and keeps those that ask for code.
    fn note_listed(
        &mut self,
        Frontend { tree, sources, .. }: &Frontend,
        id: ModuleId,
        bodies: &Bodies,
    ) {
        let listed = &tree[id].listed;
        self.messages
            .extend(listed.text.iter().map(|&span| excerpts::source(span, sources, bodies)));
        self.listed_code.extend(listed.code.iter().map(|&span| Stretch::of(span, sources)));
    }

    fn check_source(&mut self, frontend: &mut Frontend, source: &Source) -> Option<ModuleId> {
        let checked = match source.passport() {
            Some(_) => frontend.check_interface(&source.input, &source.options),
            None => frontend.check(&source.input, &source.options, self.includes),
        };
        // An object's warnings were given when it was compiled.
        if source.passport().is_none() || checked.module.is_none() {
            for diagnostic in &checked.diagnostics {
                self.messages += &self.style.diagnostic(diagnostic, &frontend.sources);
            }
        }
        self.listings.extend(checked.listings);
        checked.module
    }

    fn passport(&mut self, frontend: &Frontend, source: &Source, id: ModuleId) -> Passport {
        let (tree, module) = (&frontend.tree, &frontend.tree[id]);
        source.passport().cloned().unwrap_or_else(|| Passport {
            file: source.input.name.clone(),
            name: module.name.to_lowercase(),
            cpu: self.settings.cpu(),
            dialect: module.options.dialect,
            integer_bits: 8 * tree[module.options.integer()].size,
            real_bits: 8 * tree[module.options.real()].size,
            checks: self.settings.checks(),
            level: self.settings.level(),
            bodies: Bodies::of(module, tree, &frontend.sources),
            interface: source
                .unit_name()
                .and_then(|_| interface(&source.input, &module.options, self.includes)),
            uses: BTreeMap::new(),
            contract: frontend.contract(id),
            sources: BTreeMap::new(),
        })
    }

    pub(crate) fn lower_alone(&mut self, inputs: &Inputs) -> Result<Part, Error> {
        let Modules { frontend, mut list } = self.front_end(inputs)?;
        let passports: Vec<_> = list.iter().map(|(_, _, passport)| passport.clone()).collect();
        check_fit(&passports)?;
        let (_, id, mut passport) = list.pop().expect("the source comes after its units");
        passport.uses = list.iter().filter_map(|(_, _, unit)| unit.fingerprint()).collect();
        let module = frontend.lower(&[id], Extent::Part);
        let files = module.files.items().iter();
        passport.sources =
            files.filter_map(|it| Some((it.clone(), hash(self.texts.get(it)?)))).collect();
        self.storage = Storage::of(&frontend, &[id]);
        Ok(Part { module, trusting: frontend.lower_trusting(&[id]), passport })
    }

    /// All the Pascal that can be had as IR. The objects that are left are machine code to link.
    pub(crate) fn lower(&mut self, inputs: &mut Inputs) -> Result<Module, Error> {
        let Modules { frontend, list } = self.front_end(inputs)?;
        let (mut lowered, mut passports, mut programs) = (Vec::new(), Vec::new(), Vec::new());
        for (source, id, passport) in list {
            let unit = source.unit_name();
            match source.origin {
                Origin::GivenObject(_) => {}
                Origin::FoundObject(_, object) => inputs.objects.push(*object),
                Origin::Found if unit.as_ref().is_some_and(|it| inputs.has_object_for(it)) => {}
                Origin::Given | Origin::Found => {
                    programs.extend(unit.is_none().then(|| passport.file.clone()));
                    lowered.push(id);
                    passports.push(passport);
                }
            }
        }
        let extent = if inputs.is_all_pascal() { Extent::WholeProgram } else { Extent::Part };
        match &programs[..] {
            [first, second, ..] => return Err(Error::TwoPrograms(first.clone(), second.clone())),
            [] if extent == Extent::WholeProgram => return Err(Error::NoProgram),
            _ => {}
        }
        let mut program = frontend.lower(&lowered, extent);
        merge::take_members(&program, inputs);
        for object in &inputs.objects {
            passports.extend(Passport::of(object)?);
        }
        check_fit(&passports)?;
        let main = passports.iter().find(|passport| passport.interface.is_none());
        self.wording = main.map(|it| Wording { dialect: it.dialect, bodies: it.bodies.clone() });
        self.storage = Storage::of(&frontend, &lowered);
        if extent == Extent::Part && !self.settings.keep_code {
            self.merge(&mut program, || frontend.lower_trusting(&lowered), inputs)?;
        }
        if extent == Extent::Part && inputs.is_all_pascal() {
            choose_allocator(&mut program);
        }
        inputs.objects.iter().for_each(|object| self.storage.respect(object));
        if inputs.objects.iter().any(has_common) {
            self.storage.share(&mut program);
        }
        if frontend.debugging != Debugging::Off {
            self.inspector = Some(Inspector::new(frontend, &lowered, extent));
        }
        Ok(program)
    }

    /// Takes into the program as many of the objects as have IR.
    fn merge(
        &mut self,
        program: &mut Module,
        lower_trusting: impl FnOnce() -> Option<Module>,
        inputs: &mut Inputs,
    ) -> Result<(), Error> {
        let cpu = self.settings.cpu();
        let replaced = match merge::merge_trusting(lower_trusting, inputs, cpu) {
            Some((whole, objects)) => {
                *program = whole;
                objects
            }
            None => merge::merge_objects(program, inputs, cpu),
        };
        for object in &replaced {
            self.storage.adopt(object);
            self.merged.extend(Passport::of(object)?);
        }
        Ok(())
    }
}
