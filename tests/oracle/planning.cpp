#include "oracle/planning.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

namespace oddsmith::oracle {
namespace {

using Job = Planning::Job;

constexpr std::size_t most_planned_items = 8;

bool has_bit(std::uint32_t set, std::size_t bit) { return (set >> bit & 1U) != 0; }

/// A world has a bit for each edge, then for each node, and then for each node's taking as a seed.
class PlanningWorlds {
 public:
  explicit PlanningWorlds(const Planning& planning)
      : planning_(planning), edges_(planning.edges.size()), nodes_(planning.nodes.size()) {}

  [[nodiscard]] std::vector<double> weights() const {
    if (planning_.job == Job::reliability) return {1};
    std::vector<double> found(planning_.pairs.size(), 1);
    for (std::size_t node = 0; node < nodes_ && planning_.pairs.empty(); ++node)
      found.push_back(planning_.nodes[node].weight);
    return found;
  }

  /// The chance of each set of events being just those that hold.
  [[nodiscard]] std::map<std::uint32_t, long double> outcomes(std::uint32_t plan) const {
    std::map<std::uint32_t, long double> found;
    for (std::size_t scenario = 0; scenario < planning_.scenarios.size(); ++scenario)
      expand(chances(plan, scenario), 0, 0, planning_.scenarios[scenario], found);
    return found;
  }

 private:
  [[nodiscard]] std::vector<double> chances(std::uint32_t plan, std::size_t scenario) const {
    std::vector<double> found(edges_ + 2 * nodes_);
    for (std::size_t edge = 0; edge < edges_ && planning_.job != Job::sparsify; ++edge)
      found[edge] = planning_.edges[edge].holds[scenario];
    for (std::size_t node = 0; node < nodes_; ++node)
      found[edges_ + node] = planning_.nodes[node].stands[scenario];
    for (std::size_t index = 0; index < planning_.items.size(); ++index) {
      const Planning::Item& item = planning_.items[index];
      const std::size_t first =
          !item.is_node ? 0 : edges_ + (planning_.job == Job::spread ? nodes_ : 0);
      if (has_bit(plan, index)) found[first + item.place] = item.chances[scenario];
    }
    return found;
  }

  void expand(const std::vector<double>& chances, std::size_t bit, std::uint32_t world,
              long double chance, std::map<std::uint32_t, long double>& found) const {
    if (chance == 0) return;
    if (bit == chances.size()) {
      found[events(world)] += chance;
      return;
    }
    // The complement of the decimal that is written, and not of its double.
    const long double fails = std::round((1 - chances[bit]) * 1e12) / 1e12L;
    expand(chances, bit + 1, world | 1U << bit, chance * (1 - fails), found);
    expand(chances, bit + 1, world, chance * fails, found);
  }

  [[nodiscard]] std::uint32_t reach(std::uint32_t from, std::uint32_t world) const {
    const std::uint32_t standing = world >> edges_;
    std::uint32_t reached = from & standing;
    for (std::uint32_t before = 0; before != reached;) {
      before = reached;
      for (std::size_t index = 0; index < edges_; ++index) {
        const Planning::Edge& edge = planning_.edges[index];
        if (!has_bit(world, index)) continue;
        if (has_bit(reached, edge.from)) reached |= standing & 1U << edge.to;
        if (has_bit(reached, edge.to) && !planning_.directed) reached |= standing & 1U << edge.from;
      }
    }
    return reached;
  }

  [[nodiscard]] std::uint32_t events(std::uint32_t world) const {
    if (planning_.job == Job::reliability) {
      const std::uint32_t reached = reach(1U << planning_.terminals[0], world);
      return std::ranges::all_of(planning_.terminals,
                                 [&](int node) { return has_bit(reached, node); });
    }
    std::uint32_t found = 0;
    for (std::uint32_t bit = 1; const auto& [from, to] : planning_.pairs) {
      found |= has_bit(reach(1U << from, world), to) ? bit : 0;
      bit *= 2;
    }
    std::uint32_t sources = world >> (edges_ + nodes_);
    for (const int source : planning_.sources) sources |= 1U << source;
    return planning_.pairs.empty() ? reach(sources, world) : found;
  }

  const Planning& planning_;
  std::size_t edges_;
  std::size_t nodes_;
};

class PlanningDraw {
 public:
  PlanningDraw(Random& random, bool as_program) : random_(random), as_program_(as_program) {}

