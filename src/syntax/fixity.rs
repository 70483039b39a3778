//! How tightly each operator binds.

/// Which way a chain of equally tight operators groups.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Grouping {
    /// `(a - b) - c`
    Left,
    /// `a : (b : c)`
    Right,
    /// `a < b < c` is an error.
    Neither,
}

/// The precedence of prefix minus. Higher is tighter.
pub const NEGATION: u8 = 9;
/// The precedence of application, above every operator.
pub const APPLICATION: u8 = 13;

/// The precedence and grouping of an operator, or of a name in backquotes.
pub fn fixity(operator: &str) -> (u8, Grouping) {
    match operator {
        "!!" => (12, Grouping::Left),
        "." => (11, Grouping::Right),
        "^" => (10, Grouping::Right),
        "*" | "/" | "%" | "div" | "mod" | "quot" | "rem" => (8, Grouping::Left),
        "+" | "-" => (7, Grouping::Left),
        ":" | "++" => (6, Grouping::Right),
        "==" | "/=" | "<" | "<=" | ">" | ">=" => (5, Grouping::Neither),
        "&&" => (3, Grouping::Right),
        "||" => (2, Grouping::Right),
        "$" => (1, Grouping::Right),
        _ => (4, Grouping::Left),
    }
}
