//! Keeps values in stack cells during the calls that would destroy them.
//!
//! A value is stored only if its cell is out of date, and fetched only if it is used before the
//! next such call. A stretch of its life that stays within a block becomes a virtual register of
//! its own, free to take another register or to work straight from the cell.

use crosspas_ir::{Block, Id, Table};

use super::assign::Assignment;
use crate::generator::Shape;
use crate::m68000::generate::code::{
    Class, Code, Constraint, Instruction, Op, Register, Registers, Role, Variable,
};
use crate::m68000::generate::liveness::{self, Intervals, Liveness};

/// Returns whether any value needed it.
pub fn save_round_calls(
    code: &mut Code,
    shape: &Shape,
    intervals: &Intervals,
    assignment: &Assignment,
) -> bool {
    if assignment.endangered.is_empty() {
        return false;
    }
    let mut real = code.registers.table(None);
    for &register in &assignment.endangered {
        let cell =
            Variable { constraint: Constraint::Only(Class::Memory), ..code.registers[register] };
        code.registers[register].home = Some(code.registers.push(cell));
        real[register] = assignment.registers[register];
    }
    let splitter = Splitter { intervals, assignment, real };
    let stale = splitter.stale_on_entry(code, shape);
    let eager = splitter.stored_where_set(code, shape, &stale);
    for &block in &shape.flow.order {
        code.blocks[block].instructions = splitter.with_saves(code, block, stale[block], &eager);
    }
    liveness::remove_dead(code, &shape.flow);
    separate_local_stretches(code, shape, &splitter.real);
    true
}

/// No two endangered values have the same real register at once, so sets of real registers can
/// stand for sets of them.
struct Splitter<'a> {
    intervals: &'a Intervals,
    assignment: &'a Assignment,
    /// The real register of each endangered value.
    real: Table<Register, Option<Register>>,
}

impl Splitter<'_> {
    /// The endangered value that an instruction sets, and its real register.
    fn set_by(&self, instruction: &Instruction) -> Option<(Register, Register)> {
        let to = instruction.destination.register()?;
        Some((to, self.real[to].filter(|_| instruction.op.destination_role().writes())?))
    }

    /// The values that an instruction destroys, and their real registers.
    fn destroyed(&self, code: &Code, block: Block, index: usize) -> Vec<(Register, Register)> {
        let Op::Call(call) = code.blocks[block].instructions[index].op else { return Vec::new() };
        let point = self.intervals.writing_point(block, index);
        let holder = |real: Register| {
            let holder = self.assignment.occupancy[real.index()].owner_at(point)?;
            Some((holder, self.real[holder]?))
        };
        call.clobbers.iter().filter_map(holder).collect()
    }

    /// For each block, the values whose cells may be out of date, if cells are written at calls.
    fn stale_on_entry(&self, code: &Code, shape: &Shape) -> Table<Block, Registers> {
        let mut effects = code.blocks.table((Registers::NONE, Registers::NONE));
        for &block in &shape.flow.order {
            let (set, saved) = &mut effects[block];
            for (index, instruction) in code.blocks[block].instructions.iter().enumerate() {
                for (_, real) in self.destroyed(code, block, index) {
                    (*set, *saved) = (*set - real, *saved | real);
                }
                *set |= self.set_by(instruction).map_or(Registers::NONE, |(_, real)| real.into());
            }
        }
        let mut stale = code.blocks.table(Registers::NONE);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in &shape.flow.order {
                let leaving = (stale[block] - effects[block].1) | effects[block].0;
                for &next in &code.blocks[block].successors {
                    changed |= !(leaving - stale[next]).is_empty();
                    stale[next] |= leaving;
                }
            }
        }
        stale
    }

    /// The values that are better stored where they are set than at calls in other blocks.
    fn stored_where_set(
        &self,
        code: &Code,
        shape: &Shape,
        stale: &Table<Block, Registers>,
    ) -> Table<Register, bool> {
        let mut advantage = self.real.table(0.0);
        for &block in &shape.flow.order {
            let mut inherited = stale[block];
            let mut set = Vec::new();
            for (index, instruction) in code.blocks[block].instructions.iter().enumerate() {
                for (value, real) in self.destroyed(code, block, index) {
                    if inherited.contains(real) {
                        advantage[value] += shape.frequencies[block];
                    }
                    inherited = inherited - real;
                    set.retain(|&other| other != value);
                }
                if let Some((value, real)) =
                    self.set_by(instruction).filter(|it| !set.contains(&it.0))
                {
                    inherited = inherited - real;
                    set.push(value);
                }
            }
            for value in set.into_iter().filter(|it| self.is_live_out(code, block, *it)) {
                advantage[value] -= shape.frequencies[block];
            }
        }
        advantage.items().iter().map(|&advantage| advantage > 0.01).collect()
    }

    fn is_live_out(&self, code: &Code, block: Block, value: Register) -> bool {
        self.intervals.liveness.is_live_out(&code.blocks[block].successors, value)
    }

    /// A block's instructions with stores as early as they can be, and fetches just after calls.
    fn with_saves(
        &self,
        code: &Code,
        block: Block,
        mut stale: Registers,
        eager: &Table<Register, bool>,
    ) -> Vec<Instruction> {
        let instructions = &code.blocks[block].instructions;
        let store = |value| Instruction::copy(code.registers[value].size, value, home(code, value));
        let fetch = |value| Instruction::copy(code.registers[value].size, home(code, value), value);
        // Each with the index of the instruction that it goes before.
        let mut additions = Vec::new();
        let mut unsaved: [Option<(Register, usize)>; Register::REAL_COUNT] = Default::default();
        for (index, instruction) in instructions.iter().enumerate() {
            let mut destroyed = self.destroyed(code, block, index);
            destroyed.sort();
            for &(value, real) in &destroyed {
                match unsaved[real.index()].take() {
                    Some((_, after)) => additions.push((after, store(value))),
                    None if stale.contains(real) && !eager[value] => {
                        additions.push((skip_close_followers(instructions, 0), store(value)));
                    }
                    None => {}
                }
                stale = stale - real;
            }
            if !destroyed.is_empty() {
                let takes_result =
                    |it: &&Instruction| it.source.register().is_some_and(Register::is_real);
                let after =
                    index + 1 + instructions[index + 1..].iter().take_while(takes_result).count();
                additions.extend(destroyed.iter().rev().map(|&(value, _)| (after, fetch(value))));
            }
            if let Some((value, real)) = self.set_by(instruction) {
                unsaved[real.index()] =
                    Some((value, skip_close_followers(instructions, index + 1)));
            }
        }
        for (value, after) in unsaved.into_iter().flatten() {
            if eager[value] && self.is_live_out(code, block, value) {
                additions.push((after, store(value)));
            }
        }
        // Where a store and a fetch meet, the store frees a register first.
        additions.sort_by_key(|&(index, it)| {
            (index, it.source.register().is_some_and(|from| self.real.get(from).is_none()))
        });
        interleaved(instructions, additions)
    }
}

