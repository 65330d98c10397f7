//! The checked tree: a program with every name resolved, every type laid out and every
//! conversion explicit. Only a module that was checked without errors keeps these promises.

mod expressions;
mod statements;
mod types;
mod volatile;
mod zeroed;

pub use expressions::*;
pub use statements::*;
pub use types::*;
pub(crate) use volatile::Holder;
pub(crate) use zeroed::Zeroed;

use crosspas_ir::Target;
use rustc_hash::FxHashSet;

use crate::{Options, Span};

/// Declares the index type of each of the tree's tables.
macro_rules! tables {
    ($($id:ident => $table:ident: $item:ty,)*) => {$(
        #[doc = concat!("Indexes a [`Tree`] for a [`", stringify!($item), "`].")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(u32);

        impl $id {
            /// A small number, dense from 0 in order of creation.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Index<$id> for Tree {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.index()]
            }
        }

        impl std::ops::IndexMut<$id> for Tree {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$table[id.index()]
            }
        }

        impl Item for $item {
            type Id = $id;

            fn add_to(self, tree: &mut Tree) -> $id {
                tree.$table.push(self);
                $id(tree.$table.len() as u32 - 1)
            }
        }
    )*};
}

/// Something that the tree keeps in a table.
pub trait Item {
    type Id;

    fn add_to(self, tree: &mut Tree) -> Self::Id;
}

tables! {
    ModuleId => modules: Module,
    TypeId => types: Type,
    FieldId => fields: Field,
    VariantId => variants: Variant,
    VariableId => variables: Variable,
    RoutineId => routines: Routine,
    LabelId => labels: Label,
}

/// Everything that has been checked for one target. Index it with any of the `...Id` types.
#[derive(Debug)]
pub struct Tree {
    pub target: Target,
    modules: Vec<Module>,
    types: Vec<Type>,
    fields: Vec<Field>,
    variants: Vec<Variant>,
    variables: Vec<Variable>,
    routines: Vec<Routine>,
    labels: Vec<Label>,
    volatile: FxHashSet<Holder>,
    zeroed: Zeroed,
}

impl Tree {
    /// A tree with only the fixed types, `input` and `output`.
    pub fn new(target: Target) -> Tree {
        let mut tree = Tree {
            target,
            modules: Vec::new(),
            types: Vec::new(),
            fields: Vec::new(),
            variants: Vec::new(),
            variables: Vec::new(),
            routines: Vec::new(),
            labels: Vec::new(),
            volatile: FxHashSet::default(),
            zeroed: Zeroed::default(),
        };
        tree.add_fixed_types();
        for name in ["input", "output"] {
            tree.add(Variable::new(name, Span::default(), TypeId::TEXT, Storage::Console));
        }
        tree
    }

    pub fn add<T: Item>(&mut self, item: T) -> T::Id {
        item.add_to(self)
    }

    pub fn signature(&self, callee: Callee) -> &Signature {
        match callee {
            Callee::Routine(routine) => &self[routine].signature,
            Callee::Parameter(parameter) => match &self[self[parameter].ty].kind {
                TypeKind::Routine(signature) => signature,
                _ => unreachable!("a routine parameter has a routine type"),
            },
        }
    }

    pub fn routines(&self) -> impl Iterator<Item = &Routine> {
        self.routines.iter()
    }

    pub(crate) fn types(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.types.len() as u32).map(TypeId)
    }

    pub fn variables(&self) -> impl DoubleEndedIterator<Item = VariableId> + use<> {
        (0..self.variables.len() as u32).map(VariableId)
    }

    /// The modules in the order of checking, so each comes after the units that it uses.
    pub fn modules(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.modules.len() as u32).map(ModuleId)
    }
}

