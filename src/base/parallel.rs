//! Threads, for work that is large enough to pay for them. Costs estimate the whole in nanoseconds.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, OnceLock};
use std::time::Instant;

use rayon::prelude::*;

use super::control::{self, Control};
use super::{Result, cutoffs, lazy::lock};

static SEVERAL_CORES: LazyLock<bool> = LazyLock::new(|| {
    std::env::var_os("RAYON_NUM_THREADS").is_some() || std::thread::available_parallelism().is_ok_and(|n| n.get() > 1)
});

/// When work first came that a running pool would have shared.
static FIRST_CHANCE: OnceLock<Instant> = OnceLock::new();

/// Whether work of this cost would be shared.
#[inline]
pub fn pays(cost: usize) -> bool {
    cost >= cutoffs::STEAL_NANOSECONDS
        && match rayon::current_thread_index() {
            Some(_) => rayon::current_num_threads() > 1,
            None => cost >= cutoffs::HANDOVER_NANOSECONDS && deserves_pool(cost),
        }
}

/// One large step pays for the start of the pool, and so do many smaller ones.
fn deserves_pool(cost: usize) -> bool {
    let so_far = FIRST_CHANCE.get_or_init(Instant::now).elapsed().as_nanos();
    so_far + cost as u128 >= cutoffs::PARALLEL_NANOSECONDS as u128 && *SEVERAL_CORES && rayon::current_num_threads() > 1
}

/// How many pieces of work of this cost to start at once, where later ones may turn out needless.
pub fn width(cost: usize) -> usize {
    if pays(2 * cost) { rayon::current_num_threads() } else { 1 }
}

/// Runs the tasks `0..count` in the pool, under the caller's control.
fn run(count: usize, task: &(dyn Fn(usize) + Sync)) {
    let context = control::current();
    // Tasks differ widely in cost, so none is tied to many neighbours.
    let tasks = (0..count).into_par_iter().with_max_len(count.div_ceil(64));
    // While it waits, this thread may run other people's tasks, which must not see our context.
    control::scoped(None, || tasks.for_each(|i| control::scoped(context.clone(), || task(i))));
}

fn take<T>(slot: &Mutex<Option<T>>) -> T {
    lock(slot).take().expect("each task runs once")
}

/// Maps `work` over `items`, in order.
pub fn each<T: Sync, U: Send>(items: &[T], cost: usize, work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    if items.len() < 2 || !pays(cost) {
        return items.iter().map(work).collect();
    }
    let results = Vec::from_iter(items.iter().map(|_| Mutex::new(None)));
    run(items.len(), &|i| *lock(&results[i]) = Some(work(&items[i])));
    results.iter().map(take).collect()
}

/// Changes each of the `items` in place, given its index.
#[inline]
pub fn update<T: Send>(items: &mut [T], cost: usize, work: impl Fn(usize, &mut T) + Sync) {
    let from = |start: usize, items: &mut [T]| items.iter_mut().zip(start..).for_each(|(item, i)| work(i, item));
    if items.len() < 2 || !pays(cost) {
        return from(0, items);
    }
    let len = items.len().div_ceil(64);
    let chunks = Vec::from_iter(items.chunks_mut(len).map(Mutex::new));
    run(chunks.len(), &|i| from(i * len, &mut lock(&chunks[i])));
}

/// Maps work that can fail. The error is that of the first item that has one.
///
/// Such work is coarse, and its cost varies with the field. So the estimate may be too low, or 0: the
/// clock corrects it after the first items.
pub fn map<T: Sync, U: Send>(items: &[T], mut cost: usize, work: impl Fn(&T) -> Result<U> + Sync) -> Result<Vec<U>> {
    let (mut results, start) = (Vec::with_capacity(items.len()), (items.len() > 2).then(Instant::now));
    while results.len() < items.len() {
        let rest = &items[results.len()..];
        if rest.len() > 1 && pays(cost) {
            results.extend(each(rest, cost, &work).into_iter().collect::<Result<Vec<U>>>()?);
            break;
        }
        results.push(work(&rest[0])?);
        // The first item may be slow only because it warms the caches.
        let factor = (rest.len() as f64 / results.len() as f64).min(3.0);
        cost = start.map_or(0, |start| (start.elapsed().as_nanos() as f64 * factor) as usize);
    }
    Ok(results)
}

/// Two pieces of work, side by side.
pub fn join<A: Send, B: Send>(cost: usize, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    if !pays(cost) {
        return (a(), b());
    }
    let (a, b, first, second) = (Mutex::new(Some(a)), Mutex::new(Some(b)), Mutex::new(None), Mutex::new(None));
    run(2, &|i| if i == 0 { *lock(&first) = Some(take(&a)()) } else { *lock(&second) = Some(take(&b)()) });
    (take(&first), take(&second))
}

/// Runs `work` on a thread of the pool, from where even small steps are worth sharing.
pub fn inside<T: Send>(cost: usize, work: impl FnOnce() -> T + Send) -> T {
    if rayon::current_thread_index().is_some() { work() } else { join(cost, work, || ()).0 }
}

/// Takes the items, in order, through the stages, in order. An item need not wait for the last to finish.
pub fn pipeline<S: Send, T: Send>(stages: &mut [S], items: &mut [T], work: impl Fn(&mut S, &mut T) + Sync) {
    let stages = Vec::from_iter(stages.iter_mut().map(Mutex::new));
    let items = Vec::from_iter(items.iter_mut().map(Mutex::new));
    let grid = Grid {
        half_ready: Vec::from_iter(stages.iter().map(|_| items.iter().map(|_| AtomicBool::new(false)).collect())),
        context: control::current(),
        task: &|stage, item| work(&mut lock(&stages[stage]), &mut lock(&items[item])),
    };
    control::scoped(None, || rayon::scope(|scope| grid.offer(scope, 0, 0)));
}

/// Tasks of which each waits for its upper and its left neighbour. No thread ever blocks on another.
struct Grid<'a> {
    half_ready: Vec<Vec<AtomicBool>>,
    context: Option<Control>,
    task: &'a (dyn Fn(usize, usize) + Sync),
}

impl<'a> Grid<'a> {
    /// Tells a task that one of its neighbours has finished.
    fn offer(&'a self, scope: &rayon::Scope<'a>, i: usize, j: usize) {
        let Some(half_ready) = self.half_ready.get(i).and_then(|row| row.get(j)) else { return };
        if i == 0 || j == 0 || half_ready.swap(true, Ordering::AcqRel) {
            scope.spawn(move |scope| {
                control::scoped(self.context.clone(), || (self.task)(i, j));
                // A thread takes its newest task first, and so follows its item.
                self.offer(scope, i, j + 1);
                self.offer(scope, i + 1, j);
            });
        }
    }
}
