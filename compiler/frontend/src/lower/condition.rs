//! Boolean expressions, as branches and as values.

use crosspas_ir::{BinaryOp, Block, Condition, Op, Signedness, Test, Type};

use super::emitter::Emitter;
use super::number::Number;
use crate::tree::*;

fn condition(relation: Relation, signedness: Signedness) -> Condition {
    match relation {
        Relation::Equal => Condition::Equal,
        Relation::NotEqual => Condition::NotEqual,
        Relation::Less => Condition::Less(signedness),
        Relation::LessOrEqual => Condition::LessOrEqual(signedness),
        Relation::Greater => Condition::Greater(signedness),
        Relation::GreaterOrEqual => Condition::GreaterOrEqual(signedness),
    }
}

impl Emitter<'_, '_> {
    /// Ends the current block by going to `yes` or `no`.
    pub fn decide(&mut self, expression: &Expression, yes: Block, no: Block) {
        match &expression.kind {
            ExpressionKind::Constant(Constant::Ordinal(truth)) => {
                self.jump(if *truth != 0 { yes } else { no }, &[]);
            }
            ExpressionKind::Unary { operand, .. } => self.decide(operand, no, yes),
            ExpressionKind::Binary { operator, left, right } if self.skips(*operator) => {
                let undecided = self.new_block();
                match operator {
                    BinaryOperator::And => self.decide(left, undecided, no),
                    _ => self.decide(left, yes, undecided),
                }
                self.switch_to(undecided);
                self.decide(right, yes, no);
            }
            ExpressionKind::Compare { relation, left, right } => {
                let test = self.comparison(*relation, left, right);
                self.branch(test, yes, no);
            }
            ExpressionKind::In { element, set } => {
                let element = self.exact(element);
                self.decide_membership(element, set, yes, no);
            }
            _ => {
                let value = self.value(expression);
                let test = self.test_with(Condition::NotEqual, value, 0);
                self.branch(test, yes, no);
            }
        }
    }

    fn skips(&self, operator: BinaryOperator) -> bool {
        self.dialect.short_circuit && operator != BinaryOperator::Xor
    }

    /// The value of a comparison, a test of membership or a Boolean operation.
    pub fn truth(&mut self, expression: &Expression) -> Number {
        let value = match &expression.kind {
            ExpressionKind::Compare { relation, left, right } => {
                let test = self.comparison(*relation, left, right);
                self.emit(Op::Compare(test), Type::I8)
            }
            ExpressionKind::Unary { operand, .. } => {
                let operand = self.value(operand);
                let test = self.test_with(Condition::Equal, operand, 0);
                self.emit(Op::Compare(test), Type::I8)
            }
            ExpressionKind::Binary { operator, left, right } if !self.skips(*operator) => {
                let op = match operator {
                    BinaryOperator::And => BinaryOp::And,
                    BinaryOperator::Or => BinaryOp::Or,
                    _ => BinaryOp::Xor,
                };
                let (left, right) = (self.value(left), self.value(right));
                self.binary(op, left, right)
            }
            _ => {
                let (yes, no, join) = (self.new_block(), self.new_block(), self.new_block());
                self.decide(expression, yes, no);
                for (block, truth) in [(yes, 1), (no, 0)] {
                    let truth = self.integer(Type::I8, truth);
                    self.switch_to(block);
                    self.enter(join, &[truth]);
                }
                self.body.add_parameter(join, Type::I8)
            }
        };
        Number { value, bounds: Bounds::new(0, 1) }
    }

    fn comparison(&mut self, relation: Relation, left: &Expression, right: &Expression) -> Test {
        let ty = left.ty;
        if let TypeKind::Set { .. } = self.tree[ty].kind {
            return self.compare_sets(relation, left, right);
        }
        if self.tree.bounds(ty).is_some() {
            let ([left, right], ty) = self.exact_values([left, right]);
            return Test::new(condition(relation, self.signedness(ty)), left.value, right.value);
        }
        if self.symbols.scalar_type(ty).is_some() {
            let (left, right) = (self.value(left), self.value(right));
            return Test::new(condition(relation, self.signedness(ty)), left, right);
        }
        let (left, right) = (self.whole_string(left), self.whole_string(right));
        let size = self.occupied(ty);
        let order = match u8::try_from(self.body.as_integer(size).unwrap_or(i64::MAX)) {
            Ok(0) => self.integer(Type::I8, 0),
            Ok(size) => {
                let size = self.integer(Type::I8, size.into());
                self.runtime_value("blocks.order", &[left, right, size], Type::I8)
            }
            Err(_) => self.runtime_value("blocks.longorder", &[left, right, size], Type::I8),
        };
        self.test_with(condition(relation, Signedness::Signed), order, 0)
    }
}
