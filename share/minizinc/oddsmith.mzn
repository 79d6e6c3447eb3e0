% The predicates that oddsmith adds to MiniZinc. None of them can be reified. Diagrams and automata
% are written as for the standard `mdd_nondet` and `regular`.
include "oddsmith_checks.mzn";
include "oddsmith_native.mzn";

/** \a x is a path whose edges cost \a total. A node may have several edges with one value. */
predicate cost_mdd_nondet(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: cost,
    array[int] of int: to, var int: total) =
  if oddsmith_diagram("cost_mdd_nondet", length(x), N, level, E, from, label, to) /\
    assert(index_set(cost) = 1..E, "cost_mdd_nondet: cost must be indexed by 1..E")
  then oddsmith_cost_mdd(x, level, from, label, to, cost, total) endif;
predicate cost_mdd_nondet_reif(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: cost,
    array[int] of int: to, var int: total,
    var bool: b) = oddsmith_unreifiable("cost_mdd_nondet");

/** \a x differs from some path in at most \a changes places. */
predicate soft_mdd(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to,
    var int: changes) =
  if oddsmith_diagram("soft_mdd", length(x), N, level, E, from, label, to)
  then oddsmith_soft_mdd(x, level, from, label, to, changes) endif;
predicate soft_mdd_reif(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to,
    var int: changes,
    var bool: b) = oddsmith_unreifiable("soft_mdd");

/** \a x differs from some accepted word in at most \a changes places. */
predicate soft_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d,
    int: q0, set of int: F, var int: changes) =
  if oddsmith_some("soft_regular", "x", length(x)) /\
    oddsmith_automaton("soft_regular", Q, S, d, q0, F)
  then oddsmith_soft_regular(x, Q, 1..S, array1d(d), q0, F, changes) endif;
predicate soft_regular_reif(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d,
    int: q0, set of int: F, var int: changes,
    var bool: b) = oddsmith_unreifiable("soft_regular");

/** \a x differs from some row of \a t in at most \a changes places. */
predicate soft_table(array[int] of var int: x, array[int, int] of int: t, var int: changes) =
  if oddsmith_some("soft_table", "x", length(x)) /\
    assert(length(t) = 0 \/ card(index_set_2of2(t)) = length(x),
      "soft_table: t needs a column for each variable")
  then oddsmith_soft_table(x, array1d(t), changes) endif;
predicate soft_table_reif(array[int] of var int: x, array[int, int] of int: t, var int: changes,
    var bool: b) = oddsmith_unreifiable("soft_table");

/** \a x is a path, and the product of \a chance[x[i]] is from \a least to \a most. */
predicate mdd_probability(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to,
    array[int] of float: chance, float: least, float: most) =
  if oddsmith_diagram("mdd_probability", length(x), N, level, E, from, label, to) /\
    oddsmith_likelihood("mdd_probability", "chance", chance, least, most)
  then forall(v in x)(v in index_set(chance)) /\
    oddsmith_mdd_probability(x, level, from, label, to, min(index_set(chance)), chance, least, most)
  endif;
predicate mdd_probability_reif(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to,
    array[int] of float: chance, float: least, float: most,
    var bool: b) = oddsmith_unreifiable("mdd_probability");

/** \a x is a path, whose probability in the Markov chain is from \a least to \a most. */
predicate mdd_markov(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to,
    array[int] of float: start, array[int, int] of float: next, float: least, float: most) =
  if oddsmith_diagram("mdd_markov", length(x), N, level, E, from, label, to) /\
    oddsmith_likelihood("mdd_markov", "start", start, least, most) /\
    assert(index_set_1of2(next) = index_set(start) /\ index_set_2of2(next) = index_set(start),
      "mdd_markov: the rows and columns of next must be indexed as start is") /\
    forall(u, v in index_set(start) where next[u, v] < 0.0 \/ next[u, v] > 1.0)(
      oddsmith_chance("mdd_markov", "next[\(u), \(v)]", next[u, v]))
  then forall(v in x)(v in index_set(start)) /\
    oddsmith_mdd_markov(x, level, from, label, to,
      min(index_set(start)), start, array1d(next), least, most)
  endif;
predicate mdd_markov_reif(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to,
    array[int] of float: start, array[int, int] of float: next, float: least, float: most,
    var bool: b) = oddsmith_unreifiable("mdd_markov");

/** \a x adds up to \a total, and the product of \a chance[x[i]] is from \a least to \a most. */
predicate pmf(array[int] of var int: x, array[int] of float: chance, var int: total,
    float: least, float: most) =
  if oddsmith_some("pmf", "x", length(x)) /\
    oddsmith_likelihood("pmf", "chance", chance, least, most)
  then oddsmith_pmf(x, min(index_set(chance)), chance, total, least, most) endif;
predicate pmf_reif(array[int] of var int: x, array[int] of float: chance, var int: total,
    float: least, float: most,
    var bool: b) = oddsmith_unreifiable("pmf");

/** \a x has this \a mean, and \a deviation is the sum of |x[i] - mean| to the \a power. */
predicate dispersion(array[int] of var int: x, int: mean, int: power, var int: deviation) =
  if oddsmith_some("dispersion", "x", length(x)) /\
    assert(power >= 1, "dispersion: power is \(power), but must be at least 1")
  then oddsmith_dispersion(x, mean, power, deviation) endif;
predicate dispersion_reif(array[int] of var int: x, int: mean, int: power, var int: deviation,
    var bool: b) = oddsmith_unreifiable("dispersion");

