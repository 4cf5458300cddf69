//! Travel times against exact first arrivals.

use crate::support::*;
use dg_mesh::{BoxMesh, Mesh, travel_times};
use proptest::prelude::*;

fn block<const D: usize>() -> BoxMesh<D> {
    BoxMesh::new(xyz([0.0, 0.0, -600.0]), xyz([2000.0, 600.0, 0.0]))
}

/// Checks that no time is late, and returns the sum of the times over that of the exact ones.
fn tightness<const D: usize>(
    mesh: &Mesh<D>,
    times: &[f64],
    steps: usize,
    exact: impl Fn([f64; D]) -> f64,
) -> f64 {
    let mut total = 0.0;
    for (e, time) in times.iter().enumerate() {
        let first = lattice(mesh.simplex(e), steps)
            .map(&exact)
            .fold(f64::INFINITY, f64::min);
        assert!(
            *time <= first + 1e-9,
            "{time} is after {first} at {:?}",
            mesh.simplex(e).centroid()
        );
        total += first;
    }
    times.iter().sum::<f64>() / total
}

fn uniform<const D: usize>(seeds: &[([f64; 3], f64)], periodic: bool) -> f64 {
    let mesh = block::<D>()
        .size(if seeds.len() > 4 { 100.0 } else { 250.0 })
        .periodic(xyz([periodic, false, false]))
        .build()
        .unwrap();
    let seeds: Vec<_> = seeds.iter().map(|&(x, start)| (xyz(x), start)).collect();
    let times = travel_times(&mesh, &vec![3000.0; mesh.element_count()], &seeds);
    let shifts: &[f64] = if periodic {
        &[0.0, -2000.0, 2000.0]
    } else {
        &[0.0]
    };
    tightness(&mesh, &times, if seeds.len() > 4 { 1 } else { 12 }, |x| {
        let images = shifts
            .iter()
            .map(|shift| std::array::from_fn(|i| x[i] + if i == 0 { *shift } else { 0.0 }));
        let arrivals = images.flat_map(|x| {
            seeds
                .iter()
                .map(move |&(seed, start)| start + distance(x, seed) / 3000.0)
        });
        arrivals.fold(f64::INFINITY, f64::min)
    })
}

/// The first arrival from a seed in the layer above z = -200, which is `contrast` times slower than that below.
fn two_layers<const D: usize>(seed: [f64; D], x: [f64; D], contrast: f64) -> f64 {
    let (above, below) = (1.0 / 1000.0, 1.0 / (1000.0 * contrast));
    let offset = (0..D - 1)
        .map(|i| (x[i] - seed[i]).powi(2))
        .sum::<f64>()
        .sqrt();
    let (down, up) = (seed[D - 1] + 200.0, x[D - 1] + 200.0);
    if up < 0.0 {
        // Fermat's principle, by ternary search on where the ray crosses.
        let time = |r: f64| above * r.hypot(down) + below * (offset - r).hypot(up);
        let (a, b) = (0..40).fold((0.0, offset), |(a, b), _| {
            let third = (b - a) / 3.0;
            if time(a + third) < time(b - third) {
                (a, b - third)
            } else {
                (a + third, b)
            }
        });
        return time(0.5 * (a + b));
    }
    let (direct, vertical) = (
        above * distance(x, seed),
        (above * above - below * below).sqrt(),
    );
    let has_head_wave = offset >= (down + up) * below / vertical;
    if has_head_wave {
        direct.min(below * offset + vertical * (down + up))
    } else {
        direct
    }
}

fn layered<const D: usize>(description: BoxMesh<D>, seed: [f64; 3], contrast: f64) -> f64 {
    let mesh = description.build().unwrap();
    let speed = |e| {
        if mesh.simplex(e).centroid()[D - 1] > -200.0 {
            1000.0
        } else {
            1000.0 * contrast
        }
    };
    let speeds: Vec<f64> = (0..mesh.element_count()).map(speed).collect();
    let times = travel_times(&mesh, &speeds, &[(xyz(seed), 0.0)]);
    tightness(&mesh, &times, 2, |x| two_layers(xyz(seed), x, contrast))
}

