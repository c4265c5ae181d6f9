//! Weierstrass places, by Stöhr and Voloch's Wronskian of Hasse derivatives.
//!
//! The orders ε_i of a linear system are the first indices whose derivatives are independent. Mostly they are
//! 0, 1, 2, ..., and then any derivation gives the Wronskian, at far less cost. The Weierstrass places of a divisor D
//! are those of the system K - D, and those of the curve belong to D = 0.

use itertools::Itertools;

use super::hasse::{Series, at_series, generic_point};
use crate::algebra::{Echelon, Fraction, Poly, Ring, dense, integer, numerators};
use crate::function_field::{FunctionField, combination};
use crate::genus::{adjoint_divisor, canonical_divisor};
use crate::order::{Divisor, Part, Prime, word_sized};
use crate::riemann_roch::{
    constant_degree, dimension, genus, holomorphic_basis, holomorphic_expansions, riemann_roch_basis,
};
use crate::runtime::lazy::Memo;
use crate::runtime::{Error, Limits, Random, Result, checkpoint, parallel};

/// Places at which the classical orders are sought, before the Wronskian decides.
const PLACES_TRIED: usize = 3;

/// The divisors whose Wronskians and weights are kept.
const DIVISORS_KEPT: usize = 16;

struct Cache {
    wronskians: Memo<Divisor, (Vec<usize>, Fraction)>,
    weights: Memo<Divisor, Divisor>,
}

impl Default for Cache {
    fn default() -> Self {
        Self { wronskians: Memo::new(DIVISORS_KEPT), weights: Memo::new(DIVISORS_KEPT) }
    }
}

/// The linear system of the differentials h ω whose divisors are at least D.
struct System<'a> {
    field: &'a FunctionField,
    /// div ω - D, and a basis over k of its space.
    divisor: Divisor,
    basis: Vec<Fraction>,
    /// The dimension over the exact constant field.
    dimension: usize,
}

fn terms(z: &Fraction) -> usize {
    z.numerator().iter().map(Poly::len).sum()
}

/// The orders at a general point of the differentials whose divisors are at least `lower`.
pub fn general_orders(field: &FunctionField, lower: &Divisor) -> Result<Vec<usize>> {
    let (g, c) = (genus(field)?, constant_degree(field)?);
    // They are 0, 1, 2, ... unless p is at most the degree of the system.
    let is_tame = field.k().word_characteristic().is_none_or(|p| lower.degree() / c + p + 2 > (2 * g).into());
    if lower.is_zero() && (is_tame || has_classical_place(field)?) {
        return Ok((0..g).collect());
    }
    if is_tame {
        let count = dimension(field, &adjoint_divisor(field)?.sub(lower))? / c;
        Limits::current().check_basis(integer::to_f64(&count))?;
        return Ok((0..word_sized(&count)? as usize).collect());
    }
    Ok(System::new(field, lower)?.wronskian()?.0)
}

