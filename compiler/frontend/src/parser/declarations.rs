//! Blocks, and the declarations of labels, constants, types and variables.

use super::{Parsed, Parser};
use crate::Mistake;
use crate::dialect::{Extension, Restriction};
use crate::lexer::Kind;
use crate::syntax::*;

/// The highest label that ISO 7185 allows.
const HIGHEST_LABEL: u32 = 9999;

/// The declaration parts of a block, in the order that ISO 7185 prescribes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Labels,
    Constants,
    Types,
    Variables,
    Values,
    Routines,
}

/// Where parsing can resume after an error in a declaration.
pub fn ends_declaration(kind: Kind) -> bool {
    matches!(kind, Kind::Semicolon | Kind::Begin) || kind.starts_declaration()
}

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Parsed<Block> {
        let declarations = self.declarations()?;
        let body = self.body()?;
        Ok(self.block_of(declarations, body))
    }

    /// A block whose last token has just been taken.
    pub(super) fn block_of(&self, declarations: Vec<Declaration>, body: Statement) -> Block {
        let coding = self.tokens.coding_at(self.position.saturating_sub(1));
        Block { declarations, body, end: self.previous_span(), coding }
    }

    pub(super) fn body(&mut self) -> Parsed<Statement> {
        match self.kind() {
            Kind::Begin => self.compound_statement(),
            Kind::Asm => self.statement(),
            _ => Err(self.give_up(Mistake::Missing("begin"), "a declaration or `begin`")),
        }
    }

    fn at_part(&self) -> Option<Part> {
        match self.kind() {
            Kind::Label => Some(Part::Labels),
            Kind::Const => Some(Part::Constants),
            Kind::Type => Some(Part::Types),
            Kind::Var => Some(Part::Variables),
            Kind::Procedure | Kind::Function => Some(Part::Routines),
            _ => self.at_value_part().then_some(Part::Values),
        }
    }

    pub(super) fn declarations(&mut self) -> Parsed<Vec<Declaration>> {
        self.parts(Self::routine)
    }

    /// Any declaration parts, where `routine` parses each procedure or function.
    pub(super) fn parts(
        &mut self,
        routine: fn(&mut Self) -> Parsed<Option<Declaration>>,
    ) -> Parsed<Vec<Declaration>> {
        let mut declarations = Vec::new();
        let mut previous = None;
        while let Some(part) = self.at_part() {
            if part != Part::Routines && previous >= Some(part) {
                self.require(Extension::AnyDeclarationOrder);
            }
            previous = Some(part);
            match part {
                Part::Labels => {
                    self.advance();
                    let labels = self.declaration(|parser| parser.list(Self::label))?;
                    declarations.extend(labels.map(Declaration::Labels));
                }
                Part::Constants => declarations.extend(self.part(Self::constant_definition)?),
                Part::Types => {
                    declarations.push(Declaration::Types(self.part(Self::type_definition)?))
                }
                Part::Variables => declarations.extend(self.part(Self::variable_declaration)?),
                Part::Values => declarations.extend(self.value_part()?),
                Part::Routines => declarations.extend(self.nested(routine)?),
            }
        }
        Ok(declarations)
    }

    /// An item and its semicolon, or none after recovering from an error in them.
    pub(super) fn declaration<T>(
        &mut self,
        item: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        let result = item(self).and_then(|item| self.semicolon().map(|()| item));
        let item = self.recover(result, ends_declaration)?;
        if item.is_none() {
            self.lost_declarations = true;
            self.eat(Kind::Semicolon);
        }
        Ok(item)
    }

    /// The word that opens a part, such as `const`, and its items.
    pub(super) fn part<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.advance();
        let mut items = Vec::new();
        loop {
            items.extend(self.declaration(item)?);
            let goes_on = matches!(self.ahead(1).kind, Kind::Equal | Kind::Colon | Kind::Comma);
            // Statements that lack their `begin` would each be an error here.
            let is_statement = self.ahead(1).kind == Kind::LeftParenthesis
                || (self.ahead(1).kind == Kind::LeftBracket && !self.has(Extension::Origins))
                || (self.ahead(1).kind == Kind::Becomes && self.last_error.is_some());
            let ends = (self.at_word("implementation") && !goes_on) || is_statement;
            if !self.at_identifier() || ends || self.at_value_part() {
                return Ok(items);
            }
        }
    }

    fn constant_definition(&mut self) -> Parsed<Declaration> {
        let name = self.identifier()?;
        if self.kind() != Kind::Colon {
            self.expect(Kind::Equal)?;
            let value = self.expression()?;
            self.require_simple_constant(&value);
            if let ExpressionKind::Name(_) = value.kind {
                self.report.restrict(Restriction::ConstantAliases, value.span);
            }
            return Ok(Declaration::Constant { name, ty: None, value });
        }
        self.require(Extension::TypedConstants);
        self.advance();
        let ty = Some(self.type_denoter()?);
        self.expect(Kind::Equal)?;
        self.in_typed_constant = true;
        let value = self.expression();
        self.in_typed_constant = false;
        Ok(Declaration::Constant { name, ty, value: value? })
    }

    fn type_definition(&mut self) -> Parsed<TypeDefinition> {
        let name = self.identifier()?;
        self.expect(Kind::Equal)?;
        Ok(TypeDefinition { name, ty: self.type_denoter()?, is_volatile: self.volatile() })
    }

    /// Takes the directive `volatile`. After a semicolon the word could also be the next name.
    pub(super) fn volatile(&mut self) -> bool {
        let before = self.position;
        self.eat(Kind::Semicolon);
        let found = self.at_word("volatile")
            && matches!(
                self.ahead(1).kind,
                Kind::Semicolon | Kind::End | Kind::RightParenthesis | Kind::Identifier(_)
            );
        if found {
            let span = self.advance();
            self.report.require_for(Extension::Absolute, "`volatile` declarations", span);
        } else {
            self.position = before;
        }
        found
    }

    /// A name, and its address as `[origin 16#FCF4]` or `=$FCF4`.
    fn variable_name(&mut self) -> Parsed<(Identifier, Option<Placement>)> {
        let name = self.identifier()?;
        let address = if self.has(Extension::Origins) && self.eat(Kind::LeftBracket) {
            if !self.eat_word("origin", Extension::Origins) {
                return Err(self.expected(Mistake::Missing("origin"), "`origin`"));
            }
            let address = self.constant()?;
            self.expect(Kind::RightBracket)?;
            Some(address)
        } else if self.has(Extension::AddressedVariables) && self.eat(Kind::Equal) {
            Some(self.constant()?)
        } else {
            None
        };
        Ok((name, address.map(Placement::Absolute)))
    }

    fn variable_declaration(&mut self) -> Parsed<Declaration> {
        let names = self.list(Self::variable_name)?;
        self.expect(Kind::Colon)?;
        let ty = self.type_denoter()?;
        let is_volatile = self.volatile();
        // `external` may follow the semicolon, where it could also be the next variable's name.
        let before = self.position;
        let is_directive = self.eat(Kind::Semicolon)
            && (self.at_word("external") || self.at_word("cexternal"))
            && !matches!(self.ahead(1).kind, Kind::Colon | Kind::Comma);
        if !is_directive {
            self.position = before;
        }
        let placement = match self.eat_word("absolute", Extension::Absolute) {
            true => Some(Placement::Absolute(self.expression()?)),
            false => self.external()?.map(Placement::External),
        };
        let is_volatile = is_volatile || self.volatile();
        Ok(Declaration::Variables { names, ty, placement, is_volatile })
    }

    pub(super) fn label(&mut self) -> Parsed<Identifier> {
        match self.kind() {
            Kind::Integer(value) => {
                if value > HIGHEST_LABEL && !self.has(Extension::LongLabels) {
                    let message = format!("a label must be from 0 to {HIGHEST_LABEL}");
                    self.report.mistake(Mistake::LongLabel, self.span(), message);
                }
                Ok(Identifier { name: self.names.intern(&value.to_string()), span: self.advance() })
            }
            Kind::Identifier(_) => {
                self.require(Extension::NamedLabels);
                self.identifier()
            }
            _ => Err(self.expected(Mistake::MissingLabel, "a label")),
        }
    }
}
