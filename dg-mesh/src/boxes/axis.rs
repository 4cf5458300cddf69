//! Where the vertices of a sheet fall along a horizontal axis.

/// The height of an equilateral triangle over its side.
pub(super) const EQUILATERAL: f64 = 0.866_025_403_784_438_6;

/// The pattern of elements that fills the box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pattern {
    /// Cut rectangles or bricks, so many along x and y.
    Bricks([f64; 2]),
    /// Triangles in horizontal rows, every other one shifted.
    Rows,
    /// Triangles in vertical columns, which can differ in height.
    Columns,
    /// Body-centred tetrahedra.
    BodyCentred,
}

impl Pattern {
    /// The rows in a thickness. They may be slightly too high, since one more would shorten the step.
    pub fn rows(self, thickness: f64, size: f64) -> f64 {
        match self {
            Self::Rows => {
                count(thickness / (EQUILATERAL * size) - 0.3).max(count(thickness / size))
            }
            _ => count(thickness / size - 2.0 * self.widening() - 0.1),
        }
    }

    pub fn row_height(self, size: f64) -> f64 {
        if self == Self::Rows {
            EQUILATERAL * size
        } else {
            size
        }
    }

    /// What a cell at a wall gains, in cells. The half elements there then allow nearly the step of whole ones.
    pub fn widening(self) -> f64 {
        match self {
            Self::Bricks(_) => 0.0,
            Self::Rows | Self::Columns => 0.1,
            Self::BodyCentred => 0.075,
        }
    }

    /// The same for the side walls, which columns meet with whole triangles.
    fn side_widening(self) -> f64 {
        if self == Self::Columns {
            0.0
        } else {
            self.widening()
        }
    }
}

/// One horizontal axis of the box and its padding.
#[derive(Clone, Copy)]
pub(super) struct Span {
    axis: usize,
    pattern: Pattern,
    /// The outer wall, the box's two walls, and the other outer wall.
    walls: [f64; 4],
    /// See [`BoxMesh::padding_growth`](super::BoxMesh::padding_growth).
    growth: f64,
    coarsest: f64,
}

impl Span {
    /// Rounds the padding up to whole cells of the coarsest size.
    pub fn new(
        axis: usize,
        pattern: Pattern,
        [min, max]: [f64; 2],
        padding: [f64; 2],
        growth: f64,
        coarsest: f64,
    ) -> Self {
        let bare = Self {
            axis,
            pattern,
            walls: [min, min, max, max],
            growth,
            coarsest,
        };
        let [low, high] = padding.map(|thickness| {
            whole_cells(thickness, bare.inside(coarsest).1, pattern.side_widening()).1
        });
        Self {
            walls: [min - low, min, max, max + high],
            ..bare
        }
    }

    /// The cells in the lower padding, the box and the upper padding. They may be absurdly many.
    pub fn cells(&self, size: f64) -> [f64; 3] {
        let (inside, spacing) = self.inside(size);
        // Rounding mostly down keeps narrow cells, which would set the step, out of the padding.
        let outside = |thickness: f64| match thickness > 0.0 {
            true => (self
                .grading(thickness, size)
                .map_or(thickness, |grading| grading.length)
                / spacing
                - 2.0 * self.pattern.side_widening()
                + 0.2)
                .floor()
                .max(1.0),
            false => 0.0,
        };
        [
            outside(self.walls[1] - self.walls[0]),
            inside,
            outside(self.walls[3] - self.walls[2]),
        ]
    }

    /// How the cells of a size widen across a padding; `None` if they are even.
    fn grading(&self, thickness: f64, size: f64) -> Option<Grading> {
        let (ratio, coarse) = (
            self.inside(size).1 / self.inside(self.coarsest).1,
            self.growth * thickness,
        );
        let own = (coarse.sinh() / ratio).asinh();
        (ratio < 1.0 && coarse > 0.0 && own.is_finite()).then(|| Grading {
            length: thickness * ratio * own / coarse,
            ratio,
            coarse,
            own,
        })
    }

    /// The number of cells in the box, and their spacing.
    fn inside(&self, size: f64) -> (f64, f64) {
        let (length, extra) = (
            self.walls[2] - self.walls[1],
            2.0 * self.pattern.side_widening(),
        );
        let cells = match self.pattern {
            Pattern::Bricks(cells) => cells[self.axis],
            Pattern::Columns => count(length / (EQUILATERAL * size)),
            _ => count(length / size - extra),
        };
        (cells, length / (cells + extra))
    }

