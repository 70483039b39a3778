//! Questions as lectures print them: what each is taken for, and that the answer keeps its names.

use crate::support::{ask, assert_table, converse, minhs};

/// The last line of the answer to `command question`, or the codes of the errors in its place.
fn answer(line: &str) -> String {
    let (command, question) = line.split_once(' ').unwrap();
    let ending = minhs(&[command, question], "");
    let mut lines = ending.out.lines();
    let line = if command == "judge" { lines.next() } else { lines.last() };
    line.map_or_else(|| ending.codes(), String::from)
}

/// The MinHS that `command question` is taken for, if it says.
fn reading(line: &str) -> String {
    let (command, question) = line.split_once(' ').unwrap();
    minhs(&[command, question], "")
        .err
        .lines()
        .find_map(|line| line.strip_prefix("read as: "))
        .unwrap_or("")
        .into()
}

#[test]
fn types() {
    let rows = [
        ("unify P -> Q = Int -> Bool", "mgu: [P := Int, Q := Bool]"),
        ("unify T₁ × T' ≐ R? × Nat", "mgu: [T₁ := R?, T' := Nat]"),
        ("unify Tleft = TB -> Tf", "mgu: [Tleft := TB -> Tf]"),
        ("unify Tleft = Int", "no unifier"),
        ("unify F a = F Int", "mgu: [a := Int]"),
        ("unify int = char", "no unifier"),
        ("unify 'int = bool", "mgu: [int := bool]"),
        ("unify a -> unit = string -> b", "mgu: [a := string, b := unit]"),
        ("unify real = float", "no unifier"),
        ("unify 'a list list = Int list list", "mgu: [a := Int]"),
        ("unify 'a option = Maybe Bool", "mgu: [a := Bool]"),
        ("unify Map[K, List[V]] = Map[Int, [W]]", "mgu: [K := Int, V := W]"),
        ("unify List[A] => A = B => Int", "mgu: [B := [Int], A := Int]"),
        ("unify [Number * A -> B] = C", "mgu: [C := Number * A -> B]"),
        ("unify [[A -> B]] = [C]", "mgu: [C := A -> B]"),
        ("unify [int -> b] = [c]", "mgu: [c := int -> b]"),
        ("unify 1. A = B -> B\n2. B = bool", "mgu: [A := bool -> bool, B := bool]"),
        (
            "unify {f: A, n: B} ~ {n: Boolean, f: [B -> B]}",
            "mgu: [A := Boolean -> Boolean, B := Boolean]",
        ),
        ("unify {f: A} ~ {g: A}", "syntax"),
        ("unify A -> = B", "syntax"),
        ("unify p -> Int and Bool -> q", "mgu: [p := Bool, q := Int]"),
        ("unify Unify(P * 1, 0 * Q)", "mgu: [P := 0, Q := 1]"),
        ("unify {n: A}, {n: Number}", "mgu: [A := Number]"),
        ("unify T* = [T+ * T#f -> T1]", "mgu: [T* := T+ * T#f -> T1]"),
        ("unify List p = [Bool]", "mgu: [p := Bool]"),
        ("unify p = ℕ ∧ q == 𝔹", "mgu: [p := ℕ, q := 𝔹]"),
        ("unify 𝑛𝑎𝑡 = 𝑏𝑜𝑜𝑙", "no unifier"),
        ("unify 𝛽 = [β]", "no unifier"),
        ("unify ’p −> ’q = ﬂoat −> int", "mgu: [p := float, q := int]"),
        ("judge ⊢ 𝜆𝑦. 𝑦 : 𝛽 → 𝛽", "holds"),
        ("judge ⊢ [] : List Bool", "holds"),
        ("judge ⊢ Some true : Option[Bool]", "holds"),
        ("judge k : ∀βγ. β → γ → β ⊢ k true 1 : Bool", "holds"),
        ("judge k : 'p . 'p -> 'p ⊢ k : ∀{β}(β → β)", "holds"),
        ("judge {g: [Empty -> Boolean]} ⊢ (g) : Boolean", "holds"),
    ];
    assert_table(&rows, answer);
}

