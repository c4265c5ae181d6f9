//! Printing, in the plainest syntax that the parser and other systems read back.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use itertools::Itertools;

use super::writer::{Fragment, Writer};
use crate::algebra::multivariate::MultiPoly;
use crate::algebra::{Elem, Field, Fraction, Integer, Poly, gcds_with, integer};
use crate::runtime::Lazy;

/// The number of terms from which it pays to prepare the text that the terms of a row share.
const RUN: usize = 12;
/// The largest prime whose residues are looked up.
const LISTED_PRIME: u64 = 256;

/// A power of a name, and the text of the powers that follow it in a monomial.
struct Monomial<'a>(&'a str, usize, &'a str);

impl Monomial<'_> {
    fn is_one(&self) -> bool {
        self.1 == 0 && self.2.is_empty()
    }

    fn write(&self, out: &mut Writer, needs_star: bool) {
        let Self(name, exponent, rest) = *self;
        if needs_star && !self.is_one() {
            out.push("*");
        }
        if exponent > 0 {
            out.push(name);
            if exponent > 1 {
                out.push("^");
                out.number(exponent as u64);
            }
            if !rest.is_empty() {
                out.push("*");
            }
        }
        out.push(rest);
    }

    fn text(&self) -> String {
        let mut text = Writer::default();
        self.write(&mut text, false);
        text.finish()
    }
}

/// A sum that is being written.
struct Sum<'a> {
    out: &'a mut Writer,
    is_empty: bool,
}

impl Sum<'_> {
    fn sign(&mut self, negative: bool) {
        match (std::mem::take(&mut self.is_empty), negative) {
            (true, false) => {}
            (true, true) => self.out.push("-"),
            (false, false) => self.out.push(" + "),
            (false, true) => self.out.push(" - "),
        }
    }

    fn polynomial(&mut self, generators: &[String], a: &Poly, variable: &str, rest: &str) {
        for (i, c) in a.coefficients().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            self.term(generators, a.field(), &c, &Monomial(variable, i, rest));
        }
    }

    fn term(&mut self, generators: &[String], k: &Field, c: &Elem, monomial: &Monomial) {
        if let Some((name, lower)) = generators.split_last() {
            let a = k.representative(c);
            if monomial.is_one() || a.is_monomial() {
                return self.polynomial(lower, &a, name, &monomial.text());
            }
            self.sign(false);
            self.out.push("(");
            Sum { out: self.out, is_empty: true }.polynomial(lower, &a, name, "");
            self.out.push(")");
            return monomial.write(self.out, true);
        }
        let Elem::Word(word) = *c else {
            let number = k.number(c);
            return self.fraction(number.numerator(), &slash(integer::denominator(&number)), monomial);
        };
        self.sign(false);
        let shown = (word != 1 || monomial.is_one()).then(|| self.out.number(word));
        monomial.write(self.out, shown.is_some());
    }

    /// Writes a term over Q, whose denominator `bottom` comes from [`slash`].
    fn fraction(&mut self, top: &Integer, bottom: &str, monomial: &Monomial) {
        self.sign(integer::is_negative(top));
        let is_shown = integer::bits(top) > 1 || !bottom.is_empty() || monomial.is_one();
        if is_shown {
            let _ = write!(self.out, "{}{bottom}", integer::abs(top));
        }
        monomial.write(self.out, is_shown);
    }

    /// Writes terms of a row over Q from the top down. Many have the same denominator, whose text is made once.
    fn fractions(&mut self, row: &Poly, exponents: Range<usize>, inner: &str, rest: &str) {
        let tops = &row.numerators()[exponents.clone()];
        let mut bottoms = HashMap::new();
        let terms = itertools::izip!(exponents, tops, gcds_with(row.denominator(), tops));
        for (i, top, common) in terms.rev().filter(|(_, top, _)| !top.is_zero()) {
            let top = top / &common;
            let bottom = bottoms.entry(common).or_insert_with_key(|common| slash(&(row.denominator() / common)));
            self.fraction(&top, bottom, &Monomial(inner, i, rest));
        }
    }
}

fn slash(denominator: &Integer) -> String {
    if denominator.is_one() { String::new() } else { format!("/{denominator}") }
}

/// How to write what stands before a monomial, such as ` + 3*`, for a field whose elements are machine words.
enum Prefixes<'a> {
    /// Each element is written as a number.
    Numbers,
    /// The text of each element is looked up.
    Listed(&'a [Fragment]),
}

