//! Decides in the Jacobian among the L-polynomials that a congruence leaves.
//!
//! Each choice of a_1, ..., a_(g-1) leaves a progression for a_g, and so for the class number L(1). Baby and giant
//! steps list every member that kills one random class, and further classes strike out the rest. The true polynomial
//! is never struck out, so a sole survivor is proved.
//!
//! In a group of small exponent, such as the cube of an elliptic curve, false class numbers kill every class. Those
//! are struck out by a subgroup that is too large for them. From genus 4, false polynomials can have the true class
//! number. Those are struck out over the quadratic extension, whose class number is L(1) L(-1).

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::weil::{Prefix, Weil};
use crate::algebra::integer::primes::word_primes;
use crate::algebra::{Integer, integer};
use crate::function_field::FunctionField;
use crate::jacobian::{Class, Jacobian, Subgroup};
use crate::riemann_roch::small_place;
use crate::runtime::control::Stage;
use crate::runtime::{Error, Limits, Random, Result, checkpoint};
use crate::symmetry::{embedded, extension};

/// The classes that are tried before the group is taken to have too small an exponent.
const CLASSES: usize = 8;
/// The classes that are then tried over the quadratic extension.
const CLASSES_OVER_EXTENSION: usize = 2;
/// The most survivors of one class that are worth testing on others.
const SURVIVORS: usize = 256;
/// How many times the root of the exponent a refutation may take in steps.
const SPARE_STEPS: f64 = 32.0;
/// The most steps ℓ^g of a logarithm in a Sylow subgroup of rank 2g.
const SYLOW_STEPS: f64 = 1e5;
/// The most progressions that are listed.
const PROGRESSIONS: f64 = 1e6;

/// The polynomials with these first coefficients, and with a_g among `count` numbers that the modulus sets apart.
struct Progression {
    first: Vec<Integer>,
    count: u64,
}

/// Estimated microseconds for [`decide`], with a modulus of so many bits.
pub fn cost(weil: &Weil, bits: f64) -> f64 {
    let g = weil.genus;
    let choices = |i: usize| (weil.interval_bits(i) - bits).exp2().floor() + 1.0;
    let progressions: f64 = (1..g).rev().map(choices).take_while(|&count| count > 1.0).take(64).product();
    let steps = (2.0 * progressions * choices(g)).sqrt();
    if progressions > PROGRESSIONS || 4.0 * steps > Limits::current().coefficients as f64 {
        return f64::INFINITY;
    }
    let doublings = (3.0 + progressions / g as f64) * weil.interval_bits(g);
    1500.0 + (2.0 * steps + 3.0 * doublings) * Jacobian::cost_in_genus(g)
}

fn progressions(weil: &Weil, residues: &[Integer], modulus: &Integer) -> Result<Vec<Progression>> {
    let (mut open, mut found) = (vec![Prefix::one()], Vec::new());
    while let Some(prefix) = open.pop() {
        checkpoint()?;
        let i = prefix.coefficients.len();
        let (first, count) = weil.choices(&prefix, &residues[i], modulus);
        let count = u64::try_from(count).map_err(|_| Error::internal("a search is longer than its estimate"))?;
        if i < weil.genus {
            open.extend((0..count).map(|k| prefix.clone().with_coefficient(&first + modulus * k)));
        } else if count > 0 {
            found.push(Progression { first: prefix.with_coefficient(first).coefficients, count });
        }
    }
    Ok(found)
}

struct Search<'a> {
    weil: &'a Weil,
    modulus: &'a Integer,
    jacobian: Jacobian,
}

