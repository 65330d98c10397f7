//! What each operator gives, and in which type.

use std::array::from_fn;
use std::cmp::Ordering;

use crosspas_ir::Fault;

use super::machine::{Code, Machine, Run, both, map, then};
use super::reader::{Read, Reader};
use super::strings::joined;
use super::types::{Bounds, Class, LONGINT, LONGWORD, Origin, Precision, SMALLINT, TRUTH, WORD};
use super::values::{Set, Value, truth};

impl Reader {
    /// The first of `integer`, `word`, `longint` and `longword` that holds all these types.
    pub fn operation_type(&self, operands: &[Bounds]) -> Read<Bounds> {
        let holds_all = |ty: &Bounds| operands.iter().all(|&operand| ty.holds(operand));
        let ty = [self.integer, WORD, LONGINT, LONGWORD].into_iter().find(holds_all);
        ty.ok_or_else(|| "no type holds both operands".into())
    }

    /// An operation gives the mathematical result or fails its check. Without checks it wraps.
    pub fn integer_result(&self, origin: Origin, ty: Bounds, exact: Code<i128>) -> Value {
        let wraps = self.wraps;
        let (origin, room) = match origin {
            Origin::Bytes if ty == SMALLINT && !wraps => (origin, Bounds(LONGINT.0, LONGWORD.1)),
            Origin::Bytes => (Origin::Plain, ty),
            _ => (origin, ty),
        };
        let result = then(exact, move |machine, exact| match room.wrapped(exact) {
            result if wraps || i128::from(result) == exact => Ok(result),
            _ => Err(machine.fault(Fault::Overflow)),
        });
        Value::Ordinal(Class::Integer(origin), ty, result)
    }

    pub fn negated(&self, operand: Value) -> Read<Value> {
        if let Value::Real(precision, real) = operand {
            return Ok(Value::Real(precision, map(real, |real| -real)));
        }
        let origin = origin("-", &[&operand]);
        match operand.ordinal()? {
            (class, Bounds(low, high), _) if low == high => Ok(Value::literal(class, -low)),
            (_, bounds, number) => {
                let signed = self.operation_type(&[bounds, Bounds(-1, -1)])?;
                Ok(self.integer_result(origin, signed, map(number, |number| -i128::from(number))))
            }
        }
    }

    pub fn complement(&self, operand: Value) -> Read<Value> {
        let (class, bounds, number) = operand.ordinal()?;
        let (class, ty) = match class {
            Class::Boolean => (class, TRUTH),
            _ => (Class::Integer(Origin::Bits), self.operation_type(&[bounds])?),
        };
        Ok(Value::Ordinal(class, ty, map(number, move |number| ty.wrapped((!number).into()))))
    }

    pub fn operation(&self, operator: &'static str, left: Value, right: Value) -> Read<Value> {
        use Class::*;
        use Value::Ordinal;
        let origin = origin(operator, &[&left, &right]);
        Ok(match (left, right) {
            (Ordinal(Boolean, _, a), Ordinal(Boolean, _, b)) => logical(operator, a, b),
            (Ordinal(Integer(_), own, a), Ordinal(Integer(_), other, b)) if operator != "/" => {
                let (ty, operands) = (self.operation_type(&[own, other]), both(a, b));
                if let "shl" | "shr" = operator {
                    shift(operator, ty.or(self.operation_type(&[own]))?, operands)
                } else {
                    let ty = ty?;
                    let exact = then(operands, move |machine, (a, b)| {
                        arithmetic(machine, operator, ty, a.into(), b.into())
                    });
                    self.integer_result(origin, ty, exact)
                }
            }
            (Value::Set(a), Value::Set(b)) => Value::Set(map(both(a, b), move |(a, b)| {
                from_fn(|member| match operator {
                    "+" => a[member] || b[member],
                    "*" => a[member] && b[member],
                    _ => a[member] && !b[member],
                })
            })),
            (left @ (Ordinal(Integer(_), ..) | Value::Real(..)), right) => {
                let precision = left.precision().max(right.precision()).unwrap_or(self.real);
                let operands = both(left.real(precision)?, right.real(precision)?);
                let result = map(operands, move |(a, b)| match operator {
                    "+" => a + b,
                    "-" => a - b,
                    "*" => a * b,
                    _ => a / b,
                });
                real_result(precision, result)
            }
            (left, right) => joined(vec![left, right])?,
        })
    }

