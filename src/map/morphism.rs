//! A morphism of curves, as the embedding of the target's function field in the source's.

use std::sync::Arc;

use super::large_places;
use super::model::{Model, equation_between, model};
use super::norm::Norm;
use super::substitution::{substitute, vanishes};
use super::to_line::{differential_order, preimage, separable_root};
use crate::algebra::{BiPoly, Fraction, Integer, Poly, Ring};
use crate::function_field::{FunctionField, minimal_polynomial};
use crate::genus::adjoint_divisor;
use crate::order::{Divisor, Part, Prime};
use crate::runtime::{Error, Lazy, Result, ensure};

pub struct Morphism {
    pub source: Arc<FunctionField>,
    pub target: Arc<FunctionField>,
    /// The images of the target's t and x.
    pub images: [Fraction; 2],
    pub degree: usize,
    /// The images under the inverse, if that is known.
    inverse: Option<[Fraction; 2]>,
    extension: Lazy<Extension>,
    relations: Lazy<[BiPoly; 2]>,
    jacobian: Lazy<[Fraction; 2]>,
    different: Lazy<Divisor>,
}

/// The source as a simple extension of the target.
struct Extension {
    /// The map from the source's model on the image of t and a generator.
    chart: Box<Morphism>,
    norm: Norm,
}

impl Morphism {
    pub fn new(source: &Arc<FunctionField>, target: &Arc<FunctionField>, images: [Fraction; 2]) -> Result<Self> {
        let on_target = vanishes(source, std::slice::from_ref(target.equation()), images.each_ref(), &[source.one()])?;
        ensure!(on_target, Invalid, "the images do not satisfy the equation of the target");
        let degree = source.degree_of(&images[0])? / target.degree();
        ensure!(degree > 0, Invalid, "the images are constant, so they give no morphism onto the target");
        Ok(Self::trusted(source, target, images, degree))
    }

    pub fn trusted(
        source: &Arc<FunctionField>,
        target: &Arc<FunctionField>,
        images: [Fraction; 2],
        degree: usize,
    ) -> Self {
        let (source, target) = (source.clone(), target.clone());
        Self {
            source,
            target,
            images,
            degree,
            inverse: None,
            extension: Lazy::default(),
            relations: Lazy::default(),
            jacobian: Lazy::default(),
            different: Lazy::default(),
        }
    }

    /// The isomorphisms to a model of the same field, and back.
    pub fn pair(field: &Arc<FunctionField>, model: Model) -> [Self; 2] {
        let other = Arc::new(model.field);
        let forward = Self::trusted(field, &other, model.generators.clone(), 1);
        let back = Self::trusted(&other, field, model.inverse.clone(), 1);
        [Self { inverse: Some(model.inverse), ..forward }, Self { inverse: Some(model.generators), ..back }]
    }

    /// The images of the numerator and the denominator.
    fn pulled_parts(&self, z: &Fraction) -> Result<(Fraction, Fraction)> {
        let image = |a: BiPoly| substitute(&self.source, &a, &self.images);
        Ok((image(z.top())?, image(BiPoly::in_t(z.denominator().clone()))?))
    }

    pub fn pull_back(&self, z: &Fraction) -> Result<Fraction> {
        let (top, bottom) = self.pulled_parts(z)?;
        self.source.divide(&top, &bottom)
    }

    /// This morphism, followed by one from its target.
    pub fn then(&self, next: &Self) -> Result<Self> {
        let images = [self.pull_back(&next.images[0])?, self.pull_back(&next.images[1])?];
        Ok(Self::trusted(&self.source, &next.target, images, self.degree * next.degree))
    }

    /// Whether a place of the source lies above `below`, given that it does so over the line.
    fn separator_test(&self, below: &Prime) -> Result<impl Fn(&Prime) -> Result<bool>> {
        let parts = below.separator()?.map(|z| self.pulled_parts(&z)).transpose()?;
        Ok(move |prime: &Prime| match &parts {
            Some((top, bottom)) => Ok(top.is_zero() || prime.valuation(top)? > prime.valuation(bottom)?),
            None => Ok(true),
        })
    }

    pub fn image(&self, prime: &Prime) -> Result<Prime> {
        let base = self.source.point_below(&self.images[0], prime)?;
        if let Some(below) = large_places::IMAGE.attempt(self, &(prime.clone(), base.clone()))? {
            return Ok(below);
        }
        for below in self.target.fibre(&base).primes()? {
            if prime.degree().is_multiple_of(below.degree()) && self.separator_test(&below)?(prime)? {
                return Ok(below);
            }
        }
        Err(Error::internal("a place has no image"))
    }

