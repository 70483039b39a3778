//! `:derive`: each line is a judgement, with its premises indented under it.

use super::contexts::{Definition, NamedContexts, split_turnstile};
use super::principal::DENIALS;
use crate::mark::kernel::{self, Course, Fault, Form, Judgement, Line, Scheme, Type, Unifier};
use crate::mark::lines::{self, FirstWord, Named};
use crate::mark::reader::{Principal, Reader};
use crate::mark::sheet::AnswerLine;
use crate::mark::verdicts::{Findings, MarkedLine, Verdict};
use crate::stack::deeper;
use crate::syntax::notation::{self, Notation};
use crate::syntax::tree::Name;
use crate::types::environment::LetRule;

/// A line of the answer that is meant as a judgement.
struct Node<'a> {
    line: &'a AnswerLine,
    rule: Option<&'a str>,
    key: String,
    judgement: Result<Judgement, Fault>,
    /// The positions of its premises.
    premises: Vec<usize>,
    /// Whether it is a premise of no line.
    is_root: bool,
}

impl Node<'_> {
    fn repeats_premise(&self, nodes: &[Node]) -> bool {
        let [premise] = self.premises[..] else { return false };
        let (Ok(ours), Ok(theirs)) = (&self.judgement, &nodes[premise].judgement) else {
            return false;
        };
        ours.term.is_same(&theirs.term) && ours.scheme.bound.len() == theirs.scheme.bound.len()
    }

    fn as_line(&self) -> Option<Line<'_>> {
        let judgement = self.judgement.as_ref().ok()?;
        Some(Line { number: self.line.number, rule: self.rule, key: &self.key, judgement })
    }
}

/// Marks each judgement against its premises, and the first against the question too.
pub fn mark(reader: &mut Reader, answer: &[AnswerLine]) -> Result<Findings, Fault> {
    let asked = reader.converter(&reader.question).judgement()?;
    let principal = reader.principal()?;
    if let [only] = answer
        && lines::says(&only.text, DENIALS)
    {
        let verdict = if principal.is_none() {
            Ok(())
        } else {
            Err(Fault::Wrong("this does have a derivation".into()))
        };
        return Ok(Findings { lines: vec![MarkedLine::new(only, verdict)], fault: None });
    }

    let contexts = NamedContexts::of(answer);
    let mut lines = Vec::new();
    let mut nodes = Vec::new();
    for line in answer {
        if let Some(definition) = Definition::on(line) {
            let read = read_judgement(reader, &contexts, line, definition.context, "() : ()", "");
            lines.push(MarkedLine { is_scored: false, ..MarkedLine::new(line, read.map(drop)) });
        } else {
            nodes.push(read_node(reader, &contexts, line));
        }
    }
    let is_asked = |node: &Node| {
        node.judgement.as_ref().is_ok_and(|it| asked.term.is_same_given(&it.term, &mut |_, _| true))
    };
    if let [first, .., last] = &nodes[..]
        && first.judgement.is_ok()
        && last.line.indent <= first.line.indent
        && !is_asked(first)
        && is_asked(last)
    {
        let message = "write the conclusion first, and indent its premises under it";
        return Ok(Findings::of_exercise(Fault::Unreadable(message.into())));
    }
    find_premises(&mut nodes);

    let generalises = reader.settings.let_rule == LetRule::Generalising;
    let course = Course { spelling: &reader.spelling, generalises };
    let mut verdicts = check_nodes(&nodes, course);
    let mut is_about_question = true;
    if let Some(root) = nodes.first().and_then(Node::as_line) {
        let is_flawless = verdicts.iter().all(Result::is_ok);
        let answers = answers_question(root, &asked, principal.as_ref(), is_flawless, course);
        is_about_question = is_asked(&nodes[0]);
        verdicts[0] = answers.and(verdicts[0].clone());
    }

    // A derivation for some other term earns nothing, however right its lines are. Nor does a line
    // that only repeats its premise.
    for (node, verdict) in nodes.iter().zip(verdicts) {
        lines.push(MarkedLine {
            is_scored: is_about_question && !node.repeats_premise(&nodes),
            ..MarkedLine::new(node.line, verdict)
        });
    }
    lines.sort_by_key(|line| line.line);
    let has_no_judgement =
        nodes.is_empty() && lines.iter().all(|it| it.verdict == Verdict::Correct);
    let fault = has_no_judgement.then(|| Fault::Incomplete("the answer has no judgement".into()));
    Ok(Findings { lines, fault })
}

