//! Every shortcut against the plain routes: the theorems hold both ways, and the results are the same.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::path::Path;
use std::sync::Once;

use itertools::Itertools;
use okutsu::maps::{BranchData, Isomorphism};
use okutsu::{BigInt, Bivariate, Control, Curve, Divisor, Field, Function, Morphism, Place, Result, Routes};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use tracing::{Event, Level, Metadata, Subscriber, span};

use crate::layers::sources;
use crate::support::*;

/// The names of all shortcuts in a folder, read from the source so that none can be left out.
fn shortcuts(folder: &str) -> BTreeSet<&'static str> {
    let files = sources(Path::new(folder)).into_iter().filter(|path| !path.ends_with("runtime/shortcut.rs"));
    let code: &str = files.map(|path| std::fs::read_to_string(path).unwrap()).collect::<String>().leak();
    let definitions = code.split("Shortcut {").skip(1).filter_map(|rest| rest.trim_start().strip_prefix("name: \""));
    definitions.map(|rest| rest.split('"').next().unwrap()).collect()
}

thread_local! {
    /// The routes that have answered on this thread.
    static TAKEN: RefCell<BTreeSet<String>> = RefCell::default();
}

struct Recorder;

impl Subscriber for Recorder {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target() == "okutsu::route" && *metadata.level() == Level::DEBUG
    }
    fn event(&self, event: &Event) {
        event.record(&mut |_: &_, message: &dyn Debug| {
            TAKEN.with_borrow_mut(|taken| taken.insert(format!("{message:?}")));
        });
    }
    fn new_span(&self, _: &span::Attributes) -> span::Id {
        span::Id::from_u64(1)
    }
    fn record(&self, _: &span::Id, _: &span::Record) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

/// The result of `work` under these routes, and those that it took.
pub fn traced<T>(routes: Routes, work: impl FnOnce() -> Result<T>) -> (T, BTreeSet<String>) {
    static START: Once = Once::new();
    START.call_once(|| tracing::subscriber::set_global_default(Recorder).unwrap());
    TAKEN.take();
    let result = Control::new().with_routes(routes).run(work).unwrap_or_else(|error| panic!("{routes:?}: {error}"));
    (result, TAKEN.take())
}

#[derive(Debug, PartialEq)]
struct Answers {
    genus_and_constants: (usize, usize),
    integral_basis: Vec<Function>,
    divisors: Vec<Divisor>,
    branch_data: Option<(BranchData, Option<BranchData<Place>>)>,
    image: Option<(Morphism, Option<Isomorphism>)>,
    dimensions: Vec<BigInt>,
    bases: Vec<Vec<Function>>,
    generators: Vec<Vec<(Function, usize)>>,
}

