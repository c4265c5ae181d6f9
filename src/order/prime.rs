//! A prime of the algebra: its valuation, residue map and generators.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use itertools::Itertools;

use super::Fibre;
use crate::algebra::{Elem, Field, Fraction, Poly, Ring, dense, factor};
use crate::om::{BasePrime, Initial, Leaf, Ratio};
use crate::runtime::{Error, Lazy, Result, control};

/// Above this degree, the coordinates of a point over Q run to pages.
const LARGE_RESIDUE_DEGREE: usize = 8;

/// A prime ideal of a number field, or a place of a function field.
#[derive(Clone)]
pub struct Prime(Arc<Data>);

struct Data {
    fibre: Arc<Fibre>,
    e: usize,
    f: usize,
    leaf: Lazy<Arc<Leaf>>,
    description: Option<Description>,
}

/// What singles out a prime whose e and f follow from a norm. Its leaf needs a gcd over the residue
/// field, which may be a large number field, so it is found only on demand. Each such prime has its f for
/// the degree of its factor modulo π.
enum Description {
    /// The only prime above a repeated factor.
    Ramified,
    /// The only prime above the simple factors.
    Unramified,
    /// The only prime at which this polynomial vanishes.
    ZeroOf(Arc<[Poly]>),
}

impl Prime {
    pub fn new(fibre: &Arc<Fibre>, leaf: Arc<Leaf>) -> Self {
        let e = leaf.om_type().ramification() as usize;
        let f = leaf.om_type().residue_degree();
        let prime = Self::described(fibre, e, f, None);
        prime.0.leaf.publish(leaf);
        prime
    }

    fn described(fibre: &Arc<Fibre>, e: usize, f: usize, description: Option<Description>) -> Self {
        Self(Arc::new(Data { fibre: fibre.clone(), e, f, leaf: Lazy::default(), description }))
    }

    /// The ramified prime above a simple factor of the discriminant that does not divide lc(f).
    pub fn simply_ramified(fibre: &Arc<Fibre>) -> Self {
        Self::described(fibre, 2, 1, Some(Description::Ramified))
    }

    /// The other primes in the fibre of a [`simply_ramified`](Self::simply_ramified) one. Over a large number field
    /// there is mostly just one.
    pub fn unramified_neighbours(&self) -> Result<Vec<Self>> {
        let (fibre, n) = (self.fibre(), self.fibre().germ().degree());
        if n > 3 && self.is_over_large_number_field() && factor::has_conjugate_simple_roots(&fibre.germ().modulo_pi())?
        {
            return Ok(vec![Self::described(fibre, 1, n - 2, Some(Description::Unramified))]);
        }
        fibre.simple_primes(fibre.simple_part()?)
    }

    pub fn is_over_large_number_field(&self) -> bool {
        !self.fibre().valuation().residue_field().is_finite() && self.below().degree() > LARGE_RESIDUE_DEGREE
    }

    /// The zero of a polynomial whose norm has value 1, in a fibre without repeated factors.
    pub fn simple_zero(fibre: &Arc<Fibre>, a: &Arc<[Poly]>) -> Self {
        Self::described(fibre, 1, 1, Some(Description::ZeroOf(a.clone())))
    }

    /// Whether a simple factor of a norm, or of the discriminant, has singled the prime out.
    pub fn is_singled_out_by_norm(&self) -> bool {
        matches!(self.0.description, Some(Description::Ramified | Description::ZeroOf(_)))
    }

    /// For a prime that a norm has singled out, where x is finite: a polynomial whose gcd with f modulo π is linear.
    pub fn vanishing_polynomial(&self) -> Option<Arc<[Poly]>> {
        let germ = self.fibre().germ();
        let a: Arc<[Poly]> = match self.0.description.as_ref()? {
            Description::ZeroOf(a) => a.clone(),
            Description::Ramified => dense::derivative(germ.valuation().ring(), germ.global()).into(),
            Description::Unramified => return None,
        };
        (germ.scale() == 0 && germ.sibling(&a).shift() == 0).then_some(a)
    }

    /// The one prime above a prime that a norm has singled out, in a fibre over more constants. `map` carries a polynomial there.
    pub fn extended_to(&self, fibre: &Arc<Fibre>, map: impl Fn(&[Poly]) -> Result<Arc<[Poly]>>) -> Result<Self> {
        Ok(match &self.0.description {
            Some(Description::ZeroOf(a)) => Self::simple_zero(fibre, &map(a)?),
            _ => Self::simply_ramified(fibre),
        })
    }

    /// Whether the prime was made by [`simply_ramified`](Self::simply_ramified).
    pub fn is_simply_ramified(&self) -> bool {
        matches!(self.0.description, Some(Description::Ramified))
    }

    pub fn fibre(&self) -> &Arc<Fibre> {
        &self.0.fibre
    }

    pub fn below(&self) -> &BasePrime {
        self.0.fibre.base()
    }

    pub fn ramification(&self) -> usize {
        self.0.e
    }

    pub fn residue_degree(&self) -> usize {
        self.0.f
    }

