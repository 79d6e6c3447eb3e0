% The standard globals that have a propagator. The build makes each file that a comment names, in
% place of MiniZinc's decomposition, and that file includes this one.
include "oddsmith_native.mzn";
include "oddsmith_gecode.mzn";

% fzn_table_int.mzn
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  if length(x) = 0 then card(index_set_1of2(t)) > 0 else oddsmith_table(x, array1d(t)) endif;

% fzn_regular.mzn
predicate fzn_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d,
    int: q0, set of int: F) =
  fzn_regular_set(x, Q, 1..S, d, q0, F);

% fzn_regular_set.mzn
predicate fzn_regular_set(array[int] of var int: x, int: Q, set of int: S,
    array[int, int] of int: d, int: q0, set of int: F) =
  if length(x) = 0 then q0 in F else oddsmith_regular(x, Q, S, array1d(d), q0, F) endif;
predicate fzn_regular(array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d,
    int: q0, set of int: F) =
  fzn_regular_set(x, Q, S, d, q0, F);

% MiniZinc 2.10 finds the reified form of an overload by the names of its parameters.
% fzn_regular_nfa.mzn
predicate fzn_regular_nfa(array[int] of var int: xs, int: Q, int: S,
    array[int, int] of set of int: d, int: q0, set of int: F) =
  fzn_regular_nfa(xs, Q, 1..S, d, q0, F);

% fzn_regular_nfa_set.mzn
predicate fzn_regular_nfa(array[int] of var int: xs, int: Q, set of int: S,
    array[int, int] of set of int: d, int: q0, set of int: F) =
  if length(xs) = 0 then q0 in F else oddsmith_regular_nfa(xs, Q, S, array1d(d), q0, F) endif;

% fzn_cost_regular.mzn
predicate fzn_cost_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d,
    int: q0, set of int: F, array[int, int] of int: c, var int: C) =
  if length(x) = 0 then q0 in F /\ C = 0
  else oddsmith_cost_regular(x, Q, 1..S, array1d(d), q0, F, array1d(c), C) endif;

% fzn_mdd.mzn
predicate fzn_mdd(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
  oddsmith_mdd(x, level, from, label, to);

% fzn_mdd_nondet.mzn
predicate fzn_mdd_nondet(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
  oddsmith_mdd(x, level, from, label, to);

% fzn_cost_mdd.mzn
predicate fzn_cost_mdd(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: cost,
    array[int] of int: to, var int: total) =
  oddsmith_cost_mdd(x, level, from, label, to, cost, total);

% The rest go to Gecode's own propagators.

% fzn_table_int_reif.mzn
predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: t, var bool: b) =
  if length(t) = 0 then b = (card(index_set_1of2(t)) > 0)
  else oddsmith_table_reif(x, array1d(t), b) endif;

% fzn_table_bool.mzn
predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  if length(t) = 0 then card(index_set_1of2(t)) > 0 else gecode_table_bool(x, array1d(t)) endif;

% fzn_all_different_int.mzn
predicate fzn_all_different_int(array[int] of var int: x) = gecode_all_different_int(x);

% fzn_all_equal_int.mzn
predicate fzn_all_equal_int(array[int] of var int: x) = gecode_all_equal_int(x);

% Gecode's cardinality constraints keep a count for each value that any variable can take.
test oddsmith_few_values(array[int] of var int: x) =
  if length(x) > 0 /\ forall(v in x)(has_bounds(v)) then card(dom_array(x)) <= 10000
  else false endif;

% fzn_alldifferent_except_0.mzn
predicate fzn_alldifferent_except_0(array[int] of var int: x) =
  if oddsmith_few_values(x) then
    let { array[int] of int: cover = [v | v in dom_array(x)] } in
    gecode_global_cardinality_low_up_closed(x, cover, [0 | v in cover],
      [if v = 0 then length(x) else 1 endif | v in cover])
  else forall(i, j in index_set(x) where i < j)(x[i] = 0 \/ x[i] != x[j]) endif;

% fzn_among.mzn
predicate fzn_among(var int: n, array[int] of var int: x, set of int: v) = gecode_among(n, x, v);

% fzn_count_eq.mzn
predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c) = gecode_count(x, y, c);

% fzn_count_leq_par.mzn
predicate fzn_count_leq_par(array[int] of var int: x, int: v, int: n) =
  gecode_at_least_int(n, x, v);

% fzn_count_geq_par.mzn
predicate fzn_count_geq_par(array[int] of var int: x, int: v, int: n) =
  gecode_at_most_int(n, x, v);

% fzn_nvalue.mzn
predicate fzn_nvalue(var int: n, array[int] of var int: x) = gecode_nvalue(n, x);

% fzn_member_int.mzn
predicate fzn_member_int(array[int] of var int: x, var int: y) = gecode_member_int(x, y);

