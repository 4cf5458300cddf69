//! The box generator.

use crate::support::*;
use dg_mesh::{BoxMesh, Mesh, MeshError, Surface};
use proptest::prelude::*;
use std::f64::consts::TAU;

const MAX: [f64; 3] = [9.0, 5.0, 8.0];

/// A random box from the origin to `MAX`, for either dimension.
#[derive(Clone, Debug)]
pub struct Description {
    /// Ascending, and never closer than 0.01.
    interfaces: Vec<f64>,
    sizes: Vec<f64>,
    cells: Option<[usize; 3]>,
    periodic: [bool; 3],
    padding: [[f64; 2]; 3],
    /// The heights of waves and of a block, which all surfaces but the bottom share.
    relief: Option<(f64, f64)>,
}

impl Description {
    pub fn any() -> impl Strategy<Value = Self> {
        let gap = prop_oneof![0.01..0.3, 0.3..2.0];
        let layers = prop::collection::vec((gap, 0.5..4.0), 1..5);
        let pad = || prop_oneof![3 => Just(0.0), 1 => 0.1..2.0];
        let cells = prop::option::weighted(0.2, [1usize..4, 1..4, 1..6]);
        let relief = prop::option::of((0.0..0.4, prop_oneof![Just(0.0), 0.0..6.0]));
        let padding = [[pad(), pad()], [pad(), pad()], [pad(), pad()]];
        (layers, cells, any::<[bool; 3]>(), padding, relief, 0.5..1.5).prop_map(
            |(layers, cells, mut periodic, padding, relief, lowest): (
                Vec<(f64, f64)>,
                _,
                _,
                _,
                _,
                f64,
            )| {
                periodic[2] &= relief.is_none();
                Self {
                    interfaces: (1..layers.len())
                        .map(|n| lowest + layers[..n].iter().map(|l| l.0).sum::<f64>())
                        .collect(),
                    sizes: layers.iter().map(|l| l.1).collect(),
                    padding: [0, 1, 2].map(|i| if periodic[i] { [0.0; 2] } else { padding[i] }),
                    cells,
                    periodic,
                    relief,
                }
            },
        )
    }

    pub fn build<const D: usize>(&self) -> BoxMesh<D> {
        let surface = |z: f64| match self.relief {
            None => Surface::flat(z),
            Some((waves, block)) => Surface::from_fn(move |x, y| {
                let raised = (3.1..6.2).contains(&x);
                z + waves * (TAU * x / MAX[0]).sin() * (TAU * y / MAX[1]).cos()
                    + if raised { block } else { 0.0 }
            }),
        };
        let plain = BoxMesh::new([0.0; D], xyz(MAX))
            .periodic(xyz(self.periodic))
            .padding(xyz(self.padding))
            .padding_growth(if self.interfaces.len() % 2 == 1 {
                1.5
            } else {
                0.0
            });
        let layered = plain.interfaces(self.interfaces.iter().map(|&z| surface(z)));
        let shaped = if self.relief.is_some() {
            layered.topography(surface(MAX[2]))
        } else {
            layered
        };
        match self.cells {
            Some(cells) => shaped.cells(xyz(cells)),
            None => shaped.sizes(self.sizes.clone()),
        }
    }

    /// With conformity, which rules out folds, this shows that the elements tile the box.
    fn check<const D: usize>(&self) {
        let mesh = self.build::<D>().build().unwrap();
        assert_conforming(&mesh, xyz(self.periodic));
        assert!(mesh.regions().into_iter().eq(1..=self.sizes.len() as u32));
        let ((min, max), corner, padding) =
            (mesh.bounds(), xyz::<D, _>(MAX), xyz::<D, _>(self.padding));
        let flat_axes = if self.relief.is_some() { D - 1 } else { D };
        for i in 0..flat_axes {
            for (added, asked) in [-min[i], max[i] - corner[i]].into_iter().zip(padding[i]) {
                assert!(if asked == 0.0 {
                    added == 0.0
                } else {
                    added >= asked - 1e-8
                });
            }
            for wall in [0.0, corner[i]] {
                assert!((0..mesh.element_count()).all(|e| !straddles(&mesh, e, i, wall)));
            }
        }
        if self.relief.is_none() {
            let area: f64 = (0..D - 1).map(|i| max[i] - min[i]).product();
            let levels: Vec<f64> = [max[D - 1]]
                .into_iter()
                .chain(self.interfaces.iter().rev().copied())
                .chain([min[D - 1]])
                .collect();
            for (pair, region) in levels.windows(2).zip(1..) {
                let elements = (0..mesh.element_count()).filter(|&e| mesh.region(e) == region);
                let measure: f64 = elements.map(|e| mesh.simplex(e).measure()).sum();
                assert!((measure / (area * (pair[0] - pair[1])) - 1.0).abs() < 1e-9);
            }
            let ratio =
                self.build::<D>().estimated_elements().unwrap() / mesh.element_count() as f64;
            assert!((0.85..1.2).contains(&ratio), "{ratio}");
        }
    }
}

