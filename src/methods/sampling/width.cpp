#include "methods/sampling/width.hpp"

#include <algorithm>

#include "support/hash_index.hpp"

namespace oddsmith::sampling {
namespace {

class Elimination {
 public:
  Elimination(std::size_t vertices, int cap)
      : around_(vertices), degree_(vertices), gone_(vertices), waiting_(cap + 1) {}

  void connect(Vertex a, Vertex b) {
    if (a == b) return;
    const std::uint64_t key = std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
    const auto id = static_cast<std::uint32_t>(keys_.size());
    if (index_.intern(mix(mix(0, key), 0), id,
                      [&](std::uint32_t old) { return keys_[old] == key; }) != id)
      return;
    keys_.push_back(key);
    around_[a].push_back(b);
    around_[b].push_back(a);
    ++degree_[a];
    ++degree_[b];
  }

  int run(Ticker& ticker) {
    for (Vertex vertex = 0; vertex < around_.size(); ++vertex) enlist(vertex);
    std::size_t width = 0;
    for (std::size_t left = around_.size(); left > 0;) {
      ticker.tick();
      const auto least =
          std::ranges::find(waiting_, false, [](auto& list) { return list.empty(); });
      const auto degree = static_cast<std::size_t>(least - waiting_.begin());
      if (least == waiting_.end()) return static_cast<int>(degree);
      const Vertex vertex = least->back();
      least->pop_back();
      if (gone_[vertex] || degree_[vertex] != degree) continue;
      width = std::max(width, degree);
      remove(vertex);
      --left;
    }
    return static_cast<int>(width);
  }

 private:
  void enlist(Vertex vertex) {
    if (degree_[vertex] < waiting_.size()) waiting_[degree_[vertex]].push_back(vertex);
  }

  void remove(Vertex vertex) {
    gone_[vertex] = true;
    std::vector<Vertex> near = std::move(around_[vertex]);
    std::erase_if(near, [&](Vertex other) { return gone_[other]; });
    for (std::size_t i = 0; i < near.size(); ++i) {
      --degree_[near[i]];
      for (std::size_t j = 0; j < i; ++j) connect(near[i], near[j]);
    }
    for (const Vertex other : near) enlist(other);
  }

  std::vector<std::vector<Vertex>> around_;
  std::vector<std::size_t> degree_;
  std::vector<bool> gone_;
  std::vector<std::vector<Vertex>> waiting_;  // By degree. Entries may be out of date.
  std::vector<std::uint64_t> keys_;
  HashIndex index_;
};

}  // namespace

int estimate_width(std::size_t vertices, const std::vector<std::pair<Vertex, Vertex>>& edges,
                   int cap, const Limits& limits) {
  Ticker ticker(limits);
  Elimination elimination(vertices, cap);
  for (const auto& [a, b] : edges) {
    ticker.tick();
    elimination.connect(a, b);
  }
  return elimination.run(ticker);
}

}  // namespace oddsmith::sampling
