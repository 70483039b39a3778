//! Saving files.
