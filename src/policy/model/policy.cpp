#include "policy/model/policy.hpp"

#include <algorithm>

#include "support/invariant.hpp"

namespace oddsmith::policy {

Policy policy_of(const Problem& problem, const std::vector<Value>& slots) {
  Policy policy;
  std::vector<std::uint32_t> links{0};  // By history.
  for (VariableId id = 0;
       id < problem.variables.size() && problem.variables[id].first_slot < slots.size(); ++id) {
    const Variable& variable = problem.variables[id];
    for (std::size_t slot = variable.first_slot;
         const std::uint32_t link : std::exchange(links, {})) {
      if (variable.is_decision) {
        const Value given = slots[slot++];
        const auto value = std::ranges::lower_bound(variable.values, given);
        ensure(value != variable.values.end() && *value == given,
               "a decision is within its domain");
        links.push_back(policy.add_decision(
            link, id, static_cast<std::uint32_t>(value - variable.values.begin())));
        continue;
      }
      const std::uint32_t first = policy.add_observation(link, id, variable.values.size());
      for (std::uint32_t i = 0; i < variable.values.size(); ++i) links.push_back(first + i);
    }
  }
  return policy;
}

std::vector<Value> slots_of(const Problem& problem, const Policy& policy) {
  std::vector<Value> slots;
  for (std::vector<std::uint32_t> states{policy.first()}; states[0] != none;) {
    const Variable& variable = problem.variables[policy.variable(states[0])];
    for (const std::uint32_t state : std::exchange(states, {})) {
      if (variable.is_decision) {
        slots.push_back(variable.values[policy.choice(state)]);
        states.push_back(policy.after_decision(state));
      }
      for (std::size_t i = 0; i < variable.probabilities.size(); ++i)
        states.push_back(policy.after_seeing(state, i));
    }
  }
  return slots;
}

}  // namespace oddsmith::policy
