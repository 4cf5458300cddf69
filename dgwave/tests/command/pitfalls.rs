//! Troubles that users of wave solvers run into, and that must not happen here.

use crate::support::{BASE, Folder, SEA, assert_close, assert_has, misfit, norm, traces, warnings};

const EXPLOSION: &str = "source.0={ type = 'moment', position = [3, -7], moment = { xx = 1, zz = 1 }, wavelet = { type = 'ricker', frequency = 10 } }";

#[test]
fn the_step_covers_strong_and_fast_relaxation() {
    let elastic = traces(&[]);
    let strong = norm(&traces(&[
        "material.attenuation={ type = 'constant-q', q = 5 }",
    ]));
    assert!(strong > 0.1 * norm(&elastic) && strong < 0.9 * norm(&elastic));

    // Relaxation a hundred times faster than the wave's step leaves the relaxed, elastic rock.
    let fast = "material.attenuation={ type = 'prony', terms = [{ tau = 2e-5, stiffness = { c11 = 4.864e9, c33 = 4.864e9, c13 = 1.786e9, c55 = 1.539e9 } }] }";
    let coarse = ["solver.order=3", "mesh.size=150"];
    let relaxed = traces(&[&coarse[..], &["material.vp=2880", "material.vs=1620"]].concat());
    assert_close(
        &traces(&[&coarse[..], &[fast]].concat()),
        1.0,
        &relaxed,
        0.02,
    );
    assert_eq!(
        Folder::with_case(BASE).check(&[fast])["dt_limit"]["cause"],
        "the relaxation times"
    );
}

#[test]
fn single_precision_serves_at_every_scale() {
    let expected = traces(&[EXPLOSION, "solver.precision=f64"]);
    assert_close(
        &traces(&[EXPLOSION, "source.moment={ xx = 1e22, zz = 1e22 }"]),
        1e-22,
        &expected,
        1e-4,
    );

    let expected = traces(&["solver.precision=f64"]);
    assert_close(&traces(&["source.force=[0, 1e-6]"]), 1e6, &expected, 1e-4);

    // A line force's displacement keeps its size when lengths and times shrink alike, so its velocity grows.
    let millimetres = [
        "duration=3 us",
        "output.interval=20 ns",
        "mesh={ type = 'box', min = ['-5 mm', '-5 mm'], max = ['5 mm', '5 mm'], size = '0.8 mm' }",
        "source.position=['30 um', '-70 um']",
        "source.wavelet.frequency=1 MHz",
        "receiver.position=['1.2 mm', '0.9 mm']",
    ];
    assert_close(&traces(&millimetres), 1e-5, &expected, 1e-4);

    let on_a_map = [
        "mesh.min=[4999500, 2000]",
        "mesh.max=[5000500, 3000]",
        "source.position=[5000003, 2493]",
        "receiver.position=[5000120, 2590]",
    ];
    assert_close(&traces(&on_a_map), 1.0, &expected, 1e-4);
}

#[test]
fn water_is_rock_with_no_shear_speed() {
    let sea = [
        &SEA[..],
        &[
            "receiver.position=[50, 350]",
            "source.position=[3, 200]",
            "boundary.top=free",
        ],
    ]
    .concat();
    let fluid = traces(&sea);
    assert!(norm(&fluid) > 0.0);
    assert_eq!(
        traces(&[&sea[..], &["material.1.type=isotropic", "material.1.vs=0"]].concat()),
        fluid
    );
}

#[test]
fn a_point_on_the_sea_floor_takes_the_solid_unless_told() {
    let folder = Folder::with_case(BASE);
    let at = |sets: &[&str]| {
        folder.traces(
            &[
                &SEA[..],
                &[
                    "source.position=[3, 100]",
                    "receiver.position=[150, 300]",
                    "mesh.size=60",
                ],
                sets,
            ]
            .concat(),
        )
    };
    let (water, rock) = (
        at(&["receiver.position=[150, 300.01]"]),
        at(&["receiver.position=[150, 299.99]"]),
    );
    assert!(misfit(&water, 1.0, &rock) > 0.1);
    assert_close(&at(&["receiver.region=1"]), 1.0, &water, 0.005);
    assert_eq!(folder.summary()["warnings"].to_string(), "[]");
    assert_close(&at(&[]), 1.0, &rock, 0.005);
    assert_has(
        &folder.summary()["warnings"].to_string(),
        &["receiver `A`", "the solid side is taken"],
    );
}

