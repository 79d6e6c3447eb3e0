#include <cmath>

#include "mdd/sets.hpp"

namespace oddsmith::mdd {
namespace {

TEST(MddQueries, ListingAndTheCheapestPathAgreeWithSets) {
  for_seeds(300, [](Random& random) {
    const Domains domains = random_domains(random, 1 + random.below(5));
    const Set tuples = random_subset(random, domains);
    const Mdd mdd = diagram_of(tuples, domains.size());
    std::vector<Tuple> listed;
    for_each_tuple(mdd, [&](const Tuple& tuple) { return listed.push_back(tuple), true; });
    EXPECT_TRUE(std::ranges::equal(listed, tuples));

    const auto cost = [salt = random.next()](std::size_t at, Value value) {
      const std::uint32_t dice = Random(salt + 1000 * at + value).below(12);
      return dice == 0 ? HUGE_VAL : dice - 6.0;
    };
    const auto total = [&](const Tuple& tuple) {
      double sum = 0;
      for (std::size_t at = 0; at < tuple.size(); ++at) sum += cost(at, tuple[at]);
      return sum;
    };
    double least = HUGE_VAL;
    for (const Tuple& tuple : tuples) least = std::min(least, total(tuple));
    const std::optional<Path> path = cheapest(mdd, cost);
    ASSERT_EQ(path.has_value(), least < HUGE_VAL);
    if (!path) return;
    EXPECT_EQ(path->cost, least);
    EXPECT_EQ(total(path->tuple), least);
    EXPECT_TRUE(tuples.contains(path->tuple));
  });
}

TEST(MddQueries, CountsHaveAnySize) {
  const Domains digits(500, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9});
  EXPECT_EQ(count(from_seed(digits)), "1" + std::string(500, '0'));
  EXPECT_EQ(count(negate(digits, from_table(500, Tuple(500, 7)))), std::string(500, '9'));
}

Distribution random_distribution(Random& random, const Domains& domains) {
  const auto pmf = [&] {
    Pmf masses;
    for (const Tuple& values : domains) {
      for (const Value value : values) {
        if (random.below(8) != 0) masses[value] = random.below(6);
      }
    }
    return masses;
  };
  const std::uint32_t kind = random.below(4);
  if (kind == 0) return Uniform();
  if (kind == 1) {
    Independent independent{std::vector<Pmf>(random.below(2) == 0 ? 1 : domains.size())};
    std::ranges::generate(independent.variables, pmf);
    return independent;
  }
  MarkovChain chain{pmf(), {}};
  for (const auto& [value, weight] : pmf()) chain.next[value] = pmf();
  return chain;
}

double weight_of(const Tuple& tuple, Distribution distribution) {
  double weight = 1;
  for (std::size_t at = 0; at < tuple.size(); ++at) {
    if (auto* pmfs = std::get_if<Independent>(&distribution)) {
      weight *= pmfs->variables[at % pmfs->variables.size()][tuple[at]];
    } else if (auto* chain = std::get_if<MarkovChain>(&distribution)) {
      weight *= (at == 0 ? chain->start : chain->next[tuple[at - 1]])[tuple[at]];
    }
  }
  return weight;
}

/// Only the tuples that have a chance.
std::map<Tuple, double> exact_chances(const Set& tuples, const Distribution& distribution) {
  std::map<Tuple, double> chances;
  double total = 0;
  for (const Tuple& tuple : tuples) {
    if (const double weight = weight_of(tuple, distribution); weight > 0)
      total += chances[tuple] = weight;
  }
  for (auto& [tuple, chance] : chances) chance /= total;
  return chances;
}

void expect_chi_squared(Sampler& sampler, const std::map<Tuple, double>& chances) {
  if (chances.empty()) {
    EXPECT_FALSE(sampler.draw());
    return;
  }
  constexpr int draws = 10'000;
  std::map<Tuple, int> seen;
  for (int draw = 0; draw < draws; ++draw) ++seen[sampler.draw().value_or(Tuple())];
  for (const auto& [tuple, times] : seen) ASSERT_TRUE(chances.contains(tuple));
  // Rare tuples are pooled with the next ones, until 30 draws are expected.
  double statistic = 0;
  double cells = 0;
  double expected = 0;
  double observed = 0;
  for (const auto& [tuple, chance] : chances) {
    expected += chance * draws;
    observed += seen[tuple];
    if (expected < 30) continue;
    statistic += std::pow(std::exchange(observed, 0) - expected, 2) / expected;
    expected = 0;
    ++cells;
  }
  // Wilson and Hilferty's quantile, five standard deviations out.
  const double spread = 2 / (9 * cells);
  EXPECT_LT(statistic, cells * std::pow(1 - spread + 5 * std::sqrt(spread), 3));
}

void expect_samples(Sampler& sampler, const Set& tuples, const Domains& domains,
                    const Distribution& distribution) {
  const std::map<Tuple, double> chances = exact_chances(tuples, distribution);
  for (const Tuple& tuple : all_tuples(domains)) {
    ASSERT_NEAR(std::exp(sampler.log_probability(tuple)),
                chances.contains(tuple) ? chances.at(tuple) : 0, 1e-12);
  }
  expect_chi_squared(sampler, chances);
}

TEST(MddSampling, DrawsFollowTheExactDistribution) {
  for_seeds(120, [](Random& random) {
    const Domains domains = random_domains(random, 1 + random.below(4));
    const Set tuples = random_subset(random, domains);
    const Distribution distribution = random_distribution(random, domains);
    // The two halves overlap, so some tuples have two paths, and must not count twice.
    const Set some = filtered(tuples, [&](const Tuple&) { return random.below(2) == 0; });
    const std::vector parts = {diagram_of(tuples, domains.size()),
                               diagram_of(some, domains.size())};
    Sampler sampler(nondeterministic_union(parts), distribution, random.next());
    expect_samples(sampler, tuples, domains, distribution);
  });
}

TEST(MddSampling, DrawsFollowAnEditor) {
  for_seeds(25, [](Random& random) {
    const Domains domains(4, {0, 1, 2});
    Set tuples = random_subset(random, domains);
    const Distribution distribution = random_distribution(random, domains);
    Editor editor(diagram_of(tuples, 4));
    Sampler sampler(editor, distribution, random.next());
    for (int step = 1; step <= 2100; ++step) {  // Enough for several sweeps.
      Tuple tuple;
      while (tuple.size() < 4) tuple.push_back(static_cast<Value>(random.below(3)));
      ASSERT_TRUE(tuples.erase(tuple) > 0 ? editor.remove(tuple)
                                          : tuples.insert(tuple).second && editor.add(tuple));
      if (const std::optional<Tuple> drawn = sampler.draw()) {
        ASSERT_TRUE(tuples.contains(*drawn));
      }
      if (step % 700 == 0) expect_samples(sampler, tuples, domains, distribution);
    }
  });
}

TEST(MddSampling, LongSequencesNeitherUnderflowNorOverflow) {
  constexpr std::size_t length = 20'000;
  Tuple cells(length, 0);
  cells.resize(2 * length, 1);
  const Mdd two = from_table(length, cells);
  const Tuple zeros(length, 0);
  const MarkovChain chain = {{{0, 1}, {1, 3}}, {{0, {{0, 1e-300}}}, {1, {{1, 1e-300}}}}};
  EXPECT_NEAR(Sampler(two, chain).log_probability(zeros), std::log(0.25), 1e-9);
  Sampler lopsided(two, Independent{{{{0, 1e-9}, {1, 1e-8}}}});
  EXPECT_NEAR(lopsided.log_probability(zeros), length * std::log(0.1), 1e-6);
  EXPECT_EQ(lopsided.draw(), Tuple(length, 1));
  Sampler uniform(from_seed(Domains(length, {0, 1})));
  EXPECT_NEAR(std::ranges::count(uniform.draw().value_or(zeros), 1), length / 2.0, 400);
}

}  // namespace
}  // namespace oddsmith::mdd
