//! From the IR to steps. Each value becomes an operand: a new variable, or a view of others.

mod arithmetic;
mod calls;
mod control;
mod exact;
mod memory;
mod multiply;

use crosspas_ir::{
    Block, Body, Conversion, FunctionId, Op, PlaceId, Range, Signedness, Table, Type, Value,
};

pub use memory::frame_bytes;

use super::operand::{
    Area, Byte, Location, Operand, ZERO, as_constant_word, number, operand, resized,
};
use super::program::Program;
use super::routine::{BlockData, Kind, Routine, Step};
use super::witness::Witness;
use crate::generator::{Goal, Shape};

struct Translator<'a> {
    program: &'a Program<'a>,
    function: FunctionId,
    body: &'a Body,
    routine: Routine,
    operands: Table<Value, Option<Operand>>,
    uses: Table<Value, memory::Uses>,

    /// The division just done, whose other result may be wanted next.
    division: Option<multiply::Division>,
    exact_pointers: exact::Pointers,
    block: Block,
    /// How often the block runs.
    frequency: f32,
    place: Option<PlaceId>,
}

pub fn translate(program: &Program, function: FunctionId, body: &Body) -> Routine {
    let shape = Shape::of_body(body);
    let flow = &shape.flow;
    let mut translator = Translator {
        program,
        function,
        body,
        routine: Routine::new(program.module.target.big_endian),
        operands: body.values.table(None),
        uses: memory::survey_uses(body, &shape),

        division: None,
        exact_pointers: exact::Pointers::default(),
        block: body.entry(),
        frequency: 1.0,
        place: program.module.functions[function].place,
    };
    translator.routine.blocks = body.blocks.table(BlockData::default());
    if program.graph.is_recursive(function) {
        translator.lay_out_frame();
    }
    translator.receive_parameters();
    for &block in &flow.order[1..] {
        for &parameter in &body[block].parameters {
            let variable = translator.variable(translator.significant_size(parameter));
            translator.define(parameter, &variable);
        }
    }
    for &block in &flow.order {
        translator.frequency = shape.frequencies[block];
        translator.translate_block(block);
    }
    translator.routine.split_critical_edges();
    translator.routine
}

