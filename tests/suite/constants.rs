//! Changes of the constant field.

use okutsu::{ErrorKind, Field, Polynomial};
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn an_extension_of_constants_keeps_genus_divisors_and_dimensions((curve, mut dice) in prop_oneof![curves(SMALL), curves(&["QQ"])]) {
        let larger = curve.field().order().map_or_else(|| Field::parse("QQ[b]/(b^2 - 2)"), |q| Field::finite(&q * &q))?;
        let extension = match curve.extend_constants(&larger) {
            Ok(extension) => extension,
            Err(error) => {
                prop_assert_eq!((error.kind(), curve.constant_field_degree()? % 2), (ErrorKind::Reducible, 0));
                return Ok(());
            }
        };
        let (z, divisor) = (curve.function(&dice.bivariate(curve.field(), 1, 1))?, dice.divisor(&curve));
        prop_assert_eq!(euler(extension.curve()), euler(&curve));
        prop_assert_eq!(extension.divisor(&divisor)?.dimension()?, divisor.dimension()?);
        let space = extension.divisor(&divisor)?.riemann_roch()?;
        for function in space.basis() {
            prop_assert!((function.divisor()? + space.divisor()).is_effective());
        }
        prop_assert!(z.is_zero() || extension.divisor(&z.divisor()?)? == extension.function(&z)?.divisor()?);
        prop_assert_eq!(extension.divisor(&curve.canonical_divisor()?)?, extension.curve().canonical_divisor()?);
    }

    #[test]
    fn the_constant_field_has_its_generator_on_the_curve((curve, _dice) in any_curve()) {
        let (field, generator) = curve.constant_field()?;
        prop_assert_eq!(field.degree(), curve.field().degree() * curve.constant_field_degree()?);
        if !curve.is_absolutely_irreducible()? {
            prop_assert!(field.modulus().unwrap().coefficients().iter().rev().fold(&generator - &generator, |sum, c| sum * &generator + c).is_zero());
        }
    }
}

#[test]
fn reduction_modulo_a_prime_of_a_number_field() {
    let curve = curve("QQ[i]/(i^2 + 1)", "x^2 = t*(t - 1)*(t - i/3)");
    assert_eq!(curve.reduce(&field("GF(13)")).unwrap().genus().unwrap(), 1);
    assert_eq!(curve.reduce(&field("GF(49)")).unwrap().genus().unwrap(), 1);
    for bad in ["GF(7)", "GF(9)", "QQ"] {
        assert_eq!(curve.reduce(&field(bad)).unwrap_err().kind(), ErrorKind::Invalid);
    }
}

#[test]
fn polynomials_with_many_local_factors_are_factored() {
    let q = Field::rationals();
    let x = Polynomial::variable(&q, "x").unwrap();
    assert_eq!((1..=200).map(|i| &x - i).reduce(|a, b| a * b).unwrap().factor().unwrap().len(), 200);
    // The minimal polynomial of the sum of the square roots of the first six primes, by norms.
    let swinnerton_dyer = [2, 3, 5, 7, 11, 13].iter().fold(x.clone(), |f, &p| {
        let horner = |(a, b): (Polynomial, Polynomial), c| (&a * &x + p * &b + c, a + b * &x);
        let (a, b) = f.coefficients().into_iter().rev().fold((&x - &x, &x - &x), horner);
        &a * &a - p * &b * &b
    });
    assert_eq!((swinnerton_dyer.degree(), swinnerton_dyer.is_irreducible().unwrap()), (Some(64), true));
}
