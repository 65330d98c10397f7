//! Comparisons, checks, branches, and the copies that give block parameters their values.

use crosspas_ir::{
    Block, Condition, Edge, Fault, Op, Range, Signedness, Subject, Terminator, Test, Value,
};
use rustc_hash::FxHashMap;

use super::Translator;
use crate::eight_bit::cpu::Addressing;
use crate::eight_bit::operand::{
    Address, Area, Byte, Location, Operand, SPARE_POINTER, ZERO, as_number, number, operand,
    resized,
};
use crate::eight_bit::routine::{BlockData, Direction, Kind, Operator, Relation, Step};
use crate::eight_bit::witness::Witness;

/// A test in the form that patterns take: it holds if the truth of the relation is `sense`.
struct Comparison {
    relation: Relation,
    sense: bool,
    left: Operand,
    right: Operand,
}

impl Translator<'_> {
    pub(super) fn new_block(&mut self) -> Block {
        self.routine.blocks.push(BlockData::default())
    }

    pub(super) fn end(&mut self, kind: Kind, inputs: &[&[Byte]], successors: &[Block]) {
        self.push(Step::new(kind, vec![], inputs.iter().map(|bytes| operand(bytes)).collect()));
        self.routine.blocks[self.block].successors = successors.to_vec();
    }

    pub(super) fn terminator(&mut self, terminator: &Terminator) {
        match terminator {
            Terminator::Jump(edge) => self.jump(edge),
            Terminator::Branch { test, then, otherwise } => {
                let targets = [then, otherwise].map(|edge| self.edge_block(edge));
                self.branch(*test, targets);
            }
            Terminator::Table { index, edges } => self.dispatch(*index, edges),
            Terminator::Return(result) => self.return_from(*result),
            Terminator::Fail(fault) => self.end(Kind::Fail(*fault), &[], &[]),
            Terminator::Unreachable => self.end(Kind::Unreachable, &[], &[]),
            Terminator::Switch { .. } => unreachable!("a switch is not in legalised code"),
        }
    }

    /// What a jump along this edge returns, if the block there does nothing else. Each path gets
    /// its own return, so that the ones that made no frame remove none.
    fn returned_by(&self, edge: &Edge) -> Option<Option<Value>> {
        let target = &self.body[edge.block];
        let Terminator::Return(result) = target.terminator else { return None };
        let argument = |value: Value| {
            let position = target.parameters.iter().position(|&parameter| parameter == value);
            position.map_or(value, |position| edge.arguments[position])
        };
        let wide = result.is_some_and(|value| self.size(value) > 2);
        (target.operations.is_empty() && !wide).then(|| result.map(argument))
    }

    fn edge_block(&mut self, edge: &Edge) -> Block {
        if edge.arguments.is_empty() && self.returned_by(edge).is_none() {
            return edge.block;
        }
        let (fork, middle) = (self.block, self.new_block());
        self.block = middle;
        self.jump(edge);
        self.block = fork;
        middle
    }

    fn jump(&mut self, edge: &Edge) {
        if let Some(result) = self.returned_by(edge) {
            return self.return_from(result);
        }
        let mut copies = Vec::new();
        for (&parameter, &argument) in self.body[edge.block].parameters.iter().zip(&edge.arguments)
        {
            if self.body[argument].op != Op::Undefined {
                let size = self.significant_size(parameter);
                let [to, from] =
                    [parameter, argument].map(|value| resized(&self.operand(value), size));
                copies.extend((to != from).then_some((to, from)));
            }
        }
        self.copy_in_parallel(copies);
        self.end(Kind::Jump, &[], &[edge.block]);
    }

    fn copy_in_parallel(&mut self, mut copies: Vec<(Operand, Operand)>) {
        let reads = |from: &Operand, to: &Operand| from.iter().any(|byte| to.contains(byte));
        let shuffles = |(to, from): &(Operand, Operand)| {
            from.iter().zip(to).any(|(byte, same)| byte != same && to.contains(byte))
        };
        let mut readers = FxHashMap::<Byte, usize>::default();
        copies.iter().flat_map(|copy| &copy.1).for_each(|&it| *readers.entry(it).or_default() += 1);
        while !copies.is_empty() {
            let is_ready = |index: usize| {
                let (to, from) = &copies[index];
                let own = |byte| from.iter().filter(|&read| read == byte).count();
                to.iter().all(|byte| readers.get(byte).is_none_or(|&all| all == own(byte)))
                    && !shuffles(&copies[index])
            };
            if let Some(ready) = (0..copies.len()).find(|&index| is_ready(index)) {
                let (to, from) = copies.remove(ready);
                from.iter().for_each(|&byte| *readers.entry(byte).or_default() -= 1);
                self.push(Step::moving(to, from));
            } else {
                let blocked = copies[0].0.clone();
                for copy in copies.iter_mut().filter(|copy| reads(&copy.1, &blocked)) {
                    copy.1.iter().for_each(|&byte| *readers.entry(byte).or_default() -= 1);
                    copy.1 = self.copy_of(&copy.1);
                    copy.1.iter().for_each(|&byte| *readers.entry(byte).or_default() += 1);
                }
            }
        }
    }

    fn branch(&mut self, test: Test, [then, otherwise]: [Block; 2]) {
        let Comparison { relation, sense, left, right } = self.comparison(test);
        let targets = if sense { [then, otherwise] } else { [otherwise, then] };
        self.end(Kind::Branch(relation), &[&left, &right], &targets);
    }

    pub(super) fn truth_value(&mut self, test: Test) -> Operand {
        let result = self.variable(1);
        let (arms, join) = ([self.new_block(), self.new_block()], self.new_block());
        self.branch(test, arms);
        for (arm, truth) in arms.into_iter().zip([1, 0]) {
            self.block = arm;
            self.emit(Kind::Move, &result, &[&[Byte::Number(truth)]]);
            self.end(Kind::Jump, &[], &[join]);
        }
        self.block = join;
        result
    }

    pub(super) fn check(&mut self, check: Value, test: Test, fault: Fault) {
        let comparison = self.comparison(test);
        let witness = self.body[check].subject.as_deref().map(|&subject| {
            let forms = [self.narrowed(test.left), self.operand(test.left)];
            let [narrow, whole] =
                forms.map(|it| Witness::new(&self.routine, subject, &it, &comparison.left));
            if narrow.parts.is_empty() { whole } else { narrow }
        });
        self.require(comparison, fault, witness);
    }

    fn require(&mut self, comparison: Comparison, fault: Fault, witness: Option<Witness>) {
        let Comparison { relation, sense, left, right } = comparison;
        let kind = Kind::Check { relation, fails_if: !sense, fault };
        let step = Step::new(kind, vec![], vec![left, right]);
        self.push(Step { witness: witness.map(Box::new), ..step });
    }

    /// One unsigned comparison, of the distance from the lower bound unless a bound is known.
    pub(super) fn check_range(&mut self, check: Value, value: Value, range: Range, fault: Fault) {
        let ty = self.integer_type(value);
        if range.high - range.low >= ty.unsigned(-1) {
            return;
        }
        let (known, subject) = (self.unsigned_range(value), self.body[check].subject.as_deref());
        let unsigned = Condition::LessOrEqual(Signedness::Unsigned);
        let (condition, bound) = if range.low >= 0 && range.low <= known.low {
            (unsigned, range.high.min(ty.unsigned(-1)))
        } else if range.low >= 0 && known.high <= range.high && range.high <= ty.unsigned(-1) {
            (unsigned.swapped(), range.low)
        } else {
            return self.check_distance(subject.copied(), value, range, fault);
        };
        let bytes = self.narrowed(value);
        let comparison = normalised(condition, bytes.clone(), number(bound, bytes.len()));
        let witness = subject.map(|&it| Witness::new(&self.routine, it, &bytes, &comparison.left));
        self.require(comparison, fault, witness);
    }

    /// The subtraction is the witness, as the comparison may not need all of the difference.
    fn check_distance(
        &mut self,
        subject: Option<Subject>,
        value: Value,
        range: Range,
        fault: Fault,
    ) {
        let (whole, count) = (self.operand(value), self.routine.blocks[self.block].steps.len());
        let distance = self.sum(Operator::Subtract, &whole, &number(range.low, whole.len()));
        let (ty, known) = (self.integer_type(value), self.unsigned_range(value));
        let mut subject = subject.map(|subject| subject.within(ty, known));
        if let [subtraction] = &self.routine.blocks[self.block].steps[count..] {
            let witness =
                |it| Box::new(Witness::new(&self.routine, it, &whole, &subtraction.inputs[0]));
            self.routine.blocks[self.block].steps[count].witness = subject.take().map(witness);
        }
        let width = number(range.high - range.low, whole.len());
        let comparison = normalised(Condition::LessOrEqual(Signedness::Unsigned), distance, width);
        self.require(comparison, fault, subject.map(Witness::unseen));
    }

    fn comparison(&mut self, test: Test) -> Comparison {
        let (first, second) = (self.signed_range(test.left), self.signed_range(test.right));
        let condition = match first.low >= 0 && second.low >= 0 {
            true => test.condition.with_signedness(Signedness::Unsigned),
            false => test.condition,
        };
        let size = self.size(test.left);
        let (mut left, mut right) = (self.narrowed(test.left), self.narrowed(test.right));
        let word = self.program.module.target.word_bytes as usize;
        if word > 1 && size >= word && (left[word - 1] != ZERO || right[word - 1] != ZERO) {
            (left, right) = (self.operand(test.left), self.operand(test.right));
        }
        let mut comparison = normalised(condition, left, right);
        // One to spare, as normalising may have moved a constant by one.
        let widest = (first.high - second.low).max(second.high - first.low) + 1;
        if comparison.relation == Relation::Less(Signedness::Signed)
            && comparison.left.len() == size
            && widest < 1 << (8 * size - 1)
        {
            comparison.relation = Relation::DifferenceNegative;
        }
        comparison
    }

    /// The 6502 indexes a table of low bytes and one of high bytes; the others, one of words.
    fn dispatch(&mut self, index: Value, edges: &[Edge]) {
        let number = self.routine.tables.len() as u32;
        let table = Location::new(Area::Table(number), 0);
        let index = self.operand(index)[0];
        let target = if self.program.cpu.addressing == Addressing::ByteIndex {
            let index = if index.is_constant() { self.copy_of(&[index])[0] } else { index };
            let halves = [table, table.plus(edges.len() as i32)].map(|displacement| {
                let address = Address::new(None, Some(index), displacement);
                self.routine.through(address, 1)[0]
            });
            let target = self.routine.add_variable(2, Some(SPARE_POINTER.offset as u16));
            self.emit(Kind::Move, &target, &[&halves]);
            target
        } else {
            // A table has at most 128 entries.
            let doubled = resized(&self.shift_by(Direction::Left, &[index], 1), 2);
            let entry = self.sum(Operator::Add, &table.address(), &doubled);
            let entry = self.at_pointer(&entry, Location::number(0), 2);
            self.copy_of(&entry)
        };
        let entries: Vec<Block> = edges.iter().map(|edge| edge.block).collect();
        let mut successors = entries.clone();
        successors.sort();
        successors.dedup();
        self.routine.tables.push(entries);
        self.end(Kind::Dispatch(number), &[&target], &successors);
    }
}

