#include "api/network/curve.hpp"

#include <algorithm>
#include <cmath>

#include "api/conclusion.hpp"
#include "api/network/accounts.hpp"
#include "api/network/step.hpp"
#include "support/memory.hpp"

namespace oddsmith {
namespace {

using sampling::Plan;

/// The costs' grain or, if that is too fine, the next of 1, 2, 5, 10, 20 and so on.
double curve_step(const Posed& posed, double budget, std::size_t most_points) {
  const double grain = posed.problem.cost_grain();
  const double least = (budget - posed.forced_cost) / static_cast<double>(most_points);
  if (grain >= least) return grain;
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

std::vector<double> curve_budgets(const Posed& posed, double budget, std::size_t most_points) {
  const double top =
      std::min(budget, posed.forced_cost + posed.problem.cost(posed.problem.every_choice()));
  const double step = curve_step(posed, top, most_points);
  std::vector<double> budgets;
  for (int i = 0; step > 0 && !sampling::affords(posed.forced_cost + i * step, top); ++i) {
    const double next = posed.forced_cost + i * step;
    budgets.push_back(step >= 1e-6 && next < 1e9 ? std::round(next * 1e6) / 1e6 : next);
  }
  budgets.push_back(budget);
  return budgets;
}

class CurveTracer {
 public:
  CurveTracer(Planner& planner, const Posed& posed, const std::vector<double>& budgets,
              const Outcome* known, double seconds, const Limits& limits)
      : planner_(planner),
        problem_(posed.problem),
        known_(known),
        seconds_(seconds),
        clock_(limits, seconds),
        share_(std::clamp(3.0 / static_cast<double>(budgets.size()), 0.05, 0.5)) {
    const double most = problem_.total_weight();
    for (const double budget : budgets)
      points_.push_back({budget, budget_left(posed, budget), most});
    if (known == nullptr) return;
    take(points_.back(), *known);
    points_.back().is_open = false;
  }

  Curve trace() && {
    try {
      within_memory([&] {
        if (known_ != nullptr && needs_floor(*known_)) lay_floor();
        while (search_open_points()) clock_.check();
      });
    } catch (const LimitReached&) {
      // Each point keeps what it has.
    }
    cap_bounds();
    Curve curve;
    const Point* below = nullptr;
    for (Point& point : points_) {
      if (!point.worth) continue;
      if (below != nullptr) offer(point, below->plan, *below->worth);
      below = &point;
      curve.points.push_back({point.budget, *point.worth, std::max(point.bound, point.value())});
    }
    if (known_ != nullptr && points_.back().value() > known_->worth.value)
      curve.better = points_.back().plan;
    return curve;
  }

 private:
  struct Point {
    double budget;
    double left;  // After the forced choices.
    double bound;
    Plan plan = {};
    std::optional<Worth> worth = {};
    bool is_open = true;  // Whether more time could improve it.
    double seconds = 0;   // That its last search was given.

    [[nodiscard]] bool is_exact() const { return worth && !worth->sampled; }
    [[nodiscard]] double value() const { return worth ? worth->value : -1; }
  };

  [[nodiscard]] double time_left() const { return std::max(0.0, seconds_ - clock_.elapsed()); }

  /// Only exact values are compared, as the better of two estimates would be biased.
  static void offer(Point& point, const Plan& plan, const Worth& worth) {
    const bool beats = point.is_exact() && !worth.sampled &&
                       worth.value > point.value() * (1 + 1e-12) && point.bound > point.value();
    if (point.worth && !beats) return;
    point.plan = plan;
    point.worth = worth;
  }

  static void take(Point& point, const Outcome& outcome) {
    const Result& result = outcome.result;
    point.is_open = !result.sampled && result.stopped == stop_name(Stop::time);
    if (result.sampled && point.is_exact()) return;
    if (outcome.plan) offer(point, *outcome.plan, outcome.worth);
    point.bound = std::min(point.bound, result.bound.value_or(unlimited));
    if (result.status == Status::optimal) point.bound = point.value();
  }

  /// The search over clusters starts with a greedy plan of its own.
  [[nodiscard]] bool needs_floor(const Outcome& outcome) const {
    const Result& result = outcome.result;
    return !has_floor_ && !result.sampled && !result.stopped.empty() &&
           result.method != clusters_name;
  }

  /// Gives each point the start of one good plan, for a search may get no further in its time.
  void lay_floor() {
    has_floor_ = true;
    Plan order = known_ != nullptr ? known_->plan.value_or(Plan()) : Plan();
    try {
      order = planner_.greedy(points_.back().left, {time_left() / 2, share_});
    } catch (const LimitReached&) {
      if (order.empty()) return;
    }
    std::optional<Outcome> scored;
    for (Point& point : points_) {
      if (point.bound <= point.value()) continue;
      clock_.check();
      const Plan plan = problem_.first_that_fit(order, point.left);
      if (!scored || scored->plan != plan) scored = planner_.score(plan, {time_left(), share_});
      if (!scored->worth.sampled) offer(point, plan, scored->worth);
    }
  }

  /// A point is searched again only with at least twice the time. Returns whether any was searched.
  bool search_open_points() {
    auto open = static_cast<double>(std::ranges::count(points_, true, &Point::is_open));
    bool any = false;
    const Point* below = &points_.front();
    for (Point& point : points_) {
      if (point.is_open) {
        clock_.check();
        const double left = time_left();
        const double slice = std::max(left / open--, 2 * point.seconds);
        if (slice <= left) {
          search(point, (below->value() > point.value() ? *below : point).plan, slice);
          any = true;
        }
      }
      if (point.worth) below = &point;
    }
    return any;
  }

  void search(Point& point, const Plan& start, double seconds) {
    point.seconds = seconds;
    Outcome outcome;
    try {
      outcome = planner_.best(point.left, start, {seconds, share_});
    } catch (const LimitReached& limit) {
      if (limit.reason() != Stop::time) throw;
      point.is_open = std::isfinite(seconds);
      return;
    }
    if (outcome.result.sampled && !outcome.result.stopped.empty()) fill_sampled(point, outcome);
    take(point, outcome);
    point.is_open &= std::isfinite(seconds);
    if (needs_floor(outcome)) lay_floor();
  }

  /// Where a search was stopped with budget to spare, the start of the known plan stands in.
  void fill_sampled(const Point& point, Outcome& outcome) {
    if (known_ == nullptr || !known_->plan || !outcome.plan) return;
    const Plan plan = problem_.first_that_fit(*known_->plan, point.left);
    if (problem_.cost(plan) <= problem_.cost(*outcome.plan)) return;
    outcome.worth = planner_.score(plan, {point.seconds, share_}).worth;
    outcome.plan = plan;
  }

  /// A sampled bound runs half of the risk, so only one other such bound may cap it.
  void cap_bounds() {
    const double last = points_.back().bound;
    double certain = unlimited;
    for (std::size_t i = points_.size(); i-- > 0;) {
      Point& point = points_[i];
      point.bound = std::min(point.bound, certain);
      if (point.is_exact()) {
        certain = point.bound;
      } else {
        point.bound = std::min(point.bound, last);
      }
    }
  }

  Planner& planner_;
  const sampling::Problem& problem_;
  const Outcome* known_;
  double seconds_;
  Limits clock_;
  double share_;
  std::vector<Point> points_;
  bool has_floor_ = false;
};

}  // namespace

Curve budget_curve(Planner& planner, const Posed& posed, double budget, const Outcome* known,
                   std::size_t most_points, double seconds, const Limits& limits) {
  return CurveTracer(planner, posed, curve_budgets(posed, budget, most_points), known, seconds,
                     limits)
      .trace();
}

}  // namespace oddsmith
