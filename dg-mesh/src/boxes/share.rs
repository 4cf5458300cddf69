//! Generates one process's share of a box.

use super::BoxMesh;
use super::assemble::Assembly;
use super::layout::{Band, Layout};
use super::sheet::Vertex;
use crate::partition::partition_points;
use crate::vector::bounds;
use crate::{MAX_ELEMENTS, MeshError, Part, Simplex};
use std::array::from_fn;
use std::collections::{BTreeMap, HashMap};

/// The most elements in a box that is generated in parts.
const MAX_SHARED_ELEMENTS: f64 = 1e11;

/// Costs are gathered in at least so many bins in all, and so many for each part.
const LEAST_BINS: usize = 1 << 18;
const BINS_PER_PART: usize = 512;

type Bounds<const D: usize> = ([f64; D], [f64; D]);

impl<const D: usize> BoxMesh<D> {
    /// Part number `part` of `parts`, with a halo as [`Mesh::part`](crate::Mesh::part) gives it, without ever
    /// holding the whole mesh. Elements are numbered as by [`build`](Self::build).
    ///
    /// `cost` gives an element's weight and class from its shape and region, as for
    /// [`partition_by_class`](crate::partition_by_class). All processes must pass the same function.
    /// Each calls it for every element of the box, so the time grows with the whole mesh.
    pub fn build_part(
        &self,
        part: u32,
        parts: u32,
        depth: usize,
        cost: impl Fn(&Simplex<D>, u32) -> (f64, u8),
    ) -> Result<Part<D>, MeshError> {
        if part >= parts {
            return Err(MeshError::OutOfRange {
                what: "the part",
                value: part.into(),
                requirement: "less than the number of parts",
            });
        }
        let layout = Layout::new(
            self,
            MAX_SHARED_ELEMENTS.min(f64::from(parts) * MAX_ELEMENTS as f64),
        )?;
        let census = Census::take(&layout, parts as usize, &cost);
        let window = census.window(part, depth, layout.periodic);

        let (mut numbers, mut owners, mut regions, mut corners) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut vertices = HashMap::new();
        for line in census
            .lines
            .iter()
            .filter(|line| window.meets(line.centroids))
        {
            let mut number = line.first;
            line.band.generate(line.line, &mut |element| {
                let simplex = Simplex::from_fn(|c| element[c].position);
                let centroid = simplex.centroid();
                if window.meets((centroid, centroid)) {
                    numbers.push(number);
                    owners.push(
                        census.owners[&cost(&simplex, line.band.region()).1]
                            [census.bins.of(centroid)],
                    );
                    regions.push(line.band.region());
                    corners.extend(
                        element
                            .iter()
                            .map(|&vertex| vertices.entry(vertex.number).or_insert(*vertex).number),
                    );
                }
                number += 1;
            });
        }
        let mut assembly = renumbered(&layout, vertices.into_values().collect(), corners);
        assembly.regions = regions;
        let mut share = assembly.finish()?.part(&owners, part, depth);
        share
            .numbers
            .iter_mut()
            .for_each(|number| *number = numbers[*number as usize]);
        Ok(Part {
            whole_elements: census.elements,
            whole_bounds: census.bins.bounds,
            ..share
        })
    }
}

/// Numbers vertices and classes from 0 in their global order, which fixes the order of each element's corners.
fn renumbered<const D: usize>(
    layout: &Layout<D>,
    mut vertices: Vec<Vertex<D>>,
    corners: Vec<u64>,
) -> Assembly<D> {
    vertices.sort_unstable_by_key(|vertex| vertex.number);
    let numbers: Vec<u64> = vertices.iter().map(|vertex| vertex.number).collect();
    let mut images: Vec<u64> = vertices.iter().map(|vertex| vertex.image).collect();
    images.sort_unstable();
    let rank = |sorted: &[u64], number: u64| sorted.partition_point(|&other| other < number) as u32;
    let mut assembly = Assembly::new(layout, vertices.len(), 0);
    for (number, vertex) in vertices.iter().enumerate() {
        assembly.set_vertex(number, rank(&images, vertex.image), vertex);
    }
    assembly.corners = corners
        .into_iter()
        .map(|number| rank(&numbers, number))
        .collect();
    assembly
}

/// What one pass over all the elements finds.
struct Census<'a, const D: usize> {
    elements: u64,
    lines: Vec<Line<'a, D>>,
    /// The greatest extent of an element along each axis.
    extents: [f64; D],
    bins: Bins<D>,
    /// For each class, the part that owns each bin.
    owners: BTreeMap<u8, Vec<u32>>,
}

/// A line of cells.
struct Line<'a, const D: usize> {
    band: Band<'a, D>,
    line: usize,
    /// The number of its first element.
    first: u64,
    centroids: Bounds<D>,
}

