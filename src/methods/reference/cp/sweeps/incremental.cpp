// Gecode copies a space at each choice, and copying a diagram's values would cost as much as
// sweeping it. So the state lives outside the spaces, with a trail: a call first undoes the steps
// that its partial strategy disagrees with, and then takes one step for all that is newly fixed.
#include "methods/reference/cp/sweeps/sweeper.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "methods/reference/cp/sweeps/node_queue.hpp"

namespace oddsmith::cp {
namespace {

using Index = Obdd::Index;

/// The diagram with its arcs reversed too. Arc 2n leaves node n on the low side, and 2n + 1 high.
struct Linked {
  explicit Linked(Obdd diagram)
      : obdd(std::move(diagram)),
        level_of(obdd.level_numbers()),
        root_weight(obdd.nodes.size()),
        first_arc(obdd.nodes.size() + 2) {
    for (const Obdd::Root& root : obdd.roots) root_weight[root.node] += root.weight;
    const auto end = static_cast<Index>(2 * obdd.nodes.size());
    for (Index arc = 4; arc < end; ++arc) ++first_arc[target(arc) + 2];
    std::partial_sum(first_arc.begin(), first_arc.end(), first_arc.begin());
    arcs.resize(first_arc.back());
    for (Index arc = 4; arc < end; ++arc) arcs[first_arc[target(arc) + 1]++] = arc;
  }

  [[nodiscard]] Index target(Index arc) const {
    return arc % 2 == 0 ? obdd.nodes[arc / 2].low : obdd.nodes[arc / 2].high;
  }
  [[nodiscard]] std::span<const Index> arcs_into(Index node) const {
    return {arcs.data() + first_arc[node], arcs.data() + first_arc[node + 1]};
  }

  Obdd obdd;
  std::vector<std::uint32_t> level_of;
  std::vector<double> root_weight;
  std::vector<Index> first_arc;
  std::vector<Index> arcs;
};

/// Old values, by address.
template <class Value>
class Trail {
 public:
  void set(Value& place, const Value& value) {
    entries_.emplace_back(&place, place);
    place = value;
  }
  [[nodiscard]] std::size_t mark() const { return entries_.size(); }
  void undo_to(std::size_t mark) {
    for (; entries_.size() > mark; entries_.pop_back())
      *entries_.back().first = entries_.back().second;
  }

 private:
  std::vector<std::pair<Value*, Value>> entries_;
};

/// An arc is valid unless its decision is fixed the other way.
struct Counters {
  std::uint32_t reachable = 0;  ///< Valid arcs from reachable nodes, and 1 for a root (O6).
  std::uint32_t free_in = 0;    ///< Those of the arcs that lie below an open decision (O4).
  /// By side, in two bits each: whether that arc is counted in its child's two numbers.
  std::uint8_t given = 0;
  bool free_out = true;  ///< Whether valid arcs lead to an open decision, or it is one (O5).
};

template <bool counting>
class IncrementalSweeper : public Sweeper {
 public:
  IncrementalSweeper(std::shared_ptr<const Linked> linked, std::uint8_t fill)
      : linked_(std::move(linked)),
        obdd_(linked_->obdd),
        fill_(fill),
        queue_(obdd_.nodes.size()),
        path_queue_(obdd_.nodes.size()),
        paths_(obdd_.nodes.size()) {
    std::uint32_t decisions = 0;
    for (std::uint32_t number = 0; number < obdd_.levels.size(); ++number) {
      const Obdd::Level& level = obdd_.levels[number];
      levels_.push_back({{level.off, level.on}});
      if (!level.decides()) continue;
      deciding_.push_back(number);
      decisions = std::max(decisions, level.decision + 1);
      set_state(number, open);
    }
    strategy_.assign(decisions, 1);
    scale_ = obdd_.evaluate(strategy_, values_);
    strategy_.assign(decisions, fill);
    value_ = obdd_.evaluate(strategy_, values_);
    if constexpr (counting) start_counters();
    for (Index node = obdd_.nodes.size() - 1; node > Obdd::true_leaf; --node)
      paths_[node] = pulled_path(node);
    for (const std::uint32_t number : deciding_) differentiate(number);
  }

  Reading sweep(Partial partial, std::span<double> derivatives) override {
    if (std::ranges::count(partial, open) == 0) {
      const double exact = obdd_.evaluate(partial, scratch_);
      return {exact, exact};
    }
    backtrack(partial);
    advance(partial);
    for (const std::uint32_t number : deciding_) {
      if (levels_[number].state != open) continue;
      if (levels_[number].stale) differentiate(number);
      derivatives[obdd_.levels[number].decision] = levels_[number].derivative;
    }
    return {value_, scale_};
  }

