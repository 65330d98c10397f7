//! Prints the blocks of a function. Garbage is left out and the rest is numbered afresh, so
//! the text does not depend on the order in which a pass made things.

use std::sync::Arc;

use super::print::{displaced, symbol};
use super::spelling::{Spelt, flag, list, name, words};
use crate::{
    BinaryOp, Block, Body, Callee, Edge, Flow, Id, Module, Op, PlaceId, Pointee, Slot, Subject,
    Table, Terminator, Test, Type, Value, ValueData, evaluate,
};

/// Gives what to print after something that comes from a place.
type PlaceSuffix<'a> = dyn FnMut(Option<PlaceId>) -> String + 'a;

pub(crate) struct BodyPrinter<'a> {
    module: &'a Module,
    body: &'a Body,
    result: Type,
    flow: Flow,
    numbers: Table<Value, Option<usize>>,
}

impl<'a> BodyPrinter<'a> {
    pub fn new(module: &'a Module, body: &'a Body, result: Type) -> Self {
        let flow = Flow::new(body);
        let mut numbers = body.values.table(None);
        let values = flow.order.iter().flat_map(|&block| body[block].values());
        for (number, value) in values.filter(|&value| body[value].ty != Type::Void).enumerate() {
            numbers[value] = Some(number);
        }
        BodyPrinter { module, body, result, flow, numbers }
    }

    pub fn lines(&self, suffix: &mut PlaceSuffix) -> String {
        let mut text = String::new();
        for (id, slot) in self.body.slots.iter() {
            let name = self.slot(id, 0);
            text += &format!("    slot {name} size {} align {}\n", slot.size, slot.alignment);
        }
        for &block in &self.flow.order {
            let data = &self.body[block];
            if block != self.body.entry() {
                let parameters = parenthesised(self.parameters(block, suffix));
                text += &format!("{}{parameters}:\n", self.label(block));
            }
            for &value in &data.operations {
                let ValueData { place, subject, .. } = &self.body[value];
                text +=
                    &format!("    {}{}\n", self.definition(value), origin(suffix(*place), subject));
            }
            text += &format!(
                "    {}{}\n",
                self.terminator(&data.terminator),
                origin(suffix(data.place), &data.subject)
            );
        }
        text
    }

    pub fn parameters(&self, block: Block, suffix: &mut PlaceSuffix) -> String {
        list(self.body[block].parameters.iter().map(|&value| {
            let data = &self.body[value];
            format!("{}: {}{}{}", self.value(value), data.ty, self.fact(value), suffix(data.place))
        }))
    }

    pub fn label(&self, block: Block) -> String {
        self.flow.position(block).map_or("b?".into(), |position| format!("b{position}"))
    }

    /// The line for an operation.
    pub fn definition(&self, value: Value) -> String {
        let data = &self.body[value];
        let loose = flag(self.body.is_loose(value), "loose");
        let operation = words(&[&self.operation(&data.op, data.ty), loose]);
        match data.ty {
            Type::Void => operation,
            _ => format!("{} = {operation}{}", self.value(value), self.fact(value)),
        }
    }

    /// The name of a value. One that no block defines shows as `%?` and its index.
    pub fn value(&self, value: Value) -> String {
        match self.numbers[value] {
            Some(number) => format!("%{}", name(&numbered(&self.body[value].name, number))),
            None => format!("%?{}", value.index()),
        }
    }

    fn fact(&self, value: Value) -> String {
        self.body[value].range.map(|range| format!(" in {range}")).unwrap_or_default()
    }

    fn slot(&self, slot: Slot, offset: i32) -> String {
        displaced('$', &numbered(&self.body.slots[slot].name, slot.index()), offset)
    }

    /// A number shows its type unless it is the one that the context implies.
    fn operand(&self, value: Value, implied: Type) -> String {
        let ty = self.body[value].ty;
        let number = match self.body[value].op {
            Op::Global(id, offset) => return symbol(self.module, Pointee::Global(id, offset)),
            Op::Function(id) => return symbol(self.module, Pointee::Function(id)),
            Op::Slot(slot, offset) => return self.slot(slot, offset),
            Op::Integer(number) => integer(ty, number),
            Op::Float(bits) => real(ty, bits),
            Op::Undefined => "undefined".into(),
            _ => return self.value(value),
        };
        if ty == implied { number } else { format!("{number}:{ty}") }
    }

    fn typed(&self, value: Value) -> String {
        let ty = self.body[value].ty;
        format!("{ty} {}", self.operand(value, ty))
    }

    fn address(&self, value: Value) -> String {
        self.operand(value, Type::Address)
    }

    fn bytes(&self, value: Value) -> String {
        self.operand(value, self.module.target.address_type())
    }

    fn test(&self, test: Test) -> String {
        let right = self.operand(test.right, self.body[test.left].ty);
        format!("{} {} {right}", self.typed(test.left), test.condition.spelling())
    }

    fn binary(&self, op: BinaryOp, ty: Type, left: Value, right: Value) -> String {
        let (left, right) = (self.operand(left, ty), self.operand(right, op.right_type(ty)));
        format!("{} {ty} {left}, {right}", op.spelling())
    }

