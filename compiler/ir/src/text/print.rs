//! Prints modules: their globals, places and functions. The alternate form, `{:#}`, has no places.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;

use super::print_body::BodyPrinter;
use super::spelling::{Spelt, flag, list, name, quoted, words};
use crate::{AssemblyLine, Function, FunctionId, Global, Module, Piece, PlaceId, Pointee, Type};

impl Display for Module {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for global in self.globals.items() {
            writeln!(f, "{}", global_line(self, global))?;
        }
        let mut places = Places::new(self, !f.alternate());
        let mut is_first = self.globals.is_empty();
        for function in self.functions.items() {
            if !std::mem::take(&mut is_first) {
                writeln!(f)?;
            }
            write_function(f, function, &mut places)?;
        }
        Ok(())
    }
}

impl Module {
    /// The text of one function.
    pub fn show(&self, id: FunctionId) -> impl Display {
        self.show_function(&self.functions[id])
    }

    /// The same for one that is out of the module.
    pub fn show_function(&self, function: &Function) -> impl Display {
        fmt::from_fn(move |f| write_function(f, function, &mut Places::new(self, !f.alternate())))
    }
}

/// Numbers places in the order of their first use.
struct Places<'a> {
    module: &'a Module,
    wanted: bool,
    numbers: FxHashMap<PlaceId, usize>,
    /// Lines that must be printed before the text that uses them.
    declarations: String,
}

impl<'a> Places<'a> {
    fn new(module: &'a Module, wanted: bool) -> Self {
        Places { module, wanted, numbers: FxHashMap::default(), declarations: String::new() }
    }

    /// What to put after something that comes from `place`.
    fn suffix(&mut self, place: Option<PlaceId>) -> String {
        let Some(place) = place.filter(|_| self.wanted) else { return String::new() };
        let chain = std::iter::successors(Some(place), |&id| self.module.places[id].caller);
        let new: Vec<_> = chain.take_while(|id| !self.numbers.contains_key(id)).collect();
        new.into_iter().rev().for_each(|id| self.declare(id));
        format!(" !{}", self.numbers[&place])
    }

    fn declare(&mut self, id: PlaceId) {
        let place = &self.module.places[id];
        let number = self.numbers.len();
        self.numbers.insert(id, number);
        let file = quoted(self.module.files[place.file].as_bytes());
        let caller = place.caller.map(|caller| format!("from !{}", self.numbers[&caller]));
        self.declarations += &words(&[
            &format!("place !{number} {file}:{}", place.line),
            &quoted(place.routine.as_bytes()),
            flag(place.library, "library"),
            &caller.unwrap_or_default(),
        ]);
        self.declarations.push('\n');
    }
}

fn global_line(module: &Module, global: &Global) -> String {
    let mut line = words(&[
        global.linkage.spelling(),
        flag(global.constant, "constant"),
        flag(global.local, "local"),
        &format!("global @{} size {} align {}", name(&global.name), global.size, global.alignment),
    ]);
    if let Some(initialiser) = &global.initialiser {
        line += &format!(" = {}", quoted(&initialiser.bytes));
        for &(offset, pointee) in &initialiser.addresses {
            line += &format!(", {offset}: {}", symbol(module, pointee));
        }
    }
    line
}

pub(super) fn symbol(module: &Module, pointee: Pointee) -> String {
    match pointee {
        Pointee::Global(id, offset) => displaced('@', &module.globals[id].name, offset),
        Pointee::Function(id) => displaced('@', &module.functions[id].name, 0),
    }
}

pub(super) fn displaced(sigil: char, text: &str, offset: i32) -> String {
    let offset = if offset == 0 { String::new() } else { format!("{offset:+}") };
    format!("{sigil}{}{offset}", name(text))
}

fn write_function(f: &mut Formatter, function: &Function, places: &mut Places) -> fmt::Result {
    let place = places.suffix(function.place);
    let text = match &function.body {
        None if let Some(assembly) = &function.assembly => {
            let lines = assembly.lines.iter().map(|line| assembly_line(places.module, line));
            let lines: String = lines.collect();
            format!("{}{place} assembly {{\n{lines}}}\n", heading(function, ""))
        }
        None => {
            let types = function.signature.parameters.iter().map(Type::to_string);
            format!("{}{place}\n", heading(function, &list(types)))
        }
        Some(body) => {
            let printer = BodyPrinter::new(places.module, body, function.signature.result);
            let mut suffix = |place| places.suffix(place);
            let heading = heading(function, &printer.parameters(body.entry(), &mut suffix));
            format!("{heading}{place} {{\n{}}}\n", printer.lines(&mut suffix))
        }
    };
    write!(f, "{}{text}", std::mem::take(&mut places.declarations))
}

fn assembly_line(module: &Module, line: &AssemblyLine) -> String {
    let pieces = line.pieces.iter().map(|piece| match piece {
        Piece::Text(text) => quoted(text.as_bytes()),
        Piece::Label(label) => displaced('$', label, 0),
        Piece::Address(pointee) => symbol(module, *pointee),
    });
    format!("    {}: {}\n", quoted(line.origin.as_bytes()), list(pieces))
}

fn heading(function: &Function, parameters: &str) -> String {
    let (result, section) = (function.signature.result, function.section.as_ref());
    words(&[
        function.linkage.spelling(),
        flag(function.library, "library"),
        flag(function.primitive, "primitive"),
        function.convention.spelling(),
        &format!("function @{}({parameters})", name(&function.name)),
        flag(result != Type::Void, &format!("-> {result}")),
        &section.map(|it| format!("section {}", quoted(it.as_bytes()))).unwrap_or_default(),
    ])
}
