//! Exact arithmetic: integers, fields, polynomials, matrices and factors. It knows nothing of valuations or curves.
//!
//! A constant at the top of a file is mostly a cut-off: a size at which one algorithm takes over from another. It
//! changes times, never answers. Those of products, divisions, gcds, resultants and lattices were timed on AVX2 against
//! lower and higher values, on lengths around them. The others are estimates.

// The layers, from the lowest, one to a paragraph. Each imports only from itself and from those before it.
mod folds;
mod hull;

pub mod integer;

mod kernel;

mod field;
mod polynomial;

mod matrix;

pub mod group;

pub mod finite;

mod bivariate;
pub mod multivariate;

pub mod factor;

pub use bivariate::{
    BiPoly, Fraction, KnownPart, PointField, RootCounter, holds_in_fields, numerators, reconstruct_from_fields,
    root_count,
};
pub use field::{CONSTANT_TABLES, Elem, Field, FieldMap, Quotient, Reduction};
pub use folds::{balanced_fold, binary_power, word_digits};
pub use hull::lower_hull;
pub use integer::{Integer, Rational};
pub use kernel::dense::{self, Domain, Ring};
pub use kernel::integers::{BARRETT_LIMBS, IntegerModulus, Integers, gcds_with};
pub use kernel::{padic, word};
pub use matrix::{
    Echelon, Forms, Lll, PolyVector, Popov, Row, Span, hermite_reduce, likely_pivots, reduced_echelon, short_vector,
};
pub use polynomial::{BaseRing, Modulus, PRODUCT_IN_PLACE, Poly, PolyRing, RECIPROCAL, reconstruct};
