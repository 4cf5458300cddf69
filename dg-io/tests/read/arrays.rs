//! Grids of samples.

use dg_io::read::{Array, TraceOrder};

use crate::refused;
use crate::samples::{GRID, npy, segy};

const SIX: [f32; 6] = [1500.0, 1662.5, 1700.25, 1800.0, 1911.1, 2000.7];

fn bytes<const N: usize>(values: [f32; 6], encode: impl Fn(f32) -> [u8; N]) -> Vec<u8> {
    values.into_iter().flat_map(encode).collect()
}

#[test]
fn raw_samples_need_a_shape_that_fits() {
    let raw = bytes(SIX, f32::to_le_bytes);
    assert_eq!(Array::parse(&raw, 2, Some(&[2, 3])).unwrap().values, SIX);
    refused(Array::parse(&raw, 2, None), &["give the shape"]);
    refused(Array::parse(&raw, 2, Some(&[2, 4])), &["24 bytes", "32"]);
    refused(Array::parse(&raw, 2, Some(&[1, 3])), &["f64"]);
    refused(Array::parse(&raw, 2, Some(&[usize::MAX, 3])), &["limit"]);
    refused(
        Array::parse(&bytes(SIX, f32::to_be_bytes), 2, Some(&[2, 3])),
        &["big-endian"],
    );
}

#[test]
fn npy_of_each_type_and_order() {
    let read = |file: Vec<u8>| Array::parse(&file, 2, None).unwrap();
    let plain = read(npy("<f4", "False", "(2, 3)", &bytes(SIX, f32::to_le_bytes)));
    assert_eq!(
        (&plain.shape[..], &plain.values[..]),
        (&[2, 3][..], &SIX[..])
    );
    assert_eq!(
        read(npy(
            ">f8",
            "False",
            "(2, 1, 3)",
            &bytes(SIX, |x| f64::from(x).to_be_bytes())
        )),
        plain
    );
    let by_columns = [0, 3, 1, 4, 2, 5].map(|i| SIX[i]);
    assert_eq!(
        read(npy(
            "<f4",
            "True",
            "(2L, 3L)",
            &bytes(by_columns, f32::to_le_bytes)
        )),
        plain
    );
    assert_eq!(
        read(npy("<i2", "False", "(1, 2)", &[0xFE, 0xFF, 1, 1])).values,
        [-2.0, 257.0]
    );
    let file = npy("<f4", "False", "(2, 3)", &[0; 24]);
    refused(
        Array::parse(&file, 2, Some(&[3, 2])),
        &["[2, 3], not [3, 2]"],
    );
    refused(Array::parse(&file, 3, None), &["3 axes"]);
    refused(
        Array::parse(&npy("<c8", "False", "(1, 1)", &[0; 8]), 2, None),
        &["<c8"],
    );
    refused(
        Array::parse(&npy("<f4", "False", "(60000, 60000)", &[]), 2, None),
        &["cut short"],
    );
}

#[test]
fn segy_in_either_number_format_and_byte_order() {
    // -118.625 is -0x76.A, so its IBM exponent is 64 + 2.
    let ibm = [0xC276_A000, 0x4110_0000, 0];
    let ieee = [-118.625, 1.0, 0.0].map(f32::to_bits);
    for big_endian in [true, false] {
        for file in [segy(1, big_endian, &ibm), segy(5, big_endian, &ieee)] {
            let array = Array::parse(&file, 2, None).unwrap();
            assert_eq!(
                (array.shape, array.values),
                (vec![4, 3], [-118.625, 1.0, 0.0].repeat(4))
            );
            assert_eq!(Array::parse(&file, 3, None).unwrap().shape, [2, 2, 3]);
            assert_eq!(
                Array::parse(&file, 3, Some(&[4, 1, 3])).unwrap().shape,
                [4, 1, 3]
            );
            refused(Array::parse(&file, 2, Some(&[3, 4])), &["[4, 3]"]);
            refused(
                Array::parse(&file[..file.len() - 1], 2, None),
                &["trace 4", "byte 4356"],
            );
        }
    }
    refused(
        Array::parse_segy(&segy(4, true, &ibm), 2, None),
        &["format code"],
    );
}

#[test]
fn segy_with_extended_headers_and_a_trailer() {
    let plain = segy(2, true, &[7, -7_i32 as u32]);
    let mut last = [b' '; 3200];
    last[..16].copy_from_slice(b"((SEG: EndText))");
    for blocks in [2_i16, -1] {
        let mut file = [
            &plain[..3600],
            &[b' '; 3200],
            &last,
            &plain[3600..],
            &[b' '; 3200],
        ]
        .concat();
        (file[3500], file[3531], file[3221], file[3271]) = (2, 1, 0, 2);
        file[3504..3506].copy_from_slice(&blocks.to_be_bytes());
        assert_eq!(
            Array::parse(&file, 2, None).unwrap().values,
            [7.0, -7.0].repeat(4)
        );
    }
}

