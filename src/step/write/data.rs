//! Writing constructors, in terms and in patterns. Lists are lists, and strings are strings.

use super::Writer;
use crate::source::Span;
use crate::stack::deeper;
use crate::step::form::{Constructor, Form};
use crate::step::program::Origin;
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
    /// At most so many cells of a term.
    pub fn of(list: &'t Term, most: usize) -> Cells<'t> {
        let (mut elements, mut rest) = (Vec::new(), list);
        while let (Form::Data(Constructor { id: CONS, .. }), [first, more]) =
            (&rest.form, &rest.parts[..])
            && elements.len() < most
        {
            elements.push(first);
            rest = more;
        }
        Cells { elements, rest }
    }

    /// Whether they are the whole list.
    pub fn are_all(&self) -> bool {
        matches!(self.rest.form, Form::Data(Constructor { id: NIL, .. }))
            && self.rest.parts.is_empty()
    }

    /// The string that they are, if they are one.
    pub fn string(&self) -> Option<Literal> {
        let is_empty_string =
            matches!(&self.rest.form, Form::Data(it) if it.name == Constructor::EMPTY_STRING);
        let characters =
            self.elements.iter().map(|it| if let Form::Char(c) = it.form { Some(c) } else { None });
        let text = characters
            .collect::<Option<String>>()
            .filter(|text| !text.is_empty() || is_empty_string)?;
        Some(Literal::Text(text.into()))
    }
}

/// Whether a cyclic value comes round to itself through the constructors of this term.
fn has_knot(term: &Term) -> bool {
    match term.form {
        Form::Data(_) => {
            term.size > crate::limits::TERM_SIZE || deeper(|| term.parts.iter().any(has_knot))
        }
        _ => matches!(term.form, Form::Knot),
    }
}

impl Writer<'_, '_> {
    pub(super) fn data(&mut self, constructor: &Constructor, term: &Term) -> Expr {
        // A cycle may go only through constructors that are written as such.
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
            self.stop.get_or_insert_with(super::too_large);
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
            let (colon, rest) = (this.add(Expr::Constructor(":".into())), this.field(cells.rest));
            let rest = elements[1..]
                .iter()
                .rfold(rest, |rest, &first| this.add(Expr::Binary(colon, [first, rest])));
            Expr::Binary(colon, [elements[0], rest])
        });
        chain.unwrap_or(Expr::Hole)
    }

    /// A value that is still being computed must not come to look like a knot, which would be no error.
    fn field(&mut self, field: &Term) -> ExprId {
        let expr = self.expr(field);
        let Form::Defined(id, _) = field.form else { return expr };
        let definition = &self.program.definitions[id];
        if definition.origin != Origin::Cycle || definition.value.is_some() {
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
        match (&pattern.form, &pattern.parts[..]) {
            (Form::Int(number), _) => Pattern::Literal(Literal::Int(number.clone())),
            (Form::Char(c), _) => Pattern::Literal(Literal::Char(*c)),
            (Form::Bind(variable), []) => Pattern::Var(self.bind(variable)),
            (Form::Bind(variable), [inner]) => {
                Pattern::As(self.bind(variable), self.pattern(inner))
            }
            (Form::Annotated(type_), [inner]) => {
                Pattern::Annotated(self.pattern(inner), self.type_(type_))
            }
            (Form::Unbound(name), fields) => {
                Pattern::Constructor(name.clone(), self.patterns(fields))
            }
            (Form::Data(_), _)
                if let cells = Cells::of(pattern, self.room)
                    && cells.are_all() =>
            {
                cells
                    .string()
                    .map_or_else(|| Pattern::List(self.patterns(cells.elements)), Pattern::Literal)
            }
            (Form::Data(Constructor { id: MAKE_UNIT | MAKE_PAIR, arity, .. }), parts)
                if *arity == parts.len() =>
            {
                Pattern::Tuple(self.patterns(parts))
            }
            (Form::Data(constructor), fields) => {
                Pattern::Constructor(self.constructor(constructor), self.patterns(fields))
            }
            _ => Pattern::Wildcard,
        }
    }
}
