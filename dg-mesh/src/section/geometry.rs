//! A section's curves, and what lies at each point.

use super::contact::Contacts;
use super::description::{Filling, Section, SizeField};
use super::plane::{Point, area};
use super::polyline::Polyline;
use super::strata::{Strata, trace};
use crate::vector::{bounds, distance};
use crate::{MeshError, Surface, side};

/// Points closer than this share of the box's diagonal are one.
const RESOLUTION: f64 = 1e-7;

/// What lies on one side of a curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Part {
    /// A layer or a shape, which may share its region with another.
    Solid { number: usize, region: u32 },
    /// A hole or the outside, with the tag of its faces.
    Void(u32),
}

impl Part {
    pub fn region(self) -> Option<u32> {
        match self {
            Self::Solid { region, .. } => Some(region),
            Self::Void(_) => None,
        }
    }
}

pub(super) struct Geometry<'a> {
    section: &'a Section,
    size: SizeField<'a>,
    strata: Strata,
    outlines: Vec<Outline>,
    /// They may cross, overlap and leave the box.
    pub curves: Vec<Vec<Point>>,
    pub min: Point,
    pub max: Point,
    pub resolution: f64,
    /// What is left to add outside `min` and `max`.
    pub padding: [[f64; 2]; 2],
    /// Whether the space between the topography and `max` is padding.
    filled: bool,
}

impl<'a> Geometry<'a> {
    /// Gaps under `negligible` times the size are closed.
    pub fn new(
        section: &'a Section,
        size: SizeField<'a>,
        negligible: f64,
    ) -> Result<Self, MeshError> {
        section.check()?;
        let (min, mut max) = (section.min, section.max);
        let span = [min[0], max[0]];
        let top = section.topography.clone().unwrap_or(Surface::flat(max[1]));
        let ground = trace(&top, span, 0.25 * RESOLUTION * (max[0] - min[0]))?;
        let ([_, lowest], [_, highest]) = bounds(ground.iter().copied());
        max[1] = highest;
        let reach = min
            .iter()
            .chain(&max)
            .fold(0.0, |most, x| x.abs().max(most));
        let resolution = (RESOLUTION * distance(min, max)).max(1e-14 * reach);
        for (axis, min, max) in [('x', min[0], max[0]), ('z', min[1], lowest)] {
            if max - min < 10.0 * resolution || !(1e-15..1e15).contains(&reach) {
                return Err(MeshError::EmptyBox { axis, min, max });
            }
        }
        let mut traces = vec![ground];
        for surface in section.interfaces.iter().chain([&Surface::flat(min[1])]) {
            traces.push(trace(surface, span, 0.25 * resolution)?);
        }
        let mut strata = Strata::new(&traces, |k| {
            region_of(section, k - 1) == region_of(section, k)
        });
        strata.close_gaps(|point, layer| negligible * size(point, region_of(section, layer)));
        let mut geometry = Self {
            section,
            size,
            curves: strata.curves(0.01 * resolution),
            strata,
            outlines: Vec::new(),
            min,
            max,
            resolution,
            padding: section.padding,
            filled: section.padding[1][1] > 0.0 && lowest < highest,
        };
        if geometry.filled {
            let x = 0.5 * (min[0] + max[0]);
            let room = geometry.wanted([x, geometry.strata.ground(x)], region_of(section, 0))?;
            let room = room.min(distance(min, max));
            max[1] += room;
            geometry.max = max;
            geometry.padding[1][1] = (section.padding[1][1] - (max[1] - lowest)).max(0.5 * room);
            geometry.curves.push(vec![[min[0], max[1]], max]);
        }
        geometry
            .curves
            .extend(span.map(|x| vec![[x, min[1]], [x, max[1]]]));
        geometry.add_shapes(negligible);
        Ok(geometry)
    }

    fn add_shapes(&mut self, negligible: f64) {
        if self.section.shapes.is_empty() {
            return;
        }
        let mut contacts = Contacts::default();
        self.curves.iter().for_each(|curve| contacts.add(curve));
        for (shape, _) in &self.section.shapes {
            let outline =
                Polyline::new(shape.outline((self.min, self.max), 0.25 * self.resolution));
            let points = &outline.points;
            let enclosed: f64 = points
                .windows(2)
                .map(|p| area([points[0], p[0], p[1]]))
                .sum();
            let thickness = 2.0 * enclosed.abs() / outline.length();
            let reach = |point: Point| {
                let x = point[0].clamp(self.min[0], self.max[0]);
                let inside = [x, point[1].min(self.strata.ground(x)).max(self.min[1])];
                let size = (self.size)(inside, region_of(self.section, self.strata.layer(inside)));
                (negligible * size).min(0.01 * thickness).max(0.0)
            };
            let points = contacts.attach(points, reach);
            if points.len() > 1 {
                contacts.add(&points);
            }
            self.outlines.push(Outline::new(&points));
            self.curves.push(points);
        }
    }

