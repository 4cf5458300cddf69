//! The cost of a step at each order, for following a change to the kernel. Throughput is element stages.

use criterion::{BenchmarkId, Criterion, Throughput};
use dgwave_benches::{busy_solver, on_threads, rock_box};

fn orders<const D: usize>(criterion: &mut Criterion, elements: usize) {
    for (name, lossy) in [("elastic", false), ("carcione", true)] {
        let mut group = criterion.benchmark_group(format!("{D}d/{name}"));
        for order in [2, 3, 4, 6] {
            let mut solver = busy_solver(&rock_box::<D>(elements, order, lossy));
            solver.step().expect("the run is stable");
            group.throughput(Throughput::Elements(solver.element_updates()));
            group.bench_function(BenchmarkId::from_parameter(order), |bencher| {
                bencher.iter(|| solver.step())
            });
        }
        group.finish();
    }
}

fn main() {
    on_threads(1, || {
        let mut criterion = Criterion::default().sample_size(10).configure_from_args();
        orders::<2>(&mut criterion, 10_000);
        orders::<3>(&mut criterion, 20_000);
        criterion.final_summary();
    });
}
