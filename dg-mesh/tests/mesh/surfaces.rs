//! Surfaces, and boxes under them.

use crate::support::*;
use dg_mesh::{BoxMesh, MeshError, Surface};
use proptest::prelude::*;

fn plane(x: f64, y: f64) -> f64 {
    3.0 + 0.5 * x - 0.2 * y
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_plane_is_reproduced_and_continued_from_the_nearest_edge(inner in prop::collection::vec([0.01..3.99, 0.01..2.99], 0..40), x in -3.0..7.0f64, y in -3.0..6.0f64) {
        let expected = plane(x.clamp(0.0, 4.0), y.clamp(0.0, 3.0));
        let rim = (0..5).flat_map(|i| [[f64::from(i), 0.0], [f64::from(i), 3.0]]);
        let points: Vec<[f64; 3]> = inner.into_iter().chain(rim).map(|[x, y]| [x, y, plane(x, y)]).collect();
        prop_assert!((Surface::scattered(&points).unwrap().height(x, y) - expected).abs() < 1e-9);

        let mut heights: Vec<f64> = (0..20).map(|n| plane(f64::from(n % 5), 3.0 - f64::from(n / 5))).collect();
        for hole in [6, 7, 12] {
            heights[hole] = f64::NAN;
        }
        prop_assert!((Surface::grid([0.0, 3.0], [1.0, -1.0], [5, 4], heights).unwrap().height(x, y) - expected).abs() < 1e-9);
    }

    #[test]
    fn a_turned_grid_of_points_is_reproduced_on_its_rim(angle in 0.0..1.5f64, along in 0.0..19.0) {
        let turned = |u: f64, v: f64| [u * angle.cos() - v * angle.sin(), u * angle.sin() + v * angle.cos()];
        let point = |n: i32| {
            let [x, y] = turned(f64::from(n % 20), f64::from(n / 20));
            [x, y, f64::from(n % 20).powi(2)]
        };
        let surface = Surface::scattered(&(0..60).map(point).collect::<Vec<_>>()).unwrap();
        // Chords of a parabola one apart stay within a quarter of it.
        for beyond in [0.0, -1.0] {
            let [x, y] = turned(along, beyond);
            prop_assert!((surface.height(x, y) - along * along).abs() < 0.2501, "{}", surface.height(x, y));
        }
    }
}

#[test]
fn few_repeated_or_collinear_points_make_a_surface() {
    assert_eq!(
        Surface::scattered(&[[1.0, 1.0, 2.0], [1.0, 1.0, 4.0]])
            .unwrap()
            .height(9.0, 9.0),
        3.0
    );
    let line = Surface::scattered(&[[0.0, 0.0, 0.0], [2.0, 0.0, 4.0], [1.0, 0.0, 1.0]]).unwrap();
    assert_eq!(
        [
            line.height(1.5, 7.0),
            line.height(0.5, -7.0),
            line.height(5.0, 0.0)
        ],
        [2.5, 0.5, 4.0]
    );
    let step = Surface::profile(&[[4.0, 9.0], [2.0, 5.0], [2.0, 1.0], [0.0, 0.0]]).unwrap();
    assert_eq!(
        [-1.0, 1.0, 3.0, 5.0].map(|x| step.height(x, 0.0)),
        [0.0, 0.5, 7.0, 9.0]
    );
}

#[test]
fn bad_data_are_refused() {
    assert_eq!(Surface::profile(&[]).unwrap_err(), MeshError::EmptySurface);
    assert_eq!(
        Surface::grid([0.0; 2], [1.0; 2], [1, 1], vec![f64::NAN]).unwrap_err(),
        MeshError::EmptySurface
    );
    assert!(matches!(
        Surface::grid([0.0; 2], [1.0; 2], [2, 2], vec![0.0]),
        Err(MeshError::WrongCount { .. })
    ));
    assert!(matches!(
        Surface::grid([0.0; 2], [0.0; 2], [1, 1], vec![0.0]),
        Err(MeshError::OutOfRange { .. })
    ));
    assert!(matches!(
        Surface::scattered(&[[1e300, 0.0, 0.0]]),
        Err(MeshError::BadSurfacePoint { .. })
    ));
}

fn follows_planes<const D: usize>() {
    let description = BoxMesh::<D>::new(xyz([0.0, 0.0, -20.0]), xyz([10.0, 10.0, -99.0]))
        .topography(Surface::from_fn(plane));
    let description = description
        .interfaces([Surface::from_fn(|x, _| -2.0 - 0.3 * x)])
        .sizes([1.0, 2.0]);
    let mesh = description.build().unwrap();
    // The mean thickness of the upper layer is its thickness in the middle.
    let (y, area) = if D == 2 { (0.0, 10.0) } else { (5.0, 100.0) };
    let upper: f64 = (0..mesh.element_count())
        .filter(|&e| mesh.region(e) == 1)
        .map(|e| mesh.simplex(e).measure())
        .sum();
    assert!((upper / area - (plane(5.0, y) + 3.5)).abs() < 1e-9);
    assert!((mesh.measure() / area - (plane(5.0, y) + 20.0)).abs() < 1e-9);

    let padded = description
        .padding(xyz([[2.0; 2], [2.0; 2], [2.0, 0.0]]))
        .build()
        .unwrap();
    for x in [-1.5, 0.0, 3.3, 10.0, 11.0f64] {
        let height = padded.top_height(xyz([x, y, 0.0])).unwrap();
        assert!((height - plane(x.clamp(0.0, 10.0), y)).abs() < 1e-9);
        assert!(!padded.locate(xyz([x, y, height])).is_empty());
    }
}

#[test]
fn the_box_follows_its_surfaces_and_continues_them_into_the_padding() {
    follows_planes::<2>();
    follows_planes::<3>();
}

#[test]
fn a_crossing_too_narrow_for_the_survey_is_still_refused() {
    let spike = Surface::from_fn(|x, _| if (x - 1001.0).abs() < 0.1 { 1.0 } else { -1.0 });
    let description = BoxMesh::new([0.0, -2.0], [32768.0, 0.0])
        .cells([32768, 2])
        .interfaces([spike]);
    assert!(
        description
            .build()
            .unwrap_err()
            .to_string()
            .contains("at x = 1001")
    );
}
