//! Drops comparisons whose outcome the flags already hold.

use crosspas_ir::Table;

use crate::m68000::generate::code::{
    Code, Condition, Extension, Instruction, Kind, Op, Operand, Overflow, Registers, Size,
};

/// What the flags tell.
#[derive(Clone, Copy)]
enum Flags {
    Unknown,
    /// How the destination compared with the source.
    Comparison(Instruction),
    /// The sign of a value that is in up to two places, and whether it is zero.
    Value {
        places: [Operand; 2],
        size: Size,
        overflow_clear: bool,
    },
}

pub fn reuse_flags(code: &mut Code) {
    let flow = code.flow();
    let mut on_exit: Table<_, Flags> = code.blocks.table(Flags::Unknown);
    for &block in &flow.order {
        let mut flags = match flow.predecessors[block][..] {
            [only] => on_exit[only],
            _ => Flags::Unknown,
        };
        let instructions = std::mem::take(&mut code.blocks[block].instructions);
        let mut rest = instructions.into_iter().peekable();
        while let Some(mut instruction) = rest.next() {
            if let Op::AddIfNegative { tested } = &mut instruction.op {
                let test =
                    Instruction::new(Op::Compare, instruction.size, 0, instruction.destination);
                *tested = flags.answer(&test, Condition::Less) == Some(Condition::Minus);
            }
            if instruction.op == Op::Compare
                && let Some(condition) = rest.peek_mut().and_then(|test| test.op.condition_mut())
                && let Some(instead) = flags.answer(&instruction, *condition)
            {
                *condition = instead;
                continue;
            }
            flags = flags.after(&instruction);
            code.blocks[block].instructions.push(instruction);
        }
        on_exit[block] = flags;
    }
}

impl Flags {
    /// The condition that holds now if `condition` would after a comparison.
    fn answer(self, compare: &Instruction, condition: Condition) -> Option<Condition> {
        let operands = [compare.source, compare.destination];
        if operands.iter().any(Operand::has_effect) {
            return None;
        }
        match self {
            Flags::Comparison(done) if done.size == compare.size => {
                match [done.source, done.destination] {
                    same if same == operands => Some(condition),
                    [first, second] if [second, first] == operands => Some(condition.swapped()),
                    _ => None,
                }
            }
            Flags::Value { places, size, overflow_clear }
                if size == compare.size
                    && compare.source.number() == Some(0)
                    && places.contains(&compare.destination) =>
            {
                match condition {
                    Condition::Equal | Condition::NotEqual => Some(condition),
                    Condition::Less => Some(Condition::Minus),
                    Condition::GreaterOrEqual => Some(Condition::Plus),
                    Condition::Greater | Condition::LessOrEqual if overflow_clear => {
                        Some(condition)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn after(self, instruction: &Instruction) -> Flags {
        let written = instruction.writes();
        let Instruction { size, source, destination, .. } = *instruction;
        if !written.meets(Registers::FLAGS) {
            let unchanged =
                written.is_empty() && !matches!(instruction.op, Op::Set(_) | Op::MoveMany(_));
            return match self {
                Flags::Value { overflow_clear: false, places, size }
                    if matches!(instruction.op, Op::FailIf(Condition::Overflow, _)) =>
                {
                    Flags::Value { places, size, overflow_clear: true }
                }
                _ if unchanged => self,
                _ => Flags::Unknown,
            };
        }
        let value = |overflow_clear| Flags::Value {
            places: [destination, Operand::None],
            size,
            overflow_clear,
        };
        match instruction.op {
            Op::Compare if !source.has_effect() && !destination.has_effect() => {
                Flags::Comparison(*instruction)
            }
            Op::Move if Kind::of(&source) != Kind::Memory && !destination.has_effect() => {
                Flags::Value { places: [destination, source], size, overflow_clear: true }
            }
            // The destination's address may depend on a register that the source steps.
            _ if destination.has_effect()
                || source.has_effect() && destination.register().is_none() =>
            {
                Flags::Unknown
            }
            _ if instruction.changes_low_word_only() => Flags::Unknown,
            Op::Move
            | Op::And
            | Op::Or
            | Op::Xor
            | Op::Not
            | Op::Multiply(_)
            | Op::Extend(Extension::Sign, _) => value(true),
            Op::Add(overflow) | Op::Subtract(overflow) => value(overflow == Overflow::Never),
            Op::Negate | Op::Shift(_) => value(false),
            _ => Flags::Unknown,
        }
    }
}
