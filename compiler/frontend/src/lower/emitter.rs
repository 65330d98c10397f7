//! The state of one function while it is being written, and the small steps that write it.

use crosspas_ir::{
    self as ir, BinaryOp, Block, Body, Condition, Edge, Fault, FunctionId, Linkage, Op, PlaceId,
    Slot, SlotData, Terminator, Test, Type, Value,
};
use rustc_hash::FxHashMap;

use super::frame::Resident;
use super::number::Number;
use super::plan::Plan;
use super::reach::Caution;
use super::symbols::Symbols;
use crate::tree::{Checks, LabelId, RoutineId, Tree, TypeId, VariableId};
use crate::{Dialect, Span};

pub struct Emitter<'a, 's> {
    pub tree: &'a Tree,
    pub plan: &'a Plan<'a>,
    pub symbols: &'s mut Symbols<'a>,
    pub dialect: &'static Dialect,
    pub routine: RoutineId,
    pub body: Body,
    /// Those of the current statement.
    pub checks: Checks,
    pub full_checks: bool,
    /// With full checks, the newest of the references that exist here.
    pub references: Option<Value>,
    /// The static link that the routine was given.
    pub link: Option<Value>,
    /// The record of what nested routines share.
    pub record: Option<Value>,
    pub slots: FxHashMap<Resident, Slot>,
    /// The structured parameters, and result, that are used where the caller keeps them.
    pub borrowed: FxHashMap<VariableId, Value>,
    /// The values of the control variables of the loops around the current statement.
    pub counters: FxHashMap<VariableId, Number>,
    /// Innermost last.
    pub loops: Vec<LoopExits>,
    pub labels: FxHashMap<LabelId, Block>,
    /// Where the routine ends normally.
    pub exit: Block,
    /// Where it goes when a `goto` from another routine is under way.
    pub unwinding: Option<Block>,
    /// Where the code that is being written comes from.
    pub place: Option<PlaceId>,
    block: Block,
    temporaries: Vec<Slot>,
    spare_temporaries: FxHashMap<(u32, u32), Vec<Slot>>,
}

#[derive(Clone, Copy)]
pub struct LoopExits {
    pub next: Block,
    pub done: Block,
}

impl<'a, 's> Emitter<'a, 's> {
    pub fn new(symbols: &'s mut Symbols<'a>, routine: RoutineId, function: FunctionId) -> Self {
        let mut body = Body::new(&symbols.module.functions[function].signature.parameters);
        let place = Some(symbols.heading(routine));
        symbols.module.functions[function].place = place;
        Emitter {
            tree: symbols.tree,
            plan: symbols.plan,
            dialect: symbols.module_of(routine).options.dialect,
            full_checks: symbols.module_of(routine).options.full_checks,
            references: None,
            symbols,
            routine,
            checks: Checks::all(false),
            link: None,
            record: None,
            slots: FxHashMap::default(),
            borrowed: FxHashMap::default(),
            counters: FxHashMap::default(),
            loops: Vec::new(),
            labels: FxHashMap::default(),
            exit: body.add_block(),
            unwinding: None,
            block: body.entry(),
            body,
            place,
            temporaries: Vec::new(),
            spare_temporaries: FxHashMap::default(),
        }
    }

    pub fn finish(self, function: FunctionId, linkage: Linkage) {
        let function = &mut self.symbols.module.functions[function];
        function.linkage = linkage;
        function.body = Some(self.body);
    }

    /// Says where the code that follows comes from.
    pub fn at(&mut self, span: Span) {
        self.place = Some(self.symbols.place(self.routine, span));
    }

    pub fn emit(&mut self, op: Op, ty: Type) -> Value {
        self.body.append(self.block, op, ty, self.place)
    }

    pub fn effect(&mut self, op: Op) {
        self.emit(op, Type::Void);
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.body[value].ty
    }

    pub fn integer(&mut self, ty: Type, number: i64) -> Value {
        self.body.integer(ty, number)
    }

