//! Models that vary only with depth: TauP's .nd and .tvel, and tables.

use super::dialect::{Dialect, is_meant_as_number, lines};
use super::table::{Column, Found, LENGTH, Table, Units};
use super::{MAX_ROWS, Reason, Result, decode};

/// The material at one depth, in SI.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProfileRow {
    /// Downwards.
    pub depth: f64,
    /// The P speed.
    pub vp: f64,
    /// The S speed, which is 0 in a fluid.
    pub vs: f64,
    /// The density.
    pub density: f64,
    /// Qp and Qs, if the file has them. 0 stands for no loss.
    pub q: Option<[f64; 2]>,
    /// The line in the file.
    pub line: usize,
}

/// A 1D model. It is linear between rows, and two rows at one depth are a discontinuity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// One or more, from the top down.
    pub rows: Vec<ProfileRow>,
    /// The header gives the speeds in km/s and the depths no unit. They were read as metres, and may be kilometres.
    pub depths_may_be_km: bool,
    /// The columns that hold data and were left out.
    pub warnings: Vec<String>,
}

const SPEED: Units = &[
    ("m/s", 1.0),
    ("km/s", 1e3),
    ("ft/s", 0.3048),
    ("m/sec", 1.0),
    ("km/sec", 1e3),
];
const DEPTH: Column = Column {
    names: &["depth", "dep"],
    units: LENGTH,
};
const TOP: Column = Column {
    names: &["top", "topdepth", "depthtop", "ztop"],
    units: LENGTH,
};
const THICKNESS: Column = Column {
    names: &["thickness", "thick", "h"],
    units: LENGTH,
};
const Z: Column = Column {
    names: &["z", "elevation"],
    units: LENGTH,
};
const VP: Column = Column {
    names: &["vp", "pvelocity", "pwavevelocity", "alpha", "cp"],
    units: SPEED,
};
const VS: Column = Column {
    names: &["vs", "svelocity", "swavevelocity", "beta", "cs"],
    units: SPEED,
};
const DENSITY: Column = Column {
    names: &["density", "rho", "dens", "den"],
    units: &[
        ("kg/m3", 1.0),
        ("g/cm3", 1e3),
        ("g/cc", 1e3),
        ("gm/cc", 1e3),
        ("t/m3", 1e3),
    ],
};
const QP: Column = Column {
    names: &["qp", "qalpha", "q"],
    units: &[],
};
const QS: Column = Column {
    names: &["qs", "qmu", "qbeta", "q"],
    units: &[],
};

impl Profile {
    /// Reads .nd or .tvel: depth in km, vp and vs in km/s, density in g/cm³, and perhaps Qp and Qs.
    pub fn parse_taup(bytes: &[u8]) -> Result<Self> {
        let text = without_block_comments(&decode(bytes)?);
        let dialect = Dialect::of(&text)?;
        let mut rows: Vec<ProfileRow> = vec![];
        for line in lines(&text) {
            let fields = || dialect.fields(line.text);
            let is_name = !fields().any(is_meant_as_number)
                || fields().count() <= 2 && dialect.is_title(line.text);
            // The first two lines of a .tvel file are free text.
            let is_heading = dialect.is_title(line.text)
                || line.number <= 2 && fields().all(|field| dialect.value(field).is_none());
            if is_name || rows.is_empty() && is_heading {
                continue;
            }
            let names = ["depth", "vp", "vs", "density", "Qp", "Qs"]
                .into_iter()
                .chain(std::iter::repeat("a column"));
            let values = fields()
                .zip(names)
                .map(|(field, name)| dialect.number(field, name, line.number));
            let values: Vec<f64> = values.collect::<Result<_>>()?;
            let expected = rows
                .first()
                .map(|first| if first.q.is_some() { 6 } else { 4 });
            if !matches!(values.len(), 4 | 6) || expected.is_some_and(|count| count != values.len())
            {
                let remedy = "give every row depth, vp, vs and density, and either all or none of them Qp and Qs";
                return Err(Reason::invalid(
                    format!("this row has {} numbers", values.len()),
                    remedy,
                )
                .on_line(line.number));
            }
            let [depth, vp, vs, density] = [0, 1, 2, 3].map(|i| 1e3 * values[i]);
            let q = values[4..].try_into().ok();
            rows.push(ProfileRow {
                depth,
                vp,
                vs,
                density,
                q,
                line: line.number,
            });
            Reason::limit("rows or more", rows.len() as u64, MAX_ROWS)?;
        }
        Self::checked(rows)
    }

