//! Turns copies and fills of a known size into moves, or loops of them.

use crosspas_ir::{
    Access, Block, Body, Edge, Linkage, Module, Op, PlaceId, Terminator, Type, Value,
};

use super::counted::{counter_start, decrement};
use super::pointers::offset;
use crate::generator::Goal;
use crate::m68000::generate::code::Size;

/// From this size on, the run-time routine gains more by aligning its addresses than it costs.
const WORTH_ALIGNING: i64 = 64;
/// So few moves do not repay putting their addresses in registers.
const FEW_MOVES: i64 = 3;

/// Where the bytes come from.
#[derive(Clone, Copy)]
enum Supply {
    Memory(Value),
    Byte(Value),
}

#[derive(Clone, Copy)]
struct Transfer {
    to: Value,
    supply: Supply,
    bytes: i64,
    aligned: bool,
    place: Option<PlaceId>,
}

pub fn expand(module: &Module, body: &mut Body, goal: Goal) {
    for mut block in body.blocks.ids() {
        for value in std::mem::take(&mut body[block].operations) {
            let plan =
                Transfer::of(module, body, value).and_then(|it| Some((it, it.stride(goal)?)));
            match plan {
                Some((transfer, stride)) => block = transfer.expand(body, block, stride),
                None => body[block].operations.push(value),
            }
        }
    }
}

impl Transfer {
    fn of(module: &Module, body: &Body, value: Value) -> Option<Transfer> {
        // Every global starts a section, and sections and slots start at even addresses.
        let is_even = |address: Value| match body[address].op {
            Op::Global(id, bytes) => {
                module.globals[id].linkage != Linkage::Imported && bytes % 2 == 0
            }
            Op::Slot(_, bytes) => bytes % 2 == 0,
            _ => false,
        };
        let (to, supply, size, aligned) = match body[value].op {
            Op::Copy { to, from, size, aligned } => {
                (to, Supply::Memory(from), size, aligned || is_even(to) && is_even(from))
            }
            Op::Fill { to, byte, size, aligned } => (
                to,
                Supply::Byte(byte),
                size,
                (aligned || is_even(to)) && body.as_integer(byte).is_some(),
            ),
            _ => return None,
        };
        Some(Transfer {
            to,
            supply,
            bytes: body.as_integer(size)?,
            aligned,
            place: body[value].place,
        })
    }

    /// How many bytes each trip of a loop is to move. No loop is made if that is more than half
    /// of them. None leaves the work to the run-time routine.
    fn stride(self, goal: Goal) -> Option<i64> {
        let unit = self.unit();
        let stride = match goal {
            Goal::Speed if !self.aligned && self.bytes >= WORTH_ALIGNING => return None,
            Goal::Speed if self.bytes >= 256 => 8 * unit,
            Goal::Speed if self.bytes <= 10 * unit => 10 * unit,
            Goal::Speed => 4 * unit,
            // With nothing left over, the loop is all the code there is.
            _ => unit.min(1 << self.bytes.trailing_zeros().min(2)),
        };
        (self.bytes / stride <= 0x1_0000).then_some(stride)
    }

    /// Adds the code to a block, and returns the block in which control then is.
    fn expand(self, body: &mut Body, block: Block, stride: i64) -> Block {
        if self.bytes <= FEW_MOVES * self.unit() {
            self.moves(body, block);
            return block;
        }
        let mut entering = vec![self.to];
        if let Supply::Memory(from) = self.supply {
            entering.push(from);
        }
        // As parameters of a block, the addresses are sure to be in registers.
        let start = body.add_block();
        let pointers: Vec<_> =
            entering.iter().map(|_| body.add_parameter(start, Type::Address)).collect();
        let (trips, mut after) = (self.bytes / stride, start);
        if trips < 2 {
            self.through(&pointers, self.bytes).moves(body, start);
        } else {
            after = body.add_block();
            self.through(&pointers, stride).moves(body, start);
            let mut stepped: Vec<_> =
                pointers.iter().map(|&it| offset(body, start, it, stride)).collect();
            self.through(&stepped, self.bytes % stride).moves(body, after);

            let counter = counter_start(body, trips);
            let (remaining, test) = decrement(body, start, start, counter, self.place);
            entering.push(counter);
            stepped.push(remaining);
            let again = Edge { block: start, arguments: stepped };
            body[start].terminator =
                Terminator::Branch { test, then: again, otherwise: after.into() };
        }
        let enter = Terminator::Jump(Edge { block: start, arguments: entering });
        body[after].terminator = std::mem::replace(&mut body[block].terminator, enter);
        body[after].place = std::mem::replace(&mut body[block].place, self.place);
        after
    }

    /// The most bytes that one move can take.
    fn unit(self) -> i64 {
        if self.aligned { 4 } else { 1 }
    }

    /// Part of the same transfer, by way of other pointers.
    fn through(self, pointers: &[Value], bytes: i64) -> Transfer {
        let supply = pointers.get(1).map_or(self.supply, |&from| Supply::Memory(from));
        Transfer { to: pointers[0], supply, bytes, ..self }
    }

    fn moves(self, body: &mut Body, block: Block) {
        let (access, mut done) = (Access::Untyped, 0);
        for size in [Size::Long, Size::Word, Size::Byte] {
            let width = i64::from(size.bytes());
            while done + width <= self.bytes && (self.aligned || size == Size::Byte) {
                let value = match self.supply {
                    Supply::Memory(from) => {
                        let address = offset(body, block, from, done);
                        body.append(block, Op::Load { address, access }, size.ty(), self.place)
                    }
                    Supply::Byte(byte) => match body.as_integer(byte) {
                        Some(byte) => body.integer(size.ty(), byte * 0x0101_0101),
                        None => byte,
                    },
                };
                let address = offset(body, block, self.to, done);
                body.append(block, Op::Store { address, value, access }, Type::Void, self.place);
                done += width;
            }
        }
    }
}
