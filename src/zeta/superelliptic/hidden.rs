//! Finds the x of y^m = f(x), for m above 2, on a model that does not show it.
//!
//! A root a of f is a Weierstrass point P, whose orders follow from m and the degree of f. Up to a constant, 1/(x - a) is
//! the function of L(mP) that is constant to the order m at another such point. Nothing rests on this search, since
//! [`Superelliptic::over`] proves the model.

use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;

use super::model::{Superelliptic, degree_for};
use super::{Pace, cost_of_shape};
use crate::algebra::{Echelon, Fraction, Poly, integer};
use crate::differential::places_with_low_pole;
use crate::function_field::{FunctionField, combination, kernel};
use crate::order::{Divisor, Prime};
use crate::riemann_roch::{genus, holomorphic_expansions, riemann_roch_basis, section_expansions, small_place};
use crate::runtime::shortcut::Shortcut;
use crate::runtime::{Lazy, Result};
use crate::zeta::Zeta;

/// The share of the time of the best method so far that may go to the search.
const SEARCHED_SHARE: f64 = 0.1;
/// The most microseconds that a search may take, so that a refusal stays quick.
const LONGEST_SEARCH: f64 = 3e5;

/// Tells whether it has found a new model, given the microseconds of the best method without one.
pub const SEARCH: Shortcut<Zeta, f64, ()> = Shortcut {
    name: "cyclic model by Weierstrass places",
    pays: |zeta, &bound| Ok(reach(zeta, bound)? > zeta.search.reach.load(Ordering::Relaxed)),
    answer: search,
};

/// What the searches so far have found.
#[derive(Default)]
pub struct Search {
    model: Lazy<Superelliptic>,
    /// The highest [`Shape::least_pole`] that has been tried.
    reach: AtomicUsize,
}

impl Search {
    pub fn model(&self) -> Option<&Superelliptic> {
        self.model.get()
    }
}

/// The curves y^m = f(x) with f of degree d.
#[derive(Clone, Copy)]
struct Shape {
    m: usize,
    d: usize,
}

impl Shape {
    /// The shapes with the genus of a field that are not hyperelliptic, and whose Wronskian the characteristic allows.
    fn all(field: &FunctionField) -> Result<Vec<Self>> {
        let (k, g) = (field.k(), genus(field)?);
        let shapes = (3..=g + 1)
            .filter(|&m| !k.characteristic_divides(m))
            .filter_map(|m| Some(Self { m, d: degree_for(m, g)? }));
        Ok(shapes.filter(|shape| shape.d > 2 && g > 2 && k.characteristic() >= shape.least_pole().into()).collect())
    }

    /// The least order of a function whose only pole is above a root a of f: that of some y^j / (x - a).
    fn least_pole(self) -> usize {
        self.m - self.m / self.d
    }

    /// The orders of the holomorphic differentials (x - a)^i dx / y^j above a root a of f.
    fn orders(self) -> Vec<usize> {
        let Self { m, d } = self;
        (1..m).flat_map(|j| (0..(j * d).div_ceil(m) - 1).map(move |i| m * i + m - 1 - j)).sorted().collect()
    }
}

/// Estimated microseconds for two Wronskians of so many differentials, and their common zeros.
fn search_cost(field: &FunctionField, size: usize) -> f64 {
    let [n, m, size] = [field.degree(), field.equation().degree_in_t(), size].map(|n| n as f64);
    let words =
        field.k().absolute_degree() as f64 * (integer::bits(&field.k().characteristic()) as f64 / 24.0).max(1.0);
    (1500.0 + 0.004 * n * n * m * size.powi(5)) * words
}

/// The highest least pole among the shapes that would halve the time, and whose search takes a small share of it.
fn reach(zeta: &Zeta, bound: f64) -> Result<usize> {
    let (field, budget) = (zeta.field(), (SEARCHED_SHARE * bound).min(LONGEST_SEARCH));
    let Some(p) = zeta.word_characteristic().filter(|_| search_cost(field, 3) < budget) else { return Ok(0) };
    let cost = |Shape { m, d }, pace| cost_of_shape(p, field.k().absolute_degree(), [m, d], 1, pace);
    let halves = |shape: &Shape| cost(*shape, Pace::Products).min(cost(*shape, Pace::GiantSteps)) < bound / 2.0;
    let sizes = Shape::all(field)?.into_iter().filter(halves).map(Shape::least_pole);
    Ok(sizes.filter(|&size| search_cost(field, size) < budget).max().unwrap_or(0))
}

