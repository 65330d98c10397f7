//! Keeps a loop's busiest values in registers. Each candidate is judged by selecting the loop
//! with it pinned, so whatever the patterns can make of a register counts.

use crosspas_ir::{Block, LoopId};

use super::Selector;
use crate::eight_bit::cpu::Addressing;
use crate::eight_bit::operand::{Area, Byte, Operand, as_constant_word, operand};
use crate::eight_bit::register::Register;
use crate::eight_bit::routine::{Kind, Step};

/// Bounds the steps selected in trials for one loop.
const EFFORT: usize = 1500;
const MOST_TRIALS: usize = 20;
const TRIAL_WIDTH: usize = 2;
// What having these in a register is worth, where a variable is worth 1.
const WORTH_OF_CONSTANT: f32 = 0.5;
const WORTH_OF_OFFSET: f32 = 0.6;
/// In loads: the cost of pinning a variable that the loop changes. It is often at hand already.
const COST_OF_VARYING_PIN: f32 = 0.3;

/// A register that holds a variable or a constant at each join in a loop.
#[derive(Clone, Debug, PartialEq)]
pub struct Pin {
    pub register: Register,
    pub bytes: Operand,
    /// Whether the loop changes the variable, and so would rather not keep its home up to date.
    pub varies: bool,
}

