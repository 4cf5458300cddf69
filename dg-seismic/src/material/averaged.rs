//! Replaces what a grid holds far below the wavelength by the medium that the waves feel (Backus 1962).
//!
//! Fine layers act through the means of five combinations of their moduli, as one solid that is transversely
//! isotropic about their normal. Here those means are taken over small blocks, and the normal is that of the
//! material's own gradient. Where gradients point several ways, each direction counts by its square, which
//! is right to second order in the contrast. The means are interpolated, and not the stiffness, so they are kept.

use std::array::from_fn;

use physics_elastic::{Stiffness, voigt};
use rayon::prelude::*;

use super::grid::Grid;
use super::jumps::Scan;
use super::rock::Rock;
use super::speed::VOIGT;
use crate::scope::Scope;
use crate::settings::DEFAULT_ACCURACY;
use crate::spatial::{Point, Spatial};

/// A block's side in shortest wavelengths, at the default accuracy. It weakens an echo by under 1 %.
const BLOCK: f64 = 1.0 / 16.0;

/// An axis is averaged if a block holds this many cells along it.
const LEAST_CELLS: f64 = 1.5;

/// The density, Backus's five means, and the gradient's fourth moments over its square, in Voigt's order.
type Means = [f32; 6 + 21];

/// Blocks along one axis. Each is sampled at three points in every cell of the grid.
#[derive(Clone, Copy)]
struct Axis {
    first: f64,
    step: f64,
    blocks: usize,
    samples: usize,
}

struct Blocks {
    axes: [Axis; 3],
    /// `None` where a block holds a fluid, an anisotropic solid or a jump that the mesh may follow.
    means: Vec<Option<Means>>,
}

/// The averaged rock and the side of its blocks; `None` if the grid is not that fine.
pub(super) fn averaged(
    rock: &Spatial<Rock>,
    grid: &Grid,
    scan: &Scan,
    scope: &Scope,
) -> Option<(Spatial<Rock>, f64)> {
    let wavelength = scan.least_speed / scope.band.highest;
    let side = BLOCK * wavelength * (scope.accuracy / DEFAULT_ACCURACY).sqrt().min(1.0);
    let window = grid.window(scope.bounds.0, scope.bounds.1);
    let axes: [Axis; 3] = from_fn(|i| {
        let place = |n: usize| grid.sample(from_fn(|axis| n * usize::from(axis == i))).0[i];
        let (ends, cells) = (
            [*window[i].start(), *window[i].end()],
            window[i].clone().count() - 1,
        );
        let (first, length) = (place(ends[0]), place(ends[1]) - place(ends[0]));
        let blocks = (length.abs() / side).ceil();
        match blocks >= 1.0 && cells as f64 >= LEAST_CELLS * blocks {
            true => Axis {
                first: first + 0.5 * length / blocks,
                step: length / blocks,
                blocks: blocks as usize,
                samples: (3.0 * cells as f64 / blocks).ceil() as usize,
            },
            false => Axis {
                first,
                step: if cells > 0 {
                    length / cells as f64
                } else {
                    1.0
                },
                blocks: cells + 1,
                samples: 1,
            },
        }
    });
    if axes.iter().all(|axis| axis.samples == 1) {
        return None;
    }
    let [nx, ny, nz] = axes.map(|axis| axis.blocks);
    let block = |n: usize| {
        let index = [n / (ny * nz), n / nz % ny, n % nz];
        means(rock, scan, &axes, index)
    };
    let means: Vec<_> = (0..nx * ny * nz).into_par_iter().map(block).collect();
    means.iter().flatten().next()?;
    let (blocks, rock) = (Blocks { axes, means }, rock.clone());
    let at = move |point| {
        let own = rock.at(point)?;
        Ok(blocks.at(point).map_or(own, |(density, stiffness)| Rock {
            density,
            stiffness,
            ..own
        }))
    };
    Some((Spatial::varying(at), side))
}

