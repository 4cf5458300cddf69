//! Seismic and ultrasonic waves in anisotropic, lossy rock, from a case file.
