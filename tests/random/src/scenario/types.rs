//! The types of one program. Their layouts need no padding, so they are the same on every CPU.

use std::rc::Rc;

use crosspas_ir::Range;

use super::Writer;
use super::dialects::Arithmetic;

pub struct Type {
    pub name: String,
    pub size: i64,
    pub shape: Shape,
    pub is_volatile: bool,
}

pub enum Shape {
    Ordinal(Range),
    /// Each field has its offset. Those of a variant record all start at 0.
    Record(Vec<(String, i64, Rc<Type>)>),
    Array(Range, Rc<Type>),
}

impl Type {
    /// The values of an ordinal type.
    pub fn range(&self) -> Option<Range> {
        if let Shape::Ordinal(range) = self.shape { Some(range) } else { None }
    }

    pub fn is_char(&self) -> bool {
        self.name == "char"
    }

    pub fn pointer_name(&self) -> String {
        format!("p{}", self.name)
    }

    fn components(&self) -> Vec<&Type> {
        match &self.shape {
            Shape::Ordinal(_) => Vec::new(),
            Shape::Record(fields) => fields.iter().map(|(_, _, ty)| &**ty).collect(),
            Shape::Array(_, element) => vec![element],
        }
    }

    /// Whether it is `other`, or has a part that is.
    pub fn holds(&self, other: &Type) -> bool {
        self.name == other.name || self.components().iter().any(|it| it.holds(other))
    }

    /// Whether a variable of this type may be seen as the other.
    pub fn has_room_for(&self, other: &Type) -> bool {
        self.size >= other.size && self.has_words() >= other.has_words()
    }

    /// Whether the 68000 needs it at an even address.
    fn has_words(&self) -> bool {
        self.range().is_some() && self.size > 1 || self.components().iter().any(|it| it.has_words())
    }

    /// Whether it has an array that is not volatile, whose bus cycles are the compiler's choice.
    pub fn is_screen(&self) -> bool {
        let is_array = matches!(self.shape, Shape::Array(..));
        !self.is_volatile && (is_array || self.components().iter().any(|it| it.is_screen()))
    }
}

impl Writer {
    /// Few enough that the variables and pointers of a program often meet.
    pub(super) fn make_types(&mut self) {
        for (index, &(name, size, low, high)) in self.dialect.scalars.iter().enumerate() {
            if index < 2 || self.dice.chance(20) {
                let text = self.dialect.subranges.contains(&name).then(|| format!("{low}..{high}"));
                self.add_type(name.into(), size, Shape::Ordinal(Range::new(low, high)), text);
            }
        }
        for _ in 0..self.dice.between(1, 3) {
            match self.dice.between(0, 3) {
                0 | 1 => _ = self.record(),
                _ if self.style.has_puns => self.variant_record(),
                _ => {
                    let element = self.some_type(|ty| ty.size <= 6);
                    let count = self.dice.pick(&[2, 4, 4, 8, 20]);
                    self.array(element, count);
                }
            }
        }
    }

    pub(super) fn some_type(&mut self, suits: impl Fn(&Type) -> bool) -> Rc<Type> {
        self.dice.pick_from(self.types.iter().filter(|ty| suits(ty))).expect("one suits").clone()
    }

    /// Often one that a parameter has.
    pub(super) fn some_scalar(&mut self) -> Rc<Type> {
        let parameters = &self.scopes[self.scopes.len() - 1].parameters;
        let near = self.dice.pick_from(parameters).map(|it| it.ty.clone());
        let near = near.filter(|_| self.dice.chance(50));
        self.some_type(|ty| ty.range().is_some() && near.as_ref().is_none_or(|it| it.holds(ty)))
    }

    /// A type that an expression can have.
    pub(super) fn some_integer(&mut self) -> Rc<Type> {
        match self.dialect.arithmetic {
            Arithmetic::Casts => self.some_type(|ty| ty.range().is_some() && !ty.is_char()),
            _ => self.types[0].clone(),
        }
    }

    /// One of the dialect's first two types, which every program has.
    pub(super) fn type_named(&mut self, name: &str) -> Rc<Type> {
        self.some_type(|ty| ty.name == name)
    }

    fn add_type(
        &mut self,
        name: String,
        size: i64,
        shape: Shape,
        text: Option<String>,
    ) -> Rc<Type> {
        let is_volatile = text.is_some() && self.style.has_volatile && self.dice.chance(50);
        let ty = Rc::new(Type { name, size, shape, is_volatile });
        let suffix = if is_volatile { " volatile;" } else { "" };
        let (name, pointer) = (&ty.name, ty.pointer_name());
        self.definitions.extend(text.map(|text| (name.clone(), format!("{text};{suffix}"))));
        self.definitions.push((pointer, format!("^{name};")));
        self.types.push(ty.clone());
        ty
    }

    fn array(&mut self, element: Rc<Type>, count: i64) -> Rc<Type> {
        let low = self.dice.pick(&[0, 0, 1, 5]);
        let bounds = Range::new(low, low + count - 1);
        let text = format!("array [{low}..{}] of {}", bounds.high, element.name);
        let name = self.name("t");
        self.add_type(name, count * element.size, Shape::Array(bounds, element), Some(text))
    }

    fn record(&mut self) -> Rc<Type> {
        let (mut fields, mut size) = (Vec::new(), 0);
        for _ in 0..self.dice.between(1, 3) {
            let ty = self.some_type(|ty| ty.size <= 4);
            // Bytes come in pairs, so that what follows is on a word.
            for _ in 0..1 + ty.size % 2 {
                fields.push((self.name("f"), size, ty.clone()));
                size += ty.size;
            }
        }
        let list = fields.iter().map(|(name, _, ty)| format!("{name}: {}; ", ty.name));
        let text = format!("record {}end", list.collect::<String>());
        let name = self.name("t");
        self.add_type(name, size, Shape::Record(fields), Some(text))
    }

    /// Two or three views of the same bytes.
    fn variant_record(&mut self) {
        let mut views = vec![self.some_type(|ty| (2..=8).contains(&ty.size))];
        let size = views[0].size;
        for _ in 0..self.dice.between(1, 2) {
            let part = self.some_type(|ty| size % ty.size == 0);
            let count = size / part.size;
            views.push(if count == 1 { part } else { self.array(part, count) });
        }
        let fields: Vec<_> = views.into_iter().map(|ty| (self.name("f"), 0, ty)).collect();
        let variants = fields.iter().enumerate();
        let list = variants.map(|(tag, (name, _, ty))| format!("{tag}: ({name}: {}); ", ty.name));
        let text = format!("record case byte of {}end", list.collect::<String>());
        let name = self.name("t");
        self.add_type(name, size, Shape::Record(fields), Some(text));
    }
}
