#include "model/network/translation.hpp"

#include "model/simplify.hpp"

namespace oddsmith {
namespace {

class RuleWriter {
 public:
  RuleWriter(const Network& network, Model& model, const Limits& limits)
      : network_(network),
        model_(model),
        formula_(model.formula),
        ticker_(limits),
        guards_(network.links.size()) {}

  void write() {
    if (network_.threshold) add_threshold_guards();
    for (std::size_t index = 0; index < guards_.size(); ++index) {
      if (!is_weighted(index)) add_guards(index);
    }
    for (const Network::Group& group : network_.groups) add_group(group);
  }

 private:
  [[nodiscard]] bool is_weighted(std::size_t link) const {
    return network_.threshold && network_.links[link].tail != Network::source;
  }

  Literal coin(const Odds& odds) {
    return odds.off == 0 ? always : Literal(formula_.add_variable(0, {&odds.on, 1}, odds.off));
  }

  /// A raised link has a second chance, which makes up the difference.
  void add_guards(std::size_t link) {
    ticker_.tick();
    const auto [decisions, odds] = network_.coins[link];
    const auto [usual, raised] = std::pair(odds.front(), odds.back());
    if (usual.on > 0) guards_[link].push_back({coin(usual)});
    if (decisions.empty()) return;
    const Odds second{usual.on < 0.5L ? raised.on - usual.on : usual.off - raised.off, raised.off};
    guards_[link].push_back(
        {Literal(formula_.decisions()[decisions[0]]), coin(second.normalised())});
  }

  /// The links into one vertex are the outcomes of one variable.
  void add_threshold_guards() {
    std::vector<std::vector<std::size_t>> arriving(network_.size());
    for (std::size_t link = 0; link < guards_.size(); ++link) {
      if (is_weighted(link) && network_.coins.chance(link) > 0)
        arriving[network_.links[link].head].push_back(link);
    }
    for (const std::vector<std::size_t>& links : arriving) {
      if (links.empty()) continue;
      std::vector<Probability> chances;
      chances.reserve(links.size());
      for (const std::size_t link : links) chances.push_back(network_.coins.chance(link));
      NodeId outcome = formula_.add_variable(0, chances);
      for (const std::size_t link : links) guards_[link].push_back({Literal(outcome++)});
    }
  }

  /// Each group has its own atom for "this vertex is fed", and all share the links.
  void add_group(const Network::Group& group) {
    std::vector<Literal> fed(network_.size() + 1, never);
    fed.back() = always;
    for (const Vertex source : group.sources) fed[source] = always;
    for (Literal& atom : fed) {
      if (atom == never) atom = Literal(formula_.add_atom(0, true));
    }
    const auto add_rule = [&](Vertex head, Vertex tail, std::vector<Literal> body) {
      ticker_.tick();
      if (fed[head] == always) return;
      body.push_back(fed[network_.place(tail)]);
      std::erase(body, always);
      formula_.add_rule(fed[head].node(), body);
    };
    for (std::size_t link = 0; link < guards_.size(); ++link) {
      const auto [head, tail, two_way] = network_.links[link];
      for (const std::vector<Literal>& guard : guards_[link]) {
        add_rule(head, tail, guard);
        if (two_way) add_rule(tail, head, guard);
      }
    }
    while (model_.queries.size() < group.end)
      model_.queries.push_back({"", fed[network_.events[model_.queries.size()]], {}});
  }

  const Network& network_;
  Model& model_;
  Formula& formula_;
  Ticker ticker_;
  std::vector<std::vector<std::vector<Literal>>> guards_;  // By link: the ways for it to exist.
};

}  // namespace

Model network_model(std::string name, Network network, std::size_t decisions,
                    std::span<const double> weights) {
  Model model;
  model.name = std::move(name);
  model.network = std::make_shared<const Network>(std::move(network));
  for (std::size_t i = 0; i < decisions; ++i) model.formula.add_decision(0);
  Sum& value = model.objective.emplace(Sum{{}, {model.name, 1, 1}});
  value.terms.reserve(weights.size());
  for (std::uint32_t event = 0; event < weights.size(); ++event)
    value.terms.push_back({Literal(model.formula.add_target(event)), weights[event]});
  return model;
}

Model as_rules(const Model& model, const Limits& limits) {
  Model rules;
  rules.name = model.name;
  for (std::size_t i = 0; i < model.formula.decisions().size(); ++i) {
    rules.formula.add_decision(0);
    rules.decision_names.push_back(std::to_string(i));
  }
  RuleWriter(*model.network, rules, limits).write();
  return simplify(rules, limits);
}

}  // namespace oddsmith
