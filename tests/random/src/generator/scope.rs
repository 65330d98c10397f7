//! What the code at one point may use and do.

use crosspas_ir::Range;

use super::types::{Field, Type};

#[derive(Clone, Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    pub conformants: Vec<Conformant>,
    /// Those that may be given another address.
    pub pointers: Vec<Pointer>,
    pub routines: Vec<Routine>,
    /// The active routines that may be called again, each with its parameter that counts down.
    pub recursions: Vec<(Routine, String)>,
    /// Labels further on, in this routine or around it.
    pub labels: Vec<u32>,
    /// The statements that leave the innermost loop or its body.
    pub loop_exits: &'static [&'static str],
    /// How many routines lie around the code.
    pub level: u32,
    /// In a function that may change only its own variables.
    pub is_pure: bool,
    /// How many times over the code may be run by the loops and calls that it has yet to make.
    pub budget: i64,
    /// How many more structured statements may nest.
    pub nesting: u32,
}

/// A variable, or a component that can be named for the time, as in a `with` statement.
#[derive(Clone)]
pub struct Variable {
    pub text: String,
    pub ty: Type,
    /// Tighter bounds than the type's, from a loop or a test.
    pub known: Option<Range>,
    pub writable: bool,
    /// A component of something packed, so no argument for a `var` parameter.
    pub packed: bool,
    /// No other routine can reach it, so only the statements in sight change it.
    pub private: bool,
    /// If a pointer may lead to it, the level of a block that it lasts as long as.
    pub home: Option<u32>,
}

/// A variable of the block at `level` that holds an address from `@`.
#[derive(Clone)]
pub struct Pointer {
    pub name: String,
    pub target: Type,
    pub level: u32,
}

#[derive(Clone)]
pub struct Conformant {
    pub name: String,
    pub element: Type,
    pub writable: bool,
}

#[derive(Clone)]
pub struct Routine {
    pub name: String,
    pub heading: Heading,
}

#[derive(Clone, PartialEq)]
pub struct Heading {
    pub parameters: Vec<Parameter>,
    pub result: Option<Type>,
    pub is_pure: bool,
    /// The budget that a call takes.
    pub cost: i64,
}

#[derive(Clone, PartialEq)]
pub enum Parameter {
    Value(Type),
    Reference(Type),
    Conformant {
        element: Type,
        by_reference: bool,
    },
    Routine(Heading),
    /// How much deeper a recursion may go.
    Depth,
}

impl Variable {
    pub fn new(text: impl Into<String>, ty: &Type) -> Variable {
        let (text, ty) = (text.into(), ty.clone());
        Variable {
            text,
            ty,
            known: None,
            writable: true,
            packed: false,
            private: false,
            home: None,
        }
    }

    /// A variable that stays within `known` because nothing may assign it.
    pub fn fixed(text: impl Into<String>, ty: &Type, known: Range) -> Variable {
        Variable { known: Some(known), writable: false, ..Variable::new(text, ty) }
    }

    pub fn component(&self, text: String, ty: &Type, packed: bool) -> Variable {
        Variable {
            writable: self.writable,
            packed: self.packed || packed,
            home: self.home,
            ..Variable::new(text, ty)
        }
    }

    /// The fields of a record, each named by `prefix` and its own name.
    pub fn fields(&self, prefix: &str, fields: &[Field], packed: bool) -> Vec<Variable> {
        fields
            .iter()
            .map(|(name, ty)| self.component(format!("{prefix}{name}"), ty, packed))
            .collect()
    }
}

impl Scope {
    pub fn in_routine(&self) -> bool {
        self.level > 0
    }

    /// The scope with more variables, which hide any of the same name.
    pub fn with(&self, variables: impl IntoIterator<Item = Variable>) -> Scope {
        let mut scope = self.clone();
        for variable in variables {
            let is_hidden = |other: &Variable| {
                other.text == variable.text
                    || other.text.split(['[', '.', '^']).next() == Some(&variable.text)
            };
            scope.variables.retain(|other| !is_hidden(other));
            scope.variables.push(variable);
        }
        scope
    }

    /// The variable that is most often the argument for a `var` parameter of this type.
    pub fn usual_argument(&self, ty: &Type) -> Option<&Variable> {
        self.variables.iter().find(|it| it.ty == *ty && it.writable && !it.packed)
    }

    /// The scope for the body of a loop that runs at most `trips` times.
    pub fn repeated(&self, trips: i64, loop_exits: &'static [&'static str]) -> Scope {
        let budget = (self.budget / trips).max(1);
        Scope { budget, loop_exits, recursions: Vec::new(), ..self.clone() }
    }
}
