#include "model/formula.hpp"

namespace oddsmith {

NodeId Formula::add_atom(std::uint32_t origin, bool recursive) {
  nodes_.push_back({Kind::atom, recursive, origin});
  return size() - 1;
}

NodeId Formula::add_variable(std::uint32_t origin, std::span<const Probability> probabilities) {
  const NodeId first = size();
  for (const Probability probability : probabilities) {
    nodes_.push_back({Kind::outcome, false, origin, static_cast<std::uint32_t>(variables_.size()),
                      static_cast<std::uint32_t>(probabilities_.size())});
    probabilities_.push_back(probability);
  }
  variables_.push_back({first, size() - first});
  return first;
}

NodeId Formula::add_decision(std::uint32_t origin) {
  nodes_.push_back({Kind::decision, false, origin, static_cast<std::uint32_t>(decisions_.size())});
  decisions_.push_back(size() - 1);
  return size() - 1;
}

void Formula::add_rule(NodeId head, std::span<const Literal> body) {
  const auto rule = static_cast<std::uint32_t>(rules_.size());
  rules_.push_back({static_cast<std::uint32_t>(literals_.size()),
                    static_cast<std::uint32_t>(body.size()), no_rule});
  literals_.insert(literals_.end(), body.begin(), body.end());
  Node& atom = nodes_[head];
  (atom.first == no_rule ? atom.first : rules_[atom.last].next) = rule;
  atom.last = rule;
}

Probability Formula::leftover(const Variable& variable) const {
  Probability left = 1;
  for (NodeId i = 0; i < variable.count; ++i) left -= probability(variable.first + i);
  // Labels may have passed through doubles, so ten times 0.1 need not be exactly 1.
  const Probability rounding = 2e-16L * (variable.count - 1);
  return left > rounding ? left : 0;
}

}  // namespace oddsmith
