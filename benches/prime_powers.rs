//! The products modulo p^N on which the zeta functions rest.
//!
//! With `OKUTSU_PYTHON` set to an interpreter that has python-flint, each time is also given over FLINT's.

#[allow(dead_code)]
mod inputs;
mod timing;

use dashu_int::IBig;
use inputs::Dice;
use okutsu::{GaloisRing, PrimePower};
use timing::{Flint, Outcome, least_time};

const PRIME: u64 = 10007;
const EXPONENTS: [usize; 5] = [2, 4, 9, 19, 38];

fn residues(ring: &PrimePower, count: usize, dice: &mut Dice) -> Vec<u64> {
    let mut any = || (0..ring.exponent()).fold(IBig::ZERO, |sum, _| sum * PRIME + dice.below(PRIME));
    (0..count).flat_map(|_| ring.residue(&any())).collect()
}

fn main() -> Outcome {
    let (mut flint, dice) = (Flint::start()?, &mut Dice(1));
    let rings: Vec<PrimePower> = EXPONENTS.iter().map(|&n| PrimePower::new(PRIME, n)).collect::<Result<_, _>>()?;
    let bits = String::from_iter(rings.iter().map(|ring| format!(" {} bits |", ring.bits())));
    println!("| product of | size |{bits}\n|---|--:|{}", "--:|".repeat(rings.len()));
    for (kind, sizes) in [("matrices", [12, 50, 300]), ("polynomials", [100, 3000, 100_000])] {
        for size in sizes {
            let mut cells = Vec::new();
            for base in &rings {
                let (ring, len) = (GaloisRing::of(base), if kind == "matrices" { size * size } else { size });
                let [a, b] = [(); 2].map(|()| residues(base, len, dice));
                let seconds = match kind {
                    "matrices" => least_time(|| Ok(ring.matrix_product(&a, &b, [size; 3]))),
                    _ => least_time(|| ring.polynomial_product(&a, &b)),
                }?;
                let task = format!(r#"{{"operation": "{kind}", "modulus": {}, "size": {size}}}"#, base.value());
                cells.push(flint.beside(seconds, &task)?);
            }
            println!("| {kind} | {size} | {} |", cells.join(" | "));
        }
    }
    flint.finish()
}