fn straddles<const D: usize>(mesh: &Mesh<D>, element: usize, axis: usize, plane: f64) -> bool {
    let simplex = mesh.simplex(element);
    simplex.corners().iter().any(|c| c[axis] < plane - 1e-9)
        && simplex.corners().iter().any(|c| c[axis] > plane + 1e-9)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn triangles_tile_any_box(description in Description::any()) {
        description.check::<2>();
    }

    #[test]
    fn tetrahedra_tile_any_box(description in Description::any()) {
        description.check::<3>();
    }
}

#[test]
fn a_periodic_box_of_one_or_two_cells_has_no_boundary() {
    for n in [1, 2] {
        let cube = BoxMesh::new([0.0; 3], [1.0; 3]).periodic([true; 3]);
        let (cut, centred) = (
            cube.clone().cells([n; 3]).build().unwrap(),
            cube.size(1.0 / n as f64).build().unwrap(),
        );
        assert_eq!(
            [cut.element_count(), centred.element_count()],
            [6, 12].map(|each| each * n * n * n)
        );
        assert_conforming(&cut, [true; 3]);
        assert_conforming(&centred, [true; 3]);
        let square = BoxMesh::new([0.0; 2], [1.0; 2])
            .periodic([true; 2])
            .cells([n; 2])
            .build()
            .unwrap();
        assert_eq!(square.element_count(), 2 * n * n);
        assert_conforming(&square, [true; 2]);
    }
}

fn block<const D: usize>() -> BoxMesh<D> {
    BoxMesh::new(xyz([0.0, 0.0, -14.15]), xyz([20.0, 12.0, 0.0]))
}

/// The least inradius in a region, over that of an equilateral triangle or a body-centred tetrahedron of size 1.
fn step<const D: usize>(description: BoxMesh<D>, regions: &[u32]) -> f64 {
    let mesh = description.build().unwrap();
    let ideal = if D == 2 {
        12f64.sqrt().recip()
    } else {
        32f64.sqrt().recip()
    };
    let elements = (0..mesh.element_count()).filter(|&e| regions.contains(&mesh.region(e)));
    elements
        .map(|e| mesh.simplex(e).inradius() / ideal)
        .inspect(|step| assert!(step.is_finite()))
        .reduce(f64::min)
        .expect("the regions have elements")
}

/// Prints the table in docs/meshes.md.
fn keeps_the_step<const D: usize>() {
    let even = || block::<D>().size(1.0);
    let graded = |ratio: f64| {
        step(
            block::<D>().interfaces([-4.15]).sizes([1.0, ratio]),
            &[1, 2],
        )
    };
    let ratios = [1.1, 1.25, 1.4, 1.6, 1.8, 2.0, 2.5, 3.0, 5.0, 50.0];
    let slope = Surface::from_fn(|x, _| (x - 10.0) * 30f64.to_radians().tan());
    let fault = Surface::from_fn(|x, _| if x < 10.2 { -5.0 } else { -7.0 });
    for (name, step, least) in [
        ("one layer", step(even(), &[1]), 0.92),
        (
            "two layers, padded",
            step(even().padding([[2.0; 2]; D]).interfaces([-6.1]), &[1, 2]),
            0.92,
        ),
        (
            "around a thin layer",
            step(even().interfaces([-6.1, -6.15]), &[1, 3]),
            0.92,
        ),
        (
            "two sizes",
            ratios.map(graded).into_iter().fold(f64::INFINITY, f64::min),
            0.9,
        ),
        ("slope", step(even().topography(slope), &[1]), 0.75),
        ("fault", step(even().interfaces([fault]), &[1, 2]), 0.35),
    ] {
        println!("{D}D, {name}: {step:.2}");
        assert!(step > least, "{name}");
    }
}

#[test]
fn walls_interfaces_transitions_and_slopes_keep_the_step() {
    keeps_the_step::<2>();
    keeps_the_step::<3>();
}

