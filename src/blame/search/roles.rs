//! The role that a part plays in the construct round it, such as "the 2nd argument of `map`".
//! The tree links only downwards, so this also records each part's parent.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The role of a part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// The function of a call, with the number of its arguments.
    Function(usize),
    /// An argument, with its function, its index, and the number of arguments.
    Argument(ExprId, usize, usize),
    /// An operator between its operands.
    Operator,
    /// An operand, with its operator, and 0 for the left side or 1 for the right.
    Operand(ExprId, usize),
    /// Under a minus sign, or an end of a range.
    Number,
    /// The condition of an `if`.
    Condition,
    /// The condition of a guard.
    Guard,
    /// A branch of an `if`, a `case` or guards, with its index and another branch if there is one.
    Branch(usize, Option<ExprId>),
    /// What a `case` looks at.
    Subject,
    /// The list of a generator.
    Generator,
    /// The pattern of a generator, and its list.
    Drawn(ExprId),
    /// An element of a list, with its index and another element if there is one.
    Element(usize, Option<ExprId>),
    /// A part of a tuple, with its index.
    Component(usize),
    /// The body of the clause with this index in a binding.
    Definition(BindingId, usize),
    /// The body of a lambda.
    LambdaBody,
    /// The body of a `let`, a `letrec` or a `where`.
    BlockBody,
    /// The `e` of `e :: T`, with the `T`.
    Annotated(TypeExprId),
    /// A parameter of a function or a lambda, with the same parameter of another clause, if any.
    Parameter(Option<PatternId>),
    /// The pattern of an alternative, and the subject of its `case`.
    Alternative(ExprId),
    /// The left side of a pattern binding.
    Destructuring(BindingId),
    /// Inside another pattern.
    Subpattern,
    /// Any other.
    Other,
}

#[derive(Clone, Copy)]
struct Entry {
    parent: Option<Part>,
    role: Role,
    /// The top-level binding that the part is in.
    top: BindingId,
}

/// The parent and role of each part of some top-level bindings.
#[derive(Default)]
pub struct Parents {
    entries: FxHashMap<Part, Entry>,
    reported: FxHashSet<Part>,
}

impl Parents {
    /// Adds the parts of top-level bindings, and returns how many they have.
    pub fn add(&mut self, tree: &Tree, bindings: &[BindingId]) -> usize {
        let before = self.entries.len();
        for &top in bindings {
            for (part, role) in binding_roles(tree, top) {
                self.entries.insert(part, Entry { parent: None, role, top });
                self.add_below(tree, part, top);
            }
        }
        self.entries.len() - before
    }

    /// Adds what is inside a part.
    pub fn add_below(&mut self, tree: &Tree, root: Part, top: BindingId) {
        for parent in tree.descendants([root]) {
            for (part, role) in roles(tree, parent) {
                self.entries.insert(part, Entry { parent: Some(parent), role, top });
            }
        }
    }

    /// Notes parts that have been blamed already.
    pub fn mark_reported(&mut self, parts: [Part; 2]) {
        self.reported.extend(parts);
    }

    /// Whether a part has been blamed already.
    pub fn is_reported(&self, part: Part) -> bool {
        self.reported.contains(&part)
    }

    /// Whether a part is in one of the bindings.
    pub fn knows(&self, part: Part) -> bool {
        self.entries.contains_key(&part)
    }

    /// The part directly round this one, unless it is at the top of a binding.
    pub fn of(&self, part: Part) -> Option<Part> {
        self.entries.get(&part)?.parent
    }

    /// The parts round this one, innermost first.
    pub fn ancestors(&self, part: Part) -> impl Iterator<Item = Part> {
        std::iter::successors(self.of(part), |&part| self.of(part))
    }

    /// The bindings that a part is in the body of, innermost first.
    pub fn enclosing_bindings(&self, part: Part) -> impl Iterator<Item = BindingId> {
        std::iter::once(part).chain(self.ancestors(part)).filter_map(|part| match self.role(part) {
            Role::Definition(binding, _) => Some(binding),
            _ => None,
        })
    }

    /// The role of a part.
    pub fn role(&self, part: Part) -> Role {
        self.entries.get(&part).map_or(Role::BlockBody, |entry| entry.role)
    }

    /// The top-level binding that a part is in.
    pub fn top_of(&self, part: Part) -> BindingId {
        self.entries[&part].top
    }

    /// The range that a part is, or is a bound of.
    pub fn range_at(&self, tree: &Tree, part: Part) -> Option<Part> {
        let is_range = |part: &Part| {
            part.as_expr().is_some_and(|it| matches!(tree.exprs[it].kind, Expr::Range(..)))
        };
        [Some(part), self.of(part)].into_iter().flatten().find(is_range)
    }

    /// The role of a part, or of the block whose value it is.
    pub fn effective_role(&self, mut part: Part) -> Role {
        while let (Role::BlockBody | Role::Branch(_, None), Some(block)) =
            (self.role(part), self.of(part))
        {
            part = block;
        }
        self.role(part)
    }
}

