//! The types of a program, and the choice of them.

use std::rc::Rc;

use crosspas_ir::Range;

use super::Generator;

pub type Type = Rc<TypeData>;

/// Every type has a name, and is the same as another only if the names are.
#[derive(PartialEq)]
pub struct TypeData {
    pub name: String,
    pub kind: Kind,
}

#[derive(PartialEq)]
pub enum Kind {
    Ordinal(Class, Range),
    Real,
    Set(Range),
    /// A `string` of this capacity.
    Text(i64),
    Array {
        index: Type,
        element: Type,
        packed: bool,
    },
    Record {
        fields: Vec<Field>,
        packed: bool,
    },
    /// To a record of these fields and `next`. No variable of this type is ever nil.
    Pointer(Vec<Field>),
}

pub type Field = (String, Type);

type Maker = fn(&mut Generator) -> Type;

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Integer,
    Char,
    Boolean,
    Enumeration,
}

/// An integer type that fills its bytes, so that any value can be cast to it.
#[derive(Clone, Copy, PartialEq)]
pub struct Whole(pub &'static str, pub Range);

pub const BYTE: Whole = Whole("byte", Range::new(0, 0xFF));
pub const SHORTINT: Whole = Whole("shortint", Range::new(-0x80, 0x7F));
pub const SMALLINT: Whole = Whole("smallint", Range::new(-0x8000, 0x7FFF));
pub const WORD: Whole = Whole("word", Range::new(0, 0xFFFF));
pub const LONGINT: Whole = Whole("longint", Range::new(-0x8000_0000, 0x7FFF_FFFF));
pub const LONGWORD: Whole = Whole("longword", Range::new(0, 0xFFFF_FFFF));
pub const WHOLES: [Whole; 6] = [BYTE, SHORTINT, SMALLINT, WORD, LONGINT, LONGWORD];

/// The most scalars in a type that parameters and local variables may have.
pub const MOST_LOCAL_SCALARS: i64 = 40;

pub fn count(range: Range) -> i64 {
    range.high - range.low + 1
}

pub fn named(name: &str, kind: Kind) -> Type {
    Rc::new(TypeData { name: name.into(), kind })
}

impl Whole {
    pub fn ty(self) -> Type {
        named(self.0, Kind::Ordinal(Class::Integer, self.1))
    }
}

impl TypeData {
    pub fn bounds(&self) -> Option<Range> {
        if let Kind::Ordinal(_, bounds) = self.kind { Some(bounds) } else { None }
    }

    pub fn is_ordinal(&self) -> bool {
        self.bounds().is_some()
    }

    pub fn is_integer(&self) -> bool {
        matches!(self.kind, Kind::Ordinal(Class::Integer, _))
    }

    pub fn is_scalar(&self) -> bool {
        !matches!(self.kind, Kind::Array { .. } | Kind::Record { .. })
    }

    /// The bounds of an array's index.
    pub fn indices(&self) -> Option<Range> {
        if let Kind::Array { index, .. } = &self.kind { index.bounds() } else { None }
    }

    pub fn is_string(&self) -> bool {
        matches!(&self.kind, Kind::Array { index, element, packed: true }
            if element.name == "char" && index.is_integer() && self.indices().is_some_and(|all| all.low == 1))
    }

    pub fn scalars(&self) -> i64 {
        match &self.kind {
            Kind::Array { element, .. } => self.indices().map_or(1, count) * element.scalars(),
            Kind::Record { fields, .. } => fields.iter().map(|(_, ty)| ty.scalars()).sum(),
            Kind::Text(capacity) => 1 + capacity / 4,
            _ => 1,
        }
    }
}

impl Generator {
    /// A few types only, so that variables often share one and can be aliases.
    pub(super) fn choose_types(&mut self) {
        for _ in 0..self.dice.between(2, 4) {
            let ty = self.integer_type();
            self.types.push(ty);
        }
        for _ in 0..if self.style.has_strings { self.dice.between(2, 3) } else { 0 } {
            let capacity = self.dice.pick(&[1, 2, 3, 3, 3, 4, 7, 7, 9, 12, 20, 40, 255]);
            let ty = self.define(&format!("string[{capacity}]"), Kind::Text(capacity));
            self.types.push(ty);
        }
        let optional: [(i64, Maker); 13] = [
            (25, |_| named("boolean", Kind::Ordinal(Class::Boolean, Range::new(0, 1)))),
            (20, |_| named("char", Kind::Ordinal(Class::Char, BYTE.1))),
            (20, Self::enumeration),
            (12, |this| named(this.dice.pick(&["real", "single", "double"]), Kind::Real)),
            (4, |this| named(this.dice.pick(&["single", "double"]), Kind::Real)),
            (20, Self::set),
            (8, Self::set),
            (85, Self::array),
            (45, Self::record),
            (50, Self::array),
            (12, Self::string),
            (25, Self::pointer),
            (10, Self::record),
        ];
        for (percent, make) in optional {
            if self.dice.chance(percent) {
                let ty = make(self);
                self.types.push(ty);
            }
        }
    }

    pub(super) fn define(&mut self, definition: &str, kind: Kind) -> Type {
        named(&self.define_name(definition), kind)
    }

    pub(super) fn define_name(&mut self, definition: &str) -> String {
        let name = self.name("t");
        self.declare(&name, format!("type {name} = {definition};"));
        name
    }

    pub(super) fn whole(&mut self) -> Whole {
        self.dice.pick(&WHOLES[..if self.style.has_long_integers { 6 } else { 4 }])
    }

    pub(super) fn integer_type(&mut self) -> Type {
        let whole = self.whole();
        if self.dice.chance(70) {
            return whole.ty();
        }
        let length = self.dice.pick(&[2, 10, 16, 100, 128, 256, 257, 1000, 32768, 40000, 100_000]);
        let range = self.dice.window(whole.1, length);
        self.subrange_type(range)
    }

    pub(super) fn subrange_type(&mut self, range: Range) -> Type {
        self.define(&range.to_string(), Kind::Ordinal(Class::Integer, range))
    }

    fn enumeration(&mut self) -> Type {
        let names: Vec<_> = (0..self.dice.between(2, 9)).map(|_| self.name("e")).collect();
        let kind = Kind::Ordinal(Class::Enumeration, Range::new(0, names.len() as i64 - 1));
        self.define(&format!("({})", names.join(", ")), kind)
    }

    fn set(&mut self) -> Type {
        let high = self.dice.pick(&[5, 7, 8, 15, 16, 31, 32, 70, 255]);
        let members = Range::new(self.dice.pick(&[0, 0, 1, high / 2]), high);
        self.define(&format!("set of {members}"), Kind::Set(members))
    }

    /// One of the program's types that `suits`; the first integer type if none does.
    pub(super) fn type_where(&mut self, suits: impl Fn(&Type) -> bool) -> Type {
        let suitable = self.types.iter().filter(|&ty| suits(ty));
        self.dice.pick_from(suitable).unwrap_or(&self.types[0]).clone()
    }

    pub(super) fn local_type(&mut self) -> Type {
        let most = if self.dice.chance(60) { 1 } else { MOST_LOCAL_SCALARS };
        self.type_where(|ty| ty.scalars() <= most)
    }

    /// Some are longer than a byte can index, in elements or in bytes.
    fn array(&mut self) -> Type {
        let element = self.local_type();
        let longest = (300 / element.scalars()).max(2);
        let length =
            self.dice.pick(&[2, 3, 4, 5, 8, 8, 10, 12, 16, 70, 128, 129, 256, 300]).min(longest);
        let small = |ty: &&Type| ty.bounds().is_some_and(|bounds| count(bounds) <= longest);
        let index = match self.dice.pick_from(self.types.iter().filter(small)) {
            Some(ty) if self.dice.chance(40) => ty.clone(),
            _ => {
                let low = self.dice.pick(&[0, 0, 0, 1, 1, 1, -3, 120, 250, -130, 1000]);
                self.subrange_type(Range::new(low, low + length - 1))
            }
        };
        let packed = self.dice.chance(15);
        self.array_of(index, element, packed)
    }

    fn string(&mut self) -> Type {
        let length = self.dice.between(2, 9);
        let index = self.subrange_type(Range::new(1, length));
        self.array_of(index, named("char", Kind::Ordinal(Class::Char, BYTE.1)), true)
    }

    pub(super) fn short_array_of(&mut self, element: Type) -> Type {
        let index = self.subrange_type(Range::new(1, 4));
        self.array_of(index, element, false)
    }

    pub(super) fn array_of(&mut self, index: Type, element: Type, packed: bool) -> Type {
        let definition = format!("{}array [{}] of {}", packing(packed), index.name, element.name);
        self.define(&definition, Kind::Array { index, element, packed })
    }

    pub(super) fn fields(&mut self) -> Vec<Field> {
        (0..self.dice.between(1, 3)).map(|_| (self.name("f"), self.local_type())).collect()
    }

    pub(super) fn record(&mut self) -> Type {
        let (fields, packed) = (self.fields(), self.dice.chance(25));
        let definition = format!("{}record {} end", packing(packed), field_list(&fields));
        self.define(&definition, Kind::Record { fields, packed })
    }

    fn pointer(&mut self) -> Type {
        let fields = self.fields();
        let node = format!("node = record {}; next: link end;", field_list(&fields));
        self.declare("link", format!("type link = ^node; {node}"));
        named("link", Kind::Pointer(fields))
    }
}

pub fn packing(packed: bool) -> &'static str {
    if packed { "packed " } else { "" }
}

pub fn field_list(fields: &[Field]) -> String {
    let fields: Vec<_> = fields.iter().map(|(name, ty)| format!("{name}: {}", ty.name)).collect();
    fields.join("; ")
}
