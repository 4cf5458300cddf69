//! What is sampled, what is refused, and what counts as constant.

use dg_core::{Discretization, Error, Inadmissible, Matrix, Medium, Solver};

use super::rock::{Rock, unit_box};

fn sandstone() -> Rock<2> {
    Rock::isotropic(2300.0, 3200.0, 1800.0)
}

fn sample(
    rock: impl Fn([f64; 2]) -> Rock<2> + Send + Sync + 'static,
) -> Result<Discretization<2>, Error> {
    Discretization::new(unit_box([4, 4], false), Medium::varying(rock), 3)
}

#[test]
fn layers_that_follow_the_mesh_cost_nothing() {
    let layered = sample(|x| {
        if x[1] < 0.5 {
            sandstone()
        } else {
            Rock::isotropic(2000.0, 2500.0, 1200.0)
        }
    })
    .unwrap();
    let uniform =
        Discretization::new(unit_box([4, 4], false), Medium::uniform(sandstone()), 3).unwrap();
    assert!((0..32).all(|element| !layered.varies(element)));
    let bytes = |discretization| {
        Solver::builder(discretization)
            .local_time_stepping(false)
            .plan()
            .unwrap()
            .memory_bytes()
    };
    assert_eq!(bytes(&layered), bytes(&uniform));
}

#[test]
fn an_element_has_its_mean_and_a_point_its_own_material() {
    let graded = sample(|x| Rock::isotropic(1.0 / (2.0 + x[0]), 3.0, 1.0)).unwrap();
    for element in 0..32 {
        let (simplex, point) = (graded.mesh().simplex(element), [0.2, 0.7, 0.1, 0.0]);
        assert!(graded.varies(element));
        assert!(
            (graded.material(element).inverse_density()[(0, 0)] - 2.0 - simplex.centroid()[0])
                .abs()
                < 1e-13
        );
        assert!(
            (graded.material_at(element, &point).inverse_density()[(0, 0)]
                - 2.0
                - simplex.point(&point)[0])
                .abs()
                < 1e-9
        );
    }
}

#[test]
fn an_inadmissible_patch_is_refused_with_its_place() {
    type Spoil = fn(&mut Rock<2>);
    type Expected = fn(&Inadmissible) -> bool;
    let cases: [(Spoil, Expected); 9] = [
        (
            |rock| *rock = Rock::isotropic(2300.0, 1700.0, 1800.0),
            |cause| matches!(cause, Inadmissible::NotPositive { matrix: "Q_s", .. }),
        ),
        (
            |rock| rock.stiffness[(0, 1)] *= 1.001,
            |cause| matches!(cause, Inadmissible::NotSymmetric { .. }),
        ),
        (
            |rock| rock.stiffness[(0, 2)] = f64::NAN,
            |cause| matches!(cause, Inadmissible::NotFinite { .. }),
        ),
        (
            |rock| rock.stiffness = Matrix::zeros(3, 3),
            |cause| *cause == Inadmissible::NoWaves,
        ),
        (
            |rock| rock.stiffness = Matrix::identity(5),
            |cause| {
                matches!(
                    cause,
                    Inadmissible::MemoryVariables {
                        expected: 0,
                        found: 2
                    }
                )
            },
        ),
        (
            |rock| rock.stiffness = Matrix::identity(2),
            |cause| matches!(cause, Inadmissible::Shape { .. }),
        ),
        (
            |rock| rock.density = Matrix::zeros(2, 2),
            |cause| matches!(cause, Inadmissible::NotPositive { matrix: "ρ", .. }),
        ),
        (
            |rock| rock.relaxation = Some(Matrix::identity(3)),
            |cause| matches!(cause, Inadmissible::NotPositive { .. }),
        ),
        (
            |rock| rock.drag = Some(Matrix::scalar(2, -1.0)),
            |cause| matches!(cause, Inadmissible::NotPositive { .. }),
        ),
    ];
    // The patch holds no element's centroid.
    let in_patch = |x: &[f64]| (x[0] - 0.5).hypot(x[1] - 0.75) < 0.06;
    for (number, (spoil, expected)) in cases.into_iter().enumerate() {
        let result = sample(move |x| {
            let mut rock = sandstone();
            if in_patch(&x) {
                spoil(&mut rock);
            }
            rock
        });
        match result.err() {
            Some(Error::Material {
                position, cause, ..
            }) => assert!(
                in_patch(&position) && expected(&cause),
                "case {number}: {cause}"
            ),
            other => panic!("case {number}: {other:?}"),
        }
    }
}
