//! A small file of each format, and each reader as a function from bytes to a description.

use dg_io::read::gmsh::Gmsh;
use dg_io::read::{
    Array, Centroid, PointForce, Profile, ReadError, Rupture, Stations, Surface, Tomography,
    time_series,
};

/// A 2 x 1 rectangle in the xz plane: a quadrilateral, and two triangles that are also in a second group.
pub const MSH2: &str = r#"$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
3
1 7 "sea floor"
2 1 "grès"
2 2 "east"
$EndPhysicalNames
$Nodes
6
0 0.0 5.5 0.0
10 1.0 5.5 0.0
20 2.0 5.5 0.0
30 0.0 5.5 1.0
40 1.0 5.5 1.0
9000 2.0 5.5 1.0
$EndNodes
$Elements
8
1 15 2 0 1 0
2 1 2 7 1 30 40
3 1 2 7 1 40 9000
4 3 2 1 1 0 10 40 30
5 2 2 1 2 10 20 9000
6 2 2 2 2 10 20 9000
7 2 2 1 2 10 40 9000
8 2 2 2 2 10 40 9000
$EndElements
$Periodic
1
1 3 4
Affine 1 0 0 2 0 1 0 0 0 0 1 0 0 0 0 1
2
20 0
9000 30
$EndPeriodic
"#;

/// One value in a section of version 4.1.
enum Item {
    Int(i32),
    Size(u64),
    Real(f64),
}

/// Two tetrahedra, one of second order, with a tagged face and parametric nodes.
/// `binary` gives the bytes in a size, and whether the file is big-endian.
pub fn msh4(binary: Option<(usize, bool)>) -> Vec<u8> {
    // i, s and r give the type of the values that follow.
    let sections = [
        (
            "Entities",
            "s 0 0 1 2  i 1 r 0 0 0 1 1 0 s 1 i -5 s 0  i 1 r 0 0 0 1 1 1 s 1 i 3 s 1 i 1  i 2 r 0 0 -2.5 1 1 0 s 1 i 4 s 0",
        ),
        (
            "Nodes",
            "s 2 6 1 6  i 2 1 1 s 3 1 2 3 r 0 0 0 0.5 0.5 1 0 0 0.5 0.5 0 1 0 0.5 0.5  i 3 1 0 s 3 4 5 6 r 0 0 1 0 0 -2.5 9 9 9",
        ),
        (
            "Elements",
            "s 3 3 1 3  i 2 1 2 s 1 1 1 2 3  i 3 1 4 s 1 2 1 2 3 4  i 3 2 11 s 1 3 1 2 3 5 6 6 6 6 6 6",
        ),
    ];
    let mut file = vec![];
    let put = |file: &mut Vec<u8>, item: Item| {
        let (text, mut bytes) = match item {
            Item::Int(n) => (n.to_string(), n.to_le_bytes().to_vec()),
            Item::Size(n) => (
                n.to_string(),
                n.to_le_bytes()[..binary.map_or(8, |(size, _)| size)].to_vec(),
            ),
            Item::Real(x) => (x.to_string(), x.to_le_bytes().to_vec()),
        };
        match binary {
            None => bytes = format!("{text} ").into_bytes(),
            Some((_, true)) => bytes.reverse(),
            Some((_, false)) => {}
        }
        file.extend(bytes);
    };
    file.extend(
        format!(
            "$MeshFormat\n4.1 {} {}\n",
            u8::from(binary.is_some()),
            binary.map_or(8, |b| b.0)
        )
        .bytes(),
    );
    if binary.is_some() {
        put(&mut file, Item::Int(1));
    }
    file.extend(b"\n$EndMeshFormat\n$PhysicalNames\n1\n3 3 \"upper\"\n$EndPhysicalNames\n");
    for (name, values) in sections {
        file.extend(format!("${name}\n").bytes());
        let mut kind = "";
        for word in values.split_whitespace() {
            match (kind, word) {
                (_, "i" | "s" | "r") => kind = word,
                ("i", _) => put(&mut file, Item::Int(word.parse().unwrap())),
                ("s", _) => put(&mut file, Item::Size(word.parse().unwrap())),
                _ => put(&mut file, Item::Real(word.parse().unwrap())),
            }
        }
        file.extend(format!("\n$End{name}\n").bytes());
    }
    file
}

