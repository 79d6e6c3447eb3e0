#include "solve/precision/precision.hpp"

#include <algorithm>
#include <cmath>

#include "compile/chances.hpp"
#include "methods/search.hpp"
#include "solve/auto/portfolio.hpp"
#include "solve/precision/centring.hpp"
#include "solve/run.hpp"
#include "solve/solve.hpp"

namespace oddsmith {
namespace {

/// Each may move the strategy so far that its sums need another centre.
constexpr int most_centrings = 4;
/// Without a time limit, the later searches get this multiple of the time so far, or these seconds.
constexpr double time_factor = 20;
constexpr double least_seconds = 5;

/// A centred problem is another one, which need not suit the diagram that was asked for.
Options options_to_search_again(const Job& job) {
  Options options = job.options();
  options.method = "auto";
  options.all = false;
  options.settings.erase("diagram");
  options.settings["sampling.fallback"] = "false";
  options.on_progress = {};
  return options;
}

class Resolver {
 public:
  Resolver(Run& run, const Finding& first, Audit audit)
      : run_(run),
        model_(run.problem().model()),
        objective_(model_.objective.value_or(Sum())),
        sign_(run.problem().sign()),
        auditor_(run.space.auditor()),
        is_over_(run.stop == Stop::none),
        proved_(first.proved),
        size_(
            std::max<long double>(run.magnitude, size_of(objective_, Negations::subtract, audit))),
        last_(std::move(audit)),
        bound_(first.bound + (proved_ ? static_cast<double>(Resolution::usual * size_) : 0)) {
    if (last_.is_feasible()) best_ = last_;
  }

  Finding run() && {
    const bool was_proved = proved_;
    if (is_over_ && (wants_centring() || may_be_faint())) search_again();
    const bool sure = best_ ? proved_ && last_.is_feasible() && !last_.lacks_complements &&
                                  !may_be_faint() &&
                                  stake_of(model_, last_, auditor_).is_resolved(size_)
                            : is_infeasible_;
    if (!sure && (was_proved || !best_) && run_.stop == Stop::none)
      run_.add_reason("some strategies differ by too little to be told apart");
    if (best_ && !sure) {
      const double value = sign_ * best_->description.objective.value_or(0);
      bound_ = std::max(bound_, std::nextafter(value, HUGE_VAL));
    }
    return {std::move(best_), sure, bound_};
  }

 private:
  [[nodiscard]] bool is_misjudged() const { return !last_.is_feasible() && !is_infeasible_; }

  [[nodiscard]] bool wants_centring() const {
    if (!is_over_ || is_infeasible_) return false;
    if (!last_.is_feasible()) return true;
    return proved_ && gains_by_centring(model_, last_, auditor_, size_);
  }

  [[nodiscard]] bool may_be_faint() const {
    return proved_ && best_ && !searched_widely_ && may_underflow(model_, *best_, auditor_);
  }

  void search_again() {
    const Options options = options_to_search_again(run_.space.job);
    const Job again(options);
    const double usual = std::max(least_seconds, time_factor * run_.limits.elapsed());
    const Limits limits(run_.limits, std::isfinite(run_.limits.seconds_left()) ? unlimited : usual);
    const Refusable<Stop> stop = refusable([&] {
      return attempt([&] {
        for (int round = 0; round < most_centrings && wants_centring(); ++round)
          search_centred(again, limits);
        if (is_over_ && (is_misjudged() || may_be_faint())) search_widely(again, limits);
      });
    });
    if (stop && *stop == Stop::interrupt) run_.stop = Stop::interrupt;
  }

