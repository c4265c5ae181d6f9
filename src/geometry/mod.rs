//! Function fields of curves: genus, Riemann-Roch spaces, expansions, differentials and maps.
//!
//! A place is a prime of the algebra k(t)\[x\]/(f). Differentials are multiples of
//! ω = dt / f_x = -dx / f_t, which is not zero on any model and whose divisor is read off the OM trees.

mod canonical;
mod cartier;
mod crowded;
mod elimination;
mod exchange;
mod expansion;
mod function_field;
mod good_reduction;
mod holomorphic;
mod image;
mod irreducible;
mod lattice;
mod map;
mod model;
mod morphism;
mod newton;
mod nodes;
mod norm;
mod normal_form;
mod places;
mod products;
mod reduction;
mod space;
mod survey;
mod weierstrass;

pub use expansion::{Laurent, Precision};
pub use function_field::FunctionField;
pub use map::{Branching, Preimage};
pub use model::Model;
pub use morphism::Morphism;
pub use normal_form::numerators;
pub use space::Space;