% fzn_global_cardinality.mzn
predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover,
    array[int] of var int: counts) =
  if oddsmith_few_values(x) /\ card(array2set(cover)) = length(cover)
  then gecode_global_cardinality(x, cover, counts)
  else
    forall(i in index_set(cover))(gecode_count(x, cover[i], counts[i])) /\ sum(counts) <= length(x)
  endif;

% fzn_global_cardinality_low_up.mzn
predicate fzn_global_cardinality_low_up(array[int] of var int: x, array[int] of int: cover,
    array[int] of int: low, array[int] of int: up) =
  if oddsmith_few_values(x) /\ card(array2set(cover)) = length(cover) /\
     forall(i in index_set(cover))(0 <= low[i] /\ low[i] <= up[i])
  then gecode_global_cardinality_low_up(x, cover, low, up)
  else
    forall(i in index_set(cover))(
      gecode_at_least_int(low[i], x, cover[i]) /\ gecode_at_most_int(up[i], x, cover[i]))
  endif;

% fzn_arg_max_int.mzn
predicate fzn_maximum_arg_int(array[int] of var int: x, var int: i) =
  oddsmith_arg_max(x, i + 1 - min(index_set(x)));

% fzn_arg_min_int.mzn
predicate fzn_minimum_arg_int(array[int] of var int: x, var int: i) =
  oddsmith_arg_min(x, i + 1 - min(index_set(x)));

% fzn_increasing_int.mzn
predicate fzn_increasing_int(array[int] of var int: x) = gecode_increasing_int(x);

% fzn_decreasing_int.mzn
predicate fzn_decreasing_int(array[int] of var int: x) = gecode_decreasing_int(x);

% fzn_lex_less_int.mzn
predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y) =
  gecode_array_int_lt(x, y);

% fzn_lex_lesseq_int.mzn
predicate fzn_lex_lesseq_int(array[int] of var int: x, array[int] of var int: y) =
  gecode_array_int_lq(x, y);

% fzn_lex_less_bool.mzn
predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
  gecode_array_bool_lt(x, y);

% fzn_lex_lesseq_bool.mzn
predicate fzn_lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y) =
  gecode_array_bool_lq(x, y);

% fzn_value_precede_int.mzn
predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: x) = gecode_precede(x, s, t);

% fzn_sort.mzn
predicate fzn_sort(array[int] of var int: x, array[int] of var int: y) = gecode_sort(x, y);

% fzn_circuit.mzn
predicate fzn_circuit(array[int] of var int: x) =
  let { int: shift = max(0, -min(index_set(x))) } in
  length(x) > 1 /\ gecode_circuit(min(index_set(x)) + shift, [v + shift | v in x]);

% fzn_inverse.mzn
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  if length(f) = 0 \/ length(f) != length(g) then length(f) = length(g) else
    let { int: shift = max([0, -min(index_set(f)), -min(index_set(g))]) } in
    gecode_inverse_offsets([v + shift | v in f], min(index_set(g)) + shift,
      [v + shift | v in g], min(index_set(f)) + shift)
  endif;

% fzn_bin_packing_load.mzn
predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
    array[int] of int: w) =
  gecode_bin_packing_load(load, bin, w, min(index_set(load)));

% fzn_bin_packing_capa.mzn
predicate fzn_bin_packing_capa(array[int] of int: c, array[int] of var int: bin,
    array[int] of int: w) =
  let { array[index_set(c)] of var 0..max(c): load } in
  forall(b in index_set(c))(load[b] <= c[b]) /\ fzn_bin_packing_load(load, bin, w);

% fzn_bin_packing.mzn
predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  let { array[lb_array(bin)..ub_array(bin)] of var 0..c: load } in
  fzn_bin_packing_load(load, bin, w);

% Gecode reasons little about tasks whose demands are variables, but well about optional ones. This
% implied constraint has an optional task for each demand that a task can have, if those are few.
predicate oddsmith_by_demand(array[int] of var int: s, array[int] of var int: d,
    array[int] of var int: r, int: b, set of int: tasks) =
  let {
    array[int] of set of int: demands = [
      if i in tasks /\ lb(d[i]) > 0 /\ has_bounds(s[i]) /\ has_bounds(r[i]) then
        if card(dom(r[i])) <= 8 then dom(r[i]) else {lb(r[i])} endif intersect 1..b
      else {} endif | i in min(tasks)..max(tasks)];
    array[int] of int: task = [min(tasks) + k - 1 | k in index_set(demands), v in demands[k]];
    array[int] of int: demand = [v | these in demands, v in these];
    array[int] of var bool: present = [
      if card(dom(r[task[k]])) <= 8 then r[task[k]] = demand[k] else true endif
      | k in index_set(task)];
    % No two of these can overlap, which gets them Gecode's stronger rules for one machine.
    set of int: large = {k | k in index_set(task) where 2 * demand[k] > b};
  } in
  if card(large) > 1 then
    gecode_schedule_cumulative_optional([s[task[k]] | k in large], [lb(d[task[k]]) | k in large],
      [1 | k in large], [present[k] | k in large], 1)
  endif /\
  if length(task) > max(1, card(large)) then
    gecode_schedule_cumulative_optional([s[i] | i in task], [lb(d[i]) | i in task], demand,
      present, b)
  endif;

