//! Results, and their JSON text.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use okutsu::{Matrix, RiemannRochSpace};
use rayon::prelude::*;
use serde_json::Value;

use crate::request::{deserves_threads, lock};

/// The texts that are begun before all earlier ones have been written.
const BACKLOG: usize = 128;

/// A result. A matrix or a basis stays in its compact form until it is written.
pub struct Answer {
    pub value: Value,
    pub matrix: Option<Matrix>,
    /// It has the basis whose key in the value is still null.
    pub space: Option<RiemannRochSpace>,
}

impl From<Value> for Answer {
    fn from(value: Value) -> Self {
        Self { value, matrix: None, space: None }
    }
}

impl Answer {
    /// Writes the JSON, for a request that began at `start`.
    pub fn write(&self, sink: &mut (dyn Write + Send), start: Instant) -> io::Result<()> {
        let json = serde_json::to_string(&self.value)?;
        if let Some((space, (before, after))) = self.space.as_ref().zip(json.split_once("\"basis\":null")) {
            // The text of a function has nothing to escape.
            let item = |i: usize| format!("{}\"{}\"", if i == 0 { "" } else { "," }, space.basis()[i]);
            write!(sink, "{before}\"basis\":[")?;
            write_in_order(sink, space.dimension(), item, start)?;
            return write!(sink, "]{after}");
        }
        let Some(matrix) = &self.matrix else { return sink.write_all(json.as_bytes()) };
        let rows: Vec<String> =
            matrix.to_string().lines().map(|row| format!("[\"{}\"]", row.replace(',', "\",\""))).collect();
        write!(sink, "{},\"matrix\":[{}]}}", &json[..json.len() - 1], rows.join(","))
    }
}

/// Writes `count` texts as they are made, since all together can take gigabytes.
fn write_in_order(
    sink: &mut (dyn Write + Send),
    count: usize,
    text: impl Fn(usize) -> String + Sync,
    start: Instant,
) -> io::Result<()> {
    let mut written = 0;
    while written < count && (written + 1 == count || !deserves_threads(start)) {
        sink.write_all(text(written).as_bytes())?;
        written += 1;
    }
    if written == count {
        return Ok(());
    }
    let (ready, out) = (Mutex::new(BTreeMap::new()), Mutex::new((sink, written)));
    let write_ready = |(sink, written): &mut (&mut (dyn Write + Send), usize)| {
        let take = |i: usize| lock(&ready).remove(&i);
        while let Some(text) = take(*written) {
            sink.write_all(String::as_bytes(&text))?;
            *written += 1;
        }
        Ok(())
    };
    let write_round = |first: usize| {
        let (taken, end) = (AtomicUsize::new(first), count.min(first + BACKLOG));
        (0..rayon::current_num_threads()).into_par_iter().try_for_each(|_| {
            while let Some(i) = Some(taken.fetch_add(1, Ordering::Relaxed)).filter(|&i| i < end) {
                let text = text(i);
                lock(&ready).insert(i, text);
                if let Ok(mut out) = out.try_lock() {
                    write_ready(&mut out)?;
                }
            }
            write_ready(&mut lock(&out))
        })
    };
    rayon::scope(|_| (written..count).step_by(BACKLOG).try_for_each(write_round))
}
