#include "policy/gecode/entry.hpp"

#include <deque>
#include <gecode/search.hh>

#include "methods/reference/cp/gecode/stop.hpp"
#include "policy/gecode/poster.hpp"
#include "policy/gecode/propagators.hpp"
#include "support/module.hpp"

namespace oddsmith::policy {
namespace {

using Gecode::IntVar;

/// One variable for each slot of the policy tree.
class PolicySpace : public Gecode::Space {
 public:
  explicit PolicySpace(const Problem& problem) : slots(*this, static_cast<int>(problem.slots)) {
    int slot = 0;
    for (const Variable& variable : problem.variables) {
      if (!variable.is_decision) continue;
      const Gecode::IntSet domain = int_set(variable.values);
      for (std::size_t i = 0; i < variable.histories; ++i) slots[slot++] = IntVar(*this, domain);
    }
  }
  PolicySpace(PolicySpace& other) : Space(other) {
    slots.update(*this, other.slots);
    terms.update(*this, other.terms);
  }
  Space* copy() override { return new PolicySpace(*this); }

  Gecode::IntVarArray slots;
  Gecode::IntVarArray terms;  ///< Of the objective.
};

class Solver {
 public:
  Solver(const Search& search, bool is_global)
      : search_(search),
        problem_(search.problem),
        store_(problem_.expressions),
        root_(problem_),
        leanings_(problem_.slots),
        mentions_(problem_.slots) {
    for (const Expr condition : search.goal.hard) {
      each_case(problem_, store_, condition, search_.limits, *this,
                [](Poster& poster, Expr rest, double) { poster.require(rest); });
    }
    for (const Row& row : search.goal.rows) {
      if (is_global && store_[row.condition].has_decision) {
        post_global(row);
      } else {
        post_scenarios(row);
      }
    }
    post_objective();
  }

  SlotDomains propagate() {
    SlotDomains domains;
    if (root_.status() == Gecode::SS_FAILED) return domains;
    for (const IntVar& slot : root_.slots) domains.push_back(values_of(slot));
    return domains;
  }

  void solve() {
    if (root_.status() == Gecode::SS_FAILED) return;
    search_.incumbent.tighten(objective_of(root_));
    Gecode::branch(root_, root_.slots, Gecode::INT_VAR_NONE(),
                   Gecode::INT_VAL([this](const Gecode::Space& home, const IntVar& slot, int i) {
                     return pick_value(static_cast<const PolicySpace&>(home), slot, i);
                   }));
    cp::LimitStop stop(search_.limits);
    Gecode::Search::Options options;
    options.stop = &stop;
    options.c_d = std::max(options.c_d, static_cast<unsigned>(problem_.slots / 64));
    Gecode::DFS<PolicySpace> engine(&root_, options);
    std::uint64_t count = 0;
    while (search_.counts || !search_.is_satisfied()) {
      const std::unique_ptr<PolicySpace> solution(engine.next());
      if (!solution) break;
      accept(*solution);
      if (search_.counts) search_.account.count = std::to_string(++count);
    }
    stop.throw_if_stopped();
  }

  Poster fresh() { return {root_, store_, tables_}; }
  [[nodiscard]] IntVar slot(std::size_t index) const {
    return root_.slots[static_cast<int>(index)];
  }

 private:
  void post_global(const Row& row) {
    const auto inner = [this](Expr condition, std::span<const VariableId> decisions,
                              Supports::Domains& domains) {
      return filter(store_, tables_, condition, decisions, domains);
    };
    Supports& supports = supports_.emplace_back(
        problem_, store_, unfold(problem_, store_, row.condition, search_.limits), row.floor, inner,
        search_.limits);
    for (const Supports::Entry& entry : supports.entries())
      mentions_[entry.slot].emplace_back(&supports, &entry);
    ChancePropagator::post(root_, root_.slots, supports);
  }

  void post_scenarios(const Row& row) {
    WeightedSum& sum = sums_.emplace_back(WeightedSum{{}, row.floor});
    Gecode::BoolVarArgs holds;
    each_case(problem_, store_, row.condition, search_.limits, *this,
              [&](Poster& poster, Expr rest, double mass) {
                holds << poster.truth(rest);
                sum.weights.push_back(mass);
              });
    BoolSumPropagator::post(root_, holds, sum);
  }

