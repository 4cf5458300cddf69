//! Generates one process's part of a box.

use std::array::from_fn;

use super::bins::Bins;
use super::description::BoxMesh;
use super::generator::{Bounds, Generator, extent};
use super::layout::Layout;
use super::sheet::Vertex;
use crate::halo::with_halo;
use crate::{Mesh, MeshError, Simplex};

/// Elements are numbered in 32 bits, and one number is kept for none.
const MOST_ELEMENTS: f64 = 4e9;

/// Elements are counted in at least so many bins in all, and so many for each part.
const LEAST_BINS: usize = 1 << 15;
const BINS_PER_PART: usize = 128;

impl<const D: usize> BoxMesh<D> {
    /// A part's elements with their halo, the owner of each, and the whole box.
    pub(crate) fn generate_part(
        &self,
        part: u32,
        parts: u32,
    ) -> Result<(Mesh<D>, Vec<u32>, Generator<D>), MeshError> {
        let layout = Layout::new(self, MOST_ELEMENTS)?;
        let bins = Bins::new(
            layout.bounds(),
            (BINS_PER_PART * parts as usize).max(LEAST_BINS),
        );
        let (mut counts, mut widest) = (vec![0; bins.len()], 0f64);
        let whole = Generator::new(layout, |element| {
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
        let owners = (0..mesh.element_count()).map(|e| owner(&mesh, e)).collect();
        Ok((mesh, owners, whole))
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
