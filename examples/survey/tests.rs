//! The library against the command, against closed forms, and on bad input.

use std::fs;

use dg_seismic::*;
use physics_elastic::Stiffness;
use physics_viscoelastic::Material;
use physics_viscoelastic::green::{self, Green, Quantity};

/// The relative L2 difference between a receiver's traces and rows of its components.
fn misfit(found: &Seismograms, receiver: usize, rows: &[Vec<f64>]) -> f64 {
    assert_eq!(
        (rows.len(), rows[0].len()),
        (found.times().len(), found.components().len())
    );
    let (mut difference, mut norm) = (0.0, 0.0);
    for (column, name) in found.components().iter().enumerate() {
        for (value, row) in found.trace(receiver, name).unwrap().iter().zip(rows) {
            difference += (value - row[column]).powi(2);
            norm += row[column].powi(2);
        }
    }
    (difference / norm).sqrt()
}

fn rock() -> Medium {
    Medium::isotropic(2500.0, 3200.0, 1800.0)
}

fn shot(source: [f64; 2], receiver: [f64; 2]) -> Shot<2> {
    Shot::new(
        [Source::force(source, [0.0, 1.0], Waveform::ricker(10.0))],
        [Receiver::new(receiver)],
    )
}

fn square(medium: Medium) -> Model<2> {
    Model::new([-500.0; 2], [500.0; 2], medium)
}

#[test]
fn the_guide_prints_the_example() {
    let (_header, program) = include_str!("main.rs").split_once("\n\n").unwrap();
    let (program, _tests) = program.split_once("\n#[cfg(test)]").unwrap();
    assert!(include_str!("../../docs/library.md").contains(program));
}

#[test]
fn a_shot_of_the_example_is_what_the_command_computes() {
    let case = r#"
        duration = 0.8
        mesh = { type = "box", min = [0, -800], max = [1500, 0], interfaces = [-300] }
        boundary = { default = "pml", top = "free" }
        # The mesh is made for the sources of all the shots.
        source = [
            { type = "force", position = [350, -150], force = [0, 0], wavelet = { type = "ricker", frequency = 6 } },
            { type = "force", position = [750, -150], force = [0, 1e9], wavelet = { type = "ricker", frequency = 6 } },
            { type = "force", position = [1150, -150], force = [0, 0], wavelet = { type = "ricker", frequency = 6 } },
        ]
        receiver = { from = [100, 0], to = [1400, 0], count = 14 }
        [[material]]
        region = 1
        type = "isotropic"
        density = 2000
        vp = 2200
        vs = 1200
        attenuation = { type = "constant-q", qp = 60, qs = 40 }
        [[material]]
        type = "isotropic"
        density = 2400
        vp = { file = "vp.txt", origin = [0, -300], spacing = [1500, -250] }
        vs = 1800
    "#;
    let folder = tempfile::tempdir().unwrap();
    let [file, grid, out] = ["case.toml", "vp.txt", "out"].map(|name| folder.path().join(name));
    fs::write(&file, case).unwrap();
    fs::write(grid, "3000 3300 3600\n3100 3400 3700\n").unwrap();
    dgwave::execute([
        "run".into(),
        file,
        "--quiet".into(),
        "--out".into(),
        out.clone(),
    ])
    .unwrap();
    let table = fs::read_to_string(out.join("seismograms.csv")).unwrap();
    let numbers = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> = table.lines().skip(1).map(numbers).collect();

    let simulation = super::simulation().unwrap();
    assert_eq!(simulation.warnings(), []);
    let found = simulation.run(1).unwrap();
    assert_eq!(found.shape(), [14, 2, rows.len()]);
    for receiver in 0..14 {
        let own: Vec<_> = rows
            .iter()
            .map(|row| row[1 + 2 * receiver..][..2].to_vec())
            .collect();
        // The table has seven digits.
        assert!(misfit(&found, receiver, &own) < 1e-6, "receiver {receiver}");
    }
}

