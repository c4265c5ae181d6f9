//! The Hermite form of a triangular basis.

use crate::base::{Result, checkpoint};
use crate::dense::{Domain, Residues};

/// Normalises the basis whose row `k` is `diagonal[k]` times a monic polynomial `rows[k]` of degree `k`.
///
/// Each diagonal entry must divide those before it, as it does for a module over the polynomials.
/// Afterwards coefficient `j` of row `k` is the canonical remainder by `diagonal[j] / diagonal[k]`.
pub fn hermite_reduce<D: Domain>(domain: &D, rows: &mut [Vec<D::Elem>], diagonal: &[D::Elem]) -> Result<()> {
    for k in 1..rows.len() {
        checkpoint()?;
        let (lower, rest) = rows.split_at_mut(k);
        let (row, ring) = (&mut rest[0], Residues::new(domain, domain.quotient(&diagonal[0], &diagonal[k])));
        for j in (0..k).rev() {
            if domain.is_zero(&row[j]) {
                continue;
            }
            // An entry is reduced only here, after it has taken in all its terms.
            row[j] = ring.reduce(std::mem::replace(&mut row[j], domain.zero()));
            let remainder = domain.rem(&row[j], &domain.quotient(&diagonal[j], &diagonal[k]));
            let change = domain.sub(&remainder, &row[j]);
            if !domain.is_zero(&change) {
                domain.axpy(&mut row[..j], &change, &lower[j]);
            }
            row[j] = remainder;
        }
    }
    Ok(())
}
