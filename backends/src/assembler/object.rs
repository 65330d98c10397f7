//! Turns a laid-out pass into an object: fills in fields, and leaves the rest as relocations.

use crosspas_linker::{
    Anchor, Definition, Note, Object, Relocation, RelocationKind, RelocationTarget, Section,
    SectionKind, Symbol,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Position;
use super::field::within;
use super::places::PendingNote;
use super::relax::Stretchy;
use super::sections::{Draft, Fixup, Spot};
use super::symbols::{Meaning, SymbolId, is_local};
use super::value::{Base, Failure, Part, Value};
use super::{Assembler, AssemblyErrors, Fallible, Field};

struct Builder {
    assembler: Assembler,
    object: Object,
    /// Each draft's index in the object.
    section_indices: Vec<usize>,
    /// The index in the object of each external that is used.
    externals: FxHashMap<SymbolId, usize>,
    /// The undefined symbols that have had their one error.
    reported: FxHashSet<SymbolId>,
}

impl Assembler {
    pub(super) fn finish(self, name: &str) -> Result<Object, AssemblyErrors> {
        let mut builder = Builder {
            object: Object::new(name, self.cpu),
            section_indices: self.sections.indices_in_object(),
            externals: FxHashMap::default(),
            reported: FxHashSet::default(),
            assembler: self,
        };
        builder.add_symbols();
        for section in 0..builder.section_indices.len() as u32 {
            if builder.assembler.sections[section].is_kept() {
                builder.add_section(section);
            }
        }
        let Builder { mut assembler, mut object, .. } = builder;
        object.places = assembler.finish_places();
        object.stack = assembler.places.stack;
        object.keep_outs = assembler.places.keep_outs;
        assembler.errors.into_result().map(|()| object)
    }
}

impl Builder {
    fn add_symbols(&mut self) {
        self.report_unsettled();
        for id in self.assembler.symbols.ids() {
            let symbol = &self.assembler.symbols[id];
            let is_label = matches!(symbol.meaning, Meaning::Label(_)) && !is_local(&symbol.name);
            let Some(position) = symbol.exported.or(is_label.then_some(symbol.position)) else {
                continue;
            };
            let (name, global) = (symbol.name.to_string(), symbol.exported.is_some());
            let definition = match self.assembler.symbol_value(id) {
                Ok(value) if value.base == Base::External(id) => continue,
                Ok(value) => self.definition(value),
                Err(failure) => {
                    self.report(position, failure);
                    continue;
                }
            };
            match definition {
                Ok(definition) => self.object.symbols.push(Symbol { name, global, definition }),
                Err(fault) => self.assembler.errors.report(position, format!("`{name}` {fault}")),
            }
        }
    }

    /// Reports the equates that have no value: by their causes, or else as a circle.
    fn report_unsettled(&mut self) {
        let mut in_circle = None;
        let mut explained = false;
        for id in self.assembler.symbols.ids() {
            let symbol = &self.assembler.symbols[id];
            let Meaning::Waiting(expression) = symbol.meaning else { continue };
            match self.assembler.evaluate(expression) {
                Ok(_) | Err(Failure::Waiting(_)) => in_circle = in_circle.or(Some(id)),
                Err(failure) => {
                    explained = true;
                    self.report(symbol.position, failure);
                }
            }
        }
        if let Some(id) = in_circle.filter(|_| !explained) {
            let symbol = &self.assembler.symbols[id];
            let cause = format!("the definition of `{}` is circular", symbol.name);
            self.assembler.errors.report(symbol.position, cause);
        }
    }

    fn report(&mut self, position: Position, failure: Failure) {
        let cause = match failure {
            Failure::Undefined(id) if self.reported.insert(id) => {
                let name = &self.assembler.symbols[id].name;
                let hint = if is_local(name) {
                    "between the ordinary labels around this line"
                } else {
                    "here, nor named by `xref`"
                };
                format!("`{name}` is not defined {hint}")
            }
            Failure::Invalid(cause) => cause.to_owned(),
            Failure::Undefined(_) | Failure::Waiting(_) => return,
        };
        self.assembler.errors.report(position, cause);
    }

    /// Fails with what is wrong with a symbol that has this value.
    fn definition(&self, value: Value) -> Result<Definition, &'static str> {
        let offset = value.offset as u32;
        match (value.base, value.part) {
            _ if !Field::Long.holds(value.offset) => Err("does not fit in 32 bits"),
            (Base::Zero, _) => Ok(Definition::Absolute(offset)),
            (Base::Section { section, .. }, Part::Whole) => {
                let section = self.section_indices[section as usize];
                Ok(Definition::InSection { section, offset })
            }
            _ => Err("is not a constant or an address in this object"),
        }
    }

    fn add_section(&mut self, index: u32) {
        let lines = self.assembler.line_table(index);
        let notes = self.notes(index);
        let draft = &mut self.assembler.sections[index];
        let kind = if draft.kind_is_guessed { SectionKind::Bss } else { draft.kind };
        let mut section = Section {
            alignment: draft.alignment,
            common: draft.common,
            address: draft.address,
            size: draft.offset(draft.end()),
            lines,
            notes,
            ..Section::new(&draft.name, kind)
        };
        let mut fixups = std::mem::take(&mut draft.fixups);
        if kind.is_loaded() {
            section.data = contents(draft, &mut fixups);
        }
        for fixup in fixups {
            match self.assembler.evaluate(fixup.value) {
                Ok(value) => {
                    if let Err(cause) = self.fill(&mut section, index, &fixup, value) {
                        self.assembler.errors.report(fixup.position, cause);
                    }
                }
                Err(failure) => self.report(fixup.position, failure),
            }
        }
        section.relocations.sort_by_key(|relocation| relocation.offset);
        self.object.sections.push(section);
    }

    fn notes(&mut self, index: u32) -> Vec<Note> {
        let mut notes = Vec::new();
        let pending = std::mem::take(&mut self.assembler.sections[index].notes);
        for PendingNote { spot, text, addresses, position } in pending {
            let values = addresses.into_iter().map(|it| self.assembler.evaluate(it));
            match values.map(|value| self.anchored(value?)).collect() {
                Ok(addresses) => {
                    let offset = self.assembler.sections[index].offset(spot);
                    notes.push(Note { offset, text, addresses });
                }
                Err(failure) => self.report(position, failure),
            }
        }
        notes
    }

    fn anchored(&self, value: Value) -> Result<(Anchor, u32), Failure> {
        let anchor = match (value.base, value.part) {
            (Base::Zero, _) => Anchor::Absolute,
            (Base::Section { section, .. }, Part::Whole) => {
                Anchor::Section(self.section_indices[section as usize])
            }
            (Base::External(id), Part::Whole) => {
                Anchor::Symbol(self.assembler.symbols[id].name.to_string())
            }
            _ => return Err(Failure::Invalid("a note takes whole addresses")),
        };
        Ok((anchor, value.offset as u32))
    }

    fn fill(&mut self, section: &mut Section, index: u32, fixup: &Fixup, value: Value) -> Fallible {
        let (sections, field) = (&self.assembler.sections, fixup.field);
        let offset = sections[index].offset(fixup.spot);
        let here = sections.value_at(index, fixup.spot);
        let is_displacement = matches!(field, Field::Displacement8 | Field::Displacement16);
        let number = match field.origin() {
            Some(origin) if value.base == here.base && value.part == Part::Whole => {
                Some(value.offset.wrapping_sub(here.offset + origin))
            }
            // In code with no address yet, `4(pc)` means the distance itself.
            Some(_) if is_displacement => value.as_constant(),
            Some(_) => None,
            None => value.as_constant(),
        };
        // Only code that outgrows the 6809's memory has such a distance, and the linker says so better.
        let wraps = field == Field::Branch16 && section.data.len() > usize::from(u16::MAX);
        match number {
            Some(number) => {
                let number = if wraps { number & i64::from(u16::MAX) } else { number };
                field.store(number, self.object.cpu, &mut section.data[offset as usize..])
            }
            None => {
                section.relocations.push(self.relocation(offset, field, value)?);
                Ok(())
            }
        }
    }

    fn relocation(&mut self, offset: u32, field: Field, value: Value) -> Fallible<Relocation> {
        let whole = field.relocation().ok_or("a constant is needed here, not an address")?;
        let low_byte = if self.object.cpu.is_big_endian() { whole.size() - 1 } else { 0 };
        let (kind, offset) = match value.part {
            Part::Whole => (whole, offset),
            _ if whole.is_relative() => return Err("the target is one byte of an address".into()),
            Part::Low => (RelocationKind::Low8, offset + low_byte),
            Part::High => (RelocationKind::High8, offset + low_byte),
        };
        let target = match value.base {
            Base::Zero => RelocationTarget::Absolute,
            Base::Section { section, .. } => {
                RelocationTarget::Section(self.section_indices[section as usize])
            }
            Base::External(id) => RelocationTarget::Symbol(self.external(id)),
        };
        let addend = within(value.offset, i32::MIN.into()..=u32::MAX.into())?;
        let addend = (addend - field.origin().unwrap_or(0)) as i32;
        Ok(Relocation { offset, kind, target, addend })
    }

    fn external(&mut self, id: SymbolId) -> usize {
        *self.externals.entry(id).or_insert_with(|| {
            let name = self.assembler.symbols[id].name.to_string();
            let symbol = Symbol { name, global: true, definition: Definition::Undefined };
            self.object.symbols.push(symbol);
            self.object.symbols.len() - 1
        })
    }
}

/// The section's bytes with its stretches in place. Each jump adds its field to `fixups`.
fn contents(draft: &mut Draft, fixups: &mut Vec<Fixup>) -> Vec<u8> {
    let mut fixed = std::mem::take(&mut draft.data);
    fixed.resize(draft.size as usize, 0);
    let mut bytes = Vec::with_capacity(draft.offset(draft.end()) as usize);
    let mut copied = 0;
    for (stretch, stretches) in draft.stretches.iter().zip(0..) {
        bytes.extend_from_slice(&fixed[copied..stretch.at as usize]);
        copied = stretch.at as usize;
        if let Stretchy::Jump { ref forms, chosen, target, position } = stretch.kind {
            let form = forms[chosen];
            bytes.extend_from_slice(form.prefix());
            let spot = Spot { fixed: stretch.at + form.prefix().len() as u32, stretches };
            fixups.push(Fixup { spot, field: form.field, value: target, position });
        }
        let end = Spot { fixed: stretch.at, stretches: stretches + 1 };
        bytes.resize(draft.offset(end) as usize, 0);
    }
    bytes.extend_from_slice(&fixed[copied..]);
    bytes
}
