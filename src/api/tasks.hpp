#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "methods/reference/cp/score.hpp"
#include "oddsmith/expectation.hpp"
#include "oddsmith/oddsmith.hpp"

namespace oddsmith {

/// The jobs that only the command line offers. The sources are read as one program.
struct Decided {
  Result result;
  std::vector<std::string> decisions;  ///< All that the utilities depend on, true or not.
};

/// As `read_source`, but a Bayesian or Markov network may be gzipped.
[[nodiscard]] Source read_model(const std::string& path, const Limits& limits);

/// As `problog dt`.
[[nodiscard]] Decided decide(std::span<const Source> sources, const Options& options);

/// As `problog ground`: the ground program, as text that loads again.
[[nodiscard]] std::string ground(std::span<const Source> sources, const Options& options);

/// The binary decision diagram of the program's events, for Graphviz.
[[nodiscard]] std::string export_dot(std::span<const Source> sources, const Options& options);

/// The integer program of the `mip` method, in the format "lp" or "mps".
[[nodiscard]] std::string export_integer_program(const Source& source, const std::string& format,
                                                 const Options& options);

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
