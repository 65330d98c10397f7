//! The NMOS 6502's documented opcodes: what each does, how it finds its operand, what it costs.

#[rustfmt::skip]
#[derive(Clone, Copy)]
pub enum Operation {
    Adc, And, Asl, Bit, Branch, Brk, Clc, Cld, Cli, Clv, Cmp, Cpx, Cpy, Dec, Dex, Dey, Eor,
    Inc, Inx, Iny, Jmp, Jsr, Lda, Ldx, Ldy, Lsr, Nop, Ora, Pha, Php, Pla, Plp, Rol, Ror,
    Rti, Rts, Sbc, Sec, Sed, Sei, Sta, Stx, Sty, Tax, Tay, Tsx, Txa, Txs, Tya,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// No operand, or the accumulator.
    Implied,
    /// Also a branch's displacement.
    Immediate,
    ZeroPage,
    ZeroPageX,
    ZeroPageY,
    Absolute,
    AbsoluteX,
    AbsoluteY,
    Indirect,
    IndirectX,
    IndirectY,
}

#[derive(Clone, Copy)]
pub struct Instruction {
    pub operation: Operation,
    pub mode: Mode,
    pub cycles: u8,
    /// The further cycles when indexing crosses a page.
    pub crossing_cycles: u8,
    /// Whether it spends the cycle for that carry even if there is none.
    pub always_carries: bool,
}

use Mode::*;
use Operation::*;

/// Indexed by opcode.
pub static INSTRUCTIONS: [Option<Instruction>; 256] = {
    let mut table = [None; 256];
    let mut opcode = 0;
    while opcode < table.len() {
        if let Some((operation, mode)) = decode(opcode) {
            table[opcode] = Some(timed(operation, mode));
        }
        opcode += 1;
    }
    table
};

/// An opcode's bits are `aaabbbcc`: mostly the operation, the mode and the group.
const fn decode(opcode: usize) -> Option<(Operation, Mode)> {
    let (row, column) = (opcode >> 5, opcode >> 2 & 7);
    let modify = [Asl, Rol, Lsr, Ror, Stx, Ldx, Dec, Inc][row];
    Some(match (opcode & 3, row, column) {
        (0, 0, 0) => (Brk, Implied),
        (0, 1, 0) => (Jsr, Absolute),
        (0, 2, 0) => (Rti, Implied),
        (0, 3, 0) => (Rts, Implied),
        (0, 1, 1) => (Bit, ZeroPage),
        (0, 1, 3) => (Bit, Absolute),
        (0, 2, 3) => (Jmp, Absolute),
        (0, 3, 3) => (Jmp, Indirect),
        (0, _, 2) => ([Php, Plp, Pha, Pla, Dey, Tay, Iny, Inx][row], Implied),
        (0, _, 4) => (Branch, Immediate),
        (0, _, 6) => ([Clc, Sec, Cli, Sei, Tya, Clv, Cld, Sed][row], Implied),
        (0, 5.., 0) | (0, 4.., 1 | 3) | (0, 4 | 5, 5) | (0, 5, 7) => {
            ([Sty, Ldy, Cpy, Cpx][row - 4], column_mode(column))
        }
        (1, 4, 2) => return None,
        (1, ..) => (
            [Ora, And, Eor, Adc, Sta, Lda, Cmp, Sbc][row],
            [IndirectX, ZeroPage, Immediate, Absolute, IndirectY, ZeroPageX, AbsoluteY, AbsoluteX]
                [column],
        ),
        (2, _, 2) => ([Asl, Rol, Lsr, Ror, Txa, Tax, Dex, Nop][row], Implied),
        (2, 4, 6) => (Txs, Implied),
        (2, 5, 6) => (Tsx, Implied),
        (2, 4 | 5, 5) => (modify, ZeroPageY),
        (2, 4, 7) => return None,
        (2, 5, 7) => (Ldx, AbsoluteY),
        (2, 5, 0) | (2, _, 1 | 3 | 5 | 7) => (modify, column_mode(column)),
        _ => return None,
    })
}

/// The usual meaning of the mode bits in groups 0 and 2.
const fn column_mode(column: usize) -> Mode {
    match column {
        0 => Immediate,
        1 => ZeroPage,
        3 => Absolute,
        5 => ZeroPageX,
        _ => AbsoluteX,
    }
}

const fn timed(operation: Operation, mode: Mode) -> Instruction {
    let reading = match mode {
        Implied | Immediate => 2,
        ZeroPage => 3,
        ZeroPageX | ZeroPageY | Absolute | AbsoluteX | AbsoluteY => 4,
        IndirectY => 5,
        Indirect | IndirectX => 6,
    };
    // A read spends a cycle on the carry into the high byte only if there is one; a write always.
    let carry = matches!(mode, AbsoluteX | AbsoluteY | IndirectY) as u8;
    let (cycles, crossing_cycles) = match (operation, mode) {
        (Brk, _) => (7, 0),
        (Jsr | Rti | Rts, _) => (6, 0),
        (Pla | Plp, _) => (4, 0),
        (Pha | Php, _) => (3, 0),
        (_, Implied) => (2, 0),
        (Jmp, _) => (reading - 1, 0),
        (Sta | Stx | Sty, _) => (reading + carry, 0),
        (Asl | Lsr | Rol | Ror | Inc | Dec, _) => (reading + carry + 2, 0),
        _ => (reading, carry),
    };
    let always_carries = carry > crossing_cycles;
    Instruction { operation, mode, cycles, crossing_cycles, always_carries }
}
