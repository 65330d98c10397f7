//! The piece of memory that an operation touches, as far as its address shows.

use crosspas_ir::{Access, Block, Body, GlobalId, Module, Op, Slot, Target, Type, Value};

/// The variable that an address points into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Root {
    Global(GlobalId),
    Slot(Slot),
    /// A fixed address. It may be a chip's, or that of any variable that has escaped.
    Fixed,
    Unknown,
}

impl Root {
    pub fn of(body: &Body, address: Value) -> Root {
        match body[base_of(body, address)].op {
            Op::Global(global, _) => Root::Global(global),
            Op::Slot(slot, _) => Root::Slot(slot),
            Op::Integer(_) => Root::Fixed,
            _ => Root::Unknown,
        }
    }
}

/// Two locations with the same root and anchor differ by their offsets alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub root: Root,
    /// The part of the address that is not constant: a pointer, or an index into the root.
    pub anchor: Option<Value>,
    pub offset: i64,
    pub size: Option<i64>,
    /// The type of a typed access.
    pub typed: Option<Type>,
}

impl Location {
    fn new(body: &Body, mut address: Value, size: Option<i64>, typed: Option<Type>) -> Location {
        let mut offset = 0;
        while let Op::Offset(base, index) = body[address].op
            && let Some(bytes) = body.as_integer(index)
        {
            offset += body[index].ty.signed(bytes);
            address = base;
        }
        let start = |base: Value| match body[base].op {
            Op::Global(_, start) | Op::Slot(_, start) => Some(i64::from(start)),
            Op::Integer(start) => Some(start),
            _ => None,
        };
        let (anchor, start) = match (start(address), &body[address].op) {
            (Some(start), _) => (None, start),
            (_, &Op::Offset(base, index)) if let Some(start) = start(base) => (Some(index), start),
            _ => (Some(address), 0),
        };
        Location { root: Root::of(body, address), anchor, offset: offset + start, size, typed }
    }

    pub fn is_beside(&self, other: &Location) -> bool {
        self.root == other.root && self.anchor == other.anchor
    }

    /// Whether every byte of `inner` is certainly one of these.
    pub fn covers(&self, inner: &Location) -> bool {
        let (Some(size), Some(inner_size)) = (self.size, inner.size) else { return false };
        self.is_beside(inner)
            && self.offset <= inner.offset
            && inner.offset + inner_size <= self.offset + size
    }

    /// Whether it may be accessed where the program would not have. A constant address is not
    /// enough: an index that is guarded may have become a constant beyond the ends of its array.
    pub fn is_always_there(&self, module: &Module, body: &Body) -> bool {
        let size = match self.root {
            Root::Global(global) => module.globals[global].size,
            Root::Slot(slot) => body.slots[slot].size,
            Root::Fixed | Root::Unknown => return false,
        };
        Location { anchor: None, offset: 0, size: Some(size.into()), ..*self }.covers(self)
    }

    pub fn is_same(&self, other: &Location) -> bool {
        self.covers(other) && self.size == other.size
    }
}

/// One access to memory.
#[derive(Clone, Copy, Debug)]
pub struct Touch {
    pub operation: Value,
    pub address: Value,
    pub location: Location,
    pub writes: bool,
    /// Whether it must be made as it stands: it is marked so, or its address is fixed.
    pub volatile: bool,
    /// What is loaded or stored; None for a `Copy` or a `Fill`.
    pub scalar: Option<Type>,
}

/// The accesses that an operation makes itself, reads first. Those of a callee are not included.
pub fn touches(
    body: &Body,
    target: &Target,
    operation: Value,
) -> impl DoubleEndedIterator<Item = Touch> + use<> {
    let scalar = |address, ty, access, writes| {
        let typed = (access == Access::Typed).then_some(ty);
        let location = Location::new(body, address, Some(target.size_of(ty).into()), typed);
        let volatile = access == Access::Volatile || location.root == Root::Fixed;
        Some(Touch { operation, address, location, writes, volatile, scalar: Some(ty) })
    };
    let block = |address, size, writes| {
        let location = Location::new(body, address, body.as_integer(size), None);
        let volatile = location.root == Root::Fixed;
        Some(Touch { operation, address, location, writes, volatile, scalar: None })
    };
    let (read, write) = match body[operation].op {
        Op::Load { address, access } => (scalar(address, body[operation].ty, access, false), None),
        Op::Store { address, value, access } => {
            (None, scalar(address, body[value].ty, access, true))
        }
        Op::Copy { to, from, size, .. } => (block(from, size, false), block(to, size, true)),
        Op::Fill { to, size, .. } => (None, block(to, size, true)),
        _ => (None, None),
    };
    read.into_iter().chain(write)
}

/// Whether an operation may not be dropped, moved or reshaped, on account of what it accesses.
pub fn touches_volatile(body: &Body, target: &Target, operation: Value) -> bool {
    touches(body, target, operation).any(|touch| touch.volatile)
}

/// The address that an address is some offsets away from.
pub fn base_of(body: &Body, mut address: Value) -> Value {
    while let Op::Offset(base, _) = body[address].op {
        address = base;
    }
    address
}

/// Visits the root of each address that is used for anything but a plain access. The accesses
/// to a variable that is never visited are all in plain sight.
pub fn for_each_escape(body: &Body, order: &[Block], mut visit: impl FnMut(Root)) {
    escapes(body, order, |address, _| visit(Root::of(body, address)));
}

/// The same for the addresses themselves, each with its user unless that is a terminator.
pub fn escapes(body: &Body, order: &[Block], mut visit: impl FnMut(Value, Option<Value>)) {
    let mut escape = |value: Value, user| {
        if body[value].ty == Type::Address {
            visit(value, user);
        }
    };
    for &block in order {
        for &user in &body[block].operations {
            match &body[user].op {
                Op::Load { access, .. } if *access != Access::Volatile => {}
                Op::Store { value, access, .. } if *access != Access::Volatile => {
                    escape(*value, Some(user))
                }
                Op::Offset(..) | Op::Copy { .. } | Op::Fill { .. } => {}
                op => op.for_each_operand(|value| escape(value, Some(user))),
            }
        }
        body[block].terminator.for_each_operand(|value| escape(value, None));
    }
}
