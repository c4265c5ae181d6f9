//! Riemann-Roch spaces, and the first things that rest on them: the constant field and the holomorphic differentials.
//!
//! This file lists the routes to each result. [`plain`] is Hess's algorithm.

mod constants;
mod echelon;
mod holomorphic;
mod lattice;
mod plain;
mod shortcuts;
mod small_place;
mod space;

pub use constants::{constant_degree, constants, function_field, genus, proper_factor};
pub use holomorphic::{
    holomorphic_basis, holomorphic_conditions, holomorphic_expansions, section_conditions, section_expansions,
};
pub use lattice::multiples;
pub use shortcuts::doubling::{factored_generator, is_tall, small_equivalent};
pub use shortcuts::good_reduction::reduced_locally;
pub use small_place::small_place;
pub use space::{Space, principal_generator, riemann_roch_basis};

use self::echelon::EchelonBasis;
use self::lattice::{Lattice, ReducedBasis};
use self::shortcuts::{
    adjoints, canonical_shift, degree, differentials, doubling, duality, exchange, good_reduction, modular, prime_field,
};
use crate::algebra::Integer;
use crate::function_field::FunctionField;
use crate::order::Divisor;
use crate::runtime::shortcut::first_answer;
use crate::runtime::{Error, Result};

/// l(D), the dimension of L(D) over k.
pub fn dimension(field: &FunctionField, divisor: &Divisor) -> Result<Integer> {
    let shortcuts = [
        &degree::DIMENSION,
        &differentials::DIMENSION,
        &duality::DIMENSION,
        &good_reduction::DIMENSION,
        &exchange::DIMENSION,
        &doubling::DIMENSION,
        &adjoints::DIMENSION,
        &modular::DIMENSION,
    ];
    match first_answer(&shortcuts, field, divisor)? {
        Some(dimension) => Ok(dimension),
        None => plain::dimension(field, divisor),
    }
}

/// l(D), if a shortcut gives it for far less than a basis would cost.
fn dimension_before_basis(field: &FunctionField, divisor: &Divisor) -> Result<Option<Integer>> {
    if let Some(dimension) = degree::DIMENSION.attempt(field, divisor)? {
        return Ok(Some(dimension));
    }
    // If the space is not zero, its basis has to be computed anyway.
    if !degree::least_dimension(field, divisor)?.is_zero() {
        return Ok(None);
    }
    first_answer(&[&good_reduction::DIMENSION, &exchange::DIMENSION, &doubling::DIMENSION], field, divisor)
}

/// The generators of L(D) in Popov form.
fn reduced_basis(field: &FunctionField, divisor: &Divisor) -> Result<ReducedBasis> {
    if let Some(basis) = first_answer(&[&doubling::BASIS, &modular::BASIS], field, divisor)? {
        return Ok(basis);
    }
    let lattice = Lattice::new(field, divisor)?;
    let form = prime_field::FORM.attempt(&lattice, &())?.map_or_else(|| plain::popov_form(&lattice), Ok)?;
    Ok(ReducedBasis { lattice, form })
}

/// The basis of L(D) in echelon form, which is the one that users get in characteristic 0.
fn echelon_basis(field: &FunctionField, divisor: &Divisor) -> Result<EchelonBasis> {
    let basis = first_answer(&[&canonical_shift::ECHELON_BASIS, &modular::ECHELON_BASIS], field, divisor)?;
    let basis = basis.map_or_else(|| plain::echelon_basis(field, divisor), Ok)?;
    if degree::least_dimension(field, divisor)? > basis.dimension().into() {
        return Err(Error::internal("a basis contradicts Riemann's inequality"));
    }
    Ok(basis)
}
