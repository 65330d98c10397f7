//! Files that a block writes, and that are read again once it has ended, by whatever way.

use std::rc::Rc;

use super::Writer;
use super::model::{Code, World};
use super::places::{Kind, Place};
use super::types::Type;
use crate::generator::text::governed;

/// A file variable. It is open from the start of its block.
#[derive(Clone)]
pub struct File {
    variable: String,
    name: String,
    /// A text has one number to a line.
    is_text: bool,
    component: Rc<Type>,
    /// The variable that counts what has been written, since FLEX pads a typed file.
    count: String,
}

impl File {
    fn type_name(&self) -> String {
        if self.is_text { "text".into() } else { format!("file of {}", self.component.name) }
    }

    fn suffix(&self) -> &str {
        if self.is_text { "ln" } else { "" }
    }

    fn contents<'a>(&self, world: &'a mut World) -> &'a mut Vec<i64> {
        world.files.entry(self.name.clone()).or_default()
    }
}

impl Writer {
    fn new_file(&mut self, level: usize) -> File {
        let (name, count) = (format!("{}.dt", self.name("d")), self.declare(0, "n", "integer"));
        self.scopes[0].prologue.push(Code::inert(format!("{count} := 0;")));
        let (is_text, component) = (self.style.has_texts, self.some_integer());
        let mut file = File { variable: String::new(), name, is_text, component, count };
        let ty = file.type_name();
        let (ty, selector) = self.dice.pick(&[
            (ty.clone(), ""),
            (ty.clone(), ""),
            (format!("record n: byte; f: {ty} end"), ".f"),
            (format!("array [1..2] of {ty}"), "[2]"),
        ]);
        file.variable = self.declare(level, "h", &ty) + selector;
        let File { variable, name, count, .. } = &file;
        let line = format!("assign({variable}, '{name}'); rewrite({variable}); {count} := 0;");
        let opened = file.clone();
        self.scopes[level].prologue.push(Code::line(line, move |it| opened.contents(it).clear()));
        // The program's own files are read after its epilogue.
        let ending = self.dice.between(i64::from(level <= self.module()) * 2, 3);
        let end = self.at_edge(level, 0, |it| match ending {
            2 => Code::inert(format!("close({variable});")),
            3 => it.read_through(&file, variable, String::new()),
            _ => Code::sequence([]),
        });
        self.scopes[level].epilogue.push(end);
        self.scopes[level].files.push(file.clone());
        file
    }

    pub(super) fn write_to_file(&mut self) -> Option<Code> {
        let level = self.some_level(self.top());
        let level = self.dice.pick(&[level, self.top()]);
        let file =
            self.scopes[level].files.first().cloned().unwrap_or_else(|| self.new_file(level));
        let value = self.value(&file.component);
        let File { variable, count, .. } = &file;
        let write = format!("write{}({variable}, {});", file.suffix(), value.text);
        Some(Code::line(format!("{write} {count} := {count} + 1;"), move |world| {
            let number = (value.of)(world);
            file.contents(world).push(number);
        }))
    }

    /// The routine that owns it was written before this statement, so it cannot be active.
    pub(super) fn read_closed_file(&mut self) -> Option<Code> {
        let file = self.dice.pick_from(&self.closed_files)?.clone();
        Some(self.read_again(&file))
    }

    /// One variable reads all the files of a type, since a closed one still counts against the
    /// platform's limit.
    pub(super) fn read_again(&mut self, file: &File) -> Code {
        let ty = file.type_name();
        let known = self.readers.get(&ty).cloned();
        let variable = known.unwrap_or_else(|| self.declare(0, "h", &ty));
        self.readers.insert(ty, variable.clone());
        let assign = format!("assign({variable}, '{}'); ", file.name);
        let Code { lines, run } = self.read_through(file, &variable, assign);
        Code { lines: governed(format!("if {} > 0 then", file.count), lines), run }
    }

    fn read_through(&mut self, file: &File, variable: &str, assign: String) -> Code {
        let (top, ty) = (self.top(), &file.component);
        let (counter, item) = (self.declare(top, "i", "integer"), self.declare(top, "x", &ty.name));
        let (read, cell) =
            (format!("read{}({variable}, {item});", file.suffix()), self.allocate(ty.size));
        let show = self.show(Place::at(item, ty, cell, Kind::Plain, top).read());
        let heading = match file.is_text || self.style.system.is_none() {
            true => format!("while not eof({variable}) do"),
            false => format!("for {counter} := 1 to {} do", file.count),
        };
        let mut lines = vec![format!("{assign}reset({variable});")];
        lines.extend(governed(heading, [vec![read], show.lines].concat()));
        lines.push(format!("close({variable});"));
        let file = file.clone();
        Code::new(lines, move |world| {
            file.contents(world).clone().into_iter().try_for_each(|number| {
                world.store(cell, file.component.size, number);
                (show.run)(world)
            })
        })
    }
}
