//! Every place where a name is written, and what it means there: definitions and references.

use super::Document;
use super::analysis::Typed;
use super::reading::Reading;
use crate::source::{Source, Span};
use crate::syntax::token::{Lexeme, Token};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// What a name means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A variable that the text binds.
    Variable(BinderId),
    /// One that the prelude defines, or that nothing does.
    Outer(Name),
    /// A data constructor.
    Constructor(Name),
    /// A type constructor.
    Type(Name),
}

/// What a mention of a name does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It introduces the name.
    Definition,
    /// It heads a signature or a later clause.
    Heading,
    /// It refers to it.
    Use,
}

/// One mention of a name.
#[derive(Clone, Debug)]
pub struct Occurrence {
    /// The name alone, without brackets or backquotes.
    pub span: Span,
    /// What it means.
    pub symbol: Symbol,
    /// What it does.
    pub role: Role,
    /// The expression or pattern that it is, or is the constructor of.
    pub part: Option<Part>,
}

/// A place in the document, or in the prelude.
#[derive(Clone, Debug)]
pub struct Location {
    /// The prelude, if that is where it is.
    pub elsewhere: Option<Source>,
    /// The name.
    pub span: Span,
}

/// The name that a token spells, and where that is within it.
pub fn word<'a>(source: &'a Source, lexeme: &Lexeme) -> (&'a str, Span) {
    let Span { start, end } = lexeme.span;
    let span = if lexeme.token == Token::Backquoted {
        Span { start: start + 1, end: end - 1 }
    } else {
        lexeme.span
    };
    (if lexeme.token == Token::Star { "*" } else { source.slice(span) }, span)
}

struct Index<'a> {
    reading: &'a Reading,
    found: Vec<Occurrence>,
}

/// Every mention of a name, in the order of the text. Type variables are left out.
pub fn occurrences(reading: &Reading) -> Vec<Occurrence> {
    let (tree, mut index) = (&reading.tree, Index { reading, found: Vec::new() });
    reading.parts.iter().for_each(|&part| index.part(part));
    reading.defined().for_each(|binder| index.definition(binder));
    tree.directives.iter().for_each(|directive| index.directive(directive));
    for data in &tree.data {
        index.add(
            Some(data.name.span),
            Symbol::Type(data.name.kind.clone()),
            Role::Definition,
            None,
        );
        for (name, _) in &data.constructors {
            index.add(
                Some(name.span),
                Symbol::Constructor(name.kind.clone()),
                Role::Definition,
                None,
            );
        }
    }
    for (type_, _) in
        reading.written_types().into_iter().flat_map(|written| tree.parts_of_type(written))
    {
        if let Node { kind: TypeExpr::Apply(name, _), span, .. } = &tree.types[type_]
            && !is_symbolic(name)
        {
            index.add(index.find(name, *span, &[]), Symbol::Type(name.clone()), Role::Use, None);
        }
    }
    index.found.sort_by_key(|it| (it.span, it.role));
    index.found.dedup_by_key(|it| it.span);
    index.found
}

