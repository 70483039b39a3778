//! A question that has been parsed, and the steps that give its names their meanings.

use std::collections::BTreeSet;

use super::languages::{Grammar, Language};
use super::question::{Form, Notation, Question, Request};
use super::{library, summary, type_names, type_scopes};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::resolve::resolve;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// A question that has been parsed in one language. That language's own names, such as `hd`,
/// have no meaning yet.
#[derive(Clone)]
pub struct Draft {
    pub(super) question: Question,
    pub(super) language: &'static Language,
    /// The variables and constructors that the question does not bind.
    pub(super) free: Vec<ExprId>,
    /// The top-level bindings, if they stand in nested `let`s for now. That gives each the scope
    /// that it has in ML, where a definition sees only those before it.
    pub(super) definitions: Vec<BindingId>,
    /// What the reading has to point out.
    pub(super) notes: Vec<String>,
    /// Whether `[A -> B]` was taken for a function.
    pub(super) has_bracketed_function: bool,
}

/// Every expression and pattern of a tree's top level.
pub fn parts(tree: &Tree) -> impl Iterator<Item = Part> {
    tree.descendants(tree.top.iter().flat_map(|&binding| tree.bindings[binding].parts()))
}

/// Whether a `data` declaration of a tree has a constructor with this name.
pub fn declares(tree: &Tree, name: &str) -> bool {
    tree.data.iter().flat_map(|data| &data.constructors).any(|(it, _)| it.kind == name)
}

fn free_names(tree: &Tree) -> Vec<ExprId> {
    let is_free = |&expr: &ExprId| match &tree.exprs[expr].kind {
        Expr::Var(_, binder) => binder.is_none(),
        Expr::Constructor(name) => !declares(tree, name),
        _ => false,
    };
    parts(tree).filter_map(Part::as_expr).filter(is_free).collect()
}

impl Draft {
    /// The draft of a question whose variables have been resolved. `is_plain` says whether its
    /// types are all written as MinHS writes them.
    pub(super) fn new(
        question: Question,
        language: &'static Language,
        definitions: Vec<BindingId>,
        is_plain: bool,
        request: Request,
    ) -> Result<Draft, Diagnostic> {
        let mut draft = Draft {
            free: free_names(&question.tree),
            question,
            language,
            definitions,
            notes: Vec::new(),
            has_bracketed_function: false,
        };
        draft.refuse_unread(request)?;
        draft.interpret_types(is_plain, request)?;
        Ok(draft)
    }

    /// Whether the question is definitions after `let`, as both MinHS and OCaml allow.
    pub fn starts_with_let(&self) -> bool {
        let tree = &self.question.tree;
        let first = self.definitions.first().or(tree.top.first());
        first.is_some_and(|&binding| !tree.bindings[binding].is_bare())
            && tree.source.text().split_whitespace().next() == Some("let")
    }

    /// The number in Standard ML's `#2`, if a name is such a selector.
    pub(super) fn selector(&self, name: &str) -> Option<usize> {
        let number = name.strip_prefix('#')?.parse().ok();
        number.filter(|&number| number > 0 && self.notation() == Notation::Sml)
    }

    /// The notation that it was read in.
    pub fn notation(&self) -> Notation {
        self.question.notation
    }

