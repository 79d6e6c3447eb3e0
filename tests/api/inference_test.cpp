#include "oddsmith/inference.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <numeric>
#include <sstream>

#include "model/simplify.hpp"
#include "oracle/enumeration.hpp"
#include "oracle/programs.hpp"
#include "solve/infer/infer.hpp"

namespace oddsmith {
namespace {

/// A random program without decisions, and what enumeration says of it.
struct Questioned {
  explicit Questioned(std::uint64_t seed) {
    Random random(seed);
    const oracle::ProgramRecipe recipe{.decisions = 1, .cycles = seed % 2 == 0};
    std::istringstream lines(seed % 6 == 0 ? oracle::random_guarded_program(random, recipe)
                                           : oracle::random_program(random, recipe));
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with("?::")) line.replace(0, 1, "0.35");
      if (line.find_first_of("{#") == std::string::npos && !line.starts_with("query") &&
          !line.starts_with("utility"))
        source.text += line + "\n";
    }
    source.text += ":- unknown(fail).\nquery(a0). query(a1). query(a2).\n";
    logic::Request request;
    request.task = logic::Task::infer;
    model = Job({}).load({&source, 1}, request).model;
    truth = oracle::evaluate(model, {});
  }

  /// Of all these together, given the evidence or else before it.
  [[nodiscard]] double chance(const std::vector<Literal>& all, bool is_given) const {
    Model other = model;
    const NodeId both = other.formula.add_atom(0);
    other.formula.add_rule(both, all);
    other.queries = {{"", Literal(both), {}}};
    if (!is_given) other.evidence.clear();
    return oracle::evaluate(other, {}).queries[0];
  }

  Source source{"case.pl", ""};
  Model model;
  oracle::Evaluation truth;
};

TEST(Inference, AgreesWithEnumerationByEveryCompiler) {
  std::map<std::string, int> answered;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Questioned given(seed);
    SCOPED_TRACE(given.source.text);
    if (!given.truth.possible) {
      EXPECT_THROW(static_cast<void>(posteriors({{given.source}})), Error);
      continue;
    }
    std::vector<Literal> evidence;
    for (const NamedEvent& each : given.model.evidence) evidence.push_back(each.event);
    const double likelihood = given.chance(evidence, false);
    for (const std::string diagram : {"auto", "bdd", "sdd", "factors", "search"}) {
      if (seed % 2 == 0 && diagram.size() > 4) continue;
      Options options;
      options.settings["diagram"] = diagram;
      const Posteriors found = posteriors({{given.source}}, options);
      ASSERT_EQ(found.guarantee, Guarantee::exact);
      EXPECT_NEAR(found.evidence.value().probability, likelihood, 1e-11 * likelihood) << diagram;
      for (std::size_t i = 0; i < given.truth.queries.size(); ++i)
        EXPECT_NEAR(found.queries[i].probability, given.truth.queries[i], 1e-11) << diagram;
      ++answered[diagram];
    }
  }
  EXPECT_GT(answered["search"], 150);
}

TEST(Inference, BoundsHoldHoweverLittleWorkIsDone) {
  int statistical = 0;
  int missed = 0;
  int open = 0;
  for (std::uint64_t seed = 0; seed < 900; ++seed) {
    const Questioned given(seed);
    if (!given.truth.possible) continue;
    Options options;
    options.seed = seed;
    const Job job(options);
    const Posteriors found = inference::infer_roughly(simplify(given.model, job.limits()), nullptr,
                                                      inference::Known(given.truth.queries.size()),
                                                      seed % 3 == 0 ? 1e-6 : 1e-5, job);
    bool holds = true;
    for (std::size_t i = 0; const auto& [low, high] : found.bounds) {
      const double exact = given.truth.queries[i++];
      holds &= low <= exact + 1e-13 && exact <= high + 1e-13;
      open += high - low > 1e-6 ? 1 : 0;
    }
    EXPECT_TRUE(holds || found.guarantee == Guarantee::statistical) << given.source.text;
    statistical += found.guarantee == Guarantee::statistical ? 1 : 0;
    missed += holds ? 0 : 1;
  }
  EXPECT_GT(statistical, 30);
  EXPECT_GT(open, 100);
  EXPECT_LE(missed, 1 + statistical / 12);
}

TEST(Inference, SamplesPassAChiSquaredTest) {
  constexpr std::size_t count = 2000;
  double statistic = 0;
  double freedom = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Questioned given(seed);
    if (!given.truth.possible) continue;
    Options options;
    options.seed = seed;
    std::map<std::vector<bool>, double> seen;
    for (const std::vector<bool>& world : sample({{given.source}}, count, false, options).worlds)
      ++seen[world];
    for (unsigned bits = 0; bits < 8; ++bits) {
      std::vector<bool> world;
      std::vector<Literal> literals;
      for (const NamedEvent& query : given.model.queries) {
        world.push_back((bits >> world.size() & 1U) != 0);
        literals.push_back(world.back() ? query.event : ~query.event);
      }
      const double expected = count * given.chance(literals, true);
      EXPECT_TRUE(expected > 0 || seen[world] == 0) << given.source.text;
      if (expected < 5) continue;
      statistic += std::pow(seen[world] - expected, 2) / expected;
      freedom += 1 - expected / count;
    }
  }
  EXPECT_GT(freedom, 50);
  EXPECT_NEAR(statistic, freedom, 4 * std::sqrt(2 * freedom));
}

