#pragma once

#include <functional>

#include "read/problem/pose.hpp"

namespace oddsmith {

/// A link, with its chances before and after its item is chosen.
struct ItemLink {
  Network::Link ends;
  std::uint32_t item;
  double chance;
  double raised;
};

/// The links of a graph's edges, which are their items. An edge makes two if its chance differs by
/// direction. They are handed out one by one, as a list would take more memory than the network.
class EdgeLinks {
 public:
  /// Adds to the graph's notes. Throws: Error if a flag names no probabilities.
  EdgeLinks(NetworkTask task, const NetworkProblem& problem, network::Graph& graph,
            const Limits& limits);
  ~EdgeLinks();

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool are_two_way() const { return !splits_ && !graph_.is_directed(); }
  /// The first call adds to the graph's notes. Throws: Error, naming the row, for what is no
  /// probability.
  void for_each(const std::function<void(const ItemLink&)>& visit);

 private:
  class Chances;
  static std::string probability_name(const NetworkProblem& problem, network::Graph& graph);
  template <class Visit>
  void as_written(Visit visit) const;
  void add_up_thresholds();

  NetworkTask task_;
  network::Graph& graph_;
  const Limits& limits_;
  std::unique_ptr<Chances> usual_;
  std::unique_ptr<Chances> reinforced_;
  bool splits_ = false;
  std::size_t size_ = 0;
  std::vector<double> arriving_;  // By node, under linear thresholds.
  bool is_noted_ = false;
};

}  // namespace oddsmith
