//! The L-polynomial modulo p of any curve over GF(p), as det(1 - T C) for the Cartier operator C, in about √p steps.
//!
//! Take an unramified fibre t = c, with the algebra A, and expand forms as Σ λ_k (t - c)^k dt with λ_k in A. Then
//! λ_(p-1)(ω) is the p-th power of λ_0(Cω), so a few fibres determine C. Any form is b dt + (t - c) η, where b is a
//! combination of fixed integral functions whose values are a basis of A. That gives the recurrence
//!
//! ```text
//! k λ_k(ω) = k λ_(k-1)(η) + λ_(k-1)(db)
//! ```
//!
//! The forms η and db have bounded poles, so it closes on a space of dimension about 2g + 3n.

use super::Zeta;
use crate::algebra::padic::{self, GaloisRing, Matrix, PrimePower, product_of_steps};
use crate::algebra::{BiPoly, Elem, Fraction, Integer, Modulus, Poly, Ring, Span, finite, integer};
use crate::function_field::FunctionField;
use crate::riemann_roch::{Space, holomorphic_basis};
use crate::runtime::control::Stage;
use crate::runtime::{Error, Limits, Result, checkpoint, parallel};
use crate::zeta::superelliptic::Superelliptic;

/// The microseconds from which a model of lower degree is worth seeking.
const REMODELLED_FROM: f64 = 2e4;

/// Estimated microseconds on a model of degree n.
fn cost_in_degree(p: u64, genus: usize, n: usize) -> f64 {
    let size = (2 * genus + 3 * n - 5) as f64;
    let fibres = genus.div_ceil(n - 1).max(genus.min(n - 1) - 1) as f64;
    300.0 + fibres * (size * size * (size + 50.0) / 50.0 + padic::steps_cost((p as f64).log2(), size, p as f64))
}

/// A superelliptic model of lower degree, where that saves time within the `bound`.
fn narrower_model(zeta: &Zeta, p: u64, bound: f64) -> Result<Option<&Superelliptic>> {
    let (n, g) = (zeta.field().degree(), zeta.genus()?);
    if n == 2 || cost_in_degree(p, g, n) < REMODELLED_FROM || cost_in_degree(p, g, 2) >= bound {
        return Ok(None);
    }
    Ok(Superelliptic::of(zeta)?.filter(|model| model.m < n))
}

/// Estimated microseconds. There is only one digit.
pub fn cost(zeta: &Zeta, precision: usize, bound: f64) -> Result<f64> {
    let applies = precision == 1 && zeta.field().k().absolute_degree() == 1 && zeta.constant_degree()? == 1;
    let (Some(p), true) = (zeta.word_characteristic(), applies) else { return Ok(f64::INFINITY) };
    Ok(cost_in_degree(p, zeta.genus()?, narrower_model(zeta, p, bound)?.map_or(zeta.field().degree(), |model| model.m)))
}

/// Forms h dt / f_x without finite poles, by the polynomials h lc(f).
struct Forms<'a> {
    field: &'a FunctionField,
    holomorphic: Vec<BiPoly>,
    /// The forms b dt and db, for a reduced basis of the integral functions b.
    integral: Vec<[BiPoly; 2]>,
}

impl<'a> Forms<'a> {
    fn new(field: &'a FunctionField, genus: usize) -> Result<Self> {
        let (n, denominator) = (field.degree(), field.algebra().leading().monic());
        let numerator = |h: &Fraction| field.equation().with(h.over(field.ring(), &denominator));
        // A divisor of degree 2g - 1 + n separates the points of a fibre.
        let poles = field.poles(&field.t())?.times(&((2 * genus - 1).div_ceil(n) + 1).into());
        let slope = field.derivation(&field.t());
        let mut functions = Vec::from_iter(Space::new(poles).generators(field)?.into_iter().map(|(b, _)| b));
        // Holomorphic forms have the trace 0. With these functions, the recurrence stays among such forms.
        if !field.k().characteristic_divides(n) {
            let centred = |b: &Fraction| field.sub(&field.mul(b, &field.small(n as i64)), &field.algebra().trace(b));
            functions = functions.iter().map(centred).filter(|b| !b.is_zero()).collect();
        }
        let integral =
            functions.iter().map(|b| [field.mul(b, &slope), field.derivation(b)].each_ref().map(numerator)).collect();
        Ok(Self { field, holomorphic: holomorphic_basis(field)?.iter().map(numerator).collect(), integral })
    }

    /// The λ_0 of some forms at t = c, where the fibre is a square-free `algebra`.
    fn values(&self, forms: &[BiPoly], c: &Elem, algebra: &Poly) -> Vec<Poly> {
        let scale = algebra.derivative().scaled(&self.field.algebra().leading().monic().evaluate(c));
        let inverse = scale.inverse_mod(algebra).expect("the fibre is square-free");
        forms.iter().map(|form| &(&form.at_t(c) * &inverse) % algebra).collect()
    }