/// Traces of one-byte samples, each of which has its own length in its header.
fn traces(lengths: &[u8]) -> Vec<u8> {
    let mut file = segy(8, true, &[1])[..3600].to_vec();
    for &length in lengths {
        let mut header = [0; 240];
        header[115] = length;
        file.extend(header.into_iter().chain(1..=length));
    }
    file
}

#[test]
fn segy_is_not_misread_where_a_wrong_length_fits_by_chance() {
    let shape = |file: &[u8]| Array::parse(file, 2, None).unwrap().shape;
    // Four traces of 80 samples are as long as five of 16, which the binary header claims.
    let mut file = traces(&[80; 4]);
    file[3221] = 16;
    assert_eq!(shape(&file), [4, 80]);
    let mut file = traces(&[5, 4, 6, 5]);
    file[3221] = 5;
    refused(Array::parse(&file, 2, None), &["trace 2 has 4 samples"]);

    // A trailer record is as long as ten such traces.
    let mut file = [traces(&[80; 4]), vec![b' '; 3200]].concat();
    file[3500] = 2;
    file[3528..3532].fill(0xFF);
    refused(Array::parse(&file, 2, None), &["trailer"]);
    file[3519] = 4;
    assert_eq!(shape(&file), [4, 80]);

    // Revision 0 may have anything in place of the number of extended headers.
    let mut file = traces(&[80; 14]);
    file[3505] = 1;
    assert_eq!(shape(&file), [14, 80]);
    let padded = |text: &[u8]| [text, &[0x40; 3200][text.len()..]].concat();
    assert_eq!(
        shape(&[&file[..3600], &padded(b""), &file[3600..]].concat()),
        [14, 80]
    );

    file[3504..3506].fill(0xFF);
    // "((SEG: ENDTEXT))" in EBCDIC.
    let last = padded(b"\x4D\x4D\xE2\xC5\xC7\x7A\x40\xC5\xD5\xC4\xE3\xC5\xE7\xE3\x5D\x5D");
    assert_eq!(
        shape(&[&file[..3600], &padded(b"see EndText"), &last, &file[3600..]].concat()),
        [14, 80]
    );

    file[3296..3300].copy_from_slice(&[2, 1, 4, 3]);
    refused(Array::parse(&file, 2, None), &["swapped in pairs"]);
}

#[test]
fn text_has_a_shape_only_as_a_matrix() {
    let read = |text: &str, shape| Array::parse(text.as_bytes(), 2, shape);
    assert_eq!(read(GRID, None).unwrap().shape, [2, 3]);
    refused(read(GRID, Some(&[3, 2])), &["[2, 3], not [3, 2]"]);
    assert_eq!(
        read("1 2 3 4\n5 6\n", Some(&[3, 2])).unwrap().values,
        [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]
    );
    refused(read("1 2 3 4\n5 6\n", None), &["line 2"]);
    refused(read("about 1 2\n3 4\n5 6\n", None), &["line 1", "about"]);
    refused(read("\"1,500.5\",\"1,600\"\n", None), &["1,500.5"]);
    refused(read("1\u{A0}500,5;1\u{A0}600\n", None), &["500,5"]);
    refused(read("NaN 2\n3 4\n", None), &["line 1", "NaN"]);
    refused(read("1\n2\n3\n", Some(&[2, 2])), &["3 samples"]);
}

#[test]
fn the_shape_settles_what_a_lone_comma_is() {
    let read = |shape| Array::parse(b"1500,5\n1600,25\n", 2, shape);
    assert_eq!(read(Some(&[1, 2])).unwrap().values, [1500.5, 1600.25]);
    assert_eq!(
        read(Some(&[2, 2])).unwrap().values,
        [1500.0, 5.0, 1600.0, 25.0]
    );
    refused(read(None), &["ambiguous"]);
}

/// One trace of one sample, 10 × inline + crossline, for each pair.
fn cube(numbers: &[[i32; 2]]) -> Vec<u8> {
    let mut file = segy(5, true, &[0])[..3600].to_vec();
    for &[inline, crossline] in numbers {
        let mut header = [0; 240];
        header[188..192].copy_from_slice(&inline.to_be_bytes());
        header[192..196].copy_from_slice(&crossline.to_be_bytes());
        file.extend(header);
        file.extend(((10 * inline + crossline) as f32).to_be_bytes());
    }
    file
}

