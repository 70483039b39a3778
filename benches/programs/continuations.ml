type tree = Leaf of int | Fork of tree * tree
let rec grow d n k = if d = 0 then k (Leaf n) else grow (d - 1) (2 * n) (fun l -> grow (d - 1) (2 * n + 1) (fun r -> k (Fork (l, r))))
let rec total t k = match t with Leaf n -> k n | Fork (l, r) -> total l (fun a -> total r (fun b -> k (a + b)))
let rec rounds n sum = if n = 0 then sum else grow 10 n (fun t -> total t (fun s -> rounds (n - 1) (sum + s)))
let () = print_int (rounds 2000 0)
