//! Blocks, and their labels, types, typed constants and variables.

use std::mem::take;
use std::rc::Rc;

use super::machine::{Body, Cells, Code, Machine, both, constant, each, map};
use super::reader::{BRACKETS, PARENTHESES, Read, Reader, Symbol};
use super::tokens::Token;
use super::types::{Bounds, Class, Field, LONGEST_TEXT, Type};
use super::values::Value;

const PARTS: &[&str] = &["label", "const", "type", "var", "procedure", "function", "begin"];

impl Reader {
    /// The bodies of the program and its routines.
    pub fn program(mut self) -> Read<Vec<Body>> {
        let whole = self.with_frame(|this, _| {
            this.after("program", Self::name)?;
            if this.at(&["("]).is_some() {
                this.between(PARENTHESES, |this| this.list(",", Self::name))?;
            }
            let block = this.after(";", Self::block)?;
            Ok(map(both(each(take(&mut this.loading)), block), drop))
        });
        whole.map_err(|cause| format!("line {}: {cause}", self.line))?;
        Ok(self.bodies)
    }

    /// Adds a body. `read` is given its number, and gives its code.
    pub fn with_frame(
        &mut self,
        read: impl FnOnce(&mut Self, usize) -> Read<Code<()>>,
    ) -> Read<()> {
        let (number, level) = (self.bodies.len(), self.frames.len());
        self.bodies.push(Body { level, frame_size: 0, code: constant(()) });
        self.frames.push(0);
        let code = read(self, number)?;
        self.bodies[number] = Body { level, frame_size: self.frames.remove(level), code };
        Ok(())
    }

    pub fn block(&mut self) -> Read<Code<()>> {
        loop {
            match self.accept_any(PARTS).ok_or("expected a declaration or `begin`")? {
                "label" => {
                    for label in self.list(",", Self::name)? {
                        self.declare(label, Symbol::Label(self.level()));
                    }
                    self.expect(";")?;
                }
                "const" => self.part(Self::typed_constant)?,
                "type" => self.part(|this| {
                    let (name, ty) = (this.name()?, this.after("=", Self::denoter)?);
                    this.declare(name, Symbol::Type(ty));
                    Ok(())
                })?,
                "var" => self.part(|this| {
                    for (name, ty) in this.typed_names()? {
                        let place = this.reserve(this.level(), ty);
                        this.declare(name, Symbol::Variable(place));
                    }
                    Ok(())
                })?,
                "begin" => return self.sequence("end"),
                _ => self.routine()?,
            }
        }
    }

    fn part(&mut self, declaration: fn(&mut Self) -> Read<()>) -> Read<()> {
        while self.at(PARTS).is_none() {
            declaration(self)?;
            self.expect(";")?;
        }
        Ok(())
    }

    fn typed_names(&mut self) -> Read<Vec<(String, Type)>> {
        let (names, ty) = (self.list(",", Self::name)?, self.after(":", Self::denoter)?);
        Ok(names.into_iter().map(|name| (name, ty.clone())).collect())
    }

    /// It is a variable of the program, whichever block declares it, and is set once.
    fn typed_constant(&mut self) -> Read<()> {
        let (name, ty) = (self.name()?, self.after(":", Self::denoter)?);
        let cells = self.after("=", |this| this.initial_value(&ty))?;
        let place = self.reserve(0, ty);
        self.loading.push(place.clone().filled_with(constant(cells)));
        self.declare(name, Symbol::Variable(place));
        Ok(())
    }

    fn initial_value(&mut self, ty: &Type) -> Read<Cells> {
        match ty {
            Type::Array(_, element) if self.at(&["("]).is_some() => {
                let elements = |this: &mut Self| this.list(",", |this| this.initial_value(element));
                Ok(self.between(PARENTHESES, elements)?.concat())
            }
            Type::Record(fields) => {
                let mut cells = vec![Some(0); ty.size()];
                let mut set_field = |this: &mut Self| {
                    let field = field_named(fields, &this.name()?)?;
                    let value = this.after(":", |this| this.initial_value(&field.ty))?;
                    cells[field.offset..][..value.len()].copy_from_slice(&value);
                    Ok(())
                };
                self.between(PARENTHESES, |this| this.list(";", &mut set_field))?;
                Ok(cells)
            }
            _ => evaluated(self.expression()?.cells_for(ty)?),
        }
    }

