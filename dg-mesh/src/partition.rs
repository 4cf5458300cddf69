//! Shares work among processes, by recursive coordinate bisection (Berger and Bokhari, 1987).

use crate::vector::{bounds, longest_axis};

#[derive(Clone, Copy)]
struct Item<const D: usize> {
    position: [f64; D],
    weight: f64,
    number: u32,
}

/// The part, from 0, of each point, which is given with its weight and its class, such as a time-step level.
/// Parts are compact, and have equal sums of the weights of each class.
///
/// # Panics
/// Unless there is at least one part, and the weights are finite and not negative.
pub fn partition<const D: usize>(
    points: impl IntoIterator<Item = ([f64; D], f64, u8)>,
    parts: usize,
) -> Vec<u32> {
    assert!(parts > 0, "there is at least one part");
    let mut classes = vec![Vec::new(); 256];
    let mut owners = Vec::new();
    for (position, weight, class) in points {
        assert!(
            weight.is_finite() && weight >= 0.0,
            "weights are finite and not negative"
        );
        classes[usize::from(class)].push(Item {
            position,
            weight,
            number: owners.len() as u32,
        });
        owners.push(0);
    }
    split(
        classes.iter_mut().map(Vec::as_mut_slice).collect(),
        0..parts,
        &mut owners,
    );
    owners
}

/// Cuts every class across the same axis, so that a part's shares of them lie close together.
fn split<const D: usize>(
    mut classes: Vec<&mut [Item<D>]>,
    parts: std::ops::Range<usize>,
    owners: &mut [u32],
) {
    classes.retain(|class| !class.is_empty());
    let items = classes.iter().flat_map(|class| class.iter());
    if parts.len() == 1 || classes.is_empty() {
        return items.for_each(|item| owners[item.number as usize] = parts.start as u32);
    }
    let axis = longest_axis(bounds(items.map(|item| item.position)));
    let middle = parts.start + parts.len() / 2;
    let fraction = (middle - parts.start) as f64 / parts.len() as f64;
    let (mut low, mut high) = (Vec::new(), Vec::new());
    // What rounding withholds from one class goes to the next.
    let mut owed = 0.0;
    for class in classes {
        owed += fraction * weight(class);
        let count = take_lowest(class, axis, &mut owed);
        let halves = class.split_at_mut(count);
        low.push(halves.0);
        high.push(halves.1);
    }
    split(low, parts.start..middle, owners);
    split(high, middle..parts.end, owners);
}

fn weight<const D: usize>(items: &[Item<D>]) -> f64 {
    items.iter().map(|item| item.weight).sum()
}

/// Moves to the front the lowest items along an axis that best make up `owed`, takes them off it, and counts them.
fn take_lowest<const D: usize>(items: &mut [Item<D>], axis: usize, owed: &mut f64) -> usize {
    // A plane of equal coordinates is itself cut along a line.
    let order = |a: &Item<D>, b: &Item<D>| {
        let mut by_axis =
            (0..D).map(|i| a.position[(axis + i) % D].total_cmp(&b.position[(axis + i) % D]));
        by_axis
            .find(|order| order.is_ne())
            .unwrap_or_else(|| a.number.cmp(&b.number))
    };
    let (mut start, mut end) = (0, items.len());
    while start < end {
        let half = (end - start) / 2;
        let (below, median, _) = items[start..end].select_nth_unstable_by(half, order);
        let below = weight(below);
        if below + 0.5 * median.weight <= *owed {
            *owed -= below + median.weight;
            start += half + 1;
        } else {
            end = start + half;
        }
    }
    start
}
