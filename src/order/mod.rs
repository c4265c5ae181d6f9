//! The algebra K\[x\]/(f) over K = Q or k(t): its primes, divisors, and bases of ideals.
//!
//! A prime is a leaf of the OM tree of f at a prime of K, and a fractional ideal is a vector of
//! exponents. Bases are made only on demand, from local ones. Nothing here needs f to be monic: at
//! each prime of K, x is scaled by the least power that makes it integral.

mod algebra;
mod approximation;
mod basis;
mod discriminant;
mod divisor;
mod fibre;
mod generators;
mod moduli;
mod noether;
mod patches;
mod prescription;
mod prime;
mod principal;
mod quotient;

pub use algebra::Algebra;
pub use approximation::Congruence;
pub use basis::Basis;
pub use divisor::{Divisor, word_sized};
pub use fibre::Fibre;
pub use moduli::Moduli;
pub use patches::Patches;
pub use prescription::{Pattern, prescribed_polynomial};
pub use prime::Prime;
pub use principal::Part;
