//! Computes each integer no wider than it must be: than its range, or than the low bits that its
//! users read. A narrowed value is extended again for its users, and simplification then cancels
//! each extension against the truncation of a narrowed user.

use crosspas_ir::BinaryOp::{
    Add, And, Multiply, Or, Quotient, Remainder, ShiftLeft, ShiftRight, Subtract, Xor,
};
use crosspas_ir::Signedness::{Signed, Unsigned};
use crosspas_ir::{
    Access, BinaryOp, Block, Body, Conversion, Op, Range, Signedness, Table, Target, Terminator,
    Test, Type, UnaryOp, Value,
};

use super::interval::{contains, is_non_negative, join, overlaps, width};
use super::{Operands, Ranges};
use crate::analysis::{Shape, operations};
use crate::edit::{Builder, Substitution, Verdict, rewrite};
use crate::pass::Context;

/// The types that are narrower than `ty` and worth using, the narrowest first.
fn candidates(target: &Target, ty: Type) -> impl Iterator<Item = Type> {
    let least = target.narrowest_bytes;
    [Type::I8, Type::I16].into_iter().filter(move |narrow| {
        ty.is_integer() && narrow.bits() < ty.bits() && narrow.bits() >= 8 * least
    })
}

/// The narrower type that holds a value of this range, and how to extend it again. Extending a
/// byte with its sign costs more than the byte saves.
pub fn narrowest(target: &Target, ty: Type, range: Range) -> Option<(Type, Signedness)> {
    let forms = candidates(target, ty).flat_map(|narrow| [(narrow, Unsigned), (narrow, Signed)]);
    forms
        .filter(|&form| form != (Type::I8, Signed))
        .find(|&(narrow, sign)| contains(ty, sign.all(narrow), range))
}

pub fn narrow(body: &mut Body, context: &Context) -> bool {
    let target = context.target();
    let shape = Shape::new(body);
    let order = &shape.flow.order;
    let ranges = Ranges::new(body, &shape);
    let count = body.values.len();
    rewrite(body, order, |builder, value| narrow_operands(builder, target, &ranges, value));
    order.iter().for_each(|&block| narrow_ending(body, target, &ranges, block));
    let widths = Widths::new(body, target, order, &ranges);
    widths.apply(body, target, order);
    body.values.len() != count
}

/// Narrows the operations whose low bits depend on all of their operands.
fn narrow_operands(
    builder: &mut Builder,
    target: &Target,
    ranges: &Ranges,
    value: Value,
) -> Verdict {
    let operands = ranges.operands[value];
    builder.body.narrow_subject(value, operands.0);
    builder.body[value].op = match builder.body[value].op {
        Op::Compare(test) => Op::Compare(narrow_test(builder, target, test, operands)),
        Op::Check(test, fault) => Op::Check(narrow_test(builder, target, test, operands), fault),
        Op::CheckRange(subject, range, fault) => {
            match narrow_labels(target, builder.body[subject].ty, operands.0, &[range]) {
                Some((ty, labels)) => {
                    Op::CheckRange(builder.truncate(subject, ty), labels[0], fault)
                }
                None => return Verdict::Keep,
            }
        }
        Op::Binary(op @ (Quotient(sign) | Remainder(sign) | ShiftRight(sign)), left, right) => {
            return narrow_division(builder, target, (op, sign), (left, right), operands);
        }
        Op::Binary(Multiply, left, right) => {
            let left = expose_width(builder, target, left, operands.0);
            Op::Binary(Multiply, left, expose_width(builder, target, right, operands.1))
        }
        _ => return Verdict::Keep,
    };
    Verdict::Keep
}

/// Writes a value as an extension if it is one in effect, which back ends look for.
fn expose_width(builder: &mut Builder, target: &Target, value: Value, range: Range) -> Value {
    let ty = builder.body[value].ty;
    match narrowest(target, ty, range) {
        Some((narrow, sign)) => {
            let narrow = builder.truncate(value, narrow);
            builder.resize(narrow, ty, sign)
        }
        None => value,
    }
}

