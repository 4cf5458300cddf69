//! The order of accuracy on discs, balls and rings, whose radial modes follow from an ordinary differential equation.

use std::array::from_fn;

use dg_core::{
    Boundary, Discretization, Medium, NodalSpace, Precision, Solver, SymmetricHyperbolic,
};
use dg_mesh::{Mesh, MeshBuilder, Neighbor};

use super::rock::Rock;

/// Density, P speed and S speed.
type Stratum = [f64; 3];

const ROCK: Stratum = [2.0, 1.7, 1.0];
const SOIL: Stratum = [1.2, 1.1, 0.5];
const WATER: Stratum = [1.0, 0.8, 0.0];
const OIL: Stratum = [0.6, 1.0, 0.0];

fn radius<const D: usize>(x: [f64; D]) -> f64 {
    x.iter().map(|x| x * x).sum::<f64>().sqrt()
}

/// The unit disc or ball, cut into shells of equal thickness. A shell with no material is a hole.
struct Shells<const D: usize>(&'static [Option<Stratum>]);

impl<const D: usize> Shells<D> {
    /// From a cube, with so many cells across each shell.
    fn mesh(&self, across: usize, degree: usize) -> Mesh<D> {
        let half = across * self.0.len();
        let cells = 2 * half;
        let digits = |n: usize, base: usize| from_fn::<_, D, _>(|i| n / base.pow(i as u32) % base);
        let scaled = |x: [f64; D], length: f64| x.map(|c| c * length / radius(x).max(1e-9));
        let vertex = |n| {
            let x = digits(n, cells + 1).map(|i| i as f64 / half as f64 - 1.0);
            scaled(x, x.iter().fold(0.0, |r, c| c.abs().max(r)))
        };
        let number = |at: [usize; D]| at.iter().rev().fold(0, |n, i| n * (cells + 1) + i) as u32;
        // Each simplex is a path from its cell's innermost corner, along the axes in some order.
        let (mut corners, mut regions) = (Vec::new(), Vec::new());
        for cell in (0..cells.pow(D as u32)).map(|n| digits(n, cells)) {
            let start = cell.map(|i| i + usize::from(i < half));
            let shell = start
                .iter()
                .map(|i| i.abs_diff(half) / across)
                .max()
                .unwrap();
            let orders = (0..D.pow(D as u32)).map(|n| digits(n, D));
            for axes in
                orders.filter(|axes| self.0[shell].is_some() && (0..D).all(|i| axes.contains(&i)))
            {
                let mut at = start;
                corners.push(number(at));
                for i in axes {
                    at[i] = 2 * cell[i] + 1 - at[i];
                    corners.push(number(at));
                }
                regions.push(shell as u32);
            }
        }
        let vertices = (0..(cells + 1).pow(D as u32)).map(vertex).collect();
        let mesh = MeshBuilder::new(vertices, corners)
            .regions(regions)
            .build()
            .unwrap();
        let (faces, radii): (Vec<_>, Vec<_>) = (0..mesh.element_count())
            .flat_map(|e| (0..=D).map(move |f| (e, f)))
            .filter(|&(e, f)| match mesh.neighbor(e, f) {
                Neighbor::Element { element, .. } => mesh.region(element) > mesh.region(e),
                Neighbor::Boundary(_) => true,
            })
            .map(|(e, f)| ((e, f), radius(mesh.simplex(e).corners()[(f + 1) % (D + 1)])))
            .unzip();
        let mesh = mesh
            .curved(degree, &faces, |i, x| scaled(x, radii[i]))
            .unwrap();
        assert!(mesh.mended_faces().is_empty());
        mesh
    }

    fn shell(&self, r: f64) -> usize {
        let first = usize::from(self.0[0].is_none());
        ((r * self.0.len() as f64) as usize).clamp(first, self.0.len() - 1)
    }

    /// The slopes of the radial displacement and stress, and the hoop stress.
    fn slopes(&self, shell: usize, omega: f64, r: f64, [u, s]: [f64; 2]) -> [f64; 3] {
        let [density, vp, vs] = self.0[shell].unwrap();
        let (modulus, mu, others) = (density * vp * vp, density * vs * vs, (D - 1) as f64);
        let lambda = modulus - 2.0 * mu;
        let strain = (s - lambda * others * u / r) / modulus;
        let hoop = lambda * (strain + others * u / r) + 2.0 * mu * u / r;
        [
            strain,
            -density * omega * omega * u - others * (s - hoop) / r,
            hoop,
        ]
    }

    /// A step of the classical Runge-Kutta method.
    fn advance(
        &self,
        shell: usize,
        omega: f64,
        (r, y): (f64, [f64; 2]),
        to: f64,
    ) -> (f64, [f64; 2]) {
        let (mut slope, mut end, h) = ([0.0; 3], y, to - r);
        for (share, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
            slope = self.slopes(
                shell,
                omega,
                r + share * h,
                from_fn(|i| y[i] + share * h * slope[i]),
            );
            end = from_fn(|i| end[i] + weight * h * slope[i] / 6.0);
        }
        (to, end)
    }

    /// The displacement and stress from the centre, or from the wall of the hole, outwards.
    fn shoot(&self, omega: f64, wall: Boundary) -> Vec<(f64, [f64; 2])> {
        const STEPS: usize = 1200;
        let (first, values) = match self.0[0] {
            Some([density, vp, vs]) => {
                let bulk = density * (D as f64 * vp * vp - 2.0 * (D - 1) as f64 * vs * vs);
                (1, [1.0 / STEPS as f64, bulk])
            }
            None if wall == Boundary::Free => (STEPS / self.0.len(), [1.0, 0.0]),
            None => (STEPS / self.0.len(), [0.0, 1.0]),
        };
        let mut table = vec![(first as f64 / STEPS as f64, values)];
        for step in first..STEPS {
            let shell = step * self.0.len() / STEPS;
            let to = (step + 1) as f64 / STEPS as f64;
            table.push(self.advance(shell, omega, table[table.len() - 1], to));
        }
        table
    }

    /// The lowest angular frequency above three that meets the outer wall's condition.
    fn frequency(&self, wall: Boundary) -> f64 {
        let sign = |omega| {
            self.shoot(omega, wall).last().unwrap().1[usize::from(wall == Boundary::Free)] > 0.0
        };
        let (mut omega, mut step, first) = (3.0, 0.5, sign(3.0));
        while step > 1e-13 {
            if sign(omega + step) == first {
                omega += step;
            } else {
                step /= 2.0;
            }
        }
        omega
    }

    /// The L² error after a while, in that mode plus a steady turning in which every fluid slips.
    fn error(&self, wall: Boundary, order: usize, across: usize, degree: usize) -> f64 {
        const END: f64 = 0.3;
        let omega = self.frequency(wall);
        let table = self.shoot(omega, wall);
        let exact = |x: [f64; D], t: f64| {
            let (r, shell) = (radius(x), self.shell(radius(x)));
            let near = table[table.partition_point(|row| row.0 < r).min(table.len() - 1)];
            let [u, s] = self.advance(shell, omega, near, r).1;
            let hoop = self.slopes(shell, omega, r, [u, s])[2];
            let turning = match self.0[shell] {
                Some([density, _, 0.0]) => density,
                _ => 0.0,
            };
            let across = [-x[1], x[0], 0.0];
            let v = (0..D).map(|i| -omega * u * x[i] / r * (omega * t).sin() + turning * across[i]);
            let pairs = [(0, 0), (1, 1), (0, 1), (2, 2), (0, 2), (1, 2)];
            let stress = |&(i, j): &(usize, usize)| {
                (f64::from(i == j) * hoop + (s - hoop) * x[i] * x[j] / (r * r)) * (omega * t).cos()
            };
            v.chain(pairs[..Rock::<D>::STRESSES].iter().map(stress))
                .collect::<Vec<_>>()
        };
        let mut medium = Medium::new();
        for (region, stratum) in (0..).zip(self.0) {
            if let &Some([density, vp, vs]) = stratum {
                medium = medium.with_region(region, Rock::<D>::isotropic(density, vp, vs));
            }
        }
        let discretization = Discretization::new(self.mesh(across, degree), medium, order)
            .unwrap()
            .with_default_boundary(wall);
        let start = NodalSpace::new(&discretization).project(|x| exact(x, 0.0));
        // The errors in 3D are far above the round-off of `f32`, which is twice as fast.
        let precision = [Precision::F64, Precision::F32][D - 2];
        let builder = Solver::builder(&discretization).precision(precision);
        let mut solver = builder.duration(END).build().unwrap();
        solver.set_state(&start.unwrap()).unwrap();
        solver.run_until(END).unwrap();
        let norm = |errors: Vec<f64>| errors.iter().map(|x| x * x).sum::<f64>().sqrt();
        let field = solver.field();
        norm(field.l2_errors(|x| exact(x, field.time())).unwrap())
    }

    /// The order at which the error falls between two meshes.
    fn rate(&self, wall: Boundary, order: usize, across: [usize; 2], degree: usize) -> f64 {
        let [coarse, fine] = across.map(|n| self.error(wall, order, n, degree));
        let rate = (coarse / fine).ln() / (across[1] as f64 / across[0] as f64).ln();
        println!(
            "{D}D {:?} {wall:?}, N = {order}: {coarse:.2e}, {fine:.2e}, order {rate:.2}",
            self.0
        );
        rate
    }

    /// The theory of DG promises N + ½, and N + 1 is usual.
    #[track_caller]
    fn assert_optimal(&self, wall: Boundary, order: usize, across: [usize; 2]) {
        let rate = self.rate(wall, order, across, order + 1);
        assert!(rate > order as f64 + 0.5, "{:?}, {wall:?}: {rate}", self.0);
    }
}

#[test]
fn a_disc_has_the_full_order_and_a_polygon_has_two() {
    let disc = Shells::<2>(&[Some(ROCK)]);
    for order in 2..=5 {
        disc.assert_optimal(Boundary::Free, order, [4, 8]);
    }
    disc.assert_optimal(Boundary::Rigid, 4, [4, 8]);
    assert!(disc.rate(Boundary::Free, 4, [4, 8], 1) < 2.5);
}

#[test]
fn so_has_a_disc_of_fluid() {
    for wall in [Boundary::Free, Boundary::Rigid] {
        Shells::<2>(&[Some(WATER)]).assert_optimal(wall, 4, [4, 8]);
    }
}

#[test]
fn so_has_a_ring_of_two_materials() {
    for ring in [
        Shells::<2>(&[None, Some(SOIL), Some(ROCK)]),
        Shells(&[None, Some(ROCK), Some(WATER)]),
        Shells(&[None, Some(WATER), Some(OIL)]),
    ] {
        ring.assert_optimal(Boundary::Free, 4, [2, 4]);
    }
}

#[test]
fn so_has_a_ball() {
    Shells::<3>(&[Some(ROCK)]).assert_optimal(Boundary::Free, 3, [2, 4]);
    Shells::<3>(&[Some(WATER), Some(ROCK)]).assert_optimal(Boundary::Free, 2, [2, 3]);
}
