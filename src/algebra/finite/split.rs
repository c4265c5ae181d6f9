//! Factors of square-free polynomials over GF(q): Kaltofen and Shoup's baby and giant steps to
//! separate the degrees, then Cantor and Zassenhaus's splitting, by traces.

use super::frobenius::{frobenius, iterated, order, trace};
use super::is_square_free;
use super::square_free::LOWERED_DEGREE;
use crate::algebra::field::Elem;
use crate::algebra::integer;
use crate::algebra::kernel::dense::Ring;
use crate::algebra::polynomial::{Composer, Modulus, Poly};
use crate::runtime::control::Stage;
use crate::runtime::{Lazy, Random, Result, checkpoint};

/// Bits of the exponent up to which a giant step is a power, in place of a substitution. An estimate.
const GIANT_POWERS: usize = 12;

/// The monic irreducible factors of a monic square-free polynomial, in no particular order.
pub fn irreducible_factors(f: &Poly) -> Result<Vec<Poly>> {
    factors_of_degrees_in(f, 1)
}

/// The [`irreducible_factors`] of a polynomial, where every degree is known to be a multiple of `unit`. No other is
/// tried.
pub fn factors_of_degrees_in(f: &Poly, unit: usize) -> Result<Vec<Poly>> {
    let Some(lowered) = Some(f).filter(|f| f.degree() >= LOWERED_DEGREE).and_then(Poly::lowered) else {
        return factors_in_own_field(f, unit);
    };
    // In an extension of degree m, a factor of degree d splits into gcd(d, m) of one degree.
    let split = |factor: &Poly| {
        let count = integer::word_gcd(factor.degree() as u64, f.field().absolute_degree() as u64) as usize;
        factors_in_own_field(&factor.embedded(f.field()), factor.degree() / count)
    };
    Ok(factors_in_own_field(&lowered, unit)?.iter().map(split).collect::<Result<Vec<_>>>()?.concat())
}

fn factors_in_own_field(f: &Poly, unit: usize) -> Result<Vec<Poly>> {
    if f.degree() <= unit {
        return Ok(vec![f.clone(); f.degree() / unit]);
    }
    let modulus = Modulus::new(f);

    let frobenius = frobenius(&modulus)?;
    let leap = iterated(&frobenius, unit, &modulus)?;
    equal_degree(&distinct_degree(f, &leap, unit, false)?, &frobenius, 0)
}

/// The degrees of the irreducible factors of a monic square-free polynomial.
pub fn factor_degrees(f: &Poly) -> Result<Vec<usize>> {
    let products = distinct_degree(f, &frobenius(&Modulus::new(f))?, 1, false)?;
    Ok(products.iter().flat_map(|(degree, product)| vec![*degree; product.degree() / degree]).collect())
}

pub fn is_irreducible(f: &Poly) -> Result<bool> {
    if f.degree() <= 1 || !is_square_free(f) {
        return Ok(f.degree() == 1);
    }
    let f = f.monic();
    Ok(distinct_degree(&f, &frobenius(&Modulus::new(&f))?, 1, true)?[0].0 == f.degree())
}

/// The product of the distinct monic linear factors, or zero for zero.
pub fn linear_part(f: &Poly) -> Result<Poly> {
    let f = f.monic();
    Ok(if f.degree() <= 1 { f } else { f.gcd(&(frobenius(&Modulus::new(&f))? - Poly::variable(f.field()))) })
}

/// The distinct roots of a non-zero polynomial, in order.
pub fn roots(f: &Poly) -> Result<Vec<Elem>> {
    let (k, split) = (f.field(), linear_part(f)?);
    let x = Poly::variable(k);
    let factors = if split.is_constant() { Vec::new() } else { equal_degree(&[(1, split)], &x, 0)? };
    let mut roots: Vec<Elem> = factors.iter().map(|factor| k.neg(&factor.coefficient(0))).collect();
    roots.sort();
    Ok(roots)
}

