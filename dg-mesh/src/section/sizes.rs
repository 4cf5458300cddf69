//! The size of the elements at each point: what is wanted, with a limit on how fast it grows.

use super::geometry::Geometry;
use super::plane::{Point, between};
use crate::MeshError;
use crate::vector::{bounds, longest_axis, norm};

/// The most that the size grows in a unit of distance. Successive elements then differ by up to about 1.5 times.
pub(super) const GRADATION: f64 = 0.4;

/// A rectangle, and the size that is not to be exceeded in it.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub min: Point,
    pub max: Point,
    pub size: f64,
}

impl Limit {
    pub fn around(a: Point, b: Point, size: f64) -> Self {
        let (min, max) = bounds([a, b]);
        Self { min, max, size }
    }

    pub fn area(&self) -> f64 {
        (self.max[0] - self.min[0]) * (self.max[1] - self.min[1])
    }

    pub fn centre(&self) -> Point {
        between(self.min, self.max, 0.5)
    }

    fn at(&self, p: Point) -> f64 {
        let gap = [0, 1].map(|i| (self.min[i] - p[i]).max(p[i] - self.max[i]).max(0.0));
        self.size + GRADATION * norm(gap)
    }
}

/// The least size that any of many limits allows.
pub(super) struct Limits {
    /// A binary tree in preorder, in which each node bounds the limits below it.
    nodes: Vec<Limit>,
}

impl Limits {
    pub fn new(mut limits: Vec<Limit>) -> Self {
        let mut tree = Self {
            nodes: Vec::with_capacity(2 * limits.len()),
        };
        if !limits.is_empty() {
            tree.add(&mut limits);
        }
        tree
    }

    fn add(&mut self, limits: &mut [Limit]) {
        let (min, max) = bounds(limits.iter().flat_map(|limit| [limit.min, limit.max]));
        let size = limits
            .iter()
            .map(|limit| limit.size)
            .fold(f64::MAX, f64::min);
        self.nodes.push(Limit { min, max, size });
        if limits.len() > 1 {
            let (axis, half) = (longest_axis((min, max)), limits.len() / 2);
            limits
                .select_nth_unstable_by(half, |a, b| a.centre()[axis].total_cmp(&b.centre()[axis]));
            let (low, high) = limits.split_at_mut(half);
            self.add(low);
            self.add(high);
        }
    }

    pub fn at(&self, point: Point) -> f64 {
        self.under(point, f64::MAX)
    }

    /// The lesser of `most` and the size at a point.
    pub fn under(&self, point: Point, most: f64) -> f64 {
        if self.nodes.is_empty() {
            most
        } else {
            least(&self.nodes, point, most)
        }
    }
}

fn least(nodes: &[Limit], point: Point, mut best: f64) -> f64 {
    if let [leaf] = nodes {
        return best.min(leaf.at(point));
    }
    let (low, high) = nodes[1..].split_at(2 * (nodes.len().div_ceil(2) / 2) - 1);
    let mut children = [low, high].map(|nodes| (nodes[0].at(point), nodes));
    if children[1].0 < children[0].0 {
        children.swap(0, 1);
    }
    for (bound, nodes) in children {
        if bound < best {
            best = least(nodes, point, best);
        }
    }
    best
}

/// Rectangles that cover the solid, with the size wanted in each. The box is halved at most `depth` times.
pub(super) fn sample(geometry: &Geometry, depth: u32) -> Result<Vec<Limit>, MeshError> {
    let mut cells = Vec::new();
    divide(geometry, (geometry.min, geometry.max), 0, depth, &mut cells)?;
    Ok(cells)
}

fn divide(
    geometry: &Geometry,
    (min, max): (Point, Point),
    level: u32,
    depth: u32,
    cells: &mut Vec<Limit>,
) -> Result<(), MeshError> {
    // So that a small fine patch is seen even where the size around it is large.
    const LEAST_DEPTH: u32 = 10;
    let axis = longest_axis((min, max));
    if level >= LEAST_DEPTH {
        let mut sizes = Vec::with_capacity(5);
        for shares in [
            [0.5, 0.5],
            [0.02, 0.02],
            [0.02, 0.98],
            [0.98, 0.02],
            [0.98, 0.98],
        ] {
            let point = [0, 1].map(|i| min[i] + shares[i] * (max[i] - min[i]));
            if let Some(region) = geometry.part(point).region() {
                sizes.push(geometry.wanted(point, region)?);
            }
        }
        let ([least], [most]) = bounds(sizes.iter().map(|&size| [size]));
        if sizes.is_empty() {
            return Ok(());
        }
        let widest = least * if most < 1.1 * least { 1.5 } else { 0.5 };
        if level == depth || max[axis] - min[axis] <= widest.max(geometry.resolution) {
            // Across a jump the finer side counts, and on a slope the middle.
            let size = if most > 1.5 * least { least } else { sizes[0] };
            cells.push(Limit { min, max, size });
            return Ok(());
        }
    }
    let (mut low, mut high, before) = (max, min, cells.len());
    low[axis] = 0.5 * (min[axis] + max[axis]);
    high[axis] = low[axis];
    divide(geometry, (min, low), level + 1, depth, cells)?;
    divide(geometry, (high, max), level + 1, depth, cells)?;
    if let [a, b] = cells[before..]
        && a.size == b.size
        && (a.min, a.max, b.min, b.max) == (min, low, high, max)
    {
        cells.truncate(before);
        cells.push(Limit {
            min,
            max,
            size: a.size,
        });
    }
    Ok(())
}