fn read_node<'a>(
    reader: &mut Reader,
    contexts: &NamedContexts<'a>,
    line: &'a AnswerLine,
) -> Node<'a> {
    // Before the turnstile, a word is a rule's name unless it is a context or starts an assumption.
    let is_name = |first: &FirstWord| {
        let starts_assumption = first.rest.starts_with([':', ',', ';']);
        let has_own_colon =
            first.word.ends_with(':') && !kernel::is_typing_rule(&lines::rule_key(first.word));
        let is_in_brackets =
            first.word.starts_with(['(', '[']) && !first.word.ends_with([')', ']']);
        !starts_assumption && !has_own_colon && !is_in_brackets && !contexts.may_have(first.word)
    };
    let is_only_name = |word: &str| reader.is_only_name(word, kernel::is_typing_rule);
    let Named { rule, rest } = lines::split_rule(&line.text, is_name, is_only_name);
    let key = rule.map(lines::rule_key).unwrap_or_default();
    let judgement = match split_turnstile(rest) {
        _ if lines::has_blank(&line.text) => Err(Fault::blank()),
        Some((context, typing)) => read_judgement(reader, contexts, line, context, typing, &key),
        None => Err(Fault::Unreadable(
            "a line of a derivation looks like `x : Int |- x + 1 : Int`".into(),
        )),
    };
    Node { line, rule, key, judgement, premises: Vec::new(), is_root: false }
}

/// Reads `context |- typing`, on a line whose rule has this key.
fn read_judgement<'a>(
    reader: &mut Reader,
    contexts: &NamedContexts<'a>,
    line: &AnswerLine,
    context: &'a str,
    typing: &str,
    key: &str,
) -> Result<Judgement, Fault> {
    let context = contexts.written_out(context, line.number)?;
    if lines::has_blank(&context) {
        return Err(Fault::Incomplete("this line's context has a blank to fill in".into()));
    }
    let typing = with_operator_in_brackets(typing.trim(), reader.question.notation)?;
    let read = reader.read(&format!("{context} |- {typing}"), notation::Form::Statement)?;
    let is_pattern = kernel::is_pattern_rule(key);
    let mut converter = reader.converter(&read);
    converter.quantifies_signatures &= !is_pattern;
    let judgement = converter.judgement()?;

    let schemes = judgement.context.0.iter().map(|(_, it)| it).chain([&judgement.scheme]);
    let is_hole = !is_pattern && has_hole(&judgement.term);
    let has_blank = schemes.into_iter().any(|scheme| scheme.body.contains(&Type::Blank));
    if is_hole || has_blank {
        return Err(Fault::blank());
    }
    Ok(judgement)
}

/// `(+) : T` for `+ : T`. In some languages an operator takes a pair, and the kernel has no rule
/// that a line about such an operator could be a premise of.
fn with_operator_in_brackets(typing: &str, notation: Notation) -> Result<String, Fault> {
    let bare = typing.strip_prefix("op ").unwrap_or(typing);
    let is_operator = |it: &str| !it.is_empty() && it.chars().all(|c| "+-*/<>=&|^@".contains(c));
    match bare.split_once(':').filter(|(term, _)| is_operator(term.trim())) {
        None => Ok(typing.into()),
        Some(_) if matches!(notation, Notation::Scheme | Notation::Sml | Notation::Scala) => {
            let message =
                "minhs cannot mark a line about this operator; under a call, leave it out";
            Err(Fault::Unreadable(message.into()))
        }
        Some((operator, type_)) => Ok(format!("( {operator} ) :{type_}")),
    }
}

/// Whether a term is `_`, or a call or a tuple with `_` for a part. In a pattern, `_` is no blank.
fn has_hole(term: &kernel::Term) -> bool {
    let has_no_patterns = matches!(term.form, Form::Apply | Form::Pair | Form::List | Form::If);
    matches!(term.form, Form::Hole)
        || (has_no_patterns && term.parts.iter().any(|it| deeper(|| has_hole(it))))
}

/// Makes each line a premise of the nearest line above it that is indented less.
fn find_premises(nodes: &mut [Node]) {
    let mut open: Vec<usize> = Vec::new();
    for index in 0..nodes.len() {
        let indent = |at: usize| nodes[at].line.indent;
        while open.pop_if(|above| indent(*above) >= indent(index)).is_some() {}

        // A line that is only a little further in than the one above may be meant as its sibling.
        if let [.., grandparent, parent] = open[..]
            && indent(index) - indent(parent) < indent(parent) - indent(grandparent)
            && !could_be_premise(&nodes[index], &nodes[parent])
        {
            open.pop();
        }
        match open.last() {
            Some(&parent) => nodes[parent].premises.push(index),
            None => nodes[index].is_root = true,
        }
        open.push(index);
    }
}

/// Whether a line is about a part of another's term, or about the same term with a `forall`.
fn could_be_premise(premise: &Node, conclusion: &Node) -> bool {
    let (Ok(premise), Ok(conclusion)) = (&premise.judgement, &conclusion.judgement) else {
        return true;
    };
    let has_forall = premise.scheme.is_polymorphic() || conclusion.scheme.is_polymorphic();
    conclusion
        .term
        .descendants()
        .skip(usize::from(!has_forall))
        .any(|part| part.is_same(&premise.term))
}