    /// An integer constant of the same type as `value`.
    pub fn like(&mut self, value: Value, number: i64) -> Value {
        self.integer(self.type_of(value), number)
    }

    /// An integer constant as wide as an address.
    pub fn size(&mut self, bytes: impl Into<i64>) -> Value {
        self.integer(self.tree.target.address_type(), bytes.into())
    }

    pub fn fixed_address(&mut self, address: i64) -> Value {
        self.integer(Type::Address, self.tree.target.address_type().unsigned(address))
    }

    pub fn global_address(&mut self, global: ir::GlobalId) -> Value {
        self.body.constant(Op::Global(global, 0), Type::Address)
    }

    pub fn constant_address(&mut self, bytes: &[u8], alignment: u32) -> Value {
        let global = self.symbols.constant(bytes, alignment);
        self.global_address(global)
    }

    pub fn slot_address(&mut self, slot: Slot) -> Value {
        self.body.constant(Op::Slot(slot, 0), Type::Address)
    }

    pub fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Value {
        self.emit(Op::Binary(op, left, right), self.type_of(left))
    }

    pub fn binary_with(&mut self, op: BinaryOp, left: Value, right: i64) -> Value {
        let is_shift = matches!(op, BinaryOp::ShiftLeft | BinaryOp::ShiftRight(_));
        let right = if is_shift { self.integer(Type::I8, right) } else { self.like(left, right) };
        self.binary(op, left, right)
    }

    pub fn test_with(&mut self, condition: Condition, left: Value, right: i64) -> Test {
        Test::new(condition, left, self.like(left, right))
    }

    pub fn convert(&mut self, conversion: ir::Conversion, value: Value, ty: Type) -> Value {
        self.emit(Op::Convert(conversion, value), ty)
    }

    pub fn offset(&mut self, address: Value, bytes: impl Into<i64>) -> Value {
        let bytes = bytes.into();
        let moved = |offset: i32| offset.wrapping_add(bytes as i32);
        let op = match self.body[address].op {
            _ if bytes == 0 => return address,
            Op::Integer(fixed) => return self.fixed_address(fixed + bytes),
            Op::Global(global, offset) => Op::Global(global, moved(offset)),
            Op::Slot(slot, offset) => Op::Slot(slot, moved(offset)),
            _ => {
                let bytes = self.size(bytes);
                return self.emit(Op::Offset(address, bytes), Type::Address);
            }
        };
        self.body.constant(op, Type::Address)
    }

    pub fn load(&mut self, address: Value, ty: Type, caution: impl Into<Caution>) -> Value {
        let caution = caution.into();
        self.access(Op::Load { address, access: caution.access() }, ty, caution)
    }

    pub fn store(&mut self, address: Value, value: Value, caution: impl Into<Caution>) {
        let caution = caution.into();
        self.access(Op::Store { address, value, access: caution.access() }, Type::Void, caution);
    }

    fn access(&mut self, op: Op, ty: Type, caution: Caution) -> Value {
        let value = self.emit(op, ty);
        if caution == Caution::Loose {
            self.body.loosen(value);
        }
        value
    }

    /// Copies a structure whose type, or whose elements' type, is `ty`.
    pub fn copy(&mut self, to: Value, from: Value, size: Value, ty: TypeId) {
        if to != from && self.body.as_integer(size) != Some(0) {
            let aligned = self.tree[ty].alignment == self.tree.target.alignment;
            self.effect(Op::Copy { to, from, size, aligned });
        }
    }

    pub fn check(&mut self, test: Test, fault: Fault) {
        self.effect(Op::Check(test, fault));
    }

    /// Calls a function of the run-time library, whose signature the arguments must match.
    pub fn runtime_value(&mut self, name: &str, arguments: &[Value], result: Type) -> Value {
        let parameters = arguments.iter().map(|&argument| self.type_of(argument)).collect();
        let function = self
            .symbols
            .runtime_function(self.dialect.routine(name), &ir::Signature { parameters, result });
        let callee = ir::Callee::Direct(function);
        self.emit(Op::Call { callee, arguments: arguments.to_vec() }, result)
    }

