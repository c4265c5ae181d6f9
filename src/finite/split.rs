//! Factors of square-free polynomials over GF(q): Kaltofen and Shoup's baby and giant steps to
//! separate the degrees, then Cantor and Zassenhaus's splitting, by traces.

use super::frobenius::{frobenius, order, trace};
use super::is_square_free;
use crate::arith::{Composer, Elem, Modulus, Poly};
use crate::base::{Random, Result, checkpoint, control::Stage, integer, parallel};
use crate::dense::Ring;

/// The monic irreducible factors of a monic square-free polynomial, in no particular order.
pub fn irreducible_factors(f: &Poly) -> Result<Vec<Poly>> {
    if f.degree() <= 1 {
        return Ok(vec![f.clone(); f.degree()]);
    }
    let modulus = Modulus::new(f);
    parallel::inside(f.degree() * modulus.cost() / 4, || {
        let (frobenius, mut factors, mut random) = (frobenius(&modulus)?, Vec::new(), Random::new(0));
        for (degree, product) in distinct_degree(f, &frobenius, false)? {
            equal_degree(product, degree, &frobenius, &mut random, &mut factors)?;
        }
        Ok(factors)
    })
}

/// The degrees of the irreducible factors of a monic square-free polynomial.
pub fn factor_degrees(f: &Poly) -> Result<Vec<usize>> {
    let products = distinct_degree(f, &frobenius(&Modulus::new(f))?, false)?;
    Ok(products.iter().flat_map(|(degree, product)| vec![*degree; product.degree() / degree]).collect())
}

pub fn is_irreducible(f: &Poly) -> Result<bool> {
    if f.degree() <= 1 || !is_square_free(f) {
        return Ok(f.degree() == 1);
    }
    let f = f.monic();
    Ok(distinct_degree(&f, &frobenius(&Modulus::new(&f))?, true)?[0].0 == f.degree())
}

/// The distinct roots of a non-zero polynomial, in order.
pub fn roots(f: &Poly) -> Result<Vec<Elem>> {
    let (k, mut factors) = (f.field(), Vec::new());
    let f = f.monic();
    let x = Poly::variable(k);
    let split = if f.degree() <= 1 { f } else { f.gcd(&(frobenius(&Modulus::new(&f))? - &x)) };
    if !split.is_constant() {
        equal_degree(split, 1, &x, &mut Random::new(0), &mut factors)?;
    }
    let mut roots: Vec<Elem> = factors.iter().map(|factor| k.neg(&factor.coefficient(0))).collect();
    roots.sort();
    Ok(roots)
}

/// Pairs of a degree and the product of the factors of that degree, or only the first pair.
fn distinct_degree(f: &Poly, frobenius: &Poly, first_only: bool) -> Result<Vec<(usize, Poly)>> {
    let (k, mut rest, mut found) = (f.field(), f.clone(), Vec::new());
    let (modulus, stride, q) = (Modulus::new(f), (f.degree() / 2).isqrt().max(1), order(k));
    // Baby step i is x^(q^i). A small q makes a power cheaper than a substitution.
    let mut babies = vec![Poly::variable(k), frobenius.clone()];
    let composer = (stride > 1 && integer::bits(&q) > 3).then(|| Composer::new(&modulus, frobenius, stride));
    while babies.len() <= stride {
        let last = &babies[babies.len() - 1];
        // Most polynomials have a factor of small degree, which settles a test of irreducibility.
        if first_only && let Some(part) = Some(f.gcd(&(last - &babies[0]))).filter(|part| !part.is_one()) {
            return Ok(vec![(babies.len() - 1, part)]);
        }
        checkpoint()?;
        babies.push(composer.as_ref().map_or_else(|| modulus.pow(last, &q), |composer| Ok(composer.substitute(last)))?);
    }
    let mut step = babies.pop().expect("there are at least two");
    let (mut giant, mut reached) = (step.clone(), 0);
    let stage = Stage::new("factoring a polynomial", f.degree() / 2);
    // Whenever the polynomial has lost much of its degree, the work goes on modulo what is left.
    while 2 * (reached + 1) <= rest.degree() {
        let modulus = Modulus::new(&rest);
        babies.iter_mut().chain([&mut step, &mut giant]).for_each(|a| *a = modulus.reduce(a));
        let mut composer = None;
        while 2 * (reached + 1) <= rest.degree() && 4 * rest.degree() > 3 * modulus.poly().degree() {
            stage.advance(stride)?;
            if reached > 0 {
                let uses = (rest.degree() / 2 - reached).div_ceil(stride);
                giant = composer.get_or_insert_with(|| Composer::new(&modulus, &step, uses)).substitute(&giant);
            }
            reached += stride;
            let mut block = rest.gcd(&differences(&modulus, &giant, &babies));
            rest = rest / &block;
            for (i, baby) in babies.iter().enumerate().rev() {
                let degree = reached - i;
                if block.degree() < 2 * degree {
                    found.extend((!block.is_constant()).then_some((block.degree(), block)));
                    break;
                }
                let part = block.gcd(&(&giant - baby));
                block = block / &part;
                found.extend((!part.is_constant()).then_some((degree, part)));
            }
            if first_only && !found.is_empty() {
                return Ok(found);
            }
        }
    }
    found.extend((!rest.is_constant()).then_some((rest.degree(), rest)));
    Ok(found)
}

/// The product of the `giant - baby`, for at least one baby step.
fn differences(modulus: &Modulus, giant: &Poly, babies: &[Poly]) -> Poly {
    if let [baby] = babies {
        return giant - baby;
    }
    let [low, high] =
        <[_; 2]>::from(babies.split_at(babies.len() / 2)).map(|half| move || differences(modulus, giant, half));
    let (low, high) = parallel::join((babies.len() - 2) * modulus.cost(), low, high);
    modulus.mul(&low, &high)
}

/// Splits a product of irreducible polynomials of one degree. `frobenius` is x^q modulo a multiple.
fn equal_degree(f: Poly, degree: usize, frobenius: &Poly, random: &mut Random, factors: &mut Vec<Poly>) -> Result<()> {
    if f.degree() == degree {
        factors.push(f);
        return Ok(());
    }
    let (k, modulus) = (f.field(), Modulus::new(&f));
    let frobenius = modulus.reduce(frobenius);
    loop {
        checkpoint()?;
        let sample = if degree == 1 { Poly::random(k, 2, random) } else { Poly::random(k, f.degree(), random) };
        let (value, subfield) = trace(&sample, degree, &frobenius, &modulus)?;
        let separator = if k.characteristic_divides(2) {
            std::iter::successors(Some(value), |a| Some(modulus.mul(a, a)))
                .take(subfield.absolute_degree())
                .fold(Poly::zero(k), |a, b| a + b)
        } else {
            modulus.pow(&value, &(order(&subfield) >> 1))? - Poly::one(k)
        };
        let part = f.gcd(&separator);
        if !part.is_constant() && part.len() < f.len() {
            equal_degree(&f / &part, degree, &frobenius, random, factors)?;
            return equal_degree(part, degree, &frobenius, random, factors);
        }
    }
}
