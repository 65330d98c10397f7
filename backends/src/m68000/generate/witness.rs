//! Finds where the value that a range check tests can be seen: in an operand of its comparison.

use crosspas_ir::Subject;

use super::code::{Address, Base, Code, Condition, Constant, Op, Operand, Register, Size};
use crate::generator::notes::{Note, Pointer, Sighting, Source};

#[derive(Clone)]
pub struct Check {
    pub subject: Subject,
    /// The size of the comparison, and the failing condition if the value is its destination.
    pub comparison: Option<(Size, Condition)>,
    /// How many low bytes of the operand are the value's, and what was subtracted from them.
    pub bytes: i32,
    pub addend: i64,
    /// Where the operands could have been exchanged unseen there are two, and the other is allowed.
    pub operands: Vec<Operand>,
}

impl Check {
    pub fn unseen(subject: Subject) -> Check {
        Check { subject, comparison: None, bytes: 0, addend: 0, operands: Vec::new() }
    }

    /// The notes for its failure. `spell` writes an address.
    pub fn notes(&self, spell: impl Fn(Constant) -> String) -> Vec<Note<String>> {
        let sighting = |&operand: &Operand| {
            let size = self.comparison?.0.bytes();
            let byte = |number: i32| match operand {
                Operand::Register(register) => {
                    Some(Source::Register(register.to_string(), number as u8))
                }
                Operand::Memory(address) if !address.volatile => {
                    let (start, registers) = accessed(address, size)?;
                    Some(Source::Memory(Pointer(spell(start.plus(size - 1 - number)), registers)))
                }
                _ => None,
            };
            let bytes = (0..self.bytes).map(byte).collect::<Option<_>>()?;
            Some(Sighting { moment: None, addend: self.addend, bytes })
        };
        let mut sightings: Vec<_> = self.operands.iter().filter_map(sighting).collect();
        sightings.extend(sightings.is_empty().then_some(Sighting::NONE));
        sightings.into_iter().map(|sighting| Note::Check(self.subject, sighting)).collect()
    }
}

/// The memory that an operand has just read, in terms of the registers as they are afterwards.
fn accessed(address: Address, size: i32) -> Option<(Constant, Vec<String>)> {
    let (base, stepped) = match address.base {
        Base::Absolute => (None, 0),
        Base::Register(base, _) | Base::PreDecrement(base) => (Some(base), 0),
        Base::PostIncrement(Register::STACK) => (Some(Register::STACK), size.max(2)),
        Base::PostIncrement(base) => (Some(base), size),
        Base::Frame(_) => return None,
    };
    let name = |register: Register| register.to_string().replace("sp", "a7");
    let index =
        address.index.map(|(index, size)| name(index) + if size == Size::Long { "" } else { ".w" });
    Some((address.displacement.plus(-stepped), base.map(name).into_iter().chain(index).collect()))
}

/// Notes the operands, while each check still has its comparison just before it.
pub fn locate(code: &mut Code) {
    for pair in code.blocks.items().iter().flat_map(|block| block.instructions.windows(2)) {
        let (compare, Some(number), Op::FailIf(now, _)) = (&pair[0], pair[1].check, pair[1].op)
        else {
            continue;
        };
        let check = &mut code.checks[number as usize];
        let Some((size, failure)) = check.comparison else { continue };
        if matches!(compare.op, Op::Compare | Op::Move) && compare.size == size {
            let sides = [(failure, compare.destination), (failure.swapped(), compare.source)];
            check.operands =
                sides.into_iter().filter(|side| side.0 == now).map(|side| side.1).collect();
        }
    }
}
