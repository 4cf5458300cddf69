//! Each quantity against the exact solution in an unbounded medium.

use std::f64::consts::PI;

use dgwave::{Material, Stiffness};
use physics_viscoelastic::Preset;
use physics_viscoelastic::green::{Green, Quantity, Source};

use super::{columns, transposed};
use crate::support::{BASE, Folder, assert_close, misfit};

/// No echo reaches the receiver within the duration.
const PLANE: &str = r#"
duration = 0.2
mesh = { type = "box", min = [-400, -400], max = [400, 400], size = 32 }
material = { type = "preset", name = "sandstone" }
source = { type = "force", position = [3, -7], force = [1, 2], wavelet = { type = "ricker", frequency = 20, delay = 0.07 } }
receiver = { name = "A", position = [93, 53] }
solver = { order = 6 }

[output]
interval = 0.001
quantities = ["velocity", "displacement", "acceleration", "pressure", "stress", "strain", "rotation"]
"#;

const ALL: [Quantity; 7] = [
    Quantity::Velocity,
    Quantity::Displacement,
    Quantity::Acceleration,
    Quantity::Pressure,
    Quantity::Stress,
    Quantity::Strain,
    Quantity::Rotation,
];

fn ricker(time: f64) -> f64 {
    let a = (PI * 20.0 * (time - 0.07)).powi(2);
    (1.0 - 2.0 * a) * (-a).exp()
}

fn exact<const D: usize>(
    green: &Green<D>,
    offset: [f64; D],
    quantity: Quantity,
    rows: usize,
) -> Vec<Vec<f64>> {
    transposed(&green.seismogram(offset, quantity, 0.001, rows))
}

#[track_caller]
fn assert_exact<const D: usize>(
    traces: &[Vec<f64>],
    green: &Green<D>,
    offset: [f64; D],
    quantities: &[Quantity],
    tolerance: f64,
) {
    let mut traces = traces.iter().cloned();
    for &quantity in quantities {
        let rows = traces.clone().next().unwrap().len();
        let expected = exact(green, offset, quantity, rows);
        let misfit = misfit(
            &traces.by_ref().take(expected.len()).collect::<Vec<_>>(),
            1.0,
            &expected,
        );
        println!("{quantity:?}: {misfit:.1e}");
        assert!(misfit < tolerance, "{quantity:?} is off by {misfit:e}");
    }
    assert_eq!(traces.count(), 0);
}

fn header(folder: &Folder) -> String {
    folder
        .read("output/case/seismograms.csv")
        .lines()
        .next()
        .unwrap()
        .replace("A.", "")
}

#[test]
fn every_quantity_is_exact_in_elastic_and_lossy_rock() {
    let elastic = Material::elastic(Preset::Sandstone.density(), &Preset::Sandstone.stiffness());
    let folder = Folder::with_case(PLANE);
    for (material, overrides) in [
        (Preset::Sandstone.material(), &[][..]),
        (elastic, &["material.attenuation={ type = 'none' }"]),
    ] {
        let green = Green::new(&material, Source::force([1.0, 2.0]), &ricker).unwrap();
        assert_exact(&folder.traces(overrides), &green, [90.0, 60.0], &ALL, 2e-3);
    }
    assert_eq!(
        header(&folder),
        "t,vx,vz,ux,uz,ax,az,p,sxx,szz,sxz,exx,ezz,exz,ry"
    );
}

#[test]
fn every_quantity_is_exact_in_lossy_rock_in_3d() {
    let folder = Folder::with_case(PLANE);
    let traces = folder.traces(&[
        "duration=0.16",
        "mesh={ type = 'box', min = [-210, -210, -210], max = [270, 270, 270], size = 60 }",
        "source.position=[-14, -3, -22]",
        "source.force=[1, -2, 3]",
        "receiver.position=[56, 47, 38]",
        "solver.order=5",
    ]);
    let green = Green::new(
        &Preset::Sandstone.material(),
        Source::force([1.0, -2.0, 3.0]),
        &ricker,
    )
    .unwrap();
    assert_exact(&traces, &green, [70.0, 50.0, 60.0], &ALL, 3e-2);
    let tensor = |letter: &str| {
        ["xx", "yy", "zz", "yz", "xz", "xy"]
            .map(|axes| format!("{letter}{axes}"))
            .join(",")
    };
    assert_eq!(
        header(&folder),
        format!(
            "t,vx,vy,vz,ux,uy,uz,ax,ay,az,p,{},{},rx,ry,rz",
            tensor("s"),
            tensor("e")
        )
    );
}

