#include "search/automatic.hpp"

#include <algorithm>
#include <limits>

#include "compile/tabulate.hpp"
#include "compile/unfit.hpp"
#include "search/branching/coverage.hpp"
#include "search/branching/intervals.hpp"
#include "search/branching/tree.hpp"
#include "search/fronts/goals.hpp"

namespace oddsmith {
namespace {

constexpr double forever = std::numeric_limits<double>::infinity();

/// Whether fronts are the clear choice: with one row, or a few small ones beside it, tiers stay
/// few.
bool has_few_tiers(const Goal& goal) {
  const auto large = [](const Row& row) { return row.form.decisions.size() > 8; };
  return goal.rows.size() <= 4 && std::ranges::count_if(goal.rows, large) <= 1;
}

class Portfolio {
 public:
  explicit Portfolio(SearchJob& job)
      : job_(job),
        relaxation_(branching::coverage_relaxation(job.compiled, job.goal, job.context)),
        submodular_(relaxation_ != nullptr),
        fronts_apply_(fronts::has_one_uncertain_sum(job.goal) &&
                      (job.compiled.network || job.compiled.scopes)) {}

  void run() {
    if (fronts_apply_ && job_.compiled.network && !submodular_ && has_few_tiers(job_.goal)) {
      // The fronts of a large circuit take a while to give their first strategy; a dive does not.
      if (job_.compiled.circuit.product_count() > 300'000 && branch(0, job_.goal.decision_count))
        return;
      if (refine(forever)) return;
    }
    for (double turn = 0.01; fronts_apply_; turn *= 3) {
      if (submodular_ ? branch(3 * turn) || refine(turn) : branch(turn / 3) || refine(turn)) return;
    }
    branch(forever);
  }

 private:
  /// These two return whether the search is over.
  bool branch(double seconds, std::uint64_t rounds = 1) {
    announce_branching();
    if (!relaxation_)
      relaxation_ = branching::interval_relaxation(job_.compiled, job_.goal, job_.context);
    if (!tree_) tree_.emplace(job_.goal, *relaxation_, job_.context.limits, job_.standing);
    const double end = job_.context.limits.elapsed() + seconds;
    do {
      if (tree_->run(rounds)) return true;
    } while (job_.context.limits.elapsed() < end);
    return false;
  }

  bool refine(double seconds) {
    job_.method = fronts_name;
    job_.reason =
        job_.compiled.network ? "the program is a network" : "each event depends on few decisions";
    const Limits turn(job_.context.limits, seconds);
    const SearchContext context{job_.context.compile, job_.context.settings, turn,
                                job_.context.workers};
    try {
      if (!job_.compiled.network && !tables_) {
        tables_ = tabulate_events(job_.compiled, job_.goal.decision_count, turn);
      }
      const std::optional<Network>& network =
          job_.compiled.network ? job_.compiled.network : tables_;
      if (network) fronts::solve(*network, job_.goal, context, job_.standing);
      fronts_apply_ = false;
    } catch (const LimitReached& limit) {
      if (limit.reason() != Stop::memory) job_.context.limits.check();
      fronts_apply_ = limit.reason() != Stop::memory;
    } catch (const Unfit&) {
      fronts_apply_ = false;
    }
    return job_.standing.settled();
  }

  void announce_branching() {
    job_.method = submodular_ ? sources_name : general_name;
    job_.reason = submodular_ ? "the decisions choose sources, so the sums are submodular"
                  : job_.compiled.shape == Shape::general
                      ? "the sums are not monotone in the decisions"
                      : "the sums are monotone, but no more";
  }

  SearchJob& job_;
  std::unique_ptr<branching::Relaxation> relaxation_;
  bool submodular_;
  bool fronts_apply_;
  std::optional<branching::Tree> tree_;
  std::optional<Network> tables_;
};

}  // namespace

void run_automatic(SearchJob& job) { Portfolio(job).run(); }

}  // namespace oddsmith
