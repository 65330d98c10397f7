//! Replaces reals by integers, memory and calls of the library.
//!
//! A single becomes its bits, as an `I32`. A double lives in memory: it is passed by its address,
//! and returned through an address that comes before the other parameters.

use std::mem::{replace, take};

use crosspas_ir::Signedness::Signed;
use crosspas_ir::{
    Access, BinaryOp, Block, Body, Condition, Conversion, Edge, Flow, MergeError, Module, Op,
    Range, Signature, Signedness, Slot, Table, Target, Terminator, Test, Type, UnaryOp, Value,
};
use rustc_hash::FxHashMap;

use super::arithmetic::bounds;
use super::doubles::{self, Constants};
use super::routines::Routines;
use super::slots::add_slot;
use crate::edit::{Builder, Substitution, compact};

const SIGN_BIT: i64 = 1 << 31;

pub fn soften_floats(module: &mut Module) -> Result<(), MergeError> {
    let results: Table<_, _> =
        module.functions.items().iter().map(|f| f.signature.result).collect();
    module
        .functions
        .items_mut()
        .iter_mut()
        .for_each(|function| soften_signature(&mut function.signature));
    let mut constants = Constants::default();
    Routines::for_each_body(module, |routines, id, body| {
        let returns_double = results[id] == Type::F64;
        if !returns_double && !body.values.items().iter().any(|data| data.ty.is_float()) {
            return Ok(());
        }
        compact(body);
        Softener::new(routines, &mut constants, body, returns_double).run(body)?;
        compact(body);
        Ok(())
    })
}

fn softened(ty: Type) -> Type {
    match ty {
        Type::F32 => Type::I32,
        Type::F64 => Type::Address,
        _ => ty,
    }
}

fn soften_signature(signature: &mut Signature) {
    signature.parameters.iter_mut().for_each(|ty| *ty = softened(*ty));
    if signature.result == Type::F64 {
        signature.parameters.insert(0, Type::Address);
        signature.result = Type::Void;
    }
    signature.result = softened(signature.result);
}

struct Softener<'a, 'module> {
    routines: &'a mut Routines<'module>,
    constants: &'a mut Constants,
    target: Target,
    /// The types that the values had before.
    types: Table<Value, Type>,
    /// The address of each double.
    homes: FxHashMap<Value, Value>,
    /// Where to return a double.
    result: Option<Value>,
    /// For copies that go round in a cycle.
    spare: Option<Slot>,
    substitution: Substitution,
}

type Softened<T> = Result<T, MergeError>;

impl<'a, 'module> Softener<'a, 'module> {
    fn new(
        routines: &'a mut Routines<'module>,
        constants: &'a mut Constants,
        body: &mut Body,
        returns_double: bool,
    ) -> Self {
        let (target, entry) = (routines.module.target, body.entry());
        let result = returns_double.then(|| body.add_value(Op::Parameter, Type::Address, None));
        body[entry].parameters.splice(0..0, result);
        let homes = doubles::place(body, &Flow::new(body), target.alignment, result);
        let types = body.values.items().iter().map(|data| data.ty).collect();
        for data in body.values.items_mut().iter_mut().filter(|data| !data.op.is_constant()) {
            data.ty = softened(data.ty);
        }
        let substitution = Substitution::default();
        Softener { routines, constants, target, types, homes, result, spare: None, substitution }
    }

    fn run(mut self, body: &mut Body) -> Softened<()> {
        let blocks: Vec<Block> = body.blocks.ids().collect();
        for &block in &blocks {
            for value in take(&mut body[block].operations) {
                let place = body[value].place;
                self.operation(&mut Builder { body, block, place }, value)?;
            }
            let terminator = replace(&mut body[block].terminator, Terminator::Unreachable);
            body[block].terminator =
                self.terminator(&mut Builder::at_end(body, block), terminator)?;
        }
        for &block in &blocks[1..] {
            body[block].parameters.retain(|&parameter| self.types[parameter] != Type::F64);
        }
        self.substitution.apply(body);
        Ok(())
    }

    /// What stands for a value of the original code. Any other value stands for itself.
    fn operand(&mut self, body: &mut Body, value: Value) -> Value {
        match (self.types.get(value), &body[value].op) {
            (Some(Type::F32), &Op::Float(bits)) => body.integer(Type::I32, bits as i64),
            (Some(Type::F32), Op::Undefined) => body.constant(Op::Undefined, Type::I32),
            (Some(Type::F64), op) if op.is_constant() => {
                let bits = if let Op::Float(bits) = *op { bits } else { 0 };
                let global = self.constants.global(self.routines.module, bits);
                body.constant(Op::Global(global, 0), Type::Address)
            }
            _ => self.homes.get(&value).copied().unwrap_or(value),
        }
    }