#[test]
fn shots_on_several_threads_match_the_closed_form_in_lossy_rock() {
    let model = square(rock().constant_q(40.0, 20.0)).default_boundary(BoundaryKind::Pml);
    let (sources, receiver) = ([[-120.0, 30.0], [10.0, -170.0]], [210.0, 160.0]);
    let survey = Survey::new(0.5, sources.map(|source| shot(source, receiver))).interval(0.002);
    let simulation = &Simulation::new(&model, &survey, &Settings::default()).unwrap();
    let results = std::thread::scope(|threads| {
        [0, 1]
            .map(|shot| threads.spawn(move || simulation.run(shot)))
            .map(|run| run.join().unwrap().unwrap())
    });

    let wavelet = |t| Waveform::ricker(10.0).at(t);
    let force = green::Source::force([0.0, 1.0]);
    let exact = Green::constant_q(
        2500.0,
        [3200.0, 1800.0],
        [40.0, 20.0],
        10.0,
        force,
        &wavelet,
    )
    .unwrap();
    for (found, source) in results.iter().zip(sources) {
        let offset = [0, 1].map(|axis| receiver[axis] - source[axis]);
        let error = misfit(
            found,
            0,
            &exact.seismogram(offset, Quantity::Velocity, 0.002, 251),
        );
        assert!(error < 0.01, "{error}");
    }
}

fn moment_misfit<const D: usize>(
    moment: [[f64; D]; D],
    offset: [f64; D],
    settings: Settings,
) -> f64 {
    let model = Model::new([-800.0; D], [800.0; D], rock());
    let (source, waveform) = ([7.0; D], Waveform::ricker(7.0));
    let receiver = Receiver::new(std::array::from_fn(|axis| source[axis] + offset[axis]));
    let shot = Shot::new(
        [Source::moment(source, moment, waveform.clone())],
        [receiver],
    );
    // It ends before the first echo.
    let survey = Survey::new(0.42, [shot])
        .interval(0.004)
        .quantities([Observable::Displacement]);
    let found = Simulation::new(&model, &survey, &settings)
        .unwrap()
        .run(0)
        .unwrap();

    let material = Material::elastic(
        2500.0,
        &Stiffness::isotropic(2500.0, 3200.0, 1800.0).unwrap(),
    );
    let wavelet = |t| waveform.at(t);
    let exact = Green::new(&material, green::Source::moment(moment), &wavelet).unwrap();
    misfit(
        &found,
        0,
        &exact.seismogram(offset, Quantity::Displacement, 0.004, 106),
    )
}

#[test]
fn a_moment_matches_the_closed_form() {
    let flat = moment_misfit(
        [[1.0, -2.0], [-2.0, 0.5]],
        [250.0, 200.0],
        Settings::default(),
    );
    let tensor = [[1.0, 0.7, -2.0], [0.7, -1.5, 1.2], [-2.0, 1.2, 0.5]];
    let solid = moment_misfit(tensor, [220.0, -190.0, 200.0], Settings::default().order(5));
    assert!(flat < 0.01 && solid < 0.01, "{flat}, {solid}");
}

#[test]
fn tilted_shale_under_a_slope_carries_p_waves_at_its_speeds() {
    // The axis lies along x, so P waves travel at vp along x, and at vp √(1 + 2 epsilon) along z.
    let shale = rock().thomsen(0.22, 0.22, 0.0).tilted(90.0, 0.0);
    let model = Model::new([-900.0; 2], [900.0; 2], shale)
        .topography(Surface::from_fn(|x, _| 900.0 + 0.1 * x));
    let blast = Source::moment([0.0; 2], [[1.0, 0.0], [0.0, 1.0]], Waveform::ricker(15.0));
    let receivers = [[300.0, 0.0], [600.0, 0.0], [0.0, -300.0], [0.0, -600.0]].map(Receiver::new);
    let survey = Survey::new(0.32, [Shot::new([blast], receivers)])
        .interval(2e-4)
        .quantities([Observable::Pressure]);
    let found = Simulation::new(&model, &survey, &Settings::default())
        .unwrap()
        .run(0)
        .unwrap();
    let peak_time = |receiver| {
        let trace = found
            .trace(receiver, "p")
            .unwrap()
            .iter()
            .zip(found.times());
        *trace.max_by(|a, b| a.0.total_cmp(b.0)).unwrap().1
    };
    for (near, speed) in [(0, 3200.0), (2, 3200.0 * 1.2)] {
        let measured = 300.0 / (peak_time(near + 1) - peak_time(near));
        assert!((measured / speed - 1.0).abs() < 0.01, "{measured}");
    }
}

