//! Divides sections at their labels, so that sizes can be told by routine and variable.

use std::collections::BTreeMap;

use crate::SectionKind;
use crate::resolve::{Program, SectionId, Value};

/// The bytes from one label to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub name: String,
    pub kind: SectionKind,
    /// Where it starts in its section.
    pub offset: u32,
    pub size: u32,
    /// Whether a global symbol names it.
    pub global: bool,
}

/// The parts of every section that has labels, in order. Of several labels for one address, the
/// last gets the bytes.
pub fn parts(program: &Program) -> BTreeMap<SectionId, Vec<Part>> {
    let mut parts = BTreeMap::<SectionId, Vec<Part>>::new();
    for (index, object) in program.objects.iter().enumerate() {
        for symbol in &object.symbols {
            if let Some(Value::InSection(id, offset)) = Value::of(symbol.definition, index) {
                let (name, kind) = (symbol.name.clone(), program.section(id).kind);
                parts.entry(id).or_default().push(Part {
                    name,
                    kind,
                    offset,
                    size: 0,
                    global: symbol.global,
                });
            }
        }
    }
    for (&id, parts) in &mut parts {
        parts.sort_by_key(|part| part.offset);
        let mut end = program.section(id).size;
        for part in parts.iter_mut().rev() {
            part.size = end.saturating_sub(part.offset);
            end = end.min(part.offset);
        }
    }
    parts
}

impl Part {
    /// Bytes that no label names.
    pub(crate) fn unlabelled(name: &str, kind: SectionKind, size: u32) -> Part {
        Part { name: name.to_owned(), kind, offset: 0, size, global: false }
    }
}
