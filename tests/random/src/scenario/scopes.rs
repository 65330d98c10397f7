//! The blocks that enclose the statement being written. Whatever a statement needs is declared when
//! it is first wanted, so a program that loses a statement loses those declarations too.

use std::mem::{replace, take};
use std::rc::Rc;

use super::Writer;
use super::files::File;
use super::model::{CELL, Code, Label, Value};
use super::places::{Kind, Place, Want};
use super::routines::Routine;
use super::types::Type;
use crate::generator::dice::Dice;
use crate::generator::text::Lines;

/// A unit, the program or a routine. Its level is its index among the open scopes.
#[derive(Default)]
pub struct Scope {
    pub is_module: bool,
    context: Context,
    pub labels: Vec<Label>,
    pub declarations: Lines,
    pub routines: Vec<Rc<Routine>>,
    /// Sets every variable, and opens every file.
    pub prologue: Vec<Code>,
    /// Shows what the block has left in them.
    pub epilogue: Vec<Code>,
    pub parameters: Vec<Place>,
    pub pointer_parameters: Vec<Link>,
    pub files: Vec<File>,
    checksum: Option<Place>,
    variables: Vec<(u64, Place)>,
    pointers: Vec<(u64, Link)>,
}

/// A pointer variable or parameter. It leads only to what lasts as long as its own scope.
#[derive(Clone)]
pub struct Link {
    pub name: String,
    pub cell: i64,
    pub target: Rc<Type>,
    pub kind: Kind,
    pub level: usize,
}

/// What a routine may do, which decides who may call it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Licence {
    /// It has only its own variables and its parameters, so it may run at any moment.
    Closed,
    /// It has every variable, but no file and no heap: a handler runs it while the program waits.
    Handler,
    #[default]
    Free,
}

#[derive(Clone, Default)]
pub struct Context {
    pub licence: Licence,
    /// The level of the outermost scope whose variables may be used.
    pub floor: usize,
    /// How much deeper statements and routines may nest.
    pub fuel: u32,
    /// The labels that lie ahead, with their levels.
    pub labels: Vec<(usize, Label)>,
    pub counters: Vec<Value>,
    /// Places to use before any others, such as the fields that `with` has opened.
    pub near: Vec<Place>,
    /// Pascal leaves the order of operands open, so a statement reads a device at most once.
    pub may_read_device: bool,
}

impl Scope {
    pub fn new(context: Context) -> Scope {
        Scope { context, ..Scope::default() }
    }

    pub fn of_module() -> Scope {
        Scope { is_module: true, ..Scope::default() }
    }

    /// All that stands between its heading and its `begin`.
    pub fn declarative_part(&self) -> Lines {
        let labels = self.labels.iter().map(|label| format!("label {label};"));
        let routines = self.routines.iter().flat_map(|it| it.lines());
        labels.chain(self.declarations.iter().cloned()).chain(routines).collect()
    }
}

impl Writer {
    /// The level of the innermost scope.
    pub(super) fn top(&self) -> usize {
        self.scopes.len() - 1
    }

    /// That of the program, or of the unit that is being written.
    pub(super) fn module(&self) -> usize {
        self.scopes.iter().take_while(|scope| scope.is_module).count() - 1
    }

    pub(super) fn some_level(&mut self, ceiling: usize) -> usize {
        let levels = self.context.floor..=ceiling;
        self.dice.pick_from(levels).expect("the ceiling is not below the floor")
    }

    /// Writes something that belongs to an outer scope, and sees nothing of those inside it.
    pub(super) fn at_level<T>(
        &mut self,
        level: usize,
        context: Context,
        make: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let inner = self.scopes.split_off(level + 1);
        let (context, before) = (replace(&mut self.context, context), take(&mut self.before));
        let made = make(self);
        self.scopes.extend(inner);
        (self.context, self.before) = (context, before);
        made
    }

