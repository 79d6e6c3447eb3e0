% The predicates that oddsmith adds to MiniZinc. None of them can be reified. Diagrams and automata
% are written as for the standard `mdd_nondet` and `regular`.
include "oddsmith_native.mzn";

predicate oddsmith_sizes(string: name, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
  assert(index_set(level) = 1..N, name ++ ": level must be indexed by 1..N") /\
  assert(index_set(from) = 1..E /\ index_set(label) = 1..E /\ index_set(to) = 1..E,
    name ++ ": from, label and to must be indexed by 1..E");

/** \a x is a path whose edges cost \a total. A node may have several edges with one value. */
predicate cost_mdd_nondet(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: cost,
    array[int] of int: to, var int: total) =
  oddsmith_sizes("cost_mdd_nondet", N, level, E, from, label, to) /\
  oddsmith_cost_mdd(x, level, from, label, to, cost, total);

/** \a x differs from some path in at most \a changes places. */
predicate soft_mdd(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to,
    var int: changes) =
  oddsmith_sizes("soft_mdd", N, level, E, from, label, to) /\
  oddsmith_soft_mdd(x, level, from, label, to, changes);

/** \a x differs from some accepted word in at most \a changes places. */
predicate soft_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d,
    int: q0, set of int: F, var int: changes) =
  assert(index_set_1of2(d) = 1..Q /\ index_set_2of2(d) = 1..S,
    "soft_regular: d must be indexed by 1..Q and 1..S",
    oddsmith_soft_regular(x, Q, 1..S, array1d(d), q0, F, changes));

/** \a x differs from some row of \a t in at most \a changes places. */
predicate soft_table(array[int] of var int: x, array[int, int] of int: t, var int: changes) =
  assert(card(index_set_2of2(t)) = length(x), "soft_table: t needs a column for each variable",
    oddsmith_soft_table(x, array1d(t), changes));

/** \a x is a path, and the product of \a chance[x[i]] is from \a least to \a most. */
predicate mdd_probability(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to,
    array[int] of float: chance, float: least, float: most) =
  oddsmith_sizes("mdd_probability", N, level, E, from, label, to) /\
  oddsmith_mdd_probability(x, level, from, label, to, min(index_set(chance)), chance, least, most);

/** \a x is a path, whose probability in the Markov chain is from \a least to \a most. */
predicate mdd_markov(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to,
    array[int] of float: start, array[int, int] of float: next, float: least, float: most) =
  oddsmith_sizes("mdd_markov", N, level, E, from, label, to) /\
  assert(index_set_1of2(next) = index_set(start) /\ index_set_2of2(next) = index_set(start),
    "mdd_markov: the rows and columns of next must be indexed as start is",
    oddsmith_mdd_markov(x, level, from, label, to,
      min(index_set(start)), start, array1d(next), least, most));

/** \a x adds up to \a total, and the product of \a chance[x[i]] is from \a least to \a most. */
predicate pmf(array[int] of var int: x, array[int] of float: chance, var int: total,
    float: least, float: most) =
  oddsmith_pmf(x, min(index_set(chance)), chance, total, least, most);

/** \a x has this \a mean, and \a deviation is the sum of |x[i] - mean| to the \a power. */
predicate dispersion(array[int] of var int: x, int: mean, int: power, var int: deviation) =
  oddsmith_dispersion(x, mean, power, deviation);

/** The sum of \a term[i, x[i]] is from \a low to \a high. */
predicate term_sum(array[int] of var int: x, array[int, int] of int: term, int: low, int: high) =
  assert(index_set_1of2(term) = index_set(x), "term_sum: the rows of term must be indexed as x is",
    oddsmith_sum(x, min(index_set_2of2(term)), array1d(term), low, high));

enum AllenRelation = {
  allen_before, allen_meets, allen_overlaps, allen_starts, allen_during, allen_finishes,
  allen_equals, allen_after, allen_met_by, allen_overlapped_by, allen_started_by, allen_contains,
  allen_finished_by};

/** The events \a x follow each other from time 0 to \a total. Those that stand in one of
  \a relations[w] to the interval from \a start[w] to \a end[w] are at \a positions[w] of \a x, and
  are the \a events[w]. */
predicate allen(array[int] of var int: x, array[int] of int: duration, var int: total,
    array[int] of set of AllenRelation: relations, array[int] of int: start, array[int] of int: end,
    array[int] of var set of int: positions, array[int] of var set of int: events) =
  oddsmith_allen(x, min(index_set(x)), min(index_set(duration)), duration, total,
    [sum(r in these)(pow(2, r - 1)) | these in relations], start, end, positions, events);

% The bounds leave room for rounding.
function var float: oddsmith_expectation(array[int] of var bool: decisions,
    array[int] of float: weight, array[int] of int: sources,
    array[int] of int: from, array[int] of int: to, array[int] of int: two_way,
    array[int] of int: decision, array[int] of float: chance, array[int] of float: raised)
    :: promise_total =
  let {
    float: whole = sum(w in weight)(abs(w));
    var -0.001 * whole..1.001 * whole: expectation;
    constraint oddsmith_reach(decisions, weight, sources, from, to, two_way, decision, chance,
      raised, expectation);
  } in expectation;

/** The expected \a weight of the nodes that the chosen seeds reach, themselves included. Edge e
  leads one way, from \a from[e] to \a to[e], and exists with \a chance[e]. */
function var float: expected_spread(array[int] of var bool: seed, array[int] of float: weight,
    array[int] of int: from, array[int] of int: to, array[int] of float: chance) =
  let {
    set of int: nodes = index_set(weight);
    int: n = card(nodes);
  } in
  assert(index_set(seed) = nodes, "expected_spread: seed and weight must be indexed alike",
  assert(forall(v in from ++ to)(v in nodes), "expected_spread: an edge ends at an unknown node",
    oddsmith_expectation(seed, weight ++ [0.0], [n],
      [v - min(nodes) | v in from] ++ [n | v in nodes],
      [v - min(nodes) | v in to] ++ [v - min(nodes) | v in nodes],
      [0 | e in 1..length(from) + n],
      [-1 | v in from] ++ [v - min(nodes) | v in nodes],
      chance ++ [0.0 | v in nodes], chance ++ [1.0 | v in nodes])));

/** The expected \a weight of the nodes that are connected to one of the \a sources. Edge e joins
  \a from[e] and \a to[e] both ways. It holds with \a chance[e], or with \a raised[e] if
  \a reinforce[e]. */
function var float: expected_supply(array[int] of var bool: reinforce, array[int] of float: weight,
    set of int: sources, array[int] of int: from, array[int] of int: to,
    array[int] of float: chance, array[int] of float: raised) =
  let { int: first = min(index_set(weight)) } in
  assert(length(reinforce) = length(from), "expected_supply: each edge needs a decision",
    oddsmith_expectation(reinforce, weight, [v - first | v in sources],
      [v - first | v in from], [v - first | v in to], [1 | v in from],
      [e - 1 | e in 1..length(from)], chance, raised));
