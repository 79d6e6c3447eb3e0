#pragma once

#include <fmt/core.h>

#include <algorithm>

#include "api/helpers.hpp"
#include "oracle/enumeration.hpp"
#include "oracle/programs.hpp"
#include "read/logic/load.hpp"

namespace oddsmith::testing {

/// A random general program, and the judging of a solve by enumeration.
struct ProgramCase {
  ProgramCase(std::uint64_t seed, int decisions) {
    Random random(seed);
    const auto write =
        seed % 7 == 6 && decisions <= 2 ? oracle::random_guarded_program : oracle::random_program;
    source = program(write(random, {decisions, seed % 2 == 0, seed % 3 != 0, seed % 5 < 3}));
    logic::Request request;
    request.every_decision = true;
    model = logic::load({&source, 1}, request, Limits()).model;
    trace = fmt::format("seed {}:\n{}", seed, source.text);
  }

  [[nodiscard]] Strategy strategy_of(const Result& result) const {
    Strategy strategy;
    for (const std::string& name : model.decision_names) {
      strategy.push_back(std::ranges::binary_search(result.strategy, name) ? 1 : 0);
    }
    return strategy;
  }

  /// Returns false if the options do not apply to this program.
  [[nodiscard]] bool check(Options options, std::optional<double> optimum) const {
    bool blurred = false;
    options.on_warning = [&](const std::string& line) {
      blurred |= line.find("could only be computed") != std::string::npos;
    };
    Result result;
    try {
      result = solve(source, options);
    } catch (const Error& error) {
      if (error.kind() == "Unsupported" && (options.method != "auto" || !options.settings.empty()))
        return false;
      EXPECT_EQ(error.kind(), "InconsistentEvidenceError") << error.what();
      EXPECT_FALSE(optimum);
      return true;
    }
    // Telling an optimum of 0 from a tiny one may take more than the forced representation or
    // method.
    if (blurred && !options.settings.empty() && result.status == Status::feasible) return false;
    EXPECT_EQ(result.status, optimum ? Status::optimal : Status::infeasible) << options.method;
    if (!optimum || result.status != Status::optimal) return true;
    EXPECT_NEAR(result.objective.value_or(NAN), *optimum, tolerance(*optimum)) << options.method;
    const oracle::Evaluation truth = oracle::evaluate(model, strategy_of(result));
    EXPECT_TRUE(truth.feasible);
    EXPECT_NEAR(truth.objective, *optimum, tolerance(*optimum));
    for (std::size_t i = 0; i < truth.queries.size(); ++i) {
      EXPECT_NEAR(chance_of(result.queries, model.queries[i].name), truth.queries[i], 1e-12);
    }
    return true;
  }

  Source source;
  Model model;
  std::string trace;
};

}  // namespace oddsmith::testing
