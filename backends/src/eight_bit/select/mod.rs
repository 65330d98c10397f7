//! Chooses instructions and registers together.
//!
//! Every variable has a home in memory, and the registers are caches of the homes. Code is
//! selected as if each result were stored at home, which is always correct; the stores that
//! nothing reads are removed afterwards, and the search charges only for the others.

mod emitter;
mod leaving;
mod numbering;
mod pins;
mod search;
mod state;
mod transfers;

use crosspas_ir::{Block, FunctionId, Id, Table};

pub use emitter::{EXITS, Emitter, Outcome, Rejected};
pub use numbering::Content;

use super::frame::Frame;
use super::homes::Homes;
use super::instruction::{Action, Argument, Instruction, Label};
use super::liveness::{Liveness, pool_key};
use super::program::Program;
use super::routine::{Kind, Routine};
use crate::generator::{Goal, Shape};

use numbering::Numbering;
use pins::Pin;
use search::{Selected, Setting, select_block};
use state::{Contract, Held};

/// At -O2, how many cycles in code that runs once a call are worth a byte.
const CYCLES_FOR_A_BYTE: f32 = 0.35;
/// At -Os, how many bytes are worth a cycle.
const BYTES_FOR_A_CYCLE: f32 = 0.01;

/// How many ways of getting to each step are followed.
const BEAM_WIDTH: usize = 10;

pub struct Context<'a> {
    pub program: &'a Program<'a>,
    pub routine: &'a Routine,
    pub frame: &'a Frame,
    shape: &'a Shape,
    homes: &'a Homes,
    goal: Goal,
    /// Whether the routine is entered just once, so that only its loops need be quick.
    runs_once: bool,
    liveness: Liveness,
    numbering: Numbering,
}

#[derive(Clone, Copy)]
struct Weights {
    cycle: f32,
    byte: f32,
}

impl Weights {
    fn cost(self, cycles: f32, bytes: f32) -> f32 {
        self.cycle * cycles + self.byte * bytes
    }

    /// About the cost of loading a register from the pool.
    fn load(self) -> f32 {
        self.cost(3.5, 2.0)
    }
}

impl<'a> Context<'a> {
    pub fn new(
        program: &'a Program<'a>,
        function: FunctionId,
        routine: &'a Routine,
        shape: &'a Shape,
        homes: &'a Homes,
        frame: &'a Frame,
    ) -> Self {
        let liveness = Liveness::new(routine, &shape.flow, pool_key);
        let numbering = Numbering::new(program, routine, &shape.flow.order, &liveness);
        let (goal, runs_once) = (program.options.goal, program.is_main(function));
        Context { program, routine, frame, shape, homes, goal, runs_once, liveness, numbering }
    }

    fn weights(&self, frequency: f32) -> Weights {
        let cold = self.runs_once && frequency <= 1.01;
        match self.goal {
            Goal::Speed if !cold => Weights { cycle: frequency, byte: CYCLES_FOR_A_BYTE },
            Goal::Speed => Weights { cycle: BYTES_FOR_A_CYCLE, byte: CYCLES_FOR_A_BYTE },
            Goal::Size | Goal::Quick => {
                Weights { cycle: BYTES_FOR_A_CYCLE * frequency.min(8.0), byte: 1.0 }
            }
        }
    }

    fn is_join(&self, block: Block) -> bool {
        self.shape.flow.predecessors[block].len() > 1
    }

    fn is_bare_jump(&self, block: Block) -> bool {
        matches!(&self.routine.blocks[block].steps[..], [step] if step.kind == Kind::Jump)
    }
}

/// The state of selecting a whole routine.
struct Selector<'a> {
    context: &'a Context<'a>,
    /// What each join expects in the registers, whichever way it is reached.
    pins: Table<Block, Vec<Pin>>,
    selected: Table<Block, Selected>,
}

/// The code of each reachable block. A block's label has the block's number.
pub fn select(context: &Context) -> Table<Block, Vec<Instruction>> {
    let blocks = &context.routine.blocks;
    let mut selector = Selector {
        context,
        pins: blocks.table(Vec::new()),
        selected: blocks.table(Selected::default()),
    };
    if context.goal != Goal::Quick {
        selector.choose_pins();
    }
    let mut code = blocks.table(Vec::new());
    let mut next_label = blocks.len() as u32;
    for &block in &context.shape.flow.order {
        selector.select(block, if context.goal == Goal::Quick { 1 } else { BEAM_WIDTH });
        code[block] = std::mem::take(&mut selector.selected[block].code);
        for instruction in &mut code[block] {
            if let Argument::Label(label) = &mut instruction.argument {
                *label = match EXITS.contains(label) {
                    true => Label(blocks[block].successors[label.0 as usize].index() as u32),
                    false => Label(next_label + label.0 - EXITS.len() as u32),
                };
            }
        }
        next_label +=
            code[block].iter().filter(|instruction| instruction.action == Action::Label).count()
                as u32;
    }
    code
}

impl Selector<'_> {
    /// Selects a block, after all those that reach it by forward edges.
    fn select(&mut self, block: Block, width: usize) {
        let context = self.context;
        let successors = &context.routine.blocks[block].successors;
        let expected = [0, 1].map(|index| match successors.get(index) {
            Some(&next)
                if !context.is_join(next)
                    && context.is_bare_jump(next)
                    && successors.len() == 2 =>
            {
                &self.pins[context.routine.blocks[next].successors[0]][..]
            }
            Some(&next) => &self.pins[next],
            None => &[],
        });
        let setting = Setting {
            entry: &self.entry(block),
            stores_on_entry: self.stores_on_entry(block),
            expected,
            width,
        };
        self.selected[block] = select_block(context, block, &setting);
    }

    /// Storing late lets a value stay in a register through a loop, or skip the paths that do not
    /// want it. It is not worth code of its own on an edge that is taken as often as not.
    fn stores_on_entry(&self, block: Block) -> bool {
        let context = self.context;
        let [before] = context.shape.flow.predecessors[block][..] else { return true };
        let loops = &context.shape.loops;
        context.goal == Goal::Speed
            && (!context.is_bare_jump(block) || loops.depth(block) < loops.depth(before))
    }

    /// What all the ways into a block have in the registers.
    fn entry(&self, block: Block) -> Contract {
        let flow = &self.context.shape.flow;
        let arrivals = flow.predecessors[block].iter().map(|&before| {
            let data = &self.context.routine.blocks[before];
            let branches =
                data.steps.last().is_some_and(|step| matches!(step.kind, Kind::Branch(_)));
            let exit =
                &self.selected[before].exits[usize::from(branches && data.successors[1] == block)];
            if flow.position(before) < flow.position(block) {
                exit.clone()
            } else {
                Contract::default()
            }
        });
        let met = arrivals.reduce(|mut met, other| {
            met.meet(&other);
            met
        });
        let mut contract = met.unwrap_or_default();
        for held in &mut contract.lanes {
            let first = held.homes.first().copied();
            held.homes.retain(|home| self.context.liveness.is_live_in(block, usize::from(*home)));
            held.unpaid &= first.is_some() && held.homes.first().copied() == first;
        }
        for pin in &self.pins[block] {
            for (&lane, &byte) in pin.register.lane_numbers().iter().zip(&pin.bytes) {
                let constant = self.context.numbering.constant(byte);
                contract.lanes[lane] = Held {
                    constant,
                    homes: byte.pool_offset().into_iter().collect(),
                    unpaid: pin.varies,
                };
            }
        }
        contract
    }
}
