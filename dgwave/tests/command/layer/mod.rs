//! Absorbing layers: their echo, their stability, and what the command says of them.

mod echo;
mod input;
mod operator;
mod random;
mod spectra;
mod stability;

/// A tight box, with the source and the receivers close to its walls, so that waves graze them.
const TIGHT: &str = r#"duration = 0.55

[mesh]
type = "box"
min = [-200, -200]
max = [200, 0]
size = 50

[[material]]
type = "isotropic"
density = 2500
vp = 3200
vs = 1800

[boundary]
default = "pml"

[[source]]
type = "force"
position = [-163, -152]
force = [0.5, 1]
wavelet = { type = "ricker", frequency = 8 }

[[receiver]]
name = "A"
position = [187, -183]

[[receiver]]
name = "B"
position = [176, -9]

[solver]
order = 5

[output]
interval = 0.004
"#;

const FREE: &str = "boundary.top=free";
const LOSSY: &str = "material.0.attenuation={ type = 'constant-q', q = 5, mechanisms = 2 }";
const PENALTY: &str = "solver.flux={ type = 'penalty', alpha = 0.5 }";
const WATER: &str = "material.1={ region = 1, type = 'fluid', density = 1000, vp = 1500 }";
const SOIL: &str =
    "material.1={ region = 1, type = 'isotropic', density = 1900, vp = 900, vs = 500 }";
const ZINC: &str = "material.0={ type = 'anisotropic', density = 7100, stiffness = { c11 = 165e9, c13 = 50e9, c33 = 62e9, c55 = 39.6e9 } }";

/// A vp that rises with depth, from the file [`GRADIENT_FILE`].
const GRADIENT: &str =
    "material.0.vp={ file = 'vp.txt', shape = [1, 2], origin = [0, 0], spacing = [1, -200] }";
const GRADIENT_FILE: (&str, &str) = ("vp.txt", "3000 3500\n");

const IN_3D: [&str; 8] = [
    "mesh.min=[-100, -100, -200]",
    "mesh.max=[100, 100, 0]",
    "mesh.size=200",
    "source.position=[-13, 9, -122]",
    "source.force=[0.5, 0.3, 1]",
    "receiver.0.position=[80, 70, -183]",
    "receiver.1.position=[76, -60, -9]",
    "solver.order=2",
];

fn shale(tilt: u32, lossy: bool) -> String {
    let attenuation = if lossy {
        ""
    } else {
        ", attenuation = { type = 'none' }"
    };
    format!("material.0={{ type = 'preset', name = 'clay-shale', tilt = {tilt}{attenuation} }}")
}

/// [`TIGHT`] with its mesh in `mesh.msh`.
fn on_gmsh() -> String {
    TIGHT.replace(
        "type = \"box\"\nmin = [-200, -200]\nmax = [200, 0]\nsize = 50",
        "type = \"gmsh\"\nfile = \"mesh.msh\"",
    )
}

/// A Gmsh file of the square from −1 to 1, in `cells` by `cells` halved squares, with its vertices moved.
fn mapped_square(cells: usize, map: impl Fn(f64, f64) -> [f64; 2]) -> String {
    let (side, mut nodes, mut triangles) = (cells + 1, String::new(), Vec::new());
    for node in 0..side * side {
        let (i, j) = (node % side, node / side);
        let [x, z] = map(
            2.0 * i as f64 / cells as f64 - 1.0,
            2.0 * j as f64 / cells as f64 - 1.0,
        );
        nodes += &format!("{} {x} {z} 0\n", node + 1);
        if i < cells && j < cells {
            let [a, b, c, d] = [node + 1, node + 2, node + side + 2, node + side + 1];
            // Diagonals point at the corners, which keeps a disc's triangles sound.
            triangles.extend(if (2 * i < cells) == (2 * j < cells) {
                [[a, b, c], [a, c, d]]
            } else {
                [[a, b, d], [b, c, d]]
            });
        }
    }
    let line = |(n, [a, b, c]): (usize, &[usize; 3])| format!("{} 2 2 1 1 {a} {b} {c}\n", n + 1);
    let elements: String = triangles.iter().enumerate().map(line).collect();
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n{nodes}$EndNodes\n$Elements\n{}\n{elements}$EndElements\n",
        side * side,
        triangles.len()
    )
}

fn turned_square(cells: usize, half: f64) -> String {
    let (sin, cos) = 0.4f64.sin_cos();
    mapped_square(cells, |u, w| {
        [
            half * (u * cos - w * sin),
            half * (u * sin + w * cos) - 100.0,
        ]
    })
}

fn disc(cells: usize, radius: f64) -> String {
    mapped_square(cells, |u, w| {
        let square = u.abs().max(w.abs());
        let scale = radius * (1.0 - square + square * square / u.hypot(w).max(1e-9));
        [u * scale, w * scale - 100.0]
    })
}
