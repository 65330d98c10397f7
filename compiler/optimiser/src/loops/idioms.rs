//! Replaces a counted loop that only fills or copies arrays by `Fill` and `Copy`.

use crosspas_ir::{BinaryOp, Block, Body, Op, Signedness, Target, Terminator, Type, Value};

use super::counter::{Counter, for_each_counter};
use crate::address::{Linear, Linears, Term, computes_addresses, emit_sum};
use crate::analysis::{Aliases, Location, Shape, Touch, touches, touches_volatile, use_counts};
use crate::edit::Builder;
use crate::pass::Context;
use crate::range::Ranges;
use crate::range::interval::{view, width};

/// A block move costs more to start than a loop does.
const LEAST_BYTES: i64 = 48;
/// A loop with more values than this is not examined.
const MOST_VALUES: usize = 32;

enum Source {
    Byte(Value),
    Memory(Linear),
}

struct Move {
    to: Linear,
    from: Source,
    element: i64,
}

pub fn recognise_idioms(body: &mut Body, context: &Context) -> bool {
    let shape = Shape::new(body);
    let order = &shape.flow.order;
    let is_candidate = |blocks: &[Block]| blocks.len() == 1 && computes_addresses(body, blocks);
    if !shape.loops.all.items().iter().any(|found| is_candidate(&found.blocks)) {
        return false;
    }
    let ranges = Ranges::new(body, &shape);
    let linears = Linears::new(body, context.target(), order, &ranges);
    let (aliases, uses) = (Aliases::new(body, order, context), use_counts(body, order));
    let mut gone = body.values.table(false);
    let changed = for_each_counter(body, |body, shape, id, counter| {
        let &[block] = &shape.loops.all[id].blocks[..] else { return false };
        let own = Vec::from_iter(body[block].values());
        let inner = inner_uses(body, block, &own);
        let is_closed = own.iter().map(|&value| uses[value]).sum::<u32>() == inner;
        if !is_closed
            || body[block].parameters.len() != 1
            || counter.exit.arguments.iter().any(|it| own.contains(it))
        {
            return false;
        }
        let finder = Finder {
            target: context.target(),
            linears: &linears,
            aliases: &aliases,
            counter: &counter,
            own: &own,
        };
        let is_replaced = finder.moves(body).is_some_and(|moves| {
            replace(body, context.target(), shape.preheader(id), &counter, &moves)
        });
        own.iter().for_each(|&value| gone[value] = is_replaced);
        is_replaced
    });
    // A promise is not a use, so one may follow a loop that has gone.
    for block in body.blocks.items_mut() {
        let is_orphan =
            |&it: &Value| matches!(body.values[it].op, Op::Assume(subject, _) if gone[subject]);
        block.operations.retain(|value| !is_orphan(value));
    }
    changed
}

/// How often a block uses its own values.
fn inner_uses(body: &Body, block: Block, own: &[Value]) -> u32 {
    let mut count = 0;
    let mut note = |value| count += u32::from(own.contains(&value));
    for &value in
        body[block].operations.iter().filter(|&&it| !matches!(body[it].op, Op::Assume(..)))
    {
        body[value].op.for_each_operand(&mut note);
    }
    body[block].terminator.for_each_operand(note);
    count
}

struct Finder<'a> {
    target: &'a Target,
    linears: &'a Linears<'a>,
    aliases: &'a Aliases<'a>,
    counter: &'a Counter,
    /// The values of the loop.
    own: &'a [Value],
}

