//! Other projects' files, which cannot be kept here. `.ci/check-data` runs these where they are present.

use std::path::PathBuf;

use dg_io::read::gmsh::Gmsh;
use dg_io::read::{Array, Centroid, PointForce, Profile, Rupture, Stations, Surface};
use proptest::prelude::*;

use crate::fuzz::{check_promises, config, damaged, damages};
use crate::meshes::measure;
use crate::{close, refused};

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("DGWAVE_DATA").expect("DGWAVE_DATA names the folder")).join(name)
}

fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).expect(name)
}

#[test]
#[ignore = "needs DGWAVE_DATA"]
fn meshes() {
    for row in String::from_utf8(bytes("meshes/EXPECTED.tsv"))
        .unwrap()
        .lines()
        .skip(1)
    {
        let [name, dimension, elements, size, cause] = row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{row}")
        };
        match Gmsh::parse(&bytes(&format!("meshes/{name}"))) {
            Ok(mesh) => {
                close(measure(&mesh), size.parse().unwrap(), 1e-10);
                let counts = [mesh.dimension, mesh.element_labels.len()].map(|n| n.to_string());
                assert!(
                    dimension.is_empty() || counts == [dimension, elements],
                    "{name}: {counts:?}"
                );
            }
            Err(error) if cause.is_empty() => panic!("{name}: {error}"),
            error => refused(error, &[cause]),
        }
    }
}

#[test]
#[ignore = "needs DGWAVE_DATA"]
fn sources_and_stations() {
    let events =
        |name: &str| Centroid::parse(&bytes(&format!("sources/CMTSOLUTION_{name}"))).unwrap();
    let squares = events("gcmt")[0]
        .moment
        .into_iter()
        .zip([0.5, 0.5, 0.5, 1.0, 1.0, 1.0])
        .map(|(m, w)| w * m * m);
    close(squares.sum::<f64>().sqrt(), 8.098e18, 1e-4);
    assert_eq!(
        events("pdew")
            .iter()
            .map(|event| event.origin_time.unwrap()[0])
            .collect::<Vec<_>>(),
        [2015.0; 3]
    );
    assert_eq!(events("socal")[0].hypocenter.place, [-118.3792, 34.0745]);
    assert_eq!(events("cartesian")[0].hypocenter.place, [2500.0, 5500.0]);

    assert_eq!(
        PointForce::parse(&bytes("sources/FORCESOLUTION_multiple"))
            .unwrap()
            .len(),
        6
    );
    close(
        PointForce::parse(&bytes("sources/FORCESOLUTION_sthelens")).unwrap()[0].force[1],
        -2e15 / 6_f64.sqrt(),
        1e-12,
    );

    let points = Rupture::parse(&bytes("sources/m5.5_v2.srf"))
        .unwrap()
        .subfaults;
    assert_eq!(
        (
            points.len(),
            points.iter().filter(|p| p.slip_rates[0].is_empty()).count()
        ),
        (729, 91)
    );
    close(
        points
            .iter()
            .map(|p| p.rigidity.unwrap() * p.area * p.slip[0])
            .sum(),
        1.99527e17,
        1e-5,
    );
    let rupture = Rupture::parse(&bytes("sources/rtest_v1.srf")).unwrap();
    assert_eq!(
        (rupture.subfaults.len(), rupture.surplus_line.is_some()),
        (8, true)
    );
    close(
        rupture.subfaults.iter().map(|p| p.area * p.slip[0]).sum(),
        35739.3,
        1e-5,
    );

    for (name, dimension, place) in [
        ("socal", 3, [-118.346, 34.07]),
        ("cartesian", 3, [1e3, 4e3]),
        ("2d", 2, [1e5, 0.0]),
    ] {
        let file = bytes(&format!("stations/STATIONS_{name}"));
        let stations = Stations::parse(&file, dimension).unwrap().stations;
        assert_eq!(
            (stations[0].place, stations.len()),
            (place, file.trim_ascii().split(|&b| b == b'\n').count())
        );
    }
}

#[test]
#[ignore = "needs DGWAVE_DATA"]
fn models_and_topography() {
    let prem = Profile::parse_taup(&bytes("models/prem.nd")).unwrap().rows;
    assert_eq!(
        (prem[0].vp, prem[0].q, prem[prem.len() - 1].depth),
        (5800.0, Some([1456.0, 600.0]), 6371e3)
    );
    let ak135 = Profile::parse_taup(&bytes("models/ak135.tvel"))
        .unwrap()
        .rows;
    assert_eq!((ak135[0].vs, ak135[0].q), (3460.0, None));

    // The least, the greatest and the mean.
    let statistics = |name: &str, given: Option<&[usize]>, shape: [usize; 2]| {
        let array = Array::parse(&bytes(&format!("models/{name}")), 2, given).unwrap();
        assert_eq!(array.shape, shape);
        let values = || array.values.iter().map(|&value| f64::from(value));
        [
            values().fold(f64::MAX, f64::min),
            values().fold(f64::MIN, f64::max),
            values().sum::<f64>() / values().len() as f64,
        ]
    };
    let marmousi = statistics("marmhard.dat", Some(&[384, 122]), [384, 122]);
    assert_eq!(marmousi[..2], [1500.0, 5500.0]);
    close(marmousi[2], 2825.545, 1e-6);
    let [least, greatest, _] = statistics("spyro_vs_example_2D.segy", None, [101, 101]);
    close(greatest + least, 2858.658, 1e-6);
    assert_eq!(
        statistics("seismicmesh_testing.segy", None, [10, 10])[..2],
        [1500.0, 7000.0]
    );
    for name in ["f3_ibm_be.sgy", "f3_ieee_le.sgy"] {
        close(statistics(name, None, [414, 75])[2], 25.128857, 1e-7);
        assert_eq!(
            Array::parse(&bytes(&format!("models/{name}")), 3, None)
                .unwrap()
                .shape,
            [23, 18, 75]
        );
    }

    let surface = |name: &str| Surface::parse(&bytes(&format!("topography/{name}"))).unwrap();
    let Surface::Raster(hugo) = surface("hugo_site.asc") else {
        panic!("not a raster")
    };
    assert_eq!(
        (
            hugo.shape,
            hugo.spacing,
            hugo.heights.iter().filter(|h| h.is_nan()).count()
        ),
        ([76, 55], [10.0; 2], 2028)
    );
    assert!(
        matches!(surface("srtm_colorado.asc"), Surface::Raster(raster) if raster.heights[143 * 144] == 2588.0)
    );
    assert!(
        matches!(surface("sthelens_utm.xyz"), Surface::Points(points, _) if points.len() == 1156)
    );
}

#[test]
#[ignore = "needs DGWAVE_DATA"]
fn damaged_copies_are_read_or_refused() {
    let folders = ["meshes", "models", "sources", "stations", "topography"];
    let mut paths: Vec<_> = folders
        .iter()
        .flat_map(|name| path(name).read_dir().unwrap())
        .map(|e| e.unwrap().path())
        .collect();
    paths.retain(|path| path.metadata().unwrap().len() < 70_000);
    paths.sort();
    let readers = crate::samples::text_formats();
    let config = ProptestConfig {
        cases: config().cases / 50,
        ..config()
    };
    proptest!(config, |(path in prop::sample::select(paths), damages in damages())| {
        let bytes = damaged(std::fs::read(path).unwrap(), &damages);
        check_promises(&bytes);
        readers.iter().for_each(|(read, _)| drop(read(&bytes)));
    });
}
