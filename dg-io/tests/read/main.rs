//! The readers, on small files with the quirks of real ones.

mod arrays;
mod fuzz;
mod meshes;
mod public_files;
mod samples;
mod sources;
mod spellings;
mod tables;

use std::fmt::Debug;

use dg_io::read::ReadError;

/// Asserts that reading failed with a message that has all of `words` in it.
#[track_caller]
fn refused<T: Debug>(result: Result<T, ReadError>, words: &[&str]) {
    let message = result.expect_err("the file should be refused").to_string();
    for word in words {
        assert!(message.contains(word), "{word:?} is not in: {message}");
    }
}

#[track_caller]
fn close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance * expected.abs(),
        "{found} is not {expected}"
    );
}
