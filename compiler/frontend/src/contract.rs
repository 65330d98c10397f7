//! What a module declares that concerns the others in its program, for checks at link time.

use crate::dialect::Extension;
use crate::shape::{Shapes, digest};
use crate::tree::*;
use crate::{Frontend, Span};

/// Starts the symbol of each variable that a program shares with its subprograms.
pub const SHARED_VARIABLES: &str = "variables.";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contract {
    /// The outermost variables in order, if subprograms may share them.
    pub variables: Option<Vec<Declared>>,
    /// By symbol, the headings that any other declaration must match.
    pub headings: Vec<Declared>,
    /// By symbol, the `external` headings. They may differ from one another, since one routine in
    /// assembly can serve several.
    pub externals: Vec<Declared>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declared {
    pub name: String,
    /// Equal for types, or headings, of the same structure.
    pub shape: u64,
    pub file: String,
    pub line: u32,
}

impl Frontend {
    pub fn contract(&self, module: ModuleId) -> Contract {
        let (tree, module) = (&self.tree, &self.tree[module]);
        let mut shapes = Shapes::new(tree);
        let declared = |name: &str, shape, span: Span| {
            let at = self.sources.locate(span);
            Declared { name: name.to_owned(), shape, file: at.file.to_owned(), line: at.line }
        };
        let mut contract = Contract::default();
        let shares = module.options.dialect.has(Extension::Subprograms);
        if shares {
            let describe =
                |&it: &VariableId| declared(&tree[it].name, shapes.of_variable(it), tree[it].span);
            contract.variables = Some(module.shared_variables.iter().map(describe).collect());
        }
        for routine in module.routines.iter().map(|&routine| &tree[routine]) {
            let list = match routine.body {
                Some(_) if routine.exported => &mut contract.headings,
                None if routine.exported && shares => &mut contract.headings,
                Some(_) => continue,
                None => &mut contract.externals,
            };
            let shape = digest([shapes.of_signature(&routine.signature), routine.calling as u64]);
            list.push(declared(&routine.symbol, shape, routine.span));
        }
        contract
    }

    /// The name, address and size of each of a module's variables that has a fixed address.
    pub fn absolute_variables(&self, module: ModuleId) -> impl Iterator<Item = (&str, u32, u32)> {
        self.tree[module].absolute_variables.iter().filter_map(|&variable| {
            let Variable { name, ty, storage, .. } = &self.tree[variable];
            let &Storage::Absolute(address) = storage else { return None };
            Some((name.as_str(), address, self.tree[*ty].size))
        })
    }
}
