//! Images that start from reset: the vectors, and the table from which RAM gets its first contents.

use std::ops::Range;

use crate::{
    Cpu, Definition, Image, LinkError, LinkOptions, Object, Relocation, RelocationKind,
    RelocationTarget, Section, SectionKind, Segment, Symbol, link_once,
};

/// Starts the symbol of an interrupt handler. The vector's name follows.
const HANDLER_PREFIX: &str = "__vector.";
/// Where the start-up code goes on, which is one of the next two.
const BEGIN: &str = "__begin";
const MAIN: &str = "__main";
/// Copies what the table says, then goes to the program.
const UNPACK: &str = "__unpack";
const TABLE: &str = "__initial_data";
/// The most bytes in one record of the table.
const RECORD_BYTES: usize = 254;

/// Code and constants go here, and variables in the memory map.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rom {
    pub range: Range<u32>,
    /// The address of each, by name. Start-up sets one that is outside the ROM, if it has a handler.
    pub vectors: Vec<(String, u32)>,
}

impl Rom {
    /// The vector that leads to the entry point.
    pub const RESET: &str = "reset";
    /// The 68000's first stack pointer.
    pub const STACK: &str = "stack";
    /// Where a vector with no handler leads.
    pub const UNHANDLED: &str = "__exit";
}

pub fn link(
    objects: &[Object],
    library: &[Object],
    options: &LinkOptions,
    rom: &Rom,
) -> Result<Image, LinkError> {
    let objects = [objects, &[vectors(objects, library, options, rom)?]].concat();
    link_with_table(objects, library, options, |image| divide(&image.segments, &rom.range))
}

/// An image for RAM that sets its initialised variables each time that it starts.
pub fn link_restartable(
    objects: &[Object],
    library: &[Object],
    options: &LinkOptions,
) -> Result<Image, LinkError> {
    link_with_table(objects.to_vec(), library, options, |image| {
        let variables = image
            .sections
            .iter()
            .filter(|(_, it)| it.kind == SectionKind::Data && it.area.is_some());
        let spans = variables.map(|&(address, ref section)| address..address + section.size);
        let span = spans.reduce(|all, span| all.start..span.end).unwrap_or_default();
        let (copied, kept) = divide(&image.segments, &span);
        (kept, copied)
    })
}

/// `choose` gives the segments that are loaded, and those for the table. What it holds is known
/// only from a link, and making room for it takes another.
fn link_with_table(
    mut objects: Vec<Object>,
    library: &[Object],
    options: &LinkOptions,
    choose: impl Fn(&Image) -> (Vec<Segment>, Vec<Segment>),
) -> Result<Image, LinkError> {
    let mut room = 0;
    loop {
        let mut options = options.clone();
        options.aliases.push((BEGIN.to_owned(), if room == 0 { MAIN } else { UNPACK }.to_owned()));
        objects.push(space_for_table(options.cpu, room));
        let mut image = link_once(&objects, library, &options)?;
        objects.pop();
        let (kept, copied) = choose(&image);
        image.segments = kept;
        if copied.is_empty() {
            return Ok(image);
        }
        let table = table(options.cpu, &copied);
        if table.len() <= room {
            let address = image.symbol(TABLE).ok_or(LinkError::NotCopied(copied[0].address))?;
            image.patch(address, &table);
            return Ok(image);
        }
        room = table.len();
    }
}

/// What lies inside the range, and what outside.
fn divide(segments: &[Segment], range: &Range<u32>) -> (Vec<Segment>, Vec<Segment>) {
    cut(segments, range).partition(|it| range.start <= it.address && it.end() <= range.end)
}

/// The segments, cut where they cross an end of the range.
fn cut<'a>(segments: &'a [Segment], range: &'a Range<u32>) -> impl Iterator<Item = Segment> + 'a {
    segments.iter().flat_map(|segment| {
        let [low, high] =
            [range.start, range.end].map(|it| it.clamp(segment.address, segment.end()));
        let pieces = [segment.address..low, low..high, high..segment.end()].into_iter();
        pieces.filter(|piece| !piece.is_empty()).map(|piece| {
            let bytes = &segment.bytes[(piece.start - segment.address) as usize..][..piece.len()];
            Segment { address: piece.start, bytes: bytes.to_vec() }
        })
    })
}

