//! The zeta function of a curve over a finite field.
//!
//! Counting places is the plain route to the L-polynomial. The shortcuts in `methods` take polynomial time in the
//! genus and in the degree of the field. [`Zeta::coefficients`] takes whichever is estimated to be the cheapest.

mod cartier;
mod counting;
mod elliptic;
mod frobenius;
mod methods;
mod p_rank;
mod residues;
mod search;
mod superelliptic;
mod weil;
mod witt;

use std::sync::{Arc, Mutex};

use crate::algebra::{Integer, integer};
use crate::function_field::FunctionField;
use crate::runtime::control::{self, Control, Stage};
use crate::runtime::lazy::lock;
use crate::runtime::shortcut::report_plain;
use crate::runtime::{Lazy, Limits, Result};
use crate::{genus, riemann_roch};
use counting::Counter;
use weil::{Prefix, Weil, traces_of};

pub struct Zeta {
    /// The counts on the model with the lower degree in x.
    counter: Counter,
    /// The zeta function over the prime field, if the curve is defined there and has no hidden constants.
    descended: Option<Box<Zeta>>,
    /// The coefficients of the L-polynomial that a shortcut has found.
    known: Mutex<Vec<Integer>>,
    polynomial: Lazy<Vec<Integer>>,
    /// It is not kept by the field, so that the estimates of a new zeta function do not depend on earlier questions.
    search: superelliptic::Search,
}

/// Where the first coefficients of the L-polynomial come from.
enum Source<'a> {
    /// The curve itself, which is asked for so many of them.
    Own(usize),
    /// The zeta function of the curve's model over the prime field.
    Descended(&'a Zeta),
}

impl Zeta {
    pub fn new(field: &Arc<FunctionField>) -> Result<Self> {
        field.ensure_finite("counting")?;
        let is_narrower_exchanged = genus::preferred_model(field).degree() < field.degree();
        let field = if is_narrower_exchanged { field.exchanged() } else { field }.clone();
        let descended = match field.equation().lowered_multiple() {
            Some(f) if riemann_roch::constant_degree(&field)? == 1 => {
                Some(Self::new(&Arc::new(FunctionField::trusted(&f)))?.into())
            }
            _ => None,
        };
        Ok(Self {
            counter: Counter::new(field),
            descended,
            known: Mutex::default(),
            polynomial: Lazy::default(),
            search: superelliptic::Search::default(),
        })
    }

    fn field(&self) -> &Arc<FunctionField> {
        self.counter.field()
    }

    fn genus(&self) -> Result<usize> {
        riemann_roch::genus(self.field())
    }

    fn constant_degree(&self) -> Result<usize> {
        riemann_roch::constant_degree(self.field())
    }

    fn word_characteristic(&self) -> Option<u64> {
        self.field().k().characteristic().try_into().ok()
    }

    /// The order of the exact constant field.
    pub fn constants(&self) -> Result<Integer> {
        Ok(self.field().k().order().expect("a finite field").pow(self.constant_degree()?))
    }

    fn weil(&self) -> Result<Weil> {
        Ok(Weil { genus: self.genus()?, order: self.constants()? })
    }

    /// Estimated microseconds for so many [`counted_traces`](Self::counted_traces).
    fn counting_cost(&self, count: usize) -> Result<f64> {
        Ok(self.counter.cost(self.constant_degree()? * count))
    }

    /// The first [`traces`](Self::traces), by counting places.
    fn counted_traces(&self, count: usize) -> Result<Vec<Integer>> {
        let (c, order) = (self.constant_degree()?, self.constants()?);
        let places = self.counter.count(c * count)?;
        let points = |r: usize| {
            (1..=r).filter(|d| r.is_multiple_of(*d)).map(|d| Integer::from(places[c * d - 1]) * d).sum::<Integer>()
        };
        Ok((1..=count).map(|r| points(r) - order.pow(r) - Integer::ONE).collect())
    }

    /// The cheapest source of the coefficients up to a_count, and its estimated microseconds. All of them together can
    /// be cheaper than some, since the Jacobian then helps.
    fn source(&self, count: usize) -> Result<(Source<'_>, f64)> {
        if count == 0 || lock(&self.known).len() > count {
            return Ok((Source::Own(count), 0.0));
        }
        let own = |count: usize| {
            let shortcut = methods::ranked(self, count)?.first().map_or(f64::INFINITY, |(cost, _)| *cost);
            Ok((Source::Own(count), shortcut.min(self.counting_cost(count)?)))
        };
        let descended = self.descended.as_deref().map(|zeta| Ok((Source::Descended(zeta), zeta.polynomial_cost()?)));
        let whole = (count < self.genus()? && !methods::is_quick_count(self, count)?).then(|| own(self.genus()?));
        let sources = [Some(own(count)), whole, descended].into_iter().flatten().collect::<Result<Vec<_>>>()?;
        Ok(sources.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("the curve itself is a source"))
    }

    /// Before work of so many microseconds, seeks a model y^m = f(x) that the equation does not show. It tells whether
    /// there is a new one, which changes the estimates.
    pub fn seek_cyclic_model(&self, cost: f64) -> Result<bool> {
        let bound = cost.min(Limits::current().search_steps as f64);
        let seek = |zeta: &Self| superelliptic::SEARCH.attempt(zeta, &bound).map(|found| found.is_some());
        Ok(self.descended.as_deref().map_or(Ok(false), seek)? || seek(self)?)
    }

