//! Prints the tables of `docs/performance.md`. Arguments name the tables, and none means all.

mod inputs;
mod timing;

use std::collections::HashSet;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use inputs::{Dice, modular_curve, nested, polynomial};
use okutsu::codes::Code;
use okutsu::local::OmTree;
use okutsu::{
    BasePlace, BigInt, Bivariate, Control, Curve, DegreeSearch, Divisor, ErrorKind, Field, Place, Result, Routes,
};
use rayon::ThreadPoolBuilder;
use timing::{Flint, Outcome, least_time, shown};

/// With `OKUTSU_PYTHON` set to an interpreter that has python-flint, each time is also given over FLINT's.
fn kernel() -> Outcome {
    let mut flint = Flint::start()?;
    let names = ["GF(2)", "GF(65537)", "GF(2^61 - 1)", "GF(2^8)", "QQ"];
    println!("| operation | degree | {} |\n|---|--:|{}", names.join(" | "), "--:|".repeat(names.len()));
    for operation in ["product", "gcd", "resultant", "factor"] {
        for degree in [30, 300, 1000, 10000] {
            let mut cells = Vec::new();
            for name in names {
                let (k, mut dice) = (Field::parse(name)?, Dice(degree as u64));
                if degree > 1000 && (operation == "factor" || (operation, name) == ("resultant", "QQ")) {
                    cells.push(String::new());
                    continue;
                }
                // A gcd, and a factorisation over Q, have something to find.
                let shared = if operation == "gcd" || (operation, name) == ("factor", "QQ") { degree / 2 } else { 0 };
                let parts = [degree - shared, degree - shared - 1, shared].map(|degree| dice.monic(&k, degree));
                let common = polynomial(&k, &parts[2])?;
                let (a, b) = (polynomial(&k, &parts[0])? * &common, polynomial(&k, &parts[1])? * &common);
                let ours = match operation {
                    "product" => least_time(|| a.checked_mul(&b)),
                    "gcd" => least_time(|| a.gcd(&b)),
                    "resultant" => least_time(|| a.resultant(&b)),
                    _ => least_time(|| a.factor()),
                }?;
                let order = k.order().unwrap_or_default();
                let task = format!(r#"{{"operation": "{operation}", "order": {order}, "parts": {parts:?}}}"#);
                cells.push(flint.beside(ours, &task)?);
            }
            if cells.iter().any(|cell| !cell.is_empty()) {
                println!("| {operation} | {degree} | {} |", cells.join(" | "));
            }
        }
    }
    flint.finish()
}

/// The most memory that the process has held, in MB, where Linux tells it.
fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
}

const GROWTH: [(&str, usize); 8] = [
    ("degree in t: genus, degree 10 in x", 500),
    ("degree in x: genus, degree 10 in t", 100),
    ("degree of D = d P: generators on a sextic", 5000),
    ("places in D: generators on a sextic", 500),
    ("precision: 5-adic factor of degree 16", 2000),
    ("precision: t-adic factor of degree 16", 2000),
    ("bits of the coefficients: genus of a singular sextic over Q", 1000),
    ("terms of a Laurent series on a sextic", 10000),
];

