//! Reads the blocks of a function: first their headings, so that edges know their types.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::parse::{Scope, fact};
use super::tokens::{Line, Parsed, integer};
use crate::{
    Access, BinaryOp, Block, Body, Callee, Case, Edge, Op, PlaceId, Pointee, Range, Slot, SlotData,
    Subject, Terminator, Test, Type, Value, ValueData,
};

pub(super) struct Parameter {
    pub label: Option<String>,
    pub ty: Type,
    pub range: Option<Range>,
    pub place: Option<PlaceId>,
}

/// `lines` ends with the closing brace.
pub(super) fn parse_body(
    scope: &Scope,
    result: Type,
    parameters: Vec<Parameter>,
    lines: Vec<Line>,
) -> Parsed<Body> {
    let mut parser = BodyParser {
        scope,
        result,
        body: Body::new(&[]),
        values: FxHashMap::default(),
        blocks: FxHashMap::default(),
        slots: FxHashMap::default(),
    };
    let entry = parser.body.entry();
    parser.add_parameters(&lines[0], entry, parameters)?;
    let statements = parser.declarations(lines)?;
    for (block, result, mut line) in statements {
        parser.statement(block, result, &mut line)?;
        line.finish()?;
    }
    Ok(parser.body)
}

/// A line, the block that it is in, and the value that it defines.
type Statement<'a> = (Block, Option<Value>, Line<'a>);

struct BodyParser<'a> {
    scope: &'a Scope,
    result: Type,
    body: Body,
    values: FxHashMap<String, Value>,
    blocks: FxHashMap<&'a str, Block>,
    slots: FxHashMap<String, Slot>,
}

const TERMINATORS: &[&str] =
    &["jump", "branch", "switch", "table", "return", "fail", "unreachable"];

