//! The values of expressions, and how they go into variables and come out again.

use std::array::from_fn;

use crosspas_ir::Fault;

use super::machine::{Address, Cells, Code, Machine, Run, map, then};
use super::reader::Read;
use super::types::{Bounds, Class, INTEGER, Origin, Precision, SET_SIZE, SMALLINT, TRUTH, Type};

pub type Set = [bool; SET_SIZE];

#[derive(Clone)]
pub enum Value {
    /// With the bounds of its type. Those of a literal are its value.
    Ordinal(Class, Bounds, Code<i64>),
    /// A literal is not rounded to its precision until it is used.
    Real(Precision, Code<f64>),
    Set(Code<Set>),
    Text(Code<Vec<u8>>),
    Pointer(String, Code<Address>),
    /// An array or a record.
    Structure(Type, Code<Cells>),
}

pub fn truth(holds: Code<bool>) -> Value {
    Value::Ordinal(Class::Boolean, TRUTH, map(holds, i64::from))
}

pub fn number_cells(number: i64, size: usize) -> Cells {
    number.to_le_bytes()[..size].iter().copied().map(Some).collect()
}

/// What does not fit is cut off, and the cells past the end have no value.
pub fn text_cells(text: &[u8], capacity: usize) -> Cells {
    let text = &text[..text.len().min(capacity)];
    let mut cells: Cells = [text.len() as u8].iter().chain(text).copied().map(Some).collect();
    cells.resize(capacity + 1, None);
    cells
}

pub fn text_in(machine: &Machine, cells: &[Option<u8>]) -> Run<Vec<u8>> {
    let length = usize::from(machine.bytes(&cells[..1])?[0]);
    let used = cells.get(1..=length);
    machine.bytes(used.ok_or_else(|| machine.undefined("a string is past its capacity"))?)
}

pub fn bits(cells: Code<Cells>) -> Code<i64> {
    then(cells, |machine, cells| {
        Ok(machine.bytes(&cells)?.iter().rfold(0, |high, &low| high << 8 | i64::from(low)))
    })
}

impl Value {
    /// The value that a variable of this type has, given its cells.
    pub fn held_in(ty: &Type, cells: Code<Cells>) -> Value {
        match *ty {
            Type::Ordinal(class, bounds) => {
                let whole = bounds.filled();
                Value::Ordinal(class, bounds, map(bits(cells), move |it| whole.wrapped(it.into())))
            }
            Type::Real(precision) => Value::Real(
                precision,
                map(bits(cells), move |bits| match precision {
                    Precision::Single => f32::from_bits(bits as u32).into(),
                    Precision::Double => f64::from_bits(bits as u64),
                }),
            ),
            Type::Set(_) => Value::Set(then(cells, |machine, cells| {
                machine.bytes(&cells).map(|bytes| from_fn(|member| bytes[member] != 0))
            })),
            Type::Text(_) => Value::Text(then(cells, |machine, cells| text_in(machine, &cells))),
            Type::Pointer(ref target) => Value::Pointer(target.clone(), bits(cells)),
            _ => Value::Structure(ty.clone(), cells),
        }
    }

    /// The cells of a variable of this type once it is given the value, which is checked.
    pub fn cells_for(self, ty: &Type) -> Read<Code<Cells>> {
        let size = ty.size();
        let number = move |number| number_cells(number, size);
        Ok(match (ty, self) {
            (
                &Type::Ordinal(_, SMALLINT),
                value @ Value::Ordinal(Class::Integer(Origin::Bytes), ..),
            ) => map(value.within(SMALLINT, Fault::Overflow)?, number),
            (&Type::Ordinal(_, bounds), value) => {
                map(value.bound_for(bounds).within(bounds, Fault::Range)?, number)
            }
            (&Type::Real(precision), value) => {
                map(value.real(precision)?, move |real| match precision {
                    Precision::Single => number((real as f32).to_bits().into()),
                    Precision::Double => number(real.to_bits() as i64),
                })
            }
            (&Type::Set(bounds), Value::Set(set)) => then(set, move |machine, set| {
                for (member, _) in (0..).zip(set).filter(|&(_, is_in)| is_in) {
                    machine.check(member, bounds, Fault::SetMember)?;
                }
                Ok(set.map(|is_in| Some(is_in.into())).to_vec())
            }),
            (&Type::Text(capacity), value) => {
                map(value.text()?, move |text| text_cells(&text, capacity))
            }
            (Type::Pointer(_), Value::Pointer(_, address)) => map(address, number),
            (_, Value::Structure(_, cells)) => cells,
            (Type::Array(..), value) => {
                map(value.text()?, |text| text.into_iter().map(Some).collect())
            }
            _ => return Err("a value does not suit its variable".into()),
        })
    }

    /// Bits that go into a type with no sign lose the ones above the bits of that type.
    pub fn bound_for(self, ty: Bounds) -> Value {
        match self {
            Value::Ordinal(Class::Integer(Origin::Bits), own, bits) if ty.0 >= 0 => {
                let count = ty.filled().count();
                let kept =
                    move |bits| if (-count..0).contains(&bits) { bits + count } else { bits };
                Value::Ordinal(INTEGER, own, map(bits, kept))
            }
            other => other,
        }
    }

    pub fn ordinal(self) -> Read<(Class, Bounds, Code<i64>)> {
        match self {
            Value::Ordinal(class, bounds, number) => Ok((class, bounds, number)),
            _ => Err("expected an ordinal".into()),
        }
    }

    pub fn number(self) -> Read<Code<i64>> {
        Ok(self.ordinal()?.2)
    }

    pub fn within(self, bounds: Bounds, fault: Fault) -> Read<Code<i64>> {
        Ok(then(self.number()?, move |machine, number| machine.check(number, bounds, fault)))
    }

    pub fn precision(&self) -> Option<Precision> {
        if let Value::Real(precision, _) = self { Some(*precision) } else { None }
    }

    pub fn real(self, precision: Precision) -> Read<Code<f64>> {
        Ok(match self {
            Value::Real(_, real) => map(real, move |real| precision.rounded(real)),
            other => map(other.number()?, move |number| precision.rounded(number as f64)),
        })
    }

    /// A char or a packed array of char serves too.
    pub fn text(self) -> Read<Code<Vec<u8>>> {
        match self {
            Value::Text(text) => Ok(text),
            Value::Ordinal(Class::Char, _, code) => Ok(map(code, |code| vec![code as u8])),
            Value::Structure(Type::Array(..), cells) => {
                Ok(then(cells, |machine, cells| machine.bytes(&cells)))
            }
            _ => Err("expected a string".into()),
        }
    }
}
