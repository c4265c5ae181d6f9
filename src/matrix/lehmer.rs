//! The reduction of a wide lattice as in Lehmer's gcd: find the steps on leading terms, then replay them.
//!
//! A replay treats columns apart, so threads share it, and a short column costs little beside a long
//! one. The longest rows go first, each against the next longest, which keeps the short columns short.
//! All steps are unimodular, so nothing here has to be exact but the replay.

use std::cmp::Reverse;
use std::sync::Mutex;

use crate::arith::{Elem, Field, Poly};
use crate::base::{Result, checkpoint, cutoffs, lazy::lock, parallel};
use crate::dense::{self, Ring};

/// Adds `factor t^shift` times one row to another.
struct Step {
    target: usize,
    source: usize,
    factor: Elem,
    shift: usize,
}

/// Some columns of about the same degree, interleaved in each row.
struct Strip {
    columns: Vec<usize>,
    rows: Vec<Poly>,
}

impl Strip {
    /// One more than the degree in t.
    fn len(&self, row: usize) -> usize {
        self.rows[row].len().div_ceil(self.columns.len())
    }

    fn replay(&mut self, steps: &[Step]) -> Result<()> {
        for steps in steps.chunks(64) {
            checkpoint()?;
            for step in steps {
                let [target, source] = self.rows.get_disjoint_mut([step.target, step.source]).expect("the rows differ");
                target.add_multiple(&step.factor, source, step.shift * self.columns.len());
            }
        }
        Ok(())
    }
}

/// The known terms of an interleaved row, which stand from position `start` up.
struct Window<T> {
    start: usize,
    terms: Vec<T>,
}

impl<T> Window<T> {
    fn new(k: &impl Ring<Elem = T>, start: usize, terms: impl Iterator<Item = T>) -> Self {
        Self { start, terms: dense::trimmed(k, terms.collect()) }
    }

    fn end(&self) -> usize {
        self.start + self.terms.len()
    }
}

/// Rows that span the same lattice, and are in weak Popov form unless there are zero divisors.
pub fn reduce(k: &Field, width: usize, rows: &[Poly]) -> Result<Vec<Poly>> {
    let mut strips = strips(k, width, rows);
    loop {
        let size = strips.iter().map(|strip| strip.rows.iter().map(Poly::len).max().unwrap_or(0)).sum::<usize>();
        let mut plan = plan(k, &strips, (size / 32).max(cutoffs::LEHMER_WINDOW));
        // Each batch of steps is replayed while the next is found. It uses every row many times.
        let mut next = || Vec::from_iter(plan.by_ref().take((rows.len().pow(2) / 2).max(1024)));
        let mut steps = next();
        if steps.is_empty() {
            break;
        }
        let shared = Vec::from_iter(strips.iter_mut().map(Mutex::new));
        while !steps.is_empty() {
            let cost = steps.len() * size / 4;
            let replay = || parallel::map(&shared, cost, |strip| lock(strip).replay(&steps));
            let (replayed, later) = parallel::join(cost, replay, &mut next);
            steps = replayed.map(|_| later)?;
        }
    }
    let joined = |i: usize| {
        let entries = |strip: &Strip| strip.rows[i].deinterleaved(strip.columns.len());
        let entries = Vec::from_iter(strips.iter().flat_map(|strip| entries(strip).into_iter().zip(&strip.columns)));
        Poly::assemble(k, entries.iter().map(|(entry, j)| (entry, **j)), width)
    };
    Ok(parallel::tabulate(rows.len(), rows.iter().map(Poly::len).sum(), joined))
}

fn strips(k: &Field, width: usize, rows: &[Poly]) -> Vec<Strip> {
    let entries = parallel::each(rows, rows.iter().map(Poly::len).sum(), |row| row.deinterleaved(width));
    let lengths = Vec::from_iter((0..width).map(|j| entries.iter().map(|row| row[j].len()).max().unwrap_or(0)));
    let mut order = Vec::from_iter(0..width);
    order.sort_by_key(|&j| Reverse(lengths[j]));
    // Short columns will grow to the mean.
    let (mean, mut rest, mut strips) = (lengths.iter().sum::<usize>() / width + 1, &order[..], Vec::new());
    while let Some(&first) = rest.first() {
        let length = |j: usize| lengths[j].max(mean);
        let most = (cutoffs::LEHMER_STRIP / length(first)).clamp(1, width.div_ceil(8));
        let columns;
        (columns, rest) = rest.split_at(rest.iter().take(most).filter(|&&j| 2 * length(j) > length(first)).count());
        let part = |row: &Vec<Poly>| Poly::assemble(k, columns.iter().map(|&j| &row[j]).zip(0..), columns.len());
        strips.push(Strip { columns: columns.to_vec(), rows: entries.iter().map(part).collect() });
    }
    strips
}

