//! What a curved element costs over a straight one: the figures of `docs/performance.md`.

use dg_core::{Discretization, Medium};
use dg_mesh::Mesh;
use dgwave_benches::{box_mesh, busy_solver, nanoseconds, on_threads, sandstone, thread_seconds};

fn main() {
    on_threads(1, || {
        println!("an element and stage, f32, one thread; every face is curved");
        for (order, lossy) in [(3, false), (4, false), (4, true), (6, false)] {
            compare::<2>(4_000, order, lossy);
        }
        for (order, lossy) in [(3, false), (4, false), (4, true)] {
            compare::<3>(1_000, order, lossy);
        }
    });
}

fn compare<const D: usize>(elements: usize, order: usize, lossy: bool) {
    let build = |mesh: Mesh<D>| {
        let medium = Medium::uniform(sandstone::<D>(lossy));
        busy_solver(&Discretization::new(mesh, medium, order).expect("the model is valid"))
    };
    let mut solvers = vec![build(box_mesh(elements))];
    let set_up = thread_seconds(|| solvers.push(build(bent(box_mesh(elements), order + 1))));
    let mut best = [f64::INFINITY; 2];
    for k in [0, 1].repeat(3) {
        best[k] = best[k].min(nanoseconds(&mut solvers[k]));
    }
    println!(
        "  {D}D, N = {order}, {}: {:.0} ns against {:.0} ns, or {:.1} times; set-up {:.0} µs",
        if lossy { "lossy" } else { "elastic" },
        best[1],
        best[0],
        best[1] / best[0],
        set_up * 1e6 / solvers[1].discretization().element_count() as f64
    );
}

/// Moves every face up or down by a few per cent of an element, as relief does.
fn bent<const D: usize>(mesh: Mesh<D>, degree: usize) -> Mesh<D> {
    let faces: Vec<_> = (0..mesh.element_count())
        .flat_map(|element| (0..=D).map(move |face| (element, face)))
        .collect();
    let onto = |_, mut x: [f64; D]| {
        x[D - 1] += (0.01 * x.iter().sum::<f64>()).sin();
        x
    };
    mesh.curved(degree, &faces, onto)
        .expect("the faces are the mesh's")
}
