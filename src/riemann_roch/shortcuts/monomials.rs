//! If both bases of a lattice consist of monomials, so does the echelon basis, and it needs no elimination.
//! That is so for the multiples of the pole of t on elliptic, superelliptic and other smooth C_ab curves.

use crate::algebra::{Fraction, Poly};
use crate::riemann_roch::echelon::EchelonBasis;
use crate::riemann_roch::lattice::Lattice;
use crate::runtime::Result;
use crate::runtime::shortcut::{Shortcut, always};

pub const ECHELON_BASIS: Shortcut<Lattice, (), EchelonBasis> =
    Shortcut { name: "basis of monomials", pays: always, answer: monomials };

fn monomials(lattice: &Lattice, (): &()) -> Result<Option<EchelonBasis>> {
    let (k, rows, denominator) = (lattice.field(), &lattice.finite.rows, &lattice.finite.denominator);
    let is_monomial = |(j, row): (usize, &Vec<Poly>)| row[j].is_monomial() && row[..j].iter().all(Poly::is_zero);
    if rows.is_empty() || !rows.iter().enumerate().all(is_monomial) || !lattice.mixing.iter().all(Vec::is_empty) {
        return Ok(None);
    }
    let mut basis = EchelonBasis { runs: Vec::new(), pivots: Vec::new(), denominator: denominator.clone() };
    for (j, row) in rows.iter().enumerate() {
        let order = row[j].degree();
        let lowest =
            Fraction::new(&lattice.ring, [&row[..j], &[Poly::monomial(k, order)]].concat(), denominator.clone());
        let count = lattice.room(&lattice.matrix[j]).max(0) as usize;
        basis.runs.extend((count > 0).then_some((lowest, count)));
        basis.pivots.extend((order..order + count).map(|i| (j, i)));
    }
    Ok(Some(basis))
}