fn narrow_division(
    builder: &mut Builder,
    target: &Target,
    (op, sign): (BinaryOp, Signedness),
    (left, right): (Value, Value),
    ranges: Operands,
) -> Verdict {
    let ty = builder.body[left].ty;
    let shifts = matches!(op, ShiftRight(_));
    let fits = |&narrow: &Type| {
        // The most negative number is left out: divided by -1, it does not fit.
        let all = sign.all(narrow);
        let dividends = Range::new(all.low + i64::from(sign == Signed), all.high);
        contains(ty, dividends, ranges.0) && (shifts || contains(ty, all, ranges.1))
    };
    let Some(narrow) = candidates(target, ty).find(fits) else { return Verdict::Keep };
    let left = builder.truncate(left, narrow);
    let right = if shifts { right } else { builder.truncate(right, narrow) };
    let result = builder.binary(op, left, right);
    Verdict::Replace(builder.resize(result, ty, sign))
}

fn narrow_test(builder: &mut Builder, target: &Target, test: Test, ranges: Operands) -> Test {
    let ty = builder.body[test.left].ty;
    let form = candidates(target, ty).find_map(|narrow| {
        let both = join(ty, ranges.0, ranges.1);
        let condition = match test.condition.signedness() {
            None if width(both) <= narrow.unsigned(-1) => test.condition,
            _ if contains(ty, Unsigned.all(narrow), both) => {
                test.condition.with_signedness(Unsigned)
            }
            _ if contains(ty, Signed.all(narrow), both) => test.condition,
            _ => return None,
        };
        Some((narrow, condition))
    });
    form.map_or(test, |(narrow, condition)| {
        Test::new(
            condition,
            builder.truncate(test.left, narrow),
            builder.truncate(test.right, narrow),
        )
    })
}

/// A type whose bits tell the values of `known` apart, and the part of each label among them.
fn narrow_labels(
    target: &Target,
    ty: Type,
    known: Range,
    labels: &[Range],
) -> Option<(Type, Vec<Range>)> {
    let narrow = candidates(target, ty).find(|narrow| width(known) <= narrow.unsigned(-1))?;
    let part = |&labels: &Range| {
        let mut parts = overlaps(ty, known, labels);
        let part = parts.next().filter(|_| parts.next().is_none())?;
        let low = narrow.unsigned(part.low);
        let part = Range::new(low, low + width(part));
        let wraps = part.high > narrow.unsigned(-1);
        Some(if wraps { super::interval::normal(narrow, part) } else { part })
    };
    Some((narrow, labels.iter().map(part).collect::<Option<_>>()?))
}

fn narrow_ending(body: &mut Body, target: &Target, ranges: &Ranges, block: Block) {
    let Some(ending) = &ranges.endings[block] else { return };
    let mut terminator = body[block].terminator.clone();
    let builder = &mut Builder::at_end(body, block);
    match &mut terminator {
        Terminator::Branch { test, .. } => {
            *test = narrow_test(builder, target, *test, ending.operands)
        }
        Terminator::Switch { value, cases, .. } => {
            let labels: Vec<Range> = cases.iter().map(|case| case.labels).collect();
            let (ty, known) = (builder.body[*value].ty, ending.operands.0);
            if is_non_negative(ty, known)
                && let Some((narrow, labels)) = narrow_labels(target, ty, known, &labels)
                && known.as_unsigned(ty).high <= narrow.unsigned(-1)
            {
                *value = builder.truncate(*value, narrow);
                cases.iter_mut().zip(labels).for_each(|(case, labels)| case.labels = labels);
            }
        }
        _ => {}
    }
    body[block].terminator = terminator;
}

/// Whether the low bits of the result come from the low bits of the operands alone.
fn is_modular(op: &Op) -> bool {
    matches!(
        op,
        Op::Binary(Add | Subtract | Multiply | And | Or | Xor | ShiftLeft, ..)
            | Op::Unary(UnaryOp::Negate | UnaryOp::Not, _)
    )
}

struct Widths {
    /// How much of each value is read; `Void` if none.
    demanded: Table<Value, Type>,
    /// The least type that holds the whole of each value.
    fitting: Table<Value, (Type, Signedness)>,
}

