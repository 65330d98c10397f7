//! What the caller asks of the optimiser, and what it gets back.

use crosspas_ir::Module;

/// What to optimise for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    /// `-O0`: the program stays as it was written; only the library is made small.
    None,
    /// `-O2`.
    #[default]
    Speed,
    /// `-Os`.
    Size,
}

/// Where the run-time library's code ends up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Library {
    /// What the program uses of it joins the result. So do the symbols in `keep`, which stay
    /// exported for other objects; names that the library does not define are ignored.
    Merged { keep: Vec<String> },
    /// The result refers to it by symbol.
    Imported,
}

impl Default for Library {
    fn default() -> Library {
        Library::Merged { keep: Vec::new() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub level: Level,
    pub library: Library,
    /// Whether recursion must stay recursion, so that a check can report every active call.
    pub keep_calls: bool,
    /// The names of passes to skip.
    pub disable: Vec<String>,
    /// The names of passes to print the IR after, or `all`.
    pub dump: Vec<String>,
    /// Whether to run the verifier after every pass.
    pub verify: bool,
}

impl Options {
    pub(crate) fn disables(&self, pass: &str) -> bool {
        self.disable.iter().any(|name| name == pass)
    }

    pub(crate) fn dumps(&self, pass: &str) -> bool {
        self.dump.iter().any(|name| name == pass || name == "all")
    }
}

#[derive(Clone, Debug)]
pub struct Optimised {
    /// Legalised, and ready for a back end.
    pub module: Module,
    /// The text that [`Options::dump`] asked for.
    pub dumps: String,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("there is no pass named '{name}'; the passes are {known}")]
    UnknownPass { name: String, known: String },
    #[error("the pass '{0}' cannot be disabled: the code generators depend on it")]
    RequiredPass(&'static str),
    /// The program and the library do not fit together.
    #[error("{0}")]
    Merge(String),
    /// A fault in the compiler.
    #[error("internal error in pass '{pass}' on {subject}: {cause}")]
    Internal { pass: &'static str, subject: String, cause: String },
}
