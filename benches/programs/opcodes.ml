type op = Push of int | Plus | Times | Dup | Swap | Pop | Neg | Over | Mod of int | Nop
let step o s = match o, s with Push n, s -> n :: s | Plus, a :: b :: s -> a + b :: s | Times, a :: b :: s -> a * b :: s
 | Dup, a :: s -> a :: a :: s | Swap, a :: b :: s -> b :: a :: s | Pop, _ :: s -> s | Neg, a :: s -> -a :: s
 | Over, a :: b :: s -> b :: a :: b :: s | Mod m, a :: s -> a mod m :: s | _, s -> s
let rec exec p s = match p with [] -> s | o :: os -> exec os (step o s)
let prog = [Dup; Push 3; Over; Times; Swap; Pop; Plus; Nop; Neg; Neg; Push 7; Plus; Mod 10007; Nop]
let rec go n s = if n = 0 then List.hd s else go (n - 1) (exec prog s)
let () = print_int (go 500000 [1])