    /// Adds the code that stands for an operation.
    fn operation(&mut self, builder: &mut Builder, value: Value) -> Softened<()> {
        let ty = self.types[value];
        let op = match builder.body[value].op.clone() {
            Op::Load { address, access } if ty == Type::F64 => {
                let accesses = [Access::Untyped, access];
                doubles::transfer(
                    builder,
                    &self.target,
                    value,
                    [self.homes[&value], address],
                    accesses,
                );
                return Ok(());
            }
            Op::Store { address, value: stored, access } if self.types[stored] == Type::F64 => {
                let ends = [address, self.operand(builder.body, stored)];
                doubles::transfer(builder, &self.target, value, ends, [access, Access::Untyped]);
                return Ok(());
            }
            Op::Convert(Conversion::Reinterpret, bits)
                if ty == Type::F32 || self.types[bits] == Type::F32 =>
            {
                let bits = self.operand(builder.body, bits);
                self.substitution.replace(value, bits);
                return Ok(());
            }
            Op::Unary(op, operand) if ty.is_float() => self.unary(builder, op, ty, operand)?,
            Op::Binary(op, left, right) if ty.is_float() => {
                self.routine(builder, ty, arithmetic_name(op), &[left, right], ty)?
            }
            Op::Checked(op, _, left, right) if ty.is_float() => self.routine(
                builder,
                ty,
                &format!("checked{}", arithmetic_name(op)),
                &[left, right],
                ty,
            )?,
            Op::Convert(how, operand) => self.conversion(builder, how, operand, ty)?,
            Op::Compare(test) => Op::Compare(self.test(builder, test)?),
            Op::Check(test, fault) => Op::Check(self.test(builder, test)?, fault),
            other => other,
        };
        self.redefine(builder, value, op);
        Ok(())
    }

    fn redefine(&mut self, builder: &mut Builder, value: Value, mut op: Op) {
        op.map_operands(|operand| self.operand(builder.body, operand));
        if let (Op::Call { arguments, .. }, Some(&home)) = (&mut op, self.homes.get(&value)) {
            arguments.insert(0, home);
            builder.emit(op, Type::Void);
        } else {
            builder.body[value].op = op;
            builder.body[builder.block].operations.push(value);
        }
    }

    /// A call of a routine of the unit for `width`. If it gives a double, the address for that
    /// is left for [`Self::redefine`] to add.
    fn routine(
        &mut self,
        builder: &mut Builder,
        width: Type,
        name: &str,
        operands: &[Value],
        result: Type,
    ) -> Softened<Op> {
        let arguments: Vec<_> =
            operands.iter().map(|&value| self.operand(builder.body, value)).collect();
        let parameters = arguments.iter().map(|&argument| builder.body[argument].ty).collect();
        let mut signature = Signature { parameters, result };
        soften_signature(&mut signature);
        let unit = if width == Type::F32 { "softsingle" } else { "softdouble" };
        Ok(Op::Call { callee: self.routines.callee(unit, name, signature)?, arguments })
    }

    fn unary(
        &mut self,
        builder: &mut Builder,
        op: UnaryOp,
        ty: Type,
        operand: Value,
    ) -> Softened<Op> {
        let (name, inline) = match op {
            UnaryOp::Negate => ("negate", Some((BinaryOp::Xor, SIGN_BIT))),
            UnaryOp::Absolute => ("absolute", Some((BinaryOp::And, !SIGN_BIT))),
            _ => ("squareroot", None),
        };
        match inline.filter(|_| ty == Type::F32) {
            Some((op, mask)) => Ok(Op::Binary(op, operand, builder.body.integer(Type::I32, mask))),
            None => self.routine(builder, ty, name, &[operand], ty),
        }
    }

    fn conversion(
        &mut self,
        builder: &mut Builder,
        how: Conversion,
        operand: Value,
        to: Type,
    ) -> Softened<Op> {
        let from = self.types[operand];
        match how {
            Conversion::ToFloat(sign) => {
                let (name, ty) = integer_source(builder.body, operand, sign);
                let integer = builder.resize(operand, ty, sign);
                self.routine(builder, to, name, &[integer], to)
            }
            Conversion::ToInteger => {
                let call = self.routine(builder, from, "tolongint", &[operand], Type::I32)?;
                Ok(match to {
                    Type::I32 => call,
                    _ => Op::Convert(Conversion::Truncate, builder.emit(call, Type::I32)),
                })
            }
            Conversion::Resize => {
                let name = if to == Type::F32 { "tosingle" } else { "fromsingle" };
                self.routine(builder, Type::F64, name, &[operand], to)
            }
            _ => Ok(Op::Convert(how, operand)),
        }
    }

