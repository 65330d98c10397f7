//! The 6502's instructions in MOS syntax.

use super::opcodes::{Mnemonic, Mode, Opcode, lookup};
use crate::assembler::{
    Assembler, Cursor, Expression, Fallible, Field, Forced, Form, Known, Size, Syntax,
    no_such_mode, relaxed_name,
};

pub(crate) struct Mos6502;

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Plain(Mnemonic),
    /// A conditional branch that reaches anywhere.
    Relaxed(Opcode),
}

impl Syntax for Mos6502 {
    type Operation = Operation;

    fn operations() -> Vec<(String, Operation)> {
        // There is no short jump or call to choose.
        let mut operations = vec![
            ("jra".to_owned(), Operation::Plain(Mnemonic::Jmp)),
            ("jbsr".to_owned(), Operation::Plain(Mnemonic::Jsr)),
        ];
        for &mnemonic in Mnemonic::ALL {
            operations.push((mnemonic.to_string(), Operation::Plain(mnemonic)));
            if let Some(branch) = lookup(mnemonic, Mode::Relative) {
                operations.push((relaxed_name(mnemonic), Operation::Relaxed(branch)));
            }
        }
        operations
    }

    fn instruction(
        assembler: &mut Assembler,
        operation: Operation,
        _: Option<Size>,
        cursor: &mut Cursor,
    ) -> Fallible {
        match operation {
            Operation::Plain(mnemonic) => match lookup(mnemonic, Mode::Implied) {
                Some(opcode) => return assembler.emit_opcode(opcode),
                None => with_operand(assembler, mnemonic, cursor)?,
            },
            Operation::Relaxed(branch) => {
                let target = assembler.expression(cursor)?;
                let jump = opcode(Mnemonic::Jmp, Mode::Absolute)?;
                let opposite = branch.code as u8 ^ 0x20;
                let long = Form::new(&[opposite, jump.bytes, jump.code as u8], Field::Word);
                assembler.emit_shortest(&[branch.form(Field::Branch8), long], target)?;
            }
        }
        cursor.expect_field_end()
    }
}

fn opcode(mnemonic: Mnemonic, mode: Mode) -> Fallible<Opcode> {
    lookup(mnemonic, mode).ok_or_else(|| lacks(mnemonic, mode))
}

fn lacks(mnemonic: Mnemonic, mode: Mode) -> String {
    let description = match mode {
        Mode::Immediate => "immediate",
        Mode::ZeroPage => "zero-page",
        Mode::ZeroPageX => "zero-page `,x`",
        Mode::ZeroPageY => "zero-page `,y`",
        Mode::AbsoluteX => "`ADDRESS,x`",
        Mode::AbsoluteY => "`ADDRESS,y`",
        Mode::Indirect => "`(ADDRESS)`",
        Mode::IndirectX => "`(ADDRESS,x)`",
        Mode::IndirectY => "`(ADDRESS),y`",
        _ => "absolute",
    };
    no_such_mode(mnemonic, description)
}

fn with_operand(assembler: &mut Assembler, mnemonic: Mnemonic, cursor: &mut Cursor) -> Fallible {
    if let Some(opcode) = lookup(mnemonic, Mode::Relative) {
        let target = assembler.expression(cursor)?;
        return assembler.emit_with(opcode, Field::Branch8, target);
    }
    if let Some(opcode) = lookup(mnemonic, Mode::Accumulator)
        && (cursor.at_end() || cursor.whole_field("a"))
    {
        return assembler.emit_opcode(opcode);
    }
    if cursor.eat(b'#') {
        let value = assembler.expression(cursor)?;
        return assembler.emit_immediate(opcode(mnemonic, Mode::Immediate)?, value);
    }
    if let Some((mode, address)) = indirect(assembler, cursor)? {
        let field = if mode == Mode::Indirect { Field::Word } else { Field::UnsignedByte };
        return assembler.emit_with(opcode(mnemonic, mode)?, field, address);
    }
    addressed(assembler, mnemonic, cursor)
}

/// Takes an indirect operand, but not an expression that merely starts with a bracket.
fn indirect(
    assembler: &mut Assembler,
    cursor: &mut Cursor,
) -> Fallible<Option<(Mode, Expression)>> {
    let mut ahead = *cursor;
    if !ahead.eat(b'(') {
        return Ok(None);
    }
    ahead.skip_blanks();
    let address = assembler.expression(&mut ahead)?;
    let mode = if ahead.comma() {
        if !ahead.keyword("x") {
            return ahead.expected("`x`");
        }
        ahead.expect(b')')?;
        Mode::IndirectX
    } else if !ahead.eat_spaced(b')') {
        return Ok(None);
    } else if ahead.comma() {
        if !ahead.keyword("y") {
            return Ok(None);
        }
        Mode::IndirectY
    } else if ahead.at_field_end() && !ahead.at_operator() {
        Mode::Indirect
    } else {
        return Ok(None);
    };
    *cursor = ahead;
    Ok(Some((mode, address)))
}

/// `ADDRESS`, `ADDRESS,x` or `ADDRESS,y`.
fn addressed(assembler: &mut Assembler, mnemonic: Mnemonic, cursor: &mut Cursor) -> Fallible {
    let mut forced = Forced::read(cursor);
    if let [prefix @ (b'a' | b'A' | b'z' | b'Z'), b':', ..] = cursor.rest().as_bytes() {
        forced =
            Some(if prefix.eq_ignore_ascii_case(&b'a') { Forced::Long } else { Forced::Short });
        cursor.take(2);
    }
    let address = assembler.expression(cursor)?;
    let (short, long) = if cursor.comma() {
        let x = (Mode::ZeroPageX, Mode::AbsoluteX);
        let y = (Mode::ZeroPageY, Mode::AbsoluteY);
        cursor.one_of(&[("x", x), ("y", y)]).map_or_else(|| cursor.expected("`x` or `y`"), Ok)?
    } else {
        (Mode::ZeroPage, Mode::Absolute)
    };
    let opcodes = (lookup(mnemonic, short), lookup(mnemonic, long));
    // Indexing wraps within page zero, so `table-1,x` is right even if the table is at address 0.
    if short != Mode::ZeroPage
        && opcodes.0.is_some()
        && forced.is_none()
        && assembler.ask(address, |known| (known == Known::Direct).into()) == 1
    {
        forced = Some(Forced::Short);
    }
    assembler.emit_address(opcodes, forced, address).unwrap_or_else(|| {
        Err(lacks(mnemonic, if forced == Some(Forced::Short) { short } else { long }))
    })
}
