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
        Centroid::parse(CMT.replace("Mrp:", "Mpr:").as_bytes()),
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
        &["line 7", "0, 1, 2, 3 or 4"],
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
