//! Times close to the seeds, where fronts are too small for the vertices to describe.
//!
//! A small front can enter a faster element between its corners. So the elements around each seed are visited
//! in turn, and the distance gained on the way to each is charged at the greatest speed met so far.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::straight::least_square;
use crate::vector::{distance, dot, sub};
use crate::{Mesh, Neighbor};

/// How far the visits go, in reaches of an element. Beyond it, a front bulges by under 3 % of its radius.
const RADIUS: f64 = 4.0;

/// How a wave from a seed gets to the nearest point of an element.
#[derive(Clone, Copy)]
pub(super) struct Entry<const D: usize> {
    pub element: usize,
    /// The seed, or its periodic image on this side.
    seed: [f64; D],
    distance: f64,
    pub time: f64,
    /// The integral of speed on the way.
    spreading: f64,
    /// The least on the way, this element included.
    pub slowness: f64,
}

impl<const D: usize> Entry<D> {
    /// The time and the spreading at a corner.
    pub fn at(&self, corner: [f64; D]) -> (f64, f64) {
        self.at_distance(distance(corner, self.seed))
    }

    fn at_distance(&self, distance: f64) -> (f64, f64) {
        let gained = (distance - self.distance).max(0.0);
        (
            self.time + gained * self.slowness,
            self.spreading + gained / self.slowness,
        )
    }
}

/// The first entry to each element near a seed; `None` if a seed is outside the mesh. No seed starts before zero.
pub(super) fn entries<const D: usize>(
    mesh: &Mesh<D>,
    slownesses: &[f64],
    seeds: impl Iterator<Item = ([f64; D], f64)>,
) -> Option<Vec<Entry<D>>> {
    let mut entries = Vec::new();
    for (seed, time) in seeds {
        let locations = mesh.locate(seed);
        locations.first()?;
        entries.extend(locations.iter().map(|location| {
            let (element, seed) = (
                location.element,
                mesh.simplex(location.element).point(&location.barycentric),
            );
            Entry {
                element,
                seed,
                distance: 0.0,
                time,
                spreading: 0.0,
                slowness: slownesses[element],
            }
        }));
    }
    // Every seed reaches its own corners, even if another enters the element first.
    let mut first = entries.clone();
    let mut queue: BinaryHeap<_> = entries
        .iter()
        .enumerate()
        .map(|(i, entry)| Reverse((entry.time.to_bits(), i)))
        .collect();
    let mut entered = vec![false; mesh.element_count()];
    while let Some(Reverse((_, i))) = queue.pop() {
        let here = entries[i];
        if std::mem::replace(&mut entered[here.element], true) {
            continue;
        }
        first.push(here);
        for f in 0..=D {
            let Neighbor::Element { element, face } = mesh.neighbor(here.element, f) else {
                continue;
            };
            if entered[element] {
                continue;
            }
            let [this_side, that_side] = [(here.element, f), (element, face)]
                .map(|(e, f)| mesh.vertices()[mesh.face(e, f)[0] as usize]);
            let (seed, simplex) = (
                sub(here.seed, sub(this_side, that_side)),
                mesh.simplex(element),
            );
            let squares =
                std::array::from_fn(|c| sub(simplex.corners()[c.min(D)], seed)).map(|x| dot(x, x));
            let distance = least_square(&simplex, squares, 1.0)
                .max(0.0)
                .sqrt()
                .max(here.distance);
            if distance < RADIUS * simplex.reach() {
                let (time, spreading) = here.at_distance(distance);
                queue.push(Reverse((time.to_bits(), entries.len())));
                entries.push(Entry {
                    element,
                    seed,
                    distance,
                    time,
                    spreading,
                    slowness: here.slowness.min(slownesses[element]),
                });
            }
        }
    }
    Some(first)
}