impl Search<'_> {
    fn class_number(&self, half: &[Integer]) -> Integer {
        self.weil.class_number_without_middle(half) + &half[self.weil.genus]
    }

    /// Whether two classes show that `h` is not the class number, given a number that kills them.
    ///
    /// Let d be the part of h whose primes divide that number. In a group of order h, the multiples of h/d are d
    /// classes. So two of them satisfy i a = ±j b, for some i and j up to √d that are not both 0.
    fn refutes(&self, classes: [&Class; 2], h: &Integer, exponent: &Integer) -> Result<bool> {
        let (jacobian, mut cofactor) = (&self.jacobian, h.clone());
        while let Some(common) = Some(integer::gcd(&cofactor, exponent)).filter(|common| !common.is_one()) {
            cofactor /= common;
        }
        let reach = integer::to_f64(&integer::root(&(h / &cofactor), 2));
        if reach > (SPARE_STEPS * integer::to_f64(exponent).sqrt()).min(Limits::current().coefficients as f64 / 8.0) {
            return Ok(false);
        }
        let stage = Stage::new("deciding among L-polynomials", 2 * reach as usize);
        let mut earlier = HashSet::from([jacobian.fingerprint(&jacobian.zero())?]);
        for class in classes {
            let step = jacobian.multiple(class, &cofactor)?;
            let (mut multiple, mut fingerprints) = (jacobian.zero(), Vec::new());
            for _ in 0..reach as usize {
                stage.advance(1)?;
                multiple = jacobian.add(&multiple, &step)?;
                fingerprints.push(jacobian.fingerprint(&multiple)?);
                if earlier.contains(&fingerprints[fingerprints.len() - 1]) {
                    return Ok(false);
                }
            }
            earlier.extend(fingerprints);
        }
        Ok(true)
    }

    /// The `candidates` that fit a new class, and with it an `earlier` one. The second test is the dearer by far.
    fn sifted(
        &self,
        candidates: Vec<Vec<Integer>>,
        class: &Class,
        earlier: Option<&Class>,
    ) -> Result<Vec<Vec<Integer>>> {
        let mut left = Vec::new();
        for half in candidates {
            let h = self.class_number(&half);
            if h > Integer::ZERO && self.jacobian.multiple(class, &h)?.is_zero() {
                left.push((h, half));
            }
        }
        let exponent = left.iter().fold(Integer::ZERO, |common, (h, _)| integer::gcd(&common, h));
        if let Some(earlier) = earlier {
            for i in (0..left.len()).rev() {
                if left.iter().any(|(h, _)| *h != left[i].0) && self.refutes([class, earlier], &left[i].0, &exponent)? {
                    left.remove(i);
                }
            }
        }
        Ok(left.into_iter().map(|(_, half)| half).collect())
    }

    /// The `candidates` whose class numbers are multiples of the order of a subgroup, which many classes generate at the
    /// small primes. That tells more than two classes do in a group of high rank.
    fn sifted_by_subgroup(&self, mut candidates: Vec<Vec<Integer>>, random: &mut Random) -> Result<Vec<Vec<Integer>>> {
        let common = |candidates: &[Vec<Integer>]| {
            candidates.iter().fold(Integer::ZERO, |common, half| integer::gcd(&common, &self.class_number(half)))
        };
        let mut subgroup = Subgroup::default();
        let small = word_primes(2).take_while(|&prime| (prime as f64).powi(self.weil.genus as i32) <= SYLOW_STEPS);
        for prime in small.map(Integer::from) {
            for _ in 0..2 * self.weil.genus + CLASSES {
                if candidates.len() < 2 || !(common(&candidates) % &prime).is_zero() {
                    break;
                }
                let class = self.jacobian.random_class(random)?;
                candidates = self.sifted(candidates, &class, None)?;
                // Each survivor kills the class, and so does their gcd.
                let multiple = common(&candidates).max(Integer::ONE);
                let factor = (prime.clone(), integer::remove_factor(&mut multiple.clone(), &prime));
                subgroup.add(&self.jacobian, &class, &multiple, [&factor].into_iter())?;
                candidates.retain(|half| (self.class_number(half) % subgroup.order()).is_zero());
            }
        }
        Ok(candidates)
    }

    /// Every candidate whose class number kills a class, unless there are too many.
    fn survivors(&self, progressions: &[Progression], class: &Class) -> Result<Option<Vec<Vec<Integer>>>> {
        let jacobian = &self.jacobian;
        let total: f64 = progressions.iter().map(|progression| progression.count as f64).sum();
        let reach = (total / 2.0).sqrt() as u64;
        let stage = Stage::new("deciding among L-polynomials", 2 * reach as usize + progressions.len());
        let step = jacobian.multiple(class, self.modulus)?;
        let (mut babies, mut baby) = (HashMap::<u64, Vec<u64>>::new(), jacobian.zero());
        for j in 0..=reach {
            stage.advance(1)?;
            babies.entry(jacobian.fingerprint(&baby)?).or_default().push(j);
            baby = jacobian.add(&baby, &step)?;
        }
        let stride = jacobian.multiple(&step, &(2 * reach + 1).into())?;

        // All the class numbers are congruent, so only the first takes a long multiple.
        let origin = self.class_number(&progressions[0].first);
        let start = jacobian.multiple(class, &(&origin + self.modulus * reach))?;
        let mut survivors = Vec::new();
        for Progression { first, count } in progressions {
            let offset = (self.class_number(first) - &origin) / self.modulus;
            let mut giant = jacobian.add(&start, &jacobian.multiple(&step, &offset)?)?;
            for centre in (reach..count + reach).step_by(2 * reach as usize + 1) {
                stage.advance(1)?;
                // A class and its opposite have the same fingerprint.
                let matches = babies.get(&jacobian.fingerprint(&giant)?).into_iter().flatten();
                for k in matches.flat_map(|&j| [centre - j, centre + j].into_iter().take(1 + usize::from(j > 0))) {
                    let shift = jacobian.multiple(&step, &(Integer::from(k) - centre))?;
                    if k < *count && jacobian.flipped_sum(&giant, &shift)?.is_zero() {
                        let mut half = first.clone();
                        half[self.weil.genus] += self.modulus * k;
                        survivors.push(half);
                    }
                    if survivors.len() > SURVIVORS {
                        return Ok(None);
                    }
                }
                giant = jacobian.add(&giant, &stride)?;
            }
        }
        Ok(Some(survivors))
    }
}

