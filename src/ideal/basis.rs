//! Hermite bases of fractional ideals, glued from local ones.
//!
//! Let L be the product of the scales at the primes of lc(f). Then Y = L x is integral, and at each
//! prime it is a unit times the local variable. The k-th elements of the local bases are monic of degree
//! k, so the Chinese remainder theorem joins them coefficient by coefficient.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Algebra, Divisor, Fibre};
use crate::arith::{BaseRing, Poly};
use crate::base::{Limits, Result, checkpoint, parallel};
use crate::bivariate::Fraction;
use crate::dense::{self, CrtTree, Domain, Residues, Ring};
use crate::matrix::hermite_reduce;
use crate::om::{BasePrime, LocalBasis};

/// The elements `rows[k] * numerator / denominator`, where row k has degree k in x.
#[derive(Clone)]
pub struct Basis {
    pub rows: Vec<Vec<Poly>>,
    pub numerator: Poly,
    pub denominator: Poly,
}

impl Basis {
    pub fn element(&self, ring: &BaseRing, row: Vec<Poly>) -> Fraction {
        Fraction::new(ring, dense::scale(ring, &row, &self.numerator), self.denominator.clone())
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
        let (ring, n) = (self.ring(), self.degree());
        let mut exponents: BTreeMap<&Poly, Vec<_>> =
            maximal_at.iter().chain(self.leading_primes()?).map(|p| (p, Vec::new())).collect();
        exponents.extend(ideal.by_fibre()?.into_iter().filter_map(|(p, terms)| Some((p.finite()?, terms))));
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
        let product = |exponent: &dyn Fn(&Local) -> i64| {
            ring.product_of(locals.iter().filter(|l| exponent(l) > 0).map(|l| ring.pow(&l.prime, exponent(l) as u64)))
        };
        let scale = product(&|local| local.fibre.germ().scale());
        let ratios = Vec::from_iter((1..n).map(|k| product(&|local| local.gain(k) - local.gain(k - 1))));
        let mut diagonal = vec![ring.one(); n];
        for k in (1..n).rev() {
            diagonal[k - 1] = ring.mul(&diagonal[k], &ratios[k - 1]);
        }
        let mut rows = glue(ring, &locals, &scale, &diagonal)?;
        hermite_reduce(ring, &mut rows, &ratios)?;
        let cost = n * n * (100 + ring.cost(&diagonal[n / 2], &diagonal[0])) / 2;
        parallel::update(&mut rows, cost, |k, row| ring.scale_slice(row, &diagonal[k]));
        let mut denominator = ring.mul(&diagonal[0], &product(&|local| local.basis.exponents[0]));
        if !scale.is_one() {
            let powers = ring.powers(&scale, n);
            let cost = n * n * ring.cost(&powers[n / 2], &diagonal[0]) / 2;
            parallel::update(&mut rows, cost, |_, row| {
                row.iter_mut().zip(&powers).for_each(|(c, p)| *c = ring.mul(c, p))
            });
            let common = dense::content(ring, &denominator, rows.iter().flatten());
            parallel::update(&mut rows, cost, |_, row| row.iter_mut().for_each(|c| *c = ring.quotient(c, &common)));
            denominator = ring.quotient(&denominator, &common);
        }
        Ok(Basis { rows, numerator: product(&|local| -local.basis.exponents[0]), denominator })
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
}

/// Monic polynomials in Y that agree with the local numerators, each modulo its denominator.
fn glue(ring: &BaseRing, locals: &[Local], scale: &Poly, diagonal: &[Poly]) -> Result<Vec<Vec<Poly>>> {
    let n = diagonal.len();
    let locals: Vec<&Local> = locals.iter().filter(|local| local.gain(n - 1) > 0).collect();
    let moduli: Vec<Poly> = locals.iter().map(|local| ring.pow(&local.prime, local.gain(n - 1) as u64)).collect();
    let unit_powers = |(local, modulus): (&&Local, &Poly)| {
        let unit = ring.quotient(scale, &ring.pow(&local.prime, local.fibre.germ().scale() as u64));
        (!unit.is_one()).then(|| Residues::new(ring, modulus.clone()).powers(&unit, n))
    };
    let units: Vec<Option<Vec<Poly>>> = locals.iter().zip(&moduli).map(unit_powers).collect();
    let tree = (locals.len() > 1).then(|| CrtTree::new(ring, moduli)).map(|tree| (tree.weights(), tree));
    let cost = 4 * ring.cost(&diagonal[0], &diagonal[0]);
    let row = |&k: &usize| {
        checkpoint()?;
        let modulus = ring.quotient(&diagonal[0], &diagonal[k]);
        let coefficient = |j: usize| {
            let mut residues = locals.iter().zip(&units).map(|(local, units)| {
                let c = local.fibre.valuation().export(&local.basis.numerators[k][j]);
                units.as_ref().map_or_else(|| c.clone(), |powers| ring.mul(&c, &powers[k - j]))
            });
            let glued = match &tree {
                Some((weights, tree)) => tree.solve(weights, residues),
                None => residues.next().expect("a denominator has a prime"),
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