impl Prefixes<'_> {
    /// Writes terms of one row from the top down. Each has an exponent of at least 2.
    fn write_run(&self, out: &mut Writer, words: &[u64], exponents: Range<usize>, inner: &str, rest: &str) {
        let [power, rest] = [format!("{inner}^"), if rest.is_empty() { String::new() } else { format!("*{rest}") }];
        let [power, rest] = [power, rest].map(|text| Fragment::new(&text));
        for (&word, i) in words[exponents.clone()].iter().zip(exponents).rev() {
            let start = out.len();
            match self {
                Self::Listed(prefixes) => out.fragment(&prefixes[word as usize]),
                Self::Numbers if word <= 1 => out.push(" + "),
                Self::Numbers => {
                    out.push(" + ");
                    out.number(word);
                    out.push("*");
                }
            }
            out.fragment(&power);
            out.number(i as u64);
            out.fragment(&rest);
            // Over a small field, to take a zero term back costs less than to guess wrongly whether it is one.
            out.truncate(std::hint::select_unpredictable(word == 0, start, out.len()));
        }
    }
}

/// What it takes to print polynomials over a field.
pub struct Printer<'a> {
    pub field: &'a Field,
    /// The names of the generators of the tower, from the bottom.
    pub generators: &'a [String],
    /// The field's cache for [`Prefixes::Listed`].
    pub listed_prefixes: &'a Lazy<Vec<Fragment>>,
}

