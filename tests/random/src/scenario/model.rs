//! What a program means, worked out with nothing of the compiler. Each piece of Pascal is written
//! together with a closure that does the same to a [`World`].

use std::collections::HashMap;
use std::rc::Rc;

use crosspas_ir::Range;
use crosspas_simulator::Access;

use crate::devices::Devices;
use crate::generator::text::Lines;

/// The model's own variables lie above every CPU's address space, and so clear of the devices.
pub const FIRST_VARIABLE: i64 = 1 << 24;

/// The room for a pointer or a counter, whose bytes no program looks at.
pub const CELL: i64 = 4;

pub type Label = u32;

/// The error is a `goto` on its way to its label.
pub type Flow = Result<(), Label>;
pub type Action = Rc<dyn Fn(&mut World) -> Flow>;
pub type Meaning = Rc<dyn Fn(&mut World) -> i64>;

#[derive(Default)]
pub struct World {
    pub is_big_endian: bool,
    pub devices: Option<Devices>,
    pub output: String,
    /// The bus cycles that the devices see, grouped by the access that makes them.
    pub bursts: Vec<Vec<Access>>,
    pub files: HashMap<String, Vec<i64>>,
    /// The first address that no variable has.
    pub free: i64,
    pub steps: u64,
    pub memory: HashMap<i64, u8>,
}

impl World {
    pub fn read(&mut self, address: i64, size: i64) -> Vec<u8> {
        let addresses = address..address + size;
        let Some(devices) = self.devices.filter(|_| address < FIRST_VARIABLE) else {
            return addresses.map(|at| *self.memory.get(&at).expect("variables are set")).collect();
        };
        let (mut bytes, mut burst) = (Vec::new(), Vec::new());
        for at in addresses {
            let byte = self.memory.entry(at).or_insert(Devices::first_byte(at as u32));
            bytes.push(*byte);
            burst.push(Access::Read(at as u32, *byte));
            *byte = devices.after_reading(at as u32, *byte);
        }
        self.bursts.push(burst);
        bytes
    }

    pub fn write(&mut self, address: i64, bytes: &[u8]) {
        self.steps += 1;
        let cells = (address..).zip(bytes.iter().copied());
        self.memory.extend(cells.clone());
        if address < FIRST_VARIABLE {
            self.bursts.push(cells.map(|(at, byte)| Access::Write(at as u32, byte)).collect());
        }
    }

    /// The bytes as a number without a sign.
    pub fn load(&mut self, address: i64, size: i64) -> i64 {
        let bytes = self.high_byte_first(address, size);
        bytes.into_iter().fold(0, |number, byte| number << 8 | i64::from(byte))
    }

    fn high_byte_first(&mut self, address: i64, size: i64) -> Vec<u8> {
        let mut bytes = self.read(address, size);
        if !self.is_big_endian {
            bytes.reverse();
        }
        bytes
    }

    pub fn store(&mut self, address: i64, size: i64, number: i64) {
        let mut bytes = number.to_le_bytes()[..size as usize].to_vec();
        if self.is_big_endian {
            bytes.reverse();
        }
        self.write(address, &bytes);
    }

    pub fn print(&mut self, line: &str) {
        self.steps += 1;
        self.output += line;
        self.output.push('\n');
    }
}

/// Statements.
#[derive(Clone)]
pub struct Code {
    pub lines: Lines,
    pub run: Action,
}

impl Code {
    pub fn new(lines: Lines, run: impl Fn(&mut World) -> Flow + 'static) -> Code {
        Code { lines, run: Rc::new(run) }
    }

    /// A line that no `goto` leaves.
    pub fn line(text: String, run: impl Fn(&mut World) + 'static) -> Code {
        Code::new(vec![text], move |world| {
            run(world);
            Ok(())
        })
    }

    /// A line that changes nothing that the model keeps.
    pub fn inert(text: String) -> Code {
        Code::line(text, |_| {})
    }

    pub fn sequence(parts: impl IntoIterator<Item = Code>) -> Code {
        let (lines, runs): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|it| (it.lines, it.run)).unzip();
        Code::new(lines.concat(), move |world| runs.iter().try_for_each(|run| run(world)))
    }
}

/// An expression: a number, a pointer as its address, or a condition as 0 or 1.
#[derive(Clone)]
pub struct Value {
    pub text: String,
    pub range: Range,
    pub of: Meaning,
}

impl Value {
    pub fn new(text: String, range: Range, of: impl Fn(&mut World) -> i64 + 'static) -> Value {
        Value { text, range, of: Rc::new(of) }
    }

    pub fn literal(number: i64) -> Value {
        let text = if number < 0 { format!("({number})") } else { number.to_string() };
        Value::new(text, Range::new(number, number), move |_| number)
    }

    pub fn condition(text: String, holds: impl Fn(&mut World) -> bool + 'static) -> Value {
        Value::new(text, Range::new(0, 1), move |world| holds(world).into())
    }

    pub fn pointer(text: String, of: Meaning) -> Value {
        Value { text, range: Range::new(0, u32::MAX.into()), of }
    }

    /// Another expression that has this one inside it.
    pub fn map(self, text: String, range: Range, change: impl Fn(i64) -> i64 + 'static) -> Value {
        Value::new(text, range, move |world| change((self.of)(world)))
    }

    /// A line after which the model has this value in `cell`.
    pub fn kept_in(self, cell: i64, line: String) -> Code {
        Code::line(line, move |world| {
            let number = (self.of)(world);
            world.store(cell, CELL, number);
        })
    }
}

pub fn contents(cell: i64) -> Meaning {
    Rc::new(move |world| world.load(cell, CELL))
}

/// The number in `range` that has the same low bits.
pub fn wrapped(number: i64, range: Range) -> i64 {
    number.wrapping_sub(range.low).rem_euclid(range.high - range.low + 1) + range.low
}