#[test]
fn errors_name_their_subject_and_carry_their_values() {
    let good = || shot([0.0; 2], [100.0; 2]);
    let refusal = |model: Model<2>, last: Shot<2>| {
        let error = Simulation::new(
            &model,
            &Survey::new(0.3, [good(), last]),
            &Settings::default(),
        )
        .err()
        .unwrap();
        (error.key().unwrap(), error.cause().clone())
    };
    let of_model = |model| refusal(model, good());
    let of_shot = |shot| refusal(square(rock()), shot);
    let of_source = |source| of_shot(Shot::new([source], [Receiver::new([0.0; 2])])).0;

    let (key, cause) = of_shot(shot([0.0; 2], [0.0, 600.0]));
    assert_eq!(key, "shot.1.receiver.0");
    assert!(matches!(
        cause,
        Cause::OutsideMesh {
            position: [0.0, 0.0, 600.0],
            top: Some(500.0),
            ..
        }
    ));
    assert_eq!(
        of_shot(shot([f64::NAN; 2], [0.0; 2])).0,
        "shot.1.source.0.position"
    );
    assert_eq!(of_shot(Shot::new([], [])).0, "shot.1");
    assert_eq!(
        of_source(Source::force([0.0; 2], [1.0; 2], Waveform::ricker(0.0))),
        "shot.1.source.0.wavelet"
    );
    let lopsided = [[0.0, 1.0], [0.0, 0.0]];
    assert_eq!(
        of_source(Source::moment([0.0; 2], lopsided, Waveform::ricker(10.0))),
        "shot.1.source.0.moment"
    );

    let (key, cause) = of_model(square(Medium::isotropic(2500.0, 1800.0, 3200.0)));
    assert!(key == "material.0.vs" && matches!(cause, Cause::Inadmissible(_)));
    let (key, cause) = of_model(square(Medium::isotropic(2500.0, 3200.0, 0.2)));
    assert!(key.starts_with("mesh"), "{key}: {cause:?}");
    let holed = Grid::new([0.0; 2], [100.0; 2], [2, 2], [3200.0, 3300.0, -1.0, 3100.0]).unwrap();
    let (key, cause) = of_model(square(Medium::isotropic(2500.0, holed, 1800.0)));
    assert!(key == "material.0.vp" && matches!(cause, Cause::OutOfRange { value: -1.0, .. }));
    let cube = Grid::new([0.0; 3], [1.0; 3], [1, 1, 2], [1.0, 2.0]).unwrap();
    assert_eq!(
        of_model(square(rock().tilted(cube, 0.0))).0,
        "material.0.tilt"
    );
    let layers = |a, b| {
        square(rock())
            .layer(Surface::flat(a), rock())
            .layer(Surface::flat(b), rock())
    };
    assert_eq!(of_model(layers(-100.0, 100.0)).0, "mesh.interfaces.1");
    assert_eq!(of_model(layers(f64::NAN, 100.0)).0, "mesh.interfaces.0");
    assert_eq!(
        of_model(square(rock()).boundary(side::FRONT, BoundaryKind::Free)).0,
        "boundary"
    );
    assert_eq!(
        of_model(Model::new([0.0; 2], [1.0, -1.0], rock())).0,
        "mesh.max"
    );
    assert!(Grid::new([0.0; 2], [1.0; 2], [2, 2], [1.0; 3]).is_err());
}

#[test]
fn warnings_carry_their_values() {
    let survey = Survey::new(0.3, [shot([0.0; 2], [100.0; 2])]).interval(0.05);
    let settings = Settings::default().order(2).element_size(200.0);
    let simulation = Simulation::new(&square(rock()), &survey, &settings).unwrap();
    let [coarse, near, aliased] = simulation.warnings() else {
        panic!("{:?}", simulation.warnings());
    };
    assert!(
        matches!(coarse.cause, Cause::CoarseMesh { highest: 25.0, resolved, .. } if resolved < 5.0)
    );
    assert!(matches!(
        near.cause,
        Cause::NearSource {
            position: [100.0, 0.0, 100.0],
            ..
        }
    ));
    assert!(matches!(
        aliased.cause,
        Cause::Aliasing { interval: 0.05, .. }
    ));
    assert_eq!(aliased.subject.parts(), ["output", "interval"]);
    assert!(simulation.run(1).is_err());
}
