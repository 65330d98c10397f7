//! Routines and calls. A frame starts with the arguments, in order, and the result follows them.

use std::rc::Rc;

use super::machine::{Cells, Closure, Code, both, code, each, map, pair, then};
use super::places::{Place, address_cells};
use super::reader::{BRACKETS, PARENTHESES, Read, Reader, Symbol};
use super::types::{Bounds, INTEGER, Type};
use super::values::Value;

#[derive(Clone)]
pub struct Routine {
    heading: Rc<Heading>,
    closure: Code<Closure>,
    /// For code within the function to assign.
    pub result: Option<Place>,
}

struct Heading {
    parameters: Vec<Parameter>,
    result: Option<Type>,
}

enum Parameter {
    Value(Type),
    Reference,
    /// Passed as its two bounds, then its address.
    Conformant {
        index: Type,
        is_copied: bool,
    },
    Routine,
}

impl Reader {
    /// What follows `procedure` or `function`.
    pub fn routine(&mut self) -> Read<()> {
        let (name, level, outer_names) = (self.name()?, self.level(), self.symbols.len());
        self.with_frame(|this, number| {
            let heading = Rc::new(this.heading()?);
            let result = heading.result.clone().map(|ty| this.reserve(level + 1, ty));
            let closure = code(move |machine| Ok(pair(number, machine.frame_at(level))));
            // Its name belongs to the block around it, so a parameter can hide it.
            let symbol = Symbol::Routine(Routine { heading, closure, result });
            this.symbols.insert(outer_names, (name, symbol));
            this.between([";", ";"], Self::block)
        })?;
        self.symbols.truncate(outer_names + 1);
        Ok(())
    }

    /// Declares the parameters in the innermost frame.
    fn heading(&mut self) -> Read<Heading> {
        let parameters = match self.at(&["("]) {
            Some(_) => self.between(PARENTHESES, |this| this.list(";", Self::parameter))?,
            None => Vec::new(),
        };
        let result = self.accept(":").then(|| self.denoter()).transpose()?;
        Ok(Heading { parameters, result })
    }

    fn parameter(&mut self) -> Read<Parameter> {
        let (mode, name) = (self.accept_any(&["var", "procedure", "function"]), self.name()?);
        let (parameter, symbol) = if mode.is_some_and(|mode| mode != "var") {
            // The parameters of a formal routine take no room in this frame.
            self.frames.push(0);
            let heading = Rc::new(self.scoped(Self::heading)?);
            self.frames.pop();
            let closure = self.reserve_address().1;
            (Parameter::Routine, Symbol::Routine(Routine { heading, closure, result: None }))
        } else {
            let (parameter, place) = self.after(":", |this| this.formal(mode.is_none()))?;
            (parameter, Symbol::Variable(place))
        };
        self.declare(name, symbol);
        Ok(parameter)
    }

    fn formal(&mut self, is_copied: bool) -> Read<(Parameter, Place)> {
        let (parameter, ty) = if self.accept("array") {
            let (index, bounds) = self.between(BRACKETS, Self::conformant_bounds)?;
            let element = Rc::new(self.after("of", Self::denoter)?);
            (Parameter::Conformant { index, is_copied }, Type::Conformant(bounds, element))
        } else if is_copied {
            let ty = self.denoter()?;
            return Ok((Parameter::Value(ty.clone()), self.reserve(self.level(), ty)));
        } else {
            (Parameter::Reference, self.denoter()?)
        };
        Ok((parameter, Place { ty, address: self.reserve_address().1 }))
    }

    fn conformant_bounds(&mut self) -> Read<(Type, [Code<i64>; 2])> {
        let names = [self.name()?, self.after("..", Self::name)?];
        let index = self.after(":", Self::denoter)?;
        let [low, high] = names.map(|name| {
            let value = self.reserve(self.level(), index.clone()).value();
            self.declare(name, Symbol::Constant(value.clone()));
            value.number()
        });
        Ok((index, [low?, high?]))
    }

    /// Reads the arguments. The code gives the cells from the result on.
    fn call(&mut self, routine: &Routine) -> Read<Code<Cells>> {
        let mut arguments = Vec::new();
        for parameter in &routine.heading.parameters {
            let before = if arguments.is_empty() { "(" } else { "," };
            arguments.push(self.after(before, |this| this.argument(parameter))?);
        }
        if !arguments.is_empty() {
            self.expect(")")?;
        }
        Ok(then(both(routine.closure.clone(), each(arguments)), |machine, (closure, arguments)| {
            let arguments = arguments.concat();
            let size = arguments.len();
            Ok(machine.call(closure, arguments)?.split_off(size))
        }))
    }

    pub fn procedure_call(&mut self, routine: &Routine) -> Read<Code<()>> {
        Ok(map(self.call(routine)?, drop))
    }

    pub fn function_call(&mut self, routine: &Routine) -> Read<Value> {
        let ty = routine.heading.result.as_ref().ok_or("expected a function")?;
        let size = ty.size();
        Ok(Value::held_in(ty, map(self.call(routine)?, move |cells| cells[..size].to_vec())))
    }

    fn argument(&mut self, parameter: &Parameter) -> Read<Code<Cells>> {
        match parameter {
            Parameter::Value(ty) => self.expression()?.cells_for(ty),
            Parameter::Reference => Ok(address_cells(self.variable()?.address)),
            Parameter::Conformant { index, is_copied } => {
                let array = self.variable()?;
                let Type::Array(Bounds(low, high), _) = array.ty else {
                    return Err("expected an array".into());
                };
                let address = match is_copied {
                    true => then(array.cells(), |machine, cells| Ok(machine.allocate(cells))),
                    false => array.address,
                };
                let bound = |bound| Value::literal(INTEGER, bound).cells_for(index);
                let parts = vec![bound(low)?, bound(high)?, address_cells(address)];
                Ok(map(each(parts), |parts| parts.concat()))
            }
            Parameter::Routine => match self.name().map(|name| self.find(&name))? {
                Some(Symbol::Routine(routine)) => Ok(address_cells(routine.closure)),
                _ => Err("expected a routine".into()),
            },
        }
    }
}
