//! The Montes algorithm: from one repeated factor modulo π to the prime factors above it.
//!
//! Each polygon splits its cluster of roots by slopes, and each side by the factors of its residual
//! polynomial. A branch with e f > 1 adds a level to the type. Otherwise it refines the key
//! polynomial, and only slopes steeper than its own, the cutting slope, belong to it afterwards.

use std::sync::Arc;

use super::leaf::{Seed, Step};
use super::polygon::{Frame, Polygon};
use super::{Augmentation, Germ, Leaf, Ratio, Type};
use crate::arith::Poly;
use crate::base::{Result, parallel};
use crate::dense::{self, Ring};
use crate::factor;

/// A polygon at which roots part, or a type gains a level.
pub struct Node {
    pub kind: Type,
    pub key: Arc<[Poly]>,
    pub cut: i64,
    pub points: Vec<(usize, i64)>,
    pub vertices: Vec<(usize, i64)>,
    pub branches: Vec<Branch>,
}

/// A factor of the residual polynomial of a side, or the side that is out of sight.
pub struct Branch {
    pub slope: Ratio,
    pub factor: Option<Poly>,
    pub multiplicity: usize,
}

/// The prime factors that reduce to powers of one irreducible polynomial.
pub struct Cluster {
    pub nodes: Vec<Node>,
    /// In the order of a depth-first walk.
    pub leaves: Vec<Arc<Leaf>>,
    pub index: u64,
}

/// What a genus needs of the prime factors. Square-free residual polynomials stay unfactored.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub index: u64,
    /// Triples (e, f, d): factors with ramification index e, whose residue degrees are multiples
    /// of f and sum to f d.
    pub parts: Vec<(usize, usize, usize)>,
}

impl Cluster {
    /// The cluster of an irreducible factor of `f` modulo π. The polynomial `f` must be square-free.
    pub fn new(f: &Arc<Germ>, factor: &Poly, multiplicity: usize) -> Result<Self> {
        let mut run = Run {
            f,
            cluster: Some(Self { nodes: Vec::new(), leaves: Vec::new(), index: 0 }),
            shape: &mut Shape::default(),
        };
        let task = Task::new(f, factor, multiplicity);
        parallel::inside(task.cost(f), || run.explore(vec![task]))?;
        let index = run.shape.index;
        Ok(Self { index, ..run.cluster.expect("a full run keeps its cluster") })
    }
}

impl Shape {
    /// Adds the factors of a square-free `f` that reduce to factors of the divisor `reduced` of its reduction.
    pub fn add(&mut self, f: &Arc<Germ>, reduced: &Poly) -> Result<()> {
        let tasks = self.repeated_factors(reduced, 1, 1)?.into_iter().map(|(psi, length)| Task::new(f, &psi, length));
        Run { f, cluster: None, shape: self }.explore(tasks.collect())
    }

    /// The repeated factors of a residual polynomial. The others are counted.
    fn repeated_factors(&mut self, residual: &Poly, e: usize, f: usize) -> Result<Vec<(Poly, usize)>> {
        let (simple, repeated) = factor::repeated_factors(residual)?;
        self.parts.extend((simple.degree() > 0).then_some((e, f, simple.degree())));
        Ok(repeated)
    }

    /// The sum of f (e - 1): the value of the discriminant of the maximal order if all is tame, and less otherwise.
    pub fn tame_discriminant(&self) -> u64 {
        self.parts.iter().map(|(e, f, d)| ((e - 1) * f * d) as u64).sum()
    }
}

/// A cluster of roots that is still to be split.
#[derive(Clone)]
struct Task {
    kind: Type,
    /// A representative, unless the type's own will do.
    key: Option<Arc<[Poly]>>,
    frame: Frame,
    /// A lower bound for the first slope.
    slope: i64,
    path: Vec<Step>,
}

impl Task {
    fn new(f: &Germ, factor: &Poly, length: usize) -> Self {
        let (kind, frame) = (Type::new(f.valuation(), factor), Frame { length, cut: 0, floor: 0 });
        Self { kind, key: None, frame, slope: 1, path: Vec::new() }
    }

    /// Nanoseconds for its first polygon, roughly.
    fn cost(&self, f: &Germ) -> usize {
        let words = self.kind.precision_for(self.frame.floor) * f.valuation().prime().degree();
        (100 + 2 * words) * f.degree() * self.kind.degree() * (self.frame.length - 1)
    }
}

struct Run<'a> {
    f: &'a Arc<Germ>,
    /// Absent if only the shape is wanted.
    cluster: Option<Cluster>,
    shape: &'a mut Shape,
}