    /// The degree over k of a place of a function field.
    pub fn degree(&self) -> usize {
        self.0.f * self.below().degree()
    }

    /// The OM representation. A prime that is only described finds it now.
    pub fn leaf(&self) -> Result<&Leaf> {
        let fibre = self.fibre();
        let locate = || match &self.0.description {
            Some(Description::ZeroOf(a)) => {
                Ok(fibre.simple_leaf(&fibre.simple_part()?.checked_gcd(&fibre.germ().sibling(a).modulo_pi())?))
            }
            Some(Description::Unramified) => Ok(fibre.simple_leaf(&fibre.simple_part()?.monic())),
            _ => {
                fibre.repeated_leaves()?.next().cloned().ok_or_else(|| Error::internal("a branch place is unramified"))
            }
        };
        Ok(self.0.leaf.get_or_try(locate)?)
    }

    /// The [identity](Leaf::identity) of its leaf. A simply ramified prime needs no polygon for it.
    fn identity(&self) -> Result<(&Poly, usize)> {
        if self.is_simply_ramified()
            && let [(factor, _)] = self.fibre().repeated_factors()?
        {
            return Ok((factor, 0));
        }
        Ok(self.leaf()?.identity())
    }

    pub fn residue_field(&self) -> Result<&Field> {
        Ok(self.leaf()?.om_type().field())
    }

    /// The value of an element of a field that is not zero, and the leading coefficient of its
    /// expansion in one fixed uniformiser.
    pub fn initial(&self, z: &Fraction) -> Result<Initial> {
        Ok(self.initial_below(z, None)?.expect("without a limit there is an answer"))
    }

    /// The value and the leading coefficient of any element, if the value is below `limit`.
    pub fn initial_below(&self, z: &Fraction, limit: Option<i64>) -> Result<Option<Initial>> {
        let leaf = self.leaf()?;
        let v = self.fibre().valuation();
        let e = self.0.e as i64;
        let (om_type, k) = (leaf.om_type(), leaf.om_type().field());
        if z.is_zero() {
            return Ok(None);
        }
        let a = self.fibre().germ().sibling(z.numerator());
        let order = v.value(z.denominator());
        let exponent = a.shift() + order;
        let reduced = om_type.first().reduce(&a.modulo_pi());
        let initial = match reduced.is_zero() {
            true => leaf.initial(&a, limit.map(|limit| limit + e * exponent).map(|limit| limit.max(1)))?,
            false => Some(Initial { value: 0, residue: k.embed(om_type.first().field(), &reduced) }),
        };
        let Some(Initial { value, mut residue }) = initial else { return Ok(None) };
        if !z.denominator().is_one() {
            let unit = k.embed(v.residue_field(), &v.residue(&v.import(z.denominator(), -order, 1)));
            residue = k.mul(&residue, &k.invert(&unit));
        }
        if exponent != 0 && e > 1 {
            residue = k.mul(&residue, &om_type.residue_of_power(-exponent));
        }
        Ok(Some(Initial { value: value - e * exponent, residue }).filter(|i| limit.is_none_or(|limit| i.value < limit)))
    }

    /// The value of an element that is not zero.
    pub fn valuation(&self, z: &Fraction) -> Result<i64> {
        if let [a] = &z.numerator()[..] {
            let v = self.fibre().valuation();
            return Ok(self.0.e as i64 * (v.value(a) - v.value(z.denominator())));
        }
        Ok(self.initial(z)?.value)
    }

    /// The coefficient of the given power of the fixed uniformiser, unless a lower power occurs.
    pub fn coefficient(&self, z: &Fraction, exponent: i64) -> Result<Option<Elem>> {
        Ok(match self.initial_below(z, Some(exponent + 1))? {
            None => Some(Elem::ZERO),
            Some(initial) => (initial.value == exponent).then_some(initial.residue),
        })
    }

    /// An element with this value and leading coefficient. It may have poles at other primes.
    pub fn element(&self, value: i64, residue: &Elem) -> Result<Fraction> {
        let (om_type, v) = (self.leaf()?.om_type(), self.fibre().valuation());
        let (a, exponent) = if residue.is_zero() { (Vec::new(), 0) } else { om_type.element(value, residue) };
        v.check_precision(exponent.unsigned_abs() as usize, a.len())?;
        Ok(v.export_fraction(&a, self.fibre().germ().scale(), exponent))
    }

    /// The fixed uniformiser, to first order.
    pub fn uniformiser(&self) -> Result<Fraction> {
        self.element(1, &self.residue_field()?.one())
    }

    /// The uniformiser of the prime below.
    pub fn base_uniformiser(&self) -> Fraction {
        self.fibre().valuation().uniformiser()
    }

