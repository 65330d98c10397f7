//! Checks that a variant with a tag field is active when it is used: under full checks, and under
//! range checks in some dialects.

use crosspas_ir::{Block, Case, Condition, Fault, Terminator, Test, Type, Value};

use super::emitter::Emitter;
use super::number::range;
use super::reach::Caution;
use crate::tree::*;

/// The variants that hold a field, innermost first.
fn enclosing(tree: &Tree, field: FieldId) -> impl Iterator<Item = VariantId> {
    std::iter::successors(tree[field].variant, |&variant| tree[variant].parent)
}

fn fields(tree: &Tree, record: TypeId) -> &[FieldId] {
    match &tree[record].kind {
        TypeKind::Record { fields } => fields,
        _ => &[],
    }
}

/// A number that stands for the variants that the constants of `new` or `dispose` select.
/// Variants without fields differ in nothing, so they share one.
pub fn form(tree: &Tree, record: TypeId, tags: &[i64]) -> i64 {
    let mut selected = None;
    for &tag in tags {
        let is_selected = |&variant: &VariantId| {
            tree[variant].parent == selected
                && tree[variant].labels.iter().any(|it| it.contains(tag))
        };
        let mut variants = fields(tree, record).iter().flat_map(|&field| enclosing(tree, field));
        match variants.find(is_selected) {
            Some(variant) => selected = Some(variant),
            None => return selected.map_or(1, |variant| 2 * variant.index() as i64 + 3),
        }
    }
    selected.map_or(0, |variant| 2 * variant.index() as i64 + 2)
}

impl Emitter<'_, '_> {
    fn load_tag(&mut self, record: Value, tag: FieldId, caution: Caution) -> Value {
        if let Some(cell) = self.field_cell(record, tag) {
            return self.load_cell(&cell, self.tree[tag].ty, caution);
        }
        let address = self.offset(record, self.tree[tag].offset);
        self.load(address, self.ordinal_type(self.tree[tag].ty), caution.untyped())
    }

    fn cases(&self, variant: VariantId, block: Block) -> impl Iterator<Item = Case> {
        let labels = self.tree[variant].labels.iter();
        labels.map(move |&labels| Case { labels: range(labels), edge: block.into() })
    }

    /// How a check may read a tag of the record. None if that may be a register: the source has no
    /// such read.
    fn tag_caution(&self, record: &Expression, tag: FieldId) -> Option<Caution> {
        let reach = self.plan.aliasing.field_reach(record, tag);
        (!reach.is_outside).then_some(reach.caution)
    }

    /// `record` is the address of `place`.
    pub fn require_active(&mut self, place: &Expression, record: Value, field: FieldId) {
        let tree = self.tree;
        let checked = self.full_checks || (self.dialect.checks_variants && self.checks.range);
        for variant in enclosing(tree, field).filter(|_| checked) {
            let Some(tag) = tree[variant].tag else { continue };
            let Some(caution) = self.tag_caution(place, tag) else { continue };
            let address = self.offset(record, tree[tag].offset);
            self.require_defined(address, tree[tag].ty);
            let (value, active, inactive) =
                (self.load_tag(record, tag, caution), self.new_block(), self.new_block());
            let cases = self.cases(variant, active).collect();
            self.terminate(Terminator::Switch { value, cases, default: inactive.into() });
            self.switch_to(inactive);
            self.terminate(Terminator::Fail(Fault::InactiveVariant));
            self.switch_to(active);
        }
    }

    /// Precedes storing `value` in a tag field. If it selects another variant, the fields of the
    /// old one lose their values.
    pub fn before_tag_change(
        &mut self,
        place: &Expression,
        tag: FieldId,
        address: Value,
        value: Value,
    ) {
        let tree = self.tree;
        let Some(caution) = self.tag_caution(place, tag) else { return };
        let mut variants = Vec::new();
        let (mut start, mut end) = (u32::MAX, 0);
        for &field in fields(tree, place.ty) {
            if let Some(variant) = enclosing(tree, field).find(|&it| tree[it].tag == Some(tag)) {
                variants.push(variant);
                start = start.min(tree[field].offset);
                end = end.max(tree[field].offset + tree[tree[field].ty].size);
            }
        }
        variants.dedup();
        if variants.is_empty() {
            return;
        }
        let defined = self.runtime_value("shadow.defined", &[address], Type::I8);
        let defined = self.test_with(Condition::NotEqual, defined, 0);
        self.when(defined, |this| {
            let record = this.offset(address, -i64::from(tree[tag].offset));
            let old = this.load_tag(record, tag, caution);
            let [old, new] = [old, value].map(|tag| this.variant_number(&variants, tag));
            this.when(Test::new(Condition::NotEqual, old, new), |this| {
                let (part, size) = (this.offset(record, start), this.size(end - start));
                this.require_unreferenced(part, size);
                this.runtime("shadow.forget", &[part, size]);
            });
        });
    }

    /// The position among `variants` of the one that a tag value selects, or -1.
    fn variant_number(&mut self, variants: &[VariantId], value: Value) -> Value {
        let join = self.new_block();
        let mut cases = Vec::new();
        for (number, &variant) in variants.iter().enumerate() {
            let number = self.integer(Type::I16, number as i64);
            cases.extend(self.cases(variant, join).map(|mut case| {
                case.edge.arguments.push(number);
                case
            }));
        }
        let default =
            crosspas_ir::Edge { block: join, arguments: vec![self.integer(Type::I16, -1)] };
        self.terminate(Terminator::Switch { value, cases, default });
        self.switch_to(join);
        self.body.add_parameter(join, Type::I16)
    }
}