    /// Reads a table of depth, vp, vs, density, and perhaps Qp and Qs, in SI unless its header gives units.
    ///
    /// A header may also order the columns otherwise, or give `z` (upwards) for depth.
    /// With `thickness` or `top` instead, each row is a uniform layer, and the last has no bottom.
    pub fn parse_table(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes)?;
        let table = Table::parse(
            &text,
            &[&DEPTH, &TOP, &THICKNESS, &Z, &VP, &VS, &DENSITY, &QP, &QS],
            true,
        )?;
        let has_q = match table.header_line() {
            Some(_) => table.find(&QP)?.or(table.find(&QS)?).is_some(),
            None => table.width > 4,
        };
        let (top, thickness, z) = (table.find(&TOP)?, table.find(&THICKNESS)?, table.find(&Z)?);
        let given = table.find(&DEPTH)?;
        let vertical = top
            .or(given)
            .or(thickness)
            .or(z)
            .map_or_else(|| table.require(&DEPTH, 0), Ok)?;
        let is =
            |column: Option<Found>| column.is_some_and(|column| column.index == vertical.index);
        // People also write z for depth. Values that fall, or are mostly negative, are heights.
        let first = table.number(0, vertical)?;
        let last = table.number(table.lines.len() - 1, vertical)?;
        let falls = last <= first || first + last < 0.0;
        let sign = if is(z) && falls { -1.0 } else { 1.0 };
        let (mut vp, mut vs, density) = (
            table.require(&VP, 1)?,
            table.require(&VS, 2)?,
            table.require(&DENSITY, 3)?,
        );
        // A unit that is given for one speed holds for both, unless the other is too great for it.
        let is_in_km = [vp, vs].iter().any(|speed| speed.unit == Some(1e3));
        for speed in [&mut vp, &mut vs] {
            let is_small = |row| table.number(row, *speed).is_ok_and(|value| value < 20.0);
            if is_in_km && speed.unit.is_none() && (0..table.lines.len()).all(is_small) {
                speed.unit = Some(1e3);
            }
        }
        let q = if has_q {
            Some([table.require(&QP, 4)?, table.require(&QS, 5)?])
        } else {
            None
        };

        let (mut rows, mut bottom): (Vec<ProfileRow>, f64) = (vec![], 0.0);
        for (row, &line) in table.lines.iter().enumerate() {
            let value = sign * table.number(row, vertical)?;
            let depth = if is(thickness) { bottom } else { value };
            bottom += value;
            if let Some(&above) = rows.last().filter(|_| is(thickness) || is(top)) {
                rows.push(ProfileRow { depth, ..above });
            }
            rows.push(ProfileRow {
                depth,
                vp: table.number(row, vp)?,
                vs: table.number(row, vs)?,
                density: table.number(row, density)?,
                q: match q {
                    Some([qp, qs]) => Some([table.number(row, qp)?, table.number(row, qs)?]),
                    None => None,
                },
                line,
            });
        }
        let used = [vertical, vp, vs, density]
            .into_iter()
            .chain(q.into_iter().flatten());
        let used: Vec<usize> = used.map(|column| column.index).collect();
        let is_bare = |row| {
            table
                .text(row, vertical.index)
                .ends_with(|c: char| !c.is_alphabetic())
        };
        Ok(Self {
            depths_may_be_km: is_in_km
                && vertical.unit.is_none()
                && (0..table.lines.len()).all(is_bare),
            warnings: Vec::from_iter(table.unused_columns(&used)),
            ..Self::checked(rows)?
        })
    }

    fn checked(rows: Vec<ProfileRow>) -> Result<Self> {
        if let Some(pair) = rows.windows(2).find(|pair| pair[1].depth < pair[0].depth) {
            let cause = format!("the depth {} m follows {} m", pair[1].depth, pair[0].depth);
            return Err(
                Reason::invalid(cause, "list the rows from the top down").on_line(pair[1].line)
            );
        }
        if let Some(row) = rows.iter().find(|row| {
            [row.depth, row.vp, row.vs, row.density]
                .iter()
                .any(|x| x.abs() > 1e30)
        }) {
            return Err(
                Reason::invalid("a number is beyond any physical size", "correct it")
                    .on_line(row.line),
            );
        }
        if rows.is_empty() {
            Err(Reason::Empty {
                wanted: "row of depth, vp, vs and density",
            }
            .into())
        } else {
            Ok(Self {
                rows,
                depths_may_be_km: false,
                warnings: vec![],
            })
        }
    }
}

/// Drops `/* ... */`, and keeps the line numbers.
fn without_block_comments(text: &str) -> String {
    let (mut kept, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("/*")
        && let Some((comment, after)) = after.split_once("*/")
    {
        kept.push_str(before);
        kept.extend(comment.matches('\n'));
        rest = after;
    }
    kept + rest
}