impl Printer<'_> {
    /// A fast way to write `terms` coefficients from `k`, if there is one. Listing pays once each element occurs often.
    fn prefixes(&self, k: &Field, terms: usize) -> Option<Prefixes<'_>> {
        let Field::Word(words) = k else { return None };
        let prefix = |word: u64| {
            let mut out = Writer::default();
            let c = Elem::Word(word.max(1));
            Sum { out: &mut out, is_empty: false }.term(self.generators, k, &c, &Monomial("t", 1, ""));
            Fragment::new(out.finish().strip_suffix('t').expect("the monomial ends the term"))
        };
        let is_prime = self.generators.is_empty();
        let list = self.listed_prefixes;
        let is_listable = k == self.field && if is_prime { words.order() <= LISTED_PRIME } else { words.is_numbered() };
        match is_listable && (list.get().is_some() || words.order() <= terms as u64 / 4) {
            true => Some(Prefixes::Listed(list.get_or(|| (0..words.order()).map(prefix).collect()))),
            false => is_prime.then_some(Prefixes::Numbers),
        }
    }

    /// Writes the polynomial in `outer` whose coefficients are the `rows`, which are polynomials in `inner`.
    fn write_rows(&self, out: &mut Writer, rows: &[Poly], inner: &str, outer: &str) {
        let supports = Vec::from_iter(rows.iter().map(|row| row.order().unwrap_or(0)..row.len()));
        let terms = supports.iter().map(Range::len).sum::<usize>();
        let prefixes = rows.first().filter(|_| terms >= RUN).and_then(|row| self.prefixes(row.field(), terms));
        let write_row = |out: &mut Writer, is_empty: bool, j: usize| {
            let mut sum = Sum { out, is_empty };
            let row = &rows[j];
            let exponents = supports[j].clone();
            let rest = Monomial(outer, j, "").text();
            if *row.field() == Field::Rationals && integer::bits(row.denominator()) > 128 {
                return sum.fractions(row, exponents.clone(), inner, &rest);
            }
            let write_terms = |sum: &mut Sum, exponents: Range<usize>| {
                for (i, c) in exponents.rev().map(|i| (i, row.coefficient(i))).filter(|(_, c)| !c.is_zero()) {
                    sum.term(self.generators, row.field(), &c, &Monomial(inner, i, &rest));
                }
            };
            let run = exponents.start.max(2)..exponents.end - usize::from(is_empty);
            let Some(prefixes) = prefixes.as_ref().filter(|_| run.len() >= RUN) else {
                return write_terms(&mut sum, exponents.clone());
            };
            write_terms(&mut sum, run.end..exponents.end);
            prefixes.write_run(sum.out, row.words(), run.clone(), inner, &rest);
            write_terms(&mut sum, exponents.start..run.start);
        };
        if terms == 0 {
            out.push("0");
        } else {
            out.reserve((24 * terms).min(1 << 22));
            let non_zero = (0..rows.len()).rev().filter(|&j| !rows[j].is_zero());
            non_zero.enumerate().for_each(|(count, j)| write_row(out, count == 0, j));
        }
    }

    pub fn show_rows(&self, rows: &[Poly], inner: &str, outer: &str) -> String {
        let mut out = Writer::default();
        self.write_rows(&mut out, rows, inner, outer);
        out.finish()
    }

    /// A polynomial in several variables: by descending degree, and then in the order of the `names`.
    pub fn show_multivariate(&self, a: &MultiPoly, names: &[String]) -> String {
        let mut out = Writer::default();
        let mut sum = Sum { out: &mut out, is_empty: true };
        let terms = a.terms().iter().map(|(monomial, c)| (monomial.degree(), monomial.exponents(), c));
        for (_, exponents, c) in terms.sorted().rev() {
            let powers = names.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0);
            let powers = powers.map(|(name, &exponent)| Monomial(name, exponent as usize, "").text()).join("*");
            sum.term(self.generators, a.field(), c, &Monomial("", 0, &powers));
        }
        if a.is_zero() { "0".to_owned() } else { out.finish() }
    }

    pub fn show_fraction(&self, z: &Fraction, inner: &str, outer: &str) -> String {
        if z.denominator().is_one() {
            return self.show_rows(z.numerator(), inner, outer);
        }
        let mut out = Writer::default();
        // Nearly every long part needs its brackets, so they come first and go if not.
        let part = |out: &mut Writer, rows: &[Poly], needs_brackets: &[u8]| {
            let start = out.len();
            out.push("(");
            self.write_rows(out, rows, inner, outer);
            if out.has_any(start, needs_brackets) { out.push(")") } else { out.remove_byte(start) }
        };
        part(&mut out, z.numerator(), b" /");
        out.push("/");
        part(&mut out, std::slice::from_ref(z.denominator()), b" /*");
        out.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::read_field;

    #[test]
    fn tabulated_coefficients_read_as_single_ones_do() {
        for name in ["GF(2)", "GF(7)", "GF(101)", "GF(2^61 - 1)", "GF(2^4)", "GF(3^3)", "GF(4)[b]/(b^2 + b + a)"] {
            let (field, random) = (read_field(name).unwrap(), &mut crate::runtime::Random::new(1));
            let a = Poly::random(field.inner(), 300, random);
            assert!(field.printer().prefixes(field.inner(), 250).is_some());
            let term = |i: usize| field.show_polynomial(&a.slice(i..i + 1).shifted(i), "z");
            assert_eq!(field.show_polynomial(&a, "z"), a.support().into_iter().rev().map(term).join(" + "));
        }
    }

    /// Some terms cancel all of the denominator, some much of it, and most nothing.
    #[test]
    fn long_fractions_come_in_lowest_terms() {
        let (field, random) = (read_field("QQ").unwrap(), &mut crate::runtime::Random::new(1));
        for (limbs, shared) in itertools::iproduct!([2, 40], [0, 1, 29]) {
            let [d, e]: [Integer; 2] =
                [(); 2].map(|()| integer::abs(&crate::testing::long_integer(limbs, random)) * 6 + 6);
            let mut tops = Vec::from_iter((0..30).map(|i| {
                crate::testing::long_integer(limbs, random)
                    * if (1..=shared).contains(&i) { d.clone() } else { 1.into() }
            }));
            if shared == 29 {
                tops[0] *= &e;
            }
            tops.extend([&d * &e, 0.into(), -(&d * &e), 1.into(), &d * &e * 5]);
            let a = Poly::from_fraction(tops, d * e);
            let term = |i: usize| {
                let mut out = Writer::default();
                let mut sum = Sum { out: &mut out, is_empty: i == a.degree() };
                sum.term(&[], a.field(), &a.coefficient(i), &Monomial("z", i, ""));
                out.finish()
            };
            assert_eq!(field.show_polynomial(&a, "z"), a.support().into_iter().rev().map(term).join(""));
        }
    }

    /// One row has a long gap, and one is zero.
    #[test]
    fn long_rows_are_written_term_by_term() {
        const LENGTH: usize = 100;
        let field = read_field("QQ").unwrap();
        let (k, ends) = (field.inner(), [2..3 * LENGTH + 1, 0..0, 5..2 * LENGTH + 9]);
        let coefficient =
            |j: usize, i: usize| match ends[j].contains(&i) && !(j == 2 && (9..2 * LENGTH + 6).contains(&i)) {
                true => -2 - (i % 7) as i64,
                false => 0,
            };
        let rows = [0, 1, 2].map(|j| Poly::small(k, &Vec::from_iter((0..4 * LENGTH).map(|i| coefficient(j, i)))));
        let terms = itertools::iproduct!([2, 0], (0..4 * LENGTH).rev()).filter(|&(j, i)| coefficient(j, i) != 0);
        let expected = terms.map(|(j, i)| format!("{}*t^{i}{}", -coefficient(j, i), ["", "", "*x^2"][j])).join(" - ");
        assert_eq!(field.printer().show_rows(&rows, "t", "x"), format!("-{expected}"));
    }
}
