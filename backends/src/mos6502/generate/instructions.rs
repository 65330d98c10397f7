//! The 6502's name, cost and flags for each of the generator's instructions.

use crate::eight_bit::cpu::{Instructions, Speller};
use crate::eight_bit::instruction::{Action, Argument, Flag, Instruction};
use crate::eight_bit::operand::Area;
use crate::eight_bit::register::Lanes;
use crate::eight_bit::register::Register::{A, IndexX as X, IndexY as Y, S};
use crate::mos6502::opcodes::{Mnemonic, Mode, Opcode, lookup};

pub const INSTRUCTIONS: Instructions = Instructions { opcode, flags_written, spell, combine: None };

fn mnemonic(instruction: &Instruction) -> Option<Mnemonic> {
    use Action::*;
    use Mnemonic::*;
    if let Argument::Register(source) = instruction.argument {
        let transfers =
            [(X, A, Tax), (Y, A, Tay), (A, X, Txa), (A, Y, Tya), (X, S, Tsx), (S, X, Txs)];
        let wanted = (instruction.action, instruction.register, source);
        return transfers
            .into_iter()
            .find(|&(to, from, _)| wanted == (Load, Some(to), from))
            .map(|found| found.2);
    }
    Some(match (instruction.action, instruction.register) {
        (Load, Some(A)) => Lda,
        (Load, Some(X)) => Ldx,
        (Load, Some(Y)) => Ldy,
        (Store, Some(A)) => Sta,
        (Store, Some(X)) => Stx,
        (Store, Some(Y)) => Sty,
        (Compare, Some(A)) => Cmp,
        (Compare, Some(X)) => Cpx,
        (Compare, Some(Y)) => Cpy,
        (AddWithCarry, Some(A)) => Adc,
        (SubtractWithCarry, Some(A)) => Sbc,
        (Action::And, Some(A)) => Mnemonic::And,
        (Or, Some(A)) => Ora,
        (Xor, Some(A)) => Eor,
        (Increment, None) => Inc,
        (Increment, Some(X)) => Inx,
        (Increment, Some(Y)) => Iny,
        (Decrement, None) => Dec,
        (Decrement, Some(X)) => Dex,
        (Decrement, Some(Y)) => Dey,
        (ShiftLeft, None | Some(A)) => Asl,
        (ShiftRight, None | Some(A)) => Lsr,
        (RotateLeft, None | Some(A)) => Rol,
        (RotateRight, None | Some(A)) => Ror,
        (SetCarry, _) => Sec,
        (ClearCarry, _) => Clc,
        (Push, Some(A)) => Pha,
        (Pull, Some(A)) => Pla,
        (Branch(Flag::Equal | Flag::NotEqual | Flag::CarryClear | Flag::CarrySet), _) => Bne,
        (Branch(Flag::Plus | Flag::Minus | Flag::OverflowClear | Flag::OverflowSet), _) => Bne,
        (Jump | Dispatch(_) | TailCall, _) => Jmp,
        (Call(_) | Fail(_), _) => Jsr,
        (Return, _) => Rts,
        _ => return None,
    })
}

fn is_shift(action: Action) -> bool {
    matches!(
        action,
        Action::ShiftLeft | Action::ShiftRight | Action::RotateLeft | Action::RotateRight
    )
}

fn opcode(instruction: &Instruction, direct: bool) -> Option<Opcode> {
    let mode = match (instruction.action, instruction.argument) {
        (Action::Branch(_), _) => Mode::Relative,
        (Action::Jump | Action::Fail(_), _) => Mode::Absolute,
        (action, Argument::None) if is_shift(action) => Mode::Accumulator,
        (_, Argument::None | Argument::Register(_)) => Mode::Implied,
        (_, Argument::Immediate(_)) => Mode::Immediate,
        (_, Argument::Memory(_)) if direct => Mode::ZeroPage,
        (_, Argument::Memory(_)) => Mode::Absolute,
        (_, Argument::Indexed(X, _)) => Mode::AbsoluteX,
        (_, Argument::Indexed(Y, _)) => Mode::AbsoluteY,
        (_, Argument::IndirectIndexed(_)) => Mode::IndirectY,
        (_, Argument::IndexedIndirect(X, _)) => Mode::IndirectX,
        (_, Argument::Indirect(_)) => Mode::Indirect,
        _ => return None,
    };
    lookup(mnemonic(instruction)?, mode)
}

fn flags_written(instruction: &Instruction) -> Lanes {
    use Action::*;
    let tested = Lanes::ZERO | Lanes::NEGATIVE;
    match instruction.action {
        Load if instruction.register == Some(S) => Lanes::NONE,
        Load | And | Or | Xor | Increment | Decrement | Pull => tested,
        AddWithCarry | SubtractWithCarry => Lanes::FLAGS,
        SetCarry | ClearCarry => Lanes::CARRY,
        action if action == Compare || is_shift(action) => tested | Lanes::CARRY,
        _ => Lanes::NONE,
    }
}

fn spell(instruction: &Instruction, speller: &dyn Speller) -> (String, String) {
    let operand = match instruction.argument {
        Argument::None if is_shift(instruction.action) => "a".to_owned(),
        Argument::Immediate(byte) => format!("#{}", speller.constant(byte)),
        Argument::Memory(location) => speller.address(location),
        Argument::Indexed(index, base) => {
            // In page zero the sum would wrap.
            let forced =
                if base.area == Area::Fixed && (0..256).contains(&base.offset) { ">" } else { "" };
            format!("{forced}{},{}", speller.address(base), index.name())
        }
        Argument::IndirectIndexed(pointer) => format!("({}),y", speller.location(pointer)),
        Argument::IndexedIndirect(_, pointer) => format!("({},x)", speller.location(pointer)),
        Argument::Indirect(pointer) => format!("({})", speller.location(pointer)),
        _ => String::new(),
    };
    (mnemonic(instruction).expect("only real instructions are selected").to_string(), operand)
}