/** The sum of \a term[i, x[i]] is from \a low to \a high. */
predicate term_sum(array[int] of var int: x, array[int, int] of int: term, int: low, int: high) =
  if oddsmith_some("term_sum", "x", length(x)) /\
    oddsmith_some("term_sum", "term", length(term)) /\
    assert(index_set_1of2(term) = index_set(x), "term_sum: term needs a row for each index of x")
  then oddsmith_sum(x, min(index_set_2of2(term)), array1d(term), low, high) endif;
predicate term_sum_reif(array[int] of var int: x, array[int, int] of int: term, int: low, int: high,
    var bool: b) = oddsmith_unreifiable("term_sum");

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
  if oddsmith_some("allen", "x", length(x)) /\
    oddsmith_some("allen", "duration", length(duration)) /\
    forall(e in index_set(duration) where duration[e] < 0)(
      abort("allen: duration[\(e)] is \(duration[e]), but must be at least 0")) /\
    oddsmith_as_long("allen", "start", length(start), "relations", length(relations)) /\
    oddsmith_as_long("allen", "end", length(end), "relations", length(relations)) /\
    oddsmith_as_long("allen", "positions", length(positions), "relations", length(relations)) /\
    oddsmith_as_long("allen", "events", length(events), "relations", length(relations)) /\
    forall(w in 1..length(start) where array1d(end)[w] <= array1d(start)[w])(
      abort("allen: window \(w) must end after it starts"))
  then oddsmith_allen(x, min(index_set(x)), min(index_set(duration)), duration, total,
    [sum(r in these)(pow(2, card(allen_before..r) - 1)) | these in relations],
    start, end, positions, events)
  endif;
predicate allen_reif(array[int] of var int: x, array[int] of int: duration, var int: total,
    array[int] of set of AllenRelation: relations, array[int] of int: start, array[int] of int: end,
    array[int] of var set of int: positions, array[int] of var set of int: events,
    var bool: b) = oddsmith_unreifiable("allen");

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

function var float: oddsmith_spread(array[int] of var bool: seed, array[int] of float: weight,
    array[int] of int: from, array[int] of int: to, array[int] of float: chance) =
  let {
    set of int: nodes = index_set(weight);
    int: n = card(nodes);
  } in
  assert(oddsmith_network("expected_spread", weight, from, to, chance) /\ index_set(seed) = nodes,
    "expected_spread: seed and weight must be indexed alike",
    oddsmith_expectation(seed, weight ++ [0.0], [n],
      [v - min(nodes) | v in from] ++ [n | v in nodes],
      [v - min(nodes) | v in to] ++ [v - min(nodes) | v in nodes],
      [0 | e in 1..length(from) + n],
      [-1 | v in from] ++ [v - min(nodes) | v in nodes],
      chance ++ [0.0 | v in nodes], chance ++ [1.0 | v in nodes]));

function var float: oddsmith_supply(array[int] of var bool: reinforce, array[int] of float: weight,
    set of int: sources, array[int] of int: from, array[int] of int: to,
    array[int] of float: chance, array[int] of float: raised) =
  assert(oddsmith_network("expected_supply", weight, from, to, chance) /\
    oddsmith_as_long("expected_supply", "reinforce", length(reinforce), "from", length(from)) /\
    oddsmith_as_long("expected_supply", "raised", length(raised), "from", length(from)) /\
    oddsmith_chances("expected_supply", "raised", raised) /\
    forall(e in 1..length(from) where array1d(raised)[e] < array1d(chance)[e])(
      abort("expected_supply: raised is below chance at edge \(e); it must be at least chance")) /\
    sources subset index_set(weight),
    "expected_supply: sources is \(sources), but the nodes are \(index_set(weight))",
    let { int: first = min(index_set(weight)) } in
    oddsmith_expectation(reinforce, weight, [v - first | v in sources],
      [v - first | v in from], [v - first | v in to], [1 | v in from],
      [e - 1 | e in 1..length(from)], chance, raised));

% The nodes may be an enum. MiniZinc 2.10 wants enum2int for that, which 2.6 lacks, but both take
% an array that an enum indexes for one that integers index.
function int: oddsmith_first_index(array[int] of int: items) = min(index_set(items));
function int: oddsmith_number($$Node: node) = oddsmith_first_index(array1d(node..node, [0]));
function array[int] of int: oddsmith_numbers(array[int] of $$Node: nodes) =
  array1d(index_set(nodes), [oddsmith_number(v) | v in nodes]);

/** The expected \a weight of the nodes that the chosen seeds reach, themselves included. Edge e
  leads one way, from \a from[e] to \a to[e], and exists with \a chance[e]. */
function var float: expected_spread(array[int] of var bool: seed, array[int] of float: weight,
    array[int] of $$Node: from, array[int] of $$Node: to, array[int] of float: chance) =
  oddsmith_spread(seed, weight, oddsmith_numbers(from), oddsmith_numbers(to), chance);

/** The expected \a weight of the nodes that are connected to one of the \a sources. Edge e joins
  \a from[e] and \a to[e] both ways. It holds with \a chance[e], or with \a raised[e] if
  \a reinforce[e]; that must be at least \a chance[e]. */
function var float: expected_supply(array[int] of var bool: reinforce, array[int] of float: weight,
    set of $$Node: sources, array[int] of $$Node: from, array[int] of $$Node: to,
    array[int] of float: chance, array[int] of float: raised) =
  oddsmith_supply(reinforce, weight, {oddsmith_number(v) | v in sources},
    oddsmith_numbers(from), oddsmith_numbers(to), chance, raised);
