//! `crosspas where`: from the address that a run-time error printed on a real machine to its line.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use crosspas::{Ending, Frame, Outcome};
use crosspas_ir::Fault;
use crosspas_linker::{LineTable, read_executable};

use super::arguments::Program;
use super::files::{Files, Kind};
use super::run::sources_of;

#[derive(Args)]
pub struct Where {
    /// The address in hex, or the whole message, as in "Error 02 at 1A3F"
    #[arg(value_name = "ADDRESS", value_parser = message)]
    message: Message,

    // The files and options that built the program, or else its ELF image.
    #[command(flatten)]
    program: Program,
}

#[derive(Clone, Copy)]
struct Message {
    fault: Option<Fault>,
    /// Where the call of the failed check would return to.
    address: u32,
}

fn message(text: &str) -> Result<Message, String> {
    let hex = |word: &str| {
        let digits = word.strip_prefix('$').or(word.strip_prefix("0x")).unwrap_or(word);
        u32::from_str_radix(digits, 16).map_err(|_| format!("`{word}` is not a number in hex"))
    };
    match text.to_lowercase().split_whitespace().collect::<Vec<_>>()[..] {
        [address] => Ok(Message { fault: None, address: hex(address)? }),
        ["error", code, "at", address] => {
            let fault = u8::try_from(hex(code)?).ok().and_then(Fault::from_code);
            let fault = fault.ok_or_else(|| format!("there is no error {code}"))?;
            Ok(Message { fault: Some(fault), address: hex(address)? })
        }
        _ => Err("expected an address, or a message such as \"Error 02 at 1A3F\"".to_owned()),
    }
}

pub fn locate(Where { message, program }: &Where, files: &Files) -> Result<()> {
    let (lines, call) = (line_table(program, files)?, message.address.wrapping_sub(1));
    let places: Vec<_> = lines.places_at(call).filter(|place| place.line > 0).collect();
    let Some(outermost) = places.last() else {
        let address = message.address;
        bail!("no line of Pascal leads to ${address:04X}; are the files and options the same?");
    };
    let shown = places.iter().filter(|place| !place.library || outermost.library);
    let trace: Vec<_> = shown.map(|&place| Frame::from(place)).collect();
    let ending = message.fault.map_or(Ending::Crash("a check failed".to_owned()), Ending::Fault);
    let outcome = Outcome { ending, trace, cycles: 0, offence: None };
    files.write(&[(PathBuf::from("-"), outcome.report(&sources_of(&outcome, files)).into())])
}

fn line_table(program: &Program, files: &Files) -> Result<LineTable> {
    if let [path] = &program.files[..]
        && Kind::of(path) == Kind::Pascal
        && let image = files.read(path)?
        && image.bytes.starts_with(b"\x7FELF")
    {
        let object = read_executable(&image.name, &image.bytes).context(image.name)?;
        return Ok(LineTable::of_executable(&object));
    }
    Ok(program.image(files)?.0.lines)
}