#[test]
fn a_cube_is_placed_by_its_line_numbers_in_any_order() {
    let sorted = [[-1, 3], [-1, 5], [-1, 7], [1, 3], [1, 5], [1, 7]];
    let expected = [-7.0, -5.0, -3.0, 13.0, 15.0, 17.0];
    // All 720 orders.
    for code in 0..720 {
        let (mut left, mut rest) = (sorted.to_vec(), code);
        let mut pick = |n: usize| {
            let taken = left.remove(rest % n);
            rest /= n;
            taken
        };
        let file = cube(&[6, 5, 4, 3, 2, 1].map(&mut pick));
        for shape in [None, Some(&[2, 3, 1][..])] {
            let array = Array::parse(&file, 3, shape).unwrap();
            assert_eq!(
                (array.shape, array.values),
                (vec![2, 3, 1], expected.to_vec())
            );
            assert_eq!(array.trace_order == TraceOrder::Sorted, code > 0);
        }
    }
    let by_crossline = cube(&[0, 3, 1, 4, 2, 5].map(|i| sorted[i]));
    let as_they_come = [-7.0, 13.0, -5.0, 15.0, -3.0, 17.0];
    let kept = Array::parse_segy_unsorted(&by_crossline, 3, None).unwrap();
    assert_eq!(
        (kept.shape, kept.values),
        (vec![3, 2, 1], as_they_come.to_vec())
    );
    let described = Array::parse(&by_crossline, 3, Some(&[3, 2, 1])).unwrap();
    assert_eq!(
        (described.trace_order, described.values),
        (TraceOrder::Unsorted, as_they_come.to_vec())
    );

    let misshapen = Array::parse(&cube(&sorted), 3, Some(&[3, 2, 1])).unwrap();
    assert_eq!(misshapen.trace_order, TraceOrder::Unsorted);

    let falling = cube(&[[2, 0], [2, 0], [1, 0], [1, 0]]);
    assert_eq!(
        Array::parse(&falling, 3, None).unwrap().values,
        [10.0, 10.0, 20.0, 20.0]
    );
    let read = |numbers: &[[i32; 2]]| Array::parse(&cube(numbers), 3, None);
    refused(
        read(&[[1, 1], [1, 2], [2, 2], [2, 3]]),
        &["4 traces", "2 inlines by 3"],
    );
    refused(
        read(&[[1, 1], [1, 2], [2, 1], [2, 1]]),
        &["inline 2 and crossline 1"],
    );
    refused(read(&[[1, 1], [2, 1], [4, 1]]), &["1, 2 and 4"]);
}

#[test]
fn segy_traces_may_have_extra_headers() {
    // The minor revision, bytes 3507 to 3510, and the count in the first extension.
    for (minor, most, own, extra) in [
        (0, [0, 0, 0, 1], 0, 1),
        (1, [0, 2, 0, 0], 0, 2),
        (0, [0, 0, 0, 3], 1, 1),
        (1, [0, 3, 0, 0], 2, 2),
    ] {
        let mut file = traces(&[]);
        (file[3221], file[3500], file[3501]) = (3, 2, minor);
        file[3506..3510].copy_from_slice(&most);
        for trace in 0..4 {
            let mut headers = vec![0; 240 * (1 + extra)];
            (headers[115], headers[240 + 157]) = (3, own);
            file.extend(headers.into_iter().chain([trace, 8, 9]));
        }
        let array = Array::parse(&file, 2, None).unwrap();
        assert_eq!(
            (array.shape, &array.values[9..]),
            (vec![4, 3], &[3.0, 8.0, 9.0][..])
        );
    }
}

#[test]
fn raw_samples_that_spell_text_are_still_raw() {
    // Every constant of two decimals up to 100, and of one up to 10 000. 2.8 is "333@".
    let hundredths = (1..10_000).map(|n| n as f32 / 100.0);
    for value in hundredths.chain((1..100_000).map(|n| n as f32 / 10.0)) {
        let array = Array::parse(&value.to_le_bytes().repeat(4), 2, Some(&[2, 2]));
        assert_eq!(array.unwrap().values, [value; 4]);
    }
    refused(
        Array::parse(&b"333@".repeat(4), 2, None),
        &["give the shape"],
    );
    // Text of four bytes a sample stays text, whole or damaged.
    let read = |text: &[u8]| Array::parse(text, 2, Some(&[1, 2]));
    assert_eq!(read(b"1.5\n2.5\n").unwrap().values, [1.5, 2.5]);
    refused(read(b"1.5\n2.x\n"), &["line 2"]);
}
