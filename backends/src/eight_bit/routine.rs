//! A routine as blocks of steps: operations on byte lists, each of which a pattern can select.

use std::sync::Arc;

use crosspas_ir::{Arena, Block, Fault, Flow, FunctionId, PlaceId, Signedness, Slot, Table};
use rustc_hash::FxHashMap;

use super::operand::{Address, AddressId, Area, Byte, Location, Operand, Variable};
use super::primitive::Primitive;
use super::register::Register;
use super::witness::Witness;
use crate::generator::Shape;

#[derive(Default)]
pub struct Routine {
    pub blocks: Arena<Block, BlockData>,
    pub variables: Arena<Variable, VariableData>,
    pub addresses: Arena<AddressId, Address>,
    address_ids: FxHashMap<Address, AddressId>,
    /// The jump tables.
    pub tables: Vec<Vec<Block>>,
    pub big_endian: bool,
    /// The sizes of [`Area::Saves`] and [`Area::Frame`].
    pub saves_bytes: u32,
    pub frame_bytes: u32,
    /// Where each slot is in the frame, if the routine can be re-entered.
    pub slot_offsets: Option<Table<Slot, i32>>,
}

/// The last step is the one that leaves the block. No edge goes from a block with several
/// successors to one with several predecessors.
#[derive(Clone, Default)]
pub struct BlockData {
    pub steps: Vec<Step>,
    pub successors: Vec<Block>,
}

#[derive(Clone)]
pub struct VariableData {
    pub size: usize,
    pub name: Option<Arc<str>>,
    /// The offset in the pool, if a calling convention demands one.
    pub fixed: Option<u16>,
}

/// A step writes the whole of each variable that it writes. A byte of its output is not among
/// its inputs, except in the same position, so patterns may take the bytes in any order.
#[derive(Clone, Debug)]
pub struct Step {
    pub kind: Kind,
    pub outputs: Vec<Operand>,
    pub inputs: Vec<Operand>,
    pub place: Option<PlaceId>,
    /// Whether its memory may overlap part of another value.
    pub untyped: bool,
    /// The variables that were written and then those that were read, once they have homes.
    pub mentions: Vec<Variable>,
    pub witness: Option<Box<Witness>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Move,
    /// A move that must touch each byte exactly once, from the lowest address up.
    VolatileMove,
    Arithmetic(Operator, Overflow),
    /// By fewer than eight bits.
    Shift(Direction, u8),
    /// A byte of copies of the top bit of a byte.
    SignFill,
    /// The 16-bit product of two bytes, for a CPU with that instruction.
    Multiply,
    /// The address of this offset in [`Area::Frame`].
    FrameAddress(i32),
    /// Defines the parameters, each from a register or where it already is.
    Receive(Vec<Option<Register>>),
    /// Tests the stack and makes the frame.
    Enter,
    Call(Box<Call>),
    /// Fails if the truth of the relation is `fails_if`.
    Check {
        relation: Relation,
        fails_if: bool,
        fault: Fault,
    },

    Jump,
    /// To the first successor if the relation holds, else to the second.
    Branch(Relation),
    /// To the address in the input, which came from this table.
    Dispatch(u32),
    Return {
        registers: Vec<Option<Register>>,
        leaves_frame: bool,
    },
    Fail(Fault),
    Unreachable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    Wraps,
    /// The unsigned result is known to fit, so the carry afterwards is known too.
    Impossible,
    Fails(Signedness),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right(Signedness),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Less(Signedness),
    /// A signed `Less` of numbers whose difference is known to fit, so that its sign decides.
    DifferenceNegative,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub callee: Callee,
    /// For each input and output, its register; or none if the callee finds it in memory.
    pub arguments: Vec<Option<Register>>,
    pub results: Vec<Option<Register>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(FunctionId),
    Primitive(Primitive),
    /// The address is the last input.
    Pointer,
}

impl Step {
    pub fn new(kind: Kind, outputs: Vec<Operand>, inputs: Vec<Operand>) -> Step {
        Step {
            kind,
            outputs,
            inputs,
            place: None,
            untyped: false,
            mentions: Vec::new(),
            witness: None,
        }
    }

    pub fn moving(to: Operand, from: Operand) -> Step {
        Step::new(Kind::Move, vec![to], vec![from])
    }

    pub fn at(self, place: Option<PlaceId>) -> Step {
        Step { place, ..self }
    }

    pub fn written(&self) -> impl Iterator<Item = Byte> {
        self.outputs.iter().flatten().copied()
    }

    /// The bytes that the step names, in its outputs and then its inputs.
    pub fn named(&self) -> impl Iterator<Item = Byte> {
        self.outputs.iter().chain(&self.inputs).flatten().copied()
    }

    pub fn call(&self) -> Option<&Call> {
        match &self.kind {
            Kind::Call(call) => Some(call),
            _ => None,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.kind == Kind::Move && self.outputs == self.inputs
    }

    /// Whether the step only computes its one output.
    pub fn is_pure(&self) -> bool {
        match self.kind {
            Kind::Arithmetic(_, overflow) => !matches!(overflow, Overflow::Fails(_)),
            Kind::Move | Kind::Shift(..) | Kind::SignFill | Kind::Multiply => true,
            Kind::FrameAddress(_) => true,
            _ => false,
        }
    }
}

impl Routine {
    pub fn new(big_endian: bool) -> Routine {
        Routine { big_endian, ..Routine::default() }
    }

