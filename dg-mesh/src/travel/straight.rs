//! Travel times along straight lines at one speed.
//!
//! Times are exact at the vertices. For a seed that starts no later than τ, (T − τ)² less the squared
//! distance from the origin (in time) is concave, so its interpolant bounds it from below inside an element.

use std::array::from_fn;

use crate::vector::{bounds, distance, dot, norm, sub};
use crate::{Mesh, Simplex};

type Seed<const D: usize> = ([f64; D], f64);

/// Up to so many start times are taken one by one, which is tighter.
const FEW_STARTS: usize = 4;

/// Seeds to a leaf of the tree.
const LEAF: usize = 8;

pub(super) fn times<const D: usize>(mesh: &Mesh<D>, slowness: f64, seeds: &[Seed<D>]) -> Vec<f64> {
    let mut starts: Vec<f64> = seeds.iter().map(|seed| seed.1).collect();
    starts.sort_by(f64::total_cmp);
    starts.dedup();
    if mesh.periods.len() > crate::connect::MOST_PERIODS {
        return vec![starts[0]; mesh.element_count()];
    }
    if (2..=FEW_STARTS).contains(&starts.len()) {
        let alone = |&start: &f64| {
            times(
                mesh,
                slowness,
                &seeds
                    .iter()
                    .copied()
                    .filter(|seed| seed.1 == start)
                    .collect::<Vec<_>>(),
            )
        };
        let earlier =
            |a: Vec<f64>, b: Vec<f64>| a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect();
        return starts.iter().map(alone).reduce(earlier).unwrap_or_default();
    }
    let mut images = with_periodic_images(seeds, &mesh.periods);
    let tree = Tree::new(&mut images);
    let at_vertices: Vec<f64> = mesh
        .vertices()
        .iter()
        .map(|&v| tree.arrival(v, slowness, f64::INFINITY))
        .collect();

    let at_element = |element: usize| {
        let corners = mesh.element(element);
        let times: [f64; 4] = from_fn(|c| at_vertices[corners[c.min(D)] as usize]);
        let first = times.into_iter().fold(f64::INFINITY, f64::min);
        // Seeds that start after a corner is reached do not matter.
        let Some(&start) = starts[..starts.partition_point(|&start| start < first)].last() else {
            return first;
        };
        let simplex = mesh.simplex(element);
        let square = least_square(&simplex, times.map(|t| (t - start).powi(2)), slowness);
        if square > 0.0 && starts.len() == 1 {
            return start + square.sqrt();
        }
        (first - slowness * simplex.reach()).max(if square > 0.0 {
            start + square.sqrt()
        } else {
            starts[0]
        })
    };
    (0..mesh.element_count())
        .map(|element| (at_element(element) - slowness * mesh.bulge(element)).max(starts[0]))
        .collect()
}

fn with_periodic_images<const D: usize>(seeds: &[Seed<D>], periods: &[[f64; D]]) -> Vec<Seed<D>> {
    let skew = |a: &[f64; D]| {
        periods
            .iter()
            .any(|b| a != b && dot(*a, *b).abs() > 1e-6 * norm(*a) * norm(*b))
    };
    let shifts: &[f64] = if periods.iter().any(skew) {
        &[0.0, -1.0, 1.0, -2.0, 2.0]
    } else {
        &[0.0, -1.0, 1.0]
    };
    periods.iter().fold(seeds.to_vec(), |images, period| {
        let shifted = |(x, start): Seed<D>| {
            shifts
                .iter()
                .map(move |n| (from_fn(|i| x[i] + n * period[i]), start))
        };
        images.into_iter().flat_map(shifted).collect()
    })
}

/// The least over an element of the squared time from a point, given its values at the corners.
pub(super) fn least_square<const D: usize>(
    simplex: &Simplex<D>,
    squares: [f64; 4],
    slowness: f64,
) -> f64 {
    let corners = simplex.corners();
    let edge = |from: usize, to: usize| sub(corners[to], corners[from]).map(|x| x * slowness);
    let slope =
        |from: usize, to: usize| squares[to] - squares[from] - dot(edge(from, to), edge(from, to));
    let nearest = (1..=D).fold(
        0,
        |best, c| if squares[c] < squares[best] { c } else { best },
    );
    let mut least = squares[nearest];
    if (0..=D).all(|c| slope(nearest, c) >= 0.0) {
        return least;
    }
    // The stationary points on the edges, on the faces and inside, by Gram-Schmidt on the edges from a corner.
    for base in 0..D {
        for others in 1..1usize << (D - base) {
            let (mut basis, mut along, mut steps, mut count) =
                ([[0.0; D]; 3], [[0.0; 3]; 3], [0.0; 3], 0);
            let mut value = squares[base];
            for to in (base + 1..=D).filter(|to| others >> (to - base - 1) & 1 == 1) {
                let (mut direction, mut slope) = (edge(base, to), slope(base, to));
                for k in 0..count {
                    let overlap = dot(direction, basis[k]);
                    along[count][k] = overlap / dot(basis[k], basis[k]);
                    direction = from_fn(|i| direction[i] - along[count][k] * basis[k][i]);
                    slope += 2.0 * steps[k] * overlap;
                }
                (basis[count], steps[count]) =
                    (direction, -0.5 * slope / dot(direction, direction));
                value += 0.5 * slope * steps[count];
                count += 1;
            }
            for k in (0..count).rev() {
                steps[k] -= (k + 1..count)
                    .map(|later| along[later][k] * steps[later])
                    .sum::<f64>();
            }
            if steps.iter().all(|&weight| weight >= 0.0) && steps.iter().sum::<f64>() <= 1.0 {
                least = least.min(value);
            }
        }
    }
    least
}

/// Finds the seed that arrives first, among thousands.
struct Tree<'a, const D: usize> {
    bounds: ([f64; D], [f64; D]),
    earliest: f64,
    seeds: &'a [Seed<D>],
    children: Vec<Self>,
}

impl<'a, const D: usize> Tree<'a, D> {
    fn new(seeds: &'a mut [Seed<D>]) -> Self {
        let (min, max) = bounds(seeds.iter().map(|seed| seed.0));
        let earliest = seeds
            .iter()
            .map(|seed| seed.1)
            .fold(f64::INFINITY, f64::min);
        if seeds.len() <= LEAF {
            return Self {
                bounds: (min, max),
                earliest,
                seeds,
                children: Vec::new(),
            };
        }
        let (axis, half) = (crate::vector::longest_axis((min, max)), seeds.len() / 2);
        seeds.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let (low, high) = seeds.split_at_mut(half);
        Self {
            bounds: (min, max),
            earliest,
            seeds: &[],
            children: vec![Self::new(low), Self::new(high)],
        }
    }

    /// The first arrival at a point, if it is before `best`.
    fn arrival(&self, point: [f64; D], slowness: f64, mut best: f64) -> f64 {
        let [a, b] = &self.children[..] else {
            return self.seeds.iter().fold(best, |best, &(x, start)| {
                best.min(start + slowness * distance(x, point))
            });
        };
        let mut children = [a, b].map(|child| {
            let nearest = from_fn(|i| point[i].max(child.bounds.0[i]).min(child.bounds.1[i]));
            (child.earliest + slowness * distance(point, nearest), child)
        });
        if children[1].0 < children[0].0 {
            children.reverse();
        }
        for (soonest, child) in children {
            if soonest < best {
                best = child.arrival(point, slowness, best);
            }
        }
        best
    }
}
