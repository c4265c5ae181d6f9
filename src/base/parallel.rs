//! Threads, for work that is large enough to pay for them. Costs estimate the whole in nanoseconds.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex};

use rayon::prelude::*;

use super::{Result, control, cutoffs, lazy::lock};

static SEVERAL_CORES: LazyLock<bool> = LazyLock::new(|| {
    std::env::var_os("RAYON_NUM_THREADS").is_some() || std::thread::available_parallelism().is_ok_and(|n| n.get() > 1)
});

static HAS_STARTED: AtomicBool = AtomicBool::new(false);

/// Whether work of this cost would be shared.
#[inline]
pub fn pays(cost: usize) -> bool {
    cost >= cutoffs::STEAL_NANOSECONDS
        && match rayon::current_thread_index() {
            Some(_) => rayon::current_num_threads() > 1,
            None if HAS_STARTED.load(Relaxed) => cost >= cutoffs::HANDOVER_NANOSECONDS,
            None => cost >= cutoffs::PARALLEL_NANOSECONDS && *SEVERAL_CORES,
        }
}

/// How many pieces of work of this cost to start at once, where later ones may turn out needless.
pub fn width(cost: usize) -> usize {
    if pays(2 * cost) { rayon::current_num_threads() } else { 1 }
}

/// Runs the tasks `0..count` in the pool, under the caller's control.
fn run(count: usize, task: &(dyn Fn(usize) + Sync)) {
    HAS_STARTED.store(*SEVERAL_CORES, Relaxed);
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

/// The same for work that can fail. The error is that of the first item that has one.
pub fn map<T: Sync, U: Send>(items: &[T], cost: usize, work: impl Fn(&T) -> Result<U> + Sync) -> Result<Vec<U>> {
    if pays(cost) { each(items, cost, work).into_iter().collect() } else { items.iter().map(work).collect() }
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
    join(cost, work, || ()).0
}
