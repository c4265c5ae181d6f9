//! The class number, where q^g is too large to count.
//!
//! The places of low degree give a truncated Euler product, and the Weil bound turns that into an
//! interval. Baby and giant steps find the orders of random classes, until the subgroup that they
//! generate has only one multiple of its order in the interval. Nothing rests on chance but the time.

use std::collections::HashMap;

use super::euler_product::{self, tail};
use crate::algebra::integer::factoring::factor_integer;
use crate::algebra::{Integer, integer};
use crate::function_field::FunctionField;
use crate::jacobian::{Class, Jacobian, Subgroup};
use crate::riemann_roch;
use crate::runtime::control::Stage;
use crate::runtime::{Error, ErrorKind, Limits, Random, Result, parallel};
use crate::zeta::Zeta;

/// Over small fields, an L-polynomial took up to this many times as long as an index calculus of a higher estimate.
const POLYNOMIAL_HANDICAP: f64 = 10.0;
/// The microseconds up to which an L-polynomial is too quick for that to matter.
const SHORT_POLYNOMIAL: f64 = 3000.0;

/// The degree up to which places are best counted, from `least` up. Below the genus, a search must follow.
fn plan(field: &FunctionField, zeta: &Zeta, least: usize) -> Result<usize> {
    let first = cheapest_plan(field, zeta, least)?;
    let (counted, cost) = if zeta.seek_cyclic_model(first.1)? { cheapest_plan(field, zeta, least)? } else { first };
    Limits::current().check_steps(cost).map(|()| counted)
}

/// The best degree up to which to count places, and the microseconds of the whole work, which may be past the limits.
pub(super) fn cheapest_plan(field: &FunctionField, zeta: &Zeta, least: usize) -> Result<(usize, f64)> {
    let g = riemann_roch::genus(field)?;
    let c = riemann_roch::constant_degree(field)?;
    let order = integer::to_f64(&zeta.constants()?);
    let steps = |counted: usize| match order.powi(g as i32) {
        size if size.is_finite() => (size * tail(g, order, counted).exp_m1()).sqrt(),
        _ => f64::INFINITY,
    };
    let search_cost = |counted: usize| 4_000.0 + (500.0 + steps(counted)) * Jacobian::cost_in_genus(c * g);
    let further = |counted: usize| if counted < g { search_cost(counted) } else { 0.0 };
    // A wide interval would need most of the group, at the price of its structure.
    let choices = (least..=g).filter(|&counted| counted == g || tail(g, order, counted) < 0.1);
    let costs =
        choices.map(|counted| Ok((counted, zeta.cost(c * counted)? + further(counted)))).collect::<Result<Vec<_>>>()?;
    Ok(costs.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("the genus is a choice"))
}

/// The microseconds of the plain route to the class number, to set against the estimate for index calculus.
pub(super) fn rival_cost(field: &FunctionField, zeta: &Zeta) -> Result<f64> {
    let (counted, cost) = cheapest_plan(field, zeta, 0)?;
    let is_long_polynomial = counted == riemann_roch::genus(field)? && cost > SHORT_POLYNOMIAL;
    Ok(if is_long_polynomial { POLYNOMIAL_HANDICAP * cost } else { cost })
}

/// Lets the zeta function seek a better model, with a share of the time of the plain route or of index calculus.
pub(super) fn seek_cyclic_model(field: &FunctionField, zeta: &Zeta, calculus_cost: f64) -> Result<()> {
    zeta.seek_cyclic_model(cheapest_plan(field, zeta, 0)?.1.min(calculus_cost / POLYNOMIAL_HANDICAP)).map(drop)
}

/// The L-polynomial, with the help of the class number if a search for that costs less than the last count.
pub fn l_polynomial<'a>(
    field: &FunctionField,
    zeta: &'a Zeta,
    class_number: impl FnOnce() -> Result<&'a Integer>,
) -> Result<&'a [Integer]> {
    let g = riemann_roch::genus(field)?;
    if let Some(known) = zeta.known_polynomial() {
        return Ok(known);
    }
    if plan(field, zeta, g.saturating_sub(1))? == g {
        return zeta.l_polynomial(None);
    }
    // The counts come first, since they narrow the search.
    zeta.traces(g - 1)?;
    match class_number() {
        Err(error) if error.kind() == ErrorKind::Limit => zeta.l_polynomial(None),
        found => zeta.l_polynomial(Some(found?)),
    }
}