    /// A basis of the space on which the recurrence closes, with the holomorphic forms first. For each member, the
    /// coordinates of db and of η.
    fn closure(&self, c: &Elem) -> Result<(Vec<BiPoly>, Vec<[Poly; 2]>)> {
        let (k, n) = (self.field.k(), self.field.degree());
        let fibre = Span::of(k, &Vec::from_iter(self.integral.iter().map(|[form, _]| form.at_t(c))))?;
        let vector = |form: &BiPoly| Poly::assemble(k, form.iter().zip(0..), n);
        let capacity = 2 * self.holomorphic.len() + n * (2 * self.holomorphic.len() / n + 5);
        let mut basis = self.holomorphic.clone();
        let mut images = Vec::new();
        let mut span = Span::new(k, capacity);
        basis.iter().for_each(|form| drop(span.push(&vector(form))));
        while let Some(form) = basis.get(images.len()) {
            checkpoint()?;
            let weights =
                fibre.express(&form.at_t(c)).ok_or_else(|| Error::internal("a fibre has too few functions"))?;
            let [multiple, exact] = [0, 1].map(|side| {
                let terms =
                    weights.coefficients().zip(&self.integral).map(|(c, forms)| forms[side].map(|a| a.scaled(&c)));
                terms.fold(form.with(Vec::new()), |sum, term| &sum + &term)
            });
            let quotient = (form - &multiple).map(|a| a / &Poly::with_root(k, c));
            images.push([exact, quotient].map(|image| {
                span.express(&vector(&image)).unwrap_or_else(|| {
                    span.push(&vector(&image));
                    basis.push(image);
                    Poly::monomial(k, basis.len() - 1)
                })
            }));
        }
        Ok((basis, images))
    }

    /// The λ_(p-1) of the holomorphic forms at t = c.
    fn last_values(&self, ring: &GaloisRing, c: &Elem, algebra: &Poly, stage: &Stage) -> Result<Vec<Poly>> {
        let (k, (basis, images)) = (self.field.k(), self.closure(c)?);
        let size = basis.len();
        let [constant, slope] =
            [0, 1].map(|side| matrix(ring, images.iter().map(|pair| &pair[side]), size).transposed());
        let product =
            product_of_steps(ring.base(), [&constant.words, &slope.words], size, ring.base().prime() - 1, stage)?;
        let product = Matrix::new(ring, [size; 2], product).transposed();
        let values = self.values(&basis, c, algebra);
        // The factors k on the left have the product -1, by Wilson.
        let value = |i: usize| {
            -&Poly::from_words(k, product.row(i).iter().step_by(ring.width()).copied().collect()).combination(&values)
        };
        Ok((0..self.holomorphic.len()).map(value).collect())
    }
}

/// The matrix that has some vectors over GF(p) for its rows.
fn matrix<'a>(ring: &GaloisRing, rows: impl ExactSizeIterator<Item = &'a Poly>, columns: usize) -> Matrix {
    let mut matrix = Matrix::zero(ring, [rows.len(), columns]);
    for (i, row) in rows.enumerate() {
        row.words().iter().enumerate().for_each(|(j, &c)| matrix.set(i, j, &ring.element(&[c])));
    }
    matrix
}

/// The L-polynomial modulo p, unless the field has too few unramified fibres.
pub fn polynomial(zeta: &Zeta) -> Result<Option<Vec<Integer>>> {
    let Some(p) = zeta.word_characteristic() else { return Ok(None) };
    let narrower = narrower_model(zeta, p, f64::INFINITY)?.map(Superelliptic::field);
    let field = narrower
        .as_ref()
        .unwrap_or_else(|| if zeta.field().is_separable() { zeta.field() } else { zeta.field().exchanged() });
    let (k, n, g) = (field.k(), field.degree(), zeta.genus()?);
    Limits::current().check_coefficients(32.0 * ((2 * g + 2 * n) as f64).powi(2))?;
    let forms = Forms::new(field, g)?;

    // The p-th powers of the values of the holomorphic forms, at as many fibres as it takes to tell them apart.
    let mut fibres = Vec::new();
    let mut powers = vec![Poly::zero(k); g];
    let mut points = (0..p).map(|i| k.element(i));
    let span = loop {
        let Some(c) = points.next() else { return Ok(None) };
        let algebra = field.equation().at_t(&c);
        if algebra.degree() < n || !finite::is_square_free(&algebra) {
            continue;
        }
        let modulus = Modulus::new(&algebra.monic());
        for (powers, value) in powers.iter_mut().zip(forms.values(&forms.holomorphic, &c, &algebra)) {
            *powers = &*powers + &modulus.pow(&value, &p.into())?.shifted(n * fibres.len());
        }
        fibres.push((c, algebra));
        let (span, relations) = Span::with_kernel(k, &powers)?;
        if relations.is_empty() {
            break span;
        }
    };

    let ring = GaloisRing::of(&PrimePower::new(p, 1)?);
    let stage = Stage::new("taking giant steps", fibres.len() * padic::PROGRESS_STEPS);
    let cost = (1000.0 * cost_in_degree(p, g, n)) as usize;
    let values = parallel::map(&fibres, cost, |(c, algebra)| forms.last_values(&ring, c, algebra, &stage))?;
    let image =
        |i: usize| span.express(&Poly::joined(k, &Vec::from_iter(values.iter().map(|fibre| fibre[i].clone())), n));
    let images = (0..g).map(image).collect::<Option<Vec<_>>>();
    let images = images.ok_or_else(|| Error::internal("the Cartier operator makes a pole"))?;
    let coefficients = matrix(&ring, images.iter(), g).reversed_characteristic_polynomial(&ring)?;
    Ok(Some(coefficients.iter().map(|c| integer::from_limbs(c)).chain(vec![Integer::ZERO; g]).collect()))
}
