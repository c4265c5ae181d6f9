//! The values of a resultant over a finite field, at many points.

use std::ops::Deref;

use super::{BiPoly, KnownPart, RowEvaluator};
use crate::arith::{Elem, Field, Poly};
use crate::base::Lazy;
use crate::dense::Ring;
use crate::simd::fibres::{self, Across, LANES, Montgomery, Terms};
use crate::word::{Prime, WordField};

/// Res(a, b) over its known factors, for deg a >= deg b.
pub struct ResultantValues<'a> {
    field: Field,
    degrees: [usize; 2],
    exponents: Vec<usize>,
    a: &'a [Poly],
    /// Absent if b is the derivative of a.
    b: Option<&'a [Poly]>,
    factors: Vec<Poly>,
    /// For a, b and the factors. Where there are lanes, few points need them.
    evaluators: [Lazy<RowEvaluator>; 3],
    lanes: Option<LaneRows>,
}

/// The rows of a, of the known factors and, unless it is the derivative, of b.
struct LaneRows {
    prime: Prime,
    rows: Vec<Terms>,
    len: usize,
}

impl<'a> ResultantValues<'a> {
    pub fn new(a: &'a BiPoly, b: &'a BiPoly, known: &KnownPart, field: &Field) -> Self {
        let (factors, exponents): (Vec<Poly>, Vec<usize>) = known.factors.iter().cloned().unzip();
        let own_rows = (*b != a.derivative_in_x()).then_some(b.deref());
        let lanes = match field {
            Field::Word(WordField::Prime(prime)) if prime.is_small() && prime.get() > 2 => {
                let rows = a.iter().chain(&factors).chain(own_rows.into_iter().flatten());
                let terms = |row: &Poly| {
                    let mut terms = Terms::from_iter((0..row.len() as u32).zip(row.words().iter().map(|&c| c as u32)));
                    terms.retain(|term| term.1 != 0);
                    terms
                };
                let len = rows.clone().map(Poly::len).max().unwrap_or(0);
                Some(LaneRows { prime: *prime, rows: rows.map(terms).collect(), len })
            }
            _ => None,
        };
        Self {
            field: field.clone(),
            degrees: [a.degree_in_x(), b.degree_in_x()],
            exponents,
            a,
            b: own_rows,
            factors,
            evaluators: Default::default(),
            lanes,
        }
    }

    /// The values at a point of the rows of a, of b or of the factors, by their position in that list.
    fn rows_at(&self, which: usize, point: &Elem) -> Poly {
        let rows = [self.a, self.b.unwrap_or_default(), &self.factors][which];
        self.evaluators[which].get_or(|| RowEvaluator::new(rows, &self.field)).at(point)
    }

    /// The number of values that are computed at once.
    pub fn lanes(&self) -> usize {
        if self.lanes.is_some() { LANES } else { 1 }
    }

    /// For each point, whether no known factor vanishes there.
    pub fn admitted(&self, points: &[Elem]) -> Vec<bool> {
        let count = self.factors.len();
        let Some(LaneRows { prime: k, rows, .. }) = self.lanes.as_ref().filter(|_| count > 0) else {
            return points.iter().map(|point| count == 0 || self.rows_at(2, point).support().len() == count).collect();
        };
        let (modulus, len) = (Montgomery::new(k.get() as u32), self.factors.iter().map(Poly::len).fold(0, usize::max));
        let (mut powers, mut values) = (vec![[0; LANES]; len], vec![[0; LANES]; count]);
        let mut admitted = Vec::with_capacity(points.len());
        for batch in points.chunks(LANES) {
            fibres::powers(&mut powers, spread(k, batch), modulus);
            fibres::evaluate(&mut values, &rows[self.a.len()..][..count], &powers, modulus);
            admitted.extend((0..batch.len()).map(|lane| values.iter().all(|value| value[lane] != 0)));
        }
        admitted
    }

    /// The values, if all the points are admitted.
    pub fn at(&self, points: &[Elem]) -> Option<Vec<Elem>> {
        match &self.lanes {
            Some(lanes) => {
                Some(quotients(&lanes.prime, &self.in_lanes(lanes, points))?.into_iter().map(Elem::Word).collect())
            }
            None => quotients(&self.field, &Vec::from_iter(points.iter().map(|point| self.fraction(point)))),
        }
    }

    fn fraction(&self, point: &Elem) -> [Elem; 2] {
        let (k, [m, n]) = (&self.field, self.degrees);
        let [a, own, factors] = [0, 1, 2].map(|which| self.rows_at(which, point));
        let b = if self.b.is_some() { own } else { a.derivative() };
        // Sylvester's matrix keeps its size where a leading coefficient vanishes.
        let padding = match (m + 1 - a.len().max(1), n + 1 - b.len().max(1)) {
            (0, lost) => k.pow(&a.leading(), lost as u64),
            (lost, 0) => k.pow(&if n % 2 == 1 { k.neg(&b.leading()) } else { b.leading() }, lost as u64),
            _ => k.zero(),
        };
        let powers = self.exponents.iter().enumerate().map(|(i, &e)| k.pow(&factors.coefficient(i), e as u64));
        [k.mul(&a.resultant(&b), &padding), powers.fold(k.one(), |product, power| k.mul(&product, &power))]
    }

    fn in_lanes(&self, LaneRows { prime: k, rows, len }: &LaneRows, points: &[Elem]) -> Vec<[u64; 2]> {
        let (modulus, radix, [m, n]) = (Montgomery::new(k.get() as u32), k.reduce(1 << 32), self.degrees);
        let [gained, lost] = [m + n, self.exponents.iter().sum()].map(|exponent| k.pow(&radix, exponent as u64));
        let (mut powers, mut values) = (vec![[0; LANES]; *len], vec![[0; LANES]; m + n + 2 + self.exponents.len()]);
        let mut fractions = Vec::with_capacity(points.len());
        for batch in points.chunks(LANES) {
            fibres::powers(&mut powers, spread(k, batch), modulus);
            fibres::evaluate(&mut values, rows, &powers, modulus);
            let (a, rest) = values.split_at_mut(m + 1);
            let (factors, b) = rest.split_at_mut(self.exponents.len());
            if self.b.is_none() {
                fibres::differentiate(b, a, modulus);
            }
            let [numerators, denominators] = fibres::resultant(a, b, factors, &self.exponents, modulus);
            fractions.extend(itertools::izip!(batch, numerators, denominators).map(
                |(point, top, bottom)| match bottom {
                    0 => self.fraction(point).map(|c| c.word()),
                    _ => [k.mul(&top, &gained), k.mul(&bottom, &lost)],
                },
            ));
        }
        fractions
    }
}

/// Some points in Montgomery's form, repeated until they fill the lanes.
fn spread(k: &Prime, points: &[Elem]) -> Across {
    std::array::from_fn(|i| k.reduce(points.get(i).unwrap_or(&points[0]).word() << 32))
}

/// The values of fractions by one inversion, unless a denominator is 0.
fn quotients<R: Ring>(k: &R, fractions: &[[R::Elem; 2]]) -> Option<Vec<R::Elem>> {
    let (mut product, mut values) = (k.one(), Vec::with_capacity(fractions.len()));
    for [numerator, denominator] in fractions {
        values.push(k.mul(numerator, &product));
        product = k.mul(&product, denominator);
    }
    let mut inverse = k.inv(&product)?;
    for (value, [_, denominator]) in values.iter_mut().zip(fractions).rev() {
        (*value, inverse) = (k.mul(value, &inverse), k.mul(&inverse, denominator));
    }
    Some(values)
}
