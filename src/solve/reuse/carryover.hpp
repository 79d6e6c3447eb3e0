#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compile/compiled.hpp"
#include "model/incumbent.hpp"
#include "model/problem.hpp"
#include "solve/job.hpp"

namespace oddsmith {

struct SharedStrategy {
  double objective = 0;
  std::vector<std::string> strategy;
};

/// Is given a search's best strategy if that is new, and returns the best objective known anywhere.
using Exchange = std::function<std::optional<double>(const std::optional<SharedStrategy>&)>;

/// What a job takes over from other jobs: a circuit from the last one on the same model, and the
/// best value of those that search other parts of the same problem.
class Carryover {
 public:
  /// Only this model's circuits are kept. Between jobs, nothing of it but the budget may change.
  explicit Carryover(const Model& model) : model_(model) {}

  Exchange exchange;

  /// Null unless one is kept for this problem and these options.
  [[nodiscard]] std::shared_ptr<const Compiled> circuit(const Problem& problem,
                                                        const Options& options) const;
  void keep(const Problem& problem, const Options& options,
            std::shared_ptr<const Compiled> compiled);
  [[nodiscard]] std::size_t compilations() const { return compilations_; }

 private:
  struct Kept {
    std::vector<Literal> events;
    std::map<std::string, std::string> settings;
    std::string method;
    std::uint64_t seed;
    std::shared_ptr<const Compiled> compiled;
  };

  const Model& model_;
  std::optional<Kept> kept_;
  std::size_t compilations_ = 0;
};

/// Trades incumbents between one search and the exchange of its job, if that has one. A better
/// value from elsewhere enters the incumbent with a placeholder for its strategy.
class Trader {
 public:
  Trader(const Problem& problem, const Job& job);

  /// Does so at most five times a second.
  void trade(Incumbent& incumbent);
  /// Whether the incumbent's best is such a placeholder.
  [[nodiscard]] bool outdone(const Incumbent& incumbent) const {
    return borrowed_ == incumbent.value();
  }

 private:
  const Model& model_;
  const Job& job_;
  bool active_;
  std::optional<double> borrowed_;
  double traded_ = Incumbent::none;
  double next_ = 0;
};

}  // namespace oddsmith
