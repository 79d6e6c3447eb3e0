#include "solve/influence.hpp"

#include <fmt/core.h>

#include "methods/elimination/policy_search.hpp"
#include "methods/elimination/requisite.hpp"
#include "read/graphical/graphical.hpp"
#include "read/table/text.hpp"
#include "solve/conclude.hpp"
#include "support/decimal.hpp"

namespace oddsmith {
namespace {

using elimination::Policy;

constexpr double most_policy_cells = 2e7;
constexpr double seconds_to_print_a_cell = 2e-7;
constexpr double rounding_of_a_requirement = 1e-12;

/// Gives each decision all that the one before it saw. Throws: Error unless paths order them.
void remember(graphical::Network& network) {
  std::vector<Scope> parents(network.variables.size());
  for (const BeliefNetwork::Table& table : network.beliefs.tables)
    parents[table.scope[0]] = table.scope;
  const InfluenceDiagram::Decision* before = nullptr;
  for (InfluenceDiagram::Decision& decision : network.decisions) {
    std::vector<bool> is_ancestor(parents.size());
    for (Scope open = decision.parents; !open.empty();) {
      const std::uint32_t unit = open.back();
      open.pop_back();
      if (!is_ancestor[unit]) open.insert(open.end(), parents[unit].begin(), parents[unit].end());
      is_ancestor[unit] = true;
    }
    const graphical::Variable& own = network.variables[decision.unit];
    if (before != nullptr && !is_ancestor[before->unit])
      throw input_error(
          "ModelError",
          fmt::format("nothing says whether {} or {} is decided first; add an arc from the earlier "
                      "to the later",
                      table::shown(network.variables[before->unit].name), table::shown(own.name)),
          {network.file, own.line, 1});
    if (before != nullptr)
      decision.parents = united(united(decision.parents, {before->unit}), before->parents);
    parents[decision.unit] = decision.parents;
    before = &decision;
  }
}

graphical::Network read_diagram(const InfluenceProblem& problem, const Job& job) {
  if (job.options().budget || job.options().all ||
      (job.options().method != "auto" && job.options().method != "elimination"))
    throw usage_error("an influence diagram takes no " FLAG("--budget") ", " FLAG(
        "--all") " or " FLAG("--method"));
  const auto warn = [&](const Location& where, const std::string& text) { job.warn(where, text); };
  const Source& source = problem.diagram;
  graphical::Network network = graphical::format_of(source.name).empty()
                                   ? graphical::read_bifxml(source, warn, job.limits())
                                   : graphical::read_network(source, warn, job.limits());
  if (network.decisions.empty())
    throw input_error(
        "NothingToOptimise",
        "there is no decision variable in this file; for its probabilities, use infer or mpe",
        {network.file, 1, 1});
  if (problem.no_forgetting) {
    const std::vector<InfluenceDiagram::Decision> stated = network.decisions;
    remember(network);
    // To meet a requirement, it can pay to act on what tells nothing.
    if (problem.require.empty()) {
      elimination::keep_requisite_parents(network.decisions, network.beliefs, network.utilities,
                                          job.limits());
      for (std::size_t i = 0; i < stated.size(); ++i)
        network.decisions[i].parents = united(stated[i].parents, network.decisions[i].parents);
    }
  }
  double entries = 0;
  for (const auto& [unit, parents] : network.decisions) {
    entries += Potentials(network.beliefs.units, job.limits()).size_of(parents) *
               static_cast<double>(parents.size() + 1);
    if (entries > most_policy_cells)
      throw input_error("ModelLimit",
                        "with this decision the tables of a policy have over 20,000,000 cells; let "
                        "it see fewer variables",
                        {network.file, network.variables[unit].line, 1});
  }
  return network;
}

/// One near 1 is judged on the worlds that fail, as those keep their digits.
InfluenceDiagram::Sum requirement_of(const std::string& text, double least,
                                     const graphical::Network& network) {
  if (!(least >= 0 && least <= 1))
    throw usage_error(
        fmt::format(FLAG("--require") " needs a probability from 0 to 1, not {}", least));
  const auto [variable, state] = graphical::read_state(text, FLAG("--require"), network);
  const bool counts_failures = least > 0.5;
  BeliefNetwork::Table table{{variable},
                             std::vector<Probability>(network.variables[variable].states.size(),
                                                      counts_failures ? -1 : 0)};
  table.entries[state] += 1;
  const double floor = counts_failures ? static_cast<double>(-complement(least)) : least;
  return {{table}, floor - rounding_of_a_requirement * std::abs(floor)};
}

std::vector<DecisionTable> tables_of(const Policy& policy, const InfluenceDiagram& diagram,
                                     const graphical::Network& network) {
  std::vector<DecisionTable> tables;
  const auto named = [&](std::uint32_t unit) {
    return DecisionTable::Variable{network.variables[unit].name, network.variables[unit].states};
  };
  auto first = policy.begin();
  for (const InfluenceDiagram::Decision& decision : diagram.decisions) {
    const auto last = first + static_cast<std::ptrdiff_t>(diagram.slots_of(decision));
    tables.push_back({named(decision.unit), {}, {std::exchange(first, last), last}});
    std::transform(decision.parents.rbegin(), decision.parents.rend(),
                   std::back_inserter(tables.back().seen), named);
  }
  return tables;
}

}  // namespace

InfluenceResult solve_influence(const InfluenceProblem& problem, const Job& job) {
  const graphical::Network network = read_diagram(problem, job);
  InfluenceDiagram diagram{network.beliefs, network.decisions, {{network.utilities}}};
  for (const auto& [text, least] : problem.require)
    diagram.sums.push_back(requirement_of(text, least, network));
  double ceiling = 0;
  double spread = 0;
  for (const BeliefNetwork::Table& table : network.utilities) {
    const auto [low, high] = std::ranges::minmax(table.entries);
    ceiling += static_cast<double>(high);
    spread += static_cast<double>(low < 0 && high > 0 ? std::min(-low, high)
                                                      : std::min(std::abs(low), std::abs(high)));
  }
  double cells = 0;
  for (const InfluenceDiagram::Decision& each : diagram.decisions)
    cells += static_cast<double>(diagram.slots_of(each) * (2 + each.parents.size()));
  const double left = job.limits().seconds_left();
  const Limits limits(
      job.limits(),
      std::clamp(left + tolerated_overrun - seconds_to_print_a_cell * cells, left / 5, left));

  IncumbentOf<Policy> best(ceiling);
  std::vector<double> levels;
  const auto offer = [&](const Policy& policy, std::span<const double> values) {
    for (std::size_t sum = 1; sum < values.size(); ++sum) {
      if (values[sum] < diagram.sums[sum].floor) return;
    }
    if (values[0] <= best.value()) return;
    best.offer(policy, values[0]);
    best.raise_cutoff(values[0] + Resolution::usual * (std::abs(values[0]) + spread));
    levels.assign(values.begin(), values.end());
  };
  Reporter reporter(job);
  const Refusable<Stop> stop = refusable([&] {
    return attempt([&] {
      elimination::PolicySearch search(
          diagram,
          {[&] { return best.cutoff(); }, offer, [&](double bound) { best.tighten(bound); }},
          static_cast<double>(job.tuning().search.first_entries), limits);
      for (; best.count_nodes(1), !search.step(); reporter.report(best, 1)) {
        if (best.best() &&
            relative_gap(best.bound(), best.value()) <= job.options().gap.value_or(-1))
          throw LimitReached(Stop::gap);
      }
    });
  });
  if (!stop) throw stop.refusal().completed({network.file, 1, 1}, "remove some arcs or states");

  InfluenceResult result;
  Result& summary = result.summary;
  if (best.best()) {
    summary.objective = best.value();
    result.policy = tables_of(*best.best(), diagram, network);
    for (std::size_t sum = 1; const auto& [text, least] : problem.require)
      summary.constraints.push_back({text, levels[sum++] + (least > 0.5 ? 1 : 0), least, {}, true});
  }
  set_status(summary, best.best().has_value(), best.settled(), best.bound(), 1);
  if (!best.settled()) summary.stopped = stop_name(*stop);
  summary.method = "elimination";
  summary.stats.nodes = best.nodes();
  summary.stats.seconds = job.limits().elapsed();
  return result;
}

}  // namespace oddsmith
