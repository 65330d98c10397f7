//! Moves what does not change in a loop to just before it.

use std::mem::take;

use crosspas_ir::{BinaryOp, Block, Body, Conversion, LoopId, Op, Table, Target, Value};

use crate::analysis::{Aliases, Shape, defining_blocks, operations, touches, touches_volatile};
use crate::edit::add_preheaders;
use crate::pass::Context;

/// A loop with more stores and calls than this is taken to change all memory.
const MOST_WRITERS: usize = 128;

struct Hoister<'a> {
    context: &'a Context<'a>,
    shape: &'a Shape,
    aliases: Aliases<'a>,
    homes: Table<Value, Option<Block>>,
}

/// How sure an operation is to run once its loop is entered.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Likelihood {
    Possible,
    EveryIteration,
    /// Nothing that could stop the program, or be seen from outside it, comes first.
    Certain,
}

pub fn hoist(body: &mut Body, context: &Context) -> bool {
    let (shape, changed) = &add_preheaders(body);
    if shape.loops.all.is_empty() {
        return false;
    }
    let aliases = Aliases::new(body, &shape.flow.order, context);
    let homes = defining_blocks(body, &shape.flow.order);
    let mut hoister = Hoister { context, shape, aliases, homes };
    shape.loops.all.ids().fold(*changed, |changed, id| hoister.run(body, id) | changed)
}

impl Hoister<'_> {
    fn run(&mut self, body: &mut Body, id: LoopId) -> bool {
        let found = &self.shape.loops.all[id];
        let preheader = self.shape.preheader(id);
        let writes = |&value: &Value| {
            matches!(
                body[value].op,
                Op::Store { .. } | Op::Copy { .. } | Op::Fill { .. } | Op::Call { .. }
            )
        };
        let writers: Vec<Value> = operations(body, &found.blocks).filter(writes).collect();
        let recurses = writers.iter().any(|&value| self.context.may_recurse(&body[value].op));
        let before = body[preheader].operations.len();
        for &block in found.blocks.iter().filter(|&&it| self.shape.loops.innermost[it] == Some(id))
        {
            let mut likelihood = match block {
                _ if block == found.header => Likelihood::Certain,
                _ if self.shape.runs_every_time(id, block) => Likelihood::EveryIteration,
                // What is hoisted would have to be saved across each call.
                _ if recurses => continue,
                _ => Likelihood::Possible,
            };
            for value in take(&mut body[block].operations) {
                if self.is_invariant(body, id, value)
                    && self.may_move(body, value, likelihood, &writers)
                {
                    if likelihood != Likelihood::Certain && body[value].op.is_pure() {
                        body[value].range = None;
                    }
                    body[preheader].operations.push(value);
                    self.homes[value] = Some(preheader);
                    continue;
                }
                if likelihood == Likelihood::Certain
                    && is_barrier(body, self.context.target(), value)
                {
                    likelihood = Likelihood::EveryIteration;
                }
                body[block].operations.push(value);
            }
        }
        body[preheader].operations.len() != before
    }

    fn is_invariant(&self, body: &Body, id: LoopId, value: Value) -> bool {
        let mut invariant = true;
        body[value].op.for_each_operand(|operand| {
            invariant &=
                !self.homes[operand].is_some_and(|home| self.shape.loops.contains(id, home));
        });
        invariant
    }

    fn may_move(
        &self,
        body: &Body,
        value: Value,
        likelihood: Likelihood,
        writers: &[Value],
    ) -> bool {
        use BinaryOp::{Modulo, Multiply, Quotient, Remainder};
        let needed = match body[value].op {
            Op::Load { .. } => {
                let touch = touches(body, self.context.target(), value).next().expect("it loads");
                let changes =
                    |&writer: &Value| self.aliases.may_write(body, writer, &touch.location);
                if touch.volatile || writers.len() > MOST_WRITERS || writers.iter().any(changes) {
                    return false;
                }
                // An address that is computed may be a bad one until it has been checked.
                let is_safe = touch.location.is_always_there(self.context.module, body);
                if is_safe { Likelihood::EveryIteration } else { Likelihood::Certain }
            }
            Op::Check(..) | Op::CheckRange(..) | Op::Checked(..) | Op::Assume(..) => {
                Likelihood::Certain
            }
            // Some CPUs trap on a division by zero.
            Op::Binary(Quotient(_) | Remainder(_) | Modulo, _, divisor) => {
                let is_safe = body.as_integer(divisor).is_some_and(|number| number != 0);
                if is_safe { Likelihood::EveryIteration } else { Likelihood::Certain }
            }
            ref op if !op.is_pure() => return false,
            Op::Binary(Multiply, ..) | Op::Compare(_) | Op::Convert(Conversion::ToInteger, _) => {
                Likelihood::EveryIteration
            }
            _ if body[value].ty.is_float() => Likelihood::EveryIteration,
            _ => Likelihood::Possible,
        };
        likelihood >= needed
    }
}

fn is_barrier(body: &Body, target: &Target, value: Value) -> bool {
    match body[value].op {
        Op::Call { .. } | Op::Check(..) | Op::CheckRange(..) | Op::Checked(..) => true,
        _ => touches_volatile(body, target, value),
    }
}