/// The main results on a curve that knows nothing yet, each checked by its theorem.
fn answers(equation: &Bivariate, mut dice: Dice) -> Result<Answers> {
    let curve = Curve::new(equation)?;
    let is_finite = curve.field().order().is_some();
    let mut answers = Answers {
        genus_and_constants: (curve.genus()?, curve.constant_field_degree()?),
        integral_basis: curve.integral_basis()?,
        divisors: Vec::new(),
        branch_data: None,
        image: None,
        dimensions: Vec::new(),
        bases: Vec::new(),
        generators: Vec::new(),
    };
    // Beyond these sizes the plain routes factor over large residue fields, which takes seconds.
    let bidegree = equation.numerators().iter().filter_map(|c| c.degree()).max().unwrap() * curve.degree();
    let fits_a_word = curve.field().order().is_some_and(|order| order.bits() <= 64);
    if bidegree > if fits_a_word { 100 } else { 9 } {
        return Ok(answers);
    }
    let (a, b) = (dice.function(&curve), dice.function(&curve));
    for z in [&a, &(&a / b.pow(if is_finite { 2 } else { 0 })?), &curve.x()].into_iter().filter(|z| !z.is_zero()) {
        let divisor = z.divisor()?;
        assert_eq!((divisor.degree(), &divisor), (int(0), &(z.zeros()? - z.poles()?)));
        answers.divisors.push(divisor);
    }
    let map = if is_finite { a } else { curve.x() };
    if (1..=12).contains(&map.degree()?) {
        let line = Curve::parse_with_variables(curve.field(), "x - t", ["t", "x"])?;
        let morphism = Morphism::new(&line, [map.clone(), map.clone()])?;
        let of_morphism = (morphism.inseparable_degree()? == 1).then(|| morphism.branch_data()).transpose()?;
        answers.branch_data = Some((map.branch_data()?, of_morphism));
        let other = curve.t() + curve.x();
        let image = curve.image(&[map.clone(), other.clone()])?;
        let model = (image.degree() == 1 && map.degree()? <= 6).then(|| curve.model(&map, &other)).transpose()?;
        answers.divisors.push(image.push_forward_divisor(&answers.divisors[0])?);
        answers.image = Some((image, model));
    }
    let (divisor, canonical) = (dice.divisor(&curve), curve.canonical_divisor()?);
    let (p, q) = (dice.place(&curve), dice.place(&curve));
    let of_degree_zero = q.degree() as i64 * &p - p.degree() as i64 * &q;
    for divisor in [divisor.clone(), &canonical - &divisor, Divisor::from(p), of_degree_zero, 2 * curve.t().poles()?] {
        let space = divisor.riemann_roch()?;
        assert_eq!(divisor.dimension()?, int(space.dimension()));
        assert!(space.basis().iter().all(|z| space.contains(z).unwrap()));
        answers.dimensions.push(divisor.dimension()?);
        answers.bases.push(space.basis().to_vec());
        answers.generators.push(divisor.riemann_roch_generators()?);
    }
    assert_eq!(&answers.dimensions[0] - &answers.dimensions[1], divisor.degree() + euler(&curve));
    Ok(answers)
}

/// An equation of a shape that small random ones rarely have.
fn special_equation(dice: &mut Dice, k: &Field) -> Bivariate {
    let (t, x) = (Bivariate::t(k), Bivariate::x(k));
    let power = |a: &Bivariate, n: usize| a.pow(n).unwrap();
    let is_finite = k.order().is_some();
    match dice.below(5) {
        // Far wider than high.
        0 if is_finite => dice.bivariate(k, 2, 13),
        // A fibre with two distinct roots, away from t = 0, 1 and -1.
        1 => power(&(&x * (&x + 1)), 5) + power(&(&t - 3), 2) * dice.bivariate(k, 1, if is_finite { 9 } else { 2 }),
        // Cusps where two curves meet.
        2 if is_finite => power(&dice.bivariate(k, 3, 3), 2) + power(&dice.bivariate(k, 2, 2), 3),
        // An equation in t^2, t^3 or t^5.
        3 => {
            let text = dice.bivariate(k, 1, 3).to_string().replace('t', &format!("(t^{})", dice.pick(&[2, 3, 5])));
            Bivariate::parse_with_variables(k, &text, ["t", "x"]).unwrap()
        }
        // Coefficients in the prime field.
        _ => {
            let text = dice.equation(&k.base().unwrap_or_else(|| k.clone()), false).to_string();
            Bivariate::parse_with_variables(k, &text, ["t", "x"]).unwrap()
        }
    }
}

/// An irreducible equation, and dice for the questions.
fn equations() -> impl Strategy<Value = (Bivariate, Dice)> {
    let special = (prop::sample::select([FINITE, &LARGE[..3]].concat()), any::<u64>()).prop_map(|(k, seed)| {
        let mut dice = Dice(seed);
        let k = field(k);
        (std::iter::repeat_with(|| special_equation(&mut dice, &k)).find(|f| Curve::new(f).is_ok()).unwrap(), dice)
    });
    prop_oneof![any_curve().prop_map(|(curve, dice)| (curve.equation(), dice)), special]
}

