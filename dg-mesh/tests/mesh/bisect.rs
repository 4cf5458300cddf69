//! Local refinement keeps a mesh conforming and well shaped.

use dg_mesh::{BoxMesh, Mesh, Neighbor, side};

use crate::support::{assert_conforming, distance};

fn worst_shape<const D: usize>(mesh: &Mesh<D>) -> f64 {
    let shapes = (0..mesh.element_count()).map(|e| mesh.simplex(e));
    shapes.fold(1.0, |worst, own| worst.min(own.inradius() / own.diameter()))
}

fn refine_towards<const D: usize>(point: [f64; D], size: f64, periodic: [bool; D]) {
    let lattice = BoxMesh::new([0.0; D], [1.0; D]).size(size);
    let lattice = lattice.periodic(periodic).interfaces([0.5]);
    let first = lattice.build().unwrap();
    let (mut mesh, least) = (first.clone(), size / 32.0);
    loop {
        let too_large = |&e: &usize| {
            let simplex = mesh.simplex(e);
            simplex.diameter() > distance(simplex.centroid(), point).max(least)
        };
        let chosen: Vec<usize> = (0..mesh.element_count()).filter(too_large).collect();
        if chosen.is_empty() {
            break;
        }
        let (finer, kept) = mesh.bisected(&chosen).unwrap();
        for (new, old) in (0..).zip(kept).filter_map(|(new, old)| Some((new, old?))) {
            assert!(!chosen.contains(&old) && finer.simplex(new) == mesh.simplex(old));
        }
        mesh = finer;
    }
    assert_conforming(&mesh, periodic);
    for region in [1, 2] {
        let own = (0..mesh.element_count()).filter(|&e| mesh.region(e) == region);
        assert!((own.map(|e| mesh.simplex(e).measure()).sum::<f64>() - 0.5).abs() < 1e-12);
    }
    // Halving a longest edge at most halves the least angle.
    assert!(worst_shape(&mesh) > 0.35 * worst_shape(&first));
    // Five halvings everywhere would multiply the count by 32^D.
    assert!(mesh.element_count() < first.element_count() + [400, 9000][D - 2]);
}

#[test]
fn bisection_is_local_conforming_and_keeps_shapes() {
    for size in [0.5, 0.13] {
        refine_towards([0.31, 0.52], size, [false; 2]);
        refine_towards([0.01, 0.98], size, [true; 2]);
        refine_towards([0.31, 0.47, 0.52], size, [false; 3]);
        refine_towards([0.01, 0.4, 0.98], size, [true; 3]);
    }
}

#[test]
fn a_vertex_goes_to_its_height_unless_that_would_fold_an_element() {
    let flat = BoxMesh::new([0.0; 2], [1.0; 2]).size(0.1).build().unwrap();
    let snapped = |height: &dyn Fn(f64) -> f64| {
        let pin = |&[x, z]: &[f64; 2]| (z == 0.0 || z == 1.0).then(|| z * height(x));
        let heights: Vec<_> = flat.vertices().iter().map(pin).collect();
        flat.clone().snapped(&heights)
    };
    let sloping = snapped(&|x| 1.0 - 0.08 * x);
    assert!((sloping.measure() - 0.96).abs() < 1e-12);

    // Were an element inverted, the elements' areas would sum to more than lies under the top.
    let cleft = snapped(&|x| if (x - 0.5).abs() < 0.06 { 0.1 } else { 1.0 });
    let under = |(e, f): (usize, usize)| {
        let [a, b] = crate::support::face_corners(&cleft, e, f);
        (a[0] - b[0]).abs() * (a[1] + b[1]) / 2.0
    };
    let faces = (0..cleft.element_count()).flat_map(|e| (0..3).map(move |f| (e, f)));
    let top = faces.filter(|&(e, f)| cleft.neighbor(e, f) == Neighbor::Boundary(side::TOP));
    assert!((top.map(under).sum::<f64>() - cleft.measure()).abs() < 1e-12);
    assert!(cleft.measure() < 0.999);
}
