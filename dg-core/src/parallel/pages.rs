//! Other ranks' elements, fetched a page at a time so that rank 0 never holds the whole state.

use std::collections::VecDeque;

use super::protocol::Modes;

/// The elements in a page.
pub(super) const PAGE: usize = 1024;

#[derive(Default)]
pub(super) struct Pages {
    /// The elements that are about to be read, ascending. Pages of these skip all others.
    pub expected: Vec<u32>,
    /// The elements asked for and what came back, the latest used first.
    held: VecDeque<(Vec<u32>, Modes)>,
}

impl Pages {
    /// An element's number of physical fields and its modes, out of `count` elements.
    pub fn get(
        &mut self,
        element: usize,
        count: usize,
        fetch: impl FnOnce(Vec<u32>) -> Modes,
    ) -> Option<(usize, &[f64])> {
        let number = element as u32;
        let found = self
            .held
            .iter()
            .position(|(asked, _)| asked.binary_search(&number).is_ok());
        let page = found
            .and_then(|index| self.held.remove(index))
            .unwrap_or_else(|| {
                // Each thread reads its own stretch of the elements.
                self.held.truncate(rayon::current_num_threads() + 1);
                let around = |index: usize, count: usize| {
                    index / PAGE * PAGE..count.min((index / PAGE + 1) * PAGE)
                };
                let asked: Vec<u32> = match self.expected.binary_search(&number) {
                    Ok(index) => self.expected[around(index, self.expected.len())].to_vec(),
                    Err(_) => around(element, count)
                        .map(|element| element as u32)
                        .collect(),
                };
                let mut modes = fetch(asked.clone());
                modes.sort_unstable_by_key(|&(element, ..)| element);
                (asked, modes)
            });
        self.held.push_front(page);
        let modes = &self.held[0].1;
        let index = modes
            .binary_search_by_key(&number, |&(element, ..)| element)
            .ok()?;
        Some((modes[index].1, &modes[index].2))
    }
}
