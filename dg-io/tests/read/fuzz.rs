//! No damage to a file makes a reader panic, or return data that breaks its own promises.
//!
//! `PROPTEST_CASES=1000000 cargo test -p dg-io --test read fuzz` searches for longer.

use dg_io::read::gmsh::Gmsh;
use dg_io::read::{Array, Surface};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::samples::{Reader, binary_formats, text_formats};

#[derive(Clone, Debug)]
pub enum Damage {
    Cut,
    Set(u8),
    Remove(usize),
    Insert(&'static [u8]),
    Overwrite(&'static [u8]),
    ReplaceWord(&'static [u8]),
    Repeat(usize),
}

const TOKENS: &[&[u8]] = &[
    b"0",
    b"1",
    b"2",
    b"3",
    b"-1",
    b"",
    b"4294967295",
    b"18446744073709551615",
    b"-9223372036854775808",
    b"999999999",
    b"1e308",
    b"1e-320",
    b"NaN",
    b"1,500",
    b"\n",
    b"\"",
    b",",
    b";",
    b"\t",
    b":",
    b" #",
    b"(",
    b"/*",
    "é\u{2212}".as_bytes(),
    b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF",
    b"\xFF\xFF\xFF\x7F",
    b"\0\0\0\x80",
    b"\0\0\0\0",
    b"\x02\0",
    b"\xFF\xFE",
    b"\n$Nodes\n",
    b"\n$PartitionedEntities\n",
    b"POINTS",
    b"x",
    b"depth",
];

pub fn damages() -> impl Strategy<Value = Vec<(Index, Damage)>> {
    let damage = prop_oneof![
        1 => Just(Damage::Cut),
        3 => any::<u8>().prop_map(Damage::Set),
        2 => (1..30_usize).prop_map(Damage::Remove),
        3 => select(TOKENS).prop_map(Damage::Insert),
        3 => select(TOKENS).prop_map(Damage::Overwrite),
        8 => select(TOKENS).prop_map(Damage::ReplaceWord),
        1 => (1..200_usize).prop_map(Damage::Repeat),
    ];
    prop::collection::vec((any::<Index>(), damage), 1..4)
}

pub fn damaged(mut bytes: Vec<u8>, damages: &[(Index, Damage)]) -> Vec<u8> {
    for (index, damage) in damages {
        // SEG-Y's text header is never read, so the damage goes to the binary one.
        let is_segy = bytes.len() > 3600 && bytes[..8] == [0x40; 8];
        let at = if is_segy {
            3200 + index.index(400)
        } else {
            index.index(bytes.len() + 1)
        };
        let upto = |length: usize| at..(at + length).min(bytes.len());
        let (range, new) = match *damage {
            Damage::Cut => (at..bytes.len(), vec![]),
            Damage::Set(byte) => (upto(1), vec![byte]),
            Damage::Remove(length) => (upto(length), vec![]),
            Damage::Insert(token) => (at..at, token.to_vec()),
            Damage::Overwrite(token) => (upto(token.len()), token.to_vec()),
            Damage::Repeat(length) => (at..at, bytes[upto(length)].to_vec()),
            Damage::ReplaceWord(token) => {
                let start = bytes[..at]
                    .iter()
                    .rposition(u8::is_ascii_whitespace)
                    .map_or(0, |i| i + 1);
                let end = bytes[at..]
                    .iter()
                    .position(u8::is_ascii_whitespace)
                    .map_or(bytes.len(), |i| at + i);
                (start..end, token.to_vec())
            }
        };
        bytes.splice(range, new);
    }
    bytes
}

/// Checks the promises on which callers index without looking.
pub fn check_promises(bytes: &[u8]) {
    if let Ok(mesh) = Gmsh::parse(bytes) {
        let used = mesh
            .elements
            .iter()
            .chain(&mesh.faces)
            .chain(mesh.periodic_pairs.as_flattened());
        assert!(
            used.copied()
                .all(|vertex| (vertex as usize) < mesh.vertices.len())
        );
        assert!(mesh.vertices.as_flattened().iter().all(|x| x.is_finite()));
        assert_eq!(
            mesh.elements.len(),
            (mesh.dimension + 1) * mesh.element_labels.len()
        );
        assert_eq!(mesh.faces.len(), mesh.dimension * mesh.face_labels.len());
        assert!(mesh.element_labels.iter().all(|label| {
            mesh.regions
                .iter()
                .any(|group| group.labels.contains(label))
        }));
    }
    for axes in [2, 3] {
        if let Ok(array) = Array::parse(bytes, axes, None) {
            assert_eq!(
                (array.shape.len(), array.shape.iter().product()),
                (axes, array.values.len())
            );
            assert!(!array.values.is_empty());
        }
    }
    if let Ok(Surface::Raster(raster)) = Surface::parse(bytes) {
        assert_eq!(raster.heights.len(), raster.shape[0] * raster.shape[1]);
    }
}

pub fn config() -> ProptestConfig {
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() {
        ProptestConfig::default().cases
    } else {
        20_000
    };
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn formats() -> Vec<(Reader, Vec<u8>)> {
    text_formats()
        .into_iter()
        .map(|(read, text)| (read, text.into_bytes()))
        .chain(binary_formats())
        .collect()
}

#[test]
fn damaged_files_are_read_or_refused() {
    let formats = formats();
    proptest!(config(), |((_, file) in select(formats.clone()), other in any::<Index>(), damages in damages())| {
        let own = formats.iter().filter(|(_, sample)| *sample == file);
        let bytes = damaged(file.clone(), &damages);
        for (read, _) in own.chain([other.get(&formats)]) {
            if let Err(error) = read(&bytes) {
                prop_assert!(error.to_string().len() < 1000, "{error}");
            }
        }
        check_promises(&bytes);
    });
}

#[test]
fn a_binary_file_cut_anywhere_is_refused() {
    for (read, file) in binary_formats() {
        let whole = read(&file).unwrap();
        // SEG-Y does not count its traces, so a cut between two of them leaves a smaller valid file.
        let is_between_traces =
            |length: usize| length > 3600 && (length - 3600).is_multiple_of(248);
        for length in (0..file.len()).filter(|&length| !is_between_traces(length)) {
            assert!(
                read(&file[..length]).map_or(true, |data| data == whole),
                "cut to {length} of {}",
                file.len()
            );
        }
    }
}
