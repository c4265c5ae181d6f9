//! Threads, for work that is large enough to pay for them. Costs estimate the whole in nanoseconds.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, OnceLock};
use std::time::Instant;

use super::control::{self, Control};
use super::{Result, crew, cutoffs, heap, lazy::lock};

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
    heap::prepare();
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
    // While it waits, this thread may run other people's tasks, which must not see our context.
    control::scoped(None, || crew::run(count, &|tasks| perform(&context, || tasks.for_each(task))));
}

fn perform(context: &Option<Control>, task: impl FnOnce()) {
    heap::prepare();
    control::scoped(context.clone(), task);
}

/// The results of such tasks. It is compiled once for each type of result, and away from the code of small inputs.
#[cold]
fn collect<U: Send>(count: usize, task: &(dyn Fn(usize) -> U + Sync)) -> Vec<U> {
    let results = Vec::from_iter((0..count).map(|_| Mutex::new(None)));
    run(count, &|i| *lock(&results[i]) = Some(task(i)));
    results.iter().map(|slot| lock(slot).take().expect("each task has run")).collect()
}

/// Maps `work` over the indices up to `count`, in order.
pub fn tabulate<U: Send>(count: usize, cost: usize, work: impl Fn(usize) -> U + Sync) -> Vec<U> {
    fn table<U: Send>(count: usize, cost: usize, work: &(dyn Fn(usize) -> U + Sync)) -> Vec<U> {
        if count > 1 && pays(cost) { collect(count, work) } else { (0..count).map(work).collect() }
    }
    table(count, cost, &work)
}

/// Maps `work` over `items`, in order.
pub fn each<T: Sync, U: Send>(items: &[T], cost: usize, work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    tabulate(items.len(), cost, |i| work(&items[i]))
}

/// Changes each of the `items` in place, given its index.
#[inline]
pub fn update<T: Send>(items: &mut [T], cost: usize, work: impl Fn(usize, &mut T) + Sync) {
    #[cold]
    fn in_chunks<T: Send>(items: &mut [T], work: &(dyn Fn(usize, &mut [T]) + Sync)) {
        let len = items.len().div_ceil(64);
        let chunks = Vec::from_iter(items.chunks_mut(len).map(Mutex::new));
        run(chunks.len(), &|i| work(i * len, &mut lock(&chunks[i])));
    }
    let from = |start: usize, items: &mut [T]| items.iter_mut().zip(start..).for_each(|(item, i)| work(i, item));
    if items.len() > 1 && pays(cost) { in_chunks(items, &from) } else { from(0, items) }
}

/// Maps work that can fail. The error is that of the first item that has one.
///
/// Such work is coarse, and its cost varies with the field. So the estimate may be too low, or 0: the
/// clock corrects it after the first items.
pub fn map<T: Sync, U: Send>(items: &[T], cost: usize, work: impl Fn(&T) -> Result<U> + Sync) -> Result<Vec<U>> {
    fn timed<U: Send>(count: usize, mut cost: usize, work: &(dyn Fn(usize) -> Result<U> + Sync)) -> Result<Vec<U>> {
        let (mut results, start) = (Vec::with_capacity(count), (count > 2).then(Instant::now));
        for done in 0..count {
            if count - done > 1 && pays(cost) {
                for result in collect(count - done, &|i| work(done + i)) {
                    results.push(result?);
                }
                break;
            }
            results.push(work(done)?);
            // The first item may be slow only because it warms the caches.
            let factor = ((count - done - 1) as f64 / (done + 1) as f64).min(3.0);
            cost = start.map_or(0, |start| (start.elapsed().as_nanos() as f64 * factor) as usize);
        }
        Ok(results)
    }
    timed(items.len(), cost, &|i| work(&items[i]))
}

/// Two pieces of work, side by side.
#[inline]
pub fn join<A: Send, B: Send>(cost: usize, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    fn both(cost: usize, tasks: [&mut (dyn FnMut() + Send); 2]) {
        if !pays(cost) {
            return tasks.into_iter().for_each(|task| task());
        }
        let tasks = tasks.map(Mutex::new);
        run(2, &|i| lock(&tasks[i])());
    }
    let (mut a, mut b, mut first, mut second) = (Some(a), Some(b), None, None);
    both(cost, [&mut || first = a.take().map(|a| a()), &mut || second = b.take().map(|b| b())]);
    first.zip(second).expect("each task runs once")
}

/// Runs `work` on a thread of the pool, from where even small steps are worth sharing.
pub fn inside<T: Send>(cost: usize, work: impl FnOnce() -> T + Send) -> T {
    join(if rayon::current_thread_index().is_some() { 0 } else { cost }, work, || ()).0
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
    control::scoped(None, || crew::scope(|scope| grid.offer(scope, 0, 0)));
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
                perform(&self.context, || (self.task)(i, j));
                // A thread takes its newest task first, and so follows its item.
                self.offer(scope, i, j + 1);
                self.offer(scope, i + 1, j);
                crew::stay_awake();
            });
        }
    }
}
