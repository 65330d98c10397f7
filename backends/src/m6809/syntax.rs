//! The 6809's instructions in Motorola syntax.

use super::opcodes::{IndexedForm, Mnemonic, Mode, Opcode, lookup};
use crate::assembler::{
    Assembler, Cursor, Expression, Fallible, Field, Forced, Form, Known, Size, Syntax, lacks,
    relaxed_name, with_synonyms,
};

/// Each register's code in `tfr` and `exg`. Those of eight bits have bit 3 set.
pub(super) const PAIR_REGISTERS: [(&str, u8); 10] = [
    ("d", 0),
    ("x", 1),
    ("y", 2),
    ("u", 3),
    ("s", 4),
    ("pc", 5),
    ("a", 8),
    ("b", 9),
    ("cc", 10),
    ("dp", 11),
];

/// Each register's bits in an indexed postbyte.
pub(super) const INDEX_REGISTERS: [(&str, u8); 4] =
    [("x", 0x00), ("y", 0x20), ("u", 0x40), ("s", 0x60)];

pub(super) const INDIRECT: u8 = 0x10;

/// Each register's bits in a push or pull, which can name the other stack's pointer only.
pub(super) fn stacked_registers(mnemonic: Mnemonic) -> [(&'static str, u8); 9] {
    let other = if matches!(mnemonic, Mnemonic::Pshs | Mnemonic::Puls) { "u" } else { "s" };
    [
        ("cc", 1),
        ("a", 2),
        ("b", 4),
        ("dp", 8),
        ("x", 16),
        ("y", 32),
        (other, 64),
        ("pc", 128),
        ("d", 6),
    ]
}

/// The 6800's names for instructions that the 6809 also has.
const OLD_NAMES: [(&str, Mnemonic); 7] = [
    ("ldaa", Mnemonic::Lda),
    ("ldab", Mnemonic::Ldb),
    ("staa", Mnemonic::Sta),
    ("stab", Mnemonic::Stb),
    ("oraa", Mnemonic::Ora),
    ("orab", Mnemonic::Orb),
    ("cpx", Mnemonic::Cmpx),
];

/// The 6800's instructions that one of the 6809's replaces, with that one's operand.
const OLD_INSTRUCTIONS: [(&str, Mnemonic, &str); 18] = [
    ("clc", Mnemonic::Andcc, "#$FE"),
    ("clv", Mnemonic::Andcc, "#$FD"),
    ("cli", Mnemonic::Andcc, "#$EF"),
    ("sec", Mnemonic::Orcc, "#$01"),
    ("sev", Mnemonic::Orcc, "#$02"),
    ("sei", Mnemonic::Orcc, "#$10"),
    ("inx", Mnemonic::Leax, "1,x"),
    ("dex", Mnemonic::Leax, "-1,x"),
    ("ins", Mnemonic::Leas, "1,s"),
    ("des", Mnemonic::Leas, "-1,s"),
    ("psha", Mnemonic::Pshs, "a"),
    ("pshb", Mnemonic::Pshs, "b"),
    ("pula", Mnemonic::Puls, "a"),
    ("pulb", Mnemonic::Puls, "b"),
    ("tap", Mnemonic::Tfr, "a,cc"),
    ("tpa", Mnemonic::Tfr, "cc,a"),
    ("tsx", Mnemonic::Tfr, "s,x"),
    ("txs", Mnemonic::Tfr, "x,s"),
];

pub(crate) struct M6809;

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Plain(Mnemonic),
    WithOperand(Mnemonic, &'static str),
    /// A branch that reaches anywhere.
    Relaxed(Mnemonic),
}

impl Syntax for M6809 {
    type Operation = Operation;

    fn operations() -> Vec<(String, Operation)> {
        let mut operations = Vec::new();
        for &mnemonic in Mnemonic::ALL {
            operations.push((mnemonic.to_string(), Operation::Plain(mnemonic)));
            if lookup(mnemonic, Mode::Relative).is_some() {
                operations.push((relaxed_name(mnemonic), Operation::Relaxed(mnemonic)));
            }
        }
        operations.extend(OLD_NAMES.map(|(name, new)| (name.into(), Operation::Plain(new))));
        for (name, new, operand) in OLD_INSTRUCTIONS {
            operations.push((name.into(), Operation::WithOperand(new, operand)));
        }
        with_synonyms(operations)
    }

    fn instruction(
        assembler: &mut Assembler,
        operation: Operation,
        _: Option<Size>,
        cursor: &mut Cursor,
    ) -> Fallible {
        match operation {
            Operation::Plain(mnemonic) => match lookup(mnemonic, Mode::Inherent) {
                Some(opcode) => return assembler.emit_opcode(opcode),
                None => with_operand(assembler, mnemonic, cursor)?,
            },
            Operation::WithOperand(mnemonic, operand) => {
                return with_operand(assembler, mnemonic, &mut Cursor::new(operand));
            }
            Operation::Relaxed(mnemonic) => relaxed(assembler, mnemonic, cursor)?,
        }
        cursor.expect_field_end()
    }
}

fn opcode(mnemonic: Mnemonic, mode: Mode) -> Fallible<Opcode> {
    lookup(mnemonic, mode).ok_or_else(|| lacks(mnemonic, mode))
}

/// `jmp` and `jsr` are as short as `lbra` and `lbsr`, and a cycle faster.
fn relaxed(assembler: &mut Assembler, mnemonic: Mnemonic, cursor: &mut Cursor) -> Fallible {
    let target = assembler.expression(cursor)?;
    let branch = opcode(mnemonic, Mode::Relative)?;
    let long = match mnemonic {
        Mnemonic::Bra => opcode(Mnemonic::Jmp, Mode::Extended)?.form(Field::Word),
        Mnemonic::Bsr => opcode(Mnemonic::Jsr, Mode::Extended)?.form(Field::Word),
        _ => Form::new(&[0x10, branch.code as u8], Field::Branch16),
    };
    assembler.emit_shortest(&[branch.form(Field::Branch8), long], target)
}

fn with_operand(assembler: &mut Assembler, mnemonic: Mnemonic, cursor: &mut Cursor) -> Fallible {
    for (mode, field) in [(Mode::Relative, Field::Branch8), (Mode::LongRelative, Field::Branch16)] {
        if let Some(opcode) = lookup(mnemonic, mode) {
            let target = assembler.expression(cursor)?;
            return assembler.emit_with(opcode, field, target);
        }
    }
    if let Some(opcode) = lookup(mnemonic, Mode::RegisterPair) {
        return assembler.emit(&[opcode.code as u8, register_pair(cursor)?]);
    }
    let stacking = lookup(mnemonic, Mode::RegisterList);
    if cursor.eat(b'#') {
        let value = assembler.expression(cursor)?;
        let opcode = stacking.map_or_else(|| opcode(mnemonic, Mode::Immediate), Ok)?;
        return assembler.emit_immediate(opcode, value);
    }
    if let Some(opcode) = stacking {
        return assembler.emit(&[opcode.code as u8, register_list(mnemonic, cursor)?]);
    }
    let indirect = cursor.eat(b'[');
    memory(Access { assembler, mnemonic, indirect }, cursor)?;
    if indirect { cursor.expect(b']') } else { Ok(()) }
}

fn register(cursor: &mut Cursor, table: &[(&str, u8)], wanted: &str) -> Fallible<u8> {
    cursor.one_of(table).map_or_else(|| cursor.expected(wanted), Ok)
}

fn register_pair(cursor: &mut Cursor) -> Fallible<u8> {
    let source = register(cursor, &PAIR_REGISTERS, "a register")?;
    cursor.expect_comma()?;
    let destination = register(cursor, &PAIR_REGISTERS, "a register")?;
    if (source ^ destination) & 8 != 0 {
        return Err("the two registers differ in size".into());
    }
    Ok(source << 4 | destination)
}

fn register_list(mnemonic: Mnemonic, cursor: &mut Cursor) -> Fallible<u8> {
    let registers = stacked_registers(mnemonic);
    let mut mask = 0;
    loop {
        mask |= register(cursor, &registers, "a register other than the stack's own pointer")?;
        if !cursor.comma() {
            return Ok(mask);
        }
    }
}

fn index_register(cursor: &mut Cursor) -> Fallible<u8> {
    register(cursor, &INDEX_REGISTERS, "`x`, `y`, `u` or `s`")
}

/// An instruction with an operand in memory.
struct Access<'a> {
    assembler: &'a mut Assembler,
    mnemonic: Mnemonic,
    indirect: bool,
}