fn growth_time(row: usize, size: usize) -> Result<f64> {
    let (k, q, mut dice) = (Field::finite(998_244_353)?, Field::rationals(), Dice(7));
    let sextic = dice.smooth(&k, 6)?.equation();
    let generators = |divisor: &dyn Fn(&Curve) -> Result<Divisor>| {
        least_time(|| divisor(&Curve::new(&sextic)?)?.riemann_roch_generators())
    };
    let lifting = |prime: Bivariate, place: BasePlace| {
        let (key, x) = (nested(prime.field(), &prime, 4)?, Bivariate::x(prime.field()));
        let f = key * (x.pow(3)? + x + 1) + prime.pow(200)?;
        least_time(|| {
            OmTree::new(&f, &place)?
                .factors()
                .iter()
                .max_by_key(|f| f.degree())
                .map(|f| f.approximation(size))
                .transpose()
        })
    };
    match row {
        0 | 1 => {
            let f = if row == 0 { dice.dense(&k, size, 10)? } else { dice.dense(&k, 10, size)? };
            least_time(|| Curve::new(&f)?.genus())
        }
        2 => generators(&|curve| Ok(size as i64 * curve.parse_divisor("point(0, 0)")?)),
        3 => generators(&|curve| {
            Divisor::from_places(curve, curve.rational_places()?.take(size).collect::<Result<Vec<Place>>>()?)
        }),
        4 => lifting(Bivariate::x(&q).pow(0)? * 5, BasePlace::prime(5)?),
        5 => lifting(Bivariate::t(&k), BasePlace::at(&k.zero())),
        6 => {
            // Each member of the square of the ideal (a, b) is singular where both vanish.
            let mut conic = || -> Result<Bivariate> {
                let scale = q.integer(BigInt::from(3).pow(size as u32 / 5));
                Ok(dice.dense(&q, 2, 2)? * scale + dice.dense(&q, 2, 2)? + 1)
            };
            let (a, b) = (conic()?, conic()?);
            let f = conic()? * &a * &a + conic()? * &a * &b + conic()? * &b * &b;
            least_time(|| Curve::new(&f)?.genus())
        }
        _ => least_time(|| {
            let curve = Curve::new(&sextic)?;
            curve.parse_place("point(0, 0)")?.expand(&curve.x(), size as i64)
        }),
    }
}

/// Each measurement has a process of its own, for the sake of its memory.
fn growth() -> Outcome {
    println!("| what grows | from | time | memory | ten times that | memory | exponent |\n|---|{}", "--:|".repeat(6));
    for (row, (name, size)) in GROWTH.into_iter().enumerate() {
        let measure = |size: usize| -> std::result::Result<(f64, String), Box<dyn std::error::Error>> {
            let output = Command::new(std::env::current_exe()?)
                .args(["--row", &row.to_string(), &size.to_string()])
                .stderr(Stdio::inherit())
                .output()?;
            let text = String::from_utf8(output.stdout)?;
            let (seconds, memory) = text.trim().split_once(' ').ok_or("a measurement failed")?;
            Ok((seconds.parse()?, memory.to_owned()))
        };
        let ((small, less), (large, more)) = (measure(size)?, measure(10 * size)?);
        println!(
            "| {name} | {size} | {} | {less} | {} | {more} | {:.2} |",
            shown(small),
            shown(large),
            (large / small).log10()
        );
    }
    Ok(())
}

fn rates() -> Outcome {
    let (mut dice, count) = (Dice(3), 5000);
    println!("| task | a second |\n|---|--:|");
    let row = |task: &str, count: usize, seconds: f64| println!("| {task} | {:.0} |", count as f64 / seconds);
    let k = Field::finite(7)?;
    let quartics = (0..count).map(|_| dice.dense(&k, 4, 4)).collect::<Result<Vec<_>>>()?;
    let seconds =
        least_time(|| Ok(quartics.iter().filter_map(|f| Curve::new(f).and_then(|c| c.genus()).ok()).sum::<usize>()))?;
    row("genera of random quartics over GF(7)", count, seconds);

    // Tables for new places count: the curve is fresh, and each divisor is asked once.
    let curve = dice.smooth(&Field::finite(3)?, 6)?;
    let divisors =
        (0..100_000).map(|seed| curve.random_divisor(5 + seed as usize % 5, seed)).collect::<Result<Vec<_>>>()?;
    let divisors: HashSet<Divisor> = divisors.into_iter().flatten().collect();
    let start = Instant::now();
    divisors.iter().try_for_each(|divisor| divisor.dimension().map(drop))?;
    let task =
        format!("dimensions of {} distinct effective divisors of degree 5 to 9, genus 10 over GF(3)", divisors.len());
    row(&task, divisors.len(), start.elapsed().as_secs_f64());

    for (n, m) in [(3, 4), (5, 6), (7, 11)] {
        let curve = Curve::parse(&Field::finite(65537)?, &format!("x^{n} + t*x^2 + 3*t^2*x + x = t^{m} + 5*t"))?;
        let (jacobian, base) = (curve.jacobian()?, curve.parse_divisor("poles(t)")?.support().remove(0));
        let genus = curve.genus()?;
        let class = |seed| {
            jacobian.class(&(curve.random_divisor(genus, seed)?.expect("there are some") - genus as i64 * &base))
        };
        let (mut sum, step) = (class(1)?, class(2)?);
        let seconds = least_time(|| sum.checked_add(&step).map(|next| sum = next))?;
        row(&format!("additions in the Jacobian, genus {genus} over GF(65537)"), 1, seconds);
    }
    Ok(())
}

