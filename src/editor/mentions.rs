//! Every place where a name is written, and what it means there.

use super::reading::Reading;
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// What a name means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A variable that the text binds.
    Variable(BinderId),
    /// A variable that the text does not bind. It may be the prelude's, or not be defined at all.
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
    /// It refers to the name.
    Use,
}

/// One place where a name is written.
#[derive(Clone, Debug)]
pub struct Mention {
    /// The name alone, without brackets or backquotes.
    pub span: Span,
    /// What it means.
    pub symbol: Symbol,
    /// What it does.
    pub role: Role,
    /// The expression that it is, or the pattern whose constructor it is.
    pub part: Option<Part>,
}

/// All the mentions in a text. Type variables are left out.
pub struct Mentions {
    /// The mentions, in the order of the text.
    pub all: Vec<Mention>,
}

impl Mentions {
    /// Finds the mentions in a text.
    pub fn of(reading: &Reading) -> Mentions {
        let tree = &reading.tree;
        let mut finder = Finder { reading, tree, found: Vec::new() };
        for &part in &reading.nesting.parts {
            finder.part(part);
        }
        for binder in reading.nesting.defined(tree) {
            finder.definition(binder);
        }
        for directive in &tree.directives {
            finder.directive(directive);
        }
        for data in &tree.data {
            finder.data(data);
        }
        for written in reading.written_types() {
            finder.written_type(written);
        }

        let mut all = finder.found;
        // A name that was made up to repair a syntax error has an empty span.
        all.retain(|mention| mention.span.start < mention.span.end);
        all.sort_by_key(|mention| (mention.span, mention.role));
        all.dedup_by_key(|mention| mention.span);
        Mentions { all }
    }

    /// The mention that a cursor is on, or else the one that it is just after.
    pub fn at(&self, offset: u32) -> Option<&Mention> {
        let started = self.all.partition_point(|mention| mention.span.start <= offset);
        self.all[..started].last().filter(|mention| offset <= mention.span.end)
    }

    /// The mentions that mean a symbol.
    pub fn of_symbol(&self, symbol: &Symbol) -> impl Iterator<Item = &Mention> {
        self.all.iter().filter(move |mention| mention.symbol == *symbol)
    }

    /// Where the text itself defines a symbol.
    pub fn definition_of(&self, symbol: &Symbol) -> Option<Span> {
        self.of_symbol(symbol).find(|it| it.role == Role::Definition).map(|it| it.span)
    }
}

struct Finder<'a> {
    reading: &'a Reading,
    tree: &'a Tree,
    found: Vec<Mention>,
}

impl Finder<'_> {
    fn add(&mut self, span: Option<Span>, symbol: Symbol, role: Role) {
        if let Some(span) = span {
            self.found.push(Mention { span, symbol, role, part: None });
        }
    }

    /// Where a name is first written in a span. The tokens of the `skipped` patterns do not count,
    /// so that the name of the clause ``(f, x) `f` y`` is its second `f`.
    fn find(&self, name: &str, within: Span, skipped: &[PatternId]) -> Option<Span> {
        let skipped = skipped.iter().map(|&pattern| self.tree.patterns[pattern].outer);
        let starts = [within.start].into_iter().chain(skipped.clone().map(|span| span.end));
        let ends = skipped.map(|span| span.start).chain([within.end]);
        let gaps = starts.zip(ends).map(|(start, end)| Span { start, end });
        gaps.flat_map(|gap| self.reading.tokens_in(gap))
            .map(|lexeme| self.reading.name_in(lexeme))
            .find_map(|(text, span)| (text == name).then_some(span))
    }

    fn part(&mut self, part: Part) {
        let tree = self.tree;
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
                &Pattern::Var(binder) | &Pattern::As(binder, _) => {
                    let span = Some(tree.binders[binder].span);
                    return self.add(span, Symbol::Variable(binder), Role::Definition);
                }
                _ => return,
            },
        };
        if let Some(span) = self.find(name, tree.span(part), fields) {
            self.found.push(Mention { span, symbol, role: Role::Use, part: Some(part) });
        }
    }

    /// Adds the name where it is defined, at the head of each later clause, and in its signature.
    fn definition(&mut self, binder: BinderId) {
        let tree = self.tree;
        let Binder { name, span, signature, binding, .. } = &tree.binders[binder];
        let symbol = || Symbol::Variable(binder);
        self.add(self.find(name, *span, &[]), symbol(), Role::Definition);
        for clause in binding.iter().flat_map(|&binding| &tree.bindings[binding].clauses[1..]) {
            self.add(self.find(name, clause.span, &clause.patterns), symbol(), Role::Heading);
        }
        if let Some(signature) = signature {
            let names = self.reading.names_before(*signature);
            self.add(self.find(name, names, &[]), symbol(), Role::Heading);
        }
    }

    /// Adds the names of a fixity declaration, or those in the list of a header or an import.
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

    /// Adds a variable or a constructor that a directive names, and that this text may define.
    fn own_value(&mut self, name: &Node<Name>) {
        let tree = self.tree;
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
        self.add(self.find(&name.kind, name.span, &[]), symbol, Role::Use);
    }

    fn data(&mut self, data: &DataDeclaration) {
        self.add(Some(data.name.span), Symbol::Type(data.name.kind.clone()), Role::Definition);
        for (name, _) in &data.constructors {
            self.add(Some(name.span), Symbol::Constructor(name.kind.clone()), Role::Definition);
        }
    }

    fn written_type(&mut self, written: TypeExprId) {
        for (part, _) in self.tree.parts_of_type(written) {
            if let Node { kind: TypeExpr::Apply(name, _), span, .. } = &self.tree.types[part]
                && !is_symbolic(name)
            {
                self.add(self.find(name, *span, &[]), Symbol::Type(name.clone()), Role::Use);
            }
        }
    }
}
