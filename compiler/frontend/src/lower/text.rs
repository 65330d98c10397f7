//! Writing to text files: the choice of the cheapest routine of the library that will do.

use crosspas_ir::{BinaryOp, Condition, Fault, Signedness, Test, Type, Value};

use super::emitter::Emitter;
use super::number::Number;
use super::real::precision;
use crate::dialect::Formats;
use crate::tree::*;

/// Blanks up to this many cost less as part of a string than as a call.
const MOST_BLANKS: usize = 12;

fn is_variable(expression: &Expression, variable: VariableId) -> bool {
    matches!(expression.kind, ExpressionKind::Variable(id) if id == variable)
}

impl Emitter<'_, '_> {
    /// Writes, as one string, the constants and line ends that the first statements of a source
    /// line send to one file. Gives the other statements, or nothing if the first is not such.
    pub fn write_constant_text<'t>(
        &mut self,
        statements: &'t [Statement],
    ) -> Option<&'t [Statement]> {
        let (first, mut rest) = statements.split_first()?;
        let (file, mut text) = self.constant_text(first)?;
        let ExpressionKind::Variable(variable) = file.kind else { return None };
        let sources = self.symbols.sources;
        while let [next, others @ ..] = rest
            && let Some((next_file, more)) = self.constant_text(next)
            && is_variable(next_file, variable)
            && next.checks == first.checks
            && sources.locate(next.span) == sources.locate(first.span)
        {
            text.extend(more);
            rest = others;
        }
        self.at(first.span);
        let outer = std::mem::replace(&mut self.checks, first.checks);
        self.write_text(file, &text);
        self.checks = outer;
        Some(rest)
    }

    fn constant_text<'t>(&self, statement: &'t Statement) -> Option<(&'t Expression, Vec<u8>)> {
        let StatementKind::Standard(procedure) = &statement.kind else { return None };
        let (file, value, width) = match procedure {
            StandardProcedure::File { operation: FileOperation::WriteLine, file } => {
                return Some((file, vec![b'\n']));
            }
            StandardProcedure::Write { file, value, width, .. } => (file, value, width),
            _ => return None,
        };
        let mut text = match (&value.kind, self.tree.class(value.ty)) {
            (ExpressionKind::Constant(Constant::String(text)), _) => text.to_vec(),
            (_, Some(OrdinalClass::Char)) => vec![value.ordinal()? as u8],
            _ => return None,
        };
        if let Some(width) = width {
            let width = usize::try_from(width.ordinal()?).ok();
            let width = width.filter(|width| (1..=text.len() + MOST_BLANKS).contains(width))?;
            if self.dialect.formats.cuts_strings {
                text.truncate(width);
            }
            text.splice(0..0, vec![b' '; width.saturating_sub(text.len())]);
        }
        Some((file, text))
    }

    /// A line feed in `text` ends a line.
    pub fn write_text(&mut self, file: &Expression, text: &[u8]) {
        let control = self.address(file);
        self.before_file_change(control, TypeId::TEXT, false);
        match text {
            [] => {}
            [character] => {
                let character = self.integer(Type::I8, (*character).into());
                self.put_character(file, control, character);
            }
            _ if text.len() <= 255 && !text.contains(&0) => {
                let text = self.constant_address(&[text, &[0]].concat(), 1);
                match is_variable(file, VariableId::OUTPUT) {
                    true => self.file_routine("console.showtext", &[text]),
                    false => self.file_routine("texts.puttext", &[control, text]),
                }
            }
            _ => {
                let (length, text) = (self.size(text.len() as i64), self.constant_address(text, 1));
                self.file_routine("texts.putstring", &[control, text, length]);
            }
        }
    }

    fn put_character(&mut self, file: &Expression, control: Value, character: Value) {
        match is_variable(file, VariableId::OUTPUT) {
            true => self.file_routine("console.show", &[character]),
            false => self.file_routine("texts.putchar", &[control, character]),
        }
    }

    pub fn write(
        &mut self,
        file: &Expression,
        value: &Expression,
        width: Option<&Expression>,
        decimals: Option<&Expression>,
    ) {
        let control = self.address(file);
        self.before_file_change(control, TypeId::TEXT, false);
        let class = self.tree.class(value.ty);
        if class == Some(OrdinalClass::Integer) {
            let number = self.exact(value);
            let width = self.format_or(width, self.dialect.formats.integer_width.into());
            return self.write_integer(control, number, width);
        }
        let item = match self.symbols.scalar_type(value.ty) {
            Some(_) => self.value(value),
            None => self.whole_string(value),
        };
        let ty = self.type_of(item);
        match class {
            Some(OrdinalClass::Boolean) => {
                let width = self.format_or(width, self.dialect.formats.boolean_width.into());
                self.write_boolean(control, item, width);
            }
            Some(_) => {
                let width = self.format_or(width, 1);
                if self.body.as_integer(width) != Some(1) {
                    let one = self.integer(Type::I16, 1);
                    self.file_routine("texts.justify", &[control, one, width]);
                }
                self.put_character(file, control, item);
            }
            None if ty.is_float() => {
                let default = if ty == Type::F32 { SINGLE_WIDTH } else { DOUBLE_WIDTH };
                let default = self.dialect.formats.real_width.map_or(default, i64::from);
                let mut arguments = vec![control, item, self.format_or(width, default)];
                arguments.extend(decimals.map(|decimals| self.format(decimals)));
                let form = if decimals.is_some() { "fixed" } else { "floating" };
                self.file_routine(&format!("{}text.write{form}", precision(ty)), &arguments);
            }
            None => {
                let (length, width) = (self.occupied(value.ty), width.map(|it| self.format(it)));
                self.write_string(control, item, length, width);
            }
        }
    }

    /// A field width or a number of decimals, as an `I16`.
    fn format(&mut self, format: &Expression) -> Value {
        let number = self.number(format);
        let Formats { widths_positive, zero_width_fits, .. } = self.dialect.formats;
        if (widths_positive || zero_width_fits) && self.checks.range {
            self.confine(number, Bounds::new(widths_positive.into(), i64::MAX), Fault::FieldWidth);
        }
        self.fit(number, TypeId::SMALLINT, Fault::Range).value
    }

    fn format_or(&mut self, format: Option<&Expression>, default: i64) -> Value {
        match format {
            Some(format) => self.format(format),
            None => self.integer(Type::I16, default),
        }
    }

    fn write_integer(&mut self, control: Value, number: Number, width: Value) {
        let wide = self.type_of(number.value) == Type::I32;
        let (unit, ty) = if wide { ("decimal32", Type::I32) } else { ("decimal16", Type::I16) };
        let sign = if number.bounds.low < 0 { "signed" } else { "unsigned" };
        let value = self.resize(number, ty);
        match self.body.as_integer(width) {
            Some(0 | 1) => self.file_routine(&format!("{unit}.put{sign}"), &[control, value]),
            _ => self.file_routine(&format!("{unit}.write{sign}"), &[control, value, width]),
        }
    }

    fn write_boolean(&mut self, control: Value, truth: Value, width: Value) {
        let [no, yes] =
            self.dialect.formats.booleans.map(|word| {
                [self.constant_address(word.as_bytes(), 1), self.size(word.len() as i64)]
            });
        let (then, join) = (self.new_block(), self.new_block());
        let [text, length] = no.map(|it| self.body.add_parameter(join, self.body[it].ty));
        let holds = self.test_with(Condition::NotEqual, truth, 0);
        self.jump_if(holds, then);
        self.jump(join, &no);
        self.switch_to(then);
        self.enter(join, &yes);
        let padded = self.dialect.formats.cuts_strings || self.body.as_integer(width) != Some(1);
        self.write_string(control, text, length, padded.then_some(width));
    }

    fn write_string(
        &mut self,
        control: Value,
        text: Value,
        mut length: Value,
        width: Option<Value>,
    ) {
        if let Some(width) = width {
            // No field is wider than this.
            let widest = i16::MAX.into();
            let long = self.test_with(Condition::Greater(Signedness::Unsigned), length, widest);
            let value = self.unless(length, long, |this| this.size(widest));
            let taken = self.resize(Number { value, bounds: Bounds::new(0, widest) }, Type::I16);
            self.file_routine("texts.justify", &[control, taken, width]);
            if self.dialect.formats.cuts_strings {
                let width = Number { value: width, bounds: Bounds::new(0, u16::MAX.into()) };
                let width = self.resize(width, self.type_of(length));
                // One less than a width of 0 is beyond any length.
                let last = match self.dialect.formats.zero_width_fits {
                    true => self.binary_with(BinaryOp::Subtract, width, 1),
                    false => width,
                };
                let narrow = Test::new(Condition::Less(Signedness::Unsigned), last, length);
                length = self.unless(length, narrow, |_| width);
            }
        }
        self.file_routine("texts.putstring", &[control, text, length]);
    }
}
