//! The grammar of expressions, and their operands.

use crosspas_ir::Fault;

use super::machine::{Code, both, constant, each, map, then};
use super::reader::{PARENTHESES, Read, Reader, Symbol};
use super::tokens::Token;
use super::types::{BYTE, Bounds, Class, INTEGER, SET_SIZE, Type};
use super::values::Value;

impl Value {
    pub fn literal(class: Class, number: i64) -> Value {
        Value::Ordinal(class, Bounds(number, number), constant(number))
    }
}

impl Reader {
    pub fn expression(&mut self) -> Read<Value> {
        let left = self.sum()?;
        match self.accept_any(&["=", "<>", "<", "<=", ">", ">=", "in"]) {
            Some(relation) => self.sum().and_then(|right| self.compared(relation, left, right)),
            None => Ok(left),
        }
    }

    pub fn condition(&mut self) -> Read<Code<bool>> {
        Ok(map(self.expression()?.number()?, |number| number != 0))
    }

    pub fn sum(&mut self) -> Read<Value> {
        let first = match self.accept("-") {
            true => self.term().and_then(|term| self.negated(term))?,
            false => self.term()?,
        };
        self.chain(first, &["+", "-", "or", "xor"], Self::term)
    }

    fn term(&mut self) -> Read<Value> {
        let first = self.factor()?;
        self.chain(first, &["*", "/", "div", "mod", "and", "shl", "shr"], Self::factor)
    }

    fn chain(
        &mut self,
        mut left: Value,
        operators: &[&'static str],
        operand: fn(&mut Self) -> Read<Value>,
    ) -> Read<Value> {
        while let Some(operator) = self.accept_any(operators) {
            let right = operand(self)?;
            left = self.operation(operator, left, right)?;
        }
        Ok(left)
    }

    fn factor(&mut self) -> Read<Value> {
        match self.take()? {
            Token::Integer(number) => Ok(Value::literal(INTEGER, number)),
            Token::Real(real) => Ok(Value::Real(self.real, constant(real))),
            Token::Text(text) if text.len() == 1 => Ok(Value::literal(Class::Char, text[0].into())),
            Token::Text(text) => Ok(Value::Text(constant(text))),
            Token::Word(word) => match word.as_str() {
                "(" => self.expression().and_then(|inside| self.expect(")").map(|()| inside)),
                "[" => self.set(),
                "@" => Ok(Value::Pointer(String::new(), self.variable()?.address)),
                "not" => self.factor().and_then(|operand| self.complement(operand)),
                name => self.named(name),
            },
        }
    }

    fn named(&mut self, name: &str) -> Read<Value> {
        let value = match self.find(name) {
            Some(Symbol::Constant(value)) => value,
            Some(Symbol::Type(ty)) => self.cast(ty)?,
            Some(Symbol::Routine(routine)) => self.function_call(&routine)?,
            Some(_) => self.variable_named(name)?.value(),
            None => self.between(PARENTHESES, |this| this.standard_function(name))?,
        };
        if !self.accept("^") {
            return Ok(value);
        }
        Ok(self.selectors(self.followed(value)?)?.value())
    }

    /// Reads the operand. An ordinal is cut or extended to the size of the type, and then checked.
    pub fn cast(&mut self, ty: Type) -> Read<Value> {
        match (ty, self.between(PARENTHESES, Self::expression)?) {
            (Type::Ordinal(class, bounds), operand) => {
                let number = then(operand.number()?, move |machine, number| {
                    machine.check(bounds.filled().wrapped(number.into()), bounds, Fault::Range)
                });
                Ok(Value::Ordinal(class, bounds, number))
            }
            (Type::Real(precision), operand) => {
                Ok(Value::Real(precision, operand.real(precision)?))
            }
            (Type::Pointer(target), Value::Pointer(_, to)) => Ok(Value::Pointer(target, to)),
            _ => Err("the result of this cast depends on the machine".into()),
        }
    }

    /// What follows `[`.
    fn set(&mut self) -> Read<Value> {
        let spans = match self.at(&["]"]) {
            Some(_) => Vec::new(),
            None => self.list(",", |this| {
                let first = this.expression()?.number()?;
                Ok(match this.accept("..") {
                    true => both(first, this.expression()?.number()?),
                    false => map(first, |only| (only, only)),
                })
            })?,
        };
        self.expect("]")?;
        Ok(Value::Set(then(each(spans), |machine, spans| {
            let mut set = [false; SET_SIZE];
            for member in spans.into_iter().flat_map(|(first, last)| first..=last) {
                set[machine.check(member, BYTE, Fault::SetMember)? as usize] = true;
            }
            Ok(set)
        })))
    }
}