impl Index<'_> {
    /// Adds a name, unless it is one that mending made up.
    fn add(&mut self, span: Option<Span>, symbol: Symbol, role: Role, part: Option<Part>) {
        self.found.extend(span.filter(|span| span.start < span.end).map(|span| Occurrence {
            span,
            symbol,
            role,
            part,
        }));
    }

    /// Where a name is first written in a span, outside some patterns that stand in it.
    fn find(&self, name: &str, within: Span, patterns: &[PatternId]) -> Option<Span> {
        let Reading { tree, .. } = self.reading;
        let skipped = patterns.iter().map(|&pattern| tree.patterns[pattern].outer);
        let starts = [within.start].into_iter().chain(skipped.clone().map(|span| span.end));
        let ends = skipped.map(|span| span.start).chain([within.end]);
        let tokens =
            starts.zip(ends).flat_map(|(start, end)| self.reading.tokens_in(Span { start, end }));
        tokens
            .map(|lexeme| word(&tree.source, lexeme))
            .find(|(text, _)| *text == name)
            .map(|(_, span)| span)
    }

    fn part(&mut self, part: Part) {
        let tree = &self.reading.tree;
        let (name, symbol, fields) = match part {
            Part::Expr(expr) => match &tree.exprs[expr].kind {
                Expr::Var(name, Some(binder)) => (name, Symbol::Variable(*binder), &[][..]),
                Expr::Var(name, None) => (name, Symbol::Outer(name.clone()), &[][..]),
                Expr::Constructor(name) => (name, Symbol::Constructor(name.clone()), &[][..]),
                _ => return,
            },
            Part::Pattern(pattern) => match &tree.patterns[pattern].kind {
                Pattern::Constructor(name, fields) => {
                    (name, Symbol::Constructor(name.clone()), &fields[..])
                }
                Pattern::Var(binder) | Pattern::As(binder, _) => {
                    return self.add(
                        Some(tree.binders[*binder].span),
                        Symbol::Variable(*binder),
                        Role::Definition,
                        None,
                    );
                }
                _ => return,
            },
        };
        self.add(self.find(name, tree.span(part), fields), symbol, Role::Use, Some(part));
    }

    /// The names of a fixity declaration, and those in the list of a header or an import.
    fn directive(&mut self, directive: &Node<Directive>) {
        match &directive.kind {
            Directive::Fixity(_, operators) => {
                for operator in operators {
                    self.own_value(operator);
                }
            }
            Directive::Module(exports) => {
                for listed in exports.iter().flatten() {
                    self.export(listed);
                }
            }
            Directive::Import(import) => {
                for listed in import.list.iter().flatten() {
                    if let Listed::Value(name) = listed {
                        self.listed(name, Symbol::Outer(name.kind.clone()));
                    }
                }
            }
        }
    }

    fn export(&mut self, listed: &Listed) {
        match listed {
            Listed::Value(name) => self.own_value(name),
            Listed::Type(name, constructors) => {
                self.listed(name, Symbol::Type(name.kind.clone()));
                if let Constructors::Only(constructors) = constructors {
                    for constructor in constructors {
                        self.own_value(constructor);
                    }
                }
            }
            Listed::Module(_) => {}
        }
    }

    /// A variable or a constructor that a directive names, and that this file may define.
    fn own_value(&mut self, name: &Node<Name>) {
        let tree = &self.reading.tree;
        let top = tree.top.iter().map(|&it| &tree.bindings[it]).filter(|it| !it.is_bare());
        let binder = top.flat_map(Binding::binders).find(|&&it| tree.binders[it].name == name.kind);
        let symbol = match binder {
            Some(&binder) => Symbol::Variable(binder),
            None if name.kind.starts_with(char::is_uppercase) => {
                Symbol::Constructor(name.kind.clone())
            }
            None => Symbol::Outer(name.kind.clone()),
        };
        self.listed(name, symbol);
    }

    fn listed(&mut self, name: &Node<Name>, symbol: Symbol) {
        self.add(self.find(&name.kind, name.span, &[]), symbol, Role::Use, None);
    }

    /// The name where it is defined, at the head of each clause, and in its signature.
    fn definition(&mut self, id: BinderId) {
        let tree = &self.reading.tree;
        let Binder { name, span, signature, binding, .. } = &tree.binders[id];
        self.add(self.find(name, *span, &[]), Symbol::Variable(id), Role::Definition, None);
        for clause in binding.iter().flat_map(|&binding| &tree.bindings[binding].clauses[1..]) {
            self.add(
                self.find(name, clause.span, &clause.patterns),
                Symbol::Variable(id),
                Role::Heading,
                None,
            );
        }
        if let Some(signature) = signature {
            let names = self.reading.names_before(*signature);
            self.add(self.find(name, names, &[]), Symbol::Variable(id), Role::Heading, None);
        }
    }
}

impl Reading {
    /// The `f, (+) ::` in front of the type of a signature.
    pub fn names_before(&self, signature: TypeExprId) -> Span {
        let end = self.tree.types[signature].outer.start;
        let mut before = &self.lexemes[..self.tokens_before(end)];
        // Each turn takes `::` or a comma, and the name in front of it.
        while let [rest @ .., name, sign] = before
            && matches!(sign.token, Token::HasType | Token::Comma)
        {
            before = &rest
                [..rest.len().saturating_sub(if name.token == Token::CloseRound { 2 } else { 0 })];
        }
        Span {
            start: self.lexemes.get(before.len()).map_or(end, |first| first.span.start.min(end)),
            end,
        }
    }

    /// Where the text itself defines a symbol.
    pub fn definition_of(&self, symbol: &Symbol) -> Option<Span> {
        self.occurrences
            .iter()
            .find(|it| it.role == Role::Definition && it.symbol == *symbol)
            .map(|it| it.span)
    }
}

impl Typed<'_> {
    fn definition_in_prelude(&self, symbol: &Symbol) -> Option<Location> {
        let (env, scope) = (&*self.env, &self.analysis.scope);
        let (origin, constructor) = match symbol {
            Symbol::Variable(_) => return None,
            Symbol::Outer(name) => (&env.globals[self.global(name)?].origin, None),
            Symbol::Type(name) => (env.data[*scope.types.get(name)?].origin.as_ref()?, None),
            Symbol::Constructor(name) => (
                env.data[env.constructors[*scope.constructors.get(name)?].data].origin.as_ref()?,
                Some(symbol),
            ),
        };
        let span = match constructor {
            Some(symbol) => Reading::new(&origin.source).definition_of(symbol)?,
            None => origin.span,
        };
        Some(Location { elsewhere: Some(origin.source.clone()), span })
    }
}

impl Document {
    /// Where the name at an offset is defined. What is built in, such as `Int`, is defined nowhere.
    pub fn definition(&mut self, offset: u32) -> Option<Location> {
        let typed = self.typed();
        let symbol = &typed.reading.occurrence_at(offset)?.symbol;
        let own =
            typed.reading.definition_of(symbol).map(|span| Location { elsewhere: None, span });
        own.or_else(|| typed.definition_in_prelude(symbol))
    }

    /// Every mention of what the name at an offset means, each with whether it is a use, rather than part of the
    /// definition or its signature.
    pub fn references(&mut self, offset: u32) -> Vec<(Span, bool)> {
        let reading = self.typed().reading;
        let Some(Occurrence { symbol, .. }) = reading.occurrence_at(offset) else {
            return Vec::new();
        };
        reading
            .occurrences
            .iter()
            .filter(|it| it.symbol == *symbol)
            .map(|it| (it.span, it.role == Role::Use))
            .collect()
    }
}
