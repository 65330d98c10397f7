//! Calls, their arguments, and routines passed as arguments.

use crosspas_ir::{self as ir, Access, Linkage, Op, Terminator, Type, Value};

use super::emitter::Emitter;
use super::expression::is_place;
use crate::Span;
use crate::tree::*;

impl Emitter<'_, '_> {
    /// Gives the result, or the address of a structured one.
    pub fn call(&mut self, call: &Call, span: Span) -> Value {
        let tree = self.tree;
        let signature = tree.signature(call.callee);
        let structured = signature.result.filter(|&ty| self.symbols.scalar_type(ty).is_none());
        let structure = structured.map(|ty| self.temporary_for(ty));
        let mut arguments = Vec::from_iter(structure);
        let references = self.references;
        let mut entrusted = Vec::from_iter(structure.zip(structured));
        let mut proxies = Vec::new();
        for (argument, &formal) in call.arguments.iter().zip(&signature.parameters) {
            match argument {
                Argument::Value(value) => arguments.push(self.value_for(value, tree[formal].ty)),
                Argument::Reference(place) => {
                    let address = self.refer(place);
                    self.require_all_variants(place, address);
                    entrusted.push((address, place.ty));
                    let proxy = self.proxy(place, address, tree[formal].ty);
                    arguments.push(proxy.as_ref().map_or(address, |copy| copy.address));
                    proxies.extend(proxy);
                }
                Argument::Copy(array) => arguments.push(self.conformant_copy(array, formal)),
                Argument::Routine(routine) => arguments.extend(self.closure(*routine)),
            }
        }
        self.at(span);
        let callee = self.callee(call.callee, &mut arguments);
        let ty = self.symbols.signature(signature, false).result;
        self.hand_over_references();
        self.references = references;
        let result = self.emit(Op::Call { callee, arguments }, ty);
        if matches!(call.callee, Callee::Routine(routine) if tree[routine].body.is_none()) {
            // An external routine does not say what it has set.
            entrusted.into_iter().for_each(|(address, ty)| self.mark_defined(address, ty));
        }
        proxies.into_iter().for_each(|proxy| self.hand_back(proxy));
        if self.plan.may_unwind(call) {
            self.test_pending();
        } else if let Some(ty) = signature.result {
            self.declare_range(result, ty);
        }
        structure.unwrap_or(result)
    }

    /// Adds the static link to the arguments, if the callee takes one.
    fn callee(&mut self, callee: Callee, arguments: &mut Vec<Value>) -> ir::Callee {
        let Callee::Routine(routine) = callee else {
            let [code, link] = self.closure(callee);
            arguments.push(link);
            return ir::Callee::Indirect(code);
        };
        let host = self.plan.frames.link(self.tree, routine);
        arguments.extend(host.map(|host| self.record_of(host)));
        let function = self.symbols.function(routine);
        let expected = self.symbols.signature(&self.tree[routine].signature, host.is_some());
        if self.symbols.module.functions[function].signature == expected {
            return ir::Callee::Direct(function);
        }
        // Two external declarations give one symbol different headings.
        ir::Callee::Indirect(self.body.constant(Op::Function(function), Type::Address))
    }

    fn conformant_copy(&mut self, array: &Expression, formal: VariableId) -> Value {
        let from = self.stored(array);
        let shareable = match array.kind {
            ExpressionKind::Constant(_) => {
                let formal = &self.tree[formal];
                !formal.written && formal.owner.is_some_and(|owner| self.plan.defines(owner))
            }
            _ => !is_place(array) || self.plan.borrows(formal),
        };
        if shareable {
            return from;
        }
        let (to, size) = (self.temporary_for(array.ty), self.size_of(array.ty));
        self.copy_value(to, from, size, array.ty);
        to
    }

    /// The code and the static link of a routine argument. The code always takes a link.
    fn closure(&mut self, callee: Callee) -> [Value; 2] {
        let routine = match callee {
            Callee::Routine(routine) => routine,
            Callee::Parameter(variable) => {
                let address = self.variable_address(variable);
                return [0, self.tree.target.pointer_bytes].map(|offset| {
                    let part = self.offset(address, offset);
                    self.load(part, Type::Address, Access::Typed)
                });
            }
        };
        let (function, link) = match self.plan.frames.link(self.tree, routine) {
            Some(host) => (self.symbols.function(routine), self.record_of(host)),
            None => (self.thunk(routine), self.body.constant(Op::Undefined, Type::Address)),
        };
        [self.body.constant(Op::Function(function), Type::Address), link]
    }

    /// A function that takes a static link, drops it and calls the routine.
    fn thunk(&mut self, routine: RoutineId) -> ir::FunctionId {
        let signature = self.symbols.signature(&self.tree[routine].signature, true);
        let name = format!("{}..passed", self.symbols.symbol(routine));
        let library = self.symbols.module_of(self.routine).options.library;
        let thunk = self.symbols.declare(&name, &signature, library);
        if self.symbols.module.functions[thunk].body.is_none() {
            let mut emitter = Emitter::new(self.symbols, routine, thunk);
            // The source has no such call.
            emitter.place = emitter.place.map(|place| emitter.symbols.hidden(place));
            let mut arguments = emitter.body.parameters().to_vec();
            arguments.pop();
            let callee = emitter.callee(Callee::Routine(routine), &mut arguments);
            let result = emitter.emit(Op::Call { callee, arguments }, signature.result);
            emitter
                .terminate(Terminator::Return((signature.result != Type::Void).then_some(result)));
            emitter.finish(thunk, Linkage::Private);
        }
        thunk
    }
}