/// Rays are arcs of circles where the speed rises linearly with depth.
fn gradient<const D: usize>(size: f64, seed: [f64; 3]) -> f64 {
    let (mesh, seed) = (
        BoxMesh::new(xyz([0.0, 0.0, -1400.0]), xyz([2000.0, 600.0, 0.0]))
            .size(size)
            .build()
            .unwrap(),
        xyz(seed),
    );
    let speed = |x: [f64; D]| 1500.0 - 1.5 * x[D - 1];
    let greatest = |e| {
        mesh.simplex(e)
            .corners()
            .iter()
            .map(|&x| speed(x))
            .fold(0.0, f64::max)
    };
    let speeds: Vec<f64> = (0..mesh.element_count()).map(greatest).collect();
    let times = travel_times(&mesh, &speeds, &[(seed, 0.0)]);
    let exact = |x| {
        (1.0 + (1.5 * distance(x, seed)).powi(2) / (2.0 * speed(x) * speed(seed))).acosh() / 1.5
    };
    tightness(&mesh, &times, 2, exact)
}

fn position() -> impl Strategy<Value = [f64; 3]> {
    [0.0..500.0, 0.0..600.0, -200.0..0.0]
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_few_seeds_in_a_uniform_box_are_exact(seeds in prop::collection::vec((position(), 0.0..0.1), 1..4), periodic: bool) {
        // The reference samples each element, so it is itself slightly late.
        prop_assert!(uniform::<2>(&seeds, periodic) > 0.999);
        prop_assert!(uniform::<3>(&seeds, periodic) > 0.999);
    }

    #[test]
    fn many_seeds_with_delays(seeds in prop::collection::vec((position(), 0.0..0.1), 5..40), periodic: bool) {
        prop_assert!(uniform::<2>(&seeds, periodic) > 0.9);
        prop_assert!(uniform::<3>(&seeds, periodic) > 0.9);
    }

    #[test]
    fn head_waves(seed in position(), contrast in 1.2..6.0) {
        let ratios = [
            layered::<2>(block().interfaces([-200.0]).size(30.0), seed, contrast),
            layered::<3>(block().interfaces([-200.0]).size(80.0), seed, contrast),
        ];
        prop_assert!(ratios.iter().all(|&ratio| ratio > 0.9), "{ratios:?}");
    }

    #[test]
    fn a_linear_gradient(seed in position()) {
        let ratios = [gradient::<2>(30.0, seed), gradient::<3>(90.0, seed)];
        prop_assert!(ratios.iter().all(|&ratio| ratio > 0.9), "{ratios:?}");
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn never_late_on_coarse_graded_flat_or_stretched_elements(seed in position(), contrast in 0.3..8.0, cells in [2usize..20, 1..5, 3..12]) {
        fn check<const D: usize>(seed: [f64; 3], contrast: f64, cells: [usize; 3]) {
            let size = 2000.0 / cells[0] as f64;
            layered::<D>(block().interfaces([-200.0]).cells(xyz(cells)), seed, contrast);
            layered::<D>(block().interfaces([-200.0, -203.0]).sizes([size, size, 2.0 * size]), seed, contrast);
        }
        check::<2>(seed, contrast, cells);
        check::<3>(seed, contrast, cells);
    }
}

#[test]
fn marching_crosses_periodic_faces() {
    let mesh = block::<2>()
        .interfaces([-200.0])
        .size(30.0)
        .periodic([true, false])
        .build()
        .unwrap();
    let speeds: Vec<f64> = (0..mesh.element_count())
        .map(|e| 1000.0 * f64::from(mesh.region(e)))
        .collect();
    let times = travel_times(&mesh, &speeds, &[([100.0, -50.0], 0.0)]);
    let exact = |x| two_layers([100.0, -50.0], x, 2.0).min(two_layers([2100.0, -50.0], x, 2.0));
    assert!(tightness(&mesh, &times, 2, exact) > 0.9);
}

#[test]
fn without_seeds_nothing_arrives() {
    let mesh = block::<2>().cells([1, 1]).build().unwrap();
    assert_eq!(travel_times(&mesh, &[1.0, 2.0], &[]), [f64::INFINITY; 2]);
}
