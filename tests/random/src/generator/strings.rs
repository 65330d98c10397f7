//! Values of the `string` types, and the statements that edit them. Capacities mix freely, and
//! places and counts often lie past the ends.

use crosspas_ir::Range;

use super::Generator;
use super::arithmetic::Number;
use super::expressions::number_of;
use super::scope::{Scope, Variable};
use super::text::{Lines, assignment, governed};
use super::types::{BYTE, Kind, LONGINT, SMALLINT, Type};
use super::variables::{disguised, note};

/// The places and counts that matter for most capacities.
const NEAR: Range = Range::new(-1, 10);

/// Those that look near once they are cut to a byte or a word, or overflow when they are added.
const FAR: [i64; 13] = [
    255,
    256,
    258,
    -255,
    32767,
    -32768,
    32768,
    65535,
    65536,
    65538,
    -65535,
    0x7FFF_FFFF,
    0xFFFF_FFFF,
];

/// `str` and `val` are slow, so they are kept out of the busiest loops.
const CONVERSION_COST: i64 = 4;

fn is_text(ty: &Type) -> bool {
    matches!(ty.kind, Kind::Text(_))
}

impl Generator {
    pub(super) fn letters(&mut self, length: i64) -> String {
        let alphabet = self.dice.pick(&["aab~", "aab~", "ab X", "0123456789", "1290 -+b"]);
        let letters = (0..length).flat_map(|_| self.dice.pick_from(alphabet.chars()));
        format!("'{}'", letters.collect::<String>())
    }

    /// Anything that serves as a string.
    pub(super) fn text(&mut self, scope: &Scope, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        let chosen = self.part(|this| match this.dice.between(0, 13) {
            0 | 1 if depth > 0 => {
                Some(format!("({} + {})", this.text(scope, inner), this.text(scope, inner)))
            }
            2 if depth > 0 => {
                Some(format!("concat({})", [(); 3].map(|()| this.text(scope, inner)).join(", ")))
            }
            3..=5 if depth > 0 => {
                Some(format!("copy({}, {})", this.text(scope, inner), this.stretch(scope, inner)))
            }
            6 if depth > 0 && scope.budget >= CONVERSION_COST => {
                Some(this.numeral(scope, inner, SMALLINT.1))
            }
            7 => Some(this.letter(scope)),
            8 => None,
            _ => Some(this.operand(scope, depth, &|ty| is_text(ty) || ty.is_string())?.text),
        });
        chosen.unwrap_or_else(|| {
            let length = self.dice.pick(&[0, 1, 2, 3, 4, 7, 11]);
            self.letters(length)
        })
    }

    fn letter(&mut self, scope: &Scope) -> String {
        let (code, codes) = (self.varying(scope, 0), Range::new(95, 126));
        let letter = format!("chr({})", self.fit(code, codes).text);
        if self.dice.chance(25) { format!("upcase({letter})") } else { letter }
    }

    /// A string that spells one of these values.
    fn numeral(&mut self, scope: &Scope, depth: u32, values: Range) -> String {
        let number = self.number(scope, depth, values);
        match self.fit(number, values) {
            Number { is_constant: true, values, .. } => format!("'{}'", values.low),
            number => format!("numeral({})", number.text),
        }
    }

    /// A place in a string, or a count.
    fn extent(&mut self, scope: &Scope, depth: u32) -> String {
        let all = if self.style.has_far_counts { self.whole().1 } else { SMALLINT.1 };
        let far = self.part(|this| {
            let far = this.dice.pick(&FAR);
            let far = if this.dice.chance(50) { disguised(far) } else { far.to_string() };
            (this.style.has_far_counts && this.dice.chance(30)).then_some(far)
        });
        far.unwrap_or_else(|| {
            let values = self.dice.pick(&[NEAR, NEAR, Range::new(1, 3), Range::new(1, 3), all]);
            let number = self.number(scope, depth, values);
            self.fit(number, values).text
        })
    }

    fn stretch(&mut self, scope: &Scope, depth: u32) -> String {
        format!("{}, {}", self.extent(scope, depth), self.extent(scope, depth))
    }

    /// A number that comes from a string.
    pub(super) fn measure(&mut self, scope: &Scope, depth: u32) -> Option<Number> {
        let mut string = self.operand(scope, depth, &is_text)?.text;
        if self.dice.chance(30) {
            string = format!("({string} + {})", self.text(scope, depth));
        }
        Some(match self.dice.between(0, 4) {
            0 if scope.budget >= CONVERSION_COST => {
                Number::of_type(format!("parsed({string})"), SMALLINT.1)
            }
            0..=2 => Number::of_type(format!("byte(length({string}))"), BYTE.1),
            _ => Number::of_type(format!("byte(pos({}, {string}))", self.text(scope, 0)), BYTE.1),
        })
    }

