//! Verifies the types of operands, results and edges, and the ranges that go with them.

use super::{Flaw, Site};
use crate::{
    BinaryOp, Block, Body, Callee, Case, Conversion, Flow, Module, Op, Range, Signature,
    Signedness, Terminator, Test, Type, UnaryOp, Value,
};

pub(super) fn check(
    module: &Module,
    signature: &Signature,
    body: &Body,
    flow: &Flow,
) -> Result<(), Flaw> {
    let types = Types { module, body };
    let as_declared = types.are(body.parameters(), signature.parameters.iter().copied());
    Site::Parameters(body.entry()).require(as_declared, "the signature has other parameters")?;
    flow.order.iter().try_for_each(|&block| types.check_block(block, signature.result))
}

struct Types<'a> {
    module: &'a Module,
    body: &'a Body,
}

impl Types<'_> {
    fn check_block(&self, block: Block, result: Type) -> Result<(), Flaw> {
        let data = &self.body[block];
        for &value in &data.parameters {
            let site = Site::Parameters(block);
            site.require(self.of(value) != Type::Void, "a parameter is void")?;
            self.check_fact(site, value)?;
        }
        for &value in &data.operations {
            let site = Site::Operation(block, value);
            site.require(self.suit(&self.body[value].op, self.of(value)), "the types do not suit")?;
            self.check_fact(site, value)?;
        }
        let site = Site::Terminator(block);
        for edge in data.terminator.edges() {
            let parameters = self.body[edge.block].parameters.iter().map(|&value| self.of(value));
            site.require(self.are(&edge.arguments, parameters), "an edge has the wrong arguments")?;
        }
        self.check_terminator(site, &data.terminator, result)
    }

    fn check_fact(&self, site: Site, value: Value) -> Result<(), Flaw> {
        let suits = self.body[value].range.is_none_or(|range| self.range_suits(value, range));
        site.require(suits, "a range is empty, or not of an integer")
    }

    fn check_terminator(
        &self,
        site: Site,
        terminator: &Terminator,
        result: Type,
    ) -> Result<(), Flaw> {
        match terminator {
            Terminator::Branch { test, .. } => {
                site.require(self.test_suits(test), "the types do not suit")
            }
            Terminator::Switch { value, cases, .. } => {
                let suits = cases.iter().all(|case| self.range_suits(*value, case.labels));
                site.require(suits && self.of(*value).is_integer(), "the labels do not suit")?;
                site.require(are_apart(self.of(*value), cases), "two cases overlap")
            }
            Terminator::Table { index, edges } => {
                let is_narrow = matches!(self.of(*index), Type::I8 | Type::I16);
                site.require(is_narrow, "the index is not an i8 or an i16")?;
                let fits = (1..=Terminator::MOST_TABLE_EDGES).contains(&edges.len());
                site.require(fits, "the table is empty or too long")?;
                let are_bare = edges.iter().all(|edge| edge.arguments.is_empty());
                site.require(are_bare, "an edge of a table has arguments")
            }
            Terminator::Return(value) => {
                let returned = value.map_or(Type::Void, |value| self.of(value));
                site.require(returned == result, "the signature has another result")
            }
            Terminator::Jump(_) | Terminator::Fail(_) | Terminator::Unreachable => Ok(()),
        }
    }

    fn of(&self, value: Value) -> Type {
        self.body[value].ty
    }

    fn are(&self, values: &[Value], types: impl IntoIterator<Item = Type>) -> bool {
        values.iter().map(|&value| self.of(value)).eq(types)
    }

    /// Whether an operation can take its operands and give a result of type `ty`.
    fn suit(&self, op: &Op, ty: Type) -> bool {
        use Type::{Address, I8, Void};
        let bytes = self.module.target.address_type();
        match *op {
            Op::Unary(op, operand) => self.of(operand) == ty && unary_suits(op, ty),
            Op::Binary(op, left, right) => {
                self.are(&[left, right], [ty, op.right_type(ty)]) && binary_suits(op, ty)
            }
            Op::Checked(op, _, left, right) => {
                use BinaryOp::{Add, Divide, Multiply, Subtract};
                let has_check = matches!(op, Add | Subtract | Multiply | Divide);
                has_check && self.are(&[left, right], [ty, ty]) && binary_suits(op, ty)
            }
            Op::Compare(test) => ty == I8 && self.test_suits(&test),
            Op::Convert(how, operand) => conversion_suits(how, self.of(operand), ty, bytes),
            Op::Offset(base, by) => ty == Address && self.are(&[base, by], [Address, bytes]),
            Op::Load { address, .. } => ty != Void && self.of(address) == Address,
            Op::Store { address, .. } => ty == Void && self.of(address) == Address,
            Op::Copy { to, from, size, .. } => {
                ty == Void && self.are(&[to, from, size], [Address, Address, bytes])
            }
            Op::Fill { to, byte, size, .. } => {
                ty == Void && self.are(&[to, byte, size], [Address, I8, bytes])
            }
            Op::Call { callee: Callee::Direct(id), ref arguments } => {
                let signature = &self.module.functions[id].signature;
                ty == signature.result && self.are(arguments, signature.parameters.iter().copied())
            }
            Op::Call { callee: Callee::Indirect(address), .. } => self.of(address) == Address,
            Op::Check(test, _) => ty == Void && self.test_suits(&test),
            Op::CheckRange(value, range, _) | Op::Assume(value, range) => {
                ty == Void && self.range_suits(value, range)
            }
            _ => false,
        }
    }

    fn test_suits(&self, test: &Test) -> bool {
        let ty = self.of(test.left);
        let sign_suits = match test.condition.signedness() {
            Some(Signedness::Signed) => ty != Type::Address,
            Some(Signedness::Unsigned) => !ty.is_float(),
            None => true,
        };
        sign_suits && self.of(test.right) == ty
    }

    /// The bounds stay far from those of `i64`, so that arithmetic on them cannot overflow.
    fn range_suits(&self, value: Value, range: Range) -> bool {
        let is_modest = range.within(Range::new(-1 << 40, 1 << 40));
        self.of(value).is_integer() && range.low <= range.high && is_modest
    }
}

