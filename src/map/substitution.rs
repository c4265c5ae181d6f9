//! Polynomials in two functions.

use itertools::Itertools;

use crate::algebra::{BiPoly, Fraction, Poly, Ring, numerators};
use crate::function_field::{FunctionField, linear_relation};
use crate::runtime::{Limits, Result, checkpoint};

/// The highest total degree at which a function is sought as a quotient of short polynomials.
const SHORT_DEGREE: usize = 3;

/// The highest degree in t among the parts of a function.
pub fn size(z: &Fraction) -> usize {
    z.numerator().iter().chain([z.denominator()]).map(Poly::degree).max().unwrap_or(0)
}

fn check_size(field: &FunctionField, a: &BiPoly, [t, x]: [&Fraction; 2]) -> Result<()> {
    let degree = a.degree_in_t() as f64 * size(t) as f64 + a.degree_in_x() as f64 * size(x) as f64;
    Limits::current().check_coefficients(degree * field.degree() as f64)
}

/// A function as a polynomial in t, if it is one. Composition with that needs no table of powers, whose room is quadratic.
fn as_polynomial(z: &Fraction) -> Option<&Poly> {
    z.numerator().first().filter(|_| z.is_base() && z.denominator().is_one())
}

/// The value of a polynomial at two functions.
pub fn substitute(field: &FunctionField, a: &BiPoly, [t, x]: &[Fraction; 2]) -> Result<Fraction> {
    check_size(field, a, [t, x])?;
    let inner = as_polynomial(t);
    let powers = if inner.is_some() { Vec::new() } else { field.powers(t, a.degree_in_t() + 1) };
    let (rows, denominator) = numerators(field.ring(), &powers);
    a.iter().rev().try_fold(field.zero(), |sum, c| {
        checkpoint()?;
        let column = |j: usize| {
            c.combination(
                rows.iter()
                    .map(|row| row.get(j).cloned().unwrap_or_else(|| field.ring().zero()))
                    .collect::<Vec<_>>()
                    .iter(),
            )
        };
        let value = match inner {
            Some(inner) => Fraction::base(c.compose(inner)),
            None => Fraction::new(field.ring(), (0..field.degree()).map(column).collect(), denominator.clone()),
        };
        Ok(field.add(&field.mul(&sum, x), &value))
    })
}

/// Whether the sum of a(u, v) z is zero, over some polynomials a with their `factors` z.
///
/// Nothing is brought to lowest terms. Over a number field that would take a gcd for each coefficient of each product.
pub fn vanishes(
    field: &FunctionField,
    polynomials: &[BiPoly],
    [u, v]: [&Fraction; 2],
    factors: &[Fraction],
) -> Result<bool> {
    polynomials.iter().try_for_each(|a| check_size(field, a, [u, v]))?;
    let f = &field.equation().without_denominators();
    let len = polynomials.iter().map(|a| a.len()).max().unwrap_or(0);
    let padded = polynomials.iter().flat_map(|a| (0..len).map(|j| a.coefficient(j)));
    let weights = f.with(padded.collect()).without_denominators();
    let inner = as_polynomial(u);
    let (u, v) = (Quotient::new(field, u)?, Quotient::new(field, v)?);
    let factors: Vec<Quotient> = factors.iter().map(|z| Quotient::new(field, z)).try_collect()?;

    // The powers of u, over the denominator of the highest.
    let degree = if inner.is_some() { 0 } else { weights.degree_in_t() };
    let (tops, bottoms) = (u.powers(f, &u.top, degree + 1)?, u.powers(f, &u.bottom, degree + 1)?);
    let steps = u.steps_of_bottom(f, degree);
    let powers = Vec::from_iter(tops.iter().zip(bottoms.iter().rev()).map(|(a, b)| product(f, a, b, steps)));
    let columns = Vec::from_iter((0..field.degree()).map(|j| powers.iter().map(|a| a.coefficient(j)).collect_vec()));

    let (bottoms, steps) = (v.powers(f, &v.bottom, len)?, v.steps_of_bottom(f, len));
    let mut total = f.with(Vec::new());
    for own in 0..factors.len() {
        // Horner's rule in v.
        let mut sum = f.with(Vec::new());
        for (j, bottom) in (0..len).rev().zip(&bottoms) {
            checkpoint()?;
            let weights = weights.coefficient(own * len + j);
            let term = match inner {
                Some(inner) => BiPoly::in_t(weights.compose(inner)),
                None => f.with(columns.iter().map(|column| weights.combination(column)).collect()),
            };
            sum = product(f, &sum, &v.top, v.steps) + product(f, &term, bottom, steps);
        }
        for (i, z) in factors.iter().enumerate() {
            sum = product(f, &sum, if i == own { &z.top } else { &z.bottom }, z.steps);
        }
        total = total + sum;
    }
    Ok(total.is_zero())
}

