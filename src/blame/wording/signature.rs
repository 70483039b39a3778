//! The words for a signature that is wrong, that takes part in a clash, or that is missing.

use crate::blame::investigation::Investigation;
use crate::blame::search::cuts::binder_of;
use crate::blame::search::recheck::Rechecker;
use crate::blame::signatures::Dispute;
use crate::diagnostic::words::{code, quote};
use crate::diagnostic::{Advice, Code, Diagnostic, Edit, Fix};
use crate::source::Span;
use crate::syntax::scan::{self, words};
use crate::syntax::tree::*;
use crate::types::unify::Clash;

/// The least chance that a signature is wrong at which a fix to it is offered. Such a fix always
/// makes the program check, so if the body is the mistake, it would hide that.
const WORTH_A_FIX: f32 = 0.95;

/// The report that blames a signature, which has this chance of being the mistake.
pub fn blame(tree: &Tree, dispute: &Dispute, chance: f32) -> Diagnostic {
    let name = name_of(tree, dispute.binder);
    let (kind, verdict) = match (&dispute.rigid_variable, dispute.uses_against.is_empty()) {
        _ if dispute.body_agrees => (Code::Mismatch, "allows less than its definition does, and"),
        (Some(_), _) => (Code::TooGeneral, "is too general for its definition"),
        (None, true) => (Code::Mismatch, "does not fit its definition"),
        (None, false) => (Code::Mismatch, "fits neither its definition nor its use"),
    };
    let rest = if dispute.body_agrees { " does not fit its use" } else { "" };
    let message = format!("the signature of {} {verdict}{rest}", quote(&name));
    let span = tree.types[dispute.written].span;
    let mut report = Diagnostic::new(kind, &tree.source, span, message)
        .here(format!("this says {}", quote(&on_one_line(tree.source.slice(span)))))
        .label(
            tree.binders[dispute.binder].span,
            format!("this is defined as `{}`", dispute.inferred),
        );
    match (&dispute.noticed, dispute.uses_against.first()) {
        (Some((place, found)), _) if dispute.body_agrees => {
            report = report.label(*place, format!("here it is given `{found}`"));
        }
        (_, Some(&place)) => report = report.label(place, "this use agrees with the definition"),
        _ => {}
    }
    report.suspects.extend(dispute.noticed.iter().map(|(place, _)| *place));

    let misspelt = dispute.misspelt_type();
    if let Some((lower, upper)) = misspelt {
        report = report.advise(format!(
            "a small letter starts a type variable, so `{lower}` stands for every type; \
             write `{upper}`"
        ));
    }
    report.fixes.extend(other_precedence(tree, dispute));
    match rewriting(tree, dispute).filter(|_| chance >= WORTH_A_FIX || dispute.hides_nothing()) {
        Some(fix) => {
            report.offer(Fix { certain: dispute.is_outvoted() || misspelt.is_some(), ..fix })
        }
        None => report.advise(without_signature(tree, dispute)),
    }
}

/// Adds to a report on the code what part a signature has in the clash.
pub fn mention(tree: &Tree, mut report: Diagnostic, found: &Investigation) -> Diagnostic {
    let Some(dispute) = &found.dispute else { return report };
    let name = quote(&name_of(tree, dispute.binder));
    if !dispute.body_agrees && !report.message.contains("signature") {
        report.message = format!("given the signature of {name}, {}", report.message);
    }
    report = report.label(tree.types[dispute.written].span, format!("the signature of {name}"));

    if report.fixes.is_empty() && !dispute.is_upheld() {
        report = match rewriting(tree, dispute).filter(|_| dispute.hides_nothing()) {
            Some(fix) => report.offer(fix),
            None => report.advise(without_signature(tree, dispute)),
        };
    }
    report.fixes.splice(..0, other_precedence(tree, dispute));
    report
}

/// The report on a function that calls itself at another type, and would check as `type_`.
pub fn lacking(
    checker: &Rechecker,
    found: &Investigation,
    binder: BinderId,
    type_: &str,
) -> Diagnostic {
    let tree = checker.tree();
    let name = name_of(tree, binder);
    let defined = tree.binders[binder].span;
    let suspects = found.suspects.iter().map(|suspect| suspect.part);
    let mut calls =
        suspects.chain(checker.parts()).filter(|&it| binder_of(tree, it) == Some(binder));
    let call = calls.next().map_or(defined, |call| tree.span(call));

    let message = format!("{} calls itself at another type, so it needs a signature", quote(&name));
    let start = tree.binders[binder].binding.map_or(defined, |it| tree.bindings[it].span()).start;
    let line = tree.source.line_at(start).1;
    let margin = tree.source.slice(Span { end: start, ..line });
    let line_end = &tree.source.text()[line.end as usize..];
    let separator = match (margin.trim().is_empty(), line_end.starts_with('\r')) {
        (false, _) => "; ".into(),
        (true, false) => format!("\n{margin}"),
        (true, true) => format!("\r\n{margin}"),
    };
    let signature = format!("{name} :: {type_}");
    let mut report = Diagnostic::new(Code::Mismatch, &tree.source, call, message)
        .here("this is used at another type")
        .label(defined, "without a signature, this has one type inside its own definition")
        .advise(format!("if that is what you mean, it checks with {}", code(&signature)))
        .fix(format!("add {}", code(&signature)), [Edit::insert(start, signature + &separator)]);
    if matches!(found.baseline.first.clash, Clash::Infinite(..)) {
        report.code = Code::InfiniteType;
    }
    let others = found.suspects.iter().map(|it| tree.span(it.part)).filter(|&it| it != call);
    report.suspects = others.take(2).collect();
    report
}

