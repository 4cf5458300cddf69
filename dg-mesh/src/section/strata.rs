//! The topography and the interfaces, each clipped by those above it.

use super::contact::{PARALLEL, share_left};
use super::plane::{Point, between, nearest};
use super::polyline::{sample, simplify};
use crate::{MeshError, Surface};

/// A surface between two values of x, to a `precision`.
pub(super) fn trace(
    surface: &Surface,
    [from, to]: [f64; 2],
    precision: f64,
) -> Result<Vec<Point>, MeshError> {
    let points = match (surface.level(), surface.breakpoints()) {
        (Some(z), _) => vec![[from, z], [to, z]],
        (_, Some(points)) => {
            let inside = points.iter().filter(|p| from < p[0] && p[0] < to);
            let ends = [
                [from, heights(points, from)[1]],
                [to, heights(points, to)[0]],
            ];
            ends[..1]
                .iter()
                .chain(inside)
                .chain(&ends[1..])
                .copied()
                .collect()
        }
        _ => {
            let xs = (0..4096).map(|i| from + (to - from) * f64::from(i) / 4096.0);
            // The vertical gap also finds a step, whose samples are all close to its steep chord.
            let is_fine = |a: Point, middle: Point, b: Point| {
                let gap = (middle[1] - between(a, b, 0.5)[1]).abs();
                let is_even =
                    gap < 0.25 * (b[1] - a[1]).abs() && nearest(a, b, middle).1 < precision;
                is_even || gap < precision || gap.is_nan() || b[0] - a[0] < 0.01 * precision
            };
            sample(xs.chain([to]), |x| [x, surface.height(x, 0.0)], is_fine)
        }
    };
    match points.iter().find(|p| p[1].is_nan() || p[1].abs() > 1e15) {
        Some(point) => Err(MeshError::BadSurfacePoint {
            position: point.to_vec(),
        }),
        None => Ok(points),
    }
}

/// The heights just left and just right of `x`.
fn heights(points: &[Point], x: f64) -> [f64; 2] {
    let (first, end) = (
        points.partition_point(|p| p[0] < x),
        points.partition_point(|p| p[0] <= x),
    );
    if first < end {
        return [points[first][1], points[end - 1][1]];
    }
    let (a, b) = (
        points[first.max(1) - 1],
        points[first.min(points.len() - 1)],
    );
    let t = if a == b {
        0.0
    } else {
        (x - a[0]) / (b[0] - a[0])
    };
    [between(a, b, t)[1]; 2]
}

/// The surfaces from the ground to the bottom, with points at the same values of x. None rises above the one before.
pub(super) struct Strata {
    /// Layer k lies between surfaces k and k + 1.
    surfaces: Vec<Vec<Point>>,
}

impl Strata {
    /// `traces` runs from the ground to the bottom. An interface that `yields` is clipped by the one below it too.
    pub fn new(traces: &[Vec<Point>], yields: impl Fn(usize) -> bool) -> Self {
        let mut xs: Vec<f64> = traces.iter().flatten().map(|p| p[0]).collect();
        xs.sort_by(f64::total_cmp);
        xs.dedup();
        let mut columns: Vec<(f64, Vec<f64>)> = Vec::new();
        for x in xs {
            let (left, right): (Vec<f64>, Vec<f64>) =
                traces.iter().map(|t| heights(t, x).into()).unzip();
            if let Some(before) = columns.last() {
                columns.extend(crossings(before, x, &left));
            }
            let step = (left != right).then_some((x, right));
            columns.push((x, left));
            columns.extend(step);
        }
        let mut surfaces = vec![Vec::new(); traces.len()];
        for (x, mut heights) in columns {
            for k in (1..heights.len() - 1).rev().filter(|&k| yields(k)) {
                heights[k] = heights[k].max(heights[k + 1]);
            }
            let (mut ceiling, bottom) = (f64::INFINITY, heights[heights.len() - 1]);
            for (surface, z) in surfaces.iter_mut().zip(heights) {
                ceiling = ceiling.min(z).max(bottom);
                surface.push([x, ceiling]);
            }
        }
        Self { surfaces }
    }

