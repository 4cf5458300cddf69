//! Sorts elements into levels whose steps halve, where that saves work.

use dg_mesh::{Mesh, Part};

use crate::Discretization;
use crate::space::neighbors::neighbors;

/// The most levels: the longest step is at most 2048 times the shortest.
const MAX_LEVELS: usize = 12;

/// A level's predictor follows finer elements for this many stages, which keeps fourth order.
pub(crate) const HALO_DEPTH: usize = 3;
const _: () = assert!(HALO_DEPTH <= Part::<3>::HALO_DEPTH);

/// The extra work at a face between two levels, in steps of one coarse element.
const FACE_COST: f64 = 1.3;

/// The extra work of having a level at all, in steps of one of its elements.
const LEVEL_COST: f64 = 12.0;

/// Local steps must cost at most this share of global ones, since the cost is only a model.
const WORTHWHILE: f64 = 0.9;

#[derive(Clone)]
pub(crate) struct Levels {
    /// The step of level 0. Level l takes 2^l steps in that time.
    pub dt: f64,
    pub count: usize,
    /// Neighbours differ by one level at most.
    pub of_element: Vec<u8>,
}

impl Levels {
    pub fn global(dt: f64, elements: usize) -> Self {
        Self {
            dt,
            count: 1,
            of_element: vec![0; elements],
        }
    }

    /// The cheapest levels for elements with these longest stable steps, if they beat global steps of `rival`.
    pub fn local<const D: usize>(
        discretization: &Discretization<D>,
        limits: &[f64],
        shortest: f64,
        rival: f64,
    ) -> Option<Self> {
        let mut best = None;
        let mut best_cost = WORTHWHILE * discretization.element_count() as f64 / rival;
        for finest in promising_steps(discretization, limits, shortest, best_cost) {
            let doublings = graded_doublings(discretization, limits, finest);
            let (top, cost) = cheapest_top(discretization, &doublings);
            if cost / finest < best_cost {
                best_cost = cost / finest;
                let of_element = doublings
                    .iter()
                    .map(|&own| (top as u8).saturating_sub(own))
                    .collect();
                best = Some(Self {
                    dt: finest * f64::from(1 << top),
                    count: top + 1,
                    of_element,
                });
            }
        }
        best
    }

    /// For each element, and each of the next coarser levels, the stages it must run in that level's predictor.
    pub fn halo_stages<const D: usize>(&self, mesh: &Mesh<D>) -> Vec<[u8; HALO_DEPTH]> {
        let level = |element: usize| usize::from(self.of_element[element]);
        let mut stages = vec![[0; HALO_DEPTH]; mesh.element_count()];
        if self.count == 1 {
            return stages;
        }
        let mut front: Vec<(usize, usize)> = (0..mesh.element_count())
            .map(|element| (element, level(element)))
            .collect();
        for needed in (1..=HALO_DEPTH as u8).rev() {
            let mut next = Vec::new();
            for (element, coarse) in front {
                for finer in neighbors(mesh, element).filter(|&other| level(other) > coarse) {
                    let entry = &mut stages[finer][level(finer) - coarse - 1];
                    if *entry == 0 {
                        *entry = needed;
                        next.push((finer, coarse));
                    }
                }
            }
            front = next;
        }
        stages
    }
}

/// The sums of all ranks' counts, which are whole numbers and so add exactly.
pub(crate) fn totals<const D: usize>(
    discretization: &Discretization<D>,
    own: Vec<f64>,
) -> Vec<f64> {
    let add = |a: Vec<f64>, b: Vec<f64>| a.iter().zip(b).map(|(a, b)| a + b).collect();
    discretization.world().merge(own, add)
}

/// The best few finest steps, judged without interfaces. One a little shorter than need be can
/// let the bulk of the mesh double its step once more.
fn promising_steps<const D: usize>(
    discretization: &Discretization<D>,
    limits: &[f64],
    shortest: f64,
    cost_to_beat: f64,
) -> Vec<f64> {
    const PER_OCTAVE: usize = 16;
    let mut histogram = vec![0.0; PER_OCTAVE * MAX_LEVELS];
    for limit in discretization.own_elements().map(|element| limits[element]) {
        let bin = ((limit / shortest).log2() * PER_OCTAVE as f64) as usize;
        histogram[bin.min(PER_OCTAVE * (MAX_LEVELS - 1))] += 1.0;
    }
    let histogram = totals(discretization, histogram);
    let candidate = |shift: usize| {
        let finest = shortest * (-(shift as f64) / PER_OCTAVE as f64).exp2();
        let updates = histogram
            .iter()
            .enumerate()
            .map(|(bin, count)| count / f64::from(1 << ((bin + shift) / PER_OCTAVE)));
        (updates.sum::<f64>() / finest, finest)
    };
    let mut candidates: Vec<(f64, f64)> = (0..PER_OCTAVE)
        .map(candidate)
        .filter(|&(cost, _)| cost < cost_to_beat)
        .collect();
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
    candidates
        .into_iter()
        .take(4)
        .map(|(_, finest)| finest)
        .collect()
}

/// How often each element may double the finest step, if neighbours are to differ by one doubling at most.
fn graded_doublings<const D: usize>(
    discretization: &Discretization<D>,
    limits: &[f64],
    finest: f64,
) -> Vec<u8> {
    let mut doublings: Vec<u8> = limits
        .iter()
        .map(|limit| ((limit / finest).log2() as u8).min(MAX_LEVELS as u8 - 1))
        .collect();
    let most = doublings.iter().copied().max().unwrap_or(0);
    for count in 0..discretization.world().merge(most, u8::max) {
        for element in 0..limits.len() {
            if doublings[element] == count {
                neighbors(discretization.mesh(), element)
                    .for_each(|other| doublings[other] = doublings[other].min(count + 1));
            }
        }
        discretization.refresh(&mut doublings);
    }
    doublings
}

/// The most doublings that are worth allowing, and the work in one finest step that results.
fn cheapest_top<const D: usize>(
    discretization: &Discretization<D>,
    doublings: &[u8],
) -> (usize, f64) {
    let (mut elements, mut faces) = (vec![0.0; MAX_LEVELS], vec![0.0; MAX_LEVELS]);
    for element in discretization.own_elements() {
        let own = doublings[element];
        elements[usize::from(own)] += 1.0;
        faces[usize::from(own)] += neighbors(discretization.mesh(), element)
            .filter(|&other| doublings[other] < own)
            .count() as f64;
    }
    let [elements, faces] = [elements, faces].map(|own| totals(discretization, own));
    let cost = |top: usize| {
        let extra = |count: usize| {
            if count <= top {
                FACE_COST * faces[count] + LEVEL_COST
            } else {
                0.0
            }
        };
        (0..MAX_LEVELS)
            .map(|count| (elements[count] + extra(count)) / f64::from(1 << count.min(top)))
            .sum::<f64>()
    };
    (0..MAX_LEVELS)
        .map(|top| (top, cost(top)))
        .fold((0, f64::INFINITY), |best, next| {
            if next.1 < best.1 { next } else { best }
        })
}
