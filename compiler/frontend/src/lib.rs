//! The Pascal front end of crosspas: source text in, a checked tree and diagnostics out.

mod decode;
mod diagnostic;
pub mod dialect;
mod lower;
mod options;
mod source;
pub mod tree;

pub use decode::decode;
pub use diagnostic::{Diagnostic, Severity};
pub use dialect::Dialect;
pub use lower::Extent;
pub use options::Options;
pub use source::{Location, SourceFile, SourceMap, Span};

use crosspas_ir::Target;
use tree::{ModuleId, Tree};

/// A file that the caller has read.
#[derive(Clone, Debug)]
pub struct Input {
    /// What diagnostics call it.
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Finds the file that `{$I name}` means, given `name` and the name of the including file;
/// or says why it cannot.
pub type Includes<'a> = dyn FnMut(&str, &str) -> Result<Input, String> + 'a;

/// What came of checking one file.
#[derive(Debug)]
pub struct Checked {
    /// None if there was an error.
    pub module: Option<ModuleId>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Checks modules one after another into one tree. Each may use the units checked before it.
#[derive(Debug)]
pub struct Frontend {
    pub sources: SourceMap,
    pub tree: Tree,
}

impl Frontend {
    pub fn new(target: Target) -> Frontend {
        Frontend { sources: SourceMap::default(), tree: Tree::new(target) }
    }

    /// Checks a program or a unit.
    pub fn check(
        &mut self,
        input: &Input,
        _options: &Options,
        _includes: &mut Includes,
    ) -> Checked {
        self.sources.add(&input.name, &decode(&input.bytes));
        Checked { module: None, diagnostics: Vec::new() }
    }
}
