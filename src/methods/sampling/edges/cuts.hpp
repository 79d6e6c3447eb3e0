#pragma once

#include <span>
#include <vector>

#include "methods/sampling/edges/pool.hpp"
#include "model/goal.hpp"

namespace oddsmith::sampling {

/// No plan feeds more of a block's inflated mass than the constant plus its items' weights.
struct Cut {
  std::uint32_t block = 0;
  double constant = 0;
  std::vector<Weighted> terms;

  /// `shares` is by column. The other items count as not chosen.
  [[nodiscard]] double at(std::span<const double> shares) const;
};

/// A world is fed only if a bridge is chosen in every cut between its target and the sink. Under
/// fractional choices the least such sum is a maximum flow, and its cut is a bound that is tight
/// there. This adds those up over the worlds of a block.
class alignas(64) Separator {
 public:
  explicit Separator(const Pool& pool) : pool_(pool), sums_(pool.items.size()) {}

  /// Adds its work. Throws: LimitReached.
  [[nodiscard]] Cut cut(std::uint32_t block, std::span<const double> shares, double& work,
                        const Limits& limits);

 private:
  struct Pipe {
    std::uint16_t from;
    std::uint16_t to;
    double room;
    double flow;
  };

  /// Returns whether a whole unit flows. If not, the nodes that have a `via_` are one side of a
  /// cut.
  bool saturates(std::uint32_t nodes, double& work);
  bool finds_path(std::uint32_t nodes, double& work);
  void add(std::uint32_t item, double weight);

  const Pool& pool_;
  std::vector<double> sums_;
  std::vector<std::uint32_t> summed_;
  std::vector<Pipe> pipes_;
  std::vector<std::uint32_t> via_;  // By node: the pipe by which the last search got there.
};

}  // namespace oddsmith::sampling
