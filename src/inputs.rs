//! The files that a program is made from, and what they let its code assume.

use crosspas_frontend::Input;
use crosspas_linker::Object;

use crate::Layout;

/// What a program is made from.
#[derive(Clone, Default)]
pub struct Inputs {
    pub pascal: Vec<Input>,
    pub assembly: Vec<Input>,
    pub objects: Vec<Object>,
    /// Objects that are linked only if they are needed.
    pub library: Vec<Object>,
}

impl Inputs {
    pub(crate) fn of(sources: &[Input]) -> Inputs {
        Inputs { pascal: sources.to_vec(), ..Inputs::default() }
    }

    /// What the code for the module that [`crate::Compiler::whole_program`] made may assume.
    pub(crate) fn scope<'a>(&self, layout: &'a Layout) -> Scope<'a> {
        Scope { whole_program: self.is_all_pascal(), layout: Some(layout) }
    }

    pub fn is_all_pascal(&self) -> bool {
        self.assembly.is_empty() && self.objects.is_empty() && self.library.is_empty()
    }

    pub(crate) fn program_name(&self) -> &str {
        self.pascal.first().map_or("the linked Pascal", |source| &source.name)
    }

    pub(crate) fn has_object_for(&self, unit: &str) -> bool {
        let prefix = format!("{unit}.");
        self.objects
            .iter()
            .chain(&self.library)
            .flat_map(Object::exports)
            .any(|symbol| symbol.starts_with(&prefix))
    }

    /// The symbols that the objects expect from elsewhere, perhaps from Pascal.
    pub(crate) fn imports(&self) -> Vec<String> {
        self.objects
            .iter()
            .chain(&self.library)
            .flat_map(Object::imports)
            .map(String::from)
            .collect()
    }
}

/// What is known of the image that code will be part of.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    /// No other object has Pascal in it.
    pub whole_program: bool,
    pub layout: Option<&'a Layout>,
}

impl Scope<'_> {
    pub const SEPARATE: Scope<'static> = Scope { whole_program: false, layout: None };
}
