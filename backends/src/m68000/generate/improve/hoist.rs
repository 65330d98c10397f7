//! Keeps constants and fixed addresses in the registers that a loop, or a routine, leaves unused.
//! Coming after allocation, this can never cause a spill.

use crosspas_ir::Block;
use rustc_hash::FxHashMap;

use super::live::Live;
use super::propagate::has_quick_source;
use crate::generator::{Goal, Shape};
use crate::m68000::generate::code::{
    Base, Class, Code, Constant, Instruction, Kind, Op, Operand, Register, Registers, Size, Symbol,
    swap_comparison,
};
use crate::m68000::generate::price::Price;
use crate::m68000::generate::reach::Reach;

/// What is charged for changing one more register, which a caller or a prologue may have to save.
const CROWDING: Price = Price::new(12, 1);

/// A constant, and the class of register that some instructions could take it from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Wish {
    constant: Constant,
    class: Class,
}

struct Candidate {
    wish: Wish,
    size: Size,
    gain: f32,
}

/// Returns whether it changed anything.
pub fn hoist_constants(code: &mut Code, shape: &Shape, reach: &Reach, goal: Goal) -> bool {
    let hoister = Hoister { shape, reach, goal };
    let mut changed = false;
    if goal == Goal::Size {
        let loads = hoister.region(code, &shape.flow.order, Registers::NONE, 1.0, 1);
        changed |= !loads.is_empty();
        let entry = code.entry();
        code.blocks[entry].prepend(loads);
    }
    let live = Live::new(code, &shape.flow);
    for (id, found) in shape.loops.all.iter() {
        let mut entries = shape.flow.predecessors[found.header].to_vec();
        entries.retain(|&from| !shape.loops.contains(id, from));
        let frequency = entries.iter().map(|&from| shape.frequencies[from]).sum();
        let loads = hoister.region(
            code,
            &found.blocks,
            live.on_entry[found.header],
            frequency,
            entries.len(),
        );
        entries.into_iter().for_each(|from| code.insert_on_edge(from, found.header, &loads));
        changed |= !loads.is_empty();
    }
    changed
}

struct Hoister<'a> {
    shape: &'a Shape,
    reach: &'a Reach<'a>,
    goal: Goal,
}

impl Hoister<'_> {
    /// Rewrites some blocks, and returns the loads that each of their `entries` must now make.
    fn region(
        &self,
        code: &mut Code,
        blocks: &[Block],
        live: Registers,
        frequency: f32,
        entries: usize,
    ) -> Vec<Instruction> {
        let instructions = blocks.iter().flat_map(|&block| &code.blocks[block].instructions);
        let mut free =
            instructions.fold(Registers::ALL - live, |free, it| free - it.reads() - it.writes());
        let mut loads = Vec::new();
        for Candidate { wish, size, gain } in self.candidates(code, blocks) {
            let Some(register) = (free & Registers::of_class(wish.class)).iter().next() else {
                continue;
            };
            let load = Instruction::copy(size, wish.constant, register);
            let loading = Price::SIMPLE + self.source_price(&load) + CROWDING;
            if gain > entries as f32 * loading.weigh(self.goal, frequency / entries as f32) {
                free = free - register;
                loads.push(load);
                for &block in blocks {
                    let instructions = &mut code.blocks[block].instructions;
                    (0..instructions.len())
                        .for_each(|index| grant(&mut instructions[index..], wish, register));
                }
            }
        }
        loads
    }

    /// The best first.
    fn candidates(&self, code: &Code, blocks: &[Block]) -> Vec<Candidate> {
        let mut candidates: Vec<Candidate> = Vec::new();
        let mut positions = FxHashMap::default();
        for &block in blocks {
            for instruction in &code.blocks[block].instructions {
                let addresses = instruction.operands().into_iter().filter_map(address_wish);
                let addresses =
                    addresses.map(|wish| (wish, Size::Long, self.address_price(wish.constant)));
                let source = source_wish(instruction).map(|wish| {
                    let size = if wish.class == Class::Data {
                        instruction.source_size()
                    } else {
                        Size::Long
                    };
                    (wish, size, self.source_price(instruction))
                });
                for (wish, size, price) in addresses.chain(source) {
                    let position = *positions.entry(wish).or_insert_with(|| {
                        candidates.push(Candidate { wish, size, gain: 0.0 });
                        candidates.len() - 1
                    });
                    let candidate = &mut candidates[position];
                    candidate.size = candidate.size.max(size);
                    candidate.gain += price.weigh(self.goal, self.shape.frequencies[block]);
                }
            }
        }
        candidates.sort_by(|first, second| second.gain.total_cmp(&first.gain));
        candidates
    }

    fn address_price(&self, address: Constant) -> Price {
        Price::EXTENSION * if self.reach.is_near(address) { 1 } else { 2 }
    }

    /// What an instruction pays for having a constant as its source instead of a register.
    fn source_price(&self, instruction: &Instruction) -> Price {
        match (instruction.source, Kind::of(&instruction.destination)) {
            _ if has_quick_source(instruction) => Price::FREE,
            // `clr` is as short as a move from a register, but it reads before it writes.
            (source, Kind::Memory) if instruction.op == Op::Move && source.number() == Some(0) => {
                Price::transfer(instruction.size)
            }
            (source, Kind::Address) if source.number() == Some(0) => Price::new(4, 0),
            (Operand::Immediate(constant), Kind::Address) => self.address_price(constant),
            _ => Price::EXTENSION * (instruction.source_size().stack_bytes() / 2),
        }
    }
}

fn address_wish(operand: &Operand) -> Option<Wish> {
    let address = operand.address().filter(|address| address.base == Base::Absolute)?;
    let is_code =
        matches!(address.displacement.symbol, Some(Symbol::Function(_) | Symbol::Helper(_)));
    (!is_code).then_some(Wish { constant: address.displacement, class: Class::Address })
}

fn source_wish(instruction: &Instruction) -> Option<Wish> {
    let Operand::Immediate(constant) = instruction.source else { return None };
    let destination = Kind::of(&instruction.destination);
    let pointer =
        destination == Kind::Address && instruction.size == Size::Long && constant.symbol.is_some();
    let class = if pointer { Class::Address } else { Class::Data };
    let takes = instruction.accepts(class.into(), destination)
        || instruction.accepts_swapped(class.into(), destination);
    (takes && !has_quick_source(instruction)).then_some(Wish { constant, class })
}

/// Makes the first of these instructions take a constant from a register, if it wishes to.
fn grant(instructions: &mut [Instruction], wish: Wish, register: Register) {
    let instruction = &mut instructions[0];
    for operand in instruction.operands_mut() {
        if address_wish(operand) == Some(wish)
            && let Operand::Memory(address) = operand
        {
            (address.base, address.displacement) =
                (Base::Register(register, Size::Long), Constant::default());
        }
    }
    if source_wish(instruction) == Some(wish) {
        instruction.source = register.into();
        if !instruction.accepts(wish.class.into(), Kind::of(&instruction.destination)) {
            swap_comparison(instructions);
        }
    }
}
