//! Collects the diagnostics of one module.

use crate::dialect::{Extension, Original, Restriction};
use crate::{Diagnostic, Dialect, Mistake, Options, Severity, SourceMap, Span, limits};

pub struct Report {
    pub dialect: &'static Dialect,
    strict: bool,
    /// The source has asked for no warnings.
    pub quiet: bool,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// The features that have been refused, each of which is reported once.
    refused: Vec<String>,
    /// Where the syntax is wrong, so that anything else on the line is in doubt.
    garbled: Vec<Span>,
}

impl Report {
    pub fn new(options: &Options) -> Report {
        Report {
            dialect: options.dialect,
            strict: options.strict,
            quiet: false,
            errors: Vec::new(),
            warnings: Vec::new(),
            refused: Vec::new(),
            garbled: Vec::new(),
        }
    }

    /// Reports an error for which no manual has a number.
    pub fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.mistake(Mistake::Other, span, message)
    }

    pub fn mistake(
        &mut self,
        mistake: Mistake,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        add(&mut self.errors, Severity::Error, mistake, span, message.into())
    }

    /// If the latest error is here and of the general kind of `special`, makes it that special case.
    pub fn refine(&mut self, span: Span, special: Mistake) {
        self.replace(span, special.general().unwrap_or(special), special);
    }

    /// Changes the kind of the latest error, if it is here and of the kind `old`.
    pub fn replace(&mut self, span: Span, old: Mistake, new: Mistake) {
        if let Some(error) =
            self.errors.last_mut().filter(|it| (it.span, it.mistake) == (span, old))
        {
            error.mistake = new;
        }
    }

    pub fn syntax_error(&mut self, mistake: Mistake, span: Span, message: &str) -> &mut Diagnostic {
        self.garbled.push(span);
        self.mistake(mistake, span, message)
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        add(&mut self.warnings, Severity::Warning, Mistake::Other, span, message.into())
    }

    /// Reports the breach of a rule of ISO 7185 that deserves only a warning in a lenient dialect.
    pub fn breach(
        &mut self,
        mistake: Mistake,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        match self.dialect.has(Extension::RelaxedRules) {
            true => self.warning(span, message),
            false => self.mistake(mistake, span, message),
        }
    }

    /// Refuses the first use of an extension that the dialect lacks.
    pub fn require(&mut self, extension: Extension, span: Span) {
        self.require_for(extension, extension.description(), span);
    }

    /// The same for a feature that comes with an extension, but has a description of its own.
    pub fn require_for(&mut self, extension: Extension, feature: &str, span: Span) {
        let is_lifted = extension.is_harmless() && self.dialect.original.is_some();
        if self.dialect.has(extension) || (is_lifted && !self.strict) {
            return;
        }
        let other = Dialect::ALL.iter().find(|dialect| dialect.has(extension));
        let error = self.refuse(Mistake::Lacking(extension), feature, span);
        if let (Some(error), Some(other)) = (error, other) {
            error.help(format!("`--dialect {}` does", other.name));
        }
    }

    /// The compiler whose restrictions apply.
    pub fn enforced(&self) -> Option<&'static Original> {
        self.dialect.original.as_ref().filter(|_| self.strict)
    }

    pub fn enforces(&self, restriction: Restriction) -> bool {
        self.enforced().is_some_and(|original| original.restrictions.contains(&restriction))
    }

    /// Under `--strict`, refuses the first use of a feature that the original lacked.
    pub fn restrict(&mut self, restriction: Restriction, span: Span) {
        if self.enforces(restriction) {
            self.refuse_strictly(Mistake::Restricted(restriction), restriction.description(), span);
        }
    }

    /// Refuses the first use of a feature. The caller has found that `--strict` applies to it.
    pub fn refuse_strictly(&mut self, mistake: Mistake, feature: &str, span: Span) {
        if let Some(error) = self.refuse(mistake, feature, span) {
            error.help("this is refused only under `--strict`");
        }
    }

    fn refuse(&mut self, mistake: Mistake, feature: &str, span: Span) -> Option<&mut Diagnostic> {
        if self.refused.iter().any(|refused| refused == feature) {
            return None;
        }
        self.refused.push(feature.to_owned());
        let message = format!("the {} dialect does not allow {feature}", self.dialect.name);
        Some(self.mistake(mistake, span, message))
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether any more errors would be dropped.
    pub fn is_full(&self) -> bool {
        self.errors.len() > limits::DIAGNOSTICS
    }

    /// The errors if there are any, since warnings may then be their echoes; or else the warnings.
    pub fn finish(mut self, sources: &SourceMap) -> Vec<Diagnostic> {
        for Diagnostic { mistake, message, .. } in self.errors.iter_mut().chain(&mut self.warnings)
        {
            if let Some(number) = self.dialect.error_number(*mistake) {
                *message += &format!(" (error {number})");
            }
        }
        let mut list = if self.has_errors() || self.quiet { self.errors } else { self.warnings };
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
    mistake: Mistake,
    span: Span,
    message: String,
) -> &mut Diagnostic {
    list.truncate(limits::DIAGNOSTICS);
    list.push_mut(Diagnostic { severity, mistake, span, message, related: None, help: None })
}
