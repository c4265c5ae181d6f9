//! The L-polynomial of y^m = f(x) modulo p^N, from coefficients of powers of f.
//!
//! The forms x^i dx / (x y^l), with 0 < i < deg f and 0 < l < m, are a basis of the cohomology of the affine curve
//! (Kedlaya; Gaudry and Gürel). Let φ lift Frobenius with φ(x) = x^p. Its adjoint ψ = p/φ has the same eigenvalues on
//! the complete curve, and is easier: it keeps the terms x^(pk) dx/x of a form, and is linear over the image of φ.
//! With p l' = l + m n, the binomial series gives
//!
//! ```text
//! 1/y^l = f^n / φ(y)^l' · (f^p / φ(f))^(-l'/m) = Σ α_j f^(n + pj) / φ(y)^(l' + mj)
//! ```
//!
//! with about N terms. So ψ needs only some coefficients of N powers of f, and its image has poles of order N, where
//! that of φ has poles of order pN.

mod hidden;
mod model;
mod powers;

use super::Zeta;
use super::frobenius::{Frobenius, Outcome, until_precise};
use super::witt::{Witt, binomials, floor_log};
use crate::algebra::padic::{self, GaloisRing, Matrix, PrimePower, Words};
use crate::algebra::{Integer, Poly, Ring, dense, finite, integer};
use crate::runtime::{Error, Limits, Result, checkpoint};
pub use hidden::{SEARCH, Search};
pub use model::Superelliptic;
use model::degree_for;
use powers::Powers;

/// How the coefficients of the powers are found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Products,
    GiantSteps,
}

/// The sizes of one computation.
struct Plan {
    /// The terms of the binomial series.
    terms: usize,
    /// The highest power of p by which lowering the poles divides (Kedlaya's lemma).
    scale: usize,
    /// The digits of the ring. Beyond the scale, they allow for a rounding at each division, which later ones magnify.
    digits: usize,
}

impl Plan {
    fn new(p: u64, m: usize, precision: usize, pace: Pace) -> Self {
        let terms = (precision..).find(|&k| k >= precision + floor_log(p, m * k)).expect("logarithms grow slowly");
        let scale = floor_log(p, m * (terms - 1));
        Self { terms, scale, digits: precision + 3 * scale + usize::from(pace == Pace::GiantSteps) }
    }
}

/// The digits that a stable lattice is expected to cost. They come from the poles of the basis at infinity.
fn spare_digits(p: u64, m: usize, d: usize) -> usize {
    2 * floor_log(p, (m - 1) * d)
}

/// Estimated microseconds for y^m = f(x) with f of degree d, over GF(p^a).
fn cost_of_shape(p: u64, a: usize, [m, d]: [usize; 2], precision: usize, pace: Pace) -> f64 {
    let plan = Plan::new(p, m, precision + spare_digits(p, m, d), pace);
    let [p, a, m, d, terms] = [p as f64, a as f64, m as f64, d as f64, plan.terms as f64];
    let bits = plan.digits as f64 * p.log2();
    let limbs = (bits / 63.0).ceil();
    let (nanoseconds, words) = match pace {
        Pace::Products => {
            let len = d * p * (terms * terms / 4.0 + terms.min(2.0));
            (len * padic::term_cost(bits, a), 12.0 * d * p * terms * (2.0 * a - 1.0) * limbs)
        }
        Pace::GiantSteps if p > d * (terms + 1.0) => {
            let blocks = terms * plan.digits as f64 - terms * (terms - 1.0) / 2.0;
            let table = (terms * d * a).powi(2) * d * terms * terms * padic::reduction_cost(bits) / 4.0;
            (1000.0 * blocks * padic::steps_cost(bits, d * a, p) + table, terms * terms * d * (d * a).powi(2) * limbs)
        }
        Pace::GiantSteps => return f64::INFINITY,
    };
    let words = words.max((terms * d).powi(2) * a * limbs).max(4.0 * (m * d * a).powi(2) * limbs);
    if bits > padic::MAX_BITS || words > Limits::current().coefficients as f64 {
        return f64::INFINITY;
    }
    let product = padic::multiplication_cost(bits);
    let reduction = padic::reduction_cost(bits);
    let lowering = terms * terms * d * d * a * a * (1.5 * d * product + reduction);
    let matrices = (4.0 + (m - 1.0).powi(3)) * d.powi(3) * a * (reduction + a * product);
    100.0 + ((m - 1.0) * (nanoseconds + lowering) + matrices) / 1000.0
}