    /// The same for what starts or ends a scope, with dice that depend only on `key`.
    pub(super) fn at_edge(
        &mut self,
        level: usize,
        key: u64,
        make: impl FnOnce(&mut Self) -> Code,
    ) -> Code {
        let context = Context { fuel: 0, ..self.scopes[level].context.clone() };
        let dice = replace(&mut self.dice, Dice::new(key ^ self.seed));
        let code = self.at_level(level, context, |it| it.with_preparation(make));
        self.dice = dice;
        code
    }

    /// Room in the model. No routine really recurses, so each variable has one address.
    pub(super) fn allocate(&mut self, size: i64) -> i64 {
        self.free += size;
        self.free - size
    }

    pub(super) fn declare(&mut self, level: usize, prefix: &str, ty: &str) -> String {
        let name = self.name(prefix);
        self.scopes[level].declarations.push(format!("var {name}: {ty};"));
        name
    }

    /// A variable for one statement, in any scope.
    pub(super) fn temporary(&mut self, ty: &str) -> String {
        let level = self.some_level(self.top());
        self.declare(level, "x", ty)
    }

    /// A variable that is set when its scope starts, and shown when it ends.
    pub(super) fn new_variable(&mut self, level: usize, ty: &Rc<Type>, key: u64) -> Place {
        let is_volatile = self.style.has_volatile && (key ^ self.seed).is_multiple_of(5);
        let suffix = if is_volatile { "; volatile" } else { "" };
        let name = self.declare(level, "v", &format!("{}{suffix}", ty.name));
        let place = Place::at(name, ty, self.allocate(ty.size), Kind::Plain, level);
        let start = self.at_edge(level, key, |it| it.initialise(&place));
        self.scopes[level].prologue.push(start);
        place
    }

    /// One of the two variables that a scope may have of a type.
    pub(super) fn variable(&mut self, level: usize, ty: &Rc<Type>) -> Place {
        let key = self.key(level, ty);
        if let Some((_, place)) = self.scopes[level].variables.iter().find(|it| it.0 == key) {
            return place.clone();
        }
        let place = self.new_variable(level, ty, key);
        self.show_at_end(&place, key);
        self.scopes[level].variables.push((key, place.clone()));
        place
    }

    pub(super) fn show_at_end(&mut self, place: &Place, key: u64) {
        let show = |it: &mut Self| it.each_scalar(place, &|it, part| it.show(part.read()));
        if place.level > self.module() {
            let end = self.at_edge(place.level, key, show);
            self.scopes[place.level].epilogue.push(end);
        } else {
            // A unit has no end, and the program's scope may be out of sight here.
            self.globals.push(place.clone());
        }
    }

    /// What takes the place of output in a routine that may not print.
    pub(super) fn checksum(&mut self) -> Place {
        let level = self.context.floor;
        self.scopes[level].checksum.clone().unwrap_or_else(|| {
            let word = self.types[1].clone();
            let checksum = self.new_variable(level, &word, 0);
            self.globals.extend((level == 0).then(|| checksum.clone()));
            self.scopes[level].checksum.insert(checksum).clone()
        })
    }

    /// One of the two pointer variables that a scope may have for a type and a kind of place.
    pub(super) fn pointer_variable(&mut self, level: usize, ty: &Rc<Type>, kind: Kind) -> Link {
        let key = self.key(level, ty) << 2 | kind as u64;
        if let Some((_, link)) = self.scopes[level].pointers.iter().find(|it| it.0 == key) {
            return link.clone();
        }
        let (name, cell) = (self.declare(level, "q", &ty.pointer_name()), self.allocate(CELL));
        let link = Link { name, cell, target: ty.clone(), kind, level };
        let start = self.at_edge(level, key, |it| {
            link.assign(it.pointer(ty, Want { kind, ceiling: level, depth: 0 }))
        });
        self.scopes[level].prologue.push(start);
        self.scopes[level].pointers.push((key, link.clone()));
        link
    }

    fn key(&mut self, level: usize, ty: &Type) -> u64 {
        let index = self.types.iter().position(|it| it.name == ty.name).expect("it is declared");
        ((level << 8 | index) as u64) << 1 | u64::from(self.dice.chance(30))
    }
}
