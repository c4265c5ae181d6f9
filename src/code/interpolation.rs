//! Kötter's interpolation: a basis over k\[x\] of the pairs (f, h) in R × M with h = f v at the places, for a word v.
//!
//! The *level* of a pair is the larger of the two orders. Each place multiplies one pair by x - a and clears the others
//! with it. That pair is the lowest, so the leading terms of the others stay, and the basis stays reduced.

use crate::algebra::{Elem, Field, Poly, Ring, Row};
use crate::runtime::control::Stage;
use crate::runtime::{Error, Result};

/// A place of the code other than Q.
pub struct Column {
    /// Its position in a word.
    pub position: usize,
    /// The value of x.
    pub x: Elem,
    /// The values of the basis of R, and the entries of the basis of M.
    pub ring: Poly,
    pub module: Poly,
}

/// Functions f of R and h of M, as vectors of coefficients.
pub struct Pair {
    pub f: Row,
    pub h: Row,
    pub level: i64,
    /// Whether f has the order of the level.
    pub is_locator: bool,
}

impl Pair {
    /// The pairs (0, h), for a basis of M with these orders.
    pub fn of_module<'a>(k: &'a Field, orders: &'a [i64]) -> impl Iterator<Item = Self> + 'a {
        orders.iter().enumerate().map(|(class, &level)| Self {
            f: Row::Plain(Poly::zero(k)),
            h: Row::Plain(Poly::monomial(k, class)),
            level,
            is_locator: false,
        })
    }

    pub fn locator(f: Poly, h: Poly, level: i64) -> Self {
        Self { f: Row::Plain(f), h: Row::Plain(h), level, is_locator: true }
    }
}

/// Columns that are sorted by the value of x, in the fibres of x.
pub fn fibres<'a, 'b>(columns: &'a [&'b Column]) -> impl Iterator<Item = &'a [&'b Column]> {
    columns.chunk_by(|a, b| a.x == b.x)
}

/// Cuts the module of the `pairs` down to those that agree with the `word` in the columns.
pub fn interpolate(pairs: &mut [Pair], period: usize, columns: &[&Column], word: &Poly) -> Result<()> {
    let k = word.field();
    let stage = Stage::new("interpolating", columns.len());
    let mut failing = Vec::new();
    let mut discrepancies = vec![Poly::zero(k); pairs.len()];
    let mut scaled = vec![Poly::zero(k); period];
    let (mut f, mut h) = (Poly::zero(k), Poly::zero(k));
    for fibre in fibres(columns) {
        stage.advance(fibre.len())?;
        let a = &fibre[0].x;
        for (scaled, column) in scaled.iter_mut().zip(fibre) {
            scaled.set_coefficients(std::iter::empty());
            scaled.add_multiple(&word.coefficient(column.position), &column.ring, 0);
        }
        for (pair, discrepancies) in pairs.iter().zip(&mut discrepancies) {
            pair.f.fold_into(&mut f, period, a);
            pair.h.fold_into(&mut h, period, a);
            let at = |(column, ring): (&&Column, &Poly)| k.sub(&h.dot(&column.module), &f.dot(ring));
            discrepancies.set_coefficients(fibre.iter().zip(&scaled).map(at));
        }
        for end in (1..=fibre.len()).rev() {
            failing.clear();
            failing.extend((0..pairs.len()).filter(|&i| discrepancies[i].len() == end));
            let lowest = failing.iter().copied().min_by_key(|&i| (pairs[i].level, pairs[i].is_locator));
            let lowest = lowest.ok_or_else(|| Error::internal("the functions of a module do not separate places"))?;
            let factor = k.neg(&k.invert(&discrepancies[lowest].leading()));
            for i in failing.iter().copied().filter(|&i| i != lowest) {
                let [pair, pivot] = pairs.get_disjoint_mut([i, lowest]).expect("they differ");
                let [own, cleared] = discrepancies.get_disjoint_mut([i, lowest]).expect("they differ");
                let c = k.mul(&factor, &own.leading());
                pair.f.add_multiple(&c, &mut pivot.f, 0);
                pair.h.add_multiple(&c, &mut pivot.h, 0);
                own.add_multiple(&c, cleared, 0);
            }
            let pivot = &mut pairs[lowest];
            pivot.f.multiply_by_binomial(k, period, a);
            pivot.h.multiply_by_binomial(k, period, a);
            pivot.level += period as i64;
            discrepancies[lowest].set_coefficients(std::iter::empty());
        }
    }
    Ok(())
}
