//! What an element costs inside an absorbing layer: the figures of `docs/absorbing-layers.md`.

use dg_core::{AbsorbingLayer, Discretization};
use dgwave_benches::{busy_solver, rock_box, stage_nanoseconds};

fn main() {
    println!(
        "an element and stage, elastic f32, one thread, out of cache, over one outside the layer"
    );
    compare::<2>(100_000, 3);
    compare::<2>(40_000, 7);
    compare::<3>(40_000, 3);
    compare::<3>(20_000, 5);
}

fn compare<const D: usize>(elements: usize, order: usize) {
    let plain = rock_box::<D>(elements, order, false);
    let lined = |min, max| {
        let layer = AbsorbingLayer::outside(min, max, 5.0).expect("the box is valid");
        plain.clone().with_absorbing_layer(layer)
    };
    // The whole mesh lies beyond so many sides.
    let beyond = |sides: usize| {
        let max = std::array::from_fn(|axis| if axis < sides { 0.0 } else { f64::INFINITY });
        lined([f64::NEG_INFINITY; D], max)
    };
    let side = plain.mesh().bounds().1[0];
    let all_round = lined([side / 8.0; D], [7.0 * side / 8.0; D]);
    let supergrid = plain
        .clone()
        .with_absorbing_layer(all_round.layer().expect("it has one").clone().supergrid());
    let share = share_in_layer(&all_round);

    let models = [plain.clone()]
        .into_iter()
        .chain((1..=D).map(beyond))
        .chain([all_round, supergrid]);
    let mut solvers: Vec<_> = models.map(|model| busy_solver(&model)).collect();
    let mut best = vec![f64::INFINITY; D + 3];
    for _ in 0..2 {
        for (best, solver) in best.iter_mut().zip(&mut solvers) {
            *best = best.min(stage_nanoseconds(solver));
        }
    }
    print!("  {D}D, N = {order}: {:.0} ns outside", best[0]);
    for sides in 1..=D {
        print!("; {:.2} in {sides}", best[sides] / best[0]);
    }
    let [pml, supergrid] = [D + 1, D + 2].map(|i| 1.0 + (best[i] / best[0] - 1.0) / share);
    println!(
        " sides of a PML; in the outer eighth all round, {pml:.2} as a PML and {supergrid:.2} as a supergrid"
    );
}

/// The share of the elements that reach into the layer.
fn share_in_layer<const D: usize>(model: &Discretization<D>) -> f64 {
    let (mesh, layer) = (model.mesh(), model.layer().expect("it has one"));
    let reaches = |&element: &usize| {
        mesh.simplex(element)
            .corners()
            .iter()
            .any(|&corner| layer.depth(corner) > 1e-3)
    };
    (0..mesh.element_count()).filter(reaches).count() as f64 / mesh.element_count() as f64
}
