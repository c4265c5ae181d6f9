//! Divisor classes over any field, and over finite fields the zeta function and the class group.

mod arithmetic;
mod canonical;
mod class_number;
mod group;
mod random;
mod sylow;
mod zeta;

pub use arithmetic::{Class, Jacobian};
pub use class_number::{class_number, l_polynomial, short_searches, small_multiple};
pub use group::ClassGroup;
pub use random::{random_divisor, random_place};
pub use zeta::Zeta;
