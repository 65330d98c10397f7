//! Work for the run-time library, which a handler and the program may both be doing at once.

use std::rc::Rc;

use crosspas_ir::Range;

use super::Writer;
use super::model::{Code, Value};

type Edit = (String, Rc<dyn Fn(&mut String)>);

impl Writer {
    /// Shows a value that depends on `given` alone, after a line that works it out.
    fn show_after(
        &mut self,
        (line, result): (String, String),
        given: Value,
        work: impl Fn(i64) -> i64 + 'static,
    ) -> Option<Code> {
        let result = given.map(result, Range::new(-(1 << 30), 1 << 30), work);
        Some(Code::sequence([Code::inert(line), self.show(result)]))
    }

    fn word(&mut self) -> Value {
        let word = self.type_named("word");
        self.value(&word)
    }

    /// Makes a string of a number, edits it, and reads it again.
    pub(super) fn use_strings(&mut self) -> Option<Code> {
        let [s, n, code] = ["string[9]", "longint", "integer"].map(|ty| self.temporary(ty));
        let number = self.word();
        let edits: Vec<_> = (0..self.dice.between(0, 2)).map(|_| self.edit(&s)).collect();
        let editing: String = edits.iter().map(|(text, _)| format!(" {text}")).collect();
        let mut line = format!("str({}, {s});{editing}", number.text);
        let uses_val = self.dice.chance(50);
        let result = if uses_val {
            line += &format!(" val({s}, {n}, {code});");
            format!("({n} + {code})")
        } else {
            format!("(ord({s}[1]) + 64 * ord({s}[length({s})]) + length({s}))")
        };
        self.show_after((line, result), number, move |number| {
            let mut digits = number.to_string();
            edits.iter().for_each(|(_, edit)| edit(&mut digits));
            let code = |index: usize| i64::from(digits.as_bytes()[index]);
            match uses_val {
                true => digits.parse().expect("it has only digits"),
                false => code(0) + 64 * code(digits.len() - 1) + digits.len() as i64,
            }
        })
    }

    /// It leaves at least one digit.
    fn edit(&mut self, s: &str) -> Edit {
        let digit = self.dice.pick(&['0', '3', '7']);
        match self.dice.between(0, 3) {
            0 => (format!("{s} := {s} + '{digit}';"), Rc::new(move |it| it.push(digit))),
            1 => (format!("insert('{digit}', {s}, 2);"), Rc::new(move |it| it.insert(1, digit))),
            2 => (format!("{s} := copy({s}, 1, 3);"), Rc::new(|it| it.truncate(3))),
            _ => (
                format!("delete({s}, 2, 1);"),
                Rc::new(|it| it.replace_range(1..it.len().min(2), "")),
            ),
        }
    }

    /// Every result is a small multiple of an eighth, so none is rounded.
    pub(super) fn use_reals(&mut self) -> Option<Code> {
        self.style.has_reals.then_some(())?;
        let (x, number) = (self.temporary("real"), self.word());
        let (factor, term) = (self.dice.pick(&[0.5, 1.5, 3.0]), self.dice.pick(&[0.25, 7.0]));
        let mut line =
            format!("{x} := {}; {x} := ({x} * {factor:?} + {term:?}) / (zero + 2);", number.text);
        if self.dice.chance(25) {
            let (s, code) = (self.temporary("string[15]"), self.temporary("integer"));
            line += &format!(" str({x}:1:3, {s}); {x} := 0; val({s}, {x}, {code});");
        }
        self.show_after((line, format!("trunc({x} * 8)")), number, move |number| {
            ((number as f64 * factor + term) * 4.0) as i64
        })
    }

    pub(super) fn use_sets(&mut self) -> Option<Code> {
        let [a, b] = ["set of 0..63"; 2].map(|ty| self.temporary(ty));
        let (n, number) = (self.temporary("word"), self.word());
        let (low, member) = (self.dice.between(0, 30), self.dice.between(0, 63));
        let first = format!("{n} := {}; {a} := [{low}..{n} mod 64];", number.text);
        let line = format!("{first} {b} := {a} - [{n} mod 32] + [zero];");
        self.show_after((line, format!("ord({member} in {b})")), number, move |n| {
            i64::from(member == 0 || (low..=n % 64).contains(&member) && member != n % 32)
        })
    }
}