impl Widths {
    fn new(body: &Body, target: &Target, order: &[Block], ranges: &Ranges) -> Widths {
        let fit = |(value, data): (Value, &crosspas_ir::ValueData)| {
            let range = ranges.values.get(value).copied().flatten();
            range.and_then(|range| narrowest(target, data.ty, range)).unwrap_or((data.ty, Unsigned))
        };
        let fitting = body.values.iter().map(fit).collect();
        let mut widths = Widths { demanded: body.values.table(Type::Void), fitting };

        let mut sources = body.values.table(Vec::new());
        let mut work = Vec::new();
        for &block in order {
            for &value in &body[block].operations {
                match body[value].op {
                    Op::Assume(..) => {}
                    Op::Binary(ShiftLeft, left, count) => {
                        sources[value].push(left);
                        work.push((count, Type::I8));
                    }
                    ref op if is_modular(op) && body[value].ty.is_integer() => {
                        op.for_each_operand(|operand| sources[value].push(operand));
                    }
                    Op::Convert(Conversion::Truncate, wide) => sources[value].push(wide),
                    Op::Convert(Conversion::Extend(_), narrow) => sources[value].push(narrow),
                    ref op => op.for_each_operand(|operand| work.push((operand, body[operand].ty))),
                }
            }
            let terminator = &body[block].terminator;
            terminator.for_each_own_operand(|operand| work.push((operand, body[operand].ty)));
            for edge in terminator.edges() {
                for (&parameter, &argument) in
                    body[edge.block].parameters.iter().zip(&edge.arguments)
                {
                    sources[parameter].push(argument);
                }
            }
        }
        while let Some((value, wanted)) = work.pop() {
            let ty = body[value].ty;
            let wanted = candidates(target, ty).find(|&narrow| narrow >= wanted).unwrap_or(ty);
            if wanted > widths.demanded[value] {
                widths.demanded[value] = wanted;
                let converts = matches!(body[value].op, Op::Convert(..));
                let computed = if converts { wanted } else { wanted.min(widths.fitting[value].0) };
                work.extend(sources[value].iter().map(|&source| (source, computed)));
            }
        }
        widths
    }

    /// The type to compute a value in, if that is not its own.
    fn chosen(&self, body: &Body, value: Value) -> Option<Type> {
        let ty = (*self.demanded.get(value)?).min(self.fitting[value].0);
        (ty != Type::Void && ty != body[value].ty).then_some(ty)
    }

    /// What was known of the upper bits of a value that is only partly computed no longer holds.
    fn forget_partial(&self, body: &mut Body, order: &[Block]) {
        let partial = |value: Value| self.demanded[value] < self.fitting[value].0;
        for value in operations(body, order).collect::<Vec<_>>() {
            if matches!(body[value].op, Op::Convert(..)) && partial(value) {
                body[value].range = None;
            }
        }
        rewrite(body, order, |builder, value| match builder.body[value].op {
            Op::Assume(subject, _) if partial(subject) => Verdict::Remove,
            _ => Verdict::Keep,
        });
    }

    fn apply(&self, body: &mut Body, target: &Target, order: &[Block]) {
        self.forget_partial(body, order);
        rewrite(body, order, |builder, value| {
            let Some(ty) = self.chosen(builder.body, value) else { return Verdict::Keep };
            let mut op = builder.body[value].op.clone();
            match op {
                Op::Load { address, access }
                    if access != Access::Volatile && ty == self.demanded[value] =>
                {
                    let spare = target.size_of(builder.body[value].ty) - target.size_of(ty);
                    let skipped = if target.big_endian { spare } else { 0 };
                    let address = builder.displace(target, address, skipped.into());
                    op = Op::Load { address, access: Access::Untyped };
                }
                Op::Binary(ShiftLeft, left, count) => {
                    op = Op::Binary(ShiftLeft, builder.truncate(left, ty), count);
                }
                _ if is_modular(&op) => op.map_operands(|operand| builder.truncate(operand, ty)),
                _ => return Verdict::Keep,
            }
            let narrow = builder.emit(op, ty);
            Verdict::Replace(builder.stand_in_for(value, narrow, self.fitting[value].1))
        });
        self.narrow_parameters(body, order);
    }

    fn narrow_parameters(&self, body: &mut Body, order: &[Block]) {
        let mut widened = Substitution::default();
        for &block in &order[1..] {
            for (index, old) in body[block].parameters.clone().into_iter().enumerate() {
                let Some(ty) = self.chosen(body, old) else { continue };
                let narrow = body.add_value(Op::Parameter, ty, None);
                body[block].parameters[index] = narrow;
                let wide = Builder::at_start(body, block, |b| {
                    b.stand_in_for(old, narrow, self.fitting[old].1)
                });
                widened.replace(old, wide);
            }
        }
        if !widened.apply(body) {
            return;
        }
        for &block in order {
            let mut terminator = body[block].terminator.clone();
            for edge in terminator.edges_mut() {
                for (index, argument) in edge.arguments.iter_mut().enumerate() {
                    let ty = body[body[edge.block].parameters[index]].ty;
                    *argument = Builder::at_end(body, block).truncate(*argument, ty);
                }
            }
            body[block].terminator = terminator;
        }
    }
}