impl Run<'_> {
    fn explore(&mut self, mut tasks: Vec<Task>) -> Result<()> {
        while let Some(task) = tasks.pop() {
            match task.frame.length {
                1 => self.finish(task),
                _ if self.cluster.is_none() && tasks.iter().any(|other| other.frame.length > 1) => {
                    tasks.push(task);
                    return self.share(&tasks);
                }
                _ => tasks.extend(self.split(task)?.into_iter().rev()),
            }
        }
        Ok(())
    }

    /// The shapes of branches just add up, so threads can find them.
    fn share(&mut self, tasks: &[Task]) -> Result<()> {
        let f = self.f;
        let shapes = parallel::map(tasks, tasks.iter().map(|task| task.cost(f)).sum(), |task| {
            let mut shape = Shape::default();
            Run { f, cluster: None, shape: &mut shape }.explore(vec![task.clone()]).map(|()| shape)
        })?;
        for shape in shapes {
            self.shape.index += shape.index;
            self.shape.parts.extend(shape.parts);
        }
        Ok(())
    }

    fn finish(&mut self, Task { kind, key, frame, slope, path }: Task) {
        let Some(cluster) = &mut self.cluster else {
            return self.shape.parts.push((kind.ramification() as usize, kind.residue_degree(), 1));
        };
        let cofactor_value = frame.floor - frame.cut - kind.representative_value();
        let seed = Seed { key, slope, cut: frame.cut, cofactor_value };
        cluster.leaves.push(Arc::new(Leaf::new(self.f, kind, seed, path, cluster.leaves.len())));
    }

    fn split(&mut self, Task { kind, key, frame, path, .. }: Task) -> Result<Vec<Task>> {
        let key = key.unwrap_or_else(|| kind.representative().into());
        let polygon = Polygon::new(self.f, &kind, &key, frame)?;
        self.shape.index += kind.residue_degree() as u64 * polygon.lattice_points(frame);
        let (mut tasks, mut branches) = (Vec::new(), Vec::new());
        if let Some(slope) = polygon.hidden {
            let cut = polygon.sides[0].slope.to_integer();
            let frame = Frame { length: 1, cut, floor: polygon.vertices[0].1 + cut };
            tasks.push(Task { kind: kind.clone(), key: Some(key.clone()), frame, slope, path: Vec::new() });
            branches.push(Branch { slope: slope.into(), factor: None, multiplicity: 1 });
        }
        for side in &polygon.sides {
            let (h, e) = side.slope.into_raw();
            let factors = match self.cluster {
                Some(_) => factor::factor(&side.residual)?,
                None => self.shape.repeated_factors(
                    &side.residual,
                    (kind.ramification() * e) as usize,
                    kind.residue_degree(),
                )?,
            };
            for (factor, length) in factors {
                let step = Augmentation::new(key.clone(), kind.representative_value(), side.slope);
                let (kind, key, cut) = match e == 1 && factor.degree() == 1 {
                    true => {
                        let whole = length == frame.length && frame.cut > 0;
                        let key = whole.then(|| centre(&kind, &step, &polygon.digits)).flatten();
                        (kind.clone(), Some(key.unwrap_or_else(|| kind.lift_factor(&step, &factor)).into()), h)
                    }
                    false => (kind.extended(step, &factor), None, 0),
                };
                tasks.push(Task {
                    kind,
                    key,
                    frame: Frame { length, cut, floor: side.intercept },
                    slope: cut + 1,
                    path: Vec::new(),
                });
                branches.push(Branch { slope: side.slope, factor: Some(factor), multiplicity: length });
            }
        }
        let Some(cluster) = &mut self.cluster else { return Ok(tasks) };
        let deeper = |task: &Task| task.kind.levels().len() > kind.levels().len();
        if let [only] = &mut tasks[..]
            && !deeper(only)
        {
            only.path = path;
            return Ok(tasks);
        }
        for (branch, task) in tasks.iter_mut().enumerate() {
            let value = branches[branch].slope + kind.representative_value();
            let weight = value / (kind.ramification() * kind.degree() as i64);
            let step = Step { node: cluster.nodes.len(), branch, weight, adds_level: deeper(task) };
            task.path = path.iter().copied().chain([step]).collect();
        }
        let Polygon { points, vertices, .. } = polygon;
        cluster.nodes.push(Node { kind, key, cut: frame.cut, points, vertices, branches });
        Ok(tasks)
    }
}

/// A refinement that doubles the slope, where a plain one gains a single digit: Schröder's step
/// φ + a_(ω-1) / (ω a_ω) to the centre of a cluster of ω roots. It needs ω to be a unit.
fn centre(kind: &Type, step: &Augmentation, digits: &[Vec<Poly>]) -> Option<Vec<Poly>> {
    let (ring, length) = (kind.valuation().ring(), digits.len() - 1);
    if kind.field().characteristic_divides(length) {
        return None;
    }
    let divisor = dense::scale(ring, &digits[length], &ring.small(length as i64));
    let correction = kind.divide(&digits[length - 1], &divisor, &step.key, step.key_value() + step.h, step.h);
    Some(dense::add(ring, &step.key, &correction))
}
