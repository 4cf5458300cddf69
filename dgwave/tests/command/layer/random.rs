//! Seeded harsh models, each run for a hundred times its source's length.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::stability::fades;
use crate::support::Folder;

/// A case whose source is at 1 Hz, in a box a few elements wide.
struct Draw {
    random: TestRng,
    folder: Folder,
    dimension: usize,
}

impl Draw {
    fn between(&mut self, least: f64, most: f64) -> f64 {
        self.random.random_range(least..most)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())].clone()
    }

    fn point(&self, x: f64, z: f64) -> String {
        format!(
            "[{x}, {}{z}]",
            if self.dimension == 3 {
                format!("{x}, ")
            } else {
                String::new()
            }
        )
    }

    /// Density, vp and vs.
    fn isotropic(&mut self, kind: &str) -> [f64; 3] {
        let (density, vs, ratio) = match kind {
            "air" => return [1.2, 340.0, 0.0],
            "water" => return [1000.0, 1500.0, 0.0],
            "soil" => (1800.0, self.between(200.0, 450.0), self.between(1.6, 4.0)),
            "stiff" => (7800.0, self.between(1500.0, 2000.0), 1.8),
            _ => (
                self.between(2000.0, 2700.0),
                self.between(800.0, 1200.0),
                self.between(1.45, 2.6),
            ),
        };
        [density, vs * ratio, vs]
    }

    fn uniform(&mut self, kind: &str) -> String {
        let [density, vp, vs] = self.isotropic(kind);
        match kind {
            "air" | "water" => format!("type = 'fluid', density = {density}, vp = {vp}"),
            "anisotropic" => {
                // Any stiffness is possible, up to the edge of the definite ones.
                let [c11, c33, c55] =
                    [(3.0, 12.0), (3.0, 12.0), (0.7, 4.0)].map(|(a, b)| 1e9 * self.between(a, b));
                let c13 = self.between(-0.3, 0.68)
                    * (c11 * c33).sqrt()
                    * if self.dimension == 2 { 1.4 } else { 1.0 };
                let tilt = self.between(0.0, 90.0);
                let others = format!(", c22 = {c11}, c23 = {c13}, c44 = {c55}, c66 = {c55}");
                let others = if self.dimension == 3 { &others[..] } else { "" };
                format!(
                    "type = 'anisotropic', density = {density}, tilt = {tilt}, stiffness = {{ c11 = {c11}, c33 = {c33}, c13 = {c13}, c55 = {c55}{others} }}"
                )
            }
            _ => format!("type = 'isotropic', density = {density}, vp = {vp}, vs = {vs}"),
        }
    }

    /// A column of five samples: a cover that grades into rock, or a streak in it.
    fn gridded(&mut self, depth: f64) -> String {
        let (kind, streak) = (
            self.pick(&["air", "water", "soil", "stiff"]),
            self.pick(&[0, 0, 1]),
        );
        let (other, rock) = (self.isotropic(kind), self.isotropic("rock"));
        let (shape, origin, spacing) = match self.dimension {
            2 => ("1, 5", "0, 0", "1"),
            _ => ("1, 1, 5", "0, 0, 0", "1, 1"),
        };
        let grid = |(k, key): (usize, &str)| {
            let value = |row: usize| {
                [rock[k], other[k]][usize::from(row <= 1 && row >= streak)].to_string()
            };
            self.folder
                .write(key, (0..5).map(value).collect::<Vec<_>>().join(" "));
            format!(
                ", {key} = {{ file = '{key}', shape = [{shape}], origin = [{origin}], spacing = [{spacing}, {}] }}",
                -depth / 4.0
            )
        };
        let grids: String = ["density", "vp", "vs"]
            .into_iter()
            .enumerate()
            .map(grid)
            .collect();
        format!("type = 'isotropic'{grids}")
    }

    fn case(&mut self) -> String {
        let order = if self.dimension == 2 {
            self.pick(&[2, 2, 3, 3, 4, 4, 5, 6, 7, 8])
        } else {
            2
        };
        let base = self.pick(&[
            "rock",
            "rock",
            "rock",
            "anisotropic",
            "grid",
            "grid",
            "water",
        ]);
        let covers = [
            "rock",
            "rock",
            "soil",
            "water",
            "air",
            "stiff",
            "anisotropic",
        ];
        let cover =
            Some(self.pick(&covers)).filter(|_| base != "grid" && self.pick(&[true, false]));
        // A PML is at risk on fine meshes. A supergrid only through its step, which coarse ones test as well.
        let plain = ["rock", "water"].contains(&base) && cover.is_none_or(|cover| cover == base);
        let spacing = if plain {
            self.between(70.0, 250.0)
        } else {
            self.between(300.0, 700.0)
        };
        let size = spacing * f64::from(order) * [1.0, 3.0][self.dimension - 2];
        let [width, depth] = [(1.0, 2.5), (1.8, 2.8)].map(|(a, b)| size * self.between(a, b));
        let loss = match self.pick(&[false, false, true]) {
            true => format!(
                ", attenuation = {{ type = 'constant-q', q = {}, mechanisms = 1 }}",
                self.between(3.0, 20.0)
            ),
            false => String::new(),
        };
        let mut mesh = String::new();
        let mut materials = vec![
            if base == "grid" {
                self.gridded(depth)
            } else {
                self.uniform(base)
            } + &loss,
        ];
        if let Some(cover) = cover {
            materials.push(self.uniform(cover) + ", region = 1");
            mesh += &format!(", interfaces = [{}]", -depth * self.between(0.3, 0.55));
        }
        if self.dimension == 2 && self.pick(&[true, false, false]) {
            let height = |i: u32| {
                format!(
                    "{} {}\n",
                    width * f64::from(i) / 3.0,
                    depth * self.between(-0.1, 0.2)
                )
            };
            let ground: String = (0..4).map(height).collect();
            self.folder.write("ground.txt", ground);
            mesh += ", topography = 'ground.txt'";
        }
        let top = self.pick(&["free", "free", "free", "rigid", "pml"]);
        let bottom = self.pick(&["pml", "pml", "pml", "free", "rigid"]);
        // A thin layer is stretched and damped the hardest.
        let thickness = size * self.between(1.0, [4.0, 1.5][self.dimension - 2]);
        let automatic = self.dimension == 2 && self.between(0.0, 1.0) < 0.03;
        let thickness = if automatic {
            String::new()
        } else {
            format!(", thickness = {thickness}")
        };
        // One corner of the layer is enough in 3D.
        let walls = ["", ", left = 'rigid', front = 'free'"][self.dimension - 2];
        let [min, max, source, receiver] = [(0.0, -1.0), (1.0, 0.0), (0.4, -0.8), (0.9, -0.2)]
            .map(|(x, z)| self.point(x * width, z * depth));
        format!(
            "duration = 240\nmesh = {{ type = 'box', min = {min}, max = {max}, size = {size}{mesh} }}\n\
             material = [{{ {} }}]\nboundary = {{ default = 'pml', top = '{top}', bottom = '{bottom}'{walls}{thickness} }}\n\
             source = {{ type = 'force', position = {source}, force = {}, wavelet = {{ type = 'ricker', frequency = 1 }} }}\n\
             receiver = {{ position = {receiver} }}\nsolver = {{ order = {order} }}\n",
            materials.join(" }, { "),
            self.point(1.0, 2.0),
        )
    }
}

