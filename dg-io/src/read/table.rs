//! Tables: rows of fields under an optional title, header and row of units.

use super::dialect::{Dialect, Line, is_meant_as_number, lines, lines_and_comments};
use super::error::excerpt;
use super::{MAX_ROWS, Reason, Result, decode};

/// Spellings of units, in lower case and without blanks, and their sizes in SI.
pub(super) type Units = &'static [(&'static str, f64)];

pub(super) const LENGTH: Units = &[
    ("m", 1.0),
    ("metres", 1.0),
    ("meters", 1.0),
    ("km", 1e3),
    ("cm", 1e-2),
    ("mm", 1e-3),
    ("ft", 0.3048),
    ("feet", 0.3048),
];
pub(super) const DEGREES: Units = &[
    ("deg", 1.0),
    ("degrees", 1.0),
    ("°", 1.0),
    ("°n", 1.0),
    ("°e", 1.0),
    ("dd", 1.0),
];
const TIME: Units = &[
    ("s", 1.0),
    ("sec", 1.0),
    ("seconds", 1.0),
    ("ms", 1e-3),
    ("us", 1e-6),
    ("µs", 1e-6),
    ("μs", 1e-6),
    ("ns", 1e-9),
];

/// A column that a reader looks for.
pub(super) struct Column {
    /// Its headings, in lower case and without punctuation. Messages use the first.
    pub names: &'static [&'static str],
    /// The units that its heading may give. With none listed, any unit is ignored.
    pub units: Units,
}

/// A column that a table has.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub index: usize,
    pub name: &'static str,
    /// The size in SI of the unit that the table gives for it.
    pub unit: Option<f64>,
    /// The units that a field may carry itself.
    units: Units,
}

impl Column {
    /// This column at a fixed position, for a table without a header.
    pub fn at(&self, index: usize) -> Found {
        Found {
            index,
            name: self.names[0],
            unit: None,
            units: self.units,
        }
    }

    /// The unit part of a heading that names this column: `x`, `X (km)`, `x [km]` or `x_km`.
    fn unit_in<'a>(&self, heading: &'a str) -> Option<&'a str> {
        let is_name = |text: &str| {
            let plain: String = text
                .to_lowercase()
                .chars()
                .filter(|c| c.is_alphanumeric())
                .collect();
            self.names.contains(&plain.as_str())
        };
        if heading.len() > 80 {
            return None;
        }
        if is_name(heading) {
            return Some("");
        }
        if let Some((name, unit)) = heading.split_once(['(', '[', '（']) {
            return is_name(name).then_some(unit);
        }
        let splits = heading
            .match_indices(['_', ' ', '/'])
            .map(|(i, _)| (&heading[..i], &heading[i + 1..]));
        splits
            .filter(|(name, _)| is_name(name))
            .map(|(_, unit)| unit)
            .find(|unit| self.size_of(unit).is_some())
    }

    fn size_of(&self, unit: &str) -> Option<f64> {
        let plain = |text: &str| -> String {
            text.to_lowercase()
                .replace('³', "3")
                .chars()
                .filter(|c| !" ()[]（）^_/".contains(*c))
                .collect()
        };
        self.units
            .iter()
            .find(|(name, _)| plain(name) == plain(unit))
            .map(|&(_, size)| size)
    }
}

/// The rows of a table, all of one width.
pub(super) struct Table<'a> {
    dialect: Dialect,
    header: Option<(usize, Vec<String>)>,
    unit_row: Vec<&'a str>,
    pub width: usize,
    cells: Vec<&'a str>,
    /// The line of each row.
    pub lines: Vec<usize>,
}