/// The unit square as two triangles in group 6, in binary version 2.2.
pub fn msh2_binary() -> Vec<u8> {
    let ints = |values: &[i32]| {
        values
            .iter()
            .flat_map(|n| n.to_le_bytes())
            .collect::<Vec<u8>>()
    };
    let mut file = [
        &b"$MeshFormat\n2.2 1 8\n"[..],
        &ints(&[1]),
        b"\n$EndMeshFormat\n$Nodes\n4\n",
    ]
    .concat();
    for (number, point) in [
        (10, [0.0, 0.0, 0.0]),
        (2, [1.0, 0.0, 0.0]),
        (3, [1.0, 1.0, 0.0]),
        (4, [0.0, 1.0, 0.0]),
    ] {
        file.extend(ints(&[number]));
        file.extend(point.into_iter().flat_map(f64::to_le_bytes));
    }
    let elements = ints(&[2, 2, 2, 1, 6, 1, 10, 2, 3, 2, 6, 1, 10, 3, 4]);
    [
        &file[..],
        b"\n$EndNodes\n$Elements\n2\n",
        &elements,
        b"\n$EndElements\n",
    ]
    .concat()
}

pub fn npy(descr: &str, order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': {shape}, }}  \n");
    [
        b"\x93NUMPY\x01\0",
        &(header.len() as u16).to_le_bytes()[..],
        header.as_bytes(),
        data,
    ]
    .concat()
}

/// SEG-Y with two inlines of two traces, each of the same four-byte samples.
pub fn segy(format: u16, big_endian: bool, samples: &[u32]) -> Vec<u8> {
    let short = |n: u16| {
        if big_endian {
            n.to_be_bytes()
        } else {
            n.to_le_bytes()
        }
    };
    let word = |n: u32| {
        if big_endian {
            n.to_be_bytes()
        } else {
            n.to_le_bytes()
        }
    };
    let mut file = [vec![0x40; 3200], vec![0; 400]].concat();
    file[3220..3222].copy_from_slice(&short(samples.len() as u16));
    file[3224..3226].copy_from_slice(&short(format));
    for inline in [11, 11, 12, 12] {
        let mut header = [0; 240];
        // Real files are often wrong here.
        header[114..116].copy_from_slice(&short(462));
        header[188..192].copy_from_slice(&word(inline));
        file.extend(header);
        file.extend(samples.iter().flat_map(|&sample| word(sample)));
    }
    file
}

pub const WAVELET: &str = "t w\n0.0 0.25\n0.5 -1.5\n1.25 0.0\n";
pub const GRID: &str = "1500.5 1600.25 1700.0\n1800.0 1900.0 2000.75\n";
pub const POINTS: &str = "0.0 0.0 10.5\n100.0 0.0 11.25\n0.0 200.5 -3.0\n";
pub const RASTER: &str = "ncols 3\nnrows 2\nxllcorner 100.0\nyllcorner -50.5\ncellsize 10.0\nNODATA_value -1\n1.5 2.0 3.0\n4.0 -1 6.25\n";
pub const ND: &str = "0.0 1.5 0.0 1.0 5000.0 0.0\n2.0 1.5 0.0 1.0 5000.0 0.0\nmantle\n2.0 8.0 4.5 3.25 900.0 400.0\n50.0 8.25 4.75 3.5 200.0 80.0\n";
pub const LAYERS: &str =
    "thickness vp vs density\n10.5 800.0 400.0 1900.0\n0.0 2000.0 1000.5 2200.0\n";
pub const TOMOGRAPHY: &str = "0.0 -50.0 100.5 0.0
100.5 50.0
2 2
2000.0 3100.0 1000.0 1600.0 1900.0 2200.0
0.0 -50.0 3000.0 1500.0 2200.0
100.5 -50.0 3100.0 1600.0 2200.0
0.0 0.0 2000.0 1000.0 1900.0
100.5 0.0 2100.0 1100.0 1900.0
";
pub const STATIONS: &str = "1201 XA 45.5 7.25 812.0 0.0\nBÖRS XB 45.75 7.5 90.0 150.5\n";
pub const RECEIVERS: &str = "name x y z\nA 1.5 2.0 -3.25\nB 10.0 20.5 0.0\n";
pub const CMT: &str =
    " PDEW2020  3 14  1 59 26.50  45.0000   7.0000  10.0 0.0 4.8 AN INVENTED VALLEY