fn assert_all_fade(seeds: impl Iterator<Item = (u32, usize)>) {
    let fails = |&(seed, dimension): &(u32, usize)| {
        let mut bytes = [0; 32];
        bytes[..4].copy_from_slice(&seed.to_le_bytes());
        let random = TestRng::from_seed(RngAlgorithm::ChaCha, &bytes);
        let mut draw = Draw {
            random,
            folder: Folder::empty(),
            dimension,
        };
        let case = draw.case();
        draw.folder.write("case.toml", &case);
        // Where an element holds both fluid and solid, round-off in f32 drifts at 1e-5 of the peak, layer or none.
        let faded = fades(&draw.folder, &[]).or_else(|cause| {
            match case.contains("file = ") && cause.starts_with('[') {
                true => fades(&draw.folder, &["solver.precision=f64"]),
                false => Err(cause),
            }
        });
        println!(
            "seed {seed} in {dimension}D: {faded:?}, {} updates",
            draw.folder.summary()["element_updates"]
        );
        faded.inspect_err(|_| println!("{case}")).is_err()
    };
    assert_eq!(seeds.filter(fails).collect::<Vec<_>>(), []);
}

#[test]
fn a_few_fade() {
    assert_all_fade((0..4).map(|seed| (seed, 2)));
}

/// At order 7 and with local steps, the penalties on its light points outrun those of any uniform element.
#[test]
fn a_streak_of_air_in_rock_fades() {
    assert_all_fade([(184, 2)].into_iter());
}

/// A hundred from this one on, of which two are 3D.
fn hundred(first: u32) {
    assert_all_fade((first..first + 100).map(|seed| (seed, if seed % 50 == 49 { 3 } else { 2 })));
}

#[test]
#[ignore = "takes minutes"]
fn a_hundred_fade() {
    hundred(0);
}

#[test]
#[ignore = "takes minutes"]
fn a_second_hundred_fade() {
    hundred(100);
}

#[test]
#[ignore = "takes minutes"]
fn a_third_hundred_fade() {
    hundred(200);
}
