//! The kinds of change that repairs are made of.

use crate::blame::model::words;
use crate::syntax::tree::Name;
use crate::syntax::walk::Part;

words! {
    /// A small change that people often need.
    pub enum Kind {
        /// `f g x` to `f (g x)`
        BracketCall,
        /// `f g h x` to `f (g (h x))`
        NestCalls,
        /// `f x + 1` to `f (x + 1)`
        BracketOperation,
        /// `f -1` to `f (-1)`
        NegativeArgument,
        /// `f (x y)` to `f x y`
        RemoveBrackets,
        /// `f (g x) y` to `f (g x y)`
        MoveBracket,
        /// `f x y` to `f (x, y)`
        MakeTuple,
        /// `f (x, y)` to `f x y`
        SpreadTuple,
        /// `f x y` to `f y x`
        SwapArguments,
        /// `x f` to `f x`
        SwapFunction,
        /// `xs : x` to `x : xs`
        SwapOperands,
        /// `(x, y)` to `(y, x)`
        SwapParts,
        /// `f x` to `f x y`
        AddArgument,
        /// `x` to `f x`
        AddFunction,
        /// `f xs` to `map f xs`
        AddMap,
        /// `x y` to `x ++ y`
        AddOperator,
        /// `[x y]` to `[x, y]`
        AddComma,
        /// `f x y` to `f x`
        DropArgument,
        /// `f x` to `x`
        DropFunction,
        /// `x + y` to `x`
        DropOperand,
        /// `f . x` to `f x`
        DropOperator,
        /// `(x, y)` to `x`, or `[x]` to `[]`
        DropPart,
        /// `x div y` to ``x `div` y``
        Backquotes,
        /// `foldr + 0` to `foldr (+) 0`
        BareOperator,
        /// `a or b` to `a || b`
        WordOperator,
        /// `xs [0]` to `xs !! 0`
        Index,
        /// `(+ 1 2)` to `(1 + 2)`
        Infix,
        /// `x + y` to `x ++ y`
        OtherOperator,
        /// `xs : x` to `xs ++ [x]`
        AppendElement,
        /// `xs ++ x` to `x : xs`
        Prepend,
        /// `x < y` to ``compare x y `eq` LT``
        Compare,
        /// `x` to `[x]`
        WrapInList,
        /// `[x]` to `x`
        UnwrapList,
        /// `(x, y)` to `[x, y]`
        TupleToList,
        /// `[x, y]` to `(x, y)`
        ListToTuple,
        /// `[x, xs]` to `x : xs`
        JoinParts,
        /// `'c'` to `"c"`
        Quotes,
        /// `x` to `y`, or `0` to `[]`
        Replace,
        /// The pattern `[x : xs]` to `(x : xs)`
        ConsInList,
        /// The pattern `x : xs` to `(x, xs)`
        ConsToTuple,
        /// The pattern `(_, x)` to `x`
        DropWildcard,
        /// The pattern `s` to `(Stack s)`
        MatchField,
        /// `\x y ->` to `\y x ->`
        SwapParameters,
        /// `f x y =` to `f (x, y) =`
        TupleParameters,
        /// `f (x, y) =` to `f x y =`
        CurryParameters,
        /// `\x y ->` to `\x ->`
        DropParameter,
    }
}

impl Kind {
    /// Whether it is common enough to be tried together with another change.
    pub fn is_tried_in_pairs(self) -> bool {
        use Kind::*;
        matches!(self, BracketCall | BracketOperation | RemoveBrackets | SwapArguments)
            || matches!(self, SpreadTuple | MakeTuple | WrapInList | UnwrapList | JoinParts)
            || matches!(self, OtherOperator | AppendElement | Quotes)
    }
}

/// One change, with the words that it is about.
#[derive(Clone, Debug)]
pub struct Change {
    /// What sort of change it is.
    pub kind: Kind,
    /// The part that it was proposed for.
    pub place: Part,
    /// The function, operator or word that was there, if it has a name.
    pub old: Name,
    /// The word that is put in, if one is.
    pub new: Name,
}

impl Change {
    /// A change that is about no word in particular.
    pub fn plain(kind: Kind, place: Part) -> Change {
        Change { kind, place, old: Name::default(), new: Name::default() }
    }

    /// The chance at which a repair with this change is certain, if it can be. It takes more for a
    /// change that picks a name for the author than for one that only mends how something is
    /// written. A change that picks a value or takes something away is always a guess.
    pub fn certain_at(&self) -> Option<f32> {
        const FOR_FORM: f32 = 0.65;
        const FOR_NAME: f32 = 0.7;
        match self.kind {
            Kind::AddArgument | Kind::DropParameter | Kind::UnwrapList => None,
            Kind::Replace if !self.new.starts_with(char::is_lowercase) => None,
            Kind::AddFunction if self.new == "show" => Some(FOR_FORM),
            Kind::Replace | Kind::AddFunction | Kind::AddMap | Kind::AddOperator => Some(FOR_NAME),
            Kind::MatchField | Kind::DropWildcard => Some(FOR_NAME),
            _ => Some(FOR_FORM),
        }
    }
}
