//! L(D) as the intersection of a finite and an infinite ideal, after Hess.
//!
//! Write the basis of the finite ideal in that of the infinite one, and reduce this matrix over
//! k\[t\]. If row b_i then has degree d_i below the bound, the t^j b_i with j <= d_i are a basis.

use super::FunctionField;
use crate::arith::{BaseRing, Field, Poly, Reduction};
use crate::base::{Error, Limits, Result, checkpoint, parallel};
use crate::bivariate::Fraction;
use crate::dense::{self, Ring};
use crate::ideal::{Basis, Divisor};
use crate::matrix::Popov;
use crate::om::BasePrime;

pub struct Lattice {
    ring: BaseRing,
    finite: Basis,
    /// The powers of t that turn coordinates in x into those in the local variable at infinity.
    shifts: Vec<usize>,
    /// The infinite basis below its diagonal.
    mixing: Vec<Vec<Poly>>,
    /// The finite basis in the infinite one, with each row interleaved.
    matrix: Vec<Poly>,
    /// The degree up to which a row is integral at infinity.
    bound: i64,
}

impl Lattice {
    pub fn new(field: &FunctionField, divisor: &Divisor) -> Result<Self> {
        Self::spanned(field, divisor, || field.basis(&divisor.neg(), field.singular_primes()?))
    }

    /// The part of the lattice that some elements of the finite ideal span.
    pub fn spanned(
        field: &FunctionField,
        divisor: &Divisor,
        finite: impl FnOnce() -> Result<Basis> + Send,
    ) -> Result<Self> {
        let (ring, n) = (field.ring().clone(), field.degree());
        let (finite, infinite) = parallel::join(50 * n * n * n, finite, || field.infinite_basis(&divisor.neg()));
        let (mut finite, infinite) = (finite?, infinite?);
        if !field.k().is_finite() {
            let numerator = std::mem::replace(&mut finite.numerator, ring.one());
            finite.rows.iter_mut().for_each(|row| ring.scale_slice(row, &numerator));
        }
        // With b = Σ r_j x^j = Σ z_k g_k(y) t^(ν_k) and x = t^w y, the coordinates satisfy
        // z_j = r_j t^(wj - ν_j) - Σ z_k t^(ν_k - ν_j) g_kj(1/t).
        let (exponents, scale) = (&infinite.exponents, field.fibre(&BasePrime::Infinite).germ().scale());
        let powers: Vec<i64> = exponents.iter().zip(0..).map(|(exponent, j)| scale * j - exponent).collect();
        let least = powers.iter().copied().min().unwrap_or(0);
        let shifts: Vec<usize> = powers.iter().map(|power| (power - least) as usize).collect();
        let lengths =
            finite.rows.iter().map(|row| row.iter().zip(&shifts).map(|(c, s)| c.len() + s).max().unwrap_or(0));
        Limits::current().check_coefficients(lengths.sum::<usize>() as f64 * n as f64)?;
        let reversed = |k: usize, j: usize| match &infinite.numerators[k][j] {
            c if c.is_zero() => c.clone(),
            c => c.reversed((exponents[k] - exponents[j]) as usize + 1),
        };
        let mixing = (0..n).map(|k| dense::trimmed(&ring, (0..k).map(|j| reversed(k, j)).collect())).collect();
        let bound = finite.denominator.degree() as i64 - finite.numerator.degree() as i64 - least;
        let mut lattice = Self { ring, finite, shifts, mixing, matrix: Vec::new(), bound };
        let cost = 50 * n * n * n;
        lattice.matrix =
            parallel::map(&lattice.finite.rows, cost, |row| checkpoint().map(|()| lattice.at_infinity(row)))?;
        Ok(lattice)
    }

    /// The lattice over a finite field, with the rows that lie in the space in Popov form.
    pub fn with_form(field: &FunctionField, divisor: &Divisor) -> Result<(Self, Popov)> {
        let lattice = Self::new(field, divisor)?;
        let form = |lattice: &Self| {
            let reduced = lattice.reduced()?.expect("a field has no zero divisors");
            let total: i64 = reduced.rows().iter().map(|row| lattice.room(row)).sum();
            if divisor.degree() + field.euler_characteristic()? != total.into() {
                return Err(Error::internal("a reduced basis contradicts the Riemann-Roch theorem"));
            }
            reduced.normalised_up_to(lattice.capacity())
        };
        let form = match lattice.lowered() {
            Some(lowered) => Popov::from_reduced(field.k(), Poly::all_embedded(form(&lowered)?.rows(), field.k())),
            None => form(&lattice)?,
        };
        Ok((lattice, form))
    }

    /// The same lattice over the prime field, if the curve and the divisor are defined there. Its bases are canonical.
    pub fn lowered(&self) -> Option<Self> {
        let rows = |rows: &[Vec<Poly>]| rows.iter().map(|row| Poly::all_lowered(row)).collect::<Option<Vec<_>>>();
        let (denominator, matrix) = (self.finite.denominator.lowered()?, Poly::all_lowered(&self.matrix)?);
        Some(Self {
            ring: BaseRing::polynomials(denominator.field()),
            finite: Basis::new(rows(&self.finite.rows)?, self.finite.numerator.lowered()?, denominator),
            shifts: self.shifts.clone(),
            mixing: rows(&self.mixing)?,
            matrix,
            bound: self.bound,
        })
    }

