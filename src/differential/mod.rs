//! Hasse derivatives, and what differentials tell: gaps, Weierstrass places, hyperellipticity and the Cartier operator.

mod cartier;
mod gaps;
mod hasse;
mod hyperelliptic;
mod weierstrass;

pub use cartier::{cartier, cartier_matrix, cartier_ranks, pth_root};
pub use gaps::{gaps, gaps_of_divisor, orders_at_only_pole};
pub use hasse::hasse_derivatives;
pub use hyperelliptic::is_hyperelliptic;
pub use weierstrass::{general_orders, places_with_low_pole, weierstrass_divisor};
