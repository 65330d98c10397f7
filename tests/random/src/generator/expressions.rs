//! Expressions of every type.

use crosspas_ir::Range;

use super::Generator;
use super::arithmetic::{Number, Operator, union};
use super::scope::{Scope, Variable};
use super::text::subrange;
use super::types::{BYTE, Class, Kind, SMALLINT, Type, WHOLES, Whole, count};

pub const RELATIONS: [&str; 6] = ["=", "<>", "<", "<=", ">", ">="];

pub const REAL_LITERALS: [&str; 9] =
    ["0.0", "1.0", "2.0", "0.5", "0.1", "(-1.0)", "3.75", "1e-3", "999.9"];

/// No real variable is larger than this.
const LARGEST_REAL: f64 = 30_000.0;

/// A real expression, and a bound on its magnitude.
type Real = (String, f64);

/// The value of an ordinal type that has this ordinal number.
pub fn ordinal_of(ty: &Type, number: &str) -> String {
    match ty.kind {
        Kind::Ordinal(Class::Integer, _) => number.into(),
        Kind::Ordinal(Class::Char, _) => format!("chr({number})"),
        _ => format!("{}({number})", ty.name),
    }
}

/// The ordinal number of a variable or a result.
pub fn number_of(variable: &Variable) -> Number {
    let (text, bounds) = (&variable.text, variable.ty.bounds().unwrap_or(BYTE.1));
    let number = match variable.ty.is_integer() {
        true => Number::of_type(text.clone(), bounds),
        false => Number::of_type(format!("byte(ord({text}))"), BYTE.1),
    };
    Number { values: variable.known.unwrap_or(bounds), ..number }
}

impl Generator {
    /// A value that can be assigned to a variable of this type. None if no variable has it.
    pub(super) fn value(&mut self, scope: &Scope, ty: &Type, depth: u32) -> Option<String> {
        if self.style.has_byte_idioms
            && let Some(idiom) =
                self.part(|this| this.dice.chance(25).then(|| this.byte_idiom(scope, ty))?)
        {
            return Some(idiom);
        }
        let is_copy = !ty.is_integer() && self.dice.chance(30);
        match ty.kind {
            Kind::Ordinal(..) if is_copy => {
                self.copy(scope, ty, depth).or_else(|| self.value(scope, ty, depth))
            }
            Kind::Ordinal(Class::Boolean, _) => Some(self.condition(scope, depth)),
            Kind::Ordinal(_, bounds) => {
                let number = self.number(scope, depth, bounds);
                Some(ordinal_of(ty, &self.fit_checked(number, bounds).text))
            }
            Kind::Real => Some(tamed(self.real(scope, depth)).0),
            Kind::Set(members) => Some(self.set_within(scope, members, depth)),
            Kind::Text(_) => Some(self.text(scope, depth)),
            _ if ty.is_string() && is_copy => Some(self.letters(count(ty.indices()?))),
            _ => self.copy(scope, ty, depth),
        }
    }

    fn copy(&mut self, scope: &Scope, ty: &Type, depth: u32) -> Option<String> {
        Some(self.operand(scope, depth, &|other| other == ty)?.text)
    }

    /// A place or the result of a function, of a type that `suits`.
    pub(super) fn operand(
        &mut self,
        scope: &Scope,
        depth: u32,
        suits: &dyn Fn(&Type) -> bool,
    ) -> Option<Variable> {
        let call = self.part(|this| {
            let is_call = depth > 0 && this.dice.chance(20);
            is_call.then(|| this.function_call(scope, depth - 1, suits)).flatten()
        });
        call.or_else(|| self.place(scope, depth, &|place| suits(&place.ty)))
    }

    /// An integer expression, or at times a constant in `constants`.
    pub(super) fn number(&mut self, scope: &Scope, depth: u32, constants: Range) -> Number {
        let constant = Number::constant(self.dice.awkward(constants));
        self.part(|this| this.dice.chance(75).then(|| this.varying(scope, depth)))
            .unwrap_or(constant)
    }

    /// An integer expression that is not a constant.
    pub(super) fn varying(&mut self, scope: &Scope, depth: u32) -> Number {
        let compound = self.part(|this| {
            (depth > 0 && this.dice.chance(75)).then(|| this.compound(scope, depth - 1))
        });
        let simple =
            |this: &mut Self| Some(number_of(&this.operand(scope, depth, &|ty| ty.is_ordinal())?));
        compound
            .or_else(|| self.part(simple))
            .unwrap_or_else(|| Number::of_type("zero".into(), SMALLINT.1))
    }

