#include <cmath>
#include <numeric>

#include "mdd_cp/judge.hpp"

namespace oddsmith::gecode {
namespace {

int sum_of(const Tuple& tuple) { return std::accumulate(tuple.begin(), tuple.end(), 0); }

/// Eighths, so that products are exact and often lie on a bound. Some are 0 or left out.
mdd::Pmf eighths(Random& random) {
  mdd::Pmf chances;
  for (const int value : most_of(random, 0, 3)) chances[value] = random.below(9) / 8.0;
  return chances;
}

double chance_of(const mdd::Pmf& chances, int value) {
  return chances.contains(value) ? chances.at(value) : 0;
}

/// Keeps the tuples within bounds that it takes from among their own probabilities.
Likelihood keep_likely(Random& random, Set& tuples,
                       const std::function<double(const Tuple&)>& chance) {
  std::vector<double> all = {0, 1};
  for (const Tuple& tuple : tuples) all.push_back(chance(tuple));
  const auto [least, most] =
      std::minmax(all[random.below(all.size())], all[random.below(all.size())]);
  const Likelihood bounds = {random.below(4) == 0 ? 0 : least, random.below(4) == 0 ? 1 : most};
  std::erase_if(tuples, [&](const Tuple& tuple) {
    return chance(tuple) < bounds.least || chance(tuple) > bounds.most;
  });
  return bounds;
}

Strength strength_for(Likelihood bounds) {
  return bounds.least == 0 || bounds.most == 1 ? Strength::arc_consistent : Strength::sound;
}

TEST(GenericSum, HoldsTheTuplesWithinItsBounds) {
  for_seeds(150, [](Random& random) {
    const Domains domains = domains_within(random, between(random, 1, 5), -2, 2);
    const int twist = between(random, -3, 3);
    const auto term = [&](std::size_t at, int value) {
      return value * (value + twist * static_cast<int>(at));
    };
    const int low = between(random, -8, 12);
    const int high = low + between(random, -1, 5);
    const Set solutions = filtered(all_tuples(domains), [&](const Tuple& tuple) {
      int sum = 0;
      for (std::size_t at = 0; at < tuple.size(); ++at) sum += term(at, tuple[at]);
      return low <= sum && sum <= high;
    });
    const mdd::Mdd sums = mdd::from_sum(domains, term, low, high);
    EXPECT_EQ(mdd::count(sums), std::to_string(solutions.size()));
    judge(random, domains, solutions, Strength::arc_consistent,
          [&](Trial& home, const IntVarArgs& x) { path(home, x, Diagram(sums)); });
  });
}

TEST(Dispersion, IsSoundAsACostAndArcConsistentByIntersection) {
  for_seeds(150, [](Random& random) {
    const int arity = between(random, 1, 5);
    const int mean = between(random, -1, 1);
    const int power = between(random, 1, 3);
    Domains domains = domains_within(random, arity, -2, 3);
    const Set tuples = all_tuples(domains);
    domains.push_back(most_of(random, between(random, -1, 4), between(random, 4, 20)));
    const Set solutions = extended(tuples, domains.back(), [&](const Tuple& tuple, int deviation) {
      for (const int value : tuple) {
        const int gap = std::abs(value - mean);
        deviation -= gap * (power > 1 ? gap : 1) * (power > 2 ? gap : 1);
      }
      return deviation == 0 && sum_of(tuple) == mean * arity;
    });
    for (const CostMethod method : {CostMethod::bounds, CostMethod::intersection}) {
      judge(random, domains, solutions,
            method == CostMethod::bounds ? Strength::sound : Strength::arc_consistent,
            [&](Trial& home, const IntVarArgs& x) {
              dispersion(home, first(x, arity), mean, power, x[arity], method);
            });
    }
  });
}

/// Posts on unbounded variables, and only then ties them to `x`.
void post_wide(Trial& home, const IntVarArgs& x,
               const std::function<void(const IntVarArgs&)>& post) {
  const IntVarArgs wide(home, x.size(), Gecode::Int::Limits::min, Gecode::Int::Limits::max);
  post(wide);
  for (int at = 0; at < x.size(); ++at)
    Gecode::rel(home, wide[at], Gecode::IRT_EQ, x[at], Gecode::IPL_DOM);
}

TEST(Dispersion, FallsBackOnPlainSums) {
  for_seeds(100, [](Random& random) {
    const int arity = between(random, 3, 5);
    const int mean = between(random, -1, 1);
    const int power = between(random, 1, 3);
    Domains domains = domains_within(random, arity, -2, 3);
    const Set tuples = all_tuples(domains);
    domains.push_back(most_of(random, -1, 20));
    const Set solutions = extended(tuples, domains.back(), [&](const Tuple& tuple, int deviation) {
      for (const int value : tuple)
        deviation -= static_cast<int>(std::lround(std::pow(std::abs(value - mean), power)));
      return deviation == 0 && sum_of(tuple) == mean * arity;
    });
    judge(random, domains, solutions, Strength::sound, [&](Trial& home, const IntVarArgs& x) {
      post_wide(home, x, [&](const IntVarArgs& wide) {
        dispersion(home, first(wide, arity), mean, power, wide[arity]);
      });
    });
  });
  Trial home(Domains(1, {0}));
  const IntVarArgs wide(home, 10, 0, 10'000);
  EXPECT_THROW(dispersion(home, wide, 5000, 2, {home, 0, 1 << 30}, CostMethod::bounds), Error);
}

TEST(Pmf, FallsBackOnAPlainSum) {
  mdd::Pmf chances;
  for (int value = 0; value < 1100; ++value) chances[value] = value == 1 ? 0.5 : 0.25;
  for_seeds(1, [&](Random& random) {
    judge(random, {{0, 1}, {0, 1}, {0, 1, 2}}, {{0, 1, 1}, {1, 0, 1}}, Strength::sound,
          [&](Trial& home, const IntVarArgs& x) {
            post_wide(home, x, [&](const IntVarArgs& wide) {
              pmf(home, first(wide, 2), chances, wide[2], {0.1, 0.2});
            });
          });
  });
}

TEST(MddProbability, KeepsThePathsWithinItsBounds) {
  for_seeds(300, [](Random& random) {
    const int arity = between(random, 1, 4);
    Set rows = mdd::random_subset(random, domains_within(random, arity, 0, 3));
    const Diagram diagram(mdd::from_table(arity, cells_of(rows)));
    mdd::Independent chances{std::vector<mdd::Pmf>(random.below(2) == 0 ? 1 : arity)};
    for (mdd::Pmf& one : chances.variables) one = eighths(random);
    const Likelihood bounds = keep_likely(random, rows, [&](const Tuple& tuple) {
      double product = 1;
      for (std::size_t at = 0; at < tuple.size(); ++at)
        product *= chance_of(chances.variables[at % chances.variables.size()], tuple[at]);
      return product;
    });
    judge(random, domains_within(random, arity, 0, 4), rows, strength_for(bounds),
          [&](Trial& home, const IntVarArgs& x) {
            path_probability(home, x, diagram, chances, bounds);
          });
  });
}

TEST(MddMarkovProcess, KeepsThePathsWithinItsBounds) {
  for_seeds(300, [](Random& random) {
    const int arity = between(random, 1, 4);
    Set rows = mdd::random_subset(random, domains_within(random, arity, 0, 3));
    const Diagram diagram(mdd::from_table(arity, cells_of(rows)));
    mdd::MarkovChain chain{eighths(random), {}};
    for (const int value : most_of(random, 0, 3)) chain.next[value] = eighths(random);
    auto next = chain.next;
    const Likelihood bounds = keep_likely(random, rows, [&](const Tuple& tuple) {
      double product = chance_of(chain.start, tuple[0]);
      for (int at = 1; at < arity; ++at) product *= chance_of(next[tuple[at - 1]], tuple[at]);
      return product;
    });
    judge(random, domains_within(random, arity, 0, 4), rows, strength_for(bounds),
          [&](Trial& home, const IntVarArgs& x) {
            path_probability(home, x, diagram, chain, bounds);
          });
  });
}

TEST(Pmf, TiesTheLikelyTuplesToTheirSum) {
  for_seeds(300, [](Random& random) {
    const int arity = between(random, 1, 4);
    const mdd::Pmf chances = eighths(random);
    Domains domains = domains_within(random, arity, 0, 4);
    Set tuples = filtered(all_tuples(domains), [&](const Tuple& tuple) {
      return std::ranges::all_of(tuple, [&](int value) { return chances.contains(value); });
    });
    const Likelihood bounds = keep_likely(random, tuples, [&](const Tuple& tuple) {
      double product = 1;
      for (const int value : tuple) product *= chances.at(value);
      return product;
    });
    domains.push_back(most_of(random, between(random, 0, arity), 3 * arity));
    const Set solutions = extended(
        tuples, domains.back(), [](const Tuple& tuple, int sum) { return sum_of(tuple) == sum; });
    judge(random, domains, solutions, strength_for(bounds), [&](Trial& home, const IntVarArgs& x) {
      pmf(home, first(x, arity), chances, x[arity], bounds);
    });
  });
}

}  // namespace
}  // namespace oddsmith::gecode
