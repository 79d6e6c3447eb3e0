#include "model/network/restate.hpp"

#include <algorithm>
#include <cmath>

#include "model/goal.hpp"
#include "model/network/translation.hpp"
#include "model/simplify.hpp"
#include "support/decimal.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t most_scenarios = 32;
constexpr int most_shared_variables = 3;

template <class AnyModel, class Visit>
void each_sum(AnyModel& model, Visit visit) {
  if (model.objective) visit(*model.objective);
  for (auto& constraint : model.constraints) visit(constraint.sum);
}

/// Adds a copy of all nodes but the decisions, and returns what each node has become. Those that
/// have an image already keep it.
std::vector<Literal> copy_into(Formula& to, const Formula& from,
                               const std::vector<std::optional<Literal>>& given,
                               const Limits& limits) {
  std::vector<Literal> image(from.size(), always);
  for (NodeId node = 1; node < from.size(); ++node) {
    if (given[node]) {
      image[node] = given[node].value();
    } else if (from.kind(node) == Formula::Kind::atom) {
      image[node] = Literal(to.add_atom(from.origin(node), from.recursive(node)));
    } else if (const Formula::Variable& variable = from.variables()[from.variable_of(node)];
               variable.first == node) {
      image[node] = Literal(to.copy_variable(from, variable));
    } else {
      image[node] = Literal(image[node - 1].node() + 1);
    }
  }
  Ticker ticker(limits);
  std::vector<Literal> literals;
  for (NodeId node = 1; node < from.size(); ++node) {
    for (const auto body : from.rules(node)) {
      ticker.tick();
      literals.clear();
      for (const Literal each : body)
        literals.push_back(each.negated() ? ~image[each.node()] : image[each.node()]);
      to.add_rule(image[node].node(), literals);
    }
  }
  return image;
}

Literal mapped(const std::vector<Literal>& image, Literal literal) {
  return literal.negated() ? ~image[literal.node()] : image[literal.node()];
}

/// By constraint: a member of its disjunction that nothing else speaks of, or 0.
std::vector<NodeId> free_options(const Model& model) {
  std::vector<int> mentions(model.formula.size());
  each_sum(model, [&](const Sum& sum) {
    for (const auto [event, weight] : sum.terms) mentions[event.node()] += weight != 0 ? 1 : 0;
  });
  for (const NamedEvent& query : model.queries) ++mentions[query.event.node()];
  std::vector<NodeId> found;
  for (const Constraint& constraint : model.constraints) {
    const std::vector<Sum::Term>& terms = constraint.sum.terms;
    const auto is_option = [&](const Sum::Term& term) {
      return model.formula.kind(term.event.node()) == Formula::Kind::decision &&
             !term.event.negated();
    };
    const auto free = std::ranges::find(
        terms, 1, [&](const Sum::Term& term) { return mentions[term.event.node()]; });
    const bool fits = constraint.disjunction && constraint.lower == 1 && !model.budget &&
                      terms.size() > 1 && free != terms.end() &&
                      std::ranges::all_of(terms, is_option);
    found.push_back(fits ? free->event.node() : 0);
  }
  return found;
}

void drop_defaults(Restated& restated, const Limits& limits) {
  const Model& from = restated.model;
  const std::vector<NodeId> free = free_options(from);
  if (std::ranges::count(free, 0) == std::ssize(free)) return;
  Model to = from;
  to.formula = {};
  to.decision_names.clear();
  const auto name = [&](NodeId node) {
    return from.decision_names[from.formula.decision_of(node)];
  };
  std::vector<std::optional<Literal>> given(from.formula.size());
  for (const NodeId node : free) {
    if (node != 0) given[node] = Literal(to.formula.add_atom(from.formula.origin(node)));
  }
  for (const NodeId node : from.formula.decisions()) {
    if (given[node]) continue;
    given[node] = Literal(to.formula.add_decision(from.formula.origin(node)));
    to.decision_names.push_back(name(node));
  }
  const std::vector<Literal> image = copy_into(to.formula, from.formula, given, limits);
  for (std::size_t index = 0; index < free.size(); ++index) {
    if (free[index] == 0) continue;
    Constraint& constraint = to.constraints[index];
    constraint.lower = -unlimited;
    std::erase_if(constraint.sum.terms,
                  [&](const Sum::Term& term) { return term.event.node() == free[index]; });
    Restated::Default& lack =
        restated.defaults.emplace_back(Restated::Default{name(free[index]), {}});
    std::vector<Literal> none;
    for (const Sum::Term& term : constraint.sum.terms) {
      none.push_back(~image[term.event.node()]);
      lack.others.push_back(name(term.event.node()));
    }
    to.formula.add_rule(image[free[index]].node(), none);
  }
  each_sum(to, [&](Sum& sum) {
    std::erase_if(sum.terms, [](const Sum::Term& term) { return term.weight == 0; });
    for (Sum::Term& term : sum.terms) term.event = mapped(image, term.event);
  });
  for (NamedEvent& query : to.queries) query.event = mapped(image, query.event);
  restated.model = simplify(to, limits);
}