    pub fn part(&self, point: Point) -> Part {
        let layers = self.section.interfaces.len() + 1;
        if (0..2).any(|i| point[i] < self.min[i] || point[i] > self.max[i]) {
            return Part::Void(side::TOP);
        }
        if point[1] > self.strata.ground(point[0]) {
            return match self.filled {
                true => Part::Solid {
                    number: usize::MAX,
                    region: region_of(self.section, 0),
                },
                false => Part::Void(side::TOP),
            };
        }
        let shape = self
            .outlines
            .iter()
            .rposition(|outline| outline.contains(point));
        match shape.map(|i| (i, self.section.shapes[i].1)) {
            Some((_, Filling::Hole(tag))) => Part::Void(tag),
            Some((i, Filling::Region(region))) => Part::Solid {
                number: layers + i,
                region,
            },
            None => {
                let number = self.strata.layer(point);
                Part::Solid {
                    number,
                    region: region_of(self.section, number),
                }
            }
        }
    }

    /// The middle, the thickness and the region of each layer at `x`.
    pub fn layers(&self, x: f64) -> Vec<(Point, f64, u32)> {
        let heights = self.strata.column(x);
        let layer = |(k, z): (usize, &[f64])| {
            (
                [x, 0.5 * (z[0] + z[1])],
                z[0] - z[1],
                region_of(self.section, k),
            )
        };
        heights.windows(2).enumerate().map(layer).collect()
    }

    /// The tag of the wall that a segment lies on, unless that is the top.
    pub fn wall(&self, a: Point, b: Point) -> Option<u32> {
        let walls = [
            (0, self.min[0], side::LEFT),
            (0, self.max[0], side::RIGHT),
            (1, self.min[1], side::BOTTOM),
        ];
        let wall = walls
            .into_iter()
            .find(|&(i, at, _)| a[i] == at && b[i] == at);
        wall.map(|(_, _, tag)| tag)
    }

    /// The size that the caller wants, checked.
    pub fn wanted(&self, [x, z]: Point, region: u32) -> Result<f64, MeshError> {
        let value = (self.size)([x, z.min(self.strata.ground(x))], region);
        match value.is_normal() && value > 0.0 {
            true => Ok(value.min(distance(self.min, self.max))),
            false => Err(MeshError::OutOfRange {
                what: "the element size",
                value,
                requirement: "finite and positive",
            }),
        }
    }
}

fn region_of(section: &Section, layer: usize) -> u32 {
    section
        .regions
        .get(layer)
        .copied()
        .unwrap_or(layer as u32 + 1)
}

/// A closed polyline, with its segments sorted into horizontal bands.
struct Outline {
    min: Point,
    max: Point,
    bands: Vec<Vec<[Point; 2]>>,
}

impl Outline {
    fn new(points: &[Point]) -> Self {
        let (min, max) = bounds(points.iter().copied());
        let mut outline = Self {
            min,
            max,
            bands: vec![Vec::new(); (points.len() / 4).clamp(1, 512)],
        };
        for pair in points.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|p| outline.band(p[1]));
            (a.min(b)..=a.max(b)).for_each(|band| outline.bands[band].push([pair[0], pair[1]]));
        }
        outline
    }

    fn band(&self, z: f64) -> usize {
        let share = (z - self.min[1]) / (self.max[1] - self.min[1]);
        ((share * self.bands.len() as f64) as usize).min(self.bands.len() - 1)
    }

    fn contains(&self, p: Point) -> bool {
        let is_right = |&&[a, b]: &&[Point; 2]| {
            (a[1] < p[1]) != (b[1] < p[1]) && (area([a, b, p]) > 0.0) == (b[1] > a[1])
        };
        (0..2).all(|i| self.min[i] <= p[i] && p[i] <= self.max[i])
            && self.bands[self.band(p[1])].iter().filter(is_right).count() % 2 == 1
    }
}