/// The divisors are those that a plain search must test for the last degree below the gonality: the effective ones
/// with as many rational places as some fibre has. The time of that search starts from a fresh curve.
fn gonality() -> Outcome {
    println!("| curve | genus | gonality | time | divisors | their search | a second |\n|---|{}", "--:|".repeat(6));
    for (n, q) in [(23, 3), (29, 2), (29, 3), (31, 2), (37, 2)] {
        let equation = modular_curve(&Field::finite(q)?, n)?.equation();
        let start = Instant::now();
        let curve = Curve::new(&equation)?;
        let gonality = curve.gonality()?.upper();
        let whole = start.elapsed().as_secs_f64();
        let found = Curve::new(&equation)?.find_function(DegreeSearch::at_most(gonality - 1))?;
        let last = start.elapsed().as_secs_f64() - whole;
        assert!(found.is_none());

        let rational = curve.rational_places()?.count();
        let anchors = rational.div_ceil(q + 1);
        // By the number of distinct rational places, and by the degree.
        let mut divisors = vec![vec![0.0; gonality]; rational + 1];
        divisors[0][0] = 1.0;
        for (count, degree) in curve.count_places(gonality - 1 - anchors)?.iter().zip(1..) {
            for _ in 0..usize::try_from(count)? {
                for (distinct, total) in itertools::iproduct!((0..=rational).rev(), (0..gonality).rev()) {
                    let Some(before) = distinct.checked_sub(usize::from(degree == 1)) else { continue };
                    let sums = (1..=total / degree).map(|multiple| divisors[before][total - multiple * degree]);
                    divisors[distinct][total] += sums.sum::<f64>();
                }
            }
        }
        let divisors: f64 = divisors[anchors..].iter().map(|by_degree| by_degree[gonality - 1]).sum();
        let (genus, rate) = (curve.genus()?, divisors / last);
        println!(
            "| X_1({n}), GF({q}) | {genus} | {gonality} | {} | {divisors:.1e} | {} | {rate:.1e} |",
            shown(whole),
            shown(last)
        );
    }
    Ok(())
}

fn points() -> Outcome {
    println!("| curve | height | points | time |\n|---|--:|--:|--:|");
    let k = Field::rationals();
    let quartic = "x^4 - 2*y^4 + 3*x^2*y*z - x*y^2*z + y^3*z + 5*x*y*z^2 - x*z^3 + y*z^3";
    let canonical =
        Curve::parse(&k, "x^4*(t^2 + t + 2) + x^3*(t^3 - t) + x^2*(t^4 - 3*t^2 + 1) + x*(t^3 + 2*t^2) + 3*t^4 - t^2")?;
    let canonical = canonical.canonical_model()?;
    let name = format!("canonical, genus {}", canonical.functions().len());
    let canonical = itertools::join(canonical.equations(), ", ");
    for (name, equations, heights) in [
        ("plane quartic", quartic, [10_000, 1_000_000]),
        ("affine, genus 2", "y^2 = x^6 - 2*x^4 + 2*x^3 + 5*x^2 + 2*x + 1", [10_000, 100_000]),
        (&name, &canonical, [1000, 10_000_000]),
    ] {
        for height in heights {
            let start = Instant::now();
            let count = Curve::parse(&k, equations)?.points_up_to_height(height)?.len();
            println!("| {name} | {height} | {count} | {} |", shown(start.elapsed().as_secs_f64()));
        }
    }
    Ok(())
}

