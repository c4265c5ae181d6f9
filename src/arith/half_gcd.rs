//! The remainder sequence in nearly linear time, by the half-gcd of Knuth and Schönhage.

use super::{Elem, Poly};
use crate::base::{Result, cutoffs, parallel};
use crate::dense::Ring;

/// Two rows of polynomials, which Euclid's steps act on. The first column holds the remainders.
type Rows = [Vec<Poly>; 2];

/// The degree and the leading coefficient of each quotient, which determine the resultant.
type Quotients = Vec<(usize, Elem)>;

/// Fails, from then on, if the work is to stop.
pub type Check = fn() -> Result<()>;

pub struct Sequence {
    /// The last non-zero remainder.
    pub gcd: Poly,
    /// Its coefficient of `b`, if that was asked for.
    pub cofactor: Option<Poly>,
    pub resultant: Elem,
}

/// The sequence of `a` and a non-zero `b` of no larger degree. `None` means a zero divisor, or a failed check.
pub fn sequence(a: &Poly, b: &Poly, with_cofactor: bool, check: Check) -> Option<Sequence> {
    let k = a.field();
    let mut rows = [vec![a.clone()], vec![b.clone()]];
    if with_cofactor {
        rows[0].push(Poly::zero(k));
        rows[1].push(Poly::one(k));
    }
    let mut quotients = Quotients::new();
    parallel::inside(if b.degree() < 2 * cutoffs::HALF_GCD_BASE { 0 } else { 600 * b.len() }, || {
        while !rows[1][0].is_zero() {
            step(&mut rows, &mut quotients)?;
            let half = rows[0][0].len() / 2;
            descend(&mut rows, half, &mut quotients, check)?;
        }
        Some(())
    })?;
    let [mut last, _] = rows;
    let (cofactor, gcd) = (with_cofactor.then(|| last.swap_remove(1)), last.swap_remove(0));
    let resultant = if gcd.is_constant() { resultant(a, &quotients)? } else { Elem::ZERO };
    Some(Sequence { gcd, cofactor, resultant })
}

fn resultant(a: &Poly, quotients: &Quotients) -> Option<Elem> {
    let k = a.field();
    let (mut degree, mut inverse_leading, mut inverse) = (a.degree(), k.inv(&a.leading())?, k.one());
    for (i, (drop, leading)) in quotients.iter().enumerate() {
        // Res(a, b) = (-1)^(deg a deg b) lc(b)^(deg a - deg r) Res(b, r), and lc(b) = lc(a)/lc(q).
        inverse_leading = k.mul(&inverse_leading, leading);
        let next_drop = quotients.get(i + 1).map_or(0, |next| next.0);
        inverse = k.mul(&inverse, &k.pow(&inverse_leading, (drop + next_drop) as u64));
        if degree * (degree - drop) % 2 == 1 {
            inverse = k.neg(&inverse);
        }
        degree -= drop;
    }
    k.inv(&inverse)
}

fn step(rows: &mut Rows, quotients: &mut Quotients) -> Option<()> {
    let [upper, lower] = rows;
    let k = &lower[0].field().clone();
    let minus_inverse = k.neg(&k.inv(&lower[0].leading())?);
    let drop = upper[0].degree() - lower[0].degree();
    quotients.push((drop, k.neg(&k.mul(&upper[0].leading(), &minus_inverse))));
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

/// Takes Euclid's steps until the lower remainder has at most `len` coefficients.
fn descend(rows: &mut Rows, len: usize, quotients: &mut Quotients, check: Check) -> Option<()> {
    while rows[1][0].len() > len {
        let degree = rows[0][0].degree();
        let jump = (degree - len).min(degree / 4 + 1);
        if degree < cutoffs::HALF_GCD_BASE || rows[1][0].degree() + jump < degree {
            step(rows, quotients)?;
            continue;
        }
        // The quotients down to degree - jump depend only on the leading 2 jump + 1 coefficients.
        let (cut, k) = (degree - 2 * jump, rows[0][0].field());
        let mut top = [0, 1]
            .map(|i| vec![rows[i][0].shifted_down(cut), Poly::small(k, &[1 - i as i64]), Poly::small(k, &[i as i64])]);
        descend(&mut top, jump, quotients, check)?;
        check().ok()?;
        let low = [0, 1].map(|i| rows[i][0].slice(0..cut));
        let cost = degree * if k.capped_order() < 1 << 30 { 50 } else { 200 } * rows[0].len();
        let transformed = parallel::each(&top, cost, |row| {
            let apply = |upper: &Poly, lower: &Poly| &row[1] * upper + &row[2] * lower;
            let others = rows[0].iter().zip(&rows[1]).skip(1).map(|(upper, lower)| apply(upper, lower));
            std::iter::once(row[0].shifted(cut) + apply(&low[0], &low[1])).chain(others).collect()
        });
        *rows = transformed.try_into().ok()?;
    }
    Some(())
}
