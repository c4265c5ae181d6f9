//! Times, and FLINT's beside them.

use std::hint::black_box;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use okutsu::Result;

pub type Outcome<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The least time of one call, in seconds, among 0.3 seconds of calls.
pub fn least_time<T>(mut work: impl FnMut() -> Result<T>) -> Result<f64> {
    let (mut least, mut spent, mut repeats) = (f64::INFINITY, 0.0, 1);
    while spent < 0.3 {
        let start = Instant::now();
        for _ in 0..repeats {
            black_box(work()?);
        }
        let elapsed = start.elapsed().as_secs_f64();
        (least, spent) = (least.min(elapsed / f64::from(repeats)), spent + elapsed);
        repeats *= if elapsed < 0.002 { 2 } else { 1 };
    }
    Ok(least)
}

pub fn shown(seconds: f64) -> String {
    let (value, unit) = [(1.0, "s"), (1e3, "ms")]
        .into_iter()
        .map(|(scale, unit)| (seconds * scale, unit))
        .find(|(value, _)| *value >= 1.0)
        .unwrap_or((seconds * 1e6, "µs"));
    format!("{value:.*} {unit}", usize::from(value < 10.0))
}

/// The process that times FLINT, if `OKUTSU_PYTHON` names an interpreter for it.
pub struct Flint(Option<Child>);

impl Flint {
    pub fn start() -> Outcome<Self> {
        let start = |python| {
            Command::new(python).arg("benches/flint_times.py").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()
        };
        Ok(Self(std::env::var_os("OKUTSU_PYTHON").map(start).transpose()?))
    }

    /// A time, with its ratio to FLINT's for a `task` in JSON, if there is one.
    pub fn beside(&mut self, seconds: f64, task: &str) -> Outcome<String> {
        let mut reply = String::new();
        if let Some(Child { stdin: Some(tasks), stdout: Some(replies), .. }) = &mut self.0 {
            writeln!(tasks, "{task}")?;
            if BufReader::new(replies).read_line(&mut reply)? == 0 {
                return Err("FLINT did not answer".into());
            }
        }
        Ok(reply
            .trim()
            .parse()
            .map_or_else(|_| shown(seconds), |theirs: f64| format!("{} ({:.2})", shown(seconds), seconds / theirs)))
    }

    pub fn finish(self) -> Outcome {
        self.0.map(|mut child| child.wait()).transpose()?;
        Ok(())
    }
}
