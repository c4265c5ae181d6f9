//! Requests, and what consecutive ones share.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread::available_parallelism;
use std::time::{Duration, Instant};

use okutsu::{BigInt, Control, Curve, CurveFile, Error, ErrorKind, Limits, Result};
use rayon::prelude::*;
use serde_json::{Map, Value};

use crate::answer::Answer;
use crate::{curves, invalid, local};

/// A request that has taken this long is worth the start of threads.
const LONG_REQUEST: Duration = Duration::from_millis(5);

pub fn deserves_threads(start: Instant) -> bool {
    static SEVERAL_CORES: LazyLock<bool> = LazyLock::new(|| available_parallelism().is_ok_and(|n| n.get() > 1));
    start.elapsed() >= LONG_REQUEST && *SEVERAL_CORES
}

pub struct Request {
    /// In lower case.
    keys: Map<String, Value>,
    pub start: Instant,
}

impl Request {
    pub fn new(value: Value) -> Result<Self> {
        let Value::Object(object) = value else {
            return Err(Error::new(ErrorKind::Syntax, "a request must be a JSON object"));
        };
        if object.keys().all(|key| key.bytes().all(|c| c.is_ascii_lowercase() || c == b'_')) {
            return Ok(Self { keys: object, start: Instant::now() });
        }
        let mut keys = Map::new();
        for (key, value) in object {
            let key = key.trim().to_lowercase().replace('-', "_");
            if keys.insert(key.clone(), value).is_some() {
                return Err(invalid(format!("the request has the key `{key}` twice")));
            }
        }
        Ok(Self { keys, start: Instant::now() })
    }

    /// Supplies the keys that the request lacks.
    pub fn set_defaults<'a>(&mut self, defaults: impl IntoIterator<Item = (&'a str, &'a Option<String>)>) {
        for (key, value) in defaults.into_iter().filter(|(_, value)| value.is_some()) {
            self.keys.entry(key).or_insert_with(|| value.clone().into());
        }
    }

    pub fn id(&self) -> &Value {
        self.keys.get("id").unwrap_or(&Value::Null)
    }

    /// A string, or a number or a list of them as text. `null` counts as absent.
    pub fn optional(&self, key: &str) -> Result<Option<Cow<'_, str>>> {
        fn plain(value: &Value) -> Option<Cow<'_, str>> {
            match value {
                Value::String(text) => Some(text.into()),
                Value::Number(number) => Some(number.as_str().into()),
                Value::Array(items) => Some(items.iter().map(plain).collect::<Option<Vec<_>>>()?.join(",").into()),
                _ => None,
            }
        }
        let value = self.keys.get(key).filter(|value| !value.is_null());
        value.map(|value| plain(value).ok_or_else(|| invalid(format!("`{key}` must be a string")))).transpose()
    }

    pub fn text(&self, key: &str) -> Result<Cow<'_, str>> {
        let others =
            || self.keys.keys().take(12).map(|key| key.chars().take(30).collect()).collect::<Vec<String>>().join(", ");
        self.optional(key)?.ok_or_else(|| invalid(format!("the request needs the key `{key}`, and has: {}", others())))
    }

    pub fn count(&self, key: &str) -> Result<usize> {
        let text = self.text(key)?;
        let digits = text.trim().trim_end_matches(".0");
        if digits.is_empty() || !digits.bytes().all(|c| c.is_ascii_digit()) {
            return Err(invalid(format!("`{key}` must be a whole number that is not negative")));
        }
        // The limits refuse so large a number, and say why.
        Ok(digits.parse().unwrap_or(usize::MAX).min(1 << 40))
    }

    pub fn flag(&self, key: &str) -> Result<bool> {
        self.keys
            .get(key)
            .filter(|value| !value.is_null())
            .map_or(Ok(false), |value| value.as_bool().ok_or_else(|| invalid(format!("`{key}` must be true or false"))))
    }

    /// The list of the descriptions of `items`. Threads share them, once the request has shown that it is not small.
    pub fn list<T: Sync>(&self, items: &[T], describe: impl Fn(&T) -> Result<Value> + Sync) -> Result<Value> {
        let early = items.iter().take_while(|_| !deserves_threads(self.start));
        let mut values = early.map(&describe).collect::<Result<Vec<Value>>>()?;
        let rest = &items[values.len()..];
        let described: Vec<Result<Value>> = if rest.len() > 1 {
            let control = Control::current();
            rest.par_iter().with_max_len(1).map(|item| control.try_run(|| describe(item))).collect()
        } else {
            rest.iter().map(describe).collect()
        };
        values.extend(described.into_iter().collect::<Result<Vec<Value>>>()?);
        Ok(values.into())
    }

    /// The texts of a curve whose equation is under `key`.
    pub fn curve_file(&self, key: &str, variables: &str) -> Result<CurveFile> {
        self.with_equation(self.text(key)?.into_owned(), variables)
    }

    /// Those of the request's own curve. A long equation is worth moving, so it leaves an empty one behind.
    fn take_curve_file(&mut self) -> Result<CurveFile> {
        let Some(Value::String(text)) = self.keys.get_mut("curve") else {
            return self.curve_file("curve", "variables");
        };
        let equation = std::mem::take(text);
        self.with_equation(equation, "variables")
    }

    fn with_equation(&self, equation: String, variables: &str) -> Result<CurveFile> {
        let mut file = CurveFile::default();
        file.equation = equation;
        file.field = self.optional("field")?.map(Cow::into_owned);
        file.variables = self.optional(variables)?.map(Cow::into_owned);
        Ok(file)
    }
}

