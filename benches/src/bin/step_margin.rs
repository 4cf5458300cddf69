//! How far the automatic step lies below the true limit, which is found by running from noise.

use dg_core::{Boundary, Discretization, Medium, Penalty, Solver};
use dg_mesh::{BoxMesh, Mesh, MeshBuilder};
use dgwave_benches::{noise, on_threads, sandstone};
use physics_elastic::{Rotation, Stiffness};
use physics_viscoelastic::{Material, Preset, Viscoelastic};

fn main() {
    let orders: Vec<usize> = std::env::args()
        .skip(1)
        .filter_map(|order| order.parse().ok())
        .collect();
    println!("the automatic step over the true limit, the larger for free and for rigid walls");
    on_threads(1, || {
        for order in if orders.is_empty() {
            (1..=8).collect()
        } else {
            orders
        } {
            table::<2>(order, 6.0);
            table::<3>(order, 2.0);
        }
    });
}

fn table<const D: usize>(order: usize, cells: f64) {
    let cube = || BoxMesh::new([0.0; D], [100.0 * cells; D]);
    let build = |mesh: BoxMesh<D>| mesh.build().expect("the box is valid");
    let meshes = [
        ("regular", build(cube().size(100.0))),
        (
            "periodic",
            build(
                BoxMesh::new([0.0; D], [100.0 * cells.max(4.0); D])
                    .size(100.0)
                    .periodic([true; D]),
            ),
        ),
        ("cut", build(cube().cells([cells as usize; D]))),
        (
            "cut flat",
            build(cube().cells(std::array::from_fn(|axis| {
                cells as usize * (1 + axis / (D - 1))
            }))),
        ),
        ("shaken", shaken(&build(cube().size(100.0)))),
        (
            "thin layer",
            build(cube().size(100.0).interfaces([100.0, 106.0])),
        ),
    ];
    let physics =
        |material: Material| Viscoelastic::new(&material).expect("the material is admissible");
    let water = physics(Material::elastic(
        1000.0,
        &Stiffness::fluid(1000.0, 1500.0).expect("water is admissible"),
    ));
    let mud = Stiffness::isotropic(1800.0, 1600.0, 300.0).expect("mud is admissible");
    let mud = physics(Material::elastic(1800.0, &mud));
    let shale = Material::elastic(Preset::ClayShale.density(), &Preset::ClayShale.stiffness());
    let shale = physics(shale.oriented(Rotation::from_degrees(30.0, 0.0)));
    for (name, mesh) in meshes {
        print!("{D}D, N = {order}, {name:10}");
        let of = |physics: &Viscoelastic<D>| {
            let discretization =
                Discretization::new(mesh.clone(), Medium::uniform(physics.clone()), order);
            discretization.expect("the model is valid")
        };
        let rock = of(&sandstone(false));
        let penalty = rock.clone().with_flux(Penalty::new(0.5));
        for (name, discretization) in [
            ("rock", rock),
            ("water", of(&water)),
            ("mud", of(&mud)),
            ("shale", of(&shale)),
            ("penalty", penalty),
        ] {
            let inside = |walls| share(&discretization.clone().with_default_boundary(walls));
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

fn share<const D: usize>(discretization: &Discretization<D>) -> f64 {
    let stable = |cfl: f64| {
        let mut solver = Solver::builder(discretization)
            .cfl(cfl)
            .local_time_stepping(false)
            .build()
            .expect("the settings are valid");
        solver
            .set_state(&noise(discretization))
            .expect("the state fits");
        let before = solver.energy();
        (0..48).all(|_| solver.step().is_ok()) && solver.energy() < before
    };
    let (mut low, mut high) = (0.48f64, 1.12f64);
    for _ in 0..6 {
        let middle = (low + high) / 2.0;
        *(if stable(middle.recip()) {
            &mut high
        } else {
            &mut low
        }) = middle;
    }
    high
}
