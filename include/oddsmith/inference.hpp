#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "oddsmith/error.hpp"
#include "oddsmith/options.hpp"
#include "oddsmith/result.hpp"
#include "oddsmith/source.hpp"

/// Questions to a model that has nothing to decide. docs/inference.md describes them. Like the
/// functions of oddsmith.hpp, these throw only Error.
namespace oddsmith {

struct Inquiry {
  /// One program, or a Bayesian or Markov network whose name ends in .bif, .bifxml or .uai, perhaps
  /// before .gz. Its text is unpacked.
  std::vector<Source> sources;
  std::vector<std::string> evidence = {};  ///< For a network: "VARIABLE=STATE" or "@FILE".
  std::vector<std::string> queries = {};   ///< For a network: "VARIABLE" or "VARIABLE=STATE".
};

enum class Guarantee : std::uint8_t { exact, certain, statistical };

struct Posteriors {
  std::vector<QueryResult> queries;  ///< Estimates, unless they are exact.
  /// Its probability or, in a Markov network, its weight. Unset if that is not known.
  std::optional<QueryResult> evidence;
  Guarantee guarantee = Guarantee::exact;
  std::vector<std::pair<double, double>> bounds;  ///< By query, unless they are exact.
  double confidence = 1;                          ///< That all of those hold.
  std::string reason;                             ///< Why they are not exact.
};

/// Exact where that can be had within the limits, and else bounded.
[[nodiscard]] Posteriors posteriors(const Inquiry& inquiry, const Options& options = {});

struct Likeliest {
  struct Item {
    std::string name;      ///< An atom or a variable.
    std::string value;     ///< "true" or "false", or a state.
    bool is_shown = true;  ///< In ProbLog's layout.
  };
  Status status = Status::unknown;
  std::vector<Item> assignment;
  bool has_atoms = false;
  double log10_probability = 0;  ///< Together with the evidence. A Markov network's is a weight.
  double bound = 0;              ///< On that of any assignment.
  std::string stopped;           ///< As in `Result`.
  double seconds = 0;
};

/// The most probable explanation: the likeliest world that has the evidence.
[[nodiscard]] Likeliest mpe(const Inquiry& inquiry, const Options& options = {});
/// The likeliest values of the queries together, whatever the rest.
[[nodiscard]] Likeliest map(const Inquiry& inquiry, const Options& options = {});

struct Samples {
  std::vector<std::string> atoms;  ///< The queries, and then any facts.
  std::size_t query_count = 0;
  std::vector<std::vector<bool>> worlds;  ///< By atom, whether it holds.
  std::vector<double> probabilities;      ///< With facts: of each world, before the evidence.
};

/// Independent worlds, given the evidence.
[[nodiscard]] Samples sample(const Inquiry& inquiry, std::size_t count, bool with_facts = false,
                             const Options& options = {});

struct Explanation {
  struct Proof {
    std::vector<std::string> literals;
    double probability = 0;
  };
  struct Query {
    QueryResult result;
    std::vector<Proof> proofs;  ///< They exclude each other. The likeliest comes first.
    bool is_complete = true;
  };
  std::string program;  ///< Ground.
  std::vector<Query> queries;
};

[[nodiscard]] Explanation explain(const Source& program, std::size_t most_proofs = 100,
                                  const Options& options = {});

struct Learning {
  std::size_t max_iterations = 10'000;
  double min_improvement = 1e-10;  ///< Of the log-likelihood, in one iteration.
  bool normalise = true;           ///< Whether a disjunction with several tunable heads takes one.
};

struct Learned {
  struct Parameter {
    std::string label;  ///< Such as "t(_)".
    std::string fact;   ///< With #1, #2 and so on where several clauses have it.
    double probability = 0;
  };
  std::vector<Parameter> parameters;
  double log_likelihood = 0;
  std::size_t iterations = 0;
  std::string stopped;  ///< As in `Result`.
  /// With these probabilities. Unset if some are in a file that it consults.
  std::optional<std::string> program;
};

/// Fits the labels `t(...)` to examples of evidence, by expectation maximisation.
[[nodiscard]] Learned lfi(const Source& program, const std::vector<Source>& examples,
                          const Learning& learning = {}, const Options& options = {});

}  // namespace oddsmith
