//! The calls that the checker makes of the run-time library, and calls that may meet a file's error.

use crosspas_ir::{Access, Type, Value};

use super::emitter::Emitter;
use crate::Span;
use crate::tree::*;

/// The routines that take variables as bytes, whatever their types. With each goes any twin that
/// accesses just those bytes, once each. A twin takes their count, and then any byte to fill with.
const BYTE_ROUTINES: &[(&str, Option<&str>)] = &[
    ("machine.fill", Some("registers.fill")),
    ("machine.move", Some("registers.move")),
    ("machine.func", None),
    ("machine.subr", None),
    ("cromemco.fillchar", Some("registers.fillchar")),
    ("cromemco.moveleft", Some("registers.moveleft")),
    ("cromemco.moveright", Some("registers.moveright")),
    ("cromemcofiles.blockread", None),
];

/// None unless the call takes variables as bytes.
fn twin(call: &LibraryCall) -> Option<Option<&'static str>> {
    BYTE_ROUTINES.iter().find(|&&(routine, _)| routine == call.routine).map(|&(_, twin)| twin)
}

/// The constant at a position among the values that a routine with a twin takes.
fn constant(call: &LibraryCall, position: usize) -> Option<i64> {
    let mut values = call.operands.iter().filter_map(|operand| match operand {
        Operand::Value(value) => Some(value),
        _ => None,
    });
    twin(call).flatten().and(values.nth(position)?.ordinal())
}

/// Whether a call may write past the end of a place of this size.
pub fn may_overrun(call: &LibraryCall, size: u32) -> bool {
    twin(call).is_some() && constant(call, 0).is_none_or(|count| count > size.into())
}

pub fn writes_zeros(call: &LibraryCall) -> bool {
    constant(call, 1) == Some(0)
}

/// Whether the pointer that a call is given only records how much of the heap is in use.
pub fn marks_heap(call: &LibraryCall) -> bool {
    matches!(call.routine, "cromemco.mark" | "cromemco.release")
}

impl Emitter<'_, '_> {
    /// Gives the result, or the address of a structured one.
    pub fn library(&mut self, call: &LibraryCall, result: Option<TypeId>, span: Span) -> Value {
        let structured = result.filter(|&ty| self.symbols.scalar_type(ty).is_none());
        let structure = structured.map(|ty| self.temporary_for(ty));
        let mut arguments = Vec::from_iter(structure);
        let mut changed = Vec::from_iter(structure.zip(structured));
        for operand in &call.operands {
            arguments.push(match operand {
                Operand::Value(source) => {
                    let places = call.operands.iter().filter_map(place);
                    let value = self.value(source);
                    places.fold(value, |it, place| self.apart_from(place, source, (it, source.ty)))
                }
                Operand::Source(place) => self.address(place),
                Operand::Target(place) => {
                    let address = self.address(place);
                    changed.push((address, place.ty));
                    address
                }
                Operand::Block(values) => self.block_of(values),
            });
        }
        self.at(span);
        let ty = result.and_then(|ty| self.symbols.scalar_type(ty));
        let value = match self.exact_twin(call) {
            Some(twin) => self.runtime_value(twin, &arguments, Type::Void),
            None => self.fenced(&Vec::from_iter(call.operands.iter().filter_map(place)), |this| {
                this.transput(call.routine, &arguments, ty.unwrap_or(Type::Void))
            }),
        };
        changed.into_iter().for_each(|(address, ty)| self.mark_defined(address, ty));
        result.into_iter().for_each(|ty| self.declare_range(value, ty));
        structure.unwrap_or(value)
    }

    /// The routine to call instead, if barriers are not enough: for a register, and for a read of
    /// volatile memory whose result might otherwise be found to be unused.
    fn exact_twin(&self, call: &LibraryCall) -> Option<&'static str> {
        let twin = twin(call)?;
        let places = call.operands.iter().filter_map(place);
        let cautions: Vec<_> = places.map(|place| self.plan.aliasing.caution(place)).collect();
        let only_reads =
            matches!(cautions[..], [from, to] if from.is_volatile() && !to.is_volatile());
        twin.filter(|_| only_reads || cautions.iter().any(|caution| caution.is_exact()))
    }

    fn block_of(&mut self, values: &[Expression]) -> Value {
        let mut end = 0u32;
        let mut place = |value: &Expression| {
            let ty = &self.tree[value.ty];
            end = end.next_multiple_of(ty.alignment) + ty.size;
            end - ty.size
        };
        let offsets: Vec<_> = values.iter().map(&mut place).collect();
        let block = self.temporary(end, self.tree.target.alignment);
        for (expression, offset) in values.iter().zip(offsets) {
            let (value, address) = (self.value(expression), self.offset(block, offset));
            if self.symbols.scalar_type(expression.ty).is_some() {
                self.store(address, value, Access::Untyped);
            } else {
                let size = self.size_of(expression.ty);
                self.copy(address, value, size, expression.ty);
            }
        }
        block
    }

    /// Calls a routine of the library that may use a file. Under `{$I-}` the library is told to
    /// note an error rather than stop, but only once the arguments have been worked out.
    pub fn transput(&mut self, name: &str, arguments: &[Value], result: Type) -> Value {
        if self.checks.files {
            return self.runtime_value(name, arguments, result);
        }
        let tolerant = self.symbols.runtime_global("files.tolerant", (1, 1));
        let [tolerant, yes, no] =
            [self.global_address(tolerant), self.integer(Type::I8, 1), self.integer(Type::I8, 0)];
        self.store(tolerant, yes, Access::Typed);
        let value = self.runtime_value(name, arguments, result);
        self.store(tolerant, no, Access::Typed);
        value
    }

    pub fn file_routine(&mut self, name: &str, arguments: &[Value]) {
        self.transput(name, arguments, Type::Void);
    }
}

fn place(operand: &Operand) -> Option<&Expression> {
    match operand {
        Operand::Source(place) | Operand::Target(place) => Some(place),
        Operand::Value(_) | Operand::Block(_) => None,
    }
}
