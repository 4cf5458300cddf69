//! The heights of the vertices on a vertical line through a band.

use super::axis::Pattern;

/// Over how many intervals a column's end takes up the gap between a surface and the nearest level.
const RELAXED: f64 = 3.0;

/// Evenly spaced levels that all the columns of a band keep to, so that its inside is regular under any surface.
#[derive(Clone, Copy)]
pub(super) struct Levels {
    pattern: Pattern,
    pub size: f64,
    origin: f64,
    spacing: f64,
}

impl Levels {
    /// The levels that fit between the mean heights of a band's bottom and top.
    pub fn new(pattern: Pattern, size: f64, bottom: f64, top: f64) -> Self {
        let spacing =
            (top - bottom) / (pattern.rows(top - bottom, size) + 2.0 * pattern.widening());
        // A band that is thin on average can still be thick in places.
        let spacing = if spacing < 0.8 * size { size } else { spacing };
        Self {
            pattern,
            size,
            origin: bottom + pattern.widening() * spacing,
            spacing,
        }
    }

    /// The column between two heights, with the levels raised by `shift` spacings.
    pub fn column(&self, bottom: f64, top: f64, shift: f64) -> Column {
        let widening = self.pattern.widening();
        let rows = self.pattern.rows(top - bottom, self.size);
        if rows <= RELAXED + 1.0 {
            let spacing = (top - bottom) / (rows + 2.0 * widening);
            return Column {
                rows: rows as usize,
                start: bottom + widening * spacing,
                spacing,
                misfits: [0.0; 2],
            };
        }
        let in_levels = |z: f64| (z - self.origin) / self.spacing - shift;
        let (low, high) = (in_levels(bottom) + widening, in_levels(top) - widening);
        // Ends are more often stretched than squeezed, since short intervals set the step.
        let (first, last) = ((low + 0.1).round(), (high - 0.1).round());
        Column {
            rows: (last - first) as usize,
            start: self.origin + (first + shift) * self.spacing,
            spacing: self.spacing,
            misfits: [low - first, high - last],
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub rows: usize,
    start: f64,
    pub spacing: f64,
    /// How far the bottom and the top are from their levels, in spacings.
    misfits: [f64; 2],
}

impl Column {
    pub fn even(bottom: f64, top: f64, rows: usize) -> Self {
        Self {
            rows,
            start: bottom,
            spacing: (top - bottom) / rows as f64,
            misfits: [0.0; 2],
        }
    }

    /// The height so many rows above the bottom, strictly between the ends.
    pub fn height(&self, row: f64) -> f64 {
        let pull = |rows_away: f64| (1.0 - rows_away / RELAXED).max(0.0);
        self.start
            + self.spacing
                * (row
                    + self.misfits[0] * pull(row)
                    + self.misfits[1] * pull(self.rows as f64 - row))
    }
}
