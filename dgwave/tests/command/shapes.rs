//! Shapes in a box, and layers that pinch out.

use dgwave::{AnyProblem, Case};

use crate::support::{BASE, Folder, IN_3D, assert_close, assert_has, resolve, warnings};

const HOLE: &str =
    "mesh.shape=[{ type = 'circle', centre = [-200, 0], radius = '0.1 km', hole = true }]";

#[test]
fn a_bad_shape_is_refused_with_its_key_and_a_remedy() {
    let polygon = |points: &str| {
        format!("mesh.shape=[{{ type = 'polygon', points = {points}, hole = true }}]")
    };
    let bow_tie = polygon("[[0, 0], [20, 20], [20, 0], [0, 20]]");
    let line = polygon("[[0, 0], [1, 1], [2, 2]]");
    let rectangle =
        "mesh.shape=[{ type = 'rectangle', min = [0, 0], max = [50, -50], hole = true }]";
    let cases: [(&[&str], &[&str]); 17] = [
        (
            &["mesh.shape.0.type='cirle'"],
            &["mesh.shape.0.type", "circle"],
        ),
        (&["mesh.shape.0.radius=-1"], &["mesh.shape.0.radius"]),
        (
            &["mesh.shape.0.radius='1 s'"],
            &["mesh.shape.0.radius", "length"],
        ),
        (
            &["mesh.shape.0.centre=[0, 0, 0]"],
            &["mesh.shape.0.centre", "[x, z]"],
        ),
        (
            &["mesh.shape.0.centre=[0, 700]"],
            &["mesh.shape.0", "outside the box", "not a depth"],
        ),
        (
            &["mesh.shape.0.smooth=true"],
            &["mesh.shape.0.smooth", "a circle takes centre, radius"],
        ),
        (
            &["mesh.shape.0.hole=false"],
            &["mesh.shape.0", "add region"],
        ),
        (
            &["mesh.shape.0.region='ore'"],
            &["mesh.shape.0.region", "a hole has no region"],
        ),
        (
            &["mesh.shape.0.hole=false", "mesh.shape.0.region=2"],
            &["no layer 2"],
        ),
        (
            &[
                "mesh.shape.0.hole=false",
                "mesh.shape.0.region='ore'",
                "material.0.region=1",
            ],
            &["region 2 (ore) has no material"],
        ),
        (
            &["mesh.shape.0.name='Top'"],
            &["mesh.shape.0.name", "another name"],
        ),
        (&["boundary.hole='pml'"], &["boundary.hole", "no room"]),
        (&["mesh.periodic=['x']"], &["mesh.shape.0", "periodic"]),
        (&IN_3D, &["mesh.shape.0", "for 2D models"]),
        (&[&bow_tie], &["crosses itself at (10, 10)", "in order"]),
        (&[&line], &["no area"]),
        (&[rectangle], &["mesh.shape.0.max", "not beyond"]),
    ];
    for (overrides, words) in cases {
        let refusal = resolve(BASE, &[&[HOLE], overrides].concat()).err();
        assert_has(
            &refusal.map_or(format!("{overrides:?} is valid"), |error| error.to_string()),
            words,
        );
    }
}

#[test]
fn crossing_interfaces_in_the_wrong_order_are_refused() {
    let folder = Folder::with_case(BASE);
    folder.write("dip.txt", "-500 400\n500 -100\n");
    let outcome = folder.dgwave(
        &["check", "case.toml"],
        &["mesh.interfaces=[-300, 0, 'dip.txt']"],
    );
    assert_eq!(outcome.status, 2);
    assert_has(&outcome.stderr, &["mesh.interfaces.1", "from the top down"]);
}