fn search(zeta: &Zeta, &bound: &f64) -> Result<Option<()>> {
    let field = zeta.field();
    let mut shapes = Shape::all(field)?;
    let Some(least) = shapes.iter().map(|shape| shape.least_pole()).min() else { return Ok(None) };
    if zeta.constant_degree()? > 1 || Superelliptic::of(zeta)?.is_some() {
        return Ok(None);
    }
    let size = reach(zeta, bound)?.max(least);
    shapes.retain(|shape| shape.least_pole() <= size);
    let model = model_of_shapes(field, &shapes, size)?;
    zeta.search.reach.fetch_max(size, Ordering::Relaxed);
    Ok(model.map(|model| zeta.search.model.publish(model)).map(drop))
}

fn model_of_shapes(field: &FunctionField, shapes: &[Shape], size: usize) -> Result<Option<Superelliptic>> {
    let places = places_with_low_pole(field, size)?
        .into_iter()
        .filter(|prime| shapes.iter().any(|shape| prime.degree() <= shape.d + 1));
    let with_orders = places.sorted_by_key(Prime::degree).map(|prime| Ok((orders(field, &prime)?, prime)));
    let with_orders: Vec<(Vec<usize>, Prime)> = with_orders.collect::<Result<_>>()?;
    for shape in shapes {
        let expected = shape.orders();
        let branched =
            with_orders.iter().filter(|(orders, _)| *orders == expected).map(|(_, prime)| prime).collect_vec();
        if branched.iter().map(|prime| prime.degree()).sum::<usize>() < shape.d {
            continue;
        }
        // A place that is not rational has a second point of its own.
        let pairs = itertools::iproduct!(&branched, &branched).filter(|(a, b)| (a == b) == (a.degree() > 1));
        for (first, second) in pairs {
            if let Some(x) = abscissa(field, shape.m, first, second)?
                && let Some(model) = Superelliptic::over(field, &x)?
            {
                return Ok(Some(model));
            }
        }
    }
    Ok(None)
}

/// The orders of the holomorphic differentials at a point of a place.
fn orders(field: &FunctionField, prime: &Prime) -> Result<Vec<usize>> {
    let terms = 2 * genus(field)? - 1;
    let series = holomorphic_expansions(field, prime, terms)?;
    let space = Echelon::of(series.iter().map(|series| series.reversed(terms)))?.expect("a field has no zero divisors");
    Ok(space.rows().rev().map(|row| terms - row.len()).collect())
}

/// A function of degree m over k whose fibres include m times the points of two places, if this finds one.
///
/// Let π be the prime of k\[x\] below the first. The coordinates over k of 1/(x - a) span, with 1, the polynomials in x
/// of degree up to that of π, over π. Two of those that vanish most at a rational place have a linear quotient.
fn abscissa(field: &FunctionField, m: usize, first: &Prime, second: &Prime) -> Result<Option<Fraction>> {
    let (k, r) = (field.k(), first.degree());
    let poles = Divisor::prime(first).times(&m.into());
    let basis = riemann_roch_basis(field, &poles)?;
    let solutions = with_one_pole(field, &poles, &basis, second, m)?;
    let rational = if r == 1 { first } else { small_place(field)? };
    if solutions.len() != 2 || rational.degree() > 1 {
        return Ok(None);
    }
    let coordinates = solutions.iter().flat_map(|weights| weights.flattened(k).deinterleaved(r));
    let span = Echelon::of(coordinates)?.expect("a field has no zero divisors");
    let functions = span.rows().map(|weights| combination(field, weights, &basis)).collect_vec();
    let series = section_expansions(field, &poles, &functions, rational, m * r + 1)?;
    for terms in 0..=m * r {
        if let [a, b] = &kernel(k, &series.iter().map(|series| series.slice(0..terms)).collect_vec())?[..] {
            let x = field.divide(&combination(field, a, &functions), &combination(field, b, &functions))?;
            return Ok((field.degree_of(&x)? == m).then_some(x));
        }
    }
    Ok(None)
}

/// The combinations of a `basis` of L(mP), over the residue field of P, that have a pole at only one of its points, and
/// are constant to the order m at the `second` place. If that is P, it stands for the next conjugate point.
fn with_one_pole(
    field: &FunctionField,
    poles: &Divisor,
    basis: &[Fraction],
    second: &Prime,
    m: usize,
) -> Result<Vec<Poly>> {
    let (k, first) = (field.k(), &poles.terms()[0].0);
    let (residues, order) = (first.residue_field()?, k.order().expect("a finite field"));
    let conditions = |series: &Poly| {
        if first != second {
            return series.slice(1..m).flattened(k);
        }
        let conjugate = |series: &Poly| Some(series.map(residues, |c| residues.power(c, &order)));
        let conjugates = std::iter::successors(conjugate(series), conjugate).take(first.degree() - 1).collect_vec();
        let parts = conjugates.iter().map(|series| series.slice(0..m)).chain([conjugates[0].slice(m + 1..2 * m)]);
        Poly::joined(residues, &parts.collect_vec(), m)
    };
    let series = section_expansions(field, poles, basis, second, 2 * m)?;
    kernel(if first == second { residues } else { k }, &series.iter().map(conditions).collect_vec())
}