/// A program or a unit.
#[derive(Debug)]
pub struct Module {
    /// In lower case, like every name in the tree.
    pub name: String,
    pub span: Span,
    pub kind: ModuleKind,
    pub options: Options,
    pub uses: Vec<ModuleId>,
    /// Every variable with [`Storage::Static`], the typed constants of routines included.
    pub variables: Vec<VariableId>,
    /// Every variable with [`Storage::Absolute`], those of routines included.
    pub absolute_variables: Vec<VariableId>,
    /// The outermost variables, in a dialect that has subprograms.
    pub shared_variables: Vec<VariableId>,
    /// Every routine but `body`, each after the routine that encloses it.
    pub routines: Vec<RoutineId>,
    /// The program's statements or the unit's initialisation, which may be empty.
    pub body: RoutineId,
    pub listed: Listed,
}

/// The stretches of a module that its directives ask to have shown. One may run past the end.
#[derive(Clone, Debug, Default)]
pub struct Listed {
    pub text: Vec<Span>,
    pub code: Vec<Span>,
}

#[derive(Debug)]
pub enum ModuleKind {
    /// `files` are the program parameters other than `input` and `output`, in order.
    Program {
        files: Vec<VariableId>,
    },
    Unit,
    /// Its outermost variables are the program's, and it has no statements.
    Subprogram,
}

#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub ty: TypeId,
    pub storage: Storage,
    /// The routine in whose activation it lives: none for static, absolute and external variables.
    pub owner: Option<RoutineId>,
    /// A routine nested in the owner refers to it.
    pub captured: bool,
    /// Something assigns it or a part of it, passes it by reference or takes its address.
    pub written: bool,
}

impl Variable {
    pub fn new(name: &str, span: Span, ty: TypeId, storage: Storage) -> Variable {
        let name = name.to_owned();
        Variable { name, span, ty, storage, owner: None, captured: false, written: false }
    }
}

impl VariableId {
    pub const INPUT: VariableId = VariableId(0);
    pub const OUTPUT: VariableId = VariableId(1);
}

#[derive(Clone, Debug, PartialEq)]
pub enum Storage {
    /// A global, or a typed constant whose `initial` bytes are laid out for the target.
    Static {
        symbol: String,
        initial: Option<Vec<u8>>,
        exported: bool,
    },
    /// Holds its value in its owner's activation: a local, a value parameter, a routine parameter,
    /// the bound of a conformant array or a function result.
    Local,
    /// Holds the address of its value: a `var` parameter, any conformant array, or the alias
    /// of a [`StatementKind::Bind`].
    Reference,
    /// At a fixed address, already wrapped to the width of a pointer.
    Absolute(u32),
    External {
        symbol: String,
    },
    /// [`VariableId::INPUT`] or [`VariableId::OUTPUT`].
    Console,
}

#[derive(Debug)]
pub struct Routine {
    pub name: String,
    /// `module.routine.inner`, or the name that `external` gives. A body's is its module's name.
    pub symbol: String,
    pub span: Span,
    /// The enclosing routine. Routines at the outermost level, and module bodies, have none.
    pub parent: Option<RoutineId>,
    pub signature: Signature,
    pub calling: Calling,
    /// Named in the interface of a unit.
    pub exported: bool,
    /// The variable that assignments to the function's name set.
    pub result: Option<VariableId>,
    /// Declared locals and aliases; neither the parameters nor `result`.
    pub locals: Vec<VariableId>,
    pub labels: Vec<LabelId>,
    /// None for an external routine.
    pub body: Option<Statement>,
    /// The section for its code, if the source names one.
    pub section: Option<String>,
    /// The `end` of the body.
    pub end: Span,
}

/// How a routine is entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calling {
    Standard,
    Interrupt,
    /// As gcc does it.
    C,
    /// As Cromemco Pascal did it.
    Stack,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Signature {
    /// The bounds of conformant arrays are ordinary value parameters here: low then high for each
    /// dimension, following the arrays of their section.
    pub parameters: Vec<VariableId>,
    /// In some dialects, an array, record or set.
    pub result: Option<TypeId>,
}

#[derive(Debug)]
pub struct Label {
    pub name: String,
    /// The routine or module body that declares it.
    pub owner: RoutineId,
    /// A `goto` in another routine leads here.
    pub non_local: bool,
}
