//! Chains of operators that Haskell groups differently, such as ``10 - 2 `min` 5``.

use std::collections::LinkedList;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::blame::trial::Replacement;
use crate::stack::deeper;
use crate::syntax::fixity::{Fixity, Grouping, NEGATION, at_level, built_in, level};
use crate::syntax::precedence::{Link, group, needs_no_brackets};
use crate::syntax::tree::{BinderId, Directive, Expr, ExprId, Tree};

/// A word of a chain.
#[derive(Clone, Copy, PartialEq)]
pub enum Word {
    /// An operand that is no operation, or is in brackets.
    Operand(ExprId),
    /// An operator between two operands.
    Operator(ExprId),
    /// The sign of this negation.
    Minus(ExprId),
}

/// Operands and operators with no brackets among them. A *reading* of it is in postfix order, so
/// `a + b * c` is read as `a b c * +`.
pub struct Chain {
    /// The outermost operation.
    pub root: ExprId,
    /// MinHS's reading.
    pub ours: Vec<Word>,
    /// Haskell's reading.
    pub haskells: Vec<Word>,
}

/// The fixities that Haskell would give the operators of a tree, with levels from 0 to 9.
pub struct Haskell<'a> {
    tree: &'a Tree,
    imports_prelude: bool,
}

impl<'a> Haskell<'a> {
    /// The fixities for a tree.
    pub fn of(tree: &'a Tree) -> Haskell<'a> {
        let is_prelude = |directive: &Directive| match directive {
            Directive::Import(import) => import.module.kind == "Prelude",
            _ => false,
        };
        Haskell { tree, imports_prelude: tree.directives.iter().any(|it| is_prelude(&it.kind)) }
    }

    /// The fixity of an operator or a minus sign.
    pub fn fixity(&self, word: Word) -> Fixity {
        let Word::Operator(operator) = word else { return (6, Grouping::Left) };
        let tree = self.tree;
        let name = tree.name_of(operator).map_or("", |name| name);
        let binder =
            if let Expr::Var(_, binder) = tree.exprs[operator].kind { binder } else { None };
        let is_top = |it: BinderId| {
            tree.binders[it].binding.is_some_and(|it| {
                tree.top.binary_search_by_key(&it.index(), |top| top.index()).is_ok()
            })
        };
        let is_local = binder.is_some_and(|it| !is_top(it) && !tree.assumptions.contains(&it));
        let in_library = || match name {
            // A file that defines one of the Prelude's names must import the Prelude to hide it.
            // Its own name then has no fixity.
            _ if binder.is_some() && self.imports_prelude => None,
            "elem" | "notElem" => Some(at_level(4, Grouping::Neither)),
            "seq" | "$!" => Some(at_level(0, Grouping::Right)),
            "on" if binder.is_none() => Some(at_level(0, Grouping::Left)),
            "&" if binder.is_none() => Some(at_level(1, Grouping::Left)),
            _ => built_in(name),
        };
        let given =
            tree.vocabulary.fixities.get(name).copied().or_else(in_library).filter(|_| !is_local);
        given.map_or((9, Grouping::Left), |(precedence, grouping)| (level(precedence), grouping))
    }

    /// Whether `(-a) op b` is `-(a op b)`.
    fn ignores_sign(&self, word: Word) -> bool {
        let Word::Operator(operator) = word else { return false };
        matches!(self.tree.outer_name(operator), Some("*" | "/" | "%" | "quot" | "rem"))
    }

    /// Haskell's reading of some words, unless it refuses them.
    fn read(&self, words: &[Word]) -> Option<Vec<Word>> {
        let mut links = Vec::new();
        let mut operand = None;
        for &word in words {
            let link = match word {
                Word::Operand(_) => {
                    operand = Some(LinkedList::from([word]));
                    continue;
                }
                // Haskell refuses `a * -b`, and `a + -b` too.
                Word::Minus(_) if matches!(links.last(), Some((_, (6.., _)))) => return None,
                Word::Minus(_) => Link::Prefix(word),
                Word::Operator(_) => Link::Infix(operand.take()?, word),
            };
            links.push((link, self.fixity(word)));
        }
        let grouped = group(links, operand?, |link, mut right| {
            let (mut reading, operator) = match link {
                Link::Prefix(sign) => (LinkedList::new(), sign),
                Link::Infix(left, operator) => (left, operator),
            };
            reading.append(&mut right);
            reading.push_back(operator);
            reading
        });
        grouped.clash.is_none().then(|| grouped.whole.into_iter().collect())
    }

    /// Whether two readings differ in more than where a product takes its sign.
    fn differ(&self, ours: &[Word], haskells: &[Word]) -> bool {
        let is_unsigned = |word: &&Word| !matches!(word, Word::Minus(_));
        let places = |reading: &[Word]| {
            Vec::from_iter((0..reading.len()).filter(|&at| !is_unsigned(&&reading[at])))
        };
        // In Haskell's reading a sign comes later, after the operators that it reaches over.
        let reaches_over = |(from, to): (usize, usize)| {
            let passed = haskells.get(from..to).unwrap_or_default();
            let products = passed.iter().filter(|&&word| self.fixity(word).0 == 7);
            products.chain(passed.last()).any(|&word| !self.ignores_sign(word))
        };
        ours.iter().filter(is_unsigned).ne(haskells.iter().filter(is_unsigned))
            || places(ours).into_iter().zip(places(haskells)).any(reaches_over)
    }
}

/// The fixity that minhs gives to an operator or a sign.
pub fn our_fixity(tree: &Tree, word: Word) -> Fixity {
    if let Word::Operator(operator) = word {
        tree.fixity(operator)
    } else {
        (NEGATION, Grouping::Left)
    }
}

/// The operator or the sign of an operation, and its left and right operands.
fn operation(tree: &Tree, expr: ExprId) -> Option<(Word, Option<ExprId>, ExprId)> {
    match tree.exprs[expr].kind {
        Expr::Binary(operator, [left, right]) => {
            Some((Word::Operator(operator), Some(left), right))
        }
        Expr::Negate(operand) => Some((Word::Minus(expr), None, operand)),
        _ => None,
    }
}

/// The same for an operand, if it has no brackets round it.
fn bare_operation(tree: &Tree, expr: ExprId) -> Option<(Word, Option<ExprId>, ExprId)> {
    operation(tree, expr).filter(|_| tree.exprs[expr].span == tree.exprs[expr].outer)
}

/// Adds the words of an operation to two lists: in written order, and in postfix order.
fn flatten(
    tree: &Tree,
    (word, left, right): (Word, Option<ExprId>, ExprId),
    out: &mut [Vec<Word>; 2],
) {
    let operand = |expr, out: &mut [Vec<Word>; 2]| match bare_operation(tree, expr) {
        Some(inner) => deeper(|| flatten(tree, inner, out)),
        None => {
            out[0].push(Word::Operand(expr));
            out[1].push(Word::Operand(expr));
        }
    };
    if let Some(left) = left {
        operand(left, out);
    }
    out[0].push(word);
    operand(right, out);
    out[1].push(word);
}

/// An operation that is an operand of another, with no brackets round it.
struct Nesting {
    inner: ExprId,
    outer: ExprId,
    /// Whether Haskell would need brackets to group the two in this way.
    differs: bool,
}

/// Every nesting in a tree.
fn nestings<'a>(tree: &'a Tree, haskell: &'a Haskell) -> impl Iterator<Item = Nesting> {
    let operations = tree.exprs.iter().filter_map(|(id, _)| Some((id, operation(tree, id)?)));
    operations.flat_map(move |(outer, (outer_word, left, right))| {
        let nesting = move |(operand, side): (Option<ExprId>, Grouping)| {
            let (inner_word, ..) = bare_operation(tree, operand?)?;
            let fits =
                needs_no_brackets(haskell.fixity(inner_word), haskell.fixity(outer_word), side);
            Some(Nesting { inner: operand?, outer, differs: !fits })
        };
        [(left, Grouping::Left), (Some(right), Grouping::Right)].into_iter().filter_map(nesting)
    })
}

