//! The first linear relation between monomials in two functions.

use super::interpolation;
use super::substitution::{size, vanishes};
use crate::algebra::{BiPoly, Fraction, Poly, Ring};
use crate::function_field::{FunctionField, linear_relation};
use crate::runtime::shortcut::report_plain;
use crate::runtime::{Error, Limits, Result, checkpoint};

/// The products z v^j u^i, for z among the `factors`, in the order in which z runs fastest and i slowest.
pub struct Ansatz {
    pub u: Fraction,
    pub v: Fraction,
    pub factors: Vec<Fraction>,
    pub powers_of_u: usize,
    pub powers_of_v: usize,
    /// The degree of a divisor that bounds the poles of all the products.
    pub poles: usize,
}

impl Ansatz {
    pub fn new(
        field: &FunctionField,
        [u, v]: [&Fraction; 2],
        factors: Vec<Fraction>,
        powers: [usize; 2],
    ) -> Result<Self> {
        let [powers_of_u, powers_of_v] = powers;
        let of_factors = factors.iter().map(|z| field.degree_of(z)).sum::<Result<usize>>()?;
        let poles = (powers_of_u - 1) * field.degree_of(u)? + (powers_of_v - 1) * field.degree_of(v)? + of_factors;
        Ok(Self { u: u.clone(), v: v.clone(), factors, powers_of_u, powers_of_v, poles })
    }

    /// The number of products for each power of u.
    pub fn width(&self) -> usize {
        self.factors.len() * self.powers_of_v
    }

    pub fn unknowns(&self) -> usize {
        self.width() * self.powers_of_u
    }

    /// For each factor, the polynomial in u and v that it has in the first relation. There must be one.
    pub fn first_relation(&self, field: &FunctionField) -> Result<Vec<BiPoly>> {
        let weights = match interpolation::RELATION.attempt(field, self)? {
            Some(weights) => Some(weights),
            None => self.by_elimination(field)?,
        };
        Ok(self.polynomials(&weights.ok_or_else(|| Error::internal("two functions are algebraically independent"))?))
    }

    /// Whether the products sum to zero with these weights.
    pub fn holds(&self, field: &FunctionField, weights: &Poly) -> Result<bool> {
        vanishes(field, &self.polynomials(weights), [&self.u, &self.v], &self.factors)
    }

    fn polynomials(&self, weights: &Poly) -> Vec<BiPoly> {
        let parts = weights.deinterleaved(self.factors.len());
        parts.iter().map(|part| BiPoly::new(weights.field(), part.deinterleaved(self.powers_of_v))).collect()
    }

    fn by_elimination(&self, field: &FunctionField) -> Result<Option<Poly>> {
        report_plain("relation");
        let length = field.degree() * (self.powers_of_u * size(&self.u) + self.powers_of_v * size(&self.v) + 1);
        Limits::current().check_coefficients(self.unknowns() as f64 * (length + self.unknowns()) as f64)?;
        let mut products = self.factors.clone();
        for index in products.len()..self.unknowns() {
            checkpoint()?;
            products.push(match index.checked_sub(self.width()) {
                Some(earlier) => field.mul(&products[earlier], &self.u),
                None => field.mul(&products[index - self.factors.len()], &self.v),
            });
        }
        linear_relation(field.ring(), &products)
    }
}
