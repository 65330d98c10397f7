//! Blocks, and the statements that every family has.

use std::mem::take;

use crosspas_ir::Range;

use super::Writer;
use super::model::{CELL, Code, Value, contents};
use super::places::{Kind, Place};
use super::scopes::Licence;
use super::types::Shape;
use crate::generator::text::{governed, if_else};

/// Writes one kind of statement, if that can be done here.
pub type Statement = fn(&mut Writer) -> Option<Code>;

/// Each with its weight.
pub const COMMON: [(usize, Statement); 9] = [
    (8, Writer::assignment),
    (3, Writer::output),
    (1, Writer::copy),
    (2, Writer::pointer_assignment),
    (2, Writer::branch),
    (2, Writer::for_loop),
    (1, Writer::with),
    (4, Writer::call),
    (1, Writer::step),
];

impl Writer {
    /// A statement after the lines that its pointers need.
    pub(super) fn with_preparation(&mut self, make: impl FnOnce(&mut Self) -> Code) -> Code {
        let outer = take(&mut self.before);
        let code = make(self);
        let lines = std::mem::replace(&mut self.before, outer);
        Code::sequence(lines.into_iter().chain([code]))
    }

    pub(super) fn block(&mut self, most: i64) -> Code {
        let count = self.dice.between((most + 1) / 2, most);
        Code::sequence((0..count).filter_map(|_| self.part(Self::statement)).collect::<Vec<_>>())
    }

    fn statement(&mut self) -> Code {
        self.with_preparation(|it| {
            loop {
                it.context.may_read_device = true;
                if let Some(code) = it.dice.pick(&it.style.statements)(it) {
                    return code;
                }
            }
        })
    }

    /// The body of a structured statement.
    pub(super) fn inner_block(&mut self) -> Code {
        self.context.fuel -= 1;
        let block = self.block(3);
        self.context.fuel += 1;
        block
    }

    /// The statements of a routine or of the program, perhaps with a label for `goto` among them.
    pub(super) fn body(&mut self, most: i64) -> Code {
        if !(self.style.has_jumps
            && self.dice.chance(if self.top() == self.module() { 90 } else { 40 }))
        {
            return self.block(most);
        }
        let (level, label) = (self.top(), self.number());
        self.scopes[level].labels.push(label);
        self.context.labels.push((level, label));
        let Code { mut lines, run } = self.block(most * 2 / 3);
        self.context.labels.pop();
        lines.push(format!("{label}: ;"));
        let landing = move |to| if to == label { Ok(()) } else { Err(to) };
        let first = Code::new(lines, move |world| run(world).or_else(landing));
        Code::sequence([first, self.block(most / 3)])
    }

    pub(super) fn jump(&mut self) -> Option<Code> {
        let &(_, label) = self.dice.pick_from(&self.context.labels)?;
        let Value { text, of, .. } = self.condition();
        let lines = vec![format!("if {text} then goto {label};")];
        Some(Code::new(lines, move |world| if of(world) == 1 { Err(label) } else { Ok(()) }))
    }

    /// Gives a value to the place, and now and then another at once.
    fn assign_to(&mut self, place: Place) -> Code {
        let value = self.value(&place.ty);
        let again = self.dice.chance(15).then(|| self.first_value(&place.ty));
        let values = [value].into_iter().chain(again);
        Code::sequence(values.map(|value| place.clone().assign(value)))
    }

    /// Sets or shows some scalar within a place.
    pub(super) fn touch(&mut self, whole: Place) -> Code {
        self.context.may_read_device = false;
        let scalar = self.some_type(|it| it.range().is_some() && whole.ty.holds(it));
        let part = self.select(whole, &scalar);
        if self.dice.chance(55) { self.assign_to(part) } else { self.show(part.read()) }
    }

    fn assignment(&mut self) -> Option<Code> {
        let ty = self.some_scalar();
        let place = self.place(&ty, self.want(Kind::Any));
        Some(self.assign_to(place))
    }

    /// Of a whole array or record. Puns could make the two overlap in part.
    fn copy(&mut self) -> Option<Code> {
        let ty = Some(self.some_type(|_| true)).filter(|ty| ty.range().is_none())?;
        let kinds = if self.style.has_puns { [Kind::Plain; 2] } else { self.sides_of_copy() };
        let [from, to] = kinds.map(|kind| self.place(&ty, self.want(kind)));
        Some(Code::line(format!("{} := {};", to.text, from.text), move |world| {
            let (to, from) = ((to.address)(world), (from.address)(world));
            let bytes = world.read(from, ty.size);
            world.write(to, &bytes);
        }))
    }

    fn pointer_assignment(&mut self) -> Option<Code> {
        let (ty, level) = (self.some_type(|_| true), self.some_level(self.top()));
        let link = self.pointer_variable(level, &ty, Kind::Any);
        Some(link.assign(self.pointer(&ty, self.lasting(level))))
    }

