#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compile/compiled.hpp"
#include "solve/precision/audit.hpp"
#include "solve/reuse/ground.hpp"

namespace oddsmith {

struct Gradient {
  double value = 0;
  /// The derivative by each fact that is no head of a disjunction.
  std::vector<std::pair<std::string, double>> probabilities;
  /// The value with a decision true less that with it false; NaN if the evidence rules one out.
  std::vector<std::pair<std::string, double>> decisions;
};

/// One circuit that serves every strategy, every value of the evidence and, if its facts are open,
/// all their probabilities. Those are compiled as further decisions, called dials here. A circuit
/// is linear in each coin, so where no two coins share a dial, a coin's average over its dials
/// gives the exact result.
class DialledCircuit {
 public:
  /// The disjunctions' `chances` are built in, and the other facts' too unless `open_facts`.
  DialledCircuit(const Ground& ground, const NodeChances& chances, bool open_facts, const Job& job);
  DialledCircuit(const DialledCircuit&) = delete;
  DialledCircuit& operator=(const DialledCircuit&) = delete;

  [[nodiscard]] bool serves(const NodeChances& chances, bool open_facts) const;

  /// Sets the inputs for the two calls below.
  void set(const Strategy& strategy, const NodeChances& chances, const Changes& changes);

  /// Nothing if the evidence is impossible, or if a tiny value would be blurred by rounding.
  [[nodiscard]] std::optional<Result> evaluate(std::optional<std::int64_t> budget) const;
  /// Of a query, or else the objective. Nothing if the evidence is impossible.
  [[nodiscard]] std::optional<Gradient> differentiate(std::optional<std::uint32_t> query,
                                                      const Limits& limits) const;

 private:
  /// Where a decision or a dial acts: a coin, and the bit of its options.
  struct Use {
    std::uint32_t coin;
    std::uint32_t bit;
  };

  [[nodiscard]] Model dialled_model(const NodeChances& chances, bool open_facts,
                                    const Limits& limits);
  [[nodiscard]] bool try_circuit(const CompileSettings& settings, const Limits& limits);
  [[nodiscard]] Odds average(const Coin& coin, std::optional<std::uint32_t> decision = {},
                             Probability value = 0) const;

  const Ground& ground_;
  NodeChances built_in_;
  bool open_facts_;
  std::vector<NodeId> opened_;  // The facts, whose dials follow the decisions.
  Problem problem_;
  Auditor auditor_;
  Compiled compiled_;                   // Its coins are averaged.
  std::vector<Coin> coins_;             // As compiled.
  std::vector<std::vector<Use>> uses_;  // By decision or dial.
  Strategy strategy_;
  std::vector<Probability> levels_;  // By decision or dial: the chance that it is true.
};

}  // namespace oddsmith
