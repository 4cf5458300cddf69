//! Products with a matrix that is known at the points of the collapsed Gauss rule.
//!
//! Both the rule and the basis are products of one-dimensional factors, so going from modes to
//! points and back takes one small step for each direction. The rule's points lie on `SIDE` lines
//! of `SIDE` points in each triangular slab, and a tetrahedron has `SIDE` slabs. An edge is one line.

use super::sampled::{Sampled, Term};
use crate::element::modal::Basis;
use crate::kernel::buffer::Buffer;
use crate::kernel::lanes::{Lanes, Real, unroll};
use crate::kernel::tables::triangular;
use crate::{Matrix, Quadrature};

/// The factors of the basis at the points of the rule.
pub(crate) struct Collapsed<T> {
    /// The order plus one.
    pub(super) side: usize,
    pub(super) slabs: usize,
    pub(super) modes: usize,
    pub(super) weights: Vec<f64>,
    /// For each point of a line, the line's modes.
    along_line: Vec<T>,
    /// For each line, the second factor of the triangle's modes.
    across_lines: Vec<T>,
    /// For each of the triangle's modes, the modes of the tetrahedron that extend it.
    extensions: Vec<Vec<u8>>,
    /// For each mode of the tetrahedron, its third factor in each slab.
    across_slabs: Vec<T>,
}

/// A term of a matrix: a factor times a table.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub row: usize,
    pub column: usize,
    pub table: usize,
    pub factor: f64,
}

impl Entry {
    pub fn transposed(self) -> Self {
        Self {
            row: self.column,
            column: self.row,
            ..self
        }
    }
}

impl<T: Real> Collapsed<T> {
    pub fn new(dimension: usize, order: usize) -> Self {
        let rule = |dimension: usize| Quadrature::new(dimension, 2 * order + 1);
        let (side, basis) = (order + 1, Basis::new(dimension, order));
        // The last factor of each mode at each height: its mean product there with the mode that it extends.
        let last_factors = |dimension: usize| {
            let (upper, lower) = (
                Basis::new(dimension, order),
                Basis::new(dimension - 1, order),
            );
            let (base, values) = (
                rule(dimension - 1),
                upper.interpolation(rule(dimension).points()),
            );
            let projection = lower.projection(&base);
            let extended = |mut mode: [usize; 3]| {
                mode[dimension - 1] = 0;
                lower
                    .modes
                    .iter()
                    .position(|&other| other == mode)
                    .expect("its degree is no higher")
            };
            Matrix::from_fn(side, upper.len(), |height, mode| {
                let row = projection.row(extended(upper.modes[mode]));
                (0..row.len())
                    .map(|k| row[k] * values[(height * row.len() + k, mode)])
                    .sum()
            })
        };
        let narrow = |matrix: Matrix| {
            matrix
                .as_slice()
                .iter()
                .map(|&entry| T::of(entry))
                .collect()
        };
        let extensions = |base: &[usize; 3]| {
            let modes = (0..basis.len()).filter(|&mode| basis.modes[mode][..2] == base[..2]);
            modes.map(|mode| mode as u8).collect()
        };
        Self {
            side,
            slabs: if dimension == 3 { side } else { 1 },
            modes: basis.len(),
            weights: rule(dimension).weights().to_vec(),
            along_line: narrow(Basis::new(1, order).interpolation(rule(1).points())),
            across_lines: narrow(last_factors(2)),
            extensions: Basis::new(2, order).modes.iter().map(extensions).collect(),
            across_slabs: narrow(last_factors(dimension.max(2)).transpose()),
        }
    }