impl Translator<'_> {
    fn translate_block(&mut self, block: Block) {
        self.block = block;
        self.division = None;
        self.exact_pointers.clear();
        for &value in &self.body[block].operations {
            self.place = self.body[value].place.or(self.place);
            if let Some(result) = self.operation(value) {
                self.define(value, &result);
            }
        }
        self.place = self.body[block].place.or(self.place);
        self.terminator(&self.body[block].terminator);
        if let Some(last @ Step { kind: Kind::Fail(_), .. }) =
            self.routine.blocks[self.block].steps.last_mut()
        {
            last.witness =
                self.body[block].subject.as_deref().map(|&it| Box::new(Witness::unseen(it)));
        }
    }

    /// Emits an operation and gives its result, whose missing high bytes are zero.
    fn operation(&mut self, value: Value) -> Option<Operand> {
        match self.body[value].op {
            Op::Unary(op, input) => return Some(self.unary(value, op, input)),
            Op::Binary(op, left, right) => return Some(self.binary(value, op, left, right)),
            Op::Checked(op, sign, left, right) => return Some(self.checked(op, sign, left, right)),
            Op::Compare(test) => return Some(self.truth_value(test)),
            Op::Convert(conversion, input) => return Some(self.convert(value, conversion, input)),
            Op::Offset(base, offset) => return Some(self.offset(base, offset)),
            Op::Load { address, access } => return Some(self.load(value, address, access)),
            Op::Call { callee, ref arguments } => {
                // Saving them would cost more than making them again.
                self.exact_pointers.clear();
                return self.call(value, callee, arguments);
            }
            Op::Store { address, value: stored, access } => {
                self.store(value, address, stored, access)
            }
            Op::Copy { to, from, size, .. } => self.copy(to, from, size),
            Op::Fill { to, byte, size, .. } => self.fill(to, byte, size),
            Op::Check(test, fault) => self.check(value, test, fault),
            Op::CheckRange(checked, range, fault) => self.check_range(value, checked, range, fault),
            ref op => unreachable!("{op:?} is not in legalised code"),
        }
        None
    }

    fn convert(&mut self, value: Value, conversion: Conversion, input: Value) -> Operand {
        let bytes = self.operand(input);
        match conversion {
            Conversion::Extend(Signedness::Signed) if self.signed_range(input).low < 0 => {
                self.sign_extended(&bytes, self.size(value))
            }
            _ => resized(&bytes, self.size(value)),
        }
    }

    fn sign_extended(&mut self, bytes: &[Byte], size: usize) -> Operand {
        let sign = match bytes[bytes.len() - 1] {
            Byte::Number(top) => Byte::Number(if top < 0x80 { 0 } else { 0xFF }),
            top => self.compute(Kind::SignFill, 1, &[&[top]])[0],
        };
        (0..size).map(|index| bytes.get(index).copied().unwrap_or(sign)).collect()
    }

    fn define(&mut self, value: Value, result: &[Byte]) {
        if let Some(variable) = self.routine.whole_variable(result) {
            let name = &mut self.routine.variables[variable].name;
            *name = name.take().or_else(|| self.body[value].name.clone());
        }
        let significant = resized(result, self.significant_size(value));
        self.operands[value] = Some(resized(&significant, self.size(value)));
    }

    fn operand(&mut self, value: Value) -> Operand {
        let size = self.size(value);
        match self.body[value].op {
            Op::Integer(bits) => number(bits, size),
            Op::Undefined => resized(&[ZERO], size),
            Op::Function(id) => Location::new(Area::Function(id), 0).address(),
            Op::Global(..) | Op::Slot(..) => match self.named_location(value) {
                Some(Location { area: Area::Frame, offset }) => {
                    self.compute(Kind::FrameAddress(offset), 2, &[])
                }
                location => location.expect("globals and slots have names").address(),
            },
            _ => self.operands[value].clone().expect("a value is defined before it is used"),
        }
    }

    fn size(&self, value: Value) -> usize {
        self.program.module.target.size_of(self.body[value].ty) as usize
    }

    /// How many of a value's bytes are worth computing. A CPU that works in words gains nothing
    /// from half of one.
    fn significant_size(&self, value: Value) -> usize {
        let bits = 64 - self.unsigned_range(value).high.leading_zeros();
        let word = self.program.module.target.word_bytes;
        let bytes = bits.div_ceil(8).max(1).next_multiple_of(word).next_power_of_two();
        self.size(value).min(bytes as usize)
    }

    fn integer_type(&self, value: Value) -> Type {
        match self.body[value].ty {
            Type::Address => Type::I16,
            ty => ty,
        }
    }

    fn range(&self, value: Value) -> Range {
        let known = self.body.range_of(value);
        match self.body[value].op {
            Op::Convert(Conversion::Extend(sign), input) if self.body[value].range.is_none() => {
                self.range_as(sign, input)
            }
            _ => known,
        }
    }

    fn range_as(&self, sign: Signedness, value: Value) -> Range {
        match sign {
            Signedness::Signed => self.range(value).as_signed(self.integer_type(value)),
            Signedness::Unsigned => self.range(value).as_unsigned(self.integer_type(value)),
        }
    }

    fn signed_range(&self, value: Value) -> Range {
        self.range_as(Signedness::Signed, value)
    }

    fn unsigned_range(&self, value: Value) -> Range {
        self.range_as(Signedness::Unsigned, value)
    }

    /// The operand with a zero for each high byte that its range says is one.
    fn narrowed(&mut self, value: Value) -> Operand {
        let bits = 64 - self.unsigned_range(value).high.leading_zeros();
        let significant = resized(&self.operand(value), bits.div_ceil(8).max(1) as usize);
        resized(&significant, self.size(value))
    }

    fn wants_size(&self) -> bool {
        self.program.options.goal != Goal::Speed
    }

    fn variable(&mut self, size: usize) -> Operand {
        self.routine.add_variable(size, None)
    }

    fn push(&mut self, step: Step) {
        self.routine.blocks[self.block].steps.push(step.at(self.place));
    }

    fn emit(&mut self, kind: Kind, output: &[Byte], inputs: &[&[Byte]]) {
        let inputs = inputs.iter().map(|input| operand(input)).collect();
        self.push(Step::new(kind, vec![operand(output)], inputs));
    }

    /// Emits a step whose output is a new variable.
    fn compute(&mut self, kind: Kind, size: usize, inputs: &[&[Byte]]) -> Operand {
        let output = self.variable(size);
        self.emit(kind, &output, inputs);
        output
    }

    fn copy_of(&mut self, bytes: &[Byte]) -> Operand {
        self.compute(Kind::Move, bytes.len(), &[bytes])
    }

    /// The operand as a constant or in adjacent bytes, as an index register needs it.
    fn gathered(&mut self, bytes: &[Byte]) -> Operand {
        let whole = as_constant_word(bytes).is_some();
        if whole || self.routine.is_contiguous(bytes) {
            operand(bytes)
        } else {
            self.copy_of(bytes)
        }
    }
}
