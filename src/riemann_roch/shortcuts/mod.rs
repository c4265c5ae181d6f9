//! The shortcuts to the dimension and to the basis of a Riemann-Roch space.

pub mod adjoints;
pub mod canonical_shift;
pub mod components;
pub mod degree;
pub mod differentials;
pub mod doubling;
pub mod duality;
pub mod exchange;
pub mod good_reduction;
mod lattice_images;
pub mod modular;
mod monomials;
pub mod prime_field;
mod products;
