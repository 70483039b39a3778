//! Writing constructors, in terms and in patterns. A list is written `[1, 2]` or `"ab"` wherever it
//! can be.

use super::line::too_large;
use super::writer::TermWriter;
use crate::source::Span;
use crate::stack::deeper;
use crate::step::kind::{ConstructorRef, TermKind};
use crate::step::reducer::DefinedAt;
use crate::step::term::Term;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::types::environment::{CONS, MAKE_PAIR, MAKE_UNIT, NIL};

/// The start of a list.
pub struct Cells<'t> {
    /// The elements in front.
    pub elements: Vec<&'t Term>,
    /// What follows them.
    pub rest: &'t Term,
}

impl<'t> Cells<'t> {
    /// The first cells of a term, up to `most` of them.
    pub fn of(list: &'t Term, most: usize) -> Cells<'t> {
        let mut elements = Vec::new();
        let mut rest = list;
        while let (TermKind::Data(ConstructorRef { id: CONS, .. }), [first, more]) =
            (&rest.kind, &rest.parts[..])
            && elements.len() < most
        {
            elements.push(first);
            rest = more;
        }
        Cells { elements, rest }
    }

    /// Whether they are the whole list.
    pub fn are_all(&self) -> bool {
        matches!(self.rest.kind, TermKind::Data(ConstructorRef { id: NIL, .. }))
            && self.rest.parts.is_empty()
    }

    /// The string that they are, if they are one.
    pub fn string(&self) -> Option<Literal> {
        let end = &self.rest.kind;
        let is_empty_string =
            matches!(end, TermKind::Data(it) if it.name == ConstructorRef::EMPTY_STRING);
        let characters = self
            .elements
            .iter()
            .map(|it| if let TermKind::Char(c) = it.kind { Some(c) } else { None });
        let text = characters
            .collect::<Option<String>>()
            .filter(|text| !text.is_empty() || is_empty_string)?;
        Some(Literal::Text(text.into()))
    }
}

/// Whether a cyclic value comes round to itself through the constructors of this term.
fn has_knot(term: &Term) -> bool {
    match term.kind {
        TermKind::Data(_) => {
            term.size > crate::limits::TERM_SIZE || deeper(|| term.parts.iter().any(has_knot))
        }
        _ => matches!(term.kind, TermKind::Knot),
    }
}

impl TermWriter<'_, '_> {
    pub(super) fn data(&mut self, constructor: &ConstructorRef, term: &Term) -> Expr {
        // `recfun x = (1, x)` would not read back: a knot is allowed only under named constructors.
        let has_sugar = !(self.has_cycle && has_knot(term));
        match constructor.id {
            NIL | CONS => self.list(Cells::of(term, self.room + 1), has_sugar),
            MAKE_UNIT | MAKE_PAIR if has_sugar => Expr::Tuple(self.exprs(&term.parts)),
            _ => {
                let name = Expr::Constructor(self.constructor(constructor));
                let fields: Vec<ExprId> =
                    term.parts.iter().map(|field| self.field(field)).collect();
                if fields.is_empty() { name } else { Expr::Apply(self.add(name), fields) }
            }
        }
    }

    fn list(&mut self, cells: Cells, has_sugar: bool) -> Expr {
        let is_cut = cells.elements.len() > self.room;
        if is_cut {
            self.stop.get_or_insert_with(too_large);
        }
        if cells.are_all() && has_sugar || is_cut {
            return match cells.string() {
                Some(string) => {
                    self.room = self.room.saturating_sub(cells.elements.len());
                    Expr::Literal(string)
                }
                None => {
                    Expr::List(cells.elements.iter().map(|element| self.expr(element)).collect())
                }
            };
        }
        let chain = self.within_limits(cells.elements.len(), |this| {
            let elements: Vec<ExprId> =
                cells.elements.iter().map(|element| this.field(element)).collect();
            let colon = this.add(Expr::Constructor(":".into()));
            let rest = this.field(cells.rest);
            let rest = elements[1..]
                .iter()
                .rfold(rest, |rest, &first| this.add(Expr::Binary(colon, [first, rest])));
            Expr::Binary(colon, [elements[0], rest])
        });
        chain.unwrap_or(Expr::Hole)
    }

    /// A field of a constructor. If it mentions a `recfun x` that is still being computed, the run
    /// is about to fail. Written as plain `x` it would read back as a knot, which does not fail, so
    /// it is written `(x :: _)`.
    fn field(&mut self, field: &Term) -> ExprId {
        let expr = self.expr(field);
        let TermKind::Defined(id, _) = field.kind else { return expr };
        let definition = &self.reducer.definitions[id];
        if definition.origin != DefinedAt::Cycle || definition.value.is_some() {
            return expr;
        }
        let any = self.type_("_");
        self.add(Expr::Annotated(expr, any))
    }

    /// A pattern, whose variables come into scope.
    pub(super) fn pattern(&mut self, pattern: &Term) -> PatternId {
        let kind =
            self.within_limits(1, |this| this.pattern_kind(pattern)).unwrap_or(Pattern::Wildcard);
        self.tree.patterns.add(Node::new(kind, Span::default()))
    }

    pub(super) fn patterns<'t>(
        &mut self,
        patterns: impl IntoIterator<Item = &'t Term>,
    ) -> Vec<PatternId> {
        patterns.into_iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn pattern_kind(&mut self, pattern: &Term) -> Pattern {
        match (&pattern.kind, &pattern.parts[..]) {
            (TermKind::Int(number), _) => Pattern::Literal(Literal::Int(number.clone())),
            (TermKind::Char(c), _) => Pattern::Literal(Literal::Char(*c)),
            (TermKind::Bind(variable), []) => Pattern::Var(self.bind(variable)),
            (TermKind::Bind(variable), [inner]) => {
                Pattern::As(self.bind(variable), self.pattern(inner))
            }
            (TermKind::Annotated(type_), [inner]) => {
                Pattern::Annotated(self.pattern(inner), self.type_(type_))
            }
            (TermKind::Unbound(name), fields) => {
                Pattern::Constructor(name.clone(), self.patterns(fields))
            }
            (TermKind::Data(_), _)
                if let cells = Cells::of(pattern, self.room)
                    && cells.are_all() =>
            {
                cells
                    .string()
                    .map_or_else(|| Pattern::List(self.patterns(cells.elements)), Pattern::Literal)
            }
            (TermKind::Data(ConstructorRef { id: MAKE_UNIT | MAKE_PAIR, arity, .. }), parts)
                if *arity == parts.len() =>
            {
                Pattern::Tuple(self.patterns(parts))
            }
            (TermKind::Data(constructor), fields) => {
                Pattern::Constructor(self.constructor(constructor), self.patterns(fields))
            }
            _ => Pattern::Wildcard,
        }
    }
}
