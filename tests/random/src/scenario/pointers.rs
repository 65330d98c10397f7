//! Pointers, and the routes by which a number or a pointer of another type becomes one.

use std::rc::Rc;

use super::Writer;
use super::dialects::Arithmetic;
use super::model::{CELL, Code, Value, contents};
use super::places::{Kind, Place, Want};
use super::scopes::{Licence, Link};
use super::types::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Cast,
    TypedConstant,
    Variant,
    TaggedVariant,
    Move,
    /// Two variables at one fixed address.
    Slot,
    File,
    /// Cromemco's `pointer(n)`.
    PointerFunction,
}

impl Route {
    /// Those of `modern`. A file is seldom chosen, because its routines are slow to compile.
    pub const ALL: [Route; 13] = {
        use Route::*;
        [
            Cast,
            Cast,
            TypedConstant,
            TypedConstant,
            Variant,
            Variant,
            TaggedVariant,
            TaggedVariant,
            Move,
            Move,
            Slot,
            Slot,
            File,
        ]
    };
}

impl Link {
    fn value(&self) -> Value {
        Value::pointer(self.name.clone(), contents(self.cell))
    }

    pub fn assign(&self, pointer: Value) -> Code {
        let line = format!("{} := {};", self.name, pointer.text);
        pointer.kept_in(self.cell, line)
    }
}

impl Writer {
    /// What a pointer leads to.
    pub(super) fn referent(&mut self, ty: &Rc<Type>, want: Want) -> Place {
        let mut pointer = self.pointer(ty, want);
        if pointer.text.starts_with('@') {
            pointer = self.hold(&ty.pointer_name(), pointer);
        }
        let (text, address) = (format!("{}^", pointer.text), pointer.of);
        Place { text, ty: ty.clone(), address, kind: want.kind, level: want.ceiling }
    }

    pub(super) fn pointer(&mut self, ty: &Rc<Type>, want: Want) -> Value {
        let inner = Want { depth: want.depth.saturating_sub(1), ..want };
        let scopes = &self.scopes[self.context.floor..];
        let parameters = scopes.iter().flat_map(|scope| &scope.pointer_parameters);
        let suits = |it: &&Link| it.target.name == ty.name && want.accepts(it.kind, it.level);
        let parameter = self.dice.pick_from(parameters.filter(suits)).map(Link::value);
        match (self.dice.between(0, 9), parameter) {
            (0..=5, Some(parameter)) => parameter,
            (0..=3, _) if want.depth > 0 => {
                let level = self.some_level(want.ceiling);
                self.pointer_variable(level, ty, want.kind).value()
            }
            (4, _) if want.depth > 0 => {
                let pointer = self.pointer(ty, inner);
                self.relay(&ty.pointer_name(), pointer)
            }
            (roll, _) if roll < 8 && want.depth > 0 && self.may_pun(ty) => {
                let suits = |it: &Type| want.kind != Kind::Register || !it.is_screen();
                let other = self.some_type(|it| it.has_room_for(ty) && suits(it));
                let pointer = self.pointer(&other, inner);
                self.convert(&other.pointer_name(), pointer, &ty.pointer_name())
            }
            _ => self.first_pointer(ty, inner),
        }
    }

    /// A few statements that keep to two names for the same bytes.
    pub(super) fn focus(&mut self) -> Option<Code> {
        self.context.fuel.checked_sub(1)?;
        let ty = self.some_type(|it| it.size <= 8);
        let other = Some(self.some_type(|it| ty.has_room_for(it))).filter(|it| self.may_pun(it));
        let (other, from) = (other.unwrap_or(ty.clone()), ty.pointer_name());
        let first = self.pointer(&ty, self.want(Kind::Any));
        let first = self.hold(&from, first);
        let second = match other.pointer_name() {
            to if to == from => self.relay(&from, first.clone()),
            to => self.convert(&from, first.clone(), &to),
        };
        let level = self.top();
        let names = [(first, ty), (second, other)].map(|(pointer, ty)| {
            let text = format!("{}^", pointer.text);
            Place { text, ty, address: pointer.of, kind: Kind::Any, level }
        });
        let mut code = Vec::new();
        for _ in 0..self.dice.between(3, 5) {
            let name = self.dice.pick(&names);
            code.extend(self.part(|it| it.with_preparation(|it| it.touch(name))));
        }
        self.context.near.extend(names);
        code.push(self.inner_block());
        self.context.near.truncate(self.context.near.len() - 2);
        Some(Code::sequence(code))
    }

