//! Collects the diagnostics of one module.

use crate::dialect::Extension;
use crate::{Diagnostic, Dialect, Severity, SourceMap, Span, limits};

pub struct Report {
    dialect: &'static Dialect,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    refused: Vec<Extension>,
    /// Where the syntax is wrong, so that anything else on the line is in doubt.
    garbled: Vec<Span>,
}

impl Report {
    pub fn new(dialect: &'static Dialect) -> Report {
        Report {
            dialect,
            errors: Vec::new(),
            warnings: Vec::new(),
            refused: Vec::new(),
            garbled: Vec::new(),
        }
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        add(&mut self.errors, Severity::Error, span, message.into())
    }

    pub fn syntax_error(&mut self, span: Span, message: String) {
        self.garbled.push(span);
        self.error(span, message);
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        add(&mut self.warnings, Severity::Warning, span, message.into())
    }

    /// Reports the breach of a rule of ISO 7185 that deserves only a warning in a lenient dialect.
    pub fn breach(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        match self.dialect.has(Extension::RelaxedRules) {
            true => self.warning(span, message),
            false => self.error(span, message),
        }
    }

    /// Refuses the first use of an extension that the dialect lacks.
    pub fn require(&mut self, extension: Extension, span: Span) {
        if self.dialect.has(extension) || self.refused.contains(&extension) {
            return;
        }
        self.refused.push(extension);
        let (name, feature) = (self.dialect.name, extension.description());
        let error = self.error(span, format!("the {name} dialect does not allow {feature}"));
        if let Some(other) = Dialect::ALL.iter().find(|dialect| dialect.has(extension)) {
            error.help(format!("`--dialect {}` does", other.name));
        }
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether any more errors would be dropped.
    pub fn is_full(&self) -> bool {
        self.errors.len() > limits::DIAGNOSTICS
    }

    /// The errors if there are any, since warnings may then be their echoes; or else the warnings.
    pub fn finish(self, sources: &SourceMap) -> Vec<Diagnostic> {
        let mut list = if self.has_errors() { self.errors } else { self.warnings };
        let cut_short = list.len() > limits::DIAGNOSTICS;
        list.truncate(limits::DIAGNOSTICS);
        list.retain(|diagnostic| {
            let line = sources.locate(diagnostic.span);
            let first = self.garbled.iter().find(|&&span| sources.locate(span) == line);
            first.is_none_or(|&span| span == diagnostic.span)
        });
        list.sort_by_key(|diagnostic| diagnostic.span.start);
        list.dedup_by_key(|diagnostic| diagnostic.span.start);
        if let Some(last) = list.last_mut().filter(|_| cut_short) {
            last.help(format!("there are more, but only {} are shown", limits::DIAGNOSTICS));
        }
        list
    }
}

/// Past the limit, one spare slot takes each new diagnostic in turn.
fn add(
    list: &mut Vec<Diagnostic>,
    severity: Severity,
    span: Span,
    message: String,
) -> &mut Diagnostic {
    list.truncate(limits::DIAGNOSTICS);
    list.push_mut(Diagnostic { severity, span, message, related: None, help: None })
}
