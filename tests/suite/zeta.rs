//! Each method for the L-polynomial against direct counts, against the others, and against theorems.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use okutsu::{BigInt, Bivariate, Control, Curve, ErrorKind, Field, Routes};
use proptest::prelude::*;

use crate::routes::{check_routes, traced};
use crate::support::*;

const POINTS: &str = "L-polynomial by points of a cubic";
const CARTIER: &str = "L-polynomial by the Cartier operator";
const PRODUCTS: &str = "L-polynomial by powers of f";
const GIANT_STEPS: &str = "L-polynomial by giant steps in powers of f";
const RESIDUES: &str = "L-polynomial by residues";

/// The most points of the line that a direct count goes through.
const COUNTED: u32 = 20_000;

/// The L-polynomial of a curve that knows nothing yet, by one method, unless that declines.
fn by(method: &'static str, equation: &Bivariate) -> Option<Vec<BigInt>> {
    let (l, taken) = traced(Routes::Forcing(method), || Curve::new(equation)?.l_polynomial());
    taken.contains(method).then_some(l)
}

/// The equation in other coordinates, in which it is singular and not monic.
fn disguised(equation: &Bivariate, dice: &mut Dice) -> Bivariate {
    let (k, text) = (equation.field(), equation.to_string());
    let [a, b] = [(); 2].map(|()| dice.bivariate(k, 1, 0));
    let moved = match dice.below(4) {
        0 => text,
        1 => text.replace('x', &format!("((t + {})*x + {b})", dice.scalar(k))),
        2 => text.replace('x', &format!("(x + {a})")).replace('t', "T").replace('x', "t").replace('T', "x"),
        _ => text.replace('t', &format!("(t + ({})*x)", dice.scalar(k))),
    };
    Bivariate::parse_with_variables(k, &moved, ["t", "x"]).unwrap()
}

/// A curve of genus 1 to 10: one with a hard model, a cyclic cover, a wild cover or a dense one.
pub fn equations(fields: &'static [&'static str]) -> impl Strategy<Value = Bivariate> {
    (prop::sample::select(fields), any::<u64>()).prop_map(|(k, seed)| {
        let (k, mut dice) = (field(k), Dice(seed));
        let (t, x) = (Bivariate::t(&k), Bivariate::x(&k));
        let p = usize::try_from(k.characteristic()).unwrap();
        let next = || {
            let (m, d) = (dice.pick(&[2, 2, 3, 4]), 3 + dice.below(5));
            let equation = match dice.below(6) {
                0 | 1 => return dice.equation(&k, true),
                2 if p < 5 => (x.pow(p).unwrap() - &x) * dice.bivariate(&k, 2, 0) - dice.bivariate(&k, d, 0),
                3 => dice.bivariate(&k, m, 3),
                _ => x.pow(m).unwrap() - dice.bivariate(&k, d.min(12 / m) - 1, 0) * (&t + dice.scalar(&k)),
            };
            disguised(&equation, &mut dice)
        };
        std::iter::repeat_with(next)
            .find(|f| Curve::new(f).is_ok_and(|curve| (1..=10).contains(&curve.genus().unwrap())))
            .unwrap()
    })
}

const COUNTABLE: &[&str] = &["GF(2)", "GF(3)", "GF(4)", "GF(5)", "GF(8)", "GF(9)", "GF(13)", "GF(23)", "GF(61)"];

/// The numbers of places that determine the L-polynomial, as far as they are quick to count.
pub fn first_counts(curve: &Curve) -> okutsu::Result<Vec<BigInt>> {
    let (q, genus) = (curve.field().order().unwrap(), curve.genus()? * curve.constant_field_degree()?);
    curve.count_places((1..=genus).take_while(|&d| q.pow(d as u32) <= int(COUNTED)).count())
}

#[test]
fn every_shortcut_is_taken_and_agrees_with_the_plain_routes() {
    check_routes(&["src/zeta"], equations(COUNTABLE), |equation| {
        Ok((first_counts(&Curve::new(equation)?)?, Curve::new(equation)?.p_rank()?))
    });
}

