//! Recognises the curves y^m = f(x), with f square-free and m prime to the characteristic.

use itertools::Itertools;

use crate::algebra::{BiPoly, Fraction, Poly, Ring, finite, integer};
use crate::function_field::{FunctionField, linear_relation};
use crate::map::ramification_divisor;
use crate::model::hyperelliptic_model;
use crate::om::BasePrime;
use crate::order::Divisor;
use crate::riemann_roch::{genus, principal_generator};
use crate::runtime::{Lazy, Result};
use crate::zeta::Zeta;

/// The curve y^m = f(x).
pub struct Superelliptic {
    pub m: usize,
    pub f: Poly,
}

/// The degree of a square-free f for which y^m = f(x) has this genus, if there is one.
pub fn degree_for(m: usize, genus: usize) -> Option<usize> {
    let twice_genus = |d: usize| (m - 1) * (d - 1) + 1 - integer::word_gcd(m as u64, d as u64) as usize;
    (m > 1).then(|| (1..=2).map(|more| 2 * genus / (m - 1) + more).find(|&d| twice_genus(d) == 2 * genus))?
}

impl Superelliptic {
    /// The field of this equation, with its x for t.
    pub fn field(&self) -> FunctionField {
        let k = self.f.field();
        FunctionField::trusted(&(&BiPoly::in_x(&Poly::monomial(k, self.m)) - &BiPoly::in_t(self.f.clone())))
    }

    /// The model of y^m = `top` / `bottom`, if that is a square-free polynomial times an m-th power.
    fn of_radicand(m: usize, top: &Poly, bottom: &Poly) -> Result<Option<Self>> {
        let (k, radicand) = (top.field(), top * &bottom.pow(m - 1));
        let mut f = Poly::constant(k, radicand.leading());
        for (part, multiplicity) in finite::square_free(&radicand)? {
            match multiplicity % m {
                0 => {}
                1 => f = &f * &part,
                _ => return Ok(None),
            }
        }
        // Recurrences for the powers of f start from its constant term.
        let points = (0..k.capped_order().min(f.len() as u64)).map(|i| k.element(i));
        let shift = points.into_iter().find(|c| !f.evaluate(c).is_zero()).unwrap_or_else(|| k.zero());
        Ok((!f.is_constant()).then(|| Self { m, f: f.taylor_shift(&shift) }))
    }

    /// The model in which x is the t of a field, if there is one.
    fn over_t(field: &FunctionField) -> Result<Option<Self>> {
        let (k, m, f) = (field.k(), field.degree(), field.equation());
        if k.characteristic_divides(m) || degree_for(m, genus(field)?).is_none() {
            return Ok(None);
        }
        if m == 2 {
            return Self::of_radicand(2, &(&f[1] * &f[1] - (&f[0] * &f[2]).scaled(&k.small(4))), &Poly::one(k));
        }
        if f[1..m].iter().all(Poly::is_zero)
            && let Some(model) = Self::of_radicand(m, &-&f[0], &f[m])?
        {
            return Ok(Some(model));
        }
        Self::over(field, &field.t())
    }

    /// The model whose x is a Möbius transform of a function z, if there is one.
    ///
    /// The roots of f are the finite points of total ramification. Only infinity may be a branch point of another kind.
    pub(super) fn over(field: &FunctionField, z: &Fraction) -> Result<Option<Self>> {
        let m = field.degree_of(z)?;
        let Some(d) = degree_for(m, genus(field)?).filter(|_| !field.k().characteristic_divides(m)) else {
            return Ok(None);
        };
        let different = ramification_divisor(field, z)?;
        let total = different.map(|_, exponent| u8::from(*exponent == (m - 1).into()).into());
        if total.degree() < d.into() {
            return Ok(None);
        }
        let branched: Vec<BasePrime> =
            different.terms().iter().map(|(prime, _)| field.point_below(z, prime)).try_collect()?;
        let rational = branched.iter().filter_map(BasePrime::finite).filter(|p| p.degree() == 1).unique();
        let moved = rational.map(|p| field.divide(&field.one(), &field.evaluate(p, z)?));
        let models = [Ok(z.clone())].into_iter().chain(moved).map(|x| Self::with_abscissa(field, &x?, m, &total));
        models.filter_map(Result::transpose).next().transpose()
    }

    /// The model with this x of degree m, if the `total` ramification outside its poles is the divisor of zeros of a y.
    fn with_abscissa(field: &FunctionField, x: &Fraction, m: usize, total: &Divisor) -> Result<Option<Self>> {
        let (k, poles) = (field.k(), field.poles(x)?);
        let zeros = total.filter(|prime| poles.multiplicity(prime).is_zero());
        let poles = poles.times(&zeros.degree());
        if poles.terms().iter().any(|(_, order)| order % m != 0) {
            return Ok(None);
        }
        let Some(y) = principal_generator(field, &zeros.sub(&poles.map(|_, order| order / m)))? else {
            return Ok(None);
        };
        let below: Vec<BasePrime> = zeros.terms().iter().map(|(prime, _)| field.point_below(x, prime)).try_collect()?;
        let f = below.iter().filter_map(BasePrime::finite).unique().fold(Poly::one(k), |f, p| f * p);
        let power = field.algebra().power(&y, &m.into())?.expect("the exponent is positive");
        let Some(weights) = linear_relation(field.ring(), &[field.evaluate(&f, x)?, power])? else { return Ok(None) };
        Self::of_radicand(m, &f.scaled(&k.neg(&weights.coefficient(0))), &Poly::one(k))
    }

    /// A model of degree 2. By Castelnuovo's inequality, a map of degree n up to g would factor through its x.
    fn hyperelliptic(field: &FunctionField) -> Result<Option<Self>> {
        let g = genus(field)?;
        let degrees = [field.degree(), field.equation().degree_in_t()];
        if field.k().characteristic_divides(2) || degrees.iter().any(|&n| n <= g && n % 2 == 1) {
            return Ok(None);
        }
        hyperelliptic_model(field)?.map_or(Ok(None), |model| Self::over_t(&model.field))
    }

    /// A model of a field of positive genus without further constants. It is found for every hyperelliptic curve, and
    /// for m above 2 where t or x can serve as the new x, or where the [search](super::hidden) has found one.
    pub fn of(zeta: &Zeta) -> Result<Option<&Self>> {
        #[derive(Default)]
        struct Evident(Lazy<Option<Superelliptic>>);
        let field = zeta.field();
        let find = || {
            let covers = [field, field.exchanged()].into_iter().map(|field| Self::over_t(field));
            match covers.filter_map(Result::transpose).next() {
                Some(model) => model.map(Some),
                None => Self::hyperelliptic(field),
            }
        };
        Ok(field.cache::<Evident>().0.get_or_try(find)?.as_ref().or(zeta.search.model()))
    }
}