    /// The matrix with these terms. A table holds its values at the points, lane after lane.
    pub fn sampled(
        &self,
        [rows, columns]: [usize; 2],
        mut entries: Vec<Entry>,
        tables: &[Vec<f64>],
        width: usize,
    ) -> Sampled<T> {
        let is_used = |&k: &usize| k == 0 || tables[k].iter().any(|&x| x != 0.0);
        let used: Vec<usize> = (0..tables.len()).filter(is_used).collect();
        entries.retain(|entry| used.contains(&entry.table));
        let term = |source: usize, table: usize, count: usize, factor: f64| Term {
            source: source as u16,
            table: used.partition_point(|&k| k < table) as u16,
            count: count as u16,
            factor: T::of(factor),
        };
        let mut terms: Vec<_> = (0..columns).map(|column| term(column, 0, 1, 1.0)).collect();
        for row in 0..rows {
            let own = || entries.iter().filter(|entry| entry.row == row);
            match own().count() {
                // No sum may be empty, which is why the first table is always kept.
                0 => terms.push(term(0, 0, 1, 0.0)),
                count => terms.extend(own().map(|e| term(e.column, e.table, count, e.factor))),
            }
        }
        let tables: Vec<&[f64]> = used.iter().map(|&k| &tables[k][..]).collect();
        Sampled {
            input_count: columns,
            output_count: rows,
            terms,
            input_terms: columns,
            table_count: tables.len(),
            tables: self.interleave(&tables, width),
        }
    }

    /// Such tables as [`Sampled`] holds them.
    pub(super) fn interleave(&self, tables: &[&[f64]], width: usize) -> Buffer<T> {
        let (points, area) = (self.weights.len(), self.weights.len() / self.slabs);
        let mut buffer = Buffer::zeros(tables.len() * points * width);
        let out: &mut [T] = &mut buffer;
        for (table, values) in tables.iter().enumerate() {
            for (point, weight) in self.weights.iter().enumerate() {
                let place = (point / area * tables.len() + table) * area + point % area;
                for (lane, values) in values.chunks_exact(points).enumerate() {
                    out[place * width + lane] = T::of(weight * values[point]);
                }
            }
        }
        buffer
    }

    /// The number of vectors that [`multiply`] works in.
    pub fn work_size(&self, matrix: &Sampled<T>) -> usize {
        let (inputs, outputs) = (matrix.input_count, matrix.output_count);
        self.modes
            + inputs.max(outputs) * self.slabs * triangular(self.side)
            + (inputs + 1) * self.side * self.side
    }
}

/// Writes the modes of the matrix's outputs, for these fields.
pub(in crate::kernel) fn multiply<L: Lanes>(
    l: L,
    rule: &Collapsed<L::T>,
    matrix: &Sampled<L::T>,
    fields: &[L::Pack],
    out: &mut [L::Pack],
    work: &mut [L::Pack],
) {
    let of_order = match rule.side {
        2 => multiply_as::<L, 2, 3, 4>,
        3 => multiply_as::<L, 3, 6, 9>,
        4 => multiply_as::<L, 4, 10, 8>,
        5 => multiply_as::<L, 5, 15, 5>,
        6 => multiply_as::<L, 6, 21, 9>,
        7 => multiply_as::<L, 7, 28, 7>,
        8 => multiply_as::<L, 8, 36, 8>,
        _ => multiply_as::<L, 9, 45, 9>,
    };
    of_order(l, rule, matrix, fields, out, work);
}

