//! The directives that emit data or reserve space.

use crosspas_linker::Cpu;

use super::value::Unary;
use super::{Assembler, Cursor, Expression, Fallible, Field, Size};

const ALIGNMENT_LIMIT: i64 = 0x8000;

/// A field of `None` is chosen by the directive's size suffix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Data {
    /// Values and strings.
    List(Option<Field>),
    /// As a list of bytes, but `'A,'B` is two characters and not the start of a string.
    Bytes,
    /// Words with the high byte first, whatever the CPU's order.
    HighFirst,
    Text,
    TerminatedText,
    Reserve(Option<Field>),
    Fill(Option<Field>),
    /// `fill VALUE,COUNT`
    FillValueFirst,
    Align,
    Even,
}

impl Data {
    pub fn takes_suffix(self) -> bool {
        matches!(self, Data::List(None) | Data::Reserve(None) | Data::Fill(None))
    }

    /// The field of each item.
    pub fn field(self, suffix: Option<Size>, cpu: Cpu) -> Field {
        match (self, suffix) {
            (Data::List(Some(field)) | Data::Reserve(Some(field)) | Data::Fill(Some(field)), _) => {
                field
            }
            (_, Some(size)) => size.field(),
            (_, None) if self.takes_suffix() && cpu == Cpu::M68000 => Field::Word,
            _ => Field::Byte,
        }
    }
}

impl Assembler {
    pub(super) fn data(&mut self, data: Data, field: Field, cursor: &mut Cursor) -> Fallible {
        match data {
            Data::List(_) => self.list(field, b"\"'", cursor)?,
            Data::Bytes => self.list(field, b"\"", cursor)?,
            Data::HighFirst => self.high_first(cursor)?,
            Data::Text => self.text(cursor)?,
            Data::TerminatedText => {
                self.list(field, b"\"'", cursor)?;
                self.emit(&[0])?;
            }
            Data::Reserve(_) | Data::Fill(_) => self.block(data, field, cursor)?,
            Data::FillValueFirst => {
                let value = self.constant(cursor, -128..=255)?;
                cursor.expect_comma()?;
                let count = self.unsigned(cursor)?;
                self.emit_repeated(&[value as u8], count)?;
            }
            Data::Align => {
                let alignment = self.constant(cursor, 1..=ALIGNMENT_LIMIT)? as u32;
                if !alignment.is_power_of_two() {
                    return Err(format!("the alignment {alignment} is not a power of two"));
                }
                self.align(alignment)?;
            }
            Data::Even => return self.align(2),
        }
        cursor.expect_field_end()
    }

    fn list(&mut self, field: Field, quotes: &[u8], cursor: &mut Cursor) -> Fallible {
        loop {
            match string_item(field, quotes, cursor) {
                Some(mut bytes) => {
                    bytes.resize(bytes.len().next_multiple_of(field.size()), 0);
                    self.emit(&bytes)?;
                }
                None if cursor.peek() == Some(b',') => self.emit(&[0; 4][..field.size()])?,
                None => {
                    let value = self.expression(cursor)?;
                    self.emit_field(field, value)?;
                }
            }
            if !cursor.comma() {
                return Ok(());
            }
        }
    }

    fn high_first(&mut self, cursor: &mut Cursor) -> Fallible {
        loop {
            let value = self.expression(cursor)?;
            for part in [Unary::High, Unary::Low] {
                let byte = self.unary(part, value);
                self.emit_field(Field::Byte, byte)?;
            }
            if !cursor.comma() {
                return Ok(());
            }
        }
    }

    /// `fcc /text/`, with any delimiter and any further bytes, or `fcc COUNT,text`.
    fn text(&mut self, cursor: &mut Cursor) -> Fallible {
        if cursor.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            let count = self.constant(cursor, 0..=255)?;
            cursor.expect(b',')?;
            let mut bytes = cursor.take_while(|_| true).as_bytes().to_vec();
            bytes.resize(count as usize, b' ');
            return self.emit(&bytes);
        }
        let delimiter = match cursor.rest().chars().next() {
            Some(delimiter) if delimiter.is_ascii_graphic() => delimiter as u8,
            _ => return cursor.expected("a string"),
        };
        self.emit(cursor.delimited()?.as_bytes())?;
        if cursor.comma() { self.list(Field::Byte, &[b'"', delimiter], cursor) } else { Ok(()) }
    }

    /// `COUNT[,VALUE]`
    fn block(&mut self, data: Data, field: Field, cursor: &mut Cursor) -> Fallible {
        let count = self.unsigned(cursor)?;
        let value = if cursor.comma() { Some(self.expression(cursor)?) } else { None };
        let size = count.saturating_mul(field.size() as u32);
        if value.is_none() && matches!(data, Data::Reserve(_)) {
            return self.reserve(size);
        }
        let value = self.constant_now(value.unwrap_or(Expression::Number(0)))?;
        let mut item = [0; 4];
        field.store(value, self.cpu, &mut item)?;
        self.emit_repeated(&item[..field.size()], count)
    }
}

/// Takes a string, unless it is rather a character constant or does not start with one of `quotes`.
fn string_item(field: Field, quotes: &[u8], cursor: &mut Cursor) -> Option<Vec<u8>> {
    let quote = cursor.peek().filter(|quote| quotes.contains(quote))?;
    let mut ahead = *cursor;
    let text = ahead.delimited().ok()?;
    if text.len() == 1 && field == Field::Byte && matches!(quote, b'"' | b'\'') {
        return None;
    }
    let mut next = ahead;
    (next.at_field_end() || next.comma()).then(|| {
        *cursor = ahead;
        text.into_bytes()
    })
}
