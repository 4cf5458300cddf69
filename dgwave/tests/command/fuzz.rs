//! No case makes the reader panic, and each refusal names the case.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::{BASE, resolve};

/// A few metres across, so that no value that fits in memory makes a large mesh.
const RICH: &str = r#"duration = 0.003
[mesh]
type = "box"
min = [-5, -5]
max = [5, 5]
size = [2, 2.5, 3]
interfaces = [3, -1]
periodic = ["x"]
[[material]]
region = 1
type = "fluid"
density = 1000
vp = 1500
attenuation = { type = "prony", terms = [{ tau = 0.01, stiffness = { c11 = 1e7, c13 = 1e7, c33 = 1e7 } }] }
[[material]]
region = [2]
type = "thomsen"
density = 2400
vp = 3000
vs = 1500
epsilon = 0.2
delta = 0.1
gamma = 0.1
tilt = 20
attenuation = { type = "constant-q", qp = 50, qs = 30, band = [100, 2000], reference_frequency = 500, mechanisms = 2 }
[[material]]
type = "anisotropic"
density = 2500
stiffness = { c11 = 26e9, c22 = 26e9, c33 = 26e9, c13 = 9e9, c44 = 8e9, c55 = 8e9, c66 = 8e9 }
attenuation = { type = "carcione", tau_epsilon = [1.1, 1.1, 1.1, 1.1], tau_sigma = [1, 1, 1, 1], deviator = 2 }
[boundary]
top = "free"
[[source]]
type = "moment"
position = [0.3, -0.7]
strike = 0
dip = 45
rake = 90
magnitude = 1
wavelet = { type = "gaussian", sigma = 4e-4, delay = 2e-3 }
[[receiver]]
from = [-1, 3]
to = [1, 3]
count = 3
region = 1
[solver]
order = 2
cfl = 0.9
flux = { type = "penalty", alpha = 0.5 }
[output]
interval = 1e-4
snapshots = { every = 1e-3 }
"#;

const VALUES: &[&str] = &[
    "0",
    "-1",
    "1",
    "2",
    "3",
    "0.5",
    "1e-30",
    "1e-300",
    "1e-12",
    "1e12",
    "1e30",
    "-1e30",
    "1e39",
    "1e300",
    "nan",
    "-inf",
    "9223372036854775807",
    "99999999999999999999",
    "0xFFFFFFFFFFFFFFFFF",
    "2.9999999999",
    "''",
    "'x'",
    "'1e99999999999 m'",
    "'−'",
    "'1,'",
    "[]",
    "[[]]",
    "[0, 0]",
    "[1, 2, 3]",
    "{}",
    "{ type = 1 }",
    "{ file = '' }",
    "true",
    "1979-05-27",
    "1,5",
    "1.d",
    "é",
];

const SPLINTERS: &[&str] = &[
    "\"", "'", "\"\"\"", "[", "]", "[[", "{", "}", "=", ",", ";", ".", "\n", "\r", "\\", "#", "\0",
    "µ", "−", "\u{a0}", "\u{feff}", "d", "-", " ",
];

fn assert_handled(text: &str, overrides: &[&str]) {
    if let Err(error) = resolve(text, overrides) {
        let message = error.to_string();
        assert!(
            message.starts_with("case.toml") || message.starts_with("--set"),
            "{message}"
        );
        assert!(error.remedy().is_some(), "{message}");
    }
}

/// Where each number of a text starts and ends.
fn numbers(text: &str) -> Vec<std::ops::Range<usize>> {
    let starts = (1..text.len()).filter(|&at| {
        text[..at].ends_with([' ', '['])
            && text[at..].starts_with(|c: char| c.is_ascii_digit() || c == '-')
    });
    starts
        .map(|at| at..at + text[at..].find([',', ']', ' ', '\n']).unwrap())
        .collect()
}

#[test]
fn every_number_may_be_anything() {
    resolve(RICH, &[]).unwrap();
    for place in numbers(RICH) {
        for value in VALUES {
            let mut text = RICH.to_string();
            text.replace_range(place.clone(), value);
            let outcome = std::panic::catch_unwind(|| assert_handled(&text, &[]));
            assert!(
                outcome.is_ok(),
                "{value} after {}",
                text[..place.start].lines().last().unwrap()
            );
        }
    }
}

#[test]
fn deep_nesting_is_refused() {
    for text in [
        format!("duration = {}", "[".repeat(100_000)),
        format!("{}b = 1", "a.".repeat(100_000)),
        format!("a = {}", "{ a = ".repeat(100_000)),
    ] {
        assert!(resolve(&text, &[]).is_err());
        assert!(resolve(BASE, &[&text]).is_err());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damaged_text_is_handled(edits in prop::collection::vec((any::<Index>(), 0..6usize, select(SPLINTERS)), 1..4), cut in any::<Option<Index>>()) {
        let mut text: Vec<char> = RICH.chars().collect();
        for (at, removed, inserted) in edits {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + removed), inserted.chars());
        }
        text.truncate(cut.map_or(usize::MAX, |cut| cut.index(text.len())));
        assert_handled(&String::from_iter(text), &[]);
    }

    #[test]
    fn any_override_is_handled(
        key in prop::collection::vec(select(&["mesh", "material", "source", "receiver", "solver", "boundary", "0", "1", "9", "size", "wavelet", "type", "region", "", "'", "["][..]), 1..4),
        value in select(VALUES),
    ) {
        assert_handled(RICH, &[&format!("{}={value}", key.join("."))]);
    }
}
