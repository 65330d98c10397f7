//! The 6800's instructions in Motorola syntax.

use super::opcodes::{Mnemonic, Mode, Opcode, lookup};
use crate::assembler::{
    Assembler, Cursor, Expression, Fallible, Field, Forced, Form, Size, Syntax, lacks,
    relaxed_name, with_synonyms,
};

pub(crate) struct M6800;

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Plain(Mnemonic),
    /// A name such as `lda` or `asl` that an accumulator may follow as a word of its own.
    Split {
        a: Mnemonic,
        b: Mnemonic,
        memory: Option<Mnemonic>,
    },
    /// A branch that reaches anywhere.
    Relaxed(Mnemonic),
}

impl Syntax for M6800 {
    type Operation = Operation;

    fn operations() -> Vec<(String, Operation)> {
        let names: Vec<String> = Mnemonic::ALL.iter().map(ToString::to_string).collect();
        let find = |name: &str| Some(Mnemonic::ALL[names.iter().position(|own| own == name)?]);
        let mut operations = Vec::new();
        let mut splits = Vec::new();
        for (name, &mnemonic) in names.iter().zip(Mnemonic::ALL) {
            operations.push((name.clone(), Operation::Plain(mnemonic)));
            if lookup(mnemonic, Mode::Relative).is_some() {
                operations.push((relaxed_name(mnemonic), Operation::Relaxed(mnemonic)));
            }
            if let Some(stem) = name.strip_suffix('a').filter(|stem| stem.len() == 3)
                && let Some(b) = find(&format!("{stem}b"))
            {
                splits.push((stem.into(), Operation::Split { a: mnemonic, b, memory: find(stem) }));
            }
        }
        // Coming later, a split name replaces the plain one.
        operations.extend(splits);
        with_synonyms(operations)
    }

    fn instruction(
        assembler: &mut Assembler,
        operation: Operation,
        _: Option<Size>,
        cursor: &mut Cursor,
    ) -> Fallible {
        let mnemonic = match operation {
            Operation::Plain(mnemonic) => mnemonic,
            Operation::Split { a, b, memory } => {
                let mut ahead = *cursor;
                match ahead.one_of(&[("a", a), ("b", b)]).filter(|_| ahead.at_field_end()) {
                    Some(mnemonic) => {
                        ahead.skip_blanks();
                        *cursor = ahead;
                        mnemonic
                    }
                    None => memory.map_or_else(|| cursor.expected("accumulator `a` or `b`"), Ok)?,
                }
            }
            Operation::Relaxed(branch) => {
                relaxed(assembler, branch, cursor)?;
                return cursor.expect_field_end();
            }
        };
        if let Some(opcode) = lookup(mnemonic, Mode::Inherent) {
            return assembler.emit_opcode(opcode);
        }
        with_operand(assembler, mnemonic, cursor)?;
        cursor.expect_field_end()
    }
}

fn opcode(mnemonic: Mnemonic, mode: Mode) -> Fallible<Opcode> {
    lookup(mnemonic, mode).ok_or_else(|| lacks(mnemonic, mode))
}

fn relaxed(assembler: &mut Assembler, mnemonic: Mnemonic, cursor: &mut Cursor) -> Fallible {
    let target = assembler.expression(cursor)?;
    let branch = opcode(mnemonic, Mode::Relative)?;
    let jump = opcode(Mnemonic::Jmp, Mode::Extended)?;
    let long = match mnemonic {
        Mnemonic::Bra => jump.form(Field::Word),
        Mnemonic::Bsr => opcode(Mnemonic::Jsr, Mode::Extended)?.form(Field::Word),
        _ => Form::new(&[branch.code as u8 ^ 1, jump.bytes, jump.code as u8], Field::Word),
    };
    assembler.emit_shortest(&[branch.form(Field::Branch8), long], target)
}

fn with_operand(assembler: &mut Assembler, mnemonic: Mnemonic, cursor: &mut Cursor) -> Fallible {
    if let Some(opcode) = lookup(mnemonic, Mode::Relative) {
        let target = assembler.expression(cursor)?;
        return assembler.emit_with(opcode, Field::Branch8, target);
    }
    if cursor.eat(b'#') {
        let value = assembler.expression(cursor)?;
        return assembler.emit_immediate(opcode(mnemonic, Mode::Immediate)?, value);
    }
    let mut ahead = *cursor;
    ahead.comma();
    if ahead.whole_field("x") {
        *cursor = ahead;
        let indexed = opcode(mnemonic, Mode::Indexed)?;
        return assembler.emit_with(indexed, Field::UnsignedByte, Expression::Number(0));
    }
    let forced = Forced::read(cursor);
    let value = assembler.expression(cursor)?;
    if cursor.comma() {
        if !cursor.keyword("x") {
            return cursor.expected("`x`");
        }
        return assembler.emit_with(opcode(mnemonic, Mode::Indexed)?, Field::UnsignedByte, value);
    }
    let opcodes = (lookup(mnemonic, Mode::Direct), lookup(mnemonic, Mode::Extended));
    assembler
        .emit_address(opcodes, forced, value)
        .unwrap_or_else(|| Err(lacks(mnemonic, Mode::Direct)))
}
