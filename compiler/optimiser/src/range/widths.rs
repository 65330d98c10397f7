//! Chooses the type that each value is computed in, from its range and from how many of its low
//! bits are read.

use crosspas_ir::BinaryOp::{Add, And, Multiply, Or, ShiftLeft, Subtract, Xor};
use crosspas_ir::Signedness::{Signed, Unsigned};
use crosspas_ir::{
    Access, Block, Body, Conversion, Op, Range, Signedness, Table, Target, Type, UnaryOp, Value,
    ValueData,
};

use super::Ranges;
use super::interval::contains;
use crate::analysis::operations;
use crate::edit::{Builder, Substitution, Verdict, rewrite};

/// The types that are narrower than `ty` and worth using, the narrowest first.
pub fn candidates(target: &Target, ty: Type) -> impl Iterator<Item = Type> {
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

/// Whether the low bits of the result come from the low bits of the operands alone.
fn is_modular(op: &Op) -> bool {
    matches!(
        op,
        Op::Binary(Add | Subtract | Multiply | And | Or | Xor | ShiftLeft, ..)
            | Op::Unary(UnaryOp::Negate | UnaryOp::Not, _)
    )
}

pub struct Widths {
    /// How much of each value is read; `Void` if none.
    demanded: Table<Value, Type>,
    /// The least type that holds the whole of each value.
    fitting: Table<Value, (Type, Signedness)>,
}

impl Widths {
    pub fn new(body: &Body, target: &Target, order: &[Block], ranges: &Ranges) -> Widths {
        let fit = |(value, data): (Value, &ValueData)| {
            let range = ranges.values.get(value).copied().flatten();
            range.and_then(|range| narrowest(target, data.ty, range)).unwrap_or((data.ty, Unsigned))
        };
        let fitting = body.values.iter().map(fit).collect();
        let mut widths = Widths { demanded: body.values.table(Type::Void), fitting };
        widths.find_demands(body, target, order);
        widths
    }

    /// Demand flows back from the operations that read whole values, through those that do not.
    fn find_demands(&mut self, body: &Body, target: &Target, order: &[Block]) {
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
                for (parameter, argument) in body.bindings(edge) {
                    sources[parameter].push(argument);
                }
            }
        }
        while let Some((value, wanted)) = work.pop() {
            let ty = body[value].ty;
            let wanted = candidates(target, ty).find(|&narrow| narrow >= wanted).unwrap_or(ty);
            if wanted > self.demanded[value] {
                self.demanded[value] = wanted;
                let converts = matches!(body[value].op, Op::Convert(..));
                let computed = if converts { wanted } else { wanted.min(self.fitting[value].0) };
                work.extend(sources[value].iter().map(|&source| (source, computed)));
            }
        }
    }

    /// The type to compute a value in, if that is not its own.
    fn chosen(&self, body: &Body, value: Value) -> Option<Type> {
        let ty = (*self.demanded.get(value)?).min(self.fitting[value].0);
        (ty != Type::Void && ty != body[value].ty).then_some(ty)
    }

    fn is_partial(&self, value: Value) -> bool {
        self.demanded[value] < self.fitting[value].0
    }

    /// How to extend what is computed of a value. A part is extended with zeros, since a
    /// conversion of the value may be known to have no more bits than the part has.
    fn extension(&self, value: Value) -> Signedness {
        if self.is_partial(value) { Unsigned } else { self.fitting[value].1 }
    }

    /// What was known of the upper bits of a value that is only partly computed no longer holds.
    fn forget_partial(&self, body: &mut Body, order: &[Block]) {
        for value in operations(body, order).collect::<Vec<_>>() {
            if matches!(body[value].op, Op::Convert(..)) && self.is_partial(value) {
                body[value].range = None;
            }
        }
        rewrite(body, order, |builder, value| match builder.body[value].op {
            Op::Assume(subject, _) if self.is_partial(subject) => Verdict::Remove,
            _ => Verdict::Keep,
        });
    }

    pub fn apply(&self, body: &mut Body, target: &Target, order: &[Block]) {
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
            Verdict::Replace(builder.stand_in_for(value, narrow, self.extension(value)))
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
                    b.stand_in_for(old, narrow, self.extension(old))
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
