#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "methods/reference/mip/program.hpp"
#include "policy/gecode/entry.hpp"
#include "policy/model/goal.hpp"

namespace oddsmith::policy {

struct Method {
  std::string_view name;
  std::string_view summary;
  void (*run)(const Search&);
};

[[nodiscard]] std::span<const Method> methods();

/// What is left of the domains once `gcc`, or else `scenario`, has propagated at the root.
[[nodiscard]] SlotDomains propagate(const Search& search, bool is_global);

/// The scenario-based reformulation as an integer linear program. The slots are labelled.
[[nodiscard]] mip::Program scenario_program(const Problem& problem, const Goal& goal,
                                            const Limits& limits);

/// Whether no decision is multiplied by another, divided, or looked up.
[[nodiscard]] bool is_linear(const Problem& problem, const Goal& goal);

/// Gives that program so many nodes of Cbc, and returns whether the answer is then proved.
[[nodiscard]] bool solve_linear(const Search& search, int most_nodes);

}  // namespace oddsmith::policy
