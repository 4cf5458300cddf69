//! Example programs for dgwave.
