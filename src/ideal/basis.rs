//! Hermite bases of fractional ideals, glued from local ones.
//!
//! Let L be the product of the scales at the primes of lc(f). Then Y = L x is integral, and at each
//! prime it is a unit times the local variable. The k-th elements of the local bases are monic of degree
//! k, so the Chinese remainder theorem joins them coefficient by coefficient. The primes at which
//! Noether's order will do are left out of L, and join last.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::noether::Noether;
use super::{Algebra, Divisor, Fibre, Prime};
use crate::arith::{BaseRing, Poly};
use crate::base::{Limits, Result, checkpoint, cutoffs, parallel};
use crate::bivariate::Fraction;
use crate::dense::{self, CrtTree, Domain, Ring};
use crate::matrix::hermite_reduce;
use crate::om::{BasePrime, LocalBasis};

/// The exponents of an ideal above some primes of the base.
type Exponents<'a> = BTreeMap<&'a Poly, Vec<(Prime, i64)>>;

/// The elements `rows[k] * numerator / denominator`. That fraction is in lowest terms.
///
/// In the basis of an ideal, row k has degree k in x.
#[derive(Clone)]
pub struct Basis {
    pub rows: Vec<Vec<Poly>>,
    pub numerator: Poly,
    pub denominator: Poly,
    /// A multiple of the primes of the denominator, if it is far shorter.
    support: Option<Poly>,
}

impl Basis {
    pub fn new(rows: Vec<Vec<Poly>>, numerator: Poly, denominator: Poly) -> Self {
        Self { rows, numerator, denominator, support: None }
    }

    /// The same basis, with a short multiple of the primes of its denominator.
    pub fn with_support(self, support: Poly) -> Self {
        Self { support: Some(support), ..self }
    }

    pub fn element(&self, ring: &BaseRing, row: Vec<Poly>) -> Fraction {
        let common = match &self.support {
            Some(support) => dense::content_within(ring, &self.denominator, &row, support),
            None => dense::content(ring, &self.denominator, &row),
        };
        Fraction::cancelled(ring, dense::scale(ring, &row, &self.numerator), self.denominator.clone(), &common)
    }

    pub fn elements(&self, ring: &BaseRing) -> Vec<Fraction> {
        self.rows.iter().map(|row| self.element(ring, row.clone())).collect()
    }

    /// The canonical element in the class of `z` modulo the lattice.
    pub fn reduce(&self, ring: &BaseRing, z: &Fraction) -> Fraction {
        let denominator = ring.lcm(&self.denominator, z.denominator());
        let scale = ring.mul(&self.numerator, &ring.quotient(&denominator, &self.denominator));
        let mut rest = z.over(ring, &denominator);
        for (k, row) in self.rows[..rest.len()].iter().enumerate().rev() {
            let quotient = ring.quotient(&rest[k], &ring.mul(&scale, &row[k]));
            ring.axpy(&mut rest, &ring.neg(&ring.mul(&quotient, &scale)), row);
        }
        Fraction::new(ring, rest, denominator)
    }
}

impl Algebra {
    /// The basis of the finite part of an ideal, in the order that is maximal at the primes of the
    /// ideal, of lc(f) and of `maximal_at`.
    pub fn basis(&self, ideal: &Divisor, maximal_at: &[Poly]) -> Result<Basis> {
        let mut exponents: Exponents =
            maximal_at.iter().chain(self.leading_primes()?).map(|p| (p, Vec::new())).collect();
        exponents.extend(ideal.by_fibre()?.into_iter().filter_map(|(p, terms)| Some((p.finite()?, terms))));
        let regular = Vec::from_iter(self.regular_poles()?.iter().filter(|(p, _)| exponents[p].is_empty()));
        regular.iter().for_each(|(p, _)| drop(exponents.remove(p)));
        let powers = regular.iter().map(|(p, order)| self.ring().pow(p, *order as u64));
        self.glued_basis(exponents, &self.ring().product_of(powers))
    }

