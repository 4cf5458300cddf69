//! CMTSOLUTION, FORCESOLUTION and SRF.

use dg_io::read::{Centroid, Coordinates, ForceShape, PointForce, Rupture};

use crate::samples::{CMT, FORCE, SRF};
use crate::{close, refused};

#[test]
fn a_moment_tensor_turns_from_up_south_east_to_east_north_up() {
    let events =
        Centroid::parse(format!("{CMT}\n{}", CMT.replace("0159A", "0159B")).as_bytes()).unwrap();
    let event = &events[1];
    assert_eq!((events.len(), event.name.as_str()), (2, "202003140159B"));
    assert_eq!(
        event.origin_time,
        Some([2020.0, 3.0, 14.0, 1.0, 59.0, 26.5])
    );
    let place = &event.hypocenter;
    assert_eq!(
        (
            place.place,
            place.depth,
            place.time_shift,
            event.half_duration
        ),
        ([7.5, 45.25], 2500.0, 1.5, 0.75)
    );
    assert_eq!(place.coordinates, Coordinates::Degrees);

    // The sample's tensor in (r, t, p), and the axes x, y and z in that frame.
    let tensor = [[1.0, 4.0, 5.0], [4.0, 2.0, 6.0], [5.0, 6.0, -3.0]];
    let axes = [[0.0, 0.0, 1.0], [0.0, -1.0, 0.0], [1.0, 0.0, 0.0]];
    for (found, (a, b)) in
        event
            .moment
            .into_iter()
            .zip([(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)])
    {
        let expected: f64 = (0..9)
            .map(|k| axes[a][k / 3] * tensor[k / 3][k % 3] * axes[b][k % 3])
            .sum();
        close(found, expected * 1e13, 1e-15);
    }
}

#[test]
fn a_force_has_its_factor_for_a_size() {
    let force = &PointForce::parse(FORCE.as_bytes()).unwrap()[0];
    for (found, expected) in force.force.into_iter().zip([2e10, -3e10, 6e10]) {
        close(found, expected, 1e-15);
    }
    assert_eq!(
        (force.shape, force.width, force.hypocenter.place),
        (ForceShape::Ricker, 2.5, [1000.0, 4000.0])
    );
    let old = FORCE
        .replace("source time function:            1\n", "")
        .replace("hdurorf0::", "f0:");
    assert_eq!(&PointForce::parse(old.as_bytes()).unwrap()[0], force);
    let external = PointForce::parse(format!("{FORCE}./DATA/stf.txt\n{FORCE}").as_bytes()).unwrap();
    assert_eq!(
        external[0].hypocenter.time_function_file.as_deref(),
        Some("./DATA/stf.txt")
    );
}

#[test]
fn incomplete_and_mistaken_source_files_are_refused() {
    refused(
        Centroid::parse(CMT.replace("Mrp:       5.000000e+20\n", "").as_bytes()),
        &["line 2", "mrp"],
    );
    refused(
        Centroid::parse(CMT.replace("2.5000", "deep").as_bytes()),
        &["line 7", "deep"],
    );
    refused(
        Centroid::parse(format!("{CMT}{}", &CMT[..50]).as_bytes()),
        &["line 14", "cut short"],
    );
    refused(Centroid::parse(FORCE.as_bytes()), &["kind"]);
    refused(
        PointForce::parse(FORCE.replace("  1\n", "  7\n").as_bytes()),
        &["line 7", "0 to 6"],
    );
    refused(Rupture::parse(CMT.as_bytes()), &["line 1", "SRF version"]);
    refused(
        Rupture::parse(SRF.replacen("2.0", "3.0", 1).as_bytes()),
        &["version"],
    );
    refused(
        Rupture::parse(&SRF.as_bytes()[..SRF.rfind("POINTS").unwrap()]),
        &["cut short"],
    );
    refused(
        Rupture::parse(SRF.replace("50.0 3", "50.0 999999999999").as_bytes()),
        &["line 12", "slip rate"],
    );
    refused(
        Rupture::parse(SRF.replace("50.0 3", "50.0 2").as_bytes()),
        &["line 11", "POINTS"],
    );
}

