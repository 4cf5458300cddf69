//! The surfaces of a box, put in order and measured.

use std::array::from_fn;

use super::description::{BoxMesh, axis_name};
use crate::{MeshError, Surface};

/// Surfaces closer than this fraction of the box's width touch.
const TOUCHING: f64 = 1e-9;

/// Periodic sides may differ in height by this fraction of the period.
const PERIODIC_MISMATCH: f64 = 1e-5;

/// The least, mean and greatest of a height or a thickness.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub min: f64,
    pub mean: f64,
    pub max: f64,
}

impl Range {
    fn of(values: impl ExactSizeIterator<Item = f64>) -> Self {
        let count = values.len() as f64;
        let start = (f64::INFINITY, 0.0, f64::NEG_INFINITY);
        let (min, sum, max) = values.fold(start, |(min, sum, max), v| {
            (min.min(v), sum + v, max.max(v))
        });
        Self {
            min,
            mean: (sum / count).clamp(min, max),
            max,
        }
    }
}

/// The top, an interface or the bottom.
pub(super) struct Horizon {
    pub surface: Surface,
    pub heights: Range,
    name: String,
}

impl Horizon {
    pub fn is_flat(&self) -> bool {
        self.surface.level().is_some()
    }
}

/// Layer `l` lies between horizons `l` and `l + 1`, from the top.
pub(super) struct Strata {
    pub horizons: Vec<Horizon>,
    pub thicknesses: Vec<Range>,
    /// The least thickness that a layer may have.
    pub touching: f64,
}

impl Strata {
    /// Samples the surfaces about as finely as the mesh will, but no more than is cheap.
    pub fn survey<const D: usize>(spec: &BoxMesh<D>, spacing: f64) -> Result<Self, MeshError> {
        let mut named = vec![match &spec.topography {
            Some(surface) => (surface.clone(), "the topography".to_string()),
            None => (
                Surface::flat(spec.max[D - 1]),
                "the top of the box".to_string(),
            ),
        }];
        named.extend(
            spec.interfaces
                .iter()
                .zip(1..)
                .map(|(s, n)| (s.clone(), format!("interface {n}"))),
        );
        named.push((
            Surface::flat(spec.min[D - 1]),
            "the bottom of the box".to_string(),
        ));

        let most = if named.iter().all(|(s, _)| s.level().is_some()) {
            1.0
        } else if D == 2 {
            16384.0
        } else {
            256.0
        };
        let width = |i: usize| spec.max[i] - spec.min[i];
        let counts = [0, 1].map(|i| {
            if i < D - 1 {
                (width(i) / spacing).ceil().max(16.0).min(most) as usize
            } else {
                0
            }
        });
        let point = |sample: usize, z: f64| -> [f64; D] {
            let index = [sample % (counts[0] + 1), sample / (counts[0] + 1)];
            from_fn(|i| {
                if i == D - 1 {
                    z
                } else {
                    spec.min[i] + width(i) * (index[i] as f64 / counts[i] as f64)
                }
            })
        };
        let samples = (counts[0] + 1) * (counts[1] + 1);

        let mut sampled = Vec::new();
        for (surface, name) in named {
            let heights: Vec<f64> = (0..samples).map(|s| surface.over(point(s, 0.0))).collect();
            if let Some(s) = heights.iter().position(|z| !z.is_finite()) {
                return Err(MeshError::BadSurfacePoint {
                    position: point(s, heights[s]).to_vec(),
                });
            }
            for axis in (0..D - 1).filter(|&axis| spec.periodic[axis]) {
                let across = counts[axis] * [1, counts[0] + 1][axis];
                let mut wall =
                    (0..samples).filter(|&s| [s % (counts[0] + 1), s / (counts[0] + 1)][axis] == 0);
                if let Some(s) = wall.find(|&s| {
                    (heights[s] - heights[s + across]).abs() > PERIODIC_MISMATCH * width(axis)
                }) {
                    let (position, opposite) = (point(s, heights[s]).to_vec(), heights[s + across]);
                    return Err(MeshError::SurfaceNotPeriodic {
                        surface: name,
                        axis: axis_name::<D>(axis),
                        position,
                        opposite,
                    });
                }
            }
            sampled.push((
                Horizon {
                    surface,
                    heights: Range::of(heights.iter().copied()),
                    name,
                },
                heights,
            ));
        }
        sampled[1..=spec.interfaces.len()]
            .sort_by(|a, b| b.0.heights.mean.total_cmp(&a.0.heights.mean));

        let (horizons, heights): (Vec<_>, Vec<_>) = sampled.into_iter().unzip();
        let touching = TOUCHING * (0..D - 1).map(width).fold(0.0, f64::max);
        let mut strata = Self {
            horizons,
            thicknesses: Vec::new(),
            touching,
        };
        for (layer, pair) in heights.windows(2).enumerate() {
            let gaps = (0..samples).map(|s| pair[0][s] - pair[1][s]);
            let thickness = Range::of(gaps.clone());
            if thickness.min <= touching {
                let worst = gaps
                    .clone()
                    .position(|gap| gap == thickness.min)
                    .unwrap_or(0);
                return Err(strata.crossing(layer, point(worst, 0.0)));
            }
            strata.thicknesses.push(thickness);
        }
        Ok(strata)
    }

    /// The error for a layer that has no thickness above or below a point.
    pub fn crossing<const D: usize>(&self, layer: usize, point: [f64; D]) -> MeshError {
        let (upper, lower) = (&self.horizons[layer], &self.horizons[layer + 1]);
        MeshError::SurfacesCross {
            upper: upper.name.clone(),
            lower: lower.name.clone(),
            heights: [upper, lower].map(|horizon| horizon.surface.over(point)),
            position: (!(upper.is_flat() && lower.is_flat())).then(|| point[..D - 1].to_vec()),
        }
    }
}
