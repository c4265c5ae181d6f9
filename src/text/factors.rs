//! The outermost products, quotients and powers of an expression, which a divisor need not multiply out.

use std::ops::Range;

use super::parser::Op;
use crate::base::Integer;

/// Some of the operations of a program, which give one value, with an exponent.
pub type Factor = (Range<usize>, Integer);

struct Operand {
    start: usize,
    has_x: bool,
    /// Empty if it stays whole.
    factors: Vec<Factor>,
}

impl Operand {
    fn into_factors(self, end: usize, exponent: i64) -> Vec<Factor> {
        let mut factors = if self.factors.is_empty() { vec![(self.start..end, Integer::ONE)] } else { self.factors };
        if exponent != 1 {
            factors.iter_mut().for_each(|(_, n)| *n *= exponent);
        }
        factors
    }
}

/// Factors whose product is the expression up to sign.
///
/// A polynomial in x keeps its factors in t alone: a denominator often cancels most of its norm.
pub fn factors(ops: &[Op], is_x: impl Fn(usize) -> bool) -> Vec<Factor> {
    if matches!(ops.last(), Some(Op::Add | Op::Sub)) {
        return vec![(0..ops.len(), Integer::ONE)];
    }
    let mut stack: Vec<Operand> = Vec::new();
    for (at, op) in ops.iter().enumerate() {
        let mut pop = || stack.pop().expect("the parser supplies the operands");
        let (start, has_x, factors) = match *op {
            Op::Small(_) | Op::Number(_) | Op::Call(_) => (at, false, Vec::new()),
            Op::Symbol(i) => (at, is_x(i), Vec::new()),
            Op::Term { symbols, exponents, .. } => {
                (at, symbols.iter().zip(exponents).any(|(&i, exponent)| exponent > 0 && is_x(i.into())), Vec::new())
            }
            Op::Neg => continue,
            Op::Pow(exponent) => {
                let base = pop();
                (base.start, base.has_x, if base.has_x { base.into_factors(at, exponent) } else { Vec::new() })
            }
            Op::Add | Op::Sub | Op::Mul | Op::Div => {
                let (right, left) = (pop(), pop());
                let (start, has_x) = (left.start, left.has_x || right.has_x);
                let is_split = !left.factors.is_empty() || !right.factors.is_empty();
                let exponent = match op {
                    Op::Mul if is_split || (left.has_x && right.has_x) => 1,
                    Op::Div if is_split || right.has_x => -1,
                    _ => 0,
                };
                let mut factors = Vec::new();
                if exponent != 0 {
                    factors = left.into_factors(right.start, 1);
                    factors.extend(right.into_factors(at, exponent));
                }
                (start, has_x, factors)
            }
        };
        stack.push(Operand { start, has_x, factors });
    }
    stack.pop().expect("a program has a value").into_factors(ops.len(), 1)
}
