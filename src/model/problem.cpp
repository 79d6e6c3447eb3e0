#include "model/problem.hpp"

#include <algorithm>
#include <cassert>

#include "model/network/normal_form.hpp"
#include "model/network/translation.hpp"
#include "model/simplify.hpp"
#include "support/error.hpp"

namespace oddsmith {

Problem::Problem(const Model& written, const Limits& limits)
    : Problem(written.network ? written : simplify(written, limits)) {
  written_ = &written;
}

Problem::Problem(Model model, Negations negations)
    : model_(std::move(model)), goal_(make_goal(model_, negations)) {}

Problem::Problem(Model model, std::vector<Literal> events) : model_(std::move(model)) {
  goal_.decision_count = model_.formula.decisions().size();
  goal_.events = std::move(events);
}

void Problem::ask(Sum objective, bool minimize, std::vector<Constraint> constraints,
                  std::optional<std::int64_t> budget) {
  assert(model_.network);
  model_.objective = std::move(objective);
  model_.minimize = minimize;
  model_.constraints = std::move(constraints);
  model_.budget = budget;
  goal_ = make_goal(model_, Negations::subtract);
  program_.reset();
}

Problem::Spelled Problem::spelled(const Limits& limits) const {
  if (written_ == nullptr) return {model_, goal_.events};
  Spelled found{simplify(*written_, limits, Atoms::kept), {}};
  std::vector<Literal> images(model_.formula.size());
  const auto pair = [&](Literal merged, Literal kept) {
    images[merged.node()] = merged.negated() ? ~kept : kept;
  };
  const auto pair_terms = [&](const Sum& merged, const Sum& kept) {
    for (std::size_t i = 0; i < merged.terms.size(); ++i)
      pair(merged.terms[i].event, kept.terms[i].event);
  };
  for (std::size_t i = 0; i < model_.queries.size(); ++i)
    pair(model_.queries[i].event, found.model.queries[i].event);
  if (model_.objective) pair_terms(*model_.objective, found.model.objective.value());
  for (std::size_t i = 0; i < model_.constraints.size(); ++i)
    pair_terms(model_.constraints[i].sum, found.model.constraints[i].sum);
  for (const Literal event : goal_.events)
    found.events.push_back(event.negated() ? ~images[event.node()] : images[event.node()]);
  return found;
}

const Refusable<Network>& Problem::network(const Limits& limits) const {
  if (!network_) network_ = find_network(limits);
  return *network_;
}

Refusable<Network> Problem::find_network(const Limits& limits) const {
  std::vector<Literal> events = goal_.events;
  for (const NamedEvent& known : model_.evidence) events.emplace_back(known.event.node());
  if (!model_.network) return recognise_network(model_, events, limits);
  if (model_.network->threshold)
    return Refusal::of_options(
        "under " FLAG("--model lt") " the edges into one node do not work independently");
  if (model_.network->is_joint) return Refusal("all terminals are to be connected at once");
  const auto negated = std::ranges::count(events, true, &Literal::negated);
  // Events of several kinds, as centring may ask for, are a network only if they lie apart.
  const auto is_target = [&](Literal event) { return model_.formula.is_uncertain(event.node()); };
  if ((negated != 0 && negated != std::ssize(events)) || !std::ranges::all_of(events, is_target))
    return program(limits).network(limits);
  std::vector<std::uint32_t> numbers;
  numbers.reserve(events.size());
  for (const Literal event : events) numbers.push_back(model_.formula.event_of(event.node()));
  return normal_form(*model_.network, numbers, negated != 0, limits);
}

const Problem& Problem::program(const Limits& limits) const {
  if (!model_.network) return *this;
  if (program_) return *program_;
  Model rules = as_rules(model_, limits);
  Goal goal = goal_;
  goal.event_numbers.clear();
  for (Literal& event : goal.events) {
    const Formula& formula = model_.formula;
    const Literal same =
        formula.is_uncertain(event.node())
            ? rules.queries[formula.event_of(event.node())].event
            : Literal(rules.formula.decisions()[formula.decision_of(event.node())]);
    event = event.negated() ? ~same : same;
  }
  program_ = std::make_unique<Problem>(std::move(rules), std::vector<Literal>());
  program_->goal_ = std::move(goal);
  return *program_;
}

std::vector<std::string> names_of(const Model& model, const Strategy& strategy) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < strategy.size(); ++i) {
    if (strategy[i] == 1) names.push_back(model.decision_names[i]);
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace oddsmith
