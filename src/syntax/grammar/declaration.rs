//! The grammar of the top-level items that define no value: types, and the directives.

use chumsky::prelude::*;

use super::builder::Builder;
use super::pattern::backquoted_constructor;
use super::rule::{BoxedRule, any_of, commas, either, here, round, spelt, word};
use super::shared::Shared;
use super::types;
use crate::diagnostic::{Code, Edit};
use crate::syntax::fixity::{self, Grouping};
use crate::syntax::token::Token;
use crate::syntax::tree::*;

/// `data T a = C t | D`, `newtype T a = C t` or `type T a = t`.
pub fn type_declaration<'t>(shared: &Shared<'t>) -> BoxedRule<'t, DataDeclaration> {
    let capital = word(just(Token::Capital));
    let parameters = types::variable().repeated().collect();
    let head = capital.clone().then(parameters).then_ignore(just(Token::Equals)).boxed();

    let constructors = constructor(shared).separated_by(just(Token::Bar)).at_least(1).collect();
    let classes = capital.clone().ignored().or(round(commas(capital)).ignored());
    let deriving = just(Token::Deriving).then(classes).or_not();
    let data = head.clone().then(constructors).delimited_by(just(Token::Data), deriving);
    let data = data.map_with(|((name, parameters), constructors), context| {
        let (builder, span) = here(context);
        let data = DataDeclaration { span, name, parameters, constructors, expansion: None };
        builder.check_newtype(&data);
        data
    });

    let synonym = just(Token::Type).ignore_then(head).then(shared.scheme.clone());
    let synonym = synonym.map_with(|((name, parameters), type_), context| {
        let (_, span) = here(context);
        DataDeclaration { span, name, parameters, constructors: vec![], expansion: Some(type_) }
    });
    data.or(synonym).boxed()
}

/// `C t u` or ``t `C` u``: a constructor and the types of its fields.
fn constructor<'t>(shared: &Shared<'t>) -> BoxedRule<'t, (Node<Name>, Vec<TypeExprId>)> {
    let field = types::atom(shared.scheme.clone()).boxed();
    let prefix = word(just(Token::Capital)).then(field.clone().repeated().collect());
    let prefix = prefix.then_ignore(backquoted_constructor().not());
    let operand = types::applied(field);
    let infix = group((operand.clone(), backquoted_constructor(), operand));
    either(prefix, infix.map(|(left, name, right)| (name, vec![left, right]))).boxed()
}

/// `module M (f) where`, `import M (f)` or `infixl 6 <+>`.
pub fn directive<'t>() -> BoxedRule<'t, Node<Directive>> {
    choice((header(), import(), fixity_declaration()))
        .map_with(|directive, context| Node::new(directive, here(context).1))
        .boxed()
}

fn keyword<'t>(text: &'static str) -> BoxedRule<'t, ()> {
    spelt(Token::Name, text).boxed()
}

fn header<'t>() -> BoxedRule<'t, Directive> {
    let start = keyword("module").then(module_name());
    let header = start.ignore_then(name_list().or_not()).then(just(Token::Where).or_not());
    let header = header.map_with(|(exports, where_), context| {
        let (builder, span) = here(context);
        if where_.is_none() {
            let error = builder
                .error(Code::Syntax, span, "a `module` header ends with `where`".into())
                .certain_fix("add `where`", [Edit::insert(span.end, " where")]);
            builder.diagnostics.push(error);
        }
        Directive::Module(exports)
    });
    header.boxed()
}

fn import<'t>() -> BoxedRule<'t, Directive> {
    let has = |word| keyword(word).or_not().map(|found| found.is_some());
    let alias = keyword("as").ignore_then(module_name()).map(|alias| alias.kind).or_not();
    // Haskell has `qualified` before or after the module's name.
    let module = group((has("qualified"), module_name(), has("qualified")));
    let parts = group((module, alias, has("hiding"), name_list().or_not()));
    let import = parts.map(|((before, module, after), alias, is_hiding, list)| {
        Directive::Import(Import { module, is_qualified: before || after, alias, list, is_hiding })
    });
    keyword("import").ignore_then(import).boxed()
}

fn fixity_declaration<'t>() -> BoxedRule<'t, Directive> {
    let grouping = choice((
        keyword("infixl").to(Grouping::Left),
        keyword("infixr").to(Grouping::Right),
        keyword("infix").to(Grouping::Neither),
    ));
    let level =
        word(just(Token::Int)).or_not().map_with(|digits, context| context.state().level(digits));
    let operators =
        word(any_of(Token::is_operator)).separated_by(just(Token::Comma)).at_least(1).collect();
    let declaration = group((grouping, level, operators)).map(|(grouping, level, operators)| {
        Directive::Fixity(fixity::at_level(level, grouping), operators)
    });
    declaration.boxed()
}

/// `Data.List`
fn module_name<'t>() -> BoxedRule<'t, Node<Name>> {
    let part = word(just(Token::Capital)).map(|part| part.kind);
    let parts = part.separated_by(just(Token::Dot)).at_least(1).collect::<Vec<_>>();
    parts.map_with(|parts, context| Node::new(parts.join(".").into(), here(context).1)).boxed()
}

/// `(f, (+), T(..), U(A, B), module M)`
fn name_list<'t>() -> BoxedRule<'t, Vec<Listed>> {
    let value = word(just(Token::Name)).or(round(word(any_of(Token::is_operator)))).boxed();
    let capital = word(just(Token::Capital));
    let some = commas(capital.clone().or(value.clone())).map(Constructors::Only);
    let constructors = round(just(Token::UpTo).to(Constructors::All).or(some)).or_not();
    let type_ = capital.then(constructors).map(|(name, constructors)| {
        Listed::Type(name, constructors.unwrap_or(Constructors::Only(Vec::new())))
    });
    let module = keyword("module").ignore_then(module_name()).map(Listed::Module);
    let entry = choice((module, type_, value.map(Listed::Value)));
    round(entry.separated_by(just(Token::Comma)).allow_leading().allow_trailing().collect()).boxed()
}

impl Builder<'_> {
    /// The level of a fixity declaration, which is 9 if it is left out.
    fn level(&mut self, digits: Option<Node<Name>>) -> usize {
        let Some(digits) = digits else { return 9 };
        digits.kind.parse().ok().filter(|level| *level <= 9).unwrap_or_else(|| {
            let error = self.error(
                Code::Syntax,
                digits.span,
                "the level of a fixity is from 0 to 9".into(),
            );
            self.diagnostics.push(
                error.advise("`+` is `infixl 6`, and `*` is `infixl 7`; a higher level is tighter"),
            );
            9
        })
    }

    fn check_newtype(
        &mut self,
        DataDeclaration { span, name, constructors, .. }: &DataDeclaration,
    ) {
        if self.tree.source.slice(*span).starts_with("newtype")
            && !matches!(&constructors[..], [(_, fields)] if fields.len() == 1)
        {
            let error = self.error(
                Code::Syntax,
                name.span,
                "a `newtype` has one constructor, with one field".into(),
            );
            self.diagnostics.push(error.advise("write `data`, which may have any number of each"));
        }
    }
}
