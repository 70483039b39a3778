//! Chains of operators that Haskell groups otherwise.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trial::Change;
use crate::stack::deeper;
use crate::syntax::fixity::{Fixity, Grouping, NEGATION, at_level, built_in, level};
use crate::syntax::tree::{BinderId, Directive, Expr, ExprId, Tree};

/// A word of a chain.
#[derive(Clone, Copy, PartialEq)]
pub enum Word {
    Operand(ExprId),
    Operator(ExprId),
    /// The sign of this negation.
    Minus(ExprId),
}

/// Operands and operators with no brackets among them. A reading has each operator after its operands.
pub struct Chain {
    pub root: ExprId,
    pub ours: Vec<Word>,
    pub haskells: Vec<Word>,
}

/// The fixities that Haskell would give the operators of a tree. Level 9 is one precedence there.
pub struct Haskell<'a> {
    tree: &'a Tree,
    imports_prelude: bool,
}

impl<'a> Haskell<'a> {
    pub fn of(tree: &'a Tree) -> Haskell<'a> {
        let is_prelude = |it: &Directive| matches!(it, Directive::Import(import) if import.module.kind == "Prelude");
        Haskell { tree, imports_prelude: tree.directives.iter().any(|it| is_prelude(&it.kind)) }
    }

    pub fn fixity(&self, word: Word) -> Fixity {
        let Word::Operator(operator) = word else { return (6, Grouping::Left) };
        let (tree, name) = (self.tree, self.tree.name_of(operator).map_or("", |name| name));
        let binder =
            if let Expr::Var(_, binder) = tree.exprs[operator].kind { binder } else { None };
        let is_top = |it: BinderId| {
            tree.binders[it].binding.is_some_and(|it| {
                tree.top.binary_search_by_key(&it.index(), |top| top.index()).is_ok()
            })
        };
        let is_local = binder.is_some_and(|it| !is_top(it) && !tree.assumptions.contains(&it));
        let in_library = || match name {
            // Haskell lets a file define a name of its Prelude only by hiding that. Without the import, it means no new name.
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
        matches!(word, Word::Operator(it) if matches!(self.tree.outer_name(it), Some("*" | "/" | "%" | "quot" | "rem")))
    }

    /// Haskell's reading of some words, unless it refuses them.
    fn read(&self, words: &[Word]) -> Option<Vec<Word>> {
        let (mut reading, mut pending) = (Vec::new(), Vec::<Word>::new());
        for &word in words {
            match word {
                Word::Operand(_) => reading.push(word),
                Word::Minus(_)
                    if pending.last().is_some_and(|&before| self.fixity(before).0 >= 6) =>
                {
                    return None;
                }
                Word::Minus(_) => pending.push(word),
                Word::Operator(_) => {
                    let own = self.fixity(word);
                    while let Some(before) =
                        pending.pop_if(|before| !fits(own, self.fixity(*before), Grouping::Right))
                    {
                        reading.push(
                            Some(before)
                                .filter(|_| fits(self.fixity(before), own, Grouping::Left))?,
                        );
                    }
                    pending.push(word);
                }
            }
        }
        reading.extend(pending.into_iter().rev());
        Some(reading)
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

/// Whether an operation needs no brackets as the operand on one side of another.
pub fn fits(inner: Fixity, outer: Fixity, side: Grouping) -> bool {
    inner.0 > outer.0 || (inner == outer && inner.1 == side)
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

/// Adds the words of an operation as they are written, and as they are read.
fn flatten(
    tree: &Tree,
    (word, left, right): (Word, Option<ExprId>, ExprId),
    out: &mut [Vec<Word>; 2],
) {
    let operand = |expr, out: &mut [Vec<Word>; 2]| match bare_operation(tree, expr) {
        Some(inner) => deeper(|| flatten(tree, inner, out)),
        None => out.iter_mut().for_each(|words| words.push(Word::Operand(expr))),
    };
    left.into_iter().for_each(|left| operand(left, out));
    out[0].push(word);
    operand(right, out);
    out[1].push(word);
}

/// The chains that Haskell accepts, and groups otherwise.
pub fn find(tree: &Tree) -> Vec<Chain> {
    let haskell = Haskell::of(tree);
    // Each operation with each operand that is another: the two ids, their words, and the side.
    let pairs = || {
        let operations = tree.exprs.iter().filter_map(|(id, _)| Some((id, operation(tree, id)?)));
        operations.flat_map(|(id, (word, left, right))| {
            let pair = move |(operand, side): (Option<ExprId>, _)| {
                Some((operand?, id, bare_operation(tree, operand?)?.0, word, side))
            };
            [(left, Grouping::Left), (Some(right), Grouping::Right)].into_iter().filter_map(pair)
        })
    };
    let misfits = pairs().filter(|&(.., inner, outer, side)| {
        !fits(haskell.fixity(inner), haskell.fixity(outer), side)
    });
    let misfits: Vec<ExprId> = misfits.map(|(operand, ..)| operand).collect();
    let parents: FxHashMap<_, _> =
        pairs().take_while(|_| !misfits.is_empty()).map(|(it, parent, ..)| (it, parent)).collect();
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
    pub fn as_in_haskell(&self, tree: &mut Tree) -> Change {
        let (mut operands, span) = (Vec::new(), tree.exprs[self.root].span);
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
        Change {
            exprs: vec![(self.root, tree.exprs[operands[0]].kind.clone())],
            ..Change::default()
        }
    }
}