 private:
  static constexpr std::uint8_t coin = 3;

  struct LevelState {
    std::array<double, 2> weight;  // Of a low and of a high arc.
    double derivative = 0;
    std::uint8_t state = coin;  // Or 0, 1 or `open`.
    bool stale = true;          // Whether the derivative is out of date.
  };
  struct Step {
    std::size_t fixed;
    std::size_t numbers;
    std::size_t counters;
  };

  [[nodiscard]] LevelState& level(Index node) { return levels_[linked_->level_of[node]]; }
  [[nodiscard]] bool needs_value(Index node) const {
    return !counting || counters_[node].free_in > 0;
  }
  [[nodiscard]] bool is_reachable(Index node) const {
    return !counting || counters_[node].reachable > 0;
  }

  void set_state(std::uint32_t number, std::uint8_t state) {
    const double on = state == open ? fill_ : state;
    levels_[number].state = state;
    levels_[number].weight = {1 - on, on};
  }

  void start_counters() {
    counters_.resize(obdd_.nodes.size());
    for (const Obdd::Root& root : obdd_.roots) counters_[root.node].reachable = 1;
    for (Index node = obdd_.nodes.size() - 1; node > Obdd::true_leaf; --node) {
      const unsigned given = counters_[node].given = gifts(node);
      for (const Index side : {0, 1}) {
        Counters& child = counters_[linked_->target(2 * node + side)];
        child.reachable += given >> 2 * side & 1U;
        child.free_in += given >> 2 * side >> 1U & 1U;
      }
    }
    counters_[Obdd::false_leaf].free_out = counters_[Obdd::true_leaf].free_out = false;
    for (Index node = Obdd::true_leaf + 1; node < obdd_.nodes.size(); ++node)
      counters_[node].free_out = leads_to_open(node);
  }

  std::uint8_t gifts(Index node) {
    const std::uint8_t state = level(node).state;
    if (counters_[node].reachable == 0) return 0;
    const unsigned each = state == open || counters_[node].free_in > 0 ? 3 : 1;
    return (state != 1 ? each : 0) | (state != 0 ? each << 2U : 0);
  }

  bool leads_to_open(Index node) {
    const std::uint8_t state = level(node).state;
    return state == open || (state != 1 && counters_[obdd_.nodes[node].low].free_out) ||
           (state != 0 && counters_[obdd_.nodes[node].high].free_out);
  }

  double pulled_path(Index node) {
    double path = linked_->root_weight[node];
    for (const Index arc : linked_->arcs_into(node))
      path += paths_[arc / 2] * level(arc / 2).weight[arc % 2];
    return path;
  }

  void backtrack(Partial partial) {
    const auto differs = std::ranges::find_if(fixed_, [&](std::uint32_t number) {
      return partial[obdd_.levels[number].decision] != levels_[number].state;
    });
    const auto agreed = static_cast<std::size_t>(differs - fixed_.begin());
    for (; fixed_.size() > agreed; steps_.pop_back()) {
      numbers_.undo_to(steps_.back().numbers);
      counter_trail_.undo_to(steps_.back().counters);
      for (; fixed_.size() > steps_.back().fixed; fixed_.pop_back()) set_state(fixed_.back(), open);
    }
  }

  void advance(Partial partial) {
    const Step step{fixed_.size(), numbers_.mark(), counter_trail_.mark()};
    for (const std::uint32_t number : deciding_) {
      const std::uint8_t state = partial[obdd_.levels[number].decision];
      if (state == levels_[number].state) continue;
      set_state(number, state);
      fixed_.push_back(number);
    }
    if (fixed_.size() == step.fixed) return;
    steps_.push_back(step);
    const auto fresh = std::span(fixed_).subspan(step.fixed);
    flipped_.clear();
    for (const std::uint32_t number : fresh) {
      if (levels_[number].state != fill_) flipped_.push_back(number);  // O2 and O3.
    }
    update_values();
    if constexpr (counting) update_counters(fresh);
    update_paths();
  }

  template <class Visit>
  void for_reachable(std::span<const std::uint32_t> numbers, Visit visit) {
    for (const std::uint32_t number : numbers) {
      for (Index node = obdd_.levels[number].begin; node < obdd_.levels[number].end; ++node) {
        if (is_reachable(node)) visit(node);
      }
    }
  }

