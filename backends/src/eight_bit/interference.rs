//! Which variables cannot share a home, and which would gain from sharing one.

use crosspas_ir::{Id, Table};
use rustc_hash::FxHashMap;

use super::liveness::{Liveness, variable_key};
use super::operand::{Byte, Variable, distinct_variables};
use super::routine::{Callee, Kind, Operator, Routine, Step};
use crate::generator::{Set, Shape};

/// What updating in place is worth beside saving a move.
const IN_PLACE_GAIN: f32 = 0.05;

/// Homes start at multiples of their sizes, so two of one size are the same or apart.
pub struct Interference {
    pub neighbours: Table<Variable, Set>,
    /// The variables that are live during some call of each routine.
    pub crossing: FxHashMap<Callee, Set>,
    /// How often each variable is read or written.
    pub weights: Table<Variable, f32>,
    /// Pairs that should share a home, by falling gain.
    pub affinities: Vec<(f32, Variable, Variable)>,
}

impl Interference {
    pub fn new(routine: &Routine, shape: &Shape) -> Interference {
        let mut graph = Interference {
            neighbours: routine.variables.table(Set::default()),
            crossing: FxHashMap::default(),
            weights: routine.variables.table(0.0),
            affinities: Vec::new(),
        };
        let liveness = Liveness::new(routine, &shape.flow, variable_key);
        liveness.walk(routine, &shape.flow, |block, position, live| {
            let step = &routine.blocks[block].steps[position];
            graph.add_step(routine, step, shape.frequencies[block], live);
        });
        graph.make_mutual();
        graph.affinities.sort_by(|first, second| second.0.total_cmp(&first.0));
        graph
    }

    fn add_step(&mut self, routine: &Routine, step: &Step, frequency: f32, live: &Set) {
        let written = distinct_variables(step.written());
        let read = distinct_variables(routine.read_by(step));
        written.iter().chain(&read).for_each(|&variable| self.weights[variable] += frequency);

        let copied =
            (step.kind == Kind::Move).then(|| routine.whole_variable(&step.inputs[0])).flatten();
        if written.is_empty() && step.call().is_none() {
            return;
        }
        let mut others = live.clone();
        copied.into_iter().for_each(|variable| others.remove(variable.index()));
        written.iter().for_each(|variable| others.insert(variable.index()));
        written.iter().for_each(|&output| self.neighbours[output].add(&others));
        if let Some(call) = step.call() {
            written.iter().for_each(|variable| others.remove(variable.index()));
            self.crossing.entry(call.callee).or_default().add(&others);
        } else if let [output] = written[..] {
            for input in read {
                self.relate(routine, step, frequency, output, input);
            }
        }
    }

    fn relate(
        &mut self,
        routine: &Routine,
        step: &Step,
        frequency: f32,
        output: Variable,
        input: Variable,
    ) {
        let (size, bytes) = (routine.variables[output].size, routine.bytes_of(input));
        let in_step = |operand: &[Byte]| {
            let mut positions = operand.iter().enumerate();
            positions
                .all(|(at, byte)| byte.variable() != Some(input) || bytes.get(at) == Some(byte))
        };
        let aligned = bytes.len() == size
            && step.inputs.iter().all(|operand| in_step(operand))
            && routine.address_parts(step).all(|part| part.variable() != Some(input));
        if !aligned {
            if size > 1 {
                self.neighbours[output].insert(input.index());
            }
            return;
        }
        let gain = match step.kind {
            Kind::Move => 1.0,
            Kind::Arithmetic(Operator::Subtract, _) if step.inputs[0] != bytes => return,
            Kind::Arithmetic(..) | Kind::Shift(..) => IN_PLACE_GAIN,
            _ => return,
        };
        self.affinities.push((gain * frequency * size as f32, output, input));
    }

    /// So far each variable has only the neighbours that it met where it was written.
    fn make_mutual(&mut self) {
        let mut met_by = self.neighbours.table(Set::default());
        for (variable, neighbours) in self.neighbours.iter() {
            neighbours
                .iter()
                .for_each(|other| met_by[Variable::new(other)].insert(variable.index()));
        }
        for variable in self.neighbours.ids() {
            self.neighbours[variable].add(&std::mem::take(&mut met_by[variable]));
            self.neighbours[variable].remove(variable.index());
        }
    }
}

/// The lowest multiple of its size, from `start`, where a home meets nothing that is taken.
pub fn first_fit(start: usize, size: usize, is_taken: impl Fn(usize) -> bool) -> usize {
    let alignment = size.next_power_of_two();
    let mut offset = start.next_multiple_of(alignment);
    while (offset..offset + size).any(&is_taken) {
        offset += alignment;
    }
    offset
}
