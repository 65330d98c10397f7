//! The standard routines on strings.

use std::ops::Range;

use super::machine::{Address, Code, both, each, map, then};
use super::places::Place;
use super::reader::{Read, Reader};
use super::types::{BYTE, Class, INTEGER, LONGEST_TEXT, LONGINT, Type};
use super::values::{Value, text_cells, text_in};

pub fn joined(parts: Vec<Value>) -> Read<Value> {
    let parts = parts.into_iter().map(Value::text).collect::<Read<_>>()?;
    Ok(Value::Text(map(each(parts), |parts| {
        parts.into_iter().flatten().take(LONGEST_TEXT).collect()
    })))
}

impl Reader {
    pub fn string_function(&mut self, name: &str, first: Value) -> Read<Value> {
        let count = |count: Code<usize>| Value::Ordinal(INTEGER, BYTE, map(count, |it| it as i64));
        Ok(match name {
            "length" => count(map(first.text()?, |text| text.len())),
            "upcase" => {
                let upper = map(first.number()?, |code| (code as u8).to_ascii_uppercase().into());
                Value::Ordinal(Class::Char, BYTE, upper)
            }
            "concat" => {
                let rest = self.after(",", |this| this.list(",", Self::expression))?;
                joined([vec![first], rest].concat())?
            }
            "pos" => {
                let operands = both(first.text()?, self.after(",", Self::expression)?.text()?);
                count(map(operands, |(pattern, text)| {
                    let start = (0..text.len()).find(|&at| text[at..].starts_with(&pattern));
                    start.filter(|_| !pattern.is_empty()).map_or(0, |start| start + 1)
                }))
            }
            "copy" => {
                Value::Text(map(both(first.text()?, self.start_and_count()?), |(text, at)| {
                    text[stretch(&text, at)].to_vec()
                }))
            }
            _ => return Err(format!("`{name}` is not a function")),
        })
    }

    pub fn string_procedure(&mut self, name: &str) -> Read<Code<()>> {
        match name {
            "delete" => {
                let string = self.variable()?;
                let arguments = both(string.address, self.start_and_count()?);
                edited(&string.ty, arguments, |text, at| drop(text.drain(stretch(text, at))))
            }
            "insert" => {
                let part = self.expression()?.text()?;
                let string = self.after(",", Self::variable)?;
                let start = self.after(",", Self::expression)?.number()?;
                let arguments = both(both(part, string.address), start);
                let arguments = map(arguments, |((part, at), start)| (at, (part, start)));
                edited(&string.ty, arguments, |text, (part, start)| {
                    let at = (start - 1).clamp(0, text.len() as i64) as usize;
                    text.splice(at..at, part);
                })
            }
            "str" => {
                let text = self.written()?;
                self.after(",", Self::variable)?.assigned(Value::Text(text))
            }
            "val" => self.val(),
            _ => Err(format!("`{name}` is not a procedure")),
        }
    }

    fn start_and_count(&mut self) -> Read<Code<(i64, i64)>> {
        let start = self.after(",", Self::expression)?.number()?;
        Ok(both(start, self.after(",", Self::expression)?.number()?))
    }

    /// Each variable is selected when it is assigned, so the first may not be at all.
    fn val(&mut self) -> Read<Code<()>> {
        let text = self.expression()?.text()?;
        let (number, code) = (self.after(",", Self::variable)?, self.after(",", Self::variable)?);
        Ok(then(text, move |machine, text| {
            let mut set = |place: &Place, to| {
                let assignment = place.clone().assigned(Value::literal(INTEGER, to));
                assignment.map_err(|cause| machine.undefined(&cause))?(machine)
            };
            match decimal(&text) {
                Ok(value) => set(&number, value).and_then(|()| set(&code, 0)),
                Err(position) => set(&code, position as i64),
            }
        }))
    }
}

/// Changes the string variable at an address, once the other arguments are known.
fn edited<T: 'static>(
    ty: &Type,
    arguments: Code<(Address, T)>,
    edit: impl Fn(&mut Vec<u8>, T) + 'static,
) -> Read<Code<()>> {
    let Type::Text(capacity) = *ty else { return Err("expected a string".into()) };
    Ok(then(arguments, move |machine, (address, arguments)| {
        let cells = machine.load(address, capacity + 1)?;
        let mut text = text_in(machine, &cells)?;
        edit(&mut text, arguments);
        machine.store(address, &text_cells(&text, capacity))
    }))
}

/// As much of a stretch as there is, and nothing if it starts outside the text.
fn stretch(text: &[u8], (start, count): (i64, i64)) -> Range<usize> {
    let length = text.len() as i64;
    match (1..=length).contains(&start) {
        true => start as usize - 1..(start - 1 + count.max(0)).min(length) as usize,
        false => 0..0,
    }
}

/// The `longint` that a text spells after any blanks, or else the position at fault.
fn decimal(text: &[u8]) -> Result<i64, usize> {
    let sign_at = text.iter().take_while(|it| it.is_ascii_whitespace()).count();
    let sign = text.get(sign_at).copied().filter(|it| b"+-".contains(it));
    let first = sign_at + usize::from(sign.is_some());
    let end = first + text[first..].iter().take_while(|it| it.is_ascii_digit()).count();
    let number = String::from_utf8_lossy(&text[sign_at..end]).parse().ok();
    number.filter(|&number| end == text.len() && LONGINT.has(number)).ok_or(end + 1)
}
