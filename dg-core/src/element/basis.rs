//! The orthonormal polynomials of Dubiner and Koornwinder on a simplex of any dimension up to three.

/// A value, then its derivatives along the four barycentric coordinates.
pub(super) type Jet = [f64; 5];

/// The degrees of a basis function's factors; unused ones are zero.
pub(crate) type Mode = [usize; 3];

/// All modes up to `order`, arranged for the kernel.
///
/// A triangle's modes go by total degree. A tetrahedron's form one such triangle for each degree
/// of the first factor.
pub(crate) fn modes(dimension: usize, order: usize) -> Vec<Mode> {
    let triangle =
        |order: usize| (0..=order).flat_map(|degree| (0..=degree).map(move |a| (a, degree - a)));
    match dimension {
        1 => (0..=order).map(|i| [i, 0, 0]).collect(),
        2 => triangle(order).map(|(i, j)| [i, j, 0]).collect(),
        _ => (0..=order)
            .flat_map(|i| triangle(order - i).map(move |(j, k)| [i, j, k]))
            .collect(),
    }
}

/// The modes of a face, in the order that lines up with [`modes`] of its element.
pub(crate) fn face_modes(dimension: usize, order: usize) -> Vec<Mode> {
    let mut modes = modes(dimension - 1, order);
    modes.sort_unstable();
    modes
}

/// A basis function with a mean square of one over the simplex, and its derivatives.
pub(super) fn jet(dimension: usize, mode: Mode, barycentric: &[f64; 4]) -> Jet {
    let coordinate = |k: usize| {
        std::array::from_fn(|i| {
            if i == 0 {
                barycentric[k]
            } else {
                f64::from(i == k + 1)
            }
        })
    };
    let (mut result, mut earlier, mut degree) = (constant(1.0), coordinate(0), 0);
    for k in 1..=dimension {
        let factor = jacobi(mode[k - 1], 2 * degree + k - 1, coordinate(k), earlier);
        degree += mode[k - 1];
        let norm = ((2 * degree + k) as f64 / k as f64).sqrt();
        result = product(result, factor).map(|x| x * norm);
        earlier = combine(1.0, earlier, 1.0, coordinate(k));
    }
    result
}

/// P_n^(α,0)((x − y)/(x + y)) · (x + y)ⁿ. In this form it has no singularity at a vertex.
pub(super) fn jacobi(n: usize, alpha: usize, x: Jet, y: Jet) -> Jet {
    let (difference, sum, a) = (
        combine(1.0, x, -1.0, y),
        combine(1.0, x, 1.0, y),
        alpha as f64,
    );
    let (mut previous, mut current) = (constant(0.0), constant(1.0));
    for k in 1..=n {
        let (k, c) = (k as f64, 2.0 * k as f64 + a);
        let next = if k == 1.0 {
            combine(c / 2.0, difference, a / 2.0, sum)
        } else {
            let scale = (2.0 * k * (k + a) * (c - 2.0)).recip();
            let linear = combine(c * (c - 2.0), difference, a * a, sum);
            let back = -2.0 * (k + a - 1.0) * (k - 1.0) * c;
            combine(
                scale * (c - 1.0),
                product(linear, current),
                scale * back,
                product(product(sum, sum), previous),
            )
        };
        (previous, current) = (current, next);
    }
    current
}

/// The values of many modes at one point, sharing the recurrences among them.
pub(crate) fn values(dimension: usize, modes: &[Mode], barycentric: &[f64; 4]) -> Vec<f64> {
    const SIDE: usize = MAX_ORDER + 1;
    let order = modes
        .iter()
        .map(|mode| mode.iter().sum())
        .max()
        .unwrap_or(0);
    // factors[k][degree of the earlier factors][degree of this one]
    let mut factors = [[[1.0; SIDE]; SIDE]; 3];
    let mut y = barycentric[0];
    for k in 1..=dimension {
        let (difference, sum) = (barycentric[k] - y, barycentric[k] + y);
        for earlier in 0..=if k == 1 { 0 } else { order } {
            let (a, row) = ((2 * earlier + k - 1) as f64, &mut factors[k - 1][earlier]);
            row[1] = ((a + 2.0) * difference + a * sum) / 2.0;
            for n in 2..=order - earlier {
                let (m, c) = (n as f64, 2.0 * n as f64 + a);
                let ahead = (c - 1.0) * (c * (c - 2.0) * difference + a * a * sum) * row[n - 1];
                let back = 2.0 * (m + a - 1.0) * (m - 1.0) * c * sum * sum * row[n - 2];
                row[n] = (ahead - back) / (2.0 * m * (m + a) * (c - 2.0));
            }
            for n in 0..=order - earlier {
                row[n] *= ((2 * (earlier + n) + k) as f64 / k as f64).sqrt();
            }
        }
        y = sum;
    }
    modes
        .iter()
        .map(|&[i, j, k]| factors[0][0][i] * factors[1][i][j] * factors[2][i + j][k])
        .collect()
}

pub(super) fn constant(value: f64) -> Jet {
    [value, 0.0, 0.0, 0.0, 0.0]
}

fn combine(a: f64, x: Jet, b: f64, y: Jet) -> Jet {
    std::array::from_fn(|i| a * x[i] + b * y[i])
}

fn product(x: Jet, y: Jet) -> Jet {
    std::array::from_fn(|i| {
        if i == 0 {
            x[0] * y[0]
        } else {
            x[i] * y[0] + x[0] * y[i]
        }
    })
}

/// The highest polynomial order.
pub const MAX_ORDER: usize = 8;

/// The element's barycentric coordinates of a point given in those of one of its faces.
pub(crate) fn on_face(face: usize, point: &[f64; 4]) -> [f64; 4] {
    std::array::from_fn(|k| {
        if k == face {
            0.0
        } else {
            point[k - usize::from(k > face)]
        }
    })
}
