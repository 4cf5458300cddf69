//! SPECFEM's tomography files: four lines that describe a grid, and then a row for each of its points.

use super::array::MAX_SAMPLES;
use super::dialect::{Dialect, Line, lines};
use super::{Reason, Result, decode};

/// An isotropic model on a regular grid, in SI. Its axes are x and z, or x, y and z, with z up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tomography {
    /// The position of the first sample.
    pub origin: Vec<f64>,
    /// The step along each axis.
    pub spacing: Vec<f64>,
    /// The number of samples along each axis.
    pub shape: Vec<usize>,
    /// vp, vs and the density, and then Qp and Qs if the file has them. In each, z runs fastest.
    pub columns: Vec<Vec<f32>>,
}

/// How far a row may lie from its place in the grid, in steps. Files round their coordinates.
const SLACK: f64 = 0.1;

impl Tomography {
    /// Reads a file of SPECFEM3D or SPECFEM2D. Each row is placed by its own coordinates.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes)?;
        let dialect = Dialect::of(&text)?;
        let numbers = |line: Line| -> Result<Vec<f64>> {
            let number = |field| dialect.number(field, "a value", line.number);
            dialect.fields(line.text).map(number).collect()
        };
        let mut rows = lines(&text).skip_while(|line| dialect.is_title(line.text));
        let first = rows.next().ok_or(Reason::Empty {
            wanted: "tomography model",
        })?;
        let mut origin = numbers(first)?;
        if !matches!(origin.len(), 4 | 6) {
            return Err(
                Reason::unexpected("the grid's first and last corner", first.text.trim())
                    .on_line(first.number),
            );
        }
        let axes = origin.len() / 2;
        origin.truncate(axes);
        let mut header = |what: &str, counts: &[usize], is_fit: fn(&f64) -> bool| {
            let line = rows.next().ok_or(Reason::truncated(what))?;
            let values = numbers(line)?;
            if counts.contains(&values.len()) && values.iter().all(is_fit) {
                Ok(values)
            } else {
                Err(Reason::unexpected(what, line.text.trim()).on_line(line.number))
            }
        };
        let spacing = header("a step for each axis", &[axes], |step| {
            (1e-30..1e30).contains(&step.abs())
        })?;
        let shape = header("a number of samples for each axis", &[axes], |&count| {
            count >= 1.0 && count.fract() == 0.0
        })?;
        header(
            "the least and greatest vp, vs and density",
            &[6, 10],
            |_| true,
        )?;
        let count = shape.iter().product::<f64>() as u64;
        Reason::limit("samples", count, MAX_SAMPLES)?;
        let found = rows.clone().count();
        if found as u64 != count {
            let cause = format!("its header announces {count} points, but {found} rows follow");
            return Err(Reason::invalid(cause, "check that the file is whole").into());
        }

        let (mut columns, mut is_filled): (Vec<Vec<f32>>, _) = (vec![], vec![false; found]);
        for line in rows {
            let refusal =
                |cause: String, remedy| Err(Reason::invalid(cause, remedy).on_line(line.number));
            let row = numbers(line)?;
            let width = row.len().saturating_sub(axes);
            if columns.is_empty() && matches!(width, 3 | 5) {
                columns = vec![vec![0.0; found]; width];
            }
            if width != columns.len() || columns.is_empty() {
                return refusal(
                    format!("this row has {} numbers", row.len()),
                    "give every row its coordinates, vp, vs and density, and either all or none of them Qp and Qs",
                );
            }
            let mut index = 0;
            for axis in 0..axes {
                let steps = (row[axis] - origin[axis]) / spacing[axis];
                if !((steps - steps.round()).abs() <= SLACK
                    && (0.0..shape[axis]).contains(&steps.round()))
                {
                    return refusal(
                        format!("the point {:?} is not on the header's grid", &row[..axes]),
                        "correct the header, or resample the model at even steps",
                    );
                }
                index = index * shape[axis] as usize + steps.round() as usize;
            }
            if std::mem::replace(&mut is_filled[index], true) {
                return refusal(
                    format!("the point {:?} comes twice", &row[..axes]),
                    "give each point once",
                );
            }
            for (column, &value) in columns.iter_mut().zip(&row[axes..]) {
                column[index] = value as f32;
            }
        }
        let shape = shape.iter().map(|&count| count as usize).collect();
        Ok(Self {
            origin,
            spacing,
            shape,
            columns,
        })
    }
}
