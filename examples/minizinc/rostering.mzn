% Staffs each shift at the least cost. Nobody works more than four days in a row, or starts earlier
% than the day before. A night, a change of shift, and a fourth day each cost more.
include "cost_regular.mzn";

int: nurses;
array[int, 1..3] of int: needed;  % By day and shift.

set of int: DAY = index_set_1of2(needed);
int: off = 4;
array[1..nurses, DAY] of var 1..off: shift;
array[1..nurses] of var 0..10 * card(DAY): cost;

% State 1 follows a day off, and the others a number of days at work and the last shift.
int: states = 13;
function int: worked(int: q) = (q + 1) div 3;
function int: last(int: q) = (q + 1) mod 3 + 1;
array[1..states, 1..off] of int: next = array2d(1..states, 1..off, [
  if s = off then 1
  elseif q > 1 /\ (worked(q) = 4 \/ s < last(q)) then 0
  else 3 * worked(q) + s + 1 endif | q in 1..states, s in 1..off]);
array[1..states, 1..off] of int: price = array2d(1..states, 1..off, [
  if s = off then 0
  else 2 + (s = 3) + 2 * (q > 1 /\ s != last(q)) + 3 * (worked(q) = 3) endif
  | q in 1..states, s in 1..off]);

constraint forall(n in 1..nurses)(
  cost_regular(row(shift, n), states, off, next, 1, 1..states, price, cost[n]));
constraint forall(d in DAY, s in 1..3)(sum(n in 1..nurses)(shift[n, d] = s) >= needed[d, s]);

solve :: int_search(array1d(shift), input_order, indomain_max) minimize sum(cost);

output [concat(d in DAY)(["E", "L", "N", "."][fix(shift[n, d])]) ++ "\n" | n in 1..nurses]
  ++ ["cost \(sum(cost))\n"];
