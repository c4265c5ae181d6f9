//! Riemann-Roch spaces in characteristic 0, where the coefficients of an exact lattice reduction swell.
//!
//! A normal form is computed modulo primes, reconstructed, and proved: its members lie in the lattice, and no image
//! has a smaller space than the true one.

use std::cmp::Reverse;

use super::degree::least_dimension;
use super::lattice_images::ExactLattice;
use super::monomials;
use crate::algebra::word::transform_primes;
use crate::algebra::{Integer, Poly, PolyVector, Popov, Reduction, dense, reconstruct};
use crate::function_field::FunctionField;
use crate::order::Divisor;
use crate::riemann_roch::echelon::{EchelonBasis, echelon, pivot, ranked_pivots};
use crate::riemann_roch::lattice::ReducedBasis;
use crate::runtime::shortcut::{Shortcut, always};
use crate::runtime::{Error, Limits, Result};

pub const DIMENSION: Shortcut<FunctionField, Divisor, Integer> =
    Shortcut { name: "dimension by images of the lattice", pays: always, answer: dimension };

pub const BASIS: Shortcut<FunctionField, Divisor, ReducedBasis> =
    Shortcut { name: "generators by images of the lattice", pays: always, answer: reduced_basis };

pub const ECHELON_BASIS: Shortcut<FunctionField, Divisor, EchelonBasis> = Shortcut {
    name: "basis by images of the lattice",
    pays: always,
    answer: |field, divisor| exact_lattice(field, divisor)?.as_ref().map(echelon_form).transpose(),
};

fn exact_lattice(field: &FunctionField, divisor: &Divisor) -> Result<Option<ExactLattice>> {
    (!field.k().is_finite()).then(|| ExactLattice::new(field, divisor)).transpose()
}

/// One image is enough if it has the least possible dimension.
fn dimension(field: &FunctionField, divisor: &Divisor) -> Result<Option<Integer>> {
    let Some(lattice) = exact_lattice(field, divisor)? else { return Ok(None) };
    let mut reductions = transform_primes().filter_map(|prime| Reduction::new(field.k(), prime));
    let first = reductions.find_map(|reduction| lattice.reduced_modulo(&reduction).transpose());
    let (image, form) = first.expect("the primes do not end")?;
    let upper_bound = Integer::from(image.dimension(&form));
    if upper_bound == least_dimension(field, divisor)? {
        return Ok(Some(upper_bound));
    }
    Ok(Some(echelon_form(&lattice)?.dimension().into()))
}

fn reduced_basis(field: &FunctionField, divisor: &Divisor) -> Result<Option<ReducedBasis>> {
    let Some(lattice) = exact_lattice(field, divisor)? else { return Ok(None) };
    let form = Popov::from_reduced(field.k(), popov_rows(&lattice)?);
    Ok(Some(ReducedBasis { lattice: lattice.frame, form }))
}

/// The rows of the Popov form that lie in L(D), by the columns of their pivots.
pub fn popov_rows(lattice: &ExactLattice) -> Result<Vec<PolyVector>> {
    let frame = &lattice.frame;
    let as_row = |terms: Poly| PolyVector::from_terms(frame.width(), terms);
    let coordinates =
        |row: PolyVector| Some(frame.in_powers_of_x(&row)).filter(|vector| frame.at_infinity(vector) == row);
    let prove = |rows: &[Poly]| {
        let vectors: Option<Vec<_>> =
            rows.iter().filter(|row| !row.is_zero()).cloned().map(as_row).map(coordinates).collect();
        vectors.map_or(Ok(false), |vectors| lattice.contains_all(&vectors))
    };
    let rows = reconstruct(frame.field(), prove, |reduction| {
        let Some((image, form)) = lattice.reduced_modulo(reduction)? else { return Ok(None) };
        let form = form.normalised_up_to(image.bound)?;
        // The sum of the pivots of all t^j b_i, which a bad prime can only lower.
        let pivots = |row: &PolyVector| {
            let (room, width) = (image.room(row) as u128, image.width() as u128);
            room * row.terms().degree() as u128 + room * (room - 1) / 2 * width
        };
        let sum: u128 = form.rows().iter().filter(|row| !row.is_zero()).map(pivots).sum();
        Ok(Some(((image.dimension(&form), Reverse(sum)), form.rows().iter().map(|row| row.terms().clone()).collect())))
    })?;
    Ok(rows.into_iter().map(as_row).collect())
}

pub fn echelon_form(lattice: &ExactLattice) -> Result<EchelonBasis> {
    let (ring, n) = (&lattice.frame.ring, lattice.frame.width());
    if let Some(basis) = monomials::ECHELON_BASIS.attempt(&lattice.frame, &())? {
        return Ok(basis);
    }
    if let Some(lowered) = lattice.lowered() {
        return Ok(echelon_form(&lowered)?.embedded(ring));
    }
    let split = |vectors: &[Poly]| Vec::from_iter(vectors.iter().map(|v| dense::trimmed(ring, v.deinterleaved(n))));
    let prove = |vectors: &[Poly]| lattice.contains_all(&split(vectors));
    let vectors = reconstruct(ring.field(), prove, |reduction| {
        let Some((image, form)) = lattice.reduced_modulo(reduction)? else { return Ok(None) };
        Limits::current().check_coefficients(image.dimension(&form) as f64 * image.capacity() as f64)?;
        let mut rows: Vec<Vec<Poly>> = Vec::new();
        for row in form.rows().iter().filter(|row| image.room(row) > 0) {
            let first = image.in_powers_of_x(row);
            rows.extend((0..image.room(row) as usize).map(|j| first.iter().map(|c| c.shifted(j)).collect()));
        }
        let Some(rows) = echelon(reduction.target(), &rows)? else { return Ok(None) };
        // Modulo a bad prime the space is larger, or a pivot vanishes and gives way to a later one.
        let vectors = rows.iter().map(|row| Poly::assemble(reduction.target(), row.iter().zip(0..), n));
        Ok(Some(((rows.len(), ranked_pivots(&rows)), vectors.collect())))
    })?;
    let rows = split(&vectors);
    if !rows.is_sorted_by(|a, b| pivot(a) < pivot(b)) {
        return Err(Error::internal("a reconstructed basis is not in echelon form"));
    }
    let denominator = &lattice.frame.finite.denominator;
    let is_least = dense::content(ring, denominator, rows.iter().flatten()).is_one();
    let basis = EchelonBasis::trusted(ring, rows, denominator.clone())?;
    if is_least { Ok(basis) } else { EchelonBasis::of(ring, &basis.functions()) }
}
