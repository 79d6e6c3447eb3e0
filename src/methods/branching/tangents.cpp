#include <algorithm>
#include <cmath>

#include "circuit/kernels.hpp"
#include "methods/branching/relaxation.hpp"

namespace oddsmith::branching {
namespace {

/// The curvature takes a sweep for every eight decisions, and its square in memory.
constexpr std::size_t most_tangent_decisions = 500;
constexpr int sweeps_a_node = 3;
/// Sources that fail more seldom bend the sum so much that tangents bound it poorly.
constexpr Probability least_failure = 0.2L;

/// A source that is tried x times fails with ρ^x. In each world the chance that all those fail
/// which would reach an event is convex in x, so the objective is concave and below each of its
/// tangents. The lowest is at its top, which a quadratic model finds.
class Tangents : public Relaxation {
 public:
  Tangents(const Compiled& compiled, const Goal& goal, const SearchContext& context)
      : compiled_(compiled),
        form_(goal.objective),
        limits_(context.limits),
        kernels_(kernels(context.settings.vector)),
        count_(goal.decision_count),
        prices_(count_),
        centre_{std::vector(count_, 0.5)} {
    for (const auto [decision, weight] : form_.decisions) prices_[decision] = weight;
  }

  [[nodiscard]] std::size_t batch_size() const override { return lane_count; }

  void assess(std::span<const Partial* const> partials, std::span<Assessment> out) override {
    if (values_.empty()) prepare();
    for (std::size_t first = 0; first < partials.size(); first += lane_count) {
      const std::size_t count = std::min(lane_count, partials.size() - first);
      std::vector<Point> points(count, centre_);
      std::vector<double> lowest(count, unlimited);
      for (int round = 0; round < sweeps_a_node; ++round) {
        for (std::size_t lane = 0; lane < count; ++lane)
          climb(points[lane], *partials[first + lane]);
        sweep(points);
        for (std::size_t lane = 0; lane < count; ++lane)
          keep_if_lower(points[lane], *partials[first + lane], lowest[lane], out[first + lane]);
      }
    }
  }

 private:
  struct Point {
    std::vector<double> place;
    double value = 0;
    std::vector<double> slopes = {};
  };

  void prepare() {
    const Circuit& circuit = compiled_.circuit;
    grow_within(limits_, gradient_, circuit.size());
    grow_within(limits_, values_, circuit.size());
    values_[Circuit::one].fill(1);
    for (std::size_t coin = 0; coin < compiled_.coins.size(); ++coin) {
      values_[Circuit::on(coin)].fill(static_cast<double>(compiled_.coins[coin].odds[0].on));
      values_[Circuit::off(coin)].fill(static_cast<double>(compiled_.coins[coin].odds[0].off));
    }
    for (const auto [event, weight] : form_.events) values_[circuit.weight(event)].fill(weight);
    sweep({&centre_, 1});
    for (int round = 0; round < 2; ++round) {
      measure_curvature();
      for (int step = 0; step < 3; ++step) {
        climb(centre_, Partial(count_, open));
        sweep({&centre_, 1});
      }
    }
  }

  void measure_curvature() {
    constexpr double step = 1e-3;
    std::vector<Point> moved(count_, centre_);
    for (std::size_t i = 0; i < count_; ++i) moved[i].place[i] += step;
    for (std::size_t first = 0; first < count_; first += lane_count)
      sweep(std::span(moved).subspan(first, std::min(lane_count, count_ - first)));
    curvature_.clear();
    for (const Point& point : moved) {
      for (std::size_t j = 0; j < count_; ++j)
        curvature_.push_back((centre_.slopes[j] - point.slopes[j]) / step);
    }
  }

  /// Moves the point to where the model is highest. Its slopes become the model's.
  void climb(Point& point, const Partial& partial) const {
    limits_.spend(static_cast<double>(10 * count_ * count_));
    double largest = 1;
    for (int round = 0; round < 100 && std::exchange(largest, 0) > 1e-4; ++round) {
      for (std::size_t i = 0; i < count_; ++i) {
        const double* row = &curvature_[i * count_];
        const double to =
            partial[i] != open
                ? partial[i]
                : std::clamp(point.place[i] + point.slopes[i] / std::max(row[i], 1e-300), 0.0, 1.0);
        const double step = to - std::exchange(point.place[i], to);
        for (std::size_t j = 0; j < count_ && step != 0; ++j) point.slopes[j] -= step * row[j];
        largest = std::max(largest, std::abs(step));
      }
    }
  }