fn home(code: &Code, value: Register) -> Register {
    code.registers[value].home.expect("an endangered value has a cell")
}

/// Puts each addition before the instruction whose index it has. They are in order of index.
fn interleaved(
    instructions: &[Instruction],
    additions: Vec<(usize, Instruction)>,
) -> Vec<Instruction> {
    let (mut result, mut copied) = (Vec::new(), 0);
    for (index, addition) in additions {
        result.extend(&instructions[copied..index]);
        result.push(addition);
        copied = index;
    }
    result.extend(&instructions[copied..]);
    result
}

/// The first index from `index` on at which code may be inserted.
fn skip_close_followers(instructions: &[Instruction], index: usize) -> usize {
    index + instructions[index..].iter().take_while(|it| it.op.follows_closely()).count()
}

fn separate_local_stretches(
    code: &mut Code,
    shape: &Shape,
    real: &Table<Register, Option<Register>>,
) {
    let liveness = Liveness::new(code, &shape.flow);
    let is_split = |register: Register| real.get(register).is_some_and(Option::is_some);
    let mut last_set = real.table(0);
    let mut names = real.table(None);
    for &block in &shape.flow.order {
        let data = &mut code.blocks[block];
        let (instructions, successors) = (&mut data.instructions, &data.successors);
        for (index, instruction) in instructions.iter().enumerate() {
            instruction.for_each_register(|register, role| {
                if role == Role::Written && is_split(register) {
                    last_set[register] = index;
                }
            });
        }
        for (index, instruction) in instructions.iter_mut().enumerate() {
            instruction.map_registers(|register, role| {
                let value = *register;
                if !is_split(value) {
                    return;
                }
                if role == Role::Written {
                    let escapes =
                        last_set[value] == index && liveness.is_live_out(successors, value);
                    names[value] =
                        (!escapes).then(|| (block, code.registers.push(code.registers[value])));
                }
                *register =
                    names[value].filter(|name| name.0 == block).map_or(value, |name| name.1);
            });
        }
    }
}
