//! Routines, which are written when they are first called, and their calls.

use std::rc::Rc;

use super::Writer;
use super::model::{Action, CELL, Code, Label, Value, contents};
use super::places::{Kind, Place, Want};
use super::scopes::{Context, Licence, Link, Scope};
use super::types::{Shape, Type};
use crate::generator::text::{Lines, applied, enclosed, indented};

pub struct Routine {
    pub name: String,
    pub heading: String,
    /// All that follows the heading.
    block: Lines,
    /// None for one that only a particular statement calls.
    callable: Option<Callable>,
}

#[derive(Clone)]
struct Callable {
    parameters: Vec<Parameter>,
    result: Option<(Mode, Rc<Type>, i64)>,
    licence: Licence,
    /// Where it may go to.
    labels: Vec<(usize, Label)>,
    run: Action,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Value,
    Var,
    Pointer,
}

#[derive(Clone)]
struct Parameter {
    name: String,
    mode: Mode,
    ty: Rc<Type>,
    kind: Kind,
    cell: i64,
}

impl Routine {
    /// One that no random statement calls.
    pub fn special(name: &str, heading: String, block: Lines) -> Rc<Routine> {
        Rc::new(Routine { name: name.into(), heading, block, callable: None })
    }

    pub fn lines(&self) -> Lines {
        [vec![self.heading.clone()], self.block.clone()].concat()
    }
}

impl Mode {
    fn type_name(self, ty: &Type) -> String {
        if self == Mode::Pointer { ty.pointer_name() } else { ty.name.clone() }
    }

    fn size(self, ty: &Type) -> i64 {
        if self == Mode::Value { ty.size } else { CELL }
    }
}

impl Writer {
    /// What a pointer variable of that level may lead to.
    pub(super) fn lasting(&self, level: usize) -> Want {
        Want { ceiling: level.max(self.module()), ..self.want(Kind::Any) }
    }

    /// A routine of one statement, in any scope.
    pub(super) fn add_helper(&mut self, name: &str, heading: String, statement: String) {
        let level = self.dice.between(0, self.top() as i64) as usize;
        let block = vec![format!("begin {statement} end;")];
        self.scopes[level].routines.push(Routine::special(name, heading, block));
    }

    pub(super) fn call(&mut self) -> Option<Code> {
        let Context { licence, labels, fuel, .. } = self.context.clone();
        let may_call = |it: &Callable| {
            it.licence <= licence && it.labels.iter().all(|label| labels.contains(label))
        };
        let visible = self.scopes.iter().flat_map(|scope| &scope.routines);
        let known = visible.filter(|it| it.callable.as_ref().is_some_and(may_call));
        let routine = match self.dice.pick_from(known).cloned().filter(|_| self.dice.chance(45)) {
            Some(known) => Some(known).filter(|_| fuel > 0)?,
            None => {
                let level = self.dice.between(0, self.top() as i64) as usize;
                let level =
                    self.dice.pick(&[level, level, if labels.is_empty() { 0 } else { self.top() }]);
                let is_closed = self.style.handler.is_some() && self.dice.chance(40);
                let licence = if is_closed { Licence::Closed } else { licence };
                self.new_routine(level, licence, fuel.checked_sub(1)?)
            }
        };
        Some(self.call_of(&routine))
    }

    /// Writes a routine in the scope of that level.
    pub(super) fn new_routine(&mut self, level: usize, licence: Licence, fuel: u32) -> Rc<Routine> {
        let floor = match (licence, self.context.licence) {
            (Licence::Closed, Licence::Closed) => self.context.floor.min(level + 1),
            (Licence::Closed, _) => level + 1,
            _ => 0,
        };
        let mut labels = self.context.labels.clone();
        labels.retain(|&(owner, _)| owner <= level && licence == Licence::Free);
        let context = Context { licence, floor, fuel, labels, ..Context::default() };
        let routine = Rc::new(self.at_level(level, context, Self::routine));
        self.scopes[level].routines.push(routine.clone());
        routine
    }

    fn routine(&mut self) -> Routine {
        let Context { licence, labels, .. } = self.context.clone();
        self.scopes.push(Scope::new(self.context.clone()));
        let name = self.name("p");
        let parameters: Vec<_> = (0..self.dice.between(0, 3)).map(|_| self.parameter()).collect();
        let mut result = match self.dice.between(0, 5) {
            _ if licence == Licence::Closed => Some((Mode::Value, self.type_named("word"), 0)),
            0 => Some((Mode::Value, self.some_scalar(), 0)),
            1 if licence == Licence::Free => Some((Mode::Pointer, self.some_type(|_| true), 0)),
            _ => None,
        };
        let mut body = vec![self.body(4)];
        if self.dice.chance(60) {
            self.context.may_read_device = true;
            let jump = |it: &mut Self| it.jump().unwrap_or_else(|| Code::sequence([]));
            body.extend(self.part(|it| it.with_preparation(jump)));
        }
        if self.dice.chance(20) && !parameters.is_empty() {
            // It never happens, but it makes the routine keep its variables on the stack.
            let arguments: Vec<_> = parameters.iter().map(|it| it.name.clone()).collect();
            let target = if result.is_some() { format!("{name} := ") } else { String::new() };
            let call = applied(&name, &arguments, ", ");
            body.push(Code::inert(format!("if zero > 0 then {target}{call};")));
        }
        let mut ending = Code::sequence([]);
        if let Some((mode, ty, cell)) = &mut result {
            *cell = self.allocate(CELL);
            ending = self.with_preparation(|it| it.set_result(&name, *mode, ty, *cell));
        }
        let scope = self.scopes.pop().expect("it was pushed");
        self.closed_files.extend(scope.files.iter().cloned());
        let heading = heading(&name, &parameters, result.as_ref());
        let mut block = indented(scope.declarative_part());
        let Code { lines, run } =
            Code::sequence([scope.prologue, body, scope.epilogue, vec![ending]].concat());
        block.extend(enclosed("begin", lines, "end;"));
        let callable = Some(Callable { parameters, result, licence, labels, run });
        Routine { name, heading, block, callable }
    }

