//! Smooth stand-ins for δ and its derivatives, as weights at points. Lengths are in standard deviations.

use std::sync::OnceLock;

use crate::Matrix;
use crate::matrix::dot;

/// The Gaussian's standard deviation, in element diameters over N + 1.
const DEVIATION: f64 = 0.85;

/// The spread δ is exact for polynomials of degree below twice this.
const MOMENTS: usize = 5;

/// Where it is cut off. What lies beyond weighs under 1e-7.
pub(crate) const REACH: f64 = 7.5;

/// The spacing of the lattice that integrates it along 1, 2 or 3 axes.
const SPACING: [f64; 3] = [0.05, 0.2, 0.4];

/// With less room than this on one side, a δ that keeps its moments is rougher than the plain one.
const LEAST_ROOM: f64 = 2.0;

/// An offset from the point, and its weight. Each lies near the one before it.
pub(crate) type Node = ([f64; 3], f64);

/// The standard deviation, in diameters of the point's element.
pub(crate) fn deviation(order: usize) -> f64 {
    DEVIATION / (order + 1) as f64
}

/// How far a point is spread, in diameters of its element.
pub(crate) fn reach(order: usize) -> f64 {
    REACH * deviation(order)
}

/// δ, or its derivative along an axis, spread over a ball in the first `axes` axes.
pub(crate) fn round(axes: usize, derivative: Option<usize>) -> &'static [Node] {
    static KERNELS: [[OnceLock<Vec<Node>>; 4]; 3] = [const { [const { OnceLock::new() }; 4] }; 3];
    KERNELS[axes - 1][derivative.unwrap_or(3)].get_or_init(|| {
        let node = |(offset, volume): Node| {
            let u = dot(&offset, &offset) / 2.0;
            let weight = match derivative {
                None => bell(axes, 0.0, u),
                Some(axis) => offset[axis] * bell(axes, 1.0, u),
            };
            (offset, volume * weight)
        };
        lattice(axes).map(node).collect()
    })
}

/// The same within a box, given the room below and above the point along each axis. It is spread only
/// along the axes that have enough; `None` if there is none, or if the derivative's is not among them.
pub(crate) fn boxed(room: [[f64; 2]; 3], derivative: Option<usize>) -> Option<Vec<Node>> {
    let open = room.map(|[below, above]| below.min(above) >= LEAST_ROOM);
    let count = open.iter().filter(|&&open| open).count();
    if count == 0 || derivative.is_some_and(|axis| !open[axis]) {
        return None;
    }
    let mut lines = [(); 3].map(|()| vec![(0.0, 1.0)]);
    for axis in (0..3).filter(|&axis| open[axis]) {
        // Unequal spacings keep planes of points off the diagonal faces.
        let spacing = SPACING[count - 1] * [1.0, 0.937, 0.871][axis];
        lines[axis] = line(room[axis], spacing, derivative == Some(axis))?;
    }
    let sides = lines.each_ref().map(Vec::len);
    let node = |index: usize| {
        let place = snake(index, sides);
        let factors = [0, 1, 2].map(|axis| lines[axis][place[axis]]);
        (
            factors.map(|own| own.0),
            factors.iter().map(|own| own.1).product(),
        )
    };
    let nodes = (0..sides.iter().product()).map(node);
    Some(
        nodes
            .filter(|(offset, _)| dot(offset, offset) < REACH * REACH)
            .collect(),
    )
}

/// Points from −`below` to `above`, weighted by a Gaussian times the polynomial that makes them give
/// the value, or the slope, of any polynomial of degree below 2 · `MOMENTS`.
fn line([below, above]: [f64; 2], spacing: f64, slope: bool) -> Option<Vec<(f64, f64)>> {
    let steps = -((below / spacing).round() as i32)..(above / spacing).round() as i32;
    let points: Vec<f64> = steps.map(|k| (f64::from(k) + 0.5) * spacing).collect();
    let powers = Matrix::from_fn(2 * MOMENTS, points.len(), |p, i| points[i].powi(p as i32));
    let gaussian: Vec<f64> = points.iter().map(|x| (-x * x / 2.0).exp()).collect();
    let weighted = powers.scaled(&[1.0; 2 * MOMENTS], &gaussian).transpose();
    let polynomials = (&powers * &weighted).inverse()?.transpose();
    let weights = weighted.apply(polynomials.row(usize::from(slope)));
    Some(points.into_iter().zip(weights).collect())
}

