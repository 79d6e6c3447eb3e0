#pragma once

#include "model/dependencies.hpp"
#include "model/model.hpp"
#include "support/random.hpp"

namespace oddsmith::inference {

/// Random worlds of a program without decisions, 64 at a time, one to a bit.
class Worlds {
 public:
  /// The model and the limits outlive it.
  Worlds(const Model& model, std::uint64_t seed, const Limits& limits);

  /// Returns those of the next worlds in which the evidence holds. Throws: LimitReached.
  std::uint64_t draw();
  /// Gives one variable after another its likeliest outcome, in those of the `kept` worlds that
  /// then still have the evidence. Throws: LimitReached.
  void climb(std::uint64_t kept);
  /// The natural logarithm of one world's chance.
  [[nodiscard]] double log_chance(int world) const;
  /// No world's is greater.
  [[nodiscard]] double greatest_log_chance() const;
  [[nodiscard]] std::uint64_t holds(Literal event) const {
    return event.negated() ? ~bits_[event.node()] : bits_[event.node()];
  }
  /// About the steps of one draw.
  [[nodiscard]] double work() const {
    return static_cast<double>(model_.formula.literal_count() + 8 * chances_.size() +
                               model_.queries.size() + 20);
  }

 private:
  /// Returns the worlds with the evidence.
  std::uint64_t derive();
  std::uint64_t toss(Probability chance, std::uint64_t worlds);

  const Model& model_;
  Dependencies dependencies_;
  Random random_;
  Ticker ticker_;
  std::vector<std::uint64_t> bits_;   // By node, as is the next.
  std::vector<Probability> chances_;  // Of an outcome, given that it is none of the earlier ones.
};

}  // namespace oddsmith::inference
