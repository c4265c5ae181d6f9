//! Isomorphisms and automorphisms of curves, quotients, and the Galois theory of a map to the line.
//!
//! Every curve here is absolutely irreducible, and every map is defined over k.

mod action;
mod conic;
mod cover;
mod group;
mod isomorphism;
mod low_genus;
mod matrices;
mod monodromy;
mod padic;
mod quotient;
mod sections;
mod split_fibre;
mod subfield;

pub use action::{differential_matrix, fixed_places, identity, inverse, order_dividing};
pub use cover::{chart, galois_group, subfields};
pub use group::Group;
pub use isomorphism::{automorphisms, isomorphism, pointed_automorphisms, pointed_isomorphism};
pub use low_genus::{elliptic_automorphisms, line_automorphisms};
pub use monodromy::{Presented, monodromy};
pub use quotient::quotient;
pub use split_fibre::{embedded, extension};
