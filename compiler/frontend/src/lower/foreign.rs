//! Calls of routines from other compilers. Each goes through an adapter, which takes our
//! parameters and passes them on in the other compiler's form. The optimiser inlines it.

use crosspas_ir::{
    self as ir, Access, Conversion, FunctionId, Linkage, Op, Terminator, Type, Value,
};

use super::emitter::Emitter;
use super::symbols::{Symbols, integer_type};
use crate::tree::*;

const DOUBLE_BYTES: u32 = 8;

impl Symbols<'_> {
    pub fn adapter(&mut self, routine: RoutineId) -> FunctionId {
        let signature = self.signature(&self.tree[routine].signature, false);
        let name = format!("{}..call{}", self.symbol(routine), routine.index());
        let adapter = self.declare(&name, &signature, false);
        if self.module.functions[adapter].body.is_none() {
            let mut emitter = Emitter::new(self, routine, adapter);
            let result = emitter.call_foreign(signature.result);
            emitter.terminate(Terminator::Return(result));
            emitter.finish(adapter, Linkage::Private);
        }
        adapter
    }

    /// The function at a routine's own address.
    pub fn entry(&mut self, routine: RoutineId) -> FunctionId {
        let function = self.function(routine);
        self.module.function_named(&self.symbol(routine)).unwrap_or(function)
    }

    /// The checker has made sure that all declarations of the symbol agree.
    fn foreign(
        &mut self,
        name: &str,
        signature: &ir::Signature,
        convention: ir::Convention,
    ) -> FunctionId {
        let function = self.declare(name, signature, false);
        self.module.functions[function].convention = convention;
        function
    }
}

impl Emitter<'_, '_> {
    fn call_foreign(&mut self, result: Type) -> Option<Value> {
        let routine = &self.tree[self.routine];
        let alignment = self.tree.target.alignment;
        let double = (result == Type::F64).then(|| self.temporary(DOUBLE_BYTES, alignment));
        let mut arguments = Vec::from_iter(double);
        let mut incoming = self.body.parameters().to_vec().into_iter();
        if routine.signature.result.is_some() && result == Type::Void {
            arguments.extend(incoming.next());
        }
        for &formal in &routine.signature.parameters {
            let is_routine = matches!(self.tree[self.tree[formal].ty].kind, TypeKind::Routine(_));
            for value in incoming.by_ref().take(1 + usize::from(is_routine)) {
                let Variable { ty, storage, .. } = &self.tree[formal];
                let is_structure = !is_routine && self.symbols.scalar_type(*ty).is_none();
                match routine.calling {
                    Calling::Stack if is_structure && *storage == Storage::Local => {
                        self.push_structure(value, *ty, &mut arguments)
                    }
                    _ => self.pass_foreign(value, *ty, &mut arguments),
                }
            }
        }
        let given = match result {
            Type::F64 => Type::Void,
            Type::F32 | Type::Address => Type::I32,
            other => other,
        };
        let parameters = arguments.iter().map(|&argument| self.type_of(argument)).collect();
        let convention = match routine.calling {
            Calling::C => ir::Convention::C { double: double.is_some() },
            _ => ir::Convention::Stack { double: double.is_some() },
        };
        let name = self.symbols.symbol(self.routine);
        let callee =
            self.symbols.foreign(&name, &ir::Signature { parameters, result: given }, convention);
        let value = self.emit(Op::Call { callee: ir::Callee::Direct(callee), arguments }, given);
        match (double, result) {
            (Some(address), _) => Some(self.load(address, result, Access::Untyped)),
            (None, Type::Void) => None,
            _ if given == result => Some(value),
            _ => Some(self.convert(Conversion::Reinterpret, value, result)),
        }
    }

    /// A set, or anything of up to four bytes, goes on the stack. The callee copies anything else.
    fn push_structure(&mut self, mut address: Value, ty: TypeId, arguments: &mut Vec<Value>) {
        if self.tree.capacity(ty).is_some() {
            let whole = self.temporary_for(ty);
            self.copy_parameter(whole, address, ty);
            address = whole;
        }
        match (&self.tree[ty].kind, self.tree[ty].size) {
            (TypeKind::Set { .. }, size) | (_, size @ ..=4) => {
                self.push_memory(address, size, arguments)
            }
            _ => arguments.push(address),
        }
    }

    /// Adds the integers that make the stack hold a copy of a byte, or of some words.
    fn push_memory(&mut self, address: Value, size: u32, arguments: &mut Vec<Value>) {
        let first = arguments.len();
        for offset in (0..size).step_by(4) {
            let piece = self.offset(address, offset);
            arguments.push(self.load(piece, integer_type(size - offset), Access::Untyped));
        }
        // What is pushed first lies highest.
        if self.tree[self.routine].calling == Calling::Stack {
            arguments[first..].reverse();
        }
    }

    /// Adds the integers and addresses that stand for a value.
    fn pass_foreign(&mut self, value: Value, ty: TypeId, arguments: &mut Vec<Value>) {
        match self.type_of(value) {
            Type::F32 => arguments.push(self.convert(Conversion::Reinterpret, value, Type::I32)),
            Type::F64 => {
                let memory = self.temporary(DOUBLE_BYTES, self.tree.target.alignment);
                self.store(memory, value, Access::Untyped);
                self.push_memory(memory, DOUBLE_BYTES, arguments);
            }
            Type::I8 | Type::I16 if self.tree[self.routine].calling == Calling::C => {
                let sign = match self.tree[ty].kind {
                    TypeKind::Ordinal { .. } => self.signedness(ty),
                    _ => ir::Signedness::Unsigned,
                };
                arguments.push(self.convert(Conversion::Extend(sign), value, Type::I32));
            }
            _ => arguments.push(value),
        }
    }
}
