//! Curved elements.

use std::array::from_fn;
use std::f64::consts::{PI, TAU};

use dg_mesh::{BoxMesh, Mesh, MeshBuilder, MeshError, Neighbor, side, travel_times};

use crate::support::distance;

fn faces<const D: usize>(mesh: &Mesh<D>) -> impl Iterator<Item = (usize, usize)> + use<D> {
    (0..mesh.element_count()).flat_map(|e| (0..=D).map(move |f| (e, f)))
}

fn faces_tagged<const D: usize>(mesh: &Mesh<D>, tag: u32) -> Vec<(usize, usize)> {
    faces(mesh)
        .filter(|&(e, f)| mesh.neighbor(e, f) == Neighbor::Boundary(tag))
        .collect()
}

/// The unit disc or ball, from a cube with an even number of `cells` whose shells are made round.
fn ball<const D: usize>(cells: usize, degree: usize) -> Mesh<D> {
    let digits = |n: usize, base: usize| from_fn::<_, D, _>(|i| n / base.pow(i as u32) % base);
    let scaled = |x: [f64; D], radius: f64| x.map(|c| c * radius / distance(x, [0.0; D]).max(1e-9));
    let vertex = |n| {
        let x = digits(n, cells + 1).map(|i| 2.0 * i as f64 / cells as f64 - 1.0);
        scaled(x, x.iter().fold(0.0, |r, c| c.abs().max(r)))
    };
    let number = |at: [usize; D]| at.iter().rev().fold(0, |n, i| n * (cells + 1) + i) as u32;
    // Each simplex is a path from its cell's innermost corner, along the axes in some order.
    let mut corners = Vec::new();
    for cell in (0..cells.pow(D as u32)).map(|n| digits(n, cells)) {
        let orders = (0..D.pow(D as u32)).map(|n| digits(n, D));
        for axes in orders.filter(|axes| (0..D).all(|i| axes.contains(&i))) {
            let mut at = cell.map(|i| i + usize::from(2 * i < cells));
            corners.push(number(at));
            for i in axes {
                at[i] = 2 * cell[i] + 1 - at[i];
                corners.push(number(at));
            }
        }
    }
    let vertices = (0..(cells + 1).pow(D as u32)).map(vertex).collect();
    let mesh = MeshBuilder::new(vertices, corners).build().unwrap();
    let outer = faces_tagged(&mesh, 0);
    mesh.curved(degree, &outer, |_, x| scaled(x, 1.0)).unwrap()
}

fn hills<const D: usize>(x: [f64; D], height: f64) -> f64 {
    height
        * (0..D - 1)
            .map(|i| (TAU * x[i] + 0.3).sin())
            .product::<f64>()
}

fn hilly_box<const D: usize>(cells: usize) -> BoxMesh<D> {
    BoxMesh::new(
        from_fn(|i| -f64::from(i == D - 1)),
        from_fn(|i| f64::from(i < D - 1)),
    )
    .cells([cells; D])
    .periodic(from_fn(|i| i < D - 1))
}

/// Curves the top, whose vertices stay at zero, by a wave that vanishes at them.
fn rippled<const D: usize>(mesh: Mesh<D>, cells: usize, height: f64) -> Mesh<D> {
    let top = faces_tagged(&mesh, side::TOP);
    let onto = |_, x: [f64; D]| {
        from_fn(|i| {
            if i < D - 1 {
                x[i]
            } else {
                ripple(x, cells, height)
            }
        })
    };
    mesh.curved(6, &top, onto).unwrap()
}

fn ripple<const D: usize>(x: [f64; D], cells: usize, height: f64) -> f64 {
    let waves = (0..D - 1).map(|i| (PI * cells as f64 * x[i]).sin());
    waves.sum::<f64>() * (height + hills(x, 0.3 * height))
}

/// Some barycentric points, not symmetric, on the first `corners` corners.
fn points(corners: usize) -> impl Iterator<Item = [f64; 4]> + Clone {
    (1..12).map(move |n| {
        let raw: [f64; 4] =
            from_fn(|c| f64::from(c < corners) * (0.01 + ((n * (c + 2)) as f64).sin().powi(4)));
        raw.map(|x| x / raw.iter().sum::<f64>())
    })
}

