//! Algebraic function fields, exact on every model.
//!
//! Given a plane curve f(t, x) = 0 over Q, a number field or a finite field, this crate represents
//! each place by its OM (Okutsu-Montes) representation. From those it computes the genus, divisors,
//! ramification and Riemann-Roch spaces. The model may be singular, not monic, wild or inseparable.
//! A curve may also be given by several equations, in affine, projective or weighted space.
//!
//! ```
//! use okutsu::{Curve, Field};
//!
//! let klein = Curve::parse(&Field::rationals(), "x^3 + t^3*x + t")?;
//! assert_eq!(klein.genus()?, 3);
//!
//! let (t, x) = (klein.t(), klein.x());
//! assert_eq!(x.divisor()?.degree(), 0.into());
//!
//! let origin = klein.place(&[t, x])?;
//! let space = (klein.canonical_divisor()? + 2 * &origin).riemann_roch()?;
//! assert_eq!(space.dimension(), 4);
//! # Ok::<(), okutsu::Error>(())
//! ```
//!
//! # Where to look
//!
//! | for | start at |
//! |---|---|
//! | constants and equations | [`Field`], [`Scalar`], [`Polynomial`], [`Bivariate`], [`Multivariate`] |
//! | places, divisors, Riemann-Roch | [`Curve`], [`Function`], [`Place`], [`Divisor`], [`Differential`] |
//! | ramification, morphisms, other models | [`maps`] |
//! | singular points, Puiseux series, canonical models | [`plane`] |
//! | Jacobians, class groups, torsion and units | [`classes`], [`abelian`] |
//! | automorphisms, isomorphisms, quotients, monodromy | [`symmetries`] |
//! | gonality and rational points | [`Gonality`], [`DegreeSearch`], [`Point`] |
//! | algebraic geometry codes | [`codes`] |
//! | p-adic factors, types, Okutsu invariants | [`local`] |
//! | number fields and ideals | [`ideals`] |
//! | limits, deadlines, progress | [`Control`] |
//!
//! # Conventions
//!
//! - k is the field that was given. Degrees and dimensions are over k, also when the exact constant
//!   field is larger, of degree c. So l(D) - l(K - D) = deg D + c (1 - g).
//! - The docs call the base variable t and the algebraic one x, whatever their names are.
//! - Handles are cheap to clone, and are `Send` and `Sync`. Results do not depend on the run, the
//!   threads or the processor.
//!
//! # Errors
//!
//! Every method that returns a [`Result`] may fail with [`ErrorKind::Limit`] or
//! [`ErrorKind::Interrupted`], and with [`ErrorKind::Invalid`] if its arguments belong to different
//! curves or fields. Its own docs name any other cause. Operators panic where their `checked_` twins
//! fail, and they ignore limits and deadlines.

#![deny(unsafe_code)]
#![warn(missing_docs, missing_debug_implementations)]

// The layers, from the lowest. Each imports only from those before it.
mod runtime;

mod algebra;

mod om;

mod order;

mod function_field;

mod genus;

mod riemann_roch;

mod differential;

mod map;

mod model;

mod symmetry;

mod jacobian;

mod zeta;

mod class_group;

mod points;

mod gonality;

mod code;

mod text;

mod api;

#[cfg(test)]
mod testing;

/// The Rust examples of the manual run as documentation tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/tutorial.md")]
    struct Tutorial;
    #[doc = include_str!("../docs/conventions.md")]
    struct Conventions;
    #[doc = include_str!("../docs/saved-data.md")]
    struct SavedData;
    #[doc = include_str!("../docs/local-theory.md")]
    struct LocalTheory;
    #[doc = include_str!("../docs/plane-models.md")]
    struct PlaneModels;
    #[doc = include_str!("../docs/models.md")]
    struct Models;
    #[doc = include_str!("../docs/symmetries.md")]
    struct Symmetries;
    #[doc = include_str!("../docs/zeta.md")]
    struct Zeta;
    #[doc = include_str!("../docs/class-groups.md")]
    struct ClassGroups;
    #[doc = include_str!("../docs/gonality.md")]
    struct Gonality;
    #[doc = include_str!("../docs/points.md")]
    struct Points;
    #[doc = include_str!("../docs/codes.md")]
    struct Codes;
}

// For the benchmarks of the kernels modulo p^N.
#[doc(hidden)]
pub use algebra::padic::{GaloisRing, PrimePower};
pub use api::maps::Morphism;
pub use api::{
    BasePlace, Bivariate, Curve, CurveFile, DegreeSearch, Differential, Divisor, EulerFactor, Field, Function,
    Gonality, LaurentSeries, Matrix, Multivariate, Place, Point, Polynomial, RiemannRochSpace, Scalar, abelian,
    classes, codes, ideals, local, maps, plane, symmetries,
};
pub use num_bigint::{self, BigInt};
pub use num_rational::{self, BigRational};
pub use runtime::control::{Control, Progress};
#[doc(hidden)]
pub use runtime::shortcut::Routes;
pub use runtime::{Error, ErrorKind, Limits, Result};
pub use text::{decoded, latex};