#[test]
fn a_source_counts_once_wherever_it_falls() {
    // The cells are 50 m wide, so these are inside a triangle, on an edge and on a vertex.
    let from = |x: f64, z: f64| {
        traces(&[
            "mesh.cells=[20, 20]",
            &format!("source.position=[{x}, {z}]"),
            &format!("receiver.position=[{}, {}]", x + 167.0, z + 131.0),
        ])
    };
    let inside = from(-62.0, -37.0);
    assert_close(&from(-75.0, -50.0), 1.0, &inside, 0.005);
    assert_close(&from(-50.0, -50.0), 1.0, &inside, 0.005);
}

#[test]
fn an_explosion_radiates_no_shear_once_resolved() {
    let transverse_share = |order| {
        let traces = traces(&[
            EXPLOSION,
            "receiver.position=[203, -7]",
            "duration=0.26",
            order,
        ]);
        norm(&traces[1..]) / norm(&traces[..1])
    };
    let [coarse, fine] = ["solver.order=3", "solver.order=7"].map(transverse_share);
    assert!(fine < 0.1 * coarse && fine < 2e-3, "{coarse}, then {fine}");
}

#[test]
fn a_coarse_mesh_is_told_with_a_size_that_would_do() {
    let warning = warnings(&["mesh.size=250"]);
    assert_has(
        &warning,
        &["the sources reach 25 Hz", "the mesh resolves only"],
    );
    let size = warning
        .split("size ")
        .nth(1)
        .unwrap()
        .split(" there")
        .next()
        .unwrap();
    let far = "receiver.position=[320, 290]";
    assert_eq!(warnings(&[&format!("mesh.size={size}"), far]), "");
    assert_close(
        &traces(&[&format!("mesh.size={size}")]),
        1.0,
        &traces(&["mesh.size=40"]),
        0.01,
    );
}

#[test]
fn the_automatic_size_is_within_one_percent_at_any_order() {
    let expected = traces(&["mesh.size=40"]);
    let folder = Folder::with_case(BASE.replace("size = 80\n", ""));
    for order in [2, 4, 6, 8] {
        assert_close(
            &folder.traces(&[&format!("solver.order={order}")]),
            1.0,
            &expected,
            0.01,
        );
    }
}

#[test]
fn a_sliver_is_named_with_its_place_and_cost() {
    let warning = warnings(&[
        "mesh.interfaces=[200.1, 200]",
        "solver.local_time_stepping=false",
    ]);
    assert_has(&warning, &["element ", ", 200.0", "times"]);
}

#[test]
fn a_closed_box_does_not_grow_in_400_000_local_steps() {
    let closed = [
        "mesh={ type = 'box', min = [-150, -900], max = [150, 900], size = 75, interfaces = [40, 37] }",
        "boundary.default=free",
        "solver.order=2",
        "source.wavelet.frequency=3",
        "output={ interval = 0.05, energy = true }",
    ];
    let folder = Folder::with_case(BASE);
    let report = folder.check(&closed);
    assert!(report["time_levels"].as_u64().unwrap() > 2);
    let duration = format!(
        "duration={}",
        4e5 * report["dt_limit"]["dt"].as_f64().unwrap()
    );
    folder.traces(&[&closed[..], &[&duration]].concat());
    let energy = folder.read("output/case/energy.csv");
    let rows = energy
        .lines()
        .skip(1)
        .map(|row| row.split(',').nth(1).unwrap().parse().unwrap());
    // The source has ended after a second.
    let energy: Vec<f64> = rows.skip(20).step_by(100).collect();
    assert!(energy.len() > 10 && energy[0] > 0.0);
    assert!(
        energy.windows(2).all(|pair| pair[1] <= pair[0]),
        "{energy:?}"
    );
}

#[test]
fn the_automatic_size_resolves_surface_waves() {
    let folder = Folder::with_case(BASE.replace("size = 80\n", "").replace("order = 6\n", ""));
    let lamb = [
        "duration=1",
        "mesh.min=[-1200, -1400]",
        "mesh.max=[2200, 0]",
        "boundary.top=free",
        "source.position=[0, -50]",
        "receiver.position=[1200, 0]",
    ];
    let fine = folder.traces(&[&lamb[..], &["mesh.size=60"]].concat());
    assert_close(&folder.traces(&lamb), 1.0, &fine, 1e-2);
}