  Planning draw() && {
    constexpr std::array jobs{Job::spread,    Job::reinforce, Job::reinforce,
                              Job::reinforce, Job::sparsify,  Job::reliability,
                              Job::block,     Job::block,     Job::reliability};
    const Job job = made_.job = as_program_ ? Job::reinforce : jobs[random_.below(jobs.size())];
    made_.directed = job != Job::reliability && one_in(4);
    if (one_in(2))
      made_.scenarios = one_in(2) ? std::vector{0.75, 0.25} : std::vector{0.8, 0.15, 0.05};
    draw_graph();
    draw_goal();
    draw_items();
    made_.budget = is_priced_ ? random_.below(13) / 2.0 : random_.below(4);
    if (!as_program_) draw_extras();
    draw_levels();
    return std::move(made_);
  }

 private:
  bool one_in(std::uint32_t count) { return random_.below(count) == 0; }
  int any_node() { return static_cast<int>(random_.below(made_.nodes.size())); }

  Planning::Chances above(Planning::Chances chances) {
    for (double& chance : chances) {
      const double left = is_rare_ && chance == 0 ? std::pow(0.1, 1 + random_.below(4))
                                                  : (1 + random_.below(10)) / 10.0;
      chance = one_in(10) ? 1 : std::round((1 - (1 - chance) * left) * 1e9) / 1e9;
    }
    return chances;
  }
  [[nodiscard]] Planning::Chances always(double chance) const {
    Planning::Chances chances(made_.scenarios.size(), chance);
    return chances;
  }

  void draw_graph() {
    made_.nodes.resize(3 + random_.below(3));
    const bool nodes_fail = one_in(2);
    for (Planning::Node& node : made_.nodes)
      node = {nodes_fail && !one_in(3) ? above(always(0)) : always(1), random_.below(9) / 2.0};
    const int count = static_cast<int>(made_.nodes.size());
    for (int left = count - 1 + static_cast<int>(random_.below(3)); left > 0; --left) {
      const int from = one_in(3) ? any_node() : left % count;
      const int step = one_in(2) ? 1 : 1 + static_cast<int>(random_.below(count - 1));
      made_.edges.push_back({from, (from + step) % count, above(always(0))});
    }
  }

  void draw_goal() {
    const Job job = made_.job;
    if (job == Job::reliability) {
      made_.terminals.resize(made_.nodes.size());
      std::iota(made_.terminals.begin(), made_.terminals.end(), 0);
      while (made_.terminals.size() > 2 && one_in(2))
        made_.terminals.erase(made_.terminals.begin() + random_.below(made_.terminals.size()));
    } else if (job == Job::sparsify || (job == Job::reinforce && !as_program_ && one_in(4))) {
      for (std::uint32_t left = 1 + random_.below(3); left > 0; --left)
        made_.pairs.emplace_back(any_node(), any_node());
    } else if (job != Job::spread) {
      made_.sources = one_in(4) ? std::vector{0, 2} : std::vector{0};
    }
  }

  void add(bool is_node, std::size_t place, Planning::Chances chances, std::string upgrade = {}) {
    made_.items.push_back({is_node, static_cast<int>(place), std::move(chances),
                           is_priced_ ? random_.below(7) / 2.0 : 1, std::move(upgrade)});
  }

  void draw_upgrades() {
    const int from = any_node();
    made_.edges.push_back({from, from == 0 ? 1 : 0, always(0), true});
    const bool are_chains = one_in(2);
    for (std::size_t edge = made_.edges.size(); edge-- > 0 && made_.items.size() < 5;) {
      Planning::Chances chances = made_.edges[edge].holds;
      for (std::uint32_t left = random_.below(4); left > 0; --left) {
        chances = above(are_chains ? chances : made_.edges[edge].holds);
        add(false, edge, chances, "way" + std::to_string(left));
      }
    }
    if (made_.items.empty() || made_.items[0].place + 1U < made_.edges.size())
      made_.edges.pop_back();
    if (made_.items.empty()) add(false, 0, always(1), "only");
  }

  void draw_items() {
    const Job job = made_.job;
    const bool raises = job == Job::reinforce || job == Job::reliability;
    const bool only_nodes = job == Job::spread || (job != Job::sparsify && one_in(raises ? 8 : 2));
    if (raises && !only_nodes && one_in(2)) {
      is_priced_ = true;
      draw_upgrades();
    } else {
      for (std::size_t edge = 0; edge < made_.edges.size() && !only_nodes; ++edge) {
        const Planning::Chances& holds = made_.edges[edge].holds;
        add(false, edge, raises ? above(holds) : job == Job::block ? always(0) : holds);
      }
    }
    if (!only_nodes && (job == Job::block || one_in(2))) return;
    const double adoption = one_in(2) ? 1 : 0.75;
    for (int node = 0; node < std::ssize(made_.nodes) && made_.items.size() < most_planned_items;
         ++node) {
      if (job == Job::block && std::ranges::count(made_.sources, node) > 0) continue;
      add(true, node,
          job == Job::spread  ? always(adoption)
          : job == Job::block ? always(0)
                              : above(made_.nodes[node].stands));
    }
  }

