//! The singular primes, from what the shortcuts to δ have found.

use super::discriminant::{factored, suspect_parts};
use super::likely_fibres::LikelyFibres;
use super::meeting_bounds::guessed_primes;
use super::polar;
use super::prime_field::over_prime_field;
use crate::algebra::{Poly, factor};
use crate::function_field::FunctionField;
use crate::genus::{delta, singular_primes};
use crate::runtime::Result;
use crate::runtime::shortcut::{Shortcut, always};

pub const FROM_DELTA: Shortcut<FunctionField, (), Vec<Poly>> =
    Shortcut { name: "singular primes from the genus", pays: always, answer: from_delta };

fn from_delta(field: &FunctionField, (): &()) -> Result<Option<Vec<Poly>>> {
    if let Some(lowered) = over_prime_field(field) {
        let factors = singular_primes(lowered)?.iter().map(|p| factor::irreducible_factors(&p.embedded(field.k())));
        return Ok(Some(factors.collect::<Result<Vec<_>>>()?.concat()));
    }
    let likely = LikelyFibres::of(field)?;
    let mut primes = Vec::from_iter(likely.finite().filter(|(_, shape)| shape.index > 0).map(|(p, _)| p.clone()));
    if likely.delta() == delta(field)? {
        return Ok(Some(primes));
    }
    if let Some(guessed) = guessed_primes(field)? {
        primes.extend_from_slice(guessed);
    } else {
        let suspects = suspect_parts(field)?;
        let parts = polar::SETTLE.attempt(field, &suspects)?.map_or(suspects, |sifted| sifted.open);
        primes.extend(factored(field, &parts)?.into_iter().map(|(prime, _)| prime));
    }
    Ok(Some(primes))
}

/// In characteristic 0: square-free polynomials whose primes include the singular ones, where it would take a
/// factorisation to tell them apart.
pub fn singular_parts(field: &FunctionField) -> Result<Vec<Poly>> {
    if delta(field)? == 0 || guessed_primes(field)?.is_some() {
        return Ok(singular_primes(field)?.to_vec());
    }
    let likely = LikelyFibres::of(field)?.finite().filter(|(_, shape)| shape.index > 0).map(|(p, _)| p.clone());
    Ok(likely.chain(suspect_parts(field)?.into_iter().map(|part| part.primes)).collect())
}
