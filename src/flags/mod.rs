//! The flags of the commands that show something.
