% The built-ins of MiniZinc 2.0. Gecode has all but those on floats.

predicate bool_clause_reif(array[int] of var bool: x, array[int] of var bool: y, var bool: b);
predicate array_int_maximum(var int: m, array[int] of var int: x);
predicate array_int_minimum(var int: m, array[int] of var int: x);

predicate array_float_maximum(var float: m, array[int] of var float: x) =
  let {
    array[int] of var float: items = array1d(x);
    array[index_set(items)] of var lb_array(x)..ub_array(x): best;
  } in
  best[1] = items[1] /\ best[length(x)] = m /\
  forall(i in 2..length(x))(float_max(best[i - 1], items[i], best[i]));

predicate array_float_minimum(var float: m, array[int] of var float: x) =
  let {
    array[int] of var float: items = array1d(x);
    array[index_set(items)] of var lb_array(x)..ub_array(x): best;
  } in
  best[1] = items[1] /\ best[length(x)] = m /\
  forall(i in 2..length(x))(float_min(best[i - 1], items[i], best[i]));
