//! Products of matrices over GF(p)\[t\], in which each entry is transformed once.
//!
//! Long columns are cut into pieces, which share the transforms of the rows.

use super::Prime;
use super::ntt::{MAX_LEN, Plan, Spectrum, TRANSFORM_COST};
use crate::base::{Result, control::Check, parallel};
use crate::dense::Ring;

/// A row or a column.
pub type Line<'a> = Vec<&'a [u64]>;

fn longest<'a>(entries: impl IntoIterator<Item = &'a &'a [u64]>) -> usize {
    entries.into_iter().map(|entry| entry.len()).max().unwrap_or(0)
}

/// For each column, its products with the rows, none of whose entries has more than [`MAX_LEN`] / 2 terms.
pub fn matrix_product(k: Prime, rows: &[Line], columns: &[Line], check: Check) -> Result<Vec<Vec<Vec<u64>>>> {
    let (inner, margin) = (rows[0].len(), longest(rows.iter().flatten()).max(1) - 1);
    let lengths = Vec::from_iter(columns.iter().map(longest));
    // A product of two transforms costs about what one transform does.
    let work = |size: usize| {
        let pieces: u128 = lengths.iter().map(|len| len.div_ceil(size - margin) as u128).sum();
        let [outer, inner, size] = [rows.len(), inner, size].map(|n| n as u128);
        (outer * inner * (1 + pieces) + (2 * outer + inner) * pieces) * size * u128::from(size.ilog2() + 16)
    };
    let sizes = (4..=MAX_LEN.ilog2()).map(|exponent| 1 << exponent).filter(|&size| size > margin);
    let size = sizes.min_by_key(|&size| work(size)).expect("the rows are short enough");
    let (plan, stride) = (Plan::new(k, inner * (margin + 1), size), size - margin);
    let unit = TRANSFORM_COST * size * plan.auxiliary.max(1) / 2;
    let pieces = columns.iter().zip(&lengths).flat_map(|(column, &len)| {
        let piece =
            move |start: usize| column.iter().map(move |a| &a[start.min(a.len())..(start + stride).min(a.len())]);
        (0..len).step_by(stride).flat_map(piece)
    });
    let entries = Vec::from_iter(rows.iter().flatten().copied().chain(pieces));
    let transformed = |a: &&[u64]| check().map(|()| (!a.is_empty()).then(|| plan.spectrum(a, size)));
    let spectra: Vec<Option<Spectrum>> = parallel::map(&entries, unit * entries.len(), transformed)?;
    let lines = Vec::from_iter(spectra.chunks(inner));
    let (left, right) = lines.split_at(rows.len());
    let pairs = Vec::from_iter(itertools::iproduct!(right, left));
    let parts = parallel::map(&pairs, unit * pairs.len() * (inner + 2), |(piece, row)| {
        let terms = Vec::from_iter(row.iter().zip(**piece).filter_map(|(a, b)| a.as_ref().zip(b.as_ref())));
        check().map(|()| if terms.is_empty() { Vec::new() } else { plan.dot(&terms) })
    })?;
    let mut parts = parts.chunks(rows.len());
    let by_column = Vec::from_iter(lengths.iter().map(|len| Vec::from_iter(parts.by_ref().take(len.div_ceil(stride)))));
    let joined = |j: usize, i: usize| {
        let mut sum = vec![0; lengths[j] + margin];
        by_column[j].iter().zip((0..).step_by(stride)).for_each(|(part, at)| k.add_slice(&mut sum[at..], &part[i]));
        sum
    };
    let cost = pairs.len() * size / 2;
    Ok(parallel::tabulate(columns.len(), cost, |j| {
        parallel::tabulate(rows.len(), cost / columns.len(), |i| joined(j, i))
    }))
}
