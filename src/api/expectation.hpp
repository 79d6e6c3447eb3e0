#pragma once

#include <optional>

#include "methods/reference/cp/score.hpp"
#include "oddsmith/expectation.hpp"

namespace oddsmith {

struct Expectation::Parts {
  std::vector<std::string> decisions;
  Form form;
  Limits unlimited{{.bytes = std::size_t{1} << 62U}};
  Compiled compiled;  ///< Used where there is no OBDD.
  std::unique_ptr<cp::Score> score;
  std::unique_ptr<cp::Score> negated;

  /// Throws: a usage Error unless that is the number of decisions.
  void require_size(std::size_t size) const;
};

/// For a form that is known to be monotone.
[[nodiscard]] Expectation circuit_expectation(std::vector<std::string> decisions, Form form,
                                              Compiled compiled);

}  // namespace oddsmith
