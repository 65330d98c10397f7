//! Follows addresses through a program, to find the memory that code may use at any moment.
//!
//! Such code has whatever it can name and whatever it is given, and all that those lead to. The
//! library is not entered: it keeps no address of the program's for such code, and each call that
//! gives an address, as `new` does, stands for a variable of its own.

mod calls;
mod facts;
mod memory;
mod puns;

use crosspas_ir::{
    Body, CallGraph, Conversion, Flow, FunctionId, GlobalId, Id, Linkage, Module, Op, Pointee,
    Table, Terminator, Type, Value,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Library;
use crate::analysis::{operations, touches};
use crate::pass::Settings;
use facts::{Fact, Facts, Holder, Node};
use puns::Puns;

pub struct Addresses<'a> {
    module: &'a Module,
    library: &'a Module,
    /// The symbols that other objects use, if those objects are known.
    kept: Option<FxHashSet<&'a str>>,
    of_library: &'a Table<GlobalId, bool>,
    facts: Facts,
    /// What holds even if the program has no handler.
    given: Vec<Fact>,
    /// The globals come first. Each function has its address, its result, its values and its slots.
    starts: Table<FunctionId, Node>,
    /// For calls through addresses, one node for the result and one for each position of a parameter.
    indirect: Vec<Node>,
    puns: Puns,
    hands_on: FxHashMap<&'a str, bool>,
}

/// The nodes that may hold a shared address.
pub struct Shared {
    known: FxHashSet<Fact>,
}

fn handed(node: Node) -> Fact {
    Fact::Handed(Holder::Node(node))
}

fn shared(node: Node) -> Fact {
    Fact::Shared(Holder::Node(node))
}

impl Shared {
    pub fn has(&self, node: Node) -> bool {
        self.known.contains(&shared(node))
    }

    pub fn has_global(&self, global: GlobalId) -> bool {
        self.has(global.index() as Node)
    }
}