/// Estimated microseconds. The model is sought only if it could bring them below the `bound`.
pub fn cost(zeta: &Zeta, precision: usize, bound: f64, pace: Pace) -> Result<f64> {
    let (Some(p), 1) = (zeta.word_characteristic(), zeta.constant_degree()?) else { return Ok(f64::INFINITY) };
    let (field, g) = (zeta.field(), zeta.genus()?);
    let cost = |shape| cost_of_shape(p, field.k().absolute_degree(), shape, precision, pace);
    let exponents = [2, field.degree(), field.equation().degree_in_t()].into_iter();
    let exponents = exponents.chain(zeta.search.model().map(|model| model.m));
    let mut shapes =
        exponents.filter(|&m| !field.k().characteristic_divides(m)).filter_map(|m| Some([m, degree_for(m, g)?]));
    if shapes.all(|shape| cost(shape) >= bound) {
        let is_evident = field.degree() == 2 && p > 2;
        return Ok(if is_evident { cost([2, 2 * g + 1]) } else { f64::INFINITY });
    }
    Ok(Superelliptic::of(zeta)?.map_or(f64::INFINITY, |model| cost([model.m, model.f.degree()])))
}

/// Lowers the poles of x^k dx / y^(l + mj) to j = 0, in cohomology.
struct Lowering<'a> {
    ring: &'a GaloisRing,
    m: usize,
    /// For k < d, the R and the m S' of x^k = R f + S f'. Then x^k / y^(e + m) is equivalent to (R + m S'/e) / y^e.
    cofactors: [Matrix; 2],
    /// For k < d, the quotient and the remainder of x^(d + k) by f, side by side.
    division: Matrix,
}

impl<'a> Lowering<'a> {
    fn new(ring: &'a GaloisRing, m: usize, f: &[u64]) -> Result<Self> {
        let (width, d) = (ring.width(), f.len() / ring.width() - 1);
        let derivative =
            |a: &[u64]| dense::derivative(ring, &Vec::from_iter(a.chunks_exact(width).map(Words::from_slice))).concat();
        let mut sylvester = Matrix::zero(ring, [2 * d - 1; 2]);
        let slope = derivative(f);
        (0..d - 1).for_each(|i| sylvester.set(i, i, f));
        (0..d).for_each(|i| sylvester.set(d - 1 + i, i, &slope));
        let mut solved = sylvester.beside(&Matrix::identity(ring, 2 * d - 1));
        if !solved.eliminate_units(ring)?.into_iter().eq(0..2 * d - 1) {
            return Err(Error::internal("a square-free polynomial has a repeated root"));
        }
        let mut slopes = Matrix::zero(ring, [d, d - 1]);
        (0..d).for_each(|k| slopes.set(k, 0, &derivative(&solved.row(k)[(3 * d - 2) * width..])));
        slopes.words = ring.scaled(&slopes.words, &ring.small(m as i64));

        // One step of the long division takes each row to the next.
        let mut division = Matrix::zero(ring, [d, 2 * d]);
        let mut quotient = Vec::new();
        let mut remainder = [&vec![0; (d - 1) * width][..], &ring.one()].concat();
        for k in 0..d {
            let digit = ring.quotients(remainder[(d - 1) * width..].to_vec(), &f[d * width..]);
            remainder = [&ring.zero(), &remainder[..(d - 1) * width]].concat();
            ring.base().subtract_from(&mut remainder, &ring.scaled(f, &digit));
            quotient = [digit, quotient].concat();
            division.set(k, 0, &quotient);
            division.set(k, d, &remainder);
        }
        Ok(Self { ring, m, cofactors: [solved.part(0..d, 2 * d - 1..3 * d - 2), slopes], division })
    }

    /// From the classes of the x^k dx / y^e, in row k, those for y^(e + m), with d rows more. Each table ends in a row
    /// that is not used.
    fn next(&self, table: &Matrix, e: usize) -> Result<Matrix> {
        let (ring, d) = (self.ring, self.division.rows);
        let low = table.part(0..d - 1, 0..d - 1);
        let [mut block, exact] = self.cofactors.each_ref().map(|cofactor| cofactor.product(ring, &low));
        ring.base().add_to(&mut block.words, &ring.quotients(exact.words, &ring.small(e as i64)));
        let mut words = block.words.clone();
        for earlier in table.words.chunks_exact(block.words.len()) {
            checkpoint()?;
            block = self.division.product(ring, &Matrix::new(ring, [2 * d, d - 1], [earlier, &block.words].concat()));
            words.extend_from_slice(&block.words);
        }
        Ok(Matrix::new(ring, [table.rows + d, d - 1], words))
    }

