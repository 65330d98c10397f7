//! Declares the library routines that stand in for operations.

use crosspas_ir::{Body, Callee, Function, FunctionId, MergeError, Module, Signature};
use rustc_hash::FxHashMap;

/// Declares routines in a module as they are first called.
pub(super) struct Routines<'a> {
    pub module: &'a mut Module,
    declared: FxHashMap<String, FunctionId>,
}

impl<'a> Routines<'a> {
    /// Lets `rewrite` work on each body, which is out of the module for the time.
    pub fn for_each_body(
        module: &'a mut Module,
        mut rewrite: impl FnMut(&mut Routines, FunctionId, &mut Body) -> Result<(), MergeError>,
    ) -> Result<(), MergeError> {
        let mut routines = Routines { module, declared: FxHashMap::default() };
        for id in routines.module.functions.ids() {
            if let Some(mut body) = routines.module.functions[id].body.take() {
                let result = rewrite(&mut routines, id, &mut body);
                routines.module.functions[id].body = Some(body);
                result?;
            }
        }
        Ok(())
    }

    pub fn callee(
        &mut self,
        unit: &str,
        routine: &str,
        signature: Signature,
    ) -> Result<Callee, MergeError> {
        let name = format!("__{unit}.{routine}");
        let known = self.declared.get(&name).copied();
        known.map_or_else(|| self.declare(name, signature), Ok).map(Callee::Direct)
    }

    /// Merging sets aside a private function of the same name, which may have been reshaped.
    fn declare(&mut self, name: String, signature: Signature) -> Result<FunctionId, MergeError> {
        let mut heading = Module::new(self.module.target);
        heading.functions.push(Function::imported(name.clone(), signature, true));
        self.module.merge(&heading)?;
        let id = self.module.function_named(&name).expect("it has just been merged");
        self.declared.insert(name, id);
        Ok(id)
    }
}