/// Hermitian codes of about half the rate, with errors up to the radius. The first word includes the code and its decoder.
fn decoding() -> Outcome {
    println!("| field | length | errors | first word | each further word |\n|---|--:|--:|--:|--:|");
    for (root, length) in [(3usize, 27), (4, 64), (5, 125), (8, 512), (16, 4096), (17, 4096), (27, 4096)] {
        let (k, mut dice) = (Field::finite(root * root)?, Dice(1));
        let start = Instant::now();
        let curve = Curve::parse(&k, &format!("x^{root} + x = t^{}", root + 1))?;
        let places = curve.rational_places()?.take(length).collect::<Result<Vec<_>>>()?;
        let code = Code::evaluation(&places, &(length as i64 / 2 * &curve.infinite_places()?[0]))?;
        let elements = Vec::from_iter(k.elements()?);
        let mut spoilt = |mut word: Vec<_>| {
            let mut positions = Vec::from_iter(0..length);
            for _ in 0..code.decoding_radius() {
                let position = positions.swap_remove(dice.below(positions.len() as u64) as usize);
                word[position] += &elements[1 + dice.below(elements.len() as u64 - 1) as usize];
            }
            word
        };
        assert_eq!(code.decode(&spoilt(vec![k.one(); length]))?, Some(vec![k.one(); length]));
        let first = start.elapsed().as_secs_f64();
        let sent = code.encode(&Vec::from_iter(elements.iter().rev().cycle().take(code.dimension()).cloned()))?;
        let received = spoilt(sent.clone());
        assert_eq!(code.decode(&received)?, Some(sent));
        let each = least_time(|| code.decode(&received))?;
        println!(
            "| GF({}) | {length} | {} | {} | {} |",
            root * root,
            code.decoding_radius(),
            shown(first),
            shown(each)
        );
    }
    Ok(())
}

/// Calls inside a pool of one thread, where the library works alone, and outside it. Both must give the same answer.
fn thread_row(shared: &str, task: &str, work: &(dyn Fn() -> Result<String> + Sync)) -> Outcome {
    let one_thread = ThreadPoolBuilder::new().num_threads(1).build()?;
    let mut rounds = Vec::new();
    let start = Instant::now();
    while start.elapsed().as_secs() < 15 {
        let round = Instant::now();
        let expected = one_thread.install(work)?;
        let alone = round.elapsed().as_secs_f64();
        if work()? != expected {
            return Err(format!("the answers differ: {task}").into());
        }
        let together = round.elapsed().as_secs_f64() - alone;
        rounds.push([alone, together, alone / together]);
    }
    let [alone, together, ratio] = std::array::from_fn(|i| {
        rounds.sort_by(|a, b| a[i].total_cmp(&b[i]));
        rounds[rounds.len() / 2][i]
    });
    println!("| {shared} | {task} | {} | {} | {ratio:.2} |", shown(alone), shown(together));
    Ok(())
}

