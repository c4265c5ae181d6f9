//! The numbers in the special fibres of a morphism, without the places themselves.

use itertools::Itertools;

use super::{LocalDegrees, Morphism};
use crate::algebra::factor::PossibleDegrees;
use crate::algebra::{BiPoly, Field, Poly, factor, finite};
use crate::function_field::points_modulo_primes;
use crate::order::{Divisor, Prime, word_sized};
use crate::runtime::Result;
use crate::runtime::shortcut::{Shortcut, report_plain};

/// A place of the target, and the part of the different above it.
type BranchPlace = (Prime, Divisor);

const BY_VALUES_OF_T: Shortcut<Morphism, BranchPlace, Vec<LocalDegrees>> = Shortcut {
    name: "fibre of a morphism by the values of t",
    pays: |_, (below, _)| Ok(below.degree() > 2),
    answer: by_values_of_t,
};

/// The primes of k above which a large branch place is sought as a rational point.
const PRIMES_TRIED: usize = 60;

/// The branch places of a separable morphism in order, each with the sorted numbers of the places above it.
pub fn special_fibres(morphism: &Morphism) -> Result<Vec<(Prime, Vec<LocalDegrees>)>> {
    let with_image = |term: &(Prime, _)| Ok((morphism.image(&term.0)?, term.clone()));
    let terms = morphism.different()?.terms().iter().map(with_image).collect::<Result<Vec<_>>>()?;
    let mut fibres = Vec::new();
    for (below, above) in &terms.into_iter().sorted_by(|a, b| a.0.cmp(&b.0)).chunk_by(|(below, _)| below.clone()) {
        let place = (below, above.map(|(_, term)| term).collect());
        let mut numbers =
            BY_VALUES_OF_T.attempt(morphism, &place)?.map_or_else(|| by_pull_back(morphism, &place), Ok)?;
        numbers.sort();
        fibres.push((place.0, numbers));
    }
    Ok(fibres)
}

fn by_pull_back(morphism: &Morphism, (below, different): &BranchPlace) -> Result<Vec<LocalDegrees>> {
    report_plain("fibre of a morphism");
    let numbers = |(prime, e): &(Prime, _)| {
        let exponent = word_sized(&different.multiplicity(prime))? as usize;
        Ok(LocalDegrees { e: word_sized(e)? as usize, f: prime.degree() / below.degree(), different: Some(exponent) })
    };
    morphism.pull_back_divisor(&Divisor::prime(below))?.terms().iter().map(numbers).collect()
}

/// In characteristic 0 the different gives the ramified places. Each simple factor of the polynomial of the values of t
/// in the fibre is an unramified one. Where these fill the degree, there are no others.
fn by_values_of_t(morphism: &Morphism, (below, different): &BranchPlace) -> Result<Option<Vec<LocalDegrees>>> {
    if morphism.source.k().is_finite() {
        return Ok(None);
    }
    let ramified = |(prime, exponent): &(Prime, _)| {
        let exponent = word_sized(exponent)? as usize;
        Ok(LocalDegrees { e: exponent + 1, f: prime.degree() / below.degree(), different: Some(exponent) })
    };
    let mut numbers = different.terms().iter().map(ramified).collect::<Result<Vec<_>>>()?;
    let missing = morphism.degree - numbers.iter().map(|p| p.e * p.f).sum::<usize>();
    let unramified = |f: usize| LocalDegrees { e: 1, f, different: Some(0) };
    if missing <= 1 {
        numbers.extend((missing == 1).then(|| unramified(1)));
        return Ok(Some(numbers));
    }
    if has_conjugate_simple_points(morphism, below, missing)? {
        numbers.push(unramified(missing));
        return Ok(Some(numbers));
    }
    let (field, coordinates) = (below.residue_field()?, [morphism.target.t(), morphism.target.x()]);
    let at_place = |i: usize, relation: &BiPoly| {
        let at =
            |value| relation.iter().rev().fold(Poly::zero(field), |sum, row| sum.scaled(&value) + row.embedded(field));
        Ok(below.coefficient(&coordinates[i], 0)?.map(at))
    };
    let Some(values) = values_of_t(morphism, field, at_place)? else { return Ok(None) };
    if missing + 2 == morphism.degree && factor::has_conjugate_simple_roots(&values)? {
        numbers.push(unramified(missing));
        return Ok(Some(numbers));
    }
    let simple = factor::repeated_factors(&values)?.0;
    if simple.degree() != missing {
        return Ok(None);
    }
    numbers.extend(factor::irreducible_factors(&simple)?.iter().map(|factor| unramified(factor.degree())));
    Ok(Some(numbers))
}

/// Whether reductions show that the unramified points of a fibre, of which there are `count`, are one place.
///
/// The polynomial of the values of t reduces to that of the reduced point, if [`values_of_t`] finds it there.
fn has_conjugate_simple_points(morphism: &Morphism, below: &Prime, count: usize) -> Result<bool> {
    let mut degrees = PossibleDegrees::new(count);
    for point in points_modulo_primes(&morphism.target, below, PRIMES_TRIED) {
        let (map, point) = point?;
        let at_point = |i: usize, relation: &BiPoly| Ok(map.bivariate(relation).map(|a| a.swapped().at_t(&point[i])));
        if let Some(common) = values_of_t(morphism, map.target(), at_point)? {
            let simple = factor::repeated_factors(&common)?.0;
            if simple.degree() == count {
                degrees.restrict(&finite::factor_degrees(&simple.monic())?);
            }
        }
        if degrees.proves_irreducible() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The polynomial over the `field` of a point whose roots are the values of t in its fibre, if it is found. `at_point`
/// puts coordinate i of the point into the relation of image i.
///
/// It divides the polynomial of the values of t where either image has its value at that point. So it is the gcd of
/// those two, if that has the degree of the morphism and t has no pole in the fibre.
fn values_of_t(
    morphism: &Morphism,
    field: &Field,
    at_point: impl Fn(usize, &BiPoly) -> Result<Option<Poly>>,
) -> Result<Option<Poly>> {
    let (mut common, mut is_finite) = (Poly::zero(field), false);
    for (i, relation) in morphism.relations()?.iter().enumerate() {
        let Some(values) = at_point(i, relation)? else { return Ok(None) };
        is_finite |= values.len() == relation.degree_in_t() + 1;
        let values = values.pow(morphism.source.degree() / relation.degree_in_x());
        common = if common.is_zero() { values } else { common.checked_gcd(&values)? };
        if is_finite && common.degree() == morphism.degree {
            return Ok(Some(common));
        }
    }
    Ok(None)
}
