//! The two ends of a block's search: from the contract on entry to the first node, and from the best
//! node to the block's code and the contracts on its exits.

use arrayvec::ArrayVec;
use crosspas_ir::Id;

use super::{Node, Search, Selected};
use crate::eight_bit::instruction::{Action, Argument, Instruction, Label};
use crate::eight_bit::operand::{Byte, Location, Operand, Variable};
use crate::eight_bit::routine::{Kind, Step};
use crate::eight_bit::select::emitter::Choices;
use crate::eight_bit::select::numbering::StepContents;
use crate::eight_bit::select::state::{Contract, Held, MOST_HOMES, Registers, State, Unpaid};
use crate::eight_bit::select::{Content, EXITS};

impl Search<'_> {
    pub(super) fn start(&mut self) {
        let entry = self.setting.entry;
        let home = |held: &Held| {
            let wanted =
                |&home: &u16| held.unpaid || self.contents.is_read(Content::on_entry(home));
            let first = held.homes.first().copied().filter(|_| held.constant.is_none());
            held.homes.iter().copied().find(wanted).or(first)
        };
        let content = |held: &Held| {
            home(held).map(Content::on_entry).or(held.constant).unwrap_or(Content::UNKNOWN)
        };
        let registers = Registers {
            lanes: entry.lanes.each_ref().map(content),
            tested: None,
            carry: entry.carry,
        };

        let (mut code, mut choices, nothing) =
            (Vec::new(), Choices::default(), StepContents::default());
        let state = State { registers, unpaid: ArrayVec::new() };
        let mut emitter = self.emitter(0, &nothing, state, &mut code, &mut choices);
        for &register in emitter.cpu.registers {
            let held = register.lane_numbers().iter().map(|&lane| &entry.lanes[lane]);
            let is_new =
                |&home: &u16| emitter.state.unpaid.iter().all(|unpaid| unpaid.offset != home);
            let homes = held.filter(|held| held.unpaid).filter_map(home).filter(is_new);
            let bytes: Operand = homes.map(Byte::in_pool).collect();
            if bytes.len() == register.size() && self.context.routine.is_contiguous(&bytes) {
                emitter.store(register, &bytes).expect("any register can be stored in the pool");
            }
        }
        let state = emitter.state;
        if self.setting.stores_on_entry {
            self.code = code;
        }
        self.nodes.push(Node {
            state,
            exits: [None; 2],
            cost: 0.0,
            rank: 0.0,
            parent: None,
            code: 0..self.code.len(),
        });
    }

    pub(super) fn finish(self) -> Selected {
        let best = &self.nodes[self.beam.start];
        let mut path: Vec<&Node> =
            std::iter::successors(Some(best), |node| node.parent.map(|parent| &self.nodes[parent]))
                .collect();
        path.reverse();
        let mut code = Vec::new();
        let mut labels = 0;
        let steps = [None].into_iter().chain(self.steps().iter().map(Some));
        for (node, step) in path.into_iter().zip(steps) {
            let own = &self.code[node.code.clone()];
            code.extend(own.iter().map(|&instruction| self.annotated(instruction, step, labels)));
            labels +=
                own.iter().filter(|instruction| instruction.action == Action::Label).count() as u32;
        }
        let exits = best.exits.map(|exit| {
            exit.map(|registers| self.contract(&registers, &best.state.unpaid)).unwrap_or_default()
        });
        Selected { code, cost: best.cost, exits }
    }

    /// Gives an instruction its step's line, its variable's name, and a label that is unique in the block.
    fn annotated(
        &self,
        mut instruction: Instruction,
        step: Option<&Step>,
        labels_before: u32,
    ) -> Instruction {
        match &mut instruction.argument {
            Argument::Label(label) if !EXITS.contains(label) => {
                *label = Label(label.0 + labels_before)
            }
            Argument::Memory(at)
            | Argument::IndirectIndexed(at)
            | Argument::Indirect(at)
            | Argument::IndexedIndirect(_, at) => {
                instruction.variable = self.owner(*at, step, instruction.action == Action::Store);
            }
            _ => {}
        }
        instruction.place = step.and_then(|step| step.place);
        instruction.volatile = step.is_some_and(|step| step.kind == Kind::VolatileMove);
        instruction
    }

    /// The variable that a place in the pool stands for during a step.
    fn owner(&self, location: Location, step: Option<&Step>, storing: bool) -> Option<Variable> {
        let (offset, homes) = (usize::from(location.pool_offset()?), self.context.homes);
        let covers = |&variable: &Variable| {
            let start = usize::from(homes.offsets[variable]);
            (start..start + self.context.routine.variables[variable].size).contains(&offset)
        };
        let Some(step) = step else {
            return homes.live_in[self.block].iter().map(Variable::new).find(covers);
        };
        let mut mentions = step.mentions.iter().copied();
        if storing { mentions.find(covers) } else { mentions.rfind(covers) }
    }

    fn contract(&self, registers: &Registers, unpaid: &[Unpaid]) -> Contract {
        let successors = &self.context.routine.blocks[self.block].successors;
        let is_live = |block, home: u16| self.context.liveness.is_live_in(block, home.into());
        let held = |content: Content| {
            let mut homes: Vec<u16> = self.contents.on_exit.holders(content).collect();
            homes.sort_unstable_by_key(|&home| {
                (successors.iter().position(|&next| is_live(next, home)), home)
            });
            let mut homes: ArrayVec<u16, MOST_HOMES> = homes.into_iter().take(MOST_HOMES).collect();
            let owing =
                homes.iter().position(|&home| unpaid.iter().any(|unpaid| unpaid.offset == home));
            owing.into_iter().for_each(|position| homes.swap(0, position));
            Held {
                constant: content.is_constant().then_some(content),
                homes,
                unpaid: owing.is_some(),
            }
        };
        Contract { lanes: registers.lanes.map(held), carry: registers.carry }
    }
}