/// An integer of any size, as a JSON number.
pub fn number(n: &BigInt) -> Value {
    i64::try_from(n)
        .map_or_else(|_| Value::Number(n.to_string().parse().expect("an integer is a JSON number")), Value::from)
}

pub fn strings<T: ToString>(items: impl IntoIterator<Item = T>) -> Value {
    items.into_iter().map(|item| item.to_string()).collect()
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work`, and turns a panic into an error.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::new(ErrorKind::Internal, format!("this is a bug in okutsu: {}", message.unwrap_or("a panic"))))
    })
}

/// Curves that are kept for later requests.
const RECENT_CURVES: usize = 4;

type Slot = Arc<Mutex<Option<Curve>>>;

pub struct Session {
    pub limits: Limits,
    pub timeout: Option<Duration>,
    recent: Mutex<VecDeque<(Arc<CurveFile>, Slot)>>,
}

impl Session {
    pub fn new(limits: Limits, timeout: Option<Duration>) -> Self {
        Self { limits, timeout, recent: Mutex::default() }
    }

    pub fn control(&self, timeout: Option<Duration>) -> Control {
        let control = Control::new().with_limits(self.limits);
        if let Some(timeout) = timeout { control.with_timeout(timeout) } else { control }
    }

    /// The curve of a text. While one job reads it, the others that need it wait.
    pub fn curve(&self, file: CurveFile) -> Result<Curve> {
        let file = Arc::new(file);
        let (slot, _evicted) = {
            let mut recent = lock(&self.recent);
            let known =
                recent.iter().position(|(known, _)| *known == file).and_then(|position| recent.remove(position));
            recent.push_front(known.unwrap_or_else(|| (file.clone(), Slot::default())));
            (recent[0].1.clone(), if recent.len() > RECENT_CURVES { recent.pop_back() } else { None })
        };
        let mut curve = lock(&slot);
        match &*curve {
            Some(curve) => Ok(curve.clone()),
            None => Ok(curve.insert(file.curve()?).clone()),
        }
    }

    pub fn answer(&self, request: &mut Request) -> Result<Answer> {
        let op = request.text("op")?.trim().to_lowercase().replace('_', "-");
        if let Some((_, operation)) = curves::OPERATIONS.iter().find(|(name, _)| *name == op) {
            return operation(&self.curve(request.take_curve_file()?)?, request);
        }
        if let Some((_, operation)) = local::OPERATIONS.iter().find(|(name, _)| *name == op) {
            return operation(request).map(Answer::from);
        }
        let names: Vec<&str> = curves::OPERATIONS
            .iter()
            .map(|(name, _)| *name)
            .chain(local::OPERATIONS.iter().map(|(name, _)| *name))
            .collect();
        Err(invalid(format!(
            "there is no op `{}`: the ops are {}",
            op.chars().take(40).collect::<String>(),
            names.join(", ")
        )))
    }
}