    /// `inc` or `dec`, which wrap without their checks.
    fn step(&mut self) -> Option<Code> {
        let ty = Some(self.some_integer()).filter(|_| self.dialect.name == "modern")?;
        let (place, (name, sign)) =
            (self.source(&ty, 2), self.dice.pick(&[("inc", 1), ("dec", -1)]));
        let amount = self.dice.pick(&[1, 1, 1, 2, 100]);
        let line = format!("{{$R-}} {name}({}, {amount}); {{$R+}}", place.text);
        Some(Code::line(line, move |world| {
            let address = (place.address)(world);
            let number = place.load(world, address);
            world.store(address, ty.size, number + sign * amount);
        }))
    }

    /// Prints a value; where that is not allowed, adds it to a checksum.
    pub(super) fn show(&mut self, value: Value) -> Code {
        if self.context.licence != Licence::Free {
            let checksum = self.checksum();
            let sum = self.digest(&checksum.ty, checksum.clone().read(), value);
            return checksum.assign(sum);
        }
        let show = self.dialect.show;
        print(value, "", show)
    }

    fn output(&mut self) -> Option<Code> {
        let (ty, width) = (self.some_integer(), self.dice.between(2, 7) as usize);
        let is_free = self.context.licence == Licence::Free;
        Some(match (self.dice.between(0, 7), self.dialect.truths, self.dialect.show_in) {
            (0, Some(truths), _) if is_free => {
                print(self.condition(), "", move |holds| truths[holds as usize].into())
            }
            (1, _, Some(show)) if is_free => {
                print(self.value(&ty), &format!(":{width}"), move |number| show(number, width))
            }
            _ => {
                let value = self.value(&ty);
                self.show(value)
            }
        })
    }

    fn branch(&mut self) -> Option<Code> {
        self.context.fuel.checked_sub(1)?;
        let (condition, then) = (self.condition(), self.inner_block());
        let otherwise = if self.dice.chance(40) { self.inner_block() } else { Code::sequence([]) };
        let lines = match otherwise.lines.is_empty() {
            true => governed(format!("if {} then", condition.text), then.lines),
            false => if_else(&condition.text, then.lines, otherwise.lines),
        };
        Some(Code::new(lines, move |world| match (condition.of)(world) {
            1 => (then.run)(world),
            _ => (otherwise.run)(world),
        }))
    }

    fn for_loop(&mut self) -> Option<Code> {
        self.context.fuel.checked_sub(1)?;
        let bounds = match self.some_type(|_| true).shape {
            Shape::Array(bounds, _) if self.context.counters.is_empty() => bounds,
            _ => Range::new(1, self.dice.between(1, 4)),
        };
        let is_downward = self.dice.chance(25);
        Some(self.counted(bounds, is_downward, |it, counter| {
            it.context.counters.push(counter);
            let body = it.inner_block();
            it.context.counters.pop();
            body
        }))
    }

    pub(super) fn counted(
        &mut self,
        bounds: Range,
        is_downward: bool,
        body: impl FnOnce(&mut Self, Value) -> Code,
    ) -> Code {
        let (name, cell) = (self.declare(self.top(), "i", "integer"), self.allocate(CELL));
        let (low, high) = (bounds.low, self.perhaps_hidden(bounds.high).text);
        let heading = match is_downward {
            true => format!("for {name} := {high} downto {low} do"),
            false => format!("for {name} := {low} to {high} do"),
        };
        let Code { lines, run } =
            body(self, Value { text: name, range: bounds, of: contents(cell) });
        Code::new(governed(heading, lines), move |world| {
            (low..=bounds.high).try_for_each(|trip| {
                world.store(cell, CELL, if is_downward { low + bounds.high - trip } else { trip });
                run(world)
            })
        })
    }

    fn with(&mut self) -> Option<Code> {
        self.context.fuel.checked_sub(1)?;
        let records = self.types.iter().filter(|ty| matches!(ty.shape, Shape::Record(_)));
        let ty = self.dice.pick_from(records)?.clone();
        let (record, cell) = (self.place(&ty, self.want(Kind::Any)), self.allocate(CELL));
        let opened = Place { address: contents(cell), ..record.clone() }.fields("");
        let outer = self.context.near.clone();
        self.context.near.retain(|field| opened.iter().all(|it| it.text != field.text));
        self.context.near.extend(opened);
        let Code { lines, run } = self.inner_block();
        self.context.near = outer;
        Some(Code::new(governed(format!("with {} do", record.text), lines), move |world| {
            let address = (record.address)(world);
            world.store(cell, CELL, address);
            run(world)
        }))
    }
}

fn print(value: Value, width: &str, show: impl Fn(i64) -> String + 'static) -> Code {
    Code::line(format!("writeln({}{width});", value.text), move |world| {
        let number = (value.of)(world);
        world.print(&show(number));
    })
}
