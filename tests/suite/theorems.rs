//! The theorems of function fields, on random models of every shape over every kind of field.

use okutsu::{Bivariate, Curve, Divisor, Function};
use proptest::prelude::*;

use crate::support::*;

/// By Gaussian elimination, up to sign.
fn determinant(mut rows: Vec<Vec<Function>>, curve: &Curve) -> Function {
    let mut product = curve.t().pow(0).unwrap();
    for column in 0..rows.len() {
        let pivot = rows.swap_remove(rows.iter().position(|row| !row[column].is_zero()).unwrap());
        for row in &mut rows {
            let factor = &row[column] / &pivot[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= &factor * above);
        }
        product *= &pivot[column];
    }
    product
}

proptest! {
    #![proptest_config(seeded(160))]

    #[test]
    fn fibres_have_the_degree_of_the_curve((curve, mut dice) in any_curve()) {
        let below = dice.base_place(curve.field());
        let places = curve.places_over(&below)?;
        prop_assert_eq!(places.iter().map(|p| p.ramification_index() * p.residue_degree()).sum::<usize>(), curve.degree());
        prop_assert!(places.is_sorted_by(|a, b| a < b));
        for place in &places {
            prop_assert_eq!(&curve.parse_place(&place.to_string())?, place);
            prop_assert_eq!(place.valuation(&place.uniformiser()?)?, 1);
            prop_assert_eq!(place.valuation(&place.generators()?[0])?, place.ramification_index() as i64);
            prop_assert_eq!(place.degree() % curve.constant_field_degree()?, 0);
            prop_assert_eq!(place.om_factor()?.degree(), place.ramification_index() * place.residue_degree());
        }
    }

    /// The letters are polynomials, which may be constant, free of x, or zero on the curve.
    #[test]
    fn a_product_has_the_divisor_of_its_value((curve, mut dice) in curves(FINITE)) {
        let shapes = ["A*B", "A/B", "-(A/B)^-2*C", "A^2/(t + 1)/B", "t*A/(t + 1)", "A/(B/C)^3", "A^0*B/A", "(1/A)^0*x^2", "2*t*x*A/x", "(A + 1/B)/C", "A/-B*-C", "A*B/A", "A^3*x/(t^2*(t + 1))", "x^2/(1/t + 1)/t", "A*B/(A*C + 0)", "(A*B + 0)^2/A^3", "A*B*x*(x + 1)*(x + t)/C/(x*A + 0)/(t*x + t)/(x^2 + t*x)/(x + t^2)"];
        let text = ["A", "B", "C"].iter().fold(dice.pick(&shapes).to_owned(), |text, letter| {
            let n = dice.below(3);
            let factor = if dice.below(12) == 0 { curve.equation() } else { dice.bivariate(curve.field(), 1, n) };
            text.replace(letter, &format!("({factor})"))
        });
        let expected = curve.parse_function(&text).and_then(|z| z.divisor()).map_err(|error| error.kind());
        prop_assert_eq!(&curve.parse_principal_divisor(&text).map_err(|error| error.kind()), &expected);
        prop_assert_eq!(&curve.parse_divisor(&format!("div({text})")).map_err(|error| error.kind()), &expected);
        let zeros = curve.parse_divisor(&format!("zeros({text})")).map_err(|error| error.kind());
        prop_assert_eq!(zeros, expected.clone().map(|divisor| divisor.positive_part()));
        let poles = curve.parse_divisor(&format!("poles({text})")).map_err(|error| error.kind());
        prop_assert_eq!(poles, expected.map(|divisor| (-divisor).positive_part()));
    }

    #[test]
    fn principal_divisors_have_degree_zero_and_add((curve, mut dice) in any_curve()) {
        let (a, b) = (dice.function(&curve), dice.function(&curve));
        let divisor = a.divisor()?;
        prop_assert_eq!(divisor.degree(), int(0));
        prop_assert_eq!(&divisor, &(a.zeros()? - a.poles()?));
        prop_assert_eq!((&a / &b).divisor()?, &divisor - b.divisor()?);
        prop_assert_eq!(a.poles()?.degree(), int(a.degree()?));
        prop_assert_eq!(curve.common_zeros(&[a.clone(), b.clone()])?, a.zeros()?.gcd(&b.zeros()?)?);
        for (place, multiplicity) in divisor.terms().filter(|(place, _)| place.degree() < 8) {
            prop_assert_eq!(int(place.valuation(&a)?), multiplicity);
        }
        prop_assert_eq!(curve.parse_function(&a.to_string())?, a);
    }

    #[test]
    fn norms_traces_and_minimal_polynomials_agree((curve, mut dice) in any_curve()) {
        let (a, b) = (dice.function(&curve), dice.function(&curve));
        prop_assert_eq!((&a * &b).norm()?, a.norm()? * b.norm()?);
        let minimal = a.minimal_polynomial()?;
        let coefficient = |c| curve.function(&(okutsu::Bivariate::in_t(c) / okutsu::Bivariate::in_t(&minimal.denominator()))).unwrap();
        let numerators = minimal.numerators();
        let coefficients: Vec<Function> = numerators.iter().map(coefficient).collect();
        prop_assert!(coefficients.iter().rev().fold(&a - &a, |sum, c| sum * &a + c).is_zero());
        let (degree, index) = (coefficients.len() - 1, curve.degree() / (coefficients.len() - 1));
        prop_assert_eq!(a.trace(), -(index as i64) * &coefficients[degree - 1]);
        prop_assert_eq!((-&a).norm()?, coefficients[0].pow(index)?);
    }

    #[test]
    fn residue_maps_are_inverse_homomorphisms((curve, mut dice) in any_curve()) {
        let place = dice.place(&curve);
        let (field, uniformiser) = (place.residue_field()?, place.uniformiser()?);
        prop_assert_eq!(field.degree(), place.degree() * curve.field().degree());
        let [a, b] = [(); 2].map(|()| dice.function(&curve)).map(|z| &z / uniformiser.pow(place.valuation(&z).unwrap()).unwrap());
        let value = |z: &Function| place.value(z).unwrap().unwrap();
        prop_assert_eq!(value(&(&a * &b)), value(&a) * value(&b));
        prop_assert_eq!(value(&(&a + &b)), value(&a) + value(&b));
        prop_assert_eq!(place.value(&(&a / &uniformiser))?, None);
        let (c, constant) = (dice.scalar(&field), dice.scalar(curve.field()));
        prop_assert_eq!(value(&place.lift(&c)?), c);
        prop_assert_eq!(value(&curve.constant(&constant)?), field.embed(&constant)?);
    }

    #[test]
    fn riemann_roch((curve, mut dice) in any_curve()) {
        let (divisor, canonical) = (dice.divisor(&curve), curve.canonical_divisor()?);
        prop_assert_eq!(canonical.degree(), int(-2 * euler(&curve)));
        let [space, dual] = [&divisor, &(&canonical - &divisor)].map(|d| d.riemann_roch().unwrap());
        prop_assert_eq!(int(space.dimension()) - dual.dimension(), divisor.degree() + euler(&curve));
        prop_assert_eq!((divisor.dimension()?, divisor.index_of_speciality()?), (int(space.dimension()), int(dual.dimension())));
        prop_assert_eq!(Divisor::zero(&curve).dimension()?, int(curve.constant_field_degree()?));
        prop_assert_eq!(&curve.parse_divisor(&divisor.to_string())?, &divisor);
        for space in [space, dual] {
            for z in space.basis() {
                prop_assert!(space.contains(z)?);
            }
            let weights: Vec<_> = space.basis().iter().map(|_| dice.scalar(curve.field())).collect();
            prop_assert_eq!(space.coordinates(&space.combination(&weights)?)?, Some(weights));
            let other = dice.function(&curve);
            prop_assert_eq!(space.coordinates(&other)?.is_some(), space.contains(&other)?);
        }
    }

    #[test]
    fn bases_lie_in_their_spaces_by_their_divisors((curve, mut dice) in curves(FINITE)) {
        let divisor = dice.divisor(&curve) + curve.genus()? as i64 * dice.place(&curve);
        let generators = divisor.riemann_roch_generators()?;
        prop_assert_eq!(int(generators.iter().map(|(_, count)| count).sum::<usize>()), divisor.dimension()?);
        for (b, count) in generators {
            prop_assert!(b.divisor()? >= -&divisor && (b * curve.t().pow(count - 1)?).divisor()? >= -&divisor);
        }
    }

    #[test]
    fn generators_in_characteristic_zero_span_the_space((curve, mut dice) in curves(LARGE)) {
        let space = dice.divisor(&curve).riemann_roch()?;
        let generators = space.divisor().riemann_roch_generators()?;
        prop_assert_eq!(generators.iter().map(|(_, count)| count).sum::<usize>(), space.dimension());
        for (b, count) in generators {
            prop_assert!(space.contains(&b)? && space.contains(&(b * curve.t().pow(count - 1)?))?);
        }
    }

    #[test]
    fn principal_divisors_are_recognised((curve, mut dice) in any_curve()) {
        let z = curve.function(&dice.bivariate(curve.field(), 1, 1))? + curve.t().pow(2)?;
        prop_assume!(!z.is_zero());
        let generator = z.divisor()?.principal_generator()?.unwrap();
        prop_assert_eq!((generator / z).degree()?, 0);
    }

    #[test]
    fn integral_bases_have_the_discriminant_of_the_different((curve, _dice) in any_curve()) {
        for (basis, is_infinite) in [(curve.integral_basis()?, false), (curve.infinite_integral_basis()?, true)] {
            let part = |d: Divisor| Divisor::from_terms(&curve, d.terms().filter(|(p, _)| p.below().is_infinite() == is_infinite)).unwrap();
            prop_assert!(basis.iter().all(|z| part(z.poles().unwrap()).is_zero()));
            if curve.is_separable() {
                let traces = basis.iter().map(|a| basis.iter().map(|b| (a * b).trace()).collect()).collect();
                let discriminant = determinant(traces, &curve).to_bivariate();
                let degree = discriminant.numerators()[0].degree().unwrap() as i64 - discriminant.denominator().degree().unwrap() as i64;
                prop_assert_eq!(int(if is_infinite { -degree } else { degree }), part(curve.different()?).degree());
            }
        }
    }

    #[test]
    fn the_genus_does_not_depend_on_the_model((curve, mut dice) in any_curve()) {
        let invariants = |c: &Curve| (c.genus().unwrap(), c.constant_field_degree().unwrap());
        let (equation, shift) = (curve.to_string(), dice.bivariate(curve.field(), 1, 0));
        let changed = equation.replace('t', "(1/u + 1)").replace('x', &format!("(1/v + {})", shift.to_string().replace('t', "u")));
        match Curve::parse_with_variables(curve.field(), &changed, ["u", "v"]) {
            Ok(other) => prop_assert_eq!(invariants(&other), invariants(&curve)),
            Err(_) => prop_assert_eq!(curve.degree(), 1),
        }
        if equation.contains('t') {
            prop_assert_eq!(invariants(&Curve::parse_with_variables(curve.field(), &equation, ["x", "t"])?), invariants(&curve));
        }
    }

    #[test]
    fn functions_take_prescribed_valuations_and_values((curve, mut dice) in any_curve()) {
        let places = (dice.divisor(&curve).positive_part() + dice.place(&curve) + dice.place(&curve)).support();
        let valuations: Vec<_> = places.iter().map(|p| (p.clone(), dice.between(-3, 3))).collect();
        let values: Vec<_> = places.iter().map(|p| (p.clone(), dice.scalar(&p.residue_field().unwrap()))).collect();
        let (z, w) = (curve.function_with_valuations(&valuations)?, curve.function_with_values(&values)?);
        for ((place, valuation), (_, value)) in valuations.iter().zip(values) {
            prop_assert_eq!((place.valuation(&z)?, place.value(&w)?), (*valuation, Some(value)));
        }
        if places.iter().all(|p| !p.below().is_infinite()) {
            prop_assert!(z.poles()?.support().iter().all(|p| p.below().is_infinite() || places.contains(p)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn tables_of_differentials_give_the_same_dimensions((curve, mut dice) in curves(SMALL)) {
        for _ in 0..30 {
            let divisor = dice.divisor(&curve).positive_part();
            prop_assert_eq!(divisor.dimension()?, int(divisor.riemann_roch()?.dimension()));
        }
    }

    #[test]
    fn huge_multiples_depend_only_on_the_class((curve, mut dice) in curves(SMALL)) {
        prop_assume!(curve.genus()? <= 5);
        let (p, q, divisor) = (dice.place(&curve), dice.place(&curve), dice.divisor(&curve));
        let null = (q.degree() as i64 * &p - p.degree() as i64 * &q) * (curve.class_number()? * int(10).pow(15));
        prop_assert!(null.is_principal()?);
        prop_assert_eq!((null + &divisor).dimension()?, divisor.dimension()?);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_basis_with_high_poles_lies_in_its_space((curve, mut dice) in curves(SMALL)) {
        let (p, q) = (dice.place(&curve), dice.place(&curve));
        let null = (q.degree() as i64 * &p - p.degree() as i64 * &q) * int(6000 / (p.degree() * q.degree()));
        let divisor = null + (2 - 2 * euler(&curve)).max(1) * &p;
        let space = divisor.riemann_roch()?;
        prop_assert_eq!(int(space.dimension()), divisor.degree() + euler(&curve));
        let weights = Vec::from_iter(space.basis().iter().map(|_| dice.scalar(curve.field())));
        let z = space.combination(&weights)?;
        prop_assert!(space.contains(&z)?);
        prop_assert_eq!(space.coordinates(&z)?, Some(weights));
        prop_assert_eq!(space.coordinates(&(&z * curve.t()))?.is_some(), space.contains(&(&z * curve.t()))?);
    }
}

#[test]
fn a_function_of_norm_one_has_a_zero_and_a_pole_in_one_fibre() {
    let curve = curve("GF(7)", "t*x^2 + x + t");
    assert_eq!(curve.x().norm().unwrap(), curve.t().pow(0).unwrap());
    assert_eq!(curve.x().divisor().unwrap().to_string(), "place(t, t*x) - place(t, t*x + 1)");
}

#[test]
fn the_genus_is_that_over_the_exact_constants() {
    let curve = curve("GF(3)", "x^4 + t^2");
    assert_eq!((curve.genus().unwrap(), curve.constant_field_degree().unwrap()), (0, 2));
}

/// Even degrees leave every fibre reducible. The second curve is two conjugate ones.
#[test]
fn few_singularities_show_that_no_constant_is_hidden() {
    for k in ["GF(65537)", "GF(7)", "QQ"] {
        assert_eq!(curve(k, "x^16 + t^16 + 1").genus().unwrap(), 105);
        let pair = curve(k, "(x^8 + t^8 + 1)^2 - 3*(x + 2*t)^2");
        assert_eq!(pair.constant_field_degree().unwrap(), 2);
    }
}

/// The heights of these multiples have millions of digits.
#[test]
fn high_multiples_of_a_point_of_infinite_order_are_not_principal() {
    let curve = curve("QQ", "x^2 + x - t^3 + t");
    assert!(!curve.parse_divisor("100000*(point(0, 0) - place(1/t))").unwrap().is_principal().unwrap());
}

#[test]
fn a_huge_multiple_after_many_small_dimensions() {
    let klein = curve("GF(2)", "x^3 + t^3*x + t");
    let class = klein.parse_divisor("place(t, x) - place(1/t, x)").unwrap();
    for (multiple, dimension) in [(7_000_000_000, 1), (7_000_000_001, 0)].repeat(6) {
        assert_eq!((multiple * &class).dimension().unwrap(), int(dimension));
        assert_eq!(Divisor::zero(&klein).dimension().unwrap(), int(1));
    }
}

/// On a smooth affine curve that is monic in x, f_x generates the different. The norm here has large primes of both kinds.
#[test]
fn a_function_may_vanish_at_branch_places_of_high_degree() {
    for k in ["GF(3)", "GF(65537)"].map(field) {
        let (dice, x) = (&mut Dice(1), Bivariate::x(&k));
        let f = x.pow(8).unwrap() + dice.bivariate(&k, 9, 7);
        let curve = Curve::new(&f).unwrap();
        let [slope, other] = [f.derivative(), dice.bivariate(&k, 9, 7)].map(|z| curve.function(&z).unwrap());
        let (z, mut large) = (&slope * other, [0; 2]);
        for (place, order) in z.zeros().unwrap().terms().filter(|(place, _)| place.below().degree() >= 16) {
            assert_eq!(int(place.valuation(&z).unwrap()), order);
            assert_eq!(place.different_exponent().unwrap() as i64, place.valuation(&slope).unwrap());
            large[place.ramification_index() - 1] += 1;
        }
        assert!(large[0] > 0 && large[1] > 0);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Repeated factors in a denominator make its numerator vanish to several orders in one fibre.
    #[test]
    fn divisors_of_powers_are_multiples((curve, mut dice) in curves(FINITE)) {
        let (a, b, [m, n]) = (dice.function(&curve), dice.function(&curve), [dice.between(1, 3), dice.between(2, 5)]);
        let (z, expected) = (a.pow(m)? / b.pow(n)?, m * a.divisor()? - n * b.divisor()?);
        prop_assert_eq!(&z.divisor()?, &expected);
        prop_assert_eq!(z.zeros()? - z.poles()?, expected);
    }

    /// Some functions of such a space cancel little of its denominator, and others all of it.
    #[test]
    fn spaces_with_high_multiplicities_come_in_lowest_terms((curve, mut dice) in curves(FINITE)) {
        let [pole, zero] = [(); 2].map(|()| dice.place(&curve));
        prop_assume!(pole.degree() + zero.degree() <= 6);
        let divisor = dice.between(13, 30) * &pole - dice.between(0, 1) * 13 * &zero;
        for z in divisor.riemann_roch()?.basis().iter().step_by(3) {
            prop_assert_eq!(&curve.parse_function(&z.to_string())?, z);
            prop_assert!(int(zero.valuation(z)?) >= -divisor.multiplicity(&zero));
        }
    }
}

/// The precision follows the values that occur, which here are far below the order of the denominator.
#[test]
fn a_high_pole_needs_no_high_precision() {
    let mut limits = okutsu::Limits::default();
    limits.coefficients = 500_000;
    for k in ["QQ", "GF(101)"] {
        let z = curve(k, "x^30 + t*x = t^2 + 1").parse_function("(x^3 - 1)/t^50000").unwrap();
        let poles = okutsu::Control::new().with_limits(limits).run(|| z.poles()).unwrap();
        assert_eq!(poles.degree(), int(30 * 50_000 - 3));
    }
}

/// The rest of a fibre above a large branch place is mostly one place, which is not computed until it is asked about.
/// On the last curve it is two.
#[test]
fn places_beside_a_branch_point_are_those_of_its_fibre() {
    for equation in [
        "x^5 + (t^3 + 2)*x^2 + (t^2 - t)*x + t^3 + 3",
        "(x^2 + t*x)^2 + (t^5 + 1)*(x^2 + t*x) + t^9 + t + 1",
        "(x^3 + t*x)^2 + (x^3 + t*x)*t + t^5 + 1",
    ] {
        let (curve, fresh) = (curve("QQ", equation), curve("QQ", equation));
        let map = curve.t().ramification().unwrap();
        assert!(map.fibres().iter().any(|fibre| fibre.over.degree() > 8));
        for fibre in map.fibres() {
            let places = fibre.places.iter().map(|preimage| preimage.place.clone());
            assert!(places.eq(fresh.places_over(&fibre.over).unwrap()));
        }
    }
}