/// Tries each world, as a formula without chance.
double likeliest_world(const Model& model) {
  const Formula& formula = model.formula;
  std::vector<std::uint32_t> picks(formula.variables().size());
  for (double best = 0;;) {
    Model certain = model;
    certain.formula = Formula();
    Probability weight = 1;
    for (NodeId node = 1; node < formula.size(); ++node) {
      certain.formula.add_atom(0);
      for (const std::span<const Literal> body : formula.rules(node))
        certain.formula.add_rule(node, body);
    }
    for (std::size_t i = 0; const Formula::Variable& variable : formula.variables()) {
      const std::uint32_t pick = picks[i++];
      weight *= pick < variable.count ? formula.probability(variable.first + pick)
                                      : formula.leftover(variable);
      if (pick < variable.count) certain.formula.add_rule(variable.first + pick, {});
    }
    if (weight > best && oracle::evaluate(certain, {}).possible) best = static_cast<double>(weight);
    std::size_t at = 0;
    for (; at < picks.size() && ++picks[at] > formula.variables()[at].count; ++at) picks[at] = 0;
    if (at == picks.size()) return best;
  }
}

TEST(Inference, TheLikeliestAssignmentsAreThoseOfEnumeration) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Questioned given(seed);
    if (!given.truth.possible) continue;
    SCOPED_TRACE(given.source.text);
    const auto joint = [&](unsigned bits) {
      std::vector<Literal> all;
      for (const NamedEvent& query : given.model.queries)
        all.push_back((bits >> all.size() & 1U) != 0 ? query.event : ~query.event);
      for (const NamedEvent& each : given.model.evidence) all.push_back(each.event);
      return std::log10(given.chance(all, false));
    };
    double best = -unlimited;
    for (unsigned bits = 0; bits < 8; ++bits) best = std::max(best, joint(bits));
    const double world = std::log10(likeliest_world(given.model));
    for (const char* diagram : {"auto", "bdd"}) {
      Options options;
      options.settings = {{"diagram", diagram},
                          {"elimination.first-entries", seed % 4 < 2 ? "1" : "64"}};
      EXPECT_NEAR(mpe({{given.source}}, options).log10_probability, world, 1e-9) << diagram;
      const Likeliest found = map({{given.source}}, options);
      unsigned bits = 0;
      for (unsigned i = 0; i < 3; ++i) bits |= (found.assignment[i].value == "true" ? 1U : 0U) << i;
      EXPECT_EQ(found.status, Status::optimal);
      EXPECT_NEAR(found.log10_probability, best, 1e-9) << diagram;
      EXPECT_NEAR(joint(bits), best, 1e-9) << diagram;
    }
  }
}

TEST(Inference, TheLikeliestWorldIsBoundedWhereNoDiagramFits) {
  int stopped = 0;
  int found_all_the_same = 0;
  for (std::uint64_t seed = 0; seed < 400 && stopped < 8; seed += 2) {
    const Questioned given(seed);
    if (!given.truth.possible) continue;
    SCOPED_TRACE(given.source.text);
    Options options;
    options.settings = {{"bdd.max-nodes", "1"}};
    options.time_limit = 0.2;
    const Likeliest found = mpe({{given.source}}, options);
    const double world = std::log10(likeliest_world(given.model));
    EXPECT_LE(found.log10_probability, world + 1e-9);
    EXPECT_GE(found.bound, world - 1e-9);
    if (found.status == Status::optimal) continue;
    ++stopped;
    found_all_the_same += found.log10_probability > world - 1e-9 ? 1 : 0;
  }
  EXPECT_EQ(stopped, 8);
  EXPECT_GE(found_all_the_same, 6);
}

TEST(Inference, ProofsAddUpToTheProbability) {
  int several = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Questioned given(seed);
    if (!given.truth.possible) continue;
    const Explanation found = explain(given.source, 1'000'000);
    for (std::size_t i = 0; const Explanation::Query& query : found.queries) {
      double sum = 0;
      for (const Explanation::Proof& proof : query.proofs) sum += proof.probability;
      EXPECT_TRUE(query.is_complete);
      EXPECT_NEAR(sum, given.truth.queries[i++], 1e-10) << given.source.text;
      several += query.proofs.size() > 1 ? 1 : 0;
    }
  }
  EXPECT_GT(several, 100);
}

}  // namespace
}  // namespace oddsmith
