//! L(D) = f_x^m L(D + m div(f_x)). Branch places have large residue fields in characteristic 0, and a divisor that
//! contains a multiple of the canonical one sheds them in this way.

use crate::algebra::{Integer, Ring};
use crate::function_field::FunctionField;
use crate::genus::{adjoint_divisor, canonical_divisor, known_canonical_divisor};
use crate::order::Divisor;
use crate::riemann_roch::echelon::EchelonBasis;
use crate::riemann_roch::echelon_basis;
use crate::runtime::shortcut::Shortcut;
use crate::runtime::{Result, checkpoint};

pub const ECHELON_BASIS: Shortcut<FunctionField, Divisor, EchelonBasis> =
    Shortcut { name: "basis without the branch places", pays: sheds_large_places, answer: by_shift };

fn sheds_large_places(field: &FunctionField, divisor: &Divisor) -> Result<bool> {
    let has_large_place = |canonical: &Divisor| canonical.terms().iter().any(|(p, _)| p.degree() > 2);
    if !known_canonical_divisor(field).is_some_and(has_large_place) {
        return Ok(false);
    }
    let cost = |divisor: &Divisor| divisor.terms().iter().map(|(p, _)| (p.degree() as f64).powi(2)).sum::<f64>();
    Ok(shifted(field, divisor)?.is_some_and(|(_, shifted)| 2.0 * cost(&shifted) < cost(divisor)))
}

/// The m that clears the largest place of the canonical divisor, and D + m div(f_x), unless m = 0.
fn shifted(field: &FunctionField, divisor: &Divisor) -> Result<Option<(Integer, Divisor)>> {
    let canonical = canonical_divisor(field)?;
    let largest = canonical.terms().iter().max_by_key(|(p, _)| p.degree());
    let multiple = largest.map(|(place, order)| -divisor.multiplicity(place) / order).filter(|m| !m.is_zero());
    let Some(multiple) = multiple else { return Ok(None) };
    let shifted = divisor.add(&canonical.sub(adjoint_divisor(field)?).times(&multiple));
    Ok(Some((multiple, shifted)))
}

fn by_shift(field: &FunctionField, divisor: &Divisor) -> Result<Option<EchelonBasis>> {
    let Some((multiple, shifted)) = shifted(field, divisor)? else { return Ok(None) };
    let basis = echelon_basis(field, &shifted)?;
    if basis.dimension() == 0 {
        return Ok(Some(basis));
    }
    let factor = field.algebra().power(&field.derivation(&field.t()), &multiple)?.expect("f_x is not zero");
    let products = basis.functions().into_iter().map(|z| checkpoint().map(|()| field.mul(&z, &factor)));
    EchelonBasis::of(field.ring(), &products.collect::<Result<Vec<_>>>()?).map(Some)
}