#[test]
fn every_quantity_is_exact_in_water() {
    let mut traces = Folder::with_case(PLANE).traces(&[
        "mesh={ type = 'box', min = [-250, -250], max = [250, 250], size = 25 }",
        "material={ type = 'fluid', density = 1000, vp = 1500 }",
        "source={ type = 'moment', position = [3, -7], moment = { xx = 1, zz = 1 }, wavelet = { type = 'ricker', frequency = 20, delay = 0.07 } }",
    ]);
    let water = Material::elastic(
        1000.0,
        &Stiffness::from_moduli(1000.0 * 1500.0 * 1500.0, 0.0),
    );
    let green = Green::new(&water, Source::moment([[1.0, 0.0], [0.0, 1.0]]), &ricker).unwrap();
    let rotation = traces.pop().unwrap();
    assert_exact(&traces, &green, [90.0, 60.0], &ALL[..6], 2e-3);
    let peak = |trace: &[f64]| {
        trace
            .iter()
            .map(|value| value.abs())
            .max_by(f64::total_cmp)
            .unwrap()
    };
    assert!(
        peak(&rotation) < 2e-3 * peak(&traces[10]),
        "sound has no rotation"
    );
}

#[test]
fn a_fibre_records_the_difference_of_velocities_across_its_gauge() {
    let folder = Folder::with_case(PLANE);
    // The direction is (0.6, 0.8), and the second gauge runs from 15 m to 35 m.
    let traces = folder.traces(&[
        "output.quantities=velocity",
        "fibre={ path = [[80, 20], [110, 60]], spacing = 15, gauge_length = 20 }",
        "receiver=[{ name = 'A', position = [89, 32] }, { name = 'B', position = [101, 48] }]",
    ]);
    assert_eq!(
        header(&folder),
        "t,vx,vz,B.vx,B.vz,F001.das,F002.das,F003.das"
    );
    let difference = |v: &[Vec<f64>]| {
        vec![
            (0..201)
                .map(|i| (0.6 * (v[2][i] - v[0][i]) + 0.8 * (v[3][i] - v[1][i])) / 20.0)
                .collect(),
        ]
    };
    assert_close(&traces[5..6], 1.0, &difference(&traces), 1e-6);

    let green = Green::new(
        &Preset::Sandstone.material(),
        Source::force([1.0, 2.0]),
        &ricker,
    )
    .unwrap();
    let ends =
        [[86.0, 39.0], [98.0, 55.0]].map(|offset| exact(&green, offset, Quantity::Velocity, 201));
    assert_close(&traces[5..6], 1.0, &difference(&ends.concat()), 2e-3);
}

#[test]
fn a_bent_fibre_records_the_mean_axial_strain_rate() {
    let traces = Folder::with_case(PLANE).traces(&[
        "receiver=[]",
        "fibre={ path = [[83, 33], [93, 33], [93, 53]], spacing = 100, gauge_length = 30 }",
    ]);
    // A force with the wavelet's derivative gives strain rates.
    let rate = |time: f64| (ricker(time + 1e-6) - ricker(time - 1e-6)) / 2e-6;
    let green = Green::new(
        &Preset::Sandstone.material(),
        Source::force([1.0, 2.0]),
        &rate,
    )
    .unwrap();
    let mut mean = vec![0.0; 201];
    for along in (0..30).map(|metre| f64::from(metre) + 0.5) {
        let (offset, axis) = if along < 10.0 {
            ([80.0 + along, 40.0], 0)
        } else {
            ([90.0, 30.0 + along], 1)
        };
        let strain = exact(&green, offset, Quantity::Strain, 201);
        mean.iter_mut()
            .zip(&strain[axis])
            .for_each(|(mean, value)| *mean += value / 30.0);
    }
    assert_close(&traces, 1.0, &[mean], 2e-3);
}

#[test]
fn the_energy_is_what_the_source_radiates_and_is_independent_of_the_step() {
    let energy = |cfl: &str| {
        let folder = Folder::with_case(BASE);
        folder.traces(&[
            "output.energy=true",
            "output.interval=0.0007",
            "boundary.default=free",
            "solver.precision=f64",
            cfl,
        ]);
        columns(&folder.read("output/case/energy.csv"))
    };
    let (coarse, fine) = (energy("solver.cfl=1"), energy("solver.cfl=0.37"));
    assert_eq!(coarse[0].len(), 429);
    assert_close(&coarse[1..], 1.0, &fine[1..], 2e-4);
    // Parseval's theorem, with Im G(0) = (1/vp² + 1/vs²)/8ρ and ∫|ω||F|² dω = 4π for any Ricker wavelet.
    let radiated = (3200f64.powi(-2) + 1800f64.powi(-2)) / (4.0 * 2500.0);
    assert!(
        (coarse[1][428] / radiated - 1.0).abs() < 2e-3,
        "{:e} is not {radiated:e}",
        coarse[1][428]
    );
}
