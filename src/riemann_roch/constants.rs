//! Irreducibility and the exact constant field, which L(0) decides where no cheap proof does.
//!
//! For a square-free equation, L(0) is a product of fields: the constants of each component.

use super::shortcuts::components;
use super::{echelon_basis, reduced_basis};
use crate::algebra::{BiPoly, Fraction, Poly, Ring, factor};
use crate::function_field::{FunctionField, linear_relation};
use crate::genus::irreducibility::{Verdict, evident_factor, has_too_few_singularities_to_split, judge};
use crate::genus::{euler_characteristic, preferred_model};
use crate::order::Divisor;
use crate::runtime::{Error, Lazy, Random, Result};

/// A generator of the exact constant field over k.
pub struct Constants {
    pub generator: Fraction,
    pub minimal_polynomial: Poly,
}

/// The function field of an equation in which x occurs, or else an irreducible factor of the equation.
pub fn function_field(f: &BiPoly) -> Result<Result<FunctionField, BiPoly>> {
    let field = FunctionField::trusted(f);
    let Some(mut factor) = proper_factor(&field)? else { return Ok(Ok(field)) };
    while factor.len() > 1
        && let Some(smaller) = proper_factor(&FunctionField::trusted(&factor))?
    {
        factor = smaller;
    }
    Ok(Err(factor.normalised()))
}

/// A proper factor of the equation, unless that is irreducible.
pub fn proper_factor(field: &FunctionField) -> Result<Option<BiPoly>> {
    let f = field.equation();
    if let Some(factor) = evident_factor(f)? {
        return Ok(Some(factor));
    }
    let model = preferred_model(field);
    let is_exchanged = !std::ptr::eq(model, field);
    let factor = match judge(model)? {
        Verdict::AbsolutelyIrreducible => {
            field.set_absolutely_irreducible();
            return Ok(None);
        }
        Verdict::Irreducible => return Ok(None),
        Verdict::Factor(factor) if is_exchanged => factor.swapped(),
        Verdict::Factor(factor) => factor,
        // The exchanged model cannot see a factor that is inseparable in x, which has no discriminant.
        Verdict::Open
            if is_exchanged
                && field.is_separable()
                && let common = f.gcd(&f.derivative_in_x())?
                && !common.is_constant() =>
        {
            common
        }
        Verdict::Open => match constants_or_zero_divisor(field)? {
            Err(zero_divisor) => f.gcd(&zero_divisor.top())?,
            Ok(constants) => {
                field.cache::<Lazy<Constants>>().publish(constants);
                return Ok(None);
            }
        },
    };
    let cofactor = f.exact_quotient(&factor).ok_or_else(|| Error::internal("a factor does not divide"))?;
    Ok([factor, cofactor].map(|a| a.normalised()).into_iter().min_by_key(|a| (a.len(), a.to_vec())))
}

pub fn constants(field: &FunctionField) -> Result<&Constants> {
    field.cache::<Lazy<Constants>>().get_or_try(|| {
        if field.equation().degree_in_t() == 0 {
            let minimal_polynomial = field.equation().at_t(&field.k().zero()).monic();
            return Ok(Constants { generator: field.x(), minimal_polynomial });
        }
        if field.is_known_absolutely_irreducible() || has_too_few_singularities_to_split(preferred_model(field))? {
            field.set_absolutely_irreducible();
            return Ok(Constants { generator: field.zero(), minimal_polynomial: Poly::variable(field.k()) });
        }
        constants_or_zero_divisor(field)?.map_err(|_| Error::internal("an irreducible equation has a zero divisor"))
    })
}

/// c: the degree of the exact constant field over k.
pub fn constant_degree(field: &FunctionField) -> Result<usize> {
    #[derive(Default)]
    struct Degree(Lazy<usize>);
    let plain = || Ok(constants(field)?.minimal_polynomial.degree());
    let degree = || components::CONSTANT_DEGREE.attempt(field, &())?.map_or_else(plain, Ok);
    field.cache::<Degree>().0.get_or_try(degree).copied()
}

/// The genus over the exact constant field.
pub fn genus(field: &FunctionField) -> Result<usize> {
    let (euler, c) = (euler_characteristic(field)?, constant_degree(field)? as i64);
    let genus = usize::try_from(1 - euler / c).ok().filter(|_| euler % c == 0);
    genus.ok_or_else(|| Error::internal("the singularities give no genus"))
}

/// Tries elements of L(0), until the minimal polynomial of one has a proper factor or shows a generator.
fn constants_or_zero_divisor(field: &FunctionField) -> Result<Result<Constants, Fraction>> {
    let k = field.k();
    let basis = match k.is_finite() {
        true => reduced_basis(field, &Divisor::default())?.functions()?,
        false => echelon_basis(field, &Divisor::default())?.functions(),
    };
    let mut random = Random::new(0);
    for attempt in 0.. {
        let mut weight = || match k.is_finite() {
            true => field.constant(k.random(&mut random)),
            false => field.constant(k.element(random.below(attempt as u64 + 2))),
        };
        let combination = || field.dot(&Vec::from_iter(basis.iter().map(|_| weight())), &basis);
        let generator = basis.get(attempt).cloned().unwrap_or_else(combination);
        let polynomial = linear_relation(field.ring(), &field.powers(&generator, basis.len() + 1))?
            .ok_or_else(|| Error::internal("a constant is not algebraic"))?;
        let first = factor::factor(&polynomial)?.swap_remove(0).0;
        if first.degree() < polynomial.degree() {
            return Ok(Err(field.evaluate(&first, &generator)?));
        }
        if first.degree() == basis.len() {
            if basis.len() == 1 {
                field.set_absolutely_irreducible();
            }
            return Ok(Ok(Constants { generator, minimal_polynomial: first }));
        }
    }
    unreachable!("the attempts do not end")
}