% A task without duration uses nothing, which Gecode has to be told.
% fzn_cumulative.mzn
predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d,
    array[int] of var int: r, var int: b) =
  let { set of int: tasks = {i | i in index_set(s) where ub(d[i]) > 0 /\ ub(r[i]) > 0} } in
  b >= 0 /\
  if card(tasks) > 0 then
    gecode_cumulatives([s[i] | i in tasks],
      [if lb(d[i]) > 0 then d[i] else max(d[i], 1) endif | i in tasks],
      [if lb(d[i]) > 0 then r[i] else r[i] * (d[i] > 0) endif | i in tasks], b) /\
    if has_bounds(b) /\ not forall(i in tasks)(is_fixed(r[i]))
    then oddsmith_by_demand(s, d, r, ub(b), tasks) endif
  endif;

% fzn_disjunctive_strict.mzn
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  if length(s) > 1 /\ lb_array(d) > 0 then gecode_cumulatives(s, d, [1 | v in s], 1)
  else
    forall(v in d)(v >= 0) /\
    forall(i, j in index_set(s) where i < j)(s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i])
  endif;

% fzn_diffn.mzn
predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y,
    array[int] of var int: dx, array[int] of var int: dy) =
  if length(x) > 1 /\ lb_array(dx) > 0 /\ lb_array(dy) > 0 then gecode_nooverlap(x, dx, y, dy)
  else
    forall(i, j in index_set(x) where i < j)(
      x[i] + dx[i] <= x[j] \/ x[j] + dx[j] <= x[i] \/ y[i] + dy[i] <= y[j] \/ y[j] + dy[j] <= y[i])
  endif;

% fzn_disjoint.mzn
predicate fzn_disjoint(var set of int: s, var set of int: t) = gecode_disjoint(s, t);

% fzn_partition_set.mzn
predicate fzn_partition_set(array[int] of var set of int: parts, set of int: universe) =
  gecode_array_set_partition(parts, universe);

% fzn_value_precede_set.mzn
predicate fzn_value_precede_set(int: s, int: t, array[int] of var set of int: x) =
  gecode_precede_set(x, s, t);

% Gecode's channels between sets and arrays need indices of at least 0.

% fzn_link_set_to_booleans.mzn
predicate fzn_link_set_to_booleans(var set of int: s, array[int] of var bool: b) =
  if length(b) > 0 /\ min(index_set(b)) >= 0
  then gecode_link_set_to_booleans(s, b, min(index_set(b)))
  else forall(i in index_set(b))(b[i] = (i in s)) endif;

% Gecode pads x with zeros, and the set at index 0 with their indices, so y must start after it.
% fzn_int_set_channel.mzn
predicate fzn_int_set_channel(array[int] of var int: x, array[int] of var set of int: y) =
  forall(v in x)(v in index_set(y)) /\ forall(s in y)(s subset index_set(x)) /\
  if length(x) * length(y) > 0 /\ min(index_set(x)) >= 0 /\ min(index_set(y)) >= 1
  then gecode_int_set_channel(x, min(index_set(x)), y, min(index_set(y)))
  else forall(i in index_set(x), j in index_set(y))((i in y[j]) = (x[i] = j)) endif;

% fzn_inverse_set.mzn
predicate fzn_inverse_set(array[int] of var set of int: f, array[int] of var set of int: g) =
  forall(s in f)(s subset index_set(g)) /\ forall(s in g)(s subset index_set(f)) /\
  if length(f) * length(g) > 0 /\ min(index_set(f) union index_set(g)) >= 0
  then gecode_inverse_set(f, g, min(index_set(f)), min(index_set(g)))
  else forall(i in index_set(f), j in index_set(g))((i in g[j]) = (j in f[i])) endif;

% fzn_range.mzn
predicate fzn_range(array[int] of var int: x, var set of int: s, var set of int: t) =
  if length(x) > 0 /\ min(index_set(x)) >= 0 then gecode_range(x, min(index_set(x)), s, t)
  else
    forall(i in ub(s))(i in s -> x[i] in t) /\
    forall(v in ub(t))(v in t -> exists(i in ub(s))(x[i] = v /\ i in s))
  endif;