#[test]
fn a_shape_across_the_box_acts_as_a_layer_or_as_its_top() {
    let folder = Folder::with_case(BASE);
    let slab = |inside: &str| {
        format!(
            "mesh.shape=[{{ type = 'rectangle', min = [-600, 130], max = [600, 600], {inside} }}]"
        )
    };
    let soft = |region: &str| {
        format!(
            "material.1={{ region = {region}, type = 'isotropic', density = 2000, vp = 2800, vs = 1600 }}"
        )
    };
    let same = |own: &[&str], plain: &[&str]| {
        assert_close(&folder.traces(own), 1.0, &folder.traces(plain), 3e-3)
    };
    same(
        &[&slab("region = 'cover'"), &soft("'cover'")],
        &["mesh.interfaces=[130]", &soft("1")],
    );
    let (hole, lower) = (slab("hole = true, name = 'pit'"), "mesh.max=[500, 130]");
    same(&[&hole], &[lower, "boundary.top='free'"]);
    same(
        &[&hole, "boundary.pit='rigid'"],
        &[lower, "boundary.top='rigid'"],
    );
}

#[test]
fn shapes_and_crossing_interfaces_lie_where_they_are_put() {
    let folder = Folder::with_case(BASE);
    folder.write("dip.txt", "-500 -900\n500 700\n");
    folder.write("lens.txt", "0.3 -0.4\n0.4 -0.4\n0.4 -0.3\n");
    let overrides = [
        "mesh.interfaces=[300, 'dip.txt']",
        "mesh.shape.0={ type = 'ellipse', centre = [-200, 0], radii = [150, 30], angle = 45, region = 'ore' }",
        "mesh.shape.1={ type = 'circle', centre = [-200, 0], radius = 10, hole = true }",
        "mesh.shape.2={ type = 'polygon', file = 'lens.txt', unit = 'km', region = 1 }",
    ];
    let case = Case::load(folder.path("case.toml"), &overrides).unwrap();
    let AnyProblem::Two(problem) = case.resolve().unwrap() else {
        unreachable!("the box has two axes")
    };
    let mesh = problem.discretization().mesh();
    let region = |point| mesh.locate(point).first().map(|at| mesh.region(at.element));
    let points = [
        [450.0, 400.0],
        [0.0, 0.0],
        [450.0, 250.0],
        [-120.0, 80.0],
        [-280.0, 80.0],
        [-200.0, 9.0],
        [390.0, -390.0],
    ];
    assert_eq!(
        points.map(region),
        [Some(1), Some(2), Some(3), Some(4), Some(2), None, Some(1)]
    );
    assert!((mesh.measure() - (1e6 - 100.0 * std::f64::consts::PI)).abs() < 0.1);
}

#[test]
fn the_library_s_shapes_are_those_of_a_case() {
    use dg_seismic::*;
    let model = Model::new(
        [-500.0; 2],
        [500.0; 2],
        Medium::isotropic(2500.0, 3200.0, 1800.0),
    )
    .hole(
        Shape::circle([-200.0, 0.0], 100.0).unwrap(),
        BoundaryKind::Free,
    )
    .shape(
        Shape::circle([100.0, 50.0], 80.0).unwrap(),
        Medium::isotropic(2000.0, 2800.0, 1600.0),
    );
    let source = Source::force([3.0, -7.0], [0.0, 1.0], Waveform::ricker(10.0));
    let survey =
        Survey::new(0.3, [Shot::new([source], [Receiver::new([120.0, 90.0])])]).interval(0.002);
    let settings = Settings::default().order(6).element_size(80.0);
    let seismograms = Simulation::new(&model, &survey, &settings)
        .unwrap()
        .run(0)
        .unwrap();
    let traces = ["vx", "vz"].map(|name| seismograms.trace(0, name).unwrap().to_vec());
    let overrides = [
        HOLE,
        "mesh.shape.1={ type = 'circle', centre = [100, 50], radius = 80, region = 'ore' }",
        "material.1={ region = 'ore', type = 'isotropic', density = 2000, vp = 2800, vs = 1600 }",
    ];
    assert_close(
        &traces,
        1.0,
        &Folder::with_case(BASE).traces(&overrides),
        1e-5,
    );
}

#[test]
fn a_shape_that_a_later_one_covers_gets_a_warning() {
    let cover =
        "mesh.shape.1={ type = 'circle', centre = [-200, 0], radius = 150, region = 'ore' }";
    assert_has(
        &warnings(&[HOLE, cover]),
        &["mesh.shape.0: none of it is in the mesh"],
    );
}
