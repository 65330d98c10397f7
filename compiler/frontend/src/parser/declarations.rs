//! Programs, units, blocks and their declarations.

use super::{Failure, Parsed, Parser, declaration_rank, ends_declaration};
use crate::dialect::Extension;
use crate::lexer::Kind;
use crate::syntax::*;

impl Parser<'_> {
    pub(super) fn module(&mut self) -> Parsed<Module> {
        let module = if self.eat_word("unit", Extension::Units) {
            self.unit()?
        } else if self.eat(Kind::Program) {
            self.program()?
        } else {
            return Err(self.give_up("`program`"));
        };
        match self.eat(Kind::Dot) {
            true => Ok(module),
            false => Err(self.give_up("`.` after the final `end`")),
        }
    }

    fn program(&mut self) -> Parsed<Module> {
        let name = self.identifier()?;
        let parameters = self.declaration(|parser| {
            if !parser.eat(Kind::LeftParenthesis) {
                return Ok(Vec::new());
            }
            let parameters = parser.list(Self::identifier)?;
            parser.expect(Kind::RightParenthesis)?;
            Ok(parameters)
        })?;
        let kind = ModuleKind::Program { parameters: parameters.unwrap_or_default() };
        Ok(Module { name, kind, uses: self.uses()?, block: self.block()? })
    }

    fn unit(&mut self) -> Parsed<Module> {
        let name = self.identifier()?;
        self.semicolon()?;
        if !self.eat_word("interface", Extension::Units) {
            return Err(self.give_up("`interface`"));
        }
        let uses = self.uses()?;
        let interface = self.declarations(true)?;
        if !self.eat_word("implementation", Extension::Units) {
            return Err(self.give_up("a declaration or `implementation`"));
        }
        let implementation_uses = self.uses()?;
        let declarations = self.declarations(false)?;
        let body = match self.kind() {
            Kind::End => {
                let empty = self.empty_statement();
                self.advance();
                empty
            }
            _ => self.body()?,
        };
        let block = Block { declarations, body, end: self.previous_span() };
        Ok(Module { name, kind: ModuleKind::Unit { interface, implementation_uses }, uses, block })
    }

    fn uses(&mut self) -> Parsed<Vec<Identifier>> {
        if !self.eat_word("uses", Extension::Units) {
            return Ok(Vec::new());
        }
        Ok(self.declaration(|parser| parser.list(Self::identifier))?.unwrap_or_default())
    }

    fn block(&mut self) -> Parsed<Block> {
        let declarations = self.declarations(false)?;
        let body = self.body()?;
        Ok(Block { declarations, body, end: self.previous_span() })
    }

    fn body(&mut self) -> Parsed<Statement> {
        match self.kind() {
            Kind::Begin => self.compound_statement(),
            _ => Err(self.give_up("a declaration or `begin`")),
        }
    }

    fn declarations(&mut self, in_interface: bool) -> Parsed<Vec<Declaration>> {
        let mut declarations = Vec::new();
        let mut least_rank = 0;
        while let Some(rank) = declaration_rank(self.kind()) {
            if rank < least_rank {
                self.require(Extension::AnyDeclarationOrder);
            }
            let kind = self.kind();
            if matches!(kind, Kind::Procedure | Kind::Function) {
                least_rank = rank;
                declarations.extend(self.nested(|parser| parser.routine(in_interface))?);
                continue;
            }
            least_rank = rank + 1;
            self.advance();
            match kind {
                Kind::Const => declarations.extend(self.part(Self::constant_definition)?),
                Kind::Type => {
                    declarations.push(Declaration::Types(self.part(Self::type_definition)?))
                }
                Kind::Var => declarations.extend(self.part(Self::variable_declaration)?),
                _ => {
                    let labels = self.declaration(|parser| parser.list(Self::label))?;
                    declarations.extend(labels.map(Declaration::Labels));
                }
            }
        }
        Ok(declarations)
    }

    /// An item and its semicolon, or none after recovering from an error in them.
    fn declaration<T>(&mut self, item: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        let result = item(self).and_then(|item| self.semicolon().map(|()| item));
        let item = self.recover(result, ends_declaration)?;
        if item.is_none() {
            self.lost_declarations = true;
            self.eat(Kind::Semicolon);
        }
        Ok(item)
    }

    /// The items of a `const`, `type` or `var` part.
    fn part<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        loop {
            items.extend(self.declaration(item)?);
            let goes_on = matches!(self.ahead(1).kind, Kind::Equal | Kind::Colon | Kind::Comma);
            // Statements that lack their `begin` would each be an error here.
            let is_statement =
                matches!(self.ahead(1).kind, Kind::LeftParenthesis | Kind::LeftBracket)
                    || (self.ahead(1).kind == Kind::Becomes && self.last_error.is_some());
            let ends = (self.at_word("implementation") && !goes_on) || is_statement;
            if !self.at_identifier() || ends {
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

    fn type_definition(&mut self) -> Parsed<(Identifier, Type)> {
        let name = self.identifier()?;
        self.expect(Kind::Equal)?;
        Ok((name, self.type_denoter()?))
    }

    fn variable_declaration(&mut self) -> Parsed<Declaration> {
        let names = self.list(Self::identifier)?;
        self.expect(Kind::Colon)?;
        let ty = self.type_denoter()?;
        // `external` may follow the semicolon, where it could also be the next variable's name.
        let before = self.position;
        let is_directive = self.eat(Kind::Semicolon)
            && self.at_word("external")
            && !matches!(self.ahead(1).kind, Kind::Colon | Kind::Comma);
        if !is_directive {
            self.position = before;
        }
        let placement = match self.eat_word("absolute", Extension::Absolute) {
            true => Some(Placement::Absolute(self.expression()?)),
            false => self.external()?.map(Placement::External),
        };
        Ok(Declaration::Variables { names, ty, placement })
    }

    fn external(&mut self) -> Parsed<Option<External>> {
        if !self.eat_word("external", Extension::External) {
            return Ok(None);
        }
        let is_named = self.eat_word("name", Extension::External);
        Ok(Some(External { symbol: is_named.then(|| self.expression()).transpose()? }))
    }

    fn routine(&mut self, in_interface: bool) -> Parsed<Option<Declaration>> {
        let heading = self.declaration(Self::heading)?;
        let body = if let Some(external) = self.external()? {
            self.semicolon()?;
            RoutineBody::External(external)
        } else if in_interface {
            RoutineBody::Forward
        } else if self.at_word("forward") {
            self.advance();
            self.semicolon()?;
            RoutineBody::Forward
        } else {
            let block = self.block()?;
            // After an error this may not be the routine's own `end`.
            if self.kind() == Kind::Dot
                || (self.kind() != Kind::Semicolon && self.last_error.is_some())
            {
                return Err(self.give_up("`;` after the `end` of a routine"));
            }
            self.semicolon()?;
            RoutineBody::Block(block)
        };
        Ok(heading.map(|heading| Declaration::Routine(Box::new((heading, body)))))
    }

    fn heading(&mut self) -> Parsed<Heading> {
        let is_function = self.kind() == Kind::Function;
        self.advance();
        let start = self.position;
        let name_and_parameters = self.identifier().and_then(|name| Ok((name, self.parameters()?)));
        if name_and_parameters.as_ref().err() == Some(&Failure::Recoverable) {
            self.skip_parameters(start);
        }
        let (name, parameters) = name_and_parameters?;
        let has_result = is_function && self.eat(Kind::Colon);
        let result = has_result.then(|| self.type_name()).transpose()?;
        Ok(Heading { name, is_function, parameters, result })
    }

    /// Passes the parameter list after the name at `start`, whose `;` and `var` are no place
    /// to resume.
    fn skip_parameters(&mut self, start: usize) {
        let error = std::mem::replace(&mut self.position, start + 1).max(start);
        let mut open = 0;
        loop {
            match self.kind() {
                Kind::Begin | Kind::Const | Kind::Type | Kind::Label | Kind::EndOfFile => break,
                Kind::LeftParenthesis => open += 1,
                Kind::RightParenthesis => open -= 1,
                Kind::Semicolon if open <= 0 && self.position >= error => break,
                _ => {}
            }
            self.advance();
        }
        self.position = self.position.clamp(error, self.tokens.list.len() - 1);
    }

    fn parameters(&mut self) -> Parsed<Vec<ParameterSection>> {
        let mut sections = Vec::new();
        if !self.eat(Kind::LeftParenthesis) {
            return Ok(sections);
        }
        if self.kind() == Kind::RightParenthesis {
            self.require(Extension::RelaxedSyntax);
        } else {
            sections.push(self.parameter_section()?);
            while self.eat(Kind::Semicolon) {
                sections.push(self.parameter_section()?);
            }
        }
        match self.eat(Kind::RightParenthesis) {
            true => Ok(sections),
            false => Err(self.expected("`;` or `)`")),
        }
    }

    fn parameter_section(&mut self) -> Parsed<ParameterSection> {
        if matches!(self.kind(), Kind::Procedure | Kind::Function) {
            return self.nested(Self::heading).map(ParameterSection::Routine);
        }
        let by_reference = self.eat(Kind::Var);
        let names = self.list(Self::identifier)?;
        self.expect(Kind::Colon)?;
        Ok(ParameterSection::Data { by_reference, names, ty: self.parameter_type()? })
    }

    pub(super) fn label(&mut self) -> Parsed<Identifier> {
        match self.kind() {
            Kind::Integer(value) => {
                if value > 9999 {
                    self.report.error(self.span(), "a label must be from 0 to 9999");
                }
                Ok(Identifier { name: self.names.intern(&value.to_string()), span: self.advance() })
            }
            Kind::Identifier(_) => {
                self.require(Extension::NamedLabels);
                self.identifier()
            }
            _ => Err(self.expected("a label")),
        }
    }
}
