//! What each shortcut gains: the time of one task without it, over the time with it.
//!
//! An argument selects the shortcuts whose names contain it.

#[allow(dead_code)]
mod inputs;

use std::time::{Duration, Instant};

use inputs::{Dice, modular_curve, nested};
use okutsu::symmetries::AutomorphismGroup;
use okutsu::{Bivariate, Control, Curve, DegreeSearch, ErrorKind, Field, Morphism, Result, Routes};

/// A run without a shortcut is stopped after this many times the usual time.
const PATIENCE: f64 = 30.0;

/// One timed run: it reads the curve and asks its question.
type Task = Box<dyn Fn() -> Result<()>>;

fn task<T>(field: &str, equation: impl ToString, question: impl Fn(&Curve) -> Result<T> + 'static) -> Result<Task> {
    let equation = Bivariate::parse_with_variables(&Field::parse(field)?, &equation.to_string(), ["t", "x"])?;
    Ok(Box::new(move || question(&Curve::new(&equation)?).map(drop)))
}

fn genus(field: &str, equation: impl ToString) -> Result<Task> {
    task(field, equation, Curve::genus)
}

fn dimension(field: &str, equation: impl ToString, divisor: &'static str) -> Result<Task> {
    task(field, equation, move |curve| curve.parse_divisor(divisor)?.dimension())
}

fn basis(field: &str, equation: impl ToString, divisor: &'static str) -> Result<Task> {
    task(field, equation, move |curve| curve.parse_divisor(divisor)?.riemann_roch())
}

fn divisor(field: &str, equation: impl ToString, function: String) -> Result<Task> {
    task(field, equation, move |curve| curve.parse_function(&function)?.divisor())
}

/// The branch data of the map onto a curve from its pull-back under two polynomials.
fn cover(field: &str, target: &'static str, images: [&'static str; 2]) -> Result<Task> {
    let source =
        target.replace('t', "T").replace('x', &format!("({})", images[1])).replace('T', &format!("({})", images[0]));
    task(field, source, move |curve| {
        let images = [curve.parse_function(images[0])?, curve.parse_function(images[1])?];
        Morphism::new(&Curve::parse(curve.field(), target)?, images)?.branch_data()
    })
}

fn gaussian_cover() -> Result<Task> {
    cover("QQ[i]/(i^2 + 1)", "x^3 + 5*i*t*x + t^3 + 2*t + 7", ["t^2 + 3*x", "x^2 - i*t + 2"])
}

/// The dimension of a principal divisor of a quartic, on its image under two cubics.
fn principal_on_nodal_model() -> Result<Task> {
    let quartic = Curve::parse(&Field::rationals(), "x^4 + 31*t^4 + 27*t*x + 18*t + 28*x")?;
    let change =
        quartic.model(&quartic.parse_function("t^3 + 14*x^2 + x")?, &quartic.parse_function("x^3 + 15*t*x + 9*t")?)?;
    let divisor = change.forward().push_forward_divisor(&quartic.parse_divisor("div(t/x)")?)?;
    let renamed = |text: String| text.replace('u', "t").replace('v', "x");
    dimension("QQ", renamed(change.model().to_string()), renamed(divisor.to_string()).leak())
}

/// The genus of the canonical model of a smooth plane curve, in coordinates that leave no equation sparse.
fn canonical(field: &str, degree: usize) -> Result<Task> {
    let k = Field::parse(field)?;
    let plane = Curve::parse(&k, &format!("x^{degree} + t^{degree} + t*x^2 + t + 1"))?;
    let mut functions = plane.canonical_model()?.functions().to_vec();
    for i in 0..2 * functions.len() {
        let (to, from) = (i % functions.len(), (i + functions.len() - 1) % functions.len());
        functions[to] = &functions[to] + &functions[from];
    }
    let equations = plane.projective_image(&functions)?.target().equations();
    Ok(Box::new(move || Curve::from_equations(&equations)?.genus().map(drop)))
}

/// A random polynomial of the degrees m in t and n in x, which vanishes at the origin. Over Q its coefficients are digits.
fn dense(field: &str, m: usize, n: usize) -> Result<String> {
    let k = Field::parse(if field == "QQ" { "GF(7)" } else { field })?;
    Ok(format!("({})", Dice((m * 1000 + n) as u64).dense(&k, m, n)?))
}

