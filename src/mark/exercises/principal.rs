//! `:type`: the answer is the principal type, up to renaming, or `no type`.

use crate::mark::kernel::{Assumptions, Fault, Scheme, Type, Unifier};
use crate::mark::lines;
use crate::mark::model::Model;
use crate::mark::reader::{Principal, Reader};
use crate::mark::sheet::AnswerLine;
use crate::mark::verdicts::{Findings, MarkedLine};
use crate::syntax::tree::Name;

/// The ways to say that a term has no type.
pub const DENIALS: &[&str] = &[
    "no type",
    "no derivation",
    "none",
    "ill-typed",
    "ill typed",
    "not typable",
    "not typeable",
    "untypable",
    "untypeable",
    "untyped",
    "not well typed",
    "not well-typed",
    "has no type",
    "not derivable",
    "type error",
    "does not hold",
];

/// Marks each line as an answer of its own.
pub fn mark(reader: &mut Reader, answer: &[AnswerLine]) -> Result<Findings, Fault> {
    let principal = principal(reader)?;
    let asked = reader.converter(&reader.question).context()?;
    let marked = |line| MarkedLine::new(line, check(reader, &asked, principal.as_ref(), line));
    Ok(Findings { lines: answer.iter().map(marked).collect(), fault: None })
}

/// The principal type.
pub fn solve(reader: &mut Reader) -> Result<Model, Fault> {
    Ok(Model::of_line(match principal(reader)? {
        Some(principal) => reader.spelling.type_(&principal.scheme.body),
        None => "no type".into(),
    }))
}

fn principal(reader: &mut Reader) -> Result<Option<Principal>, Fault> {
    let tree = &reader.question.tree;
    if tree.top.iter().map(|&it| tree.bindings[it].binders().len()).sum::<usize>() != 1 {
        return Err(Fault::Unreadable("it must ask for the type of one thing".into()));
    }
    reader.principal()
}

fn check(
    reader: &mut Reader,
    asked: &Assumptions,
    principal: Option<&Principal>,
    line: &AnswerLine,
) -> Result<(), Fault> {
    let wrong = |message: String| Err(Fault::Wrong(message));
    if lines::says(&line.text, DENIALS) {
        return if principal.is_none() {
            Ok(())
        } else {
            wrong("this term does have a type".into())
        };
    }
    if lines::has_blank(&line.text) {
        return Err(Fault::blank());
    }
    // The type may come after the term, as the prompt prints it.
    let after_term = line.text.rsplit_once(": ").map_or(&line.text[..], |(_, type_)| type_);
    let answer = reader.read_scheme(after_term)?;
    if answer.body.contains(&Type::Blank) {
        return Err(Fault::blank());
    }

    let shown = reader.spelling.quoted(&answer.body);
    // A word such as `error` is read as a type variable, but is hardly meant as one.
    if principal.is_none() && matches!(&answer.body, Type::Variable(word) if word.len() > 3) {
        return Err(Fault::Unreadable(format!("{shown} is neither a type nor `no type`")));
    }
    let no_type_of_it = format!("the term cannot have the type {shown}");
    let Some(principal) = principal else { return wrong(no_type_of_it) };
    let Some(renaming) = principal.scheme.body.renaming_to(&answer.body) else {
        return wrong(if is_instance(&answer.body, &principal.scheme.body) {
            format!(
                "{shown} is a type of this term, but not the most general one: it fixes something \
                 that the term leaves open"
            )
        } else if is_instance(&principal.scheme.body, &answer.body) {
            format!("{shown} is too general: it leaves open something that the term fixes")
        } else {
            no_type_of_it
        });
    };

    // A variable that comes from the question's context is not the student's to rename or quantify.
    let fixed = principal.scheme.free_variables();
    for (own, theirs) in renaming.iter().filter(|(own, _)| fixed.contains(own)) {
        let names = names_in_question(asked, principal, own);
        let variable = reader.spelling.quoted(&Type::Variable(theirs.clone()));
        if answer.bound.contains(theirs) {
            return wrong(format!(
                "{variable} cannot be under `forall`, because the context mentions that type"
            ));
        }
        if !names.is_empty() && !names.contains(theirs) {
            return wrong(format!(
                "{variable} stands where the context has a variable of its own, which must keep \
                 its name"
            ));
        }
    }
    Ok(())
}

/// Whether substituting for the variables of `general` can give `special`.
fn is_instance(special: &Type, general: &Type) -> bool {
    let mut unifier = Unifier::default();
    let instance = unifier.instantiate(&Scheme::new(general.variables(), general.clone()));
    unifier.unify(&instance, special)
}

/// The variables of the question's context that inference has made into this one.
fn names_in_question(asked: &Assumptions, principal: &Principal, variable: &Name) -> Vec<Name> {
    let mut names = Vec::new();
    for (name, written) in &asked.0 {
        let Some(inferred) = principal.context.get(name) else { continue };
        let mut unifier = Unifier::default();
        let unknowns = unifier.unknowns_for(&written.body.variables());
        unifier.unify(&written.body.substitute(&unknowns), &inferred.body);
        let is_it = |unknown: &Type| unifier.resolve(unknown) == Type::Variable(variable.clone());
        names.extend(unknowns.iter().filter(|(_, it)| is_it(it)).map(|(name, _)| name.clone()));
    }
    names
}