fn vectors(
    objects: &[Object],
    library: &[Object],
    options: &LinkOptions,
    rom: &Rom,
) -> Result<Object, LinkError> {
    let can_be_handled = |name: &&str| ![Rom::RESET, Rom::STACK].contains(name);
    let known: Vec<_> = rom.vectors.iter().map(|it| it.0.as_str()).filter(can_be_handled).collect();
    if let Some(name) = handlers(objects).find(|name| !known.contains(name)) {
        return Err(LinkError::NoVector { name: name.to_owned(), known: known.join(", ") });
    }
    let mut object = Object::new("vectors", options.cpu);
    for (name, address) in &rom.vectors {
        let target = match name.as_str() {
            Rom::RESET => options.entry.clone(),
            Rom::STACK => "__stack_top".to_owned(),
            _ if handlers(objects).chain(handlers(library)).any(|it| it == name) => {
                format!("{HANDLER_PREFIX}{name}")
            }
            _ if rom.range.contains(address) => Rom::UNHANDLED.to_owned(),
            _ => continue,
        };
        add_vector(&mut object, name, *address, target);
    }
    Ok(object)
}

fn handlers(objects: &[Object]) -> impl Iterator<Item = &str> {
    objects.iter().flat_map(Object::exports).filter_map(|name| name.strip_prefix(HANDLER_PREFIX))
}

fn add_vector(object: &mut Object, name: &str, address: u32, target: String) {
    let size = object.cpu.pointer_size();
    let kind = if size == 4 { RelocationKind::Absolute32 } else { RelocationKind::Absolute16 };
    let symbol = RelocationTarget::Symbol(object.symbols.len());
    object.symbols.push(Symbol { name: target, global: true, definition: Definition::Undefined });
    object.sections.push(Section {
        address: Some(address),
        size,
        data: vec![0; size as usize],
        relocations: vec![Relocation { offset: 0, kind, target: symbol, addend: 0 }],
        ..Section::new(format!("vector.{name}"), SectionKind::Rodata)
    });
}

fn space_for_table(cpu: Cpu, bytes: usize) -> Object {
    let mut object = Object::new("initial data", cpu);
    let section = Section::new("initial_data", SectionKind::Rodata);
    object.sections.push(Section { size: bytes as u32, data: vec![0; bytes], ..section });
    let definition = Definition::InSection { section: 0, offset: 0 };
    object.symbols.push(Symbol { name: TABLE.to_owned(), global: true, definition });
    object
}

/// Records of a count, an address and that many bytes, and then a count of zero. On the 68000 a
/// count is a word, and a record is padded to an even length.
fn table(cpu: Cpu, segments: &[Segment]) -> Vec<u8> {
    let number = |number: u32, size: u32| match cpu.is_big_endian() {
        true => number.to_be_bytes()[4 - size as usize..].to_vec(),
        false => number.to_le_bytes()[..size as usize].to_vec(),
    };
    let mut table = Vec::new();
    for segment in segments {
        let addresses = (segment.address..).step_by(RECORD_BYTES);
        for (address, bytes) in addresses.zip(segment.bytes.chunks(RECORD_BYTES)) {
            table.extend(number(bytes.len() as u32, cpu.alignment()));
            table.extend(number(address, cpu.pointer_size()));
            table.extend(bytes);
            table.resize(table.len().next_multiple_of(cpu.alignment() as usize), 0);
        }
    }
    table.extend(number(0, cpu.alignment()));
    table
}

impl Image {
    /// Replaces bytes that are loaded.
    pub fn patch(&mut self, address: u32, bytes: &[u8]) {
        for segment in self.segments.iter_mut().filter(|it| it.address <= address) {
            let old = segment.bytes.iter_mut().skip((address - segment.address) as usize);
            old.zip(bytes).for_each(|(old, new)| *old = *new);
        }
    }
}
