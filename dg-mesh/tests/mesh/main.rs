//! Tests of the public interface.

mod arrays;
mod boxes;
mod curved;
mod parts;
mod support;
mod surfaces;
mod travel;
