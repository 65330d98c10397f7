//! Calls, parameters and the ends of blocks.

use crosspas_ir::{
    Block, Callee, Edge, FunctionId, Signature, Signedness, Terminator, Type, Value,
};
use rustc_hash::FxHashMap;

use super::Selector;
use crate::m68000::generate::code::{
    Address, Area, Base, Call, Class, CodeBlock, Helper, Op, Operand, Overflow, Register,
    Registers, Shift, Size, Symbol, Variable,
};
use crate::m68000::generate::convention::{Convention, Foreign, Location};

impl Selector<'_> {
    pub(super) fn receive_parameters(&mut self) {
        let locations = &self.program.conventions[self.function].parameters;
        let mut arrivals = Vec::new();
        for (number, (&value, &location)) in (0..).zip(self.body.parameters().iter().zip(locations))
        {
            if self.registers[value].is_some() {
                arrivals.push((location, number, self.result(value)));
            }
        }
        // The registers are emptied before anything can need one.
        arrivals.sort_by_key(|(location, ..)| matches!(location, Location::Stack(_)));
        self.place = self.program.module.functions[self.function].place;
        for (location, number, (to, size)) in arrivals {
            match location {
                Location::Open => self.emit(Op::Parameter(number), size, Operand::None, to),
                Location::Register(from) => self.emit(Op::Move, size, from, to),
                Location::Stack(at) => {
                    self.emit(Op::Move, size, Address::frame(Area::Incoming, at), to)
                }
                Location::Unused => {}
            }
        }
    }

    pub(super) fn call(&mut self, value: Value, callee: Callee, arguments: &[Value]) {
        if let Callee::Direct(id) = callee
            && let Some(foreign) = Foreign::of(&self.program.module.functions[id])
        {
            return self.call_foreign(value, id, &foreign, arguments);
        }
        let standard;
        let (target, convention) = match callee {
            Callee::Direct(id) => (
                Address::new(Base::Absolute, Symbol::Function(id).into()),
                &self.program.conventions[id],
            ),
            Callee::Indirect(address) => {
                standard = self.standard_convention(arguments, self.body[value].ty);
                (Address::at(self.register(address, Size::Long), 0), &standard)
            }
        };
        self.pass(convention, arguments, target);
        if let (Some(from), Some(_)) = (convention.result, self.registers[value]) {
            let (result, size) = self.result(value);
            self.emit(Op::Move, size, from, result);
        }
    }

    fn call_foreign(
        &mut self,
        value: Value,
        id: FunctionId,
        foreign: &Foreign,
        arguments: &[Value],
    ) {
        let locate = |offset: &Option<i32>| offset.map_or(Location::Unused, Location::Stack);
        let parameters = foreign.offsets.iter().map(locate).collect();
        let convention = Convention { parameters, ..self.program.conventions[id] };
        self.pass(
            &convention,
            arguments,
            Address::new(Base::Absolute, Symbol::Function(id).into()),
        );
        let size = match self.body[value].ty {
            Type::Void if !foreign.double => return,
            ty => Size::of(ty),
        };
        // A result on the stack is read even if it is not wanted, which makes room for it.
        let parts = (0..=u32::from(foreign.double)).map(|part| {
            let from: Operand = match foreign.callee_removes {
                true => Address::frame(Area::Outgoing, foreign.bytes + 4 * part as i32).into(),
                false => Register::data(part).into(),
            };
            let held = self.temporary(size);
            self.emit(Op::Move, size, from, held);
            held
        });
        let parts: Vec<Register> = parts.collect();
        if foreign.double {
            let to = self.register(arguments[0], Size::Long);
            for (offset, part) in [0, 4].into_iter().zip(parts) {
                self.emit(Op::Move, size, part, Address::at(to, offset));
            }
        } else if self.registers[value].is_some() {
            let (result, size) = self.result(value);
            self.emit(Op::Move, size, parts[0], result);
        }
    }

    pub(super) fn call_helper(&mut self, helper: Helper, arguments: &[Value]) {
        let convention = self.standard_convention(arguments, Type::Void);
        self.pass(
            &convention,
            arguments,
            Address::new(Base::Absolute, Symbol::Helper(helper).into()),
        );
    }

    pub(super) fn copy_block(&mut self, to: Value, from: Value, size: Value) {
        self.call_helper(Helper::Copy, &[to, from, size]);
    }

    pub(super) fn fill_block(&mut self, to: Value, byte: Value, size: Value) {
        self.call_helper(Helper::Fill, &[to, size, byte]);
    }

    fn standard_convention(&self, arguments: &[Value], result: Type) -> Convention {
        let parameters = arguments.iter().map(|&argument| self.body[argument].ty).collect();
        Convention::standard(&Signature { parameters, result })
    }

    fn pass(&mut self, convention: &Convention, arguments: &[Value], target: Address) {
        let mut in_registers = Vec::new();
        for (&argument, &location) in arguments.iter().zip(&convention.parameters) {
            let size = self.size_of(argument);
            match location {
                Location::Register(register) => in_registers.push((argument, size, register)),
                Location::Stack(at) => {
                    let source = self.small_source(argument, size);
                    self.emit(Op::Move, size, source, Address::frame(Area::Outgoing, at));
                }
                Location::Unused => {}
                Location::Open => unreachable!("such a routine is compiled before its callers"),
            }
        }
        // A load may need any register for its address, and a constant needs none.
        in_registers.sort_by_key(|&(argument, size, _)| {
            (self.body[argument].op.is_constant(), self.foldable_load(argument, size).is_none())
        });
        for &(argument, size, register) in &in_registers {
            self.copy_to(argument, size, register);
        }
        let arguments = in_registers.iter().map(|&(_, _, register)| register).collect();
        let call = Call { arguments, clobbers: convention.clobbers };
        self.emit(Op::Call(call), Size::Long, target, Operand::None);
    }

    pub(super) fn terminator(&mut self, terminator: &Terminator) {
        self.code.blocks[self.block].successors = match *terminator {
            Terminator::Jump(ref edge) => self.leave_by(edge),
            Terminator::Branch { test, ref then, ref otherwise } => {
                let successors = vec![self.landing(then), self.landing(otherwise)];
                let condition = self.compare(test);
                self.emit_bare(Op::Branch(condition));
                successors
            }
            Terminator::Table { index, ref edges } => self.dispatch(index, edges),
            Terminator::Return(value) => self.return_with(value),
            Terminator::Fail(fault) => {
                self.emit_bare(Op::Fail(fault));
                Vec::new()
            }
            Terminator::Unreachable => Vec::new(),
            Terminator::Switch { .. } => unreachable!("legalised IR has no switches"),
        };
    }

    fn return_with(&mut self, value: Option<Value>) -> Vec<Block> {
        let mut results = Registers::NONE;
        if let (Some(value), Some(register)) =
            (value, self.program.conventions[self.function].result)
        {
            self.copy_to(value, self.size_of(value), register);
            results |= register;
        }
        self.emit_bare(Op::Return(results));
        Vec::new()
    }

    fn dispatch(&mut self, index: Value, edges: &[Edge]) -> Vec<Block> {
        let mut landings = FxHashMap::default();
        let land = |edge: &Edge| *landings.entry(edge.block).or_insert_with(|| self.landing(edge));
        let successors = edges.iter().map(land).collect();
        let offset = self.temporary(Size::Word);
        let target = self.code.registers.push(Variable::only(Size::Long, Class::Address));
        self.widen(index, Signedness::Unsigned, Size::Word, offset);
        if self.program.reach.code_is_near() {
            self.emit(Op::Add(Overflow::Never), Size::Word, offset, offset);
        } else {
            self.shift_by(Shift::Left, Size::Word, 2, offset);
        }
        self.emit(Op::Dispatch, Size::Long, offset, target);
        successors
    }

    /// A new block for one of several edges, which sets the parameters of the edge's target.
    fn landing(&mut self, edge: &Edge) -> Block {
        let outer = std::mem::take(&mut self.emitted);
        // Only this edge would make a load that was folded here, and a volatile one must be made.
        let epoch = std::mem::replace(&mut self.epoch, 0);
        let successors = self.leave_by(edge);
        self.epoch = epoch;
        let instructions = std::mem::replace(&mut self.emitted, outer);
        self.code.blocks.push(CodeBlock { instructions, successors })
    }

    /// Passes the arguments of an edge. If its target does nothing but return, this returns.
    fn leave_by(&mut self, edge: &Edge) -> Vec<Block> {
        let target = &self.body[edge.block];
        if let (&Terminator::Return(value), []) = (&target.terminator, &target.operations[..]) {
            let argument = |value| {
                let position = target.parameters.iter().position(|&parameter| parameter == value);
                position.map_or(value, |position| edge.arguments[position])
            };
            return self.return_with(value.map(argument));
        }

        let mut moves: Vec<_> =
            target.parameters.iter().copied().zip(edge.arguments.iter().copied()).collect();
        moves.retain(|&(parameter, argument)| {
            parameter != argument && self.facts.uses[parameter] > 0
        });
        moves.sort_by_key(|&(_, argument)| self.body[argument].op.is_constant());
        let mut last = Vec::new();
        let mut copies = Vec::new();
        for (parameter, argument) in moves {
            let size = self.held_size(parameter);
            let to = self.ask_for(parameter, size);
            if size > self.held_size(argument) && self.body.as_integer(argument).is_none() {
                let word = self.temporary(size);
                self.widen(argument, Signedness::Unsigned, size, word);
                copies.push((word, to));
            } else if self.body[self.origin(argument, size).0].op.is_constant() {
                last.push((argument, size, to));
            } else {
                copies.push((self.register(argument, size), to));
            }
        }
        self.copy_in_parallel(copies);
        for (argument, size, to) in last {
            self.copy_to(argument, size, to);
        }
        vec![edge.block]
    }

    /// Orders copies so that each register is read before it is overwritten.
    fn copy_in_parallel(&mut self, mut copies: Vec<(Register, Register)>) {
        copies.retain(|(from, to)| from != to);
        let mut readers: FxHashMap<Register, u32> = FxHashMap::default();
        copies.iter().for_each(|&(from, _)| *readers.entry(from).or_default() += 1);
        while !copies.is_empty() {
            let waiting = copies.len();
            copies.retain(|&(from, to)| {
                let still_read = readers.get(&to).is_some_and(|&count| count > 0);
                if !still_read {
                    self.emit(Op::Move, self.code.registers[to].size, from, to);
                    readers.entry(from).and_modify(|count| *count -= 1);
                }
                still_read
            });
            if copies.len() == waiting {
                // Only cycles are left. A spare register breaks one.
                let (from, to) = copies[0];
                let spare = self.code.registers.push(self.code.registers[to]);
                self.emit(Op::Move, self.code.registers[to].size, from, spare);
                readers.entry(from).and_modify(|count| *count -= 1);
                copies[0].0 = spare;
            }
        }
    }
}
