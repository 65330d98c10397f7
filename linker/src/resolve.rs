//! Chooses the library members that are needed, and gives every global symbol its meaning.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Definition, LinkError, LinkOptions, Object, Reference, Relocation, RelocationTarget, Section,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SectionId {
    pub object: usize,
    pub section: usize,
}

/// A symbol that the layout defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    HeapStart,
    HeapEnd,
    StackLimit,
    StackTop,
}

impl Boundary {
    pub const NAMED: [(&str, Boundary); 4] = [
        ("__heap_start", Boundary::HeapStart),
        ("__heap_end", Boundary::HeapEnd),
        ("__stack_limit", Boundary::StackLimit),
        ("__stack_top", Boundary::StackTop),
    ];
}

/// What a symbol stands for, before addresses are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Absolute(u32),
    InSection(SectionId, u32),
    Boundary(Boundary),
}

impl Value {
    pub fn of(definition: Definition, object: usize) -> Option<Value> {
        match definition {
            Definition::Undefined => None,
            Definition::Absolute(value) => Some(Value::Absolute(value)),
            Definition::InSection { section, offset } => {
                Some(Value::InSection(SectionId { object, section }, offset))
            }
        }
    }
}

struct Global<'a> {
    value: Value,
    definer: &'a str,
}

/// The objects being linked, with their global symbols.
pub struct Program<'a> {
    pub objects: Vec<&'a Object>,
    globals: FxHashMap<&'a str, Global<'a>>,
    commons: FxHashMap<&'a str, Vec<SectionId>>,
}

impl<'a> Program<'a> {
    pub fn new(
        objects: &'a [Object],
        library: &'a [Object],
        options: &'a LinkOptions,
    ) -> Result<Self, LinkError> {
        let mut program = Program {
            objects: Vec::new(),
            globals: FxHashMap::default(),
            commons: FxHashMap::default(),
        };
        for (name, boundary) in Boundary::NAMED {
            program.define(name, Value::Boundary(boundary), "the linker")?;
        }
        for (name, value) in &options.definitions {
            program.define(name, Value::Absolute(*value), "the linker's options")?;
        }
        for object in objects {
            program.add(object, options)?;
        }
        program.search(library, options)?;
        for (name, original) in &options.aliases {
            let unknown = || LinkError::NoOriginal(name.clone(), original.clone());
            let value = program.global(original).ok_or_else(unknown)?;
            program.define(name, value, "the linker's options")?;
        }
        Ok(program)
    }

    /// Adds the first member that defines each symbol still wanted, until no more are.
    fn search(&mut self, library: &'a [Object], options: &'a LinkOptions) -> Result<(), LinkError> {
        let mut definers = FxHashMap::default();
        for member in library {
            for name in member.exports() {
                definers.entry(name).or_insert(member);
            }
        }
        let imports = self.objects.iter().copied().flat_map(Object::imports);
        let mut wanted: Vec<&str> = imports.chain([options.entry.as_str()]).collect();
        let mut asked = FxHashSet::default();
        while let Some(name) = wanted.pop() {
            if asked.insert(name)
                && !self.globals.contains_key(name)
                && let Some(member) = definers.get(name)
            {
                self.add(member, options)?;
                wanted.extend(member.imports());
            }
        }
        Ok(())
    }

    fn add(&mut self, object: &'a Object, options: &LinkOptions) -> Result<(), LinkError> {
        if object.cpu != options.cpu {
            return Err(LinkError::WrongCpu {
                object: object.name.clone(),
                found: object.cpu,
                wanted: options.cpu,
            });
        }
        object
            .validate()
            .map_err(|cause| LinkError::BadObject { object: object.name.clone(), cause })?;
        let index = self.objects.len();
        self.objects.push(object);
        for (section, _) in object.sections.iter().enumerate().filter(|(_, section)| section.common)
        {
            self.add_common(SectionId { object: index, section })?;
        }
        for symbol in object.symbols.iter().filter(|symbol| symbol.global) {
            if let Some(value) = Value::of(symbol.definition, index) {
                self.define(&symbol.name, value, &object.name)?;
            }
        }
        Ok(())
    }

    fn add_common(&mut self, id: SectionId) -> Result<(), LinkError> {
        let section = self.section(id);
        let overlays = self.commons.entry(&section.name).or_default();
        overlays.push(id);
        let first = overlays[0];
        if (section.kind, section.address)
            == (self.section(first).kind, self.section(first).address)
        {
            return Ok(());
        }
        Err(LinkError::CommonMismatch {
            section: section.name.clone(),
            first: self.objects[first.object].name.clone(),
            second: self.objects[id.object].name.clone(),
        })
    }

    fn define(&mut self, name: &'a str, value: Value, definer: &'a str) -> Result<(), LinkError> {
        match self.globals.insert(name, Global { value, definer }) {
            Some(earlier) if !self.same_common_address(earlier.value, value) => {
                Err(LinkError::Duplicate {
                    symbol: name.to_owned(),
                    first: earlier.definer.to_owned(),
                    second: definer.to_owned(),
                })
            }
            _ => Ok(()),
        }
    }

    fn same_common_address(&self, first: Value, second: Value) -> bool {
        matches!((first, second), (Value::InSection(first, here), Value::InSection(second, there))
            if here == there && self.overlays(first).contains(&second))
    }

    pub fn section(&self, id: SectionId) -> &'a Section {
        &self.objects[id.object].sections[id.section]
    }

    pub fn sections(&self) -> impl Iterator<Item = SectionId> {
        let objects = self.objects.iter().enumerate();
        objects.flat_map(|(object, contents)| {
            (0..contents.sections.len()).map(move |section| SectionId { object, section })
        })
    }

    /// The sections that share an address with this one, itself included.
    pub fn overlays(&self, id: SectionId) -> Vec<SectionId> {
        let section = self.section(id);
        if section.common { self.commons[section.name.as_str()].clone() } else { vec![id] }
    }

    pub fn global(&self, name: &str) -> Option<Value> {
        self.globals.get(name).map(|global| global.value)
    }

    /// What a relocation in the section `from` refers to, unless that is undefined.
    pub fn target(&self, from: SectionId, relocation: &Relocation) -> Option<Value> {
        match relocation.target {
            RelocationTarget::Absolute => Some(Value::Absolute(0)),
            RelocationTarget::Section(section) => {
                Some(Value::InSection(SectionId { section, ..from }, 0))
            }
            RelocationTarget::Symbol(index) => {
                let symbol = &self.objects[from.object].symbols[index];
                Value::of(symbol.definition, from.object).or_else(|| self.global(&symbol.name))
            }
        }
    }

    pub fn target_name(&self, from: SectionId, relocation: &Relocation) -> String {
        let object = self.objects[from.object];
        match relocation.target {
            RelocationTarget::Absolute => format!("${:X}", relocation.addend),
            RelocationTarget::Section(index) => object.sections[index].name.clone(),
            RelocationTarget::Symbol(index) => object.symbols[index].name.clone(),
        }
    }

    pub fn reference(&self, id: SectionId, offset: u32) -> Reference {
        let (object, section) = (self.objects[id.object], self.section(id));
        let entry = section.lines.iter().rfind(|entry| entry.offset <= offset);
        let place = entry.map(|entry| &object.places[entry.place]).filter(|place| place.line > 0);
        Reference {
            object: object.name.clone(),
            section: section.name.clone(),
            offset,
            source: place.map(|place| (place.file.clone(), place.line)),
        }
    }
}
