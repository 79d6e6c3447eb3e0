#include "methods/sampling/edges/paths.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <queue>

#include "support/repeats.hpp"

namespace oddsmith::sampling {
namespace {

constexpr std::size_t most_targets_a_group = 200;

/// A link's length is −ln of its chance, plus these.
struct Tolls {
  double per_cost;  // For a choice not yet made, of average cost.
  double if_made;
};
constexpr std::array<Tolls, 3> tolls{{{0.05, 0}, {10, 0}, {0.3, 2}}};

class PathFinder {
 public:
  PathFinder(const Worlds& worlds, std::span<const std::uint8_t> made, const Limits& limits)
      : worlds_(worlds),
        selection_(worlds.selection()),
        made_(made),
        ticker_(limits),
        steps_(selection_.vertices()) {
    const double total = std::accumulate(selection_.costs.begin(), selection_.costs.end(), 0.0);
    if (total > 0) mean_cost_ = total / static_cast<double>(made.size());
  }

  /// Dijkstra's algorithm. Returns the work done.
  double search(std::size_t group, const Tolls& toll) {
    using Entry = std::pair<double, Vertex>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    found_.reset(selection_.vertices());
    for (const Vertex source : selection_.groups[group].sources) {
      found_.add(source);
      steps_[source] = {0, source, nullptr};
      queue.emplace(0, source);
    }
    double work = 0;
    for (std::size_t left = selection_.groups[group].targets.size(); !queue.empty() && left > 0;) {
      const auto [length, from] = queue.top();
      queue.pop();
      if (length > steps_[from].length) continue;
      if (worlds_.weight(group, from) > 0) --left;
      for (const Worlds::Arc& arc : worlds_.arcs(from)) {
        ticker_.tick();
        work += 5;
        const double further = length + length_of(arc, toll);
        if (!found_.add(arc.to) && further >= steps_[arc.to].length) continue;
        steps_[arc.to] = {further, from, &arc};
        queue.emplace(further, arc.to);
      }
    }
    return work;
  }

  /// The move's gain is the chance of the whole path.
  [[nodiscard]] Move path_to(Vertex vertex) const {
    Move move{{}, 0, 1};
    if (!found_.has(vertex)) return move;
    for (; steps_[vertex].arc != nullptr; vertex = steps_[vertex].from) {
      move.gain *= 1.0 * steps_[vertex].arc->raised / certain;
      const std::uint32_t choice = worlds_.choice(*steps_[vertex].arc);
      if (choice != no_decision && made_[choice] == 0) move.choices.push_back(choice);
    }
    sort_distinct(move.choices);
    move.cost = selection_.cost(move.choices);
    return move;
  }

 private:
  struct Step {
    double length;
    Vertex from;
    const Worlds::Arc* arc;
  };

  [[nodiscard]] double length_of(const Worlds::Arc& arc, const Tolls& toll) const {
    const std::uint32_t choice = worlds_.choice(arc);
    const double risk = -std::log(1.0 * arc.raised / certain);
    if (choice == no_decision) return risk;
    return risk + (made_[choice] == 1 ? toll.if_made
                                      : toll.per_cost * selection_.costs[choice] / mean_cost_);
  }

  const Worlds& worlds_;
  const Selection& selection_;
  std::span<const std::uint8_t> made_;
  Ticker ticker_;
  double mean_cost_ = 1;
  Marks found_;
  std::vector<Step> steps_;
};

}  // namespace

double add_path_moves(const Worlds& worlds, std::span<const std::uint8_t> made,
                      std::span<const double> chances, const Limits& limits,
                      std::vector<Move>& moves) {
  const Selection& selection = worlds.selection();
  PathFinder finder(worlds, made, limits);
  double work = 0;
  for (std::size_t group = 0; group < selection.groups.size(); ++group) {
    const std::vector<Selection::Target>& targets = selection.groups[group].targets;
    const std::size_t stride = 1 + targets.size() / most_targets_a_group;
    const bool unserved =
        std::ranges::count(chances.first(targets.size()), 0) == std::ssize(targets);
    for (const Tolls& toll : tolls) {
      if (toll.if_made > 0 && unserved) continue;
      work += finder.search(group, toll);
      for (std::size_t i = 0; i < targets.size(); i += stride) {
        Move move = finder.path_to(targets[i].vertex);
        // A second path is seldom wholly independent of the first.
        const double added =
            toll.if_made > 0 ? (1 - chances[i]) * move.gain / 2 : move.gain - chances[i];
        move.gain = targets[i].weight * added - selection.price(move.choices);
        if (move.choices.size() > 1 && move.gain > 0) moves.push_back(std::move(move));
      }
    }
    chances = chances.subspan(targets.size());
  }
  return work;
}

}  // namespace oddsmith::sampling
