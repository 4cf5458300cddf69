//! Which point of which element each pixel of a picture shows.

use std::ops::Range;

use dg_io::picture::{FieldImage, Mark};
use dg_seismic::stages::{AXIS_NAMES, Point, embed, show, show_point};
use rayon::prelude::*;

use super::lattice::Lattice;
use super::section::{Patch, Section};
use super::subdivision::Subdivision;
use crate::case::output::snapshots::View;
use crate::resolve::Problem;

/// The pixels along a square snapshot; a long one has about as many in all.
/// The frames that a checkpoint points to have this size.
const SIDE: f64 = 560.0;
const LONGEST: f64 = 1000.0;

/// A vertical section this many times wider than high is stretched, by a round factor, to at most the second ratio.
const THIN: [f64; 2] = [8.0, 3.0];

/// A curved patch is drawn as straight pieces about so many pixels long, and with at most so many along an edge.
const PIECE: f64 = 6.0;
const MOST_PIECES: usize = 24;

/// The geometry of a picture.
pub(in crate::output) struct Raster {
    width: usize,
    height: usize,
    /// The axes of the model that run across and up.
    axes: [usize; 2],
    min: [f64; 2],
    max: [f64; 2],
    /// The polynomial order of what is shown.
    order: usize,
    /// Each patch in the picture, and its part of `pixels` and `points`.
    patches: Vec<(Patch, Range<usize>)>,
    pixels: Vec<u32>,
    /// Barycentric coordinates in the patch.
    points: Vec<[f64; 4]>,
    regions: Vec<u32>,
    marks: Vec<Mark>,
    /// Words for the title: the plane in 3D, and any vertical exaggeration.
    pub place: String,
}

/// The axes of the model that run across and up in a view, and its corners along them.
fn extent<const D: usize>(problem: &Problem<D>, view: View) -> ([usize; 2], [[f64; 2]; 2]) {
    let axes = match view {
        View::Whole => [0, 2],
        View::Slice { axis, .. } => [[1, 2], [0, 2], [0, 1]][axis],
        View::FreeSurface => [0, 1],
    };
    let corners = [
        problem.definition().outline.bounds.0,
        problem.definition().outline.bounds.1,
    ];
    (
        axes,
        corners.map(|corner| axes.map(|axis| embed(corner)[axis])),
    )
}

/// The vertical exaggeration that suits a view.
pub(in crate::output) fn exaggeration<const D: usize>(problem: &Problem<D>, view: View) -> f64 {
    let ([_, up], [min, max]) = extent(problem, view);
    let aspect = (max[0] - min[0]) / (max[1] - min[1]);
    if up != 2 || aspect <= THIN[0] {
        return 1.0;
    }
    let round = (0..12).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    round
        .take_while(|factor| aspect / factor >= THIN[1])
        .fold(1.0, f64::max)
}

/// The width and height in pixels, at `scale` times a snapshot's.
pub(in crate::output) fn size<const D: usize>(
    problem: &Problem<D>,
    view: View,
    scale: f64,
    exaggeration: f64,
) -> [usize; 2] {
    let (_, [min, max]) = extent(problem, view);
    let span = [max[0] - min[0], exaggeration * (max[1] - min[1])];
    let pixel = ((span[0] * span[1]).sqrt() / SIDE)
        .max(span[0] / LONGEST)
        .max(span[1] / (0.8 * LONGEST));
    span.map(|span| ((scale * span / pixel).round() as usize).max(1))
}

impl Raster {
    /// At `scale` times a snapshot's size, for fields of some order.
    pub fn new<const D: usize>(
        problem: &Problem<D>,
        view: View,
        scale: f64,
        exaggeration: f64,
        order: usize,
    ) -> Self {
        let mut place = match view {
            View::Whole => String::new(),
            View::Slice { axis, at } => format!(", {} = {}", AXIS_NAMES[axis], coordinate(at)),
            View::FreeSurface => ", free surface".to_owned(),
        };
        if exaggeration > 1.0 {
            place += &format!(", vertical exaggeration {exaggeration}×");
        }
        let (axes, [min, max]) = extent(problem, view);
        let [width, height] = size(problem, view, scale, exaggeration);
        let marks = marks(problem, axes);
        let mut raster = Self {
            width,
            height,
            axes,
            min,
            max,
            order,
            patches: Vec::new(),
            pixels: Vec::new(),
            points: Vec::new(),
            regions: Vec::new(),
            marks,
            place,
        };
        raster.fill(&Section::new(&problem.model.discretization, view));
        raster
    }

