#pragma once

#include <memory>
#include <optional>

#include "model/goal.hpp"
#include "support/limits.hpp"
#include "support/refusal.hpp"

namespace oddsmith {

/// What is asked, free of where it came from: a goal over the events of a formula or of a network.
/// Each compiler and method takes the view of it that it needs, which is worked out once.
class Problem {
 public:
  /// Simplifies a program. The model outlives the problem, as messages speak of it.
  Problem(const Model& written, const Limits& limits);
  /// Requires: a program is simplified.
  explicit Problem(Model model, Negations negations = Negations::subtract);
  /// Likewise, where only the probabilities of these events are wanted.
  Problem(Model model, std::vector<Literal> events);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Model& written() const { return written_ != nullptr ? *written_ : model_; }
  [[nodiscard]] const Goal& goal() const { return goal_; }
  /// -1 where the model minimises, and else 1.
  [[nodiscard]] double sign() const { return model_.minimize ? -1 : 1; }
  /// For a message that has no better place.
  [[nodiscard]] Location where() const { return {model_.name, 1, 1}; }

  /// Puts another question to a network. The goal's events stay as they are.
  void ask(Sum objective, bool minimize, std::vector<Constraint> constraints,
           std::optional<std::int64_t> budget);

  /// In normal form, for the goal's events and then those of the evidence.
  [[nodiscard]] const Refusable<Network>& network(const Limits& limits) const;
  /// With a formula: itself or, for a network, one with the same goal that lasts until `ask`.
  [[nodiscard]] const Problem& program(const Limits& limits) const;

  /// A program as tables are made from it: simplified with its atoms kept, and the goal's events.
  struct Spelled {
    Model model;
    std::vector<Literal> events;
  };
  [[nodiscard]] Spelled spelled(const Limits& limits) const;

 private:
  [[nodiscard]] Refusable<Network> find_network(const Limits& limits) const;

  const Model* written_ = nullptr;
  Model model_;
  Goal goal_;
  mutable std::optional<Refusable<Network>> network_;
  mutable std::unique_ptr<Problem> program_;
};

/// The names of the true decisions, sorted.
[[nodiscard]] std::vector<std::string> names_of(const Model& model, const Strategy& strategy);

}  // namespace oddsmith
