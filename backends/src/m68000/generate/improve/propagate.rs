//! Remembers what registers and cells hold copies of, to drop moves and to use cheaper operands.

use crosspas_ir::{Block, Table};

use crate::generator::Shape;
use crate::m68000::generate::code::{
    Base, Class, Code, Instruction, Kind, Op, Operand, Register, Size, changed_by,
};

/// More than this is seldom of use, and would make long blocks slow.
const MOST_COPIES: usize = 24;

/// The low `size` of `holder` is that of `original`: a register, a cell or a constant.
#[derive(Clone, Copy, PartialEq)]
struct Copied {
    holder: Register,
    original: Operand,
    size: Size,
}

#[derive(Clone, Default)]
struct Known(Vec<Copied>);

pub fn propagate(code: &mut Code, shape: &Shape) {
    let mut on_exit: Table<_, Option<Known>> = code.blocks.table(None);
    for &block in &shape.flow.order {
        let mut known = Known::on_entry(code, shape, block, &on_exit);
        code.blocks[block].instructions.retain_mut(|instruction| {
            if known.is_redundant(instruction) {
                return false;
            }
            let original = *instruction;
            known.substitute(instruction);
            known.update(instruction);
            if original.source != instruction.source {
                known.note(&original);
            }
            true
        });
        on_exit[block] = Some(known);
    }
}

impl Known {
    /// What all ways into a block agree on. Those that are `None` have yet to be seen.
    fn on_entry(
        code: &Code,
        shape: &Shape,
        block: Block,
        on_exit: &Table<Block, Option<Known>>,
    ) -> Known {
        let (seen, unseen): (Vec<Block>, Vec<Block>) =
            shape.flow.predecessors[block].iter().partition(|&&from| on_exit[from].is_some());
        let mut states = seen.iter().flat_map(|&from| &on_exit[from]);
        let mut known = states.next().cloned().unwrap_or_default();
        states.for_each(|other| known.0.retain(|copy| other.0.contains(copy)));
        if !unseen.is_empty() {
            let found = shape.loops.innermost[block].map(|id| &shape.loops.all[id]);
            let Some(found) =
                found.filter(|it| it.header == block && it.latches.len() == unseen.len())
            else {
                return Known::default();
            };
            let instructions =
                found.blocks.iter().flat_map(|&inside| &code.blocks[inside].instructions);
            let changed = changed_by(instructions);
            known.forget(|register| !register.is_real() || changed.contains(register));
        }
        known
    }

    fn forget(&mut self, changes: impl Fn(Register) -> bool) {
        self.0.retain(|copy| {
            !changes(copy.holder) && !copy.original.register().is_some_and(&changes)
        });
    }

    fn is_redundant(&self, instruction: &Instruction) -> bool {
        let Instruction { op: Op::Move, size, source, destination, .. } = *instruction else {
            return false;
        };
        // A word moved to an address register also sets the upper half.
        let exact = Kind::of(&destination) == Kind::Address && size == Size::Word;
        self.0.iter().any(|copy| {
            let forwards = destination == copy.holder.into() && source == copy.original;
            let backwards = source == copy.holder.into() && destination == copy.original;
            if exact {
                forwards && copy.size == size
            } else {
                (forwards || backwards) && copy.size >= size
            }
        })
    }

    fn substitute(&self, instruction: &mut Instruction) {
        // A source that steps a register does so before the destination's address is formed.
        let steps = instruction.source.has_effect();
        for operand in instruction.operands_mut().into_iter().filter(|_| !steps) {
            let Operand::Memory(address) = operand else { continue };
            if let Base::Register(base, Size::Long) = &mut address.base {
                let mut others = self.alternatives((*base).into(), Size::Long);
                *base = others.find(|other| other.class() == Class::Address).unwrap_or(*base);
            }
            if let Some((index, size)) = &mut address.index {
                *index = self.alternatives((*index).into(), *size).next().unwrap_or(*index);
            }
        }
        let destination = Kind::of(&instruction.destination);
        if !has_quick_source(instruction) {
            let mut others = self.alternatives(instruction.source, instruction.source_size());
            let suits = |&other: &Register| {
                instruction.accepts(other.class().into(), destination)
                    && (instruction.op != Op::Move || instruction.destination != other.into())
            };
            instruction.source = others.find(suits).map_or(instruction.source, Operand::from);
        }
        if matches!(instruction.op, Op::Compare | Op::TestBit) && !steps {
            let mut others = self.alternatives(instruction.destination, instruction.size);
            let other = others.find(|other| other.class() == Class::Data);
            instruction.destination = other.map_or(instruction.destination, Operand::from);
        }
    }

    /// Real registers that could stand for an operand with some gain. The original of a register
    /// is such, because the copy may then not be needed.
    fn alternatives(&self, operand: Operand, size: Size) -> impl Iterator<Item = Register> {
        let in_register = operand.register().is_some_and(Register::is_real);
        let wide_enough = self.0.iter().filter(move |copy| copy.size >= size);
        let others = wide_enough.filter_map(move |copy| match copy.original {
            Operand::Register(original) if operand == copy.holder.into() => Some(original),
            original if original == operand && !in_register => Some(copy.holder),
            _ => None,
        });
        others.filter(|other| other.is_real())
    }

    fn update(&mut self, instruction: &Instruction) {
        let written = instruction.writes();
        let cell = instruction
            .destination
            .register()
            .filter(|_| instruction.op.destination_role().writes());
        self.forget(|register| written.contains(register) || Some(register) == cell);
        self.note(instruction);
    }

    fn note(&mut self, instruction: &Instruction) {
        if let Instruction {
            op: Op::Move,
            size,
            source,
            destination: Operand::Register(holder),
            ..
        } = *instruction
            && source.address().is_none()
            && source != holder.into()
        {
            if self.0.len() == MOST_COPIES {
                self.0.remove(0);
            }
            self.0.push(Copied { holder, original: source, size });
        }
    }
}

/// Whether an instruction has a constant that costs no more than a register would.
pub fn has_quick_source(instruction: &Instruction) -> bool {
    let Some(number) = instruction.source.number() else { return false };
    let destination = Kind::of(&instruction.destination);
    match instruction.op {
        Op::Move => destination == Kind::Data && i8::try_from(number).is_ok(),
        Op::Add(_) | Op::Subtract(_) if destination == Kind::Address => {
            i16::try_from(number).is_ok()
        }
        Op::Add(_) | Op::Subtract(_) => (-8..=8).contains(&number),
        Op::Compare => number == 0,
        _ if instruction.changes_low_word_only() => true,
        Op::And | Op::Or | Op::Xor | Op::Multiply(_) | Op::Divide(_) => false,
        _ => true,
    }
}
