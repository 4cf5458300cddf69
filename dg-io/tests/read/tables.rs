//! Time series, surfaces, profiles and stations.

use dg_io::read::{Coordinates, Height, Profile, Stations, Surface, Tomography, time_series};

use crate::refused;
use crate::samples::{LAYERS, ND, RASTER, STATIONS, TOMOGRAPHY};

fn receivers(text: &str, dimension: usize) -> Vec<(String, [f64; 2], Height)> {
    let stations = Stations::parse(text.as_bytes(), dimension)
        .unwrap()
        .stations;
    stations
        .into_iter()
        .map(|s| (s.name.unwrap_or_default(), s.place, s.height))
        .collect()
}

#[test]
fn a_table_may_be_laid_out_in_many_ways() {
    let expected = [
        ("Well #1".into(), [1500.0, 0.0], Height::Z(-2.5)),
        ("a,\"b\"".into(), [250.0, 0.0], Height::Z(0.0)),
    ];
    for text in [
        "name,x,z\nWell #1,1500,-2.5\n\"a,\"\"b\"\"\",250,0\n",
        "Well #1, 1500, -2.5,\n\"a,\"\"b\"\"\", 250, 0,\n,,,\n",
        "sep=;\nZ;Easting (km);Owner;Station\n-2,5;1,5;x;Well #1\n0;0,25;;\"a,\"\"b\"\"\"\n",
        "Exported,2021,3\nid\tName\tx\ty\n\t\tkm\tm\n1\tWell #1\t1.5\t-2.5\n2\t\"a,\"\"b\"\"\"\t0.25\t0\n",
        "# z [cm] x_km name\n-250 1.5 \"Well #1\"\n0 0.25 \"a,\"\"b\"\"\"\n",
    ] {
        assert_eq!(receivers(text, 2), expected, "{text}");
    }
}

#[test]
fn damaged_rows_are_never_taken_for_titles() {
    let read = |text: &str| Stations::parse(text.as_bytes(), 2);
    refused(read("name,x,z\nA,n/a,3\nB,1,2\n"), &["line 2", "n/a"]);
    refused(read("name,x,z\nA,,\nB,1,2\n"), &["line 2", "for z"]);
    refused(
        read("name,x,z\n\"A\nB\",1,2\nC,1,2\n"),
        &["line 2", "quote"],
    );
    refused(read("name,x,z\nA,,3\nB,1,2\n"), &["line 2", "for x"]);
    refused(read("A,#VALUE!,3\nB,1,2\nC,1,2\n"), &["line 1", "#VALUE!"]);
    refused(read("name,x,z\nA,1,234.5,3\n"), &["line 2", "thousands"]);
    refused(read("name,x (furlong),z\nA,1,3\n"), &["furlong"]);
    refused(read("name,x\nA,1\nB,2\n"), &["two or more numbers"]);
    refused(
        read("name,x,z\nA,1,3\nB,2,3\nTotal,3,6\n"),
        &["line 4", "total"],
    );
    refused(read("name,x,y,z\nA,1,2,3\n"), &["2D"]);
    refused(time_series(b"NaN 1\n1 2\n2 3\n"), &["line 1"]);
    refused(time_series(b"0 1\n1 2\n1 3\n"), &["line 3", "rise"]);
    refused(time_series(b"3\n0 1\n1 2\n"), &["counts 3 rows"]);
}

#[test]
fn thousands_separators_are_not_guessed() {
    refused(
        time_series(b"0 1,500\n1 2,250\n"),
        &["line 1", "1,500", "ambiguous"],
    );
    refused(
        time_series(b"t,w\n0,\"1,500\"\n1,\"2,250\"\n"),
        &["line 2", "thousands"],
    );
    refused(time_series(b"0,5;1.500\n1;2\n"), &["1.500", "ambiguous"]);
    assert_eq!(time_series(b"0;1,500\n1;2\n").unwrap()[0], [0.0, 1.5]);
    assert_eq!(time_series(b"0,5 1,500\n1 2\n").unwrap()[0], [0.5, 1.5]);
    assert_eq!(
        time_series(b"pressure,time (ms)\n7,0\n8,500\n").unwrap(),
        [[0.0, 7.0], [0.5, 8.0]]
    );
}

#[test]
fn stations_give_latitude_first_in_3d_and_x_first_in_2d() {
    assert_eq!(
        receivers(STATIONS, 3)[1],
        ("BÖRS".into(), [7.5, 45.75], Height::Depth(150.5))
    );
    assert_eq!(
        receivers(STATIONS, 2)[0],
        ("1201".into(), [45.5, 0.0], Height::Z(7.25))
    );
    let headed = Stations::parse(b"lat,lon\n45,7\n", 3).unwrap();
    assert_eq!(
        (headed.coordinates, headed.stations[0].place),
        (Coordinates::Degrees, [7.0, 45.0])
    );
    assert_eq!(
        receivers("1 2 3\n", 3),
        [(String::new(), [1.0, 2.0], Height::Z(3.0))]
    );
    assert_eq!(
        receivers("A 2 3\n", 3),
        [("A".into(), [2.0, 3.0], Height::Depth(0.0))]
    );
    refused(Stations::parse(b"1 2 3\n", 2), &["header"]);
}

