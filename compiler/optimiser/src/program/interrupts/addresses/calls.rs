//! How addresses pass to and from routines.

use crosspas_ir::{Body, Callee, FunctionId, Op, Type, Value};

use super::facts::{Fact, Holder, Node};
use super::puns::displacement;
use super::{Addresses, handed, shared};
use crate::analysis::base_of;

/// How the symbols end of the library's routines that copy bytes between places of any types.
const MOVES: [&str; 3] = [".move", ".moveleft", ".moveright"];

impl<'a> Addresses<'a> {
    pub(super) fn add_call(
        &mut self,
        id: FunctionId,
        body: &Body,
        callee: Callee,
        arguments: &[Value],
        call: Value,
    ) {
        let (result, ty) = (self.value(id, call), body[call].ty);
        let nodes =
            arguments.iter().filter_map(|&it| Some((self.node(id, body, it)?, body[it].ty)));
        let nodes = Vec::from_iter(nodes);
        let if_foreign = nodes.iter().map(|&(node, _)| handed(node)).chain([shared(result)]);
        let callee = match callee {
            Callee::Direct(callee) => callee,
            Callee::Indirect(target) => {
                for (position, &argument) in arguments.iter().enumerate() {
                    let parameter = self.indirect(1 + position);
                    self.give(id, body, argument, parameter);
                }
                let given = self.indirect(0);
                self.flow(given, result, ty);
                if let Some(target) = self.node(id, body, target) {
                    if_foreign.for_each(|fact| self.facts.imply(shared(target), fact));
                }
                return;
            }
        };
        let function = &self.module.functions[callee];
        match &function.body {
            _ if function.library && !self.hands_on(&function.name) => {
                if MOVES.iter().any(|end| function.name.ends_with(end)) {
                    let places = nodes.iter().filter(|it| it.1 == Type::Address);
                    self.puns.shifted.extend(places.map(|it| self.facts.cell(it.0)));
                }
                self.add_library_call(&nodes, result, ty)
            }
            Some(inner) if !function.library => {
                for (&argument, parameter) in arguments.iter().zip(inner.parameters()) {
                    self.give(id, body, argument, self.value(callee, *parameter));
                }
                self.flow(self.result(callee), result, ty);
            }
            _ => self.given.extend(if_foreign),
        }
    }

    fn give(&mut self, id: FunctionId, body: &Body, argument: Value, parameter: Node) {
        self.pass(id, body, argument, parameter);
        if body[argument].ty == Type::Address
            && let Some(base) = self.node(id, body, base_of(body, argument))
        {
            let offset = displacement(body, argument);
            self.puns.arguments.entry(base).or_default().push((parameter, offset));
        }
    }

    fn add_library_call(&mut self, arguments: &[(Node, Type)], result: Node, ty: Type) {
        let addresses = arguments.iter().filter(|it| it.1 == Type::Address).map(|it| it.0);
        let addresses = Vec::from_iter(addresses);
        self.mingle(&addresses);
        // It may store the address of new memory, or give one.
        for address in addresses {
            let held = Holder::Addresses(self.facts.cell(address));
            self.facts.imply(Fact::Handed(held), Fact::Shared(held));
        }
        if ty == Type::Address {
            self.add_variable(result);
        }
        for &(argument, _) in arguments.iter().filter(|it| it.1 == ty) {
            self.flow(argument, result, ty);
        }
    }

    /// Whether a routine of the library may give an address to machine code of the program's.
    fn hands_on(&mut self, name: &'a str) -> bool {
        if let Some(&known) = self.hands_on.get(name) {
            return known;
        }
        self.hands_on.insert(name, false);
        let library = self.library;
        let function = library.function_named(name).map(|id| &library.functions[id]);
        let function = function.filter(|it| it.signature.parameters.contains(&Type::Address));
        let answer = function.is_some_and(|function| match &function.body {
            None => !name.starts_with("__"),
            Some(body) => body.values.items().iter().any(|data| match data.op {
                Op::Call { callee: Callee::Direct(id), .. } => {
                    self.hands_on(&library.functions[id].name)
                }
                ref op => matches!(op, Op::Call { .. }),
            }),
        });
        self.hands_on.insert(name, answer);
        answer
    }

    /// Lets calls through addresses reach a function, whatever its signature.
    pub(super) fn take_address(&mut self, id: FunctionId) {
        let Some(body) = &self.module.functions[id].body else { return };
        for (position, &parameter) in body.parameters().iter().enumerate() {
            let to = self.value(id, parameter);
            let from = self.indirect(1 + position);
            self.flow(from, to, body[parameter].ty);
            self.puns.arguments.entry(from).or_default().push((to, 0));
        }
        let result = self.indirect(0);
        self.flow(self.result(id), result, self.module.functions[id].signature.result);
    }

    fn indirect(&mut self, index: usize) -> Node {
        while self.indirect.len() <= index {
            self.indirect.push(self.facts.add_nodes(1));
        }
        self.indirect[index]
    }
}
