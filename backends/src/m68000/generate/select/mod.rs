//! Instruction selection: legalised IR to code on virtual registers.
//!
//! Blocks and operations are taken last to first, so every use of a value is seen before its
//! definition. A user either folds an operand into itself or asks for some low bytes of it in a
//! register. A pure operation is then computed only if it was asked for, and only that wide.

mod address;
mod arithmetic;
mod bytes;
mod calls;
mod compare;
mod control;
mod convert;
mod divide;
mod facts;
mod multiply;
mod operand;
mod shift;
mod witness;

use crosspas_ir::{self as ir, Access, Block, Body, FunctionId, PlaceId, Table, Type, Value};

use super::Program;
use super::code::{Class, Code, Helper, Instruction, Op, Operand, Register, Size, Variable};
use super::witness::Check;
use crate::generator::Goal;
use facts::Facts;

pub fn select(program: &Program, function: FunctionId, body: &Body) -> Code {
    let facts = Facts::new(body);
    let mut selector = Selector {
        program,
        function,
        body,
        facts: &facts,
        goal: program.options.goal,
        code: Code::new(body.blocks.len()),
        registers: body.values.table(None),
        bases: body.values.table(None),
        absorbed: body.values.table(false),
        emitted: Vec::new(),
        block: body.entry(),
        epoch: 0,
        place: None,
    };
    for &block in facts.flow.order.iter().rev() {
        selector.select_block(block);
    }
    let mut code = selector.code;
    code.clear_unreachable();
    code
}

struct Selector<'a> {
    program: &'a Program<'a>,
    function: FunctionId,
    body: &'a Body,
    facts: &'a Facts,
    goal: Goal,
    code: Code,
    /// The register of each value that has been asked for.
    registers: Table<Value, Option<Register>>,
    /// Copies of words that serve as bases, made once where the word is computed.
    bases: Table<Value, Option<Register>>,
    /// Operations that a later one has carried out as part of itself.
    absorbed: Table<Value, bool>,
    /// The code for the operation in hand.
    emitted: Vec<Instruction>,
    block: Block,
    /// The state of memory at the operation in hand.
    epoch: u32,
    place: Option<PlaceId>,
}

impl Selector<'_> {
    fn select_block(&mut self, block: Block) {
        let data = &self.body[block];
        let mut reversed = Vec::new();
        (self.block, self.epoch, self.place) = (block, self.facts.final_epochs[block], data.place);
        self.terminator(&data.terminator);
        if let Some(&subject) = data.subject.as_deref() {
            self.mark_failure(Check::unseen(subject));
        }
        reversed.extend(self.emitted.drain(..).rev());
        for (index, &value) in data.operations.iter().enumerate().rev() {
            (self.epoch, self.place) = (self.facts.epochs[value], self.body[value].place);
            self.operation(value, index.checked_sub(1).map(|index| data.operations[index]));
            if let (Some(base), Some(word)) = (self.bases[value], self.registers[value]) {
                self.emit(Op::Move, Size::Word, word, base);
            }
            reversed.extend(self.emitted.drain(..).rev());
        }
        if block == self.body.entry() {
            self.receive_parameters();
            reversed.extend(self.emitted.drain(..).rev());
        }
        reversed.reverse();
        self.code.blocks[block].instructions = reversed;
    }

    fn operation(&mut self, value: Value, previous: Option<Value>) {
        let op = &self.body[value].op;
        if self.absorbed[value] || self.registers[value].is_none() && !op.has_effect() {
            return;
        }
        match *op {
            ir::Op::Unary(op, operand) => self.unary(value, op, operand),
            ir::Op::Binary(op, left, right) => self.binary(value, op, [left, right], previous),
            ir::Op::Checked(op, sign, left, right) => self.checked(value, op, sign, [left, right]),
            ir::Op::Compare(test) => self.truth_value(value, test),
            ir::Op::Convert(conversion, operand) => self.convert(value, conversion, operand),
            ir::Op::Offset(base, bytes) => self.offset(value, base, bytes),
            ir::Op::Load { address, access } => self.load(value, address, access),
            ir::Op::Store { address, value: stored, .. } => {
                self.store(value, address, stored, previous)
            }
            ir::Op::Copy { to, from, size, .. } => {
                self.call_helper(Helper::Copy, &[to, from, size])
            }
            ir::Op::Fill { to, byte, size, .. } => {
                self.call_helper(Helper::Fill, &[to, size, byte])
            }
            ir::Op::Call { callee, ref arguments } => self.call(value, callee, arguments),
            ir::Op::Check(test, fault) => {
                let condition = self.compare(test);
                self.emit_bare(Op::FailIf(condition.negated(), fault));
                self.witness(value, test.left);
            }
            ir::Op::CheckRange(operand, range, fault) => {
                self.check_range(operand, range, fault);
                self.witness(value, operand);
            }
            ir::Op::Assume(..) => {}
            _ => unreachable!("constants and parameters are not operations of a block"),
        }
    }

    fn load(&mut self, value: Value, address: Value, access: Access) {
        if access == Access::Volatile {
            self.ask_for(value, self.size_of(value));
        }
        let (result, size) = self.result(value);
        let source = self.memory(value, address, self.size_of(value), size);
        self.emit(Op::Move, size, source, result);
    }

    fn store(&mut self, store: Value, address: Value, value: Value, previous: Option<Value>) {
        if !self.body[store].op.is_volatile() && self.body[value].op == ir::Op::Undefined
            || !self.body.is_exact(store) && self.modify_in_place(store, address, value, previous)
        {
            return;
        }
        let size = self.size_of(value);
        let source = self.small_source(value, size);
        let destination = self.memory(store, address, size, size);
        self.emit(Op::Move, size, source, destination);
    }

    fn size_of(&self, value: Value) -> Size {
        Size::of(self.body[value].ty)
    }

    /// The most of a value that its register can be asked for.
    fn held_size(&self, value: Value) -> Size {
        if self.facts.kept_as_words[value] { Size::Word } else { self.size_of(value) }
    }

    /// The register of a value that has been asked for, and how much of it is wanted.
    fn result(&self, value: Value) -> (Register, Size) {
        let register = self.registers[value].expect("the value has been asked for");
        (register, self.code.registers[register].size)
    }

    /// The register in which the definition of a value is to leave at least `size` of it.
    fn ask_for(&mut self, value: Value, size: Size) -> Register {
        let data = &self.body[value];
        let register = *self.registers[value].get_or_insert_with(|| {
            let class = if data.ty == Type::Address { Class::Address } else { Class::Data };
            let subject = data.name.is_some().then_some(value);
            self.code.registers.push(Variable { subject, ..Variable::new(size, class) })
        });
        // The edges into a loop are seen before the uses in it, so a parameter is always whole.
        let size = if data.op == ir::Op::Parameter { self.held_size(value) } else { size };
        let variable = &mut self.code.registers[register];
        variable.size = variable.size.max(size);
        register
    }

    fn temporary(&mut self, size: Size) -> Register {
        self.code.registers.push(Variable::new(size, Class::Data))
    }

    fn pointer(&mut self) -> Register {
        self.code.registers.push(Variable::new(Size::Long, Class::Address))
    }

    fn emit(
        &mut self,
        op: Op,
        size: Size,
        source: impl Into<Operand>,
        destination: impl Into<Operand>,
    ) {
        let instruction = Instruction::new(op, size, source, destination);
        self.emitted.push(Instruction { place: self.place, ..instruction });
    }

    fn emit_bare(&mut self, op: Op) {
        self.emit(op, Size::Long, Operand::None, Operand::None);
    }
}