#[test]
fn a_raster_runs_from_the_north_and_its_samples_are_at_cell_centres() {
    let read = |text: &str| match Surface::parse(text.as_bytes()) {
        Ok(Surface::Raster(raster)) => raster,
        other => panic!("{other:?}"),
    };
    let raster = read(RASTER);
    assert_eq!(
        (raster.origin, raster.spacing, raster.shape),
        ([105.0, -45.5], [10.0; 2], [3, 2])
    );
    assert_eq!(
        format!("{:?}", raster.heights),
        "[4.0, NaN, 6.25, 1.5, 2.0, 3.0]"
    );
    let other = read(
        &RASTER
            .replace("llcorner", "llcenter")
            .replace("cellsize 10.0", "dx 10\ndy 20"),
    );
    assert_eq!(
        (other.origin, other.spacing),
        ([100.0, -50.5], [10.0, 20.0])
    );
    let changed = |from: &str, to: &str| Surface::parse(RASTER.replace(from, to).as_bytes());
    refused(changed("nrows 2", "nrows 3"), &["line 8", "height 7 of 9"]);
    refused(changed("nrows 2", "nrows 1"), &["line 8", "more heights"]);
    refused(changed("nrows 2", "nrows 1e12"), &["limit"]);
    refused(changed("cellsize 10.0\n", ""), &["no cellsize"]);
}

#[test]
fn point_lists() {
    let read = |text: &str| Surface::parse(text.as_bytes()).unwrap();
    assert_eq!(
        read("2\n0 5\n10 6\n"),
        Surface::Line(vec![[0.0, 5.0], [10.0, 6.0]])
    );
    assert_eq!(
        read("depth,x (km)\n5,1\n"),
        Surface::Line(vec![[1000.0, -5.0]])
    );
    assert_eq!(
        read("1 \t 2 \t 3 \n"),
        Surface::Points(vec![[1.0, 2.0, 3.0]], Coordinates::Unstated)
    );
    assert_eq!(
        read("Lat,Lon,Elevation\n45,7,3\n"),
        Surface::Points(vec![[7.0, 45.0, 3.0]], Coordinates::Degrees)
    );
}

#[test]
fn profiles_come_out_in_si() {
    let rows = |profile: Profile| -> Vec<_> {
        profile
            .rows
            .iter()
            .map(|r| [r.depth, r.vp, r.vs, r.density])
            .collect()
    };
    let nd = Profile::parse_taup(format!("/* 1 2 3 4\n5 6 7 8 */\n{ND}").as_bytes()).unwrap();
    assert_eq!((nd.rows[2].q, nd.rows[2].line), (Some([900.0, 400.0]), 6));
    assert_eq!(rows(nd)[3], [50e3, 8250.0, 4750.0, 3500.0]);
    let tvel = Profile::parse_taup(b"model 91 - P\nmodel 91 - S\n0 5.5 3.25 2.75\n").unwrap();
    assert_eq!(rows(tvel), [[0.0, 5500.0, 3250.0, 2750.0]]);
    let numbered = Profile::parse_taup(b"1066a - P\n1066a - S\n0 5.5 3.25 2.75\n").unwrap();
    assert_eq!(rows(numbered), [[0.0, 5500.0, 3250.0, 2750.0]]);
    let layers = [
        [0.0, 800.0, 400.0, 1900.0],
        [10.5, 800.0, 400.0, 1900.0],
        [10.5, 2000.0, 1000.5, 2200.0],
    ];
    assert_eq!(
        rows(Profile::parse_table(LAYERS.as_bytes()).unwrap()),
        layers
    );
    let table = "rho (g/cm³),Vs (km/s),Vp [km/s],z\n2,1,2,0\n2.5,1.5,3,-100\n";
    assert_eq!(
        rows(Profile::parse_table(table.as_bytes()).unwrap())[1],
        [100.0, 3000.0, 1500.0, 2500.0]
    );
    let one_q = Profile::parse_table(b"depth,vp,vs,rho,Q\n0,2000,1000,2000,40\n").unwrap();
    assert_eq!(one_q.rows[0].q, Some([40.0; 2]));
    refused(
        Profile::parse_table(b"z,vp,vs,rho\n-200,3000,1700,2400\n0,2000,1100,2100\n"),
        &["top down"],
    );
    refused(
        Profile::parse_taup(b"5 6 3 2\n4 6 3 2\n"),
        &["line 2", "top down"],
    );
    refused(
        Profile::parse_taup(b"0 6 3 2\n4 6 3\n"),
        &["line 2", "3 numbers"],
    );
    refused(
        Profile::parse_table(b"depth,vp,rho\n0,1,2\n"),
        &["headed vs"],
    );
}

