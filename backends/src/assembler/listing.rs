//! A listing: the source beside its addresses, bytes and cycles, with a total for each routine.

use std::fmt::{self, Display, Formatter};
use std::iter::successors;
use std::ops::Range;

use crosspas_linker::{Cpu, Object};
use rustc_hash::FxHashMap;

use super::Assembler;
use super::directives::{Assignment, Control, Declaration, Directive};
use super::sections::Spot;
use super::statement::Operation;
use super::symbols::is_local;
use crate::disassembler::{Cycles, Dump, disassemble, hexadecimal, write_row};

/// Data that would take more rows than this is cut short.
const DATA_ROW_LIMIT: usize = 8;

/// A line of source. `Point` is a spot while the source is read, and an offset after layout.
pub(super) struct Line<Point> {
    pub text: String,
    pub purpose: Purpose,
    /// The section that is current once the line has been obeyed, if that is in the object.
    pub section: Option<usize>,
    /// Its label, unless that is local.
    routine: Option<String>,
    /// The section and the part of it that the line made or labelled.
    extent: Option<(usize, Range<Point>)>,
    is_instruction: bool,
}

/// What a line is still needed for, once macros, conditions and includes have been obeyed.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Purpose {
    /// It is skipped, or is part of a macro's definition, or only says what to read next.
    Spent,
    /// The same, but for its label.
    Label(String),
    /// It calls a macro, perhaps after a label.
    Call(Option<String>),
    /// A comment, or a blank line.
    Remark,
    /// It concerns no one section.
    Declaration,
    Exports(Vec<String>),
    Contents,
}

impl Assembler {
    pub(super) fn list_line(&mut self, text: &str) {
        if let Some(lines) = &mut self.listing {
            lines.push(Line {
                text: text.trim_end().to_owned(),
                purpose: Purpose::Spent,
                section: self.sections.started().map(|index| index as usize),
                routine: None,
                extent: None,
                is_instruction: false,
            });
        }
    }

    fn listed_line(&mut self) -> Option<&mut Line<Spot>> {
        self.listing.as_mut()?.last_mut()
    }

    pub(super) fn list_purpose(&mut self, purpose: Purpose) {
        if let Some(line) = self.listed_line() {
            line.purpose = purpose;
        }
    }

    pub(super) fn list_statement<T>(
        &mut self,
        label: Option<&str>,
        operation: Option<&Operation<T>>,
    ) {
        if self.listing.is_none() {
            return;
        }
        let label = label.map(str::to_owned);
        self.list_purpose(match operation {
            None if label.is_none() => Purpose::Remark,
            None | Some(Operation::Instruction(_)) => Purpose::Contents,
            Some(Operation::Macro(_)) => Purpose::Call(label),
            Some(Operation::Directive(directive)) => purpose_of(*directive, label),
        });
    }

    pub(super) fn list_export(&mut self, name: &str) {
        if let Some(Line { purpose: Purpose::Exports(names), .. }) = self.listed_line() {
            names.push(name.to_owned());
        }
    }