#[test]
fn a_rupture_comes_out_in_si() {
    let rupture = Rupture::parse(SRF.as_bytes()).unwrap();
    let [first, second] = &rupture.subfaults[..] else {
        panic!("{rupture:?}")
    };
    assert_eq!(
        (first.place, first.depth, first.area),
        ([7.5, 45.25], 1500.0, 1e6)
    );
    assert_eq!(
        [
            first.strike,
            first.dip,
            first.rake,
            first.start,
            first.interval
        ],
        [30.0, 60.0, 90.0, 0.5, 0.25]
    );
    assert_eq!(
        (first.rigidity, second.rigidity),
        (Some(2500.0 * 3000.0 * 3000.0), None)
    );
    assert_eq!(
        (first.slip, &first.slip_rates),
        (
            [0.5, 0.0, 0.25],
            &[vec![0.0, 2.0, 0.0], vec![], vec![0.0, 1.0]]
        )
    );

    let old = Rupture::parse(
        b"1.0\nPOINTS 1\n7 45 1 0 90 1e4 0 0.5\n0 100 1 0 0 0 0\n200\n7 46 1 0 90 1e4 0 0.5\n",
    )
    .unwrap();
    assert_eq!(
        (
            old.subfaults[0].slip[0],
            old.subfaults[0].rigidity,
            old.surplus_line
        ),
        (1.0, None, Some(6))
    );
}

#[test]
fn the_upward_component_may_be_labelled_z() {
    let force = |text: &str| PointForce::parse(text.as_bytes()).unwrap()[0].force;
    assert!(FORCE.contains("Z_UP"));
    assert_eq!(force(&FORCE.replace("Z_UP", "Z")), force(FORCE));
}

/// The file with another label on one line.
fn relabelled(text: &str, index: usize, label: &str) -> String {
    let change = |(i, line): (usize, &str)| match line.rsplit_once(':') {
        Some((_, value)) if i == index => format!("{label}{value}\n"),
        _ => format!("{line}\n"),
    };
    text.lines().enumerate().map(change).collect()
}

#[test]
fn any_label_may_be_another_word() {
    let force = FORCE.replace("  1\n", "  2\n");
    for label in ["lonorUTM?x:", "value:", "wert"] {
        for index in 1..11 {
            let file = relabelled(&force, index, label).repeat(2);
            let found = PointForce::parse(file.as_bytes()).unwrap();
            assert_eq!(found.len(), 2);
            assert_eq!(
                found[0],
                PointForce::parse(force.as_bytes()).unwrap()[0],
                "{file}"
            );
        }
        for index in 2..13 {
            let mut found = Centroid::parse(relabelled(CMT, index, label).as_bytes()).unwrap();
            found[0].hypocenter.coordinates = Coordinates::Degrees;
            assert_eq!(found, Centroid::parse(CMT.as_bytes()).unwrap());
        }
    }
}

#[test]
fn labels_out_of_place_are_told() {
    let read = |text: &str| {
        PointForce::parse(text.as_bytes())
            .unwrap()
            .remove(0)
            .hypocenter
    };
    let twice = relabelled(FORCE, 4, "latorUTM:");
    assert_eq!(read(&twice).place, [1000.0, 4000.0]);
    assert!(read(&twice).warning.unwrap().contains("line 5"));
    let swapped = read(&relabelled(&twice, 3, "longorUTM:"));
    assert_eq!(swapped.place, [4000.0, 1000.0]);
    assert!(swapped.warning.unwrap().contains("by their labels"));
    // Without its depth, a block has as many lines as one of the older kind.
    refused(
        PointForce::parse(FORCE.replace("depth:          0.125\n", "").as_bytes()),
        &["depth"],
    );
}

#[test]
fn a_rupture_needs_no_version() {
    let old = "1.0\nPOINTS 1\n7 45 1 0 90 1e4 0 0.5\n0 100 1 0 0 0 0\n200\n";
    for file in [SRF, old] {
        assert_eq!(
            Rupture::parse(&file.as_bytes()[3..]).unwrap(),
            Rupture::parse(file.as_bytes()).unwrap()
        );
    }
}
