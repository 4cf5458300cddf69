//! The kernel's cost against this core's peak, and how it scales: the figures of `docs/performance.md`.

use std::time::Instant;

use dg_core::{Discretization, PointSource, Solver};
use dgwave_benches::{
    busy_solver, memory_gigabytes, on_threads, peak_gflops, rock_box, stage_nanoseconds,
    thread_seconds,
};

const ELEMENTS: usize = 100_000;

fn main() {
    // Memory goes first, while the allocator has nothing to reuse.
    let sizes = [ELEMENTS, 10 * ELEMENTS].map(|elements| on_threads(1, || whole_run(elements)));

    let peak = peak_gflops();
    println!(
        "one core's f32 peak: {peak:.0} GFLOP/s; its memory: {:.0} GB/s",
        memory_gigabytes()
    );
    println!("a tetrahedron and stage, f32, one thread, about {ELEMENTS} elements:");
    for order in [3, 4, 5] {
        let [elastic, lossy] = [false, true].map(|lossy| {
            stage_nanoseconds(&mut busy_solver(&rock_box::<3>(ELEMENTS, order, lossy)))
        });
        let scaled = elastic * peak / 200.0;
        println!(
            "  N = {order}: {elastic:.0} ns, or {scaled:.0} ns at 200 GFLOP/s; Carcione attenuation costs {:.2} times that",
            lossy / elastic
        );
    }
    println!("a triangle and stage, likewise:");
    for order in [3, 6] {
        let elastic = stage_nanoseconds(&mut busy_solver(&rock_box::<2>(ELEMENTS, order, false)));
        println!(
            "  N = {order}: {elastic:.0} ns, or {:.0} ns at 200 GFLOP/s",
            elastic * peak / 200.0
        );
    }
    println!(
        "two threads are {:.2} times as fast as one",
        speed_up(&rock_box::<3>(ELEMENTS, 3, false))
    );

    println!("set-up and five steps, N = 3, for each tetrahedron:");
    for (elements, microseconds, bytes) in sizes.map(|(cost, _solver)| cost) {
        println!("  {elements} elements: {microseconds:.1} µs, {bytes:.0} bytes");
    }
}

fn speed_up(discretization: &Discretization<3>) -> f64 {
    let (mut solver, mut best) = (busy_solver(discretization), [f64::INFINITY; 2]);
    for threads in [1, 2].repeat(5) {
        let started = Instant::now();
        on_threads(threads, || solver.step().expect("the run is stable"));
        best[threads - 1] = best[threads - 1].min(started.elapsed().as_secs_f64());
    }
    best[0] / best[1]
}

/// The number of elements, and the microseconds and bytes for each. The solver is kept, so that its memory is not reused.
fn whole_run(elements: usize) -> ((usize, f64, f64), Solver<3>) {
    let (before, mut solver) = (resident_bytes(), None);
    let seconds = thread_seconds(|| {
        let source =
            PointSource::new([510.0, 520.0, 530.0], |t| (50.0 * t).sin()).force(&[0.0, 0.0, 1.0]);
        let solver = solver.insert(
            Solver::builder(&rock_box::<3>(elements, 3, false))
                .source(source)
                .build()
                .expect("the settings are valid"),
        );
        (0..5).for_each(|_| solver.step().expect("the run is stable"));
    });
    let solver = solver.expect("it was built");
    let count = solver.discretization().mesh().element_count();
    (
        (
            count,
            seconds * 1e6 / count as f64,
            (resident_bytes() - before) / count as f64,
        ),
        solver,
    )
}

/// NaN where the system does not tell.
fn resident_bytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes = status.lines().find_map(|line| {
        line.strip_prefix("VmRSS:")?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    });
    kibibytes.unwrap_or(f64::NAN) * 1024.0
}
