//! What is known of the classes of one curve, and the choice between index calculus and steps in the Jacobian.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::class_number::{self, cheapest_plan};
use super::index_calculus::{self, IndexCalculus};
use super::order::{OrderSearch, order_dividing};
use super::rational;
use crate::algebra::Integer;
use crate::function_field::FunctionField;
use crate::jacobian::{Class, Jacobian};
use crate::order::Divisor;
use crate::riemann_roch;
use crate::runtime::control::{self, Control};
use crate::runtime::shortcut::{Shortcut, report_plain};
use crate::runtime::{ErrorKind, Lazy, Limits, Result};
use crate::zeta::Zeta;

/// How many times the estimate of the other route either may take, once its true cost begins to show.
const PATIENCE: f64 = 4.0;
/// About how often the plain route repeats its longest search.
const SEARCHES: f64 = 8.0;
/// About the additions in the Jacobian that an order takes, given the class number.
const ADDITIONS_PER_ORDER: f64 = 2000.0;

/// The question is the estimated microseconds of the plain route.
const BY_INDEX_CALCULUS: Shortcut<Classes, f64, Arc<IndexCalculus>> = Shortcut {
    name: "class group by index calculus",
    pays: |classes, plain_cost| Ok(classes.calculus_cost()? < *plain_cost),
    answer: |classes, plain_cost| classes.calculus(PATIENCE * plain_cost.max(4.0 * classes.calculus_cost()?)),
};

pub struct Classes {
    pub field: Arc<FunctionField>,
    zeta: Lazy<Zeta>,
    jacobian: Lazy<Arc<Jacobian>>,
    class_number: Lazy<Integer>,
    calculus: Lazy<Arc<IndexCalculus>>,
    calculus_cost: Lazy<f64>,
    orders_sought: AtomicUsize,
}

impl Classes {
    pub fn new(field: &Arc<FunctionField>) -> Self {
        Self {
            field: field.clone(),
            zeta: Lazy::default(),
            jacobian: Lazy::default(),
            class_number: Lazy::default(),
            calculus: Lazy::default(),
            calculus_cost: Lazy::default(),
            orders_sought: AtomicUsize::new(0),
        }
    }

    pub fn zeta(&self) -> Result<&Zeta> {
        self.zeta.get_or_try(|| Zeta::new(&self.field))
    }

    /// The Jacobian whose base is a place of small degree.
    pub fn jacobian(&self) -> Result<&Arc<Jacobian>> {
        self.jacobian.get_or_try(|| Jacobian::new(&self.field, riemann_roch::small_place(&self.field)?).map(Arc::new))
    }

    /// Estimated microseconds for one addition in the Jacobian.
    pub(super) fn addition_cost(&self) -> Result<f64> {
        Ok(Jacobian::cost_in_genus(
            riemann_roch::constant_degree(&self.field)? * (riemann_roch::genus(&self.field)? + 1),
        ))
    }

    fn calculus_cost(&self) -> Result<f64> {
        self.calculus_cost.get_or_try(|| index_calculus::cost(&self.field)).copied()
    }

    /// The index calculus, unless the true numbers of places make it dearer than so many microseconds.
    fn calculus(&self, patience: f64) -> Result<Option<Arc<IndexCalculus>>> {
        if self.calculus.get().is_none()
            && let Some(calculus) = IndexCalculus::new(&self.field, patience)?
        {
            self.calculus.publish(Arc::new(calculus));
        }
        Ok(self.calculus.get().filter(|calculus| calculus.highest_estimate <= patience).cloned())
    }

    /// The index calculus, if it has been done.
    pub(super) fn known_calculus(&self) -> Option<&IndexCalculus> {
        self.calculus.get().map(Arc::as_ref)
    }

    /// The index calculus, if it has been done, and finds the logarithms of some divisors sooner than steps find orders.
    pub(super) fn calculus_for(&self, divisors: &[Divisor]) -> Result<Option<&IndexCalculus>> {
        let by_steps = ADDITIONS_PER_ORDER * self.addition_cost()?;
        Ok(self
            .known_calculus()
            .filter(|calculus| divisors.iter().all(|divisor| calculus.logarithm_cost(divisor) < by_steps)))
    }

