//! The families of programs, and what each one's programs are made of.

use clap::ValueEnum;
use crosspas_linker::Cpu;

use super::Writer;
use super::dialects::{Dialect, MODERN, PERIOD};
use super::handlers::Handler;
use super::pointers::Route;
use super::statements::{COMMON, Statement};
use crate::generator::dice::Dice;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Family {
    /// The whole language, from the general generator
    General,
    /// Registers and screens, reached by every route
    Hardware,
    /// Variables and pointers that are seen as other types, or as bytes
    Puns,
    /// Text and typed files, on the simulator, FLEX and MDOS
    Files,
    /// Units, as sources and as objects of each form
    Units,
    /// The five period dialects
    Period,
    /// Interrupt handlers in Pascal and in assembly
    Handlers,
    /// `asm` blocks of every size
    Assembly,
}

impl Family {
    /// The length is prime, so each family meets every rotation of the options.
    const MIX: [Family; 23] = {
        use Family::*;
        [
            General, Hardware, General, Period, General, Units, General, Handlers, General, Puns,
            General, Hardware, General, Files, General, Period, General, Units, General, Handlers,
            General, Hardware, Assembly,
        ]
    };

    pub fn of(seed: u64) -> Family {
        Family::MIX[(seed % Family::MIX.len() as u64) as usize]
    }
}

/// What one program is like. Each leaves out most features, so that no one of them hides another:
/// a single cast might make a compiler careful with every pointer.
#[derive(Default)]
pub struct Style {
    /// A kind appears as often as its weight.
    pub statements: Vec<Statement>,
    pub routes: Vec<Route>,
    /// The percentage of places that are reached through a pointer.
    pub indirection: i64,
    pub has_devices: bool,
    pub has_fixed_variables: bool,
    pub has_address_operator: bool,
    pub has_volatile: bool,
    pub has_puns: bool,
    pub has_jumps: bool,
    pub has_division: bool,
    pub has_reals: bool,
    /// Its files are texts, and not typed.
    pub has_texts: bool,
    pub units: usize,
    pub system: Option<&'static str>,
    pub handler: Option<Handler>,
}

const BYTES: [(usize, Statement); 2] = [(2, Writer::fill), (2, Writer::move_bytes)];

const DEVICES: [(usize, Statement); 3] =
    [(2, Writer::poll), (2, Writer::use_volatile_variable), (5, Writer::peek_or_poke)];

const LIBRARY: [(usize, Statement); 4] = [
    (7, Writer::use_strings),
    (5, Writer::use_reals),
    (2, Writer::use_sets),
    (2, Writer::asm_block),
];

impl Style {
    pub fn new(family: Family, cpu: Cpu, dice: &mut Dice) -> (Style, &'static Dialect) {
        let period = &PERIOD[dice.between(0, PERIOD.len() as i64 - 1) as usize];
        let dialect = if family == Family::Period { period } else { &MODERN };
        let mut style = Style {
            routes: (0..dice.pick(&[1, 1, 2, 3])).map(|_| dice.pick(dialect.routes)).collect(),
            indirection: dice.pick(&[10, 30, 60]),
            has_fixed_variables: dice.chance(60),
            has_address_operator: dialect.has_address_operator && dice.chance(60),
            has_jumps: dice.chance(15),
            ..Style::default()
        };
        let (mut always, mut optional) = (COMMON[..2].to_vec(), COMMON[2..].to_vec());
        match family {
            Family::General => unreachable!("those programs have their own generator"),
            Family::Hardware => {
                (style.has_devices, style.has_puns) = (true, dice.chance(20));
                style.has_volatile = dice.chance(20);
            }
            Family::Puns => (style.has_puns, style.indirection) = (true, dice.pick(&[30, 60])),
            Family::Files => {
                (style.has_jumps, style.has_texts) = (dice.chance(75), dice.chance(50));
                let system = dice.pick(&[None, Some("flex"), Some("mdos")]);
                style.system = system.filter(|_| matches!(cpu, Cpu::M6800 | Cpu::M6809));
                always = vec![(2, COMMON[0].1), (12, Writer::write_to_file), (8, Writer::call)];
                optional.push((1, Writer::read_closed_file));
            }
            Family::Units => {
                (style.has_devices, style.has_puns) = (dice.chance(60), dice.chance(20));
                style.units = dice.pick(&[1, 1, 2]);
                always.push((6, Writer::call));
            }
            Family::Period => {
                style.has_devices = !dialect.has_compatible_parameters && dice.chance(70);
                style.has_jumps |= dialect.has_compatible_parameters;
                always.push((if style.has_jumps { 6 } else { 0 }, Writer::call));
            }
            Family::Handlers => {
                use Handler::*;
                let handler = dice.pick(&[Named, Named, Named, Stored, Inline, Linked, Linked]);
                style.units = usize::from(handler == Linked || dice.chance(20));
                (style.has_division, style.has_reals) = (true, dice.chance(15));
                // A handler has no heap to point into.
                (style.handler, style.has_address_operator) = (Some(handler), true);
                always.push((4, Writer::request));
                optional.extend(LIBRARY);
            }
            Family::Assembly => always.push((8, Writer::asm_block)),
        }
        always.push((if style.has_puns { 6 } else { 1 }, Writer::focus));
        if style.has_devices {
            optional.extend(DEVICES);
        }
        if (style.has_devices || style.has_puns) && dice.chance(50) {
            always.extend(BYTES);
        }
        always.push((if style.has_jumps { 5 } else { 0 }, Writer::jump));
        always.extend(optional.into_iter().filter(|_| dice.chance(75)));
        style.statements = always.into_iter().flat_map(|(weight, it)| vec![it; weight]).collect();
        (style, dialect)
    }
}