    /// Notes that the current line may have changed the section.
    pub(super) fn list_section(&mut self) {
        let section = self.sections.started().map(|index| index as usize);
        if let Some(line) = self.listed_line() {
            line.section = section;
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

    /// The lines, in terms of the sections of an object in which `first` is this module's first.
    pub(super) fn take_listing(&mut self, first: usize) -> Vec<Line<u32>> {
        let indices = self.sections.indices_in_object();
        let drafts = &self.sections.drafts;
        let index = |section: usize| drafts[section].is_kept().then(|| first + indices[section]);
        let lines = self.listing.take().unwrap_or_default().into_iter();
        let placed =
            lines.map(|Line { text, purpose, section, routine, extent, is_instruction }| {
                let section =
                    extent.as_ref().map(|(section, _)| *section).or(section).and_then(index);
                let extent = extent.and_then(|(section, Range { start, end })| {
                    Some((
                        index(section)?,
                        drafts[section].offset(start)..drafts[section].offset(end),
                    ))
                });
                Line { text, purpose, section, routine, extent, is_instruction }
            });
        placed.collect()
    }
}

fn purpose_of(directive: Directive, label: Option<String>) -> Purpose {
    use Declaration::{DirectPage, Export, Import, KeepOut, Place, Stack};
    match directive {
        Directive::Control(Control::Macro(_)) => Purpose::Spent,
        Directive::Control(_) | Directive::Conditional(_) => {
            label.map_or(Purpose::Spent, Purpose::Label)
        }
        Directive::Symbol(Assignment::Common) | Directive::Data(_) => Purpose::Contents,
        Directive::Symbol(_) => Purpose::Declaration,
        Directive::Declare(_) if label.is_some() => Purpose::Contents,
        Directive::Declare(Export) => Purpose::Exports(Vec::new()),
        Directive::Declare(Import { .. } | DirectPage | Place | Stack | KeepOut) => {
            Purpose::Declaration
        }
        Directive::Declare(_) => Purpose::Contents,
    }
}

/// An assembled source. It displays with offsets for addresses, and `..` for relocated bytes.
pub struct Listing {
    pub(super) object: Object,
    pub(super) lines: Vec<Line<u32>>,
}

/// One line of a listing.
pub struct Row {
    pub address: Option<u32>,
    /// Those that the linker has yet to fill in have no value.
    pub bytes: Vec<Option<u8>>,
    /// How much memory the line takes, of which `bytes` may show only the start.
    pub size: u32,
    pub cycles: Option<Cycles>,
    /// The file and line of Pascal that an instruction came from, then each call that it was
    /// inlined into.
    pub places: Vec<(String, u32)>,
    pub text: String,
}

impl Row {
    pub(super) fn of_text(text: String) -> Row {
        Row { address: None, bytes: Vec::new(), size: 0, cycles: None, places: Vec::new(), text }
    }

    pub fn hexadecimal(&self, cpu: Cpu) -> String {
        hexadecimal(cpu, &self.bytes)
    }

    pub(super) fn write(&self, out: &mut Formatter, cpu: Cpu) -> fmt::Result {
        write_row(out, cpu, self.address, &self.bytes, self.cycles, &self.text)
    }
}

impl Display for Listing {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.rows().iter().try_for_each(|row| row.write(out, self.object.cpu))
    }
}

impl Listing {
    pub fn object(&self) -> &Object {
        &self.object
    }

    pub fn rows(&self) -> Vec<Row> {
        let texts = self.lines.iter().map(|line| line.text.clone()).enumerate();
        self.rows_in(&self.object, &Some, texts)
    }

    /// Lists some lines, given by number and text. Addresses and bytes come from `object`, in which
    /// `find` gives each section's index.
    pub(super) fn rows_in(
        &self,
        object: &Object,
        find: &dyn Fn(usize) -> Option<usize>,
        texts: impl IntoIterator<Item = (usize, String)>,
    ) -> Vec<Row> {
        let (dump, mut totals, mut rows) = (Dump::new(object), self.totals(), Vec::new());
        for (number, text) in texts {
            let line = &self.lines[number];
            let extent = line.extent.clone().and_then(|(index, range)| Some((find(index)?, range)));
            let Some((index, range)) = extent else {
                rows.push(Row::of_text(text));
                continue;
            };
            let (section, length) = (&object.sections[index], dump.row_length());
            let row = |start: u32, text| Row {
                address: Some(section.address.unwrap_or(0).wrapping_add(start)),
                bytes: dump.bytes(index, start, range.end.min(start + length)),
                ..Row::of_text(text)
            };
            let (size, cycles, places) = (range.len() as u32, self.cycles(line), self.places(line));
            rows.push(Row { size, cycles, places, ..row(range.start, text) });
            if section.kind.is_loaded() {
                let starts = range.clone().step_by(length as usize).take(DATA_ROW_LIMIT).skip(1);
                rows.extend(starts.map(|start| row(start, String::new())));
            }
            rows.extend(totals.remove(&number).map(Row::of_text));
        }
        rows
    }

    fn places(&self, line: &Line<u32>) -> Vec<(String, u32)> {
        let places = &self.object.places;
        let innermost = line.extent.as_ref().filter(|_| line.is_instruction).and_then(|extent| {
            let entries = &self.object.sections[extent.0].lines;
            let begun = entries.partition_point(|entry| entry.offset <= extent.1.start);
            Some(&places[entries[..begun].last()?.place])
        });
        let chain = successors(innermost, |place| place.caller.map(|caller| &places[caller]));
        chain.map(|place| (place.file.clone(), place.line)).collect()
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