    /// The registers must not be seen as a screen.
    fn may_pun(&self, ty: &Type) -> bool {
        self.style.has_puns && !(self.devices.is_some() && ty.is_screen())
    }

    /// One that does not come from another pointer.
    fn first_pointer(&mut self, ty: &Rc<Type>, want: Want) -> Value {
        let has_routes = self.can_reach_registers();
        let is_register = want.kind == Kind::Register;
        let has_heap = self.context.licence == Licence::Free && !is_register;
        let can_name = self.style.has_address_operator
            && (!is_register || self.style.has_fixed_variables && self.dialect.fixed.is_some());
        if has_routes && self.dice.chance(70) || is_register && !can_name {
            self.device_pointer(ty)
        } else if has_heap && (self.dice.chance(15) || !can_name) {
            self.new_on_heap(ty)
        } else {
            let place = self.place(ty, want);
            Value::pointer(format!("@{}", place.text), place.address)
        }
    }

    fn new_on_heap(&mut self, ty: &Rc<Type>) -> Value {
        let (name, cell, size) = (self.temporary(&ty.pointer_name()), self.allocate(CELL), ty.size);
        self.before.push(Code::line(format!("new({name});"), move |world| {
            world.store(cell, CELL, world.free);
            world.free += size;
        }));
        let whole = Place::at(format!("{name}^"), ty, 0, Kind::Any, 0);
        let start = self.initialise(&Place { address: contents(cell), ..whole });
        self.before.push(start);
        Value::pointer(name, contents(cell))
    }

