//! Writing what binds variables: functions, blocks and comprehensions.

use super::names::Key;
use super::writer::TermWriter;
use crate::source::Span;
use crate::step::kind::{Spelling, TermKind, Variable};
use crate::step::term::Term;
use crate::syntax::tree::*;

/// The terms that make up one block, from the first, and the body after them.
fn links(first: &Term) -> (Vec<&Term>, &Term) {
    let continues = |link: &Term| match &link.kind {
        TermKind::Let { continues } => *continues,
        TermKind::Define(group) => group.continues,
        _ => false,
    };
    let links: Vec<_> =
        std::iter::successors(Some(first), |link| continues(link).then(|| link.body())).collect();
    let body = links[links.len() - 1].body();
    (links, body)
}

impl TermWriter<'_, '_> {
    pub(super) fn clauses(&mut self, clauses: &[Term]) -> Vec<Clause> {
        clauses.iter().map(|clause| self.clause(clause)).collect()
    }

    pub(super) fn clause(&mut self, clause: &Term) -> Clause {
        self.scoped(|this| {
            let mut patterns = this.patterns(clause.before_body());
            let mut body = clause.body();
            // `\x -> \y -> e` goes back to `\x y -> e`, if that is how it was written.
            while let (TermKind::Lambda(Spelling::Parameter), [next]) =
                (&body.kind, &body.parts[..])
                && !body.was_substituted()
            {
                patterns.extend(this.patterns(next.before_body()));
                body = next.body();
            }
            Clause { patterns, body: this.expr(body), span: Span::default() }
        })
    }

    fn binding(&mut self, target: Target, clauses: Vec<Clause>) -> BindingId {
        self.tree.bindings.add(Binding { target, clauses, uses: Vec::new() })
    }

    /// The clauses that define a name as a term.
    fn right_hand_side(&mut self, term: &Term) -> Vec<Clause> {
        match term.parameters() {
            0 => {
                vec![Clause { patterns: Vec::new(), body: self.expr(term), span: Span::default() }]
            }
            _ => self.clauses(&term.parts),
        }
    }

    pub(super) fn equations(&mut self, binder: BinderId, term: &Term) -> BindingId {
        let clauses = self.right_hand_side(term);
        self.binding(Target::Name(binder), clauses)
    }

    pub(super) fn recfun(&mut self, variable: &Variable, clauses: &[Term]) -> Expr {
        self.scoped(|this| {
            let (binder, clauses) = (this.bind(variable), this.clauses(clauses));
            Expr::Recfun(this.binding(Target::Name(binder), clauses))
        })
    }

    /// `recfun x = body`
    pub(super) fn cyclic(&mut self, key: Key, name: &Name, body: &Term) -> Expr {
        self.has_cycle = true;
        self.scoped(|this| {
            let binder = this.binder(name, None);
            this.names.bind(key, name, binder);
            Expr::Recfun(this.equations(binder, body))
        })
    }

    pub(super) fn block(&mut self, first: &Term) -> Expr {
        let (links, body) = links(first);
        let is_where = first.ends_in_guards();
        let is_recursive = links
            .iter()
            .any(|link| matches!(&link.kind, TermKind::Define(group) if group.is_recursive));
        self.scoped(|this| {
            if is_where {
                Expr::Where(this.all_at_once(&links), this.expr(body))
            } else if is_recursive {
                Expr::LetRec(this.all_at_once(&links), this.expr(body))
            } else {
                Expr::Let(this.in_turn(&links), this.expr(body))
            }
        })
    }

    /// The left-hand sides of a link of a block. Their variables come into scope.
    fn targets(&mut self, link: &Term) -> Vec<Target> {
        match (&link.kind, &link.parts[1].kind) {
            (TermKind::Define(group), _) => {
                group.variables.iter().map(|it| Target::Name(self.bind(it))).collect()
            }
            (_, TermKind::Bind(variable)) if link.parts[1].parts.is_empty() => {
                vec![Target::Name(self.bind(variable))]
            }
            _ => vec![Target::Pattern(self.pattern(&link.parts[1]), Vec::new())],
        }
    }

    /// The bindings of a `let`, each of which sees only those before it.
    fn in_turn(&mut self, links: &[&Term]) -> Vec<BindingId> {
        let binding = |link: &&Term| {
            let clauses = self.right_hand_side(&link.parts[0]);
            let target = self.targets(link).remove(0);
            self.binding(target, clauses)
        };
        links.iter().map(binding).collect()
    }

    /// The bindings of a `letrec` or a `where`, which all see one another.
    fn all_at_once(&mut self, links: &[&Term]) -> Vec<BindingId> {
        let targets: Vec<_> =
            links.iter().flat_map(|link| self.targets(link).into_iter().zip(&link.parts)).collect();
        let binding = |(target, term)| {
            let clauses = self.right_hand_side(term);
            self.binding(target, clauses)
        };
        targets.into_iter().map(binding).collect()
    }

    pub(super) fn comprehension(&mut self, mut term: &Term) -> Expr {
        self.scoped(|this| {
            let mut qualifiers = Vec::new();
            loop {
                let (qualifier, rest) = match (&term.kind, &term.parts[..]) {
                    (TermKind::Generator, [list, pattern, rest]) => {
                        let list = this.expr(list);
                        (Qualifier::Generator(this.pattern(pattern), list), rest)
                    }
                    (TermKind::Filter, [condition, rest]) => {
                        (Qualifier::Guard(this.expr(condition)), rest)
                    }
                    (TermKind::Let { .. } | TermKind::Define(_), _) => {
                        let (links, rest) = links(term);
                        (Qualifier::Let(this.in_turn(&links)), rest)
                    }
                    _ => return Expr::Comprehension(this.expr(&term.parts[0]), qualifiers),
                };
                qualifiers.push(qualifier);
                term = rest;
            }
        })
    }
}
