//! Generates one process's part of a box.

use std::array::from_fn;
use std::sync::Arc;

use super::bins::Bins;
use super::blueprint::{Blueprint, Bounds, extent};
use super::description::BoxMesh;
use super::layout::Layout;
use super::sheet::Vertex;
use crate::{CUT, Mesh, MeshError, Neighbor, Simplex};

/// Elements are numbered in 32 bits, and one number is kept for none.
const MOST_ELEMENTS: f64 = 4e9;

/// Elements are counted in at least so many bins in all, and so many for each part.
const LEAST_BINS: usize = 1 << 15;
const BINS_PER_PART: usize = 128;

/// The elements that one process owns, and a halo of those around them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part<const D: usize> {
    /// Owned elements and halo together, in the whole mesh's order, with its corners and its bounds.
    /// Faces whose neighbour was left out have the tag [`CUT`](crate::CUT).
    ///
    /// The halo has every element that touches an owned one, and every one within
    /// [`HALO_DEPTH`](Self::HALO_DEPTH) faces. A part that owns nothing still has the first element.
    pub mesh: Mesh<D>,
    /// The part that owns each of those elements.
    pub owners: Vec<u32>,
    /// This part's number, from 0.
    pub number: u32,
    /// The box.
    pub whole: Arc<Blueprint<D>>,
}

impl<const D: usize> Part<D> {
    /// The faces that one can cross from an owned element without leaving the part.
    pub const HALO_DEPTH: usize = 3;

    /// Whether an element is this part's own.
    pub fn owns(&self, element: usize) -> bool {
        self.owners[element] == self.number
    }
}

impl<const D: usize> BoxMesh<D> {
    /// Part number `part` of `parts`, without ever holding the whole mesh.
    ///
    /// The parts own about equal stretches of the [`curve_order`](crate::curve_order) of the mesh that
    /// [`build`](Self::build) would make. Each counts all the elements, which is quick but grows with the box.
    pub fn build_part(&self, part: u32, parts: u32) -> Result<Part<D>, MeshError> {
        if part >= parts {
            return Err(MeshError::OutOfRange {
                what: "the part",
                value: part.into(),
                requirement: "less than the number of parts",
            });
        }
        let layout = Layout::new(self, MOST_ELEMENTS)?;
        let bins = Bins::new(
            layout.bounds(),
            (BINS_PER_PART * parts as usize).max(LEAST_BINS),
        );
        let (mut counts, mut widest) = (vec![0; bins.len()], 0f64);
        let whole = Blueprint::new(layout, |element| {
            counts[bins.of(centroid(element))] += 1;
            widest = widest.max(width(element));
        });
        if whole.element_count() >= u32::MAX as usize {
            return Err(MeshError::TooLarge {
                elements: whole.element_count() as f64,
                limit: MOST_ELEMENTS,
            });
        }
        let owners = bins.divide(&counts, parts);
        let owner = |mesh: &Mesh<D>, element| owners[bins.of(mesh.simplex(element).centroid())];

        let meets_own = bins.finder(|bin| owners[bin] == part && counts[bin] > 0);
        let is_near = |(min, max): Bounds<D>, reach: f64| {
            whole.in_any_period((min.map(|x| x - reach), max.map(|x| x + reach)), &meets_own)
        };
        // Where sizes change fast, a halo reaches further than its small elements suggest.
        let mut widths = 2.0;
        let mesh = loop {
            let around = whole.select(
                |line| is_near(line, widths * widest),
                |element| is_near([centroid(element); 2].into(), widths * width(element)),
            )?;
            match with_halo(&around, |element| owner(&around, element) == part) {
                Some(elements) if elements.is_empty() => break whole.first()?,
                Some(elements) => break around.extract(&elements),
                None => widths *= 2.0,
            }
        };
        Ok(Part {
            owners: (0..mesh.element_count()).map(|e| owner(&mesh, e)).collect(),
            number: part,
            whole: Arc::new(whole),
            mesh,
        })
    }
}

fn width<const D: usize>(element: &[&Vertex<D>]) -> f64 {
    let (min, max) = extent(element);
    (0..D).map(|i| max[i] - min[i]).fold(0.0, f64::max)
}

/// With the corners in the mesh's order, so that round-off puts it in the same bin.
fn centroid<const D: usize>(element: &[&Vertex<D>]) -> [f64; D] {
    let mut corners: [&Vertex<D>; 4] = from_fn(|c| element[c.min(D)]);
    corners[..=D].sort_unstable_by(|a, b| {
        let along = |vertex: &Vertex<D>| crate::connect::tie_break(vertex.position);
        (a.image.cmp(&b.image)).then_with(|| along(a).total_cmp(&along(b)))
    });
    Simplex::<D>::from_fn(|c| corners[c].position).centroid()
}

/// The owned elements and their halo, ascending; `None` if the mesh lacks some of the halo.
fn with_halo<const D: usize>(mesh: &Mesh<D>, owned: impl Fn(usize) -> bool) -> Option<Vec<usize>> {
    let mut kept: Vec<bool> = (0..mesh.element_count()).map(owned).collect();
    let mut front: Vec<usize> = (0..kept.len()).filter(|&e| kept[e]).collect();
    let mut touched = vec![false; mesh.vertices.len()];
    for &vertex in front.iter().flat_map(|&e| mesh.element(e)) {
        touched[mesh.class(vertex)] = true;
    }
    for _ in 0..Part::<D>::HALO_DEPTH {
        for (e, face) in std::mem::take(&mut front).into_iter().flat_map(faces::<D>) {
            match mesh.neighbor(e, face) {
                Neighbor::Boundary(CUT) => return None,
                Neighbor::Element { element, .. } if !kept[element] => {
                    kept[element] = true;
                    front.push(element);
                }
                _ => {}
            }
        }
    }
    for (e, face) in (0..kept.len()).flat_map(faces::<D>) {
        if mesh.face(e, face).iter().any(|&v| touched[mesh.class(v)]) {
            kept[e] = true;
            if mesh.neighbor(e, face) == Neighbor::Boundary(CUT) {
                return None;
            }
        }
    }
    Some((0..kept.len()).filter(|&e| kept[e]).collect())
}

fn faces<const D: usize>(element: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=D).map(move |face| (element, face))
}
