//! Finds the elements at a point, and the surface above it.

use std::array::from_fn;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::mesh::SpatialIndex;
use crate::vector::{bounds, distance, norm};
use crate::{CUT, Mesh, Neighbor, Simplex, curve_order};

/// A point this close to a face, as a barycentric coordinate, is on it.
const ON_FACE: f64 = 1e-9;

/// A point this far outside the mesh, as a barycentric coordinate, is moved onto it.
pub(crate) const FORGIVEN: f64 = 1e-3;

/// The same beyond a curved boundary, which only approximates the surface that a point may be on.
const FORGIVEN_CURVED: f64 = 0.02;

/// Elements to a leaf of the tree.
const RUN: usize = 16;

/// An element that holds a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Location {
    /// The element's number.
    pub element: usize,
    /// The point's coordinates in it: none is negative, and they sum to one.
    pub barycentric: [f64; 4],
    /// The element's share of the point. The shares of all elements that hold it sum to one.
    pub weight: f64,
}

impl<const D: usize> SpatialIndex<D> {
    fn new(mesh: &Mesh<D>) -> Self {
        let order = curve_order(mesh);
        let leaf = |(number, run): (usize, &[u32])| {
            let (min, max) = bounds(run.iter().flat_map(|&e| mesh.catchment(e as usize)));
            GeomWithData::new(Rectangle::from_corners(min, max), number)
        };
        let runs = RTree::bulk_load(order.chunks(RUN).enumerate().map(leaf).collect());
        Self { order, runs }
    }
}

impl<const D: usize> Mesh<D> {
    /// The elements that hold a point, ascending: one inside an element, several on a shared face,
    /// edge or vertex (periodic ones too), and none outside the mesh.
    ///
    /// A point outside by less than a thousandth of an element counts as on the surface, and so does one
    /// within a fiftieth of an element of a curved boundary.
    /// The first call builds an index.
    pub fn locate(&self, point: [f64; D]) -> Vec<Location> {
        let mut near: Vec<(usize, [f64; 4], f64)> = (self.candidates(point, point))
            .filter_map(|element| Some((element, self.coordinates(element, point)?)))
            .map(|(element, barycentric)| (element, barycentric, least::<D>(&barycentric)))
            .collect();
        let deepest = near
            .iter()
            .map(|&(_, _, depth)| depth)
            .fold(f64::NEG_INFINITY, f64::max);
        near.retain(|&(element, _, depth)| {
            depth >= deepest.min(0.0) - tolerance(&self.simplex(element))
        });
        let mut found: Vec<Location> = (near.into_iter())
            .map(|(element, barycentric, _)| Location {
                element,
                barycentric: clamped(barycentric),
                weight: 0.0,
            })
            .collect();
        self.add_periodic_images(&mut found);
        found.sort_by_key(|location| location.element);
        let weight = 1.0 / found.len() as f64;
        found
            .iter_mut()
            .for_each(|location| location.weight = weight);
        found
    }

    /// The height of the mesh's highest point straight above or below `point`, whose last coordinate
    /// is ignored. `None` beside the mesh.
    pub fn top_height(&self, point: [f64; D]) -> Option<f64> {
        let at = |z: f64| from_fn(|i| if i == D - 1 { z } else { point[i] });
        let (mut exact, mut forgiven) = (None, None);
        for element in self.candidates(at(self.bounds.0[D - 1]), at(self.bounds.1[D - 1])) {
            let simplex = self.simplex(element);
            let mut note = |z: f64, depth: f64| {
                if depth >= -FORGIVEN {
                    let best = if depth >= -tolerance(&simplex) {
                        &mut exact
                    } else {
                        &mut forgiven
                    };
                    *best = Some(z.max(best.unwrap_or(z)));
                }
            };
            if self.is_curved(element) {
                let [min, max] = self.catchment(element);
                if (0..D - 1).all(|i| (min[i]..=max[i]).contains(&point[i])) {
                    for at in (0..=D).flat_map(|f| self.vertical_crossings(element, f, point)) {
                        note(self.point(element, &at)[D - 1], least::<D>(&at));
                    }
                }
                continue;
            }
            let gradients = simplex.barycentric_gradients();
            let base = simplex.corners()[0][D - 1];
            let at_base = simplex.barycentric(at(base));
            for face in (0..=D).filter(|&f| gradients[f][D - 1] < -ON_FACE * norm(gradients[f])) {
                let z = base - at_base[face] / gradients[face][D - 1];
                note(z, least::<D>(&simplex.barycentric(at(z))));
            }
        }
        exact.or(forgiven)
    }

