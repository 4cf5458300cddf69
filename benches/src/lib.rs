//! Benchmarks for dgwave: the models and the clocks that they share.
//!
//! ```
//! let solver = dgwave_benches::busy_solver(&dgwave_benches::rock_box::<2>(200, 3, false));
//! assert!(solver.energy() > 0.0);
//! ```

use std::hint::black_box;
use std::time::Instant;

use dg_core::{Discretization, Medium, Solver};
use dg_mesh::{BoxMesh, Mesh};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use physics_viscoelastic::{Material, Preset, Viscoelastic};

/// The paper's sandstone, with its attenuation or without.
pub fn sandstone<const D: usize>(lossy: bool) -> Viscoelastic<D> {
    let preset = Preset::Sandstone;
    let material = if lossy {
        preset.material()
    } else {
        Material::elastic(preset.density(), &preset.stiffness())
    };
    Viscoelastic::new(&material).expect("sandstone is admissible")
}

/// A square or cube of about this many well-shaped elements, 100 m across each.
pub fn box_mesh<const D: usize>(elements: usize) -> Mesh<D> {
    let cells = (elements as f64 / if D == 2 { 2.31 } else { 12.0 })
        .powf(1.0 / D as f64)
        .round();
    BoxMesh::new([0.0; D], [100.0 * cells; D])
        .size(100.0)
        .build()
        .expect("the box is valid")
}

/// Sandstone on a [`box_mesh`].
pub fn rock_box<const D: usize>(elements: usize, order: usize, lossy: bool) -> Discretization<D> {
    Discretization::new(box_mesh(elements), Medium::uniform(sandstone(lossy)), order)
        .expect("the model is valid")
}

/// A solver with one step for all elements, and waves everywhere.
pub fn busy_solver<const D: usize>(discretization: &Discretization<D>) -> Solver<D> {
    let mut solver = Solver::builder(discretization)
        .local_time_stepping(false)
        .build()
        .expect("the settings are valid");
    solver
        .set_state(&noise(discretization))
        .expect("the state fits");
    solver
}

/// Repeatable random velocities, with every other field at rest.
pub fn noise<const D: usize>(discretization: &Discretization<D>) -> Vec<f64> {
    let space = dg_core::NodalSpace::new(discretization);
    let (nodes, mut seed) = (space.reference().nodes().len(), 1u64);
    let mut random = || {
        seed = seed
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (seed >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    };
    let mut state = vec![0.0; space.size()];
    for element in 0..discretization.mesh().element_count() {
        let velocities = discretization.material(element).velocities();
        let values: Vec<f64> = (0..velocities * nodes).map(|_| random()).collect();
        let values = dg_core::Matrix::from_fn(velocities, nodes, |field, node| {
            values[field * nodes + node]
        });
        space.set(&mut state, element, &values);
    }
    state
}

/// The seconds that this thread spends on some work. Where the system tells, other programs' turns are left out.
pub fn thread_seconds(work: impl FnOnce()) -> f64 {
    let used = || {
        // The figure is brought up to date when the thread gives way.
        std::thread::yield_now();
        std::fs::read_to_string("/proc/thread-self/schedstat")
            .ok()?
            .split(' ')
            .next()?
            .parse::<f64>()
            .ok()
    };
    let (before, started) = (used(), Instant::now());
    work();
    let wall = started.elapsed().as_secs_f64();
    before
        .zip(used())
        .map(|(before, after)| (after - before) * 1e-9)
        .filter(|&seconds| seconds > 0.0)
        .unwrap_or(wall)
}

/// The time of an element and stage, over enough steps to include one of the solver's looks at the energy.
pub fn nanoseconds<const D: usize>(solver: &mut Solver<D>) -> f64 {
    let before = solver.element_updates();
    let seconds =
        thread_seconds(|| (0..16).for_each(|_| solver.step().expect("the run is stable")));
    seconds * 1e9 / (solver.element_updates() - before) as f64
}

/// One core's peak rate of fused multiply-adds in `f32`, in GFLOP/s.
pub fn peak_gflops() -> f64 {
    #[inline(always)]
    fn chains<S: Simd>(simd: S) -> f64 {
        const ROUNDS: usize = 10_000_000;
        let (factor, term) = (
            S::f32s::splat(simd, black_box(0.999)),
            S::f32s::splat(simd, black_box(0.001)),
        );
        let mut sums = black_box([term; 12]);
        for _ in 0..ROUNDS {
            for sum in &mut sums {
                *sum = sum.mul_add(factor, term);
            }
        }
        black_box(sums);
        (2 * ROUNDS * sums.len() * S::f32s::LEN) as f64
    }
    let once = |_| {
        let mut operations = 0.0;
        let seconds = thread_seconds(|| operations = dispatch!(Level::new(), simd => chains(simd)));
        operations / seconds * 1e-9
    };
    (0..5).map(once).fold(0.0, f64::max)
}

/// The gigabytes that one core reads and writes in a second, as it updates a large array in place.
pub fn memory_gigabytes() -> f64 {
    let mut values = vec![1f32; 100_000_000];
    let bytes = 2.0 * size_of_val(&values[..]) as f64;
    let once = |_| {
        let update = || {
            black_box(&mut values)
                .iter_mut()
                .for_each(|value| *value += 1.0)
        };
        bytes / thread_seconds(update) * 1e-9
    };
    (0..5).map(once).fold(0.0, f64::max)
}

/// Runs some work on a pool of this many threads.
pub fn on_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .expect("threads can be started")
        .install(work)
}

/// The nanoseconds for each element and stage on one thread: the best of a few tries.
pub fn stage_nanoseconds<const D: usize>(solver: &mut Solver<D>) -> f64 {
    on_threads(1, || {
        let once = |_| {
            let before = solver.element_updates();
            let seconds = thread_seconds(|| {
                while solver.element_updates() < before + 400_000 {
                    solver.step().expect("the run is stable");
                }
            });
            seconds * 1e9 / (solver.element_updates() - before) as f64
        };
        (0..3).map(once).fold(f64::INFINITY, f64::min)
    })
}