  void post_objective() {
    Gecode::IntVarArgs terms;
    std::unordered_map<const void*, std::size_t> positions;
    const auto add = [&](const IntVar& term, double weight) {
      const auto [known, is_new] = positions.try_emplace(term.varimp(), objective_.weights.size());
      if (is_new) terms << term;
      objective_.weights.resize(positions.size());
      objective_.weights[known->second] += weight;
    };
    for (const Weighted& term : problem_.objective) {
      each_case(problem_, store_, term.expr, search_.limits, *this,
                [&](Poster& poster, Expr rest, double mass) {
                  const Node& node = store_[rest];
                  if (node.op != Op::sum && node.op != Op::constant)
                    return add(poster.value(rest), mass * term.weight);
                  offset_ += mass * term.weight * static_cast<double>(node.value);
                  for (const auto& [part, factor] : node.operands)
                    add(poster.value(part), mass * term.weight * static_cast<double>(factor));
                });
    }
    for (int i = 0; i < root_.slots.size(); ++i) {
      const auto found = positions.find(root_.slots[i].varimp());
      if (found != positions.end()) leanings_[i] = objective_.weights[found->second];
    }
    root_.terms = Gecode::IntVarArray(root_, terms);
    if (search_.counts) return;
    objective_.floor = search_.target() - offset_;
    IntSumPropagator::post(root_, terms, objective_);
  }

  [[nodiscard]] double objective_of(const PolicySpace& space) const {
    return static_cast<double>(offset_ + objective_.most(space.terms));
  }

  void accept(const PolicySpace& solution) {
    if (objective_of(solution) <= search_.incumbent.value()) return;
    std::vector<Value> slots;
    for (const IntVar& slot : solution.slots) slots.push_back(slot.val());
    search_.incumbent.offer(policy_of(search_.problem, slots), objective_of(solution));
    objective_.floor = search_.target() - offset_;
  }

  /// The end that the objective favours or else the value that uses up the least of the slack.
  int pick_value(const PolicySpace& space, const IntVar& slot, int index) {
    search_.incumbent.count_nodes(1);
    // Gecode leaks its spaces if a brancher throws. The search sees the limit at its next node.
    attempt([&] { search_.limits.spend(static_cast<double>(2000 + 20 * search_.problem.slots)); });
    if (search_.incumbent.nodes() % 64 == 0) search_.on_node();
    if (search_.counts || leanings_[index] != 0 || mentions_[index].empty())
      return leanings_[index] > 0 ? slot.max() : slot.min();
    const auto [first, first_entry] = mentions_[index][0];
    std::vector<double> costs(first_entry->support.size());
    for (const auto& [supports, entry] : mentions_[index]) {
      for (std::size_t i = 0; i < supports->entries().size(); ++i) {
        supports->see(
            i, Gecode::IntVarRanges(space.slots[static_cast<int>(supports->entries()[i].slot)]));
      }
      supports->update();
      const double slack = static_cast<double>(supports->slack(*entry)) + 1;
      for (std::size_t i = 0; i < costs.size(); ++i) {
        costs[i] += Supports::has(*entry, i)
                        ? static_cast<double>(entry->most - entry->support[i]) / slack
                        : INFINITY;
      }
    }
    return static_cast<int>(
        first->variable(*first_entry).values[std::ranges::min_element(costs) - costs.begin()]);
  }

  const Search& search_;
  const Problem& problem_;
  Expressions store_;
  TupleSets tables_;
  std::deque<Supports> supports_;
  std::deque<WeightedSum> sums_;
  WeightedSum objective_;
  long double offset_ = 0;
  PolicySpace root_;
  std::vector<double> leanings_;  // The objective's weight on each slot itself.
  std::vector<std::vector<std::pair<Supports*, const Supports::Entry*>>> mentions_;  // By slot.
};

}  // namespace

ODDSMITH_MODULE_ENTRY void oddsmith_policy_search(const Search& search, bool is_global,
                                                  SlotDomains* domains) {
  try {
    Solver solver(search, is_global);
    if (domains == nullptr) return solver.solve();
    *domains = solver.propagate();
  } catch (const Gecode::MemoryExhausted&) {
    throw LimitReached(Stop::memory);
  }
}

}  // namespace oddsmith::policy
