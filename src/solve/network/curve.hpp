#pragma once

#include <functional>

#include "read/problem/pose.hpp"
#include "solve/network/picture.hpp"
#include "solve/network/questions.hpp"

/// What a plan is set beside. Budgets here include the forced choices.
namespace oddsmith {

/// Those of `Questions` that a curve asks.
struct CurveQuestions {
  std::function<Outcome(double budget, const Plan& start, const Slice&)> best;
  std::function<Outcome(const Plan&, const Slice&)> score;
  std::function<Plan(double budget, const Slice&)> greedy;
  /// For a problem with requirements: `Questions::trimmed`.
  std::function<std::optional<Outcome>(Outcome, double budget)> trimmed = {};
};

struct Curve {
  std::vector<CurvePoint> points;  ///< Less those that there was no time for.
  /// A plan within the whole budget whose exact value, that of the last point, beats the known one.
  std::optional<Plan> better;
};

/// The best value at each budget up to `budget`, where `known` has it already if it is set. Costs
/// that would make more than `most_points` are taken in larger steps.
[[nodiscard]] Curve budget_curve(const CurveQuestions& questions, const Posed& posed, double budget,
                                 const Outcome* known, std::size_t most_points,
                                 const Limits& limits);

/// Greedy, and choosing by degree. One that a limit cuts short is left out.
[[nodiscard]] std::vector<Picture::Rival> rivals(Questions& questions, const Posed& posed,
                                                 const network::Graph& graph, double budget,
                                                 const Outcome& own, const Limits& limits);

}  // namespace oddsmith
