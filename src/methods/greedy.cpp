#include "methods/search.hpp"

#include <algorithm>
#include <cmath>

#include "compile/chances.hpp"

namespace oddsmith {
namespace {

constexpr int max_rounds = 60;

struct Point {
  Strategy strategy;
  double violation = -Incumbent::none;  ///< Summed over the rows, each as a share of its range.
  double value = Incumbent::none;
  const Form* target = nullptr;  ///< The objective or, while there is one, the most violated row.

  [[nodiscard]] bool beats(const Point& other) const {
    return violation < other.violation || (violation == 0 && value > other.value);
  }
};

double range(const Form& form) { return std::max(1e-300, form.range()); }

class Climber {
 public:
  explicit Climber(SearchJob& job)
      : job_(job),
        goal_(job.goal),
        uses_(goal_.decision_count),
        prices_(goal_.decision_count, 1e-12) {
    for (std::uint32_t row = 0; row < goal_.rows.size(); ++row) {
      const Form& form = goal_.rows[row].form;
      const double scale = range(form);
      if (!form.events.empty()) continue;
      for (const auto [decision, weight] : form.decisions) {
        uses_[decision].push_back({row, weight});
        prices_[decision] += std::abs(weight) / scale;
      }
    }
  }

  void run() {
    Point here = visit(job_.incumbent.best().value_or(Strategy(goal_.decision_count)));
    std::vector<std::uint32_t> flips;
    std::size_t stride = 0;
    for (int round = 0; round < max_rounds && here.target != nullptr; ++round) {
      if (flips.empty()) flips = promising_flips(here);
      if (flips.empty()) return;
      if (stride == 0) stride = 1 + flips.size() / 12;
      Strategy next = here.strategy;
      for (std::size_t i = 0; i < std::min(stride, flips.size()); ++i) next[flips[i]] ^= 1U;
      if (Point there = visit(std::move(next)); there.beats(here)) {
        here = std::move(there);
        flips.clear();
      } else if ((stride = std::min(stride, flips.size()) / 2) == 0) {
        return;
      }
    }
  }

 private:
  Point visit(Strategy strategy) {
    job_.context.limits.check();
    const auto wide = event_chances(job_.compiled, strategy);
    if (!wide) return {};
    const std::vector<double> chances = as_doubles(*wide);
    Point point{std::move(strategy), 0, 0, &goal_.objective};
    point.value = goal_.objective.value(point.strategy, chances);
    double worst = 0;
    for (const Row& row : goal_.rows) {
      const double missing = row.floor - row.form.value(point.strategy, chances);
      if (missing <= 0) continue;
      const double share = std::max(1e-300, missing / range(row.form));
      point.violation += share;
      if (share > worst) point.target = &row.form;
      worst = std::max(worst, share);
    }
    if (point.violation == 0) job_.incumbent.offer(point.strategy, point.value);
    return point;
  }

  /// Flips that raise the target, the best for their price first, and that can all be made without
  /// breaking a row on decisions any further.
  [[nodiscard]] std::vector<std::uint32_t> promising_flips(const Point& here) const {
    job_.context.limits.check();
    const std::vector<double> gains = flip_effects(job_.compiled, *here.target, here.strategy);
    std::vector<std::uint32_t> flips;
    for (std::uint32_t decision = 0; decision < gains.size(); ++decision) {
      if (gains[decision] > 0) flips.push_back(decision);
    }
    std::ranges::stable_sort(flips, std::greater<>(),
                             [&](std::uint32_t i) { return gains[i] / prices_[i]; });
    std::vector<double> room;
    for (const Row& row : goal_.rows)
      room.push_back(row.form.direct_value(here.strategy) - row.floor);
    std::vector<std::uint32_t> affordable;
    for (const std::uint32_t decision : flips) {
      const double sign = here.strategy[decision] == 1 ? -1 : 1;
      const auto breaks = [&](const Weighted& use) {
        return sign * use.weight < std::min(0.0, -room[use.index]);
      };
      if (std::ranges::any_of(uses_[decision], breaks)) continue;
      for (const auto [row, weight] : uses_[decision]) room[row] += sign * weight;
      affordable.push_back(decision);
    }
    return affordable;
  }

  SearchJob& job_;
  const Goal& goal_;
  std::vector<std::vector<Weighted>> uses_;  // By decision: its weights in the rows on decisions.
  std::vector<double> prices_;
};

}  // namespace

void improve_greedily(SearchJob& job) { Climber(job).run(); }

}  // namespace oddsmith
