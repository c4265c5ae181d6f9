//! Polynomials in x over k\[t\], and their resultants.

mod cofactor;
mod fraction;
mod images;
mod interpolation;
mod lanes;
mod map;
mod number_field;
mod polynomial;
mod progression;
mod resultant;
mod roots;
mod values;

pub use fraction::{Fraction, numerators};
pub use images::{holds_in_fields, reconstruct_from_fields};
pub use interpolation::PointField;
pub use polynomial::BiPoly;
pub use resultant::KnownPart;
pub use roots::{RootCounter, root_count};
