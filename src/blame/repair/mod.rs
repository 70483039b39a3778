//! Repairs: a rewrite of a suspect is offered only if it checks.

mod rewrites;

use crate::blame::search::recheck::{Rechecker, Replacement};
use crate::blame::search::roles::{Parents, Role};
use crate::blame::search::suspects::{Baseline, Suspect, Watch};
use crate::syntax::fixity::APPLICATION;
use crate::syntax::print::{ATOM, Printer};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::print::TypePrinter;
use rewrites::Attempt;

/// The longest rewritten code that is shown.
const WIDTH: usize = 90;

/// A rewrite that checks.
pub struct Repair {
    /// Its kind, as a feature.
    pub name: &'static str,
    /// What to tell the user.
    pub advice: String,
    /// The children that it moves, wraps or removes.
    pub moves: Vec<Part>,
}

/// The suspect whose repair to offer: the blamed one, or one just round it or just inside it.
pub fn best_near<'a>(ranked: &'a [Suspect], parents: &Parents) -> Option<&'a Suspect> {
    let blamed = ranked[0].part;
    let is_near = |other: Part| {
        other == blamed
            || parents.of(other) == Some(blamed)
            || parents.ancestors(blamed).take(2).any(|around| around == other)
    };
    // Almost anything can be wrapped or padded into checking, so a rearrangement is the better guess.
    let doubt = |suspect: &Suspect| match suspect.repair.as_ref()?.name {
        _ if suspect.failures_left > ranked[0].failures_left => None,
        "cons-in-list" => Some(0),
        _ if !is_near(suspect.part) => None,
        "negative-argument" | "swap-parameters" | "add-commas" => Some(0),
        "add-argument" | "drop-argument" => Some(2),
        "wrap-in-list" | "unwrap-list" | "multiply" => Some(3),
        _ => Some(1),
    };
    ranked
        .iter()
        .filter_map(|suspect| Some((doubt(suspect)?, suspect)))
        .min_by_key(|(doubt, _)| *doubt)
        .map(|(_, suspect)| suspect)
}

/// The first rewrite of a suspect that removes as many failures as a hole does.
pub fn find(checker: &mut Rechecker, baseline: &Baseline, suspect: &Suspect) -> Option<Repair> {
    let place = match suspect.part {
        _ if checker.is_spent() => return None,
        Part::Expr(place) => place,
        Part::Pattern(pattern) => return square_round_cons(checker, baseline, pattern),
    };
    let attempts = rewrites::attempts(checker, place, suspect);
    let demanded = demanded_precedence(checker, place);
    attempts.into_iter().find_map(|Attempt { name, why, rewritten, moves, gap }| {
        checker.with(Replacement::Expr(place, rewritten), |checker| {
            let mut watch = Watch::on(&[suspect.part, Part::Expr(gap.unwrap_or(place))]);
            let failures = (!checker.is_spent()).then(|| checker.run(Some(suspect.part), &mut watch))?;
            // `min 4 - 1` checks as `min (4 - 1)` too, but only because nothing asks for its other argument.
            let is_function = watch.type_of(suspect.part).is_some_and(|type_| checker.input.env.store.arity(type_) > 0);
            let only_hides_it = name == "add-brackets" && is_function && suspect.sorts[1] != "function";
            (baseline.is_mended_by(&failures) && failures.len() <= suspect.failures_left && !only_hides_it).then(|| {
                let advice = match gap.and_then(|gap| watch.type_of(Part::Expr(gap))) {
                    Some(type_) if checker.input.env.store.is_unknown(type_) => why,
                    Some(type_) => format!(
                        "{why}, of type `{}`",
                        TypePrinter::new(checker.input.unicode).within(WIDTH).type_(checker.input.env, type_)
                    ),
                    None => format!(
                        "{why}: {}",
                        code(&Printer::on_one_line(checker.tree(), &(), WIDTH).part(suspect.part, demanded))
                    ),
                };
                Repair { name, advice, moves: moves.into_iter().map(Part::Expr).collect() }
            })
        })
    })
}

/// Code in backquotes, doubled if it has some of its own.
fn code(text: &str) -> String {
    if text.contains('`') { format!("``{text}``") } else { format!("`{text}`") }
}

/// How tightly a rewrite must bind in order to be pasted over the expression as it stands.
fn demanded_precedence(checker: &Rechecker, place: ExprId) -> u8 {
    let (tree, node) = (checker.tree(), &checker.tree().exprs[place]);
    match checker.parents.role(Part::Expr(place)) {
        _ if node.outer != node.span => 0,
        Role::Argument(..) => ATOM,
        Role::Function(_) | Role::Number => APPLICATION,
        Role::Operand(operator, _) => (tree.fixity(operator).0 + 1).min(tree.precedence(place)),
        _ => 0,
    }
}

/// `[x : xs]` for `(x : xs)`.
fn square_round_cons(checker: &mut Rechecker, baseline: &Baseline, pattern: PatternId) -> Option<Repair> {
    let Pattern::List(elements) = &checker.tree().patterns[pattern].kind else { return None };
    let [only] = elements[..] else { return None };
    let inner = checker.tree().patterns[only].kind.clone();
    if !matches!(&inner, Pattern::Constructor(name, _) if name == ":") {
        return None;
    }
    let failures = checker
        .with(Replacement::Pattern(pattern, inner), |checker| checker.run(Some(Part::Pattern(pattern)), &mut ()));
    let advice = format!(
        "square brackets make a list of one element; use round ones: `({})`",
        checker.tree().one_line(Part::Pattern(only), WIDTH)
    );
    baseline.is_mended_by(&failures).then_some(Repair { name: "cons-in-list", advice, moves: Vec::new() })
}