    fn compound(&mut self, scope: &Scope, depth: u32) -> Number {
        let first = self.varying(scope, depth);
        let whole = self.operation_type(first.ty, first.ty).unwrap_or(SMALLINT);
        let rest = self.part(|this| {
            let first = first.clone();
            Some(match this.dice.between(0, 23) {
                0 => first.cast(this.whole()),
                9 | 10 => this.by_way_of_cast(first)?,
                14 if this.style.has_byte_idioms => {
                    let byte = this.byte_of_product(scope);
                    this.operation(Operator::Add, first, byte)
                }
                11..=13 if this.style.has_strings => {
                    let measure = this.measure(scope, depth)?;
                    this.operation(Operator::Xor, measure, first)
                }
                1 => this.unary(first, whole),
                2 => {
                    let text = format!("byte(ord({}))", this.condition(scope, depth));
                    let truth =
                        Number { values: Range::new(0, 1), ..Number::of_type(text, BYTE.1) };
                    this.operation(Operator::Add, first, truth)
                }
                3..=5 => {
                    let by = match this.dice.chance(65) {
                        true => Number::constant(
                            this.dice.pick(&[1, 1, 2, 3, 4, 5, 7, 8, 9, 12, 15, 16, 17, 24, 31]),
                        ),
                        false => this.varying(scope, depth),
                    };
                    this.shift(first, by)
                }
                6..=8 if this.types.iter().any(|ty| ty.kind == Kind::Real) => {
                    let (function, real) =
                        (this.dice.pick(&["trunc", "round"]), tamed(this.real(scope, depth)));
                    Number::of_type(format!("smallint({function}({}))", real.0), SMALLINT.1)
                }
                _ => this.binary(scope, depth, first, whole),
            })
        });
        rest.unwrap_or(first)
    }

    /// Casts a number to one of the program's ordinal types, which is checked unless that type
    /// fills its bytes, and from there to an integer type.
    fn by_way_of_cast(&mut self, number: Number) -> Option<Number> {
        let ty = self.type_where(|ty| ty.is_ordinal());
        let all = ty.bounds()?;
        let is_whole = WHOLES.iter().any(|whole| whole.1 == all);
        let number = if is_whole { number } else { self.fit_checked(number, all) };
        let cast = Number::of_type(format!("{}({})", ty.name, number.text), all);
        Some(if ty.is_integer() && self.dice.chance(50) { cast } else { cast.cast(self.whole()) })
    }

    fn binary(&mut self, scope: &Scope, depth: u32, first: Number, whole: Whole) -> Number {
        use Operator::*;
        let operator = self
            .dice
            .pick(&[Add, Add, Add, Subtract, Subtract, Multiply, Multiply, Div, Mod, And, Or, Xor]);
        let constants =
            if self.dice.chance(50) { Range::new(whole.1.low.max(-12), 20) } else { whole.1 };
        let mut second = self.number(scope, depth, constants);
        let Whole(name, ty) = self.whole();
        if second.is_constant && ty != self.integer().1 && self.dice.chance(20) {
            // A constant in a cast counts by its type, unless that is `integer`.
            let values = second.clone().cast(Whole(name, ty)).values;
            second = Number { text: format!("{name}({})", second.text), values, ty, ..second };
        }
        if self.dice.chance(12) {
            // An optimiser that knows the bounds is tempted by a constant that only just matters.
            let high = self.dice.pick(&[1, 3, 4, 7, 8, 127, 128, 255, 256]);
            let small = self.fit(first, Range::new(0, high));
            let (operator, edge) = (self.dice.pick(&[Mod, Div, And, Subtract]), small.values.high);
            let edge = Number::constant(edge - self.dice.between(0, 1));
            return self.operation(operator, small, edge);
        }
        match self.dice.chance(20) {
            true => self.operation(operator, second, first),
            false => self.operation(operator, first, second),
        }
    }

    fn unary(&mut self, operand: Number, whole: Whole) -> Number {
        let Whole(name, ty) = whole;
        let form = self.dice.pick(&["not", "abs", "sqr", "-"]);
        if form == "not" || ty.low == 0 {
            return Number::of_type(format!("(not {})", operand.text), ty);
        }
        let most = if form == "sqr" { ty.high.isqrt() } else { ty.high };
        let operand = self.fit(operand, Range::new(-most, most)).cast(whole);
        let largest = operand.values.high.max(-operand.values.low);
        let values = match form {
            "abs" => Range::new(0, largest),
            "sqr" => Range::new(0, largest * largest),
            _ => Range::new(-operand.values.high, -operand.values.low),
        };
        Number { values, ..Number::of_type(format!("{name}({form}({}))", operand.text), ty) }
    }

    pub(super) fn condition(&mut self, scope: &Scope, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        let special = self.part(|this| match this.dice.between(0, 11) {
            0..=2 if depth > 0 => {
                let operator = this.dice.pick(&["and", "and", "or", "or", "xor", "=", "<"]);
                Some(format!(
                    "({} {operator} {})",
                    this.condition(scope, inner),
                    this.condition(scope, inner)
                ))
            }
            3 if depth > 0 => Some(format!("(not {})", this.condition(scope, inner))),
            4 => Some(format!("odd({})", this.varying(scope, inner).text)),
            5 => Some(this.membership(scope, inner)),
            6..=8 => this.other_comparison(scope, inner),
            _ => None,
        });
        let comparison = |this: &mut Self| {
            let left = this.varying(scope, inner);
            let (right, relation) =
                (this.number(scope, inner, left.values), this.dice.pick(&RELATIONS));
            let (left, right, _) = this.reconciled(left, right);
            Some(format!("({} {relation} {})", left.text, right.text))
        };
        special.or_else(|| self.part(comparison)).unwrap_or_else(|| "(zero = 0)".into())
    }