  /// The sum changes by one term for each flipped node, with the old path weights above it and the
  /// new values below it. So the values above the highest open decision are never needed.
  void update_values() {
    for_reachable(flipped_, [&](Index node) { queue_.add(node); });
    queue_.drain_upwards([&](Index node) {
      level(node).stale = true;
      if (!needs_value(node)) return;
      const auto [off, on] = level(node).weight;
      const double value =
          off * values_[obdd_.nodes[node].low] + on * values_[obdd_.nodes[node].high];
      if (value == values_[node]) return;
      numbers_.set(values_[node], value);
      for (const Index arc : linked_->arcs_into(node)) {
        if (is_reachable(arc / 2)) queue_.add(arc / 2);
      }
    });
    double change = 0;
    for_reachable(flipped_, [&](Index node) {
      change += paths_[node] * rise(node);
      if (paths_[node] != 0) queue_children(node);
    });
    numbers_.set(value_, fill_ == 1 ? value_ - change : value_ + change);
  }

  void update_counters(std::span<const std::uint32_t> fresh) {
    for_reachable(fresh, [&](Index node) { queue_.add(node); });
    queue_.drain_downwards([&](Index node) { withdraw_gifts(node); });
    for_reachable(fresh, [&](Index node) { queue_.add(node); });
    queue_.drain_upwards([&](Index node) {
      if (leads_to_open(node)) return;
      edit(node).free_out = false;
      for (const Index arc : linked_->arcs_into(node)) {
        if (counters_[arc / 2].free_out && is_reachable(arc / 2)) queue_.add(arc / 2);
      }
    });
  }

  void withdraw_gifts(Index node) {
    if (!is_reachable(node)) path_queue_.add(node);
    const unsigned lost = counters_[node].given & ~unsigned{gifts(node)};
    if (lost == 0) return;
    edit(node).given ^= lost;
    for (const Index side : {0, 1}) {
      const Index child = linked_->target(2 * node + side);
      const unsigned bits = lost >> 2 * side & 3U;
      // Below the last open decision, nothing is read again.
      if (bits == 0 || child <= Obdd::true_leaf || !counters_[child].free_out) continue;
      Counters& counters = edit(child);
      counters.reachable -= bits & 1U;
      counters.free_in -= bits >> 1U;
      if (counters.reachable == 0 || counters.free_in == 0) queue_.add(child);
    }
  }

  Counters& edit(Index node) {
    counter_trail_.set(counters_[node], counters_[node]);
    return counters_[node];
  }

  void update_paths() {
    path_queue_.drain_downwards([&](Index node) {
      const bool reachable = is_reachable(node);
      if (counting && reachable && !counters_[node].free_out) return;
      const double path = reachable ? pulled_path(node) : 0;
      if (path == paths_[node]) return;
      numbers_.set(paths_[node], path);
      level(node).stale = true;
      queue_children(node);
    });
  }

  void queue_children(Index node) {
    for (const Index child : {obdd_.nodes[node].low, obdd_.nodes[node].high}) {
      if (child > Obdd::true_leaf) path_queue_.add(child);
    }
  }

  [[nodiscard]] double rise(Index node) const {
    return values_[obdd_.nodes[node].high] - values_[obdd_.nodes[node].low];
  }

  void differentiate(std::uint32_t number) {
    double derivative = 0;
    for (Index node = obdd_.levels[number].begin; node < obdd_.levels[number].end; ++node)
      derivative += paths_[node] * rise(node);
    numbers_.set(levels_[number].derivative, derivative);
    levels_[number].stale = false;
  }

  std::shared_ptr<const Linked> linked_;
  const Obdd& obdd_;
  std::uint8_t fill_;
  NodeQueue queue_;
  NodeQueue path_queue_;
  std::vector<double> paths_;
  std::vector<double> values_;
  std::vector<Counters> counters_;
  std::vector<LevelState> levels_;
  double value_ = 0;
  double scale_ = 0;
  std::vector<std::uint32_t> deciding_;  // The levels of decisions.
  std::vector<std::uint32_t> fixed_;     // Those that are not open, in the order of the steps.
  std::vector<std::uint32_t> flipped_;   // Those that the latest step took away from `fill_`.
  std::vector<Step> steps_;
  Trail<double> numbers_;
  Trail<Counters> counter_trail_;
  Strategy strategy_;
  std::vector<double> scratch_;
};

}  // namespace

SweeperMaker incremental_sweepers(Obdd obdd, bool counters, std::uint8_t fill) {
  const auto linked = std::make_shared<const Linked>(std::move(obdd));
  if (counters) return [=] { return std::make_unique<IncrementalSweeper<true>>(linked, fill); };
  return [=] { return std::make_unique<IncrementalSweeper<false>>(linked, fill); };
}

}  // namespace oddsmith::cp
