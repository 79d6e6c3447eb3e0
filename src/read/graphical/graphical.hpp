#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/influence_diagram.hpp"
#include "model/model.hpp"
#include "oddsmith/source.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

/// Bayesian and Markov networks, and influence diagrams. All functions throw Error, with a place,
/// and LimitReached.
namespace oddsmith::graphical {

struct Variable {
  enum class Kind : std::uint8_t { chance, decision, utility };

  std::string name;
  std::vector<std::string> states;
  int line = 0;
  Kind kind = Kind::chance;
};

struct Network {
  std::string file;
  std::vector<Variable> variables;
  /// A unit for each variable. If it `is_bayesian`, each has one table, with itself first in the
  /// scope.
  BeliefNetwork beliefs;
  bool is_bayesian = true;
  /// These two are as in an influence diagram. Their variables have no table in `beliefs`.
  std::vector<InfluenceDiagram::Decision> decisions;
  std::vector<BeliefNetwork::Table> utilities;

  [[nodiscard]] bool is_influence_diagram() const {
    return !decisions.empty() || !utilities.empty();
  }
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
/// `VARIABLE=STATE`, as it was given to this flag.
[[nodiscard]] Observation read_state(const std::string& text, const char* flag,
                                     const Network& network);
/// Each is `VARIABLE`, for all its states, or `VARIABLE=STATE`. None stands for all variables.
[[nodiscard]] std::vector<Observation> read_queries(std::span<const std::string> queries,
                                                    const Network& network);
[[nodiscard]] std::string name_of(const Observation& observation, const Network& network);

/// The same distribution given the evidence, for what only programs can do. The probability of its
/// evidence, times `settled_evidence`, is the network's.
[[nodiscard]] Model as_program(const Network& network, std::span<const Observation> evidence,
                               std::span<const Observation> queries, const Limits& limits);

}  // namespace oddsmith::graphical