    pub fn pull_back_divisor(&self, divisor: &Divisor) -> Result<Divisor> {
        let mut terms = Vec::new();
        for fibre in divisor.terms().chunk_by(|a, b| a.0.below() == b.0.below()) {
            let above = preimage(&self.source, &self.images[0], fibre[0].0.below())?;
            for (below, multiplicity) in fibre {
                let lies_above = self.separator_test(below)?;
                for (prime, e) in above.terms() {
                    if lies_above(prime)? {
                        terms.push((prime.clone(), e / below.ramification() * multiplicity));
                    }
                }
            }
        }
        Ok(terms.into_iter().collect())
    }

    pub fn push_forward_divisor(&self, divisor: &Divisor) -> Result<Divisor> {
        let term = |(prime, multiplicity): &(Prime, _)| {
            let image = self.image(prime)?;
            Ok((image.clone(), multiplicity * Integer::from(prime.degree() / image.degree())))
        };
        divisor.terms().iter().map(term).collect()
    }

    /// The minimal polynomials of the images over k(t).
    pub fn relations(&self) -> Result<&[BiPoly; 2]> {
        let [u, v] = &self.images;
        self.relations.get_or_try(|| Ok([minimal_polynomial(&self.source, u)?, minimal_polynomial(&self.source, v)?]))
    }

    /// The quotient of the pull-back of the target's ω by the source's, as a numerator and a denominator.
    pub fn jacobian(&self) -> Result<&[Fraction; 2]> {
        let (variable, pulled) = self.separating();
        self.jacobian
            .get_or_try(|| Ok([self.source.derivation(pulled), self.pull_back(&self.target.derivation(&variable))?]))
    }

    /// A variable of the target whose differential is not zero, and its image.
    fn separating(&self) -> (Fraction, &Fraction) {
        (self.target.separating_variable(), &self.images[usize::from(!self.target.is_separable())])
    }

    /// The different exponent of a place with index `e` above `below`, unless the morphism is inseparable.
    pub fn different_exponent(&self, prime: &Prime, below: &Prime, e: usize) -> Result<Option<usize>> {
        if !self.source.k().characteristic_divides(e) {
            return Ok(Some(e - 1));
        }
        let (variable, pulled) = self.separating();
        if self.source.derivation(pulled).is_zero() {
            return Ok(None);
        }
        let orders =
            [differential_order(&self.source, pulled, prime)?, differential_order(&self.target, &variable, below)?];
        Ok(Some((orders[0] - e as i64 * orders[1]) as usize))
    }

    pub fn inseparable_degree(&self) -> Result<usize> {
        Ok(separable_root(&self.source, self.separating().1)?.1)
    }

    /// The divisor of the pull-back of a differential, less the pull-back of its divisor.
    pub fn different(&self) -> Result<&Divisor> {
        self.different.get_or_try(|| {
            let [top, bottom] = self.jacobian()?;
            ensure!(!top.is_zero(), Invalid, "the morphism is inseparable, so it has no different");
            // Both parts vanish above the branch places of the target's t. Those zeros are dear to compare.
            let ratio = match self.source.algebra().short_quotient(top, bottom)? {
                Some(quotient) => self.source.divisor(&quotient, Part::Whole)?,
                None => self.source.divisor(top, Part::Whole)?.sub(&self.source.divisor(bottom, Part::Whole)?),
            };
            let different =
                ratio.add(adjoint_divisor(&self.source)?).sub(&self.pull_back_divisor(adjoint_divisor(&self.target)?)?);
            different.is_effective().then_some(different).ok_or_else(|| Error::internal("a different is not effective"))
        })
    }

    fn extension(&self) -> Result<&Extension> {
        self.extension.get_or_try(|| {
            let (source, target, u) = (&self.source, &self.target, &self.images[0]);
            let degree = self.degree * target.degree();
            // All but finitely many x + c(u) t generate the source over k(u).
            let candidates = (1..).map(|i| {
                let weight = source.evaluate(&Poly::numbered(source.k(), i), u);
                weight.map(|weight| source.add(&source.x(), &source.mul(&weight, &source.t())))
            });
            for generator in [source.x(), source.t()].map(Ok).into_iter().chain(candidates) {
                let generator = generator?;
                if equation_between(source, u, &generator)?.degree_in_x() == degree {
                    let [_, chart] = Self::pair(source, model(source, u, &generator)?);
                    let norm = Norm::new(&chart.source, target, &chart.pull_back(&self.images[1])?)?;
                    return Ok(Extension { chart: Box::new(chart), norm });
                }
            }
            unreachable!("the extension is simple")
        })
    }

    /// The norm to the target.
    pub fn push_forward(&self, z: &Fraction) -> Result<Fraction> {
        if z.is_zero() {
            return Ok(self.target.zero());
        }
        if let Some(inverse) = &self.inverse {
            return Self::trusted(&self.target, &self.source, inverse.clone(), 1).pull_back(z);
        }
        let Extension { chart, norm } = self.extension()?;
        norm.of(&chart.pull_back(z)?)
    }
}