fn binding_roles(tree: &Tree, id: BindingId) -> Vec<(Part, Role)> {
    let binding = &tree.bindings[id];
    let mut roles = Vec::new();
    if let Target::Pattern(pattern, _) = binding.target {
        roles.push((Part::Pattern(pattern), Role::Destructuring(id)));
    }
    for (index, clause) in binding.clauses.iter().enumerate() {
        let other = |column: usize| {
            binding.clauses.get(usize::from(index == 0)).map(|other| other.patterns[column])
        };
        roles.extend(clause_roles(
            clause,
            |column| Role::Parameter(other(column)),
            Role::Definition(id, index),
        ));
    }
    roles
}

fn qualifier_roles(tree: &Tree, qualifier: &Qualifier) -> Vec<(Part, Role)> {
    match *qualifier {
        Qualifier::Generator(pattern, list) => {
            vec![(Part::Expr(list), Role::Generator), (Part::Pattern(pattern), Role::Drawn(list))]
        }
        Qualifier::Guard(condition) => vec![(Part::Expr(condition), Role::Guard)],
        Qualifier::Let(ref block) => {
            block.iter().flat_map(|&binding| binding_roles(tree, binding)).collect()
        }
    }
}

fn clause_roles(
    clause: &Clause,
    pattern: impl Fn(usize) -> Role,
    body: Role,
) -> impl Iterator<Item = (Part, Role)> {
    clause.parts().enumerate().map(move |(column, part)| {
        (part, if matches!(part, Part::Pattern(_)) { pattern(column) } else { body })
    })
}

/// The children of a part, each with its role.
fn roles(tree: &Tree, parent: Part) -> Vec<(Part, Role)> {
    let each = |role: &dyn Fn(usize) -> Role| {
        tree.children(parent)
            .into_iter()
            .enumerate()
            .map(|(index, child)| (child, role(index)))
            .collect()
    };
    let Part::Expr(expr) = parent else { return each(&|_| Role::Subpattern) };
    // The first of several things is compared with the second, and every other with the first.
    let other = |index: usize| usize::from(index == 0);
    match &tree.exprs[expr].kind {
        // What a cut has left behind is no argument of anything.
        Expr::Apply(function, _) if matches!(tree.exprs[*function].kind, Expr::Anything) => {
            each(&|_| Role::Other)
        }
        Expr::Apply(function, arguments) => each(&|index| match index {
            0 => Role::Function(arguments.len()),
            _ => Role::Argument(*function, index - 1, arguments.len()),
        }),
        Expr::Binary(operator, _) | Expr::LeftSection(operator, _) => each(&|index| {
            if index == 1 { Role::Operator } else { Role::Operand(*operator, index / 2) }
        }),
        Expr::RightSection(operator, _) => {
            each(&|index| if index == 0 { Role::Operator } else { Role::Operand(*operator, 1) })
        }
        Expr::Negate(_) | Expr::Range(..) => each(&|_| Role::Number),
        Expr::Comprehension(element, qualifiers) => qualifiers
            .iter()
            .flat_map(|qualifier| qualifier_roles(tree, qualifier))
            .chain([(Part::Expr(*element), Role::Element(0, None))])
            .collect(),
        Expr::If(_, branches) => each(&|index| match index {
            0 => Role::Condition,
            _ => Role::Branch(index - 1, Some(branches[other(index - 1)])),
        }),
        Expr::Guards(guards) => each(&|index| match index % 2 {
            0 => Role::Guard,
            _ => Role::Branch(index / 2, guards.get(other(index / 2)).map(|guard| guard.1)),
        }),
        Expr::Case(subject, alternatives) => {
            let branch = |index| {
                Role::Branch(index, alternatives.get(other(index)).map(|clause| clause.body))
            };
            let arms = alternatives.iter().enumerate().flat_map(|(index, arm)| {
                clause_roles(arm, |_| Role::Alternative(*subject), branch(index))
            });
            std::iter::once((Part::Expr(*subject), Role::Subject)).chain(arms).collect()
        }
        Expr::List(elements) => {
            each(&|index| Role::Element(index, elements.get(other(index)).copied()))
        }
        Expr::Tuple(_) => each(&Role::Component),
        Expr::Lambda(clause) => {
            clause_roles(clause, |_| Role::Parameter(None), Role::LambdaBody).collect()
        }
        Expr::Recfun(binding) => binding_roles(tree, *binding),
        Expr::Let(block, body) | Expr::LetRec(block, body) | Expr::Where(block, body) => block
            .iter()
            .flat_map(|&binding| binding_roles(tree, binding))
            .chain([(Part::Expr(*body), Role::BlockBody)])
            .collect(),
        Expr::Annotated(_, signature) => each(&|_| Role::Annotated(*signature)),
        _ => each(&|_| Role::Other),
    }
}