    pub fn len(&self) -> usize {
        self.width * self.height
    }

    /// Those in the picture.
    pub fn patches(&self) -> impl Iterator<Item = Patch> {
        self.patches.iter().map(|(patch, _)| patch.clone())
    }

    fn fill<const D: usize>(&mut self, section: &Section<D>) {
        let pieces = self.pieces(section);
        // Of the patches over a pixel, the one nearest the eye shows: a free surface may wrap around.
        let mut nearest = vec![(f32::NEG_INFINITY, u32::MAX); self.len()];
        for (number, patch) in (0..).zip(section.patches()) {
            self.scan_patch(&patch, &pieces, |pixel, _, depth| {
                if depth > nearest[pixel].0 {
                    nearest[pixel] = (depth, number);
                }
            });
        }
        let (mut pixels, mut points) = (Vec::new(), Vec::new());
        for (number, patch) in (0..).zip(section.patches()) {
            let start = pixels.len();
            self.scan_patch(&patch, &pieces, |pixel, own, _| {
                if nearest[pixel].1 == number {
                    pixels.push(pixel as u32);
                    points.push(own);
                }
            });
            if pixels.len() > start {
                self.patches.push((patch, start..pixels.len()));
            }
        }
        (self.pixels, self.points) = (pixels, points);
        self.regions = vec![u32::MAX; self.len()];
        for (patch, range) in &self.patches {
            for &pixel in &self.pixels[range.clone()] {
                self.regions[pixel as usize] = patch.region;
            }
        }
    }

    /// All curved patches are cut alike, so that their pieces meet with no gaps.
    fn pieces<const D: usize>(&self, section: &Section<D>) -> Subdivision {
        let longest = |patch: Patch| {
            let [a, b, c, _] = patch.corners();
            let length = |p: Point, q: Point| self.axes.map(|i| (p[i] - q[i]).abs());
            let [across, up] = [length(a, b), length(b, c), length(c, a)]
                .into_iter()
                .fold([0f64; 2], |most, own| [0, 1].map(|i| most[i].max(own[i])));
            let pixels = |length: f64, i: usize, count: usize| {
                length / (self.max[i] - self.min[i]) * count as f64
            };
            pixels(across, 0, self.width).max(pixels(up, 1, self.height))
        };
        let pixels = section
            .patches()
            .filter(Patch::is_curved)
            .map(longest)
            .fold(0.0, f64::max);
        Subdivision::new(2, ((pixels / PIECE).ceil() as usize).clamp(1, MOST_PIECES))
    }

    /// As [`scan`](Self::scan), for a patch that may be curved.
    fn scan_patch(
        &self,
        patch: &Patch,
        cut: &Subdivision,
        mut visit: impl FnMut(usize, [f64; 4], f32),
    ) {
        if !patch.is_curved() {
            return self.scan(patch.corners(), visit);
        }
        let place = |own| patch.position(&patch.barycentric(own));
        let places: Vec<Point> = cut.points.iter().map(place).collect();
        for piece in &cut.pieces {
            self.scan(piece.map(|k| places[k]), |pixel, own, depth| {
                let share = |j: usize| (0..3).map(|i| own[i] * cut.points[piece[i]][j]).sum();
                visit(pixel, [0, 1, 2, 3].map(share), depth);
            });
        }
    }

