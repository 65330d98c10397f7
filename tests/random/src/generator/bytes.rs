//! Arithmetic on bytes whose result does not fit the type that it is worked out in, but does fit
//! the place that it goes to.

use super::arithmetic::Number;
use super::scope::Scope;
use super::types::{BYTE, LONGINT, LONGWORD, Type, WORD, Whole};
use super::{Generator, Mood};

impl Generator {
    fn bytes(&mut self, scope: &Scope) -> [String; 3] {
        [(); 3].map(|()| match self.varying(scope, 0) {
            number if number.ty.within(BYTE.1) => number.text,
            number => number.cast(BYTE).text,
        })
    }

    /// Some results differ with checks off. A program that must fail is never run that way.
    fn is_always_checked(&self) -> bool {
        self.style.mood == Mood::Doomed
    }

    /// A value to store, pass or use as an index, if the type is one that takes such values.
    pub(super) fn byte_idiom(&mut self, scope: &Scope, ty: &Type) -> Option<String> {
        let (all, [a, b, c]) = (ty.bounds().filter(|_| ty.is_integer())?, self.bytes(scope));
        let is = |wholes: &[Whole]| wholes.iter().any(|whole| whole.1 == all);
        let mut forms = Vec::new();
        if is(&[BYTE, WORD, LONGWORD]) {
            forms.extend([
                format!("not {a}"),
                format!("not {a} or {b}"),
                format!("{b} xor not {a}"),
            ]);
        }
        if is(&[WORD]) {
            forms.extend([format!("{a} shl 8 or {b}"), format!("{a} shl 8 + {b}")]);
        }
        let is_checked = self.style.mood != Mood::Wrapping;
        if is(&[WORD]) && is_checked || is(&[LONGINT, LONGWORD]) && self.is_always_checked() {
            forms.extend([format!("{a} * {b}"), format!("{a} * {b} + {c}"), format!("sqr({a})")]);
        }
        if is(&[LONGINT]) && self.is_always_checked() {
            forms.extend([format!("{a} * {b} * {c}"), format!("{c} - {a} * {b}")]);
        }
        self.dice.pick_from(forms)
    }

    /// A byte from a product of bytes.
    pub(super) fn byte_of_product(&mut self, scope: &Scope) -> Number {
        let [a, b, _] = self.bytes(scope);
        let forms = [
            format!("byte(hi({a} * {b}))"),
            format!("byte({a} * {b} div 257)"),
            format!("byte(ord({a} * {b} > 20000))"),
        ];
        let count = if self.is_always_checked() { forms.len() } else { 1 };
        Number::of_type(self.dice.pick(&forms[..count]), BYTE.1)
    }
}
