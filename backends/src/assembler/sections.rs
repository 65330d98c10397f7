//! Sections as they are built up, and the ways to add to the current one.

use std::ops::{Index, IndexMut};

use crosspas_linker::SectionKind;
use rustc_hash::FxHashMap;

use super::error::Position;
use super::relax::{Form, Stretch, Stretchy};
use super::value::{Base, Value};
use super::{Assembler, Expression, Fallible, Field};

/// The most that the loaded sections of one object may hold, and one section may reserve.
const CONTENTS_LIMIT: u64 = 64 << 20;
const RESERVE_LIMIT: u64 = 1 << 31;

/// A point in a section whose stretches have no size yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Spot {
    /// How many fixed bytes come before it.
    pub fixed: u32,
    /// How many stretches come before it.
    pub stretches: u32,
}

/// A field that waits for its value.
pub(super) struct Fixup {
    pub spot: Spot,
    pub field: Field,
    pub value: Expression,
    pub position: Position,
}

/// A section in the making: fixed bytes, with stretches of unknown size between them.
pub(super) struct Draft {
    pub name: String,
    pub kind: SectionKind,
    pub common: bool,
    pub address: Option<u32>,
    /// Whether it only gives values to its labels, and stays out of the object.
    pub dummy: bool,
    /// Whether it is `bss` after all if it only reserves space.
    pub kind_is_guessed: bool,
    pub alignment: u32,
    /// The number of fixed bytes. Those beyond `data` are reserved.
    pub size: u32,
    pub data: Vec<u8>,
    pub stretches: Vec<Stretch>,
    /// Once it is laid out, the total size of the first 0, 1, 2... stretches.
    pub growth: Vec<u32>,
    pub fixups: Vec<Fixup>,
    /// Each `loc`, with its place's number.
    pub lines: Vec<(Spot, u32, Position)>,
    /// Each `note`, with its text and its addresses.
    pub notes: Vec<(Spot, String, Vec<Expression>, Position)>,
    /// Where its latest label is.
    pub labelled: Option<Spot>,
}

impl Draft {
    pub fn new(name: &str, kind: SectionKind) -> Self {
        Draft {
            name: name.to_owned(),
            kind,
            common: false,
            address: None,
            dummy: false,
            kind_is_guessed: false,
            alignment: 1,
            size: 0,
            data: Vec::new(),
            stretches: Vec::new(),
            growth: Vec::new(),
            fixups: Vec::new(),
            lines: Vec::new(),
            notes: Vec::new(),
            labelled: None,
        }
    }

    pub fn absolute(address: u32) -> Self {
        let draft = Draft::new("ASCT", SectionKind::Code);
        Draft { address: Some(address), kind_is_guessed: true, ..draft }
    }

    pub fn end(&self) -> Spot {
        Spot { fixed: self.size, stretches: self.stretches.len() as u32 }
    }

    /// Whether it goes into the object. Nothing refers to an absolute section, so an empty one
    /// need not.
    pub fn is_kept(&self) -> bool {
        !self.dummy && (self.address.is_none() || self.end() != Spot::default())
    }

    /// The spot's offset in the section once laid out.
    pub fn offset(&self, spot: Spot) -> u32 {
        spot.fixed + self.growth[spot.stretches as usize]
    }

