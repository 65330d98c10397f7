//! A board's console: a serial chip, or two routines of the user's.

use serde::Deserialize;
use toml::Spanned;

use super::file::{Checker, Name, overlap};
use super::{Board, Line};
use crate::PlatformError;

const USUAL_BAUD: u32 = 9600;
/// A start bit, eight bits of data and a stop bit.
const CHARACTER_BITS: u64 = 10;
/// No CPU goes round the loop that waits for a W65C51 in fewer cycles.
const PAUSE_LOOP_CYCLES: u64 = 5;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Description {
    chip: Option<Spanned<Name>>,
    address: Option<Spanned<u32>>,
    stride: Option<Spanned<u32>>,
    control: Option<Spanned<u8>>,
    command: Option<Spanned<u8>>,
    baud: Option<Spanned<u32>>,
    interrupt: Option<Spanned<String>>,
    put: Option<Spanned<Name>>,
    get: Option<Spanned<Name>>,
    #[serde(default)]
    newline: Newline,
    echo: Option<bool>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Newline {
    #[default]
    Crlf,
    Lf,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Console {
    pub port: Port,
    /// Lines of output end in CR LF.
    pub carriage_returns: bool,
    /// Input is shown as it is typed, and can be corrected until its line ends.
    pub echoes: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Port {
    Chip(Serial),
    Routines { put: Routine, get: Routine },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Routine {
    Symbol(String),
    Address(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chip {
    Mc6850,
    Mos6551,
    W65c51,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Serial {
    pub chip: Chip,
    pub address: u32,
    pub stride: u32,
    pub line: Option<Line>,
    pub character_cycles: u64,
    control: u8,
    command: u8,
}

pub(super) fn read(
    checker: &Checker,
    table: &Spanned<Description>,
    board: &Board,
    clock: u32,
) -> Result<Console, PlatformError> {
    let file = table.get_ref();
    let port = match (&file.chip, &file.address, &file.put, &file.get) {
        (Some(chip), Some(address), None, None) => {
            Port::Chip(serial(checker, file, (chip, address), board, clock)?)
        }
        (None, None, Some(put), Some(get)) if !file.mentions_a_chip() => {
            Port::Routines { put: routine(checker, put)?, get: routine(checker, get)? }
        }
        _ => {
            let cause = "expected either a `chip` with its `address`, or `put` and `get`";
            return Err(checker.wrong(table, cause));
        }
    };
    let carriage_returns = file.newline == Newline::Crlf;
    Ok(Console { port, carriage_returns, echoes: file.echo.unwrap_or(true) })
}

impl Description {
    fn mentions_a_chip(&self) -> bool {
        let Description { stride, control, command, baud, interrupt, .. } = self;
        stride.is_some()
            || control.is_some()
            || command.is_some()
            || baud.is_some()
            || interrupt.is_some()
    }
}

fn routine(checker: &Checker, name: &Spanned<Name>) -> Result<Routine, PlatformError> {
    match name.get_ref() {
        &Name::Number(address) => Ok(Routine::Address(checker.span(address, 1, name)?.start)),
        Name::Text(symbol) => {
            let is_symbol = symbol.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
                && symbol.chars().all(|it| it.is_ascii_alphanumeric() || "_.".contains(it));
            checker.require(is_symbol, name, "expected the symbol or the address of a routine")?;
            Ok(Routine::Symbol(symbol.clone()))
        }
    }
}

fn serial(
    checker: &Checker,
    file: &Description,
    (name, address): (&Spanned<Name>, &Spanned<u32>),
    board: &Board,
    clock: u32,
) -> Result<Serial, PlatformError> {
    let (chip, registers, usual_control) = match name.get_ref().text().to_uppercase().as_str() {
        "6850" => (Chip::Mc6850, 2, 0x15),
        "6551" => (Chip::Mos6551, 4, 0x1E),
        "65C51" => (Chip::W65c51, 4, 0x1E),
        _ => return Err(checker.wrong(name, "the chip must be \"6850\", \"6551\" or \"65C51\"")),
    };
    let positive = |number: &Option<Spanned<u32>>, usual| match number {
        Some(zero) if *zero.get_ref() == 0 => Err(checker.wrong(zero, "this cannot be 0")),
        _ => Ok(number.as_ref().map_or(usual, |number| *number.get_ref())),
    };
    let (stride, baud) = (positive(&file.stride, 1)?, positive(&file.baud, USUAL_BAUD)?);
    let span =
        checker.span(*address.get_ref(), u64::from(stride) * (registers - 1) + 1, address)?;
    checker.require(!overlap(&span, &board.rom), address, "the chip overlaps the ROM")?;
    checker.require(!overlap(&span, &board.ram), address, "the chip overlaps the RAM")?;
    if let Some(command) = &file.command {
        checker.require(chip != Chip::Mc6850, command, "the 6850 has no command register")?;
    }
    Ok(Serial {
        chip,
        address: span.start,
        stride,
        line: file.interrupt.as_ref().map(|name| line(checker, name, board)).transpose()?,
        character_cycles: (u64::from(clock) * CHARACTER_BITS).div_ceil(baud.into()).max(1),
        control: file.control.as_ref().map_or(usual_control, |it| *it.get_ref()),
        command: file.command.as_ref().map_or(0x0B, |it| *it.get_ref()),
    })
}

fn line(checker: &Checker, name: &Spanned<String>, board: &Board) -> Result<Line, PlatformError> {
    let lines = || board.vectors.iter().filter_map(|it| Some((it.name.as_str(), it.line?)));
    lines().find(|(known, _)| known == name.get_ref()).map(|(_, line)| line).ok_or_else(|| {
        let names: Vec<_> = lines().map(|(name, _)| name).collect();
        checker.wrong(name, format!("the chip's interrupt must be one of {}", names.join(", ")))
    })
}

impl Console {
    /// What the unit `platform` tests.
    pub(super) fn defines(&self) -> impl Iterator<Item = &'static str> {
        let is_own = matches!(self.port, Port::Routines { .. });
        let facts = [("CONSOLE", true), ("ECHO", self.echoes), ("OWN_ROUTINES", is_own)];
        facts.into_iter().filter(|&(_, holds)| holds).map(|(name, _)| name)
    }

    pub(super) fn symbols(&self) -> Vec<&str> {
        let Port::Routines { put, get } = &self.port else { return Vec::new() };
        let symbols = [put, get].into_iter().filter_map(|routine| match routine {
            Routine::Symbol(name) => Some(name.as_str()),
            Routine::Address(_) => None,
        });
        symbols.collect()
    }

    /// The writes that reset the chip and start it.
    pub(super) fn setup(&self) -> Vec<(u32, u8)> {
        let Port::Chip(serial) = &self.port else { return Vec::new() };
        let writes = match serial.chip {
            Chip::Mc6850 => vec![(0, 0x03), (0, serial.control)],
            _ => vec![(1, 0), (3, serial.control), (2, serial.command)],
        };
        writes.into_iter().map(|(register, byte)| (serial.register(register), byte)).collect()
    }

    pub(super) fn equates(&self) -> String {
        let mut values = match &self.port {
            Port::Chip(serial) => serial.equates(),
            Port::Routines { put, get } => vec![("PUT", put.operand()), ("GET", get.operand())],
        };
        values.push(("CONSOLE", "1".to_owned()));
        values.extend(self.carriage_returns.then(|| ("CARRIAGE_RETURNS", "1".to_owned())));
        let imports = self.symbols().into_iter().map(|name| format!("        xref    {name}\n"));
        imports.chain(values.iter().map(|(name, value)| format!("{name} equ {value}\n"))).collect()
    }
}

impl Routine {
    fn operand(&self) -> String {
        match self {
            Routine::Symbol(name) => name.clone(),
            Routine::Address(address) => format!("${address:X}"),
        }
    }
}

impl Serial {
    fn register(&self, number: u32) -> u32 {
        self.address + number * self.stride
    }

    fn equates(&self) -> Vec<(&'static str, String)> {
        let (status, data, has_room, has_received) =
            if self.chip == Chip::Mc6850 { (0, 1, 0x02, 0x01) } else { (1, 0, 0x10, 0x08) };
        let mut values = vec![
            ("STATUS", self.register(status)),
            ("DATA", self.register(data)),
            ("HAS_ROOM", has_room),
            ("HAS_RECEIVED", has_received),
        ];
        let turns = self.character_cycles.div_ceil(PAUSE_LOOP_CYCLES).min(0xFEFF) as u32;
        values.extend((self.chip == Chip::W65c51).then_some(("PAUSE", turns + 1)));
        values.into_iter().map(|(name, value)| (name, format!("${value:X}"))).collect()
    }
}
