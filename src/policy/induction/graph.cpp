// The graph is built one variable at a time. A state is what is left of each constraint and each
// term of the objective. Once no decision is left in one, its expectation is paid out on the arc.
#include "policy/induction/graph.hpp"

#include <bit>
#include <unordered_map>

#include "policy/induction/fronts.hpp"

namespace oddsmith::policy {
namespace {

struct TooLarge {};

/// Rows of one length, each stored once.
template <class Cell>
class RowSet {
 public:
  std::uint32_t intern(const std::vector<Cell>& row) {
    std::uint64_t hash = 0;
    for (const Cell cell : row)
      hash = mix(hash, std::bit_cast<std::uint64_t>(static_cast<double>(cell)) >> 20U);
    const std::uint32_t fresh = size();
    const std::uint32_t id = index_.intern(hash, fresh, [&](std::uint32_t other) {
      return std::equal(row.begin(), row.end(), cells.data() + other * row.size());
    });
    if (id == fresh) cells.insert(cells.end(), row.begin(), row.end());
    return id;
  }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(index_.size()); }

  std::vector<Cell> cells;

 private:
  HashIndex index_;
};

/// A constraint or a term of the objective.
struct Part {
  Expr expr;
  std::uint32_t dimension;  // `none` for a hard constraint.
  double weight;
  VariableId last_decision;
};

struct Step {
  Expr rest = none;  // `none` once all is paid out.
  double gain = 0;
  bool may_be_zero = false;
};

class Builder {
 public:
  Builder(const Search& search, std::size_t max_arcs)
      : search_(search),
        problem_(search.problem),
        store_(problem_.expressions),
        allowed_(8 * max_arcs),
        starting_(problem_.variables.size()) {
    graph_.dimensions = 1 + search.goal.rows.size();
    reward_.resize(graph_.dimensions);
    rewards_.intern(reward_);
  }

  Graph build() && {
    bool possible = true;
    for (const Expr condition : search_.goal.hard)
      possible = add_part(condition, none, 0) && possible;
    for (std::uint32_t i = 1; i < graph_.dimensions; ++i)
      add_part(search_.goal.rows[i - 1].condition, i, 1);
    for (const auto& [expr, weight] : problem_.objective) add_part(expr, 0, weight);
    if (!possible) return std::move(graph_);
    graph_.states.push_back({.arc_count = 1});
    graph_.arcs.push_back({1, rewards_.intern(reward_), 0, 1});
    layer_.intern({});
    auto levels = static_cast<VariableId>(problem_.variables.size());
    while (!problem_.variables[levels - 1].is_decision) --levels;
    for (VariableId id = 0; id < levels; ++id) add_layer(id);
    graph_.states.emplace_back();
    graph_.rewards = std::make_shared<std::vector<double>>(std::move(rewards_.cells));
    remove_dead_ends();
    return std::move(graph_);
  }

 private:
  void spend(std::size_t work) {
    ticker_.tick();
    if ((spent_ += work) > allowed_) throw TooLarge();
  }

  Expr substitute(Expr expr, VariableId id, Value value) {
    const std::size_t before = store_.size();
    const Expr rest = store_.substitute(expr, id, value);
    spend(8 + store_[expr].cells.size() + 40 * (store_.size() - before));
    return rest;
  }

  /// The expectation of an expression without decisions.
  Step settle(Expr expr) {
    const Node& node = store_[expr];
    if (node.op == Op::constant) return {none, static_cast<double>(node.value), node.value == 0};
    if (const auto known = settled_.find(expr); known != settled_.end()) return known->second;
    if (const std::optional<Convolved> sum = convolve(problem_, store_, expr)) {
      spend(sum->work / 16);
      return settled_[expr] = {none, sum->probability, true};
    }
    const Variable& variable = problem_.variables[node.first];
    Step total;
    for (std::size_t i = 0; i < variable.values.size(); ++i) {
      const Step each = settle(substitute(expr, node.first, variable.values[i]));
      total.gain += variable.probabilities[i] * each.gain;
      total.may_be_zero = total.may_be_zero || each.may_be_zero;
    }
    return settled_[expr] = total;
  }

  Step step_to(Expr rest) {
    const Node& node = store_[rest];
    if (!node.has_decision) return settle(rest);
    if (node.op != Op::sum || node.value == 0) return {rest};
    return {store_.sum(node.operands), static_cast<double>(node.value)};
  }

