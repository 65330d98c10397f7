//! Warns of the library's state that a handler shares with the code that it interrupts.

use crosspas_frontend::Severity;
use crosspas_ir::Module;

use crate::modules::stored_ir;
use crate::runtime::{self, Runner};
use crate::{Compiler, Error, Inputs, Position};

impl Compiler<'_> {
    /// The objects that are linked as they are count too, as far as their IR shows what they do.
    pub(crate) fn warn_of_clashes(
        &mut self,
        program: &Module,
        inputs: &Inputs,
    ) -> Result<(), Error> {
        let kept = inputs.objects.iter().filter_map(|it| stored_ir(it, self.settings.cpu()));
        let kept = Vec::from_iter(kept);
        if kept.iter().chain([program]).all(|module| module.handlers().next().is_none()) {
            return Ok(());
        }
        let mut whole = program.clone();
        // Objects that do not fit together are for the linker to report.
        if kept.iter().any(|module| whole.merge(module).is_err()) {
            return Ok(());
        }
        let has_no_pascal = |object| stored_ir(object, self.settings.cpu()).is_none();
        let others = inputs.objects.iter().chain(&inputs.library).filter(|&it| has_no_pascal(it));
        let wanted = Vec::from_iter(others.flat_map(|object| object.imports()));
        whole.make_private(|name| name == Module::MAIN || wanted.contains(&name));
        // Its Pascal shows what the assembly for reals does with its arguments.
        let library = runtime::module(self.settings, &whole, &[], Runner::Interpreter)?;
        let is_kept = |name: &str| !program.handlers().any(|id| program.functions[id].name == name);
        for clash in crosspas_optimiser::clashes(whole, &library, &is_kept)? {
            let (file, line) = clash.place();
            let position = Position::line(file, line);
            self.messages += &self.style.remark(Severity::Warning, &clash.to_string(), position);
        }
        Ok(())
    }
}
