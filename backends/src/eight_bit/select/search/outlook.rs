//! Guesses what a state will cost or save later, so that the search can rank ways that are unfinished.

use super::Search;
use crate::eight_bit::operand::Byte;
use crate::eight_bit::routine::Kind;
use crate::eight_bit::select::pins::Pin;
use crate::eight_bit::select::state::{Contents, State};
use crate::eight_bit::select::{Content, Emitter};

/// In loads: what it is worth to have a byte in a register that will be wanted.
const WORTH_OF_HOLDING: f32 = 0.4;
/// The chance that a store not yet charged will have to be.
const CHANCE_OF_PAYING: f32 = 0.4;
/// In loads: the cost of leaving a pin to be loaded on the edge, which then needs a jump too.
const COST_OF_MISSING_PIN: f32 = 2.0;

impl Search<'_> {
    /// Drops what no later step wants, and guesses what the rest will cost or save.
    pub(super) fn outlook(&self, state: &mut State, position: usize) -> f32 {
        let mut outlook =
            CHANCE_OF_PAYING * state.unpaid.iter().map(|unpaid| unpaid.cost).sum::<f32>();
        let registers = &mut state.registers;
        for lane in 0..registers.lanes.len() {
            let content = registers.lanes[lane];
            if content == Content::UNKNOWN || content.is_constant() {
                continue;
            } else if !self.contents.is_wanted_after(content, position) {
                registers.lanes[lane] = Content::UNKNOWN;
            } else if !registers.lanes[..lane].contains(&content) {
                outlook -= WORTH_OF_HOLDING * self.weights.load();
            }
        }
        registers.tested =
            registers.tested.filter(|tested| self.contents.is_wanted_after(tested.low, position));
        let pinned = self.setting.expected.iter().flat_map(|pins| pins.iter());
        let in_place = pinned.filter(|pin| {
            self.pinned_contents(pin)
                .is_some_and(|contents| registers.holds(pin.register, &contents))
        });
        outlook - WORTH_OF_HOLDING * self.weights.load() * in_place.count() as f32
    }

    fn pinned_contents(&self, pin: &Pin) -> Option<Contents> {
        let content = |&byte: &Byte| match byte.pool_offset() {
            Some(offset) => self.contents.on_exit.content(offset),
            None => self.context.numbering.constant(byte),
        };
        pin.bytes.iter().map(content).collect()
    }

    /// The same after the last step, going by what the blocks that follow want.
    pub(super) fn outlook_on_leaving(&self, emitter: &mut Emitter) -> f32 {
        let successors = &self.context.routine.blocks[self.block].successors;
        if emitter.step.kind == Kind::Jump && self.context.is_join(successors[0]) {
            // Past a join, only the pins are known to be in registers.
            let pinned = || self.setting.expected[0].iter().flat_map(|pin| &pin.bytes);
            let is_due = |offset: u16| pinned().all(|byte| byte.pool_offset() != Some(offset));
            let due = emitter.state.unpaid.iter().filter(|unpaid| is_due(unpaid.offset));
            emitter.cost += due.map(|unpaid| unpaid.cost).sum::<f32>();
        }
        let mut outlook = 0.0;
        for ((&next, pins), exit) in
            successors.iter().zip(self.setting.expected).zip(&emitter.labels)
        {
            let Some(registers) = exit else { continue };
            let load =
                self.context.weights(self.context.shape.edge_frequency(self.block, next)).load();
            let missing = pins
                .iter()
                .filter(|pin| !registers.holds(pin.register, &emitter.contents(&pin.bytes)));
            outlook += COST_OF_MISSING_PIN * load * missing.count() as f32;
            let lanes = &registers.lanes;
            let distinct = (0..lanes.len()).filter(|&lane| !lanes[..lane].contains(&lanes[lane]));
            let held = distinct.flat_map(|lane| self.contents.on_exit.holders(lanes[lane]));
            let following = &self.context.numbering.blocks[next];
            let wanted = held.filter(|&offset| following.is_read(Content::on_entry(offset)));
            outlook -= WORTH_OF_HOLDING * load * wanted.count() as f32;
        }
        outlook
    }
}
