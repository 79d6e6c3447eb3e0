#pragma once

#include "circuit/kernels.hpp"
#include "compile/compile.hpp"
#include "model/tunable.hpp"

namespace oddsmith::inference {

/// By tunable clause: a number for each head, and last for none of them.
using Tallies = std::vector<std::vector<double>>;

/// One circuit for all parameters and all examples. Each of those enters it as a decision, whose
/// inputs may as well be probabilities: the circuit is linear in each.
class Expectations {
 public:
  /// The examples speak of the model's queries. `is_full` tells the clauses that always take a
  /// head. The limits outlive it. Throws: Refusal; LimitReached.
  Expectations(const Model& model, std::span<const TunableClause> clauses,
               const std::vector<bool>& is_full, std::span<const Example> examples,
               const CompileSettings& settings, const Limits& limits);

  /// Returns the log-likelihood, and fills in how often each head is expected to have been taken
  /// where its body held. Throws: LimitReached.
  double expect(const Tallies& chances, Tallies& counts);
  /// How many different examples there are, and one of each that the last call found impossible.
  [[nodiscard]] std::size_t kinds() const { return cases_.size(); }
  [[nodiscard]] const std::vector<std::uint32_t>& impossible() const { return impossible_; }

 private:
  struct Head {
    std::uint32_t clause;
    std::uint32_t index;
  };
  /// Examples that are alike.
  struct Case {
    std::uint32_t first;
    double count;
    std::vector<std::uint32_t> ruled_out;  // Coins.
  };
  class Rewriter;

  void set_parameters(const Tallies& chances);
  double expect_widely(const Case& one, Tallies& counts);

  const Limits& limits_;
  Compiled compiled_;
  std::vector<Head> events_;
  std::vector<std::pair<std::uint32_t, Head>> parameters_;  // With their coins.
  std::vector<Case> cases_;
  std::vector<double> inputs_;
  std::vector<Lanes> values_;
  std::vector<Lanes> gradient_;
  std::vector<std::uint32_t> impossible_;
};

}  // namespace oddsmith::inference
