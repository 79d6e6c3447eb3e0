#pragma once

#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "solve/reuse/carryover.hpp"
#include "solve/reuse/dials.hpp"

namespace oddsmith {

/// A logic program that is ground once, and keeps its circuits from call to call. Evidence on other
/// atoms than in the last such call grounds it again. Calls on several threads take turns.
/// Throws: Error, as the functions of oddsmith/oddsmith.hpp do.
class Program {
 public:
  Program(Source source, const Options& options);
  /// A network as a program without facts, which can be solved and evaluated in parts.
  explicit Program(Model network);
  ~Program();

  [[nodiscard]] const std::string& name() const { return source_.name; }
  [[nodiscard]] const std::vector<std::string>& decisions() const;
  [[nodiscard]] std::vector<std::pair<std::string, double>> probabilities() const;
  [[nodiscard]] bool minimizes() const;
  /// The sum of the sizes of the objective's weights, which its rounding errors are relative to.
  [[nodiscard]] double objective_scale() const;
  /// The circuits that have been built so far for reuse.
  [[nodiscard]] std::size_t compilations() const;

  /// Whether the objectives of parts, compared as doubles, may have hidden a better strategy.
  [[nodiscard]] bool has_hidden_rivals(std::span<const std::string> strategy,
                                       const Options& options);

  /// With an `exchange`, strategies that do not beat its value are of no interest, so `infeasible`
  /// may mean that there are only such.
  [[nodiscard]] Result solve(const Changes& changes, const Options& options,
                             const Exchange& exchange = {});
  [[nodiscard]] Result evaluate(std::span<const std::string> strategy, const Changes& changes,
                                const Options& options);
  /// `query` is empty for the objective.
  [[nodiscard]] Gradient differentiate(std::span<const std::string> strategy,
                                       const std::string& query, const Changes& changes,
                                       const Options& options);
  /// The decisions' part of that, which needs no circuit with open facts.
  [[nodiscard]] Gradient flip_effects(std::span<const std::string> strategy,
                                      const Options& options);

 private:
  struct Variant;

  [[nodiscard]] Variant& variant(const Changes& changes, const Options& options);
  [[nodiscard]] DialledCircuit& dials(Variant& variant, const Strategy& strategy,
                                      const Changes& changes, bool open_facts, const Job& job);
  [[nodiscard]] Gradient gradient(std::span<const std::string> strategy, const std::string& query,
                                  const Changes& changes, bool by_facts, const Options& options);

  Source source_;
  std::unique_ptr<Variant> plain_;
  std::unique_ptr<Variant> observing_;
  std::atomic<std::size_t> compilations_ = 0;
  std::timed_mutex mutex_;
};

}  // namespace oddsmith