    /// The address of a pointer variable of the run-time library.
    pub fn runtime_pointer(&mut self, name: &str) -> Value {
        let layout = (self.tree.target.pointer_bytes, self.tree.target.alignment);
        let global = self.symbols.runtime_global(name, layout);
        self.global_address(global)
    }

    pub fn runtime(&mut self, name: &str, arguments: &[Value]) {
        self.runtime_value(name, arguments, Type::Void);
    }

    pub fn new_block(&mut self) -> Block {
        self.body.add_block()
    }

    pub fn switch_to(&mut self, block: Block) {
        self.block = block;
    }

    /// Ends the current block. More code needs [`Self::switch_to`] first.
    pub fn terminate(&mut self, terminator: Terminator) {
        self.body[self.block].terminator = terminator;
        self.body[self.block].place = self.place;
    }

    /// Fails a range check that can never pass.
    pub fn fail_about(&mut self, subject: ir::Subject, fault: Fault) {
        self.body[self.block].subject = Some(Box::new(subject));
        self.leave(Terminator::Fail(fault));
    }

    /// Ends the current block, and goes on in one that nothing leads to.
    pub fn leave(&mut self, terminator: Terminator) {
        self.terminate(terminator);
        self.block = self.new_block();
    }

    pub fn jump(&mut self, block: Block, arguments: &[Value]) {
        self.terminate(Terminator::Jump(Edge { block, arguments: arguments.to_vec() }));
    }

    /// Jumps to `block` and goes on there.
    pub fn enter(&mut self, block: Block, arguments: &[Value]) {
        self.jump(block, arguments);
        self.block = block;
    }

    pub fn branch(&mut self, test: Test, then: Block, otherwise: Block) {
        self.terminate(Terminator::Branch { test, then: then.into(), otherwise: otherwise.into() });
    }

    /// Goes to `block` if the test holds, and otherwise on.
    pub fn jump_if(&mut self, test: Test, block: Block) {
        let rest = self.new_block();
        self.branch(test, block, rest);
        self.block = rest;
    }

    /// Runs what `action` emits only if the test holds.
    pub fn when(&mut self, test: Test, action: impl FnOnce(&mut Self)) {
        let (then, join) = (self.new_block(), self.new_block());
        self.branch(test, then, join);
        self.block = then;
        action(self);
        self.enter(join, &[]);
    }

    /// What `change` gives if the test holds, and otherwise `value`.
    pub fn unless(
        &mut self,
        value: Value,
        test: Test,
        change: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let (then, join) = (self.new_block(), self.new_block());
        let result = self.body.add_parameter(join, self.type_of(value));
        let otherwise = Edge { block: join, arguments: vec![value] };
        self.terminate(Terminator::Branch { test, then: then.into(), otherwise });
        self.block = then;
        let changed = change(self);
        self.enter(join, &[changed]);
        result
    }

    /// Memory that lasts to the end of the enclosing [`Self::with_temporaries`].
    pub fn temporary(&mut self, size: u32, alignment: u32) -> Value {
        let size = size.max(1);
        let spare = self.spare_temporaries.get_mut(&(size, alignment)).and_then(Vec::pop);
        let slot =
            spare.unwrap_or_else(|| self.body.slots.push(SlotData { name: None, size, alignment }));
        self.temporaries.push(slot);
        self.slot_address(slot)
    }

    pub fn temporary_for(&mut self, ty: TypeId) -> Value {
        self.temporary(self.tree[ty].size, self.tree[ty].alignment)
    }

    pub fn with_temporaries(&mut self, action: impl FnOnce(&mut Self)) {
        let mark = self.temporaries.len();
        action(self);
        for slot in self.temporaries.drain(mark..) {
            let SlotData { size, alignment, .. } = self.body.slots[slot];
            self.spare_temporaries.entry((size, alignment)).or_default().push(slot);
        }
    }
}