  void draw_extras() {
    const std::size_t forced = random_.below(5 * made_.items.size());
    if (forced < made_.items.size()) made_.items[forced].role = Planning::Role::forced;
    const std::size_t forbidden = random_.below(4 * made_.items.size());
    if (forbidden < made_.items.size()) made_.items[forbidden].role = Planning::Role::forbidden;
    if (made_.job != Job::reliability && one_in(6)) made_.tail = one_in(2) ? 0.3 : 0.05;
    made_.importance = one_in(2);
    made_.curve = one_in(8);
  }

  /// Close to what some plan reaches, so that they bind.
  void draw_levels() {
    const PlanningValues table = enumerate(made_);
    std::uint32_t plan = random_.below(table.values.size());
    for (int left = 20; left > 0 && !(made_.allows(plan) && made_.cost(plan) <= made_.budget);
         --left)
      plan &= random_.below(table.values.size()) | random_.below(table.values.size());
    const auto near = [&](double level, double most) {
      const double step = std::min(level, most - level) * (one_in(5) ? 0.13 : -0.13);
      return std::max(0.0, level + step - 1e-7);
    };
    const bool takes_them =
        made_.job == Job::spread || (made_.job == Job::reinforce && made_.pairs.empty());
    while (takes_them && made_.required.size() < 3 && one_in(2)) {
      Planning::Required required{{any_node()}};
      const int other = any_node();
      if (one_in(2) && other != required.nodes[0] && made_.nodes[other].weight > 0)
        required.nodes.push_back(other);
      for (std::size_t i = 0; const double share : shares_of(made_, required))
        required.level += share * table.holds[required.nodes[i++]][plan];
      required.level = near(required.level, 1);
      made_.required.push_back(required);
    }
    if (made_.job == Job::block || as_program_ || made_.curve || !one_in(6)) return;
    made_.at_least =
        near(table.values[plan], std::accumulate(table.weights.begin(), table.weights.end(), 0.0));
  }

  Random& random_;
  bool as_program_;
  bool is_rare_ = one_in(4);
  bool is_priced_ = one_in(2);
  Planning made_;
};

}  // namespace

double Planning::cost(std::uint32_t plan) const {
  double total = 0;
  for (std::size_t item = 0; item < items.size(); ++item)
    total += has_bit(plan, item) ? items[item].cost : 0;
  return total;
}

bool Planning::allows(std::uint32_t plan) const {
  for (std::size_t item = 0; item < items.size(); ++item) {
    if (items[item].role == (has_bit(plan, item) ? Role::forbidden : Role::forced)) return false;
    for (std::size_t other = 0; other < item && has_bit(plan, item); ++other) {
      if (has_bit(plan, other) && are_rivals(item, other)) return false;
    }
  }
  return true;
}

Planning random_planning(Random& random, bool as_program) {
  return PlanningDraw(random, as_program).draw();
}

PlanningValues enumerate(const Planning& planning) {
  const PlanningWorlds worlds(planning);
  const std::size_t plans = std::size_t{1} << planning.items.size();
  PlanningValues table{worlds.weights(), {}, {}, std::vector<double>(plans)};
  table.holds.assign(table.weights.size(), table.values);
  table.fails = table.holds;
  const double sign = planning.job == Job::block ? -1 : 1;
  for (std::uint32_t plan = 0; plan < plans; ++plan) {
    std::map<double, long double> worst_first;
    for (const auto& [events, chance] : worlds.outcomes(plan)) {
      double value = 0;
      for (std::size_t event = 0; event < table.weights.size(); ++event) {
        (has_bit(events, event) ? table.holds : table.fails)[event][plan] +=
            static_cast<double>(chance);
        value += has_bit(events, event) ? table.weights[event] : 0;
      }
      worst_first[sign * value] += chance;
    }
    for (long double left = planning.tail; const auto& [value, chance] : worst_first) {
      table.values[plan] +=
          static_cast<double>(sign * value * std::min(left, chance) / planning.tail);
      left -= std::min(left, chance);
    }
  }
  return table;
}

std::vector<double> shares_of(const Planning& planning, const Planning::Required& required) {
  if (required.nodes.size() == 1) return {1};
  const double first = planning.nodes[required.nodes[0]].weight;
  const double second = planning.nodes[required.nodes[1]].weight;
  return {first / (first + second), second / (first + second)};
}

}  // namespace oddsmith::oracle
