//! The remainder sequence in nearly linear time, by the half-gcd of Knuth and Schönhage.

use super::{Elem, Field, Poly, matrix_product};
use crate::base::{control::Check, cutoffs, parallel};
use crate::dense::Ring;
use crate::word::{self, WordField};

/// Two rows of polynomials, which Euclid's steps act on. The first column holds the remainders.
type Rows = [Vec<Poly>; 2];

/// The last non-zero remainder of `a` and a non-zero `b` of no larger degree, up to a constant.
/// Here and below, `None` means a zero divisor, or a failed check.
pub fn gcd(a: &Poly, b: &Poly, check: Check) -> Option<Poly> {
    last_row([vec![a.clone()], vec![b.clone()]], &mut None, check)?.pop()
}

/// The inverse of a non-zero `a` modulo a polynomial of no smaller degree, if there is one.
pub fn inverse_mod(a: &Poly, modulus: &Poly) -> Option<Poly> {
    let k = a.field();
    let rows = [vec![modulus.clone(), Poly::zero(k)], vec![a.clone(), Poly::one(k)]];
    let last = last_row(rows, &mut None, || Ok(())).filter(|last| last[0].is_constant())?;
    Some(last[1].scaled(&k.inv(&last[0].leading())?))
}

/// The resultant of `a` and a non-zero `b` of no larger degree.
pub fn resultant(a: &Poly, b: &Poly) -> Option<Elem> {
    let k = a.field();
    let [numerator, denominator, leading, scales] = [(); 4].map(|()| k.one());
    let mut tally = Some(Tally { degree: a.degree(), numerator, denominator, leading, scales });
    if !last_row([vec![a.clone()], vec![b.clone()]], &mut tally, || Ok(()))?[0].is_constant() {
        return Some(Elem::ZERO);
    }
    tally.and_then(|tally| Some(k.mul(&tally.numerator, &k.inv(&tally.denominator)?)))
}

/// The factors that a resultant has gathered so far.
///
/// Res(a, b) = (-1)^(deg a deg b) lc(b)^(deg a - deg r) Res(b, r), and Res(b, s r) = s^deg(b) Res(b, r).
/// Those exponents are sums of later drops in degree.
struct Tally {
    /// That of the next dividend.
    degree: usize,
    numerator: Elem,
    denominator: Elem,
    /// That of the last divisor.
    leading: Elem,
    /// The product of all s.
    scales: Elem,
}

impl Tally {
    /// Takes in a division, whose remainder is multiplied by `scale`.
    fn record(&mut self, k: &Field, drop: usize, leading: Elem, scale: &Elem) {
        let power = |c: &Elem| if drop == 1 { c.clone() } else { k.pow(c, drop as u64) };
        self.numerator = k.mul(&self.numerator, &power(&k.mul(&self.leading, &leading)));
        self.denominator = k.mul(&self.denominator, &power(&self.scales));
        if self.degree * (self.degree - drop) % 2 == 1 {
            self.numerator = k.neg(&self.numerator);
        }
        (self.degree, self.leading, self.scales) = (self.degree - drop, leading, k.mul(&self.scales, scale));
    }
}

fn last_row(mut rows: Rows, tally: &mut Option<Tally>, check: Check) -> Option<Vec<Poly>> {
    let len = rows[1][0].len();
    parallel::inside(if len < 2 * cutoffs::HALF_GCD_BASE { 0 } else { 300 * len }, || {
        while !rows[1][0].is_zero() {
            step(&mut rows, tally)?;
            let half = rows[0][0].len() / 2;
            descend(&mut rows, half, tally, check)?;
        }
        rows.into_iter().next()
    })
}

fn step(rows: &mut Rows, tally: &mut Option<Tally>) -> Option<()> {
    let [upper, lower] = rows;
    let k = &lower[0].field().clone();
    let minus_inverse = k.neg(&k.inv(&lower[0].leading())?);
    let drop = upper[0].degree() - lower[0].degree();
    if let Some(tally) = tally {
        tally.record(k, drop, lower[0].leading(), &k.one());
    }
    if drop > 2 {
        let quotient = &upper[0] / &lower[0];
        upper.iter_mut().zip(&*lower).for_each(|(y, x)| *y = &*y - &quotient * x);
    }
    while let Some(shift) = upper[0].len().checked_sub(lower[0].len()) {
        let c = k.mul(&upper[0].leading(), &minus_inverse);
        upper.iter_mut().zip(&*lower).for_each(|(y, x)| y.add_multiple(&c, x, shift));
    }
    rows.swap(0, 1);
    Some(())
}

/// A [`descend`] by single steps.
fn walk(rows: &mut Rows, len: usize, tally: &mut Option<Tally>) -> Option<()> {
    let k = &rows[0][0].field().clone();
    if let Field::Word(WordField::Prime(prime)) = k
        && let Some(steps) = word::Steps::new(*prime)
    {
        let mut words = rows.each_ref().map(|row| Vec::from_iter(row.iter().map(|a| a.words().to_vec())));
        steps.descend(&mut words, len, |drop, leading, scale| {
            tally.iter_mut().for_each(|tally| tally.record(k, drop, Elem::Word(leading), &Elem::Word(scale)));
        });
        *rows = words.map(|row| row.into_iter().map(|a| Poly::from_words(k, a)).collect());
    }
    while rows[1][0].len() > len {
        step(rows, tally)?;
    }
    Some(())
}

/// Takes Euclid's steps until the lower remainder has at most `len` coefficients, at least half those of the upper.
fn descend(rows: &mut Rows, len: usize, tally: &mut Option<Tally>, check: Check) -> Option<()> {
    while rows[1][0].len() > len {
        let (degree, k) = (rows[0][0].degree(), &rows[0][0].field().clone());
        if degree < cutoffs::HALF_GCD_BASE {
            return walk(rows, len, tally);
        }
        let jump = if 5 * (degree - len) > 2 * degree { (degree - len).div_ceil(2) } else { degree - len };
        if rows[1][0].degree() + jump < degree {
            step(rows, tally)?;
            continue;
        }
        // The quotients down to degree - jump depend only on the leading 2 jump + 1 coefficients.
        let cut = degree - 2 * jump;
        let mut top = [0, 1]
            .map(|i| vec![rows[i][0].shifted_down(cut), Poly::small(k, &[1 - i as i64]), Poly::small(k, &[i as i64])]);
        descend(&mut top, jump, tally, check)?;
        let [upper, lower] = std::mem::take(rows);
        let mut columns = Vec::from_iter(upper.into_iter().zip(lower).map(|(a, b)| vec![a, b]));
        columns[0] = std::mem::take(&mut columns[0]).into_iter().map(|a| a.truncated(cut)).collect();
        for column in matrix_product(k, &[&top[0][1..], &top[1][1..]], &columns, check).ok()? {
            rows.iter_mut().zip(column).for_each(|(row, entry)| row.push(entry));
        }
        rows.iter_mut().zip(&top).for_each(|(row, top)| row[0].add_multiple(&k.one(), &top[0], cut));
    }
    Some(())
}
