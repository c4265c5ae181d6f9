//! Vectors over a small prime, laid out for many combinations of them.

use super::Prime;
use crate::simd::modular::{self, PANEL};

/// For each panel of entries, that part of every vector.
pub struct Table {
    k: Prime,
    count: usize,
    panels: Vec<[u32; PANEL]>,
}

impl Table {
    /// `None` if the prime is large, or the vectors are too short to fill a panel.
    pub fn new(k: Prime, vectors: &[&[u64]]) -> Option<Self> {
        let len = vectors.iter().map(|vector| vector.len()).max().filter(|&len| len >= PANEL && k.is_small())?;
        let mut panels = vec![[0; PANEL]; len.div_ceil(PANEL) * vectors.len()];
        for (i, vector) in vectors.iter().enumerate() {
            for (slots, part) in panels[i..].iter_mut().step_by(vectors.len()).zip(vector.chunks(PANEL)) {
                slots.iter_mut().zip(part).for_each(|(slot, &c)| *slot = c as u32);
            }
        }
        Some(Self { k, count: vectors.len(), panels })
    }

    /// The sum of the first vectors, with these weights.
    pub fn combination(&self, weights: &[u64]) -> Vec<u64> {
        let mut sums = vec![[0; PANEL]; self.panels.len() / self.count];
        modular::weigh(&mut sums, weights, &self.panels, self.k.get() as u32, u64::MAX / self.k.get());
        sums.into_flattened()
    }
}