    pub fn compared(&self, relation: &'static str, left: Value, right: Value) -> Read<Value> {
        let precision = left.precision().max(right.precision());
        let order = match (left, right, precision) {
            (Value::Set(a), Value::Set(b), _) => map(both(a, b), |(a, b)| inclusion(&a, &b)),
            (member, Value::Set(set), _) => {
                return Ok(truth(map(both(member.number()?, set), |(member, set)| {
                    usize::try_from(member).is_ok_and(|member| set.get(member) == Some(&true))
                })));
            }
            (left, right, Some(precision)) => order(left.real(precision)?, right.real(precision)?),
            (Value::Ordinal(.., a), Value::Ordinal(.., b), _)
            | (Value::Pointer(_, a), Value::Pointer(_, b), _) => order(a, b),
            (left, right, _) => order(left.text()?, right.text()?),
        };
        Ok(truth(map(order, move |order| match order {
            Some(Ordering::Less) => relation.contains('<'),
            Some(Ordering::Equal) => relation.contains('='),
            Some(Ordering::Greater) => relation.contains('>'),
            None => relation == "<>",
        })))
    }
}

/// That of the result of an operation on integers.
pub fn origin(operator: &str, operands: &[&Value]) -> Origin {
    let operands = operands.iter().filter_map(|operand| match **operand {
        Value::Ordinal(Class::Integer(origin), bounds, _) => Some((origin, bounds)),
        _ => None,
    });
    let has_bits = operands.clone().any(|(origin, _)| origin == Origin::Bits);
    let has_no_sign = |(origin, bounds): (_, Bounds)| origin == Origin::Bits || bounds.0 >= 0;
    let is_of_bytes = |(origin, bounds): (_, Bounds)| {
        origin == Origin::Bytes || bounds.count() == 1 || bounds.filled().count() == 256
    };
    match operator {
        "or" | "xor" if has_bits => Origin::Bits,
        "+" if has_bits && operands.clone().all(has_no_sign) => Origin::Bits,
        _ if operands.clone().all(is_of_bytes) => Origin::Bytes,
        _ => Origin::Plain,
    }
}

/// A double has over twice the bits of a single, so rounding to one and then the other is harmless.
pub fn real_result(precision: Precision, double: Code<f64>) -> Value {
    let result = then(double, move |machine, double| match precision.rounded(double) {
        result if result.is_finite() => Ok(result),
        _ => Err(machine.undefined("the oracle does not know the errors of reals")),
    });
    Value::Real(precision, result)
}

fn arithmetic(machine: &Machine, operator: &str, ty: Bounds, a: i128, b: i128) -> Run<i128> {
    Ok(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "div" if b == 0 => return Err(machine.fault(Fault::DivideByZero)),
        "div" => a / b,
        "mod" if b == 0 && ty.0 == 0 => return Err(machine.fault(Fault::DivideByZero)),
        "mod" if b <= 0 => return Err(machine.fault(Fault::Modulus)),
        "mod" => a.rem_euclid(b),
        "and" => a & b,
        "or" => a | b,
        _ => a ^ b,
    })
}

/// It works on the bits of the type, and shifts in zeros.
fn shift(operator: &'static str, ty: Bounds, operands: Code<(i64, i64)>) -> Value {
    let result = then(operands, move |machine, (number, count)| {
        let bits = i128::from(number.rem_euclid(ty.count()));
        match operator {
            _ if count < 0 => Err(machine.undefined("a shift has a negative count")),
            "shl" => Ok(ty.wrapped(bits << count.min(32))),
            _ => Ok(ty.wrapped(bits >> count.min(32))),
        }
    });
    Value::Ordinal(
        Class::Integer(if operator == "shl" { Origin::Bits } else { Origin::Plain }),
        ty,
        result,
    )
}

/// The right operand is skipped if the left one decides.
fn logical(operator: &'static str, left: Code<i64>, right: Code<i64>) -> Value {
    let result = then(left, move |machine, left| match (operator, left) {
        ("and", 0) | ("or", 1) => Ok(left),
        ("xor", _) => Ok(left ^ right(machine)?),
        _ => right(machine),
    });
    Value::Ordinal(Class::Boolean, TRUTH, result)
}

fn order<T: PartialOrd + 'static>(left: Code<T>, right: Code<T>) -> Code<Option<Ordering>> {
    map(both(left, right), |(left, right)| left.partial_cmp(&right))
}

fn inclusion(a: &Set, b: &Set) -> Option<Ordering> {
    let is_within = |part: &Set, whole: &Set| part.iter().zip(whole).all(|(a, b)| a <= b);
    match (is_within(a, b), is_within(b, a)) {
        (false, false) => None,
        (below, above) => Some(above.cmp(&below)),
    }
}
