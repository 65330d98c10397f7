//! Which dialect a source is in: the one that it names, or failing that, one in which it compiles.

use crate::dialect::Extension;
use crate::tree::ModuleKind;
use crate::{Diagnostic, Dialect, Frontend, Includes, Input, Mistake, Options, decode};

/// A larger source is not checked again just for a hint.
const LARGEST_GUESSED: usize = 1 << 20;

/// The name in a comment, given its text, that is a `$dialect` directive.
pub fn directive(comment: &str) -> Option<&str> {
    let (word, name) = comment.trim_end().split_once(' ')?;
    word.eq_ignore_ascii_case("$dialect").then_some(name.trim())
}

/// The options for a source, which may choose its dialect in a comment before its heading.
pub fn options_for(input: &Input, options: &Options) -> Options {
    let text = decode(&input.bytes);
    let mut rest = text.trim_start();
    while let Some((comment, after)) = [("{", "}"), ("(*", "*)"), ("//", "\n")]
        .into_iter()
        .find_map(|(opener, closer)| rest.strip_prefix(opener)?.split_once(closer))
    {
        if let Some(dialect) = directive(comment).and_then(Dialect::named) {
            return Options { dialect, ..options.clone() };
        }
        rest = after.trim_start();
    }
    options.clone()
}

impl Frontend {
    /// The units that have been checked without errors, which a later source may use.
    fn unit_sources(&self) -> impl Iterator<Item = Input> {
        let modules = self.tree.modules().map(|id| &self.tree[id]);
        modules.filter(|module| matches!(module.kind, ModuleKind::Unit)).map(|unit| {
            let file = self.sources.file(unit.span);
            Input { name: file.name.clone(), bytes: file.text.as_bytes().to_vec() }
        })
    }

    /// Tells the first error of a source in the default dialect of another that it keeps to.
    pub(crate) fn suggest_dialect(
        &self,
        input: &Input,
        options: &Options,
        includes: &mut Includes,
        first: &mut Diagnostic,
    ) {
        // A misspelling can vanish where few characters count.
        let is_misspelt = first.help.as_ref().is_some_and(|help| help.starts_with("did you mean"));
        let (default, others) = (Dialect::ALL[0], &Dialect::ALL[1..]);
        if options.dialect.name != default.name
            || is_misspelt
            || input.bytes.len() > LARGEST_GUESSED
        {
            return;
        }
        let found = others.iter().find(|&&dialect| {
            let options = Options { dialect, strict: true, ..options.clone() };
            let mut trial = Frontend::new(self.tree.target);
            for unit in self.unit_sources().filter(|_| dialect.has(Extension::Units)) {
                trial.check_as(&unit, &options, includes);
            }
            let checked = trial.check_as(input, &options, includes);
            // A source that could not be parsed has had no units sought for it.
            let lacks_only_units = first.mistake.general() == Some(Mistake::Syntax)
                && checked.diagnostics.iter().all(|it| it.mistake == Mistake::UndeclaredUnit);
            checked.module.is_some() || lacks_only_units
        });
        if let Some(dialect) = found {
            first.help(format!("this source compiles with `--dialect {}`", dialect.name));
        }
    }
}
