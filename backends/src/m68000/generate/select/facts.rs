//! What selection needs to know about a body before it starts.

use crosspas_ir::{
    BinaryOp, Block, Body, Conversion, Dominators, Flow, LoopId, Loops, Op, Range, Signedness,
    Table, Value,
};

use super::Selector;
use crate::m68000::generate::code::Size;

pub struct Facts {
    pub flow: Flow,
    pub loops: Loops,
    pub uses: Table<Value, u32>,
    /// Those of the uses that are operations of the value's own block.
    pub local_uses: Table<Value, u32>,
    /// None for a constant.
    pub blocks: Table<Value, Option<Block>>,
    /// Whether the value is a block parameter, or is worked out from one by sums and logic.
    pub accumulates: Table<Value, bool>,
    /// A block parameter that the value is passed to: that of a loop, if there is one.
    pub passed_to: Table<Value, Option<Value>>,
    /// Two operations have the same epoch if they are in one block and nothing from the first up
    /// to the second may change memory. A volatile load counts from just after itself.
    pub epochs: Table<Value, u32>,
    pub final_epochs: Table<Block, u32>,
    pub kept_as_words: Table<Value, bool>,
}

impl Facts {
    pub fn new(body: &Body) -> Facts {
        let flow = Flow::new(body);
        let loops = Loops::new(&flow, &Dominators::new(&flow));
        let (mut uses, mut local_uses) = (body.values.table(0), body.values.table(0));
        let mut blocks = body.values.table(None);
        let mut passed_to = body.values.table(None);
        let mut accumulates = body.values.table(false);
        let mut epochs = body.values.table(0);
        let mut final_epochs = body.blocks.table(0);
        let mut epoch = 0;
        for &block in &flow.order {
            let data = &body[block];
            epoch += 1;
            let mut after_volatile_load = false;
            for &parameter in &data.parameters {
                (blocks[parameter], accumulates[parameter]) = (Some(block), true);
            }
            for &value in &data.operations {
                let op = &body[value].op;
                op.for_each_operand(|operand| {
                    uses[operand] += 1;
                    local_uses[operand] += u32::from(blocks[operand] == Some(block));
                });
                (blocks[value], epochs[value]) = (Some(block), epoch);
                if let Op::Binary(op, left, right) | Op::Checked(op, _, left, right) = *op {
                    accumulates[value] =
                        op != BinaryOp::Multiply && (accumulates[left] || accumulates[right]);
                }
                // A volatile load must be made even if a later check fails.
                let ends_epoch = touches_memory(op) || op.has_effect() && after_volatile_load;
                if ends_epoch {
                    epoch += 1;
                    after_volatile_load = op.is_volatile() && matches!(op, Op::Load { .. });
                }
            }
            final_epochs[block] = epoch;
            data.terminator.for_each_operand(|operand| uses[operand] += 1);
            for edge in data.terminator.edges() {
                for (&argument, &parameter) in
                    edge.arguments.iter().zip(&body[edge.block].parameters)
                {
                    if passed_to[argument].is_none()
                        || flow.position(edge.block) <= flow.position(block)
                    {
                        passed_to[argument] = Some(parameter);
                    }
                }
            }
        }
        let kept_as_words = super::bytes::kept_as_words(body, &flow, &loops);
        Facts {
            flow,
            loops,
            uses,
            local_uses,
            blocks,
            accumulates,
            passed_to,
            epochs,
            final_epochs,
            kept_as_words,
        }
    }

    fn loop_of(&self, value: Value) -> Option<LoopId> {
        self.loops.innermost[self.blocks[value]?]
    }
}

/// Whether an operation may change memory, or must stay in order with those that do.
fn touches_memory(op: &Op) -> bool {
    op.has_effect()
        && !matches!(op, Op::Checked(..) | Op::Check(..) | Op::CheckRange(..) | Op::Assume(..))
}

impl Selector<'_> {
    /// Bounds on an integer, read with or without a sign.
    pub(super) fn bounds(&self, value: Value, sign: Signedness) -> Range {
        let read = |range: Range| match sign {
            Signedness::Signed => range.as_signed(self.body[value].ty),
            Signedness::Unsigned => range.as_unsigned(self.body[value].ty),
        };
        let known = read(self.body.range_of(value));
        let Op::Convert(Conversion::Extend(extension), narrow) = self.body[value].op else {
            return known;
        };
        let derived = read(self.bounds(narrow, extension));
        let both = Range::new(known.low.max(derived.low), known.high.min(derived.high));
        if both.low <= both.high { both } else { derived }
    }

    /// Whether extending the low part of a value would give the whole.
    pub(super) fn fits(&self, value: Value, size: Size, sign: Signedness) -> bool {
        self.bounds(value, sign).within(sign.all(size.ty()))
    }

    /// Whether a check in this block, before `user`, would fail if `value` were `number`.
    pub(super) fn is_checked_against(&self, value: Value, number: i64, user: Value) -> bool {
        let ty = self.body[value].ty;
        let mut earlier = self.body[self.block].operations.iter().take_while(|&&it| it != user);
        earlier.any(|&check| match self.body[check].op {
            Op::CheckRange(checked, range, _) if checked == value => !range.admits(ty, number),
            Op::Check(test, _) if test.left == value => {
                let sign = test.condition.signedness().unwrap_or(Signedness::Signed);
                let fails =
                    |bound| !test.condition.holds(sign.read(ty, number), sign.read(ty, bound));
                self.body.as_integer(test.right).is_some_and(fails)
            }
            _ => false,
        })
    }

    pub(super) fn is_natural(&self, value: Value) -> bool {
        self.bounds(value, Signedness::Signed).low >= 0
    }

    /// Whether a value is computed as often as the operation in hand, for all that loops tell.
    pub(super) fn in_this_loop(&self, value: Value) -> bool {
        self.facts.loop_of(value) == self.facts.loops.innermost[self.block]
    }

    /// Whether the operation in hand is likely to be the last that needs a value.
    pub(super) fn dies_here(&self, value: Value) -> bool {
        self.facts.blocks[value].is_some()
            && self.registers[value].is_none()
            && self.in_this_loop(value)
    }

    /// Whether the operation in hand is all that needs a value.
    pub(super) fn is_private(&self, value: Value) -> bool {
        self.facts.uses[value] == 1 && self.dies_here(value)
    }
}