/// The remainder by f of lc(f)^steps a b, where b has a degree in x of at most `steps`, and a is a remainder.
fn product(f: &BiPoly, a: &BiPoly, b: &BiPoly, steps: usize) -> BiPoly {
    let (ring, n, leading) = (f.ring(), f.degree_in_x(), f.leading());
    let mut product = (a * b).into_coefficients();
    product.resize(n + steps, ring.zero());
    for start in (0..steps).rev() {
        let top = product.pop().expect("it is longer than n");
        if !leading.is_one() {
            product.iter_mut().for_each(|c| *c = &*c * &leading);
        }
        ring.axpy(&mut product[start..], &-&top, &f[..n]);
    }
    f.with(product)
}

/// A function as a quotient of two polynomials whose coordinates are integers.
struct Quotient {
    top: BiPoly,
    bottom: BiPoly,
    /// The higher of their degrees in x, which both take in a [`product`].
    steps: usize,
}

impl Quotient {
    fn new(field: &FunctionField, z: &Fraction) -> Result<Self> {
        let [top, bottom] = short_parts(field, z)?.unwrap_or_else(|| [z.top(), BiPoly::in_t(z.denominator().clone())]);
        let both = top.with([&top[..], &bottom[..]].concat()).without_denominators();
        let [top, bottom] = [&both[..top.len()], &both[top.len()..]].map(|rows| both.with(rows.to_vec()));
        Ok(Self { steps: top.degree_in_x().max(bottom.degree_in_x()), top, bottom })
    }

    /// The first powers of one of its parts.
    fn powers(&self, f: &BiPoly, part: &BiPoly, count: usize) -> Result<Vec<BiPoly>> {
        let mut powers = vec![BiPoly::in_t(Poly::one(f.field()))];
        while powers.len() < count {
            checkpoint()?;
            powers.push(product(f, &powers[powers.len() - 1], part, self.steps));
        }
        Ok(powers)
    }

    /// A bound for the degree in x of the powers of the denominator, up to an `exponent`.
    fn steps_of_bottom(&self, f: &BiPoly, exponent: usize) -> usize {
        (self.bottom.degree_in_x() * exponent).min(f.degree_in_x() - 1)
    }
}

/// A numerator and a denominator of low total degree, if x has been cleared from such a denominator. That makes the
/// degree in t and the length of the coefficients about n times as large.
fn short_parts(field: &FunctionField, z: &Fraction) -> Result<Option<[BiPoly; 2]>> {
    let k = field.k();
    if k.is_finite() || z.is_base() {
        return Ok(None);
    }
    // Below the degree of the curve, no polynomial vanishes on it.
    for degree in 1..=SHORT_DEGREE.min(z.denominator().degree() / 3).min(field.degree() - 1) {
        let exponents = Vec::from_iter((0..=degree).flat_map(|j| (0..=degree - j).map(move |i| (i, j))));
        let monomials = exponents.iter().map(|&(i, j)| Fraction::from(BiPoly::from_terms(k, [(i, j, k.one())])));
        let functions = Vec::from_iter(monomials.flat_map(|a| [field.mul(&a, z), a]));
        if let Some(weights) = linear_relation(field.ring(), &functions)? {
            let part = |weights: Poly| {
                BiPoly::from_terms(k, exponents.iter().zip(weights.coefficients()).map(|(&(i, j), c)| (i, j, c)))
            };
            return Ok(Some([part(-&weights.strided(1, 2)), part(weights.strided(0, 2))]));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::equation_between;
    use crate::riemann_roch::function_field;
    use crate::runtime::Random;

    /// The curves are not monic, and one function is a quotient of short polynomials.
    #[test]
    fn a_sum_vanishes_without_division_as_it_does_with_it() {
        let (random, mut tested) = (&mut Random::new(2), 0);
        for k in crate::testing::fields().into_iter().filter(|k| k.absolute_degree() <= 2) {
            let mut any =
                |lens: &[usize]| BiPoly::new(&k, lens.iter().map(|&len| Poly::random(&k, len, random)).collect());
            let f = any(&[3, 2, 2, 2]);
            let Some(Ok(field)) = (f.len() > 2).then(|| function_field(&f.primitive()).unwrap()) else { continue };
            let [top, bottom, u] = [(); 3].map(|()| field.function(any(&[2, 1])));
            let (Ok(v), 1..) = (field.divide(&top, &bottom), field.degree_of(&u).unwrap()) else { continue };
            let holds = |polynomials: &[BiPoly], factors: &[Fraction]| {
                vanishes(&field, polynomials, [&u, &v], factors).unwrap()
            };
            let (equation, other) = (equation_between(&field, &u, &v).unwrap(), any(&[2, 3, 1]));
            let value = substitute(&field, &other, &[u.clone(), v.clone()]).unwrap();
            assert!(holds(std::slice::from_ref(&equation), &[field.one()]));
            assert_eq!(holds(&[&equation + &other], &[field.one()]), value.is_zero());
            let minus_one = BiPoly::in_t(Poly::small(&k, &[-1]));
            assert!(holds(&[other.clone(), minus_one.clone()], &[v.clone(), field.mul(&v, &value)]));
            assert!(!holds(&[other, minus_one], &[field.one(), field.add(&value, &field.one())]));
            tested += 1;
        }
        assert!(tested >= 5, "{tested}");
    }
}
