//! What the shared code generator needs from a CPU: a record of facts and a few hooks.

use super::convention::Passing;
use super::instruction::{Argument, Effects, Instruction, Label, Lanes, Register};
use super::interrupt::Preserved;
use super::operand::{Area, Byte, Location, Primitive};
use super::routine::Relation;
use super::select::{Emitter, Outcome};
use crate::generator::Writer;
use crate::opcode_table::Opcode;

pub struct Facts {
    /// Every register that can hold a value, words first.
    pub registers: &'static [Register],
    /// The byte registers that can do arithmetic, the usual one first.
    pub accumulators: &'static [Register],
    /// The byte registers that can be loaded, stored and compared, in the order that arguments
    /// take them.
    pub byte_registers: &'static [Register],
    /// The word registers that can address memory.
    pub pointer_registers: &'static [Register],
    /// Whether the carry is set when a subtraction borrows.
    pub carry_is_borrow: bool,
    pub has_multiply: bool,
    pub addressing: Addressing,
    pub stack: Stack,
    /// Where word arguments go, in order; the first also takes a word result. Each is one
    /// register, or a low and a high one.
    pub word_arguments: &'static [&'static [Register]],
    /// Where the address of a routine goes to be called; otherwise it goes in the spare pointer.
    pub callee_register: Option<Register>,
    /// The mnemonics for loading the first byte register, and for a jump and a call of any distance.
    pub load_byte_argument: &'static str,
    pub relaxed_jump: &'static str,
    pub relaxed_call: &'static str,
    /// The registers that the assembly primitives leave alone.
    pub kept_by_primitives: &'static [Register],
}

/// The computed addresses that an instruction can reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Addressing {
    /// A fixed address or a pointer in page zero, plus a byte.
    ByteIndex,
    /// A pointer plus a number below 256, or plus the low byte of a fixed address.
    ShortOffset,
    /// A pointer plus any number or fixed address.
    AnyOffset,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stack {
    /// The hardware stack is one page, so frames go on a software stack.
    OnePage,
    /// The frame is reached by copying the stack pointer to the index register.
    ThroughIndex,
    /// The frame is as cheap to reach as any other memory.
    Addressable,
}

/// Where a primitive takes its operands and leaves its results.
pub struct PrimitiveConvention {
    pub arguments: Vec<Passing>,
    pub results: Vec<Passing>,
}

pub trait Cpu: Sync {
    fn facts(&self) -> &'static Facts;

    /// The instruction's size and time, if the CPU has it. `direct` says whether the location in
    /// its argument is in page zero.
    fn opcode(&self, instruction: &Instruction, direct: bool) -> Option<Opcode>;

    /// The flags that an instruction writes.
    fn flags_written(&self, instruction: &Instruction) -> Lanes;

    /// The mnemonic and the operand of anything but a branch to a label.
    fn spell(&self, instruction: &Instruction, speller: &dyn Speller) -> (String, String);

    /// The convention of a primitive that does not take everything in the scratch bytes.
    fn primitive_convention(&self, primitive: Primitive) -> Option<PrimitiveConvention>;

    /// Loads whatever index registers it takes to address a byte of memory.
    fn reach(&self, emitter: &mut Emitter, byte: Byte) -> Outcome<Argument>;

    /// Emits one of the ways of doing a step that has one output.
    fn compute(&self, emitter: &mut Emitter) -> Outcome;

    /// Emits one of the ways of going to the first label if the step's inputs are so related,
    /// and to the second if not.
    fn compare(&self, emitter: &mut Emitter, relation: Relation, targets: [Label; 2]) -> Outcome;

    /// Tests the stack and makes the frame.
    fn enter(&self, emitter: &mut Emitter) -> Outcome;

    /// Removes the frame, keeping the registers that hold the result.
    fn leave(&self, emitter: &mut Emitter) -> Outcome;

    /// Writes the code that starts an interrupt handler.
    fn enter_handler(&self, writer: &mut Writer, preserved: &Preserved);

    /// Writes the code that ends one.
    fn leave_handler(&self, writer: &mut Writer, preserved: &Preserved);

    /// The stack to reserve for a handler.
    fn handler_stack(&self, preserved: &Preserved) -> u32 {
        preserved.least_stack()
    }

    /// Merges neighbouring instructions, given what is live after each. Says whether it did.
    fn combine(&self, _code: &mut Vec<Instruction>, _live_after: &[Lanes]) -> bool {
        false
    }

    fn effects(&self, instruction: &Instruction) -> Effects {
        instruction.effects(self.flags_written(instruction))
    }
}

/// Turns the parts of an argument into assembly text.
pub trait Speller {
    fn location(&self, location: Location) -> String;
    fn constant(&self, byte: Byte) -> String;

    /// A location as an address, which is never negative.
    fn address(&self, location: Location) -> String {
        match location.area {
            Area::Fixed => format!("${:02X}", location.offset as u16),
            _ => self.location(location),
        }
    }
}
