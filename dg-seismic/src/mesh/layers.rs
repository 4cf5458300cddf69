//! The layers of a box: those between its interfaces, cut again where their material jumps.

use dg_mesh::Surface;

use crate::diagnostics::text::rounded;
use crate::diagnostics::{Error, Log};
use crate::spatial::Point;

/// A surface, and its heights over the box.
#[derive(Clone)]
#[doc(hidden)]
pub struct Horizon {
    pub surface: Surface,
    pub lowest: f64,
    pub mean: f64,
    pub highest: f64,
}

impl Horizon {
    pub fn flat(z: f64) -> Self {
        Self {
            surface: Surface::flat(z),
            lowest: z,
            mean: z,
            highest: z,
        }
    }

    /// The places at which a surface is looked at: a lattice over the box, which is a line in 2D.
    pub fn places(
        dimension: usize,
        (min, max): (Point, Point),
    ) -> impl Iterator<Item = [f64; 2]> + Clone {
        let [across, rows]: [u32; 2] = if dimension == 2 {
            [16385, 1]
        } else {
            [257, 257]
        };
        let along = move |axis: usize, i: u32| {
            min[axis] + (max[axis] - min[axis]) * f64::from(i) / f64::from(across - 1)
        };
        (0..rows).flat_map(move |j| (0..across).map(move |i| [along(0, i), along(1, j)]))
    }

    pub fn new(
        surface: Surface,
        dimension: usize,
        bounds: (Point, Point),
        log: &Log,
    ) -> Result<Self, Error> {
        let places = Self::places(dimension, bounds);
        let heights: Vec<f64> = match surface.level() {
            Some(z) => vec![z],
            None => places.map(|[x, y]| surface.height(x, y)).collect(),
        };
        log.finite(&heights)?;
        Ok(Self::with_heights(surface, &heights))
    }

    fn with_heights(surface: Surface, heights: &[f64]) -> Self {
        let lowest = heights.iter().copied().fold(f64::MAX, f64::min);
        let highest = heights.iter().copied().fold(f64::MIN, f64::max);
        let mean = heights.iter().sum::<f64>() / heights.len() as f64;
        Self {
            surface,
            lowest,
            mean: mean.clamp(lowest, highest),
            highest,
        }
    }
}

#[derive(Clone)]
pub(super) struct Layer {
    pub top: Horizon,
    pub bottom: Horizon,
    pub region: u32,
}

/// One layer for each region, from the top down. `log` is that of `interfaces`.
///
/// In a 2D box, whose range of x is `section`, interfaces may touch, cross and leave the box. If two cross, their
/// order says which is the lower, and their horizons have the heights that are left after clipping.
pub(super) fn between(
    top: Horizon,
    mut horizons: Vec<Horizon>,
    bottom: f64,
    section: Option<[f64; 2]>,
    log: &Log,
) -> Result<Vec<Layer>, Error> {
    for (i, horizon) in horizons.iter().enumerate() {
        let (low, high) = match section {
            Some(_) => (horizon.highest, horizon.lowest),
            None => (horizon.lowest, horizon.highest),
        };
        if let Some(z) = (low <= bottom)
            .then_some(low)
            .or((high >= top.highest).then_some(high))
        {
            return Err(log
                .at(i)
                .error(format!("z = {} is not inside the box", rounded(z)))
                .with_remedy(format!(
                    "give a z between {} and {}; z points up, and is not a depth",
                    rounded(bottom),
                    rounded(top.highest)
                )));
        }
    }
    let mut order: Vec<usize> = (0..horizons.len()).collect();
    if !section.is_some_and(|section| any_cross(&horizons, section)) {
        order.sort_by(|&a, &b| horizons[b].mean.total_cmp(&horizons[a].mean));
        horizons = order.iter().map(|&i| horizons[i].clone()).collect();
    }
    if let Some(pair) = horizons
        .windows(2)
        .find(|pair| pair[0].lowest == pair[1].highest && pair[0].mean == pair[1].mean)
    {
        return Err(log
            .error(format!("z = {} is given twice", rounded(pair[0].mean)))
            .with_remedy("give each interface once"));
    }
    if let Some(section) = section
        && let Err(empty) = clip(&top, &mut horizons, bottom, section)
    {
        let error = log.at(order[empty]).error("it is nowhere below both the top and the interfaces before it, so the layer above it is empty");
        return Err(error.with_remedy("give each interface once, and from the top down if they cross; z points up, and is not a depth"));
    }
    horizons.insert(0, top);
    horizons.push(Horizon::flat(bottom));
    let layer = |(pair, region): (&[Horizon], u32)| Layer {
        top: pair[0].clone(),
        bottom: pair[1].clone(),
        region,
    };
    Ok(horizons.windows(2).zip(1..).map(layer).collect())
}

fn heights(horizon: &Horizon, [from, to]: [f64; 2]) -> Vec<f64> {
    let places = Horizon::places(2, ([from, 0.0, 0.0], [to, 0.0, 0.0]));
    places.map(|[x, y]| horizon.surface.height(x, y)).collect()
}

/// Whether any two horizons each lie above the other somewhere in a 2D box.
pub(crate) fn any_cross(horizons: &[Horizon], section: [f64; 2]) -> bool {
    let all: Vec<_> = horizons
        .iter()
        .map(|horizon| heights(horizon, section))
        .collect();
    let rounding = 1e-9 * (section[1] - section[0]);
    let rises_above = |i: usize, j: usize| {
        horizons[i].highest > horizons[j].lowest
            && all[i].iter().zip(&all[j]).any(|(a, b)| a - b > rounding)
    };
    (0..all.len()).any(|i| (0..i).any(|j| rises_above(i, j) && rises_above(j, i)))
}

/// Gives each horizon its range and mean under those before it. The error is the first with no layer above it.
fn clip(
    top: &Horizon,
    horizons: &mut [Horizon],
    bottom: f64,
    section: [f64; 2],
) -> Result<(), usize> {
    let mut ceiling = heights(top, section);
    for (index, horizon) in horizons.iter_mut().enumerate() {
        let own = heights(horizon, section);
        let clipped: Vec<f64> = own
            .iter()
            .zip(&ceiling)
            .map(|(z, top)| z.min(*top).max(bottom))
            .collect();
        if clipped == ceiling {
            return Err(index);
        }
        if clipped != own {
            *horizon = Horizon::with_heights(horizon.surface.clone(), &clipped);
        }
        ceiling = clipped;
    }
    Ok(())
}

impl Layer {
    /// The parts of this layer between the heights, from the top down, at which its material jumps.
    pub fn cut(&self, jumps: &[f64], log: &Log) -> Vec<Self> {
        let margin = 1e-6 * (self.top.highest - self.bottom.lowest);
        let (mut parts, mut rest) = (vec![], self.clone());
        for &z in jumps
            .iter()
            .filter(|&&z| self.bottom.lowest + margin < z && z < self.top.highest - margin)
        {
            if self.bottom.highest + margin < z && z < rest.top.lowest - margin {
                let top = std::mem::replace(&mut rest.top, Horizon::flat(z));
                parts.push(Self {
                    top,
                    bottom: Horizon::flat(z),
                    region: self.region,
                });
            } else {
                log.warn(format_args!(
                    "the profile's discontinuity at z = {} meets the topography or an interface, so the mesh cannot follow it, and blurs it",
                    rounded(z)
                ));
            }
        }
        parts.push(rest);
        parts
    }
}
