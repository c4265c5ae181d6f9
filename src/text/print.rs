//! Printing, in the plainest syntax that the parser and other systems read back.

use std::fmt::{self, Write};
use std::ops::Range;

use super::{NamedField, Notation};
use crate::arith::{Elem, Field, Poly};
use crate::base::{integer, parallel};
use crate::bivariate::Fraction;

/// The terms that one thread writes at a time, and the nanoseconds for each.
const PIECE: usize = 2048;
const TERM_COST: usize = 25;

/// A power of a name, and the text of the powers that follow it in a monomial.
struct Monomial<'a>(&'a str, usize, &'a str);

impl Monomial<'_> {
    fn is_one(&self) -> bool {
        self.1 == 0 && self.2.is_empty()
    }

    fn write(&self, out: &mut String, needs_star: bool) {
        let Self(name, exponent, rest) = *self;
        if needs_star && !self.is_one() {
            out.push('*');
        }
        if exponent > 0 {
            out.push_str(name);
            if exponent > 1 {
                out.push('^');
                out.push_str(itoa::Buffer::new().format(exponent));
            }
            if !rest.is_empty() {
                out.push('*');
            }
        }
        out.push_str(rest);
    }

    fn text(&self) -> String {
        let mut text = String::new();
        self.write(&mut text, false);
        text
    }
}

/// A sum that is being written.
struct Sum<'a> {
    out: &'a mut String,
    is_empty: bool,
}

impl Sum<'_> {
    fn sign(&mut self, negative: bool) {
        match (std::mem::take(&mut self.is_empty), negative) {
            (true, false) => {}
            (true, true) => self.out.push('-'),
            (false, false) => self.out.push_str(" + "),
            (false, true) => self.out.push_str(" - "),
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
            if monomial.is_one() || a.order() == Some(a.degree()) {
                return self.polynomial(lower, &a, name, &monomial.text());
            }
            self.sign(false);
            self.out.push('(');
            Sum { out: self.out, is_empty: true }.polynomial(lower, &a, name, "");
            self.out.push(')');
            return monomial.write(self.out, true);
        }
        let shown = if let Elem::Word(word) = *c {
            self.sign(false);
            (word != 1 || monomial.is_one()).then(|| self.out.push_str(itoa::Buffer::new().format(word)))
        } else {
            let number = k.number(c);
            let (top, bottom) = (integer::abs(number.numerator()), integer::denominator(&number));
            self.sign(integer::is_negative(number.numerator()));
            (!top.is_one() || !bottom.is_one() || monomial.is_one()).then(|| {
                let _ = if bottom.is_one() { write!(self.out, "{top}") } else { write!(self.out, "{top}/{bottom}") };
            })
        };
        monomial.write(self.out, shown.is_some());
    }
}

impl NamedField {
    /// For each word of a small extension, what stands before a monomial. It pays if there are many more `terms`.
    fn prefixes(&self, k: &Field, terms: usize) -> Option<Vec<String>> {
        let Field::Word(words) = k else { return None };
        let prefix = |word: u64| {
            let mut out = String::new();
            Sum { out: &mut out, is_empty: true }.term(self.generators(), k, &Elem::Word(word), &Monomial("t", 1, ""));
            out.pop();
            out
        };
        let pays = words.is_numbered() && words.order() <= terms as u64 / 4;
        pays.then(|| (0..words.order()).map(prefix).collect())
    }

    /// The polynomial in `outer` with these coefficients.
    fn show_rows(&self, rows: &[Poly], inner: &str, outer: &str) -> String {
        let support = |row: &Poly| row.order().unwrap_or(0)..row.len();
        let terms = rows.iter().map(|row| support(row).len()).sum::<usize>();
        // Each piece is a part of one row, and they go from the top down.
        let pieces = rows.iter().enumerate().rev().flat_map(|(j, row)| {
            support(row).step_by(PIECE).rev().map(move |start| (j, start..row.len().min(start + PIECE)))
        });
        let prefixes = rows.first().and_then(|row| self.prefixes(row.field(), terms));
        let write = |out: &mut String, is_empty: bool, (j, exponents): &(usize, Range<usize>)| {
            let (mut sum, rest) = (Sum { out, is_empty }, Monomial(outer, *j, "").text());
            for (i, c) in exponents.clone().rev().map(|i| (i, rows[*j].coefficient(i))).filter(|(_, c)| !c.is_zero()) {
                match (&prefixes, Monomial(inner, i, &rest)) {
                    (Some(prefixes), monomial) if !monomial.is_one() => {
                        sum.sign(false);
                        sum.out.push_str(&prefixes[c.word() as usize]);
                        monomial.write(sum.out, false);
                    }
                    (_, monomial) => sum.term(self.generators(), rows[*j].field(), &c, &monomial),
                }
            }
        };
        if terms > 2 * PIECE && parallel::pays(TERM_COST * terms) {
            let pieces = Vec::from_iter(pieces);
            let text = |i: usize| {
                let mut out = String::with_capacity(24 * pieces[i].1.len());
                write(&mut out, i == 0, &pieces[i]);
                out
            };
            return parallel::tabulate(pieces.len(), TERM_COST * terms, text).concat();
        }
        let mut out = String::with_capacity((24 * terms).min(1 << 20));
        pieces.enumerate().for_each(|(i, piece)| write(&mut out, i == 0, &piece));
        if out.is_empty() { "0".to_owned() } else { out }
    }

