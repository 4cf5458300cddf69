//! Sea floors and other sharp jumps in a gridded material, as surfaces that a mesh can follow.

use dg_mesh::Surface;
use rayon::prelude::*;

use super::grid::Grid;
use super::rock::Rock;
use crate::spatial::{Point, Spatial};

/// A jump changes the logarithm of a speed or the density by this much, between two samples.
const STRONG: f64 = 0.15;

/// The change to the samples above and below those is under this share of it.
const ISOLATED: f64 = 0.2;

/// Rounds of smoothing, which take the steps out of a slope of up to a dozen samples to each.
const SMOOTHING: usize = 400;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    FluidOnSolid,
    SolidOnFluid,
    Rise,
    Fall,
}

/// The samples of a grid that have weight in the model: their x, their y, and their z from the top down.
#[derive(Clone)]
struct Columns([Vec<f64>; 3]);

/// A jump that every column of the grid has.
#[derive(Clone)]
pub(crate) struct Jump {
    /// The smoothest that stays between the samples of its two sides.
    pub surface: Surface,
    /// Whether one side is a fluid and the other a solid.
    pub is_wet: bool,
    /// The vertical spacing of the samples, and the least speed beside the jump.
    pub spacing: f64,
    pub speed: f64,
    columns: Columns,
    /// The number of each column's samples that lie above it.
    above: Vec<usize>,
}

/// What one look at every sample tells.
#[derive(Default)]
pub(crate) struct Scan {
    pub jumps: Vec<Jump>,
    /// The least S speed of a sample, or of sound in a fluid. Between a fluid and a solid it falls to zero.
    pub least_speed: f64,
}

struct Column {
    /// Each jump's kind, the number of samples above it, and the least speed beside it.
    jumps: Vec<(Kind, usize, f64)>,
    least_speed: f64,
    is_fluid: bool,
}

impl Scan {
    /// Looks at the rock at this grid's samples between two corners.
    pub fn new(rock: &Spatial<Rock>, grid: &Grid, (min, max): (Point, Point)) -> Self {
        let window = grid.window(min, max);
        let mut columns = Columns(std::array::from_fn(|axis| {
            let place = |n| grid.sample([0, 1, 2].map(|i| n * usize::from(i == axis))).0[axis];
            let mut places: Vec<f64> = window[axis].clone().map(place).collect();
            places.sort_by(f64::total_cmp);
            places
        }));
        columns.0[2].reverse();
        let [xs, ys, zs] = &columns.0;
        let column = |n: usize| {
            let samples = (zs.iter()).map(|&z| rock.at([xs[n % xs.len()], ys[n / xs.len()], z]));
            Column::new(samples.map(Result::ok))
        };
        let all: Vec<Column> = (0..xs.len() * ys.len())
            .into_par_iter()
            .map(column)
            .collect();
        let mut jumps = Vec::new();
        for kind in [
            Kind::FluidOnSolid,
            Kind::SolidOnFluid,
            Kind::Rise,
            Kind::Fall,
        ] {
            let most = all.iter().map(|own| own.of_kind(kind).count()).max();
            for index in 0..most.unwrap_or(0) {
                let find = |own: &Column| match own.of_kind(kind).count() {
                    // A sea floor may rise out of the model, or sink out of it.
                    0 if kind == Kind::FluidOnSolid && most == Some(1) => {
                        Some((usize::from(own.is_fluid) * zs.len(), f64::INFINITY))
                    }
                    count => own.of_kind(kind).nth(index).filter(|_| Some(count) == most),
                };
                let found: Option<Vec<_>> = all.iter().map(find).collect();
                jumps.extend(found.and_then(|own| Jump::new(kind, &columns, &own, (min, max))));
            }
        }
        let least_speed = all.iter().map(|own| own.least_speed).reduce(f64::min);
        Self {
            jumps,
            least_speed: least_speed.filter(|own| own.is_finite()).unwrap_or(0.0),
        }
    }
}

