//! Finds each source's lines in a file, and which value each line holds.

use crate::read::dialect::{Line, lines, number_with_comma};
use crate::read::{Reason, Result};

/// The spellings of a key, in lower case. Blanks, underscores and case do not count; messages use the first.
pub(super) type Key = &'static [&'static str];

pub(super) const NAME: Key = &["event name"];
pub(super) const SHIFT: Key = &["time shift"];
pub(super) const WIDTH: Key = &["half duration", "hdurorf0", "f0", "hdur"];
pub(super) const NORTH: Key = &["latitude", "latorutm"];
pub(super) const EAST: Key = &["longitude", "longorutm", "lonorutm"];
pub(super) const DEPTH: Key = &["depth"];
pub(super) const MOMENT: [Key; 6] = [&["mpp"], &["mtt"], &["mrr"], &["mrt"], &["mrp"], &["mtp"]];
pub(super) const SHAPE: Key = &["source time function"];
pub(super) const FACTOR: Key = &["factor force source"];
pub(super) const DIRECTION: [Key; 3] = [
    &["component dir vect source e", "comp dir vect source e"],
    &["component dir vect source n", "comp dir vect source n"],
    &[
        "component dir vect source z_up",
        "comp dir vect source z_up",
        "component dir vect source z",
        "comp dir vect source z",
    ],
];

pub(super) struct Entry<'a> {
    pub key: Key,
    pub spelling: &'static str,
    pub value: &'a str,
    pub line: usize,
}

#[derive(Default)]
pub(super) struct Block<'a> {
    pub heading: &'a str,
    pub entries: Vec<Entry<'a>>,
    pub file: Option<&'a str>,
    pub warning: Option<String>,
}

/// The keys of a kind of file in SPECFEM's order, and the one that older files lack.
pub(super) struct Format {
    keys: &'static [Key],
    optional: Key,
    wanted: &'static str,
}

pub(super) const CMTSOLUTION: Format = Format {
    keys: &[
        NAME, SHIFT, WIDTH, NORTH, EAST, DEPTH, MOMENT[2], MOMENT[1], MOMENT[0], MOMENT[3],
        MOMENT[4], MOMENT[5],
    ],
    optional: NAME,
    wanted: "centroid moment tensor",
};
pub(super) const FORCESOLUTION: Format = Format {
    keys: &[
        SHIFT,
        WIDTH,
        NORTH,
        EAST,
        DEPTH,
        SHAPE,
        FACTOR,
        DIRECTION[0],
        DIRECTION[1],
        DIRECTION[2],
    ],
    optional: SHAPE,
    wanted: "force",
};

fn letters(text: &str) -> impl Iterator<Item = u8> {
    text.bytes()
        .filter(u8::is_ascii_alphanumeric)
        .map(|byte| byte.to_ascii_lowercase())
}

fn opens_source(line: &str) -> bool {
    origin_time(line).is_some() || letters(line).take(5).eq(*b"force")
}

fn as_path(line: &str) -> Option<&str> {
    Some(line.trim()).filter(|text| {
        !text.contains(char::is_whitespace)
            && text.contains(['/', '.'])
            && label_and_number(text).is_none()
    })
}

fn trimmed(value: &str) -> &str {
    value.trim_matches(|c: char| c.is_whitespace() || matches!(c, ':' | ';' | '"'))
}

/// A line of words and then a number. The colon between them may be missing.
fn label_and_number(line: &str) -> Option<(&str, &str)> {
    let (label, value) = line.split_once([':', '=']).or_else(|| {
        line.trim()
            .rsplit_once([' ', '\t'])
            .filter(|_| !opens_source(line))
    })?;
    number_with_comma(trimmed(value).split_whitespace().next()?)?;
    origin_time(label)
        .is_none()
        .then_some((label, trimmed(value)))
}

impl Format {
    /// Applies `read` to each block. SPECFEM goes by the lines' positions alone; so does this, unless the labels
    /// are all known and say otherwise.
    pub fn read<T>(&self, text: &str, read: impl Fn(&Block) -> Result<T>) -> Result<Vec<T>> {
        let read_all = |blocks: &[Block]| blocks.iter().map(&read).collect::<Result<Vec<T>>>();
        let by_position = self.by_position(text);
        match &by_position {
            Some(blocks) if blocks.iter().all(|block| block.warning.is_none()) => read_all(blocks),
            _ => {
                let by_label = self.by_label(text).and_then(|blocks| read_all(&blocks));
                by_label.or_else(|error| by_position.map_or(Err(error), |blocks| read_all(&blocks)))
            }
        }
    }