#[test]
fn substitutions() {
    let rows = [
        ("subst {A := Number, B = [A -> A]} [A * B -> B]", "Number * (A -> A) -> A -> A"),
        ("subst (P → Q)[P ↦ Q][Q ↦ Nat]", "Nat -> Nat"),
        ("subst P[P ↦ Bool]", "Bool"),
        ("subst [a / Int] [a]", "[Int]"),
        ("subst [Int / a] [a]", "[Int]"),
        ("subst A ○ {A = B} ○ {B = bool}", "bool"),
        ("subst ([P ↦ Q] ∘ [Q ↦ Nat]) (P → Q)", "Q -> Nat"),
        ("subst {A = B} ○ {B = A, C = A}", "[B := A, C := A]"),
        ("subst [P ↦ Q] ∘ [Q ↦ Nat]", "syntax"),
        ("subst [int ↦ P] int", "syntax"),
        ("subst [q/p, Bool/r] (p -> r)", "q -> Bool"),
        ("subst [r/p, r/q] (p -> q)", "r -> r"),
        ("subst [Bool/p] [q/Int] (p -> q)", "Bool -> Int"),
        ("subst {'q / 'p}; {int / 'q} 'p", "int"),
        ("subst p = Int, q = p", "[p := Int, q := p]"),
    ];
    assert_table(&rows, answer);
    assert!(ask("subst", "[q/p] (p -> q)").err.contains("q/p is taken to replace q"));
}