fn memory(mut access: Access, cursor: &mut Cursor) -> Fallible {
    use IndexedForm::{OffsetA, OffsetB, OffsetD};
    if cursor.comma() {
        return access.stepped(cursor);
    }
    let mut ahead = *cursor;
    if let Some(form) = ahead.one_of(&[("a", OffsetA), ("b", OffsetB), ("d", OffsetD)])
        && ahead.comma()
    {
        *cursor = ahead;
        return access.emit(form, index_register(cursor)?);
    }
    let forced = Forced::read(cursor);
    let value = access.assembler.expression(cursor)?;
    if !cursor.comma() {
        return access.address(forced, value);
    }
    if cursor.keyword("pcr") {
        access.pc_relative(forced, value)
    } else if cursor.keyword("pc") {
        access.pc_offset(forced, value)
    } else if value == Expression::Number(0) && forced.is_none() {
        access.stepped(cursor)
    } else {
        access.offset(forced, value, index_register(cursor)?)
    }
}

/// The shortest form for a constant offset, as an index into `OFFSET_FORMS`.
fn offset_form(known: Known) -> u8 {
    let Known::Constant(offset @ -0x8000..=0xFFFF) = known else { return 0 };
    let form = IndexedForm::for_offset(offset as i16, false);
    OFFSET_FORMS.iter().position(|&other| other == form).unwrap_or(0) as u8
}

