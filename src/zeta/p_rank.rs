//! The p-rank: the degree of the L-polynomial modulo p.

use super::Zeta;
use super::methods::{CONGRUENCES, Congruence};
use crate::algebra::{Integer, integer};
use crate::differential::cartier_ranks;
use crate::runtime::shortcut::{Shortcut, report_plain};
use crate::runtime::{Limits, Result};

/// Estimated microseconds for the matrix of the Cartier operator, from series of 2gp terms.
fn plain_cost(zeta: &Zeta) -> Result<f64> {
    let k = zeta.field().k();
    let g = (zeta.genus()? * zeta.constant_degree()?) as f64;
    let terms = 2.0 * g * integer::to_f64(&k.characteristic());
    let is_possible = terms * g <= Limits::current().coefficients as f64;
    Ok(if is_possible {
        0.1 * terms * (g + 4.0 * zeta.field().degree() as f64) * k.absolute_degree() as f64
    } else {
        f64::INFINITY
    })
}

/// The least cost of the L-polynomial modulo p, and the congruence that has it, unless the whole polynomial does.
fn cheapest(zeta: &Zeta, bound: f64) -> Result<(f64, Option<&'static Congruence>)> {
    let mut best = (f64::INFINITY, None);
    for congruence in CONGRUENCES {
        let cost = (congruence.cost)(zeta, 1, bound.min(best.0))?;
        best = if cost < best.0 { (cost, Some(congruence)) } else { best };
    }
    // No method has one digit at less than all, but for counting and the points of a cubic.
    let whole = if zeta.genus()? == 1 { zeta.polynomial_cost()? } else { zeta.counting_cost(zeta.genus()?)? };
    Ok(if zeta.known_polynomial().is_some() {
        (0.0, None)
    } else if whole < best.0 {
        (whole, None)
    } else {
        best
    })
}

const BY_L_POLYNOMIAL: Shortcut<Zeta, (), usize> = Shortcut {
    name: "p-rank by the L-polynomial",
    pays: |zeta, ()| Ok(zeta.genus()? > 0 && cheapest(zeta, plain_cost(zeta)?)?.0 < plain_cost(zeta)?),
    answer: |zeta, ()| {
        let p = zeta.field().k().characteristic();
        let degree = |l: &[Integer]| l.iter().rposition(|a| !(a % &p).is_zero());
        match if zeta.genus()? > 0 { cheapest(zeta, f64::INFINITY)?.1 } else { None } {
            Some(congruence) => Ok(congruence.checked(zeta, 1)?.and_then(|(residues, _)| degree(&residues))),
            None => Ok(degree(zeta.l_polynomial(None)?)),
        }
    },
};

impl Zeta {
    /// The p-rank. Its plain route is the stable rank of the Cartier operator.
    pub fn p_rank(&self) -> Result<usize> {
        if self.genus()? > 2 {
            let plain = plain_cost(self)?;
            self.seek_cyclic_model(cheapest(self, plain)?.0.min(plain))?;
        }
        if let Some(rank) = BY_L_POLYNOMIAL.attempt(self, &())? {
            return Ok(rank);
        }
        report_plain("p-rank");
        Ok(cartier_ranks(self.field())?.1)
    }
}
