#include "methods/automatic.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "compile/network/sites.hpp"
#include "compile/tabulate.hpp"
#include "compile/unfit.hpp"
#include "methods/branching/gains.hpp"
#include "methods/branching/intervals.hpp"
#include "methods/branching/tree.hpp"
#include "methods/fronts/goals.hpp"
#include "methods/greedy.hpp"
#include "methods/priced_rows.hpp"
#include "methods/thresholds/thresholds.hpp"
#include "support/memory.hpp"

namespace oddsmith {
namespace {

constexpr double forever = std::numeric_limits<double>::infinity();

/// Whether fronts are the clear choice. Their tiers stay few with one large row and a few small
/// ones, and few decisions that switch links far apart.
bool has_few_tiers(const Network& network, const Goal& goal) {
  std::vector<int> sites(goal.decision_count);
  for (const Site& site : make_sites(network, Grouping::by_decision)) {
    for (const std::uint32_t decision : site.decisions) ++sites[decision];
  }
  const auto large = [](const Row& row) { return row.form.decisions.size() > 8; };
  const auto scattered = std::ranges::count_if(sites, [](int count) { return count > 1; });
  return scattered + goal.rows.size() <= 5 && std::ranges::count_if(goal.rows, large) <= 1;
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
    const auto products = static_cast<double>(job_.compiled.circuit.product_count());
    const bool one_sum = fronts::has_one_uncertain_sum(job_.goal);
    announce_branching();
    // A dive is slow on a large circuit, and may find nothing feasible where several sums are
    // uncertain.
    if (products * static_cast<double>(job_.goal.decision_count) > 5e6 || !one_sum)
      improve_greedily(job_);
    if (branch(0) || meet_thresholds()) return;  // The first is for a first bound.
    if (!one_sum && !submodular_ && job_.compiled.network && (branch(0.02) || price_rows())) return;
    const std::optional<Network>& network = job_.compiled.network;
    if (fronts_apply_ && network && !submodular_ && has_few_tiers(*network, job_.goal) &&
        refine(forever))
      return;
    for (double turn = 0.01; fronts_apply_; turn *= 3) {
      if (submodular_ ? branch(3 * turn) || refine(turn) : branch(turn / 3) || refine(turn)) return;
    }
    branch(forever);
  }

 private:
  /// Gives a goal that suits the thresholds search to that. It shares the time with the fronts for
  /// a short while if they are the other choice, and else keeps most of it to the end.
  bool meet_thresholds() {
    const auto uncertain = [](const Row& row) { return !row.form.events.empty(); };
    if (submodular_ || std::ranges::none_of(job_.goal.rows, uncertain)) return false;
    const std::optional<std::uint8_t> wanted = thresholds::wanted_value(job_.compiled, job_.goal);
    if (!wanted) return false;
    thresholds::Search search(job_, *wanted);
    bool priced = !job_.compiled.network || fronts_apply_;
    for (double turn = 0.01;; turn *= 3) {
      job_.method = thresholds_name;
      job_.reason = "what helps the objective works against the constraints";
      if (search.run(turn)) return true;
      if (fronts_apply_ && turn > 0.2) return false;
      if (fronts_apply_ ? refine(turn) : branch(turn / 4)) return true;
      if (turn > 2 && !std::exchange(priced, true) && price_rows()) return true;
    }
  }

  /// These two return whether the search is over.
  bool branch(double seconds) {
    announce_branching();
    if (!relaxation_)
      relaxation_ = branching::interval_relaxation(job_.compiled, job_.goal, job_.context);
    if (!tree_) tree_.emplace(job_.goal, *relaxation_, job_.context.limits, job_.incumbent);
    const double end = job_.context.limits.elapsed() + seconds;
    do {
      if (tree_->run(1)) return true;
    } while (job_.context.limits.elapsed() < end);
    return false;
  }

  bool refine(double seconds) {
    job_.method = fronts_name;
    const auto inner = [](const Network::Link& link) { return link.to != Network::source; };
    job_.reason = job_.compiled.network && std::ranges::any_of(job_.compiled.network->links, inner)
                      ? "the program is a network"
                      : "each event depends on few decisions";
    const Limits turn(job_.context.limits, seconds);
    const SearchContext context{job_.context.compile, job_.context.settings, turn,
                                job_.context.workers};
    try {
      within_memory([&] {
        if (!job_.compiled.network && !tables_) {
          tables_ = tabulate_events(job_.compiled, job_.goal.decision_count, turn);
        }
        const std::optional<Network>& network =
            job_.compiled.network ? job_.compiled.network : tables_;
        if (network) fronts::solve(*network, job_.goal, context, job_.incumbent);
        fronts_apply_ = false;
      });
    } catch (const LimitReached& limit) {
      fronts_apply_ = limit.reason() != Stop::memory;
      if (fronts_apply_) job_.context.limits.check();
      // Out of memory, the job goes on only if the other method is the likelier one, or all but
      // done.
      if (!fronts_apply_ && !submodular_ && !branch(0.3)) throw;
    } catch (const Unfit&) {
      fronts_apply_ = false;
    }
    return job_.incumbent.settled();
  }

  /// Spends a few seconds at most, as it only proves a strategy that no uncertain row holds back.
  bool price_rows() {
    const Limits turn(job_.context.limits, 5);
    const SearchContext context{job_.context.compile, job_.context.settings, turn,
                                job_.context.workers};
    try {
      within_memory([&] {
        bound_by_pricing_rows({job_.compiled, job_.goal, context, job_.incumbent});
      });
    } catch (const LimitReached&) {
      job_.context.limits.check();
    } catch (const Unfit&) {
      return false;
    }
    job_.method = fronts_name;
    job_.reason = "the program is a network";
    return job_.incumbent.settled();
  }

  void announce_branching() {
    job_.method = submodular_ ? sources_name : general_name;
    job_.reason = submodular_ ? "the decisions choose sources, so the sums are submodular"
                              : "the sums are not known to be submodular";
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
