//! Writes a random program that uses hardware, files, units, a period dialect or a handler, and
//! works out what it must print and which bus cycles it must make.
//!
//! One writer serves every [`Family`]. Each statement is made together with its meaning in the
//! [`model`], and statements of any kinds nest freely.

mod assembly;
mod dialects;
mod families;
mod files;
mod handlers;
mod library;
mod memory;
mod model;
mod modules;
mod places;
mod pointers;
mod routines;
mod scopes;
mod statements;
mod types;
mod values;

use std::collections::{BTreeMap, BTreeSet};
use std::mem::{replace, take};
use std::rc::Rc;

use crosspas::Ending;
use crosspas_linker::Cpu;

use crate::case::{Case, Form};
use crate::devices::Devices;
use crate::generator::PartId;
use crate::generator::dice::Dice;
use crate::generator::text::Lines;
use dialects::Dialect;
pub use families::Family;
use families::Style;
use files::File;
use model::{Code, FIRST_VARIABLE, World};
use places::Place;
use scopes::{Context, Scope};
use types::Type;

/// Enough for a step that prints a number, with a handler that takes most of the time.
const MOST_CYCLES_A_STEP: u64 = 50_000;

struct Writer {
    seed: u64,
    dice: Dice,
    pruned: BTreeSet<PartId>,
    parts: Vec<PartId>,
    cpu: Cpu,
    dialect: &'static Dialect,
    style: Style,
    devices: Option<Devices>,
    types: Vec<Rc<Type>>,
    /// The name and the text of each type that is not predefined.
    definitions: Vec<(String, String)>,
    scopes: Vec<Scope>,
    context: Context,
    /// What must run before the statement that is being written.
    before: Vec<Code>,
    /// The variables that are shown at the end of the program.
    globals: Vec<Place>,
    /// Those of the routines that have been written.
    closed_files: Vec<File>,
    /// By the text of its type, the variable that reads closed files again.
    readers: BTreeMap<String, String>,
    /// What the handler does for each request.
    jobs: Vec<Lines>,
    /// The variables that linked assembly names.
    symbols: BTreeSet<String>,
    names: u32,
    /// The model's next address.
    free: i64,
}

/// The program of a family for a seed and a CPU, less the `pruned` parts.
pub fn generate(family: Family, seed: u64, cpu: Cpu, pruned: &BTreeSet<PartId>) -> Case {
    let mut writer = Writer::new(family, seed, cpu, pruned);
    let (forms, options) = writer.way_to_build();
    let board = writer.style.handler.map(|_| writer.board());
    let body = writer.program();
    let (sources, code) = writer.sources(body, &forms);
    let Writer { devices, free, style, parts, .. } = writer;
    let mut world = World { is_big_endian: cpu != Cpu::Mos6502, devices, free, ..World::default() };
    (code.run)(&mut world).expect("every `goto` has its label");
    Case {
        sources,
        system: style.system,
        options,
        interrupts: board.is_some().then_some(seed),
        board,
        devices,
        input: "0\n",
        output: world.output,
        ending: Ending::Exit(0),
        bursts: world.bursts,
        most_cycles: (world.steps + 1_000) * MOST_CYCLES_A_STEP,
        parts,
    }
}

impl Writer {
    fn new(family: Family, seed: u64, cpu: Cpu, pruned: &BTreeSet<PartId>) -> Writer {
        let mut dice = Dice::new(seed);
        let (style, dialect) = Style::new(family, cpu, &mut dice);
        let high = if cpu == Cpu::M68000 { 0xFF_E000 } else { 0xE000 };
        let base =
            if family == Family::Period { 0x7000 } else { dice.pick(&[0x7000, 0x9000, high]) };
        Writer {
            seed,
            dice,
            pruned: pruned.clone(),
            parts: Vec::new(),
            cpu,
            dialect,
            devices: style.has_devices.then_some(Devices { base }),
            scopes: (0..=style.units).map(|_| Scope::of_module()).collect(),
            style,
            types: Vec::new(),
            definitions: Vec::new(),
            context: Context { fuel: 2, ..Context::default() },
            before: Vec::new(),
            globals: Vec::new(),
            closed_files: Vec::new(),
            readers: BTreeMap::new(),
            jobs: Vec::new(),
            symbols: BTreeSet::new(),
            names: 0,
            free: FIRST_VARIABLE,
        }
    }

    /// The form of each module, and the options for them all.
    fn way_to_build(&mut self) -> (Vec<Form>, String) {
        let (units, dice) = (self.style.units, &mut self.dice);
        // The compiler must see a handler together with the Pascal that it calls.
        let keeps_code = dice.chance(35) && units > 0 && self.style.handler.is_none();
        let choices = match (units, keeps_code) {
            (0, _) => &[Form::Source][..],
            (_, true) => &[Form::Object],
            _ => &[Form::Source, Form::Object, Form::Closed, Form::Closed],
        };
        let forms = (0..=units).map(|_| dice.pick(choices)).collect();
        let mut options = format!("--integer {}", dice.pick(&[16, 16, 16, 32]));
        options += if keeps_code { " --keep-code" } else { "" };
        (forms, options)
    }

    /// All the program's statements but its prologue.
    fn program(&mut self) -> Code {
        self.make_types();
        let (variables, start) = match self.dialect.name == "modern" && self.style.handler.is_none()
        {
            true => ("var zero: integer;", "zero := paramcount;"),
            false => ("var zero: integer; key: char;", "read(key); zero := ord(key) - 48;"),
        };
        self.scopes[0].declarations.push(variables.into());
        self.scopes[0].prologue.push(Code::inert(start.into()));
        let mut code = vec![self.body(6)];
        if let Some(handler) = self.style.handler {
            code = vec![self.interrupted(handler, Code::sequence(code))];
        }
        let top = self.top();
        code.append(&mut self.scopes[top].epilogue);
        for file in [take(&mut self.closed_files), take(&mut self.scopes[top].files)].concat() {
            code.push(self.read_again(&file));
        }
        for place in take(&mut self.globals) {
            code.push(self.each_scalar(&place, &|it, part| it.show(part.read())));
        }
        Code::sequence(code)
    }

    /// Makes a part with dice of its own, unless it has been pruned.
    fn part<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let id = Some(self.dice.next()).filter(|id| !self.pruned.contains(id))?;
        self.parts.push(id);
        let outer = replace(&mut self.dice, Dice::new(id));
        let part = make(self);
        self.dice = outer;
        Some(part)
    }

    fn number(&mut self) -> u32 {
        self.names += 1;
        self.names
    }

    fn name(&mut self, prefix: &str) -> String {
        format!("{prefix}{}", self.number())
    }
}
