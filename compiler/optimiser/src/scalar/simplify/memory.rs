//! Rules for addresses, accesses and calls.

use crosspas_ir::{Access, BinaryOp, Callee, GlobalId, Op, Type, Value};

use super::{Rewrite, Simplifier};
use crate::analysis::Root;

impl Simplifier<'_> {
    pub(super) fn memory(&mut self, op: &Op, ty: Type) -> Option<Rewrite> {
        match *op {
            Op::Offset(base, index) => self.offset(base, index),
            Op::Load { access: Access::Volatile, .. } => None,
            // Inlining may bring a fixed address to an access that was taken to be ordinary.
            Op::Load { address, .. } if self.is_fixed(address) => {
                Some(Rewrite::Op(Op::Load { address, access: Access::Volatile }))
            }
            Op::Store { address, value, access: Access::Typed | Access::Untyped }
                if self.is_fixed(address) =>
            {
                Some(Rewrite::Op(Op::Store { address, value, access: Access::Volatile }))
            }
            Op::Load { address, .. } => match self.body[address].op {
                Op::Global(global, offset) => {
                    self.read_constant(global, offset, ty).map(Rewrite::Op)
                }
                _ => None,
            },
            Op::Copy { to, from, size, aligned } => self.copy(to, from, size, aligned),
            Op::Fill { to, byte, size, .. } => match self.body.as_integer(size)? {
                0 => Some(Rewrite::Remove),
                1 => Some(Rewrite::Op(Op::Store {
                    address: to,
                    value: byte,
                    access: Access::Untyped,
                })),
                _ => None,
            },
            Op::Call { callee: Callee::Indirect(address), ref arguments } => {
                let Op::Function(id) = self.body[address].op else { return None };
                let signature = self.body.signature_for(arguments, ty);
                let direct = Op::Call { callee: Callee::Direct(id), arguments: arguments.clone() };
                (signature == self.context.module.functions[id].signature)
                    .then_some(Rewrite::Op(direct))
            }
            _ => None,
        }
    }

    fn is_fixed(&self, address: Value) -> bool {
        Root::of(self.body, address) == Root::Fixed
    }

    fn offset(&mut self, base: Value, index: Value) -> Option<Rewrite> {
        let ty = self.body[index].ty;
        let bytes = ty.signed(self.body.as_integer(index)?);
        let moved = |offset: i32| offset.wrapping_add(bytes as i32);
        Some(Rewrite::Op(match self.body[base].op {
            _ if bytes == 0 => return Some(Rewrite::Value(base)),
            Op::Global(global, offset) => {
                Op::Global(global, self.in_variable(moved(offset), global))
            }
            Op::Slot(slot, offset) => Op::Slot(slot, moved(offset)),
            Op::Offset(inner, first) if self.body.as_integer(first).is_some() => {
                Op::Offset(inner, self.emit(Op::Binary(BinaryOp::Add, first, index), ty))
            }
            _ => return None,
        }))
    }

    /// In a variable of more than half the address space, a large offset is not a negative one.
    fn in_variable(&self, offset: i32, global: GlobalId) -> i32 {
        let forwards = self.context.target().address_type().unsigned(offset.into());
        if forwards < self.context.module.globals[global].size.into() {
            forwards as i32
        } else {
            offset
        }
    }

    fn copy(&mut self, to: Value, from: Value, size: Value, aligned: bool) -> Option<Rewrite> {
        let ty = match self.body.as_integer(size)? {
            _ if to == from && !self.is_fixed(to) => return Some(Rewrite::Remove),
            0 => return Some(Rewrite::Remove),
            1 => Type::I8,
            2 if aligned || self.context.target().alignment == 1 => Type::I16,
            _ => return None,
        };
        let value = self.emit(Op::Load { address: from, access: Access::Untyped }, ty);
        Some(Rewrite::Op(Op::Store { address: to, value, access: Access::Untyped }))
    }

    fn read_constant(&self, global: GlobalId, offset: i32, ty: Type) -> Option<Op> {
        let global = &self.context.module.globals[global];
        let initialiser = global.initialiser.as_ref().filter(|_| global.constant)?;
        initialiser.read(self.context.target(), u32::try_from(offset).ok()?, ty)
    }
}
