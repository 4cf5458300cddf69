//! Shapes in a box, and layers that pinch out.

use crate::support::{BASE, Folder, IN_3D, assert_has, resolve};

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