    pub fn ring(&self) -> &BaseRing {
        &self.ring
    }

    fn field(&self) -> &Field {
        self.ring.field()
    }

    pub fn width(&self) -> usize {
        self.shifts.len()
    }

    pub fn denominator(&self) -> &Poly {
        &self.finite.denominator
    }

    /// The length up to which an interleaved row lies in L(D).
    pub fn capacity(&self) -> usize {
        ((self.bound + 1).max(0) as usize).saturating_mul(self.width())
    }

    /// How many multiples of a row by powers of t lie in L(D), or minus how many are missing.
    pub fn room(&self, row: &Poly) -> i64 {
        self.bound + 1 - (row.degree() / self.width()) as i64
    }

    pub fn dimension(&self, reduced: &Popov) -> usize {
        reduced.rows().iter().filter(|row| !row.is_zero()).map(|row| self.room(row).max(0) as usize).sum()
    }

    fn at_infinity(&self, row: &[Poly]) -> Poly {
        let mut coordinates: Vec<Poly> = row.iter().zip(&self.shifts).map(|(c, &shift)| c.shifted(shift)).collect();
        for k in (1..row.len()).rev() {
            let (lower, rest) = coordinates.split_at_mut(k);
            if !self.mixing[k].is_empty() {
                self.ring.axpy(lower, &-&rest[0], &self.mixing[k]);
            }
        }
        Poly::assemble(self.field(), coordinates.iter().zip(0..), self.width())
    }

    /// The coordinates in x of an interleaved row, up to the scale of the finite basis.
    pub fn in_powers_of_x(&self, row: &Poly) -> Vec<Poly> {
        let mut coordinates = row.deinterleaved(self.width());
        for k in 1..self.width() {
            let (lower, rest) = coordinates.split_at_mut(k);
            self.ring.axpy(lower, &rest[0], &self.mixing[k]);
        }
        dense::trimmed(
            &self.ring,
            coordinates.iter().zip(&self.shifts).map(|(c, &shift)| c.shifted_down(shift)).collect(),
        )
    }

    /// The functions of the rows that are not zero.
    pub fn functions(&self, form: &Popov) -> Result<Vec<Fraction>> {
        let rows = Vec::from_iter(form.rows().iter().filter(|row| !row.is_zero()));
        let function = |row: &&Poly| checkpoint().map(|()| self.function(self.in_powers_of_x(row)));
        parallel::map(&rows, 10 * rows.iter().map(|row| row.len()).sum::<usize>(), function)
    }

    pub fn function(&self, coordinates: Vec<Poly>) -> Fraction {
        self.finite.element(&self.ring, coordinates)
    }

    /// The interleaved row of a function, if it has the denominators of the finite basis.
    pub fn row_of(&self, z: &Fraction) -> Option<Poly> {
        let multiplier = self.finite.denominator.exact_quotient(z.denominator())?;
        let coordinates = z.numerator().iter().map(|c| (c * &multiplier).exact_quotient(&self.finite.numerator));
        Some(self.at_infinity(&coordinates.collect::<Option<Vec<Poly>>>()?))
    }

    /// Whether these coordinates in x, times t^extra, belong to L(D).
    pub fn contains(&self, coordinates: &[Poly], extra: usize) -> bool {
        let mut rest = coordinates.to_vec();
        for (k, row) in self.finite.rows[..rest.len()].iter().enumerate().rev() {
            let Some(quotient) = rest[k].exact_quotient(&row[k]) else { return false };
            self.ring.axpy(&mut rest[..k], &-&quotient, row);
        }
        self.room(&self.at_infinity(coordinates)) > extra as i64
    }

    /// `None` means a zero divisor.
    pub fn reduced(&self) -> Result<Option<Popov>> {
        let terms: usize = self.matrix.iter().map(Poly::len).sum();
        parallel::inside(20 * terms, || Popov::of_triangular(self.field(), &self.matrix))
    }

    /// The Popov form of rows that lie in L(D), and of which no combination has a lower degree than its terms.
    pub fn normalised(&self) -> Result<Popov> {
        let reduced = Popov::step_by_step(self.field(), self.width(), self.matrix.clone())?;
        reduced.expect("a field has no zero divisors").normalised_up_to(self.capacity())
    }

    /// The matrix modulo a prime, if it stays regular. Its space is then at least as large.
    pub fn modulo<'a>(&'a self, reduction: &Reduction<'a>) -> Option<Self> {
        let diagonal = |(k, row): (usize, &'a Vec<Poly>)| reduction.same_degree(&row[k]).map(drop);
        self.finite.rows.iter().enumerate().try_for_each(diagonal)?;
        let ring = BaseRing::polynomials(reduction.target());
        Some(Self {
            finite: Basis::new(Vec::new(), ring.one(), ring.one()),
            ring,
            shifts: self.shifts.clone(),
            mixing: self.mixing.iter().map(|row| reduction.polys(row)).collect::<Option<_>>()?,
            matrix: reduction.polys(&self.matrix)?,
            bound: self.bound,
        })
    }
}
