//! Libraries of objects, in the format of GNU `ar`.

use goblin::archive::{Archive, MAGIC};

use crate::{Object, ObjectError, read_object, write_object};

const HEADER_SIZE: usize = 60;

/// Reads the members of a library; errors and maps will call each `name(member)`.
pub fn read_library(name: &str, bytes: &[u8]) -> Result<Vec<Object>, ObjectError> {
    let archive = Archive::parse(bytes).map_err(|_| ObjectError::NotALibrary)?;
    let members = (0..).map_while(|index| archive.get_at(index));
    let read = |member: &goblin::archive::Member| {
        let contents =
            bytes.get(member.offset as usize..).and_then(|rest| rest.get(..member.size()));
        let member = member.extended_name();
        read_object(&format!("{name}({member})"), contents.ok_or(ObjectError::NotALibrary)?)
            .map_err(|cause| ObjectError::InMember {
                name: member.to_owned(),
                cause: Box::new(cause),
            })
    };
    members.map(read).collect()
}

/// A library of the objects, each under its name, with the index of symbols that GNU `ld` needs.
pub fn write_library(objects: &[Object]) -> Result<Vec<u8>, ObjectError> {
    let (mut names, mut members) = (String::new(), Vec::new());
    let (mut symbols, mut definers) = (String::new(), Vec::new());
    for object in objects {
        for symbol in object.exports() {
            symbols.extend([symbol, "\0"]);
            definers.push(members.len());
        }
        members.extend(member(&format!("/{}", names.len()), &write_object(object)?));
        names.extend([&object.name, "/\n"]);
    }
    let names = member("//", names.as_bytes());
    let index_size = (4 + 4 * definers.len() + symbols.len()).next_multiple_of(2);
    let first_member = MAGIC.len() + HEADER_SIZE + index_size + names.len();
    let words =
        [definers.len()].into_iter().chain(definers.iter().map(|offset| first_member + offset));
    let index: Vec<u8> =
        words.flat_map(|word| (word as u32).to_be_bytes()).chain(symbols.bytes()).collect();
    Ok([MAGIC.to_vec(), member("/", &index), names, members].concat())
}

/// A member with its header, which has no date or owner so that it is the same on every run.
fn member(name: &str, contents: &[u8]) -> Vec<u8> {
    let header = format!("{name:<16}{:<12}{:<6}{:<6}{:<8}{:<10}`\n", 0, 0, 0, 644, contents.len());
    let padding = &b"\n"[..contents.len() % 2];
    [header.as_bytes(), contents, padding].concat()
}