    /// Compares things that are not integers.
    fn other_comparison(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        let left = self
            .operand(scope, depth, &|ty| ty.is_string() || (ty.is_scalar() && !ty.is_integer()))?;
        let relations: &[&str] = match left.ty.kind {
            Kind::Ordinal(Class::Boolean, _) if self.dice.chance(80) => return Some(left.text),
            Kind::Set(_) if self.dice.chance(70) => {
                let member = self.varying(scope, depth);
                return Some(format!("({} in {})", member.text, left.text));
            }
            Kind::Set(_) => &["=", "<>", "<=", ">="],
            Kind::Pointer(_) => &RELATIONS[..2],
            _ => &RELATIONS,
        };
        Some(format!(
            "({} {} {})",
            left.text,
            self.dice.pick(relations),
            self.value(scope, &left.ty, depth)?
        ))
    }

    fn membership(&mut self, scope: &Scope, depth: u32) -> String {
        let mut number = self.varying(scope, depth);
        let length = self.dice.pick(&[8, 20, 64, 256]);
        let members = self.dice.window(BYTE.1, length);
        if self.dice.chance(70) {
            number =
                self.fit(number, union(members, Range::new(members.low - 2, members.high + 2)));
        }
        format!("({} in {})", number.text, self.set_within(scope, members, depth))
    }

    fn set_within(&mut self, scope: &Scope, members: Range, depth: u32) -> String {
        let chosen = self.part(|this| match this.dice.between(0, 5) {
            0 | 1 if depth > 0 => {
                let [left, right] = [(); 2].map(|()| this.set_within(scope, members, depth - 1));
                Some(format!("({left} {} {right})", this.dice.pick(&["+", "+", "-", "*"])))
            }
            0..=3 => {
                let set = this.operand(scope, depth, &|ty| matches!(ty.kind, Kind::Set(_)))?;
                let fits = matches!(set.ty.kind, Kind::Set(own) if own.within(members));
                Some(if fits || this.dares() {
                    set.text
                } else {
                    format!("({} * [{members}])", set.text)
                })
            }
            _ => None,
        });
        chosen.unwrap_or_else(|| {
            let items: Vec<_> = (0..self.dice.between(1, 4))
                .flat_map(|_| self.part(|this| Some(this.members(scope, members))))
                .collect();
            format!("[{}]", items.join(", "))
        })
    }

    fn members(&mut self, scope: &Scope, all: Range) -> String {
        let member = |this: &mut Self| {
            let number = this.varying(scope, 0);
            this.fit(number, all).text
        };
        match self.dice.between(0, 7) {
            0 => format!("{}..{}", member(self), member(self)),
            1 | 2 => member(self),
            _ => {
                let length = self.dice.pick(&[1, 1, 3, 10]);
                subrange(self.dice.window(all, length))
            }
        }
    }

    fn real(&mut self, scope: &Scope, depth: u32) -> Real {
        let compound = self.part(|this| (depth > 0).then(|| this.real_operation(scope, depth - 1)));
        compound.unwrap_or_else(|| match self.operand(scope, depth, &|ty| ty.kind == Kind::Real) {
            Some(operand) if self.dice.chance(75) => (operand.text, LARGEST_REAL),
            _ => (self.dice.pick(&REAL_LITERALS).into(), 1e3),
        })
    }

    fn real_operation(&mut self, scope: &Scope, depth: u32) -> Real {
        let ((a, most_a), (b, most_b)) = (self.real(scope, depth), self.real(scope, depth));
        let (text, most) = match self.dice.between(0, 10) {
            0 | 1 => (format!("({a} + {b})"), most_a + most_b),
            2 | 3 => (format!("({a} - {b})"), most_a + most_b),
            4 | 5 => (format!("({a} * {b})"), most_a * most_b),
            6 => (format!("({a} / (abs({b}) + 1))"), most_a),
            7 => (format!("sqrt(abs({a}))"), most_a.sqrt() + 1.0),
            8 => (format!("(-{a})"), most_a),
            9 => (format!("{}({a})", self.type_where(|ty| ty.kind == Kind::Real).name), most_a),
            _ => {
                let Number { text, values, .. } = self.varying(scope, depth);
                (format!("({text} + {a})"), most_a + values.high.max(-values.low) as f64)
            }
        };
        if most > 1e12 { tamed((text, most)) } else { (text, most) }
    }
}

/// Scales a real down until any variable can hold it.
fn tamed((text, most): Real) -> Real {
    match most / LARGEST_REAL {
        excess if excess <= 1.0 => (text, most),
        excess => (format!("({text} / {:e})", (excess * 1.01).ceil()), LARGEST_REAL),
    }
}
