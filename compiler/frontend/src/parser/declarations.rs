//! Programs, units, blocks and their declarations.

use super::{Failure, Parsed, Parser, VALUE_RANK, declaration_rank, ends_declaration};
use crate::Mistake;
use crate::dialect::{Extension, Restriction};
use crate::lexer::Kind;
use crate::syntax::*;

impl Parser<'_> {
    pub(super) fn module(&mut self) -> Parsed<Module> {
        let module = if self.eat_word("unit", Extension::Units) {
            self.unit()?
        } else if self.eat(Kind::Program) {
            self.program()?
        } else if self.eat_word("subprogram", Extension::Subprograms) {
            return self.subprogram();
        } else {
            return Err(self.give_up(Mistake::Missing("program"), "`program`"));
        };
        match self.eat(Kind::Dot) {
            true => Ok(module),
            false => Err(self.give_up(Mistake::Missing("."), "`.` after the final `end`")),
        }
    }

    /// A name, any parameters, and the semicolon after them.
    fn program_heading(&mut self) -> Parsed<(Identifier, Vec<Identifier>)> {
        let name = self.identifier()?;
        let parameters = self.declaration(|parser| {
            if !parser.eat(Kind::LeftParenthesis) {
                return Ok(Vec::new());
            }
            parser.restrict(Restriction::ProgramParameters);
            let parameters = parser.list(Self::program_parameter)?;
            parser.expect(Kind::RightParenthesis)?;
            Ok(parameters)
        })?;
        Ok((name, parameters.unwrap_or_default()))
    }

    fn program(&mut self) -> Parsed<Module> {
        let (name, parameters) = self.program_heading()?;
        let kind = ModuleKind::Program { parameters };
        let (uses, mut block) = (self.uses()?, self.block()?);
        block.declarations.append(&mut self.external_names);
        Ok(Module { name, kind, uses, block })
    }

    /// Its parameters only repeat the program's, and the final `.` is optional.
    fn subprogram(&mut self) -> Parsed<Module> {
        let (name, _) = self.program_heading()?;
        let declarations = self.declarations(false)?;
        let block = self.block_of(declarations, self.empty_statement());
        self.eat(Kind::Dot);
        match self.kind() {
            Kind::EndOfFile => {
                Ok(Module { name, kind: ModuleKind::Subprogram, uses: Vec::new(), block })
            }
            _ => Err(self.give_up(Mistake::Syntax, "a declaration or the end of the subprogram")),
        }
    }

    fn unit(&mut self) -> Parsed<Module> {
        let name = self.identifier()?;
        self.semicolon()?;
        if !self.eat_word("interface", Extension::Units) {
            return Err(self.give_up(Mistake::Missing("interface"), "`interface`"));
        }
        let uses = self.uses()?;
        let interface = self.declarations(true)?;
        if !self.eat_word("implementation", Extension::Units) {
            return Err(self
                .give_up(Mistake::Missing("implementation"), "a declaration or `implementation`"));
        }
        let implementation_uses = self.uses()?;
        if let Some(first) = implementation_uses.first() {
            self.report.restrict(Restriction::UnitExtras, first.span);
        }
        let declarations = self.declarations(false)?;
        let body = match self.kind() {
            Kind::End => {
                let empty = self.empty_statement();
                self.advance();
                empty
            }
            _ => {
                self.restrict(Restriction::UnitExtras);
                self.body()?
            }
        };
        let block = self.block_of(declarations, body);
        Ok(Module { name, kind: ModuleKind::Unit { interface, implementation_uses }, uses, block })
    }

    fn uses(&mut self) -> Parsed<Vec<Identifier>> {
        if !self.eat_word("uses", Extension::Units) {
            return Ok(Vec::new());
        }
        let mut units = Vec::new();
        loop {
            units.extend(
                self.declaration(|parser| parser.list(Self::identifier))?.unwrap_or_default(),
            );
            if !self.has(Extension::InheritedUnits) || !self.eat_word("uses", Extension::Units) {
                break;
            }
        }
        self.units.extend(units.iter().map(|unit| unit.name));
        Ok(units)
    }

    fn block(&mut self) -> Parsed<Block> {
        let declarations = self.declarations(false)?;
        let body = self.body()?;
        Ok(self.block_of(declarations, body))
    }

    /// A block whose last token has just been taken.
    fn block_of(&self, declarations: Vec<Declaration>, body: Statement) -> Block {
        let coding = self.tokens.coding_at(self.position.saturating_sub(1));
        Block { declarations, body, end: self.previous_span(), coding }
    }

    fn body(&mut self) -> Parsed<Statement> {
        match self.kind() {
            Kind::Begin => self.compound_statement(),
            Kind::Asm => self.statement(),
            _ => Err(self.give_up(Mistake::Missing("begin"), "a declaration or `begin`")),
        }
    }

    fn declarations(&mut self, in_interface: bool) -> Parsed<Vec<Declaration>> {
        let mut declarations = Vec::new();
        let mut least_rank = 0;
        while let Some(rank) =
            declaration_rank(self.kind()).or(self.at_value_part().then_some(VALUE_RANK))
        {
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
            if rank == VALUE_RANK {
                declarations.extend(self.value_part()?);
                continue;
            }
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
    pub(super) fn part<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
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

    fn type_definition(&mut self) -> Parsed<(Identifier, Type)> {
        let name = self.identifier()?;
        self.expect(Kind::Equal)?;
        Ok((name, self.type_denoter()?))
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
        Ok(Declaration::Variables { names, ty, placement })
    }

    fn external(&mut self) -> Parsed<Option<External>> {
        let is_c = self.eat_word("cexternal", Extension::CExternal);
        if !is_c && !self.eat_word("external", Extension::External) {
            return Ok(None);
        }
        let is_named = self.eat_word("name", Extension::External);
        Ok(Some(External { symbol: is_named.then(|| self.expression()).transpose()?, is_c }))
    }

    fn interrupt(&mut self) -> Parsed<Option<Interrupt>> {
        if !self.eat_word("interrupt", Extension::Interrupts) {
            return Ok(None);
        }
        let span = self.previous_span();
        let vector = (self.kind() != Kind::Semicolon).then(|| self.expression()).transpose()?;
        self.semicolon()?;
        Ok(Some(Interrupt { span, vector }))
    }

    fn routine(&mut self, in_interface: bool) -> Parsed<Option<Declaration>> {
        let heading = self.declaration(Self::heading)?;
        let body = if let Some(external) = self.external()? {
            self.semicolon()?;
            RoutineBody::External(external)
        } else if let Some(interrupt) = self.interrupt()? {
            if in_interface {
                self.report.error(
                    interrupt.span,
                    "an `interrupt` procedure belongs in the implementation",
                );
                return Ok(None);
            }
            let block = self.block()?;
            self.semicolon()?;
            RoutineBody::Handler(interrupt, block)
        } else if in_interface {
            RoutineBody::Forward
        } else if self.at_word("forward") {
            self.restrict(Restriction::Forward);
            self.advance();
            self.semicolon()?;
            RoutineBody::Forward
        } else {
            let block = self.block()?;
            if self.kind() == Kind::Dot && self.depth == 1 && self.is_subprogram() {
                return Ok(heading
                    .map(|it| Declaration::Routine(Box::new((it, RoutineBody::Block(block))))));
            }
            // After an error this may not be the routine's own `end`.
            if self.kind() == Kind::Dot
                || (self.kind() != Kind::Semicolon && self.last_error.is_some())
            {
                return Err(self.give_up(Mistake::Missing(";"), "`;` after the `end` of a routine"));
            }
            self.semicolon()?;
            RoutineBody::Block(block)
        };
        Ok(heading.map(|heading| Declaration::Routine(Box::new((heading, body)))))
    }

    fn is_subprogram(&self) -> bool {
        self.has(Extension::Subprograms) && self.tokens.list[0].kind != Kind::Program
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
            sections = self.parameter_sections()?;
            while self.eat(Kind::Semicolon) {
                sections.extend(self.parameter_sections()?);
            }
        }
        match self.eat(Kind::RightParenthesis) {
            true => Ok(sections),
            false => Err(self.expected(Mistake::ParameterList, "`;` or `)`")),
        }
    }

    /// `procedure p, q` or `function f, g: t`, whose parameters follow from their use.
    fn open_routine_parameters(&mut self) -> Parsed<Vec<ParameterSection>> {
        let is_function = self.kind() == Kind::Function;
        self.advance();
        let names = self.list(Self::identifier)?;
        let result =
            (is_function && self.eat(Kind::Colon)).then(|| self.type_name()).transpose()?;
        let heading = |name| Heading { name, is_function, parameters: Vec::new(), result };
        Ok(names.into_iter().map(heading).map(ParameterSection::Routine).collect())
    }

    fn parameter_sections(&mut self) -> Parsed<Vec<ParameterSection>> {
        if matches!(self.kind(), Kind::Procedure | Kind::Function) {
            self.restrict(Restriction::RoutineParameters);
            if self.has(Extension::OpenRoutineParameters) && self.ahead(2).kind == Kind::Comma {
                return self.open_routine_parameters();
            }
            return Ok(vec![ParameterSection::Routine(self.nested(Self::heading)?)]);
        }
        let by_reference = self.eat(Kind::Var);
        if by_reference {
            self.report.restrict(Restriction::VariableParameters, self.previous_span());
        }
        let names = self.list(Self::identifier)?;
        self.expect(Kind::Colon)?;
        Ok(vec![ParameterSection::Data { by_reference, names, ty: self.parameter_type()? }])
    }

    pub(super) fn label(&mut self) -> Parsed<Identifier> {
        match self.kind() {
            Kind::Integer(value) => {
                if value > 9999 && !self.has(Extension::LongLabels) {
                    self.report.mistake(
                        Mistake::LongLabel,
                        self.span(),
                        "a label must be from 0 to 9999",
                    );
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