impl<'a> Table<'a> {
    /// Finds the header, as the last line above the data that names two of `columns`; it may be a comment.
    /// `named_rows` says that a row may start with text.
    pub fn parse(text: &'a str, columns: &[&Column], named_rows: bool) -> Result<Self> {
        let dialect = Dialect::of(text)?;
        let numbers = |line: &Line| {
            dialect
                .split(line.text)
                .filter(|f| dialect.value(f).is_some())
                .count()
        };
        let is_data =
            |line: &Line| numbers(line) >= 2 && (named_rows || !dialect.is_title(line.text));
        let first = lines(text).find(is_data).ok_or_else(|| {
            let is_malformed = |field: &&str| is_figure(field) && dialect.value(field).is_none();
            let malformed = lines(text)
                .find_map(|line| Some((dialect.split(line.text).find(is_malformed)?, line.number)));
            match malformed {
                Some((field, line)) => {
                    Reason::unexpected("a plain number, with no unit or thousands separator", field)
                        .on_line(line)
                }
                None => Reason::Empty {
                    wanted: "row of two or more numbers",
                }
                .into(),
            }
        })?;
        let mut table = Self {
            dialect,
            header: None,
            unit_row: vec![],
            width: 0,
            cells: vec![],
            lines: vec![],
        };

        // A title with numbers in it can pass for a named row, so a real header may also follow one.
        let mut header_is_comment = false;
        for (i, line) in lines_and_comments(text).enumerate() {
            let is_below = line.number >= first.number;
            if is_below && (table.header.is_some() && !header_is_comment || i > 20) {
                break;
            }
            if is_below && line.is_comment || numbers(&line) > 0 {
                continue;
            }
            let headings = headings(dialect, line.text);
            let known = columns
                .iter()
                .filter(|c| headings.iter().any(|h| c.unit_in(h).is_some()))
                .count();
            // Prose names columns too, but does not have one word for each.
            let fits = is_below || headings.len() == width(dialect, first.text);
            // Over two columns, one known heading is enough to tell which is which.
            let enough =
                known >= 2 || known == 1 && headings.len() == 2 && fits && !is_below && !named_rows;
            if enough
                && (fits
                    || !line.is_comment && (dialect != Dialect::Blanks || known == headings.len()))
            {
                table.header = Some((line.number, headings));
                header_is_comment = line.is_comment;
            }
        }

        let header_line = table.header.as_ref().map(|(line, _)| *line);
        let mut declared_rows = None;
        table.width = table
            .header
            .as_ref()
            .map_or(width(dialect, first.text), |(_, headings)| headings.len());
        for line in lines(text).filter(|line| Some(line.number) > header_line) {
            if (named_rows || header_line.is_some()) && line.text.matches('"').count() % 2 == 1 {
                let reason = Reason::invalid("a quote is not closed", "keep each row on one line");
                return Err(reason.on_line(line.number));
            }
            if table.lines.is_empty() && !is_data(&line) {
                let fields: Vec<&str> = dialect.split(line.text).collect();
                let figures = fields.iter().filter(|field| is_figure(field)).count();
                let is_damaged_row = match header_line {
                    Some(_) => {
                        numbers(&line) > 0
                            || figures > 1
                            || named_rows && fields.len() > 1 && fields[1..].concat().is_empty()
                    }
                    None if named_rows => {
                        figures + 1 >= numbers(&first) && fields.len() == table.width
                    }
                    None => !dialect.is_title(line.text),
                };
                if let Some(count) =
                    row_count(dialect, line.text).filter(|_| declared_rows.is_none())
                {
                    declared_rows = Some((line.number, count));
                    continue;
                } else if !is_damaged_row {
                    if header_line.is_some() && table.unit_row.is_empty() {
                        table.unit_row = fields;
                    }
                    continue;
                }
            }
            table.push(line)?;
        }
        match declared_rows {
            _ if table.lines.is_empty() => Err(Reason::Empty {
                wanted: "rows below its header",
            }
            .into()),
            Some((line, count)) if count != table.lines.len() => {
                let cause = format!(
                    "this line counts {count} rows, but {} follow",
                    table.lines.len()
                );
                Err(Reason::invalid(cause, "check that the file is whole").on_line(line))
            }
            _ => Ok(table),
        }
    }

    fn push(&mut self, line: Line<'a>) -> Result<()> {
        let start = self.cells.len();
        self.cells.extend(self.dialect.split(line.text));
        // Tabs also serve to line columns up.
        if self.dialect == Dialect::Tabs
            && (self.header.is_none() || self.cells.len() != start + self.width)
        {
            self.cells.truncate(start);
            self.cells.extend(
                self.dialect
                    .split(line.text)
                    .filter(|cell| !cell.is_empty()),
            );
        }
        while self.cells.len() > start + self.width && self.cells.last() == Some(&"") {
            self.cells.pop();
        }
        let found = self.cells.len() - start;
        if found != self.width {
            let cause = format!(
                "this row has {found} fields, and the table has {} columns",
                self.width
            );
            let remedy = match self.dialect {
                Dialect::Commas => {
                    "give every row the same columns, with decimal points and no thousands separators"
                }
                _ => "give every row the same columns, and put a name with blanks in quotes",
            };
            return Err(Reason::invalid(cause, remedy).on_line(line.number));
        }
        self.lines.push(line.number);
        Ok(Reason::limit(
            "rows or more",
            self.lines.len() as u64,
            MAX_ROWS,
        )?)
    }

    /// The header's line, if there is one.
    pub fn header_line(&self) -> Option<usize> {
        self.header.as_ref().map(|(line, _)| *line)
    }

