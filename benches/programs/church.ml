let zero f x = x
let next n f x = f (n f x)
let plus m n f x = m f (n f x)
let times m n f = m (n f)
let rec church n = if n = 0 then zero else next (church (n - 1))
let rec rounds n sum = if n = 0 then sum else rounds (n - 1) (times (church 40) (plus (church 30) (church 20)) (fun x -> x + 1) sum)
let () = print_int (rounds 3000 0)
