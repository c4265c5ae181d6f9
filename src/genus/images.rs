//! A curve of characteristic 0 modulo primes.

use crate::algebra::factor::places_of_degree_one;
use crate::algebra::integer::primes::word_primes;
use crate::algebra::word::Prime;
use crate::algebra::{BiPoly, FieldMap, finite};
use crate::function_field::FunctionField;
use crate::runtime::{Lazy, Random, Result};

/// Large enough that roots rarely meet, and small enough for products to need few transforms.
pub const FIRST_PRIME: u64 = 1 << 24;

/// The fibres in which an image must show that it has no repeated factor, before the next prime is tried.
const FIBRES_TRIED: usize = 4;

/// The equation modulo a place of the constants, whose characteristic exceeds n. It has the same degrees,
/// no content and no repeated factor, so its δ is at least that of the curve.
pub struct Image {
    pub place: FieldMap,
    pub field: FunctionField,
}

impl Image {
    pub fn new(f: &BiPoly, place: FieldMap) -> Option<Self> {
        let k = place.target();
        let image = BiPoly::new(k, f.iter().map(|c| place.same_degree(c)).collect::<Option<_>>()?);
        is_admissible(&image).then(|| Self { field: FunctionField::trusted(&image), place })
    }
}

/// Whether an equation over a large finite field is shown to have no content and no repeated factor.
pub fn is_admissible(image: &BiPoly) -> bool {
    // Each prime tries other fibres, so that no curve can be branched at them all.
    let k = image.field();
    let mut random = Random::new(k.capped_order());
    let mut fibres = (0..FIBRES_TRIED).map(|_| image.at_t(&k.random(&mut random)));
    fibres.any(|fibre| fibre.len() == image.len() && finite::is_square_free(&fibre)) && image.content().is_one()
}

/// The images at places of degree 1, above the primes from `start`. They do not end.
pub fn images(f: &BiPoly, start: u64) -> impl Iterator<Item = Result<Image>> {
    let primes = word_primes(start.max(f.len() as u64)).map(Prime::new);
    places_of_degree_one(f.field(), primes).filter_map(move |place| place.map(|place| Image::new(f, place)).transpose())
}

/// The first image from [`FIRST_PRIME`]. It is kept, with all that is computed on it.
pub fn first_image(field: &FunctionField) -> Result<&Image> {
    #[derive(Default)]
    struct First(Lazy<Image>);
    field.cache::<First>().0.get_or_try(|| images(field.equation(), FIRST_PRIME).next().expect("the primes do not end"))
}