/// Whether a short search finds a place with the canonical orders 0 to g - 1. No place has lower ones than a general point.
fn has_classical_place(field: &FunctionField) -> Result<bool> {
    let g = genus(field)?;
    // A classical curve has fewer than g^3 special points.
    let degree = 1 + (2 * g as u64).saturating_pow(3).ilog(field.k().capped_order()) as usize;
    for base in field.bases_of_degree(degree).take(PLACES_TRIED) {
        if let Some(prime) = field.fibre(&base?).primes()?.iter().min_by_key(|prime| prime.degree()) {
            let expansions = holomorphic_expansions(field, prime, g)?;
            if Echelon::of(expansions)?.is_some_and(|space| space.rank() == g) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The Weierstrass places of a divisor D with their weights: the ramification divisor of the system K - D.
pub fn weierstrass_divisor(field: &FunctionField, lower: &Divisor) -> Result<Divisor> {
    field.cache::<Cache>().weights.get_or_try(lower, || {
        if lower.is_zero() && genus(field)? < 2 {
            return Ok(Divisor::default());
        }
        System::new(field, lower)?.weights()
    })
}

/// Some places, among which are all those with a function of degree up to `size` that has no other pole. There are none
/// unless the first `size` general orders are 0, 1, 2, ... and below p. The constant field must be k.
///
/// Each system of so many differentials is ramified at such a place, and two random ones have few others in common.
pub fn places_with_low_pole(field: &FunctionField, size: usize) -> Result<Vec<Prime>> {
    let (basis, adjoint) = (holomorphic_basis(field)?, adjoint_divisor(field)?);
    let random = &mut Random::new(1);
    let mut wronskians = Vec::new();
    for _ in 0..if size < basis.len() { 2 } else { 1 } {
        let member =
            |h| field.add(h, &combination(field, &Poly::random(field.k(), basis.len() - size, random), &basis[size..]));
        let basis = basis[..size].iter().map(member).collect();
        let system = System { field, divisor: adjoint.clone(), basis, dimension: size };
        let Some(wronskian) = system.classical_wronskian()? else { return Ok(Vec::new()) };
        wronskians.push(wronskian);
    }
    let zeros = field.algebra().common_zeros(&wronskians)?;
    let mut places = Vec::new();
    for (prime, _) in zeros.lcm(&adjoint.positive_part()).terms() {
        let unramified = -word_sized(&adjoint.multiplicity(prime))? * (size * (size + 1) / 2) as i64;
        let leading_terms: Vec<_> =
            wronskians.iter().map(|w| prime.initial_below(w, Some(unramified + 1))).try_collect()?;
        places.extend(leading_terms.iter().all(Option::is_none).then(|| prime.clone()));
    }
    Ok(places)
}

impl<'a> System<'a> {
    fn new(field: &'a FunctionField, lower: &Divisor) -> Result<Self> {
        let divisor = adjoint_divisor(field)?.sub(lower);
        if !lower.is_zero() {
            // The Wronskian has about the square of the dimension for its degree, and so has each step to it.
            Limits::current().check_coefficients(integer::to_f64(&dimension(field, &divisor)?).powi(3))?;
        }
        let basis =
            if lower.is_zero() { holomorphic_basis(field)?.to_vec() } else { riemann_roch_basis(field, &divisor)? };
        Ok(Self { field, divisor, dimension: basis.len() / constant_degree(field)?, basis })
    }

    /// The orders, and the Wronskian of the Hasse derivatives of those orders.
    fn wronskian(&self) -> Result<(Vec<usize>, Fraction)> {
        let field = self.field;
        if self.dimension == 0 {
            return Ok((Vec::new(), field.one()));
        }
        field.cache::<Cache>().wronskians.get_or_try(&self.divisor, || {
            let (rows, denominator) = numerators(field.ring(), &self.basis);
            let degree = word_sized(&self.divisor.degree())? as usize / constant_degree(field)?;
            for len in [self.dimension, degree + 1] {
                let point = generic_point(field, len)?;
                let moved = |a: &Vec<Poly>| at_series(field, &field.equation().with(a.clone()), &point, len);
                let series = rows.iter().map(|a| Ok(dense::padded(field, &moved(a)?, len)));
                let (orders, determinant) = eliminate(field, series.collect::<Result<_>>()?, len)?;
                if orders.len() == self.dimension {
                    let denominator = denominator.pow(self.dimension);
                    return Ok((orders, determinant.scaled(field.ring(), &field.ring().one(), &denominator)));
                }
            }
            Err(Error::internal("a linear system has too few orders"))
        })
    }

    /// The Wronskian by the derivation d / ω, which brings in no pole where f_x vanishes. `None` unless the orders
    /// are 0, 1, 2, ... and below p.
    ///
    /// With W(b) for the Wronskian of a_1, ..., a_i and b, Sylvester's identity says that of W(b) and W(c) is that of
    /// a_1, ..., a_i, b and c, times that of a_1, ..., a_i. So the steps are half the square of the dimension.
    fn classical_wronskian(&self) -> Result<Option<Fraction>> {
        let field = self.field;
        let ring = field.ring();
        let (rows, denominator) = numerators(ring, &self.basis);
        let mut minors = Vec::from_iter(rows.into_iter().map(|a| Fraction::integral(ring, a)));
        let mut wronskian = field.one();
        for _ in 0..self.dimension {
            let Some(least) = minors.iter().map(terms).position_min() else { return Ok(None) };
            let pivot = minors.swap_remove(least);
            if !minors.is_empty() {
                let (slope, inverse) = (field.derivation(&pivot), field.divide(&field.one(), &wronskian)?);
                let cost = parallel::cost([100, field.degree(), minors.iter().map(terms).sum()]);
                minors = parallel::map(&minors, cost, |z| {
                    checkpoint()?;
                    Ok(field.mul(&field.sub(&field.mul(&pivot, &field.derivation(z)), &field.mul(z, &slope)), &inverse))
                })?;
                minors.retain(|z| !z.is_zero());
            }
            wronskian = pivot;
        }
        Ok(Some(wronskian.scaled(ring, &ring.one(), &denominator.pow(self.dimension))))
    }

    /// The divisor of the Wronskian, plus the dimension times that of the system, plus Σ ε_i times that of the
    /// differential by which the derivatives are taken.
    fn weights(&self) -> Result<Divisor> {
        let n = self.dimension;
        if self.field.k().word_characteristic().is_none_or(|p| p >= n)
            && let Some(wronskian) = self.classical_wronskian()?
        {
            return self.weights_from(&wronskian, (0..n).sum(), adjoint_divisor(self.field)?);
        }
        self.weights_by_elimination()
    }

    fn weights_by_elimination(&self) -> Result<Divisor> {
        let (orders, wronskian) = self.wronskian()?;
        self.weights_from(&wronskian, orders.iter().sum(), canonical_divisor(self.field)?)
    }

    fn weights_from(&self, wronskian: &Fraction, sum_of_orders: usize, differential: &Divisor) -> Result<Divisor> {
        let shift = self.divisor.times(&self.dimension.into()).add(&differential.times(&sum_of_orders.into()));
        Ok(self.field.divisor(wronskian, Part::Whole)?.add(&shift))
    }
}

/// The pivot columns of a matrix, and the product of the pivots.
fn eliminate(field: &FunctionField, mut rows: Vec<Series>, width: usize) -> Result<(Vec<usize>, Fraction)> {
    let (mut columns, mut determinant) = (Vec::new(), field.one());
    for column in 0..width {
        let candidates = (0..rows.len()).filter(|&i| !rows[i][column].is_zero());
        let Some(best) = candidates.min_by_key(|&i| terms(&rows[i][column])) else { continue };
        let pivot = rows.swap_remove(best);
        determinant = field.mul(&determinant, &pivot[column]);
        columns.push(column);
        if !rows.is_empty() {
            let scaled = dense::scale(field, &pivot[column..], &field.divide(&field.small(-1), &pivot[column])?);
            for row in &mut rows {
                checkpoint()?;
                let c = row[column].clone();
                field.axpy(&mut row[column..], &c, &scaled);
            }
        }
    }
    Ok((columns, determinant))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{BiPoly, Field};
    use crate::runtime::Random;
    use crate::testing::prime_field;

    /// The models are singular above t = 0, and most are not monic.
    #[test]
    fn both_wronskians_give_the_same_weights() {
        let (random, mut classical) = (&mut Random::new(1), 0);
        for (p, (m, n)) in itertools::iproduct!([3, 5, 7, 101], [(6, 2), (3, 3), (2, 4), (3, 4), (2, 5)]) {
            let k = prime_field(p);
            let row = |j: usize| Poly::random(&k, m + 1, random).shifted_down(2 - j.min(2)).shifted(2 - j.min(2));
            let f = BiPoly::new(&k, (0..=n).map(row).collect()).primitive();
            let Ok(field) = crate::riemann_roch::function_field(&f).unwrap() else { continue };
            let g = genus(&field).unwrap();
            if g >= 2 {
                let system = System::new(&field, &Divisor::default()).unwrap();
                assert!(system.weights().unwrap() == system.weights_by_elimination().unwrap(), "{f:?}");
                classical += usize::from(system.classical_wronskian().unwrap().is_some());
            }
        }
        assert!(classical >= 10, "{classical}");
    }

    /// x^4 + t^4 + 1 has the orders 0, 1, 3 in characteristic 3, and x^2 = a (t^5 + 1) with a^2 = 2 has hidden constants.
    #[test]
    fn dependent_derivatives_are_noticed() {
        let field = |k: &Field, rows: &[&[i64]]| {
            crate::riemann_roch::function_field(&BiPoly::new(k, rows.iter().map(|row| Poly::small(k, row)).collect()))
                .unwrap()
                .unwrap()
        };
        let hermitian = field(&prime_field(3), &[&[1, 0, 0, 0, 1], &[], &[], &[], &[1]]);
        assert_eq!(System::new(&hermitian, &Divisor::default()).unwrap().classical_wronskian().unwrap(), None);
        for k in [prime_field(11), Field::Rationals] {
            let twisted = field(&k, &[&[-2, 0, 0, 0, 0, -4, 0, 0, 0, 0, -2], &[], &[], &[], &[1]]);
            assert_eq!((genus(&twisted).unwrap(), constant_degree(&twisted).unwrap()), (2, 2));
            let system = System::new(&twisted, &Divisor::default()).unwrap();
            assert!(system.classical_wronskian().unwrap().is_some());
            assert!(system.weights().unwrap() == system.weights_by_elimination().unwrap());
        }
    }
}
