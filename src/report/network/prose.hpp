#pragma once

#include <string>
#include <vector>

#include "api/network.hpp"

/// The words of a report, as plain text.
namespace oddsmith::report {

struct Wording {
  const char* title;
  const char* verb;   ///< Of the plan.
  const char* marks;  ///< On the map.
  const char* risk;   ///< What its colours are the chance of.
  const char* loss;   ///< What is lost or, for `block`, reached, after the unit.
};

[[nodiscard]] const Wording& wording_of(NetworkTask task);

/// What the weights count, such as "nodes" or the name of their column.
[[nodiscard]] std::string unit_of(const Picture& picture);

/// What is bought, what it costs, what it changes, and how sure that is.
[[nodiscard]] std::string verdict(const NetworkResult& result, NetworkTask task,
                                  const Picture& picture);

[[nodiscard]] std::vector<std::string> assumptions(const NetworkResult& result, NetworkTask task,
                                                   const Picture& picture);

}  // namespace oddsmith::report
