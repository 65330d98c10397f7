//! A listing: the source beside its addresses, bytes and cycles, with a total for each routine.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use crosspas_linker::{Image, Object};
use rustc_hash::FxHashMap;

use super::Assembler;
use super::sections::Spot;
use super::symbols::is_local;
use crate::disassembler::{Cycles, Dump, disassemble, write_row};

/// Data that would take more rows than this is cut short.
const DATA_ROW_LIMIT: usize = 8;

/// A line of source. `Point` is a spot while the source is read, and an offset after layout.
pub(super) struct Line<Point> {
    text: String,
    /// Its label, unless that is local.
    routine: Option<String>,
    /// The section and the part of it that the line made or labelled.
    extent: Option<(usize, Range<Point>)>,
    is_instruction: bool,
}

impl Assembler {
    pub(super) fn list_line(&mut self, text: &str) {
        if let Some(lines) = &mut self.listing {
            let text = text.trim_end().to_owned();
            lines.push(Line { text, routine: None, extent: None, is_instruction: false });
        }
    }

    /// Notes that the current line reaches as far as the end of its section.
    pub(super) fn list_extent(&mut self) -> Option<&mut Line<Spot>> {
        let line = self.listing.as_mut()?.last_mut()?;
        let end = self.sections.current().end();
        let start = line.extent.as_ref().map_or(end, |(_, extent)| extent.start);
        line.extent = Some((self.sections.current_index() as usize, start..end));
        Some(line)
    }

    pub(super) fn list_label(&mut self, name: &str) {
        if let Some(line) = self.list_extent().filter(|_| !is_local(name)) {
            line.routine = Some(name.to_owned());
        }
    }

    pub(super) fn list_instruction(&mut self) {
        if let Some(line) = self.list_extent() {
            line.is_instruction = true;
        }
    }

    /// The lines, in terms of the object's sections.
    pub(super) fn take_listing(&mut self) -> Vec<Line<u32>> {
        let indices = self.sections.indices_in_object();
        let lines = self.listing.take().unwrap_or_default().into_iter();
        let placed = lines.map(|Line { text, routine, extent, is_instruction }| {
            let extent = extent.and_then(|(section, Range { start, end })| {
                let draft = &self.sections.drafts[section];
                draft.is_kept().then(|| (indices[section], draft.offset(start)..draft.offset(end)))
            });
            Line { text, routine, extent, is_instruction }
        });
        placed.collect()
    }
}

/// An assembled source. It displays with offsets for addresses, and `..` for relocated bytes.
pub struct Listing {
    pub(super) object: Object,
    pub(super) lines: Vec<Line<u32>>,
}

impl Display for Listing {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.write(out, &self.object, &Some)
    }
}

impl Listing {
    pub fn object(&self) -> &Object {
        &self.object
    }

    /// The listing with the addresses and bytes of an image that the object was linked into,
    /// followed by a disassembly of the rest of the image.
    pub fn in_image(&self, image: &Image) -> String {
        let linked = image.to_object();
        let (own, others): (Vec<_>, Vec<_>) = image
            .sections()
            .enumerate()
            .partition(|(_, section)| section.object == self.object.name);
        let own: FxHashMap<&str, usize> =
            own.into_iter().map(|(index, section)| (section.name.as_str(), index)).collect();
        let text = fmt::from_fn(|out| {
            self.write(out, &linked, &|index| {
                own.get(&*self.object.sections[index].name).copied()
            })?;
            let dump = Dump::new(&linked);
            let mut loaded = others.iter().filter(|(_, section)| section.kind.is_loaded());
            loaded.try_for_each(|&(index, _)| dump.write_contents(out, index))
        });
        text.to_string()
    }

    /// Takes addresses and bytes from `object`, in which `find` gives each section's index.
    fn write(
        &self,
        out: &mut Formatter,
        object: &Object,
        find: &dyn Fn(usize) -> Option<usize>,
    ) -> fmt::Result {
        let dump = Dump::new(object);
        let totals = self.totals();
        for (number, line) in self.lines.iter().enumerate() {
            let extent = line.extent.clone().and_then(|(index, range)| Some((find(index)?, range)));
            let Some((index, range)) = extent else {
                write_row(out, object.cpu, None, &[], None, &line.text)?;
                continue;
            };
            let base = object.sections[index].address.unwrap_or(0);
            let length = dump.row_length();
            let bytes_from = |start: u32| dump.bytes(index, start, range.end.min(start + length));
            let address = |offset| Some(base.wrapping_add(offset));
            let (first, cycles) = (bytes_from(range.start), self.cycles(line));
            write_row(out, object.cpu, address(range.start), &first, cycles, &line.text)?;
            for start in range.clone().step_by(length as usize).take(DATA_ROW_LIMIT).skip(1) {
                if object.sections[index].kind.is_loaded() {
                    write_row(out, object.cpu, address(start), &bytes_from(start), None, "")?;
                }
            }
            if let Some(total) = totals.get(&number) {
                write_row(out, object.cpu, None, &[], None, total)?;
            }
        }
        Ok(())
    }

    /// The time of a line's instruction. A relaxed jump may be a branch round another.
    fn cycles(&self, line: &Line<u32>) -> Option<Cycles> {
        let (section, range) = line.extent.as_ref().filter(|_| line.is_instruction)?;
        let bytes =
            self.object.sections[*section].data.get(range.start as usize..range.end as usize)?;
        let first = disassemble(self.object.cpu, bytes)?;
        let may_be_more = first.cycles.may_be_more || first.length < bytes.len();
        Some(Cycles { may_be_more, ..first.cycles })
    }

    /// Each routine's total, by the number of its last line. A routine runs from one ordinary
    /// label to the next in its section, and has at least one instruction.
    fn totals(&self) -> FxHashMap<usize, String> {
        struct Routine<'a> {
            name: &'a str,
            last_line: usize,
            bytes: usize,
            cycles: Cycles,
        }
        let mut routines = Vec::<Routine>::new();
        let mut open = FxHashMap::default();
        for (number, line) in self.lines.iter().enumerate() {
            let Some((section, range)) = &line.extent else { continue };
            if let Some(name) = &line.routine {
                open.insert(section, routines.len());
                routines.push(Routine {
                    name,
                    last_line: number,
                    bytes: 0,
                    cycles: Cycles::default(),
                });
            }
            if let Some(routine) = open.get(section).map(|&index| &mut routines[index]) {
                routine.last_line = number;
                routine.bytes += range.len();
                routine.cycles += self.cycles(line).unwrap_or_default();
            }
        }
        routines.retain(|routine| routine.cycles.least > 0);
        let total = |Routine { name, last_line, bytes, cycles }| {
            let plural = if bytes == 1 { "" } else { "s" };
            (last_line, format!("; {name}: {bytes} byte{plural}, {cycles} cycles once through"))
        };
        routines.into_iter().map(total).collect()
    }
}