    /// The basis with these local ones, in Noether's order at the primes of a part `leading` of lc(f).
    fn glued_basis(&self, exponents: Exponents, leading: &Poly) -> Result<Basis> {
        let (ring, n) = (self.ring(), self.degree());
        let exponents = Vec::from_iter(exponents);
        let cost = exponents.iter().map(|(p, _)| 100 * (p.degree() + 2) * n * n).sum();
        let locals = parallel::map(&exponents, cost, |(p, terms)| {
            let fibre = self.finite_fibre(p);
            Ok(Local { prime: Poly::clone(p), basis: fibre.basis(terms)?, fibre })
        })?;
        let words = |local: &Local| {
            let extent = local.basis.exponents[0].abs() + local.gain(n - 1) + local.fibre.germ().scale() * n as i64;
            extent as f64 * (ring.words(&local.prime) as f64 - 1.0).max(1.0 / 64.0)
        };
        Limits::current().check_coefficients(locals.iter().map(words).sum::<f64>() * n as f64)?;
        let scale = product(ring, &locals, locals.iter().map(|local| local.fibre.germ().scale()));
        let ratio = |k: usize| product(ring, &locals, locals.iter().map(|local| local.gain(k) - local.gain(k - 1)));
        let ratios = Vec::from_iter((1..n).map(ratio));
        let mut diagonal = vec![ring.one(); n];
        for k in (1..n).rev() {
            diagonal[k - 1] = ring.mul(&diagonal[k], &ratios[k - 1]);
        }
        let mut rows = glue(ring, &locals, &scale, &diagonal)?;
        hermite_reduce(ring, &mut rows, &ratios)?;
        if n > 1 && !leading.is_one() {
            rows = Noether::new(ring, self.polynomial(), &scale, leading)?.join(&rows, &ratios, &diagonal[0])?;
        }
        let cost = n * n * (100 + ring.cost(&diagonal[n / 2], &diagonal[0])) / 2;
        parallel::update(&mut rows, cost, |k, row| ring.scale_slice(row, &diagonal[k]));
        let mut common = ring.one();
        if !scale.is_one() {
            let powers = ring.powers(&scale, n);
            let cost = n * n * ring.cost(&powers[n / 2], &diagonal[0]) / 2;
            parallel::update(&mut rows, cost, |_, row| {
                row.iter_mut().zip(&powers).for_each(|(c, p)| *c = ring.mul(c, p))
            });
            common = dense::content(ring, &diagonal[0], rows.iter().flatten());
            parallel::update(&mut rows, cost, |_, row| row.iter_mut().for_each(|c| *c = ring.quotient(c, &common)));
        }
        // The leading coefficients of the first and last rows share no other primes than those of the scale.
        let order = |local: &Local| match local.fibre.germ().scale() {
            0 => local.basis.exponents[n - 1],
            _ => local.basis.exponents[n - 1] - local.fibre.valuation().value(&common),
        };
        let orders = Vec::from_iter(locals.iter().map(order));
        let up_to = |most: i64| product(ring, &locals, orders.iter().map(|&order| order.min(most)));
        let support = orders.iter().any(|&order| order > cutoffs::SUPPORTED_ORDER).then(|| up_to(2));
        let numerator = product(ring, &locals, orders.iter().map(|order| -order));
        Ok(Basis { rows, numerator, denominator: up_to(i64::MAX), support })
    }

    /// The basis at infinity of an ideal, in the local variables 1/t and y, in Hermite form.
    pub fn infinite_basis(&self, ideal: &Divisor) -> Result<LocalBasis> {
        let fibre = self.fibre(&BasePrime::Infinite);
        let terms = ideal.by_fibre()?.pop().filter(|(p, _)| p.finite().is_none()).map(|(_, terms)| terms);
        let LocalBasis { numerators, exponents } = &*fibre.basis(&terms.unwrap_or_default())?;
        let ratios = Vec::from_iter(exponents.windows(2).map(|e| fibre.valuation().power((e[1] - e[0]) as usize)));
        let mut numerators = numerators.clone();
        hermite_reduce(self.ring(), &mut numerators, &ratios)?;
        Ok(LocalBasis { numerators, exponents: exponents.clone() })
    }
}

struct Local {
    prime: Poly,
    fibre: Arc<Fibre>,
    basis: Arc<LocalBasis>,
}

impl Local {
    /// How much larger the denominator of element k is than that of the first.
    fn gain(&self, k: usize) -> i64 {
        self.basis.exponents[k] - self.basis.exponents[0]
    }

    fn power(&self, exponent: i64) -> Poly {
        self.fibre.valuation().ring().pow(&self.prime, exponent as u64)
    }
}

/// The product of the primes whose exponents are positive, to those powers.
fn product(ring: &BaseRing, locals: &[Local], exponents: impl Iterator<Item = i64>) -> Poly {
    let positive = locals.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0);
    ring.product_of(positive.map(|(local, exponent)| local.power(exponent)))
}

