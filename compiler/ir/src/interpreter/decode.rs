//! Turns a body into steps.

use rustc_hash::FxHashMap;

use super::Error;
use super::layout::{Layout, frame};
use super::memory::UNDEFINED;
use super::origins::origin_of;
use super::steps::{Call, Code, Comparison, Label, Register, Scalar, Step};
use crate::evaluate::Bits;
use crate::{
    BinaryOp, Block, Body, Callee, Edge, Flow, FunctionId, Module, Op, Range, Table, Terminator,
    Test, Type, Value,
};

pub(super) fn decode(
    module: &Module,
    layout: &Layout,
    function: FunctionId,
    check_facts: bool,
) -> Result<Code, Error> {
    let undefined = || Error::Undefined(module.functions[function].name.clone());
    let mut nothing = Body::new(&[]);
    let entry = nothing.entry();
    nothing[entry].terminator = Terminator::Return(None);
    let body = match &module.functions[function].assembly {
        Some(assembly) if let Some(line) = assembly.code().next() => {
            return Err(Error::Assembly(line.origin.clone()));
        }
        Some(_) => &nothing,
        None => module.functions[function].body.as_ref().ok_or_else(undefined)?,
    };
    let (slot_offsets, frame_size) = frame(body);
    let code = Code {
        function,
        steps: Vec::new(),
        origins: Vec::new(),
        constants: Vec::new(),
        slots: Vec::new(),
        parameters: Vec::new(),
        register_count: 0,
        slot_offsets,
        frame_size,
    };
    let (registers, origin) = (FxHashMap::default(), (body.entry(), None));
    let mut decoder =
        Decoder { module, body, check_facts, code, registers, origin, labels: Vec::new() };
    let order = Flow::order_of(body);
    decoder.add_constants(&order, layout)?;
    decoder.code.parameters =
        body.parameters().iter().map(|&value| decoder.register(value)).collect();
    let mut starts = body.blocks.table(0);
    for block in order {
        starts[block] = decoder.next_label();
        decoder.block(block);
    }
    Ok(decoder.resolve_labels(&starts))
}

struct Decoder<'a> {
    module: &'a Module,
    body: &'a Body,
    check_facts: bool,
    code: Code,
    registers: FxHashMap<Value, Register>,
    origin: (Block, Option<Value>),
    /// Until they are resolved, the labels in steps are indexes into this.
    labels: Vec<Destination>,
}

enum Destination {
    Block(Block),
    Step(Label),
}

