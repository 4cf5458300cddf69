//! Lower bounds on the time at which a wave first reaches each element.

mod marching;
mod near;
mod other_parts;
mod straight;

use crate::Mesh;

pub use other_parts::OtherParts;

/// Speeds within this ratio are bounded well enough by the fastest.
const NEARLY_UNIFORM: f64 = 1.04;

/// For each element, a time before which no wave from the seeds has reached any point of it.
///
/// `speeds` holds each element's greatest speed, and a seed is a position and the time at which it starts.
/// Waves cross periodic faces. Without seeds the times are infinite.
///
/// Each time is the later of two bounds. One is the straight line at the mesh's greatest speed, which is
/// proven, and exact for a seed in a uniform convex model. The other follows refraction and head waves
/// by fast marching, less a margin that covers its error in tests.
///
/// # Panics
/// Unless there is one positive speed for each element, and the seeds are finite.
pub fn travel_times<const D: usize>(
    mesh: &Mesh<D>,
    speeds: &[f64],
    seeds: &[([f64; D], f64)],
) -> Vec<f64> {
    travel_times_in_part(mesh, speeds, seeds, None)
}

/// As [`travel_times`], for the elements that a [`Part`](crate::Part) owns. All parts give all the seeds.
#[doc(hidden)]
pub fn travel_times_in_part<const D: usize>(
    mesh: &Mesh<D>,
    speeds: &[f64],
    seeds: &[([f64; D], f64)],
    others: Option<&dyn OtherParts>,
) -> Vec<f64> {
    assert_eq!(
        speeds.len(),
        mesh.element_count(),
        "one speed for each element"
    );
    assert!(speeds.iter().all(|&c| c > 0.0), "speeds are positive");
    assert!(
        seeds
            .iter()
            .all(|(x, t)| x.iter().chain([t]).all(|x| x.is_finite())),
        "seeds are finite"
    );
    if seeds.is_empty() {
        return vec![f64::INFINITY; speeds.len()];
    }
    let (slowest, fastest) = speeds
        .iter()
        .fold((f64::INFINITY, 0.0), |(a, b): (f64, f64), &c| {
            (a.min(c), b.max(c))
        });
    let (slowest, fastest) = others.map_or((slowest, fastest), |others| {
        (-others.greatest(-slowest), others.greatest(fastest))
    });
    let mut times = straight::times(mesh, 1.0 / fastest, seeds);
    if fastest > NEARLY_UNIFORM * slowest {
        // The march is on the straight simplices, which a wave crosses faster where their images are smaller.
        let speeds: Vec<f64> = mesh
            .contractions()
            .zip(speeds)
            .map(|(k, c)| k * c)
            .collect();
        let marched = marching::times(mesh, &speeds, seeds, others);
        for (time, marched) in times.iter_mut().zip(marched) {
            *time = time.max(marched);
        }
    }
    times
}
