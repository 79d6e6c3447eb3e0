// Where paths with the same values differ in cost, bounds leave gaps among the totals. This check
// closes them. It is a subset sum, solved by a depth-first search that remembers its dead ends.
#include <set>

#include "mdd_cp/gecode/propagator.hpp"

namespace oddsmith::mdd_cp {
namespace {

bool has_path_of_cost(const Graph& graph, const Allowed& allowed, double total) {
  using Place = std::tuple<std::size_t, std::uint32_t, double>;  // Position, node, cost to go.
  constexpr std::size_t most_remembered = 1'000'000;
  const std::vector<std::vector<bool>> usable = usable_labels(graph, allowed);
  const std::vector<std::vector<Range>> rest = costs_to_go(graph, usable);
  std::set<Place> seen;
  for (std::vector<Place> open = {{0, 0, total}}; !open.empty();) {
    const Place place = open.back();
    open.pop_back();
    const auto [position, node, left] = place;
    const Range costs = rest[position][node];
    if (left == costs.low || left == costs.high) return true;
    if (left < costs.low || left > costs.high) continue;
    if (seen.size() == most_remembered) seen.clear();
    if (!seen.insert(place).second) continue;
    const Layer& layer = *graph.layers[position];
    for (const auto [its_label, its_target] : layer.by[source].of(node)) {
      if (usable[position][its_label])
        open.emplace_back(position + 1, its_target, left - layer.steps[its_label].cost);
    }
  }
  return false;
}

/// The last view is the total.
class ExactTotal : public Sharing<Graph> {
 public:
  ExactTotal(const Home& home, Views& views, SharedGraph graph)
      : Sharing(home, views, std::move(graph)) {}
  ExactTotal(Space& home, ExactTotal& other) : Sharing(home, other) {}

  Gecode::Actor* copy(Space& home) override { return new (home) ExactTotal(home, *this); }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    if (!x.assigned()) return Gecode::ES_FIX;
    const auto allowed = [&](std::size_t position, int value) {
      return x[static_cast<int>(position)].val() == value;
    };
    return has_path_of_cost(*shared_, allowed, x[x.size() - 1].val()) ? home.ES_SUBSUMED(*this)
                                                                      : Gecode::ES_FAILED;
  }
};

}  // namespace

void post_exact_total(Home home, const IntVarArgs& x, SharedGraph graph,
                      const Gecode::IntVar& total) {
  GECODE_POST;
  Views views(home, x + total);
  static_cast<void>(new (home) ExactTotal(home, views, std::move(graph)));
}

}  // namespace oddsmith::mdd_cp
