#include "solve/network/curve.hpp"

#include <algorithm>
#include <cmath>

namespace oddsmith {
namespace {

/// The costs' grain or, if that is too fine, the next of 1, 2, 5, 10, 20 and so on.
double curve_step(const Posed& posed, double budget, std::size_t most_points) {
  const double grain = posed.choices.cost_grain();
  const double least = (budget - posed.forced_cost()) / static_cast<double>(most_points);
  if (grain >= least) return grain;
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

std::vector<double> curve_budgets(const Posed& posed, double budget, std::size_t most_points) {
  const double top =
      std::min(budget, posed.forced_cost() + posed.choices.cost(posed.choices.every_choice()));
  const double step = curve_step(posed, top, most_points);
  std::vector<double> budgets;
  for (int i = 0; step > 0 && !affords(posed.forced_cost() + i * step, top); ++i) {
    const double next = posed.forced_cost() + i * step;
    budgets.push_back(step >= 1e-6 && next < 1e9 ? std::round(next * 1e6) / 1e6 : next);
  }
  budgets.push_back(budget);
  return budgets;
}

class CurveTracer {
 public:
  CurveTracer(const CurveQuestions& questions, const Posed& posed,
              const std::vector<double>& budgets, const Outcome* known, const Limits& limits)
      : questions_(questions),
        choices_(posed.choices),
        known_(known),
        is_free_(posed.targets.required.empty()),
        clock_(limits),
        share_(std::clamp(3.0 / static_cast<double>(budgets.size()), 0.05, 0.5)),
        risk_(1 / static_cast<double>(budgets.size())) {
    double most = 0;
    for (const Sum::Term& term : posed.model.objective.value().terms) most += term.weight;
    for (const double budget : budgets)
      points_.push_back({budget, posed.budget_left(budget), most});
    if (known == nullptr) return;
    take(points_.back(), *known);
    points_.back().is_open = false;
  }

  Curve trace() && {
    // At a limit, each point keeps what it has.
    attempt([&] {
      if (known_ != nullptr && needs_floor(*known_)) lay_floor();
      if (known_ != nullptr && !is_free_) trim_down(*known_);
      while (search_open_points()) clock_.check();
    });
    cap_bounds();
    level_estimates();
    Curve curve;
    const Point* below = nullptr;
    for (Point& point : points_) {
      if (!point.reached) continue;
      if (below != nullptr) offer(point, below->plan, *below->reached);
      below = &point;
      curve.points.push_back({point.budget, *point.reached, std::max(point.bound, point.value())});
    }
    if (known_ != nullptr && points_.back().value() > known_->value.value)
      curve.better = points_.back().plan;
    return curve;
  }

 private:
  struct Point {
    double budget;
    double left;  // After the forced choices.
    double bound;
    Plan plan = {};
    std::optional<Worth> reached = {};
    bool is_open = true;  // Whether more time could improve it.
    double seconds = 0;   // That its last search was given.

    [[nodiscard]] bool is_exact() const { return reached && !reached->sampled; }
    [[nodiscard]] double value() const { return reached ? reached->value : -1; }
  };

  /// Only exact values are compared, as the better of two estimates would be biased.
  static void offer(Point& point, const Plan& plan, const Worth& reached) {
    const bool beats = point.is_exact() && !reached.sampled &&
                       reached.value > point.value() * (1 + 1e-12) && point.bound > point.value();
    if (point.reached && !beats) return;
    point.plan = plan;
    point.reached = reached;
  }

  static void take(Point& point, const Outcome& outcome) {
    const Result& result = outcome.result;
    const bool is_estimate = outcome.value.sampled.has_value();
    point.is_open = !is_estimate && outcome.stop == Stop::time;
    if (is_estimate && point.is_exact()) return;
    if (outcome.plan) offer(point, *outcome.plan, outcome.value);
    point.bound = std::min(
        point.bound, (result.certain_bound && !is_estimate ? result.certain_bound : result.bound)
                         .value_or(unlimited));
    if (result.status == Status::optimal) point.bound = point.value();
  }

  /// The search over clusters starts with a greedy plan of its own.
  [[nodiscard]] bool needs_floor(const Outcome& outcome) const {
    const Result& result = outcome.result;
    return is_free_ && !has_floor_ && !outcome.value.sampled && !result.stopped.empty() &&
           result.method != "clusters";
  }

  /// Gives each point the start of one good plan, for a search may get no further in its time.
  void lay_floor() {
    has_floor_ = true;
    Plan order = known_ != nullptr ? known_->plan.value_or(Plan()) : Plan();
    try {
      order = questions_.greedy(points_.back().left, {clock_.seconds_left() / 2, share_, risk_});
    } catch (const LimitReached&) {
      if (order.empty()) return;
    }
    std::optional<Outcome> scored;
    for (Point& point : points_) {
      if (point.bound <= point.value()) continue;
      clock_.check();
      const Plan plan = choices_.first_that_fit(order, point.left);
      if (!scored || scored->plan != plan)
        scored = questions_.score(plan, {clock_.seconds_left(), share_, risk_});
      if (!scored->value.sampled) offer(point, plan, scored->value);
    }
  }

  /// Likewise where there are requirements, which the start of a plan need not meet.
  void trim_down(Outcome above) {
    for (auto point = points_.rbegin(); point != points_.rend() && above.audit; ++point) {
      clock_.check();
      std::optional<Outcome> less = questions_.trimmed(std::move(above), point->left);
      if (!less) return;
      above = std::move(*less);
      offer(*point, above.plan.value(), above.value);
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
        const double left = clock_.seconds_left();
        const double slice = std::max(left / open--, 2 * point.seconds);
        if (slice <= left) {
          search(point, (below->value() > point.value() ? *below : point).plan, slice);
          any = true;
        }
      }
      if (point.reached) below = &point;
    }
    return any;
  }

  void search(Point& point, const Plan& start, double seconds) {
    point.seconds = seconds;
    Outcome outcome;
    try {
      outcome = questions_.best(point.left, start, {seconds, share_, risk_});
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
    if (!is_free_ || known_ == nullptr || !known_->plan || !outcome.plan) return;
    const Plan plan = choices_.first_that_fit(*known_->plan, point.left);
    if (choices_.cost(plan) <= choices_.cost(*outcome.plan)) return;
    outcome.value = questions_.score(plan, {point.seconds, share_}).value;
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

  /// More money buys no less, so an estimate above that of a larger budget is noise, as is an exact
  /// value that is so by rounding. It is lowered, and its interval is widened to hold it.
  void level_estimates() {
    const Worth* above = nullptr;
    for (auto point = points_.rbegin(); point != points_.rend(); ++point) {
      if (!point->reached) continue;
      Worth& worth = *point->reached;
      if (above != nullptr && worth.sampled && worth.value > above->value) {
        worth.value = above->value;
        worth.loss = above->loss;
        worth.sampled->low = std::min(worth.sampled->low, worth.value);
      }
      if (above != nullptr && worth.value > above->value &&
          worth.value < above->value * (1 + 1e-12)) {
        if (point->bound <= worth.value) point->bound = above->value;
        worth.value = above->value;
      }
      above = &worth;
    }
  }

  const CurveQuestions& questions_;
  const Choices& choices_;
  const Outcome* known_;
  bool is_free_;  // Whether any plan within the budget will do.
  const Limits& clock_;
  double share_;
  double risk_;
  std::vector<Point> points_;
  bool has_floor_ = false;
};

/// An edge's degree is the sum of those of its ends.
Plan by_degree(const Posed& posed, const network::Graph& graph, double budget) {
  const Items& items = posed.items;
  const Choices& choices = posed.choices;
  const bool seeds = posed.targets.groups[0].sources.empty();
  std::vector<std::uint64_t> degree(graph.size());
  for (const network::Edge& edge : graph.edges) {
    ++degree[edge.from];
    if (edge.two_way || !seeds) ++degree[edge.to];
  }
  std::vector<std::uint64_t> score;
  for (const std::uint32_t item : posed.item_of) {
    const network::Edge* edge =
        items.is_node(item) ? nullptr : &items.edge_at(items.edge(item), graph);
    score.push_back(edge != nullptr ? degree[edge->from] + degree[edge->to]
                                    : degree[items.node(item)]);
  }
  Plan order = choices.every_choice();
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::uint32_t choice) { return score[choice]; });
  return choices.first_that_fit(order, budget);
}

}  // namespace

Curve budget_curve(const CurveQuestions& questions, const Posed& posed, double budget,
                   const Outcome* known, std::size_t most_points, const Limits& limits) {
  return CurveTracer(questions, posed, curve_budgets(posed, budget, most_points), known, limits)
      .trace();
}

std::vector<Picture::Rival> rivals(Questions& questions, const Posed& posed,
                                   const network::Graph& graph, double budget, const Outcome& own,
                                   const Limits& limits) {
  const double seconds = limits.seconds_left();
  const double left = posed.budget_left(budget);
  std::vector<Picture::Rival> found;
  const auto add = [&](const char* name, const Plan& plan) {
    const bool same = own.plan && posed.choices.marks(plan) == posed.choices.marks(*own.plan);
    found.insert(found.begin(),
                 {name, same ? own.value : questions.score(plan, {seconds / 4}).value});
  };
  attempt([&] {
    limits.check();
    add("By degree", by_degree(posed, graph, left));
    add("Greedy", questions.greedy(left, {seconds / 2}));
  });
  return found;
}

}  // namespace oddsmith