impl Finder<'_> {
    fn moves(&self, body: &mut Body) -> Option<Vec<Move>> {
        let is_plain = |&value: &Value| match body[value].op {
            Op::Load { .. } | Op::Store { .. } => !touches_volatile(body, self.target, value),
            ref op => !op.has_effect() || matches!(op, Op::Assume(..)),
        };
        if self.own.len() > MOST_VALUES || !self.own.iter().all(is_plain) {
            return None;
        }
        let all: Vec<Touch> =
            self.own.iter().flat_map(|&it| touches(body, self.target, it)).collect();
        // Whole arrays are compared, since the iterations are to be reordered.
        let whole = |touch: &Touch| Location { size: None, ..touch.location };
        let clashes = |a: &Touch, b: &Touch| {
            a.operation != b.operation && self.aliases.may_overlap(&whole(a), &whole(b))
        };
        let stores = || all.iter().filter(|touch| touch.writes);
        if stores().any(|store| all.iter().any(|other| clashes(store, other)))
            || stores().count() == 0
        {
            return None;
        }
        stores().map(|store| self.as_move(body, store)).collect()
    }

    fn as_move(&self, body: &mut Body, store: &Touch) -> Option<Move> {
        let Op::Store { value, .. } = body[store.operation].op else { return None };
        let element = store.location.size?;
        let to = self.sweep(body, store.address, element)?;
        let from = match body[value].op {
            Op::Load { address, .. } if self.own.contains(&value) => {
                Source::Memory(self.sweep(body, address, element)?)
            }
            _ if body[value].ty == Type::I8 && !self.own.contains(&value) => Source::Byte(value),
            Op::Integer(0) | Op::Float(0) => Source::Byte(body.integer(Type::I8, 0)),
            _ => return None,
        };
        Some(Move { to, from, element })
    }

    /// An address that goes up by one element as the counter does.
    fn sweep(&self, body: &mut Body, address: Value, element: i64) -> Option<Linear> {
        let sum = self.linears.of(body, address)?;
        let moving: Vec<&Term> =
            sum.terms.iter().filter(|term| self.own.contains(&term.value)).collect();
        let &[term] = &moving[..] else { return None };
        let (ty, parameter) = (body[term.value].ty, self.counter.parameter);
        let counts = view(ty, body.range_of(parameter), term.sign);
        let is_steady = ty == self.target.address_type() || width(counts) < ty.unsigned(-1);
        (term.value == parameter
            && term.scale == element
            && is_steady
            && !self.own.contains(&sum.base))
        .then_some(sum)
    }
}

fn replace(
    body: &mut Body,
    target: &Target,
    preheader: Block,
    counter: &Counter,
    moves: &[Move],
) -> bool {
    let (word, most) =
        (target.address_type(), counter.trips(body).unwrap_or(counter.most_trips(body)));
    let ty = body[counter.parameter].ty;
    if most > ty.unsigned(-1)
        || moves
            .iter()
            .any(|it| most * it.element < LEAST_BYTES || most * it.element > word.unsigned(-1))
    {
        return false;
    }
    let Some(end) = counter.end(body) else { return false };
    let place = body[counter.bottom].place;
    let builder = &mut Builder { body, block: preheader, place };
    let trips = counter.emit_trips(builder).expect("it has an end");
    let trips = builder.resize(trips, word, Signedness::Unsigned);
    let lowest =
        if counter.step > 0 { counter.first } else { builder.immediate(BinaryOp::Add, end, 1) };
    let start = |builder: &mut Builder, sum: &Linear| {
        let at_lowest = |&term: &Term| {
            if term.value == counter.parameter { Term { value: lowest, ..term } } else { term }
        };
        let terms: Vec<Term> = sum.terms.iter().map(at_lowest).collect();
        let index = emit_sum(builder, word, &terms, sum.constant);
        builder.offset(sum.base, index)
    };
    for Move { to, from, element } in moves {
        let size = builder.immediate(BinaryOp::Multiply, trips, *element);
        let (to, aligned) = (start(builder, to), *element > 1 || target.alignment == 1);
        let op = match from {
            &Source::Byte(byte) => Op::Fill { to, byte, size, aligned },
            Source::Memory(from) => Op::Copy { to, from: start(builder, from), size, aligned },
        };
        builder.emit(op, Type::Void);
    }
    body[preheader].terminator = Terminator::Jump(counter.exit.clone());
    true
}