  static double rate_of(const Coin& coin) {
    return static_cast<double>(std::log1p((coin.odds[1].on - coin.odds[0].on) / coin.odds[1].off));
  }

  void sweep(std::span<Point> points) {
    const Circuit& circuit = compiled_.circuit;
    limits_.spend(sweep_work(compiled_));
    const auto each_source = [&](auto visit) {
      for (std::size_t index = 0; index < compiled_.coins.size(); ++index) {
        const Coin& coin = compiled_.coins[index];
        const double rate = coin.decisions.empty() ? 0 : rate_of(coin);
        for (std::size_t lane = 0; lane < points.size() && rate > 0; ++lane)
          visit(index, coin, rate, lane);
      }
    };
    each_source([&](std::size_t index, const Coin& coin, double rate, std::size_t lane) {
      const double change = std::expm1(-rate * points[lane].place[coin.decisions[0]]);
      values_[Circuit::on(index)][lane] =
          static_cast<double>(coin.odds[0].on - coin.odds[0].off * change);
      values_[Circuit::off(index)][lane] = static_cast<double>(coin.odds[0].off * (1 + change));
    });
    kernels_.values(circuit, circuit.gates(), values_.data());
    limits_.check();
    std::ranges::fill(gradient_, Lanes{});
    gradient_[compiled_.root].fill(1);
    kernels_.gradient(circuit, circuit.gates(), values_.data(), gradient_.data());
    for (std::size_t lane = 0; Point & point : points) {
      point.slopes = prices_;
      point.value = form_.constant + values_[compiled_.root][lane++];
      for (std::size_t i = 0; i < count_; ++i) point.value += prices_[i] * point.place[i];
    }
    each_source([&](std::size_t index, const Coin& coin, double rate, std::size_t lane) {
      points[lane].slopes[coin.decisions[0]] +=
          rate * values_[Circuit::off(index)][lane] *
          (gradient_[Circuit::on(index)][lane] - gradient_[Circuit::off(index)][lane]);
    });
  }

  /// The search branches where the point is furthest from a strategy.
  void keep_if_lower(const Point& point, const Partial& partial, double& lowest,
                     Assessment& out) const {
    Estimate estimate{{{point.value, {}}}, {}, {}, point.value};
    Cap& cap = estimate.caps[0];
    double rises = 0;
    for (std::uint32_t i = 0; i < count_; ++i) {
      if (partial[i] != open) continue;
      const double place = point.place[i];
      cap.constant -= point.slopes[i] * place;
      cap.slopes.push_back({i, point.slopes[i]});
      rises += std::max(0.0, point.slopes[i]);
      const double weight = (1e-3 + place * (1 - place)) * curvature_[i * count_ + i] + 1e-300;
      estimate.pulls.push_back({i, std::copysign(weight, place - 0.5)});
    }
    if (cap.constant + rises >= lowest) return;
    lowest = cap.constant + rises;
    const bool is_whole = cap.slopes.empty();
    out = {{std::move(estimate)}, true, is_whole, false};
  }

  const Compiled& compiled_;
  const Form& form_;
  const Limits& limits_;
  const Kernels& kernels_;
  std::size_t count_;
  std::vector<double> prices_;
  Point centre_;
  std::vector<double> curvature_;  // Less the second derivatives, by rows.
  std::vector<Lanes> values_;
  std::vector<Lanes> gradient_;
};

}  // namespace

std::unique_ptr<Relaxation> tangent_relaxation(const Compiled& compiled, const Goal& goal,
                                               const SearchContext& context) {
  const auto is_negative = [](const Weighted& term) { return term.weight < 0; };
  const auto may_fail = [](const Coin& coin) {
    return coin.decisions.empty() || (coin.decisions.size() == 1 && coin.odds[1].off > 0 &&
                                      coin.odds[1].on >= coin.odds[0].on &&
                                      coin.odds[1].off >= least_failure * coin.odds[0].off);
  };
  if (compiled.shape != Shape::coverage || compiled.evidence || compiled.counts_unfed ||
      !goal.rows.empty() || goal.decision_count > most_tangent_decisions ||
      std::ranges::any_of(goal.objective.events, is_negative) ||
      std::ranges::none_of(goal.objective.decisions, is_negative) ||
      !std::ranges::all_of(compiled.coins, may_fail))
    return nullptr;
  return std::make_unique<Tangents>(compiled, goal, context);
}

}  // namespace oddsmith::branching
