#include "model/network/translation.hpp"

#include <numeric>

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

  /// A raised link has a second chance, which makes up the difference. A better option has that of
  /// each lesser one, and one more.
  void add_guards(std::size_t link) {
    ticker_.tick();
    const auto [decisions, odds] = network_.coins[link];
    const auto decision = [&, all = decisions](std::size_t i) {
      return Literal(formula_.decisions()[all[i]]);
    };
    const auto alone = [all = odds](std::size_t i) { return all[std::size_t{1} << i]; };
    Odds level = odds.front();
    if (level.on > 0) guards_[link].push_back({coin(level)});
    if (network_.blocks && !decisions.empty()) return guards_[link][0].push_back(~decision(0));
    std::vector<std::size_t> order(decisions.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](std::size_t a, std::size_t b) { return alone(a) < alone(b); });
    for (std::span<const std::size_t> rest = order; !rest.empty(); rest = rest.subspan(1)) {
      const Odds next = alone(rest[0]);
      if (!(level < next)) continue;
      const Literal second = coin(
          Odds{level.on < 0.5L ? next.on - level.on : level.off - next.off, next.off}.normalised());
      for (const std::size_t option : rest) guards_[link].push_back({decision(option), second});
      level = next;
    }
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
    std::vector<Literal> events;
    for (; event_ < group.end; ++event_) events.push_back(fed[network_.events[event_]]);
    if (network_.is_joint) {
      std::erase(events, always);
      const NodeId all = formula_.add_atom(0, true);
      formula_.add_rule(all, events);
      events = {Literal(all)};
    }
    for (const Literal event : events) model_.queries.push_back({"", event, {}});
  }

  const Network& network_;
  Model& model_;
  Formula& formula_;
  Ticker ticker_;
  std::uint32_t event_ = 0;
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
