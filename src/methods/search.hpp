#pragma once

#include <cstddef>
#include <cstdint>

#include "compile/compiled.hpp"
#include "compile/settings.hpp"
#include "model/goal.hpp"
#include "model/incumbent.hpp"
#include "support/limits.hpp"
#include "support/workers.hpp"

namespace oddsmith {

enum class Usage : std::uint8_t { automatic, on, off };

struct SearchSettings {
  bool vector = true;        ///< Whether to use the processor's vector instructions.
  std::size_t beam = 8;      ///< Vectors kept for each cost when the fronts look for an incumbent.
  double first_slack = 0.5;  ///< The fronts' first tolerance, as a share of the largest weight.
  double shrink = 0.5;       ///< What the tolerance is multiplied by after each pass.
  double grain = 1;          ///< A factor on the least work that is split between threads.
  Usage sieve = Usage::automatic;
  Usage pricing = Usage::automatic;
  Usage lifting = Usage::automatic;
};

/// What every search works with, besides its problem.
struct SearchContext {
  const CompileSettings& compile;
  const SearchSettings& settings;
  const Limits& limits;
  Workers& workers;

  [[nodiscard]] SearchContext within(const Limits& other) const {
    return {compile, settings, other, workers};
  }
};

/// One search of a circuit.
struct SearchJob {
  const Compiled& compiled;
  const Goal& goal;
  SearchContext context;
  Incumbent& incumbent;
};

}  // namespace oddsmith
