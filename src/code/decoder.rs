//! Decoding of errors and erasures up to half the order bound.
//!
//! Interpolation gives the pairs (f, h) with h = f v on the received word v, and voting gives the leading terms of the
//! function μ that was sent. With τ errors among n places, let a pair have h - f μ in L(A + (order f + s) Q). That
//! difference has n - τ zeros, so it is 0 once the degree is lower. Then f vanishes at the errors, and the rest of μ
//! follows from places at which f does not.

use itertools::Itertools;

use super::interpolation::{Column, Pair, fibres, interpolate};
use super::orders::{Member, Module, period};
use super::voting::{Expansions, Outcome, vote};
use super::{Design, Kind};
use crate::algebra::{Elem, Field, Poly, Ring, Row};
use crate::order::{Divisor, word_sized};
use crate::riemann_roch::genus;
use crate::runtime::{Limits, Result};

/// What is prepared once for a code that is neither zero nor the whole space.
pub struct Decoder {
    length: usize,
    /// The degree of A.
    degree: i64,
    /// The places other than Q, by the value of x.
    columns: Vec<Column>,
    /// If Q is a place of the code: its position, and the entry there of a function with the leading term 1 at order 0.
    own_column: Option<(usize, Elem)>,
    expansions: Expansions,
}

impl Decoder {
    pub fn new(code: &Design, order_bound: usize) -> Result<Self> {
        let field = &*code.field;
        let k = field.k();
        let (g, length) = (genus(field)?, code.places.len());
        let place = code.ordering_place()?;
        let period = period(field, &place)?;
        Limits::current().check_coefficients(length as f64 * (g + 4 * period) as f64)?;
        let (positions, others): (Vec<usize>, Vec<_>) =
            code.places.iter().cloned().enumerate().filter(|(_, prime)| *prime != place).unzip();

        // Some locator has an order of at most τ + g, which bounds the number of votes.
        let divisor = code.function_divisor()?;
        let degree = word_sized(&divisor.degree())?;
        let terms = ((order_bound + g + 2) as i64 + degree - others.len() as i64).max(1) as usize;
        let ring = Module::new(field, &place, &Divisor::default(), period, terms)?;
        let module = Module::new(field, &place, &divisor, period, terms)?;

        let on_others = Design { places: others.into(), ..code.clone() };
        let at_places = |words: &[Poly], members: &mut dyn Iterator<Item = &Member>| {
            let rows = members.map(|member| member.weights.combination(words)).collect_vec();
            Poly::joined(k, &rows, positions.len()).deinterleaved(positions.len())
        };
        let values = Design { kind: Kind::Evaluation, ..on_others.clone() }.words(&ring.divisor, &ring.generators)?;
        let x = ring.member(period as i64).weights.combination(&values);
        let entries = on_others.words(&module.divisor, &module.generators)?;
        let bases = at_places(&values, &mut ring.basis()).into_iter().zip(at_places(&entries, &mut module.basis()));
        let column = |(i, (ring, module))| Column { position: positions[i], x: x.coefficient(i), ring, module };
        let columns = bases.enumerate().map(column).sorted_by(|a, b| a.x.cmp(&b.x)).collect();

        let own_position = code.places.iter().position(|prime| *prime == place);
        let own_column = own_position.map(|position| Ok((position, code.scale(&place)?))).transpose()?;
        Ok(Self { length, degree, columns, own_column, expansions: Expansions::new(&ring, &module, terms)? })
    }

    /// The codeword that differs from a word in at most `radius` positions that are not erased, if there is one.
    /// Twice the radius and the erasures must be fewer than the order bound.
    pub fn decode(&self, word: &Poly, is_erased: &[bool], radius: usize) -> Result<Option<Poly>> {
        let k = word.field();
        let is_near =
            |codeword: &Poly| (word - codeword).support().iter().filter(|&&i| !is_erased[i]).count() <= radius;
        let columns = self.columns.iter().filter(|column| !is_erased[column.position]).collect_vec();
        let Some((position, scale)) = self.own_column.as_ref().filter(|(position, _)| !is_erased[*position]) else {
            return Ok(self.candidate(word, &columns, radius, None)?.filter(is_near));
        };
        // Either the entry at Q is right and gives the first term, or the other places have one error fewer.
        let first = k.mul(&word.coefficient(*position), &k.invert(scale));
        match self.candidate(word, &columns, radius, Some(&first))?.filter(is_near) {
            None if radius > 0 => Ok(self.candidate(word, &columns, radius - 1, None)?.filter(is_near)),
            found => Ok(found),
        }
    }

    /// A codeword, which is the one that was sent if the `columns` have at most so many `errors`.
    fn candidate(&self, word: &Poly, columns: &[&Column], errors: usize, first: Option<&Elem>) -> Result<Option<Poly>> {
        let k = word.field();
        let Expansions { ring, module, .. } = &self.expansions;
        let period = ring.period();
        let of_ring = |(class, &level)| Pair::locator(Poly::monomial(k, class), Poly::zero(k), level);
        let mut pairs = ring.0.iter().enumerate().map(of_ring).chain(Pair::of_module(k, &module.0)).collect_vec();
        interpolate(&mut pairs, period, columns, word)?;
        let goal = columns.len() as i64 - errors as i64 - self.degree;
        let Some(Outcome { locator, leading_terms, order }) = vote(&self.expansions, pairs, goal, first)? else {
            return Ok(None);
        };

        // The pair (1, μ) is above all the others, so only its h changes.
        let needed = (self.degree + order + 1).max(0) as usize;
        let correct = at_columns(k, &locator, period, columns, |column| &column.ring);
        let correct =
            correct.filter(|(_, value)| !value.is_zero()).map(|(column, _)| column).take(needed).collect_vec();
        let sent = Pair::locator(Poly::one(k), leading_terms, i64::MAX / 2);
        let mut pairs = [sent].into_iter().chain(Pair::of_module(k, &module.0)).collect_vec();
        interpolate(&mut pairs, period, &correct, word)?;
        let function = pairs[0].h.to_poly(k);
        let order_at = |position: usize| module.0[position % period] + (position - position % period) as i64;
        if function.support().into_iter().any(|position| order_at(position) > 0) {
            return Ok(None);
        }

        let mut codeword = vec![Elem::ZERO; self.length];
        let all = self.columns.iter().collect_vec();
        for (column, entry) in at_columns(k, &pairs[0].h, period, &all, |column| &column.module) {
            codeword[column.position] = entry;
        }
        if let Some(((position, scale), leading)) = self.own_column.as_ref().zip(module.position(0)) {
            codeword[*position] = k.mul(&function.coefficient(leading), scale);
        }
        Ok(Some(Poly::new(k, codeword)))
    }
}

/// The values of a function in some columns, from its coefficients and the values of the `basis` there.
fn at_columns<'a, 'b>(
    k: &'a Field,
    function: &'a Row,
    period: usize,
    columns: &'a [&'b Column],
    basis: fn(&Column) -> &Poly,
) -> impl Iterator<Item = (&'b Column, Elem)> + 'a {
    fibres(columns).flat_map(move |fibre| {
        let mut weights = Poly::zero(k);
        function.fold_into(&mut weights, period, &fibre[0].x);
        fibre.iter().map(move |&column| (column, weights.dot(basis(column))))
    })
}
