//! Statements that wait on registers, or treat memory as bytes.

use crosspas_ir::Range;

use super::Writer;
use super::dialects::Arithmetic;
use super::model::{Code, Value};
use super::places::{Kind, Place};

impl Writer {
    /// Whether the dialect has a way to make a pointer to a register.
    pub(super) fn can_reach_registers(&self) -> bool {
        self.devices.is_some() && self.address_type().is_some()
    }

    /// It ends, because the low bits of a register go through all their values as it is read.
    pub(super) fn poll(&mut self) -> Option<Code> {
        let ty = Some(self.some_scalar()).filter(|_| self.can_reach_registers())?;
        self.context.may_read_device = false;
        let Value { text, of, .. } = self.place(&ty, self.want(Kind::Register)).read();
        let (mask, wanted, is_ready) = if self.dialect.arithmetic == Arithmetic::Casts {
            let mask = self.dice.pick(&[1, 2, 3, 4, 7]);
            let wanted = mask & self.dice.between(0, 7);
            (mask, wanted, format!("{text} and {mask} = {wanted}"))
        } else {
            (1, 1, format!("odd({text})"))
        };
        let line = match self.dice.chance(50) {
            true => format!("while not ({is_ready}) do;"),
            false => format!("repeat until {is_ready};"),
        };
        Some(Code::line(line, move |world| while of(world) & mask != wanted {}))
    }

    /// Uses registers that are declared volatile, though their type may be a screen's.
    pub(super) fn use_volatile_variable(&mut self) -> Option<Code> {
        let ty = Some(self.some_type(|_| true)).filter(|_| self.style.has_volatile)?;
        let (address, kind) = self.device_address(&ty, true);
        let text = format!("{} absolute {}; volatile", ty.name, self.as_number(address));
        let variable = Place::at(self.temporary(&text), &ty, address, kind, 0);
        Some(self.touch(variable))
    }

    pub(super) fn peek_or_poke(&mut self) -> Option<Code> {
        self.dialect.has_peek.then_some(())?;
        let byte = self.type_named("byte");
        let (address, _) = self.device_address(&byte, false);
        let at = self.perhaps_hidden(address).text;
        if self.dice.chance(50) {
            let range = Range::new(0, 255);
            return Some(self.show(Value::new(format!("peek({at})"), range, move |world| {
                world.load(address, 1)
            })));
        }
        let value = self.value(&byte);
        Some(Code::line(format!("poke({at}, {});", value.text), move |world| {
            let number = (value.of)(world);
            world.store(address, 1, number);
        }))
    }

    fn byte_count(&mut self, most: i64) -> Value {
        let count = if self.dice.chance(60) { most } else { self.dice.between(0, most) };
        self.perhaps_hidden(count)
    }

    pub(super) fn fill(&mut self) -> Option<Code> {
        self.dialect.mover?;
        let ty = self.some_type(|_| true);
        let (place, count) = (self.place(&ty, self.want(Kind::Any)), self.byte_count(ty.size));
        let filler = self.types[0].clone();
        let value = self.value(&filler);
        let byte = self.confine(value, Range::new(0, if filler.size == 1 { 255 } else { 127 }));
        let line = format!("fillchar({}, {}, chr({}));", place.text, count.text, byte.text);
        Some(Code::line(line, move |world| {
            let (address, byte) = ((place.address)(world), (byte.of)(world));
            let bytes = vec![byte as u8; (count.of)(world) as usize];
            world.write(address, &bytes);
        }))
    }

    /// At most one is a device, since nothing says how their cycles would be interleaved.
    pub(super) fn sides_of_copy(&mut self) -> [Kind; 2] {
        let other = if self.devices.is_some() { Kind::Plain } else { Kind::Any };
        self.context.may_read_device = false;
        self.dice.pick(&[[Kind::Any, other], [other, Kind::Any]])
    }

    pub(super) fn move_bytes(&mut self) -> Option<Code> {
        let mover = self.dialect.mover?;
        let [from, to] = self.sides_of_copy().map(|kind| {
            let ty = self.some_type(|_| true);
            self.place(&ty, self.want(kind))
        });
        let count = self.byte_count(from.ty.size.min(to.ty.size));
        let line = format!("{mover}({}, {}, {});", from.text, to.text, count.text);
        Some(Code::line(line, move |world| {
            let (from, to, count) = ((from.address)(world), (to.address)(world), (count.of)(world));
            if mover == "moveleft" && (from..from + count).contains(&to) {
                for offset in 0..count {
                    let byte = world.read(from + offset, 1);
                    world.write(to + offset, &byte);
                }
            } else {
                let bytes = world.read(from, count);
                world.write(to, &bytes);
            }
        }))
    }
}