    fn labelled<'a>(&self, line: Line<'a>) -> Option<Entry<'a>> {
        let (written, value) = line
            .text
            .split_once(':')
            .or_else(|| label_and_number(line.text))?;
        let mut spellings =
            (self.keys.iter()).flat_map(|&key| key.iter().map(move |&spelling| (key, spelling)));
        let (key, spelling) =
            spellings.find(|(_, spelling)| letters(spelling).eq(letters(written)))?;
        Some(Entry {
            key,
            spelling,
            value: trimmed(value),
            line: line.number,
        })
    }

    /// The blocks, if each is a heading and as many lines of values as SPECFEM reads.
    fn by_position<'a>(&self, text: &'a str) -> Option<Vec<Block<'a>>> {
        let lines: Vec<Line> = lines(text).collect();
        let is_name = |i: usize| {
            self.keys[0] == NAME
                && i > 0
                && origin_time(lines[i - 1].text).is_some()
                && lines[i].text.contains(':')
        };
        let holds_value = |i: &usize| {
            self.labelled(lines[*i]).is_some()
                || label_and_number(lines[*i].text).is_some()
                || is_name(*i)
        };
        let (mut blocks, mut end) = (vec![], 0);
        while let Some(start) = (end..lines.len()).find(holds_value) {
            end = (start..lines.len())
                .find(|i| !holds_value(i))
                .unwrap_or(lines.len());
            let is_whole = end - start == self.keys.len();
            if !is_whole && end - start + 1 != self.keys.len() {
                return None;
            }
            let mut block = Block {
                heading: start.checked_sub(1).map_or("", |i| lines[i].text),
                file: lines.get(end).and_then(|line| as_path(line.text)),
                ..Block::default()
            };
            let keys = self
                .keys
                .iter()
                .filter(|&&key| is_whole || key != self.optional);
            for (&key, &line) in keys.zip(&lines[start..end]) {
                let mut entry = self.labelled(line).or_else(|| {
                    let (_, value) = label_and_number(line.text).or(line.text.split_once(':'))?;
                    Some(Entry {
                        key,
                        spelling: "",
                        value: trimmed(value),
                        line: line.number,
                    })
                })?;
                if entry.key != key {
                    // In a short block, a label out of place shows which line is missing.
                    is_whole.then_some(())?;
                    block.warning.get_or_insert(format!(
                        "line {} is labelled {}, but is read as {} for its position, as SPECFEM reads it",
                        line.number, entry.spelling, key[0]
                    ));
                    entry.key = key;
                }
                block.entries.push(entry);
            }
            blocks.push(block);
        }
        let is_cut_short = lines[end..].iter().any(|line| opens_source(line.text));
        (!blocks.is_empty() && !is_cut_short).then_some(blocks)
    }

    /// The blocks, each of which ends where a key comes again.
    fn by_label<'a>(&self, text: &'a str) -> Result<Vec<Block<'a>>> {
        let (mut blocks, mut block, mut heading) = (vec![], Block::default(), None);
        let rank = |entry: &Entry| self.keys.iter().position(|&key| key == entry.key);
        for line in lines(text) {
            let Some(entry) = self.labelled(line) else {
                match as_path(line.text) {
                    Some(path) if !block.entries.is_empty() => block.file = Some(path),
                    _ => heading = Some(line),
                }
                continue;
            };
            if block.find(entry.key).is_some() {
                blocks.push(std::mem::take(&mut block));
            }
            match (heading.take(), block.entries.last()) {
                (Some(line), None) => block.heading = line.text,
                (Some(line), _) if label_and_number(line.text).is_some() => {
                    block.warning.get_or_insert(format!(
                        "line {} has a label that is not known, and is left out",
                        line.number
                    ));
                }
                (_, Some(last)) if rank(last) > rank(&entry) => {
                    block.warning.get_or_insert(format!(
                        "{} at line {} is out of its usual place; the lines are read by their labels, whereas SPECFEM reads them by position",
                        entry.spelling, entry.line
                    ));
                }
                _ => {}
            }
            block.entries.push(entry);
        }
        if block.entries.is_empty() {
            return Err(Reason::Empty {
                wanted: self.wanted,
            }
            .into());
        }
        blocks.push(block);
        match heading.filter(|line| opens_source(line.text)) {
            Some(line) => {
                Err(Reason::truncated("the source that this line opens").on_line(line.number))
            }
            None => Ok(blocks),
        }
    }
}

impl Block<'_> {
    pub fn find(&self, key: Key) -> Option<&Entry<'_>> {
        self.entries.iter().find(|entry| entry.key[0] == key[0])
    }
}

/// The six numbers after the catalogue's code, which may touch the year.
pub(super) fn origin_time(heading: &str) -> Option<[f64; 6]> {
    let rest = heading.trim_start_matches(|c: char| !c.is_ascii_digit());
    let numbers = rest
        .split(|c: char| c.is_whitespace() || c == ';')
        .filter(|word| !word.is_empty())
        .take(6)
        .map(number_with_comma);
    numbers.collect::<Option<Vec<f64>>>()?.try_into().ok()
}