const OFFSET_FORMS: [IndexedForm; 4] =
    [IndexedForm::Offset16, IndexedForm::Offset8, IndexedForm::Offset5, IndexedForm::NoOffset];

impl Access<'_> {
    fn postbyte(&self, form: IndexedForm) -> u8 {
        form.postbyte() | if self.indirect { INDIRECT } else { 0 }
    }

    fn emit(&mut self, form: IndexedForm, register: u8) -> Fallible {
        if form.extra(self.indirect).is_none() {
            return Err("an indirect operand can only step by two".into());
        }
        self.assembler.emit_opcode(opcode(self.mnemonic, Mode::Indexed)?)?;
        self.assembler.emit(&[self.postbyte(form) | register])
    }

    /// `x`, `x+`, `x++`, `-x` or `--x`, after the comma.
    fn stepped(&mut self, cursor: &mut Cursor) -> Fallible {
        let decrement = cursor.take_while(|byte| byte == b'-').len();
        let register = index_register(cursor)?;
        let form = match (decrement, cursor.take_while(|byte| byte == b'+').len()) {
            (0, 0) => IndexedForm::NoOffset,
            (0, 1) => IndexedForm::Increment1,
            (0, 2) => IndexedForm::Increment2,
            (1, 0) => IndexedForm::Decrement1,
            (2, 0) => IndexedForm::Decrement2,
            _ => return Err("a register steps by one or two, in one direction".into()),
        };
        self.emit(form, register)
    }

    fn address(&mut self, forced: Option<Forced>, address: Expression) -> Fallible {
        if self.indirect {
            self.emit(IndexedForm::Extended, 0)?;
            return self.assembler.emit_field(Field::Word, address);
        }
        let opcodes = (lookup(self.mnemonic, Mode::Direct), lookup(self.mnemonic, Mode::Extended));
        self.assembler
            .emit_address(opcodes, forced, address)
            .unwrap_or_else(|| Err(lacks(self.mnemonic, Mode::Extended)))
    }

    fn offset_form(&mut self, forced: Option<Forced>, offset: Expression) -> IndexedForm {
        match forced {
            Some(Forced::Short) => IndexedForm::Offset8,
            Some(Forced::Long) => IndexedForm::Offset16,
            None => OFFSET_FORMS[usize::from(self.assembler.ask(offset, offset_form))],
        }
    }

    fn offset(&mut self, forced: Option<Forced>, offset: Expression, register: u8) -> Fallible {
        let form = match self.offset_form(forced, offset) {
            IndexedForm::Offset5 if self.indirect => IndexedForm::Offset8,
            form => form,
        };
        self.emit(form, register)?;
        match form {
            IndexedForm::Offset16 => self.assembler.emit_field(Field::Word, offset),
            IndexedForm::Offset8 => self.assembler.emit_field(Field::SignedByte, offset),
            IndexedForm::Offset5 => self.assembler.merge_field(1, Field::Offset5, offset),
            _ => Ok(()),
        }
    }

    /// `OFFSET,pc`, which is a distance and not an address.
    fn pc_offset(&mut self, forced: Option<Forced>, offset: Expression) -> Fallible {
        if self.assembler.ask(offset, |known| (known == Known::Address).into()) == 1 {
            return Err("`,pc` takes a distance; write `,pcr` after an address".into());
        }
        let (form, field) = match self.offset_form(forced, offset) {
            IndexedForm::Offset16 => (IndexedForm::Pc16, Field::Word),
            _ => (IndexedForm::Pc8, Field::SignedByte),
        };
        self.emit(form, 0)?;
        self.assembler.emit_field(field, offset)
    }

    fn pc_relative(&mut self, forced: Option<Forced>, target: Expression) -> Fallible {
        let [page, code] = opcode(self.mnemonic, Mode::Indexed)?.code.to_be_bytes();
        let form = |form, field| {
            Form::new(&[page, code, self.postbyte(form)][usize::from(page == 0)..], field)
        };
        let both =
            [form(IndexedForm::Pc8, Field::Branch8), form(IndexedForm::Pc16, Field::Branch16)];
        let forms = match forced {
            None => &both[..],
            Some(Forced::Short) => &both[..1],
            Some(Forced::Long) => &both[1..],
        };
        self.assembler.emit_shortest(forms, target)
    }
}
