#include <set>

#include "api/inquiry.hpp"
#include "solve/infer/infer.hpp"
#include "solve/infer/outcome_names.hpp"
#include "solve/solve.hpp"

namespace oddsmith {
namespace {

Likeliest of_network(const Inquiry& inquiry, bool is_whole, const Job& job) {
  Graphical given(inquiry, job);
  std::vector<bool> is_asked(given.network.variables.size());
  for (const graphical::Observation& query : given.queries) is_asked[query.variable] = true;
  is_whole |= std::ranges::count(is_asked, false) == 0;
  given.beliefs.events.clear();
  for (const auto [variable, state] : graphical::read_queries({}, given.network)) {
    if (is_whole || is_asked[variable]) given.beliefs.events.push_back({variable, {state}});
  }
  auto [holds, found] = inference::likeliest_case(given.beliefs, is_whole, job);
  if (found.status == Status::infeasible) throw given.impossible();
  for (std::size_t event = 0; const auto& [variable, states] : given.beliefs.events) {
    const graphical::Variable& own = given.network.variables[variable];
    if (holds[event++])
      found.assignment.push_back({own.name, own.states[states[0]], is_asked[variable]});
  }
  return found;
}

/// ProbLog shows the queries if there are any, and else the facts and the choices that were made.
Likeliest of_program(const Inquiry& inquiry, bool is_whole, const Job& job) {
  Model model = load_for_inference(inquiry.sources, job);
  const std::size_t asked = model.queries.size();
  if (asked == 0 && !is_whole)
    throw input_error("NothingToOptimise",
                      "there is no query/1 to find the values of; add some, or use mpe",
                      {model.name, 1, 1});
  const Formula& formula = model.formula;
  if (is_whole) ask_for_outcomes(model);
  auto [holds, found] = inference::likeliest_case(model, is_whole, job);
  if (found.status == Status::infeasible) throw inconsistent_evidence(model, {}, job);
  found.has_atoms = true;
  std::set<std::string_view> seen;
  for (std::size_t index = 0; index < model.queries.size(); ++index) {
    const NamedEvent& query = model.queries[index];
    const bool is_shown =
        asked > 0 ? index < asked
                  : holds[index] ||
                        formula.variables()[formula.variable_of(query.event.node())].count == 1;
    if (seen.insert(query.name).second)
      found.assignment.push_back({query.name, holds[index] ? "true" : "false", is_shown});
  }
  return found;
}

Likeliest likeliest(const Inquiry& inquiry, bool is_whole, const Options& options) {
  return within_memory([&] {
    const Job job(options);
    return (is_graphical(inquiry) ? of_network : of_program)(inquiry, is_whole, job);
  });
}

}  // namespace

Likeliest mpe(const Inquiry& inquiry, const Options& options) {
  return likeliest(inquiry, true, options);
}
Likeliest map(const Inquiry& inquiry, const Options& options) {
  return likeliest(inquiry, false, options);
}

}  // namespace oddsmith
