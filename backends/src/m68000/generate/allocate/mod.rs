//! Register allocation, by priority, over data registers, address registers and stack cells.
//!
//! Each virtual register has a cost in each class, summed over the instructions that name it.
//! Copies are coalesced once. Then each round gives every virtual register its cheapest free place
//! and repairs what does not fit: a value that a call would destroy is saved round the call, and an
//! operand that an instruction cannot take goes through a temporary. A round without repairs is
//! the last. Repairs only ever narrow a choice, so such a round comes.

mod assign;
mod coalesce;
mod costs;
mod repair;
mod split;

use crosspas_ir::Table;

use super::code::{Class, Code, Constraint, Instruction, Op, Register, Registers, Size};
use super::frame::Frame;
use super::liveness::{self, Intervals};
use crate::generator::{Goal, Shape};
use costs::Costs;

/// After this many rounds a value keeps its class, so that the rounds do not chase each other.
const FREE_ROUNDS: u32 = 2;
/// Saving values round calls frees their registers for the next few, in the next round. Those that
/// have no register stay in memory after this many rounds, or if more than this many are waiting.
const PATIENT_ROUNDS: u32 = 6;
const MOST_WAITING: usize = 128;
/// Far more than any routine takes.
const MOST_ROUNDS: u32 = 200;

/// Leaves real registers, and virtual ones that stand for stack cells. The routine pays to save
/// any of `preserved` that it uses.
pub fn allocate(code: &mut Code, shape: &Shape, frame: &Frame, preserved: Registers, goal: Goal) {
    liveness::remove_dead(code, &shape.flow);
    coalesce::coalesce(code, shape, goal);
    for round in 1..MOST_ROUNDS {
        let intervals = Intervals::new(code, &shape.flow);
        let costs = Costs::new(code, shape, goal);
        let assignment = assign::assign(code, shape, &intervals, &costs, preserved, goal);
        let has_split = split::save_round_calls(code, shape, &intervals, &assignment);
        let waiting =
            intervals.virtual_registers().filter(|&it| assignment.registers[it].is_none());
        if !has_split || round >= PATIENT_ROUNDS || waiting.count() > MOST_WAITING {
            spill(code, &intervals, &assignment.registers, !has_split && round >= FREE_ROUNDS);
        }
        if !has_split && !repair::repair(code, frame, &assignment.registers) {
            return rename(code, &assignment.registers);
        }
    }
    unreachable!("a repair has been made that needs the same repair");
}

/// Makes cells of the virtual registers that got no real one.
fn spill(
    code: &mut Code,
    intervals: &Intervals,
    real: &Table<Register, Option<Register>>,
    settle: bool,
) {
    let mut cells: Table<Register, Register> = code.registers.ids().collect();
    for register in intervals.virtual_registers() {
        let variable = &mut code.registers[register];
        match real[register] {
            None => {
                variable.constraint = Constraint::Only(Class::Memory);
                cells[register] = variable.home.unwrap_or(register);
            }
            Some(real) if settle && variable.constraint == Constraint::Free => {
                variable.constraint = Constraint::Settled(real.class());
            }
            Some(_) => {}
        }
    }
    merge(code, |register| cells[register]);
}

/// Replaces registers by others, and drops the copies that then do nothing.
fn merge(code: &mut Code, mut replacement: impl FnMut(Register) -> Register) {
    for instruction in code.instructions_mut() {
        instruction.map_registers(|register, _| *register = replacement(*register));
    }
    code.retain(|instruction| instruction.as_copy().is_none_or(|(from, to)| from != to));
}

fn rename(code: &mut Code, real: &Table<Register, Option<Register>>) {
    let variables = &code.registers;
    let rename = |instruction: &mut Instruction| {
        let named = [instruction.destination, instruction.source].into_iter();
        instruction.subject = named.filter_map(|it| variables[it.register()?].subject).next();
        // Moving the low word of an address register to itself extends its sign.
        let narrows = instruction.size == Size::Word
            && instruction
                .source
                .register()
                .is_some_and(|from| !from.is_real() && variables[from].size == Size::Long);
        instruction.map_registers(|register, _| *register = real[*register].unwrap_or(*register));
        instruction
            .as_copy()
            .is_none_or(|(from, to)| from != to || narrows && to.class() == Class::Address)
            && (instruction.op != Op::Undefined
                || !instruction.destination.register().is_some_and(Register::is_real))
    };
    for block in code.blocks.items_mut() {
        block.instructions.retain_mut(rename);
    }
}