    /// Estimated microseconds for the numbers of places up to a degree over k, or the traces that they stand for, by
    /// the cheapest method. It is 0 for what is known.
    pub fn cost(&self, max_degree: usize) -> Result<f64> {
        Ok(self.source((max_degree / self.constant_degree()?).min(self.genus()?))?.1)
    }

    /// Estimated microseconds for the L-polynomial, by the cheapest method.
    pub fn polynomial_cost(&self) -> Result<f64> {
        Ok(self.source(self.genus()?)?.1)
    }

    /// The [`polynomial_cost`](Self::polynomial_cost) with no bound on memory, if it is past the limits as they are,
    /// and that bound is to blame for most of it.
    pub fn cost_with_more_memory(&self) -> Result<Option<f64>> {
        let (cost, limits) = (self.polynomial_cost()?, Limits::current());
        let roomy = Control::current().with_limits(Limits { coefficients: u64::MAX, ..limits });
        let lower = control::scoped(Some(roomy), || self.polynomial_cost())?;
        Ok((cost > limits.search_steps as f64 && lower < cost / 2.0).then_some(lower))
    }

    /// The coefficients of the L-polynomial up to a_count at least, for a count up to the genus, by the cheapest method.
    fn coefficients(&self, count: usize) -> Result<Vec<Integer>> {
        let of_traces = |traces: &[Integer]| traces.iter().fold(Prefix::one(), Prefix::with_trace).coefficients;
        let (source, cost) = self.source(count)?;
        let (source, cost) = if self.seek_cyclic_model(cost)? { self.source(count)? } else { (source, cost) };
        Limits::current().check_steps(cost)?;
        let known = lock(&self.known).clone();
        let count = match source {
            _ if count == 0 => return Ok(of_traces(&[])),
            _ if known.len() > count => return Ok(known),
            Source::Own(count) => count,
            Source::Descended(zeta) => {
                let traces = traces_of(zeta.l_polynomial(None)?);
                let degree = self.field().k().absolute_degree();
                return Ok(of_traces(&Vec::from_iter(traces.skip(degree - 1).step_by(degree).take(count))));
            }
        };
        for (_, method) in methods::ranked(self, count)? {
            if let Some(coefficients) = method.shortcut.attempt(self, &count)? {
                lock(&self.known).clone_from(&coefficients);
                return Ok(coefficients);
            }
        }
        report_plain("L-polynomial");
        Ok(of_traces(&self.counted_traces(count)?))
    }

    /// N_r - Q^r - 1 for r = 1, 2, ..., where N_r counts the points over the extension of degree r of
    /// the exact constant field, of order Q.
    pub fn traces(&self, count: usize) -> Result<Vec<Integer>> {
        let l = if count < self.genus()? { &self.coefficients(count)? } else { self.l_polynomial(None)? };
        Ok(traces_of(l).take(count).collect())
    }

    pub fn known_polynomial(&self) -> Option<&[Integer]> {
        self.polynomial.get().map(Vec::as_slice)
    }

    /// The L-polynomial. The class number is L(1), so in positive genus it can take the place of the middle
    /// coefficient, which is by far the dearest to count.
    pub fn l_polynomial(&self, class_number: Option<&Integer>) -> Result<&[Integer]> {
        let polynomial = || {
            let weil = self.weil()?;
            let count = weil.genus - usize::from(class_number.is_some());
            let mut half = self.coefficients(count)?;
            half.truncate(count + 1);
            half.extend(class_number.map(|h| h - weil.class_number_without_middle(&half)));
            lock(&self.known).clone_from(&half);
            Ok(weil.completed(half))
        };
        Ok(self.polynomial.get_or_try(polynomial)?)
    }

    /// The numbers of places of degree 1, 2, ... over k. From degree c g on they need the whole L-polynomial.
    pub fn place_counts<'a>(
        &self,
        max_degree: usize,
        l_polynomial: impl FnOnce() -> Result<&'a [Integer]>,
    ) -> Result<Vec<Integer>> {
        let c = self.constant_degree()?;
        let order = self.constants()?;
        let limits = Limits::current();
        let bits = (max_degree / c) as f64 * integer::bits(&order) as f64;
        limits.check_bits(bits)?;
        limits.check_coefficients(max_degree as f64 * (1.0 + bits / 64.0))?;
        let l = if max_degree / c < self.genus()? { &self.coefficients(max_degree / c)? } else { l_polynomial()? };
        let mut counts = vec![Integer::ZERO; max_degree];
        let stage = Stage::new("counting places", max_degree / c);
        for (r, trace) in (1..=max_degree / c).zip(traces_of(l)) {
            stage.advance(1)?;
            let smaller: Integer = (1..=r / 2).filter(|d| r.is_multiple_of(*d)).map(|d| &counts[c * d - 1] * d).sum();
            counts[c * r - 1] = (trace + order.pow(r) + Integer::ONE - smaller) / r;
        }
        Ok(counts)
    }
}
