//! File formats for dgwave, as plain data.