/// Pairs of a degree and the product of the factors of that degree, or only the first pair.
/// The degrees are multiples of `unit`, and `frobenius` is x^(q^unit).
fn distinct_degree(f: &Poly, frobenius: &Poly, unit: usize, first_only: bool) -> Result<Vec<(usize, Poly)>> {
    let (k, mut rest, mut found) = (f.field(), f.clone(), Vec::new());
    let (modulus, stride, q) = (Modulus::new(f), (f.degree() / unit / 2).isqrt().max(1), order(k));
    // Baby step i is x^(q^(i unit)). A low q makes a power cheaper than a substitution.
    let mut babies = vec![Poly::variable(k), frobenius.clone()];
    let composer =
        (stride > 1 && (unit > 1 || integer::bits(&q) > 3)).then(|| Composer::new(&modulus, frobenius, stride));
    while babies.len() <= stride {
        let last = &babies[babies.len() - 1];
        // Most polynomials have a factor of low degree, which settles a test of irreducibility.
        if first_only && let Some(part) = Some(f.gcd(&(last - &babies[0]))).filter(|part| !part.is_one()) {
            return Ok(vec![((babies.len() - 1) * unit, part)]);
        }
        checkpoint()?;
        babies.push(composer.as_ref().map_or_else(|| modulus.pow(last, &q), |composer| Ok(composer.substitute(last)))?);
    }
    let takes_powers = unit == 1 && stride * integer::bits(&q) <= GIANT_POWERS;
    let mut step = babies.pop().expect("there are at least two");
    let (mut giant, mut reached) = (step.clone(), 0);
    let stage = Stage::new("factoring a polynomial", f.degree() / 2);
    // Whenever the polynomial has lost much of its degree, the work goes on modulo what is left.
    while 2 * (reached + unit) <= rest.degree() {
        let modulus = Modulus::new(&rest);
        babies.iter_mut().chain([&mut step, &mut giant]).for_each(|a| *a = modulus.reduce(a));
        let composer = Lazy::default();
        while 2 * (reached + unit) <= rest.degree() && 4 * rest.degree() > 3 * modulus.poly().degree() {
            stage.advance(stride * unit)?;
            if reached > 0 {
                let uses = (rest.degree() / 2 - reached).div_ceil(stride * unit);
                giant = match takes_powers {
                    true => modulus.pow(&giant, &q.pow(stride))?,
                    false => composer.get_or(|| Composer::new(&modulus, &step, uses)).substitute(&giant),
                };
            }
            let block = rest.gcd(&differences(&modulus, &giant, &babies));
            reached += stride * unit;
            rest = rest / &block;
            found.extend(by_degree(block, reached, unit, &giant, &babies));
            if first_only && !found.is_empty() {
                return Ok(found);
            }
        }
    }
    found.extend((!rest.is_constant()).then_some((rest.degree(), rest)));
    Ok(found)
}

/// Pairs of a degree and the product of the factors of that degree, for a `block` whose factors have their degrees in
/// the interval that ends at `reached`.
fn by_degree(mut block: Poly, reached: usize, unit: usize, giant: &Poly, babies: &[Poly]) -> Vec<(usize, Poly)> {
    let mut found = Vec::new();
    for (i, baby) in babies.iter().enumerate().rev() {
        let degree = reached - i * unit;
        if block.degree() < 2 * degree {
            found.extend((!block.is_constant()).then_some((block.degree(), block)));
            break;
        }
        let part = block.gcd(&(giant - baby));
        block = block / &part;
        found.extend((!part.is_constant()).then_some((degree, part)));
    }
    found
}

/// The product of the `giant - baby`, for at least one baby step.
fn differences(modulus: &Modulus, giant: &Poly, babies: &[Poly]) -> Poly {
    babies.iter().map(|baby| giant - baby).reduce(|a, b| modulus.mul(&a, &b)).expect("there is a baby step")
}

/// The factors of products of irreducible polynomials, each with their one degree. `frobenius` is x^q modulo a
/// multiple of all.
fn equal_degree(products: &[(usize, Poly)], frobenius: &Poly, seed: u64) -> Result<Vec<Poly>> {
    let mut factors = Vec::new();
    for (degree, f) in products {
        if f.degree() == *degree {
            factors.push(f.clone());
            continue;
        }
        let modulus = Modulus::new(f);
        let frobenius = modulus.reduce(frobenius);
        let part = proper_factor(&modulus, *degree, &frobenius, &mut Random::new(seed))?;
        factors.extend(equal_degree(&[(*degree, f / &part), (*degree, part)], &frobenius, seed + 1)?);
    }
    Ok(factors)
}