impl Selector<'_> {
    pub(super) fn choose_pins(&mut self) {
        let loops = &self.context.shape.loops;
        for (id, data) in loops.all.iter() {
            let mut own = data.blocks.clone();
            own.retain(|&block| loops.innermost[block] == Some(id));
            self.pin_loop(id, &own);
        }
    }

    fn pin_loop(&mut self, id: LoopId, blocks: &[Block]) {
        let size: usize =
            blocks.iter().map(|&block| self.context.routine.blocks[block].steps.len()).sum();
        let mut candidates = if size > EFFORT { Vec::new() } else { self.candidates(id, blocks) };
        candidates.truncate(MOST_TRIALS.min(EFFORT / size));
        let mut chosen: Vec<Pin> = Vec::new();
        let mut least = self.trial(blocks, &chosen);
        while !candidates.is_empty() {
            let mut gains = Vec::new();
            for candidate in candidates {
                chosen.push(candidate);
                let cost = self.trial(blocks, &chosen);
                gains.extend(chosen.pop().filter(|_| cost < least).map(|pin| (cost, pin)));
            }
            gains.sort_by(|first, second| first.0.total_cmp(&second.0));
            let Some((cost, best)) = gains.first().cloned() else { break };
            let compatible = |pin: &Pin| {
                !pin.register.lanes().meets(best.register.lanes())
                    && !pin
                        .bytes
                        .iter()
                        .any(|byte| !byte.is_constant() && best.bytes.contains(byte))
            };
            candidates = gains.into_iter().map(|gain| gain.1).filter(compatible).collect();
            least = cost;
            chosen.push(best);
        }
        // This leaves the chosen pins in place.
        self.trial(blocks, &chosen);
    }

    /// Pins the loop, selects the blocks that are not in inner loops, and gives their cost.
    fn trial(&mut self, blocks: &[Block], pins: &[Pin]) -> f32 {
        let context = self.context;
        for &block in blocks.iter().filter(|&&block| context.is_join(block)) {
            self.pins[block] =
                pins.iter().filter(|pin| self.is_available(block, &pin.bytes)).cloned().collect();
        }
        let outside = context.shape.flow.predecessors[blocks[0]]
            .iter()
            .filter(|before| !blocks.contains(before));
        let entries: f32 = outside.map(|&before| context.shape.frequencies[before]).sum();
        let load = context.weights(entries.min(context.shape.frequencies[blocks[0]] / 4.0)).load();
        let mut cost: f32 =
            pins.iter().map(|pin| if pin.varies { COST_OF_VARYING_PIN * load } else { load }).sum();
        for &block in blocks {
            self.select(block, TRIAL_WIDTH);
            let selected = &self.selected[block];
            cost += selected.cost;
            if context.is_bare_jump(block) && selected.cost > 0.0 {
                // The edge now needs a jump of its own.
                cost += context.weights(context.shape.frequencies[block]).load();
            }
        }
        cost
    }

    fn is_available(&self, block: Block, bytes: &[Byte]) -> bool {
        bytes.iter().all(|&byte| match byte.pool_offset() {
            Some(offset) => self.context.liveness.is_live_in(block, offset.into()),
            None => self.context.numbering.constant(byte).is_some(),
        })
    }

    /// Each busy value in each register that fits it, the busiest first.
    fn candidates(&self, id: LoopId, blocks: &[Block]) -> Vec<Pin> {
        let context = self.context;
        let cpu = context.program.cpu;
        let mut values: Vec<(f32, Operand)> = Vec::new();
        for &block in blocks {
            for (worth, bytes) in
                context.routine.blocks[block].steps.iter().flat_map(|step| self.wanted_by(step))
            {
                let worth = worth * context.shape.frequencies[block];
                let available = self.is_available(blocks[0], &bytes);
                match values.iter_mut().find(|known| known.1 == bytes) {
                    Some(known) => known.0 += worth,
                    None => values.extend(available.then_some((worth, bytes))),
                }
            }
        }
        values.sort_by(|first, second| second.0.total_cmp(&first.0));

        let all_blocks = &context.shape.loops.all[id].blocks;
        let steps = || all_blocks.iter().flat_map(|&block| &context.routine.blocks[block].steps);
        let mut pins = Vec::new();
        for (_, bytes) in values.into_iter().take(MOST_TRIALS) {
            let varies = steps().any(|step| step.written().any(|byte| bytes.contains(&byte)));
            let fitting = cpu.registers.iter().filter(|register| register.size() == bytes.len());
            pins.extend(fitting.map(|&register| Pin { register, bytes: bytes.clone(), varies }));
        }
        pins
    }

    /// The bytes and words that a step would load, each with a guess at its worth in a register.
    fn wanted_by(&self, step: &Step) -> Vec<(f32, Operand)> {
        let routine = self.context.routine;
        let bytewise = self.context.program.cpu.addressing == Addressing::ByteIndex;
        let mut wanted = Vec::new();
        for input in &step.inputs {
            let is_word = input.len() == 2
                && (routine.is_contiguous(input) || as_constant_word(input).is_some());
            let pieces = input.chunks(if is_word && !bytewise { 2 } else { 1 });
            let loads_constants = matches!(step.kind, Kind::Move | Kind::VolatileMove);
            for (index, piece) in pieces.enumerate() {
                let worth = match piece[0] {
                    Byte::Number(_) if !loads_constants => continue,
                    byte if byte.is_constant() => WORTH_OF_CONSTANT,
                    _ => 1.0,
                };
                wanted.push((worth / (1 + index) as f32, operand(piece)));
            }
        }
        for byte in step.named() {
            let Byte::Through(id, offset) = byte else { continue };
            let address = &routine.addresses[id];
            if !bytewise && address.displacement.area != Area::Fixed {
                wanted
                    .push((WORTH_OF_CONSTANT, address.displacement.plus(offset.into()).address()));
            }
            match (address.pointer, address.index) {
                (Some(pointer), Some(index)) if !bytewise => {
                    wanted.extend([(1.0, operand(&[index])), (1.0, operand(&pointer))])
                }
                (_, Some(index)) => wanted.push((1.0, operand(&[index]))),
                (Some(pointer), None) if !bytewise => wanted.push((1.0, operand(&pointer))),
                _ => {
                    // The 6502 wants the offset in Y.
                    let offset = offset.wrapping_add(address.displacement.offset as u8);
                    wanted.push((WORTH_OF_OFFSET, operand(&[Byte::Number(offset)])))
                }
            }
        }
        wanted
    }
}