  /// Returns false if a hard constraint is broken.
  bool pay(const Part& part, const Step& step) {
    if (part.dimension == none) return !step.may_be_zero;
    reward_[part.dimension] += part.weight * step.gain;
    return true;
  }

  bool add_part(Expr expr, std::uint32_t dimension, double weight) {
    search_.limits.check();
    if (!store_[expr].has_decision) return pay({expr, dimension, weight, none}, settle(expr));
    starting_[store_[expr].first].push_back(
        {expr, dimension, weight, scope_of(problem_, expr).decisions.back()});
    return true;
  }

  /// Where the steps from `expr` are, one for each value of the variable.
  std::size_t steps_from(Expr expr, VariableId id) {
    if (expr == none) return 0;
    const auto [known, is_new] = first_step_.try_emplace(expr, steps_.size());
    if (!is_new) return known->second;
    for (const Value value : problem_.variables[id].values)
      steps_.push_back(step_to(substitute(expr, id, value)));
    return known->second;
  }

  void add_layer(VariableId id) {
    const std::size_t carried = open_.size();
    open_.insert(open_.end(), starting_[id].begin(), starting_[id].end());
    steps_.assign(problem_.variables[id].values.size(), {});
    first_step_ = {};
    const RowSet<Expr> current = std::exchange(layer_, {});
    const StateId next_layer = graph_.size() + current.size();
    std::vector<std::size_t> starts(open_.size());
    for (std::size_t state = 0; state < current.size(); ++state) {
      for (std::size_t i = 0; i < open_.size(); ++i) {
        starts[i] =
            steps_from(i < carried ? current.cells[state * carried + i] : open_[i].expr, id);
      }
      add_state(id, starts, next_layer);
    }
    std::erase_if(open_, [id](const Part& part) { return part.last_decision == id; });
  }

  void add_state(VariableId id, const std::vector<std::size_t>& starts, StateId next_layer) {
    const Variable& variable = problem_.variables[id];
    Graph::State state{id, variable.is_decision, static_cast<std::uint32_t>(graph_.arcs.size())};
    for (std::uint32_t choice = 0; choice < variable.values.size(); ++choice) {
      spend(8 + open_.size() / 2);
      std::ranges::fill(reward_, 0);
      rests_.clear();
      bool possible = true;
      for (std::size_t i = 0; i < open_.size() && possible; ++i) {
        const Step& step = steps_[starts[i] + choice];
        possible = pay(open_[i], step);
        if (open_[i].last_decision != id) rests_.push_back(step.rest);
      }
      if (!possible) continue;
      graph_.arcs.push_back({next_layer + layer_.intern(rests_), rewards_.intern(reward_), choice,
                             variable.is_decision ? 1 : variable.probabilities[choice]});
      ++state.arc_count;
    }
    graph_.states.push_back(state);
  }

  void remove_dead_ends() {
    std::vector<bool> dead(graph_.size());
    for (StateId id = graph_.size() - 1; id-- > 0;) {
      ticker_.tick();
      Graph::State& state = graph_.states[id];
      const auto first = graph_.arcs.begin() + state.first_arc;
      const auto last = std::remove_if(first, first + state.arc_count,
                                       [&](const Arc& arc) { return dead[arc.child]; });
      state.arc_count = static_cast<std::uint32_t>(last - first);
      const std::size_t needed =
          id == 0 || state.is_decision ? 1 : problem_.variables[state.variable].values.size();
      dead[id] = state.arc_count < needed;
    }
    if (dead[0]) graph_.states.clear();
  }

  const Search& search_;
  const Problem& problem_;
  Expressions store_;
  Ticker ticker_{search_.limits};
  std::size_t allowed_;  // In eighths of an arc.
  std::size_t spent_ = 0;
  Graph graph_;
  std::vector<std::vector<Part>> starting_;  // By their first variable.
  std::vector<Part> open_;                   // The columns of `layer_`.
  RowSet<Expr> layer_;
  RowSet<double> rewards_;
  std::unordered_map<Expr, Step> settled_;
  std::unordered_map<Expr, std::size_t> first_step_;
  std::vector<Step> steps_;
  Totals reward_;
  std::vector<Expr> rests_;
};

}  // namespace

std::optional<Graph> build_graph(const Search& search, std::size_t max_arcs) {
  try {
    return Builder(search, max_arcs).build();
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

}  // namespace oddsmith::policy
