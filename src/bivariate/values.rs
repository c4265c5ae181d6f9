//! The values of a resultant over a finite field, at many points.

use std::ops::Deref;

use super::lanes::LaneRows;
use super::{BiPoly, KnownPart, RowEvaluator};
use crate::arith::{Elem, Field, Poly};
use crate::base::Lazy;
use crate::dense::Ring;
use crate::simd::fibres::LANES;
use crate::word::WordField;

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

impl<'a> ResultantValues<'a> {
    pub fn new(a: &'a BiPoly, b: &'a BiPoly, known: &KnownPart, field: &Field) -> Self {
        let (factors, exponents): (Vec<Poly>, Vec<usize>) = known.factors.iter().cloned().unzip();
        let own_rows = (*b != a.derivative_in_x()).then_some(b.deref());
        let lanes = LaneRows::new(field, [a, &factors, own_rows.unwrap_or_default()]);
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
        match &self.lanes {
            _ if count == 0 => vec![true; points.len()],
            Some(lanes) => lanes.admitted(points),
            None => points.iter().map(|point| self.rows_at(2, point).support().len() == count).collect(),
        }
    }

    /// The values, if all the points are admitted.
    pub fn at(&self, points: &[Elem]) -> Option<Vec<Elem>> {
        let (Some(lanes), Field::Word(k)) = (&self.lanes, &self.field) else {
            return quotients(&self.field, &Vec::from_iter(points.iter().map(|point| self.fraction(point))));
        };
        let mut fractions = lanes.fractions(points, self.degrees[1], &self.exponents);
        for (fraction, point) in fractions.iter_mut().zip(points).filter(|(fraction, _)| fraction[1] == 0) {
            *fraction = self.fraction(point).map(|c| c.word());
        }
        let values = if let WordField::Prime(k) = k { quotients(k, &fractions) } else { quotients(k, &fractions) };
        Some(values?.into_iter().map(Elem::Word).collect())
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
