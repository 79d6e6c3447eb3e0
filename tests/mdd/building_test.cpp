#include <numeric>

#include "mdd/sets.hpp"

namespace oddsmith::mdd {
namespace {

/// By Myhill and Nerode, the least diagram has a node for each distinct set of endings.
std::size_t least_nodes(const Set& tuples, std::size_t arity) {
  std::size_t nodes = 0;
  for (std::size_t length = 0; length <= arity; ++length) {
    std::map<Tuple, Set> endings;
    for (const Tuple& tuple : tuples) {
      endings[{tuple.begin(), tuple.begin() + length}].emplace(tuple.begin() + length, tuple.end());
    }
    std::set<Set> distinct;
    for (const auto& [prefix, set] : endings) distinct.insert(set);
    nodes += distinct.size();
  }
  return nodes;
}

TEST(MddBuilding, ATableInAnyOrderGivesTheLeastDiagram) {
  for_seeds(400, [](Random& random) {
    const Domains domains = random_domains(random, 1 + random.below(5));
    Set tuples;
    Tuple cells;
    for (std::size_t rows = random.below(200); rows > 0; --rows) {
      for (const Tuple& values : domains) cells.push_back(values[random.below(values.size())]);
      tuples.emplace(cells.end() - domains.size(), cells.end());
    }
    const Mdd mdd = from_table(domains.size(), cells);
    expect_canonical(mdd, tuples);
    EXPECT_EQ(mdd.node_count(), least_nodes(tuples, domains.size()));
    EXPECT_EQ(count(mdd), std::to_string(tuples.size()));
    for (const Tuple& tuple : all_tuples(domains))
      ASSERT_EQ(mdd.contains(tuple), tuples.contains(tuple));
  });
}

TEST(MddBuilding, NodesThatDifferOnlyInLateArcsStayApart) {
  for_seeds(60, [](Random& random) {
    Set tuples;
    for (Value node = 0; node < 150; ++node) {
      for (Value value = 0; value < 12; ++value) {
        if (value < 6 || random.below(2) == 0) tuples.insert({node, value});
      }
    }
    expect_canonical(diagram_of(tuples, 2), tuples);
  });
}

TEST(MddBuilding, ATrieGivesItsPaths) {
  for_seeds(200, [](Random& random) {
    const Domains domains = random_domains(random, 1 + random.below(4));
    const Set tuples = random_subset(random, domains);
    std::map<Tuple, std::uint32_t> nodes = {{{}, 0}};
    std::vector<Transition> edges;
    for (const Tuple& tuple : tuples) {
      Tuple prefix;
      for (const Value value : tuple) {
        const std::uint32_t parent = nodes[prefix];
        prefix.push_back(value);
        if (nodes.emplace(prefix, nodes.size()).second)
          edges.push_back({parent, value, nodes[prefix]});
      }
    }
    std::ranges::reverse(edges);
    expect_canonical(from_trie(domains.size(), edges), tuples);
  });
  const std::vector<Transition> uneven = {{0, 1, 1}, {0, 2, 2}, {2, 1, 3}};
  for (const std::size_t arity : {1, 2, 3})
    EXPECT_THROW(std::ignore = from_trie(arity, uneven), Error);
}

TEST(MddBuilding, SeedsAndSequencesGiveTheirRanges) {
  for_seeds(300, [](Random& random) {
    const std::size_t arity = 1 + random.below(4);
    std::vector<Sequence> sequences(1 + random.below(4));
    Set tuples;
    for (Sequence& sequence : sequences) {
      sequence.seed = random_domains(random, arity);
      expect_canonical(from_seed(sequence.seed), all_tuples(sequence.seed));
      for (Tuple* bound : {&sequence.first, &sequence.last}) {
        if (random.below(4) == 0) continue;
        for (const Tuple& values : random_domains(random, arity)) bound->push_back(values.back());
      }
      tuples.merge(filtered(all_tuples(sequence.seed), [&](const Tuple& tuple) {
        return tuple >= sequence.first && (sequence.last.empty() || tuple <= sequence.last);
      }));
    }
    expect_canonical(from_sequences(sequences), tuples);
  });
}

TEST(MddBuilding, AnAutomatonGivesItsWords) {
  for_seeds(300, [](Random& random) {
    const std::size_t targets = 1 + random.below(2);
    const Automaton automaton = random_automaton(random, 1 + random.below(5), 2, targets);
    const std::size_t arity = 1 + random.below(8);
    const Set words = filtered(all_tuples(Domains(arity, {0, 1})),
                               [&](const Tuple& word) { return accepts(automaton, word); });
    const Mdd mdd = from_automaton(arity, automaton);
    expect_holds(mdd, words);
    expect_canonical(targets == 1 ? mdd : determinise(mdd), words);
    EXPECT_EQ(count(mdd), std::to_string(words.size()));
  });
}

TEST(MddBuilding, RepeatedLayersAreStoredOnce) {
  const Automaton no_two_ones = {{{0, 0, 0}, {0, 1, 1}, {1, 0, 0}}, 0, {0, 1}};
  EXPECT_EQ(count(from_automaton(98, no_two_ones)), "354224848179261915075");  // Fibonacci's 100th.
  const Automaton even = {{{0, 0, 0}, {0, 1, 1}, {1, 0, 1}, {1, 1, 0}}, 0, {0}};
  const Mdd both = apply(Operation::intersection, from_automaton(100'000, no_two_ones),
                         from_automaton(100'000, even));
  EXPECT_GT(both.arc_count(), 500'000U);
  EXPECT_LT(both.bytes(), 2000U);
}

/// Tuples whose weighted sum is at most `capacity`, with the least sum as the merged state.
StateModel knapsack(const Domains& domains, const Tuple& weights, std::int64_t capacity) {
  return {domains,
          {0},
          [=](State& sum, std::size_t at, Value value) {
            sum[0] += std::int64_t{weights[at]} * value;
            return value != 3 || sum[0] <= capacity + 5;
          },
          [=](const State& sum) { return sum[0] <= capacity; },
          [](State& into, const State& other) { into[0] = std::min(into[0], other[0]); }};
}

Relaxation random_relaxation(Random& random) {
  return {1 + random.below(5), static_cast<Grouping>(random.below(4)), random.below(4),
          random.next()};
}

void expect_relaxes(const Mdd& relaxed, const Set& exact, const Relaxation& relaxation) {
  expect_reduced(relaxed);
  EXPECT_TRUE(relaxed.deterministic());
  EXPECT_LE(relaxed.width(), relaxation.width);
  EXPECT_TRUE(std::ranges::includes(tuples_of(relaxed), exact));
}

TEST(MddBuilding, AStateModelGivesItsSolutionsOrASuperset) {
  for_seeds(400, [](Random& random) {
    const Domains domains(1 + random.below(5), {3, 0, 1});
    Tuple weights;
    while (weights.size() < domains.size()) weights.push_back(static_cast<Value>(random.below(9)));
    const std::int64_t capacity = random.below(30);
    const Set exact = filtered(all_tuples(domains), [&](const Tuple& tuple) {
      return std::inner_product(tuple.begin(), tuple.end(), weights.begin(), 0) <= capacity;
    });
    const StateModel model = knapsack(domains, weights, capacity);
    expect_canonical(from_states(model), exact);
    const Relaxation relaxation = random_relaxation(random);
    expect_relaxes(relaxed_from_states(model, relaxation), exact, relaxation);
    expect_canonical(relaxed_from_states(model, {.width = 200, .delay = relaxation.delay}), exact);
  });
}

TEST(MddRelaxing, ClosestJoinsTheStatesThatDifferLeast) {
  // The first value picks the set that the second must come from. The first three sets are kept.
  // The fourth joins the second, which has then grown too far from the last.
  const std::vector<State> sets = {{7, 8}, {0, 1, 2}, {1, 4}, {0, 1, 2, 5, 6}, {7, 9}, {1, 2}};
  const StateModel model = {{{0, 1, 2, 3, 4, 5}, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9}},
                            {},
                            [&](State& allowed, std::size_t at, Value value) {
                              if (at == 0) allowed = sets[value];
                              return at == 0 || std::ranges::count(allowed, value) > 0;
                            },
                            {},
                            [](State& into, const State& other) {
                              std::set both(into.begin(), into.end());
                              both.insert(other.begin(), other.end());
                              into.assign(both.begin(), both.end());
                            }};
  const std::vector<Tuple> joined = {{7, 8, 9},       {0, 1, 2, 5, 6}, {1, 2, 4},
                                     {0, 1, 2, 5, 6}, {7, 8, 9},       {1, 2, 4}};
  Set expected;
  for (Value first = 0; first < 6; ++first) {
    for (const Value second : joined[first]) expected.insert({first, second});
  }
  expect_canonical(relaxed_from_states(model, {.width = 3, .grouping = Grouping::closest}),
                   expected);
}

TEST(MddRelaxing, ADelayLeavesOutResidualStates) {
  // Every value must repeat the first; the state is the set of values that may.
  const StateModel model = {{{0, 1, 2}, {0, 1}, {0, 1, 2}},
                            {0},
                            [](State& seen, std::size_t at, Value value) {
                              if (at == 0) seen[0] = 1 << value;
                              return (seen[0] >> value & 1) != 0;
                            },
                            {},
                            [](State& into, const State& other) { into[0] |= other[0]; }};
  Relaxation relaxation{.width = 2};
  relaxation.group = [](std::size_t, std::span<const Candidate> nodes) {
    std::vector<std::uint32_t> groups;
    for (const Candidate& node : nodes) groups.push_back(node.state[0] == 1 ? 0 : 1);
    return groups;
  };
  EXPECT_EQ(tuples_of(relaxed_from_states(model, relaxation)),
            (Set{{0, 0, 0}, {1, 1, 1}, {1, 1, 2}, {2, 1, 1}, {2, 1, 2}}));
  relaxation.delay = 1;
  EXPECT_EQ(tuples_of(relaxed_from_states(model, relaxation)),
            (Set{{0, 0, 0}, {1, 1, 1}, {2, 1, 1}}));
}

TEST(MddRelaxing, ReductionAndApplyKeepTheWidthAndEveryTuple) {
  for_seeds(400, [](Random& random) {
    const Domains domains = random_domains(random, 2 + random.below(4));
    const Set a = random_subset(random, domains);
    const Set b = random_subset(random, domains);
    const Mdd x = diagram_of(a, domains.size());
    const Mdd y = diagram_of(b, domains.size());
    const Relaxation relaxation = random_relaxation(random);
    expect_relaxes(relax(x, relaxation), a, relaxation);
    const auto operation = static_cast<Operation>(2 * random.below(8));
    const Set exact = combined(operation, a, b, all_tuples(domains));
    expect_relaxes(relaxed_apply(operation, x, y, relaxation), exact, relaxation);
    expect_canonical(relaxed_apply(operation, x, y, {.width = 1000}), exact);
  });
}

TEST(MddBuilding, MisuseIsAnError) {
  const Mdd pair = from_seed({{1}, {2}});
  EXPECT_THROW(Mdd(0), Error);
  EXPECT_THROW(std::ignore = from_table(2, Tuple{1, 2, 3}), Error);
  EXPECT_THROW(std::ignore = from_automaton(0, {}), Error);
  EXPECT_THROW(std::ignore = from_states({}), Error);
  const auto huge = [](std::size_t, Value value) { return (std::int64_t{1} << 40U) + value; };
  EXPECT_FALSE(from_sum({{0}}, huge, 0, INT64_MAX).empty());
  EXPECT_THROW(std::ignore = from_sum({{1}}, huge, 0, INT64_MAX), Error);
  EXPECT_THROW(std::ignore = apply(Operation::set_union, pair, Mdd(3)), Error);
  EXPECT_THROW(std::ignore = apply(Operation::nand, pair, pair), Error);
  EXPECT_THROW(std::ignore = relax(pair, {.width = 0}), Error);
  EXPECT_THROW(Editor(pair).add(Tuple{1}), Error);
  EXPECT_THROW(Sampler(pair, Independent{{{{1, -0.5}}}}), Error);
  const Relaxation wrong{.group = [](auto, auto nodes) { return std::vector(nodes.size(), 1U); }};
  EXPECT_THROW(std::ignore = relax(diagram_of({{0, 0}, {1, 1}}, 2), wrong), Error);
}

}  // namespace
}  // namespace oddsmith::mdd
