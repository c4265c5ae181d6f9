//! Functions of degree g - 1 over a large finite field, where a search would not find them.
//!
//! From g - 3 of its points, the canonical curve projects to a plane curve with nodes. The two branches of a node and those
//! points span too little, so they are a fibre of a function. Most such plane curves have a rational node.

use itertools::Itertools;

use super::bounds::Bounds;
use crate::algebra::BiPoly;
use crate::function_field::FunctionField;
use crate::genus::adjoint_divisor;
use crate::jacobian::random_place;
use crate::map::{equation_between, substitute};
use crate::order::Divisor;
use crate::riemann_roch::{genus, riemann_roch_basis};
use crate::runtime::{Random, Result};

/// The highest genus in which this is tried. Beyond it, g - 1 is far from the gonality.
const HIGHEST_GENUS: usize = 8;

const PROJECTIONS_TRIED: usize = 24;

/// Lowers the upper bound to g - 1, if a few random projections have a rational node.
pub fn offer_fibres(field: &FunctionField, bounds: &mut Bounds) -> Result<()> {
    let g = genus(field)?;
    let random = &mut Random::new(0);
    for _ in 0..PROJECTIONS_TRIED {
        if !(5..=HIGHEST_GENUS).contains(&g) || bounds.upper < g || !bounds.are_open() {
            break;
        }
        let points = (3..g).map(|_| random_place(field, 1, random)).collect::<Result<Option<Vec<_>>>>()?;
        let Some(points) = points else { break };
        let centre: Divisor = points.into_iter().map(|prime| (prime, 1)).collect();
        let branches = singular_places(field, &adjoint_divisor(field)?.sub(&centre))?;
        let of_degree =
            |degree| branches.terms().iter().map(|(prime, _)| prime).filter(move |prime| prime.degree() == degree);
        let pairs = of_degree(1).array_combinations().map(|[a, b]| Divisor::prime(a).add(&Divisor::prime(b)));
        for node in pairs.chain(of_degree(2).map(Divisor::prime)) {
            bounds.offer_system(field, &centre.add(&node))?;
        }
    }
    Ok(())
}

/// The places above the affine singular points of the image under a linear system of dimension 2.
fn singular_places(field: &FunctionField, system: &Divisor) -> Result<Divisor> {
    let [w, u, v] = &riemann_roch_basis(field, system)?[..] else { return Ok(Divisor::default()) };
    let (u, v) = (field.divide(u, w)?, field.divide(v, w)?);
    let equation = equation_between(field, &u, &v)?;
    let point = [u, v];
    let value = |a: BiPoly| substitute(field, &a, &point);
    let mut slopes = vec![value(equation.derivative_in_t())?, value(equation.derivative_in_x())?];
    slopes.retain(|z| !z.is_zero());
    field.algebra().common_zeros(&slopes)
}