/// The verdict on each line. Premises come after their conclusion, so the last is checked first.
fn check_nodes(nodes: &[Node], course: Course) -> Vec<Result<(), Fault>> {
    let mut verdicts: Vec<Result<(), Fault>> = vec![Ok(()); nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        let Some(line) = node.as_line() else {
            verdicts[index] = node.judgement.as_ref().map(drop).map_err(Fault::clone);
            continue;
        };
        let check_without = |is_excused: &dyn Fn(usize) -> bool| {
            let trusted = node.premises.iter().filter(|&&premise| !is_excused(premise));
            let premises: Vec<Line> = trusted.filter_map(|&it| nodes[it].as_line()).collect();
            kernel::check_line(line, &premises, node.premises.len() - premises.len(), course)
        };
        // A line is not blamed for a premise that is wrong itself, so one slip costs one line.
        let is_wrong = |premise: usize| matches!(verdicts[premise], Err(Fault::Wrong(_)));
        let mut verdict = check_without(&|_| false);
        if verdict.is_err() && node.premises.iter().any(|&premise| is_wrong(premise)) {
            verdict = check_without(&is_wrong);
        }
        if node.is_root && index > 0 {
            let message =
                "this line is a premise of nothing: indent it under the line that needs it";
            verdict = Err(Fault::Wrong(message.into()));
        }
        verdicts[index] = verdict;
    }
    verdicts
}

/// Whether the first line is the judgement that the question asks for. `principal` is `None` if
/// the checker finds that there is no derivation, and `is_flawless` if the kernel found no fault.
fn answers_question(
    root: Line,
    asked: &Judgement,
    principal: Option<&Principal>,
    is_flawless: bool,
    course: Course,
) -> Result<(), Fault> {
    let wrong = |message: &str| Err(Fault::Wrong(format!("the first line must {message}")));
    let Judgement { context, term, scheme } = root.judgement;

    // The student may rename the question's type variables. Those that it leaves to be found, in
    // annotations or in a context with no claim, may be any type.
    let annotations = asked.term.descendants().filter_map(|part| match &part.form {
        Form::Annotated(annotation) => Some(annotation),
        _ => None,
    });
    let stated = || asked.context.0.iter().map(|(_, it)| it).chain([&asked.scheme]);
    let mut unifier = Unifier::default();
    let unknowns = unifier.unknowns_for(&free_variables(stated().chain(annotations)));
    let mut agree = |question: &Scheme, answer: &Scheme| {
        let free: Vec<_> =
            unknowns.iter().filter(|it| !question.bound.contains(&it.0)).cloned().collect();
        let open = Scheme { bound: question.bound.clone(), body: question.body.substitute(&free) };
        let open = unifier.fill_blanks(&open);
        question.body == Type::Blank || unifier.same_scheme(&open, answer)
    };

    if kernel::is_pattern_rule(root.key) || !asked.term.is_same_given(term, &mut agree) {
        return wrong("be about the question's term");
    }
    let is_assumed =
        |(name, own): &(Name, Scheme)| context.get(name).is_some_and(|it| agree(own, it));
    if context.0.len() != asked.context.0.len() || !asked.context.0.iter().all(is_assumed) {
        return wrong("have the question's context");
    }
    if !agree(&asked.scheme, scheme) {
        return wrong("have the question's type");
    }

    if !asked.scheme.body.contains(&Type::Blank) {
        let claimed = Type::all(free_variables(stated()).into_iter().map(Type::Variable));
        if claimed.renaming_to(&unifier.resolve(&claimed.substitute(&unknowns))).is_none() {
            return wrong("be the question's statement, not a special case of it");
        }
    } else if principal.is_some_and(|it| !is_principal(root.judgement, it)) {
        let type_ = course.spelling.quoted(&scheme.body);
        return wrong(&format!("give the term its most general type, and {type_} is not that"));
    }
    if principal.is_none() && is_flawless {
        return wrong("be true, and this statement is not");
    }
    Ok(())
}

fn free_variables<'a>(schemes: impl Iterator<Item = &'a Scheme>) -> Vec<Name> {
    let mut variables: Vec<Name> = schemes.flat_map(Scheme::free_variables).collect();
    variables.sort();
    variables.dedup();
    variables
}

/// Whether a judgement's type and context are the principal ones, up to renaming.
fn is_principal(judgement: &Judgement, principal: &Principal) -> bool {
    let mut ours = vec![principal.scheme.body.clone()];
    let mut theirs = vec![judgement.scheme.body.clone()];
    for (name, scheme) in principal.context.0.iter().filter(|(_, it)| !it.is_polymorphic()) {
        ours.push(scheme.body.clone());
        theirs.extend(judgement.context.get(name).map(|it| it.body.clone()));
    }
    Type::all(ours).renaming_to(&Type::all(theirs)).is_some()
}
