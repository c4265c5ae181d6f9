//! Square-free parts over every field; factors, roots, moduli and minimal polynomials over finite fields.

mod frobenius;
mod minimal;
mod moduli;
mod split;
mod splitting;
mod square_free;

pub use minimal::minimal_polynomial;
pub use moduli::{CONWAY_ORDERS, conway_polynomial, irreducible_of_degree, irreducibles};
pub use split::{
    factor_degrees, factors_of_degrees_in, irreducible_factors, is_irreducible, linear_part, roots, simple_root,
};
pub use splitting::{SPLIT_DEGREE, Splitting};
pub use square_free::{is_square_free, radical, square_free};