event name:     202003140159A
time shift:      1.5000
half duration:   0.7500
latitude:       45.2500
longitude:       7.5000
depth:           2.5000
Mrr:       1.000000e+20
Mtt:       2.000000e+20
Mpp:      -3.000000e+20
Mrt:       4.000000e+20
Mrp:       5.000000e+20
Mtp:       6.000000e+20
";
pub const FORCE: &str = "FORCE  001
time shift:     0.2500
hdurorf0::       2.5
latorUTM:      4000.0
longorUTM:     1000.0
depth:          0.125
source time function:            1
factor force source:             7.0d10
component dir vect source E:     2.d0
component dir vect source N:     -3.d0
component dir vect source Z_UP:  6.d0
";
pub const SRF: &str = "2.0
PLANE 2
7.5 45.25 1 1 1.0 1.0
30.0 60.0 1.0 0.0 0.5
7.5 45.25 1 1 1.0 1.0
30.0 60.0 1.0 0.0 0.5
POINTS 1
7.5 45.25 1.5 30.0 60.0 1.0e+10 0.5 0.25 3.0e+05 2.5
90.0 50.0 3 0.0 0 25.0 2
0.0 200.0 0.0
0.0 100.0
POINTS 1
7.5 45.5 1.5 30.0 60.0 1.0e+10 0.5 0.25 -1.0 -1.0
90.0 0.0 0 0.0 0 0.0 0
";

pub type Reader = fn(&[u8]) -> Result<String, ReadError>;

macro_rules! reader {
    ($function:path $(, $argument:expr)*) => {
        |bytes| $function(bytes $(, $argument)*).map(|data| format!("{data:?}"))
    };
}

/// Each text format's reader, with a file for it.
pub fn text_formats() -> Vec<(Reader, String)> {
    let formats: [(Reader, &str); 16] = [
        (reader!(Gmsh::parse), MSH2),
        (
            reader!(Gmsh::parse),
            &String::from_utf8(msh4(None)).unwrap(),
        ),
        (reader!(time_series), WAVELET),
        (reader!(Array::parse, 2, None), GRID),
        (reader!(Array::parse, 3, Some(&[1, 2, 3])), GRID),
        (reader!(Surface::parse), POINTS),
        (reader!(Surface::parse), RASTER),
        (reader!(Profile::parse_taup), ND),
        (reader!(Profile::parse_table), LAYERS),
        (reader!(Stations::parse, 3), STATIONS),
        (reader!(Stations::parse, 2), STATIONS),
        (reader!(Stations::parse, 3), RECEIVERS),
        (reader!(Centroid::parse), CMT),
        (reader!(PointForce::parse), FORCE),
        (reader!(Rupture::parse), SRF),
        (reader!(Tomography::parse), TOMOGRAPHY),
    ];
    formats
        .into_iter()
        .map(|(reader, text)| (reader, text.to_owned()))
        .collect()
}

/// Each binary format's reader, with a file for it.
pub fn binary_formats() -> Vec<(Reader, Vec<u8>)> {
    let raw: Vec<u8> = (1..=6)
        .flat_map(|n| (1000.0 * n as f32).to_le_bytes())
        .collect();
    vec![
        (reader!(Gmsh::parse), msh2_binary()),
        (reader!(Gmsh::parse), msh4(Some((8, false)))),
        (reader!(Gmsh::parse), msh4(Some((4, true)))),
        (
            reader!(Array::parse, 2, None),
            npy("<f4", "True", "(2, 3)", &raw),
        ),
        (reader!(Array::parse, 2, Some(&[2, 3])), raw),
        (
            reader!(Array::parse, 3, None),
            segy(1, true, &[0x4276_A000; 2]),
        ),
        (
            reader!(Array::parse_segy, 2, Some(&[4, 2])),
            segy(5, false, &[0x4276_A000; 2]),
        ),
    ]
}
