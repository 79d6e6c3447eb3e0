% Fills a grid so that each row and column has the runs of its clue. Zeros pad the clues.
include "regular.mzn";

array[int, int] of int: rows;
array[int, int] of int: columns;

set of int: ROW = index_set_1of2(rows);
set of int: COLUMN = index_set_1of2(columns);
int: blank = 1;
int: filled = 2;
array[ROW, COLUMN] of var blank..filled: cell;

% A state is a place in the shortest line with these runs and a blank at both ends.
predicate has_runs(array[int] of var int: line, array[int] of int: runs) =
  let {
    array[int] of int: shortest =
      [blank] ++ [if i <= run then filled else blank endif | run in runs where run > 0, i in 1..run + 1];
    int: n = length(shortest);
  } in
  regular(line, n, 2,
    array2d(1..n, 1..2, [
      if q < n /\ shortest[min(n, q + 1)] = v then q + 1
      elseif shortest[q] = blank /\ v = blank then q
      else 0 endif | q in 1..n, v in 1..2]),
    1, max(1, n - 1)..n);

constraint forall(r in ROW)(has_runs(row(cell, r), row(rows, r)));
constraint forall(c in COLUMN)(has_runs(col(cell, c), row(columns, c)));

solve :: int_search(array1d(cell), input_order, indomain_max) satisfy;

output [concat(c in COLUMN)(if fix(cell[r, c]) = filled then "#" else "." endif) ++ "\n" | r in ROW];
