//! The grammar of the top-level items that define no value: types, the header, imports and fixities.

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

/// `Data.List`
fn module_name<'t>() -> BoxedRule<'t, Node<Name>> {
    let parts =
        word(just(Token::Capital)).separated_by(just(Token::Dot)).at_least(1).collect::<Vec<_>>();
    let joined = |parts: Vec<Node<Name>>| {
        Vec::from_iter(parts.iter().map(|it| it.kind.as_str())).join(".").into()
    };
    parts.map_with(move |parts, context| Node::new(joined(parts), here(context).1)).boxed()
}

/// `(f, (+), T(..), U(A, B))`
fn entities<'t>() -> BoxedRule<'t, Vec<Node<Name>>> {
    let name = word(just(Token::Name).or(just(Token::Capital)))
        .or(round(word(any_of(Token::is_operator))))
        .boxed();
    let members = round(just(Token::UpTo).to(vec![]).or(commas(name.clone()))).or_not();
    let entity = name
        .then(members)
        .map(|(name, members)| [vec![name], members.unwrap_or_default()].concat());
    let module = spelt(Token::Name, "module").then(module_name()).to(vec![]);
    let list = module
        .or(entity)
        .separated_by(just(Token::Comma))
        .allow_leading()
        .allow_trailing()
        .collect::<Vec<_>>();
    round(list).map(|entities| entities.concat()).boxed()
}

/// `module M (f) where`, `import M (f)` or `infixl 6 <+>`
pub fn directive<'t>() -> BoxedRule<'t, Node<Directive>> {
    let keyword = |text| spelt(Token::Name, text);
    let names = entities().or_not().map(Option::unwrap_or_default);
    let header = keyword("module")
        .then(module_name())
        .ignore_then(names.clone())
        .then(just(Token::Where).or_not());
    let header = header.map_with(|(names, end), context| {
        let (builder, span) = here(context);
        let error =
            || builder.error(Code::Syntax, span, "a `module` header ends with `where`".into());
        let error = end
            .is_none()
            .then(|| error().certain_fix("add `where`", [Edit::insert(span.end, " where")]));
        builder.diagnostics.extend(error);
        names
    });
    let module = module_name().padded_by(keyword("qualified").or_not());
    let alias = keyword("as").ignore_then(module_name()).or_not();
    let import = group((keyword("import"), module, alias, keyword("hiding").or_not(), names));
    let import = import.map(|((), module, alias, _, names)| {
        Directive::Import(module, alias.map(|it| it.kind), names)
    });
    let grouping = choice((
        keyword("infixl").to(Grouping::Left),
        keyword("infixr").to(Grouping::Right),
        keyword("infix").to(Grouping::Neither),
    ));
    let level =
        word(just(Token::Int)).or_not().map_with(|digits, context| context.state().level(digits));
    let operators =
        word(any_of(Token::is_operator)).separated_by(just(Token::Comma)).at_least(1).collect();
    let fixity = group((grouping, level, operators)).map(|(grouping, level, operators)| {
        Directive::Fixity(fixity::at_level(level, grouping), operators)
    });
    choice((header.map(Directive::Module), import, fixity))
        .map_with(|it, context| Node::new(it, here(context).1))
        .boxed()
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