    fn test(&mut self, builder: &mut Builder, test: Test) -> Softened<Test> {
        let ty = self.types[test.left];
        if !ty.is_float() {
            return Ok(test);
        }
        if let Some(test) =
            [test, test.swapped()].into_iter().find_map(|test| self.bit_test(builder, test))
        {
            return Ok(test);
        }
        let is_greater =
            matches!(test.condition, Condition::Greater(_) | Condition::GreaterOrEqual(_));
        let Test { condition, left, right } = if is_greater { test.swapped() } else { test };
        let (name, outcome) = match condition {
            Condition::Equal => ("equal", Condition::NotEqual),
            Condition::NotEqual => ("equal", Condition::Equal),
            Condition::Less(_) => ("less", Condition::NotEqual),
            _ => ("lessorequal", Condition::NotEqual),
        };
        let call = self.routine(builder, ty, name, &[left, right], Type::I8)?;
        let holds = builder.emit(call, Type::I8);
        builder.body[holds].range = Some(Range::new(0, 1));
        Ok(Test::new(outcome, holds, builder.body.integer(Type::I8, 0)))
    }

    /// A single equals a number if it has the same bits, leaving aside the sign of a zero.
    fn bit_test(&mut self, builder: &mut Builder, test: Test) -> Option<Test> {
        let Op::Float(bits) = builder.body[test.right].op else { return None };
        let number = f32::from_bits(bits as u32);
        if self.types[test.left] != Type::F32
            || test.condition.signedness().is_some()
            || number.is_nan()
        {
            return None;
        }
        let (mut left, mut bits) = (self.operand(builder.body, test.left), bits as i64);
        if number == 0.0 {
            (left, bits) = (builder.immediate(BinaryOp::And, left, !SIGN_BIT), 0);
        }
        Some(Test::new(test.condition, left, builder.body.integer(Type::I32, bits)))
    }

    fn terminator(
        &mut self,
        builder: &mut Builder,
        mut terminator: Terminator,
    ) -> Softened<Terminator> {
        match (&mut terminator, self.result) {
            (Terminator::Return(value), Some(result)) => {
                if let Some(value) =
                    value.take().filter(|&value| builder.body[value].op != Op::Undefined)
                {
                    let from = self.operand(builder.body, value);
                    doubles::copy(builder, &self.target, result, from);
                }
            }
            (Terminator::Branch { test, .. }, _) => *test = self.test(builder, *test)?,
            _ => {}
        }
        let is_jump = matches!(terminator, Terminator::Jump(_));
        for edge in terminator.edges_mut() {
            let copies = self.take_copies(builder.body, edge);
            edge.arguments.iter_mut().for_each(|value| *value = self.operand(builder.body, *value));
            if is_jump {
                self.copy_all(builder, copies);
            } else if !copies.is_empty() {
                let middle = builder.body.add_block();
                builder.body[middle].place = builder.place;
                builder.body[middle].terminator = Terminator::Jump(replace(edge, middle.into()));
                self.copy_all(&mut Builder::at_end(builder.body, middle), copies);
            }
        }
        terminator.map_operands(|operand| self.operand(builder.body, operand));
        Ok(terminator)
    }

    /// Takes the doubles off an edge, and gives the destination and source of each that must move.
    fn take_copies(&mut self, body: &mut Body, edge: &mut Edge) -> Vec<(Value, Value)> {
        let mut copies = Vec::new();
        for (parameter, argument) in
            body[edge.block].parameters.clone().into_iter().zip(take(&mut edge.arguments))
        {
            if self.types[parameter] != Type::F64 {
                edge.arguments.push(argument);
            } else if body[argument].op != Op::Undefined {
                copies.push((self.homes[&parameter], self.operand(body, argument)));
            }
        }
        copies.retain(|(to, from)| to != from);
        copies
    }

    /// Makes the copies as if all at once.
    fn copy_all(&mut self, builder: &mut Builder, mut copies: Vec<(Value, Value)>) {
        while let Some(&(first, _)) = copies.first() {
            let is_read = |place| copies.iter().any(|&(_, from)| from == place);
            if let Some(ready) = copies.iter().position(|&(to, _)| !is_read(to)) {
                let (to, from) = copies.remove(ready);
                doubles::copy(builder, &self.target, to, from);
                continue;
            }
            let spare =
                *self.spare.get_or_insert_with(|| add_slot(builder.body, self.target.alignment));
            let spare = builder.body.constant(Op::Slot(spare, 0), Type::Address);
            doubles::copy(builder, &self.target, spare, first);
            copies
                .iter_mut()
                .filter(|(_, from)| *from == first)
                .for_each(|(_, from)| *from = spare);
        }
    }
}

fn arithmetic_name(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "add",
        BinaryOp::Subtract => "subtract",
        BinaryOp::Multiply => "multiply",
        _ => "divide",
    }
}

/// The cheapest routine that converts an integer, and the type that it takes.
fn integer_source(body: &Body, value: Value, sign: Signedness) -> (&'static str, Type) {
    let bounds = bounds(body, value, sign);
    if bounds.within(Signed.all(Type::I16)) {
        ("fromsmallint", Type::I16)
    } else if bounds.within(Signed.all(Type::I32)) {
        ("fromlongint", Type::I32)
    } else {
        ("fromlongword", Type::I32)
    }
}
