//! Gmsh meshes in cases, and `dgwave mesh`.

use serde_json::{Value, json};

use crate::support::{BASE, Folder, assert_close, assert_has};

const N: usize = 12;

/// The box of [`BASE`] in kilometres, with clockwise and anticlockwise triangles, and `extra` ones.
/// Its upper half is in two groups, its top in a third, and its sides are linked.
fn square(extra: &[&str]) -> String {
    let node = |i: usize, j: usize| 1 + i + (N + 1) * j;
    let at = |i: usize| i as f64 / N as f64 - 0.5;
    let nodes: Vec<_> = (0..=N)
        .flat_map(|j| (0..=N).map(move |i| format!("{} {} {} 0", node(i, j), at(i), at(j))))
        .collect();
    let mut elements: Vec<_> = (0..N)
        .map(|i| format!("1 2 7 1 {} {}", node(i, N), node(i + 1, N)))
        .collect();
    for (i, j) in (0..N).flat_map(|j| (0..N).map(move |i| (i, j))) {
        for group in if 2 * j < N { &[1][..] } else { &[1, 2] } {
            for corner in [node(i + 1, j), node(i, j + 1)] {
                elements.push(format!(
                    "2 2 {group} {} {} {corner} {}",
                    1 + 2 * j / N,
                    node(i, j),
                    node(i + 1, j + 1)
                ));
            }
        }
    }
    elements.extend(extra.iter().map(|nodes| format!("2 2 1 9 {nodes}")));
    let numbered: Vec<_> = elements
        .iter()
        .zip(1001..)
        .map(|(element, number)| format!("{number} {element}"))
        .collect();
    let pairs: Vec<_> = (0..=N)
        .map(|j| format!("{} {}", node(N, j), node(0, j)))
        .collect();
    let list = |lines: &[String]| format!("{}\n{}", lines.len(), lines.join("\n"));
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n3\n1 7 \"Ground surface\"\n2 1 \"all\"\n2 2 \"cover\"\n\
         $EndPhysicalNames\n$Nodes\n{}\n$EndNodes\n$Elements\n{}\n$EndElements\n$Periodic\n1\n1 2 4\n{}\n$EndPeriodic\n",
        list(&nodes),
        list(&numbered),
        list(&pairs)
    )
}

pub fn folder(extra: &[&str]) -> Folder {
    let folder = Folder::with_case(BASE);
    folder.write("mon modèle.msh", square(extra));
    folder
}

pub const GMSH: &str = "mesh={ type = 'gmsh', file = 'mon modèle.msh', unit = 'km' }";

#[test]
fn a_file_gives_the_seismograms_of_the_box_that_it_copies() {
    let folder = folder(&[]);
    let cover = |region: &str| {
        format!(
            "material.1={{ region = {region}, type = 'isotropic', density = 2000, vp = 2800, vs = 1600 }}"
        )
    };
    let (by_name, by_number, top_layer) = (cover("'cover'"), cover("2"), cover("1"));
    let run = |overrides: &[&str]| folder.traces(&[overrides, &["duration=0.6"]].concat());
    let joined = run(&[
        "mesh.interfaces=[0]",
        "mesh.periodic=['x']",
        "boundary.top=free",
        "boundary.bottom=rigid",
        &top_layer,
    ]);
    assert_close(
        &run(&[
            GMSH,
            "boundary={ 'ground surface' = 'free', bottom = 'rigid' }",
            &by_name,
        ]),
        1.0,
        &joined,
        0.01,
    );
    let parted = run(&[
        "mesh.interfaces=[0]",
        "boundary.top=free",
        "boundary.left=rigid",
        &top_layer,
    ]);
    assert_close(
        &run(&[
            GMSH,
            "mesh.periodic=false",
            "boundary={ 7 = 'free', left = 'rigid' }",
            &by_number,
        ]),
        1.0,
        &parted,
        0.01,
    );
    // The group of the whole mesh takes in the elements that it shares.
    folder.check(&[GMSH, "material.region=1"]);
    assert_has(
        &folder
            .dgwave(&["check", "case.toml"], &[GMSH, "material.region='covre'"])
            .stderr,
        &["did you mean `cover`"],
    );
}

#[test]
fn a_mesh_is_described() {
    let folder = folder(&[]);
    let found: Value = serde_json::from_str(
        &folder
            .succeed(&["mesh", "mon modèle.msh", "--json"], &[])
            .stdout,
    )
    .unwrap();
    assert_eq!(
        [&found["dimension"], &found["vertices"], &found["elements"]],
        [2, 169, 288]
    );
    assert!((found["measure"].as_f64().unwrap() - 1.0).abs() < 1e-12);
    let parts = |key: &str| -> Value {
        found[key]
            .as_array()
            .unwrap()
            .iter()
            .map(|p| json!([p["number"], p["name"], p["count"]]))
            .collect()
    };
    assert_eq!(
        parts("regions"),
        json!([[1, "all", 288], [2, "cover", 144]])
    );
    assert_eq!(
        parts("boundaries"),
        json!([[7, "Ground surface", 12], [null, "bottom", 12]])
    );
    assert_has(
        &folder.succeed(&["mesh", "mon modèle.msh"], &[]).stdout,
        &["288 triangles", "Ground surface"],
    );
}

#[test]
fn bad_elements_are_named_by_their_number_and_place() {
    for (extra, words) in [
        ("1 2 3", &["element 1445", "degenerate", "(-0.41"][..]),
        ("15 1 2", &["1445", "1013", "duplicate"]),
        ("1 15 3", &["1445", "non-manifold"]),
    ] {
        let outcome = folder(&[extra]).dgwave(&["mesh", "mon modèle.msh"], &[]);
        assert_eq!(outcome.status, 2);
        assert_has(&outcome.stderr, words);
    }
    let outcome = folder(&[]).dgwave(&["check", "case.toml"], &[GMSH, "mesh.file=case.toml"]);
    assert_has(&outcome.stderr, &["mesh.file", "not a Gmsh mesh"]);
}

#[test]
fn a_named_curve_inside_the_mesh_is_told() {
    let folder = Folder::with_case(BASE);
    // The top's first edge becomes the first square's diagonal, in a group of its own.
    let edge = format!("1001 1 2 7 1 {} {}", 1 + (N + 1) * N, 2 + (N + 1) * N);
    let file = square(&[]).replace(&edge, &format!("1001 1 2 8 1 1 {}", N + 3));
    folder.write(
        "mon modèle.msh",
        file.replace("Names\n3\n", "Names\n4\n1 8 \"crack\"\n"),
    );
    let check = |more: &[&str]| folder.dgwave(&["check", "case.toml"], &[&[GMSH], more].concat());
    let plain = check(&[]);
    assert_eq!(plain.status, 0);
    assert_has(&plain.stderr, &["(1 of `crack`)", "welded"]);
    for key in ["boundary.crack=free", "boundary={ 8 = 'free' }"] {
        let outcome = check(&[key]);
        assert_eq!(outcome.status, 2);
        assert_has(&outcome.stderr, &["lies inside the mesh", "Crack plugin"]);
    }
}