impl<'a> BodyParser<'a> {
    /// Declares every slot, block and value, and gives back the lines that have more to say.
    fn declarations(&mut self, lines: Vec<Line<'a>>) -> Parsed<Vec<Statement<'a>>> {
        let mut statements = Vec::new();
        let mut open = Some(self.body.entry());
        for mut line in lines {
            if line.accept("slot") {
                self.declare_slot(&mut line)?;
            } else if line.ends_with(":") || line.ends_with("}") {
                if open.is_some() {
                    return Err(line.error("the block before this line has no terminator"));
                }
                open = (!line.accept("}")).then(|| self.declare_block(&mut line)).transpose()?;
            } else {
                let block = open.ok_or_else(|| line.expected("a label"))?;
                if line.clone().word().is_some_and(|word| TERMINATORS.contains(&word)) {
                    open = None;
                }
                statements.push((block, self.declare_result(&mut line)?, line));
                continue;
            }
            line.finish()?;
        }
        Ok(statements)
    }

    fn declare_slot(&mut self, line: &mut Line) -> Parsed<()> {
        let label = line.expect_name('$')?;
        let (size, alignment) = line.size_and_alignment()?;
        let slot = self.body.slots.push(SlotData { name: variable(&label), size, alignment });
        let earlier = self.slots.insert(label.clone(), slot);
        earlier.map_or(Ok(()), |_| Err(line.error(format!("`${label}` is declared twice"))))
    }

    fn declare_block(&mut self, line: &mut Line<'a>) -> Parsed<Block> {
        let label = line.word().ok_or_else(|| line.expected("a label"))?;
        let block = self.body.add_block();
        if self.blocks.insert(label, block).is_some() {
            return Err(line.error(format!("`{label}` is declared twice")));
        }
        if line.accept("(") {
            let parameters = line.list(")", |line| self.scope.parameter(line))?;
            self.add_parameters(line, block, parameters)?;
        }
        line.expect(":").map(|()| block)
    }

    fn add_parameters(
        &mut self,
        line: &Line,
        block: Block,
        parameters: Vec<Parameter>,
    ) -> Parsed<()> {
        for Parameter { label, ty, range, place } in parameters {
            let value = self.body.add_parameter(block, ty);
            self.body[value] =
                ValueData { op: Op::Parameter, ty, range, name: None, place, subject: None };
            label.map_or(Ok(()), |label| self.bind(line, label, value))?;
        }
        Ok(())
    }

    fn declare_result(&mut self, line: &mut Line) -> Parsed<Option<Value>> {
        let Some(label) = line.name('%') else { return Ok(None) };
        let value = self.body.add_value(Op::Undefined, Type::Void, None);
        self.bind(line, label, value)?;
        line.expect("=").map(|()| Some(value))
    }

    fn bind(&mut self, line: &Line, label: String, value: Value) -> Parsed<()> {
        self.body[value].name = variable(&label);
        let earlier = self.values.insert(label.clone(), value);
        earlier.map_or(Ok(()), |_| Err(line.error(format!("`%{label}` is defined twice"))))
    }

    fn statement(&mut self, block: Block, result: Option<Value>, line: &mut Line) -> Parsed<()> {
        if result.is_none()
            && let Some(terminator) = self.terminator(line)?
        {
            self.body[block].terminator = terminator;
            self.body[block].place = self.scope.place(line)?;
            self.body[block].subject = subject(line)?;
            return Ok(());
        }
        let (op, ty) = match self.effect(line)? {
            Some(op) => (op, Type::Void),
            None => self.computation(line)?,
        };
        let value = result.unwrap_or_else(|| self.body.add_value(Op::Undefined, ty, None));
        if op.is_volatile() && line.accept("loose") {
            self.body.loosen(value);
        }
        let name = self.body[value].name.take();
        let (range, place) = (fact(line)?, self.scope.place(line)?);
        self.body[value] = ValueData { op, ty, name, range, place, subject: subject(line)? };
        self.body[block].operations.push(value);
        Ok(())
    }

    fn computation(&mut self, line: &mut Line) -> Parsed<(Op, Type)> {
        if let Some(op) = line.spelt() {
            let ty = line.ty()?;
            Ok((Op::Unary(op, self.operand(line, ty)?), ty))
        } else if let Some(op) = line.spelt() {
            let (ty, left, right) = self.binary(line, op)?;
            Ok((Op::Binary(op, left, right), ty))
        } else if let Some(sign) = line.spelt() {
            let op = line.spelt().ok_or_else(|| line.expected("an arithmetic operation"))?;
            let (ty, left, right) = self.binary(line, op)?;
            Ok((Op::Checked(op, sign, left, right), ty))
        } else if let Some(how) = line.spelt() {
            let (_, operand) = self.typed(line)?;
            line.expect("to")?;
            Ok((Op::Convert(how, operand), line.ty()?))
        } else if line.accept("compare") {
            let left = self.typed(line)?;
            Ok((Op::Compare(self.test(line, left)?), Type::I8))
        } else if line.accept("offset") {
            let base = self.operand(line, Type::Address)?;
            Ok((Op::Offset(base, self.byte_count(line)?), Type::Address))
        } else if line.accept("load") {
            let (access, ty) = (line.spelt().unwrap_or(Access::Typed), line.ty()?);
            Ok((Op::Load { address: self.operand(line, Type::Address)?, access }, ty))
        } else if line.accept("call") {
            let ty = line.spelt().unwrap_or(Type::Void);
            Ok((self.call(line)?, ty))
        } else {
            Err(line.expected("an operation"))
        }
    }

    /// An operation that never has a result, if one comes next.
    fn effect(&mut self, line: &mut Line) -> Parsed<Option<Op>> {
        let op = if line.accept("store") {
            let (access, (_, value)) = (line.spelt().unwrap_or(Access::Typed), self.typed(line)?);
            line.expect("to")?;
            Op::Store { address: self.operand(line, Type::Address)?, value, access }
        } else if line.accept("copy") {
            let (aligned, to) = (line.accept("aligned"), self.operand(line, Type::Address)?);
            let from = self.next_operand(line, Type::Address)?;
            Op::Copy { to, from, size: self.byte_count(line)?, aligned }
        } else if line.accept("fill") {
            let (aligned, to) = (line.accept("aligned"), self.operand(line, Type::Address)?);
            let byte = self.next_operand(line, Type::I8)?;
            Op::Fill { to, byte, size: self.byte_count(line)?, aligned }
        } else if line.accept("check") {
            let left = self.typed(line)?;
            let fault = |line: &mut Line| line.expect("else").and_then(|()| line.fault());
            match fact(line)? {
                Some(range) => Op::CheckRange(left.1, range, fault(line)?),
                None => Op::Check(self.test(line, left)?, fault(line)?),
            }
        } else if line.accept("assume") {
            let (_, value) = self.typed(line)?;
            line.expect("in")?;
            Op::Assume(value, line.range()?)
        } else {
            return Ok(None);
        };
        Ok(Some(op))
    }

    fn terminator(&mut self, line: &mut Line) -> Parsed<Option<Terminator>> {
        let terminator = if line.accept("jump") {
            Terminator::Jump(self.edge(line)?)
        } else if line.accept("branch") {
            let left = self.typed(line)?;
            let test = self.test(line, left)?;
            let then = self.edge_after(line, "then")?;
            Terminator::Branch { test, then, otherwise: self.edge_after(line, "else")? }
        } else if line.accept("switch") {
            let (_, value) = self.typed(line)?;
            line.expect("[")?;
            let cases = line.list("]", |line| {
                Ok(Case { labels: line.range()?, edge: self.edge_after(line, ":")? })
            })?;
            Terminator::Switch { value, cases, default: self.edge_after(line, "else")? }
        } else if line.accept("table") {
            let (_, index) = self.typed(line)?;
            line.expect("[")?;
            Terminator::Table { index, edges: line.list("]", |line| self.edge(line))? }
        } else if line.accept("return") {
            let has_result = self.result != Type::Void;
            Terminator::Return(has_result.then(|| self.operand(line, self.result)).transpose()?)
        } else if line.accept("fail") {
            Terminator::Fail(line.fault()?)
        } else if line.accept("unreachable") {
            Terminator::Unreachable
        } else {
            return Ok(None);
        };
        Ok(Some(terminator))
    }

    fn edge_after(&mut self, line: &mut Line, word: &str) -> Parsed<Edge> {
        line.expect(word)?;
        self.edge(line)
    }

    fn edge(&mut self, line: &mut Line) -> Parsed<Edge> {
        let label = line.word().ok_or_else(|| line.expected("a label"))?;
        let block = self.blocks.get(label).copied();
        let block = block.ok_or_else(|| line.error(format!("`{label}` is not declared")))?;
        if !line.accept("(") {
            return Ok(block.into());
        }
        let parameters = self.body[block].parameters.iter();
        let types: Vec<_> = parameters.map(|&parameter| self.body[parameter].ty).collect();
        Ok(Edge { block, arguments: self.arguments(line, &types)? })
    }

    fn call(&mut self, line: &mut Line) -> Parsed<Op> {
        let scope = self.scope;
        let (callee, types): (_, &[Type]) = if line.accept("*") {
            (Callee::Indirect(self.operand(line, Type::Address)?), &[])
        } else if let Some(Pointee::Function(id)) = scope.symbol(line)? {
            (Callee::Direct(id), &scope.module.functions[id].signature.parameters)
        } else {
            return Err(line.error("expected a function, or `*` and an address"));
        };
        line.expect("(")?;
        Ok(Op::Call { callee, arguments: self.arguments(line, types)? })
    }

    fn arguments(&mut self, line: &mut Line, types: &[Type]) -> Parsed<Vec<Value>> {
        let mut types = types.iter().copied();
        line.list(")", |line| self.operand(line, types.next().unwrap_or(Type::Void)))
    }

    fn binary(&mut self, line: &mut Line, op: BinaryOp) -> Parsed<(Type, Value, Value)> {
        let (ty, left) = self.typed(line)?;
        Ok((ty, left, self.next_operand(line, op.right_type(ty))?))
    }

    fn test(&mut self, line: &mut Line, (ty, left): (Type, Value)) -> Parsed<Test> {
        let condition = line.spelt().ok_or_else(|| line.expected("a comparison"))?;
        Ok(Test::new(condition, left, self.operand(line, ty)?))
    }

    fn typed(&mut self, line: &mut Line) -> Parsed<(Type, Value)> {
        let ty = line.ty()?;
        Ok((ty, self.operand(line, ty)?))
    }

    fn byte_count(&mut self, line: &mut Line) -> Parsed<Value> {
        self.next_operand(line, self.scope.module.target.address_type())
    }

    fn next_operand(&mut self, line: &mut Line, implied: Type) -> Parsed<Value> {
        line.expect(",")?;
        self.operand(line, implied)
    }

    fn operand(&mut self, line: &mut Line, implied: Type) -> Parsed<Value> {
        if let Some(label) = line.name('%') {
            let value = self.values.get(&label).copied();
            return value.ok_or_else(|| line.error(format!("`%{label}` is not defined")));
        }
        let address = if let Some(label) = line.name('$') {
            let slot = self.slots.get(&label).copied();
            let slot = slot.ok_or_else(|| line.error(format!("`${label}` is not declared")))?;
            Op::Slot(slot, line.displacement())
        } else {
            match self.scope.symbol(line)? {
                Some(pointee) => pointee.into(),
                None => return self.number(line, implied),
            }
        };
        Ok(self.body.constant(address, Type::Address))
    }

    fn number(&mut self, line: &mut Line, implied: Type) -> Parsed<Value> {
        let digits = line.number();
        if digits.is_none() && !line.accept("undefined") {
            return Err(line.expected("an operand"));
        }
        let ty = if line.accept(":") { line.ty()? } else { implied };
        if ty == Type::Void {
            return Err(line.error("a constant needs its type here, as in `1:i16`"));
        }
        let op = digits.map_or(Ok(Op::Undefined), |digits| {
            let constant = constant(digits, ty, self.scope.module.target.bits_of(ty));
            constant.ok_or_else(|| line.error(format!("`{digits}` is not a value of type {ty}")))
        })?;
        Ok(self.body.constant(op, ty))
    }
}

fn constant(digits: &str, ty: Type, bits: u32) -> Option<Op> {
    match ty {
        Type::F32 | Type::F64 if digits.starts_with("0x") => {
            Some(Op::Float(integer(digits)?.try_into().ok()?))
        }
        Type::F32 => Some(Op::Float(digits.parse::<f32>().ok()?.to_bits().into())),
        Type::F64 => Some(Op::Float(digits.parse::<f64>().ok()?.to_bits())),
        _ => {
            let count = 1i128 << bits;
            let number = integer(digits).filter(|number| (-count / 2..count).contains(number))?;
            Some(Op::Integer(number.rem_euclid(count) as i64))
        }
    }
}

/// The name of the variable in a label such as `sum` or `sum.3`. The label `3` has none.
fn variable(label: &str) -> Option<Arc<str>> {
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    match label.rsplit_once('.') {
        Some((name, number)) if is_number(number) => Some(name.into()),
        _ => (!is_number(label)).then(|| label.into()),
    }
}

fn subject(line: &mut Line) -> Parsed<Option<Box<Subject>>> {
    if !line.accept("wants") {
        return Ok(None);
    }
    let (allowed, possible) = (line.range()?, line.expect("of").and_then(|()| line.range())?);
    Ok(Some(Box::new(Subject { allowed, possible, is_char: line.accept("char") })))
}
