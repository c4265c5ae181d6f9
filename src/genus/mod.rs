//! The singularities of a plane model, and what they give: the genus and the canonical divisor.
//!
//! In P^1 x P^1, a curve of degree m in t and n in x has c (g - 1) = (m - 1)(n - 1) - 1 - δ, where c is the degree
//! of its constant field. The equation must have no content, and no repeated factor in the variable in which it is
//! separable. It need not be monic or irreducible.

mod canonical;
mod fibres;
mod images;
pub mod irreducibility;
mod plain;
mod shortcuts;

pub use canonical::{adjoint_divisor, canonical_divisor, different, known_canonical_divisor};
pub use images::{FIRST_PRIME, Image, first_image, images};
pub use shortcuts::exchange::preferred_model;
pub use shortcuts::singular_primes::singular_parts;

use self::shortcuts::{cofactor, deflation, exchange, good_prime, meeting_bounds, prime_field, singular_primes};
use crate::algebra::Poly;
use crate::function_field::FunctionField;
use crate::runtime::shortcut::first_answer;
use crate::runtime::{Lazy, Result};

#[derive(Default)]
struct Cache {
    delta: Lazy<u64>,
    singular_primes: Lazy<Vec<Poly>>,
}

/// δ: the length of the normalisation over the curve in P^1 x P^1.
fn delta(field: &FunctionField) -> Result<u64> {
    if field.degree() == 1 || field.equation().degree_in_t() == 0 {
        return Ok(0);
    }
    let shortcuts = [
        &exchange::DELTA,
        &prime_field::DELTA,
        &deflation::DELTA,
        &meeting_bounds::DELTA,
        &good_prime::DELTA,
        &cofactor::DELTA,
    ];
    let compute = || first_answer(&shortcuts, field, &())?.map_or_else(|| plain::delta(field.equation()), Ok);
    field.cache::<Cache>().delta.get_or_try(compute).copied()
}

/// c (1 - g), summed over the components if there are several. It is l(D) - l(K - D) - deg D for every D.
pub fn euler_characteristic(field: &FunctionField) -> Result<i64> {
    let (m, n) = (field.equation().degree_in_t() as i64, field.degree() as i64);
    Ok(1 + delta(field)? as i64 - (m - 1) * (n - 1))
}

/// Spares a `model` of a field the work for its δ, which follows from the genus.
pub fn inherit_genus(model: &FunctionField, field: &FunctionField) -> Result<()> {
    let (m, n) = (model.equation().degree_in_t() as i64, model.degree() as i64);
    model.cache::<Cache>().delta.publish((euler_characteristic(field)? - 1 + (m - 1) * (n - 1)) as u64);
    Ok(())
}

/// A list of finite primes that has all those with a singular point above them.
pub fn singular_primes(field: &FunctionField) -> Result<&[Poly]> {
    if field.degree() == 1 || field.equation().degree_in_t() == 0 {
        return Ok(&[]);
    }
    let compute =
        || singular_primes::FROM_DELTA.attempt(field, &())?.map_or_else(|| plain::suspect_primes(field.equation()), Ok);
    Ok(field.cache::<Cache>().singular_primes.get_or_try(compute)?)
}
