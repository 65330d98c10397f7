//! Folds loads into the steps that use them, and steps into the stores that take their results.

use crosspas_ir::{Block, Flow, Table};

use super::cpu::{Addressing, Stack};
use super::operand::{Area, Byte, Location, Variable, distinct_variables};
use super::primitive::Primitive;
use super::program::Program;
use super::routine::{Call, Callee, Kind, Routine, Step};

/// How many steps a load or a computation may be moved across.
const WINDOW: usize = 40;

struct Folder<'a> {
    program: &'a Program<'a>,
    routine: &'a mut Routine,
    /// How many steps write each variable, and how many read it.
    writers: Table<Variable, u32>,
    readers: Table<Variable, u32>,
}

pub fn fold_memory_operands(program: &Program, routine: &mut Routine, flow: &Flow) {
    let (mut writers, mut readers) = (routine.variables.table(0), routine.variables.table(0));
    for step in flow.order.iter().flat_map(|&block| &routine.blocks[block].steps) {
        distinct_variables(step.written()).into_iter().for_each(|written| writers[written] += 1);
        distinct_variables(routine.read_by(step)).into_iter().for_each(|read| readers[read] += 1);
    }
    let mut folder = Folder { program, routine, writers, readers };
    flow.order.iter().for_each(|&block| folder.fold_block(block));
}

fn is_outside_variables(byte: Byte) -> bool {
    !byte.is_constant() && byte.variable().is_none()
}

