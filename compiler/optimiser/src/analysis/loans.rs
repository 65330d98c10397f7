//! Which address parameters are only borrowed: used to reach memory during the call, and not
//! kept, returned or compared. For those, any memory with the same contents would do.

use crosspas_ir::{Body, CallGraph, Flow, FunctionId, Module, Op, Table, Type, Value};

use super::{base_of, callee, escapes};

/// For each function, a flag for each parameter.
pub struct Loans(Table<FunctionId, Vec<bool>>);

impl Loans {
    pub fn new(module: &Module, calls: &CallGraph) -> Loans {
        // The library walks and compares pointers, but only to get through what they point to.
        let hopes = module.functions.items().iter().map(|function| {
            let is_trusted = function.library && function.signature.result != Type::Address;
            let may_borrow = is_trusted || !function.library && function.body.is_some();
            let parameters = function.signature.parameters.iter();
            parameters.map(|&ty| may_borrow && ty == Type::Address).collect()
        });
        let mut loans = Loans(hopes.collect());
        for members in &calls.components {
            loop {
                let revised = members.iter().filter(|&&id| loans.revise(module, id)).count();
                if revised == 0 || !calls.is_recursive(members[0]) {
                    break;
                }
            }
        }
        loans
    }

    /// Strikes out the parameters that a function does more with. Returns whether there were any.
    fn revise(&mut self, module: &Module, id: FunctionId) -> bool {
        let function = &module.functions[id];
        let is_in_doubt = !function.library && self.0[id].contains(&true);
        let Some(body) = function.body.as_ref().filter(|_| is_in_doubt) else { return false };
        let mut changed = false;
        escapes(body, &Flow::order_of(body), |address, user| {
            let base = base_of(body, address);
            if let Some(index) = body.parameters().iter().position(|&it| it == base)
                && !self.is_lent(body, address, user)
            {
                changed |= std::mem::take(&mut self.0[id][index]);
            }
        });
        changed
    }

    /// Whether the user of an address that escapes is a call that only borrows it.
    pub fn is_lent(&self, body: &Body, address: Value, user: Option<Value>) -> bool {
        user.is_some_and(|user| match (callee(body, user), &body[user].op) {
            (Some(id), Op::Call { arguments, .. }) => {
                arguments.iter().zip(&self.0[id]).all(|(&it, &borrows)| borrows || it != address)
            }
            _ => false,
        })
    }
}