/// Splits a product of irreducible polynomials of one degree, as Cantor and Zassenhaus do. A random sample succeeds
/// about half the time or more.
fn proper_factor(modulus: &Modulus, degree: usize, frobenius: &Poly, random: &mut Random) -> Result<Poly> {
    let f = modulus.poly();
    let k = f.field();
    loop {
        checkpoint()?;
        let sample = Poly::random(k, if degree == 1 { 2 } else { f.degree() }, random);
        let (value, subfield) = trace(&sample, degree, frobenius, modulus)?;
        let separator = if k.characteristic_divides(2) {
            std::iter::successors(Some(value), |a| Some(modulus.mul(a, a)))
                .take(subfield.absolute_degree())
                .fold(Poly::zero(k), |a, b| a + b)
        } else {
            modulus.pow(&value, &(order(&subfield) >> 1))? - Poly::one(k)
        };
        let part = f.gcd(&separator);
        if !part.is_constant() && part.len() < f.len() {
            return Ok(part);
        }
    }
}

/// The first root that is not repeated, if there is one.
pub fn simple_root(f: &Poly) -> Result<Option<Elem>> {
    let derivative = f.derivative();
    Ok(roots(f)?.into_iter().find(|root| !derivative.evaluate(root).is_zero()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::field::Field;
    use crate::algebra::finite::irreducible_of_degree;
    use crate::testing::prime_field;
    use itertools::Itertools;

    /// The degrees are such that the polynomial shrinks on the way.
    #[test]
    fn the_planted_factors_are_found() {
        let extension = Field::extension(&irreducible_of_degree(&prime_field(65537), 5).unwrap(), 0);
        let cases: [(Field, &[usize]); 2] =
            [(prime_field((1 << 61) - 1), &[1, 1, 1, 9, 9, 30, 30, 31, 47, 60]), (extension, &[1, 2, 2, 7, 7, 12])];
        for (k, degrees) in cases {
            let shifted =
                |(&degree, i): (&usize, u64)| irreducible_of_degree(&k, degree).unwrap().taylor_shift(&k.element(i));
            let planted = degrees.iter().zip(1..).map(shifted).sorted().collect_vec();
            let f = planted.iter().fold(Poly::one(&k), |f, factor| f * factor);
            assert_eq!(irreducible_factors(&f).unwrap().into_iter().sorted().collect_vec(), planted);
        }
    }

    #[test]
    fn the_prime_field_gives_the_factors_over_an_extension() {
        let random = &mut Random::new(1);
        for k in crate::testing::fields().into_iter().filter(|k| k.is_finite() && k.base().is_some()) {
            let f = Poly::random(&k.prime_field(), 13, random) + Poly::monomial(&k.prime_field(), 13);
            let f = crate::algebra::finite::radical(&f).unwrap().embedded(&k);
            let [fast, plain] = [irreducible_factors(&f), factors_in_own_field(&f, 1)];
            assert!(fast.unwrap().into_iter().sorted().eq(plain.unwrap().into_iter().sorted()));
        }
    }

    #[test]
    fn a_known_divisor_of_the_degrees_changes_no_factor() {
        let random = &mut Random::new(5);
        for (k, unit) in itertools::iproduct!([2, 7, 65537].map(prime_field), [5, 12, 40]) {
            for multiples in
                [&[1][..], &[1, 1], &[5], &[1, 2, 2, 3], &[1, 4, 5, 9]].iter().filter(|m| unit < 40 || m.len() < 4)
            {
                let mut planted = Vec::new();
                for degree in multiples.iter().map(|multiple| multiple * unit) {
                    let candidates =
                        std::iter::repeat_with(|| Poly::random(&k, degree, random) + Poly::monomial(&k, degree));
                    planted.extend(candidates.filter(|f| !planted.contains(f)).find(|f| is_irreducible(f).unwrap()));
                }
                let f = planted.iter().fold(Poly::one(&k), |f, factor| f * factor);
                let found = factors_of_degrees_in(&f, unit).unwrap();
                assert_eq!(found.iter().sorted().collect_vec(), planted.iter().sorted().collect_vec());
            }
        }
    }
}
