//! The L-polynomial modulo p^N of any curve, from residues at the places where its plane model is special.
//!
//! Lift the equation f(t, x) term by term. The lift has a higher genus as a rule, but the open part U where f_x is a
//! unit lifts like any smooth affine curve, and Frobenius lifts there with φ(t) = t^p. Around each missing place the
//! lift has a solution on an annulus. The cohomology of the complete curve consists of the classes of forms on U that
//! have no residue on any annulus, and its cup product is ⟨α, β⟩ = Σ Res β ∫α. So the matrix of φ follows from the
//! ⟨φα, β⟩, as in the work of Besser, de Jeu and Escriva, and needs only expansions of about pN terms.
//!
//! No smooth lift of the complete curve is sought, no pole is reduced, and the ramification may be wild.

mod branch;
mod end;
mod forms;
mod local;
mod series;
mod survey;

use std::sync::Arc;

use super::Zeta;
use super::frobenius::{Frobenius, Outcome, until_precise};
use super::witt::Witt;
use crate::algebra::padic::{GaloisRing, Matrix, PROGRESS_STEPS, PrimePower};
use crate::algebra::{Integer, Poly};
use crate::function_field::{FunctionField, Laurent};
use crate::runtime::control::Stage;
use crate::runtime::{Limits, Result, parallel};
use crate::zeta::superelliptic::Superelliptic;
use end::{End, binomial_powers};
use forms::{SymplecticBasis, spanning_forms, without_residues};
use survey::{Estimate, Place, Sizes, places};

/// The microseconds of a generic curve from which an estimate does not look at the places, since that takes long too.
const SURVEYED_BELOW: f64 = 3e7;
/// How much longer than its estimate a cyclic cover can take. Its forms have all their poles at few places, so for a
/// small p their lattice is far from stable, and the work starts again.
const CYCLIC_PENALTY: f64 = 10.0;

fn sizes(zeta: &Zeta, precision: usize) -> Result<Option<Sizes>> {
    let degree = zeta.field().k().absolute_degree();
    let genus = zeta.genus()? * zeta.constant_degree()?;
    Ok(zeta.word_characteristic().map(|p| Sizes { p, degree, genus, precision }))
}

/// The cheaper of the two projections. At least one is separable.
fn cheaper_model(field: &Arc<FunctionField>, sizes: Sizes) -> Result<(&Arc<FunctionField>, Estimate)> {
    let models = [field, field.exchanged()].into_iter().filter(|model| model.is_separable());
    let estimates = models.map(|model| Ok((model, sizes.surveyed_estimate(model)?))).collect::<Result<Vec<_>>>()?;
    Ok(estimates.into_iter().min_by(|a, b| a.1.microseconds.total_cmp(&b.1.microseconds)).expect("one is separable"))
}

/// Estimated microseconds. The places are found only if a generic curve would be within reach of the `bound`.
pub fn cost(zeta: &Zeta, precision: usize, bound: f64) -> Result<f64> {
    let Some(sizes) = sizes(zeta, precision)? else { return Ok(f64::INFINITY) };
    let generic = sizes.generic_estimate(zeta.field().degree()).microseconds;
    if generic >= bound.min(SURVEYED_BELOW) {
        return Ok(generic);
    }
    let is_cyclic = zeta.constant_degree()? == 1 && Superelliptic::of(zeta)?.is_some();
    Ok(cheaper_model(zeta.field(), sizes)?.1.microseconds * if is_cyclic { CYCLIC_PENALTY } else { 1.0 })
}

/// All that is known modulo p.
struct Problem<'a> {
    field: &'a FunctionField,
    sizes: Sizes,
    /// The places, each with the first terms of t and x.
    places: Vec<(&'a Place, [Laurent; 2])>,
    /// The estimated nanoseconds of the whole work.
    cost: usize,
    forms: Vec<Vec<Poly>>,
    /// How many more poles than the least the forms have.
    extra_poles: usize,
}

/// The matrix with a row for each list of polynomials in t, with so many `polynomials` of so many `terms`.
fn lifted(witt: &Witt, rows: &[Vec<Poly>], [polynomials, terms]: [usize; 2]) -> Matrix {
    let mut matrix = Matrix::zero(&witt.ring, [rows.len(), polynomials * terms]);
    for (i, row) in rows.iter().enumerate() {
        row.iter().enumerate().for_each(|(j, a)| matrix.set(i, j * terms, &witt.lifts(a, a.len())));
    }
    matrix
}

