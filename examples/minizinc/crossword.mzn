% Fills a rectangle so that every row and every column is a word.
include "table.mzn";

enum LETTER = {A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U, V, W, X, Y, Z};
array[int, int] of LETTER: across;
array[int, int] of LETTER: down;

set of int: ROW = index_set_2of2(down);
set of int: COLUMN = index_set_2of2(across);
array[ROW, COLUMN] of var LETTER: cell;

constraint forall(r in ROW)(table(row(cell, r), across));
constraint forall(c in COLUMN)(table(col(cell, c), down));

solve :: int_search(array1d(cell), first_fail, indomain_min) satisfy;

output [concat(c in COLUMN)(show(cell[r, c])) ++ "\n" | r in ROW];