/// The place of a point in a grid that is walked back and forth, so that each is next to the last.
fn snake(mut index: usize, sides: [usize; 3]) -> [usize; 3] {
    sides.map(|side| {
        let place = index % side;
        index /= side;
        if index.is_multiple_of(2) {
            place
        } else {
            side - 1 - place
        }
    })
}

/// The points of a ball in the first `axes` axes, and the volume of each.
///
/// The lattice is askew, because whole planes of points along a mesh's faces would sample the jumps
/// there, which are the very error to be averaged out.
fn lattice(axes: usize) -> impl Iterator<Item = ([f64; 3], f64)> {
    let spacing = SPACING[axes - 1];
    let side = 2 * (REACH / spacing).ceil() as usize;
    let turns =
        [(0, 1, 0.39), (1, 2, 0.61), (0, 2, 0.23)].map(|(i, j, angle)| (i, j, f64::sin_cos(angle)));
    let point = move |index: usize| {
        let (mut point, place) = ([0.0; 3], snake(index, [side; 3]));
        for axis in 0..axes {
            point[axis] = (place[axis] as f64 + 0.5 - (side / 2) as f64) * spacing;
        }
        for &(i, j, (sin, cos)) in turns.iter().filter(|turn| turn.1 < axes) {
            let (a, b) = (point[i], point[j]);
            (point[i], point[j]) = (cos * a - sin * b, sin * a + cos * b);
        }
        point
    };
    (0..side.pow(axes as u32))
        .map(point)
        .filter(|point| dot(point, point) < REACH * REACH)
        .map(move |point| (point, spacing.powi(axes as i32)))
}

/// The unit Gaussian in `axes` dimensions at u = r²/2, times the Laguerre polynomial that cancels its
/// moments. With a `rise` of one it is minus the derivative of that in u.
fn bell(axes: usize, rise: f64, u: f64) -> f64 {
    let (half, mut previous, mut current) = (axes as f64 / 2.0, 0.0, 1.0);
    let alpha = half + rise;
    for k in (1..MOMENTS).map(|k| k as f64) {
        let next = ((2.0 * k - 1.0 + alpha - u) * current - (k - 1.0 + alpha) * previous) / k;
        (previous, current) = (current, next);
    }
    current * (-u).exp() / std::f64::consts::TAU.powf(half)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn apply(nodes: &[Node]) -> f64 {
        let polynomial = |x: [f64; 3]| (1.0 + 0.3 * x[0] - 0.2 * x[1] + 0.1 * x[2]).powi(7);
        nodes
            .iter()
            .map(|&(x, weight)| weight * polynomial(x))
            .sum()
    }

    #[test]
    fn the_spread_gives_a_polynomial_and_its_slope() {
        for axes in 1..=3 {
            let [value, slope] = [None, Some(0)].map(|axis| apply(round(axes, axis)));
            assert!((value - 1.0).abs() < 1e-4, "{axes}: {value}");
            assert!((slope - 2.1).abs() < 1e-3, "{axes}: {slope}");
        }
    }

    #[test]
    fn so_does_one_that_is_cut_short() {
        let (full, none) = ([REACH; 2], [0.0; 2]);
        for room in [
            [[2.0, REACH], none, none],
            [[REACH, 3.0], none, full],
            [[4.0, REACH], [REACH, 4.0], [3.0, REACH]],
        ] {
            let [value, slope] = [None, Some(0)].map(|axis| boxed(room, axis).unwrap());
            let inside = |x: [f64; 3]| (0..3).all(|i| (-room[i][0]..=room[i][1]).contains(&x[i]));
            assert!(value.iter().all(|node| inside(node.0)));
            let (value, slope) = (apply(&value), apply(&slope));
            assert!((value - 1.0).abs() < 1e-4, "{room:?}: {value}");
            assert!((slope - 2.1).abs() < 1e-3, "{room:?}: {slope}");
        }
    }
}
