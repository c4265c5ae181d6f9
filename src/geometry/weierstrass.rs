//! Weierstrass places, by Stöhr and Voloch's Wronskian of Hasse derivatives.
//!
//! The Hasse derivatives of z by a separating variable s are the coefficients of z(s + h), a series
//! in h over the function field. The orders ε_i are the first indices whose derivatives are independent.

use super::FunctionField;
use super::elimination::span;
use super::normal_form::numerators;
use crate::arith::Poly;
use crate::base::{Error, Result, checkpoint};
use crate::bivariate::{BiPoly, Fraction};
use crate::dense::{self, Ring};
use crate::ideal::{Algebra, Divisor, Part};

/// Places at which the classical orders are sought, before the Wronskian decides.
const PLACES_TRIED: usize = 3;

type Series = Vec<Fraction>;

fn product(ring: &Algebra, a: &[Fraction], b: &[Fraction], len: usize) -> Result<Series> {
    let mut sum = vec![ring.zero(); len];
    for (i, c) in a.iter().enumerate().take(len).filter(|(_, c)| !c.is_zero()) {
        checkpoint()?;
        ring.axpy(&mut sum[i..], c, b);
    }
    Ok(dense::trimmed(ring, sum))
}

impl FunctionField {
    fn at_series(&self, a: &BiPoly, [t, x]: &[Series; 2], len: usize) -> Result<Series> {
        let ring: &Algebra = self;
        let horner =
            |sum: Series, point: &Series, c: &[Fraction]| Ok(dense::add(ring, &product(ring, &sum, point, len)?, c));
        let in_t = |c: &Poly| c.coefficients().rev().try_fold(Vec::new(), |sum, c| horner(sum, t, &[self.constant(c)]));
        a.iter().rev().try_fold(Vec::new(), |sum, c| horner(sum, x, &in_t(c)?))
    }

    /// t and x to `len` terms, with the separating one moved by h, by Newton's iteration.
    fn generic_point(&self, len: usize) -> Result<[Series; 2]> {
        let (ring, f): (&Algebra, _) = (self, self.equation());
        let (unknown, slope) = if self.is_separable() { (1, f.derivative_in_x()) } else { (0, f.derivative_in_t()) };
        let mut point = [vec![self.t()], vec![self.x()]];
        point[1 - unknown].push(self.one());
        let mut known = 1;
        while known < len {
            let next = len.min(2 * known);
            let inverse = dense::series_inverse(ring, &self.at_series(&slope, &point, next - known)?, next - known);
            let step = product(ring, &self.at_series(f, &point, next)?, &inverse, next)?;
            (point[unknown], known) = (dense::sub(ring, &point[unknown], &step), next);
        }
        Ok(point)
    }

    /// The orders of the canonical system at a general point.
    ///
    /// They are 0 to g - 1 unless p is at most 2g - 2, and no place has lower ones. One with those is mostly at hand.
    pub fn canonical_orders(&self) -> Result<Vec<usize>> {
        let g = self.genus()?;
        if self.k().small_characteristic().is_none_or(|p| p + 2 > 2 * g) {
            return Ok((0..g).collect());
        }
        // A classical curve has fewer than g^3 special points.
        let degree = 1 + (2 * g as u64).saturating_pow(3).ilog(self.k().capped_order()) as usize;
        for base in self.bases_of_degree(degree).take(PLACES_TRIED) {
            if let Some(prime) = self.fibre(&base?).primes()?.iter().min_by_key(|prime| prime.degree()) {
                let expansions = self.holomorphic_expansions(prime, g)?;
                if span(expansions)?.is_some_and(|space| space.rank() == g) {
                    return Ok((0..g).collect());
                }
            }
        }
        Ok(self.wronskian()?.0.clone())
    }

    /// Those orders, and the Wronskian.
    fn wronskian(&self) -> Result<&(Vec<usize>, Fraction)> {
        self.wronskian.get_or_try(|| self.wronskian_by_elimination())
    }

    fn wronskian_by_elimination(&self) -> Result<(Vec<usize>, Fraction)> {
        let g = self.genus()?;
        if g < 2 {
            return Ok(((0..g).collect(), self.one()));
        }
        let (rows, denominator) = numerators(self.ring(), self.holomorphic_basis()?);
        for len in [g, 2 * g - 1] {
            let point = self.generic_point(len)?;
            let series = rows.iter().map(|a| {
                Ok(dense::padded(&**self, &self.at_series(&self.equation().with(a.clone()), &point, len)?, len))
            });
            let (orders, determinant) = self.eliminate(series.collect::<Result<_>>()?, len)?;
            if orders.len() == g {
                return Ok((orders, determinant.scaled(self.ring(), &self.ring().one(), &denominator.pow(g))));
            }
        }
        Err(Error::internal("the canonical system has too few orders"))
    }

    /// div(Wronskian) + g div(ω) + (Σ ε_i) div(ds).
    pub fn weierstrass_divisor(&self) -> Result<Divisor> {
        let (orders, wronskian) = self.wronskian()?;
        if orders.len() < 2 {
            return Ok(Divisor::default());
        }
        let differentials = self.canonical_divisor()?.times(&orders.iter().sum::<usize>().into());
        Ok(self
            .divisor(wronskian, Part::Whole)?
            .add(&self.adjoint_divisor()?.times(&orders.len().into()))
            .add(&differentials))
    }

    /// The pivot columns of a matrix, and the product of the pivots.
    fn eliminate(&self, mut rows: Vec<Series>, width: usize) -> Result<(Vec<usize>, Fraction)> {
        let (mut columns, mut determinant) = (Vec::new(), self.one());
        let size = |z: &Fraction| z.numerator().iter().map(Poly::len).sum::<usize>();
        for column in 0..width {
            let candidates = (0..rows.len()).filter(|&i| !rows[i][column].is_zero());
            let Some(best) = candidates.min_by_key(|&i| size(&rows[i][column])) else { continue };
            let pivot = rows.swap_remove(best);
            determinant = self.mul(&determinant, &pivot[column]);
            columns.push(column);
            if !rows.is_empty() {
                let scaled = dense::scale(&**self, &pivot[column..], &self.divide(&self.small(-1), &pivot[column])?);
                for row in &mut rows {
                    checkpoint()?;
                    let c = row[column].clone();
                    self.axpy(&mut row[column..], &c, &scaled);
                }
            }
        }
        Ok((columns, determinant))
    }
}