    /// How far the end is past a multiple of `alignment`, if the stretches cannot change that.
    fn excess(&self, alignment: u32) -> Option<u32> {
        match self.stretches.last() {
            None => Some(self.address.unwrap_or(0).wrapping_add(self.size) % alignment),
            Some(last) => {
                (last.end_alignment >= alignment).then(|| (self.size - last.at) % alignment)
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Sections {
    pub drafts: Vec<Draft>,
    by_name: FxHashMap<String, u32>,
    current: Option<u32>,
    last_absolute: Option<u32>,
    /// The size of all the loaded sections.
    contents: u64,
}

impl Sections {
    /// Starts the section, or goes back to the one of its name.
    pub fn enter(&mut self, draft: Draft) -> Fallible {
        let Some(&index) = self.by_name.get(&draft.name) else {
            self.by_name.insert(draft.name.clone(), self.drafts.len() as u32);
            self.start(draft);
            return Ok(());
        };
        self.current = Some(index);
        let earlier = &self[index];
        if (earlier.kind, earlier.common) == (draft.kind, draft.common) {
            return Ok(());
        }
        let common = if earlier.common { ",common" } else { "" };
        Err(format!("section `{}` is already `{}{common}`", draft.name, earlier.kind.name()))
    }

    /// Goes back to the section of that name, and says whether there is one.
    pub fn resume(&mut self, name: &str) -> bool {
        self.by_name.get(name).inspect(|&&index| self.current = Some(index)).is_some()
    }

    pub fn start(&mut self, draft: Draft) {
        self.current = Some(self.drafts.len() as u32);
        if draft.address.is_some() && !draft.dummy {
            self.last_absolute = self.current;
        }
        self.drafts.push(draft);
    }

    pub fn resume_absolute(&mut self) {
        match self.last_absolute {
            Some(_) => self.current = self.last_absolute,
            None => self.start(Draft::absolute(0)),
        }
    }

    /// The current section's index. Source that names none is in `PSCT`.
    pub fn current_index(&mut self) -> u32 {
        self.current.unwrap_or_else(|| {
            self.by_name.insert("PSCT".into(), 0);
            self.start(Draft::new("PSCT", SectionKind::Code));
            0
        })
    }

    /// The current section's index, if any has been started.
    pub fn started(&self) -> Option<u32> {
        self.current
    }

    pub fn current(&mut self) -> &mut Draft {
        let index = self.current_index();
        &mut self[index]
    }

    /// For each section, how many that are kept come before it.
    pub fn indices_in_object(&self) -> Vec<usize> {
        let count_kept = |count: &mut usize, draft: &Draft| {
            Some(std::mem::replace(count, *count + usize::from(draft.is_kept())))
        };
        self.drafts.iter().scan(0, count_kept).collect()
    }

    pub fn value_at(&self, section: u32, spot: Spot) -> Value {
        let base = Base::Section { section, stretches: spot.stretches };
        self.locate(Value::new(base, spot.fixed.into()))
    }

    /// Puts a value in the plainest terms that the layout so far allows.
    pub fn locate(&self, value: Value) -> Value {
        let Base::Section { section, stretches } = value.base else { return value };
        let draft = &self[section];
        let growth = match draft.growth.get(stretches as usize) {
            Some(&growth) => growth,
            None if stretches == 0 => 0,
            None => return value,
        };
        let offset = value.offset.wrapping_add(growth.into());
        match draft.address {
            Some(address) => Value::constant(value.part.of(offset.wrapping_add(address.into()))),
            None => Value { base: Base::Section { section, stretches: 0 }, offset, ..value },
        }
    }

    /// Whether the value is an address now, but will be a constant after layout.
    pub fn will_be_constant(&self, value: Value) -> bool {
        matches!(value.base, Base::Section { section, .. } if self[section].address.is_some())
    }

    /// Counts `size` more bytes of the current section against the limits.
    fn claim(&mut self, size: u32) -> Fallible {
        let draft = self.current();
        let (loaded, total) = (draft.kind.is_loaded(), u64::from(draft.size) + u64::from(size));
        if total > RESERVE_LIMIT {
            return Err(format!("the section is over the limit of {} MB", RESERVE_LIMIT >> 20));
        }
        let contents = self.contents + if loaded { size.into() } else { 0 };
        if contents > CONTENTS_LIMIT {
            return Err(format!("the object is over the limit of {} MB", CONTENTS_LIMIT >> 20));
        }
        self.contents = contents;
        Ok(())
    }

    /// The current section, ready for `size` more bytes of contents.
    fn writable(&mut self, size: usize) -> Fallible<&mut Draft> {
        self.claim(size.try_into().unwrap_or(u32::MAX))?;
        let draft = self.current();
        if !draft.kind.is_loaded() {
            return Err(format!("section `{}` can only reserve space", draft.name));
        }
        draft.kind_is_guessed = false;
        draft.data.resize(draft.size as usize, 0);
        Ok(draft)
    }
}

impl Index<u32> for Sections {
    type Output = Draft;

    fn index(&self, section: u32) -> &Draft {
        &self.drafts[section as usize]
    }
}

impl IndexMut<u32> for Sections {
    fn index_mut(&mut self, section: u32) -> &mut Draft {
        &mut self.drafts[section as usize]
    }
}

impl Assembler {
    pub(super) fn location(&mut self) -> Value {
        let section = self.sections.current_index();
        self.sections.value_at(section, self.sections[section].end())
    }

    pub(super) fn label_location(&mut self) -> Value {
        let draft = self.sections.current();
        draft.labelled = Some(draft.end());
        self.location()
    }

    pub(crate) fn emit(&mut self, bytes: &[u8]) -> Fallible {
        self.emit_repeated(bytes, 1)
    }

    pub(super) fn emit_repeated(&mut self, bytes: &[u8], count: u32) -> Fallible {
        let draft = self.sections.writable(bytes.len().saturating_mul(count as usize))?;
        for _ in 0..count {
            draft.data.extend_from_slice(bytes);
        }
        draft.size = draft.data.len() as u32;
        Ok(())
    }

    pub(crate) fn emit_field(&mut self, field: Field, value: Expression) -> Fallible {
        self.emit(&[0; 4][..field.size()])?;
        self.merge_field(field.size(), field, value)
    }

    /// Puts a value in a field that starts `back` bytes before the end of those just emitted.
    pub(crate) fn merge_field(&mut self, back: usize, field: Field, value: Expression) -> Fallible {
        let draft = self.sections.current();
        let spot = Spot { fixed: draft.size - back as u32, ..draft.end() };
        match value {
            Expression::Number(number) if field.origin().is_none() => {
                field.store(number, self.cpu, &mut draft.data[spot.fixed as usize..])
            }
            _ => {
                draft.fixups.push(Fixup { spot, field, value, position: self.position });
                Ok(())
            }
        }
    }

    /// Emits the first of the forms, in order of size, that will reach the target.
    pub(crate) fn emit_shortest(&mut self, forms: &[Form], target: Expression) -> Fallible {
        let longest = forms.last().map_or(0, Form::size);
        let draft = self.sections.writable(longest as usize)?;
        let forms = forms.iter().copied().collect();
        let kind = Stretchy::Jump { forms, chosen: 0, target, position: self.position };
        draft.stretches.push(Stretch { at: draft.size, end_alignment: self.cpu.alignment(), kind });
        Ok(())
    }

    pub(super) fn reserve(&mut self, size: u32) -> Fallible {
        self.sections.claim(size)?;
        self.sections.current().size += size;
        Ok(())
    }

    /// Pads to a multiple of `alignment`, which is a power of two.
    pub(super) fn align(&mut self, alignment: u32) -> Fallible {
        let draft = self.sections.current();
        if draft.address.is_none() {
            draft.alignment = draft.alignment.max(alignment);
        }
        if let Some(excess) = draft.excess(alignment) {
            return self.reserve((alignment - excess) % alignment);
        }
        self.sections.claim(alignment)?;
        let draft = self.sections.current();
        let stretch = Stretch { at: draft.size, end_alignment: alignment, kind: Stretchy::Padding };
        draft.stretches.push(stretch);
        Ok(())
    }

    /// Pads as the CPU needs before an instruction or a word.
    pub(super) fn align_for_cpu(&mut self) -> Fallible {
        let alignment = self.cpu.alignment();
        if alignment == 1 {
            return Ok(());
        }
        let draft = self.sections.current();
        let stranded = draft.excess(alignment) != Some(0) && draft.labelled == Some(draft.end());
        self.align(alignment)?;
        if stranded {
            return Err("the label before this is at an odd address; add `even`".into());
        }
        Ok(())
    }
}