fn unary_suits(op: UnaryOp, ty: Type) -> bool {
    match op {
        UnaryOp::Negate => ty.is_integer() || ty.is_float(),
        UnaryOp::Not => ty.is_integer(),
        UnaryOp::Absolute | UnaryOp::SquareRoot => ty.is_float(),
    }
}

fn binary_suits(op: BinaryOp, ty: Type) -> bool {
    match op {
        BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply => ty.is_integer() || ty.is_float(),
        BinaryOp::Divide => ty.is_float(),
        _ => ty.is_integer(),
    }
}

fn conversion_suits(how: Conversion, from: Type, to: Type, address_type: Type) -> bool {
    let are_integers = from.is_integer() && to.is_integer();
    match how {
        Conversion::Extend(_) => are_integers && from.bits() < to.bits(),
        Conversion::Truncate => are_integers && from.bits() > to.bits(),
        Conversion::ToFloat(_) => from.is_integer() && to.is_float(),
        Conversion::ToInteger => from.is_float() && to.is_integer(),
        Conversion::Resize => from.is_float() && to.is_float() && from != to,
        Conversion::Reinterpret => [(Type::Address, address_type), (Type::F32, Type::I32)]
            .into_iter()
            .any(|pair| pair == (from, to) || pair == (to, from)),
    }
}

/// Labels wrap with their type, so the last case may run round into the first.
fn are_apart(ty: Type, cases: &[Case]) -> bool {
    let span = |labels: Range| (ty.unsigned(labels.low), labels.high - labels.low);
    let mut spans: Vec<_> = cases.iter().map(|case| span(case.labels)).collect();
    spans.sort_unstable();
    spans.extend(spans.first().map(|&(start, length)| (start + (1 << ty.bits()), length)));
    spans.windows(2).all(|pair| pair[0].0 + pair[0].1 < pair[1].0)
}