#[test]
fn a_thin_layer_has_one_row() {
    let mesh = BoxMesh::new([-900.0; 3], [900.0; 3])
        .size(200.0)
        .interfaces([82.0, 84.0])
        .build()
        .unwrap();
    assert_eq!(
        (0..mesh.element_count())
            .filter(|&e| mesh.region(e) == 2)
            .count(),
        6 * 9 * 9
    );
    let mesh = BoxMesh::new([-900.0; 2], [900.0; 2])
        .size(42.0)
        .interfaces([84.0, 82.0])
        .build()
        .unwrap();
    let mut thin = (0..mesh.element_count()).filter(|&e| mesh.region(e) == 2);
    assert!(thin.all(|e| {
        mesh.simplex(e)
            .corners()
            .iter()
            .all(|c| c[1] == 82.0 || c[1] == 84.0)
    }));
}

#[test]
fn a_coarse_layer_has_coarse_elements() {
    let mesh = BoxMesh::new([0.0; 3], [24.0; 3])
        .interfaces([22.0])
        .sizes([1.0, 3.0])
        .build()
        .unwrap();
    let deep = mesh.simplex(mesh.locate([11.3, 12.7, 7.1])[0].element);
    assert!((deep.measure() / (27.0 / 12.0) - 1.0).abs() < 0.2);
}

#[test]
fn cut_squares_are_even_when_an_interface_is_on_a_line() {
    let mesh = BoxMesh::new([0.0; 2], [8.0; 2])
        .cells([8, 8])
        .interfaces([5.0])
        .build()
        .unwrap();
    assert_eq!(mesh.element_count(), 128);
    assert!((0..128).all(|e| (mesh.simplex(e).measure() - 0.5).abs() < 1e-12));
}

#[test]
fn bad_descriptions_are_refused_with_their_cause() {
    let good = || block::<2>().size(1.0);
    let ramp = || Surface::from_fn(|x, _| -x);
    let cases = [
        (block(), "needs an element size"),
        (good().size(f64::NAN), "element size is NaN"),
        (good().size(-1.0), "element size is -1"),
        (good().cells([3, 0]), "number of cells is 0"),
        (good().sizes([1.0, 2.0]), "expected 1, found 2"),
        (
            BoxMesh::new([0.0, 1.0], [1.0, 1.0]).size(1.0),
            "z runs from 1 to 1",
        ),
        (good().padding([[f64::INFINITY, 0.0]; 2]), "padding is inf"),
        (
            good().padding([[1.0, 0.0]; 2]).periodic([true, false]),
            "periodic along x, so it cannot have padding",
        ),
        (
            good().topography(ramp()).periodic([false, true]),
            "cannot have topography",
        ),
        (good().interfaces([f64::NAN]), "not finite"),
        (
            good().interfaces([-3.0, 2.0]),
            "interface 2 (z = 2) is not below the top of the box (z = 0);",
        ),
        (
            good().interfaces([-3.0, -3.0]),
            "interface 2 (z = -3) is not below interface 1",
        ),
        (
            good().topography(ramp()),
            "the bottom of the box (z = -14.15) is not below the topography (z = -20) at x = 20",
        ),
        (
            good().topography(ramp()).periodic([true, false]),
            "passes through (0, 0) and has z = -20 on the opposite",
        ),
    ];
    for (description, cause) in cases {
        let message = description.build().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn absurd_sizes_are_refused_without_allocating() {
    let hills = || Surface::from_fn(|x, y| (x + y).sin());
    for description in [
        block::<3>().size(1e-3),
        block().size(1e-300).topography(hills()),
        block().interfaces([-1.0]).sizes([1e-200, 1e200]),
        block().cells([usize::MAX; 3]),
        block().size(1.0).padding([[1e300; 2]; 3]),
    ] {
        assert!(description.estimated_elements().unwrap() > 1e12);
        assert!(matches!(
            description.build(),
            Err(MeshError::TooLarge { .. })
        ));
    }
    assert_eq!(
        block::<3>().size(1e300).build().unwrap().measure().round(),
        3396.0
    );
}

/// A layer four times finer needs only asinh(4 sinh 3) / 3 times the cells of the coarse one, and not four times.
#[test]
fn fine_layers_widen_across_a_growing_padding() {
    let mesh = BoxMesh::new([0.0; 3], [4.0, 4.0, 6.0])
        .interfaces([5.5])
        .sizes([0.25, 1.0])
        .padding([[0.0, 9.5], [0.0; 2], [0.0; 2]])
        .padding_growth(0.3)
        .build()
        .unwrap();
    assert_conforming(&mesh, [false; 3]);
    let beyond = |z: f64| {
        let on_edge = |v: &&[f64; 3]| v[0] > 4.0 && v[1] == 0.0 && v[2] == z;
        mesh.vertices().iter().filter(on_edge).count() as f64
    };
    let expected = beyond(0.0) * (4.0 * 3f64.sinh()).asinh() / 3.0;
    assert!(
        (beyond(6.0) - expected).abs() <= 1.0,
        "{} for {expected}",
        beyond(6.0)
    );
}