    /// The scope with a call as its latest variable, so that arguments and their indices often
    /// call the library while it is in the middle of something else.
    fn with_call(&mut self, scope: &Scope) -> Scope {
        let call = self.part(|this| {
            let number = match this.dice.between(0, 3) {
                0 => number_of(&this.function_call(scope, 0, &|ty| ty.is_ordinal())?),
                1 | 2 if scope.budget >= 2 * CONVERSION_COST => {
                    Number::of_type(format!("parsed({})", this.text(scope, 1)), SMALLINT.1)
                }
                _ => return None,
            };
            let values = Range::new(0, 1);
            Some(Variable::fixed(this.fit(number, values).cast(BYTE).text, &BYTE.ty(), values))
        });
        scope.with(call)
    }

    /// The string that is changed may be among the operands.
    pub(super) fn edit_string(&mut self, scope: &Scope) -> Option<Lines> {
        self.style.has_strings.then_some(())?;
        let scope = &self.with_call(scope);
        let string = self.target(scope, is_text)?.text;
        Some(match self.dice.between(0, 9) {
            0 | 1 => vec![format!("delete({string}, {});", self.stretch(scope, 1))],
            2 | 3 => {
                let part = if self.dice.chance(15) { string.clone() } else { self.text(scope, 1) };
                vec![format!("insert({part}, {string}, {});", self.extent(scope, 1))]
            }
            4 | 5 if scope.budget >= CONVERSION_COST => {
                let width = self.dice.pick(&["", "", ":1", ":4", ":12"]);
                vec![format!("str({}{width}, {string});", self.varying(scope, 1).text)]
            }
            6 => {
                let at = self.varying(scope, 0).cast(BYTE).text;
                let at = format!("{at} mod length({string})");
                let change = match self.dice.chance(70) {
                    true => assignment(&format!("{string}[1 + {at}]"), &self.letter(scope)),
                    false => assignment(&format!("{string}[0]"), &format!("chr({at})")),
                };
                governed(format!("if {string} <> '' then"), change)
            }
            7 => assignment(&string, &format!("{} + {string}", self.text(scope, 1))),
            8 => assignment(&string, &format!("{string} + {}", self.text(scope, 1))),
            _ => assignment(&string, &self.text(scope, 2)),
        })
    }

    /// `val` of a number that its variable can hold, which may be spoilt. A `longint` holds any.
    pub(super) fn read_number(&mut self, scope: &Scope) -> Option<Lines> {
        (self.style.has_strings && scope.budget >= CONVERSION_COST).then_some(())?;
        // The index of an element may be a call.
        let table = self.part(|this| {
            let element = this.dice.chance(50).then(|| this.whole().ty())?;
            let ty = this.short_array_of(element);
            Some(this.variable(scope, "v", &ty))
        });
        let own = table.map(|table| Scope { variables: vec![table], ..scope.clone() });
        let targets = self.with_call(own.as_ref().unwrap_or(scope));
        let (target, scope) =
            (self.target(&targets, |ty| ty.is_integer())?, &self.with_call(scope));
        let all = target.ty.bounds()?;
        let values = Range::new(all.low.min(LONGINT.1.high), all.high.min(LONGINT.1.high));
        let text = match self.dice.between(0, 5) {
            _ if !values.within(all) => return None,
            0 | 1 if all == LONGINT.1 || self.dares() => self.text(scope, 2),
            0 => format!("{} + {}", self.numeral(scope, 0, values), self.letter(scope)),
            1 => format!("'  ' + {}", self.numeral(scope, 0, values)),
            _ => self.numeral(scope, 1, values),
        };
        let code = self.temporary("s", "smallint");
        let reading = vec![format!("val({text}, {}, {code});", target.text)];
        Some([reading, self.consume(scope, Number::of_type(code, SMALLINT.1))?].concat())
    }

    pub(super) fn write_string(&mut self, scope: &Scope) -> Option<Lines> {
        let is_wanted = self.style.has_strings && !scope.is_pure;
        is_wanted.then(|| vec![format!("writeln({});", self.text(scope, 2))])
    }

    /// Adds a string to the checksum, in place or through a parameter that may be longer.
    pub(super) fn observe_string(&mut self, place: &str, capacity: i64) -> Lines {
        if capacity <= 12 && self.dice.chance(50) {
            return vec![format!("notetext({place});")];
        }
        let at = self.temporary("i", "byte");
        let each = note(&Number::of_type(format!("ord({place}[{at}])"), BYTE.1));
        governed(format!("for {at} := 0 to length({place}) do"), each)
    }
}
