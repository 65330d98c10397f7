//! Groups the variables of a program with the private `var` parameters that they are passed to,
//! in the manner of Steensgaard. Every write to such a group is in sight, and says its type.

use crosspas_ir::{
    Body, Flow, FunctionId, GlobalId, Id, Module, Op, Partition, Table, Type, Value,
};

use crate::analysis::{Effects, base_of, callee, escapes, operations, touches};

/// The group of everything that cannot be followed.
const UNSEEN: usize = 0;

/// Numbers globals, then the parameters and slots of each function in turn.
pub struct Stores {
    starts: Table<FunctionId, usize>,
    groups: Vec<usize>,
}

impl Stores {
    pub fn new(module: &Module, is_private: impl Fn(FunctionId) -> bool) -> Stores {
        let mut count = 1 + module.globals.len();
        let mut starts = module.functions.table(0);
        for (id, body) in module.bodies() {
            starts[id] = count;
            count += body.parameters().len() + body.slots.len();
        }
        let mut stores = Stores { starts, groups: Vec::new() };
        let mut partition = Partition::new(count);
        for (global, _) in Effects::published_globals(module).iter().filter(|(_, is)| **is) {
            partition.join(1 + global.index(), UNSEEN);
        }
        for (id, body) in module.bodies() {
            if !is_private(id) {
                (0..body.parameters().len())
                    .for_each(|it| partition.join(stores.starts[id] + it, UNSEEN));
            }
            stores.follow(module, id, body, &is_private, &mut partition);
        }
        stores.groups = (0..count).map(|node| partition.leader(node)).collect();
        stores
    }

    fn follow(
        &self,
        module: &Module,
        id: FunctionId,
        body: &Body,
        is_private: impl Fn(FunctionId) -> bool,
        partition: &mut Partition<usize>,
    ) {
        let order = Flow::order_of(body);
        let node = |address| self.node(id, body, address);
        for value in operations(body, &order) {
            if let (Some(to), Op::Call { arguments, .. }) = (callee(body, value), &body[value].op)
                && is_private(to)
            {
                for (index, &argument) in arguments.iter().enumerate() {
                    if body[argument].ty == Type::Address {
                        partition.join(node(argument), self.starts[to] + index);
                    }
                }
            }
            for touch in touches(body, &module.target, value) {
                if touch.writes && touch.location.typed.is_none() {
                    partition.join(node(touch.address), UNSEEN);
                }
            }
        }
        escapes(body, &order, |address, user| {
            if !user.and_then(|user| callee(body, user)).is_some_and(&is_private) {
                partition.join(node(address), UNSEEN);
            }
        });
    }

    fn node(&self, function: FunctionId, body: &Body, address: Value) -> usize {
        let address = base_of(body, address);
        let (start, parameters) = (self.starts[function], body.parameters());
        match body[address].op {
            Op::Global(global, _) => 1 + global.index(),
            Op::Slot(slot, _) => start + parameters.len() + slot.index(),
            _ => parameters.iter().position(|&it| it == address).map_or(UNSEEN, |it| start + it),
        }
    }

    fn group(&self, node: usize) -> Option<usize> {
        Some(self.groups[node]).filter(|&group| group != self.groups[UNSEEN])
    }

    pub fn of_address(&self, function: FunctionId, body: &Body, address: Value) -> Option<usize> {
        self.group(self.node(function, body, address))
    }

    pub fn of_global(&self, global: GlobalId) -> Option<usize> {
        self.group(1 + global.index())
    }
}