    /// A constant, or two with `..` between them.
    pub fn span(&mut self) -> Read<(Class, Bounds)> {
        let (class, _, low) = self.sum()?.ordinal()?;
        let high = if self.accept("..") { self.sum()?.number()? } else { low.clone() };
        Ok((class, Bounds(evaluated(low)?, evaluated(high)?)))
    }

    pub fn denoter(&mut self) -> Read<Type> {
        self.accept("packed");
        if let Some(Token::Word(name)) = self.peek().cloned()
            && let Some(Symbol::Type(ty)) = self.find(&name)
        {
            return self.take().map(|_| ty);
        }
        Ok(match self.accept_any(&["^", "(", "set", "array", "record", "string"]) {
            Some("^") => Type::Pointer(self.name()?),
            Some("(") => self.enumeration()?,
            Some("set") => Type::Set(self.after("of", Self::ordinal_type)?),
            Some("array") => {
                let indices = self.between(BRACKETS, Self::ordinal_type)?;
                Type::Array(indices, Rc::new(self.after("of", Self::denoter)?))
            }
            Some("record") => {
                let fields = self.fields(0)?;
                self.expect("end").map(|()| Type::Record(fields.into()))?
            }
            Some(_) if self.at(&["["]).is_none() => Type::Text(LONGEST_TEXT),
            Some(_) => Type::Text(self.between(BRACKETS, Self::span)?.1.1 as usize),
            None => self.span().map(|(class, bounds)| Type::Ordinal(class, bounds))?,
        })
    }

    fn ordinal_type(&mut self) -> Read<Bounds> {
        match self.denoter()? {
            Type::Ordinal(_, bounds) => Ok(bounds),
            _ => Err("expected an ordinal type".into()),
        }
    }

    fn enumeration(&mut self) -> Read<Type> {
        let names = self.list(",", Self::name)?;
        let bounds = Bounds(0, names.len() as i64 - 1);
        for (name, number) in names.into_iter().zip(0..) {
            self.declare(name, Symbol::Constant(Value::literal(Class::Enumeration, number)));
        }
        self.expect(")").map(|()| Type::Ordinal(Class::Enumeration, bounds))
    }

    /// Those of a record or a variant, with those of all the variants within it.
    fn fields(&mut self, mut offset: usize) -> Read<Vec<Field>> {
        let mut fields = Vec::new();
        while self.at(&["end", ")"]).is_none() {
            let has_variants = self.accept("case");
            let names = self.list(",", Self::name)?;
            // A variant part may have only a type, and no tag field.
            if self.accept(":") {
                let ty = self.denoter()?;
                for name in names {
                    fields.push(Field { name, offset, ty: ty.clone() });
                    offset += ty.size();
                }
            }
            if has_variants {
                let variant = |this: &mut Self| {
                    this.list(",", Self::span)?;
                    this.expect(":")?;
                    this.between(PARENTHESES, |this| this.fields(offset))
                };
                fields.extend(self.after("of", |this| this.list(";", variant))?.concat());
            }
            self.accept(";");
        }
        Ok(fields)
    }
}

pub fn field_named<'a>(fields: &'a [Field], name: &str) -> Read<&'a Field> {
    fields.iter().find(|field| field.name == name).ok_or_else(|| format!("no field `{name}`"))
}

/// The value of code that uses no variable.
fn evaluated<T>(code: Code<T>) -> Read<T> {
    code(&mut Machine::default()).map_err(|jump| format!("a constant ends in {jump:?}"))
}
