//! Coarse kinds of type, expression and role. They are the words that the models' facts use.

use super::roles::{Parents, Role};
use crate::blame::model::words;
use crate::source::Span;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::head::{BOOL, CHAR, FUNCTION, INT, LIST, PAIR};
use crate::types::store::{Store, Type};

words! {
    /// The outermost constructor of a type, coarsely. `Other` is a `data` type, a sum or `()`.
    pub enum Sort { Variable, Int, Bool, Char, String, List, Pair, Function, Other, }
}

impl Sort {
    /// The sort of a type.
    pub fn of(store: &Store, type_: Type) -> Sort {
        match store.as_applied(type_) {
            None => Sort::Variable,
            Some((INT, _)) => Sort::Int,
            Some((BOOL, _)) => Sort::Bool,
            Some((CHAR, _)) => Sort::Char,
            Some((LIST, &[element])) if store.head(element) == Some(CHAR) => Sort::String,
            Some((LIST, _)) => Sort::List,
            Some((PAIR, _)) => Sort::Pair,
            Some((FUNCTION, _)) => Sort::Function,
            Some(_) => Sort::Other,
        }
    }
}

words! {
    /// What an expression or a pattern is.
    pub enum PartKind {
        TuplePattern, Pattern, Number, Text, Constructor,
        // Variables.
        LibraryName, Parameter, RecursiveName, TopLevelFunction, LocalFunction, DestructuredName,
        NamedValue,
        // Calls and operations.
        UnknownCall, RecursiveCall, LibraryCall, ConstructorCall, OwnCall, Cons, Append, Arithmetic,
        Operation,
        // The other constructs.
        Recfun, Lambda, Let, If, Case, Nil, Singleton, List, Tuple, Other,
    }
}

impl PartKind {
    /// The kind of a part.
    pub fn of(tree: &Tree, part: Part) -> PartKind {
        use PartKind::*;
        let expr = match part {
            Part::Expr(expr) => &tree.exprs[expr],
            Part::Pattern(pattern) => {
                return match tree.patterns[pattern].kind {
                    crate::syntax::tree::Pattern::Tuple(_) => TuplePattern,
                    _ => Pattern,
                };
            }
        };
        match &expr.kind {
            Expr::Literal(Literal::Int(_)) => Number,
            Expr::Literal(_) => Text,
            Expr::Var(_, binder) => PartKind::of_variable(tree, *binder, expr.span),
            Expr::Constructor(_) => Constructor,
            Expr::Apply(function, _) if tree.name_of(*function).is_none() => UnknownCall,
            Expr::Apply(function, _) => match PartKind::of(tree, Part::Expr(*function)) {
                RecursiveName => RecursiveCall,
                LibraryName => LibraryCall,
                Constructor => ConstructorCall,
                TopLevelFunction | LocalFunction => OwnCall,
                _ => UnknownCall,
            },
            Expr::Binary(operator, _) => PartKind::of_operator(tree, *operator),
            Expr::Recfun(_) => Recfun,
            Expr::Lambda(_) | Expr::LeftSection(..) | Expr::RightSection(..) => Lambda,
            Expr::Let(..) | Expr::LetRec(..) | Expr::Where(..) => Let,
            Expr::If(..) | Expr::Guards(_) => If,
            Expr::Case(..) => Case,
            Expr::List(elements) if elements.is_empty() => Nil,
            Expr::List(elements) if elements.len() == 1 => Singleton,
            Expr::List(_) | Expr::Range(..) | Expr::Comprehension(..) => List,
            Expr::Tuple(_) => Tuple,
            Expr::Negate(_) => Arithmetic,
            _ => Other,
        }
    }

    /// The kind of a variable that is used at a place.
    pub fn of_variable(tree: &Tree, binder: Option<BinderId>, place: Span) -> PartKind {
        use PartKind::*;
        let Some(binder) = binder.map(|binder| &tree.binders[binder]) else { return LibraryName };
        let Some(binding) = binder.binding.map(|it| &tree.bindings[it]) else { return Parameter };
        let body = &tree.exprs[binding.clauses[0].body].kind;
        let is_function = binding.arity() > 0 || matches!(body, Expr::Recfun(_) | Expr::Lambda(_));
        match binding.target {
            _ if binding.span().contains(place) => RecursiveName,
            _ if is_function && binder.scope.start == 0 => TopLevelFunction,
            _ if is_function => LocalFunction,
            Target::Pattern(..) => DestructuredName,
            _ => NamedValue,
        }
    }

    fn of_operator(tree: &Tree, operator: ExprId) -> PartKind {
        match tree.name_of(operator).map_or("", |name| name) {
            ":" => PartKind::Cons,
            "++" => PartKind::Append,
            "+" | "-" | "*" | "/" | "%" => PartKind::Arithmetic,
            _ => PartKind::Operation,
        }
    }
}

words! {
    /// What a part is there for: a [`Role`] without its details.
    pub enum RoleKind {
        Function, OnlyArgument, FirstArgument, MiddleArgument, LastArgument,
        ConsHead, ConsTail, AppendLeft, AppendRight, ArithmeticOperand, Operand,
        Condition, FirstBranch, LaterBranch, Subject, Element, FirstComponent, LaterComponent,
        TopLevelBody, FunctionBody, BoundValue, BlockBody, BindingPattern, CasePattern, Other,
    }
}

impl RoleKind {
    /// The kind of role that a part has.
    pub fn of(tree: &Tree, parents: &Parents, part: Part) -> RoleKind {
        use RoleKind::*;
        match parents.role(part) {
            Role::Function(_) | Role::Operator => Function,
            Role::Argument(_, _, 1) => OnlyArgument,
            Role::Argument(_, 0, _) => FirstArgument,
            Role::Argument(_, index, count) if index + 1 == count => LastArgument,
            Role::Argument(..) => MiddleArgument,
            Role::Operand(operator, side) => match PartKind::of_operator(tree, operator) {
                PartKind::Cons => [ConsHead, ConsTail][side],
                PartKind::Append => [AppendLeft, AppendRight][side],
                PartKind::Arithmetic => ArithmeticOperand,
                _ => Operand,
            },
            Role::Number => ArithmeticOperand,
            Role::Condition | Role::Guard => Condition,
            Role::Branch(0, _) => FirstBranch,
            Role::Branch(..) | Role::Definition(_, 1..) => LaterBranch,
            Role::Subject | Role::Generator => Subject,
            Role::Element(..) => Element,
            Role::Component(0) => FirstComponent,
            Role::Component(_) => LaterComponent,
            Role::Definition(binding, _) if tree.bindings[binding].clauses.len() > 1 => FirstBranch,
            Role::Definition(..) if parents.of(part).is_none() => TopLevelBody,
            Role::Definition(binding, _) if tree.bindings[binding].arity() > 0 => FunctionBody,
            Role::Definition(..) | Role::Annotated(_) => BoundValue,
            Role::LambdaBody => FunctionBody,
            Role::BlockBody => BlockBody,
            Role::Parameter(_) | Role::Destructuring(_) => BindingPattern,
            Role::Alternative(_) | Role::Drawn(_) | Role::Subpattern => CasePattern,
            Role::Other => Other,
        }
    }
}
