//! The echelon form of a space of functions.
//!
//! The pivot of a function is the lowest power of t beside the highest power of x in its numerator. That order
//! follows the Hermite basis, which keeps the coefficients small.

use std::cmp::Reverse;

use itertools::Itertools;

use super::multiples;
use crate::algebra::{BaseRing, Echelon, Elem, Field, Fraction, Poly, Ring, dense, numerators, reduced_echelon};
use crate::runtime::{Result, checkpoint};

/// The exponents of x and of t in the pivot of a numerator.
pub fn pivot(row: &[Poly]) -> (usize, usize) {
    (row.len() - 1, row[row.len() - 1].order().unwrap_or(0))
}

/// The pivots of a basis modulo a prime. At a bad one a pivot vanishes and gives way to another, and the list is greater.
pub type Pivots = Vec<(Reverse<usize>, usize)>;

pub fn ranked_pivots(rows: &[Vec<Poly>]) -> Pivots {
    rows.iter().map(|row| pivot(row)).map(|(j, i)| (Reverse(j), i)).sorted().collect()
}

/// The reduced echelon basis of independent numerators, by increasing exponents. `None` means a zero divisor.
pub fn echelon(k: &Field, rows: &[Vec<Poly>]) -> Result<Option<Vec<Vec<Poly>>>> {
    let len = rows.iter().flatten().map(Poly::len).max().unwrap_or(1);
    let joined = |row: &Vec<Poly>| Poly::joined(k, &Vec::from_iter(row.iter().map(|c| c.reversed(len))), len);
    let vectors = match k.is_finite() {
        true => Echelon::of(rows.iter().map(joined))?.map(Echelon::into_reduced).transpose()?,
        false => Some(reduced_echelon(k, &Vec::from_iter(rows.iter().map(joined)))?),
    };
    let Some(vectors) = vectors else { return Ok(None) };
    let split = |vector: &Poly| vector.split(len, vector.len().div_ceil(len)).iter().map(|c| c.reversed(len)).collect();
    let mut reduced: Vec<Vec<Poly>> = vectors.iter().map(split).collect();
    reduced.sort_by_key(|row| pivot(row));
    Ok(Some(reduced))
}

/// A basis in echelon form over a common denominator.
pub struct EchelonBasis {
    /// Functions with the longest counts whose [`multiples`] are the basis.
    pub runs: Vec<(Fraction, usize)>,
    /// The [`pivot`] of each numerator.
    pub pivots: Vec<(usize, usize)>,
    pub denominator: Poly,
}

impl EchelonBasis {
    /// The form of a basis, by exact elimination.
    pub fn of(ring: &BaseRing, basis: &[Fraction]) -> Result<Self> {
        let (rows, denominator) = numerators(ring, basis);
        Self::trusted(ring, echelon(ring.field(), &rows)?.expect("a field has no zero divisors"), denominator)
    }

    /// The basis with these numerators, which are in echelon form.
    pub fn trusted(ring: &BaseRing, rows: Vec<Vec<Poly>>, denominator: Poly) -> Result<Self> {
        let pivots = rows.iter().map(|row| pivot(row)).collect();
        let mut runs: Vec<(Fraction, usize)> = Vec::new();
        for row in rows {
            checkpoint()?;
            let z = Fraction::new(ring, row, denominator.clone());
            match runs.last_mut() {
                Some((first, count)) if first.shifted(*count) == z => *count += 1,
                _ => runs.push((z, 1)),
            }
        }
        Ok(Self { runs, pivots, denominator })
    }

    pub fn dimension(&self) -> usize {
        self.pivots.len()
    }

    pub fn functions(&self) -> Vec<Fraction> {
        multiples(&self.runs).collect()
    }

    /// The basis over a larger field of constants.
    pub fn embedded(&self, ring: &BaseRing) -> Self {
        let k = ring.field();
        let function = |z: &Fraction| {
            Fraction::cancelled(ring, Poly::all_embedded(z.numerator(), k), z.denominator().embedded(k), &ring.one())
        };
        Self {
            runs: self.runs.iter().map(|(z, count)| (function(z), *count)).collect(),
            pivots: self.pivots.clone(),
            denominator: self.denominator.embedded(k),
        }
    }

    /// The coordinates of a function, if it lies in the space.
    pub fn coordinates(&self, ring: &BaseRing, z: &Fraction) -> Option<Vec<Elem>> {
        let mut rest = dense::scale(ring, z.numerator(), &self.denominator.exact_quotient(z.denominator())?);
        let at_pivot = |(j, i): (usize, usize)| rest.get(j).map_or(Elem::ZERO, |c| c.coefficient(i));
        let weights: Vec<Elem> = self.pivots.iter().copied().map(at_pivot).collect();
        let mut left = weights.iter().cloned();
        for (first, count) in &self.runs {
            let weights = Poly::new(ring.field(), left.by_ref().take(*count).collect());
            if !weights.is_zero() {
                let multiplier = &self.denominator / first.denominator() * weights;
                rest = dense::sub(ring, &rest, &dense::scale(ring, first.numerator(), &multiplier));
            }
        }
        rest.is_empty().then_some(weights)
    }
}
