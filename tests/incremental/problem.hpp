#pragma once

#include <algorithm>

#include "api/helpers.hpp"
#include "oracle/enumeration.hpp"
#include "solve/solve.hpp"

namespace oddsmith::testing {

/// A program, with the optimum that enumerating all strategies and worlds gives.
struct Problem {
  explicit Problem(std::string text) : source(program(std::move(text))) {
    logic::Request request;
    request.every_decision = true;
    model = logic::load({&source, 1}, request, Limits()).model;
    optimum = oracle::optimum(model);
  }

  /// Holds a result against the oracle, whether or not the search was stopped.
  void check(const Result& result) const {
    SCOPED_TRACE(result.method);
    const double sign = model.minimize ? -1 : 1;
    EXPECT_FALSE(result.status == Status::infeasible && optimum);
    if (optimum) {
      EXPECT_GE(sign * result.bound.value_or(NAN), sign * *optimum - tolerance(*optimum));
    }
    if (result.status == Status::unknown || result.status == Status::infeasible) return;
    Strategy strategy;
    for (const std::string& name : model.decision_names)
      strategy.push_back(std::ranges::binary_search(result.strategy, name) ? 1 : 0);
    const oracle::Evaluation truth = oracle::evaluate(model, strategy);
    EXPECT_TRUE(truth.feasible);
    EXPECT_NEAR(result.objective.value_or(NAN), truth.objective, tolerance(truth.objective));
    if (result.status == Status::optimal) {
      EXPECT_NEAR(truth.objective, optimum.value_or(NAN), tolerance(truth.objective));
    }
    for (std::size_t i = 0; i < truth.queries.size(); ++i)
      EXPECT_NEAR(chance_of(result.queries, model.queries[i].name), truth.queries[i], 1e-12);
  }

  /// Solves and checks. Returns nothing if the method declines.
  [[nodiscard]] std::optional<Result> solved(Options options) const {
    bool blurred = false;
    options.on_warning = [&](const std::string& line) {
      blurred |= line.find("could only be computed") != std::string::npos;
    };
    try {
      Result result = solve(source, options);
      check(result);
      EXPECT_TRUE(blurred || result.status == (optimum ? Status::optimal : Status::infeasible));
      return result;
    } catch (const Error& error) {
      if (error.kind() != "Unsupported") {
        EXPECT_EQ(error.kind(), "InconsistentEvidenceError") << error.what();
        EXPECT_FALSE(optimum);
      }
      return std::nullopt;
    }
  }

  Source source;
  Model model;
  std::optional<double> optimum;
};

}  // namespace oddsmith::testing
