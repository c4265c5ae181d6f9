//! A matrix of polynomials, applied to several columns at once.

use super::poly_ring::longest;
use super::{Field, Poly, PolyRing, product_cost};
use crate::base::{Result, control::Check, cutoffs, parallel};
use crate::dense::Ring;
use crate::word::{self, WordField};

/// For each of the `columns`, its products with the `rows`. All have the same number of entries, at least one.
pub fn matrix_product(k: &Field, rows: &[&[Poly]], columns: &[Vec<Poly>], check: Check) -> Result<Vec<Vec<Poly>>> {
    let len = rows.iter().map(|row| longest(row)).max().unwrap_or(0);
    let prime = match k {
        Field::Word(WordField::Prime(prime)) if prime.get() > 2 && len <= word::MAX_ROW_TERMS => Some(*prime),
        _ => None,
    };
    let is_wide = rows.len().min(columns.len()) >= 3 && rows[0].len() >= 3;
    let least = if is_wide { cutoffs::NTT_WIDE_MATRIX } else { cutoffs::NTT_MATRIX };
    let is_long = |column: &&Vec<Poly>| prime.is_some() && len.min(longest(column)) >= least;
    let long = Vec::from_iter(columns.iter().filter(is_long).map(|column| column.iter().map(Poly::words).collect()));
    let mut transformed = match prime.filter(|_| !long.is_empty()) {
        Some(prime) => {
            let rows = Vec::from_iter(rows.iter().map(|row| row.iter().map(Poly::words).collect()));
            word::matrix_product(prime, &rows, &long, check)?.into_iter()
        }
        None => Vec::new().into_iter(),
    };
    let pairs = Vec::from_iter(itertools::iproduct!(columns.iter().filter(|column| !is_long(column)), rows));
    let cost = pairs.iter().map(|(column, _)| column.len() * product_cost(k, len, longest(column))).sum();
    let ring = PolyRing(k.clone());
    let mut plain = parallel::map(&pairs, cost, |(column, row)| check().map(|()| ring.dot(row, column)))?.into_iter();
    let products = |column: &Vec<Poly>| match is_long(&column) {
        true => transformed.next().into_iter().flatten().map(|words| Poly::from_words(k, words)).collect(),
        false => plain.by_ref().take(rows.len()).collect(),
    };
    Ok(columns.iter().map(products).collect())
}
