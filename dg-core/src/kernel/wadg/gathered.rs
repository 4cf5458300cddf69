//! A matrix that is known at the points of a block, stripped of all that is zero, constant or repeated.
//!
//! Entries that are multiples of one another share a table. Columns that are multiples of one
//! another, as those of several relaxation mechanisms often are, act on one sum of their fields,
//! and such rows share one output. Only the inputs and outputs that remain travel to the points and back.

use super::collapsed::Collapsed;
use super::sampled::{Sampled, Term};
use crate::Matrix;
use crate::kernel::lanes::Real;

/// Numbers that differ by less than this share differ by round-off.
const TOLERANCE: f64 = 2e-14;

/// The entries of a square matrix, gathered point by point.
pub(crate) struct Gathered {
    size: usize,
    points: usize,
    lanes: usize,
    /// For each entry its values, lane after lane; none if it is zero throughout.
    entries: Vec<Vec<f64>>,
}

/// A row's or a column's entries: the other index, the table and the factor on it.
type Line = Vec<(usize, usize, f64)>;

impl Gathered {
    pub fn new(size: usize, points: usize, lanes: usize) -> Self {
        Self {
            size,
            points,
            lanes,
            entries: vec![Vec::new(); size * size],
        }
    }

    /// Sets the diagonal block that starts at row `first` to `block` times `scales`, entry by entry.
    pub fn set(
        &mut self,
        [lane, point]: [usize; 2],
        first: usize,
        block: &Matrix,
        scales: &Matrix,
    ) {
        for i in 0..block.rows() {
            for (j, &entry) in block
                .row(i)
                .iter()
                .enumerate()
                .filter(|(_, entry)| **entry != 0.0)
            {
                let values = &mut self.entries[(first + i) * self.size + first + j];
                values.resize(self.lanes * self.points, 0.0);
                values[lane * self.points + point] = entry * scales[(first + i, first + j)];
            }
        }
    }

    /// An entry's mean in one lane.
    pub(super) fn mean(&self, lane: usize, [i, j]: [usize; 2], weights: &[f64]) -> f64 {
        let values = self.entries[i * self.size + j]
            .chunks_exact(self.points)
            .nth(lane);
        values.map_or(0.0, |values| crate::matrix::dot(values, weights))
    }

    /// The part that varies; and for each lane the matrix that gives the whole product from the
    /// fields followed by that part's outputs.
    ///
    /// Round-off could make a `singular` matrix indefinite if its rows were applied in two parts.
    pub(super) fn split<T: Real>(
        &self,
        rule: &Collapsed<T>,
        width: usize,
        singular: bool,
    ) -> (Sampled<T>, Vec<Matrix>) {
        let size = self.size;
        let varies: Vec<bool> = self
            .entries
            .iter()
            .map(|values| self.varies(values))
            .collect();
        let row_varies: Vec<bool> = varies
            .chunks_exact(size)
            .map(|row| row.contains(&true))
            .collect();
        let (mut tables, mut constant) = (Vec::<&[f64]>::new(), Vec::new());
        let (mut rows, mut columns) = (vec![Line::new(); size], vec![Line::new(); size]);
        for (place, values) in self
            .entries
            .iter()
            .enumerate()
            .filter(|(_, values)| !values.is_empty())
        {
            let (i, j) = (place / size, place % size);
            if !(varies[place] || (singular && row_varies[i] && row_varies[j])) {
                constant.push((i, j, values));
                continue;
            }
            let known = tables.iter().enumerate().find_map(|(number, table)| {
                Some((
                    number,
                    ratio(values.iter().copied().zip(table.iter().copied()))?,
                ))
            });
            let (table, factor) = known.unwrap_or_else(|| {
                tables.push(values);
                (tables.len() - 1, 1.0)
            });
            rows[i].push((j, table, factor));
            columns[j].push((i, table, factor));
        }

        let (inputs, outputs) = (multiples(&columns), multiples(&rows));
        let input_sums = inputs.iter().map(|group| {
            group
                .iter()
                .map(|&(field, factor)| (field, 0, factor))
                .collect()
        });
        let output_sums = outputs.iter().map(|group| {
            let term = |&(column, table, factor): &(usize, usize, f64)| {
                Some((
                    inputs.iter().position(|input| input[0].0 == column)?,
                    table,
                    factor,
                ))
            };
            rows[group[0].0].iter().filter_map(term).collect()
        });
        let narrow = |sum: Line| {
            let count = sum.len() as u16;
            sum.into_iter().map(move |(source, table, factor)| Term {
                source: source as u16,
                table: table as u16,
                count,
                factor: T::of(factor),
            })
        };
        let rest = |lane: usize| {
            let mut matrix = Matrix::zeros(size, size + outputs.len());
            for &(i, j, values) in &constant {
                matrix[(i, j)] = values[lane * self.points];
            }
            for (output, group) in outputs.iter().enumerate() {
                for &(row, factor) in group {
                    matrix[(row, size + output)] = factor;
                }
            }
            matrix
        };
        let sampled = Sampled {
            input_count: inputs.len(),
            output_count: outputs.len(),
            terms: input_sums.chain(output_sums).flat_map(narrow).collect(),
            input_terms: inputs.iter().map(Vec::len).sum(),
            table_count: tables.len(),
            tables: rule.interleave(&tables, width),
        };
        (sampled, (0..self.lanes).map(rest).collect())
    }

    fn varies(&self, values: &[f64]) -> bool {
        let mut lanes = values.chunks_exact(self.points);
        lanes.any(|lane| lane.iter().any(|&value| !close(value, lane[0])))
    }
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= TOLERANCE * a.abs()
}

/// The factor that turns the second number of every pair into the first, if there is one.
fn ratio(mut pairs: impl Iterator<Item = (f64, f64)>) -> Option<f64> {
    let (a, b) = pairs.find(|&pair| pair != (0.0, 0.0))?;
    let factor = a / b;
    (factor.is_normal() && pairs.all(|(a, b)| close(a, factor * b))).then_some(factor)
}

/// Groups the lines that are multiples of one another, each with its factor on the group's first.
fn multiples(lines: &[Line]) -> Vec<Vec<(usize, f64)>> {
    let mut groups: Vec<Vec<(usize, f64)>> = Vec::new();
    for (index, line) in lines
        .iter()
        .enumerate()
        .filter(|(_, line)| !line.is_empty())
    {
        let known = groups.iter_mut().find_map(|group| {
            let first = &lines[group[0].0];
            let pairs = line.iter().zip(first);
            let alike =
                line.len() == first.len() && pairs.clone().all(|(a, b)| (a.0, a.1) == (b.0, b.1));
            Some((
                group,
                ratio(pairs.map(|(a, b)| (a.2, b.2))).filter(|_| alike)?,
            ))
        });
        match known {
            Some((group, factor)) => group.push((index, factor)),
            None => groups.push(vec![(index, 1.0)]),
        }
    }
    groups
}
