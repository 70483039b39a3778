//! The types at which `show` is used, which are all that evaluation needs from inference.

use rustc_hash::FxHashMap;

use crate::syntax::tree::{Expr, ExprId, Tree};
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::Observer;
use crate::types::store::{Level, Type};

/// Records the type of what each mention of `show` is given, since only its type tells `""` from
/// `[]`.
pub struct ShownTypes {
    /// The mentions of `show`, in order of their ids.
    mentions: Vec<ExprId>,
    /// The type for each mention.
    pub found: FxHashMap<ExprId, Type>,
}

impl ShownTypes {
    /// A record for the mentions in a tree.
    pub fn for_mentions_in(tree: &Tree) -> ShownTypes {
        let mentions = tree
            .exprs
            .iter()
            .filter(|(_, node)| matches!(&node.kind, Expr::Var(name, None) if name == "show"));
        ShownTypes { mentions: mentions.map(|(id, _)| id).collect(), found: FxHashMap::default() }
    }
}

impl Observer for ShownTypes {
    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        if let Part::Expr(expr) = part
            && self.mentions.binary_search_by_key(&expr.index(), |mention| mention.index()).is_ok()
            && let Some((argument, _)) = env.store.as_function(type_)
        {
            self.found.insert(expr, argument);
        }
        type_
    }
}