impl<'a, const D: usize> Census<'a, D> {
    fn take(
        layout: &'a Layout<D>,
        parts: usize,
        cost: &impl Fn(&Simplex<D>, u32) -> (f64, u8),
    ) -> Self {
        let bins = Bins::new(
            layout.bounds(),
            (BINS_PER_PART * parts).clamp(LEAST_BINS, 64 * LEAST_BINS),
        );
        let (mut elements, mut lines, mut extents) = (0, Vec::new(), [0.0; D]);
        let mut weights: BTreeMap<u8, Vec<Option<f64>>> = BTreeMap::new();
        for band in layout.bands() {
            for line in 0..band.lines() {
                let (first, mut centroids) = (elements, bounds([]));
                band.generate(line, &mut |element| {
                    let simplex = Simplex::from_fn(|c| element[c].position);
                    let (centroid, (min, max)) = (
                        simplex.centroid(),
                        bounds(simplex.corners().iter().copied()),
                    );
                    let (weight, class) = cost(&simplex, band.region());
                    *weights
                        .entry(class)
                        .or_insert_with(|| vec![None; bins.len()])[bins.of(centroid)]
                    .get_or_insert(0.0) += weight;
                    centroids = (
                        from_fn(|i| centroid[i].min(centroids.0[i])),
                        from_fn(|i| centroid[i].max(centroids.1[i])),
                    );
                    extents = from_fn(|i| (max[i] - min[i]).max(extents[i]));
                    elements += 1;
                });
                lines.push(Line {
                    band,
                    line,
                    first,
                    centroids,
                });
            }
        }
        let occupied = || {
            weights.iter().flat_map(|(&class, bins)| {
                bins.iter()
                    .enumerate()
                    .filter_map(move |(bin, w)| Some((bin, (*w)?, class)))
            })
        };
        let parts = partition_points(
            occupied().map(|(bin, weight, class)| (bins.centre(bin), weight, class)),
            parts,
        );
        let mut owners = BTreeMap::new();
        for ((bin, _, class), part) in occupied().zip(parts) {
            owners
                .entry(class)
                .or_insert_with(|| vec![u32::MAX; bins.len()])[bin] = part;
        }
        Self {
            elements,
            lines,
            extents,
            bins,
            owners,
        }
    }

    /// Holds the centroids of a part, of its halo, and of the halo's neighbours.
    fn window(&self, part: u32, depth: usize, periodic: [bool; D]) -> Window<D> {
        let own = self
            .owners
            .values()
            .flat_map(|owners| (0..owners.len()).filter(|&bin| owners[bin] == part));
        let (min, max) = bounds(own.map(|bin| self.bins.centre(bin)));
        let margin: [f64; D] =
            from_fn(|i| self.bins.sides[i] + (depth as f64 + 2.0) * self.extents[i]);
        Window {
            bounds: (
                from_fn(|i| min[i] - margin[i]),
                from_fn(|i| max[i] + margin[i]),
            ),
            periods: from_fn(|i| {
                if periodic[i] {
                    self.bins.bounds.1[i] - self.bins.bounds.0[i]
                } else {
                    0.0
                }
            }),
        }
    }
}

struct Window<const D: usize> {
    bounds: Bounds<D>,
    periods: [f64; D],
}

impl<const D: usize> Window<D> {
    fn meets(&self, (min, max): Bounds<D>) -> bool {
        let overlaps = |i: usize, shift: f64| {
            min[i] + shift <= self.bounds.1[i] && max[i] + shift >= self.bounds.0[i]
        };
        (0..D).all(|i| {
            [0.0, -1.0, 1.0]
                .iter()
                .any(|n| overlaps(i, n * self.periods[i]))
        })
    }
}

/// A grid of near-cubes over the box.
struct Bins<const D: usize> {
    bounds: Bounds<D>,
    counts: [usize; D],
    sides: [f64; D],
}

impl<const D: usize> Bins<D> {
    fn new((min, max): Bounds<D>, least: usize) -> Self {
        let (mut counts, mut sides) = ([1; D], from_fn(|i| max[i] - min[i]));
        while counts.iter().product::<usize>() < least {
            let axis = crate::vector::longest_axis(([0.0; D], sides));
            counts[axis] *= 2;
            sides[axis] *= 0.5;
        }
        Self {
            bounds: (min, max),
            counts,
            sides,
        }
    }

    fn len(&self) -> usize {
        self.counts.iter().product()
    }

    fn of(&self, point: [f64; D]) -> usize {
        let along = |i: usize| {
            (((point[i] - self.bounds.0[i]) / self.sides[i]) as usize).min(self.counts[i] - 1)
        };
        (0..D)
            .rev()
            .fold(0, |bin, i| bin * self.counts[i] + along(i))
    }

    fn centre(&self, mut bin: usize) -> [f64; D] {
        from_fn(|i| {
            let along = bin % self.counts[i];
            bin /= self.counts[i];
            self.bounds.0[i] + (along as f64 + 0.5) * self.sides[i]
        })
    }
}