/// A triangle has `MODES` modes, and `TILE` divides the number of its points.
#[inline(never)]
fn multiply_as<L: Lanes, const SIDE: usize, const MODES: usize, const TILE: usize>(
    l: L,
    rule: &Collapsed<L::T>,
    matrix: &Sampled<L::T>,
    fields: &[L::Pack],
    out: &mut [L::Pack],
    work: &mut [L::Pack],
) {
    l.enable(
        #[inline(always)]
        move || {
            let (modes, slabs, area) = (rule.modes, rule.slabs, SIDE * SIDE);
            let (merged, work) = work.split_at_mut(modes);
            let (products, work) = work.split_at_mut(area);
            let (values, work) = work.split_at_mut(matrix.input_count * area);
            let triangles = work.as_chunks_mut::<MODES>().0;
            let along = &rule.along_line.as_chunks::<SIDE>().0[..SIDE];
            let tables: &[L::Pack] = bytemuck::cast_slice(&matrix.tables);
            if modes == SIDE {
                return multiply_on_line(l, along, matrix, fields, out, values);
            }
            let across = &rule.across_lines.as_chunks::<MODES>().0[..SIDE];

            if slabs > 1 {
                for (input, parts) in matrix.inputs().enumerate() {
                    let u = merge(l, parts, fields, merged);
                    to_slabs::<L, SIDE, MODES>(l, rule, u, &mut triangles[input * SIDE..][..SIDE]);
                }
            }
            for slab in 0..slabs {
                for (input, parts) in matrix.inputs().enumerate() {
                    let u = if slabs > 1 {
                        &triangles[input * SIDE + slab][..]
                    } else {
                        merge(l, parts, fields, merged)
                    };
                    let lines = values[input * area..][..area].as_chunks_mut().0;
                    to_points(l, along, across, &u[..MODES], lines);
                }
                let tables = &tables[slab * matrix.table_count * area..];
                for (output, terms) in matrix.outputs().enumerate() {
                    for (tile, products) in products.as_chunks_mut::<TILE>().0.iter_mut().enumerate() {
                        let mut sum = [l.zero(); TILE];
                        for term in terms {
                            let entries = &tables[usize::from(term.table) * area + tile * TILE..][..TILE];
                            let values = &values[usize::from(term.source) * area + tile * TILE..][..TILE];
                            let factor = l.splat(term.factor);
                            unroll!(k < TILE => {
                                sum[k] = l.fma(factor * l.load(&entries[k]), l.load(&values[k]), sum[k]);
                            });
                        }
                        unroll!(k < TILE => { products[k] = l.pack(sum[k]) });
                    }
                    let u = if slabs > 1 {
                        &mut triangles[output * SIDE + slab][..]
                    } else {
                        &mut out[output * MODES..]
                    };
                    from_points(l, along, across, products.as_chunks().0, &mut u[..MODES]);
                }
            }
            if slabs > 1 {
                for output in 0..matrix.output_count {
                    let u = &mut out[output * modes..][..modes];
                    from_slabs::<L, SIDE, MODES>(l, rule, &triangles[output * SIDE..][..SIDE], u);
                }
            }
        },
    );
}

/// The same on an edge, for a matrix whose inputs are the fields themselves.
#[inline(always)]
fn multiply_on_line<L: Lanes, const SIDE: usize>(
    l: L,
    along: &[[L::T; SIDE]],
    matrix: &Sampled<L::T>,
    fields: &[L::Pack],
    out: &mut [L::Pack],
    values: &mut [L::Pack],
) {
    let tables = bytemuck::cast_slice::<_, L::Pack>(&matrix.tables)
        .as_chunks::<SIDE>()
        .0;
    let values = &mut values.as_chunks_mut::<SIDE>().0[..matrix.input_count];
    for (values, u) in values.iter_mut().zip(fields.as_chunks::<SIDE>().0) {
        for (value, along) in values.iter_mut().zip(along) {
            let mut sum = l.zero();
            unroll!(i < SIDE => { sum = l.fma(l.splat(along[i]), l.load(&u[i]), sum) });
            *value = l.pack(sum);
        }
    }
    for (terms, out) in matrix.outputs().zip(out.as_chunks_mut::<SIDE>().0) {
        let mut modes = [l.zero(); SIDE];
        for (point, along) in along.iter().enumerate().take(SIDE) {
            let mut sum = l.zero();
            for term in terms {
                let entry = l.splat(term.factor) * l.load(&tables[usize::from(term.table)][point]);
                sum = l.fma(entry, l.load(&values[usize::from(term.source)][point]), sum);
            }
            unroll!(i < SIDE => { modes[i] = l.fma(l.splat(along[i]), sum, modes[i]) });
        }
        unroll!(i < SIDE => { out[i] = l.pack(modes[i]) });
    }
}

/// The modes of a sum of fields, of which the first has the factor one.
#[inline(always)]
fn merge<'a, L: Lanes>(
    l: L,
    parts: &[Term<L::T>],
    fields: &'a [L::Pack],
    merged: &'a mut [L::Pack],
) -> &'a [L::Pack] {
    let modes = merged.len();
    let first = &fields[usize::from(parts[0].source) * modes..][..modes];
    if parts.len() == 1 {
        return first;
    }
    merged.copy_from_slice(first);
    for part in &parts[1..] {
        for (sum, value) in merged
            .iter_mut()
            .zip(&fields[usize::from(part.source) * modes..])
        {
            *sum = l.pack(l.fma(l.splat(part.factor), l.load(value), l.load(sum)));
        }
    }
    merged
}

