#include "methods/reference/incremental/trends.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "support/error.hpp"
#include "support/refusal.hpp"
#include "support/repeats.hpp"

namespace oddsmith::incremental {
namespace {

void require_monotone(const GeneralProblem& problem, std::string_view method) {
  const Dependencies& dependencies = problem.dependencies;
  const Model& model = problem.model;
  const auto refusal = [&](const std::string& obstacle, const Location& where) {
    return Refusal(
        fmt::format("the {} method needs probabilities that only rise with the decisions, "
                    "but {} depends on one",
                    method, obstacle),
        where, "try " FLAG("--method auto") " or exhaustive");
  };
  std::vector<bool> decided(dependencies.group_count());
  for (const NodeId node : dependencies.nodes()) {
    const std::uint32_t group = dependencies.group_of(node);
    if (problem.formula.kind(node) == Formula::Kind::decision) decided[group] = true;
    for (const auto body : problem.formula.rules(node)) {
      for (const Literal literal : body) {
        if (!decided[dependencies.group_of(literal.node())]) continue;
        if (literal.negated())
          throw refusal("the negation of " + model.name_of(literal.node()), model.place_of(node));
        decided[group] = true;
      }
    }
  }
  for (const NamedEvent& known : model.evidence) {
    if (decided[dependencies.group_of(known.event.node())])
      throw refusal("the evidence " + known.name, known.where);
  }
}

SplitForm split(const Form& form, const Goal& goal, std::vector<Trend>& all) {
  assert(std::ranges::is_sorted(form.events, {}, &Weighted::index));
  SplitForm result{&form, {}};
  for (const Weighted& term : form.decisions) result.likes[term.weight > 0 ? 1 : 0] = true;
  for (const std::uint8_t best : {0, 1}) {
    Trend trend{{}, best};
    for (const Weighted& term : form.events) {
      const bool rises = (term.weight > 0) != goal.events[term.index].negated();
      if (rises == (best == 1)) trend.events.push_back(term);
    }
    if (trend.events.empty()) continue;
    result.likes[best] = true;
    result.trends.push_back(all.size());
    all.push_back(std::move(trend));
  }
  return result;
}

}  // namespace

Trends::Trends(const GeneralProblem& problem, const Goal& its_goal, std::string_view method)
    : goal(its_goal),
      objective(split(goal.objective, goal, all)),
      decisions(relevant_decisions(problem, goal)) {
  require_monotone(problem, method);
  for (const Row& row : goal.rows) rows.push_back(split(row.form, goal, all));
}

std::vector<std::uint32_t> relevant_decisions(const GeneralProblem& problem, const Goal& goal) {
  std::vector<std::uint32_t> decisions;
  for (const NodeId node : problem.dependencies.nodes()) {
    if (problem.formula.kind(node) == Formula::Kind::decision)
      decisions.push_back(problem.formula.decision_of(node));
  }
  for (const Weighted& term : goal.objective.decisions) decisions.push_back(term.index);
  for (const Row& row : goal.rows) {
    for (const Weighted& term : row.form.decisions) decisions.push_back(term.index);
  }
  sort_distinct(decisions);
  return decisions;
}

}  // namespace oddsmith::incremental