/// Reduces any condition to `Equal` or `Less`, with a constant on the right and no byte that
/// cannot affect the answer.
fn normalised(condition: Condition, left: Operand, right: Operand) -> Comparison {
    if as_number(&left).is_some() && as_number(&right).is_none() {
        return normalised(condition.swapped(), right, left);
    }
    let size = left.len();
    let (relation, sense) = match condition {
        Condition::Equal | Condition::NotEqual => (Relation::Equal, condition == Condition::Equal),
        Condition::Less(sign) => (Relation::Less(sign), true),
        Condition::GreaterOrEqual(sign) => (Relation::Less(sign), false),
        Condition::Greater(sign) | Condition::LessOrEqual(sign) => {
            let greatest = (1 << (8 * size - usize::from(sign == Signedness::Signed))) - 1;
            let next = match condition {
                Condition::Greater(_) => Condition::GreaterOrEqual(sign),
                _ => Condition::Less(sign),
            };
            return match as_number(&right).filter(|&bound| bound != greatest) {
                Some(bound) => normalised(next, left, number(bound + 1, size)),
                None => without_idle_bytes(
                    Relation::Less(sign),
                    condition == Condition::Greater(sign),
                    right,
                    left,
                ),
            };
        }
    };
    without_idle_bytes(relation, sense, left, right)
}

fn without_idle_bytes(
    mut relation: Relation,
    mut sense: bool,
    mut left: Operand,
    mut right: Operand,
) -> Comparison {
    while left.len() > 1 && left.last() == right.last() {
        left.pop();
        right.pop();
        if relation != Relation::Equal {
            relation = Relation::Less(Signedness::Unsigned);
        }
    }
    while left.len() > 1 && (left[0] == right[0] || relation != Relation::Equal && right[0] == ZERO)
    {
        left.remove(0);
        right.remove(0);
    }
    if relation == Relation::Less(Signedness::Unsigned) {
        if as_number(&right) == Some(1) {
            (relation, right) = (Relation::Equal, number(0, left.len()));
        } else if *right == [Byte::Number(0x80)] {
            (relation, sense, right) = (Relation::Less(Signedness::Signed), !sense, number(0, 1));
        }
    }
    Comparison { relation, sense, left, right }
}
