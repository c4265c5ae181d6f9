//! A Riemann-Roch space, whose basis is made on demand and kept.

use super::echelon::EchelonBasis;
use super::lattice::{ReducedBasis, multiples};
use super::shortcuts::degree::least_dimension;
use super::{constant_degree, dimension, dimension_before_basis, echelon_basis, reduced_basis};
use crate::algebra::{Elem, Fraction, Integer, Ring, integer};
use crate::function_field::FunctionField;
use crate::order::Divisor;
use crate::runtime::{Lazy, Limits, Result, checkpoint};

pub struct Space {
    divisor: Divisor,
    is_evidently_zero: Lazy<bool>,
    reduced: Lazy<ReducedBasis>,
    echelon: Lazy<EchelonBasis>,
}

impl Space {
    pub fn new(divisor: Divisor) -> Self {
        Self { divisor, is_evidently_zero: Lazy::default(), reduced: Lazy::default(), echelon: Lazy::default() }
    }

    pub fn dimension(&self, field: &FunctionField) -> Result<Integer> {
        self.reduced.get().map_or_else(|| dimension(field, &self.divisor), |basis| Ok(basis.dimension().into()))
    }

    /// Whether a shortcut shows that the space is zero, so that it needs no basis.
    fn is_evidently_zero(&self, field: &FunctionField) -> Result<bool> {
        let is_zero = || Ok(dimension_before_basis(field, &self.divisor)?.is_some_and(|dimension| dimension.is_zero()));
        self.is_evidently_zero.get_or_try(is_zero).copied()
    }

    fn reduced(&self, field: &FunctionField) -> Result<&ReducedBasis> {
        self.reduced.get_or_try(|| reduced_basis(field, &self.divisor))
    }

    fn echelon(&self, field: &FunctionField) -> Result<&EchelonBasis> {
        self.echelon.get_or_try(|| echelon_basis(field, &self.divisor))
    }

    /// Functions b with counts r, such that the t^j b with j < r are a basis.
    pub fn generators(&self, field: &FunctionField) -> Result<Vec<(Fraction, usize)>> {
        if self.is_evidently_zero(field)? { Ok(Vec::new()) } else { self.reduced(field)?.generators() }
    }

    /// The multiples of the generators over a finite field, and otherwise the echelon form.
    pub fn basis(&self, field: &FunctionField) -> Result<Vec<Fraction>> {
        multiples(&self.compact_basis(field)?).map(|z| checkpoint().map(|()| z)).collect()
    }

    /// Functions with counts, whose [`multiples`] are the basis. Written out, it can take the square of their room.
    pub fn compact_basis(&self, field: &FunctionField) -> Result<Vec<(Fraction, usize)>> {
        if self.divisor.is_zero() && constant_degree(field)? == 1 {
            return Ok(vec![(field.one(), 1)]);
        }
        check_size(field, &least_dimension(field, &self.divisor)?)?;
        if self.is_evidently_zero(field)? {
            return Ok(Vec::new());
        }
        if field.k().is_finite() {
            let basis = self.reduced(field)?;
            check_size(field, &basis.dimension().into())?;
            basis.generators_within_limits()
        } else {
            let basis = self.echelon(field)?;
            check_size(field, &basis.dimension().into())?;
            Ok(basis.runs.clone())
        }
    }

    /// Some function of the space that is not zero.
    pub fn some_function(&self, field: &FunctionField) -> Result<Option<Fraction>> {
        Ok(match field.k().is_finite() {
            true => self.generators(field)?.into_iter().max_by_key(|(_, count)| *count).map(|(b, _)| b),
            false => self.basis(field)?.into_iter().next(),
        })
    }

    /// Whether a function lies in the space, by its values alone.
    pub fn contains(&self, field: &FunctionField, z: &Fraction) -> Result<bool> {
        field.algebra().contains(&self.divisor.neg(), z, |_| true)
    }

    /// The coordinates of a function in the basis, if it lies in the space.
    pub fn coordinates(&self, field: &FunctionField, z: &Fraction) -> Result<Option<Vec<Elem>>> {
        Limits::current().check_basis(integer::to_f64(&least_dimension(field, &self.divisor)?))?;
        if self.is_evidently_zero(field)? {
            Ok(z.is_zero().then(Vec::new))
        } else if field.k().is_finite() {
            self.reduced(field)?.coordinates(z)
        } else {
            Ok(self.echelon(field)?.coordinates(field.ring(), z))
        }
    }
}

/// Refuses to write out a basis of this dimension, if that would pass the limits.
fn check_size(field: &FunctionField, dimension: &Integer) -> Result<()> {
    let (limits, dimension) = (Limits::current(), integer::to_f64(dimension));
    limits.check_basis(dimension)?;
    // Some function has a pole of order dimension / n along the poles of t, and the average has half of that.
    limits.check_coefficients(dimension.powi(2) / (2 * field.degree()) as f64)
}

pub fn riemann_roch_basis(field: &FunctionField, divisor: &Divisor) -> Result<Vec<Fraction>> {
    Space::new(divisor.clone()).basis(field)
}

/// A function with this divisor, if there is one.
pub fn principal_generator(field: &FunctionField, divisor: &Divisor) -> Result<Option<Fraction>> {
    if !divisor.degree().is_zero() {
        return Ok(None);
    }
    if divisor.is_zero() { Ok(Some(field.one())) } else { Space::new(divisor.neg()).some_function(field) }
}
