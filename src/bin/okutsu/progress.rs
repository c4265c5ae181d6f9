//! The progress bar and the hard deadline of a single computation.

use std::io::{IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use okutsu::{Control, Progress, Result};

use crate::request::{guarded, lock};

const QUIET: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
/// How long one arithmetic step may run past the deadline, before the process ends without it.
const GRACE: Duration = Duration::from_millis(300);

fn show(bar: &ProgressBar, progress: Option<Progress>) {
    let running = progress.filter(|progress| progress.done < progress.total);
    let template =
        if running.is_some() { "{elapsed:>4} [{bar:30}] {percent:>3}% {msg}" } else { "{elapsed:>4} {spinner} {msg}" };
    bar.set_style(
        ProgressStyle::with_template(template)
            .expect("the template is valid")
            .progress_chars("=> ")
            .tick_chars("|/-\\ "),
    );
    bar.set_message(running.map_or("computing", |progress| progress.stage));
    bar.set_length(running.map_or(1, |progress| progress.total));
    bar.set_position(running.map_or(0, |progress| progress.done));
    bar.tick();
}

/// Runs `work` under `control`. On a terminal, a bar appears once it has taken a second.
pub fn watched<T>(control: Control, timeout: Option<Duration>, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let is_terminal = std::io::stderr().is_terminal();
    if !is_terminal && timeout.is_none() {
        return guarded(|| control.try_run(work));
    }
    let (latest, start) = (Arc::new(Mutex::new(None)), Instant::now());
    let (seen, (running, finished)) = (latest.clone(), mpsc::channel::<()>());
    let control =
        if is_terminal { control.with_progress(move |progress| *lock(&seen) = Some(progress)) } else { control };
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut bar = None;
            while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                if timeout.is_some_and(|timeout| start.elapsed().saturating_sub(GRACE) > timeout) {
                    bar.iter().for_each(ProgressBar::finish_and_clear);
                    let _ = writeln!(std::io::stderr(), "error (interrupted): the computation ran out of time");
                    std::process::exit(1);
                }
                if is_terminal && start.elapsed() > QUIET {
                    let progress = *lock(&latest);
                    show(bar.get_or_insert_with(|| ProgressBar::new(1).with_elapsed(start.elapsed())), progress);
                }
            }
            bar.iter().for_each(ProgressBar::finish_and_clear);
        });
        let result = guarded(|| control.try_run(work));
        drop(running);
        result
    })
}
