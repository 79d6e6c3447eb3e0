#pragma once

#include <span>
#include <string>
#include <vector>

#include "oddsmith/oddsmith.hpp"

/// The jobs that only the command line offers. The sources are read as one program.
namespace oddsmith {

struct Decided {
  Result result;
  std::vector<std::string> decisions;  ///< All that the utilities depend on, true or not.
};

/// As `problog dt`.
[[nodiscard]] Decided decide(std::span<const Source> sources, const Options& options);

/// As `problog ground`: the ground program, as text that loads again.
[[nodiscard]] std::string ground(std::span<const Source> sources, const Options& options);

/// The binary decision diagram of the program's events, for Graphviz.
[[nodiscard]] std::string export_dot(std::span<const Source> sources, const Options& options);

/// The integer program of the `mip` method, in the format "lp" or "mps".
[[nodiscard]] std::string export_integer_program(const Source& source, const std::string& format,
                                                 const Options& options);

}  // namespace oddsmith
