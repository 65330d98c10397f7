//! The cheapest code for one block: a beam search over what the registers hold after each step.

mod ends;
mod outlook;

use std::ops::Range;

use crosspas_ir::Block;

use super::emitter::{Choices, EXITS, Emitter, Outcome};
use super::numbering::{BlockContents, Content, StepContents};
use super::pins::Pin;
use super::state::{Contract, Registers, State};
use super::{Context, Weights};
use crate::eight_bit::instruction::Instruction;
use crate::eight_bit::operand::Byte;
use crate::eight_bit::patterns;
use crate::eight_bit::register::Lanes;
use crate::eight_bit::routine::{Kind, Step};

/// In loads: how much dearer than the best a way may be and still be followed.
const WINDOW: f32 = 3.5;
/// Choices multiply with each byte that goes through a pointer, so after this many runs of a
/// pattern from one state, the ways already found will do.
const MOST_ATTEMPTS: usize = 2000;

#[derive(Clone, Default)]
pub struct Selected {
    /// Its labels are numbered within the block, after [`EXITS`].
    pub code: Vec<Instruction>,
    pub cost: f32,
    pub exits: [Contract; 2],
}

/// How a block is entered and what the blocks after it expect.
pub struct Setting<'a> {
    pub entry: &'a Contract,
    /// Whether to store the unpaid registers again, so that the stores before may be dropped.
    pub stores_on_entry: bool,
    /// For each of the first two successors, the pins of the join that it leads straight to.
    pub expected: [&'a [Pin]; 2],
    /// How many ways of getting to each step are followed.
    pub width: usize,
}

/// One way of doing the steps so far.
struct Node {
    state: State,
    exits: [Option<Registers>; 2],
    cost: f32,
    /// The cost, less a guess at what the state will save later.
    rank: f32,
    parent: Option<usize>,
    /// Where the code for its last step is in [`Search::code`].
    code: Range<usize>,
}

struct Search<'a> {
    context: &'a Context<'a>,
    block: Block,
    contents: &'a BlockContents,
    setting: &'a Setting<'a>,
    weights: Weights,
    nodes: Vec<Node>,
    /// The nodes that are still followed, the best first.
    beam: Range<usize>,
    code: Vec<Instruction>,
}

pub fn select_block(context: &Context, block: Block, setting: &Setting) -> Selected {
    let contents = &context.numbering.blocks[block];
    let weights = context.weights(context.shape.frequencies[block]);
    let mut search = Search {
        context,
        block,
        contents,
        setting,
        weights,
        nodes: vec![],
        beam: 0..1,
        code: vec![],
    };
    search.start();
    for position in 0..contents.steps.len() {
        search.advance(position);
    }
    search.finish()
}

