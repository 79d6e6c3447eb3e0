#pragma once

#include <fmt/core.h>

#include <map>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace oddsmith {

/// A probabilistic fact goes by its atom, and the coin of a rule by `choice(Line, Head, Atom)`.
/// The second of one name is `copy(2, Name)`.
class OutcomeNames {
 public:
  /// The model, which is as it was written, outlives it.
  explicit OutcomeNames(const Model& model) : model_(model), heads_(model.formula.size()) {
    for (NodeId node = 1; node < model.formula.size(); ++node) {
      for (const std::span<const Literal> body : model.formula.rules(node)) {
        for (const Literal literal : body) {
          if (model.formula.kind(literal.node()) == Formula::Kind::outcome)
            heads_[literal.node()].push_back(node);
        }
      }
    }
    std::map<std::string, int> uses;
    names_.resize(model.formula.size());
    for (NodeId node = 1; node < model.formula.size(); ++node) {
      if (model.formula.kind(node) != Formula::Kind::outcome) continue;
      std::string& name = names_[node] = plain_name(node);
      if (const int count = ++uses[name]; count > 1) name = fmt::format("copy({},{})", count, name);
    }
  }

  [[nodiscard]] const std::string& of(NodeId outcome) const { return names_[outcome]; }

 private:
  [[nodiscard]] std::string plain_name(NodeId outcome) const {
    const Formula& formula = model_.formula;
    const std::uint32_t index = outcome - formula.variables()[formula.variable_of(outcome)].first;
    std::string atom = model_.origins->head(formula.origin(outcome), index);
    for (const NodeId head : heads_[outcome]) {
      const Formula::Rules rules = formula.rules(head);
      const bool is_fact = ++rules.begin() == rules.end() && (*rules.begin()).size() == 1;
      if (model_.is_auxiliary(head) && model_.name_of(head).ends_with("not_" + atom))
        return fmt::format("choice({},{},\\+{})", model_.place_of(outcome).line, index, atom);
      if (!is_fact && model_.name_of(head) == atom)
        return "choice(" + std::to_string(model_.place_of(outcome).line) + "," +
               std::to_string(index) + "," + atom + ")";
    }
    return atom;
  }

  const Model& model_;
  std::vector<std::string> names_;          // By node.
  std::vector<std::vector<NodeId>> heads_;  // By outcome: the atoms whose rules have it.
};

/// Adds a query for each outcome of each random variable.
inline void ask_for_outcomes(Model& model) {
  const OutcomeNames names(model);
  for (NodeId node = 1; node < model.formula.size(); ++node) {
    if (model.formula.kind(node) == Formula::Kind::outcome)
      model.queries.push_back({names.of(node), Literal(node), {}});
  }
}

}  // namespace oddsmith