fn on_face(face: usize, at: [f64; 4]) -> [f64; 4] {
    from_fn(|c| {
        if c == face {
            0.0
        } else {
            at[c - usize::from(c > face)]
        }
    })
}

fn assert_watertight<const D: usize>(mesh: &Mesh<D>) {
    for (e, f) in faces(mesh) {
        if let Neighbor::Element { element, face } = mesh.neighbor(e, f) {
            assert_eq!(
                mesh.is_face_curved(e, f),
                mesh.is_face_curved(element, face)
            );
            for at in points(D) {
                let [here, there] = [(e, f), (element, face)].map(|(e, f)| {
                    let at = on_face(f, at);
                    let (curved, straight) = (mesh.point(e, &at), mesh.simplex(e).point(&at));
                    from_fn::<_, D, _>(|i| curved[i] - straight[i])
                });
                assert!(distance(here, there) < 1e-13);
            }
        }
    }
}

#[test]
fn a_disc_and_a_ball_have_their_measures() {
    let (disc, ball) = (ball::<2>(4, 8), ball::<3>(2, 6));
    assert!((disc.measure() - PI).abs() < 1e-9, "{}", disc.measure());
    assert!(
        (ball.measure() - 4.0 / 3.0 * PI).abs() < 1e-4,
        "{}",
        ball.measure()
    );
    assert!(disc.mended_faces().is_empty() && ball.mended_faces().is_empty());
    assert_watertight(&ball);
    let curved = (0..disc.element_count()).filter(|&e| disc.is_curved(e));
    assert!(curved.count() <= 16);
}

#[test]
fn points_are_found_in_curved_elements() {
    fn check<const D: usize>(mesh: Mesh<D>) {
        for (e, at) in (0..mesh.element_count()).flat_map(|e| points(D + 1).map(move |at| (e, at)))
        {
            let found = mesh.locate(mesh.point(e, &at));
            assert_eq!((found.len(), found[0].element), (1, e));
            assert!(distance(found[0].barycentric, at) < 1e-11);
        }
        for at in points(D) {
            let on_sphere: [f64; D] = from_fn(|i| at[i].sqrt());
            assert!(!mesh.locate(on_sphere).is_empty());
            assert!(mesh.locate(on_sphere.map(|x| 1.05 * x)).is_empty());
            let inside = on_sphere.map(|x| 0.9 * x);
            let height = (1.0 - 0.81 * (1.0 - at[D - 1])).sqrt();
            assert!((mesh.top_height(inside).unwrap() - height).abs() < 5e-3);
        }
    }
    check(ball::<2>(4, 3));
    check(ball::<3>(2, 4));
}

#[test]
fn the_jacobian_is_the_derivative_of_the_point() {
    let mesh = ball::<3>(2, 4);
    for (e, at) in (0..mesh.element_count()).zip(points(4).cycle()) {
        let gradients = mesh.simplex(e).barycentric_gradients();
        for k in 0..3 {
            let [a, b] =
                [1e-5, -1e-5].map(|h| mesh.point(e, &from_fn(|c| at[c] + h * gradients[c][k])));
            let column = mesh.jacobian(e, &at).map(|row| row[k]);
            assert!(distance(column, from_fn(|i| (a[i] - b[i]) / 2e-5)) < 1e-7);
        }
    }
}

#[test]
fn periodic_faces_stay_joined_and_a_plane_stays_straight() {
    let flat = hilly_box::<3>(2).build().unwrap();
    let mesh = rippled(flat.clone(), 2, 0.02);
    assert_watertight(&mesh);
    assert!(mesh.bounds().1[2] > 0.02 && mesh.bounds().1[0] == 1.0);
    assert_eq!(rippled(flat, 2, 1e-9).geometry_degree(), 1);
}

