//! The time that each 68000 instruction takes, with memory that never makes it wait.

use super::opcodes::{Mode, Row, Slot};
use crate::assembler::Size;
use crate::disassembler::Cycles;

/// The time to find and read an operand.
fn fetch(mode: Mode, size: Size) -> u32 {
    let word = match mode {
        Mode::DataRegister | Mode::AddressRegister => return 0,
        Mode::Indirect | Mode::Increment | Mode::Immediate => 4,
        Mode::Decrement => 6,
        Mode::Displacement | Mode::AbsoluteWord | Mode::PcDisplacement => 8,
        Mode::Indexed | Mode::PcIndexed => 10,
        Mode::AbsoluteLong => 12,
    };
    if size == Size::Long { word + 4 } else { word }
}

/// The time to write an operand, for which stepping down costs nothing.
fn store(mode: Mode, size: Size) -> u32 {
    fetch(if mode == Mode::Decrement { Mode::Indirect } else { mode }, size)
}

/// `modes` are those of the operands that have one; `moved` counts the registers of a `movem`.
pub(super) fn cycles(row: &Row, code: u16, size: Size, modes: &[Mode], moved: u32) -> Cycles {
    let name = row.name.as_str();
    let sized = |word, long| if size == Size::Long { long } else { word };
    let exactly = |least| Cycles { least, may_be_more: false };
    let at_least = |least| Cycles { least, may_be_more: true };
    // The operand that may be in memory.
    let is_register = |mode| matches!(mode, Mode::DataRegister | Mode::AddressRegister);
    let mode = modes.iter().copied().find(|&mode| !is_register(mode)).unwrap_or(Mode::DataRegister);
    let fetched = fetch(mode, size);
    let in_memory = !is_register(mode) && mode != Mode::Immediate;
    let either = |register, memory| fetched + if in_memory { memory } else { register };
    let is_indexed = matches!(mode, Mode::Indexed | Mode::PcIndexed);
    let address = || fetch(mode, Size::Word) + if is_indexed { 2 } else { 0 };
    let jump = || match mode {
        Mode::Indirect => 8,
        Mode::AbsoluteLong => 12,
        _ => address() + 2,
    };
    match (name, &row.slots[..]) {
        ("move", [_, Slot::Destination(_)]) => {
            exactly(4 + fetch(modes[0], size) + store(modes[1], size))
        }
        ("move", [Slot::Special(_), Slot::Address(_)]) => exactly(either(6, 8)),
        ("move", [Slot::Address(_), Slot::Special(_)]) => exactly(12 + fetched),
        ("move" | "movea" | "moveq" | "swap" | "ext" | "nop" | "tst", _) => exactly(4 + fetched),
        ("movem", [first, _]) => {
            let start = if *first == Slot::List { 4 } else { 8 };
            exactly(start + store(mode, Size::Word) + moved * sized(4, 8))
        }
        ("movep", _) => exactly(sized(16, 24)),
        ("lea", _) => exactly(address()),
        ("pea", _) => exactly(address() + 8),
        ("jmp", _) => exactly(jump()),
        ("jsr", _) => exactly(jump() + 8),
        ("exg", _) => exactly(6),
        (_, [Slot::Immediate, Slot::Special(_)]) => exactly(20),
        ("cmpi", _) => exactly(either(sized(8, 14), sized(8, 12))),
        (_, [Slot::Immediate, _]) => exactly(either(sized(8, 16), sized(12, 20))),
        ("addq" | "subq", _) if modes == [Mode::AddressRegister] => exactly(8),
        ("addq" | "subq" | "eor", _) => exactly(either(sized(4, 8), sized(8, 12))),
        ("add" | "sub" | "and" | "or", [Slot::Address(_), _]) => {
            exactly(either(sized(4, 8), sized(4, 6)))
        }
        ("add" | "sub" | "and" | "or", _) => exactly(sized(8, 12) + fetched),
        ("adda" | "suba", _) => exactly(either(8, sized(8, 6))),
        ("cmp", _) => exactly(sized(4, 6) + fetched),
        ("cmpa", _) => exactly(6 + fetched),
        ("cmpm", _) => exactly(sized(12, 20)),
        ("addx" | "subx" | "abcd" | "sbcd", _) if in_memory => exactly(sized(18, 30)),
        ("addx" | "subx", _) => exactly(sized(4, 8)),
        ("abcd" | "sbcd" | "nbcd", _) => exactly(either(6, 8)),
        ("negx" | "clr" | "neg" | "not", _) => exactly(either(sized(4, 6), sized(8, 12))),
        ("mulu" | "muls", _) => at_least(38 + fetched),
        // A division that overflows is much quicker, but that is not what a listing is read for.
        ("divu", _) => at_least(76 + fetched),
        ("divs", _) => at_least(120 + fetched),
        ("chk", _) => at_least(10 + fetched),
        ("tas", _) => exactly(either(4, 10)),
        ("btst" | "bchg" | "bclr" | "bset", [number, _]) => {
            let constant = if *number == Slot::BitNumber { 4 } else { 0 };
            match name {
                "btst" => exactly(constant + either(6, 4)),
                _ if in_memory => exactly(constant + 8 + fetched),
                _ => at_least(constant + if name == "bclr" { 8 } else { 6 }),
            }
        }
        ("bra", _) => exactly(10),
        ("bsr", _) => exactly(18),
        (_, [Slot::Branch]) => at_least(if code & 0xFF == 0 { 10 } else { 8 }),
        (_, [_, Slot::Target]) => at_least(10),
        ("link" | "rts", _) => exactly(16),
        ("unlk", _) => exactly(12),
        ("rte" | "rtr", _) => exactly(20),
        ("trap" | "illegal", _) => exactly(34),
        ("trapv" | "stop", _) => at_least(4),
        ("reset", _) => exactly(132),
        // What is left is the shifts, and the instructions that set a byte by a condition.
        _ if in_memory => exactly(8 + fetched),
        (_, [Slot::Quick, _]) => exactly(sized(6, 8) + 2 * u32::from(quick(code))),
        (_, [_, _]) => at_least(sized(6, 8)),
        _ => at_least(4),
    }
}

/// The 1 to 8 in bits 9 to 11.
pub(super) fn quick(code: u16) -> u16 {
    ((code >> 9) + 7) % 8 + 1
}