/// The class number. The Jacobian is built only if counting alone would cost more.
pub fn class_number<'a>(
    field: &FunctionField,
    zeta: &Zeta,
    jacobian: impl FnOnce() -> Result<&'a Jacobian>,
) -> Result<Integer> {
    let g = riemann_roch::genus(field)?;
    let constants = zeta.constants()?;
    let counted = plan(field, zeta, 0)?;
    if counted == g {
        return Ok(zeta.l_polynomial(None)?.iter().sum());
    }
    let [low, high] = euler_product::bounds(g, &constants, &zeta.traces(counted)?);
    let jacobian = jacobian()?;
    let mut subgroup = Subgroup::default();
    let mut random = Random::new(0);
    loop {
        let known = subgroup.order();
        let first = (&low + &known - Integer::ONE) / &known;
        let last = &high / &known;
        if first >= last {
            return (first == last)
                .then(|| first * known)
                .ok_or_else(|| Error::internal("no class number fits the Weil bound"));
        }
        let class = jacobian.random_class(&mut random)?;
        let multiple = vanishing_multiple(jacobian, &jacobian.multiple(&class, &known)?, &first, &last)?;
        let multiple = multiple.ok_or_else(|| Error::internal("no multiple within the Weil bound kills a class"))?;
        let multiple = multiple * &known;
        let factors = factor_integer(&multiple, &Vec::from_iter(subgroup.0.keys().cloned()))?;
        subgroup.add(jacobian, &class, &multiple, factors.iter().filter(|(prime, _)| prime * &known <= high))?;
    }
}

/// The fingerprints of `start`, `start + step`, and so on.
fn walk(jacobian: &Jacobian, start: Class, step: &Class, count: usize, stage: &Stage) -> Result<Vec<u64>> {
    let (steps, mut class) = ([step.clone(), jacobian.neg(step)?], start);
    // The sign alternates, and fingerprints do not see it.
    let next = |i: usize| {
        stage.advance(1)?;
        let fingerprint = jacobian.fingerprint(&class)?;
        class = jacobian.flipped_sum(&class, &steps[i % 2])?;
        Ok(fingerprint)
    };
    (0..count).map(next).collect()
}

/// A positive multiple that kills a class, if one lies between `first` and `last`.
pub(super) fn vanishing_multiple(
    jacobian: &Jacobian,
    class: &Class,
    first: &Integer,
    last: &Integer,
) -> Result<Option<Integer>> {
    if class.is_zero() {
        return Ok(Some(Integer::ONE));
    }
    // The answer is most often within a quarter of the way from the centre, so the search starts there.
    let centre = (first + last) >> 1;
    let radius = integer::to_f64(&(last - first)) / 2.0 + 1.0;
    let babies = (radius / 4.0).sqrt() + 1.0;
    Limits::current().check_coefficients(4.0 * babies)?;
    let block = (babies as usize / 8).clamp(8, 2048);
    let babies = (babies as usize).next_multiple_of(block);
    let cost = (1000.0 * jacobian.cost() * block as f64) as usize;
    let stage = Stage::new("searching the class group", 3 * babies);
    let starts: Vec<usize> = (0..babies).step_by(block).collect();
    let blocks = parallel::map(&starts, parallel::cost([cost, starts.len()]), |&start| {
        walk(jacobian, jacobian.multiple(class, &start.into())?, class, block, &stage)
    })?;
    let (zero, mut table) = (blocks[0][0], HashMap::<u64, Vec<usize>>::new());
    for (j, fingerprint) in blocks.into_iter().flatten().enumerate() {
        if j > 0 && fingerprint == zero && jacobian.multiple(class, &j.into())?.is_zero() {
            return Ok(Some(j.into()));
        }
        table.entry(fingerprint).or_default().push(j);
    }
    let stride = Integer::from(2 * babies - 1);
    let giant = jacobian.multiple(class, &stride)?;
    let directions = [(1, giant.clone()), (-1, jacobian.neg(&giant)?)];
    for done in (0..=(radius / (2 * babies - 1) as f64) as usize + 1).step_by(block) {
        let position = |sign: i32, i: usize| &centre + &stride * (done + i) * sign;
        let walks = parallel::map(&directions, parallel::cost([cost, 2]), |(sign, step)| {
            walk(jacobian, jacobian.multiple(class, &position(*sign, 0))?, step, block, &stage)
        })?;
        for ((sign, _), fingerprints) in directions.iter().zip(walks) {
            for (i, j) in fingerprints
                .iter()
                .enumerate()
                .flat_map(|(i, f)| table.get(f).into_iter().flatten().map(move |j| (i, *j)))
            {
                for multiple in [position(*sign, i) - j, position(*sign, i) + j] {
                    if !multiple.is_zero() && jacobian.multiple(class, &multiple)?.is_zero() {
                        return Ok(Some(integer::abs(&multiple)));
                    }
                }
            }
        }
    }
    Ok(None)
}
