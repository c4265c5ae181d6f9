//! The Cartier operator, and p-th roots of functions.

use super::{FunctionField, Precision};
use crate::arith::Poly;
use crate::base::{Error, Limits, Result, checkpoint, ensure, integer};
use crate::bivariate::{BiPoly, Fraction};
use crate::ideal::small;
use crate::matrix::{Echelon, Span};

impl FunctionField {
    /// The characteristic p, if `size(p)` coefficients are within the limits.
    fn characteristic_within(&self, size: impl Fn(f64) -> f64) -> Result<usize> {
        ensure!(self.k().is_finite(), Invalid, "the Cartier operator needs a positive characteristic");
        let p = integer::to_f64(&self.k().characteristic());
        Limits::current().check_coefficients(size(p).max(p))?;
        Ok(p as usize)
    }

    /// C(h ω) / ω. By Stöhr and Voloch, for a polynomial h it has the p-th roots of the terms of
    /// f^(p-1) h t x whose exponents p divides, over t x.
    pub fn cartier(&self, h: &Fraction) -> Result<Fraction> {
        let (f, k, d) = (self.equation(), self.k(), h.denominator());
        let p = self.characteristic_within(|p| p * p * f.len() as f64 * (f.degree_in_t() + d.len()) as f64)?;
        let product = (f * BiPoly::in_t(d.clone())).pow(p - 1) * h.top();
        let roots = product.iter().skip(p - 1).step_by(p).map(|c| c.strided(p - 1, p).map(k, |c| k.pth_root(c)));
        Ok(self.reduce(&Fraction::new(self.ring(), roots.collect(), d.clone())))
    }

    /// The p-th root of a function whose differential is zero: C(w^p ds/s) = w ds/s.
    pub fn pth_root(&self, z: &Fraction) -> Result<Fraction> {
        let s = self.separating_variable();
        let logarithmic = self.divide(&self.derivation(&s), &s)?;
        self.divide(&self.cartier(&crate::dense::Ring::mul(&**self, z, &logarithmic))?, &logarithmic)
    }

    /// The coordinates of C(ω_i) in the holomorphic basis. On a series, C takes the p-th roots of the
    /// coefficients of S^(pj + p - 1), so the cost is nearly linear in p.
    pub fn cartier_matrix(&self) -> Result<&[Poly]> {
        Ok(self.cartier_matrix.get_or_try(|| self.cartier_by_series())?)
    }

    fn cartier_by_series(&self) -> Result<Vec<Poly>> {
        let (k, genus) = (self.k(), (self.genus()? * self.constant_degree()?) as f64);
        let p = self
            .characteristic_within(|p| 2.0 * p * genus * genus)
            .or_else(|error| if genus == 0.0 && k.is_finite() { Ok(0) } else { Err(error) })?;
        let (basis, prime) = (self.holomorphic_basis()?, self.small_place()?);
        if basis.is_empty() {
            return Ok(Vec::new());
        }
        let terms = small(&self.adjoint_divisor()?.degree())? as usize / prime.degree() + 1;
        let (uniformiser, field) = (prime.uniformiser()?, prime.residue_field()?);
        let slope =
            self.expand(prime, &uniformiser, &[self.derivation(&uniformiser)], Precision::Relative(p * terms))?;
        let unit = slope[0].unit.series_inverse(p * terms);
        let series: Vec<Poly> =
            self.holomorphic_expansions(prime, p * terms)?.iter().map(|s| s.mul_truncated(&unit, p * terms)).collect();
        let mut span = Span::new(k, basis.len());
        series.iter().for_each(|s| drop(span.push(&s.slice(0..terms).flattened(k))));
        let image = |s: &Poly| span.express(&s.strided(p - 1, p).map(field, |c| field.pth_root(c)).flattened(k));
        series
            .iter()
            .map(image)
            .collect::<Option<_>>()
            .ok_or_else(|| Error::internal("the Cartier operator makes a pole"))
    }

    /// The dimensions, over the exact constant field, of the images of C and of its high powers.
    pub fn cartier_ranks(&self) -> Result<(usize, usize)> {
        let (k, matrix, c) = (self.k(), self.cartier_matrix()?, self.constant_degree()?);
        let (mut vectors, mut ranks) = (matrix.to_vec(), Vec::new());
        while ranks.len() < 2 || ranks[ranks.len() - 1] != ranks[ranks.len() - 2] {
            checkpoint()?;
            let mut image = Echelon::default();
            for vector in vectors.drain(..) {
                image.insert(vector);
            }
            vectors.extend(image.rows().map(|row| row.map(k, |c| k.pth_root(c)).combination(matrix)));
            ranks.push(image.rank() / c);
        }
        Ok((ranks[0], ranks[ranks.len() - 1]))
    }
}
