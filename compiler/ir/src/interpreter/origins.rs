//! The variables that exist, and which of them each address comes from.
//!
//! An address has at most 32 bits. Above them a register holds its origin: the number of a
//! variable, and a stamp that tells a slot from the earlier ones of that number. An address that
//! was made from an integer has none.

use super::layout::Layout;
use super::steps::Code;
use crate::evaluate::Bits;
use crate::{FunctionId, GlobalId, Id, Linkage, Module, Pointee, Slot};

const NUMBER_BITS: u32 = 20;

/// An address without its origin.
#[inline(always)]
pub(super) fn plain(pointer: Bits) -> Bits {
    (pointer as u32).into()
}

/// None is left for a variable whose number is too high.
fn origin(number: usize, stamp: Bits) -> Bits {
    let number = number as Bits + 1;
    if number >> NUMBER_BITS == 0 { (stamp << NUMBER_BITS | number) << 32 } else { 0 }
}

pub(super) fn origin_of(pointee: Pointee) -> Bits {
    match pointee {
        Pointee::Global(id, _) => origin(id.index(), 0),
        Pointee::Function(_) => 0,
    }
}

#[derive(Clone, Copy)]
pub(super) enum Owner {
    Global(GlobalId),
    Slot(FunctionId, Slot),
    /// A global that is imported, such as the start of the heap. Its size means nothing.
    Elsewhere,
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub owner: Owner,
    pub start: Bits,
    pub end: Bits,
    pub alignment: u32,
    pub constant: bool,
    /// Whether its address has been stored or made an integer, or is known outside the bodies.
    pub exposed: bool,
    origin: Bits,
}

/// The globals, and then the slots of each activation in turn.
pub(super) struct Variables {
    all: Vec<Variable>,
    /// The numbers of the globals that have memory, which rise with their addresses.
    placed: Vec<usize>,
    globals: usize,
    stack_limit: Bits,
    activations: Bits,
}

impl Variables {
    pub fn new(module: &Module, layout: &Layout) -> Variables {
        let variables = module.globals.iter().map(|(id, global)| {
            let start = layout.globals[id].unwrap_or(0);
            let is_here = global.linkage != Linkage::Imported;
            Variable {
                owner: if is_here { Owner::Global(id) } else { Owner::Elsewhere },
                start,
                end: start + Bits::from(global.size),
                alignment: global.alignment,
                constant: global.constant,
                exposed: global.linkage != Linkage::Private,
                origin: origin(id.index(), 0),
            }
        });
        let all: Vec<_> = variables.collect();
        let placed = (0..all.len()).filter(|&it| !matches!(all[it].owner, Owner::Elsewhere));
        let (placed, globals, stack_limit) = (placed.collect(), all.len(), layout.stack_limit);
        let mut variables = Variables { all, placed, globals, stack_limit, activations: 0 };
        module.named_outside_bodies().for_each(|pointee| variables.expose(origin_of(pointee)));
        variables
    }

    /// Adds the slots of an activation, and gives their addresses in `registers` an origin.
    /// They are listed from the highest down, as frames are.
    pub fn enter(&mut self, module: &Module, code: &Code, frame: Bits, registers: &mut [Bits]) {
        let Some(body) = &module.functions[code.function].body else { return };
        self.activations += 1;
        for slot in body.slots.ids().rev() {
            let (start, data) = (frame + code.slot_offsets[slot], &body.slots[slot]);
            let origin = origin(self.all.len(), self.activations);
            self.all.push(Variable {
                owner: Owner::Slot(code.function, slot),
                start,
                end: start + Bits::from(data.size),
                alignment: data.alignment,
                constant: false,
                exposed: origin == 0,
                origin,
            });
        }
        for &(register, slot) in &code.slots {
            registers[register as usize] |= self.all[self.all.len() - 1 - slot.index()].origin;
        }
    }

    pub fn leave(&mut self, slots: usize) {
        self.all.truncate(self.all.len() - slots);
    }

    /// The number of the variable that an address comes from, unless that has ceased to exist.
    #[inline(always)]
    fn number(&self, pointer: Bits) -> Option<usize> {
        let number = ((pointer >> 32) as usize & ((1 << NUMBER_BITS) - 1)).checked_sub(1)?;
        (self.all.get(number)?.origin == pointer - plain(pointer)).then_some(number)
    }

    #[inline(always)]
    pub fn source_of(&self, pointer: Bits) -> Option<&Variable> {
        Some(&self.all[self.number(pointer)?])
    }

    pub fn expose(&mut self, pointer: Bits) {
        if let Some(number) = self.number(pointer) {
            self.all[number].exposed = true;
        }
    }

    /// The variable that holds a byte.
    pub fn at(&self, address: Bits) -> Option<&Variable> {
        let found = if address >= self.stack_limit {
            let slots = &self.all[self.globals..];
            slots.get(slots.partition_point(|it| it.start > address))?
        } else {
            let position = self.placed.partition_point(|&it| self.all[it].end <= address);
            &self.all[*self.placed.get(position)?]
        };
        (found.start..found.end).contains(&address).then_some(found)
    }
}

impl Variable {
    pub fn name(&self, module: &Module) -> String {
        match self.owner {
            Owner::Global(id) => format!("@{}", module.globals[id].name),
            Owner::Slot(function, slot) => {
                let function = &module.functions[function];
                let name = function.body.as_ref().and_then(|body| body.slots[slot].name.as_deref());
                format!("the slot ${} of @{}", name.unwrap_or_default(), function.name)
            }
            Owner::Elsewhere => "an imported global".into(),
        }
    }
}