    /// The barycentric coordinates of a point, if it is in an element or is forgiven for being outside.
    fn coordinates(&self, element: usize, point: [f64; D]) -> Option<[f64; 4]> {
        if !self.is_curved(element) {
            let at = self.simplex(element).barycentric(point);
            return (least::<D>(&at) >= -FORGIVEN).then_some(at);
        }
        let [min, max] = self.catchment(element);
        if !(0..D).all(|i| (min[i]..=max[i]).contains(&point[i])) {
            return None;
        }
        let forgiven = |face| match self.neighbor(element, face) {
            Neighbor::Boundary(tag) if tag != CUT && self.is_face_curved(element, face) => {
                FORGIVEN_CURVED
            }
            _ => FORGIVEN,
        };
        (self.preimage(element, point)).filter(|at| (0..=D).all(|f| at[f] >= -forgiven(f)))
    }

    /// The corners of a box around every point that an element may be found to hold.
    fn catchment(&self, element: usize) -> [[f64; D]; 2] {
        let [min, max] = self.hull(element);
        let forgiven = if self.is_curved(element) {
            FORGIVEN_CURVED
        } else {
            FORGIVEN
        };
        let margin = D as f64 * forgiven * distance(min, max);
        [min.map(|x| x - margin), max.map(|x| x + margin)]
    }

    /// Every element that meets a box, and some near it.
    pub(crate) fn candidates(&self, min: [f64; D], max: [f64; D]) -> impl Iterator<Item = usize> {
        let index = self.index.get_or_init(|| SpatialIndex::new(self));
        let finite = min.iter().all(|x| x.is_finite());
        (finite.then(|| {
            index
                .runs
                .locate_in_envelope_intersecting(&AABB::from_corners(min, max))
        }))
        .into_iter()
        .flatten()
        .flat_map(|leaf| index.order[leaf.data * RUN..].iter().take(RUN))
        .map(|&element| element as usize)
    }

    /// Walks across every face that the point is on.
    fn add_periodic_images(&self, found: &mut Vec<Location>) {
        let mut next = 0;
        while let Some(&here) = found.get(next) {
            next += 1;
            let tolerance = tolerance(&self.simplex(here.element));
            for f in (0..=D).filter(|&f| here.barycentric[f] <= tolerance) {
                let Neighbor::Element { element, face } = self.neighbor(here.element, f) else {
                    continue;
                };
                let mut barycentric = [0.0; 4];
                for i in 0..D {
                    barycentric[i + usize::from(i >= face)] =
                        here.barycentric[i + usize::from(i >= f)];
                }
                let same = |l: &Location| {
                    l.element == element && distance(l.barycentric, barycentric) < 0.1
                };
                if !found.iter().any(same) {
                    found.push(Location {
                        element,
                        barycentric: clamped(barycentric),
                        weight: 0.0,
                    });
                }
            }
        }
    }
}

fn least<const D: usize>(barycentric: &[f64; 4]) -> f64 {
    barycentric[..=D]
        .iter()
        .copied()
        .fold(f64::INFINITY, f64::min)
}

fn clamped(barycentric: [f64; 4]) -> [f64; 4] {
    let positive = barycentric.map(|x| x.max(0.0));
    let sum: f64 = positive.iter().sum();
    positive.map(|x| x / sum)
}

/// Round-off in barycentric coordinates, which grows far from the origin.
fn tolerance<const D: usize>(simplex: &Simplex<D>) -> f64 {
    (ON_FACE + 4.0 * f64::EPSILON * norm(simplex.corners()[0]) / simplex.inradius()).min(FORGIVEN)
}