    /// Looks for a column in the header.
    pub fn find(&self, column: &Column) -> Result<Option<Found>> {
        let Some((line, headings)) = &self.header else {
            return Ok(None);
        };
        // Of two headings that fit, such as `id` and `name`, the one listed first for the column wins.
        let rank = |heading: &str| {
            (0..column.names.len()).find(|&i| {
                Column {
                    names: &column.names[i..=i],
                    ..*column
                }
                .unit_in(heading)
                .is_some()
            })
        };
        let mut fitting: Vec<_> = headings
            .iter()
            .enumerate()
            .filter_map(|(i, h)| Some((rank(h)?, i)))
            .collect();
        fitting.sort_unstable();
        let index = match fitting[..] {
            [] => return Ok(None),
            [(first, _), (second, _), ..] if first == second => {
                let cause = format!("two columns are headed {}", column.names[first]);
                return Err(Reason::invalid(cause, "remove or rename one").on_line(*line));
            }
            [(_, index), ..] => index,
        };
        let unit = column
            .unit_in(&headings[index])
            .filter(|unit| !unit.is_empty());
        let unit = unit
            .or(self.unit_row.get(index).copied())
            .filter(|unit| !unit.trim_matches('-').is_empty() && !column.units.is_empty());
        let size = unit.map(|unit| {
            column.size_of(unit).ok_or_else(|| {
                let known: Vec<&str> = column.units.iter().map(|&(name, _)| name).collect();
                let expected = format!("a unit for {} ({})", column.names[0], known.join(", "));
                Reason::unexpected(expected, unit.trim_end_matches([')', ']'])).on_line(*line)
            })
        });
        Ok(Some(Found {
            unit: size.transpose()?,
            ..column.at(index)
        }))
    }

    /// A column that the header must name; without a header it is the one at `index`.
    pub fn require(&self, column: &Column, index: usize) -> Result<Found> {
        let name = column.names[0];
        match &self.header {
            None if index < self.width => Ok(column.at(index)),
            None => Err(Reason::invalid(
                format!("there is no column {} for {name}", index + 1),
                "add it",
            )
            .on_line(self.lines[0])),
            Some((line, headings)) => self.find(column)?.ok_or_else(|| {
                Reason::unexpected(format!("a column headed {name}"), &headings.join(", "))
                    .on_line(*line)
            }),
        }
    }

    /// Two columns. If the table has no others, the header need name only one of them.
    pub fn pair(&self, [first, second]: [&Column; 2]) -> Result<[Found; 2]> {
        Ok(match (self.width, self.find(first)?, self.find(second)?) {
            (2, Some(found), None) => [found, second.at(1 - found.index)],
            (2, None, Some(found)) => [first.at(1 - found.index), found],
            _ => [self.require(first, 0)?, self.require(second, 1)?],
        })
    }

    pub fn text(&self, row: usize, index: usize) -> &'a str {
        self.cells[row * self.width + index]
    }

    /// Whether most of a column is meant as numbers.
    pub fn is_numeric(&self, index: usize) -> bool {
        2 * (0..self.lines.len())
            .filter(|&row| is_meant_as_number(self.text(row, index)))
            .count()
            > self.lines.len()
    }

    /// Whether a column has anything but zeros and empty fields.
    pub fn holds_data(&self, index: usize) -> bool {
        let is_void = |field: &str| field.is_empty() || self.dialect.value(field) == Some(0.0);
        !(0..self.lines.len()).all(|row| is_void(self.text(row, index)))
    }

    /// A warning of the columns that hold data and are not among `used`.
    pub fn unused_columns(&self, used: &[usize]) -> Option<String> {
        let name = |index: usize| match &self.header {
            Some((_, headings)) if !headings[index].is_empty() => {
                format!("`{}`", excerpt(&headings[index]))
            }
            _ => (index + 1).to_string(),
        };
        let unused =
            (0..self.width).filter(|index| !used.contains(index) && self.holds_data(*index));
        match &unused.map(name).collect::<Vec<_>>()[..] {
            [] => None,
            [only] => Some(format!("column {only} is not used")),
            several => Some(format!("columns {} are not used", listed(several))),
        }
    }

    /// A warning of the comments and titles that look like rows of this table.
    pub fn unused_rows(&self, text: &str) -> Option<String> {
        let figures = (0..self.width)
            .filter(|&index| is_figure(self.text(0, index)))
            .count();
        let is_like_a_row = |line: &Line| {
            let fields = || {
                self.dialect
                    .split(line.text)
                    .filter(|field| !field.is_empty())
            };
            let found = fields().filter(|field| is_figure(field)).count();
            found >= 2 && fields().count() - found <= self.width - figures + 1
        };
        let unused = lines_and_comments(text)
            .filter(|line| self.lines.binary_search(&line.number).is_err() && is_like_a_row(line));
        match &unused
            .map(|line| line.number.to_string())
            .collect::<Vec<_>>()[..]
        {
            [] => None,
            [only] => Some(format!(
                "line {only} looks like a row, but is left out as a comment or a title"
            )),
            several => Some(format!(
                "lines {} look like rows, but are left out as comments or titles",
                listed(several)
            )),
        }
    }

    /// A number, in SI if the table or the field gives its unit.
    pub fn number(&self, row: usize, column: Found) -> Result<f64> {
        let field = self.text(row, column.index);
        let with_own_unit = || {
            let digits = field.trim_end_matches(|c: char| c.is_alphabetic() || "/°".contains(c));
            let unit = field[digits.len()..].to_lowercase();
            let &(_, size) = column.units.iter().find(|&&(name, _)| name == unit)?;
            Some(self.dialect.value(digits.trim_end())? * size)
        };
        let value = match self.dialect.number(field, column.name, self.lines[row]) {
            Ok(value) => value * column.unit.unwrap_or(1.0),
            Err(error) => with_own_unit().ok_or(error)?,
        };
        if value.abs() > 1e100 {
            return Err(
                Reason::unexpected(format!("a smaller {}", column.name), field)
                    .on_line(self.lines[row]),
            );
        }
        Ok(value)
    }
}