/// The steps that about `budget` leading terms of each row decide.
fn plan<'a>(k: &'a Field, strips: &[Strip], budget: usize) -> Box<dyn Iterator<Item = Step> + Send + 'a> {
    let count = strips[0].rows.len();
    let lengths = Vec::from_iter((0..count).map(|i| strips.iter().map(|strip| strip.len(i)).max().unwrap_or(0)));
    let reaches = |strip: &Strip, depth: usize| (0..count).any(|i| strip.len(i) > lengths[i].saturating_sub(depth));
    let used = |depth: usize| strips.iter().filter(move |strip| reaches(strip, depth));
    let mut depth = budget;
    while depth > 4 && depth * used(depth).map(|strip| strip.columns.len()).sum::<usize>() > budget {
        depth = 2 * depth / 3;
    }
    let mut columns = Vec::from_iter(used(depth).flat_map(|strip| (0..strip.columns.len()).map(move |j| (strip, j))));
    columns.sort_by_key(|(strip, j)| strip.columns[*j]);
    let terms = |i: usize| {
        let at =
            move |d: usize| move |(strip, j): &(&Strip, usize)| strip.rows[i].coefficient(d * strip.columns.len() + j);
        let (low, columns) = (lengths[i].saturating_sub(depth), &columns);
        (low * columns.len(), (low..lengths[i]).flat_map(move |d| columns.iter().map(at(d))))
    };
    let (rows, width) = ((0..count).map(terms), columns.len());
    match k {
        Field::Word(k) => {
            let windows = rows.map(|(start, a)| Window::new(k, start, a.map(|c| c.word())));
            Box::new(steps(k, width, windows.collect(), Elem::Word))
        }
        k => Box::new(steps(k, width, rows.map(|(start, a)| Window::new(k, start, a)).collect(), |c| c)),
    }
}

/// Reduces rows that are known from some position up, until the longest might be one that is no longer known.
fn steps<R: Ring>(
    k: &R,
    width: usize,
    mut rows: Vec<Window<R::Elem>>,
    wrap: fn(R::Elem) -> Elem,
) -> impl Iterator<Item = Step> + Send {
    // For each column, the rows whose leading term lies there.
    let (mut holders, mut unknown) = (vec![Vec::new(); width], 0);
    for (i, row) in rows.iter().enumerate().filter(|(_, row)| !row.terms.is_empty()) {
        holders[row.end() % width].push(i);
    }
    let at_next_position = move || {
        let contested = holders.iter().filter(|rivals| rivals.len() > 1).flatten();
        let end = contested.map(|&i| rows[i].end()).max().filter(|&end| end > unknown)?;
        let rivals = &mut holders[end % width];
        let mut targets = Vec::from_iter(rivals.extract_if(.., |i| rows[*i].end() == end));
        // Among rows of one length, the best known has taken in the fewest shifts.
        let best = |among: &[usize]| among.iter().copied().max_by_key(|&i| (rows[i].end(), rows[i].terms.len()));
        let source = best(if targets.len() > 1 { &targets } else { rivals })?;
        rivals.extend(targets.extract_if(.., |i| *i == source));
        let inverse = k.inv(&k.neg(rows[source].terms.last()?))?;
        let step = |target: usize| {
            let [row, other] = rows.get_disjoint_mut([target, source]).expect("the rows differ");
            let len = row.terms.len().min(other.terms.len());
            row.terms.drain(..row.terms.len() - len);
            row.start = end - len;
            let factor = k.mul(&row.terms[len - 1], &inverse);
            k.axpy(&mut row.terms, &factor, &other.terms[other.terms.len() - len..]);
            dense::trim(k, &mut row.terms);
            match row.terms.is_empty() {
                true => unknown = unknown.max(row.start),
                false => holders[row.end() % width].push(target),
            }
            Step { target, source, factor: wrap(factor), shift: (end - other.end()) / width }
        };
        Some(Vec::from_iter(targets.into_iter().map(step)))
    };
    std::iter::from_fn(at_next_position).fuse().flatten()
}