fn means(rock: &Spatial<Rock>, scan: &Scan, axes: &[Axis; 3], block: [usize; 3]) -> Option<Means> {
    let centre: Point = from_fn(|i| axes[i].first + block[i] as f64 * axes[i].step);
    let reach = axes[2].step.abs();
    let is_near = |height: f64| (height - centre[2]).abs() < reach;
    if (scan.jumps.iter()).any(|jump| is_near(jump.surface.height(centre[0], centre[1]))) {
        return None;
    }
    let counts = axes.map(|axis| axis.samples);
    let (count, strides) = (
        counts.iter().product(),
        [counts[1] * counts[2], counts[2], 1],
    );
    let (mut sums, mut logarithms) = ([0.0; 27], Vec::<f64>::with_capacity(count));
    for n in 0..count {
        let index: [usize; 3] = from_fn(|i| n / strides[i] % counts[i]);
        let offset = |i: usize| ((index[i] as f64 + 0.5) / counts[i] as f64 - 0.5) * axes[i].step;
        let Rock {
            density, stiffness, ..
        } = rock.at(from_fn(|i| centre[i] + offset(i))).ok()?;
        let (m, mu) = (stiffness[(2, 2)], stiffness[(4, 4)]);
        if !(mu > 0.0 && stiffness.is_isotropic()) {
            return None;
        }
        let own = [density, 1.0 / m, 1.0 / mu, mu, mu / m, mu * (m - mu) / m];
        (0..6).for_each(|k| sums[k] += own[k]);
        logarithms.push((m * mu).ln());
        if (0..3).any(|i| counts[i] > 1 && index[i] == 0) {
            continue;
        }
        let gradient: Point = from_fn(|i| match counts[i] {
            1 => 0.0,
            _ => (logarithms[n] - logarithms[n - strides[i]]) * counts[i] as f64 / axes[i].step,
        });
        let square: f64 = gradient.iter().map(|g| g * g).sum();
        let products = voigt::AXES.map(|(i, j)| gradient[i] * gradient[j]);
        for (place, (p, q)) in pairs().enumerate().filter(|_| square > 0.0) {
            sums[6 + place] += products[p] * products[q] / square;
        }
    }
    Some(sums.map(|sum| (sum / count as f64) as f32))
}

fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..6).flat_map(|p| (0..=p).map(move |q| (p, q)))
}

impl Blocks {
    fn at(&self, point: Point) -> Option<(f64, Stiffness)> {
        let steps: Point = from_fn(|i| {
            let axis = self.axes[i];
            ((point[i] - axis.first) / axis.step).clamp(0.0, (axis.blocks - 1) as f64)
        });
        let mut sums = [0.0; 27];
        for corner in 0..8 {
            let (mut place, mut weight) = (0, 1.0);
            for i in 0..3 {
                let (next, share) = (corner >> i & 1, steps[i].fract());
                place = place * self.axes[i].blocks + steps[i] as usize + next;
                weight *= [1.0 - share, share][next];
            }
            if weight > 0.0 {
                let own = self.means[place].as_ref()?;
                (0..27).for_each(|k| sums[k] += weight * f64::from(own[k]));
            }
        }
        Some((sums[0], layered(&sums)))
    }
}

/// The mean, over the directions of the gradient, of the stiffness of layers with that normal.
fn layered(means: &[f64; 27]) -> Stiffness {
    let (c33, c44, c66) = (1.0 / means[1], 1.0 / means[2], means[3]);
    let c13 = (1.0 - 2.0 * means[4]) * c33;
    let c11 = 4.0 * means[5] + c13 * c13 / c33;
    let mut fourth = [[0.0; 6]; 6];
    for ((p, q), &moment) in pairs().zip(&means[6..]) {
        (fourth[p][q], fourth[q][p]) = (moment, moment);
    }
    let total: f64 = (0..9).map(|n| fourth[n / 3][n % 3]).sum();
    if total <= 0.0 {
        return Stiffness::from_moduli(c33 - 4.0 / 3.0 * c44, c44);
    }
    let second = |i: usize, j: usize| fourth[VOIGT[i][j]][..3].iter().sum::<f64>() / total;
    let delta = |i: usize, j: usize| f64::from(i == j);
    let c12 = c11 - 2.0 * c66;
    Stiffness::from_fn(|p, q| {
        let ((i, j), (k, l)) = (voigt::AXES[p], voigt::AXES[q]);
        let mixed =
            |[i, j, k, l]: [usize; 4]| delta(i, j) * second(k, l) + second(i, j) * delta(k, l);
        c12 * delta(i, j) * delta(k, l)
            + c66 * (delta(i, k) * delta(j, l) + delta(i, l) * delta(j, k))
            + (c13 - c12) * mixed([i, j, k, l])
            + (c44 - c66) * (mixed([i, k, j, l]) + mixed([i, l, j, k]))
            + (c11 + c33 - 2.0 * c13 - 4.0 * c44) * fourth[p][q] / total
    })
}
