//! Tests of the public interface.

mod arrays;
mod bisect;
mod boxes;
mod curved;
mod parts;
mod sections;
mod support;
mod surfaces;
mod travel;