    fn operation(&self, op: &Op, ty: Type) -> String {
        match *op {
            Op::Unary(op, value) => format!("{} {ty} {}", op.spelling(), self.operand(value, ty)),
            Op::Binary(op, left, right) => self.binary(op, ty, left, right),
            Op::Checked(op, sign, left, right) => {
                format!("{} {}", sign.spelling(), self.binary(op, ty, left, right))
            }
            Op::Compare(test) => format!("compare {}", self.test(test)),
            Op::Convert(how, value) => format!("{} {} to {ty}", how.spelling(), self.typed(value)),
            Op::Offset(base, by) => format!("offset {}, {}", self.address(base), self.bytes(by)),
            Op::Load { address, access } => {
                words(&["load", access.spelling(), ty.spelling(), &self.address(address)])
            }
            Op::Store { address, value, access } => {
                let (value, address) = (self.typed(value), self.address(address));
                words(&["store", access.spelling(), &value, "to", &address])
            }
            Op::Copy { to, from, size, aligned } => {
                let operands = list([self.address(to), self.address(from), self.bytes(size)]);
                words(&["copy", flag(aligned, "aligned"), &operands])
            }
            Op::Fill { to, byte, size, aligned } => {
                let operands = [self.address(to), self.operand(byte, Type::I8), self.bytes(size)];
                words(&["fill", flag(aligned, "aligned"), &list(operands)])
            }
            Op::Call { callee, ref arguments } => self.call(callee, arguments, ty),
            Op::Check(test, fault) => format!("check {} else {}", self.test(test), fault.name()),
            Op::CheckRange(value, range, fault) => {
                format!("check {} in {range} else {}", self.typed(value), fault.name())
            }
            Op::Assume(value, range) => format!("assume {} in {range}", self.typed(value)),
            _ => format!("{op:?}"),
        }
    }

    fn call(&self, callee: Callee, arguments: &[Value], result: Type) -> String {
        let (callee, types): (_, &[Type]) = match callee {
            Callee::Direct(id) => {
                let parameters = &self.module.functions[id].signature.parameters;
                (symbol(self.module, Pointee::Function(id)), parameters)
            }
            Callee::Indirect(address) => (format!("*{}", self.address(address)), &[]),
        };
        let call = format!("{callee}({})", self.arguments(arguments, types.iter().copied()));
        words(&["call", flag(result != Type::Void, result.spelling()), &call])
    }

    fn arguments(&self, arguments: &[Value], types: impl Iterator<Item = Type>) -> String {
        let types = types.chain(std::iter::repeat(Type::Void));
        list(arguments.iter().zip(types).map(|(&argument, ty)| self.operand(argument, ty)))
    }

    fn edge(&self, edge: &Edge) -> String {
        let types = self.body[edge.block].parameters.iter().map(|&value| self.body[value].ty);
        self.label(edge.block) + &parenthesised(self.arguments(&edge.arguments, types))
    }

    pub fn terminator(&self, terminator: &Terminator) -> String {
        match terminator {
            Terminator::Jump(edge) => format!("jump {}", self.edge(edge)),
            Terminator::Branch { test, then, otherwise } => {
                let (then, otherwise) = (self.edge(then), self.edge(otherwise));
                format!("branch {} then {then} else {otherwise}", self.test(*test))
            }
            Terminator::Switch { value, cases, default } => {
                let cases = cases.iter().map(|case| match case.labels {
                    labels if labels.low == labels.high => {
                        format!("{}: {}", labels.low, self.edge(&case.edge))
                    }
                    labels => format!("{labels}: {}", self.edge(&case.edge)),
                });
                format!(
                    "switch {} [{}] else {}",
                    self.typed(*value),
                    list(cases),
                    self.edge(default)
                )
            }
            Terminator::Table { index, edges } => {
                let edges = list(edges.iter().map(|edge| self.edge(edge)));
                format!("table {} [{edges}]", self.typed(*index))
            }
            Terminator::Return(Some(value)) => {
                format!("return {}", self.operand(*value, self.result))
            }
            Terminator::Return(None) => "return".into(),
            Terminator::Fail(fault) => format!("fail {}", fault.name()),
            Terminator::Unreachable => "unreachable".into(),
        }
    }
}

fn numbered(name: &Option<Arc<str>>, number: usize) -> String {
    name.as_ref().map_or(number.to_string(), |name| format!("{name}.{number}"))
}

fn parenthesised(list: String) -> String {
    if list.is_empty() { list } else { format!("({list})") }
}

/// Bytes are mostly characters and masks, so they print without a sign.
fn integer(ty: Type, number: i64) -> String {
    match ty {
        Type::Address if number != 0 => format!("{number:#X}"),
        Type::I16 | Type::I32 => ty.signed(number).to_string(),
        _ => number.to_string(),
    }
}

/// The shortest decimal that reads back exactly, or the bits of an infinity or a NaN.
fn real(ty: Type, bits: u64) -> String {
    match evaluate::to_real(ty, bits) {
        real if !real.is_finite() => format!("{bits:#X}"),
        real if ty == Type::F32 => format!("{:?}", real as f32),
        real => format!("{real:?}"),
    }
}

/// A check's subject is shown only where its place is.
fn origin(place: String, subject: &Option<Box<Subject>>) -> String {
    match subject {
        Some(subject) if !place.is_empty() => format!("{place} wants {subject}"),
        _ => place,
    }
}
