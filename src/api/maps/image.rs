//! The image of a curve under functions, or under a divisor.

use std::sync::Arc;

use itertools::Itertools;

use super::Morphism;
use crate::algebra::Fraction;
use crate::algebra::multivariate::MultiPoly;
use crate::api::{Curve, Divisor, Function};
use crate::map;
use crate::model::{Ambient, System, ideal_of_image};
use crate::runtime::{Error, Result, ensure};
use crate::text::Notation;

impl Curve {
    /// The morphism onto the image under some functions, which need not generate the function field.
    ///
    /// One function maps to the [projective line](Self::projective_line), two to a plane curve in `u` and `v`, and more
    /// to a curve in `x1`, `x2` and so on, whose equations generate its ideal.
    ///
    /// ```
    /// # use okutsu::{Curve, Field};
    /// let curve = Curve::parse(&Field::rationals(), "y^2 = x^6 + 1")?;
    /// let map = curve.image(&[curve.parse_function("x^2")?, curve.coordinate("y")?])?;
    /// assert_eq!((map.degree(), map.target().to_string()), (2, "v^2 - u^3 - 1".to_owned()));
    /// # Ok::<(), okutsu::Error>(())
    /// ```
    ///
    /// # Errors
    /// If all the functions are constant.
    pub fn image(&self, functions: &[Function]) -> Result<Morphism> {
        self.prepare()?;
        let fractions: Vec<Fraction> = functions.iter().map(|z| z.on(self).cloned()).try_collect()?;
        let named = &self.field().0;
        match functions {
            [z] => {
                Morphism::new(&Self::projective_line(self.field())?, [z.clone(), self.constant(&self.field().zero())?])
            }
            [u, _] if u.degree()? > 0 => {
                let base = named.unused_name(&["u"], &["v"]);
                let notation = Notation::new(named, &base, &named.unused_name(&["v"], &[&base]))?;
                let equation = map::equation_between(self.inner(), &fractions[0], &fractions[1])?;
                let target = Self::checked(Arc::new(notation), &equation)?;
                let degree = u.degree()? / equation.degree_in_x();
                let images = [0, 1].map(|i| fractions[i].clone());
                let inner = map::Morphism::trusted(self.inner(), target.inner(), images, degree);
                Ok(Morphism::wrap(self, &target, Arc::new(inner)))
            }
            _ => self.morphism_onto(ideal_of_image(self.inner(), &fractions)?, Ambient::Affine, functions),
        }
    }

    /// The morphism onto the image in projective space, whose homogeneous coordinates `x0`, `x1` and so on are some
    /// functions. The equations of the image generate its ideal. Two functions map to the line by their quotient.
    ///
    /// # Errors
    /// If all quotients of the functions are constant.
    pub fn projective_image(&self, functions: &[Function]) -> Result<Morphism> {
        let chart = functions.iter().rposition(|z| !z.is_zero());
        let chart = chart.ok_or_else(|| Error::invalid("a projective map needs a function that is not 0"))?;
        let inverse = functions[chart].inverse()?;
        let mut affine: Vec<Function> = functions.iter().map(|z| z.checked_mul(&inverse)).try_collect()?;
        affine.remove(chart);
        if affine.len() == 1 {
            return self.image(&affine);
        }
        let fractions: Vec<Fraction> = affine.iter().map(|z| z.on(self).cloned()).try_collect()?;
        let weights = vec![1; functions.len()];
        let homogeneous = |a: MultiPoly| a.with_variable(chart).homogenised(&weights, chart, a.degree().into());
        let equations = ideal_of_image(self.inner(), &fractions)?.into_iter().map(homogeneous).collect();
        self.morphism_onto(equations, Ambient::Projective(weights), functions)
    }

    /// The morphism to the curve of some equations, whose coordinates are these functions.
    pub(in crate::api) fn morphism_onto(
        &self,
        equations: Vec<MultiPoly>,
        ambient: Ambient,
        functions: &[Function],
    ) -> Result<Morphism> {
        let names = self.numbered_names(usize::from(ambient == Ambient::Affine), functions.len());
        let system = System {
            k: self.k().clone(),
            variables: names.len(),
            equations,
            denominators: Vec::new(),
            ambient: Some(ambient),
        };
        Morphism::from_images(&Self::from_system(&self.field().0, names, &system)?, functions)
    }

    /// Names for new coordinates: `x` with the numbers from `first` on, unless the field has taken one.
    pub(in crate::api) fn numbered_names(&self, first: usize, count: usize) -> Vec<String> {
        (first..).map(|i| format!("x{i}")).filter(|name| self.field().0.check_name(name).is_ok()).take(count).collect()
    }
}

impl Divisor {
    /// The [projective image](Curve::projective_image) under the basis of L(D).
    ///
    /// ```
    /// # use okutsu::{Curve, Field};
    /// let curve = Curve::parse(&Field::finite(7)?, "y^2 = x^3 + 1")?;
    /// let map = curve.parse_divisor("4*place(1/x)")?.image()?;
    /// assert_eq!((map.degree(), map.target().coordinate_names().len(), map.target().is_smooth()?), (1, 4, true));
    /// # Ok::<(), okutsu::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the dimension of L(D) over the constant field is below 2.
    pub fn image(&self) -> Result<Morphism> {
        let space = self.riemann_roch()?;
        let dimension = space.dimension() / self.curve().constant_field_degree()?;
        ensure!(dimension > 1, Invalid, "the divisor has dimension {dimension}, so it gives no map to a curve");
        self.curve().projective_image(space.basis())
    }
}
