//! A box whose elements are generated only when they are asked for.

use std::collections::HashMap;
use std::ops::Range;

use super::assemble::Assembly;
use super::layout::Layout;
use super::sheet::Vertex;
use crate::vector::bounds;
use crate::{Mesh, MeshError};

/// Each page generates the whole of its lines, so a line is cut into no more pages than this.
const MOST_PAGES_IN_A_LINE: usize = 16;

pub(super) type Bounds<const D: usize> = ([f64; D], [f64; D]);

/// Makes any selection of a box's elements. Its memory grows with the box's area, not its volume.
pub(crate) struct Generator<const D: usize> {
    layout: Layout<D>,
    lines: Vec<Line<D>>,
    bounds: Bounds<D>,
}

/// A line of cells.
struct Line<const D: usize> {
    band: usize,
    line: usize,
    numbers: Range<usize>,
    bounds: Bounds<D>,
}

impl<const D: usize> Generator<D> {
    /// Counts the elements, and shows each to `visit`.
    pub(super) fn new(layout: Layout<D>, mut visit: impl FnMut(&[&Vertex<D>])) -> Self {
        let (mut lines, mut count) = (Vec::new(), 0);
        for (index, band) in layout.bands().enumerate() {
            for line in 0..band.lines() {
                let (first, mut around) = (count, bounds([]));
                band.generate(line, &mut |element| {
                    let (min, max) = extent(element);
                    for axis in 0..D {
                        around.0[axis] = min[axis].min(around.0[axis]);
                        around.1[axis] = max[axis].max(around.1[axis]);
                    }
                    visit(element);
                    count += 1;
                });
                lines.push(Line {
                    band: index,
                    line,
                    numbers: first..count,
                    bounds: around,
                });
            }
        }
        Self {
            bounds: layout.bounds(),
            layout,
            lines,
        }
    }

    /// The number of elements.
    pub fn element_count(&self) -> usize {
        self.lines.last().map_or(0, |line| line.numbers.end)
    }

    /// The elements with these numbers.
    pub fn numbered(&self, numbers: Range<usize>) -> Mesh<D> {
        let overlaps =
            |line: &Line<D>| line.numbers.start < numbers.end && numbers.start < line.numbers.end;
        sound(self.generate(overlaps, |number, _| numbers.contains(&number)))
    }

    /// The fewest elements that are worth generating at a time.
    pub fn least_page(&self) -> usize {
        let longest = self.lines.iter().map(|line| line.numbers.len()).max();
        longest.unwrap_or(0) / MOST_PAGES_IN_A_LINE
    }

    /// The elements that meet the box between two corners, and some near it.
    pub fn meeting(&self, min: [f64; D], max: [f64; D]) -> Mesh<D> {
        let meets = |bounds| self.in_any_period(bounds, &|image| meet(image, (min, max)));
        sound(self.select(meets, |element| meets(extent(element))))
    }

    /// The elements that have a face on the outside.
    pub fn walls(&self) -> Mesh<D> {
        let on_wall = |element: &[&Vertex<D>]| {
            (0..=D).any(|face| {
                let others = (0..=D).filter(|&corner| corner != face);
                others.fold(u8::MAX, |sides, corner| sides & element[corner].sides) != 0
            })
        };
        sound(self.generate(|_| true, |_, element| on_wall(element)))
    }

    pub(super) fn first(&self) -> Result<Mesh<D>, MeshError> {
        self.generate(|line| line.numbers.start == 0, |number, _| number == 0)
    }

    /// The `wanted` elements of the lines whose bounds pass a test.
    pub(super) fn select(
        &self,
        lines: impl Fn(Bounds<D>) -> bool,
        wanted: impl Fn(&[&Vertex<D>]) -> bool,
    ) -> Result<Mesh<D>, MeshError> {
        self.generate(|line| lines(line.bounds), |_, element| wanted(element))
    }

    /// Whether a box passes a test, or a periodic image of it that touches the mesh does.
    pub(super) fn in_any_period(&self, own: Bounds<D>, test: &impl Fn(Bounds<D>) -> bool) -> bool {
        self.images_pass(own, 0, test)
    }

    fn images_pass(&self, own: Bounds<D>, axis: usize, test: &impl Fn(Bounds<D>) -> bool) -> bool {
        let Some(axis) = (axis..D).find(|&axis| self.layout.periodic[axis]) else {
            return test(own);
        };
        let period = self.bounds.1[axis] - self.bounds.0[axis];
        [0.0, -period, period].into_iter().any(|shift| {
            let mut image = own;
            (image.0[axis], image.1[axis]) = (own.0[axis] + shift, own.1[axis] + shift);
            meet(image, self.bounds) && self.images_pass(image, axis + 1, test)
        })
    }

    fn generate(
        &self,
        lines: impl Fn(&Line<D>) -> bool,
        wanted: impl Fn(usize, &[&Vertex<D>]) -> bool,
    ) -> Result<Mesh<D>, MeshError> {
        let (mut numbers, mut regions, mut corners) = (Vec::new(), Vec::new(), Vec::new());
        let mut vertices = HashMap::new();
        for line in self.lines.iter().filter(|line| lines(line)) {
            let (band, mut number) = (self.layout.band(line.band), line.numbers.start);
            band.generate(line.line, &mut |element| {
                if wanted(number, element) {
                    numbers.push(number as u32);
                    regions.push(band.region());
                    for &vertex in element {
                        vertices.entry(vertex.number).or_insert(*vertex);
                        corners.push(vertex.number);
                    }
                }
                number += 1;
            });
        }
        let mut assembly = renumbered(&self.layout, vertices.into_values().collect(), corners);
        assembly.regions = regions;
        let (min, max) = self.bounds;
        let period = |axis| std::array::from_fn(|i| if i == axis { max[i] - min[i] } else { 0.0 });
        let periodic = (0..D).filter(|&axis| self.layout.periodic[axis]);
        let mut mesh = assembly.finish();
        if let Err(MeshError::Degenerate { element, .. } | MeshError::NonFinite { element, .. }) =
            &mut mesh
        {
            *element = numbers[*element] as usize;
        }
        Ok(Mesh {
            numbers,
            bounds: self.bounds,
            periods: periodic.map(period).collect(),
            ..mesh?
        })
    }
}

fn sound<const D: usize>(mesh: Result<Mesh<D>, MeshError>) -> Mesh<D> {
    mesh.expect("every element has been built in some part")
}

pub(super) fn extent<const D: usize>(element: &[&Vertex<D>]) -> Bounds<D> {
    bounds(element.iter().map(|vertex| vertex.position))
}

/// With as much slack as [`Mesh::locate`] forgives.
fn meet<const D: usize>((min, max): Bounds<D>, other: Bounds<D>) -> bool {
    (0..D).all(|i| {
        let slack = D as f64 * crate::locate::FORGIVEN * (max[i] - min[i]);
        min[i] - slack <= other.1[i] && other.0[i] <= max[i] + slack
    })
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