impl Decoder<'_> {
    fn add_constants(&mut self, order: &[Block], layout: &Layout) -> Result<(), Error> {
        let body = self.body;
        let mut operands = Vec::new();
        for data in order.iter().map(|&block| &body[block]) {
            let mut note = |operand| operands.push(operand);
            data.operations.iter().for_each(|&value| body[value].op.for_each_operand(&mut note));
            data.terminator.for_each_operand(note);
        }
        for value in operands {
            if !body[value].op.is_constant() || self.registers.contains_key(&value) {
                continue;
            }
            let register = self.register(value);
            let bits = match body[value].op {
                Op::Integer(number) => number as Bits,
                Op::Float(bits) => bits,
                Op::Slot(slot, offset) => {
                    self.code.slots.push((register, slot));
                    self.code.slot_offsets[slot].wrapping_add_signed(offset.into())
                }
                ref op => match op.symbol() {
                    Some(pointee) => layout.address(self.module, pointee)? | origin_of(pointee),
                    None => UNDEFINED & self.module.target.mask_of(body[value].ty),
                },
            };
            self.code.constants.push(bits);
        }
        Ok(())
    }

    fn fresh_register(&mut self) -> Register {
        self.code.register_count += 1;
        self.code.register_count as Register - 1
    }

    fn register(&mut self, value: Value) -> Register {
        self.registers.get(&value).copied().unwrap_or_else(|| {
            let register = self.fresh_register();
            self.registers.insert(value, register);
            register
        })
    }

    /// The register of an operand, which must be within its range if that is being checked.
    fn read(&mut self, value: Value) -> Register {
        if let Some(range) = self.body[value].range {
            self.fact(value, range);
        }
        self.register(value)
    }

    fn fact(&mut self, value: Value, range: Range) {
        if self.check_facts {
            let step = Step::CheckRange(self.register(value), self.body[value].ty, range, None);
            self.emit(step);
        }
    }

    fn comparison(&mut self, Test { condition, left, right }: Test) -> Comparison {
        Comparison {
            condition,
            ty: self.body[left].ty,
            left: self.read(left),
            right: self.read(right),
        }
    }

    fn next_label(&self) -> Label {
        self.code.steps.len() as Label
    }

    fn emit(&mut self, step: Step) {
        self.code.steps.push(step);
        self.code.origins.push(self.origin);
    }

    fn block(&mut self, block: Block) {
        let data = &self.body[block];
        for &value in &data.operations {
            self.origin = (block, Some(value));
            if let Op::Assume(operand, range) = self.body[value].op {
                self.fact(operand, range);
            } else {
                let step = self.operation(value);
                self.emit(step);
            }
        }
        self.origin = (block, None);
        self.terminator(&data.terminator);
    }

    fn operation(&mut self, value: Value) -> Step {
        let (body, target) = (self.body, self.module.target);
        let (ty, result) = (body[value].ty, self.register(value));
        let scalar = |ty, access| Scalar { ty, size: target.size_of(ty) as u8, access };
        match body[value].op {
            Op::Unary(op, operand) => Step::Unary(result, op, ty, self.read(operand)),
            Op::Offset(base, bytes) => {
                Step::Offset(result, self.read(base), self.read(bytes), target.mask_of(ty))
            }
            Op::Binary(BinaryOp::Add, left, right) if !ty.is_float() => {
                Step::Add(result, self.read(left), self.read(right), target.mask_of(ty))
            }
            Op::Binary(op, left, right) => {
                divisors(op, ty).into_iter().for_each(|range| self.fact(right, range));
                Step::Binary(result, op, ty, self.read(left), self.read(right))
            }
            Op::Checked(op, sign, left, right) => {
                Step::Checked(result, op, sign, ty, self.read(left), self.read(right))
            }
            Op::Compare(test) => Step::Compare(result, self.comparison(test)),
            Op::Convert(_, operand) if body[operand].ty == Type::Address => {
                Step::Expose(result, self.read(operand))
            }
            Op::Convert(how, operand) => {
                Step::Convert(result, how, body[operand].ty, ty, self.read(operand))
            }
            Op::Load { address, access } => Step::Load {
                value: result,
                address: self.read(address),
                scalar: scalar(ty, access),
            },
            Op::Store { address, value, access } => Step::Store {
                value: self.read(value),
                address: self.read(address),
                scalar: scalar(body[value].ty, access),
            },
            Op::Copy { to, from, size, aligned } => Step::Copy {
                to: self.read(to),
                from: self.read(from),
                size: self.read(size),
                aligned,
            },
            Op::Fill { to, byte, size, aligned } => Step::Fill {
                to: self.read(to),
                byte: self.read(byte),
                size: self.read(size),
                aligned,
            },
            Op::Call { callee, ref arguments } => self.call(value, callee, arguments),
            Op::Check(test, fault) => Step::Check(self.comparison(test), fault),
            Op::CheckRange(operand, range, fault) => {
                Step::CheckRange(self.read(operand), body[operand].ty, range, Some(fault))
            }
            ref op => unreachable!("the verifier keeps {op:?} out of blocks"),
        }
    }

    fn call(&mut self, value: Value, callee: Callee, arguments: &[Value]) -> Step {
        let registers = arguments.iter().map(|&argument| self.read(argument)).collect();
        let call = Box::new(Call { result: self.register(value), arguments: registers });
        match callee {
            Callee::Direct(function) => Step::Call(function, call),
            Callee::Indirect(address) => {
                let signature = self.body.signature_for(arguments, self.body[value].ty);
                Step::CallIndirect(self.read(address), call, Box::new(signature))
            }
        }
    }

    fn terminator(&mut self, terminator: &Terminator) {
        if let Terminator::Jump(edge) = terminator {
            return self.jump(edge);
        }
        let first = self.labels.len();
        let labels: Vec<_> = terminator.edges().map(|edge| self.label(edge.block)).collect();
        let step = match *terminator {
            Terminator::Branch { test, .. } => {
                Step::Branch(self.comparison(test), labels[0], labels[1])
            }
            Terminator::Switch { value, ref cases, .. } => {
                let ranges = cases.iter().map(|case| case.labels).collect();
                Step::Switch(self.read(value), self.body[value].ty, Box::new((ranges, labels)))
            }
            Terminator::Table { index, .. } => Step::Table(self.read(index), labels.into()),
            Terminator::Return(value) => Step::Return(value.map(|value| self.read(value))),
            Terminator::Fail(fault) => Step::Fail(fault),
            Terminator::Jump(_) | Terminator::Unreachable => Step::Unreachable,
        };
        self.emit(step);
        for (label, edge) in (first..).zip(terminator.edges()) {
            if !edge.arguments.is_empty() {
                self.labels[label] = Destination::Step(self.next_label());
                self.jump(edge);
            }
        }
    }

    fn label(&mut self, block: Block) -> Label {
        self.labels.push(Destination::Block(block));
        self.labels.len() as Label - 1
    }

    /// The parameters are set all at once, so an argument that is one of them is saved first.
    fn jump(&mut self, edge: &Edge) {
        let body = self.body;
        let parameters = &body[edge.block].parameters;
        let mut moves = Vec::new();
        for (parameter, argument) in body.bindings(edge) {
            if parameter == argument {
                continue;
            }
            let mut from = self.register(argument);
            if self.body[argument].op == Op::Parameter && parameters.contains(&argument) {
                let saved = self.fresh_register();
                self.emit(Step::Move(saved, std::mem::replace(&mut from, saved)));
            }
            moves.push(Step::Move(self.register(parameter), from));
        }
        moves.into_iter().for_each(|step| self.emit(step));
        let label = self.label(edge.block);
        self.emit(Step::Jump(label));
    }

    fn resolve_labels(mut self, starts: &Table<Block, Label>) -> Code {
        let resolve = |label: &mut Label| {
            *label = match self.labels[*label as usize] {
                Destination::Block(block) => starts[block],
                Destination::Step(step) => step,
            }
        };
        for step in &mut self.code.steps {
            match step {
                Step::Jump(label) => resolve(label),
                Step::Branch(_, then, otherwise) => [then, otherwise].into_iter().for_each(resolve),
                Step::Switch(_, _, cases) => cases.1.iter_mut().for_each(resolve),
                Step::Table(_, labels) => labels.iter_mut().for_each(resolve),
                _ => {}
            }
        }
        self.code
    }
}

/// What range analysis takes the right operand to be, if the operation divides.
fn divisors(op: BinaryOp, ty: Type) -> Option<Range> {
    match op {
        BinaryOp::Quotient(_) | BinaryOp::Remainder(_) => Some(Range::new(1, ty.unsigned(-1))),
        BinaryOp::Modulo => Some(Range::new(1, Range::all_signed(ty).high)),
        _ => None,
    }
}
