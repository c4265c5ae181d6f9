//! A relation between functions from their values at points, by Kötter's interpolation.
//!
//! The combinations of some functions with coefficients in k\[u\] that vanish at some points are a module. Each point
//! changes a reduced basis of it by one step. With more points than such a combination can have zeros, the least member
//! is a relation. For N unknowns and functions of degree n this costs n N^2, where elimination costs N^3.

use std::cmp::Reverse;

use super::relation::Ansatz;
use crate::algebra::{BiPoly, Elem, Field, Fraction, Poly, Ring, finite, reconstruct_from_fields};
use crate::function_field::FunctionField;
use crate::riemann_roch::constant_degree;
use crate::runtime::shortcut::Shortcut;
use crate::runtime::{Limits, Result, checkpoint};

/// The unknowns from which the points and their roots cost less than the products of functions.
const INTERPOLATED_FROM: usize = 60;

/// The values of t that are tried for each point that is needed. Most curves have one point for each.
const VALUES_PER_POINT: u64 = 8;

pub const RELATION: Shortcut<FunctionField, Ansatz, Poly> = Shortcut {
    name: "relation by interpolation",
    pays: |_, ansatz| Ok(ansatz.unknowns() >= INTERPOLATED_FROM),
    answer: by_interpolation,
};

fn by_interpolation(field: &FunctionField, ansatz: &Ansatz) -> Result<Option<Poly>> {
    let k = field.k();
    if constant_degree(field)? > 1 {
        return Ok(None);
    }
    Limits::current().check_coefficients(ansatz.width() as f64 * (ansatz.poles + ansatz.unknowns()) as f64)?;
    // The equation is followed by the numerator and the denominator of each function.
    let functions = [&ansatz.u, &ansatz.v].into_iter().chain(&ansatz.factors);
    let parts = functions.flat_map(|z: &Fraction| [z.top(), BiPoly::in_t(z.denominator().clone())]);
    let polynomials = Vec::from_iter([field.equation().clone()].into_iter().chain(parts));
    if k.is_finite() {
        let large = with_enough_elements(k, VALUES_PER_POINT * (ansatz.poles as u64 + 100))?;
        let embedded = Vec::from_iter(polynomials.iter().map(|a| BiPoly::new(&large, Poly::all_embedded(a, &large))));
        let weights = least_relation(&embedded, ansatz)?;
        return Ok(weights.map(|weights| weights.map(k, |c| large.coordinates(k, c).coefficient(0))));
    }
    let weights = reconstruct_from_fields(
        &polynomials,
        |weights| ansatz.holds(field, &weights[0]),
        // A bad prime has a relation too early.
        |images| Ok(least_relation(images, ansatz)?.map(|weights| (Reverse(weights.len()), vec![weights]))),
    )?;
    Ok(weights.into_iter().next())
}

/// The least extension that has so many elements.
fn with_enough_elements(k: &Field, count: u64) -> Result<Field> {
    let degree = (1..).find(|&degree| k.capped_order().saturating_pow(degree) >= count).expect("the powers grow");
    Ok(if degree == 1 {
        k.clone()
    } else {
        Field::extension(&finite::irreducible_of_degree(k, degree as usize)?, count)
    })
}

/// The values of the functions at `count` points of the curve, unless too few are found.
fn values_at_points(polynomials: &[BiPoly], count: usize) -> Result<Option<Vec<Vec<Elem>>>> {
    let k = polynomials[0].field();
    let mut points = Vec::new();
    for index in 0..k.capped_order().min(VALUES_PER_POINT * (count as u64 + 100)) {
        checkpoint()?;
        let fibres = Vec::from_iter(polynomials.iter().map(|a| a.at_t(&k.element(index))));
        let roots = if fibres[0].is_zero() { Vec::new() } else { finite::roots(&fibres[0])? };
        for x in roots {
            let value = |parts: &[Poly]| k.div(&parts[0].evaluate(&x), &parts[1].evaluate(&x));
            points.extend(fibres[1..].chunks(2).map(value).collect::<Option<Vec<_>>>());
        }
        if points.len() >= count {
            return Ok(Some(points));
        }
    }
    Ok(None)
}

/// A combination, and its values at the points that it is not yet made to vanish at.
#[derive(Clone)]
struct Row {
    weights: Poly,
    values: Poly,
}

fn least_relation(polynomials: &[BiPoly], ansatz: &Ansatz) -> Result<Option<Poly>> {
    let k = polynomials[0].field();
    let Some(points) = values_at_points(polynomials, ansatz.poles + 1)? else { return Ok(None) };
    let mut rows = Vec::new();
    let mut monomials = Vec::from_iter(points.iter().map(|point| point[2..].to_vec()));
    for _ in 0..ansatz.powers_of_v {
        for factor in 0..ansatz.factors.len() {
            let values = Poly::new(k, monomials.iter().map(|at_point| at_point[factor].clone()).collect());
            rows.push(Row { weights: Poly::monomial(k, rows.len()), values });
        }
        monomials.iter_mut().zip(&points).for_each(|(at_point, point)| k.scale_slice(at_point, &point[1]));
    }
    loop {
        checkpoint()?;
        rows.sort_by_key(|row| row.weights.len());
        rows.retain(|row| row.weights.len() <= ansatz.unknowns());
        let Some(least) = rows.first() else { return Ok(None) };
        if least.values.is_zero() {
            return Ok(Some(least.weights.monic()));
        }
        // The least row that is not zero at the last open point clears the others, and then takes the factor u - u(P).
        let open = rows.iter().map(|row| row.values.len()).max().unwrap_or(0);
        let pivot = rows.remove(rows.iter().position(|row| row.values.len() == open).expect("some row is longest"));
        let scale = k.neg(&k.invert(&pivot.values.leading()));
        for row in rows.iter_mut().filter(|row| row.values.len() == open) {
            let c = k.mul(&scale, &row.values.leading());
            row.weights.add_multiple(&c, &pivot.weights, 0);
            row.values.add_multiple(&c, &pivot.values, 0);
        }
        let u = &points[open - 1][0];
        let values = pivot.values.coefficients().zip(&points).map(|(value, point)| k.mul(&value, &k.sub(&point[0], u)));
        let weights = pivot.weights.shifted(ansatz.width()) - pivot.weights.scaled(u);
        rows.push(Row { weights, values: Poly::new(k, values.collect()) });
    }
}