    /// An element that vanishes at this prime and at no other of its fibre, if there are others.
    /// It is φ / π^b modulo π. Here b is the least bound for the values of F at the others, and φ is the
    /// first approximation to F whose value at this prime exceeds it.
    /// Over a large number field, the short polynomial that described the prime takes its place.
    pub fn separator(&self) -> Result<Option<Fraction>> {
        let (germ, v) = (self.fibre().germ(), self.fibre().valuation());
        if self.0.e * self.0.f == germ.degree() {
            return Ok(None);
        }
        if self.is_over_large_number_field()
            && let Some(a) = self.vanishing_polynomial()
        {
            return Ok(Some(Fraction::integral(v.ring(), a.to_vec())));
        }
        let leaf = self.leaf()?;
        let others = self.fibre().repeated_leaves()?.filter(|other| other.identity() != leaf.identity());
        let closest = others.map(|other| leaf.closeness(other)).max().unwrap_or(Ratio::ZERO);
        let bound = (closest * leaf.om_type().degree() as i64).ceil().to_integer();
        let a = match bound {
            0 => v.lift_poly(leaf.identity().0),
            _ => leaf.approximation_modulo(bound * self.0.e as i64 + 1, bound as usize + 1)?,
        };
        Ok(Some(v.export_fraction(&a, germ.scale(), bound)))
    }

    /// The exponent of the conductor of O\[y\]: how far the local model is from being smooth here.
    pub fn conductor(&self) -> Result<i64> {
        if self.0.description.is_some() {
            return Ok(0);
        }
        Ok(self.leaf()?.conductor() + self.leaf()?.cofactor_value())
    }

    /// The exponent of the different, for a separable f: e - 1 if tame, and v(f'(y)) less the conductor.
    pub fn different(&self) -> Result<i64> {
        let germ = self.fibre().germ();
        let v = self.fibre().valuation();
        let e = self.0.e as i64;
        if !v.residue_field().characteristic_divides(self.0.e) {
            return Ok(e - 1);
        }
        let derivative = Fraction::integral(v.ring(), dense::derivative(v.ring(), germ.global()));
        Ok(self.valuation(&derivative)? + e * (germ.shift() - germ.scale()) - self.conductor()?)
    }
}

impl Prime {
    /// Orders primes by the prime below, and then by their leaves.
    ///
    /// A prime that is only described may have to find its leaf for this, by a long gcd over a number field.
    fn checked_cmp(&self, other: &Self) -> Result<Ordering> {
        match self.evident_cmp(other) {
            Some(ordering) => Ok(ordering),
            None => Ok(self.identity()?.cmp(&other.identity()?)),
        }
    }

    /// The order of two primes, if it is plain from their descriptions or from leaves that are known.
    fn evident_cmp(&self, other: &Self) -> Option<Ordering> {
        use Description::{Ramified, Unramified, ZeroOf};
        if Arc::ptr_eq(&self.0, &other.0) {
            return Some(Ordering::Equal);
        }
        if let ordering @ (Ordering::Less | Ordering::Greater) = self.below().cmp(other.below()) {
            return Some(ordering);
        }
        if let (Some(a), Some(b)) = (self.0.leaf.get(), other.0.leaf.get()) {
            return Some(a.identity().cmp(&b.identity()));
        }
        let ring = self.fibre().valuation().ring();
        let times_leading = |a: &[Poly], b: &[Poly]| dense::scale(ring, a, &b[b.len() - 1]);
        match (self.0.description.as_ref()?, other.0.description.as_ref()?) {
            (Ramified, Ramified) | (Unramified, Unramified) => Some(Ordering::Equal),
            (ZeroOf(a), ZeroOf(b)) => (a == b || times_leading(a, b) == times_leading(b, a)).then_some(Ordering::Equal),
            // Leaves are ordered by the degree of their factor first.
            _ => Some(self.0.f.cmp(&other.0.f)).filter(|ordering| ordering.is_ne()),
        }
    }

    /// Does all the work that comparisons among some primes can need, within the limits and the deadline.
    pub fn prepare_comparisons<'a>(primes: impl Iterator<Item = &'a Self> + Clone) -> Result<()> {
        let lacks_leaf = |prime: &&Self| prime.0.leaf.get().is_none();
        if !primes.clone().any(|prime| lacks_leaf(&prime)) {
            return Ok(());
        }
        let sorted = primes.sorted_by_key(|prime| prime.below()).collect_vec();
        for fibre in sorted.chunk_by(|a, b| a.below() == b.below()) {
            for prime in fibre.iter().copied().filter(lacks_leaf) {
                fibre.iter().try_for_each(|other| prime.checked_cmp(other).map(drop))?;
            }
        }
        Ok(())
    }
}

/// This cannot be interrupted, so primes from different sources go through [`Prime::prepare_comparisons`] first.
impl Ord for Prime {
    fn cmp(&self, other: &Self) -> Ordering {
        self.evident_cmp(other).unwrap_or_else(|| control::unlimited(|| self.checked_cmp(other)))
    }
}

impl PartialOrd for Prime {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Prime {
    fn eq(&self, other: &Self) -> bool {
        (self.0.e, self.0.f) == (other.0.e, other.0.f) && self.cmp(other).is_eq()
    }
}

impl Eq for Prime {}

impl Hash for Prime {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.below(), self.0.e, self.0.f).hash(state);
    }
}
