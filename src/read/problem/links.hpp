#pragma once

#include <array>

#include "read/problem/chances.hpp"
#include "read/problem/items.hpp"
#include "read/problem/targets.hpp"

namespace oddsmith {

/// Turns a graph into a network. A node that may fail, or be removed, becomes two vertices with a
/// link between them: edges arrive at the first, which has the node's number, and leave from the
/// second, where it counts as reached. Each scenario has a copy of all the vertices.
class NetworkMaker {
 public:
  /// What becomes of an item, where it has no decision.
  static constexpr std::uint32_t never = no_decision;
  static constexpr std::uint32_t always = no_decision - 1;

  /// Adds to the graph's notes. Throws: Error if a flag names no probabilities.
  NetworkMaker(NetworkTask task, const NetworkProblem& problem, std::span<const Scenario> scenarios,
               network::Graph& graph, const Limits& limits);

  /// Whether every edge works both ways, with the same chance.
  [[nodiscard]] bool are_two_way() const { return !is_lopsided_ && !graph_.is_directed(); }

  /// `fates` go by item: its decision, `never` or `always`. The first call adds to the graph's
  /// notes. Throws: Error, naming the row, for what is no probability.
  [[nodiscard]] Network make(const Items& items, const std::vector<std::uint32_t>& fates,
                             const Targets& targets);
  /// These two tell of the last network. By node: the vertex where it counts, if any has two.
  [[nodiscard]] const std::vector<Vertex>& exits() const { return exits_; }
  /// Whether anything can be reached with nothing chosen, besides the sources.
  [[nodiscard]] bool has_free_links() const { return has_free_links_; }

 private:
  /// The probabilities in one scenario.
  struct Sheets {
    StatedChances usual;
    std::optional<StatedChances> reinforced = {};
    std::optional<StatedChances> of_nodes = {};
    std::optional<StatedChances> of_reinforced_nodes = {};
    std::vector<double> arriving = {};  ///< By node, under linear thresholds.
  };
  struct Option {
    std::uint32_t item;
    double chance;
  };
  class Copy;

  void add_up_thresholds(Sheets& sheets) const;
  Vertex number_exits(const Items& items, const std::vector<std::uint32_t>& fates);
  void note_lowered();

  NetworkTask task_;
  const NetworkProblem& problem_;
  std::span<const Scenario> scenarios_;
  network::Graph& graph_;
  const Limits& limits_;
  std::vector<Sheets> sheets_;
  bool is_lopsided_ = false;
  std::vector<Vertex> exits_;
  bool has_free_links_ = false;
  // Of edges and of nodes: the options, and those of them that are below the probability.
  std::array<std::size_t, 2> raised_{};
  std::array<std::size_t, 2> lowered_{};
  bool is_noted_ = false;
};

}  // namespace oddsmith
