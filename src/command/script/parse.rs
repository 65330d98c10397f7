//! Reads the commands of Motorola's RLOAD. Three letters choose a command, and a fourth its variant.

use anyhow::{Result, anyhow, bail, ensure};
use crosspas_linker::{Area, Cursor, Format, MapContents};

/// Where `BASE` puts a program: above MDOS.
const ABOVE_MDOS: u32 = 0x2000;

pub enum Order<'a> {
    Load(Vec<&'a str>),
    Library(Vec<&'a str>),
    Base(u32),
    Start(Area, u32),
    End(Area, u32),
    Cursor(Area, Cursor),
    Define(&'a str, Operand<'a>),
    /// The file, its usual extension and its format.
    Output(&'a str, &'static str, Format),
    Map(MapContents),
    ListUndefined,
    /// None is the console.
    MapOutput(Option<&'a str>),
    Identify(bool),
    /// RLOAD's work file, for which there is no need.
    WorkFile,
    Initialise,
    Exit(Option<Operand<'a>>),
}

pub enum Operand<'a> {
    Number(u32),
    Offset(Area, u32),
    Symbol(&'a str),
}

/// The commands in a line. `;` parts them, and `*` starts a line that is a comment.
pub fn commands(line: &str) -> impl Iterator<Item = &str> {
    let line = if line.trim_start().starts_with('*') { "" } else { line };
    line.split(';').map(str::trim).filter(|command| !command.is_empty())
}

pub fn order(command: &str) -> Result<Order<'_>> {
    let (head, value) = command.split_once('=').unwrap_or((command, ""));
    let (word, symbol) = head.split_once(':').unwrap_or((head, ""));
    let (word, symbol, value) = (word.trim().to_ascii_uppercase(), symbol.trim(), value.trim());
    let (stem, variant) = word.split_at_checked(3).unwrap_or((&word, ""));
    let given =
        || Some(value).filter(|it| !it.is_empty()).ok_or(anyhow!("`=` and a value are missing"));
    let names = || given().map(|names| names.split(',').map(str::trim).collect());
    let sections = MapContents { areas: true, memory: true, ..MapContents::default() };
    Ok(match (stem, variant) {
        ("LOA", _) => Order::Load(names()?),
        ("LIB", _) => Order::Library(names()?),
        ("BAS", _) if value.is_empty() => Order::Base(ABOVE_MDOS),
        ("BAS", _) => Order::Base(number(value)?),
        ("STR", _) => Order::Start(area(variant)?, number(given()?)?),
        ("END", _) => Order::End(area(variant)?, number(given()?)?),
        ("CUR", _) => Order::Cursor(area(variant)?, cursor(given()?)?),
        ("DEF", _) => {
            ensure!(!symbol.is_empty(), "expected `DEF:NAME=VALUE`");
            Order::Define(symbol, operand(given()?)?)
        }
        ("OBJ", "A") => Order::Output(given()?, "LO", Format::Binary),
        ("OBJ", "X") => Order::Output(given()?, "LX", Format::SRecords),
        ("OBJ", _) => bail!("expected OBJA or OBJX"),
        ("MAP", "U") => Order::ListUndefined,
        ("MAP", "S" | "C") => Order::Map(sections),
        ("MAP", "" | "F") => Order::Map(MapContents { areas: true, ..MapContents::USUAL }),
        ("MAP", _) => bail!("expected MAPF, MAPS or MAPU"),
        ("MO", _) => Order::MapOutput(Some(given()?).filter(|name| !name.starts_with('#'))),
        ("IDO", "N") => Order::Identify(true),
        ("IDO", "F" | "FF") => Order::Identify(false),
        ("IF" | "IFO", _) => Order::WorkFile,
        ("INI", _) => Order::Initialise,
        ("EXI", _) if value.is_empty() => Order::Exit(None),
        ("EXI", _) => Order::Exit(Some(operand(value)?)),
        _ => bail!("there is no such command"),
    })
}

/// An area by its name or its first letter.
fn area(name: &str) -> Result<Area> {
    let is_named = |area: &Area| {
        [area.name(), &area.name()[..1]].iter().any(|it| it.eq_ignore_ascii_case(name))
    };
    Area::ALL.into_iter().find(is_named).ok_or(anyhow!("expected the section B, C, D or P"))
}

fn number(text: &str) -> Result<u32> {
    crosspas::number(text).map_err(|cause| anyhow!(cause))
}

fn cursor(text: &str) -> Result<Cursor> {
    let Some(size) = text.strip_prefix('\\') else { return Ok(Cursor::Offset(number(text)?)) };
    let size = number(size)?;
    ensure!(size > 0, "nothing is a multiple of zero");
    Ok(Cursor::Multiple(size))
}

fn operand(text: &str) -> Result<Operand<'_>> {
    if !text.starts_with(|first: char| first == '$' || first.is_ascii_digit()) {
        return Ok(Operand::Symbol(text));
    }
    let (digits, section) = text.split_once(',').unwrap_or((text, "ASCT"));
    let (value, section) = (number(digits.trim())?, section.trim());
    if section.eq_ignore_ascii_case("ASCT") {
        return Ok(Operand::Number(value));
    }
    Ok(Operand::Offset(area(section)?, value))
}
