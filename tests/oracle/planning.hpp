#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "oddsmith/network.hpp"
#include "support/random.hpp"

/// Small planning problems with every feature of a network, and their values from all worlds.
namespace oddsmith::oracle {

struct Planning {
  enum class Job : std::uint8_t { spread, reinforce, sparsify, reliability, block };
  enum class Role : std::uint8_t { open, forced, forbidden };
  using Chances = std::vector<double>;  ///< By scenario.

  struct Node {
    Chances stands;
    double weight = 1;
  };
  struct Edge {
    int from = 0;
    int to = 0;
    Chances holds;
    bool is_new = false;
  };
  /// A plan has a bit for each. Edges come first.
  struct Item {
    bool is_node = false;
    int place = 0;
    Chances chances;  ///< Of its edge or node once it is chosen; for a seed, of taking.
    double cost = 1;
    std::string upgrade = {};
    Role role = Role::open;
  };
  /// The mean chance of these nodes, by their weights if there are several.
  struct Required {
    std::vector<int> nodes;
    double level = 0;
  };

  Job job = Job::reinforce;
  bool directed = false;
  std::vector<double> scenarios{1};
  std::vector<Node> nodes;
  std::vector<Edge> edges;
  std::vector<Item> items;
  std::vector<int> sources;
  std::vector<int> terminals;
  std::vector<std::pair<int, int>> pairs;
  std::vector<Required> required;
  double budget = 0;
  double tail = 1;
  std::optional<double> at_least;
  bool importance = false;
  bool curve = false;

  [[nodiscard]] bool has_upgrades() const { return !items.empty() && !items[0].upgrade.empty(); }
  [[nodiscard]] bool are_rivals(std::size_t item, std::size_t other) const {
    return items[item].is_node == items[other].is_node && items[item].place == items[other].place;
  }
  [[nodiscard]] double cost(std::uint32_t plan) const;
  /// By the roles and the rivals.
  [[nodiscard]] bool allows(std::uint32_t plan) const;
};

/// An event is that a node is reached, a pair joined, or all terminals connected.
struct PlanningValues {
  std::vector<double> weights;             ///< By event.
  std::vector<std::vector<double>> holds;  ///< By event and plan.
  std::vector<std::vector<double>> fails;
  std::vector<double> values;  ///< By plan: the mean, or that of the worst worlds.
};

/// With `as_program`, it is one that `planning_program` can write.
[[nodiscard]] Planning random_planning(Random& random, bool as_program);
[[nodiscard]] PlanningValues enumerate(const Planning& planning);
/// The share of a requirement that each of its nodes has.
[[nodiscard]] std::vector<double> shares_of(const Planning& planning,
                                            const Planning::Required& required);

[[nodiscard]] NetworkProblem planning_problem(const Planning& planning);
/// The item that a pick of its result stands for.
[[nodiscard]] std::size_t item_of(const Planning& planning, const Pick& pick);
/// As a person might write it, in one of several styles. Item i is the decision `pick(i)`.
[[nodiscard]] std::string planning_program(const Planning& planning, Random& style);

}  // namespace oddsmith::oracle