/// Whether a field starts as a number does.
fn is_figure(field: &str) -> bool {
    field
        .trim_start_matches(['+', '-', '\u{2212}', '.'])
        .starts_with(|c: char| c.is_ascii_digit())
}

/// The first few of some names.
fn listed(names: &[String]) -> String {
    const MOST: usize = 8;
    match names.len().saturating_sub(MOST) {
        0 => names.join(", "),
        more => format!("{} and {more} more", names[..MOST].join(", ")),
    }
}

/// The number on a line that only counts the rows below it.
fn row_count(dialect: Dialect, line: &str) -> Option<usize> {
    let mut fields = dialect.fields(line);
    let count = dialect.value(fields.next()?)?;
    (count >= 0.0 && count.fract() == 0.0 && fields.next().is_none()).then_some(count as usize)
}

/// The number of a row's fields, short of any empty ones at its end.
fn width(dialect: Dialect, line: &str) -> usize {
    let filled = dialect
        .split(line)
        .enumerate()
        .filter(|(_, field)| !field.is_empty());
    if dialect == Dialect::Tabs {
        filled.count()
    } else {
        filled.last().map_or(0, |(i, _)| i + 1)
    }
}

/// The headings on a line, each with the unit in brackets that follows it.
fn headings(dialect: Dialect, line: &str) -> Vec<String> {
    // NumPy writes the header as it was typed, whatever separates the numbers.
    let candidates = [dialect, Dialect::Commas, Dialect::Blanks];
    let dialect = candidates
        .into_iter()
        .find(|d| d.split(line).nth(1).is_some())
        .unwrap_or(dialect);
    let dialect = if dialect == Dialect::Blanks && line.contains(',') {
        Dialect::Commas
    } else {
        dialect
    };
    let mut headings: Vec<String> = vec![];
    for field in dialect.split(line) {
        match headings.last_mut() {
            Some(last) if dialect == Dialect::Blanks && field.starts_with(['(', '[']) => {
                last.push_str(field)
            }
            _ => headings.push(field.to_owned()),
        }
    }
    while headings.last().is_some_and(String::is_empty) {
        headings.pop();
    }
    headings
}

/// Reads a time series, such as a wavelet: rows of a time in seconds and a value, with rising times.
///
/// A header may put the columns in either order, and give the time another unit, as in `t (ms)`.
pub fn time_series(bytes: &[u8]) -> Result<Vec<[f64; 2]>> {
    const T: Column = Column {
        names: &["t", "time", "times"],
        units: TIME,
    };
    const W: Column = Column {
        names: &[
            "w",
            "value",
            "amplitude",
            "amp",
            "wavelet",
            "stf",
            "signal",
            "force",
            "rate",
            "f",
            "y",
        ],
        units: &[],
    };
    let text = decode(bytes)?;
    let table = Table::parse(&text, &[&T, &W], false)?;
    if table.header_line().is_none() && table.width != 2 {
        let cause = format!("there are {} columns and no header", table.width);
        return Err(
            Reason::invalid(cause, "give two columns, or head two of them t and w")
                .on_line(table.lines[0]),
        );
    }
    let [t, w] = table.pair([&T, &W])?;
    let mut samples: Vec<[f64; 2]> = Vec::with_capacity(table.lines.len());
    for (row, &line) in table.lines.iter().enumerate() {
        let sample = [table.number(row, t)?, table.number(row, w)?];
        if let Some([before, _]) = samples.last().filter(|last| last[0] >= sample[0]) {
            let cause = format!("the time {} s follows {before} s", sample[0]);
            return Err(Reason::invalid(cause, "times must rise from row to row").on_line(line));
        }
        samples.push(sample);
    }
    if samples.len() < 2 {
        return Err(Reason::truncated("a second sample").on_line(table.lines[0]));
    }
    Ok(samples)
}