impl<'a> Addresses<'a> {
    pub fn new(
        module: &'a Module,
        calls: &CallGraph,
        settings: &Settings<'a>,
        of_library: &'a Table<GlobalId, bool>,
    ) -> Addresses<'a> {
        let mut facts = Facts::default();
        facts.add_nodes(module.globals.len());
        let sizes = module.functions.items().iter().map(|function| match &function.body {
            Some(body) if !function.library => 2 + body.values.len() + body.slots.len(),
            _ => 2,
        });
        let starts = sizes.map(|size| facts.add_nodes(size)).collect();
        let mut addresses = Addresses {
            module,
            library: settings.library,
            kept: match settings.linking {
                Library::Merged { keep } => Some(keep.iter().map(String::as_str).collect()),
                Library::Imported => None,
            },
            of_library,
            facts,
            given: Vec::new(),
            starts,
            indirect: Vec::new(),
            puns: Puns::default(),
            hands_on: FxHashMap::default(),
        };
        module.globals.ids().for_each(|id| addresses.add_global(id));
        let own = module.functions.iter().filter(|(_, function)| !function.library);
        for (id, _) in own {
            addresses.add_function(id);
            if calls.address_taken[id] {
                addresses.take_address(id);
            }
        }
        addresses.puns.add_to(&mut addresses.facts);
        addresses.facts.settle();
        addresses
    }

    /// What is shared with machine code, with chips and with these handlers.
    pub fn shared_with(&self, handlers: &[FunctionId]) -> Shared {
        let running = handlers.iter().map(|&handler| Fact::Runs(handler));
        Shared { known: self.facts.consequences(running.chain(self.given.clone()).collect()) }
    }

    /// None for a value that leads to nothing of the program's that can change.
    pub fn node(&self, function: FunctionId, body: &Body, value: Value) -> Option<Node> {
        match body[value].op {
            Op::Global(global, offset) => self.symbol(Pointee::Global(global, offset)),
            Op::Function(function) => self.symbol(Pointee::Function(function)),
            Op::Slot(slot, _) => {
                Some(self.result(function) + (1 + body.values.len() + slot.index()) as Node)
            }
            Op::Integer(number) if number == 0 || body[value].ty != Type::Address => None,
            Op::Float(_) | Op::Undefined => None,
            _ => Some(self.value(function, value)),
        }
    }

    fn result(&self, function: FunctionId) -> Node {
        self.starts[function] + 1
    }

    /// For a value that is not a constant.
    fn value(&self, function: FunctionId, value: Value) -> Node {
        self.result(function) + 1 + value.index() as Node
    }

    fn symbol(&self, pointee: Pointee) -> Option<Node> {
        match pointee {
            Pointee::Function(id) => Some(self.starts[id]),
            Pointee::Global(id, _) => {
                let global = &self.module.globals[id];
                let is_inert = self.of_library[id] || global.constant && !global.holds_addresses();
                (!is_inert).then_some(id.index() as Node)
            }
        }
    }

    fn is_named_elsewhere(&self, name: &str, linkage: Linkage) -> bool {
        match linkage {
            Linkage::Private => false,
            Linkage::Exported => self.kept.as_ref().is_none_or(|kept| kept.contains(name)),
            Linkage::Imported => true,
        }
    }

    fn add_global(&mut self, id: GlobalId) {
        let Some(node) = self.symbol(Pointee::Global(id, 0)) else { return };
        let global = &self.module.globals[id];
        self.add_variable(node);
        self.given
            .extend(self.is_named_elsewhere(&global.name, global.linkage).then_some(handed(node)));
        for &(offset, pointee) in global.initialiser.iter().flat_map(|data| &data.addresses) {
            if let Some(value) = self.symbol(pointee) {
                let bytes = self.bytes(node, node, offset.into(), Type::Address);
                self.puns.addresses.push(bytes);
                self.store(node, value, Type::Address);
            }
        }
    }

    fn add_variable(&mut self, address: Node) {
        self.facts.imply(handed(address), shared(address));
    }

    fn add_function(&mut self, id: FunctionId) {
        let (module, address) = (self.module, self.starts[id]);
        let function = &module.functions[id];
        for named in function.named_by_assembly() {
            self.given.extend(self.symbol(named).map(handed));
        }
        let Some(body) = &function.body else { return self.given.push(shared(address)) };
        if !function.is_handler() && function.name != Module::MAIN {
            let is_named = self.is_named_elsewhere(&function.name, function.linkage);
            self.given.extend(is_named.then_some(handed(address)));
            let parameters = body.parameters().iter().filter_map(|&it| self.node(id, body, it));
            let entered = parameters.map(shared).chain([handed(self.result(id)), Fact::Runs(id)]);
            for fact in Vec::from_iter(entered) {
                self.facts.imply(handed(address), fact);
            }
        }
        module.for_each_reference(Pointee::Function(id), |named| match named {
            Pointee::Function(callee) => self.facts.imply(Fact::Runs(id), Fact::Runs(callee)),
            // A handler preserves the variables of routines.
            Pointee::Global(global, _) if module.globals[global].local => {}
            _ => self.symbol(named).into_iter().for_each(|it| {
                self.facts.imply(Fact::Runs(id), handed(it));
            }),
        });
        for value in body.values.ids() {
            match (&body[value].op, self.node(id, body, value)) {
                (Op::Slot(..), Some(node)) => self.add_variable(node),
                (Op::Integer(_), Some(node)) => self.given.push(shared(node)),
                _ => {}
            }
        }
        let order = Flow::order_of(body);
        operations(body, &order).for_each(|value| self.add_operation(id, body, value));
        for terminator in order.iter().map(|&block| &body[block].terminator) {
            for (to, from) in terminator.edges().flat_map(|edge| body.bindings(edge)) {
                self.pass(id, body, from, self.value(id, to));
            }
            if let Terminator::Return(Some(value)) = *terminator {
                self.pass(id, body, value, self.result(id));
            }
        }
    }

    fn add_operation(&mut self, id: FunctionId, body: &Body, value: Value) {
        let (result, ty) = (self.value(id, value), body[value].ty);
        let mut accesses = touches(body, &self.module.target, value);
        match body[value].op {
            Op::Load { .. } | Op::Store { .. } => {
                self.add_access(id, body, accesses.next().expect("it has one"))
            }
            Op::Copy { to, from, .. } => self
                .mingle(&Vec::from_iter([to, from].iter().flat_map(|&it| self.node(id, body, it)))),
            Op::Call { callee, ref arguments } => self.add_call(id, body, callee, arguments, value),
            Op::Offset(base, _) => self.pass(id, body, base, result),
            // Nothing says where an address that is made from a number leads.
            Op::Convert(Conversion::Reinterpret, number) if ty == Type::Address => {
                self.given.extend(self.node(id, body, number).map(handed));
                self.given.push(shared(result));
            }
            ref op @ (Op::Unary(..) | Op::Binary(..) | Op::Checked(..) | Op::Convert(..)) => op
                .for_each_operand(|operand| {
                    self.node(id, body, operand)
                        .into_iter()
                        .for_each(|it| self.flow(it, result, ty))
                }),
            _ => {}
        }
    }

    fn pass(&mut self, id: FunctionId, body: &Body, value: Value, to: Node) {
        if let Some(from) = self.node(id, body, value) {
            self.flow(from, to, body[value].ty);
        }
    }

    fn flow(&mut self, from: Node, to: Node, ty: Type) {
        self.facts.imply(handed(to), handed(from));
        if ty == Type::Address {
            self.facts.imply(shared(from), shared(to));
            self.facts.join(from, to);
        }
    }
}