    /// Visits the pixels whose centres a triangle covers, with their coordinates in it and their height out of the picture.
    fn scan(&self, corners: [Point; 4], mut visit: impl FnMut(usize, [f64; 4], f32)) {
        let [across, up] = self.axes;
        let [a, b, c] = [0, 1, 2].map(|i| {
            [
                (corners[i][across] - self.min[0]) / (self.max[0] - self.min[0])
                    * self.width as f64
                    - 0.5,
                (self.max[1] - corners[i][up]) / (self.max[1] - self.min[1]) * self.height as f64
                    - 0.5,
            ]
        });
        let area = |p: [f64; 2], q: [f64; 2], r: [f64; 2]| {
            (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
        };
        let whole = area(a, b, c);
        if whole.abs() < 1e-9 {
            return;
        }
        let range = |i: usize, count: usize| {
            let (low, high) = (a[i].min(b[i]).min(c[i]), a[i].max(b[i]).max(c[i]));
            (low - 1e-6).ceil() as usize..((high + 1.0 + 1e-6) as usize).min(count)
        };
        for y in range(1, self.height) {
            for x in range(0, self.width) {
                let p = [x as f64, y as f64];
                let own = [
                    area(p, b, c) / whole,
                    area(a, p, c) / whole,
                    area(a, b, p) / whole,
                    0.0,
                ];
                if own.iter().all(|&share| share > -1e-9) {
                    visit(
                        y * self.width + x,
                        own,
                        (0..3)
                            .map(|i| own[i] * corners[i][3 - across - up])
                            .sum::<f64>() as f32,
                    );
                }
            }
        }
    }

    /// Each pixel's value, from a function of a patch and points in its element. NaN lies outside the mesh.
    pub fn sample(&self, values_in: impl Fn(&Patch, &[[f64; 4]]) -> Vec<f64> + Sync) -> Vec<f32> {
        let lattice = Lattice::new(self.order);
        let sample = |(patch, range): &(Patch, Range<usize>)| {
            let at = |points: &[[f64; 4]]| {
                values_in(
                    patch,
                    &points
                        .iter()
                        .map(|point| patch.barycentric(point))
                        .collect::<Vec<_>>(),
                )
            };
            let points = &self.points[range.clone()];
            if points.len() > lattice.nodes.len() {
                lattice.interpolate(&at(&lattice.nodes), points)
            } else {
                at(points)
            }
        };
        let sampled: Vec<_> = self.patches.par_iter().map(sample).collect();
        let mut values = vec![f32::NAN; self.len()];
        for (&pixel, &value) in self.pixels.iter().zip(sampled.iter().flatten()) {
            values[pixel as usize] = value as f32;
        }
        values
    }

    /// An image of such values, with the interfaces, sources and receivers.
    pub fn image(&self, values: Vec<f32>) -> FieldImage {
        FieldImage::new(values, self.width, self.min, self.max)
            .x_axis(AXIS_NAMES[self.axes[0]], "m")
            .y_axis(AXIS_NAMES[self.axes[1]], "m")
            .regions(self.regions.clone())
            .marks(self.marks.iter().cloned())
    }
}

/// In a handy unit, unless that would round it, as it would a UTM coordinate.
fn coordinate(at: f64) -> String {
    if format!("{at:.2e}").parse() == Ok(at) {
        show(at, "m")
    } else {
        format!("{} m", show_point(&[at]).trim_matches(['[', ']']))
    }
}

/// Fibres, receivers and sources, projected onto the picture.
fn marks<const D: usize>(problem: &Problem<D>, axes: [usize; 2]) -> Vec<Mark> {
    let flat = |point: Point| axes.map(|axis| point[axis]);
    let fibres = problem
        .shot
        .fibres
        .iter()
        .map(|fibre| Mark::Line(fibre.path.iter().copied().map(flat).collect()));
    let receivers = problem
        .shot
        .receivers
        .iter()
        .map(|receiver| Mark::Receiver(flat(embed(receiver.position))));
    let sources = problem
        .shot
        .sources
        .iter()
        .map(|source| Mark::Source(flat(embed(source.position))));
    fibres.chain(receivers).chain(sources).collect()
}