#[test]
fn terms() {
    let rows = [
        ("type λf:P→Q. λx:□. f x", r"\(f :: P -> Q) -> \x -> f x"),
        ("type λf:A=>B. f", r"\(f :: A -> B) -> f"),
        ("type fn n : int => fn b => b andalso true", r"\(n :: Int) -> \b -> b && True"),
        ("type fun (f : 'a -> int) x -> f x :: [1; 2]", r"\(f :: a -> Int) x -> f x : [1, 2]"),
        (
            "type let rec f n = if n = 0 then 1 else g n and g n = f n in f",
            "letrec f n = if n `eq` 0 then 1 else g n; g n = f n in f",
        ),
        ("type let val n = 1 fun f x = f x in f n end", "let n = 1 in letrec f x = f x in f n"),
        (
            "type let val i = fn x => x; val n = 2 in i end 3",
            r"(let i = \x -> x in let n = 2 in i) 3",
        ),
        (
            "type fun l -> match l with | [] -> true | _ :: _ -> false",
            r"\l -> case l of [] -> True; _ : _ -> False",
        ),
        (
            "type fun size [] = 0 | size (_ :: l) = 1 + size l",
            "size [] = 0; size (_ : l) = 1 + size l",
        ),
        (
            "type let g (n : int) : bool = n mod 2 = 0 in g",
            "let g (n :: Int) = (n % 2 `eq` 0 :: Bool) in g",
        ),
        (
            "type fun arg -> function None -> arg | Some l -> hd l",
            r"\arg -> \arg' -> case arg' of Nothing -> arg; Just l -> head l",
        ),
        ("type fun (hd :: tl) -> hd", r"\(hd : tl) -> hd"),
        ("type (fun n -> n : int -> int)", r"((\n -> n) :: Int -> Int)"),
        ("type fn g => g o g", r"\g -> g . g"),
        ("type fun s -> s ^ s", r"(^) :: String -> String -> String |- \s -> s ^ s"),
        ("type λ(g : p → q). λ(y : β). (g, unit)", r"\(g :: p -> q) -> \(y :: β) -> (g, ())"),
        ("type λfg.λx.f(gx)", r"\f g -> \x -> f (g x)"),
        ("type λs. case s of inl a ⇒ a | inr b ⇒ b", r"\s -> case s of Inl a -> a; Inr b -> b"),
        ("type fix (λn:Nat. n)", r"fix :: forall a. (a -> a) -> a |- fix (\(n :: Int) -> n)"),
        (
            "judge n : int, l : int list ⊢ n :: l : int list",
            "n :: Int, l :: [Int] |- n : l :: [Int]",
        ),
        ("type ((lambda (g) (g 3 4)) *)", r"(\g -> g (3, 4)) (\(x, y) -> x * y)"),
        ("type (foldl * 1 '(3 4))", "foldl (*) 1 [3, 4]"),
        ("step (fun s -> s ^ s) \"a\"", r#"(\s -> s ++ s) "a""#),
        ("step (define (g n) (zero? n)) (g 1)", r"letrec g = \n -> zero? n in g 1"),
        (
            "step let val t = (1, 2, 3) in #2 t end",
            r"let t = (1, 2, 3) in (\(_, part, _) -> part) t",
        ),
        ("step (LessEq (Sub (Num 2) (Num 1)) (Num 1))", "2 - 1 <= 1"),
        ("type λtrue:P. true", r"\(true :: P) -> true"),
        ("type [n : Nat, b : bool] ⊢ (n, b)", "n :: Int, b :: Bool |- (n, b)"),
        (
            "type (If (Eq (Num 1) (Num 2)) (InL True) (App InR (Num 3)))",
            "if 1 == 2 then InL True else InR 3",
        ),
        (
            "type (Let (Recfun (g.n. n)) (h. (Case (InL h) (a. a) (b. h))))",
            "let h = recfun g n = n in case InL h of Inl a -> a; Inr b -> h",
        ),
        ("type (lambda (a b) (cons a b))", r"\(a, b) -> cons a b"),
        ("type (lambda (cons) (cons 1 -2))", r"\cons -> cons (1, -2)"),
        ("type (lambda () (+ 1 2 3) '(#t #f))", r"\() -> let _ = 1 + 2 + 3 in [True, False]"),
        ("type (lambda (a) (let ((a #t) (b a)) b))", r"\a -> let (a, b) = (True, a) in b"),
        (
            "type (cond ((= 1 2) (sqrt 4)) (else 0))",
            "sqrt :: Int -> Int |- if 1 == 2 then sqrt 4 else 0",
        ),
        ("type (define (add-one n) (+ n 1)) (add-one 2)", r"add_one = \n -> n + 1; add_one 2"),
        (
            "judge {g: [Number * A -> A], a: A} ⊢ (g 1 a) : A",
            "g :: Int * A -> A, a :: A |- g (1, a) :: A",
        ),
        (
            "judge {g: Nat -> A -> A, a: A} ⊢ (g 1 a) : A",
            "g :: Int -> A -> A, a :: A |- g 1 a :: A",
        ),
        ("judge {n: Int} ⊢ (* n n) : Int", "n :: Int |- n * n :: Int"),
    ];
    assert_table(&rows, reading);
}

/// The type of a term in a notation, or the codes of the errors in its place.
fn type_in(notation: &str, term: &str) -> String {
    let ending = minhs(&["type", "--notation", notation, term], "");
    ending.out.lines().last().map_or_else(|| ending.codes(), String::from)
}

#[test]
fn standard_ml_has_the_types_that_its_compilers_give() {
    let rows = [
        ("fun len nil = 0 | len (_::R) = 1 + len R", "forall a. [a] -> Int"),
        ("(* a (* nested *) comment *) fun f ~1 = ~ 2 | f n = abs n;", "Int -> Int"),
        ("fun total l = foldl op+ 0 l", "[Int] -> Int"),
        ("fun back l = foldl (op ::) [] l", "forall a. [a] -> [a]"),
        ("fun join l = concat l", "[String] -> String"),
        ("fun twice f = f o f", "forall a. (a -> a) -> a -> a"),
        ("fun same (a, b) = a <> b", "forall a. a * a -> Bool"),
        ("fun least (a, b) = if a < b then a else b", "Int * Int -> Int"),
        ("fun least (a : string, b) = if a < b then a else b", "string * string -> string"),
        (r#"fun digit c = c >= #"0" andalso c <= #"9""#, "Char -> Bool"),
        ("fun double x = let fun add y = y + y in add x / 1.0 end", "real -> real"),
        ("fun middle (t : int * bool * char) = #2 t", "int * (bool * char) -> bool"),
        ("fun rest (t : int * (bool * char)) = #2 t", "int * (bool * char) -> bool * char"),
        ("fun first (l as x :: _) = SOME x | first _ = raise Empty", "forall a. [a] -> Maybe a"),
        ("fun one x : 'a list = [x]", "forall a. a -> [a]"),
        ("fun letters (s : string) = explode s", "[Char] -> [Char]"),
        ("val x = 1 val x = x > 0", "x :: Bool"),
        ("val x = 1 val p = let val x = true and y = x in (x, y) end", "p :: Bool * Int"),
        ("fun g y = f 1 and f x = x", "f :: Int -> Int"),
        (
            "fn x => let fun i (y : 'a) = y fun j (z : 'a) = z in (i 1, j x) end",
            "forall a. a -> Int * a",
        ),
        ("fun sq x = x * x val a = sq 2.0", "a :: real"),
        ("fun sq x = x * x; val a = sq 2.0", "mismatch"),
        ("fun half n = n / 2", "mismatch"),
        ("fun next (x : 'a) = x + 1", "too-general"),
    ];
    assert_table(&rows, |term| type_in("sml", term));
}

#[test]
fn ocaml_has_the_types_that_its_compiler_gives() {
    let rows = [
        (
            "let rec len : 'a list -> int = function [] -> 0 | _ :: t -> 1 + len t",
            "forall a. [a] -> int",
        ),
        ("let larger a b = if a > b then a else b;;", "forall a. a -> a -> a"),
        ("let order a b = compare a b", "forall a. a -> a -> Int"),
        ("let total l = List.fold_right ( + ) l 0", "[Int] -> Int"),
        ("let f c = if c then 1, 'a' else 2, 'b'", "Bool -> Int * Char"),
        ("let pairs = [1, true; 2, false;]", "[Int * Bool]"),
        ("let short = function [] | [_] -> true | _ -> false", "forall a. [a] -> Bool"),
        ("let sign = function -1 -> 0 | n when n > 0 -> 1 | _ -> 2", "Int -> Int"),
        ("let ( >> ) f g x = x |> f |> g", "forall a b c. (a -> b) -> (b -> c) -> a -> c"),
        ("let mean a b = (a +. b) /. -2.", "float -> float -> float"),
        ("let next (x : 'a) = x + 1", "Int -> Int"),
        ("let f nil = print_string nil; 1", "String -> Int"),
        ("let loop x = loop x", "unbound"),
        ("let f x = let i (y : 'a) = y in i 1, i true", "mismatch"),
    ];
    assert_table(&rows, |term| type_in("ocaml", term));
}

#[test]
fn scala_is_read_as_a_lecture_uses_it() {
    let rows = [
        ("def add(x: Int, y: Int): Boolean = x < y && !(x == y)", "Int * Int -> Boolean"),
        ("def f(x)(y) = { val z = x\n z + y }", "Int -> Int -> Int"),
        ("def size(s: String) = s.length // a comment", "String -> Int"),
        ("def id[A](x: A): A = x", "forall A. A -> A"),
        ("def next[A](x: A) = x + 1", "too-general"),
        ("object O { val a = g() }\ndef g() = 1 :: List(2)", "g :: () -> [Int]"),
        ("(f) => if (f(1, true)) Nil else List('c')", "(Int * Bool -> Bool) -> String"),
    ];
    assert_table(&rows, |term| type_in("scala", term));
}

#[test]
fn what_is_outside_a_subset_is_refused_by_name() {
    let rows = [
        ("datatype t = A | B", "declarations of types in Standard ML"),
        ("fun f l = hd l handle Empty => 0", "exceptions in Standard ML"),
        ("fun f r = #name r", "records in Standard ML"),
        ("fun f a = Array.length a", "does not know `Array.length`"),
        ("fun f p = #1 p", "`#1` needs a tuple whose size is known"),
        ("fun f x = hd \"abc\"", "a string is not a list"),
        ("let fun f (a, b) = a in f (1, 2, 3) end", "a triple is not a nested pair"),
        ("let val i = (fn x => x) (fn x => x) in (i 1, i true) end", "generalises only a value"),
        ("val f = map (fn x => x)", "`f` is not a value"),
        ("fun isOne x = x = 1.0", "cannot test functions or reals for equality"),
        ("fun f g = [g] <> [fn x => x]", "cannot test functions or reals for equality"),
        ("fun f 0 = 1 | g n = n", "every clause of `f`"),
        ("Λt. λx:t. x", "abstraction over types"),
        ("let r = ref 0", "references and loops in OCaml"),
        ("let first s = s.[0]", "minhs does not read"),
        ("function [], l | l, [] -> l", "an or-pattern"),
        ("def f(x) = { var c = 0; c }", "variables that change in Scala"),
        ("def f(x: Double) = x * x", "numbers other than `Int`"),
        ("def f(x) = x + \"!\"", "`+` only on `Int`"),
        ("def f(p) = p._1", "does not know `._1`"),
        ("let less a b = a < b", "`--notation minhs` or `--notation ocaml`"),
        ("val half = 7 / 2", "`--notation sml` or `--notation scala`"),
    ];
    for (term, reason) in rows {
        let ending = minhs(&["type", term], "");
        assert!(ending.out.is_empty() && ending.err.contains(reason), "{term}\n{}", ending.err);
    }
}

#[test]
fn the_language_is_chosen_by_what_parses_and_what_is_in_scope() {
    let rows = [
        ("type fun f x = x + 1", "Int -> Int"),
        ("type val n = 1", "Int"),
        ("type def f(x) = x + 1", "Int -> Int"),
        ("type let rec f n = n + 1", "Int -> Int"),
        ("type fun n = n + 1", "Int -> Int"),
        ("type let push x l = x :: l", "forall a. a -> [a] -> [a]"),
        ("type let shout s = s ^ \"!\"", "String -> String"),
        ("type [true, false]", "[Bool]"),
        ("type λfs. f s", "forall a b. (a -> b) -> a -> b"),
        ("type λfs. fs", "forall a. a -> a"),
        ("type λc. ('\"', 𝑐)", "forall a. a -> Char * a"),
        ("type fix f. λn:Nat. f n", "forall a. Nat -> a"),
        ("type λl:[Int]. foldl div 1 l", "[Int] -> Int"),
        ("type size [] = 0; size (_ :: l) = 1 + size l", "forall a. [a] -> Int"),
        ("type (lambda ((n : Number)) : Number n)", "Number -> Number"),
        ("judge n : int |- n mod 2 : int", "holds"),
        ("judge |- fn (a, b) => a < b : string * string -> bool", "holds"),
        ("judge |- fn p => #1 p : int * bool -> int", "holds"),
        ("judge |- fn n => n + n : 'a -> 'a", "does not hold"),
        ("judge {g: [Boolean -> Boolean]} ⊢ g true : Boolean", "holds"),
        ("judge |- eq : Eq a => a -> a -> Bool", "holds"),
        // These are slips in MinHS, although another language could make something of them.
        ("type 1 : rest", "unbound"),
        ("type 1 < 2 < 3", "syntax"),
        ("type 1.5", "syntax"),
        ("type print \"a\"", "unbound"),
        ("type true == false", "mismatch"),
    ];
    assert_table(&rows, answer);
}

#[test]
fn constants_are_not_variables_in_a_question_or_in_its_answer() {
    assert!(ask("unify --constants=N,S", "P(N, X) = P(S, X)").out.ends_with("no unifier\n"));
    assert!(
        ask("unify --constants=N --answer=[N:=X]", "N = X").err.contains("not a type variable")
    );
}

#[test]
fn faulty_nested_functions_are_refused_without_trying_each_again() {
    let term = "fn x => x + fn y => y + (".repeat(40);
    assert_eq!(type_in("sml", &term), "syntax");
}

#[test]
fn a_type_variable_is_one_variable_throughout_unless_a_let_holds_it() {
    let rows = [
        ("type (λa:P. a) (λb:P. b)", "infinite-type"),
        ("type (λa:P. a, λb:P. b + 1)", "(Int -> Int) * (Int -> Int)"),
        ("type let i = λa:P. a in (i 1, i true)", "Int * Bool"),
        ("type let i = λa:P. (a : P) in (i 1, i true)", "Int * Bool"),
        ("type λa:P. λb:Nat. a", "forall P. P -> Nat -> P"),
    ];
    assert_table(&rows, answer);
}

#[test]
fn a_word_of_another_notation_is_taken_only_where_nothing_else_could_be_meant() {
    let rows = [
        ("judge ⊢ λ(h : t). t : [int] → [int]", "holds"),
        ("type fun l -> foldl div 100 l", "[Int] -> Int"),
        ("type fun div -> fun g -> g div 1", "forall a b. a -> (a -> Int -> b) -> b"),
        ("type fun (g, o) -> g o 1", "forall a b. (a -> Int -> b) * a -> b"),
        ("type fun (a, unit) -> unit", "forall a b. a * b -> b"),
        ("type fun same (r : real ref) = r = r", "Ref real -> Bool"),
        ("type λxs. x + 1", "unbound"),
        ("type λlist. lsz", "unbound"),
        ("type λm:Maybe a.1", "forall a. Maybe a -> Int"),
        (r"type \g:Int→String.g 1", "(Int -> String) -> String"),
        ("type λn:Int. n ^ 2", "Int -> Int"),
        ("type (lambda (n) (flip - 1 n))", "Int -> Int"),
        ("judge ⊢ [not] : [Boolean -> Boolean]", "holds"),
        ("judge {g: [Boolean -> Boolean]} ⊢ (g true) : Boolean", "holds"),
        (
            r"type \(y :: a) -> let i :: a -> a; i z = z in (i 1, i true)",
            "forall a. a -> Int * Bool",
        ),
        ("judge y :: Λ |- y :: Λ", "holds"),
        ("judge a : a ⊢ (a :: a, true) : a * bool", "holds"),
        ("type λy:Sub. y", "Sub -> Sub"),
        ("type λ𝐲:Nat. λy:Bool. 𝐲", "Nat -> Bool -> Nat"),
        ("type let a = 1 b = 2 in a", "syntax"),
        ("type let a = fun y -> y and b = 2 in a", "forall a. a -> a"),
    ];
    assert_table(&rows, answer);
    assert!(ask("judge --no-prelude", "⊢ iszero 0 : Bool").out.starts_with("holds"));
}

#[test]
fn a_typed_parameter_mixes_with_all_of_minhs() {
    let rows = [
        ("type λn:Int. n `mod` 3", "Int -> Int"),
        ("type λn:int. [k | k <- [1 .. n], odd k]", "int -> [int]"),
        (r"type \n:Int. m where m = 1", "Int -> Int"),
        ("type λm:Maybe Int. case m of Just k | k > 0 -> k; _ -> 0", "Maybe Int -> Int"),
        ("type data Coin = Heads | Tails\nsame = λc:Coin. c", "Coin -> Coin"),
        ("type λp:Int×Int. p.1", "syntax"),
        ("type λp. p.1", "syntax"),
        ("eval λn:Int. n", "syntax"),
    ];
    assert_table(&rows, answer);
}

#[test]
fn a_type_s_argument_may_be_on_the_next_line() {
    let rows = [
        ("type m :: Maybe\n Int |- m", "Maybe Int"),
        ("judge |- Just 1 :: Maybe\n Int", "holds"),
        ("unify a ~ Maybe\n Int", "mgu: [a := Maybe Int]"),
        ("unify a ~ Bool\nb ~ Int", "mgu: [a := Bool, b := Int]"),
        ("subst [a := Maybe\n Int] a", "Maybe Int"),
    ];
    assert_table(&rows, answer);
}

#[test]
fn minhs_keeps_its_meaning() {
    let rows = [
        r"type \false fn -> fn false",
        r"type \n -> (* n)",
        r"type \(a : int) -> int",
        r"type \𝑦 y -> 𝑦",
        "type λab.ab",
        "judge |- id :: forall βγ. βγ -> βγ",
        "unify List a ~ b",
        "judge o :: Option a |- o :: Maybe a",
        "judge y :: Int |- λys. ys :: a -> a",
        "unify [a -> b] ~ Table c",
        "derive n :: Int, l :: [Int] |- n : l",
    ];
    assert_table(&rows.map(|row| (row, "")), reading);
    assert_eq!(
        converse("data X = X\ndata Num = Num Int\n:unify X ~ a\n:type Num 1").lines().last(),
        Some("Num 1 :: Num")
    );
    assert!(converse("data X = X\n:unify X ~ Int").ends_with("no unifier\n"));
    assert!(ask("unify --notation=minhs", "int ~ Bool").out.ends_with("mgu: [int := Bool]\n"));
    assert!(ask("type", "(* 2 3)").err.contains("--notation scheme"));
    assert_eq!(ask("type --notation=scheme", "(* 2 3)").out, "Int\n");
    assert_eq!(ask("eval", "true").codes(), "unbound");
}

#[test]
fn what_cannot_be_read_gets_no_verdict() {
    let rows = [
        ("judge Γ ⊢ n : Int", "syntax"),
        ("judge ⊢ (lambda (n)) : Number", "syntax"),
        ("judge ⊢ (Apply succ) : Int", "syntax"),
        ("judge ⊢ ref 1 : int ref", "syntax"),
        ("judge ⊢ λp:Nat×Nat. p.2 : Nat×Nat → Nat", "syntax"),
        ("judge p : Nat×Nat ⊢ p.1 : Nat", "syntax"),
        ("judge ⊢ λl. List.length l : [a] → Int", "syntax"),
        ("judge ⊢ Λβ. λy:β. y : ∀β. β → β", "syntax"),
        ("judge ⊢ Array.sub : 'a list -> 'a list", "syntax"),
        ("judge ⊢ negate : Num a => a -> a", "syntax"),
        ("judge ⊢ ((lambda (a) a) 1 2) : Number", "arity"),
        ("judge ⊢ 'red : Symbol", "syntax"),
        ("judge ⊢ 1.5 : real", "syntax"),
        ("judge ⊢ Nothing : Maybe", "arity"),
        ("judge n : Int, n : Bool ⊢ n : Bool", "duplicate"),
        ("judge ⊢ λn:Nat. n", "syntax"),
    ];
    assert_table(&rows, answer);
}

#[test]
fn any_mixture_of_notations_gives_an_answer_or_a_diagnostic() {
    const PIECES: &str = "( ( ( ) ) ) [ ] { } : : :: ⊢ , ; . = ~ ↦ ○ -> => λ x x f 1 T1 X? int \
        list Number □ ' #t + - * lambda let rec in if fun fn function unit match with | ∀ βγ 𝑥 / \
        define Apply Recfun Num forall data val and as end op #2 def 1.5 \"s\" (* when";
    const SEEDS: [(&str, &str); 10] = [
        ("judge", "{ f : [ T1 -> Number ] } ⊢ ( ( lambda ( x ) ( + x #t ) ) ( f 1 ) ) : T1"),
        ("derive", "( let ( ( x 1 ) ( f x ) ) ( if x f ( cons x ' ( ) ) ) )"),
        ("explain", "λ x : X? . let rec f x = match x with | [ ] -> 1 in f x x"),
        ("constraints", "( Apply ( Recfun ( f . x . ( Plus x f ) ) ) ( Num 1 ) )"),
        ("unify", "{ T1 = int list , [ T1 -> X? ] ~ Map[ T1 , x ] }"),
        ("subst", "( T1 -> X? ) [ T1 ↦ int ] ○ { X? = T1 }"),
        (
            "explain",
            "fun f ( x as _ :: t ) = #2 ( x , 1 , t ) | f nil = 1 ; val x = op + ( 1 , 1 )",
        ),
        (
            "derive",
            "let x = 1 let x = function 1 | 2 when x < 1 -> x , [ ] | _ -> 1 , [ x ] and f = x",
        ),
        ("step", "let val x = 1 and f = fn 1 => 1 | x => x in #2 ( x , f x , x ) end"),
        ("constraints", "object O { val x : T1 = f ( 1 , x ) ; def f ( x , y ) = { ( z ) => x } }"),
    ];
    let pieces: Vec<&str> = PIECES.split_whitespace().collect();
    let mut random = fastrand::Rng::with_seed(7);
    let mutant = |round: usize| {
        let (command, seed) = SEEDS[round % SEEDS.len()];
        let mut words: Vec<&str> = seed.split(' ').collect();
        for _ in 0..random.u8(..3) {
            let at = random.usize(..words.len());
            let piece = random.choice(&pieces).copied().filter(|_| random.bool());
            words.splice(at..at + random.usize(..2), piece);
        }
        // The second command ends the first, even if that is unfinished.
        format!(":{command} {}\n:set time off\n", words.join(" "))
    };
    let input: String = (0..800).map(mutant).collect();
    let ending = minhs(&[], input + "6 * 7\n");
    assert!(
        ending.status == 1 && ending.out.ends_with("42 :: Int\n"),
        "{}",
        &ending.err[ending.err.floor_char_boundary(ending.err.len().saturating_sub(500))..]
    );
}
