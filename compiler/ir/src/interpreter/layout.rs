//! Does the linker's job for the interpreter. From low addresses to high: one byte for each
//! function, the globals, the heap, the stack.

use super::Error;
use super::memory::Memory;
use crate::evaluate::Bits;
use crate::{Body, CallGraph, FunctionId, GlobalId, Id, Linkage, Module, Pointee, Slot, Table};

const FIRST_FUNCTION: Bits = 0x200;

/// Frames and the ends of the heap are multiples of this, which is enough for any slot.
const ALIGNMENT: Bits = 2;

/// A call takes stack even if it has no slots, so that endless recursion overflows.
const RETURN_ADDRESS_BYTES: Bits = 2;

pub(super) struct Layout {
    /// None for a global that is imported and is not one of the linker's symbols.
    pub globals: Table<GlobalId, Option<Bits>>,
    pub stack_limit: Bits,
    pub stack_top: Bits,
}

impl Layout {
    pub fn new(module: &Module) -> Result<Layout, Error> {
        let mut free = FIRST_FUNCTION + module.functions.len() as Bits;
        let mut globals = module.globals.table(None);
        for (id, global) in module.globals.iter() {
            if global.linkage != Linkage::Imported {
                let address = free.next_multiple_of(global.alignment.into());
                globals[id] = Some(address);
                free = address + Bits::from(global.size);
            }
        }
        let heap_start = free.next_multiple_of(ALIGNMENT);
        let stack_top = Memory::size(&module.target);
        let room = stack_top.checked_sub(heap_start).ok_or(Error::DoesNotFit)?;
        let stack_limit = stack_top - stack_size(module, room);
        let symbols = [
            ("__heap_start", heap_start),
            ("__heap_end", stack_limit),
            ("__stack_limit", stack_limit),
            ("__stack_top", stack_top),
        ];
        for (name, address) in symbols {
            if let Some(id) = module.global_named(name) {
                globals[id].get_or_insert(address);
            }
        }
        Ok(Layout { globals, stack_limit, stack_top })
    }

    pub fn address(&self, module: &Module, pointee: Pointee) -> Result<Bits, Error> {
        match pointee {
            Pointee::Function(id) => Ok(FIRST_FUNCTION + id.index() as Bits),
            Pointee::Global(id, offset) => {
                let undefined = || Error::Undefined(module.globals[id].name.clone());
                let address = self.globals[id].ok_or_else(undefined)? as i64 + i64::from(offset);
                Ok(module.target.address_type().unsigned(address) as Bits)
            }
        }
    }

    pub fn function_at(module: &Module, address: Bits) -> Option<FunctionId> {
        let index = address.checked_sub(FIRST_FUNCTION)? as usize;
        (index < module.functions.len()).then(|| FunctionId::new(index))
    }

    /// A memory that holds the initial values of the globals.
    pub fn load(&self, module: &Module) -> Result<Memory, Error> {
        let mut memory = Memory::new(&module.target);
        for (id, global) in module.globals.iter() {
            let (Some(initialiser), Some(start)) = (&global.initialiser, self.globals[id]) else {
                continue;
            };
            memory.initialise(start, &initialiser.bytes);
            for &(offset, pointee) in &initialiser.addresses {
                let mut bytes = self.address(module, pointee)?.to_le_bytes();
                let bytes = &mut bytes[..module.target.pointer_bytes as usize];
                if module.target.big_endian {
                    bytes.reverse();
                }
                memory.initialise(start + Bits::from(offset), bytes);
            }
        }
        Ok(memory)
    }
}

/// Where each slot lies in a frame, and the size of the frame.
pub(super) fn frame(body: &Body) -> (Table<Slot, Bits>, Bits) {
    let mut free: Bits = 0;
    let offsets = body.slots.items().iter().map(|slot| {
        let offset = free.next_multiple_of(slot.alignment.into());
        free = offset + Bits::from(slot.size);
        offset
    });
    (offsets.collect(), free.next_multiple_of(ALIGNMENT) + RETURN_ADDRESS_BYTES)
}

/// The stack gets all the room if there is no heap. Otherwise it gets enough for the deepest
/// chain of different functions, and half of the rest if there is recursion.
fn stack_size(module: &Module, room: Bits) -> Bits {
    if module.global_named("__heap_start").is_none() {
        return room;
    }
    let graph = CallGraph::new(module);
    let mut depths = module.functions.table(0);
    for members in &graph.components {
        let bodies = members.iter().flat_map(|&id| &module.functions[id].body);
        let own: Bits = bodies.map(|body| frame(body).1).sum();
        let callees = members.iter().flat_map(|&id| &graph.callees[id]);
        let depth = own + callees.map(|&callee| depths[callee]).max().unwrap_or(0);
        members.iter().for_each(|&id| depths[id] = depth);
    }
    let least = depths.items().iter().copied().max().unwrap_or(0).min(room);
    let is_recursive = module.functions.ids().any(|id| graph.is_recursive(id));
    if is_recursive { least.midpoint(room).next_multiple_of(ALIGNMENT) } else { least }
}
