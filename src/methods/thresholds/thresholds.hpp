#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "methods/search.hpp"
#include "methods/thresholds/detours.hpp"
#include "methods/thresholds/readings.hpp"

namespace oddsmith::thresholds {

/// If one value of the decisions is always the better for the objective and the worse for every
/// row: that value.
[[nodiscard]] std::optional<std::uint8_t> wanted_value(const Compiled& compiled, const Goal& goal);

/// Branch and bound for such a goal. It starts from the strategy that the objective wants, and
/// branches on what to give up for the rows.
class Search {
 public:
  Search(const SearchJob& job, std::uint8_t wanted);

  /// Expands one batch of nodes, and returns whether the search is over.
  /// Throws: LimitReached, after which it cannot go on.
  bool step();

 private:
  using Readings = std::shared_ptr<std::vector<Reading>>;  // Each row, and last the objective.

  /// Invariant: if any strategy is above the cutoff, a best one completes a waiting node.
  struct Node {
    Partial partial;
    double bound;
    Readings bold;     ///< Where all open decisions are as wanted. Empty if out of date.
    Readings careful;  ///< Where none is; only the rows.
    bool operator<(const Node& other) const { return bound < other.bound; }
  };

  [[nodiscard]] std::size_t lanes_for(const Node& node) const;
  void fill_batch();
  void read_batch();
  void expand(Node node);
  bool fix_forced(Node& node);
  [[nodiscard]] std::optional<std::uint32_t> choose(const Node& node) const;
  void assign(Node& node, std::uint32_t decision, std::uint8_t value) const;
  void postpone(Node node);
  void publish_bound();

  const Goal& goal_;
  const Limits& limits_;
  Incumbent& incumbent_;
  std::uint8_t wanted_;
  std::uint8_t unwanted_;
  Reader reader_;
  std::optional<Detours> detours_;
  std::size_t uncertain_rows_ = 0;
  std::size_t heap_capacity_;
  std::vector<Node> heap_;
  std::vector<Node> stack_;  // Dives, and whatever the heap has no room for.
  std::vector<Node> batch_;
};

}  // namespace oddsmith::thresholds
