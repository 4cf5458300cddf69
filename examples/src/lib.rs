//! Example programs for dgwave: `survey`, `acoustics`, `maxwell`, `biot`, `new_flux`, `new_material` and `paper`.
//!
//! ```sh
//! cargo run --release -p dgwave-examples --bin maxwell
//! ```
//!
//! This library only gathers their tests.

// Nothing here calls their `main`.
#![cfg_attr(test, allow(dead_code))]

#[cfg(test)]
#[path = "../acoustics.rs"]
mod acoustics;
#[cfg(test)]
#[path = "../biot.rs"]
mod biot;
#[cfg(test)]
#[path = "../maxwell.rs"]
mod maxwell;
#[cfg(test)]
#[path = "../new_flux.rs"]
mod new_flux;
#[cfg(test)]
#[path = "../new_material/main.rs"]
mod new_material;
#[cfg(test)]
#[path = "../paper/figures/main.rs"]
mod paper;
#[cfg(test)]
#[path = "../survey/main.rs"]
mod survey;

#[test]
fn the_tutorial_prints_the_acoustics_example() {
    let blocks = include_str!("../../docs/tutorial.md")
        .split("```rust\n")
        .skip(1);
    let printed: Vec<&str> = blocks
        .filter_map(|block| block.split("```").next())
        .collect();
    let (_header, program) = include_str!("../acoustics.rs").split_once("\n\n").unwrap();
    assert_eq!(printed.join("\n"), program);
}
