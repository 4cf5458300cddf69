//! How far the automatic step lies below the true limit, which is found by running from noise.
//!
//! Usage: `step_margin [ORDER]... [2d] [3d]`. The meshes are too large to be measured whole.

use dg_core::{AbsorbingLayer, Boundary, Discretization, Medium, Penalty, Solver};
use dg_mesh::{BoxMesh, Mesh, MeshBuilder};
use dgwave_benches::{noise, on_threads, sandstone};
use physics_elastic::{Rotation, Stiffness};
use physics_viscoelastic::{Material, Preset, Viscoelastic};

fn main() {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let mut orders: Vec<usize> = words.iter().filter_map(|word| word.parse().ok()).collect();
    if orders.is_empty() {
        orders.extend(1..=8);
    }
    let only = |dimension: &str| words.iter().any(|word| word == dimension);
    println!("the automatic step over the true limit, the larger for free and for rigid walls");
    on_threads(1, || {
        for order in orders {
            if !only("3d") {
                table::<2>(order, 12.0);
            }
            if !only("2d") {
                table::<3>(order, 3.0);
            }
        }
    });
}

/// A solid or a fluid, by its density, vp and vs.
fn isotropic<const D: usize>([density, vp, vs]: [f64; 3]) -> Viscoelastic<D> {
    let stiffness = Stiffness::isotropic(density, vp, vs).expect("the speeds are admissible");
    Viscoelastic::new(&Material::elastic(density, &stiffness)).expect("the material is admissible")
}

fn table<const D: usize>(order: usize, cells: f64) {
    let cube = || BoxMesh::new([0.0; D], [100.0 * cells; D]);
    let build = |mesh: BoxMesh<D>| mesh.build().expect("the box is valid");
    let flat = std::array::from_fn(|axis| cells as usize * (1 + axis / (D - 1)));
    let thin = || build(cube().size(100.0).interfaces([100.0, 106.0]));
    let meshes = [
        ("regular", build(cube().size(100.0)), false),
        ("cut", build(cube().cells([cells as usize; D])), false),
        ("cut flat", build(cube().cells(flat)), false),
        ("shaken", shaken(&build(cube().size(100.0))), false),
        ("thin layer", thin(), false),
        ("local steps", thin(), true),
    ];
    let shale = Material::elastic(Preset::ClayShale.density(), &Preset::ClayShale.stiffness());
    let shale = Viscoelastic::new(&shale.oriented(Rotation::from_degrees(30.0, 0.0)));
    let shale = shale.expect("the shale is admissible");
    let rough = |x: [f64; D]| {
        let factor = 1.0 + 0.25 * (x[D - 1] / 9.0 + x[0] / 70.0).sin();
        isotropic([2200.0 * factor.powf(0.25), 3000.0 * factor, 1700.0 * factor])
    };
    let streaked = |x: [f64; D]| match (x[D - 1] + 0.3 * x[0]) % 170.0 < 15.0 {
        true => isotropic([1.2, 340.0, 0.0]),
        false => isotropic([2350.0, 2000.0, 1000.0]),
    };
    for (name, mesh, local) in meshes {
        print!("{D}D, N = {order}, {name:11}");
        let of =
            |medium| Discretization::new(mesh.clone(), medium, order).expect("the model is valid");
        let rock = of(Medium::uniform(sandstone(false)));
        let layer =
            AbsorbingLayer::outside([f64::NEG_INFINITY; D], [100.0 * cells * 2.0 / 3.0; D], 10.0);
        for (name, discretization) in [
            ("rock", rock.clone()),
            (
                "water",
                of(Medium::uniform(isotropic([1000.0, 1500.0, 0.0]))),
            ),
            (
                "mud",
                of(Medium::uniform(isotropic([1800.0, 1600.0, 300.0]))),
            ),
            ("shale", of(Medium::uniform(shale.clone()))),
            ("rough", of(Medium::varying(rough))),
            ("air", of(Medium::varying(streaked))),
            ("penalty", rock.clone().with_flux(Penalty::new(0.5))),
            ("central", rock.clone().with_flux(Penalty::new(0.0))),
            (
                "layer",
                rock.with_absorbing_layer(layer.expect("the box is valid")),
            ),
        ] {
            let inside = |walls| share(&discretization.clone().with_default_boundary(walls), local);
            print!(
                "  {name} {:.2}",
                inside(Boundary::Free).max(inside(Boundary::Rigid))
            );
        }
        println!();
    }
}

/// The mesh with its vertices moved at random, and all its regions made one.
fn shaken<const D: usize>(mesh: &Mesh<D>) -> Mesh<D> {
    let shift = |vertex: usize, axis: usize| 12.0 * ((vertex * D + axis) as f64).powi(2).sin();
    let vertices = mesh
        .vertices()
        .iter()
        .enumerate()
        .map(|(i, x)| std::array::from_fn(|axis| x[axis] + shift(i, axis)))
        .collect();
    let elements = (0..mesh.element_count())
        .flat_map(|element| mesh.element(element))
        .copied()
        .collect();
    MeshBuilder::new(vertices, elements)
        .build()
        .expect("the shifts are small")
}

fn share<const D: usize>(discretization: &Discretization<D>, local: bool) -> f64 {
    let state = noise(discretization);
    let stable = |cfl: f64| {
        let builder = Solver::builder(discretization)
            .cfl(cfl)
            .local_time_stepping(local);
        let mut solver = builder.build().expect("the settings are valid");
        solver.set_state(&state).expect("the state fits");
        let before = solver.energy();
        (0..48).all(|_| solver.step().is_ok()) && solver.energy() < before
    };
    let (mut low, mut high) = (0.48f64, 1.12f64);
    for _ in 0..5 {
        let middle = (low + high) / 2.0;
        *(if stable(middle.recip()) {
            &mut high
        } else {
            &mut low
        }) = middle;
    }
    high
}