#[test]
fn a_fold_is_mended_and_reported() {
    let mesh = rippled(hilly_box::<2>(4).build().unwrap(), 4, 0.3);
    assert_watertight(&mesh);
    for (e, at) in (0..mesh.element_count()).flat_map(|e| points(3).map(move |at| (e, at))) {
        let [[a, b], [c, d]] = mesh.jacobian(e, &at);
        assert!(a * d - b * c > 0.24);
    }
    assert!(!mesh.mended_faces().is_empty());
    for mended in mesh.mended_faces() {
        let gap = |n: u8| {
            let t = f64::from(n) / 100.0;
            let x = mesh.point(
                mended.element,
                &on_face(mended.face, [t, 1.0 - t, 0.0, 0.0]),
            );
            (x[1] - ripple(x, 4, 0.3)).abs()
        };
        let widest = (0..=100).map(gap).fold(0.0, f64::max);
        assert!((mended.distance - widest).abs() < 0.01 * widest);
    }
}

#[test]
fn parts_and_excerpts_have_the_curves_of_the_whole() {
    let whole = rippled(hilly_box::<3>(6).build().unwrap(), 6, 0.005);
    let part = hilly_box::<3>(6).build_part(3, 7).unwrap();
    let own: Vec<u32> = (0..part.mesh.element_count() as u32)
        .filter(|&e| part.owns(e as usize))
        .collect();
    let bytes = rippled(part.mesh, 6, 0.005).excerpt(&own);
    let copy = Mesh::<3>::from_excerpts([&bytes[..]], whole.bounds());
    assert_eq!(copy.geometry_degree(), 6);
    for (e, at) in (0..copy.element_count()).zip(points(4).cycle()) {
        assert!(distance(copy.point(e, &at), whole.point(copy.number(e), &at)) < 1e-14);
    }
}

#[test]
fn no_wave_reaches_a_curved_element_before_its_time() {
    let (mesh, seed) = (ball::<2>(4, 4), [0.6, 0.79]);
    let times = travel_times(&mesh, &vec![1.0; mesh.element_count()], &[(seed, 0.0)]);
    for (e, f) in faces(&mesh) {
        assert!(points(2).all(|at| times[e] <= distance(seed, mesh.point(e, &on_face(f, at)))));
    }
}

#[test]
fn nodes_are_interpolated_in_any_order_of_vertices() {
    let map = |[x, y, z]: [f64; 3]| {
        [
            x + 0.1 * y * y * z * x,
            y + 0.2 * x * z,
            z + 0.1 * x * x * x,
        ]
    };
    let straight = [
        [0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        [0.0, 1.0, 0.0],
        [0.0, 0.0, 1.0],
    ];
    let order = [2, 0, 3, 1];
    let nodes = (0..125u8).filter_map(|n| {
        let steps = [n % 5, n / 5 % 5, n / 25];
        let all = [
            4u8.checked_sub(steps.iter().sum())?,
            steps[0],
            steps[1],
            steps[2],
        ];
        Some((
            0,
            order.map(|v| all[v as usize]),
            map(steps.map(|s| f64::from(s) / 4.0)),
        ))
    });
    let builder = MeshBuilder::new(straight.map(map).to_vec(), order.to_vec());
    let mesh = builder.clone().nodes(4, nodes).build().unwrap();
    for at in points(4) {
        assert!(distance(mesh.point(0, &at), map([at[1], at[2], at[3]])) < 1e-13);
    }
    let refused = |node| builder.clone().nodes(2, [node]).build().unwrap_err();
    assert!(matches!(
        refused((1, [1, 1, 0, 0], [0.0; 3])),
        MeshError::UnknownNode { .. }
    ));
    assert!(matches!(
        refused((0, [1, 1, 0, 0], [f64::NAN; 3])),
        MeshError::NonFiniteCurve { .. }
    ));
}

#[test]
fn splitting_keeps_the_curved_shape() {
    fn check<const D: usize>() {
        let mesh = ball::<D>(2, 4);
        let mut finer = mesh.split(&[0, 3]).unwrap();
        for _ in 0..D {
            finer = finer
                .split(&Vec::from_iter(0..finer.element_count()))
                .unwrap();
        }
        assert!(finer.element_count() > mesh.element_count() << D);
        assert!((finer.measure() / mesh.measure() - 1.0).abs() < 1e-9);
    }
    check::<2>();
    check::<3>();
}
