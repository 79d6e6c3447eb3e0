#include "api/network/formula.hpp"

#include <algorithm>

#include "support/decimal.hpp"

namespace oddsmith {
namespace {

using sampling::Link;

class ModelMaker {
 public:
  ModelMaker(const sampling::Problem& problem, const std::string& name, const Limits& limits)
      : problem_(problem),
        formula_(model_.formula),
        ticker_(limits),
        guards_(problem.links.size()) {
    model_.name = name;
  }

  Model make() && {
    for (std::size_t choice = 0; choice < problem_.costs.size(); ++choice) {
      formula_.add_decision(0);
      model_.decision_names.push_back(std::to_string(choice));
    }
    if (problem_.threshold) add_threshold_guards();
    for (std::size_t index = 0; index < guards_.size(); ++index) {
      if (!is_weighted(problem_.links[index])) add_guards(index);
    }
    Sum value{{}, {model_.name, 1, 1}};
    for (const sampling::Group& group : problem_.groups) add_group(group, value);
    model_.objective = std::move(value);
    return std::move(model_);
  }

 private:
  [[nodiscard]] bool is_weighted(const Link& link) const {
    return problem_.threshold && link.from != problem_.groups[0].sources[0];
  }

  Literal coin(const Odds& odds) {
    return odds.off == 0 ? always : Literal(formula_.add_variable(0, {&odds.on, 1}, odds.off));
  }

  /// A raised link has a second chance, which makes up the difference.
  void add_guards(std::size_t index) {
    ticker_.tick();
    const Link& link = problem_.links[index];
    const Odds usual{link.chance, complement(link.chance)};
    if (usual.on > 0) guards_[index].push_back({coin(usual)});
    if (link.choice == sampling::no_choice || link.raised <= link.chance) return;
    const Probability off = complement(link.raised);
    const Odds second{usual.on < 0.5L ? link.raised - usual.on : usual.off - off, off};
    guards_[index].push_back(
        {Literal(formula_.decisions()[link.choice]), coin(second.normalised())});
  }

  /// The links into one vertex are the outcomes of one variable.
  void add_threshold_guards() {
    std::vector<std::vector<std::size_t>> arriving(problem_.vertices);
    for (std::size_t index = 0; index < guards_.size(); ++index) {
      const Link& link = problem_.links[index];
      if (is_weighted(link) && link.chance > 0) arriving[link.to].push_back(index);
    }
    for (const std::vector<std::size_t>& links : arriving) {
      if (links.empty()) continue;
      std::vector<Probability> chances;
      chances.reserve(links.size());
      for (const std::size_t index : links) chances.push_back(problem_.links[index].chance);
      NodeId outcome = formula_.add_variable(0, chances);
      for (const std::size_t index : links) guards_[index].push_back({Literal(outcome++)});
    }
  }

  /// Each group has its own atom for "this vertex is reached", and all share the links.
  void add_group(const sampling::Group& group, Sum& value) {
    std::vector<Literal> reached(problem_.vertices, never);
    for (const Vertex source : group.sources) reached[source] = always;
    for (Literal& atom : reached) {
      if (atom == never) atom = Literal(formula_.add_atom(0, true));
    }
    const auto add_rule = [&](Vertex from, Vertex to, std::vector<Literal> body) {
      ticker_.tick();
      if (reached[to] == always) return;
      body.push_back(reached[from]);
      std::erase(body, always);
      formula_.add_rule(reached[to].node(), body);
    };
    for (std::size_t index = 0; index < guards_.size(); ++index) {
      const Link& link = problem_.links[index];
      for (const std::vector<Literal>& guard : guards_[index]) {
        add_rule(link.from, link.to, guard);
        if (link.two_way) add_rule(link.to, link.from, guard);
      }
    }
    for (const auto [vertex, weight] : group.targets) {
      model_.queries.push_back({"", reached[vertex], value.where});
      value.terms.push_back({reached[vertex], weight});
    }
  }

  const sampling::Problem& problem_;
  Model model_;
  Formula& formula_;
  Ticker ticker_;
  std::vector<std::vector<std::vector<Literal>>> guards_;  // By link: the ways for it to exist.
};

}  // namespace

Model network_model(const sampling::Problem& problem, const std::string& name,
                    const Limits& limits) {
  return ModelMaker(problem, name, limits).make();
}

Sum cost_sum(const Model& model, const sampling::Problem& problem) {
  Sum cost{{}, {model.name, 1, 1}};
  for (std::size_t choice = 0; choice < problem.costs.size(); ++choice) {
    cost.terms.push_back({Literal(model.formula.decisions()[choice]), problem.costs[choice]});
  }
  return cost;
}

sampling::Plan plan_of(const std::vector<std::string>& decisions) {
  sampling::Plan plan;
  for (const std::string& name : decisions)
    plan.push_back(static_cast<std::uint32_t>(std::stoul(name)));
  std::ranges::sort(plan);
  return plan;
}

}  // namespace oddsmith
