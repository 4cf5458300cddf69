//! Where the inline and crossline numbers of a SEG-Y cube put its traces.

use std::collections::HashMap;

use crate::read::Reason;

pub(super) struct Lines {
    /// The numbers of inlines and of crosslines.
    pub counts: [usize; 2],
    /// The file's traces by rising inline number, and within each inline by rising crossline number.
    pub order: Vec<usize>,
}

impl Lines {
    /// From each trace's two numbers. `None` if they do not tell the traces apart.
    pub fn new(mut numbers: Vec<[i64; 2]>) -> Result<Option<Self>, Reason> {
        let varies = [0, 1].map(|axis| numbers.iter().any(|pair| pair[axis] != numbers[0][axis]));
        let Some(given) = varies.iter().position(|&varies| varies) else {
            return Ok(None);
        };
        if varies != [true; 2] {
            // Where a writer sets one number only, the traces of each line count off the other.
            let mut seen = HashMap::new();
            for pair in &mut numbers {
                let count = seen.entry(pair[given]).or_insert(0);
                *count += 1;
                pair[1 - given] = *count;
            }
        }
        let remedy = "fill the cube; or, to take the traces as they come, give shape and placement = \"traces\"";
        let mut counts = [0; 2];
        for (axis, name) in ["inline", "crossline"].into_iter().enumerate() {
            let mut lines: Vec<i64> = numbers.iter().map(|pair| pair[axis]).collect();
            lines.sort_unstable();
            lines.dedup();
            if let Some([a, b, c]) = lines.array_windows().find(|[a, b, c]| b - a != c - b) {
                let cause = format!("its {name}s {a}, {b} and {c} are not evenly spaced");
                return Err(Reason::invalid(cause, remedy));
            }
            counts[axis] = lines.len();
        }
        let mut order: Vec<usize> = (0..numbers.len()).collect();
        order.sort_by_key(|&trace| numbers[trace]);
        if let Some(&[trace, _]) = order
            .array_windows()
            .find(|&&[a, b]| numbers[a] == numbers[b])
        {
            let [inline, crossline] = numbers[trace];
            let cause = format!("several traces have inline {inline} and crossline {crossline}");
            return Err(Reason::invalid(cause, remedy));
        }
        if counts[0].checked_mul(counts[1]) != Some(numbers.len()) {
            let cause = format!(
                "its {} traces do not fill its {} inlines by {} crosslines",
                numbers.len(),
                counts[0],
                counts[1]
            );
            return Err(Reason::invalid(cause, remedy));
        }
        Ok(Some(Self { counts, order }))
    }
}
