#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "compile/network/boundary.hpp"
#include "compile/network/decomposition.hpp"
#include "support/limits.hpp"
#include "support/random.hpp"

namespace oddsmith {

/// A decomposition in the making, with estimates of its state counts.
class ClusterTree {
 public:
  /// One cluster for each site, not yet joined.
  ClusterTree(const Network& network, const Degrees& degrees, std::span<const Site> sites);

  /// Joins all clusters by eliminating vertices, those with the fewest neighbours first.
  /// Throws: Refusal once a boundary is hopelessly wide.
  void eliminate(Random& random, const Limits& limits);

  /// Joins all clusters one after another, from one end of the network to the other. Returns false,
  /// and leaves the tree unfinished, once a boundary is hopelessly wide.
  [[nodiscard]] bool join_lengthwise(const Limits& limits);

  /// Improves the tree by simulated annealing on rotations, trying each join `sweeps` times.
  void anneal(std::size_t sweeps, Random& random, const Limits& limits);

  [[nodiscard]] double products() const;
  [[nodiscard]] Decomposition decomposition() const;

 private:
  struct Cluster {
    Boundary boundary;
    std::uint32_t left = 0;
    std::uint32_t right = 0;
    std::uint32_t links = 0;
    std::uint32_t one_way_links = 0;
    float plain_states = 1;
    float token_states = 0;
  };

  [[nodiscard]] std::uint32_t component(Vertex vertex) const;
  void estimate(Cluster& cluster) const;
  void combine(std::uint32_t left, std::uint32_t right, Cluster& out) const;
  std::uint32_t join(std::uint32_t left, std::uint32_t right);
  [[nodiscard]] std::vector<std::uint32_t> breadth_first(
      std::uint32_t start, std::vector<std::vector<std::uint32_t>>& sites_at,
      std::vector<bool>& seen) const;
  std::uint32_t join_all(std::vector<std::uint32_t>& parts);
  void require_narrow(const Boundary& boundary) const;
  [[nodiscard]] static float join_cost(const Cluster& left, const Cluster& right);
  void try_rotation(Cluster& top, std::uint64_t choice, float tolerance);

  const Network* network_;
  const Degrees* degrees_;
  std::size_t site_count_;
  std::vector<Cluster> clusters_;
  Cluster trial_;
};

}  // namespace oddsmith
