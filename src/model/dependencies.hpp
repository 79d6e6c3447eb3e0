#pragma once

#include <span>
#include <vector>

#include "model/formula.hpp"
#include "support/limits.hpp"

namespace oddsmith {

/// The nodes on which some roots depend, in strongly connected groups. A group comes after all the
/// groups that it depends on.
class Dependencies {
 public:
  /// Cost: linear in the size of the formula, with no recursion.
  Dependencies(const Formula& formula, std::span<const Literal> roots, const Limits& limits);

  [[nodiscard]] const std::vector<NodeId>& nodes() const { return nodes_; }
  [[nodiscard]] std::uint32_t group_count() const {
    return static_cast<std::uint32_t>(starts_.size()) - 1;
  }
  [[nodiscard]] std::span<const NodeId> group(std::uint32_t index) const {
    return {nodes_.data() + starts_[index], nodes_.data() + starts_[index + 1]};
  }
  /// Requires: some root depends on `node`.
  [[nodiscard]] std::uint32_t group_of(NodeId node) const { return group_of_[node]; }
  /// Whether the group has several atoms, or one that depends on itself.
  [[nodiscard]] bool cyclic(std::uint32_t index) const { return cyclic_[index]; }

 private:
  std::vector<NodeId> nodes_;
  std::vector<std::uint32_t> starts_{0};
  std::vector<std::uint32_t> group_of_;
  std::vector<bool> cyclic_;
};

}  // namespace oddsmith