    /// The sum of the forms of all levels, times p^`scale`. Level j has the denominator y^(l + mj).
    fn sum(&self, levels: &[Matrix], l: usize, weights: &[Words], scale: usize) -> Result<Matrix> {
        let (ring, d) = (self.ring, self.division.rows);
        let mut table = Matrix::identity(ring, d).part(0..d, 0..d - 1);
        ring.base().raise(&mut table.words, scale);
        let mut sum = Matrix::zero(ring, [d - 1; 2]);
        for (j, (forms, weight)) in levels.iter().zip(weights).enumerate() {
            if j > 0 {
                table = self.next(&table, l + self.m * (j - 1))?;
            }
            let mut classes = forms.product(ring, &table);
            ring.base().scale(&mut classes.words, weight);
            ring.base().add_to(&mut sum.words, &classes.words);
        }
        Ok(sum)
    }
}

/// The α_j: the first terms of the series of u^(-l/m) in u - 1, as a polynomial in u.
fn series_weights(base: &PrimePower, l: usize, m: usize, terms: usize) -> Vec<Words> {
    let scalars = GaloisRing::of(base);
    let series = binomials(base, [-(l as i64), m as i64], terms);
    let mut weights = Vec::from_iter(series.chunks_exact(base.limbs()).map(Words::from_slice));
    for j in (0..terms).flat_map(|i| (i + 1..terms).rev()) {
        weights[j - 1] = scalars.sub(&weights[j - 1], &weights[j]);
    }
    weights
}

fn attempt(model: &Superelliptic, p: u64, [precision, spare]: [usize; 2], pace: Pace) -> Result<Outcome> {
    let m = model.m;
    let d = model.f.degree();
    let plan = Plan::new(p, model.m, precision + spare, pace);
    let witt = Witt::new(model.f.field(), &PrimePower::new(p, plan.digits)?)?;
    let (ring, f) = (&witt.ring, witt.lifts(&model.f, d + 1));
    let lowering = Lowering::new(ring, m, &witt.conjugates(&f))?;
    let mut matrix = Matrix::zero(ring, [(m - 1) * (d - 1); 2]);
    for image in 1..m {
        let multiple = u128::from(p) * image as u128;
        let first = (multiple / m as u128) as u64;
        let source = (multiple % m as u128) as usize;
        let powers = Powers { ring, f: &f, first, count: plan.terms };
        let has_recurrence = pace == Pace::GiantSteps && p > (d * plan.terms) as u64;
        let levels = if has_recurrence { powers.by_giant_steps()? } else { powers.by_products()? };
        let block = lowering.sum(&levels, image, &series_weights(ring.base(), image, m, plan.terms), plan.scale)?;
        (0..d - 1).for_each(|i| matrix.set((source - 1) * (d - 1) + i, (image - 1) * (d - 1), block.row(i)));
    }
    // ψ goes the other way from φ, so its conjugates multiply in the opposite order.
    let frobenius =
        Frobenius { matrix: matrix.transposed(), scale: plan.scale, digits: precision + spare + plan.scale };
    frobenius.polynomial(&witt, precision)
}

/// The L-polynomial modulo p^`precision`, if the curve has such a model.
pub fn polynomial(zeta: &Zeta, precision: usize, pace: Pace) -> Result<Option<Vec<Integer>>> {
    let (Some(p), Some(model)) = (zeta.word_characteristic(), Superelliptic::of(zeta)?) else {
        return Ok(None);
    };
    let (k, m, d) = (model.f.field(), model.m, model.f.degree());
    let affine = until_precise(spare_digits(p, m, d), |spare| attempt(model, p, [precision, spare], pace))?;
    let Some(mut l) = affine else { return Ok(None) };

    // The affine curve has a further factor: that of the permutation of the points at infinity, without 1 - T.
    let at_infinity =
        Poly::monomial(k, integer::word_gcd(m as u64, d as u64) as usize) - Poly::constant(k, model.f.leading());
    (1..l.len()).rev().for_each(|i| l[i] = &l[i] - &l[i - 1]);
    for degree in finite::factor_degrees(&at_infinity)? {
        (degree..l.len()).for_each(|i| l[i] = &l[i] + &l[i - degree]);
    }
    l.truncate(2 * zeta.genus()? + 1);
    Ok(Some(l))
}