#[inline(always)]
fn to_slabs<L: Lanes, const SIDE: usize, const MODES: usize>(
    l: L,
    rule: &Collapsed<L::T>,
    u: &[L::Pack],
    slabs: &mut [[L::Pack; MODES]],
) {
    let factors = &rule.across_slabs.as_chunks::<SIDE>().0[..u.len()];
    for (base, extensions) in rule.extensions[..MODES].iter().enumerate() {
        let mut sum = [l.zero(); SIDE];
        for &mode in extensions {
            let (value, factors) = (l.load(&u[usize::from(mode)]), &factors[usize::from(mode)]);
            unroll!(slab < SIDE => { sum[slab] = l.fma(l.splat(factors[slab]), value, sum[slab]) });
        }
        unroll!(slab < SIDE => { slabs[slab][base] = l.pack(sum[slab]) });
    }
}

/// The transpose of [`to_slabs`].
#[inline(always)]
fn from_slabs<L: Lanes, const SIDE: usize, const MODES: usize>(
    l: L,
    rule: &Collapsed<L::T>,
    slabs: &[[L::Pack; MODES]],
    u: &mut [L::Pack],
) {
    let factors = &rule.across_slabs.as_chunks::<SIDE>().0[..u.len()];
    for (base, extensions) in rule.extensions[..MODES].iter().enumerate() {
        let mut values = [l.zero(); SIDE];
        unroll!(slab < SIDE => { values[slab] = l.load(&slabs[slab][base]) });
        for &mode in extensions {
            let (mut sum, factors) = (l.zero(), &factors[usize::from(mode)]);
            unroll!(slab < SIDE => { sum = l.fma(l.splat(factors[slab]), values[slab], sum) });
            u[usize::from(mode)] = l.pack(sum);
        }
    }
}

/// A triangle's values. Opposite points of a line share the even and the odd part of its modes.
#[inline(always)]
fn to_points<L: Lanes, const SIDE: usize, const MODES: usize>(
    l: L,
    along: &[[L::T; SIDE]],
    across: &[[L::T; MODES]],
    u: &[L::Pack],
    lines: &mut [[L::Pack; SIDE]],
) {
    for (across, values) in across.iter().zip(lines) {
        let mut line = [l.zero(); SIDE];
        unroll!(degree < SIDE => {
            let first = triangular(degree);
            for i in 0..degree {
                line[i] = l.fma(l.splat(across[first + i]), l.load(&u[first + i]), line[i]);
            }
            line[degree] = l.splat(across[first + degree]) * l.load(&u[first + degree]);
        });
        unroll!(point < SIDE.div_ceil(2) => {
            let mut parts = [line[0], l.splat(along[point][1]) * line[1]];
            for i in 2..SIDE {
                parts[i % 2] = l.fma(l.splat(along[point][i]), line[i], parts[i % 2]);
            }
            if 2 * point + 1 == SIDE {
                values[point] = l.pack(parts[0]);
            } else {
                values[point] = l.pack(parts[0] + parts[1]);
                values[SIDE - 1 - point] = l.pack(parts[0] - parts[1]);
            }
        });
    }
}

/// The transpose of [`to_points`].
#[inline(always)]
fn from_points<L: Lanes, const SIDE: usize, const MODES: usize>(
    l: L,
    along: &[[L::T; SIDE]],
    across: &[[L::T; MODES]],
    lines: &[[L::Pack; SIDE]],
    u: &mut [L::Pack],
) {
    let mut sum = [l.zero(); MODES];
    for (across, values) in across.iter().zip(lines) {
        let mut line = [l.zero(); SIDE];
        unroll!(point < SIDE.div_ceil(2) => {
            let (near, far) = (l.load(&values[point]), l.load(&values[SIDE - 1 - point]));
            let middle = 2 * point + 1 == SIDE;
            let parts = [if middle { near } else { near + far }, near - far];
            line[0] = if point == 0 { parts[0] } else { line[0] + parts[0] };
            for i in 1..SIDE {
                if !middle || i % 2 == 0 {
                    line[i] = l.fma(l.splat(along[point][i]), parts[i % 2], line[i]);
                }
            }
        });
        unroll!(degree < SIDE => {
            let first = triangular(degree);
            for i in 0..degree + 1 {
                sum[first + i] = l.fma(l.splat(across[first + i]), line[i], sum[first + i]);
            }
        });
    }
    for mode in 0..MODES {
        u[mode] = l.pack(sum[mode]);
    }
}
