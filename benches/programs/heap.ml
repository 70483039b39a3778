type heap = Empty | Heap of int * heap * heap

let rec meld p q = match p, q with
  | Empty, h | h, Empty -> h
  | Heap (a, l, r), Heap (b, m, s) -> if a <= b then Heap (a, meld r q, l) else Heap (b, meld s p, m)
let rec fill n seed h =
  if n = 0 then h else fill (n - 1) ((seed * 1103 + 12345) mod 1000003) (meld (Heap (seed, Empty, Empty)) h)
let rec drain total = function
  | Empty -> total
  | Heap (a, l, r) -> drain ((total * 31 + a) mod 1000003) (meld l r)

let () = print_int (drain 0 (fill 100000 1 Empty))
