% Checks on the arguments of oddsmith.mzn. Each holds, or stops the flattening at the model's line.
% `name` is the predicate that the model called, and `what` is the argument.

test oddsmith_some(string: name, string: what, int: size) =
  assert(size > 0, name ++ ": " ++ what ++ " must not be empty");

test oddsmith_as_long(string: name, string: what, int: size, string: other, int: wanted) =
  assert(size = wanted,
    name ++ ": " ++ what ++ " has length \(size), but " ++ other ++ " has length \(wanted)");

test oddsmith_among(string: name, string: what, array[int] of int: items, string: kind,
    set of int: known) =
  forall(i in index_set(items) where not (items[i] in known))(
    abort(name ++ ": " ++ what ++ "[\(i)] is \(items[i]), which is not " ++ kind ++ " (\(known))"));

test oddsmith_chance(string: name, string: what, float: chance) =
  assert(chance >= 0.0 /\ chance <= 1.0,
    name ++ ": " ++ what ++ " is \(chance), which is not from 0 to 1");

test oddsmith_chances(string: name, string: what, array[int] of float: chance) =
  forall(i in index_set(chance) where chance[i] < 0.0 \/ chance[i] > 1.0)(
    oddsmith_chance(name, what ++ "[\(i)]", chance[i]));

test oddsmith_likelihood(string: name, string: what, array[int] of float: chance,
    float: least, float: most) =
  forall([oddsmith_some(name, what, length(chance)), oddsmith_chances(name, what, chance),
    assert(least >= 0.0 /\ most >= 0.0, name ++ ": least and most must be at least 0")]);

test oddsmith_diagram(string: name, int: arity, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
  oddsmith_some(name, "x", arity) /\
  assert(index_set(level) = 1..N, name ++ ": level must be indexed by 1..N") /\
  assert(N > 0 /\ level[1] = 1, name ++ ": the root, node 1, must be at level 1") /\
  assert(index_set(from) = 1..E /\ index_set(label) = 1..E /\ index_set(to) = 1..E,
    name ++ ": from, label and to must be indexed by 1..E") /\
  oddsmith_among(name, "from", from, "a node", 1..N) /\
  oddsmith_among(name, "to", to, "a node", 0..N) /\
  forall(e in 1..E where level[from[e]] != if to[e] = 0 then arity else level[to[e]] - 1 endif)(
    abort(name ++ ": edge \(e) must lead one level down, or from level \(arity) to node 0"));

test oddsmith_automaton(string: name, int: Q, int: S, array[int, int] of int: d, int: q0,
    set of int: F) =
  assert(index_set_1of2(d) = 1..Q /\ index_set_2of2(d) = 1..S,
    name ++ ": d must be indexed by 1..Q and 1..S") /\
  forall(q in 1..Q, s in 1..S where not (d[q, s] in 0..Q))(
    abort(name ++ ": d[\(q), \(s)] is \(d[q, s]), which is neither 0 nor a state (1..\(Q))")) /\
  assert(q0 in 1..Q, name ++ ": q0 is \(q0), which is not a state (1..\(Q))") /\
  assert(F subset 1..Q, name ++ ": F is \(F), but the states are 1..\(Q)");

test oddsmith_network(string: name, array[int] of float: weight,
    array[int] of int: from, array[int] of int: to, array[int] of float: chance) =
  oddsmith_some(name, "weight", length(weight)) /\
  forall(v in index_set(weight) where weight[v] < 0.0 \/ weight[v] > 1e100)(
    abort(name ++ ": weight[\(v)] is \(weight[v]), which is not from 0 to 1e100")) /\
  oddsmith_as_long(name, "to", length(to), "from", length(from)) /\
  oddsmith_as_long(name, "chance", length(chance), "from", length(from)) /\
  oddsmith_among(name, "from", from, "an index of weight", index_set(weight)) /\
  oddsmith_among(name, "to", to, "an index of weight", index_set(weight)) /\
  oddsmith_chances(name, "chance", chance);

test oddsmith_unreifiable(string: name) =
  abort(name ++ " cannot be reified: it must hold outright, and not under not, \\/, -> or <->");
