//! Tests of the public interface.

mod arrays;
mod boxes;
mod parts;
mod support;
mod surfaces;
mod travel;
