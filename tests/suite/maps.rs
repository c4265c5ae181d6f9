//! Maps to the line, morphisms, and changes of model.

use okutsu::maps::Isomorphism;
use okutsu::{Curve, ErrorKind, Morphism};
use proptest::prelude::*;

use crate::support::*;

/// The map to a curve from the one that comes of putting a polynomial for its t.
fn cover(target: &Curve, dice: &mut Dice) -> Option<Morphism> {
    let inner = dice.pick(&["t^2", "t^3", "t^2 + t", "t^3 - t", "t + 1/t", "t*x", "t^2 + x"]);
    let source = Curve::parse_with_variables(
        target.field(),
        &target.to_string().replace('t', &format!("({inner})")),
        ["t", "x"],
    )
    .ok()?;
    Morphism::new(target, [source.parse_function(inner).ok()?, source.x()]).ok()
}

fn check_round_trip(curve: &Curve, change: &Isomorphism) {
    assert_eq!(change.forward().then(change.inverse()).unwrap().coordinates(), [curve.t(), curve.x()]);
    assert_eq!(
        change.inverse().then(change.forward()).unwrap().coordinates(),
        [change.model().t(), change.model().x()]
    );
    assert_eq!(euler(change.model()), euler(curve));
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn hurwitz((curve, mut dice) in curves(FINITE), plain: bool) {
        let z = if plain { curve.t() } else { dice.map(&curve) };
        let map = z.ramification()?;
        for fibre in map.fibres() {
            prop_assert_eq!(fibre.places.iter().map(|p| p.ramification_index * p.residue_degree).sum::<usize>(), z.degree()?);
            prop_assert!(fibre.places.iter().any(|p| p.ramification_index > map.inseparable_degree()));
            prop_assert_eq!(&z.image(&fibre.places[0].place)?, &fibre.over);
            prop_assert_eq!(&z.fibre(&fibre.over)?, fibre);
        }
        prop_assert_eq!(map.different().is_none(), z.differential().is_zero());
        if map.inseparable_degree() == 1 {
            let places = || map.fibres().iter().flat_map(|fibre| &fibre.places);
            let sum: usize = places().map(|p| p.place.degree() * p.different_exponent.unwrap()).sum();
            prop_assert_eq!(sum as i64, 2 * map.degree() as i64 - 2 * euler(&curve));
            prop_assert!(places().all(|p| p.is_tame() == (p.different_exponent == Some(p.ramification_index - 1))));
        }
    }

    /// The divisor of q(z) is found without the knowledge that deg q divides the degrees of its zeros.
    #[test]
    fn fibres_are_zeros((curve, mut dice) in curves(SMALL), by_x: bool) {
        let z = if by_x && curve.x().degree()? > 0 { curve.x() } else { dice.map(&curve) };
        for place in curve.places_of_degree(2)?.take(2).chain(curve.places_of_degree(3)?.take(1)) {
            let over = z.image(&place?)?;
            let Some(q) = over.to_polynomial() else { continue };
            let value = curve.parse_function(&q.to_string().replace('t', &format!("({z})")))?;
            let terms = z.fibre(&over)?.places.into_iter().map(|p| p.ramification_index as i64 * &p.place);
            prop_assert_eq!(terms.reduce(|a, b| a + b), Some(value.zeros()?));
        }
    }

    #[test]
    fn a_power_of_frobenius_multiplies_the_indices((curve, mut dice) in curves(&["GF(2)", "GF(3)", "GF(4)"])) {
        let (z, p) = (dice.map(&curve), usize::try_from(curve.field().characteristic()).unwrap());
        let (map, power) = (z.ramification()?, z.pow(p)?.ramification()?);
        prop_assert_eq!((power.inseparable_degree(), power.separable_degree()), (p * map.inseparable_degree(), map.separable_degree()));
        let sorted = |profile: Vec<Vec<usize>>, factor: usize| itertools::sorted(profile.iter().map(|e| Vec::from_iter(e.iter().map(|e| e * factor))));
        prop_assert!(sorted(power.profile(), 1).eq(sorted(map.profile(), p)));
    }

    #[test]
    fn morphisms_pull_back_and_push_forward((target, mut dice) in curves(SMALL)) {
        prop_assume!(target.degree() <= 4 && target.genus()? <= 4);
        let Some(map) = cover(&target, &mut dice) else { return Err(TestCaseError::reject("no cover")) };
        let (divisor, z, degree) = (dice.divisor(&target), dice.function(&target), map.degree());
        prop_assert_eq!(map.push_forward_divisor(&map.pull_back_divisor(&divisor)?)?, degree as i64 * &divisor);
        prop_assert_eq!(map.pull_back_function(&z)?.divisor()?, map.pull_back_divisor(&z.divisor()?)?);
        prop_assert_eq!(map.push_forward_function(&map.pull_back_function(&z)?)?, z.pow(degree)?);
        let w = dice.function(map.source());
        prop_assert_eq!(map.push_forward_function(&w)?.divisor()?, map.push_forward_divisor(&w.divisor()?)?);
        prop_assert_eq!(map.pull_back_differential(&z.differential())?, map.pull_back_function(&z)?.differential());
        let place = dice.place(&target);
        let fibre = map.fibre(&place)?;
        prop_assert_eq!(fibre.iter().map(|p| p.ramification_index * p.residue_degree).sum::<usize>(), degree);
        if map.inseparable_degree()? == 1 {
            let different = map.different()?;
            prop_assert_eq!(different.degree(), int(2 * degree as i64 * euler(&target) - 2 * euler(map.source())));
            prop_assert!(fibre.iter().all(|p| int(p.different_exponent.unwrap()) == different.multiplicity(&p.place)));
            prop_assert_eq!(map.is_etale()?, map.branch_locus()?.is_empty());
        }
    }

    #[test]
    fn degrees_and_differents_compose((target, mut dice) in curves(SMALL)) {
        prop_assume!(target.degree() <= 3 && target.genus()? <= 2);
        let maps = cover(&target, &mut dice).and_then(|outer| Some((cover(outer.source(), &mut dice)?, outer)));
        let Some((inner, outer)) = maps else { return Err(TestCaseError::reject("no cover")) };
        let composite = inner.then(&outer)?;
        prop_assert_eq!(Morphism::new(&target, composite.coordinates())?.degree(), inner.degree() * outer.degree());
        prop_assert_eq!(composite.inseparable_degree()?, inner.inseparable_degree()? * outer.inseparable_degree()?);
        if composite.inseparable_degree()? == 1 {
            prop_assert_eq!(composite.different()?, inner.different()? + inner.pull_back_divisor(&outer.different()?)?);
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn changes_of_model_make_the_round_trip((curve, mut dice) in any_curve()) {
        prop_assume!(curve.genus()? <= 3 && curve.degree() <= 4);
        if let Ok(change) = curve.swap_variables() {
            check_round_trip(&curve, &change);
        }
        let (u, v) = (curve.x() + dice.scalar(curve.field()) * curve.t(), curve.t() * curve.x() + dice.scalar(curve.field()) * curve.t());
        match curve.model(&u, &v) {
            Ok(change) => check_round_trip(&curve, &change),
            Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Invalid),
        }
        let place = dice.place(&curve);
        if place.degree() == 1 && curve.genus()? == 0 {
            let change = curve.parametrisation(&place)?;
            prop_assert_eq!(change.model().to_string(), "v");
            check_round_trip(&curve, &change);
        }
        if place.degree() == 1 && curve.genus()? == 1 {
            let change = curve.weierstrass_model(&place)?;
            let rows = change.model().equation().numerators();
            prop_assert!(rows.len() == 3 && rows[2].degree() == Some(0) && rows[1].degree() <= Some(1) && rows[0].degree() == Some(3));
            prop_assert_eq!(rows[0].coefficient(3), -rows[2].coefficient(0));
            prop_assert!(change.forward().image(&place)?.below().is_infinite());
            check_round_trip(&curve, &change);
        }
    }

    #[test]
    fn hurwitz_over_large_fields((curve, _dice) in curves(LARGE), by_x: bool) {
        let z = if by_x && curve.x().degree()? > 0 { curve.x() } else { curve.t() };
        let map = z.ramification()?;
        let sum: usize = map.profile().iter().flatten().map(|e| e - 1).sum();
        prop_assert_eq!(sum as i64, 2 * map.degree() as i64 - 2 * euler(&curve));
    }
}

/// Here q(x) is a polynomial in t, whose primes need not have degrees that deg q divides.
#[test]
fn fibres_above_a_polynomial_of_the_map_that_lies_in_the_base() {
    for (field, equation, over, expected) in [
        ("GF(7)", "x^2 = t^3 - 3*t + 1", "t^2 + 1", &[(1, 1), (2, 1)][..]),
        ("GF(7)", "x^2 = t^5 + t^2 + 6", "t^2 + 1", &[(1, 1), (1, 1), (1, 1), (2, 1)]),
        ("GF(2)", "x^2 + x = t^3 + t^2 + 1", "t^2 + t + 1", &[(1, 1), (2, 1)]),
    ] {
        let map = curve(field, equation).x().ramification().unwrap();
        let fibre = map.fibres().iter().find(|fibre| fibre.over.to_string() == over).unwrap();
        let mut found = Vec::from_iter(fibre.places.iter().map(|p| (p.ramification_index, p.residue_degree)));
        found.sort();
        assert_eq!(found, expected);
    }
}

#[test]
fn the_fermat_curve_of_degree_7_covers_the_klein_quartic_without_ramification() {
    let (fermat, klein) = (curve("QQ", "t^7 + x^7 + 1"), curve("QQ", "t^3*x + x^3 + t"));
    let map = Morphism::new(&klein, ["t^3/x", "t*x^2"].map(|text| fermat.parse_function(text).unwrap())).unwrap();
    assert_eq!((map.degree(), map.is_etale().unwrap()), (7, true));
    assert!(map.different().unwrap().is_zero());
}

#[test]
fn bad_maps_are_refused_with_the_reason() {
    let curve = curve("QQ", "x^2 = t^3 + 1");
    let message = |images: [&str; 2]| {
        Morphism::new(&curve, images.map(|text| curve.parse_function(text).unwrap())).unwrap_err().to_string()
    };
    assert!(message(["t", "t"]).contains("do not satisfy"));
    assert!(message(["2", "3"]).contains("constant"));
    assert!(curve.model(&curve.t(), &curve.t()).unwrap_err().to_string().contains("index 2"));
}

/// A table of all the powers of t would take 160 GB.
#[test]
fn a_map_of_a_wide_curve_is_checked_in_little_room() {
    let wide = curve("GF(65537)", "x^2 = t^200001 + t + 1");
    assert_eq!(Morphism::new(&wide, [wide.t(), -wide.x()]).unwrap().degree(), 1);
    assert!(Morphism::new(&wide, [wide.t() + 1, wide.x()]).is_err());
}
