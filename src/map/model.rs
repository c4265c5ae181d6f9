//! Other models of a function field, found as linear relations between monomials in two functions.

use super::map_degree;
use super::relation::Ansatz;
use crate::algebra::{BiPoly, Fraction, Ring};
use crate::function_field::FunctionField;
use crate::order::{Divisor, Prime};
use crate::riemann_roch::{genus, riemann_roch_basis};
use crate::runtime::{Error, Result, ensure};

/// A function field on other generators.
pub struct Model {
    pub field: FunctionField,
    /// The new generators, in the old field.
    pub generators: [Fraction; 2],
    /// The old t and x, in the new field.
    pub inverse: [Fraction; 2],
}

/// The minimal polynomial of v over k(u), for a u that is not constant.
pub fn equation_between(field: &FunctionField, u: &Fraction, v: &Fraction) -> Result<BiPoly> {
    let powers = [field.degree_of(v)? + 1, map_degree(field, u)? + 1];
    Ok(Ansatz::new(field, [u, v], vec![field.one()], powers)?.first_relation(field)?[0].normalised())
}

/// The model with t = u and x = v.
pub fn model(field: &FunctionField, u: &Fraction, v: &Fraction) -> Result<Model> {
    let equation = equation_between(field, u, v)?;
    let degree = map_degree(field, u)?;
    let index = degree / equation.degree_in_x();
    ensure!(
        index == 1,
        Invalid,
        "the two functions generate a subfield of index {index}, not the whole field: take their image"
    );
    let other = field.with_equation(&equation.primitive());
    let express = |z: &Fraction| {
        // With so many powers of u, the products outnumber the dimension of the space that holds them.
        let powers_of_u = equation.degree_in_t() + field.degree_of(z)? / degree + 2;
        let relation =
            Ansatz::new(field, [u, v], vec![field.one(), z.clone()], [powers_of_u, degree])?.first_relation(field)?;
        let (top, bottom) = (Fraction::from(-&relation[0]), relation[1].clone().into());
        other.algebra().short_quotient(&top, &bottom)?.map_or_else(|| other.divide(&top, &bottom), Ok)
    };
    let inverse = [express(&field.t())?, express(&field.x())?];
    Ok(Model { field: other, generators: [u.clone(), v.clone()], inverse })
}

/// The model with t and x exchanged.
pub fn swapped_model(field: &FunctionField) -> Result<Model> {
    ensure!(
        field.equation().degree_in_t() > 0,
        Invalid,
        "the algebraic variable is constant, so it cannot be the base"
    );
    let other = field.with_equation(&field.equation().swapped().primitive());
    Ok(Model { generators: [field.x(), field.t()], inverse: [other.x(), other.t()], field: other })
}

/// A function whose only pole is a rational place, to an order that is no gap there.
fn function_with_pole(field: &FunctionField, prime: &Prime, order: i64) -> Result<Fraction> {
    for z in riemann_roch_basis(field, &Divisor::prime(prime).times(&order.into()))? {
        let initial = prime.initial(&z)?;
        if initial.value == -order {
            return Ok(field.mul(&z, &field.constant(field.k().invert(&initial.residue))));
        }
    }
    Err(Error::internal("an order above 2g - 1 is a gap"))
}

fn ensure_pointed(field: &FunctionField, needed: usize, prime: &Prime) -> Result<()> {
    let (actual, degree) = (genus(field)?, prime.degree());
    ensure!(actual == needed, Invalid, "this model needs genus {needed}, and the curve has genus {actual}");
    ensure!(degree == 1, Invalid, "this model needs a rational place, and the one given has degree {degree}");
    Ok(())
}

/// For genus 0: the line x = 0, with t infinite at the place.
pub fn rational_model(field: &FunctionField, prime: &Prime) -> Result<Model> {
    ensure_pointed(field, 0, prime)?;
    model(field, &function_with_pole(field, prime, 1)?, &field.zero())
}

/// For genus 1: x^2 + a1 t x + a3 x = t^3 + a2 t^2 + a4 t + a6, with the place at infinity. Both
/// generators have leading coefficient 1 there, which makes both sides monic.
pub fn weierstrass_model(field: &FunctionField, prime: &Prime) -> Result<Model> {
    ensure_pointed(field, 1, prime)?;
    model(field, &function_with_pole(field, prime, 2)?, &function_with_pole(field, prime, 3)?)
}