/// The chains that Haskell accepts, and groups differently.
pub fn find(tree: &Tree) -> Vec<Chain> {
    let haskell = Haskell::of(tree);
    let misfits: Vec<ExprId> =
        nestings(tree, &haskell).filter(|it| it.differs).map(|it| it.inner).collect();
    if misfits.is_empty() {
        return Vec::new();
    }
    let parents: FxHashMap<_, _> =
        nestings(tree, &haskell).map(|it| (it.inner, it.outer)).collect();
    // A chain may have several misfits, and is to be found only from the first.
    let mut seen = FxHashSet::default();
    let chain = |mut root: ExprId| {
        while let Some(&parent) = parents.get(&root) {
            root = Some(parent).filter(|&it| seen.insert(it))?;
        }
        let mut words = Default::default();
        flatten(tree, operation(tree, root)?, &mut words);
        let [written, ours] = words;
        let haskells = haskell.read(&written).filter(|haskells| haskell.differ(&ours, haskells))?;
        Some(Chain { root, ours, haskells })
    };
    misfits.into_iter().filter_map(chain).collect()
}

impl Chain {
    /// The change that gives the chain Haskell's grouping.
    pub fn as_in_haskell(&self, tree: &mut Tree) -> Replacement {
        let span = tree.exprs[self.root].span;
        let mut operands = Vec::new();
        for &word in &self.haskells {
            let mut pop = || operands.pop().expect("an operator comes after its operands");
            let whole = match word {
                Word::Operand(operand) => operand,
                Word::Minus(_) => tree.add(Expr::Negate(pop()), span),
                Word::Operator(operator) => {
                    let right = pop();
                    tree.add(Expr::Binary(operator, [pop(), right]), span)
                }
            };
            operands.push(whole);
        }
        Replacement::Expr(self.root, tree.exprs[operands[0]].kind.clone())
    }
}
