//! What an element costs inside an absorbing layer: the figures of `docs/absorbing-layers.md`.

use dg_core::Layer;
use dgwave_benches::{busy_solver, rock_box, stage_nanoseconds};

fn main() {
    println!("an element and stage, elastic f32, one thread, over one outside the layer");
    for order in [3, 7] {
        compare::<2>(10_000, order);
    }
    for order in [3, 5] {
        compare::<3>(5_000, order);
    }
}

fn compare<const D: usize>(elements: usize, order: usize) {
    let plain = rock_box::<D>(elements, order, false);
    let mut solvers = vec![busy_solver(&plain)];
    for sides in 1..=D {
        // The whole mesh lies beyond these sides.
        let max = std::array::from_fn(|axis| if axis < sides { 0.0 } else { f64::INFINITY });
        let layer = Layer::outside([f64::NEG_INFINITY; D], max, 5.0).expect("the box is valid");
        solvers.push(busy_solver(&plain.clone().with_layer(layer)));
    }
    let mut best = vec![f64::INFINITY; D + 1];
    for _ in 0..2 {
        for (best, solver) in best.iter_mut().zip(&mut solvers) {
            *best = best.min(stage_nanoseconds(solver));
        }
    }
    print!("  {D}D, N = {order}: {:.0} ns outside", best[0]);
    for sides in 1..=D {
        print!("; {:.2} in {sides}", best[sides] / best[0]);
    }
    println!(" sides");
}
