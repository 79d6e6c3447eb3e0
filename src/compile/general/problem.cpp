#include "compile/general/problem.hpp"

#include <algorithm>

#include "model/fold.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

std::vector<Literal> roots_of(const Model& model, std::span<const Literal> events) {
  std::vector<Literal> roots(events.begin(), events.end());
  for (const NamedEvent& known : model.evidence) roots.push_back(known.event);
  return roots;
}

/// By group of the dependencies: its decisions, or just over `Folder::max_decisions` of them.
std::vector<std::vector<std::uint32_t>> scopes_of(const GeneralProblem& problem) {
  const Dependencies& dependencies = problem.dependencies;
  std::vector<std::vector<std::uint32_t>> scopes(dependencies.group_count());
  for (const NodeId node : dependencies.nodes()) {
    std::vector<std::uint32_t>& scope = scopes[dependencies.group_of(node)];
    if (problem.formula.kind(node) == Formula::Kind::decision) {
      scope = {problem.formula.decision_of(node)};
    }
    for (const Guard body : problem.formula.rules(node)) {
      for (const Literal literal : body) {
        const std::vector<std::uint32_t>& below = scopes[dependencies.group_of(literal.node())];
        if (&below == &scope || below.empty() || scope.size() > Folder::max_decisions) continue;
        scope.insert(scope.end(), below.begin(), below.end());
        sort_distinct(scope);
        scope.resize(std::min(scope.size(), Folder::max_decisions + 1));
      }
    }
  }
  return scopes;
}

}  // namespace

GeneralProblem::GeneralProblem(const Model& its_model, std::span<const Literal> its_events,
                               const Limits& limits)
    : model(its_model),
      formula(its_model.formula),
      events(its_events),
      roots(roots_of(model, events)),
      dependencies(formula, roots, limits) {
  for (const NodeId node : dependencies.nodes()) {
    cyclic |= dependencies.cyclic(dependencies.group_of(node));
    has_decisions |= formula.kind(node) == Formula::Kind::decision;
  }
}

// Where no rule negates what depends on a decision, events are monotone. Where, besides, no rule
// needs two such literals, each atom is in each world a constant or a disjunction of decisions.
void record_structure(const GeneralProblem& problem, Compiled& compiled) {
  const auto scopes = scopes_of(problem);
  const auto scope = [&](Literal literal) -> const std::vector<std::uint32_t>& {
    return scopes[problem.dependencies.group_of(literal.node())];
  };
  const auto decided = [&](Literal literal) { return !scope(literal).empty(); };
  const auto opposed = [&](Literal literal) { return literal.negated() && decided(literal); };

  compiled.evidence_has_decisions =
      std::ranges::any_of(problem.model.evidence, decided, &NamedEvent::event);
  bool monotone = !compiled.evidence_has_decisions && std::ranges::none_of(problem.events, opposed);
  bool coverage = true;
  for (const NodeId node : problem.dependencies.nodes()) {
    for (const Guard body : problem.formula.rules(node)) {
      monotone &= std::ranges::none_of(body, opposed);
      coverage &= std::ranges::count_if(body, decided) <= 1;
    }
  }
  compiled.shape = !monotone ? Shape::general : coverage ? Shape::coverage : Shape::monotone;

  const auto few = [&](Literal event) { return scope(event).size() <= Folder::max_decisions; };
  if (compiled.evidence_has_decisions || !std::ranges::all_of(problem.events, few)) return;
  auto& known = compiled.scopes.emplace();
  for (const Literal event : problem.events) known.push_back(scope(event));
}

}  // namespace oddsmith
