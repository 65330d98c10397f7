//! The reasons for which a machine stops.

use std::fmt;

use crate::Halt;

/// Why the machine is no longer running. [`Machine::backtrace`](crate::Machine::backtrace) says where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The program ended through the I/O page.
    Halt(Halt),
    /// The cycle limit was reached. Running again carries on.
    CycleLimit,
    /// The caller's flag was set. Running again carries on.
    Interrupted,
    /// The next instruction is at an address given to `break_at`. Running again carries on.
    Breakpoint,
    /// The program wrote to this address of a board's ROM.
    WriteToRom(u32),
    /// The program called the system, by this number or address, for something that is not imitated.
    Unserved(u32),
    /// The program gave the system this address to write to, where there is no memory.
    BadBuffer(u32),
    /// The maker does not document this opcode (with its prefix or post-byte on the 6809).
    UndocumentedOpcode(u32),
    /// A 68000 instruction, word or long word was at an odd address.
    OddAddress,
    Exception(Exception),
}

/// Something that the CPU would have left to a handler or to other hardware.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exception {
    /// `BRK` or `SWI`, with nothing loaded into its vector.
    SoftwareInterrupt,
    /// An interrupt, with nothing loaded into its vector.
    Interrupt,
    /// `WAI`, `CWAI`, `SYNC` or `STOP`, when nothing can interrupt.
    Wait,
    /// The 68000 exception with this vector number.
    Vector(u8),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Halt(Halt::Exit(status)) => write!(f, "exit with status {status}"),
            Self::Halt(Halt::Fault(code)) => write!(f, "run-time error {code}"),
            Self::Halt(Halt::ConsoleFailed(why)) => {
                write!(f, "cannot write standard output: {why}")
            }
            Self::CycleLimit => write!(f, "cycle limit reached"),
            Self::Interrupted => write!(f, "interrupted"),
            Self::Breakpoint => write!(f, "breakpoint"),
            Self::WriteToRom(address) => write!(f, "write to ${address:04X} in ROM"),
            Self::Unserved(call) => write!(f, "the simulator lacks system call ${call:02X}"),
            Self::BadBuffer(address) => write!(f, "a system call cannot write to ${address:04X}"),
            Self::UndocumentedOpcode(opcode) => write!(f, "undocumented opcode ${opcode:02X}"),
            Self::OddAddress => write!(f, "word access at an odd address"),
            Self::Exception(exception) => exception.fmt(f),
        }
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::SoftwareInterrupt => write!(f, "software interrupt with no handler"),
            Self::Interrupt => write!(f, "interrupt with no handler"),
            Self::Wait => write!(f, "waiting for an interrupt that cannot come"),
            Self::Vector(5) => write!(f, "division by zero exception"),
            Self::Vector(6) => write!(f, "CHK exception"),
            Self::Vector(7) => write!(f, "TRAPV exception"),
            Self::Vector(8) => write!(f, "privilege violation"),
            Self::Vector(vector @ 32..48) => write!(f, "TRAP #{}", vector - 32),
            Self::Vector(vector) => write!(f, "exception {vector}"),
        }
    }
}