    /// The `size` bytes that `byte_at` gives for rising addresses, as an operand.
    pub fn in_order(&self, size: usize, byte_at: impl Fn(usize) -> Byte) -> Operand {
        (0..size).map(|at| byte_at(if self.big_endian { size - 1 - at } else { at })).collect()
    }

    pub fn memory(&self, start: Location, size: usize) -> Operand {
        self.in_order(size, |offset| Byte::Memory(start.plus(offset as i32)))
    }

    pub fn through(&mut self, address: Address, size: usize) -> Operand {
        let id = self.intern(address);
        self.in_order(size, |offset| Byte::Through(id, offset as u8))
    }

    fn intern(&mut self, address: Address) -> AddressId {
        *self.address_ids.entry(address).or_insert_with_key(|new| self.addresses.push(new.clone()))
    }

    pub fn add_variable(&mut self, size: usize, fixed: Option<u16>) -> Operand {
        let variable = self.variables.push(VariableData { size, name: None, fixed });
        self.bytes_of(variable)
    }

    pub fn bytes_of(&self, variable: Variable) -> Operand {
        self.memory(Location::new(Area::Variable(variable), 0), self.variables[variable].size)
    }

    /// The variable that an operand is the whole of.
    pub fn whole_variable(&self, bytes: &[Byte]) -> Option<Variable> {
        bytes.first()?.variable().filter(|&variable| *self.bytes_of(variable) == *bytes)
    }

    /// Whether the bytes lie side by side in memory in the CPU's order.
    pub fn is_contiguous(&self, bytes: &[Byte]) -> bool {
        let adjacent = |pair: &[Byte]| match self.big_endian {
            true => pair[1].next() == Some(pair[0]),
            false => pair[0].next() == Some(pair[1]),
        };
        !bytes[0].is_constant() && bytes.windows(2).all(adjacent)
    }

    /// The bytes that a step's addresses are computed from.
    pub fn address_parts(&self, step: &Step) -> impl Iterator<Item = Byte> {
        let addresses = step.named().filter_map(|byte| match byte {
            Byte::Through(id, _) => Some(&self.addresses[id]),
            _ => None,
        });
        addresses.flat_map(Address::parts)
    }

    /// Every byte that a step reads, perhaps more than once.
    pub fn read_by(&self, step: &Step) -> impl Iterator<Item = Byte> {
        step.inputs.iter().flatten().copied().chain(self.address_parts(step))
    }

    /// Rewrites the parts of a step's addresses.
    pub fn map_addresses(&mut self, step: &mut Step, mut rewrite: impl FnMut(&mut Address)) {
        for byte in step.outputs.iter_mut().chain(&mut step.inputs).flatten() {
            if let Byte::Through(id, _) = byte {
                let mut address = self.addresses[*id].clone();
                rewrite(&mut address);
                *id = self.intern(address);
            }
        }
    }

    /// Rewrites each byte that a step reads.
    pub fn map_reads(&mut self, step: &mut Step, replace: impl Fn(Byte) -> Byte) {
        self.map_addresses(step, |address| {
            address.parts_mut().for_each(|part| *part = replace(*part));
        });
        step.inputs.iter_mut().flatten().for_each(|byte| *byte = replace(*byte));
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.blocks.items().iter().flat_map(|block| &block.steps).filter_map(Step::call)
    }

    fn flow(&self) -> Flow {
        Flow::of_graph(self.blocks.len(), |block| self.blocks[block].successors.iter().copied())
    }

    pub fn stops(&self, block: Block) -> bool {
        let last = self.blocks[block].steps.last();
        last.is_some_and(|step| matches!(step.kind, Kind::Fail(_) | Kind::Unreachable))
    }

    pub fn shape(&self) -> Shape {
        let successors = |block: Block| self.blocks[block].successors.iter().copied();
        Shape::new(self.blocks.len(), successors, |block| self.stops(block))
    }

    /// Puts a block on each edge from a fork to a join, as a place for that edge's own code.
    pub fn split_critical_edges(&mut self) {
        let flow = self.flow();
        for &block in &flow.order {
            if self.blocks[block].steps.last().is_some_and(|step| step.kind == Kind::Jump) {
                continue;
            }
            for index in 0..self.blocks[block].successors.len() {
                let next = self.blocks[block].successors[index];
                let twice = self.blocks[block].successors[index + 1..].contains(&next);
                if twice || flow.predecessors[next].len() > 1 {
                    let steps = vec![Step::new(Kind::Jump, vec![], vec![])];
                    let middle = self.blocks.push(BlockData { steps, successors: vec![next] });
                    self.redirect(block, index, middle);
                }
            }
        }
    }

    fn redirect(&mut self, block: Block, index: usize, to: Block) {
        let data = &mut self.blocks[block];
        let from = std::mem::replace(&mut data.successors[index], to);
        if let Some(Kind::Dispatch(table)) = data.steps.last().map(|step| &step.kind) {
            let entries = self.tables[*table as usize].iter_mut();
            entries.filter(|entry| **entry == from).for_each(|entry| *entry = to);
        }
    }
}