    /// Closes each layer where it is far thinner than elsewhere, and than `negligible` at that point of that layer.
    /// Otherwise the tail of a basin, or rounding in its data, would set the time step.
    pub fn close_gaps(&mut self, negligible: impl Fn(Point, usize) -> f64) {
        let last = self.surfaces.len() - 2;
        for layer in 0..=last {
            let (above, below) = self.surfaces.split_at_mut(layer + 1);
            let thickness = |(a, b): (&Point, &Point)| [a[0], a[1] - b[1]];
            let gaps: Vec<Point> = above[layer].iter().zip(&below[0]).map(thickness).collect();
            let most = gaps.iter().map(|gap| gap[1]).fold(0.0, f64::max);
            // Where two surfaces simply cross, the gap opens steadily and does no harm.
            let opens = |i: usize| match gaps.get(i.wrapping_sub(1)..i + 2) {
                Some(&[a, b, c]) => [1.0, -1.0].into_iter().any(|sign| {
                    [(a, b), (b, c)]
                        .iter()
                        .all(|(p, q)| sign * (q[1] - p[1]) > PARALLEL * (q[0] - p[0]))
                }),
                _ => false,
            };
            for i in 0..below[0].len() {
                let (top, base) = (above[layer][i], below[0][i]);
                let gap = top[1] - base[1];
                if gap == 0.0 || gap > 0.04 * most || opens(i) {
                    continue;
                }
                let reach = negligible(between(top, base, 0.5), layer).min(0.01 * most);
                let share = share_left(gap, reach);
                if share < 1.0 && layer < last {
                    // Layers that are closed here stay closed.
                    let touching = below[..last - layer]
                        .iter_mut()
                        .filter(|surface| surface[i] == base);
                    touching.for_each(|surface| surface[i] = between(top, base, share));
                } else if share < 1.0 {
                    let touching = above[1..].iter_mut().filter(|surface| surface[i] == top);
                    touching.for_each(|surface| surface[i] = between(base, top, share));
                }
            }
        }
    }

    pub fn ground(&self, x: f64) -> f64 {
        heights(&self.surfaces[0], x)[1]
    }

    /// The heights of the surfaces, from the ground down.
    pub fn column(&self, x: f64) -> Vec<f64> {
        self.surfaces
            .iter()
            .map(|surface| heights(surface, x)[1])
            .collect()
    }

    /// The layer at a point that is not above the ground or below the bottom.
    pub fn layer(&self, [x, z]: Point) -> usize {
        let interfaces = &self.surfaces[1..self.surfaces.len() - 1];
        let bottom = self.surfaces[self.surfaces.len() - 1][0][1];
        interfaces.partition_point(|surface| {
            let height = heights(surface, x)[1];
            height >= z && height > bottom
        })
    }

    /// The surfaces, without what repeats the one above, and without the points that change them by under `precision`.
    pub fn curves(&self, precision: f64) -> Vec<Vec<Point>> {
        let count = self.surfaces[0].len();
        let is_closed = |k: usize, i: usize| {
            k > 0 && (i..=i + 1).all(|i| self.surfaces[k][i] == self.surfaces[k - 1][i])
        };
        let is_junction =
            |&i: &usize| (1..self.surfaces.len()).any(|k| is_closed(k, i - 1) != is_closed(k, i));
        let cuts: Vec<usize> = [0]
            .into_iter()
            .chain((1..count - 1).filter(is_junction))
            .chain([count - 1])
            .collect();
        let mut curves = Vec::new();
        for (k, surface) in self.surfaces.iter().enumerate() {
            for cut in cuts.windows(2).filter(|cut| !is_closed(k, cut[0])) {
                let points = &surface[cut[0]..=cut[1]];
                curves.push(
                    simplify(points, |_| precision)
                        .into_iter()
                        .map(|i| points[i])
                        .collect(),
                );
            }
        }
        curves
    }
}

/// The columns between two others at which surfaces cross, in order.
fn crossings((x0, from): &(f64, Vec<f64>), x1: f64, to: &[f64]) -> Vec<(f64, Vec<f64>)> {
    let mut found = Vec::new();
    for (j, k) in (0..to.len()).flat_map(|j| (0..j).map(move |k| (j, k))) {
        let (before, after) = (from[j] - from[k], to[j] - to[k]);
        if before * after < 0.0 {
            let t = before / (before - after);
            let mut heights: Vec<f64> = from.iter().zip(to).map(|(a, b)| a + t * (b - a)).collect();
            // A level surface stays exactly level.
            let z = heights[if from[j] == to[j] { j } else { k }];
            (heights[j], heights[k]) = (z, z);
            found.push(((x0 + t * (x1 - x0)).min(x1), heights));
        }
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found
}