impl<'a> Search<'a> {
    fn steps(&self) -> &'a [Step] {
        &self.context.routine.blocks[self.block].steps
    }

    fn emitter<'e>(
        &'e self,
        position: usize,
        contents: &'e StepContents,
        state: State,
        code: &'e mut Vec<Instruction>,
        choices: &'e mut Choices,
    ) -> Emitter<'e> {
        let is_last = position + 1 == self.steps().len();
        Emitter {
            context: self.context,
            cpu: self.context.program.cpu,
            step: &self.steps()[position],
            contents,
            on_exit: is_last.then_some(&self.contents.on_exit),
            state,
            cost: 0.0,
            budget: f32::MAX,
            weights: self.weights,
            code,
            choices,
            labels: EXITS.iter().map(|_| None).collect(),
            locked: Lanes::NONE,
            flags_from: None,
            reachable: true,
        }
    }

    /// Replaces the beam by the best ways of doing one more step.
    fn advance(&mut self, position: usize) {
        let mut code = std::mem::take(&mut self.code);
        let mut found: Vec<Node> = Vec::new();
        let mut cheapest = f32::MAX;
        let window = WINDOW * self.weights.load();
        for parent in self.beam.clone() {
            let mut choices = Choices::default();
            for attempts in 1.. {
                let start = code.len();
                let kept = self
                    .attempt(position, parent, cheapest + window, &mut code, &mut choices)
                    .is_some_and(|node| {
                        cheapest = cheapest.min(node.cost.max(node.rank));
                        keep(&mut found, node)
                    });
                if !kept {
                    code.truncate(start);
                }
                if !choices.advance() || attempts >= MOST_ATTEMPTS && !found.is_empty() {
                    break;
                }
            }
        }
        assert!(!found.is_empty(), "no pattern for {:?}", self.steps()[position]);
        found.sort_by(|first, second| first.rank.total_cmp(&second.rank));
        let limit = found[0].rank + window;
        let start = self.nodes.len();
        self.nodes.extend(
            found.into_iter().take(self.setting.width).take_while(|node| node.rank <= limit),
        );
        self.beam = start..self.nodes.len();
        self.code = code;
    }

    /// Runs the pattern for a step once, unless it is rejected or comes to cost more than `budget`.
    fn attempt(
        &self,
        position: usize,
        parent: usize,
        budget: f32,
        code: &mut Vec<Instruction>,
        choices: &mut Choices,
    ) -> Option<Node> {
        let (before, start) = (&self.nodes[parent], code.len());
        let contents = &self.contents.steps[position];
        let mut emitter = self.emitter(position, contents, before.state.clone(), code, choices);
        (emitter.cost, emitter.budget) = (before.cost, budget);
        let is_last = position + 1 == self.steps().len();
        if is_last {
            self.meet_expectations(&mut emitter).ok()?;
        }
        patterns::select(&mut emitter).ok()?;
        settle(&mut emitter, contents);
        let exits = [emitter.labels[0], emitter.labels[1]];
        let outlook = if is_last {
            self.outlook_on_leaving(&mut emitter)
        } else {
            self.outlook(&mut emitter.state, position)
        };
        let (state, cost) = (emitter.state, emitter.cost);
        Some(Node {
            state,
            exits,
            cost,
            rank: cost + outlook,
            parent: Some(parent),
            code: start..code.len(),
        })
    }

    /// A jump must load the pins of its target. A branch may, to spare an edge its own code.
    fn meet_expectations(&self, emitter: &mut Emitter) -> Outcome {
        let jumps = emitter.step.kind == Kind::Jump;
        let pins = match self.setting.expected {
            [pins, _] if jumps => pins,
            [[], []] => return Ok(()),
            [first, second] => emitter.pick(&[&[][..], first, second])?,
        };
        let missing = pins.iter().filter(|pin| !emitter.holds(pin.register, &pin.bytes)).count();
        emitter.require(jumps || missing > 0 || pins.is_empty())?;
        let backwards = missing > 0 && pins.len() > 1 && emitter.either();
        emitter.keeping(Lanes::NONE, |emitter| {
            for index in 0..pins.len() {
                let pin = &pins[if backwards { pins.len() - 1 - index } else { index }];
                emitter.load(pin.register, &pin.bytes)?;
                emitter.lock(pin.register.lanes());
            }
            Ok(())
        })
    }
}

/// Adds a node to those found, unless one with the same state is as good.
fn keep(found: &mut Vec<Node>, node: Node) -> bool {
    match found.iter_mut().find(|other| other.state == node.state && other.exits == node.exits) {
        Some(other) if other.rank <= node.rank => return false,
        Some(other) => *other = node,
        None => found.push(node),
    }
    true
}

/// Forgives the stores that nothing will read, and charges those that no register can now spare.
fn settle(emitter: &mut Emitter, contents: &StepContents) {
    emitter.state.unpaid.retain(|unpaid| {
        let replaces = |(byte, new): &(Byte, Content)| {
            byte.pool_offset() == Some(unpaid.offset) && *new != unpaid.content
        };
        !contents.dead.contains(&unpaid.offset) && !contents.after.iter().any(replaces)
    });
    let lanes = emitter.state.registers.lanes;
    emitter.pay(|unpaid| !lanes.contains(&unpaid.content));
    emitter.state.unpaid.sort_unstable_by_key(|unpaid| unpaid.offset);
}