impl Problem<'_> {
    /// The sum of a matrix over the ends.
    fn sum(&self, ring: &GaloisRing, ends: &[End], part: &(dyn Fn(&End) -> Result<Matrix> + Sync)) -> Result<Matrix> {
        let total = parallel::map(ends, self.cost, part)?.into_iter().reduce(|mut sum, part| {
            ring.base().add_to(&mut sum.words, &part.words);
            sum
        });
        Ok(total.expect("t has a pole"))
    }

    fn attempt(&mut self, spare: usize) -> Result<Outcome> {
        let field = self.field;
        let precision = self.sizes.precision;
        let digits = self.sizes.precision + spare;
        let constants = Witt::new(field.k(), &PrimePower::new(self.sizes.p, digits)?)?;
        let (ring, f) = (&constants.ring, field.equation());
        let terms = self.forms.iter().flatten().chain(f.iter()).map(Poly::len).max().unwrap_or(0);
        let equation = Matrix::new(ring, [f.len(), terms], lifted(&constants, &[f.to_vec()], [f.len(), terms]).words);
        let ends = parallel::map(&self.places, self.cost, |(place, first)| {
            End::new(field, &constants, &equation, place, first)
        })?;

        let forms = lifted(&constants, &self.forms, [field.degree() - 1, terms]);
        let conditions = parallel::map(&ends, self.cost, End::residue_conditions)?.concat();
        let conditions =
            Matrix::new(ring, [conditions.len() / (forms.columns * ring.width()), forms.columns], conditions);
        let forms = without_residues(ring, &forms, &conditions, terms)?;
        let scale = ends.iter().map(End::scale).max().unwrap_or(0);
        if spare < scale {
            return Ok(Outcome::Short(scale - spare));
        }
        let stage = Stage::new("finding cup products", ends.iter().map(End::degree).sum());
        let cup_products = self.sum(ring, &ends, &|end| {
            end.cup_products(&forms, scale).and_then(|part| stage.advance(end.degree()).map(|()| part))
        })?;
        let Some(basis) = SymplecticBasis::new(ring, &forms, &cup_products, self.sizes.genus)? else {
            self.extra_poles += 1;
            self.forms = spanning_forms(field, self.extra_poles)?;
            return Ok(Outcome::Short(1 + spare / 2));
        };
        let [least, greatest] = basis.valuations(ring);
        // A lattice on which the cup product is not a multiple of a perfect one is seldom stable.
        let expected = greatest + 3 * (greatest - least);
        if spare < expected {
            return Ok(Outcome::Short(expected - spare));
        }

        let scalars = GaloisRing::of(ring.base());
        let powers =
            if ends.iter().any(End::has_binomials) { binomial_powers(&scalars)? } else { Matrix::zero(ring, [0; 2]) };
        let stage = Stage::new("lifting Frobenius", ends.iter().map(End::degree).sum::<usize>() * PROGRESS_STEPS);
        let pulled_back = |end: &End| {
            end.pulled_back_products(&basis.forms, scale, &powers, &|steps| stage.advance(steps * end.degree()))
        };
        let matrix = basis.coordinates(ring, &self.sum(ring, &ends, &pulled_back)?);
        // The error of the cup products is magnified by the denominators of Frobenius itself.
        let denominators = greatest.saturating_sub(ring.base().valuation(&matrix.words));
        Frobenius { matrix, scale: greatest, digits: digits - denominators }.polynomial(&constants, precision)
    }
}

/// The L-polynomial modulo p^`precision`.
pub fn polynomial(zeta: &Zeta, precision: usize) -> Result<Option<Vec<Integer>>> {
    let Some(sizes) = sizes(zeta, precision)? else { return Ok(None) };
    let (field, Estimate { microseconds, spare }) = cheaper_model(zeta.field(), sizes)?;
    Limits::current().check_steps(microseconds)?;
    let places = places(field)?.iter().map(|place| Ok((place, place.first_terms(field)?))).collect::<Result<_>>()?;
    let cost = (1000.0 * microseconds) as usize;
    let mut problem = Problem { field, sizes, places, cost, forms: spanning_forms(field, 0)?, extra_poles: 0 };
    // Over k, the polynomial is L(T^c), for the degree c of the exact constant field.
    let c = zeta.constant_degree()?;
    Ok(until_precise(spare, |spare| problem.attempt(spare))?.map(|over_k| over_k.into_iter().step_by(c).collect()))
}
