//! Maps from a curve: to the line, to another curve, and to another model.

mod branch_data;
mod interpolation;
mod large_places;
mod model;
mod morphism;
mod morphism_fibres;
mod norm;
mod relation;
mod substitution;
mod to_line;

pub use branch_data::{BranchData, LocalDegrees, branch_data};
pub use model::{Model, equation_between, model, rational_model, swapped_model, weierstrass_model};
pub use morphism::Morphism;
pub use morphism_fibres::special_fibres;
pub use substitution::substitute;
pub use to_line::{Branching, Preimage, branching, fibre_of_map, map_degree, ramification_divisor, with_different};
