% Fills a rectangle so that every row and every column is a word.
include "table.mzn";

enum LETTER = {A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U, V, W, X, Y, Z};
array[int, int] of LETTER: across;
array[int, int] of LETTER: down;

set of int: ROW = index_set_2of2(down);
set of int: COLUMN = index_set_2of2(across);
array[ROW, COLUMN] of var 1..card(LETTER): cell;

% `table` takes integers, so a letter counts as its place in the alphabet.
function array[int, int] of int: numbered(array[int, int] of LETTER: words) =
  array2d(index_set_1of2(words), index_set_2of2(words), [card(A..letter) | letter in words]);
array[int, int] of int: rows = numbered(across);
array[int, int] of int: columns = numbered(down);

constraint forall(r in ROW)(table(row(cell, r), rows));
constraint forall(c in COLUMN)(table(col(cell, c), columns));

solve :: int_search(array1d(cell), first_fail, indomain_min) satisfy;

output [concat(c in COLUMN)(show(to_enum(LETTER, fix(cell[r, c])))) ++ "\n" | r in ROW];
