//! Many combinations of the same long vectors.

use super::row::{BLOCK, Row};
use crate::arith::{Field, Poly};
use crate::base::{Result, checkpoint, parallel};

/// A matrix by its rows, in narrow storage where the field has one.
pub struct Rows {
    field: Field,
    rows: Vec<Row>,
    width: usize,
}

impl Rows {
    pub fn new(field: &Field, rows: Vec<Poly>) -> Self {
        let width = rows.iter().map(Poly::len).fold(0, usize::max);
        Self { field: field.clone(), rows: rows.into_iter().map(|row| Row::of_width(row, width)).collect(), width }
    }

    /// The sum of the rows with each of the `weights`.
    pub fn combinations(&self, weights: &[Poly]) -> Result<Vec<Poly>> {
        let (k, cost) = (&self.field, weights.len() * self.rows.len() * self.width / 16);
        let plain = Vec::from_iter(self.rows.iter().map_while(Row::plain));
        let sums = parallel::map(&Vec::from_iter(weights.chunks(BLOCK)), cost, |block| {
            checkpoint()?;
            if plain.len() == self.rows.len() {
                return Ok(Vec::from_iter(block.iter().map(|weights| weights.combination(plain.iter().copied()))));
            }
            let mut sums = vec![Row::of_width(Poly::zero(k), self.width); block.len()];
            for (i, row) in self.rows.iter().enumerate() {
                sums.iter_mut().zip(*block).for_each(|(sum, weights)| sum.add_alike(&weights.coefficient(i), row));
            }
            Ok(sums.into_iter().map(|sum| sum.into_poly(k)).collect())
        })?;
        Ok(sums.concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::matrix::Span;
    use crate::testing::{fields, in_pool};

    /// The vectors are so many that they take several blocks and narrow storage. Every third depends on the others.
    #[test]
    fn relations_and_combinations_hold_on_plain_vectors() {
        let random = &mut Random::new(1);
        for k in fields().into_iter().filter(|k| matches!(k, Field::Word(_))) {
            let mut vectors: Vec<Poly> = Vec::new();
            for i in 0..69 {
                let dependent = Poly::random(&k, i, random).combination(&vectors);
                vectors.push(if i % 3 == 0 { dependent } else { Poly::random(&k, 140 - i % 5, random) });
            }
            let (span, kernel) = in_pool(|| Span::with_kernel(&k, &vectors)).unwrap();
            assert_eq!(Vec::from_iter(kernel.iter().map(Poly::degree)), Vec::from_iter((0..69).step_by(3)));
            assert!(kernel.iter().all(|relation| relation.is_monic() && relation.combination(&vectors).is_zero()));
            let weights = Vec::from_iter((50..70).map(|len| Poly::random(&k, len, random)));
            for (sum, weights) in Rows::new(&k, vectors.clone()).combinations(&weights).unwrap().iter().zip(&weights) {
                assert_eq!(*sum, weights.combination(&vectors));
                assert_eq!(*sum, span.express(sum).unwrap().combination(&vectors));
            }
            assert_eq!(span.express(&Poly::random(&k, 140, random)), None);
        }
    }
}