fn threads() -> Outcome {
    println!("| what is shared | task | one thread | all | ratio |\n|---|---|--:|--:|--:|");
    let genus = |shared: &str, name: &str, f: Bivariate| {
        thread_row(shared, &format!("genus, {name}"), &|| Ok(Curve::new(&f)?.genus()?.to_string()))
    };
    let generators = |shared: &str, name: &str, f: Bivariate, [m, n]: [usize; 2]| {
        thread_row(shared, &format!("L({m} A - {n} B), {name}"), &|| {
            let divisor = Curve::new(&f)?.parse_divisor(&format!("{m}*zeros(t + 3*x + 1) - {n}*zeros(t - 2*x + 7)"))?;
            Ok(format!("{:?}", divisor.riemann_roch_generators()?))
        })
    };
    let (k, q, mut dice) = (Field::finite(65537)?, Field::rationals(), Dice(5));
    for (field, degree) in [("GF(65537)", 100), ("GF(2^61 - 1)", 100), ("GF(1000003)", 180), ("GF(2)", 170)] {
        let f = dice.dense(&Field::parse(field)?, degree, degree)? + 1;
        genus("points", &format!("dense of degree {degree}, {field}"), f)?;
    }

    let x = Bivariate::x(&q);
    let iterate = |count: usize| (0..count).try_fold(x.clone(), |z, _| z.pow(2).map(|z| z + Bivariate::t(&q)));
    genus("primes", "dynatomic of period 7, Q", (iterate(7)? - &x).checked_div(&(iterate(1)? - &x))?)?;
    generators("primes", "quartic, Q", Bivariate::parse(&q, "x^4 + t^3*x + 2*t*x^2 + x + t^4 - 3*t + 1")?, [22, 20])?;

    let f = dice.dense(&k, 30, 30)?;
    thread_row("fibres", "ramification of t, dense of degree 30, GF(65537)", &|| {
        Ok(format!("{:?}", Curve::new(&f)?.t().ramification()?))
    })
}

/// A random curve of degree 4 in x that has this genus.
fn curve_of_genus(k: &Field, genus: usize) -> Result<Curve> {
    let mut dice = Dice(genus as u64);
    loop {
        let row = |_| {
            let degree = genus / 3 + dice.below(3) as usize;
            polynomial(k, &dice.monic(k, degree))
        };
        if let Ok(curve) = Curve::new(&Bivariate::from_coefficients(k, (0..=4).map(row).collect::<Result<Vec<_>>>()?)?)
            && curve.genus()? == genus
        {
            return Ok(curve);
        }
    }
}

/// The seconds for the class group of a curve that knows nothing yet, unless that is refused or takes over `patience`.
fn class_group_time(equation: &Bivariate, routes: Routes, patience: u64) -> Result<Option<(f64, Vec<BigInt>)>> {
    let control = Control::new().with_routes(routes).with_timeout(Duration::from_secs(patience));
    let start = Instant::now();
    match control.try_run(|| Curve::new(equation)?.jacobian()?.class_group()) {
        Err(error) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::Limit) => Ok(None),
        group => Ok(Some((start.elapsed().as_secs_f64(), group?.invariants()))),
    }
}

/// The class group of random curves, as the genus grows and as the field does. Baby and giant steps are timed until
/// they first take too long in a series.
fn classes() -> Outcome {
    const PATIENCE: u64 = 10;
    let series: [&[(u32, usize)]; 6] = [
        &[(2, 20), (2, 30), (2, 40), (2, 50), (2, 60)],
        &[(5, 10), (5, 13), (5, 20), (5, 25)],
        &[(13, 7), (13, 10), (13, 13), (13, 16)],
        &[(31, 10), (59, 10), (101, 10), (199, 10)],
        &[(101, 4), (1009, 4), (10007, 4)],
        &[(1009, 3), (10007, 3), (100003, 3)],
    ];
    println!("| q | genus | bits of h | class group | by counting or by steps |\n|--:|--:|--:|--:|--:|");
    for rows in series {
        let mut has_steps = true;
        for &(q, genus) in rows {
            let equation = curve_of_genus(&Field::finite(q)?, genus)?.equation();
            let (seconds, invariants) = class_group_time(&equation, Routes::Usual, 600)?.ok_or("no class group")?;
            let steps = has_steps.then(|| class_group_time(&equation, Routes::Plain, PATIENCE)).transpose()?;
            let cell = match &steps {
                Some(Some((_, others))) if *others != invariants => return Err("the class groups differ".into()),
                Some(Some((seconds, _))) => shown(*seconds),
                Some(None) => format!("over {PATIENCE} s"),
                None => String::new(),
            };
            has_steps = steps.flatten().is_some();
            println!(
                "| {q} | {genus} | {} | {} | {cell} |",
                invariants.iter().product::<BigInt>().bits(),
                shown(seconds)
            );
        }
    }
    Ok(())
}

