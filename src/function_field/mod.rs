//! The function field of a plane curve: its functions, places and expansions.
//!
//! A place is a prime of the algebra k(t)\[x\]/(f). Differentials are multiples of ω = dt / f_x = -dx / f_t,
//! which is not zero on any model.

mod caches;
mod expansion;
mod field;
mod large_places;
mod places;
mod polynomials;
mod relations;

pub use expansion::{Laurent, Precision};
pub use field::FunctionField;
pub use large_places::points_modulo_primes;
pub use relations::{combination, kernel, linear_quotients, linear_relation, linear_relations, minimal_polynomial};
