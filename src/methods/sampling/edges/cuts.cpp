#include "methods/sampling/edges/cuts.hpp"

#include <algorithm>

namespace oddsmith::sampling {
namespace {

constexpr std::uint32_t not_reached = ~0U;
/// Any cut is valid, so rounding in the flow can only make one less tight.
constexpr double trickle = 1e-6;

double width_of(const Bridge& bridge) { return bridge.guess > 0 ? bridge.guess : 1; }

}  // namespace

double Cut::at(std::span<const double> shares) const {
  double total = constant;
  for (const auto [item, weight] : terms) total += item < shares.size() ? weight * shares[item] : 0;
  return total;
}

// The pipes are in the order of a breadth-first search, so one or two passes find all.
bool Separator::finds_path(std::uint32_t nodes, double& work) {
  via_.assign(nodes, not_reached);
  via_[Bridge::target] = 0;
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    work += 10 + 3 * static_cast<double>(pipes_.size());
    for (std::uint32_t index = 0; index < pipes_.size(); ++index) {
      const Pipe& pipe = pipes_[index];
      const bool forward = via_[pipe.from] != not_reached;
      if (forward == (via_[pipe.to] != not_reached) || (forward ? pipe.room : pipe.flow) < trickle)
        continue;
      via_[forward ? pipe.to : pipe.from] = index;
      if (via_[Bridge::sink] != not_reached) return true;
      has_grown = true;
    }
  }
  return false;
}

bool Separator::saturates(std::uint32_t nodes, double& work) {
  const auto walk_back = [&](auto step) {
    for (std::uint16_t node = Bridge::sink; node != Bridge::target;) {
      Pipe& pipe = pipes_[via_[node]];
      const bool forward = pipe.to == node;
      step(forward ? pipe.room : pipe.flow, forward ? pipe.flow : pipe.room);
      node = forward ? pipe.from : pipe.to;
    }
  };
  for (double lacking = 1; finds_path(nodes, work);) {
    double amount = lacking;
    walk_back([&](double free, double /*used*/) { amount = std::min(amount, free); });
    lacking -= amount;
    if (lacking < trickle) return true;
    walk_back([&](double& free, double& used) {
      free -= amount;
      used += amount;
    });
  }
  return false;
}

void Separator::add(std::uint32_t item, double weight) {
  if (sums_[item] == 0) summed_.push_back(item);
  sums_[item] += weight;
}

Cut Separator::cut(std::uint32_t block, std::span<const double> shares, double& work,
                   const Limits& limits) {
  for (const std::uint32_t item : summed_) sums_[item] = 0;
  summed_.clear();
  const Pool::Block& worlds = pool_.blocks[block];
  Cut found{block, 0, {}};
  for (std::size_t world = 0; world < worlds.worlds.size(); ++world) {
    if (world % 256 == 0) limits.check();
    const std::span<const Bridge> bridges = worlds.of(world);
    const double mass = pool_.inflated(worlds.worlds[world].mass);
    pipes_.clear();
    for (const Bridge& bridge : bridges) {
      const double share = bridge.choice == no_decision    ? 2
                           : bridge.choice < shares.size() ? shares[bridge.choice]
                                                           : 0;
      if (share >= trickle) pipes_.push_back({bridge.from, bridge.to, share * width_of(bridge), 0});
    }
    work += 20 + 6 * static_cast<double>(bridges.size());
    if (saturates(worlds.worlds[world].nodes, work)) {
      found.constant += mass;
      continue;
    }
    for (const Bridge& bridge : bridges) {
      if (via_[bridge.from] != not_reached && via_[bridge.to] == not_reached)
        add(bridge.choice, mass * width_of(bridge));
    }
  }
  for (const std::uint32_t item : summed_) found.terms.push_back({item, sums_[item]});
  return found;
}

}  // namespace oddsmith::sampling
