//! Type denoters and conformant array schemas.

use super::declarations::ends_declaration;
use super::{Parsed, Parser};
use crate::Mistake;
use crate::dialect::{Extension, Restriction};
use crate::lexer::Kind;
use crate::syntax::*;

impl Parser<'_> {
    pub(super) fn type_name(&mut self) -> Parsed<Identifier> {
        match self.at_identifier() {
            true => self.qualified_identifier(),
            false => Err(self.expected(Mistake::MissingType, "the name of a type")),
        }
    }

    pub(super) fn type_denoter(&mut self) -> Parsed<Type> {
        let start = self.span();
        let packed = self.eat(Kind::Packed);
        let is_string = self.at_word("string") && self.has(Extension::Strings);
        let kind = match self.kind() {
            Kind::Array | Kind::Record | Kind::Set | Kind::File => {
                self.nested(Self::structured_type)?
            }
            _ if packed && !is_string => {
                let wanted = "`array`, `record`, `set` or `file`";
                return Err(self.expected(Mistake::MissingStructure, wanted));
            }
            _ => self.nested(Self::unstructured_type)?,
        };
        Ok(Type { kind, packed, span: self.since(start) })
    }

    fn unstructured_type(&mut self) -> Parsed<TypeKind> {
        if self.eat(Kind::Arrow) || self.eat(Kind::At) {
            self.report.restrict(Restriction::Pointers, self.previous_span());
            return self.type_name().map(TypeKind::Pointer);
        }
        if self.eat(Kind::LeftParenthesis) {
            let names = self.list(Self::identifier)?;
            self.expect(Kind::RightParenthesis)?;
            return Ok(TypeKind::Enumeration(names));
        }
        if !self.at_expression() {
            return Err(self.expected(Mistake::MissingType, "a type"));
        }
        if self.at_identifier() && self.ahead(1).kind == Kind::LeftBracket {
            let name = self.identifier()?;
            self.advance();
            let capacity = Box::new(self.constant()?);
            self.expect(Kind::RightBracket)?;
            return Ok(TypeKind::String(name, capacity));
        }
        let low = self.constant()?;
        if let ExpressionKind::Name(name) = low.kind
            && self.kind() != Kind::Range
        {
            return Ok(TypeKind::Named(name));
        }
        self.expect(Kind::Range)?;
        Ok(TypeKind::Subrange(Box::new([low, self.constant()?])))
    }

    fn structured_type(&mut self) -> Parsed<TypeKind> {
        let kind = self.kind();
        self.advance();
        match kind {
            Kind::Array => {
                self.expect(Kind::LeftBracket)?;
                let indices = self.list(Self::type_denoter)?;
                self.check_depth(indices.len() as u32)?;
                self.expect(Kind::RightBracket)?;
                Ok(TypeKind::Array { indices, element: self.element_type()? })
            }
            Kind::Set => self.element_type().map(TypeKind::Set),
            Kind::File if self.kind() != Kind::Of && self.has(Extension::BlockFiles) => {
                Ok(TypeKind::Blocks)
            }
            Kind::File => {
                self.report.restrict(Restriction::Files, self.previous_span());
                self.element_type().map(TypeKind::File)
            }
            _ => self.record().map(TypeKind::Record),
        }
    }

    fn element_type(&mut self) -> Parsed<Box<Type>> {
        self.expect(Kind::Of)?;
        self.type_denoter().map(Box::new)
    }

    fn record(&mut self) -> Parsed<Fields> {
        let result = self.fields().and_then(|fields| self.expect(Kind::End).map(|()| fields));
        if let Ok(fields) = result {
            return Ok(fields);
        }
        self.lost_declarations = true;
        let past_the_record = |kind| kind != Kind::Semicolon && ends_declaration(kind);
        self.recover(result, |kind| kind == Kind::Case || past_the_record(kind))?;
        while self.eat(Kind::Case) {
            self.skip_to(|kind| kind == Kind::Case || past_the_record(kind));
        }
        self.expect(Kind::End).map(|()| Fields::default())
    }

    fn fields(&mut self) -> Parsed<Fields> {
        let mut fields = Fields::default();
        self.skip_empty_elements();
        while self.at_identifier() {
            let names = self.list(Self::identifier)?;
            self.expect(Kind::Colon)?;
            fields.fixed.push((names, self.type_denoter()?, self.volatile()));
            if self.at_end_of_fields() {
                self.restrict(Restriction::FinalFields);
                return Ok(fields);
            }
            self.semicolon()?;
            self.skip_empty_elements();
        }
        if self.eat(Kind::Case) {
            self.report.restrict(Restriction::Variants, self.previous_span());
            fields.variant_part = Some(Box::new(self.nested(Self::variant_part)?));
        }
        Ok(fields)
    }

    fn at_end_of_fields(&self) -> bool {
        matches!(self.kind(), Kind::End | Kind::RightParenthesis)
    }

    fn variant_part(&mut self) -> Parsed<VariantPart> {
        let (tag, tag_type) = if self.ahead(1).kind == Kind::Colon {
            let tag = self.identifier()?;
            self.advance();
            (Some(tag), self.type_name()?)
        } else {
            (None, self.qualified_identifier()?)
        };
        self.expect(Kind::Of)?;
        let mut variants = Vec::new();
        self.skip_empty_elements();
        loop {
            let labels = self.case_labels()?;
            self.expect(Kind::LeftParenthesis)?;
            variants.push((labels, self.fields()?));
            self.expect(Kind::RightParenthesis)?;
            if !self.at_end_of_fields() {
                self.semicolon()?;
                self.skip_empty_elements();
            }
            if self.at_end_of_fields() {
                return Ok(VariantPart { tag, tag_type, variants });
            }
        }
    }

    pub(super) fn parameter_type(&mut self) -> Parsed<ParameterType> {
        if !matches!(self.kind(), Kind::Packed | Kind::Array) {
            return self.type_name().map(ParameterType::Named);
        }
        self.restrict(Restriction::ConformantArrays);
        let packed = self.eat(Kind::Packed);
        self.expect(Kind::Array)?;
        self.expect(Kind::LeftBracket)?;
        self.conformant_dimension(packed)
    }

    /// One dimension of a conformant array and all that follows it. Only the last can be packed.
    fn conformant_dimension(&mut self, packed: bool) -> Parsed<ParameterType> {
        if !self.at_identifier() {
            return Err(self.expected(
                Mistake::MissingIdentifier,
                "a name for the bound of a conformant array",
            ));
        }
        let low = self.identifier()?;
        self.expect(Kind::Range)?;
        let high = self.identifier()?;
        self.expect(Kind::Colon)?;
        let index = self.type_name()?;
        let element = self.nested(|parser| {
            if !packed && parser.eat(Kind::Semicolon) {
                return parser.conformant_dimension(false);
            }
            parser.expect(Kind::RightBracket)?;
            parser.expect(Kind::Of)?;
            if packed {
                parser.type_name().map(ParameterType::Named)
            } else {
                parser.parameter_type()
            }
        })?;
        Ok(ParameterType::Conformant { packed, low, high, index, element: Box::new(element) })
    }
}
