//! Tests of the public interface.

mod boxes;
mod support;
