//! What a program and its subprograms share: their outermost variables and routines.
//!
//! A variable's symbol holds a digest of the types of them all, so objects that disagree do not link.

use super::Checker;
use crate::Span;
use crate::dialect::Extension;
use crate::tree::*;
use rustc_hash::FxHashMap;

/// What the modules so far have declared, each thing as its shape and its place.
#[derive(Debug, Default)]
pub struct Shared {
    /// With the heading of the module that first declared them.
    variables: Option<(Vec<(u64, Span)>, Span)>,
    /// By symbol, with whether its block has been seen.
    routines: FxHashMap<String, (u64, Span, bool)>,
}

/// FNV-1a, since objects that are kept must go on agreeing.
fn digest(numbers: impl IntoIterator<Item = u64>) -> u64 {
    let bytes = numbers.into_iter().flat_map(u64::to_le_bytes);
    bytes.fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

impl Checker<'_> {
    /// Whether what is being declared belongs to a program and its subprograms alike.
    pub(super) fn is_shared(&self) -> bool {
        self.has(Extension::Subprograms) && self.owner().is_none()
    }

    /// A shared routine's symbol is its name, unless an assembler would take that for a register.
    pub(super) fn share_routine(&mut self, routine: RoutineId) {
        let routine = &mut self.tree[routine];
        let is_register = matches!(
            routine.name.as_bytes(),
            [b'a' | b'b' | b'd' | b's' | b'u' | b'x' | b'y'] | [b'a' | b'd', b'0'..=b'7']
        ) || ["cc", "ccr", "dp", "pc", "pcr", "sp", "sr", "usp"]
            .contains(&routine.name.as_str());
        routine.symbol = format!("{}{}", routine.name, if is_register { "." } else { "" });
        routine.exported = true;
    }

    /// Follows the declarations of the module with this heading.
    pub(super) fn share(&mut self, heading: Span) {
        let variables = std::mem::take(&mut self.shared_variables);
        let mut known = FxHashMap::default();
        let shapes: Vec<_> = variables
            .iter()
            .map(|&it| (self.shape_of(it, &mut known), self.tree[it].span))
            .collect();
        let all = digest(shapes.iter().map(|&(shape, _)| shape)) >> 32;
        for (number, variable) in (1..).zip(variables) {
            let (symbol, storage) =
                (format!("variables.{all:08x}.{number}"), &mut self.tree[variable].storage);
            match storage {
                Storage::Static { .. } if self.in_subprogram => {
                    *storage = Storage::External { symbol }
                }
                Storage::Static { .. } => {
                    *storage = Storage::Static { symbol, initial: None, exported: true }
                }
                _ => {}
            }
        }
        self.compare_variables(shapes, heading);
        for routine in self.routines.clone() {
            if self.tree[routine].exported {
                self.compare_routine(routine, &mut known);
            }
        }
    }

    fn compare_variables(&mut self, own: Vec<(u64, Span)>, heading: Span) {
        let (first, first_heading) =
            self.environment.shared.variables.get_or_insert((own.clone(), heading));
        let shape = |list: &[(u64, Span)], at: usize| list.get(at).map(|&(shape, _)| shape);
        if let Some(at) =
            (0..own.len().max(first.len())).find(|&at| shape(&own, at) != shape(first, at))
        {
            let message =
                "a program and its subprograms need the same variables, in type, number and order";
            let place =
                |list: &[(u64, Span)], heading| list.get(at).map_or(heading, |&(_, span)| span);
            self.report
                .error(place(&own, heading), message)
                .relate(place(first, *first_heading), "this differs");
        }
    }

    fn compare_routine(&mut self, id: RoutineId, known: &mut FxHashMap<TypeId, u64>) {
        let routine = &self.tree[id];
        let (shape, span) = (self.signature_shape(&routine.signature, known), routine.span);
        let (quoted, has_block) = (self.quote(span), routine.body.is_some());
        let routines = &mut self.environment.shared.routines;
        let (first_shape, first, had_block) =
            routines.entry(routine.symbol.clone()).or_insert((shape, span, false));
        if *first_shape != shape {
            self.report
                .error(span, format!("this heading of {quoted} differs from the first"))
                .relate(*first, "first declared here");
        } else if has_block && *had_block {
            self.report
                .error(span, format!("{quoted} has a block in two modules"))
                .relate(*first, "first declared here");
        }
        *had_block |= has_block;
    }

    fn signature_shape(&self, signature: &Signature, known: &mut FxHashMap<TypeId, u64>) -> u64 {
        let result = signature.result.map_or(0, |ty| self.type_shape(ty, known));
        digest(signature.parameters.iter().map(|&it| self.shape_of(it, known)).chain([result]))
    }

    fn shape_of(&self, variable: VariableId, known: &mut FxHashMap<TypeId, u64>) -> u64 {
        let Variable { ty, storage, .. } = &self.tree[variable];
        digest([self.type_shape(*ty, known), (*storage == Storage::Reference).into()])
    }

    /// A number that types of one structure share, whatever their names. All pointers are alike.
    fn type_shape(&self, ty: TypeId, known: &mut FxHashMap<TypeId, u64>) -> u64 {
        if let Some(&shape) = known.get(&ty) {
            return shape;
        }
        let mut inner = |ty| self.type_shape(ty, known);
        let parts = match &self.tree[ty].kind {
            TypeKind::Error | TypeKind::Real => vec![1],
            TypeKind::Pointer(_) => vec![2],
            TypeKind::Ordinal { class, bounds } => vec![
                3,
                (*class == OrdinalClass::Char).into(),
                bounds.low as u64,
                bounds.high as u64,
            ],
            &(TypeKind::Array { index, element }
            | TypeKind::ConformantArray { index, element, .. }) => {
                vec![4, inner(index), inner(element)]
            }
            &TypeKind::Set { element } => vec![5, inner(element)],
            &TypeKind::File { element } => vec![6, inner(element)],
            TypeKind::Record { fields } => fields
                .iter()
                .flat_map(|&it| [self.tree[it].offset.into(), inner(self.tree[it].ty)])
                .collect(),
            TypeKind::Routine(signature) => vec![7, self.signature_shape(signature, known)],
        };
        let shape = digest(parts.into_iter().chain([self.tree[ty].size.into()]));
        known.insert(ty, shape);
        shape
    }
}