    /// The vertices for a size; `shifted` ones lie between those that are not.
    pub fn axis(&self, size: f64, shifted: bool) -> Axis {
        let widening = self.pattern.side_widening();
        let mut axis = Axis {
            lines: vec![self.walls[0]],
            centres: Vec::new(),
            walls: vec![0],
            graded: Vec::new(),
        };
        for (part, cells) in self.cells(size).into_iter().enumerate() {
            if cells == 0.0 {
                continue;
            }
            let ends = &self.walls[part..];
            let grading = self.grading(ends[1] - ends[0], size).filter(|_| part != 1);
            axis.graded.push(grading.is_some());
            let at = |t: f64| {
                let even = (t + widening) / (cells + 2.0 * widening);
                let share = match &grading {
                    None => even,
                    Some(grading) if part == 0 => 1.0 - grading.depth(1.0 - even),
                    Some(grading) => grading.depth(even),
                };
                ends[0] + (ends[1] - ends[0]) * share
            };
            let n = cells as usize;
            if shifted && n >= 4 {
                // One cell fewer, with the half cell gained at each wall spread over two.
                let pull = |i: usize| 0.25 * (f64::from(i == n - 2) - f64::from(i == 1));
                axis.lines
                    .extend((1..n - 1).map(|i| at(i as f64 + 0.5 + pull(i))));
            } else {
                axis.lines.extend((1..n).map(|i| at(i as f64)));
                axis.centres.extend((0..n).map(|i| at(i as f64 + 0.5)));
            }
            axis.walls.push(axis.lines.len());
            axis.lines.push(ends[1]);
        }
        axis
    }
}

/// Cells that are `ratio` times the coarsest at the box's wall, and approach them outwards.
struct Grading {
    /// The length that they would cover if they did not widen.
    length: f64,
    ratio: f64,
    /// The logarithm of the growth across the stretched padding: of the coarsest cells, and of these.
    coarse: f64,
    own: f64,
}

impl Grading {
    /// The share of the padding that this share of the cells covers.
    fn depth(&self, share: f64) -> f64 {
        (self.ratio * (self.own * share).sinh()).asinh() / self.coarse
    }
}

/// The positions of vertices along an axis.
pub(super) struct Axis {
    pub lines: Vec<f64>,
    /// Of the vertex inside each cell.
    pub centres: Vec<f64>,
    /// The lines that no element straddles, the first and last included.
    walls: Vec<usize>,
    /// Whether the cells widen between each two walls.
    graded: Vec<bool>,
}

impl Axis {
    /// The y axis of a 2D box.
    pub fn point() -> Self {
        Self {
            lines: vec![0.0],
            centres: Vec::new(),
            walls: vec![0],
            graded: Vec::new(),
        }
    }

    pub fn cells(&self) -> usize {
        self.lines.len() - 1
    }

    pub fn is_wall(&self, line: usize) -> bool {
        self.walls.contains(&line)
    }

    /// The line of a finer axis that is nearest to one of this axis. Walls go to walls.
    pub fn snap(&self, line: usize, finer: &Self) -> usize {
        let part = self.walls[1..].partition_point(|&wall| wall < line);
        let [coarse, fine] = [self, finer].map(|axis| axis.walls[part + 1] - axis.walls[part]);
        if finer.graded[part] {
            // Far out the two are much alike, yet each cell must keep a finer one opposite.
            let (first, end) = (finer.walls[part], finer.walls[part + 1]);
            let nearest = |x: f64| {
                first
                    + finer.lines[first..=end]
                        .windows(2)
                        .filter(|pair| pair[0] + pair[1] < 2.0 * x)
                        .count()
            };
            let lines = self.lines[self.walls[part]..=line].iter().skip(1);
            let snapped = lines.fold(first, |last, &x| nearest(x).max(last + 1));
            return snapped.min(end - (self.walls[part + 1] - line));
        }
        finer.walls[part] + ((line - self.walls[part]) * fine + coarse / 2) / coarse
    }
}

/// Rounds up to at least one, but not for round-off alone.
pub(super) fn count(cells: f64) -> f64 {
    (cells - 1e-9).ceil().max(1.0)
}

/// The cells that cover a padding, and their thickness.
pub(super) fn whole_cells(thickness: f64, spacing: f64, widening: f64) -> (f64, f64) {
    if thickness == 0.0 {
        return (0.0, 0.0);
    }
    let cells = count(thickness / spacing - 2.0 * widening);
    (cells, (cells + 2.0 * widening) * spacing)
}