fn name_of(tree: &Tree, binder: BinderId) -> String {
    standalone(&tree.binders[binder].name)
}

/// Says what type a definition has without its signature.
fn without_signature(tree: &Tree, dispute: &Dispute) -> String {
    let type_ =
        dispute.rewrite.as_ref().map_or(dispute.inferred.clone(), |it| on_one_line(&it.text));
    let signature = code(&format!("{} :: {type_}", name_of(tree, dispute.binder)));
    format!("if the definition is what you mean, its signature is {signature}")
}

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The fix that makes a signature fit its definition, as a guess.
fn rewriting(tree: &Tree, dispute: &Dispute) -> Option<Fix> {
    let rewrite = dispute.rewrite.as_ref()?;
    let name = name_of(tree, dispute.binder);
    let result = code(&format!("{name} :: {}", on_one_line(&rewrite.text)));
    let fix = Fix::new(format!("write {result}"), [rewrite.edit.clone()]);
    let reason = "the definition checks with another signature".into();
    Some(Fix { advice: Some(Advice { reason, result }), ..fix })
}

/// The fixes that read a signature as UNSW's parser does, where `Int + Bool * Int` is
/// `(Int + Bool) * Int`. They reach the report only if the gate finds that this reading checks.
/// Whoever has one such signature has more, so the first fix changes all those of the program.
fn other_precedence(tree: &Tree, dispute: &Dispute) -> Vec<Fix> {
    let span = tree.types[dispute.written].outer;
    let own =
        sums_in_brackets(tree, tree.parts_of_type(dispute.written).into_iter().map(|it| it.0));
    if own.is_empty() {
        return Vec::new();
    }
    let result = Fix::new("", own.clone()).apply_within(&tree.source, span).unwrap_or_default();
    let advice = Advice {
        reason: "in a type, MinHS binds `*` tighter than `+`. The signature fits if `+` is the \
                 tighter, as in UNSW's parser"
            .into(),
        result: code(&on_one_line(&result)),
    };
    let all = sums_in_brackets(tree, tree.types.iter().map(|(id, _)| id));
    let fix = |edits| Fix {
        certain: true,
        advice: Some(advice.clone()),
        ..Fix::new(format!("write {}", advice.result), edits)
    };
    vec![fix(all), fix(own)]
}

/// For each of some types that is a chain of both `+` and `*` with no brackets: the edits that put
/// brackets round each run of `+`.
fn sums_in_brackets(tree: &Tree, types: impl Iterator<Item = TypeExprId>) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut done = rustc_hash::FxHashSet::default();
    let mut sums: Vec<_> =
        types.filter(|&it| operation(tree, it).is_some_and(|it| it.0 == "+")).collect();
    // The outermost `+` of a chain comes first.
    sums.sort_by_key(|&it| std::cmp::Reverse(tree.types[it].span.range().len()));
    for root in sums {
        // The operands in order. A new run starts after each `*`.
        let mut runs: Vec<Vec<Span>> = Vec::new();
        let mut pending = vec![(root, "*")];
        while let Some((type_, sign_before)) = pending.pop() {
            let Node { span, outer, .. } = tree.types[type_];
            match operation(tree, type_).filter(|_| type_ == root || span == outer) {
                Some(_) if !done.insert(type_) => break,
                Some((sign, [left, right])) => pending.extend([(right, sign), (left, sign_before)]),
                None if sign_before == "*" => runs.push(vec![outer]),
                None => runs.last_mut().expect("the first operand starts a run").push(outer),
            }
        }
        for run in runs.iter().filter(|run| runs.len() > 1 && run.len() > 1) {
            edits.push(Edit::insert(run[0].start, "("));
            edits.push(Edit::insert(run[run.len() - 1].end, ")"));
        }
    }
    edits
}

/// The sign and the operands of `a + b` or `a * b`. The pair `(a, b)` is not written with a sign.
fn operation(tree: &Tree, type_: TypeExprId) -> Option<(&str, [TypeExprId; 2])> {
    let TypeExpr::Apply(sign, operands) = &tree.types[type_].kind else { return None };
    let [left, right] = operands[..] else { return None };
    let between = tree.types[left].outer.end as usize..tree.types[right].outer.start as usize;
    let between = tree.source.text().get(between)?;
    let has_sign = !scan::is_blank(between) && words(between).all(|(_, word)| word != ",");
    (matches!(sign.as_str(), "+" | "*") && has_sign).then_some((sign, [left, right]))
}
