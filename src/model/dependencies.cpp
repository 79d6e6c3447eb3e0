#include "model/dependencies.hpp"

#include <algorithm>

namespace oddsmith {

// Tarjan's algorithm, with the path kept in `frames`.
Dependencies::Dependencies(const Formula& formula, std::span<const Literal> roots,
                           const Limits& limits) {
  constexpr std::uint32_t open = 0xFFFFFFFFU;
  struct Frame {
    NodeId node;
    Formula::Rules::Iterator rule;
    std::uint32_t literal;
    std::uint32_t low;
    bool loops;
  };
  group_of_.assign(formula.size(), open);
  std::vector<std::uint32_t> depth(formula.size());  // Position in `pending`, from 1.
  std::vector<NodeId> pending;
  std::vector<Frame> frames;
  const auto enter = [&](NodeId node) {
    pending.push_back(node);
    depth[node] = static_cast<std::uint32_t>(pending.size());
    frames.push_back({node, formula.rules(node).begin(), 0, depth[node], false});
  };

  Ticker ticker(limits);
  for (const Literal root : roots) {
    if (depth[root.node()] == 0) enter(root.node());
    while (!frames.empty()) {
      ticker.tick();
      Frame& frame = frames.back();
      if (frame.rule != formula.rules(frame.node).end()) {
        if (frame.literal == (*frame.rule).size()) {
          ++frame.rule;
          frame.literal = 0;
        } else if (const NodeId next = (*frame.rule)[frame.literal++].node(); depth[next] == 0) {
          enter(next);
        } else if (group_of_[next] == open) {
          frame.low = std::min(frame.low, depth[next]);
          frame.loops = true;
        }
        continue;
      }
      const Frame done = frame;
      frames.pop_back();
      if (done.low < depth[done.node]) {
        frames.back().low = std::min(frames.back().low, done.low);
        continue;
      }
      cyclic_.push_back(done.loops || pending.size() > done.low);
      for (; pending.size() >= done.low; pending.pop_back()) {
        group_of_[pending.back()] = group_count();
        nodes_.push_back(pending.back());
      }
      starts_.push_back(static_cast<std::uint32_t>(nodes_.size()));
    }
  }
}

}  // namespace oddsmith
