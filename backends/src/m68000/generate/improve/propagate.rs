//! Remembers what registers and cells hold copies of, to drop moves and to use cheaper operands.
//! What is known at the end of a block carries into those successors that have no other way in.

use crosspas_ir::{Flow, Table};

use crate::m68000::generate::code::{
    Base, Class, Code, Instruction, Kind, Op, Operand, Register, Size,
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

pub fn propagate(code: &mut Code, flow: &Flow) {
    let mut on_exit: Table<_, Known> = code.blocks.table(Known::default());
    for &block in &flow.order {
        let mut known = match flow.predecessors[block][..] {
            [only] => on_exit[only].clone(),
            _ => Known::default(),
        };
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
        on_exit[block] = known;
    }
}

impl Known {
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
        let changes = |register| written.contains(register) || Some(register) == cell;
        self.0
            .retain(|copy| !changes(copy.holder) && !copy.original.register().is_some_and(changes));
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
