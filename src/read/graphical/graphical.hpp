#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/belief_network.hpp"
#include "model/model.hpp"
#include "oddsmith/source.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

/// Bayesian and Markov networks. All functions throw Error, with a place, and LimitReached.
namespace oddsmith::graphical {

struct Variable {
  std::string name;
  std::vector<std::string> states;
  int line = 0;
};

struct Network {
  std::string file;
  std::vector<Variable> variables;
  /// A unit for each variable. If it `is_bayesian`, each has one table, with itself first in the
  /// scope.
  BeliefNetwork beliefs;
  bool is_bayesian = true;
};

/// "bif", "bifxml" or "uai" by the name's ending, before any .gz; else empty.
[[nodiscard]] std::string format_of(const std::string& file);

[[nodiscard]] Network read_bif(const Source& source, const WarningSink& warn, const Limits& limits);
[[nodiscard]] Network read_bifxml(const Source& source, const WarningSink& warn,
                                  const Limits& limits);
[[nodiscard]] Network read_uai(const Source& source, const WarningSink& warn, const Limits& limits);
/// Requires: its name has a format.
[[nodiscard]] Network read_network(const Source& source, const WarningSink& warn,
                                   const Limits& limits);

struct Observation {
  std::uint32_t variable;
  std::uint32_t state;
};

/// Pairs of numbers, after their count.
[[nodiscard]] std::vector<Observation> read_uai_evidence(const Source& source,
                                                         const Network& network);
/// Each is `VARIABLE=STATE`, or `@FILE` in UAI's format.
[[nodiscard]] std::vector<Observation> read_evidence(std::span<const std::string> evidence,
                                                     const Network& network, const Limits& limits);
/// Each is `VARIABLE`, for all its states, or `VARIABLE=STATE`. None stands for all variables.
[[nodiscard]] std::vector<Observation> read_queries(std::span<const std::string> queries,
                                                    const Network& network);
[[nodiscard]] std::string name_of(const Observation& observation, const Network& network);

/// The same distribution given the evidence, for what only programs can do. The probability of its
/// evidence, times `settled_evidence`, is the network's.
[[nodiscard]] Model as_program(const Network& network, std::span<const Observation> evidence,
                               std::span<const Observation> queries, const Limits& limits);

}  // namespace oddsmith::graphical