/// Compares the `answers` on some `inputs` with and without the shortcuts of some folders.
///
/// Each shortcut is forced until it has answered on several inputs. There must be inputs enough for that.
pub fn check_routes<Input: Debug, Answer: Debug + PartialEq>(
    folders: &[&str],
    inputs: impl Strategy<Value = Input>,
    answers: impl Fn(&Input) -> Result<Answer>,
) {
    let config = seeded(4);
    let wanted = config.cases;
    let mut runner = TestRunner::new(config);
    let mut open = Vec::from_iter(folders.iter().flat_map(|folder| shortcuts(folder)).map(|name| (name, wanted)));
    assert!(!open.is_empty());
    for round in 0..100 * wanted {
        let input = inputs.new_tree(&mut runner).unwrap().current();
        let answer = |routes| traced(routes, || answers(&input));
        let (expected, taken) = answer(Routes::Plain);
        assert!(taken.iter().all(|route| route.ends_with("by the plain route")), "{taken:?}");
        let (found, usual) = answer(Routes::Usual);
        assert_eq!(found, expected, "{input:?}");
        for (name, missing) in &mut open {
            let is_taken = usual.contains(*name) || {
                let (found, taken) = answer(Routes::Forcing(name));
                assert_eq!(found, expected, "{name}: {input:?}");
                taken.contains(*name)
            };
            *missing -= u32::from(is_taken);
        }
        open.retain(|(_, missing)| *missing > 0);
        if open.is_empty() && round > 10 * wanted {
            return;
        }
    }
    panic!("these shortcuts were taken too rarely: {open:?}");
}

#[test]
fn every_shortcut_on_a_plane_curve_is_taken_and_agrees_with_the_plain_routes() {
    check_routes(
        &["src/order", "src/function_field", "src/genus", "src/riemann_roch", "src/map"],
        equations(),
        |(equation, dice)| answers(equation, dice.clone()),
    );
}

#[test]
fn every_folder_with_shortcuts_has_its_routes_checked() {
    let tests = String::from_iter(sources(Path::new("tests")).iter().flat_map(std::fs::read_to_string));
    let lists = tests.split("check_routes(").skip(1).flat_map(|call| call.split(']').next());
    let folders = lists.flat_map(|list| list.split('"').filter(|word| word.starts_with("src/")));
    assert_eq!(BTreeSet::from_iter(folders.flat_map(shortcuts)), shortcuts("src"));
}

#[test]
fn the_manual_lists_every_shortcut() {
    let manual = std::fs::read_to_string("docs/algorithms.md").unwrap();
    let missing = Vec::from_iter(shortcuts("src").into_iter().filter(|name| !manual.contains(&format!("| {name} |"))));
    assert!(missing.is_empty(), "{missing:?}");
}

/// The tables of the differentials would pass the limits. No number of earlier calls may make that an error.
#[test]
fn a_refused_shortcut_falls_through() {
    let curve = curve("GF(65537)", "x^2 = t^50001 + t + 1");
    let place = Divisor::from(curve.parse_place("place(t, x - 1)").unwrap());
    for _ in 0..20 {
        assert_eq!([Divisor::zero(&curve), place.clone()].map(|d| d.dimension().unwrap()), [int(1), int(1)]);
    }
    let (dimension, taken) = traced(Routes::Forcing("dimension by tables of differentials"), || place.dimension());
    assert_eq!(dimension, int(1));
    assert!(taken.iter().any(|route| route.starts_with("refused: dimension by tables")), "{taken:?}");
}

/// The point has order 3 or 5, on a model whose coefficients are long.
#[test]
fn a_large_multiple_of_a_torsion_class_is_not_refused() {
    for (equation, order) in [("x^2 + 10^3000*x = t^3 - 10^2000*t^2", 5), ("x^2 + 7^4000*x + 3*t*x = t^3", 3)] {
        let class = curve("QQ", equation).parse_divisor("point(0, 0) - place(1/t)").unwrap();
        assert_eq!((1_000_000 * order * &class).dimension().unwrap(), int(1));
        let class = class.curve().jacobian().unwrap().class(&class).unwrap();
        assert!(class.checked_mul(1_000_000 * order).unwrap().is_zero());
    }
}