    /// A result by index calculus, if that is cheaper than the estimate for the `plain` route.
    ///
    /// No estimate foresees a high rank or a large prime in a logarithm. So the plain route also gives way as soon as
    /// its searches would cost more than the index calculus.
    pub(super) fn by_calculus_or<T>(
        &self,
        by_calculus: impl FnOnce(Arc<IndexCalculus>) -> Result<T>,
        plain_cost: f64,
        plain: impl Fn() -> Result<T>,
    ) -> Result<T> {
        if let Some(calculus) = BY_INDEX_CALCULUS.attempt(self, &plain_cost)? {
            return by_calculus(calculus);
        }
        report_plain("class group");
        let mut limits = Limits::current();
        let budget = (self.calculus_cost()? / SEARCHES).max(PATIENCE * plain_cost);
        if budget < limits.search_steps as f64 {
            limits.search_steps = budget as u64;
            match control::scoped(Some(Control::current().with_limits(limits)), &plain) {
                Err(error) if error.kind() == ErrorKind::Limit => {}
                outcome => return outcome,
            }
            if let Some(calculus) = BY_INDEX_CALCULUS.attempt(self, &f64::INFINITY)? {
                return by_calculus(calculus);
            }
        }
        plain()
    }

    pub fn class_number(&self) -> Result<&Integer> {
        self.class_number.get_or_try(|| {
            if let Some(calculus) = self.known_calculus() {
                return Ok(calculus.group().order());
            }
            let (field, zeta) = (&self.field, self.zeta()?);
            class_number::seek_cyclic_model(field, zeta, self.calculus_cost()?)?;
            let plain = || class_number::class_number(field, zeta, || Ok(self.jacobian()?));
            self.by_calculus_or(|calculus| Ok(calculus.group().order()), class_number::rival_cost(field, zeta)?, plain)
        })
    }

    pub fn l_polynomial(&self) -> Result<&[Integer]> {
        class_number::l_polynomial(&self.field, self.zeta()?, || self.class_number())
    }

    /// The effort that the next small order is worth. It is none once the class number is known.
    fn order_search(&self) -> Result<OrderSearch> {
        if self.class_number.get().is_some() || self.known_calculus().is_some() {
            return Ok(OrderSearch::default());
        }
        let class_number_cost = cheapest_plan(&self.field, self.zeta()?, 0)?.1.min(self.calculus_cost()?);
        Ok(OrderSearch::new(
            class_number_cost,
            self.addition_cost()?,
            self.orders_sought.fetch_add(1, Ordering::Relaxed),
        ))
    }

    /// The order of the class of a divisor of degree 0, or 0 if it is infinite.
    pub fn order(&self, divisor: &Divisor, known_primes: &[Integer]) -> Result<Integer> {
        if !self.field.k().is_finite() {
            return rational::order(&self.field, divisor);
        }
        let search = self.order_search()?;
        if let Some(order) = search.least_principal_multiple(&self.field, divisor)? {
            return Ok(order);
        }
        if !search.uses_jacobian() {
            self.class_number()?;
            if let Some(calculus) = self.calculus_for(std::slice::from_ref(divisor))? {
                return Ok(calculus.group().order_of(&calculus.logarithm(divisor)?));
            }
        }
        let jacobian = self.jacobian()?;
        self.order_after(&search, jacobian, &jacobian.class(divisor)?, known_primes)
    }

    /// The order of a class, or 0 if it is infinite.
    pub fn order_of_class(&self, jacobian: &Jacobian, class: &Class, known_primes: &[Integer]) -> Result<Integer> {
        match self.field.k().is_finite() {
            true => self.order_after(&self.order_search()?, jacobian, class, known_primes),
            false => rational::order(&self.field, &jacobian.divisor(class)?),
        }
    }

    /// The order of a class, from the class number if the search finds no multiple of it.
    fn order_after(
        &self,
        search: &OrderSearch,
        jacobian: &Jacobian,
        class: &Class,
        known_primes: &[Integer],
    ) -> Result<Integer> {
        let multiple = search.killing_multiple(jacobian, class)?.map_or_else(|| self.class_number().cloned(), Ok)?;
        order_dividing(jacobian, class, &multiple, known_primes)
    }
}
