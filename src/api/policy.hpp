#pragma once

#include <string_view>

#include "oddsmith/policy.hpp"

/// What the command line needs of multi-stage problems, besides `solve_policy`.
namespace oddsmith {

/// By its name.
[[nodiscard]] bool is_graphical_model(const Source& source);

/// Whether a program defines decide/3 and has no probabilistic clause, decision or sum in braces.
/// Throws: Error if it cannot be parsed.
[[nodiscard]] bool is_multi_stage(const Source& program, const Options& options);

/// The scenario-based reformulation as an integer program. `format` is "lp" or "mps".
[[nodiscard]] std::string export_policy(const Source& model, std::string_view format,
                                        const Options& options);

/// What propagation alone leaves of each decision after each history.
struct PolicyDomains {
  std::vector<std::string> observations;
  std::vector<PolicyRule> slots;                  ///< Without values. Empty if propagation fails.
  std::vector<std::vector<std::int64_t>> values;  ///< For each slot.
};

/// The method is "gcc", for which "auto" stands too, or "scenario".
[[nodiscard]] PolicyDomains propagate_policy(const Source& model, const Options& options);

/// One line for each method: its name and what it does.
[[nodiscard]] std::string policy_method_summaries();

/// The 270 random problems after Hnich et al., each with a file name.
[[nodiscard]] std::vector<Source> chance_testbed(std::uint64_t seed);

}  // namespace oddsmith