/// A curve with one singularity of this depth above the zero of `prime`.
fn deep(field: &str, prime: &str, depth: usize) -> Result<Bivariate> {
    let k = Field::parse(field)?;
    nested(&k, &Bivariate::parse_with_variables(&k, prime, ["t", "x"])?, depth)
}

/// The curve a^2 + b^3 of degree 6d, which has 6d^2 cusps.
fn cuspidal(field: &str, d: usize) -> Result<String> {
    Ok(format!("{}^2 + {}^3", dense(field, 3 * d, 3 * d)?, dense(field, 2 * d, 2 * d)?))
}

const P: &str = "GF(65537)";

/// Each shortcut, with a kind of input that it is for.
#[rustfmt::skip]
fn tasks() -> Result<Vec<(&'static str, &'static str, Task)>> {
    let quartic = "x^4 + t^3*x + 2*t^4 + 3*t*x^2 - t^2 + x - 5*t";
    let many_dimensions = |curve: &Curve| {
        let places = curve.rational_places()?.take(30).collect::<Result<Vec<_>>>()?;
        let triples = itertools::iproduct!(&places[..10], &places[10..20], &places[20..30]);
        triples.map(|(p, q, r)| (3 * p + 2 * q + r).dimension()).collect::<Result<Vec<_>>>()
    };
    Ok(vec![
        ("genus with the variables exchanged", "dense, degree 5 in t and 600 in x", genus(P, dense(P, 5, 600)?)?),
        ("genus over the prime field", "a singularity of depth 6 over GF(13^20)", genus("GF(13^20)", deep("GF(13)", "t", 6)?)?),
        ("genus of an equation in t^p", "dense of degree 12 in t^25 and x, GF(5)", genus("GF(5)", dense("GF(5)", 12, 12)?.replace('t', "(t^25)"))?),
        ("genus between an image and exact fibres", "dense of degree 50, Q", genus("QQ", dense("QQ", 50, 50)?)?),
        ("genus modulo a good prime", "degree 12 with 24 cusps, Q", genus("QQ", cuspidal("QQ", 2)?)?),
        ("genus by the cofactor of the discriminant", "a singularity of depth 6, GF(13)", genus("GF(13)", deep("GF(13)", "t", 6)?)?),
        ("deep fibres by a subresultant", "a singularity of depth 6 at t = 5", genus(P, deep(P, "t - 5", 6)?)?),
        ("lone nodes by a subresultant", "degree 72 with 864 cusps", genus(P, cuspidal(P, 12)?)?),
        ("smooth fibres by the polar curve", "dense of degree 80, GF(2)", genus("GF(2)", dense("GF(2)", 80, 80)?)?),
        ("nodes by Euclid's algorithm", "(x + t)^2 = a^2 b, with a of degree 2,000", genus(P, format!("(x + t)^2 + {}^2*(t^5 + 2)", dense(P, 2000, 0)?))?),
        ("singular primes from the genus", "integral basis, dense of degree 40, Q", task("QQ", dense("QQ", 40, 40)?, Curve::integral_basis)?),
        ("divisor by the norm", "a quartic function on a curve of degree 12", divisor(P, dense(P, 12, 12)?, dense(P, 4, 4)?)?),
        ("separable fibres by the discriminant", "a function of degree 300 on a curve of degree 30", divisor(P, dense(P, 30, 30)?, dense(P, 10, 10)?)?),
        ("units beside a pole of x", "x on a curve with a long lc(f)", divisor(P, format!("{}*x^31 + {}", dense(P, 40, 0)?, dense(P, 30, 30)?), "x".into())?),
        ("dimension by the degree", "1000 P on a curve of degree 20", dimension(P, dense(P, 20, 20)?, "1000*point(0, 0)")?),
        ("dimension by tables of differentials", "1,000 divisors in genus 10", task("GF(1009)", dense("GF(1009)", 6, 6)?, many_dimensions)?),
        ("dimension by duality", "K - P on a curve of degree 20", dimension(P, dense(P, 20, 20)?, "canonical - point(0, 0)")?),
        ("dimension modulo a good prime", "a multiple of degree 0 on a quartic, Q", dimension("QQ", quartic, "50*(4*point(0, 0) - poles(t))")?),
        ("dimension with the variables exchanged", "degree 4 in t and 100 in x", dimension(P, dense(P, 4, 100)?, "150*point(0, 0)")?),
        ("dimension by doubling", "100,000 (A - B) on a quartic", dimension(P, quartic, "100000*(4*point(0, 0) - poles(t))")?),
        ("dimension by images of the lattice", "a special divisor, degree 8, Q", dimension("QQ", dense("QQ", 8, 8)?, "3*zeros(x^2 - t^2 - t - 7) - zeros(x^3 + t*x + 5) + point(0, 0)")?),
        ("dimension by adjoint numerators", "a principal divisor on a model of degree 12 and genus 3, Q", principal_on_nodal_model()?),
        ("basis by doubling", "30,000 (A - B) + A on a quartic", basis(P, quartic, "120004*point(0, 0) - 30000*poles(t)")?),
        ("basis over the prime field", "degree 14 over GF(3^30)", basis("GF(3^30)", dense("GF(3)", 14, 14)?, "200*point(0, 0) - 8*poles(t)")?),
        ("generators by images of the lattice", "40 P on a curve of degree 8, Q", task("QQ", dense("QQ", 8, 8)?, |c| c.parse_divisor("40*point(0, 0)")?.riemann_roch_generators())?),
        ("basis by images of the lattice", "40 P on a curve of degree 8, Q", basis("QQ", dense("QQ", 8, 8)?, "40*point(0, 0)")?),
        ("basis of monomials", "2,000 P on an elliptic curve, Q", basis("QQ", "x^2 + x - t^3 + 7*t", "2000*place(1/t)")?),
        ("constants modulo a good prime", "two conjugate sextics, Q", genus("QQ", format!("{}^2 - 2*{}^2", dense("QQ", 6, 6)?, dense("QQ", 4, 4)?))?),
        ("ramification in a model where the map is t", "x on a sextic, Q", task("QQ", dense("QQ", 6, 6)?, |c| c.x().branch_data())?),
        ("relation by interpolation", "two quadratic functions on a curve of degree 12", task(P, dense(P, 12, 12)?, |c| c.image(&[c.parse_function("(t*x + 1)/(x^2 + t)")?, c.parse_function("t^2 + x^2 + t")?]))?),
        ("fibre of a morphism by the values of t", "a cover of degree 4 of a cubic, Q", cover("QQ", "x^3 + 5*t*x + t^3 + 2*t + 7", ["t^2 + 3*x", "x^2 - t + 2"])?),
        ("quotient of functions modulo primes", "a cover of degree 4 of a cubic, Q(i)", gaussian_cover()?),
        ("value at a large place modulo primes", "a cover of degree 9 of a quartic, Q(i)", cover("QQ[i]/(i^2 + 1)", "x^4 + 5*i*t*x + t^4 + 2*t + 7", ["t^3 + 3*x^2 + t*x", "x^3 - i*t + 2*t^2*x"])?),
        ("image of a large place by its coordinates", "a cover of degree 4 of a cubic, Q(i)", gaussian_cover()?),
        ("plane model from a free module", "a canonical curve of genus 15", canonical(P, 7)?),
        ("genus by the Hilbert polynomial", "a canonical curve of genus 10, Q", canonical("QQ", 6)?),
        ("L-polynomial by points of a cubic", "a Weierstrass cubic, 61 bits", task("GF(2^61 - 1)", "x^2 - t^3 - t - 5", Curve::l_polynomial)?),
        ("L-polynomial by the Cartier operator", "a dense quartic", task(P, dense(P, 4, 4)?, Curve::l_polynomial)?),
        ("L-polynomial by powers of f", "hyperelliptic of genus 12, GF(101)", task("GF(101)", format!("x^2 - {}", dense("GF(101)", 25, 0)?), Curve::l_polynomial)?),
        ("L-polynomial by giant steps in powers of f", "hyperelliptic of genus 6", task(P, format!("x^2 - {}", dense(P, 13, 0)?), Curve::l_polynomial)?),
        ("L-polynomial by residues", "a dense sextic, GF(13)", task("GF(13)", dense("GF(13)", 6, 6)?, Curve::l_polynomial)?),
        ("cyclic model by Weierstrass places", "y^3 = f of genus 6 after a shear, GF(10007)", task("GF(10007)", format!("x^3 - {}", dense("GF(10007)", 7, 0)?.replace('t', "(t + x)")), Curve::l_polynomial)?),
        ("p-rank by the L-polynomial", "a dense quartic", task(P, dense(P, 4, 4)?, Curve::p_rank)?),
        ("gonality by bundles of divisors", "no function of degree 14 on X_1(37), GF(2)", task("GF(2)", modular_curve(&Field::finite(2)?, 37)?, |c| c.find_function(DegreeSearch::at_most(14)))?),
        ("gonality by Castelnuovo's inequality", "degree 5 in x and 7 in t, GF(31)", task("GF(31)", "x^5 + t^7*x^4 + t*x + t^7 + 3", Curve::gonality)?),
        ("gonality of a smooth plane curve", "a sextic, GF(31)", task("GF(31)", dense("GF(31)", 6, 6)?, Curve::gonality)?),
        ("gonality by the canonical quadrics", "a quintic with a node, GF(1009)", task("GF(1009)", "x^5 + t^5 + t^2*x^2 + t*x", |c| c.find_function(DegreeSearch::at_most(3)))?),
        ("points by lattices", "a plane quartic to height 200,000", Box::new(|| Curve::parse(&Field::rationals(), "x^4 + 2*y^4 + x*y*z^2 - 3*y*z^3 + 5*x*z^3")?.points_up_to_height(200_000).map(drop))),
        ("basis without the branch places", "2 K on a sextic, Q", basis("QQ", dense("QQ", 6, 6)?, "2*canonical")?),
        ("class group by index calculus", "genus 15, GF(5)", task("GF(5)", dense("GF(5)", 7, 7)?, |c| c.jacobian()?.class_group())?),
        ("isomorphisms by places of least degree", "automorphisms of a quintic, GF(2)", task("GF(2)", "x^5 + t^2*x^3 + t*x + t^5 + t^2 + x^2 + 1", Curve::automorphisms)?),
        ("automorphisms modulo primes", "a quartic with an involution, Q", task("QQ", "x^4 + t*x^2 + t^4 + 2*t + 3", Curve::automorphisms)?),
        ("isomorphism modulo primes", "two models of a quartic, Q", task("QQ", quartic, |c| c.isomorphism_to(c.swap_variables()?.model()))?),
        ("quotient by invariant differentials", "a group of order 10, degree 50, GF(101)", task("GF(101)", "x^2 - (t + x)^50 - (t + x)^20 - 3", |c| AutomorphismGroup::generated_by(c, &[Morphism::parse(c, c, "95*t + 94*x, x")?])?.quotient())?),
        ("monodromy by Jordan's theorem", "S_8, Q", task("QQ", dense("QQ", 3, 8)?, |c| c.t().monodromy())?),
        ("monodromy of a Galois cover", "cyclic of degree 50", task("GF(101)", "x^50 + t^3 + t + 1", |c| c.t().monodromy())?),
    ])
}

/// The least time of three runs, in seconds, or `None` if a run takes longer than `limit` or is refused.
fn least_time(task: &Task, routes: Routes, limit: f64) -> Result<Option<f64>> {
    let mut least = f64::INFINITY;
    for _ in 0..3 {
        let start = Instant::now();
        match Control::new().with_routes(routes).with_timeout(Duration::from_secs_f64(limit)).try_run(task) {
            Err(error) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::Limit) => return Ok(None),
            outcome => outcome?,
        }
        least = least.min(start.elapsed().as_secs_f64());
    }
    Ok(Some(least))
}

fn main() -> Result<()> {
    let selected = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    println!("| shortcut | task | time | gain |\n|---|---|--:|--:|");
    for (name, description, task) in tasks()?.iter().filter(|(name, ..)| name.contains(&selected)) {
        let with = least_time(task, Routes::Usual, 60.0)?.expect("each task takes well under a minute");
        let gain = match least_time(task, Routes::Without(name), PATIENCE * with)? {
            Some(without) => format!("{:.1}", without / with),
            None => format!("over {PATIENCE}"),
        };
        println!("| {name} | {description} | {:.1} ms | {gain} |", 1e3 * with);
    }
    Ok(())
}