    fn set_result(&mut self, name: &str, mode: Mode, ty: &Rc<Type>, cell: i64) -> Code {
        self.context.may_read_device = true;
        let value = match mode {
            _ if self.context.licence == Licence::Closed => self.checksum().read(),
            Mode::Pointer => self.pointer(ty, self.lasting(0)),
            _ => self.value(ty),
        };
        let text = if mode == Mode::Pointer { value.text.clone() } else { ty.spell(&value) };
        value.kept_in(cell, format!("{name} := {text};"))
    }

    fn parameter(&mut self) -> Parameter {
        let mode = self.dice.pick(&[Mode::Value, Mode::Var, Mode::Var, Mode::Pointer]);
        let is_scalar = mode == Mode::Value || self.dice.chance(30);
        let ty = if is_scalar { self.some_scalar() } else { self.some_type(|_| true) };
        let is_narrow = self.dialect.has_compatible_parameters && self.dice.chance(60);
        let (mode, ty) = if is_narrow { (Mode::Var, self.types[1].clone()) } else { (mode, ty) };
        let is_register = self.can_reach_registers() && !ty.is_screen() && self.dice.chance(35);
        let kind = if is_register { Kind::Register } else { Kind::Any };
        let (name, cell, level) = (self.name("m"), self.allocate(CELL), self.top());
        let (scope, text) = (&mut self.scopes[level], name.clone());
        match mode {
            Mode::Value => scope.parameters.push(Place::at(text, &ty, cell, Kind::Plain, level)),
            Mode::Var => {
                let address = contents(cell);
                scope.parameters.push(Place { text, ty: ty.clone(), address, kind, level });
            }
            Mode::Pointer => {
                let target = ty.clone();
                scope.pointer_parameters.push(Link { name: text, cell, target, kind, level });
            }
        }
        Parameter { name, mode, ty, kind, cell }
    }

    fn argument(&mut self, Parameter { mode, ty, kind, .. }: &Parameter) -> Value {
        match mode {
            Mode::Value => {
                let value = self.value(ty);
                Value { text: ty.spell(&value), ..value }
            }
            Mode::Pointer => self.pointer(ty, self.want(*kind)),
            Mode::Var => {
                let stand_in = self.variable_of_wider_range(ty);
                let place = stand_in.unwrap_or_else(|| self.place(ty, self.want(*kind)));
                Value::pointer(place.text, place.address)
            }
        }
    }

    /// It is copied in and out, so the routine must have no other way to it.
    fn variable_of_wider_range(&mut self, ty: &Type) -> Option<Place> {
        let is_narrow = matches!(ty.shape, Shape::Ordinal(_)) && ty.name != self.types[0].name;
        (self.dialect.has_compatible_parameters && is_narrow && self.dice.chance(70))
            .then_some(())?;
        let (integer, level, key) = (self.types[0].clone(), self.module(), self.dice.next());
        let place = self.new_variable(level, &integer, key);
        self.show_at_end(&place, key);
        let value = self.first_value(ty);
        self.before.push(place.clone().assign(value));
        Some(place)
    }

    pub(super) fn call_of(&mut self, routine: &Routine) -> Code {
        let Callable { parameters, result, run, .. } = routine.callable.clone().expect("it is one");
        let arguments: Vec<_> = parameters.iter().map(|it| self.argument(it)).collect();
        let texts: Vec<_> = arguments.iter().map(|it| it.text.clone()).collect();
        let text = applied(&routine.name, &texts, ", ");
        let call = Code::new(Lines::new(), move |world| {
            let values: Vec<_> = arguments.iter().map(|it| (it.of)(world)).collect();
            for (Parameter { mode, ty, cell, .. }, value) in parameters.iter().zip(values) {
                world.store(*cell, mode.size(ty), value);
            }
            run(world)
        });
        let use_of_result = match result {
            None => Code::inert(format!("{text};")),
            Some((Mode::Pointer, ty, cell)) => {
                let level = self.some_level(self.top());
                let link = self.pointer_variable(level, &ty, Kind::Any);
                link.assign(Value::pointer(text, contents(cell)))
            }
            Some((_, ty, cell)) => {
                let (name, kept) =
                    (self.declare(self.top(), "x", &ty.name), self.allocate(ty.size));
                let kept = Place::at(name, &ty, kept, Kind::Plain, self.top());
                let text = if ty.is_char() { format!("ord({text})") } else { text };
                let keep = kept.clone().assign(Value::pointer(text, contents(cell)));
                Code::sequence([keep, self.show(kept.read())])
            }
        };
        Code::sequence([call, use_of_result])
    }
}

fn heading(name: &str, parameters: &[Parameter], result: Option<&(Mode, Rc<Type>, i64)>) -> String {
    let declare = |Parameter { name, mode, ty, .. }: &Parameter| {
        format!("{}{name}: {}", if *mode == Mode::Var { "var " } else { "" }, mode.type_name(ty))
    };
    let named = applied(name, &parameters.iter().map(declare).collect::<Vec<_>>(), "; ");
    match result {
        Some((mode, ty, _)) => format!("function {named}: {};", mode.type_name(ty)),
        None => format!("procedure {named};"),
    }
}
