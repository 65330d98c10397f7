//! Decodes one 6800 instruction.

use std::sync::LazyLock;

use super::opcodes::{Mnemonic, Mode, lookup, opcodes};
use crate::assembler::Field;
use crate::disassembler::{Cycles, Decoder, Instruction, OpcodeIndex};

static INDEX: LazyLock<OpcodeIndex<Mnemonic, Mode>> = LazyLock::new(|| OpcodeIndex::new(opcodes()));

pub(crate) fn instruction(mut decoder: Decoder) -> Option<Instruction> {
    let (mnemonic, mode, opcode) = INDEX.take(&mut decoder)?;
    let operands = match mode {
        Mode::Inherent => String::new(),
        Mode::Immediate => decoder.immediate(opcode)?,
        Mode::Direct => decoder.address(Field::UnsignedByte)?,
        Mode::Indexed => decoder.value(Field::UnsignedByte)? + ",x",
        Mode::Extended => decoder.long_address(lookup(mnemonic, Mode::Direct).is_some(), ">")?,
        Mode::Relative => decoder.value(Field::Branch8)?,
    };
    let cycles = Cycles { least: opcode.cycles.into(), may_be_more: false };
    Some(decoder.finish(mnemonic, operands, cycles))
}