/// Each time includes reading the curve.
fn symmetries() -> Outcome {
    println!("| task | time |\n|---|--:|");
    let (k, mut dice) = (Field::finite(2)?, Dice(6));
    let is_of_genus_6 = |f: &Bivariate| Curve::new(f).and_then(|curve| curve.genus()).is_ok_and(|genus| genus == 6);
    let equations =
        std::iter::repeat_with(|| dice.dense(&k, 5, 5)).flatten().filter(is_of_genus_6).take(200).collect::<Vec<_>>();
    let seconds = least_time(|| equations.iter().try_for_each(|f| Curve::new(f)?.automorphisms().map(drop)))?;
    println!(
        "| automorphisms of a random plane quintic of genus 6, GF(2) | {} |",
        shown(seconds / equations.len() as f64)
    );

    type Question = fn(&Curve) -> Result<()>;
    let group: Question = |curve| curve.automorphisms().map(drop);
    let monodromy: Question = |curve| curve.t().monodromy().map(drop);
    let subfields: Question = |curve| curve.t().subfields().map(drop);
    for (task, field, equation, question) in [
        ("168 automorphisms of the Klein quartic", "GF(2^61 - 1)", "x^3 + t^3*x + t", group),
        ("24 automorphisms of the Fermat quartic", "QQ", "x^4 + t^4 + 1", group),
        ("29,120 automorphisms of the Suzuki curve", "GF(8)", "x^8 + x = t^10 + t^3", group),
        ("5,663,616 automorphisms of a Hermitian curve", "GF(49)", "x^7 + x = t^8", group),
        ("monodromy S_50", "QQ", "x^50 + x = t", monodromy),
        ("monodromy M_11", "GF(3)", "x^11 + t*x^2 - 1", monodromy),
        ("28 subfields of the octahedral cover", "GF(13)", "(x^8 + 14*x^4 + 1)^3 = t*(x^5 - x)^4", subfields),
    ] {
        let k = Field::parse(field)?;
        println!("| {task}, {field} | {} |", shown(least_time(|| question(&Curve::parse(&k, equation)?))?));
    }
    Ok(())
}

/// The genus, and the seconds for the L-polynomial, of a random curve x^m = f(t) of the degree d, or of a plane
/// curve of the degree d if m is 0.
fn zeta_time(field: &str, [m, d]: [usize; 2]) -> Result<(usize, f64)> {
    let (k, mut dice) = (Field::parse(field)?, Dice(d as u64));
    let equation = loop {
        if m == 0 {
            break dice.smooth(&k, d)?.equation();
        }
        let f = polynomial(&k, &dice.monic(&k, d))?;
        if f.factor()?.iter().all(|(_, exponent)| *exponent == 1) {
            // In characteristic 2, a double cover needs a linear term.
            let (x, weight) = (Bivariate::x(&k), i32::from(k.integer(m).is_zero()));
            break x.pow(m)? + x * Bivariate::t(&k) * k.integer(weight) - Bivariate::in_t(&f);
        }
    };
    Ok((Curve::new(&equation)?.genus()?, least_time(|| Curve::new(&equation)?.l_polynomial())?))
}