impl Folder<'_> {
    fn fold_block(&mut self, block: Block) {
        let steps = std::mem::take(&mut self.routine.blocks[block].steps);
        let mut steps: Vec<Option<Step>> = steps.into_iter().map(Some).collect();
        // Later loads first: one that stays a step of its own can still take a folded address.
        for position in (0..steps.len()).rev() {
            self.fold_load(&mut steps[position..]);
        }
        for position in 0..steps.len() {
            self.fold_into_store(&mut steps[position..]);
        }
        self.routine.blocks[block].steps = steps.into_iter().flatten().collect();
    }

    /// The variable that a step alone defines.
    fn temporary(&self, step: &Step) -> Option<Variable> {
        let [output] = &step.outputs[..] else { return None };
        let variable = self.routine.whole_variable(output)?;
        (self.writers[variable] == 1 && self.routine.variables[variable].fixed.is_none())
            .then_some(variable)
    }

    fn reads(&self, step: &Step, variable: Variable) -> bool {
        self.routine.read_by(step).any(|byte| byte.variable() == Some(variable))
    }

    /// If the first step is a load, lets its readers read the memory themselves.
    fn fold_load(&mut self, steps: &mut [Option<Step>]) -> Option<()> {
        let load = steps[0].clone().filter(|step| step.kind == Kind::Move)?;
        let (variable, source) = (self.temporary(&load)?, &load.inputs[0]);
        let indirect = matches!(source[0], Byte::Through(..));
        if !source.iter().all(|&byte| is_outside_variables(byte))
            || !self.routine.is_contiguous(source)
            || indirect && self.readers[variable] > 1
        {
            return None;
        }
        let mut rewritten = Vec::new();
        for (position, step) in steps.iter().enumerate().take(WINDOW).skip(1) {
            let Some(step) = step else { continue };
            if self.reads(step, variable) {
                rewritten.push((position, self.with_load(step, &load, variable)?));
                if rewritten.len() == self.readers[variable] as usize {
                    rewritten.into_iter().for_each(|(position, step)| steps[position] = Some(step));
                    steps[0] = None;
                    return Some(());
                }
            }
            if self.disturbs(step, &load) {
                break;
            }
        }
        None
    }

    fn with_load(&mut self, user: &Step, load: &Step, variable: Variable) -> Option<Step> {
        let (loaded, source) = (&load.outputs[0], &load.inputs[0]);
        let is_loaded = |byte: Byte| byte.variable() == Some(variable);
        let in_address = self.routine.address_parts(user).any(is_loaded);
        let allowed = match source[0] {
            Byte::Memory(location) => {
                !in_address || self.suits_address(location, source.len(), variable)
            }
            _ if in_address => false,
            // Where the index takes an accumulator, only a byte has room beside it.
            Byte::Through(id, _)
                if self.routine.addresses[id].index.is_some()
                    && self.program.cpu.addressing == Addressing::AnyOffset
                    && user.inputs[0].len() > 1 =>
            {
                false
            }
            _ => matches!(
                user.kind,
                Kind::Move
                    | Kind::VolatileMove
                    | Kind::Arithmetic(..)
                    | Kind::Shift(..)
                    | Kind::Check { .. }
                    | Kind::Branch(_)
            ),
        };
        if !allowed {
            return None;
        }
        let mut step = Step { untyped: user.untyped || load.untyped, ..user.clone() };
        self.routine.map_reads(&mut step, |byte| {
            loaded.iter().position(|&own| own == byte).map_or(byte, |position| source[position])
        });
        self.is_free_of_overlap(&step).then_some(step)
    }

    fn suits_address(&self, location: Location, size: usize, variable: Variable) -> bool {
        let cpu = self.program.cpu;
        match location.area {
            Area::Frame => cpu.stack == Stack::Addressable,
            _ if cpu.addressing == Addressing::ByteIndex && size > 1 => {
                self.program.is_direct(location) || self.readers[variable] == 1
            }
            _ => true,
        }
    }

    /// If the first step's result is only stored, moves the step down to write there itself.
    fn fold_into_store(&mut self, steps: &mut [Option<Step>]) -> Option<()> {
        let producer = steps[0].as_ref()?;
        let variable = self.temporary(producer).filter(|&variable| self.readers[variable] == 1)?;
        if !matches!(producer.kind, Kind::Move | Kind::Arithmetic(..) | Kind::Shift(..)) {
            return None;
        }
        for (position, step) in steps.iter().enumerate().take(WINDOW).skip(1) {
            let Some(step) = step else { continue };
            if self.reads(step, variable) {
                let merged = self.merged(producer, step)?;
                steps[position] = Some(merged);
                steps[0] = None;
                return Some(());
            }
            if self.disturbs(step, producer) || !producer.is_pure() && !step.is_pure() {
                break;
            }
        }
        None
    }

    fn merged(&self, producer: &Step, store: &Step) -> Option<Step> {
        if store.kind != Kind::Move || store.inputs != producer.outputs {
            return None;
        }
        let suits = match store.outputs[0][0] {
            Byte::Through(..) => !matches!(producer.kind, Kind::Shift(..)),
            byte => is_outside_variables(byte),
        };
        let untyped = producer.untyped || store.untyped;
        let step = Step { outputs: store.outputs.clone(), untyped, ..producer.clone() };
        let addresses_itself =
            self.routine.address_parts(&step).any(|byte| producer.outputs[0].contains(&byte));
        (suits && !addresses_itself && self.is_free_of_overlap(&step)).then_some(step)
    }

    /// Whether a step may change what `reader` reads.
    fn disturbs(&self, step: &Step, reader: &Step) -> bool {
        let in_scratch =
            |byte: Byte| matches!(byte, Byte::Memory(Location { area: Area::Scratch, .. }));
        let call_disturbs = |call: &Call| match call.callee {
            Callee::Primitive(Primitive::Copy | Primitive::Fill) => true,
            Callee::Primitive(_) => {
                reader.named().chain(self.routine.address_parts(reader)).any(in_scratch)
            }
            Callee::Function(_) | Callee::Pointer => true,
        };
        step.call().is_some_and(call_disturbs)
            || step.kind == Kind::VolatileMove
            || step.written().any(|written| {
                self.routine.read_by(reader).any(|read| self.may_alias(written, read))
            })
    }

    /// Whether a step keeps the promise that its bytes may be taken in any order. Two typed
    /// values of one size are in the same place or apart.
    fn is_free_of_overlap(&self, step: &Step) -> bool {
        let [output] = &step.outputs[..] else { return true };
        if output.len() == 1 || step.call().is_some() {
            return true;
        }
        let overlaps = |read: Byte| output.iter().any(|&written| self.may_alias(written, read));
        let is_safe = |input: &[Byte]| {
            let mut pairs = input.iter().zip(output);
            pairs.all(|(&read, &written)| read == written || !overlaps(read))
                || !step.untyped && input.len() == output.len() && self.routine.is_contiguous(input)
        };
        !self.routine.address_parts(step).any(overlaps)
            && step.inputs.iter().all(|input| is_safe(input))
    }

    fn may_alias(&self, first: Byte, second: Byte) -> bool {
        let known_area =
            |location: Location| Some(location.area).filter(|&area| area != Area::Fixed);
        match (first, second) {
            (Byte::Memory(a), Byte::Memory(b)) => a == b,
            (Byte::Memory(location), Byte::Through(id, _))
            | (Byte::Through(id, _), Byte::Memory(location)) => {
                match known_area(self.routine.addresses[id].displacement) {
                    Some(area) => area == location.area,
                    None => self.program.is_exposed(location.area),
                }
            }
            (Byte::Through(a, a_offset), Byte::Through(b, b_offset)) => {
                let (a, b) = (&self.routine.addresses[a], &self.routine.addresses[b]);
                if (a.pointer, a.index, a.displacement.area)
                    == (b.pointer, b.index, b.displacement.area)
                {
                    return a.displacement.plus(a_offset.into())
                        == b.displacement.plus(b_offset.into());
                }
                known_area(a.displacement)
                    .zip(known_area(b.displacement))
                    .is_none_or(|(a, b)| a == b)
            }
            _ => false,
        }
    }
}