/// Each source is the pull-back of its target. In the second, t takes the same value at several points of a fibre.
#[test]
fn the_branch_data_of_a_cover_are_those_of_its_fibres() {
    let target = curve("QQ", "x^2 - t^3 - 2*t - 3");
    let mut by_values = 0;
    for [u, v] in [["t^2 + x", "x^2 - t"], ["t^2 + 1", "x^2 + t"], ["t^4 + t + 1", "x"], ["t", "x^4 + x + t"]] {
        let source = curve("QQ", &format!("({v})^2 - ({u})^3 - 2*({u}) - 3"));
        let morphism = Morphism::new(&target, [u, v].map(|z| source.parse_function(z).unwrap())).unwrap();
        let name = "fibre of a morphism by the values of t";
        let (data, taken) = traced(Routes::Forcing(name), || morphism.branch_data());
        by_values += usize::from(taken.contains(name));
        assert!(data.fibres.iter().map(|(over, _)| over).eq(&morphism.branch_locus().unwrap()));
        for (over, numbers) in &data.fibres {
            let places = morphism.fibre(over).unwrap().into_iter();
            let expected = places.map(|p| (p.ramification_index, p.residue_degree, p.different_exponent)).sorted();
            assert!(
                numbers.iter().map(|p| (p.ramification_index, p.residue_degree, p.different_exponent)).eq(expected)
            );
        }
    }
    assert!(by_values >= 2);
}

/// The branch place has the degree 10 or more, and its name reads back.
#[test]
fn large_branch_places_are_those_of_the_plain_routes() {
    for (k, c) in [("QQ", "3"), ("QQ[a]/(a^2 + 1)", "a")] {
        let (target, [u, v]) = (curve(k, &format!("x^2 + t*x - t^3 - {c}")), ["t^2 + x", "x^2 + t*x - t"]);
        let data = || {
            let source = curve(k, &format!("({v})^2 + ({u})*({v}) - ({u})^3 - {c}"));
            Morphism::new(&target, [u, v].map(|z| source.parse_function(z).unwrap()))?.branch_data()
        };
        let (found, taken) = traced(Routes::Usual, data);
        for name in ["value at a large place modulo primes", "image of a large place by its coordinates"] {
            assert!(taken.contains(name), "{name}");
            assert_eq!(traced(Routes::Without(name), data).0, found);
        }
        for (over, _) in &found.fibres {
            assert_eq!(target.parse_place(&over.to_string()).unwrap(), *over);
            assert!(over.generators().unwrap().iter().all(|z| target.parse_function(&z.to_string()).unwrap() == *z));
        }
    }
}

/// The model has 8 nodes or more. The divisors are principal, special, and neither.
#[test]
fn dimensions_on_a_nodal_model_are_those_on_a_smooth_one() {
    for (k, c) in [("QQ", "2"), ("QQ[a]/(a^2 + 1)", "a")] {
        let quartic = curve(k, &format!("x^4 + t^4 + {c}*t*x + t + x"));
        let [u, v] = ["t^2 + x", "x^2 + t*x - t"].map(|z| quartic.parse_function(z).unwrap());
        let change = quartic.model(&u, &v).unwrap();
        for text in
            ["div(t + x + 1)", "zeros(t - 1)", "2*zeros(x) - poles(t)", "poles(t) - point(0, 0)", "2*point(0, 0)"]
        {
            let divisor = quartic.parse_divisor(text).unwrap();
            let moved = change.forward().push_forward_divisor(&divisor).unwrap();
            let (dimension, _) = traced(Routes::Forcing("dimension by adjoint numerators"), || moved.dimension());
            assert_eq!(dimension, divisor.dimension().unwrap(), "{text}");
        }
    }
}

/// With t for t^p, one factor is still inseparable in t and the other is not.
#[test]
fn a_reducible_equation_in_a_power_of_t_is_called_reducible() {
    for (k, equation) in
        [("GF(2)", "(x^3 + x + t^4)*(x^3 + t^2 + 1)"), ("GF(3)", "(x^7 + x + t^9)*(x^5 + x + t^3 + 1)")]
    {
        assert_eq!(Curve::parse(&field(k), equation).unwrap_err().kind(), okutsu::ErrorKind::Reducible);
    }
}

#[test]
fn a_quick_count_looks_for_no_other_model() {
    let equation = "x^4 + t^2*x^2 + 3*t^3*x + 2*t^4 + t*x^2 - 5*t^2 + x + t";
    let (counts, taken) =
        traced(Routes::Usual, || okutsu::Curve::parse(&okutsu::Field::finite(31)?, equation)?.count_places(2));
    assert_eq!(counts, [33, 502].map(Into::into));
    assert!(taken.iter().any(|route| route.starts_with("L-polynomial")), "{taken:?}");
    assert!(!taken.iter().any(|route| route.starts_with("basis")), "{taken:?}");
}