    /// Each free name, where it is, and what the language's libraries say of it.
    pub(super) fn mentions<'d>(
        &'d self,
        request: Request<'d>,
    ) -> impl Iterator<Item = (&'d Name, ExprId, Option<library::Entry<'d>>)> {
        let has_library = request.notation != Some(Notation::Minhs);
        self.free.iter().filter_map(move |&expr| {
            let name = self.question.tree.name_of(expr)?;
            let entry = library::look_up(self.language, name, request.names);
            Some((name, expr, entry.filter(|_| has_library)))
        })
    }

    pub(super) fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, &self.question.tree.source, span, message)
    }

    /// Refuses the dots that parse, but that have no meaning in MinHS.
    fn refuse_unread(&self, request: Request) -> Result<(), Diagnostic> {
        let (tree, title) = (&self.question.tree, self.language.notation.title());
        // MinHS takes `p.1`, `s.[0]` and `Array.sub` for compositions. They would be ill typed,
        // and that must not pass for a verdict on a statement, a lecture's lambda or OCaml.
        let is_lecture = self.question.type_.is_some()
            || self.starts_with_let()
            || self.question.signs.lambda
            || self.language.has_typed_parameters;
        for (name, expr, entry) in self.mentions(request) {
            let span = tree.exprs[expr].span;
            let after = &tree.source.text()[span.range().end..];
            let selects = name == "." && after.starts_with(|c: char| c.is_numeric() || c == '[');
            let is_module = after.starts_with('.') && !request.names.has_value(name);
            let message = if entry.is_some() {
                continue;
            } else if name.contains('.') && name.ends_with(char::is_alphanumeric) {
                format!("minhs does not know {} in {title}", quote(name))
            } else if is_lecture && is_module {
                format!("minhs does not know the module {}", quote(name))
            } else if is_lecture && selects {
                "minhs does not read selection by a dot: write `fst p`, `snd p` or `xs !! n`".into()
            } else {
                continue;
            };
            return Err(self.error(span, message));
        }
        Ok(())
    }

    /// Decides what the names in the types mean, and so whether MinHS is plain or a lecture's.
    fn interpret_types(&mut self, is_plain: bool, request: Request) -> Result<(), Diagnostic> {
        let has_library_name = self.mentions(request).any(|(.., entry)| entry.is_some());
        let question = &mut self.question;
        if request.notation == Some(Notation::Minhs) {
            if !is_plain {
                let whole = Span::new(0..question.tree.source.text().len());
                return Err(self.error(whole, "this is a lecture's notation, and not MinHS"));
            }
        } else {
            question.style = request.beside.map(|it| it.style.clone()).unwrap_or_default();
            question.style.constants.extend(request.constants.iter().map(Name::new));
            self.notes = type_names::interpret(question, request);
            let asked_for = request.notation.or(request.beside.map(|it| it.notation));
            let is_plain = is_plain
                && self.notes.is_empty()
                && !has_library_name
                && !type_names::has_second_name(question, request)
                && asked_for.is_none_or(|notation| notation == Notation::Minhs);
            if question.notation == Notation::Minhs && !is_plain {
                question.notation = Notation::Textbook;
            }
            if question.notation != Notation::Minhs {
                self.has_bracketed_function = type_names::translate_compounds(question, request);
            }
        }
        self.notes.extend(type_names::orient(&question.tree, &mut question.substitutions)?);
        Ok(())
    }

    /// The question, with a meaning for each of the language's own names.
    pub fn finish(mut self, request: Request) -> Result<Question, Diagnostic> {
        let borrowed = self.borrowed(request);
        self.notes.extend(borrowed.iter().map(|name| format!("{name} is not in its library")));
        if self.language.grammar == Grammar::Letters {
            self.notes.push("each letter is a variable".into());
        }
        let is_plain = self.notation() == Notation::Minhs;
        let is_evaluated = request.form == Form::Expression;
        if !is_plain {
            let choose: library::Choose =
                if is_evaluated { |it| it.stand_in } else { |it| it.equal };
            let tree = &mut self.question.tree;
            self.question.library =
                library::link(tree, &self.free, self.language, request.names, choose);
        }
        if let Some(&assumed) = self.question.library.first().filter(|_| is_evaluated) {
            let Binder { name, span, .. } = &self.question.tree.binders[assumed];
            let message =
                format!("minhs knows only the type of {}, so it has no value", quote(name));
            return Err(self.error(*span, message).advise("define it in the question"));
        }
        self.complete(request);
        if !is_plain {
            // The reading is in MinHS, whatever the question calls its types.
            let spellings = std::mem::take(&mut self.question.tree.conventions.spellings);
            self.question.reading = Some(summary::describe(&self.question, self.notes));
            self.question.tree.conventions.spellings = spellings;
        }
        Ok(self.question)
    }

    /// The free names of a term in ML that mean something, though not in that language's library.
    pub(super) fn borrowed(&self, request: Request) -> BTreeSet<String> {
        let Request { names, .. } = request;
        let mut borrowed = BTreeSet::new();
        for (name, _, entry) in self.mentions(request).filter(|_| self.language.is_ml()) {
            let is_own = name == ":" || library::find(self.language.library, name).is_some();
            if !is_own && !names.is_users(name) && (entry.is_some() || names.has_value(name)) {
                borrowed.insert(standalone(name));
            }
        }
        borrowed
    }

    /// Gets the tree ready for the checker, once its names have been linked to the library.
    pub(super) fn complete(&mut self, request: Request) {
        let question = &mut self.question;
        let tree = &mut question.tree;
        if question.notation != Notation::Minhs {
            resolve(tree);
        }
        // MinHS splits a `letrec` into groups and generalises each, but ML's `and` makes one group.
        let groups = tree.exprs.iter().filter_map(|(_, node)| match &node.kind {
            Expr::LetRec(block, _) if self.language.is_ml() && block.len() > 1 => {
                Some(block.clone())
            }
            _ => None,
        });
        for group in groups.collect::<Vec<_>>() {
            for (&member, &next) in group.iter().zip(group.iter().cycle().skip(1)) {
                tree.bindings[member].uses.push(next);
            }
        }
        if !self.definitions.is_empty() {
            tree.top = std::mem::take(&mut self.definitions);
        }

        type_names::declare_constants(question, request);
        let opaque =
            question.tree.data.iter().filter(|it| it.is_opaque() && it.parameters.is_empty());
        question.style.constants.extend(opaque.map(|data| data.name.kind.clone()));
        if !question.tree.top.is_empty() {
            type_scopes::assign(question);
        }
    }
}