/// Monic polynomials in Y that agree with the local numerators, each modulo its denominator.
fn glue(ring: &BaseRing, locals: &[Local], scale: &Poly, diagonal: &[Poly]) -> Result<Vec<Vec<Poly>>> {
    let n = diagonal.len();
    let locals: Vec<&Local> = locals.iter().filter(|local| local.gain(n - 1) > 0).collect();
    let cost = 4 * ring.cost(&diagonal[0], &diagonal[0]);
    let tree = (locals.len() > 1)
        .then(|| CrtTree::new(ring, parallel::each(&locals, cost / 4, |local| local.power(local.gain(n - 1)))));
    let cofactors = tree.as_ref().map_or_else(|| vec![ring.one(); locals.len()], CrtTree::cofactors);
    // At each prime, what multiplies a coefficient that lies so many places below the leading one: the inverse of the
    // other moduli, and a power of the unit between the variables. Local inverses and products are the cheaper ones.
    let weights = parallel::tabulate(locals.len(), 2 * cost, |i| {
        let (v, precision) = (locals[i].fibre.valuation(), locals[i].gain(n - 1) as usize);
        let weight = v.inverse(&v.import(&cofactors[i], 0, precision), precision).expect("the moduli are coprime");
        let unit = v.import(&ring.quotient(scale, &locals[i].power(locals[i].fibre.germ().scale())), 0, precision);
        let residues = v.modulo(precision);
        let weights =
            std::iter::successors(Some(weight), |weight| (!unit.is_one()).then(|| residues.mul(weight, &unit)));
        (Vec::from_iter(weights.take(n)), residues)
    });
    let row = |&k: &usize| {
        checkpoint()?;
        let modulus = ring.quotient(&diagonal[0], &diagonal[k]);
        let coefficient = |j: usize| {
            let mut terms = locals.iter().zip(&weights).map(|(local, (weights, residues))| {
                let weight = weights.get(k - j).unwrap_or(&weights[0]);
                local.fibre.valuation().export(&residues.mul(&local.basis.numerators[k][j], weight))
            });
            let glued = match &tree {
                Some(tree) => tree.combine(terms.collect()),
                None => terms.next().expect("a denominator has a prime"),
            };
            ring.reduce(glued, &modulus)
        };
        Ok([parallel::tabulate(k, k * cost, coefficient), vec![ring.one()]].concat())
    };
    // The longest rows go first. One whose denominator is that of the row before is Y times that row.
    let steps = Vec::from_iter((1..n).rev().filter(|&k| diagonal[k] != diagonal[k - 1]));
    let mut glued = parallel::map(&steps, steps.iter().sum::<usize>() * cost, row)?;
    let mut rows = vec![vec![ring.one()]];
    for k in 1..n {
        let next = glued.pop_if(|row| row.len() == k + 1);
        rows.push(next.unwrap_or_else(|| [&[ring.zero()], &rows[k - 1][..]].concat()));
    }
    Ok(rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Field;
    use crate::base::Random;
    use crate::testing::prime_field;

    /// Algebras with two small primes whose fibres are singular, at x = 0 and at x = ∞. lc(f) has other primes too.
    fn algebras() -> impl Iterator<Item = (Algebra, [Poly; 2])> {
        let (mut random, fields) =
            (Random::new(1), [prime_field(2), prime_field(5), prime_field(65537), Field::Rationals]);
        let rings = Vec::from_iter(fields.iter().map(BaseRing::polynomials).chain([BaseRing::Integers]));
        (0..150).filter_map(move |round| {
            let (ring, k) = (&rings[round % 5], rings[round % 5].field());
            let n = 1 + round / 5 % if k.is_finite() { 7 } else { 5 };
            let small = |a: i64| if *ring == BaseRing::Integers { ring.small(2 + a) } else { Poly::small(k, &[a, 1]) };
            let row = |j: usize| {
                let any = (0..3).fold(ring.small(2 + round as i64 % 2), |c, _| {
                    c * small(5) + ring.small(random.below(9) as i64 - 4)
                });
                let [below, above] = [3usize.saturating_sub(j), (j + 2).saturating_sub(n) * (round % 3)];
                any * small(0).pow(below) * small(1).pow(above)
            };
            let f = dense::primitive_part(ring, &dense::trimmed(ring, (0..=n).map(row).collect()));
            let f = if *ring == BaseRing::Integers { f } else { dense::scale(ring, &f, &ring.small(3)) };
            let algebra = Algebra::new(ring, f.into(), Vec::new());
            let is_fit = algebra.polynomial().len() == n + 1 && algebra.repeated_factor().unwrap().is_none();
            is_fit.then(|| (algebra, [small(0), small(1)]))
        })
    }

    #[test]
    fn noethers_order_gives_the_basis_that_the_trees_give() {
        let (random, mut joined) = (&mut Random::new(1), 0);
        for (algebra, singular) in algebras() {
            let (ring, leading) = (algebra.ring(), algebra.leading_primes().unwrap());
            let primes = singular.iter().chain(leading.last()).flat_map(|p| algebra.finite_fibre(p).primes().unwrap());
            let ideal: Divisor = primes.map(|p| (p, [0, 0, 0, 0, -2, 3][random.below(6) as usize])).collect();
            let mut exponents: Exponents = singular.iter().chain(leading).map(|p| (p, Vec::new())).collect();
            exponents.extend(ideal.by_fibre().unwrap().into_iter().map(|(p, terms)| (p.finite().unwrap(), terms)));
            joined += usize::from(algebra.regular_poles().unwrap().iter().any(|(p, _)| exponents[p].is_empty()));
            let [fast, plain] = [algebra.basis(&ideal, &singular), algebra.glued_basis(exponents, &ring.one())];
            assert_eq!(fast.unwrap().elements(ring), plain.unwrap().elements(ring));
        }
        assert!(joined > 60);
    }

    #[test]
    fn the_trees_give_the_discriminant_of_the_basis() {
        for (algebra, singular) in algebras() {
            let primes =
                std::collections::BTreeSet::from_iter(singular.iter().chain(algebra.leading_primes().unwrap()));
            let basis = algebra.basis(&Divisor::default(), &singular).unwrap().elements(algebra.ring());
            let found = algebra.finite_discriminant(&Vec::from_iter(primes.into_iter().cloned()));
            assert_eq!(found.unwrap(), algebra.discriminant(&basis).unwrap());
        }
    }
}
