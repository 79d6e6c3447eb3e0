// A program without cycles, as an influence diagram.
#include <map>

#include "compile/factors/factors.hpp"
#include "methods/elimination/policy_search.hpp"
#include "solve/methods/methods.hpp"

namespace oddsmith {
namespace {

using elimination::Policy;

constexpr std::uint32_t no_decision = 0xFFFFFFFFU;
/// How far the diagram's values may be from the circuit's, as a share of a form's size.
constexpr double disagreement = 1e-9;

/// Decisions of which at most one may be true become the values of one.
class ProgramDiagram {
 public:
  ProgramDiagram(BeliefNetwork network, const Goal& goal)
      : units_(goal.decision_count, no_decision), is_grouped_(goal.decision_count) {
    diagram.beliefs = std::move(network);
    for (std::uint32_t unit = 0; unit < units().size(); ++unit) {
      if (const std::optional<std::uint32_t> decision = units()[unit].decision)
        units_[*decision] = unit;
    }
    for (std::uint32_t& unit : units_) unit = unit == no_decision ? add_unit(2) : unit;
    std::map<std::vector<std::uint32_t>, std::vector<const Row*>> by_decisions;
    std::vector<const Row*> others;
    for (const Row& row : goal.rows) {
      std::vector<std::uint32_t> decisions;
      for (const Weighted& term : row.form.decisions) decisions.push_back(term.index);
      (row.is_uncertain() ? others : by_decisions[decisions]).push_back(&row);
    }
    for (const auto& [decisions, rows] : by_decisions) {
      if (!add_group(decisions, rows)) others.insert(others.end(), rows.begin(), rows.end());
    }
    for (std::uint32_t decision = 0; decision < units_.size(); ++decision) {
      if (is_grouped_[decision]) continue;
      diagram.decisions.push_back({units_[decision]});
      options_.push_back({no_decision, decision});
    }
    diagram.sums.clear();
    add_sum(goal.objective, 0);
    for (const Row* row : others) add_sum(row->form, row->floor);
  }

  [[nodiscard]] Strategy strategy_of(const Policy& policy) const {
    Strategy strategy(units_.size());
    for (std::size_t slot = 0; slot < policy.size(); ++slot) {
      if (const std::uint32_t chosen = options_[slot][policy[slot]]; chosen != no_decision)
        strategy[chosen] = 1;
    }
    return strategy;
  }

  /// Whether it is worth asking the circuit.
  [[nodiscard]] bool may_beat(std::span<const double> values, double known) const {
    for (std::size_t sum = 0; sum < values.size(); ++sum) {
      if (values[sum] + disagreement * sizes_[sum] < (sum == 0 ? known : diagram.sums[sum].floor))
        return false;
    }
    return true;
  }

  InfluenceDiagram diagram;

 private:
  std::vector<BeliefNetwork::Unit>& units() { return diagram.beliefs.units; }

  std::uint32_t add_unit(std::size_t values) {
    units().push_back({static_cast<std::uint32_t>(values)});
    return static_cast<std::uint32_t>(units().size() - 1);
  }

  static bool allows_only_one(const Row* row) {
    double most = -unlimited;
    for (const Weighted& term : row->form.decisions) most = std::max(most, term.weight);
    return most < 0 && row->form.constant + 2 * most < row->floor;
  }

  bool add_group(const std::vector<std::uint32_t>& decisions, const std::vector<const Row*>& rows) {
    constexpr std::size_t most_options = 256;
    if (decisions.size() > most_options || std::ranges::none_of(rows, &allows_only_one) ||
        std::ranges::any_of(decisions, [&](std::uint32_t each) { return is_grouped_[each]; }))
      return false;
    std::vector<std::uint32_t> options;
    for (std::size_t i = 0; i <= decisions.size(); ++i) {
      const auto keeps = [i](const Row* row) {
        return row->form.constant + (i == 0 ? 0 : row->form.decisions[i - 1].weight) >= row->floor;
      };
      if (std::ranges::all_of(rows, keeps))
        options.push_back(i == 0 ? no_decision : decisions[i - 1]);
    }
    if (options.empty()) return false;
    diagram.decisions.push_back({add_unit(options.size())});
    for (const std::uint32_t decision : decisions) {
      is_grouped_[decision] = true;
      BeliefNetwork::Table obeys{{units_[decision], diagram.decisions.back().unit}, {}};
      for (const std::uint32_t option : options)
        obeys.entries.insert(obeys.entries.end(),
                             {option == decision ? 0.0L : 1, option == decision ? 1.0L : 0});
      diagram.beliefs.tables.push_back(std::move(obeys));
    }
    options_.push_back(std::move(options));
    return true;
  }

  void add_sum(const Form& form, double floor) {
    InfluenceDiagram::Sum sum{{{{}, {form.constant}}}, floor};
    for (const auto [decision, weight] : form.decisions)
      sum.terms.push_back({{units_[decision]}, {0, weight}});
    for (const auto [index, weight] : form.events) {
      const BeliefNetwork::Event& event = diagram.beliefs.events[index];
      sum.terms.push_back({{event.unit}, std::vector<Probability>(units()[event.unit].values)});
      for (const std::uint32_t value : event.values) sum.terms.back().entries[value] = weight;
    }
    diagram.sums.push_back(std::move(sum));
    sizes_.push_back(form.range() + std::abs(form.constant));
  }

  std::vector<std::uint32_t> units_;  // By decision, as is the next.
  std::vector<bool> is_grouped_;
  std::vector<std::vector<std::uint32_t>> options_;  // By slot and value: what is then true.
  std::vector<double> sizes_;                        // By sum.
};

struct ProgramSearch {
  ProgramSearch(Run& run, SearchJob& job)
      : slice(std::in_place, run.limits, unlimited),
        program(*tables_of(run.problem().program(run.limits), run.limits), job.goal),
        search(program.diagram,
               {[&job] { return job.incumbent.cutoff(); },
                [this, &job](const Policy& policy, std::span<const double> values) {
                  if (program.may_beat(values, job.incumbent.value()))
                    offer_if_feasible(job, program.strategy_of(policy));
                },
                [&job](double bound) { job.incumbent.tighten(bound); }},
               job.context.settings.first_entries, *slice) {}

  std::optional<Limits> slice;  // Made anew for each turn, in the place that the search knows.
  ProgramDiagram program;
  elimination::PolicySearch search;
};

}  // namespace

Refusable<Search> fit_elimination(Run& run) {
  const Refusable<SearchJob*> job = run.on_circuit();
  if (!job) return job.refusal();
  if (run.collector) return list_strategies(run);
  return Search([&run, &job = **job, own = std::shared_ptr<ProgramSearch>()](double work) mutable {
    return refusable([&] {
      if (!own) own = std::make_shared<ProgramSearch>(run, job);
      own->slice.emplace(run.limits, unlimited, work);
      run.announce("elimination", "the program has no cycles");
      const Stop stop = attempt([&] {
        while (job.incumbent.count_nodes(1), !own->search.step()) continue;
      });
      if (stop != Stop::none && stop != Stop::slice) throw LimitReached(stop);
      return stop == Stop::none ? Ending::done : Ending::paused;
    });
  });
}

}  // namespace oddsmith