impl Column {
    /// A sample outside the material's regions may be inadmissible.
    fn new(samples: impl Iterator<Item = Option<Rock>>) -> Self {
        let values = |rock: Rock| {
            let [vp, vs] = [2, 4].map(|i| (rock.stiffness[(i, i)] / rock.density).sqrt());
            [rock.density, vp, vs]
        };
        let samples: Vec<Option<[f64; 3]>> = samples.map(|own| own.map(values)).collect();
        let slowest = |[_, vp, vs]: [f64; 3]| if vs > 0.0 { vs } else { vp };
        let pair = |k: usize| samples.get(k.checked_sub(1)?)?.zip(*samples.get(k)?);
        let change = |k: usize| {
            let ratios = pair(k)
                .into_iter()
                .flat_map(|(a, b)| (0..3).map(move |i| b[i] / a[i]));
            let ratios = ratios.filter(|ratio| !ratio.is_nan());
            ratios.fold(1.0, |most: f64, own| most.max(own).max(own.recip()))
        };
        let jump = |k: usize| {
            let (a, b) = pair(k)?;
            let is_sharp =
                |own: f64| own > STRONG && change(k - 1).max(change(k + 1)).ln() < ISOLATED * own;
            let kind = match (a[2] > 0.0, b[2] > 0.0) {
                (false, true) => Kind::FluidOnSolid,
                (true, false) => Kind::SolidOnFluid,
                _ if a == b || !is_sharp(change(k).ln()) => return None,
                _ if b[0] * b[1] > a[0] * a[1] => Kind::Rise,
                _ => Kind::Fall,
            };
            Some((kind, k, slowest(a).min(slowest(b))))
        };
        let good = || samples.iter().flatten().copied();
        Self {
            jumps: (1..samples.len()).filter_map(jump).collect(),
            least_speed: good().map(slowest).fold(f64::INFINITY, f64::min),
            is_fluid: good().next_back().is_some_and(|own| own[2] == 0.0),
        }
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = (usize, f64)> {
        let own = self.jumps.iter().filter(move |own| own.0 == kind);
        own.map(|own| (own.1, own.2))
    }
}

impl Jump {
    fn new(
        kind: Kind,
        columns: &Columns,
        found: &[(usize, f64)],
        (min, max): (Point, Point),
    ) -> Option<Self> {
        let [xs, ys, zs] = &columns.0;
        let spacing = zs[0] - zs.get(1)?;
        let middle = |&(above, _): &(usize, f64)| match above {
            0 => zs[0].max(max[2]) + spacing / 2.0,
            _ if above == zs.len() => zs[above - 1].min(min[2]) - spacing / 2.0,
            _ => zs[above] + spacing / 2.0,
        };
        let middles: Vec<f64> = found.iter().map(middle).collect();
        let heights = smoothed(&middles, [xs.len(), ys.len()], 0.49 * spacing);
        let step = |places: &[f64]| places.get(1).map_or(1.0, |next| next - places[0]);
        let surface = if ys.len() == 1 {
            let points: Vec<_> = xs.iter().zip(heights).map(|(&x, z)| [x, z]).collect();
            Surface::profile(&points)
        } else {
            let shape = [xs.len(), ys.len()];
            Surface::grid([xs[0], ys[0]], [step(xs), step(ys)], shape, heights)
        };
        Some(Self {
            surface: surface.ok()?,
            is_wet: matches!(kind, Kind::FluidOnSolid | Kind::SolidOnFluid),
            spacing,
            speed: found.iter().fold(f64::INFINITY, |a, own| a.min(own.1)),
            columns: columns.clone(),
            above: found.iter().map(|own| own.0).collect(),
        })
    }

    /// The nearest place to `point` whose material owes nothing to the other side from `centre`.
    pub fn on_side_of(&self, centre: Point, mut point: Point) -> Point {
        let [xs, ys, zs] = &self.columns.0;
        let upper = centre[2] > self.surface.height(centre[0], centre[1]);
        let around = |places: &[f64], at: f64| {
            let next = places.partition_point(|&own| own <= at);
            [next.saturating_sub(1), next.min(places.len() - 1)]
        };
        let [is, js] = [around(xs, point[0]), around(ys, point[1])];
        // Each column's last sample on this side, if it has one.
        let last = |n: usize| {
            let (i, j) = (is[n % 2], js[n / 2]);
            let above = self.above[j * xs.len() + i];
            let z = zs.get(above.checked_sub(usize::from(upper))?)?;
            Some([xs[i], ys[j], *z])
        };
        let lasts = [0, 1, 2, 3].map(last);
        if let (true, Some([x, y, _])) = (lasts.contains(&None), lasts.iter().find_map(|own| *own))
        {
            (point[0], point[1]) = (x, y);
        }
        for [_, _, z] in lasts.into_iter().flatten() {
            point[2] = if upper {
                point[2].max(z)
            } else {
                point[2].min(z)
            };
        }
        point
    }
}

/// Lessens the fourth differences along each axis, which leaves slopes and hills as they are.
fn smoothed(heights: &[f64], shape: [usize; 2], most: f64) -> Vec<f64> {
    let mut now = heights.to_vec();
    for round in 0..2 * SMOOTHING * usize::from(heights.iter().any(|&z| z != heights[0])) {
        let (count, stride) = (shape[round % 2], [1, shape[0]][round % 2]);
        let before = now.clone();
        for n in (0..now.len()).filter(|n| (1..count - 1).contains(&(n / stride % count))) {
            let bend = (before[n - stride] - 2.0 * before[n] + before[n + stride]) / 20.0;
            now[n - stride] -= bend;
            now[n] += 2.0 * bend;
            now[n + stride] -= bend;
        }
        for (own, first) in now.iter_mut().zip(heights) {
            *own = own.clamp(first - most, first + most);
        }
    }
    now
}
