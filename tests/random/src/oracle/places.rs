//! Variables and their components.

use crosspas_ir::Fault;

use super::declarations::field_named;
use super::machine::{Address, Cells, Code, NIL, both, code, constant, map, pair, then};
use super::reader::{Read, Reader, Symbol};
use super::types::{ADDRESS_SIZE, BYTE, Bounds, Class, Field, Type};
use super::values::{Value, bits, number_cells};

#[derive(Clone)]
pub struct Place {
    pub ty: Type,
    pub address: Code<Address>,
}

impl Place {
    pub fn cells(self) -> Code<Cells> {
        let size = self.ty.size();
        then(self.address, move |machine, address| machine.load(address, size))
    }

    pub fn value(self) -> Value {
        Value::held_in(&self.ty.clone(), self.cells())
    }

    /// The expression is evaluated before the variable is selected.
    pub fn filled_with(self, cells: Code<Cells>) -> Code<()> {
        then(both(cells, self.address), |machine, (cells, to)| machine.store(to, &cells))
    }

    pub fn assigned(self, value: Value) -> Read<Code<()>> {
        value.cells_for(&self.ty).map(|cells| self.filled_with(cells))
    }

    pub fn field(&self, field: &Field) -> Place {
        let offset = field.offset as i64;
        Place { ty: field.ty.clone(), address: map(self.address.clone(), move |at| at + offset) }
    }

    fn element(self, mut index: Value) -> Read<Place> {
        if let Type::Array(indices, _) = self.ty {
            index = index.bound_for(indices);
        }
        let (bounds, ty) = match self.ty {
            Type::Array(Bounds(low, high), element) => (constant((low, high)), (*element).clone()),
            Type::Conformant([low, high], element) => (both(low, high), (*element).clone()),
            Type::Text(last) => (constant((0, last as i64)), Type::Ordinal(Class::Char, BYTE)),
            _ => return Err("expected an array".into()),
        };
        let (operands, size) = (both(both(self.address, index.number()?), bounds), ty.size());
        let address = then(operands, move |machine, ((start, index), (low, high))| {
            let index = machine.check(index, Bounds(low, high), Fault::Index)?;
            Ok(start + (index - low) * size as i64)
        });
        Ok(Place { ty, address })
    }
}

pub fn address_cells(address: Code<Address>) -> Code<Cells> {
    map(address, |address| number_cells(address, ADDRESS_SIZE))
}

impl Reader {
    /// A new variable in the frame at this level.
    pub fn reserve(&mut self, level: usize, ty: Type) -> Place {
        let offset = self.frames[level];
        self.frames[level] += ty.size();
        Place { ty, address: code(move |machine| Ok(pair(machine.frame_at(level), offset))) }
    }

    /// A new variable for an address or a closure, and the code that fetches what it holds.
    pub fn reserve_address(&mut self) -> (Place, Code<Address>) {
        let place = self.reserve(self.level(), Type::Pointer(String::new()));
        (place.clone(), bits(place.cells()))
    }

    /// Code that selects a place once, and a name for it that stays good whatever changes later.
    pub fn pinned(&mut self, place: Place) -> (Code<()>, Place) {
        let (holder, address) = self.reserve_address();
        (holder.filled_with(address_cells(place.address)), Place { ty: place.ty, address })
    }

    pub fn variable(&mut self) -> Read<Place> {
        let name = self.name()?;
        self.variable_named(&name)
    }

    pub fn variable_named(&mut self, name: &str) -> Read<Place> {
        let root = match self.find(name) {
            Some(Symbol::Variable(place)) => place,
            Some(Symbol::Routine(routine)) => routine.result.ok_or("expected a function")?,
            Some(Symbol::Type(ty)) => {
                let pointer = self.cast(ty)?;
                self.after("^", |this| this.followed(pointer))?
            }
            _ => return Err(format!("`{name}` is not a variable")),
        };
        self.selectors(root)
    }

    pub fn selectors(&mut self, mut place: Place) -> Read<Place> {
        loop {
            place = match (self.accept_any(&["[", ".", "^"]), &place.ty) {
                (None, _) => return Ok(place),
                (Some("["), _) => {
                    let indices = self.list(",", Self::expression)?;
                    self.expect("]")?;
                    indices.into_iter().try_fold(place, Place::element)?
                }
                (Some("."), Type::Record(fields)) => {
                    place.field(field_named(fields, &self.name()?)?)
                }
                _ => self.followed(place.value())?,
            };
        }
    }

    pub fn followed(&self, pointer: Value) -> Read<Place> {
        let Value::Pointer(target, address) = pointer else {
            return Err("expected a pointer".into());
        };
        let Some(Symbol::Type(ty)) = self.find(&target) else {
            return Err(format!("`{target}` is not a type"));
        };
        let address = then(address, |machine, address| match address {
            NIL => Err(machine.fault(Fault::Nil)),
            _ => Ok(address),
        });
        Ok(Place { ty, address })
    }
}