    pub(super) fn address_type(&self) -> Option<&'static str> {
        self.dialect.addresses[usize::from(self.cpu.pointer_size() == 4)]
    }

    /// An address in the upper half of memory is a negative number.
    pub(super) fn as_number(&self, address: i64) -> i64 {
        let space = 1 << if self.cpu.pointer_size() == 4 { 24 } else { 16 };
        if address < space / 2 { address } else { address - space }
    }

    fn device_pointer(&mut self, ty: &Type) -> Value {
        let (address, _) = self.device_address(ty, false);
        let (number, to) = (self.as_number(address), ty.pointer_name());
        let route = self.dice.pick(&self.style.routes);
        let term = if self.dice.chance(50) { "" } else { " + zero" };
        let pointer = |text| Value::pointer(text, Rc::new(move |_| address));
        if route == Route::TypedConstant {
            return pointer(self.typed_constant(&to, &format!("{to}({number})")));
        }
        let from = self.address_type().expect("the dialect has routes");
        self.follow(route, from, pointer(format!("{number}{term}")), &to)
    }

    fn typed_constant(&mut self, ty: &str, value: &str) -> String {
        let (level, name) = (self.some_level(self.top()), self.name("k"));
        let (definition, selector) = self.dice.pick(&[
            (format!("{ty} = {value}"), ""),
            (format!("array [0..1] of {ty} = ({value}, nil)"), "[zero]"),
            (format!("record n: byte; p: {ty} end = (n: 1; p: {value})"), ".p"),
        ]);
        self.scopes[level].declarations.push(format!("const {name}: {definition};"));
        name + selector
    }

    /// Gives a pointer another type.
    fn convert(&mut self, from: &str, pointer: Value, to: &str) -> Value {
        match self.dice.pick(&self.style.routes) {
            Route::Slot if self.devices.is_some() => self.follow(Route::Slot, from, pointer, to),
            Route::TypedConstant | Route::Slot => {
                let untyped = self.hold("pointer", pointer);
                self.hold(to, untyped)
            }
            route => self.follow(route, from, pointer, to),
        }
    }

    fn follow(&mut self, route: Route, from: &str, value: Value, to: &str) -> Value {
        let given = value.text.clone();
        let (line, result) = match route {
            Route::Cast | Route::TypedConstant => {
                return Value { text: format!("{to}({given})"), ..value };
            }
            Route::PointerFunction => {
                return self.hold(to, Value { text: format!("pointer({given})"), ..value });
            }
            Route::Variant | Route::TaggedVariant => {
                let variants = format!("boolean of true: (a: {from}); false: (b: {to}) end");
                let tag = if route == Route::Variant { "" } else { "k: " };
                let x = self.temporary(&format!("record case {tag}{variants}"));
                let line = match route {
                    Route::Variant => format!("{x}.a := {given};"),
                    _ => format!("{x}.k := true; {x}.a := {given}; {x}.k := false;"),
                };
                (line, format!("{x}.b"))
            }
            Route::Move => {
                let (a, b) = (self.temporary(from), self.temporary(to));
                let mover = self.dialect.mover.expect("the route is the dialect's");
                (format!("{a} := {given}; {mover}({a}, {b}, sizeof({b}));"), b)
            }
            Route::Slot => {
                let slot = self.devices.expect("the program has devices").slot(self.names);
                let (a, b) = (self.slot(from, slot), self.slot(to, slot));
                (format!("{a} := {given};"), b)
            }
            Route::File => {
                let (a, b) = (self.temporary(from), self.temporary(to));
                let [f, g] = [from, to].map(|ty| self.temporary(&format!("file of {ty}")));
                let put = format!("assign({f}, 'p'); rewrite({f}); write({f}, {a}); close({f});");
                let get = format!("assign({g}, 'p'); reset({g}); read({g}, {b}); close({g});");
                (format!("{a} := {given}; {put} {get}"), b)
            }
        };
        self.prepare(line, value, result)
    }

    fn slot(&mut self, ty: &str, address: u32) -> String {
        let (level, name) = (self.some_level(self.top()), self.name("s"));
        let declare = self.dialect.fixed.expect("the route is the dialect's");
        let text = declare(&name, ty, self.as_number(address.into()));
        self.scopes[level].declarations.push(format!("var {text}"));
        name
    }

    /// Passes a pointer through something that gives it back as it was.
    fn relay(&mut self, ty: &str, pointer: Value) -> Value {
        let given = pointer.text.clone();
        match self.dice.between(0, 4) {
            0 => {
                let x = self.temporary(&format!("array [0..1] of {ty}"));
                self.prepare(format!("{x}[zero] := {given};"), pointer, format!("{x}[0]"))
            }
            1 => {
                let x = self.temporary(&format!("record n: integer; p: {ty} end"));
                self.prepare(format!("{x}.p := {given};"), pointer, format!("{x}.p"))
            }
            2 => {
                let f = self.name("g");
                self.add_helper(&f, format!("function {f}(p: {ty}): {ty};"), format!("{f} := p"));
                Value { text: format!("{f}({given})"), ..pointer }
            }
            3 if self.dialect.arithmetic == Arithmetic::Casts => {
                let x = self.temporary(ty);
                self.prepare(format!("{x} := {given}; inc({x}); dec({x}, zero + 1);"), pointer, x)
            }
            _ => {
                let (p, x) = (self.name("g"), self.temporary(ty));
                let heading = format!("procedure {p}(p: {ty}; var q: {ty});");
                self.add_helper(&p, heading, "q := p".into());
                self.prepare(format!("{p}({given}, {x});"), pointer, x)
            }
        }
    }

    fn hold(&mut self, ty: &str, pointer: Value) -> Value {
        let x = self.temporary(ty);
        self.prepare(format!("{x} := {};", pointer.text), pointer, x)
    }

    /// Puts a line before the statement, after which `result` is the same pointer.
    fn prepare(&mut self, line: String, pointer: Value, result: String) -> Value {
        let cell = self.allocate(CELL);
        self.before.push(pointer.kept_in(cell, line));
        Value::pointer(result, contents(cell))
    }
}
