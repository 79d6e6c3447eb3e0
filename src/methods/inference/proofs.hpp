#pragma once

#include <optional>

#include "model/dependencies.hpp"

namespace oddsmith::inference {

/// Splits the worlds by one outcome after another, the likeliest part first, until a part settles
/// the goal. So the proofs exclude each other, and bound its probability at any time.
class Proofs {
 public:
  struct Proof {
    std::vector<Literal> outcomes;
    Probability chance;
  };

  /// The goal is that all these hold. The formula, which has no decisions, and the limits outlive
  /// it.
  Proofs(const Formula& formula, std::vector<Literal> goal, const Limits& limits);

  /// Nothing if there is none, or none within the steps, which it counts down. Throws:
  /// LimitReached.
  std::optional<Proof> next(double& steps);

  [[nodiscard]] bool is_done() const { return open_.empty(); }
  [[nodiscard]] Probability least() const { return proved_; }
  [[nodiscard]] Probability most() const;

 private:
  struct Part {
    std::uint32_t parent;
    Literal outcome;
  };
  using Open = std::pair<Probability, std::uint32_t>;

  [[nodiscard]] std::uint8_t truth(Literal literal) const;
  std::vector<Literal> assume(std::uint32_t part);
  [[nodiscard]] NodeId next_outcome() const;
  void split(const Open& whole, NodeId outcome);

  const Formula& formula_;
  std::vector<Literal> goal_;
  Dependencies dependencies_;
  Ticker ticker_;
  std::vector<std::uint8_t> bits_;  // By node: whether it is sure to hold, and whether it may.
  std::vector<Part> parts_{{0, always}};
  std::vector<Open> open_{{1, 0}};  // A heap.
  Probability proved_ = 0;
};

}  // namespace oddsmith::inference