  void search_centred(const Job& again, const Limits& limits) {
    Workspace space(Problem(centred(model_, last_, auditor_), Negations::keep), again, limits);
    Run second(space, {});
    if (best_) second.starts = {best_->strategy};
    search(second, [](Run& run) -> Refusable<Search> {
      const Refusable<SearchJob*> job = run.on_circuit();
      return job ? Refusable(search_circuit(run)) : job.refusal();
    });
    const Incumbent& found = second.incumbent;
    is_infeasible_ = found.settled() && !found.best() && !best_;
    is_over_ = found.settled() && found.best();
    if (!found.best() && !(found.settled() && best_)) return;
    if (found.best()) static_cast<void>(confirmed_chances(second));
    // Where none is left, the known strategy keeps its bounds by rounding, and so do its rivals.
    Audit audit =
        found.best() ? auditor_.audit(*found.best(), *run_.evaluator).value() : best_.value();
    const long double size =
        size_of(space.problem().model().objective.value_or(Sum()), Negations::keep, audit);
    bound_ = std::min(bound_, sign_ * audit.description.objective.value_or(0) +
                                  (found.settled() ? 0 : found.bound() - found.value()) +
                                  static_cast<double>(Resolution::usual * size));
    if (found.settled() || !last_.is_feasible() || !audit.is_feasible()) {
      proved_ = found.settled();
      size_ = size;
    }
    take(std::move(audit));
  }

  void search_widely(const Job& again, const Limits& limits) {
    Workspace space(Problem(centred(model_, best_ ? *best_ : last_, auditor_), Negations::keep),
                    again, limits);
    const SharedCircuit circuit = *space.circuit();
    const auto is_feasible = [&](const Strategy& strategy) {
      std::optional<Audit> audit = auditor_.audit(strategy, *run_.evaluator);
      if (!audit || !audit->is_feasible()) return false;
      take(std::move(*audit));
      return true;
    };
    std::optional<Strategy> known = best_ ? std::optional(best_->strategy) : std::nullopt;
    proved_ = false;
    search_wide_range(circuit->compiled(), space.problem().goal(), is_feasible, known, limits);
    searched_widely_ = proved_ = true;
    is_infeasible_ = !best_;
    if (!best_) return;
    last_ = *best_;
    size_ = size_of(space.problem().model().objective.value_or(Sum()), Negations::keep, last_);
  }

  void take(Audit audit) {
    last_ = std::move(audit);
    if (last_.is_feasible() && (!best_ || sign_ * last_.lead(objective_, *best_) > 0))
      best_ = last_;
  }

  Run& run_;
  const Model& model_;
  Sum objective_;
  double sign_;
  const Auditor& auditor_;
  bool is_over_;      // Whether the last search came to its end.
  bool proved_;       // Whether it found nothing to beat `last_`, as far as it could tell.
  long double size_;  // Of the terms that it added up.
  Audit last_;
  std::optional<Audit> best_;  // Of those that are feasible.
  double bound_;               // As maximised.
  bool is_infeasible_ = false;
  bool searched_widely_ = false;
};

}  // namespace

void resolve(Run& run, Finding& finding) {
  finding = Resolver(run, finding, finding.audit.value()).run();
  if (finding.audit) warn_if_blurred(run.space, *finding.audit);
}

bool keeps_bounds_only_by_rounding(Run& run, const Strategy& strategy) {
  const Goal& goal = run.problem().goal();
  const bool has_chances = std::ranges::any_of(goal.rows, &Row::is_uncertain);
  if (!has_chances && !has_delicate_bound(run.problem().model())) return false;
  const std::vector<Wide> wide = run.evaluator->chances(strategy).value();
  const std::vector<double> chances = as_doubles(wide);
  const auto is_close = [&](const Row& row) {
    const double value = row.form.value(strategy, chances);
    const double size = std::abs(value) + std::abs(row.floor) + row.form.cancellation();
    return value - row.floor <= 8 * row.form.rounding * size + static_cast<double>(faint);
  };
  return std::ranges::any_of(goal.rows, is_close) &&
         !run.space.auditor().audit(strategy, wide, run.evaluator.get()).is_feasible();
}

void warn_if_blurred(const Workspace& space, const Audit& audit) {
  if (!audit.lacks_complements) return;
  space.job.warn(
      space.problem().where(),
      "the chance that a nearly certain event fails could only be computed to within about 1e-15");
}

}  // namespace oddsmith
