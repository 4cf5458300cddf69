//! Bernstein polynomials on a simplex.

use std::array::from_fn;

/// The highest degree of a curved element, which is Gmsh's too.
pub(crate) const MAX_DEGREE: usize = 10;

/// The power of each barycentric coordinate; also the point `powers / degree` of a lattice.
pub(crate) type Powers = [u8; 4];

/// All powers of the first `corners` coordinates that sum to `degree`, ascending.
pub(crate) fn lattice(corners: usize, degree: usize) -> Vec<Powers> {
    let mut all = vec![[0u8; 4]];
    for corner in 0..corners {
        let extend = |start: Powers| {
            let left = degree as u8 - start.iter().sum::<u8>();
            (if corner + 1 == corners { left } else { 0 }..=left)
                .map(move |power| from_fn(|i| if i == corner { power } else { start[i] }))
        };
        all = all.into_iter().flat_map(extend).collect();
    }
    all
}

/// The barycentric coordinates of a lattice point.
pub(crate) fn lattice_point(powers: Powers) -> [f64; 4] {
    let degree: u8 = powers.iter().sum();
    powers.map(|power| f64::from(power) / f64::from(degree))
}

pub(crate) fn multinomial(powers: Powers) -> f64 {
    let factorial = |n: u8| (1..=n).map(f64::from).product::<f64>();
    factorial(powers.iter().sum()) / powers.map(factorial).iter().product::<f64>()
}

/// The polynomials of one degree. They are positive and sum to one, so a sum lies among its coefficients.
#[derive(Clone, Default)]
pub(crate) struct Bernstein {
    pub degree: usize,
    /// Of each polynomial, ascending.
    pub powers: Vec<Powers>,
    factors: Vec<f64>,
}

impl Bernstein {
    pub fn new(corners: usize, degree: usize) -> Self {
        let powers = lattice(corners, degree);
        Self {
            degree,
            factors: powers.iter().map(|&p| multinomial(p)).collect(),
            powers,
        }
    }

    pub fn len(&self) -> usize {
        self.powers.len()
    }

    pub fn values(&self, at: &[f64; 4]) -> impl Iterator<Item = f64> {
        let table = self.power_table(at);
        (self.powers.iter().zip(&self.factors))
            .map(move |(p, factor)| (0..4).fold(*factor, |x, i| x * table[i][usize::from(p[i])]))
    }

    pub fn sum<const D: usize>(&self, coefficients: &[[f64; D]], at: &[f64; 4]) -> [f64; D] {
        (self.values(at).zip(coefficients))
            .fold([0.0; D], |sum, (b, c)| from_fn(|i| sum[i] + b * c[i]))
    }

    /// The derivatives of a sum by each barycentric coordinate, the others being fixed.
    pub fn slopes<const D: usize>(
        &self,
        coefficients: &[[f64; D]],
        at: &[f64; 4],
    ) -> [[f64; D]; 4] {
        let table = self.power_table(at);
        let mut slopes = [[0.0; D]; 4];
        for ((p, factor), c) in self.powers.iter().zip(&self.factors).zip(coefficients) {
            let x: [f64; 4] = from_fn(|i| table[i][usize::from(p[i])]);
            let (low, high) = (factor * x[0] * x[1], factor * x[2] * x[3]);
            let others = [x[1] * high, x[0] * high, low * x[3], low * x[2]];
            for k in 0..=D {
                let lower = table[k][usize::from(p[k].saturating_sub(1))];
                let slope = f64::from(p[k]) * lower * others[k];
                (0..D).for_each(|i| slopes[k][i] += slope * c[i]);
            }
        }
        slopes
    }

    fn power_table(&self, at: &[f64; 4]) -> [[f64; MAX_DEGREE + 1]; 4] {
        at.map(|x| {
            let mut powers = [1.0; MAX_DEGREE + 1];
            (0..self.degree).for_each(|n| powers[n + 1] = powers[n] * x);
            powers
        })
    }
}
