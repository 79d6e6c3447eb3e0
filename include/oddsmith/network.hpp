#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "oddsmith/error.hpp"
#include "oddsmith/options.hpp"
#include "oddsmith/result.hpp"

/// The problems on a network. Most fields are the command line's flags of the same name, which
/// the manual describes, and messages call them by those. An empty string is an unset flag.
namespace oddsmith {

/// A network in memory. Where a message names a line, that is a node's or edge's position, from 1.
struct Graph {
  std::vector<std::string> nodes;                              ///< Their names.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;  ///< Positions in `nodes`.
  /// If unset, the edges are read as the rows of a plain table are.
  std::optional<bool> directed;
  /// By name: a text for each node, or edge, which is empty where there is no value.
  std::map<std::string, std::vector<std::string>> node_attributes;
  std::map<std::string, std::vector<std::string>> edge_attributes;
  std::string name = "<graph>";  ///< What messages call it.
};

struct NetworkInput {
  std::variant<std::string, Graph> network;  ///< A path, or the network itself.
  std::string format;
  std::string sheet;
  std::string from_column;
  std::string to_column;
  std::optional<bool> header;
  std::string decimal;
  std::optional<bool> directed;
  std::string parallel;
  std::string nodes_file;
  std::string id_column;
  bool add_nodes = false;
  std::string edges_file;
  std::string names;
  std::vector<std::string> ignore;
  std::vector<std::string> without;
};

/// Names that are taken as they stand. A row is a node, the two ends of an edge, a pair, or a
/// transaction. An edge may add its `Pick::row`, to tell parallel ones apart, and then the name of
/// an upgrade; the row may be empty.
using NameRows = std::vector<std::vector<std::string>>;
/// Unset, or what the flag takes (a LIST or a path), or the names themselves.
using Names = std::variant<std::monostate, std::string, NameRows>;

struct Scenario {
  std::string name;
  double probability = 0;
};

/// Each of the nodes is reached with a probability of at least `level` or, if it `is_share`, so
/// much of their weight is expected to be.
struct Requirement {
  Names nodes;
  double level = 0;
  bool is_share = false;
};

struct NetworkProblem {
  NetworkInput input;
  std::string probability;       ///< A number, an attribute, or "weighted-cascade".
  std::optional<double> budget;  ///< If unset, that of the `Options` holds.
  std::string cost;
  Names targets;
  std::string weight;  ///< Of the nodes or, for `sparsify`, a column in the file of pairs.
  bool clamp_weights = false;
  Names force;
  Names forbid;
  Names strategy;
  std::optional<double> at_least;
  bool curve = false;
  bool queries = true;  ///< Whether the result has them. On a large network they take samples.

  std::string node_probability;  ///< A number or an attribute, as is the next.
  std::string node_reinforced;
  std::string node_cost;
  std::vector<Scenario> scenarios;
  std::string scenarios_file;
  Names upgrades;  ///< A path, or the rows of the table, its header first.
  std::vector<Requirement> requirements;
  std::optional<double> cvar;
  bool importance = false;

  double adoption = 1;            ///< For `spread` and `mine`.
  bool linear_threshold = false;  ///< Likewise.
  Names sources;                  ///< For `reinforce` and `block`.
  std::string reinforced;         ///< For `reinforce` and `reliability`.
  Names pairs;                    ///< For `sparsify` and `reinforce`.
  Names terminals;                ///< For `reliability`.
  bool removes_edges = false;     ///< For `block`.
  Names transactions;             ///< For `mine`.
  std::uint64_t min_support = 1;  ///< Likewise.
  double threshold = 0;           ///< Likewise.
};

/// A node or an edge of a plan.
struct Pick {
  std::vector<std::string> nodes;   ///< The node, or the edge's two ends.
  std::vector<std::string> labels;  ///< One for each of them, which may be empty.
  std::uint64_t row = 0;            ///< An edge's position among those of the input, from 1.
  double cost = 1;
  std::string upgrade = {};  ///< Its name, if it is one.
  /// The node's place or the edge's course, each point east and then north; empty if not known.
  std::vector<std::array<double, 2>> shape = {};
};

struct Importance {
  Pick item;
  bool chosen = false;
  /// The value with it less the value without it, or for `block` the reverse. An upgrade takes the
  /// place of the one that its edge has in the plan.
  double effect = 0;
};

/// What a plan is expected to reach. For `block` that is to be low, and there is no loss.
struct Worth {
  double value = 0;
  std::optional<Sampled> sampled;
  double loss = 0;  ///< The weight that it does not reach; where exact, to full precision.
};

/// What a plan adds to doing nothing.
struct Gain {
  double baseline = 0;  ///< The value with nothing chosen, not even what is forced.
  double value = 0;
  std::optional<Sampled> sampled;
  std::optional<double> bound =
      {};                          ///< No plan gains more. Only a search for the best plan has one.
  std::optional<double> gap = {};  ///< 1 − value / bound, from the interval's low end if sampled.
};

struct CurvePoint {
  double budget = 0;
  Worth best;
  double bound = 0;  ///< It is the value where that is proved.
};

/// The names of the columns and attributes of all input, by whether the answer draws on them.
struct InputColumns {
  std::vector<std::string> used;
  std::vector<std::string> unused;
};

/// The objective is the plan's value or, with `at_least`, its cost. `strategy` has a text for each
/// pick, and `queries` the probability of each target or pair.
struct NetworkResult : Result {
  std::uint64_t nodes = 0;  ///< The network, as it was understood.
  std::uint64_t edges = 0;
  bool directed = false;
  std::vector<std::string> notes;
  InputColumns columns;

  std::vector<Pick> plan;  ///< In the order of the input.
  std::string crs;         ///< The system of the picks' coordinates, if the input names one.
  double cost = 0;
  std::optional<Worth> worth;               ///< Unset if there is no plan.
  std::optional<Gain> gain;                 ///< Likewise.
  std::optional<double> weight_at_sources;  ///< What the default targets of `reinforce` leave out.
  std::vector<CurvePoint> curve;
  bool has_ends = false;               ///< Whether the plan may hold edges.
  bool has_upgrades = false;           ///< Whether the problem has.
  std::vector<Importance> importance;  ///< The most valuable first.
  bool importance_is_sampled = false;
};

/// The seeds that reach the most. Like the functions of oddsmith.hpp, these throw only Error.
[[nodiscard]] NetworkResult spread(const NetworkProblem& problem, const Options& options = {});
/// The edges to strengthen, so that the most stays connected to a source.
[[nodiscard]] NetworkResult reinforce(const NetworkProblem& problem, const Options& options = {});
/// The edges to keep, so that the most pairs stay connected.
[[nodiscard]] NetworkResult sparsify(const NetworkProblem& problem, const Options& options = {});
/// The chance that the terminals are all connected or, with a budget, the plan that raises it most.
[[nodiscard]] NetworkResult reliability(const NetworkProblem& problem, const Options& options = {});
/// The nodes or edges to remove, so that a cascade from the sources reaches the least.
[[nodiscard]] NetworkResult block(const NetworkProblem& problem, const Options& options = {});
/// As `solutions`: every set of seeds that is frequent and reaches the threshold.
[[nodiscard]] NetworkResult mine(const NetworkProblem& problem, const Options& options = {});

}  // namespace oddsmith
