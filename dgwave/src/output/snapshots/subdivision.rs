//! A simplex cut into equal smaller ones, which follow a curved element closely enough to draw it.

pub(super) struct Subdivision {
    /// Barycentric coordinates.
    pub points: Vec<[f64; 4]>,
    /// The corners of each piece, among the points. A triangle repeats its last.
    pub pieces: Vec<[usize; 4]>,
}

impl Subdivision {
    /// With so many `steps` along each edge.
    ///
    /// The simplex is the part x ≥ y ≥ z of a cube. A piece is a path along the axes of a grid, in some order.
    pub fn new(dimension: usize, steps: usize) -> Self {
        let grid = |side: usize| {
            (0..side.pow(dimension as u32))
                .map(move |n| [n % side, n / side % side, n / side / side])
        };
        let nodes: Vec<_> = grid(steps + 1)
            .filter(|[x, y, z]| x >= y && y >= z)
            .collect();
        let orders =
            grid(dimension).filter(|axes| (0..dimension).all(|i| axes[..dimension].contains(&i)));
        let path = |(mut at, axes): ([usize; 3], [usize; 3])| {
            let mut corners = [0; 4];
            for (k, corner) in corners.iter_mut().enumerate() {
                *corner = nodes.iter().position(|&node| node == at)?;
                if k < dimension {
                    at[axes[k]] += 1;
                }
            }
            Some(corners)
        };
        let starts = orders.flat_map(|axes| nodes.iter().map(move |&at| (at, axes)));
        let point =
            |&[x, y, z]: &[usize; 3]| [steps - x, x - y, y - z, z].map(|n| n as f64 / steps as f64);
        Self {
            pieces: starts.filter_map(path).collect(),
            points: nodes.iter().map(point).collect(),
        }
    }
}
