//! Variables and their parts, however they are reached.

use std::rc::Rc;

use super::Writer;
use super::model::{Code, Meaning, Value, World, wrapped};
use super::types::{Shape, Type};

#[derive(Clone)]
pub struct Place {
    pub text: String,
    pub ty: Rc<Type>,
    pub address: Meaning,
    pub kind: Kind,
    /// It lasts at least as long as the scope of this level.
    pub level: usize,
}

/// What is known of where a place is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// In a variable that is named.
    Plain,
    /// Among the registers, which change when they are read.
    Register,
    Any,
}

#[derive(Clone, Copy)]
pub struct Want {
    pub kind: Kind,
    /// The highest level that it may have.
    pub ceiling: usize,
    /// How many more pointers it may be reached through.
    pub depth: u32,
}

impl Want {
    pub fn accepts(self, kind: Kind, level: usize) -> bool {
        (self.kind == Kind::Any || self.kind == kind) && level <= self.ceiling
    }
}

impl Place {
    pub fn at(text: String, ty: &Rc<Type>, address: i64, kind: Kind, level: usize) -> Place {
        Place { text, ty: ty.clone(), address: Rc::new(move |_| address), kind, level }
    }

    pub fn load(&self, world: &mut World, address: i64) -> i64 {
        wrapped(world.load(address, self.ty.size), self.ty.range().expect("it is a scalar"))
    }

    pub fn read(self) -> Value {
        let text =
            if self.ty.is_char() { format!("ord({})", self.text) } else { self.text.clone() };
        Value::new(text, self.ty.range().expect("it is a scalar"), move |world| {
            let address = (self.address)(world);
            self.load(world, address)
        })
    }

    /// The value must be in range.
    pub fn assign(self, value: Value) -> Code {
        Code::line(format!("{} := {};", self.text, self.ty.spell(&value)), move |world| {
            let (address, number) = ((self.address)(world), (value.of)(world));
            world.store(address, self.ty.size, number);
        })
    }

    pub fn fields(&self, prefix: &str) -> Vec<Place> {
        let Shape::Record(fields) = &self.ty.shape else { return Vec::new() };
        let field = |(name, offset, ty): &(String, i64, Rc<Type>)| {
            self.part(format!("{prefix}{name}"), ty, Value::literal(*offset), 1)
        };
        fields.iter().map(field).collect()
    }

    pub fn element(&self, index: Value) -> Place {
        let Shape::Array(bounds, element) = &self.ty.shape else { panic!("it is not an array") };
        let (text, low) = (format!("{}[{}]", self.text, index.text), bounds.low);
        let position = index.map(String::new(), *bounds, move |index| index - low);
        self.part(text, element, position, element.size)
    }

    fn part(&self, text: String, ty: &Rc<Type>, position: Value, stride: i64) -> Place {
        let whole = self.address.clone();
        let address =
            Rc::new(move |world: &mut World| whole(world) + (position.of)(world) * stride);
        Place { text, ty: ty.clone(), address, ..*self }
    }
}

impl Type {
    /// A number as a value of this type.
    pub fn spell(&self, value: &Value) -> String {
        if self.is_char() { format!("chr({})", value.text) } else { value.text.clone() }
    }
}

impl Writer {
    pub(super) fn want(&self, kind: Kind) -> Want {
        Want { kind, ceiling: self.top(), depth: 2 }
    }

    /// A place to write, or to take the address of.
    pub(super) fn place(&mut self, ty: &Rc<Type>, want: Want) -> Place {
        let scopes = &self.scopes[self.context.floor..];
        let near = scopes.iter().flat_map(|scope| &scope.parameters).chain(&self.context.near);
        let near = near.filter(|it| it.ty.holds(ty) && want.accepts(it.kind, it.level));
        let whole = match self.dice.pick_from(near).cloned().filter(|_| self.dice.chance(55)) {
            Some(near) => near,
            None => {
                let suits = |it: &Type| want.kind != Kind::Register || !it.is_screen();
                let outer = self.some_type(|it| it.holds(ty) && suits(it));
                self.whole_place(&outer, want)
            }
        };
        self.select(whole, ty)
    }

    fn whole_place(&mut self, ty: &Rc<Type>, want: Want) -> Place {
        let is_indirect = want.depth > 0 && self.dice.chance(self.style.indirection);
        let is_fixed = self.devices.is_some() && self.dice.chance(45);
        let level = self.some_level(want.ceiling);
        match (want.kind, self.dialect.fixed.filter(|_| self.style.has_fixed_variables)) {
            (Kind::Plain, _) => self.variable(level, ty),
            (Kind::Register | Kind::Any, _) if is_indirect => self.referent(ty, want),
            (Kind::Register, None) => self.referent(ty, want),
            (Kind::Register | Kind::Any, Some(declare)) if is_fixed || want.kind != Kind::Any => {
                let (address, kind) = self.device_address(ty, false);
                let name = self.name("r");
                let text = declare(&name, &ty.name, self.as_number(address));
                self.scopes[level].declarations.push(format!("var {text}"));
                Place::at(name, ty, address, kind, 0)
            }
            _ => self.variable(level, ty),
        }
    }

    /// Addresses are close together, so that one register often has several names.
    pub(super) fn device_address(&mut self, ty: &Type, is_volatile: bool) -> (i64, Kind) {
        let devices = self.devices.expect("the program has devices");
        let (start, kind) = match ty.is_screen() && !is_volatile {
            true => (devices.screen(), Kind::Any),
            false => (devices.registers(), Kind::Register),
        };
        let step = if ty.size == 1 { 1 } else { 2 };
        (i64::from(start) + step * self.dice.between(0, 12 / step), kind)
    }

    /// Follows fields and indices down to a part of that type.
    pub(super) fn select(&mut self, mut place: Place, ty: &Type) -> Place {
        while place.ty.name != ty.name {
            place = match place.ty.shape {
                Shape::Array(bounds, _) => place.element(self.index(bounds)),
                _ => {
                    let fields = place.fields(&format!("{}.", place.text)).into_iter();
                    self.dice.pick_from(fields.filter(|it| it.ty.holds(ty))).expect("one holds it")
                }
            };
        }
        place
    }

    /// A place to read, which is a device only if the statement reads no other.
    pub(super) fn source(&mut self, ty: &Rc<Type>, depth: u32) -> Place {
        let may_read_device = std::mem::take(&mut self.context.may_read_device);
        let kind = if may_read_device || self.devices.is_none() { Kind::Any } else { Kind::Plain };
        let place = self.place(ty, Want { depth, ..self.want(kind) });
        self.context.may_read_device = may_read_device && place.kind == Kind::Plain;
        place
    }

    pub(super) fn each_scalar(
        &mut self,
        place: &Place,
        visit: &dyn Fn(&mut Self, Place) -> Code,
    ) -> Code {
        match place.ty.shape {
            Shape::Ordinal(_) => visit(self, place.clone()),
            Shape::Record(_) => {
                let fields = place.fields(&format!("{}.", place.text));
                Code::sequence(fields.iter().map(|field| self.each_scalar(field, visit)))
            }
            Shape::Array(bounds, _) => self.counted(bounds, false, |it, counter| {
                it.each_scalar(&place.element(counter), visit)
            }),
        }
    }

    pub(super) fn initialise(&mut self, place: &Place) -> Code {
        self.each_scalar(place, &|it, part| {
            let value = it.first_value(&part.ty);
            part.assign(value)
        })
    }
}