#[test]
fn missing_cells_are_marked_as_gdal_writes_them() {
    for (mark, cell) in [
        ("-9999.8999999999996362", "-9999.900390625"),
        ("1e+20", "1.0000000200408773427e+20"),
        ("-inf", "-inf"),
        ("null", "null"),
    ] {
        let text = format!(
            "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value {mark}\n{cell} 3\n1 2\n"
        );
        let Surface::Raster(raster) = Surface::parse(text.as_bytes()).unwrap() else {
            panic!("{mark}")
        };
        let missing: Vec<bool> = raster
            .heights
            .iter()
            .map(|height| height.is_nan())
            .collect();
        assert_eq!(missing, [false, false, true, false], "{mark}");
    }
}

#[test]
fn a_header_keeps_a_station_buried() {
    for header in [
        "# sta net lat lon elev bur",
        "stnm knetwk stla stlo stel stdp",
        "Station Network Latitude Longitude Elevation dep",
    ] {
        let text = format!("{header}\n{STATIONS}");
        assert_eq!(receivers(&text, 3), receivers(STATIONS, 3), "{header}");
        let file = Stations::parse(text.as_bytes(), 3).unwrap();
        assert!(file.warnings.is_empty() && file.has_unused_elevations);
    }
    let in_2d = format!("# sta net x z elev burial\n{STATIONS}");
    assert_eq!(receivers(&in_2d, 2), receivers(STATIONS, 2));
}

#[test]
fn numbered_names_and_lengths_with_units_are_read() {
    let expected = |name: &str| (name.to_owned(), [400.0, 0.0], Height::Z(-20.0));
    for (text, name) in [
        ("name,x,z\n#1,400,-20\n#2,5,6\n", "#1"),
        ("#1 400 -20\nB 5 6\n", "#1"),
        ("A 400m -20m\nB 5 6\n", "A"),
        ("name,x,z\nA,0.4 km,-20m\nB,5,6\n", "A"),
        ("400m -20\n5 6\n", ""),
    ] {
        let found = receivers(text, 2);
        assert_eq!((found.len(), &found[0]), (2, &expected(name)), "{text}");
    }
    refused(
        Stations::parse(b"A 400x 20y\nB 5 6\n", 2),
        &["line 1", "20y"],
    );
}

#[test]
fn what_is_left_out_of_a_table_is_told() {
    for (text, words) in [
        ("name,x,z,gain,spare\nA,1,2,3,0\n", "column `gain` is"),
        ("name,x,z,depth\nA,1,2,3\n", "column `z` is"),
        ("name,x,z,dep\nA,1,2,3\n", "column `dep` is"),
        ("A XX 1 2 0 30\n", "column 6 is"),
        ("name,x,z\n#A,1,2\nB,3,4\n", "line 2 looks"),
        ("name x z\n7 3 4\n#8 1 2\n% 9 1 2\n", "lines 3, 4 look"),
        ("A 1 2\nname x z\nB 3 4\n", "line 1 looks"),
    ] {
        let file = Stations::parse(text.as_bytes(), 2).unwrap();
        assert_eq!((file.stations.len(), file.warnings.len()), (1, 1), "{text}");
        assert!(file.warnings[0].starts_with(words), "{:?}", file.warnings);
    }
    let profile = Profile::parse_table(b"depth vp(km/s) vs rho Qkappa\n0 2 1.5 2000 90\n").unwrap();
    assert_eq!(
        (profile.rows[0].vs, profile.depths_may_be_km),
        (1500.0, true)
    );
    assert_eq!(profile.warnings, ["column `Qkappa` is not used"]);
}

#[test]
fn a_surface_may_open_with_counts() {
    for (rows, counts) in [
        (
            "0 0 5\n9 0 6\n0 9 7\n9 9 8\n",
            &["4", "4.0", "2 2", "4 3", "2 2\nx y z"][..],
        ),
        ("0,5\n7,6\n9,8\n", &["3", "3,", "3,2", "3 points"]),
    ] {
        for count in counts {
            let found = Surface::parse(format!("{count}\n{rows}").as_bytes());
            assert_eq!(
                found.unwrap(),
                Surface::parse(rows.as_bytes()).unwrap(),
                "{count}"
            );
        }
    }
}

#[test]
fn tomography_rows_are_placed_by_their_coordinates() {
    let model = Tomography::parse(TOMOGRAPHY.as_bytes()).unwrap();
    assert_eq!(
        (&model.origin[..], &model.spacing[..], &model.shape[..]),
        (&[0.0, -50.0][..], &[100.5, 50.0][..], &[2, 2][..])
    );
    assert_eq!(model.columns[0], [3000.0, 2000.0, 3100.0, 2100.0]);
    let changed = |from: &str, to: &str| Tomography::parse(TOMOGRAPHY.replace(from, to).as_bytes());
    refused(changed("2 2\n", "2 3\n"), &["6 points", "4 rows"]);
    refused(
        changed("100.5 0.0 2100", "60.0 0.0 2100"),
        &["line 8", "not on"],
    );
    refused(
        changed("100.5 0.0 2100", "0.0 0.0 2100"),
        &["line 8", "twice"],
    );
    refused(changed("2100.0 ", ""), &["line 8", "4 numbers"]);
}
