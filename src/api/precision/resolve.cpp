#include "api/precision/resolve.hpp"

#include <algorithm>
#include <cmath>

#include "api/precision/centring.hpp"
#include "api/precision/doubts.hpp"
#include "api/searching.hpp"
#include "methods/automatic.hpp"
#include "methods/trim.hpp"
#include "methods/wide_range.hpp"

namespace oddsmith {
namespace {

/// Each may move the strategy so far that its sums need another centre.
constexpr int most_centrings = 4;
/// Without a time limit, the later searches get this multiple of the time so far, or these seconds.
constexpr double time_factor = 20;
constexpr double least_seconds = 5;

bool has_strategy(const Result& result) {
  return result.status == Status::optimal || result.status == Status::feasible;
}

void take_description(const std::optional<Audit>& audit, Result& result) {
  Result described = audit ? audit->description : Result();
  result.strategy = std::move(described.strategy);
  result.queries = std::move(described.queries);
  result.constraints = std::move(described.constraints);
  result.objective = described.objective;
  result.gap.reset();
}

Options options_to_search_again(const Job& job) {
  Options options = job.options();
  const double elapsed = job.limits().elapsed();
  const double left = std::max(0.0, options.time_limit.value_or(HUGE_VAL) - elapsed);
  options.time_limit = std::isfinite(left) ? left : std::max(least_seconds, time_factor * elapsed);
  options.all = false;
  options.settings.erase("diagram");
  options.on_progress = {};
  return options;
}

class Resolver {
 public:
  Resolver(const Model& model, Auditor& auditor, const Job& job, const Result& first, Audit audit)
      : model_(model),
        objective_(model.objective.value_or(Sum())),
        sign_(model.minimize ? -1 : 1),
        auditor_(auditor),
        job_(job),
        is_over_(first.stopped.empty()),
        proved_(first.status == Status::optimal),
        size_(size_of(objective_, Negations::subtract, audit)),
        last_(std::move(audit)) {
    const double found = first.objective.value_or(0);
    bound_ = sign_ * first.bound.value_or(found);
    if (proved_) bound_ += static_cast<double>(Resolution::usual * size_);
    if (last_.is_feasible()) best_ = last_;
  }

