//! The standard routines, but for those on strings. Each reads what is between its parentheses.

use crosspas_ir::Fault;

use super::machine::{Code, both, code, each, map, then};
use super::operators::{origin, real_result};
use super::places::address_cells;
use super::reader::{Read, Reader};
use super::types::{BYTE, Bounds, Class, INTEGER, LONGINT};
use super::values::{Value, truth};

impl Reader {
    pub fn standard_function(&mut self, name: &str) -> Read<Value> {
        let argument = self.expression()?;
        let (is_real, precision) = (argument.precision().is_some(), argument.precision());
        let precision = precision.unwrap_or(self.real);
        let on_real =
            |apply: fn(f64) -> f64| Read::Ok(map(argument.clone().real(precision)?, apply));
        let byte = |class, number| Value::Ordinal(class, BYTE, number);
        Ok(match name {
            "abs" if is_real => real_result(precision, on_real(f64::abs)?),
            "sqr" if is_real => real_result(precision, on_real(|real| real * real)?),
            "sqrt" => real_result(precision, on_real(f64::sqrt)?),
            "trunc" | "round" => {
                let whole = on_real(if name == "trunc" { f64::trunc } else { f64::round })?;
                let number = then(whole, |machine, whole| {
                    machine.check(whole as i64, LONGINT, Fault::RealToInteger)
                });
                Value::Ordinal(INTEGER, LONGINT, number)
            }
            "abs" | "sqr" | "pred" | "succ" => {
                let apply: fn(i128) -> i128 = match name {
                    "abs" => i128::abs,
                    "sqr" => |number| number * number,
                    "pred" => |number| number - 1,
                    _ => |number| number + 1,
                };
                let origin = origin(name, &[&argument]);
                let (_, bounds, number) = argument.ordinal()?;
                let exact = map(number, move |number| apply(number.into()));
                self.integer_result(origin, self.operation_type(&[bounds])?, exact)
            }
            "odd" => truth(map(argument.number()?, |number| number % 2 != 0)),
            "ord" => argument.ordinal().map(|(_, all, it)| Value::Ordinal(INTEGER, all, it))?,
            "chr" => byte(Class::Char, argument.within(BYTE, Fault::Range)?),
            "lo" => byte(INTEGER, map(argument.number()?, |number| number & 0xFF)),
            "hi" => byte(INTEGER, map(argument.number()?, |number| number >> 8 & 0xFF)),
            _ => self.string_function(name, argument)?,
        })
    }

    pub fn standard_procedure(&mut self, name: &str) -> Read<Code<()>> {
        match name {
            "write" | "writeln" => {
                let mut items = self.list(",", |this| this.written().map(output))?;
                items.extend((name == "writeln").then(end_of_line));
                Ok(map(each(items), drop))
            }
            "new" => {
                let pointer = self.variable()?;
                let size = self.followed(pointer.clone().value())?.ty.size();
                let address = code(move |machine| Ok(machine.allocate(vec![None; size])));
                Ok(pointer.filled_with(address_cells(address)))
            }
            "dispose" => {
                let variable = self.expression().and_then(|pointer| self.followed(pointer))?;
                Ok(then(variable.address, |machine, address| machine.free(address)))
            }
            "inc" | "dec" => {
                let (selecting, variable) = self.variable().map(|place| self.pinned(place))?;
                let step = match self.accept(",") {
                    true => self.expression()?,
                    false => Value::literal(INTEGER, 1),
                };
                let operator = if name == "inc" { "+" } else { "-" };
                let value = self.operation(operator, variable.clone().value(), step)?;
                Ok(map(both(selecting, variable.assigned(value)?), drop))
            }
            _ => self.string_procedure(name),
        }
    }

    /// What `write` gives for an item, which may have a width.
    pub fn written(&mut self) -> Read<Code<Vec<u8>>> {
        let text = match self.expression()? {
            Value::Ordinal(Class::Integer(_), _, number) => map(number, |it| it.to_string().into()),
            Value::Ordinal(Class::Boolean, _, it) => map(it, |it| (it != 0).to_string().into()),
            other => return other.text(),
        };
        if !self.accept(":") {
            return Ok(text);
        }
        let width = self.expression()?.within(Bounds(1, self.integer.1), Fault::FieldWidth)?;
        Ok(map(both(text, width), |(text, width): (Vec<u8>, _)| {
            [vec![b' '; (width as usize).saturating_sub(text.len())], text].concat()
        }))
    }
}

pub fn end_of_line() -> Code<()> {
    output(code(|_| Ok(vec![b'\n'])))
}

fn output(text: Code<Vec<u8>>) -> Code<()> {
    then(text, |machine, text| {
        machine.output.extend(text);
        Ok(())
    })
}
