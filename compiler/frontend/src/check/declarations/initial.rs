//! Lays out the values of typed constants as the target's bytes.

use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::check::expressions::fold;
use crate::syntax::{self, Identifier};
use crate::tree::*;

impl Checker<'_> {
    pub fn initial_bytes(&mut self, ty: TypeId, value: &syntax::Expression) -> Vec<u8> {
        if self.tree[ty].contains_file {
            self.report.error(value.span, "a constant cannot contain a file");
            return Vec::new();
        }
        let mut bytes = vec![0; self.tree[ty].size as usize];
        self.initialise(&mut bytes, ty, value);
        bytes
    }

    /// `bytes` starts where the value goes.
    fn initialise(&mut self, bytes: &mut [u8], ty: TypeId, value: &syntax::Expression) {
        use syntax::ExpressionKind::{Elements, Fields, Parenthesised};
        match (&self.tree[ty].kind, &value.kind) {
            (TypeKind::Error, _) => {}
            (TypeKind::Array { .. }, Elements(elements)) => {
                self.initialise_array(bytes, ty, elements, value)
            }
            // A list of one element, unless it is a whole `string`.
            (TypeKind::Array { .. }, Parenthesised(element)) if !self.is_varying(ty) => {
                self.initialise_array(bytes, ty, std::slice::from_ref(element), value);
            }
            (TypeKind::Record { .. }, Fields(fields)) => self.initialise_record(bytes, ty, fields),
            _ => self.initialise_whole(bytes, ty, value),
        }
    }

    fn initialise_array(
        &mut self,
        bytes: &mut [u8],
        ty: TypeId,
        elements: &[syntax::Expression],
        list: &syntax::Expression,
    ) {
        let TypeKind::Array { index, element } = self.tree[ty].kind else { return };
        let (wanted, found) = (self.ordinal_bounds(index).count(), elements.len());
        if wanted != found as u64 {
            let message = format!("the array has {wanted} elements, but the list has {found}");
            self.report.error(list.span, message);
            return;
        }
        for (position, value) in (0..).zip(elements) {
            let (offset, bits) = self.tree[ty].element_at(position, self.tree[element].size);
            self.initialise_component(&mut bytes[offset as usize..], bits, element, value);
        }
    }

    /// Fields that are left out are zero.
    fn initialise_record(
        &mut self,
        bytes: &mut [u8],
        ty: TypeId,
        fields: &[(Identifier, syntax::Expression)],
    ) {
        let mut given = FxHashSet::default();
        for (name, value) in fields {
            let Some(field) = self.field_named(ty, *name) else { continue };
            if !given.insert(field) {
                self.report.error(name.span, format!("{} is given twice", self.quote(name.span)));
            }
            let Field { offset, ty, bits, .. } = self.tree[field];
            self.initialise_component(&mut bytes[offset as usize..], bits, ty, value);
        }
        let TypeKind::Record { fields } = self.tree[ty].kind.clone() else { return };
        for field in fields.into_iter().filter(|field| !given.contains(field)) {
            self.tree.note_zeroed(self.tree[field].ty);
        }
    }

    /// A component has `bits` if its type comes from a unit in a dialect that packs.
    fn initialise_component(
        &mut self,
        bytes: &mut [u8],
        bits: Option<Bits>,
        ty: TypeId,
        value: &syntax::Expression,
    ) {
        let Some(Bits { container_bytes, shift, width }) = bits else {
            return self.initialise(bytes, ty, value);
        };
        let value = self.constant_expression(value);
        let value = self.assignable(value, ty);
        if let Some((Constant::Ordinal(ordinal), _)) = self.value_of(value) {
            let mask = ((1 << width) - 1) << shift;
            self.set_bits(&mut bytes[..container_bytes as usize], mask, (ordinal as u64) << shift);
        }
    }

    pub fn initialise_whole(&mut self, bytes: &mut [u8], ty: TypeId, value: &syntax::Expression) {
        let bytes = &mut bytes[..self.tree[ty].size as usize];
        let value = self.constant_expression(value);
        if let Some(text) = self.text_filling(ty, &value) {
            return bytes[..text.len()].copy_from_slice(&text);
        }
        let value = self.assignable(value, ty);
        if let Some(ordinal) = self.fold_casts(&value) {
            return self.set_bits(bytes, u64::MAX, ordinal as u64);
        }
        let bits = match self.value_of(value) {
            None | Some((Constant::Nil, _)) => 0,
            Some((Constant::Ordinal(value), _)) => value as u64,
            Some((Constant::Real(value), TypeId::SINGLE)) => (value as f32).to_bits().into(),
            Some((Constant::Real(value), _)) => value.to_bits(),
            Some((Constant::String(text), _)) => return bytes[..text.len()].copy_from_slice(&text),
            Some((Constant::Set(members), _)) => {
                return bytes.copy_from_slice(&members[..bytes.len()]);
            }
        };
        self.set_bits(bytes, u64::MAX, bits);
    }

    /// The characters of constant text, if `ty` is an array of just so many chars or bytes.
    fn text_filling(&self, ty: TypeId, value: &Expression) -> Option<Vec<u8>> {
        let holds_bytes = matches!(self.tree.element(ty), Some(TypeId::CHAR | TypeId::BYTE));
        if !holds_bytes || self.is_varying(ty) || !self.is_text(value.ty) {
            return None;
        }
        self.characters(value).filter(|text| self.tree.element_count(ty) == Some(text.len() as u64))
    }

    /// The value of casts of a constant to and from pointers, for which no [`Constant`] stands.
    fn fold_casts(&self, value: &Expression) -> Option<i64> {
        let ExpressionKind::Convert { conversion: Conversion::Cast, operand } = &value.kind else {
            return None;
        };
        let inner = match operand.kind {
            ExpressionKind::Constant(Constant::Nil) => 0,
            _ => operand.ordinal().or_else(|| self.fold_casts(operand))?,
        };
        let ty = if self.is_pointer(value.ty) { self.address_type() } else { value.ty };
        Some(fold::wrap(inner, self.ordinal_bounds(ty)))
    }

    /// Takes the bytes as a number in the target's order, and sets its bits that are under the mask.
    fn set_bits(&self, bytes: &mut [u8], mask: u64, bits: u64) {
        let parts = mask.to_le_bytes().into_iter().zip(bits.to_le_bytes()).take(bytes.len());
        for (rank, (mask, bits)) in parts.enumerate() {
            let at = if self.tree.target.big_endian { bytes.len() - 1 - rank } else { rank };
            bytes[at] = bytes[at] & !mask | bits & mask;
        }
    }
}
