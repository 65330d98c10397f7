//! What the syntaxes of the 8-bit CPUs have in common.

use std::fmt::Display;

use super::{Assembler, Cursor, Expression, Fallible, Field, Form};
use crate::opcode_table::Opcode;

/// The size that an operand's `<` or `>` asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Forced {
    Short,
    Long,
}

impl Forced {
    pub fn read(cursor: &mut Cursor) -> Option<Forced> {
        if cursor.eat(b'<') {
            Some(Forced::Short)
        } else {
            cursor.eat(b'>').then_some(Forced::Long)
        }
    }
}

/// The relaxed jump for each branch: `jeq` for `beq`, `jra` for `bra` and `jbsr` for `bsr`.
pub(crate) fn relaxed_name(branch: impl Display) -> String {
    match branch.to_string().as_str() {
        "bsr" => "jbsr".to_owned(),
        other => format!("j{}", &other[1..]),
    }
}

/// The error for an instruction in a mode that it lacks.
pub(crate) fn no_such_mode(mnemonic: impl Display, mode: &str) -> String {
    format!("`{mnemonic}` has no {mode} form")
}

/// The same, for a mode whose name describes it.
pub(crate) fn lacks(mnemonic: impl Display, mode: impl std::fmt::Debug) -> String {
    no_such_mode(mnemonic, &format!("{mode:?}").to_lowercase())
}

impl Opcode {
    /// The form that has this opcode, with any prefix, before its field.
    pub(crate) fn form(self, field: Field) -> Form {
        Form::new(&self.code.to_be_bytes()[usize::from(self.code <= 0xFF)..], field)
    }
}

impl Assembler {
    pub(crate) fn emit_opcode(&mut self, opcode: Opcode) -> Fallible {
        self.emit(&opcode.code.to_be_bytes()[usize::from(opcode.code <= 0xFF)..])
    }

    pub(crate) fn emit_with(
        &mut self,
        opcode: Opcode,
        field: Field,
        value: Expression,
    ) -> Fallible {
        self.emit_opcode(opcode)?;
        self.emit_field(field, value)
    }

    /// Emits an instruction whose operand fills the rest of it.
    pub(crate) fn emit_immediate(&mut self, opcode: Opcode, value: Expression) -> Fallible {
        let operand_size = opcode.bytes - if opcode.code > 0xFF { 2 } else { 1 };
        self.emit_with(opcode, if operand_size == 2 { Field::Word } else { Field::Byte }, value)
    }

    /// Emits the page-zero form if there is one and it reaches, and otherwise the full one.
    /// `None` means that the instruction has no form to suit.
    pub(crate) fn emit_address(
        &mut self,
        (short, long): (Option<Opcode>, Option<Opcode>),
        forced: Option<Forced>,
        address: Expression,
    ) -> Option<Fallible> {
        let is_short = match forced {
            Some(forced) => forced == Forced::Short,
            None => short.is_some() && (long.is_none() || self.is_direct(address)),
        };
        Some(if is_short {
            let checked = forced.is_none() && self.direct_page == 0;
            self.emit_with(
                short?,
                if checked { Field::UnsignedByte } else { Field::LowByte },
                address,
            )
        } else {
            self.emit_with(long?, Field::Word, address)
        })
    }
}

/// Adds Motorola's other names for some instructions: `lsl` for `asl`, `bhs` for `bcc` and so on.
pub(crate) fn with_synonyms<T: Copy>(mut operations: Vec<(String, T)>) -> Vec<(String, T)> {
    for index in 0..operations.len() {
        let (name, operation) = &operations[index];
        let synonym = match name.as_str() {
            "asl" | "asla" | "aslb" => name.replacen('a', "l", 1),
            "bcc" | "lbcc" | "jcc" => name.replace("cc", "hs"),
            "bcs" | "lbcs" | "jcs" => name.replace("cs", "lo"),
            _ => continue,
        };
        operations.push((synonym, *operation));
    }
    operations
}
