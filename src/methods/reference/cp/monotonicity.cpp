// The question is hard in general, so it is tried in two steps. Most nodes pass by a walk down
// their two children in step, as every node of a program without negation does. For the others,
// the decisions below them are searched with interval bounds.
#include "methods/reference/cp/monotonicity.hpp"

#include <algorithm>
#include <unordered_set>

#include "methods/reference/cp/sweeps/sweeper.hpp"

namespace oddsmith::cp {
namespace {

using Index = Obdd::Index;

bool at_most(double a, double b) { return a <= b + 1e-14 * b; }

class Checker {
 public:
  Checker(const Obdd& obdd, const Limits& limits)
      : obdd_(obdd), level_of_(obdd.level_numbers()), limits_(limits), ticker_(limits) {}

  std::optional<Violation> run() {
    states_.assign(obdd_.levels.size(), open);
    bound_nodes();
    std::vector<Index> doubtful;
    for (const Obdd::Level& level : obdd_.levels) {
      for (Index node = level.begin; node < level.end && level.decides(); ++node) {
        if (!follows_in_step(obdd_.nodes[node])) doubtful.push_back(node);
      }
    }
    return doubtful.empty() ? std::nullopt : search(std::move(doubtful), 0);
  }

 private:
  static constexpr std::size_t max_pairs = 4'000'000;
  static constexpr double max_work = 3e8;
  static constexpr int max_depth = 200;

  struct Range {
    double least;
    double most;
    std::uint32_t open_level;  // The highest open decision that it may depend on, from 1; or 0.
  };

  void bound_nodes() {
    limits_.check();
    work_ += static_cast<double>(obdd_.nodes.size());
    ranges_.assign({{0, 0, 0}, {1, 1, 0}});
    for (std::uint32_t number = 0; number < obdd_.levels.size(); ++number) {
      const Obdd::Level& level = obdd_.levels[number];
      for (Index node = level.begin; node < level.end; ++node) {
        const Range low = ranges_[obdd_.nodes[node].low];
        const Range high = ranges_[obdd_.nodes[node].high];
        if (!level.decides()) {
          ranges_.push_back({level.off * low.least + level.on * high.least,
                             level.off * low.most + level.on * high.most,
                             std::max(low.open_level, high.open_level)});
        } else if (states_[number] == open) {
          ranges_.push_back(
              {std::min(low.least, high.least), std::max(low.most, high.most), number + 1});
        } else {
          ranges_.push_back(states_[number] == 1 ? high : low);
        }
      }
    }
  }

  [[nodiscard]] bool plainly_ordered(Obdd::Node pair) const {
    return pair.low == pair.high || at_most(ranges_[pair.low].most, ranges_[pair.high].least);
  }

  /// Whether low ≤ high because that holds for both values of their top variable, and so on down.
  bool follows_in_step(Obdd::Node start) {
    std::vector<Obdd::Node> pairs;
    const auto key = [](Obdd::Node pair) { return std::uint64_t{pair.low} << 32U | pair.high; };
    const auto add = [&](Obdd::Node pair) {
      if (!plainly_ordered(pair) && ordered_.insert(key(pair)).second) pairs.push_back(pair);
    };
    add(start);
    for (std::size_t next = 0; next < pairs.size(); ++next) {
      ticker_.tick();
      const auto [first, second] = pairs[next];
      const std::uint32_t top = level_of_[std::max(first, second)];
      if (std::max(first, second) <= Obdd::true_leaf || ++pairs_seen_ > max_pairs) {
        for (const Obdd::Node pair : pairs) ordered_.erase(key(pair));
        return false;
      }
      const auto split = [&](Index node) {
        return level_of_[node] == top ? obdd_.nodes[node] : Obdd::Node{node, node};
      };
      add({split(first).low, split(second).low});
      add({split(first).high, split(second).high});
    }
    return true;
  }

  std::optional<Violation> search(std::vector<Index> doubtful, int depth) {
    const auto decision = [&](Index node) { return obdd_.levels[level_of_[node]].decision; };
    std::erase_if(doubtful, [&](Index node) { return plainly_ordered(obdd_.nodes[node]); });
    if (doubtful.empty()) return std::nullopt;
    for (const Index node : doubtful) {
      if (!at_most(ranges_[obdd_.nodes[node].low].least, ranges_[obdd_.nodes[node].high].most))
        return Violation{decision(node), true};
    }
    if (work_ > max_work || depth > max_depth) return Violation{decision(doubtful[0]), false};
    const auto [low, high] = obdd_.nodes[doubtful[0]];
    const std::uint32_t level = std::max(ranges_[low].open_level, ranges_[high].open_level) - 1;
    for (const std::uint8_t value : {0, 1}) {
      states_[level] = value;
      bound_nodes();
      if (const auto violation = search(doubtful, depth + 1)) return violation;
    }
    states_[level] = open;
    return std::nullopt;
  }

  const Obdd& obdd_;
  std::vector<std::uint32_t> level_of_;
  const Limits& limits_;
  Ticker ticker_;
  std::vector<std::uint8_t> states_;  // By level.
  std::vector<Range> ranges_;
  std::unordered_set<std::uint64_t> ordered_;
  std::size_t pairs_seen_ = 0;
  double work_ = 0;
};

}  // namespace

std::optional<Violation> check_local_monotonicity(const Obdd& obdd, const Limits& limits) {
  return Checker(obdd, limits).run();
}

std::optional<std::uint32_t> lowering_decision(const Compiled& compiled) {
  for (const Coin& coin : compiled.coins) {
    for (std::size_t option = 0; option < coin.odds.size(); ++option) {
      for (std::size_t bit = 0; bit < coin.decisions.size(); ++bit) {
        const Probability raised = coin.odds[option | std::size_t{1} << bit].on;
        if (raised < coin.odds[option].on * (1 - 1e-16L)) return coin.decisions[bit];
      }
    }
  }
  return std::nullopt;
}

}  // namespace oddsmith::cp
