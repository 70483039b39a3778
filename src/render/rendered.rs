//! A finished view, ready for a front end to write out.

use std::fmt;

use serde::Serialize;

/// A finished view. `Display` writes it as a command prints it.
pub enum Rendered {
    /// Text for the terminal, or LaTeX.
    Text(String),
    /// A value of one of the types that describe a view's JSON.
    Data(Box<dyn Data>),
}

/// Any value that serde can write as JSON. `Serialize` itself cannot be put in a box.
pub trait Data {
    /// The JSON as text.
    fn to_text(&self) -> String;

    /// The JSON as a tree, for a front end that sends it inside a larger message.
    fn to_value(&self) -> serde_json::Value;
}

// Writing fails only for a map whose keys are not strings, and no view has one.
impl<T: Serialize> Data for T {
    fn to_text(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    fn to_value(&self) -> serde_json::Value {
        serde_json::to_value(self).unwrap_or_default()
    }
}

impl Rendered {
    /// A view that is to be written as JSON.
    pub fn data(value: impl Serialize + 'static) -> Rendered {
        Rendered::Data(Box::new(value))
    }
}

impl Default for Rendered {
    fn default() -> Rendered {
        Rendered::Text(String::new())
    }
}

impl fmt::Display for Rendered {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Rendered::Text(text) => out.write_str(text),
            Rendered::Data(data) => writeln!(out, "{}", data.to_text()),
        }
    }
}