  std::optional<Audit> run(Result& result) && {
    if (is_over_ && (wants_centring() || may_be_faint())) {
      const Options options = options_to_search_again(job_);
      const Job again(options);
      try {
        within_memory([&] {
          for (int round = 0; round < most_centrings && wants_centring(); ++round)
            search_centred(again);
          if (is_over_ && (is_misjudged() || may_be_faint())) search_widely(again);
        });
      } catch (const Error& error) {
        if (error.cause() != Error::Cause::limit) throw;
        if (error.kind() == "Interrupted") result.stopped = stop_name(Stop::interrupt);
      }
    }
    report(result);
    return std::move(best_);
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

  void search_centred(const Job& again) {
    const Model model = centred(model_, last_, auditor_);
    const Task task{model, model, Negations::keep, again};
    const Result found = search_circuit(task, [&](SearchJob& search) {
      if (best_) offer_if_feasible(search, best_->strategy);
      run_automatic(search);
    });
    is_infeasible_ = found.status == Status::infeasible && !best_;
    is_over_ = found.stopped.empty();
    std::optional<Audit> audit =
        has_strategy(found) ? auditor_.audit(strategy_of(model, found.strategy)) : std::nullopt;
    if (!audit) {
      is_over_ = false;
      return;
    }
    const long double size = size_of(model.objective.value_or(Sum()), Negations::keep, *audit);
    const double lead = std::abs(found.bound.value_or(HUGE_VAL) - found.objective.value_or(0));
    bound_ = std::min(bound_, sign_ * audit->description.objective.value_or(0) + lead +
                                  static_cast<double>(Resolution::usual * size));
    if (found.status == Status::optimal || !last_.is_feasible() || !audit->is_feasible()) {
      proved_ = found.status == Status::optimal;
      size_ = size;
    }
    take(std::move(*audit));
  }

  void search_widely(const Job& again) {
    const Model model = centred(model_, best_ ? *best_ : last_, auditor_);
    const Prepared prepared = prepare({model, model, Negations::keep, again});
    const auto is_feasible = [&](const Strategy& strategy) {
      std::optional<Audit> audit = auditor_.audit(strategy);
      if (!audit || !audit->is_feasible()) return false;
      take(std::move(*audit));
      return true;
    };
    std::optional<Strategy> known = best_ ? std::optional(best_->strategy) : std::nullopt;
    proved_ = false;
    search_wide_range(prepared.compiled, prepared.goal, is_feasible, known, again.limits());
    searched_widely_ = proved_ = true;
    is_infeasible_ = !best_;
    if (!best_) return;
    last_ = *best_;
    size_ = size_of(model.objective.value_or(Sum()), Negations::keep, last_);
  }

  void take(Audit audit) {
    last_ = std::move(audit);
    if (last_.is_feasible() && (!best_ || sign_ * last_.lead(objective_, *best_) > 0))
      best_ = last_;
  }

  void report(Result& result) const {
    take_description(best_, result);
    result.bound.reset();
    if (model_.objective && !is_infeasible_) result.bound = sign_ * bound_ + 0.0;
    if (!best_) {
      result.status = is_infeasible_ ? Status::infeasible : Status::unknown;
      if (!is_infeasible_ && result.stopped.empty()) explain(result);
      return;
    }
    const bool sure = proved_ && last_.is_feasible() && !last_.lacks_complements &&
                      !may_be_faint() && stake_of(model_, last_, auditor_).is_resolved(size_);
    if (!sure && result.status == Status::optimal && result.stopped.empty()) explain(result);
    result.status = sure ? Status::optimal : Status::feasible;
    if (!result.objective) return;
    const double value = sign_ * *result.objective;
    const double bound = sure ? value : std::max(bound_, std::nextafter(value, HUGE_VAL));
    result.bound = sign_ * bound + 0.0;
    result.gap = relative_gap(bound, value);
  }

  static void explain(Result& result) {
    result.reason += result.reason.empty() ? "" : "; ";
    result.reason += "some strategies differ by too little to be told apart";
  }

  const Model& model_;
  Sum objective_;
  double sign_;
  Auditor& auditor_;
  const Job& job_;
  bool is_over_;      // Whether the last search came to its end.
  bool proved_;       // Whether it found nothing to beat `last_`, as far as it could tell.
  long double size_;  // Of the terms that it added up.
  Audit last_;
  std::optional<Audit> best_;  // Of those that are feasible.
  double bound_ = 0;           // As maximised.
  bool is_infeasible_ = false;
  bool searched_widely_ = false;
};

}  // namespace

std::optional<Audit> resolve(const Model& model, Auditor& auditor, const Job& job, Result& result) {
  audit_list(model, auditor, result);
  if (!has_strategy(result) || result.sampled) return std::nullopt;
  const Strategy strategy = strategy_of(model, result.strategy);
  // The lazy search can prove its bounds on a program that is too large to be described.
  const bool described = result.queries.size() == model.queries.size() &&
                         result.constraints.size() >= (model.budget ? 1U : 0U);
  if (!described && !has_delicate_bound(model)) return std::nullopt;
  Result description;
  description.strategy = result.strategy;
  description.queries = result.queries;
  description.constraints = result.constraints;
  std::optional<Audit> audit =
      described ? auditor.audit(strategy, std::move(description)) : auditor.audit(strategy);
  if (!audit) return std::nullopt;
  audit = Resolver(model, auditor, job, result, std::move(*audit)).run(result);
  if (audit) warn_if_blurred(model, *audit, job);
  return audit;
}

void audit_list(const Model& model, Auditor& auditor, Result& result) {
  if (!result.solutions || !has_delicate_bound(model)) return;
  const Sum objective = model.objective.value_or(Sum());
  const int sign = model.minimize ? -1 : 1;
  std::optional<Audit> best;
  const auto fails = [&](const std::vector<std::string>& names) {
    std::optional<Audit> audit = auditor.audit(strategy_of(model, names));
    if (!audit || !audit->is_feasible()) return true;
    if (!best || sign * audit->lead(objective, *best) > 0) best = std::move(audit);
    return false;
  };
  if (std::erase_if(*result.solutions, fails) == 0) return;
  take_description(best, result);
  if (!best) result.status = result.stopped.empty() ? Status::infeasible : Status::unknown;
  if (result.stopped.empty()) result.bound = result.objective;
  if (result.objective && result.bound) result.gap = relative_gap(*result.bound, *result.objective);
}

void warn_if_blurred(const Model& model, const Audit& audit, const Job& job) {
  if (!audit.lacks_complements) return;
  job.warn(
      {model.name, 1, 1},
      "the chance that a nearly certain event fails could only be computed to within about 1e-15");
}

}  // namespace oddsmith