proptest! {
    #![proptest_config(seeded(40))]

    /// The general method never declines.
    #[test]
    fn the_whole_polynomial_of_each_method_has_the_direct_counts(equation in equations(COUNTABLE)) {
        let (expected, _) = traced(Routes::Plain, || first_counts(&Curve::new(&equation)?));
        for method in [POINTS, CARTIER, PRODUCTS, GIANT_STEPS, RESIDUES] {
            let curve = Curve::new(&equation)?;
            // One digit leaves a long search in a high genus.
            if method == CARTIER && curve.genus()? > 3 {
                continue;
            }
            let (counts, taken) = traced(Routes::Forcing(method), || curve.l_polynomial().and_then(|_| first_counts(&curve)));
            prop_assert_eq!(&counts, &expected, "{}", method);
            prop_assert!(method != RESIDUES || taken.contains(method));
        }
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn beyond_counting_the_methods_agree_and_kill_a_class(equation in equations(&["GF(331)", "GF(1009)", "GF(5^4)"]), seed: u64) {
        let curve = Curve::new(&equation)?;
        prop_assume!(curve.genus()? <= 5);
        let l = by(RESIDUES, &equation).unwrap();
        for method in [POINTS, CARTIER, PRODUCTS, GIANT_STEPS] {
            prop_assert!(by(method, &equation).is_none_or(|other| other == l), "{}", method);
        }
        let (p, q) = (Dice(seed).place(&curve), Dice(!seed).place(&curve));
        let class = curve.jacobian()?.class(&(q.degree() as i64 * &p - p.degree() as i64 * &q))?;
        prop_assert!(class.checked_mul(l.iter().sum::<BigInt>())?.is_zero());
        // Fewer digits serve for the first counts.
        let (counts, _) = traced(Routes::Forcing(RESIDUES), || Curve::new(&equation)?.count_places(1));
        prop_assert_eq!(counts, traced(Routes::Plain, || curve.count_places(1)).0);
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    /// A projective change hides both coordinates. The primes are 1 and -1 modulo 60.
    #[test]
    fn cyclic_covers_are_recognised_in_any_model(
        (m, d) in prop::sample::select(vec![(3, 5), (3, 6), (3, 7), (4, 5), (4, 6), (5, 3), (5, 4), (5, 5), (6, 4)]),
        k in prop::sample::select(vec!["GF(10141)", "GF(10079)"]),
        seed: u64,
    ) {
        let (k, mut dice) = (field(k), Dice(seed));
        let coefficients = Vec::from_iter((0..=d).map(|_| dice.scalar(&k)));
        let equation = |[x, y, z]: [String; 3]| {
            let top = m.max(d);
            let terms = coefficients.iter().enumerate().map(|(i, c)| format!(" - ({c})*({x})^{i}*({z})^{}", top - i));
            Curve::parse_with_variables(&k, &format!("({y})^{m}*({z})^{}{}", top - m, String::from_iter(terms)), ["t", "x"])
        };
        let evident = equation(["t", "x", "1"].map(String::from));
        let hidden = equation([(); 3].map(|()| format!("({})*t + ({})*x + ({})", dice.scalar(&k), dice.scalar(&k), dice.scalar(&k))));
        prop_assume!(evident.is_ok() && hidden.is_ok());
        let hidden = hidden?.equation();
        let (l, taken) = traced(Routes::Usual, || Curve::new(&hidden)?.l_polynomial());
        let (h, by_class_number) = traced(Routes::Usual, || Curve::new(&hidden)?.class_number());
        prop_assert!(by_class_number.contains("cyclic model by Weierstrass places"));
        prop_assert_eq!(h, l.iter().sum::<BigInt>());
        prop_assert!(taken.contains("cyclic model by Weierstrass places"));
        prop_assert!(taken.contains(PRODUCTS) || taken.contains(GIANT_STEPS));
        prop_assert_eq!(l, evident?.l_polynomial()?);
    }
}

/// The radicands are a power of f, and f after a Möbius map that moves the branch point at infinity.
#[test]
fn a_radicand_need_not_be_square_free() {
    let expected = by(RESIDUES, &curve("GF(103)", "x^3 - (t^4 + t + 5)").equation());
    for equation in ["x^3 - (t^4 + t + 5)^2", "x^3 - t^2*(1 + t^3 + 5*t^4)"] {
        assert_eq!(by(PRODUCTS, &curve("GF(103)", equation).equation()), expected);
    }
}

/// One digit leaves candidates in genus 4 that share the class number.
#[test]
fn the_quadratic_extension_decides_between_equal_class_numbers() {
    let equation = curve("GF(1009)", "x^3*t^3 + 5*x^3 + 7*t^3*x + x^2*t + 11*t*x + t^2*x^2 + 3*t^3 + t + 2").equation();
    assert_eq!(by(CARTIER, &equation).unwrap(), by(RESIDUES, &equation).unwrap());
}

/// The coefficients of (1 + a T + q T^2)^g.
fn power_of_quadratic(a: i64, q: i64, g: usize) -> Vec<BigInt> {
    (0..g).fold(vec![int(1)], |l, _| {
        let at = |i: usize, back: usize| i.checked_sub(back).and_then(|i| l.get(i)).cloned().unwrap_or_default();
        (0..l.len() + 2).map(|i| at(i, 0) + at(i, 1) * a + at(i, 2) * q).collect()
    })
}

/// Each is wild over t, and moved so that it is not defined over the prime field.
#[test]
fn hermitian_curves_are_maximal() {
    for (r, k) in [(3, "GF(9)"), (4, "GF(16)")] {
        let equation = curve(k, &format!("(x + a*t^2)^{r} + x + a*t^2 - (t + x + a*t^2)^{}", r + 1)).equation();
        assert_eq!(by(RESIDUES, &equation), Some(power_of_quadratic(2 * r, r * r, (r * (r - 1) / 2) as usize)));
    }
}

/// The Jacobian of Klein's quartic is the cube of an elliptic curve where p is 1 modulo 7. So several candidates kill
/// every class, and only the size of the group tells them apart.
#[test]
fn a_jacobian_of_small_exponent_is_decided() {
    let p = 100_003;
    let cubic = curve(&format!("GF({p})"), "x^2 + t*x = t^3 - t^2 - 2*t - 1").l_polynomial().unwrap();
    let klein = curve(&format!("GF({p})"), "x^3 + t^3*x + t").equation();
    assert_eq!(by(CARTIER, &klein), Some(power_of_quadratic((&cubic[1]).try_into().unwrap(), p, 3)));
    // Fermat's quartic is supersingular where p is 3 modulo 4.
    let fermat = curve(&format!("GF({p})"), "x^4 + t^4 + 1").equation();
    assert_eq!(by(CARTIER, &fermat), Some(power_of_quadratic(0, p, 3)));
}

/// The moved curve is isomorphic to one over GF(2), whose L-polynomial comes from there.
#[test]
fn a_binary_cubic_needs_no_square_root_of_its_order() {
    let k = "GF(2)[a]/(a^97 + a^6 + 1)";
    let moved = curve(k, "x^2 + (t + a)*x = (t + a)^3 + (t + a)^2 + 1").l_polynomial().unwrap();
    assert_eq!(moved, curve(k, "x^2 + t*x = t^3 + t^2 + 1").l_polynomial().unwrap());
}

#[test]
fn a_cubic_over_a_large_prime_is_refused_for_want_of_sea() {
    let cubic = curve("GF(2^255 - 19)", "x^2 = t^3 + 486662*t^2 + t");
    for error in
        [cubic.l_polynomial().unwrap_err(), cubic.class_number().unwrap_err(), cubic.count_places(1).unwrap_err()]
    {
        assert!(error.kind() == ErrorKind::Limit && error.to_string().matches("SEA").count() == 1, "{error}");
    }
}

#[test]
fn a_refusal_for_want_of_memory_says_so() {
    let error = curve("GF(1000003)", "x^5 + t^5 + t*x^3 + t^2*x + 1").l_polynomial().unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("`coefficients`"), "{error}");
}

#[test]
fn each_method_reports_its_progress_and_stops_when_told() {
    for (k, equation, stage) in [
        ("GF(2^61 - 1)", "x^2 = t^3 + t + 5", "adding points"),
        ("GF(100003)", "x^4 + t^4 + t*x + t + 1", "taking giant steps"),
        ("GF(100003)", "x^2 = t^13 + t + 5", "taking giant steps"),
        ("GF(7)", "x^2 = t^41 + t + 5", "raising the equation to powers"),
        ("GF(101)", "x^5 + t^5 + t^2*x + t*x^3 + t + 1", "lifting Frobenius"),
    ] {
        let (curve, control, reports) = (curve(k, equation), Control::new(), Arc::new(AtomicU64::new(0)));
        let switch = control.clone();
        let control = control.with_progress(move |progress| {
            if progress.stage == stage && reports.fetch_add(1, Ordering::Relaxed) == 1 {
                switch.cancel();
            }
        });
        assert_eq!(control.run(|| curve.l_polynomial()).unwrap_err().kind(), ErrorKind::Interrupted, "{equation}");
    }
}

#[test]
fn the_l_polynomials_over_q_are_those_of_the_reductions() {
    // The discriminant of the quintic is 5^5 + 4^4 = 3 7^2 23, and the equation has a denominator.
    let curve = curve("QQ", "x^2/11 = t^5 + t + 1");
    let stages = Arc::new(Mutex::new(Vec::new()));
    let seen = stages.clone();
    let control = Control::new().with_progress(move |progress| seen.lock().unwrap().push(progress.stage));
    let factors: Vec<_> = control.run(|| curve.l_polynomials(0, 100).unwrap().map(Result::unwrap).collect());
    assert_eq!(factors.len(), 25);
    assert!(stages.lock().unwrap().contains(&"going through the primes"));
    for factor in factors {
        let counted = || {
            Control::new()
                .with_routes(Routes::Plain)
                .run(|| curve.reduce(&Field::finite(factor.prime)?)?.l_polynomial())
        };
        let expected = (![2, 3, 7, 11, 23].contains(&factor.prime)).then(|| counted().unwrap());
        assert_eq!(factor.l_polynomial, expected, "{}", factor.prime);
    }
    assert_eq!(curve.l_polynomials(24, 28).unwrap().count(), 0);
}

#[test]
fn l_polynomials_at_many_primes_refuse_what_they_cannot_do() {
    let kind = |k, equation, bound| curve(k, equation).l_polynomials(2, bound).err().unwrap().kind();
    assert_eq!(kind("GF(7)", "x^2 = t^3 + 1", 10), ErrorKind::Invalid);
    assert_eq!(kind("QQ[a]/(a^2 + 1)", "x^2 = t^3 + 1", 10), ErrorKind::Invalid);
    assert_eq!(kind("QQ", "x^2 + (t^3 + 1)^2", 10), ErrorKind::Invalid);
    assert_eq!(kind("QQ", "x^2 = t^7 + t + 1", u64::MAX), ErrorKind::Limit);

    let mut factors = curve("QQ", "x^2 = t^7 + t + 1").l_polynomials(2, 1_000_000).unwrap();
    assert_eq!(factors.next().unwrap().unwrap().prime, 2);
    let error = Control::new().with_timeout(Duration::ZERO).run(|| factors.find_map(Result::err));
    assert_eq!((error.unwrap().kind(), factors.next()), (ErrorKind::Interrupted, None));
}

/// Over GF(n^2 + 1) the Jacobian of the Fermat quartic is nearly (Z/n)^6, so many class numbers kill all its classes.
#[test]
fn a_group_of_high_rank_is_told_by_its_subgroups() {
    let p = 1080 * 1080 + 1;
    let quartic = curve(&format!("GF({p})"), "(x + y)^4 + (x + 2*y + 1)^4 + (x - y + 3)^4");
    assert_eq!(
        quartic.class_number().unwrap(),
        curve(&format!("GF({p})"), "y^2 = x^3 - x").class_number().unwrap().pow(3)
    );
}