    pub fn show_polynomial(&self, a: &Poly, variable: &str) -> String {
        self.show_rows(std::slice::from_ref(a), variable, "")
    }

    pub fn show_scalar(&self, c: &Elem) -> String {
        self.show_polynomial(&Poly::constant(self.inner(), c.clone()), "")
    }
}

impl fmt::Display for NamedField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.base(), self.inner().modulus(), self.generators().last()) {
            (Some(base), Some(modulus), Some(name)) => {
                write!(f, "{base}[{name}]/({})", base.show_polynomial(&modulus, name))
            }
            _ if self.inner().is_finite() => write!(f, "GF({})", self.inner().characteristic()),
            _ => f.write_str("QQ"),
        }
    }
}

impl Notation {
    pub fn show(&self, rows: &[Poly]) -> String {
        self.field.show_rows(rows, &self.variables[0], &self.variables[1])
    }

    pub fn show_fraction(&self, z: &Fraction) -> String {
        let mut top = self.show(z.numerator());
        if z.denominator().is_one() {
            return top;
        }
        let brackets = |text: &str, needs: &[char]| if text.contains(needs) { ["(", ")"] } else { [""; 2] };
        let bottom = self.show(std::slice::from_ref(z.denominator()));
        let (upper, lower) = (brackets(&top, &[' ', '/']), brackets(&bottom, &[' ', '/', '*']));
        top.insert_str(0, upper[0]);
        top.extend([upper[1], "/", lower[0], &bottom, lower[1]]);
        top
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::Itertools;

    #[test]
    fn tabulated_coefficients_read_as_single_ones_do() {
        for name in ["GF(2^4)", "GF(3^3)", "GF(4)[b]/(b^2 + b + a)"] {
            let (field, random) = (NamedField::parse(name).unwrap(), &mut crate::base::Random::new(1));
            let a = Poly::random(field.inner(), 300, random);
            assert!(field.prefixes(field.inner(), 250).is_some());
            let term = |i: usize| field.show_polynomial(&a.slice(i..i + 1).shifted(i), "z");
            assert_eq!(field.show_polynomial(&a, "z"), a.support().into_iter().rev().map(term).join(" + "));
        }
    }

    /// One row has a gap that is longer than a piece, and one is zero.
    #[test]
    fn long_rows_are_written_term_by_term() {
        let field = NamedField::parse("QQ").unwrap();
        let (k, ends) = (field.inner(), [2..3 * PIECE + 1, 0..0, 5..2 * PIECE + 9]);
        let coefficient =
            |j: usize, i: usize| match ends[j].contains(&i) && !(j == 2 && (9..2 * PIECE + 6).contains(&i)) {
                true => -2 - (i % 7) as i64,
                false => 0,
            };
        let rows = [0, 1, 2].map(|j| Poly::small(k, &Vec::from_iter((0..4 * PIECE).map(|i| coefficient(j, i)))));
        let terms = itertools::iproduct!([2, 0], (0..4 * PIECE).rev()).filter(|&(j, i)| coefficient(j, i) != 0);
        let expected = terms.map(|(j, i)| format!("{}*t^{i}{}", -coefficient(j, i), ["", "", "*x^2"][j])).join(" - ");
        let show = || field.show_rows(&rows, "t", "x");
        let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(show);
        assert_eq!([alone, crate::testing::in_pool(show)], [(); 2].map(|()| format!("-{expected}")));
    }
}