/// Those that the most rules speak of, the first most.
std::vector<std::uint32_t> busiest_variables(const Formula& formula) {
  std::vector<std::pair<int, std::uint32_t>> uses(formula.variables().size());
  for (NodeId node = 1; node < formula.size(); ++node) {
    for (const auto body : formula.rules(node)) {
      for (const Literal literal : body) {
        if (formula.kind(literal.node()) != Formula::Kind::outcome) continue;
        const std::uint32_t variable = formula.variable_of(literal.node());
        uses[variable] = {uses[variable].first - 1, variable};
      }
    }
  }
  std::ranges::sort(uses);
  std::vector<std::uint32_t> found;
  for (const auto& [count, variable] : uses) {
    if (count < -1 && std::ssize(found) < most_shared_variables) found.push_back(variable);
  }
  return found;
}

/// One outcome for each of some variables, or 0 for none of its own.
struct Case {
  std::vector<NodeId> outcomes;
  Probability chance = 1;
};

std::vector<Case> refined(const std::vector<Case>& cases, const Formula& formula,
                          const Formula::Variable& variable) {
  std::vector<Case> more;
  for (const Case& known : cases) {
    for (NodeId node = variable.first; node <= variable.first + variable.count; ++node) {
      const bool is_none = node == variable.first + variable.count;
      Case next = known;
      next.outcomes.push_back(is_none ? 0 : node);
      next.chance *= is_none ? formula.leftover(variable) : formula.probability(node);
      if (next.chance > 0) more.push_back(std::move(next));
    }
  }
  return more;
}

Restated with_scenarios(const Restated& base, std::span<const std::uint32_t> variables,
                        const std::vector<Case>& cases, const Limits& limits) {
  const Model& from = base.model;
  Restated restated{from, {}, base.defaults};
  Model& to = restated.model;
  to.formula = {};
  to.queries.clear();
  std::vector<std::optional<Literal>> given(from.formula.size());
  for (const NodeId node : from.formula.decisions())
    given[node] = Literal(to.formula.add_decision(from.formula.origin(node)));
  std::vector<std::vector<Literal>> images;
  for (const Case& each : cases) {
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const Formula::Variable& variable = from.formula.variables()[variables[i]];
      for (NodeId node = variable.first; node < variable.first + variable.count; ++node)
        given[node] = node == each.outcomes[i] ? always : never;
    }
    images.push_back(copy_into(to.formula, from.formula, given, limits));
    restated.scenarios.push_back(static_cast<double>(each.chance));
    for (const NamedEvent& query : from.queries)
      to.queries.push_back({query.name, mapped(images.back(), query.event), query.where});
  }
  each_sum(to, [&](Sum& sum) {
    for (const auto [event, weight] : std::exchange(sum.terms, {})) {
      const std::vector<double> parts = from.formula.is_uncertain(event.node())
                                            ? shared_out(weight, restated.scenarios)
                                            : std::vector{weight};
      for (std::size_t i = 0; i < parts.size(); ++i)
        sum.terms.push_back({mapped(images[i], event), parts[i]});
    }
  });
  to = simplify(to, limits);
  return restated;
}

bool is_network(const Model& model, const Limits& limits) {
  return static_cast<bool>(
      recognise_network(model, make_goal(model, Negations::subtract).events, limits));
}

}  // namespace

void Restated::complete(std::vector<std::string>& strategy) const {
  std::vector<std::string> all = strategy;
  for (const auto& [name, others] : defaults) {
    const auto is_true = [&](const std::string& other) {
      return std::ranges::binary_search(strategy, other);
    };
    if (std::ranges::none_of(others, is_true)) all.push_back(name);
  }
  std::ranges::sort(all);
  strategy = std::move(all);
}

std::optional<Restated> restate(const Model& model, const Limits& limits) {
  if (model.network || !model.evidence.empty() || model.formula.decisions().empty() ||
      !has_paths(model, make_goal(model, Negations::subtract).events, limits))
    return std::nullopt;
  Restated plain{model};
  drop_defaults(plain, limits);
  if (is_network(plain.model, limits))
    return plain.defaults.empty() ? std::nullopt : std::optional(std::move(plain));
  const Formula& formula = plain.model.formula;
  const std::vector<std::uint32_t> variables = busiest_variables(formula);
  std::vector<Case> cases(1);
  for (std::size_t count = 1; count <= variables.size(); ++count) {
    cases = refined(cases, formula, formula.variables()[variables[count - 1]]);
    // A fainter one would make some weights too light to tell strategies apart.
    const auto is_faint = [](const Case& each) { return each.chance < 1e-6L; };
    if (cases.size() > most_scenarios || std::ranges::any_of(cases, is_faint)) break;
    Restated restated = with_scenarios(plain, std::span(variables).first(count), cases, limits);
    if (is_network(restated.model, limits)) return restated;
  }
  return std::nullopt;
}

std::vector<double> shared_out(double weight, const std::vector<double>& scenarios) {
  if (scenarios.size() < 2) return {weight};
  const auto likeliest = std::ranges::max_element(scenarios) - scenarios.begin();
  std::vector<double> parts;
  parts.reserve(scenarios.size());
  for (const double chance : scenarios) {
    parts.push_back(static_cast<double>(decimal_sum({&weight, 1}) * decimal_sum({&chance, 1})));
  }
  parts[likeliest] = -weight;
  parts[likeliest] = static_cast<double>(-decimal_sum(parts));
  return parts;
}

}  // namespace oddsmith