/// The growth of the time for an L-polynomial in p and in g.
fn zeta() -> Outcome {
    let primes = ["101", "1009", "10007", "100003", "1000003", "100000007"];
    println!("| curve | {} |\n|---|{}", primes.map(|p| format!("p = {p}")).join(" | "), "--:|".repeat(primes.len()));
    for (name, shape, count) in [
        ("hyperelliptic, genus 2", [2, 5], 6),
        ("hyperelliptic, genus 3", [2, 7], 6),
        ("hyperelliptic, genus 6", [2, 13], 5),
        ("y^3 = f, genus 4", [3, 5], 5),
        ("plane quartic", [0, 4], 6),
        ("plane quintic, genus 6", [0, 5], 3),
    ] {
        let cells = primes[..count].iter().map(|p| Ok(shown(zeta_time(&format!("GF({p})"), shape)?.1)));
        println!(
            "| {name} | {} |{}",
            cells.collect::<Result<Vec<_>>>()?.join(" | "),
            " |".repeat(primes.len() - count)
        );
    }
    println!("\n| curve | genus: time |\n|---|---|");
    for (name, field, m, degrees) in [
        ("hyperelliptic, GF(31)", "GF(31)", 2, [11, 21, 41, 81]),
        ("hyperelliptic, GF(2^8)", "GF(2^8)", 2, [5, 9, 13, 17]),
        ("plane, GF(31)", "GF(31)", 0, [5, 6, 7, 8]),
    ] {
        let cells =
            degrees.map(|d| zeta_time(field, [m, d]).map(|(genus, seconds)| format!("{genus}: {}", shown(seconds))));
        println!("| {name} | {} |", cells.into_iter().collect::<Result<Vec<_>>>()?.join(", "));
    }
    println!("\n| curve over Q | all primes up to 2^12 |\n|---|--:|");
    for equation in ["x^2 = t^7 + t + 7", "x^4 + t^4 + t*x + t + 1"] {
        let curve = Curve::parse(&Field::rationals(), equation)?;
        println!(
            "| {equation} | {} |",
            shown(least_time(|| curve.l_polynomials(2, 4096)?.collect::<Result<Vec<_>>>())?)
        );
    }
    Ok(())
}

/// L-polynomials that take up to a minute.
fn reach() -> Outcome {
    println!("| curve | field | genus | time |\n|---|---|--:|--:|");
    for (field, shape) in [
        ("GF(2^89 - 1)", [2, 3]),
        ("GF(2^163)", [2, 3]),
        ("GF(10^12 + 39)", [2, 5]),
        ("GF(10^11 + 3)", [2, 7]),
        ("GF(10^9 + 7)", [2, 13]),
        ("GF(101)", [2, 121]),
        ("GF(3)", [2, 81]),
        ("GF(10^10 + 19)", [0, 4]),
        ("GF(10007)", [0, 5]),
        ("GF(1009)", [0, 7]),
        ("GF(31)", [0, 9]),
        ("GF(2)", [0, 10]),
    ] {
        let (genus, seconds) = zeta_time(field, shape)?;
        let name = if shape[0] == 0 { format!("plane, degree {}", shape[1]) } else { "double cover".to_owned() };
        println!("| {name} | {field} | {genus} | {} |", shown(seconds));
    }
    Ok(())
}

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, row, size] = &arguments[..]
        && flag == "--row"
    {
        let seconds = growth_time(row.parse()?, size.parse()?)?;
        println!("{seconds} {}", peak_memory().map_or("unknown".to_owned(), |size| format!("{size} MB")));
        return Ok(());
    }
    for (name, table) in [
        ("kernel", kernel as fn() -> Outcome),
        ("growth", growth),
        ("rates", rates),
        ("classes", classes),
        ("symmetries", symmetries),
        ("threads", threads),
        ("zeta", zeta),
        ("reach", reach),
        ("gonality", gonality),
        ("points", points),
        ("decoding", decoding),
    ] {
        if arguments.is_empty() || arguments.iter().any(|argument| argument == name) {
            table()?;
            println!();
        }
    }
    Ok(())
}
