//! How tightly each operator binds.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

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

/// A precedence, where higher is tighter, and a grouping.
pub type Fixity = (u8, Grouping);
/// The fixities that have been declared.
pub type Fixities = FxHashMap<SmolStr, Fixity>;

/// The precedence of each of Haskell's levels, from 0 to 9. Precedences are finer than levels: the
/// gaps leave room for `UNDECLARED` and `NEGATION`, which the course puts between two levels.
const LEVELS: [u8; 10] = [1, 2, 3, 4, 6, 7, 8, 9, 11, 12];
/// The fixity of an operator that is neither built in nor declared: just looser than `==`.
pub const UNDECLARED: Fixity = (5, Grouping::Left);
/// The precedence of prefix minus.
pub const NEGATION: u8 = 10;
/// The precedence of application, above every operator.
pub const APPLICATION: u8 = 14;

/// The fixity that a declaration such as `infixl 6` gives. `!!` is tighter than `.`, so every
/// `infixl 9` is one step above the rest of level 9.
pub fn at_level(level: usize, grouping: Grouping) -> Fixity {
    (LEVELS[level] + u8::from(level == 9 && grouping == Grouping::Left), grouping)
}

/// The level, from 0 to 9, that a precedence belongs to.
pub fn level(precedence: u8) -> u8 {
    LEVELS.iter().rposition(|&it| it <= precedence).unwrap_or(0) as u8
}

/// The words that declare a fixity: `infixl 6`.
pub fn declaration((precedence, grouping): Fixity) -> String {
    let keyword = match grouping {
        Grouping::Left => "infixl",
        Grouping::Right => "infixr",
        Grouping::Neither => "infix",
    };
    format!("{keyword} {}", level(precedence))
}

/// The built-in fixity of an operator, or of a name in backquotes, if it has one.
pub fn built_in(operator: &str) -> Option<Fixity> {
    let (level, grouping) = match operator {
        "!!" => (9, Grouping::Left),
        "." => (9, Grouping::Right),
        "^" => (8, Grouping::Right),
        "*" | "/" | "%" | "div" | "mod" | "quot" | "rem" => (7, Grouping::Left),
        "+" | "-" => (6, Grouping::Left),
        ":" | "++" => (5, Grouping::Right),
        "\\\\" => (5, Grouping::Neither),
        "==" | "/=" | "<" | "<=" | ">" | ">=" => (4, Grouping::Neither),
        "&&" => (3, Grouping::Right),
        "||" => (2, Grouping::Right),
        "$" => (0, Grouping::Right),
        _ => return None,
    };
    Some(at_level(level, grouping))
}