/// The coefficients up to a_g, from their `residues`, unless several candidates kill all the classes that are tried.
pub fn decide(
    field: &Arc<FunctionField>,
    weil: &Weil,
    residues: &[Integer],
    modulus: &Integer,
) -> Result<Option<Vec<Integer>>> {
    let contradiction = || Error::internal("no L-polynomial fits the matrix of Frobenius");
    let progressions = progressions(weil, residues, modulus)?;
    match &progressions[..] {
        [] => return Err(contradiction()),
        [Progression { first, count: 1 }] => return Ok(Some(first.clone())),
        _ => {}
    }
    let search = Search { weil, modulus, jacobian: Jacobian::new(field, small_place(field)?)? };
    let (mut random, mut survivors) = (Random::new(0), None::<Vec<Vec<Integer>>>);
    let mut earlier = None;
    for round in 0..CLASSES {
        let class = search.jacobian.random_class(&mut random)?;
        survivors = match survivors {
            None => search.survivors(&progressions, &class)?,
            Some(candidates) => Some(search.sifted(candidates, &class, earlier.as_ref().filter(|_| round > 1))?),
        };
        earlier = Some(class);
        match survivors.as_deref() {
            Some([]) => return Err(contradiction()),
            Some([half]) => return Ok(Some(half.clone())),
            _ => {}
        }
    }
    let Some(left) = survivors else { return Ok(None) };
    match &sifted_over_extension(field, weil, search.sifted_by_subgroup(left, &mut random)?, &mut random)?[..] {
        [] => Err(contradiction()),
        [half] => Ok(Some(half.clone())),
        _ => Ok(None),
    }
}

/// The `candidates` whose L(1) L(-1) kills some classes over the quadratic extension of k, which must be the constants.
fn sifted_over_extension(
    field: &FunctionField,
    weil: &Weil,
    mut candidates: Vec<Vec<Integer>>,
    random: &mut Random,
) -> Result<Vec<Vec<Integer>>> {
    if candidates.len() < 2 {
        return Ok(candidates);
    }
    let extended = Arc::new(FunctionField::trusted(&embedded(field.equation(), &extension(field.k(), 2)?)));
    let jacobian = Jacobian::new(&extended, small_place(&extended)?)?;
    for _ in 0..CLASSES_OVER_EXTENSION {
        let (class, mut left) = (jacobian.random_class(random)?, Vec::new());
        for half in candidates {
            let l = weil.completed(half.clone());
            let [even, odd] = [0, 1].map(|start| l[start..].iter().step_by(2).sum::<Integer>());
            if jacobian.multiple(&class, &(even.pow(2) - odd.pow(2)))?.is_zero() {
                left.push(half);
            }
        }
        candidates = left;
    }
    Ok(candidates)
}
