#include "compile/network/recognise.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "compile/fold.hpp"
#include "compile/network/arcs.hpp"
#include "compile/unfit.hpp"
#include "support/disjoint_sets.hpp"
#include "support/invariant.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

using Arc = ArcGraph::Arc;

/// Up to this many decisions, all the arcs between two vertices become one coin each way.
constexpr std::size_t max_merged_decisions = 3;

std::pair<Vertex, Vertex> ends(const Arc& arc) { return std::minmax(arc.from, arc.to); }

bool same_odds(const Odds& a, const Odds& b) {
  return std::abs(a.on - b.on) <= 1e-17L * a.on && std::abs(a.off - b.off) <= 1e-17L * a.off;
}

class LinkMaker {
 public:
  LinkMaker(const Model& model, ArcGraph graph, const Limits& limits)
      : model_(model),
        graph_(std::move(graph)),
        ticker_(limits),
        folder_(model.formula),
        last_use_(model.formula.variables().size(), nullptr) {}

  Network make() && {
    number_by_component();
    std::ranges::sort(graph_.arcs, {}, &ends);
    for (std::span<const Arc> rest = graph_.arcs; !rest.empty();) {
      std::size_t count = 1;
      while (count < rest.size() && ends(rest[count]) == ends(rest[0])) ++count;
      link_pair(rest.first(count));
      rest = rest.subspan(count);
    }
    network_.events = graph_.events;
    network_.counts_unfed = graph_.counts_unfed;
    return std::move(network_);
  }

 private:
  void number_by_component() {
    const std::size_t count = graph_.atoms.size();
    DisjointSets connected(count);
    for (const Arc& arc : graph_.arcs) {
      if (arc.to != Network::source) connected.unite(arc.from, arc.to);
    }
    std::vector<std::pair<Vertex, Vertex>> order(count);
    for (Vertex old = 0; old < count; ++old) order[old] = {connected.find(old), old};
    std::sort(order.begin(), order.end());
    std::vector<Vertex> number(count);
    const std::vector<NodeId> atoms = graph_.atoms;
    for (Vertex i = 0; i < count; ++i) {
      number[order[i].second] = i;
      graph_.atoms[i] = atoms[order[i].second];
      const bool starts = i > 0 && order[i].first != order[i - 1].first;
      network_.component.push_back(i == 0 ? 0 : network_.component.back() + (starts ? 1 : 0));
    }
    for (Vertex& event : graph_.events) event = number[event];
    for (Arc& arc : graph_.arcs) {
      arc.from = number[arc.from];
      if (arc.to != Network::source) arc.to = number[arc.to];
    }
  }

  [[nodiscard]] Unfit too_tangled(const Arc& arc) const {
    const NodeId atom = graph_.atoms[arc.from];
    return Unfit(fmt::format("a rule for {} depends on too many coins and decisions to be one link",
                             model_.name_of(atom)),
                 model_.place_of(atom));
  }

  [[nodiscard]] Unfit shared_coin(std::uint32_t variable, const Arc& one, const Arc& other) const {
    const NodeId coin = model_.formula.variables()[variable].first;
    const auto link = [&](const Arc& arc) {
      return fmt::format(
          "from {} to {}", model_.name_of(graph_.atoms[arc.from]),
          arc.to == Network::source ? "a source" : model_.name_of(graph_.atoms[arc.to]));
    };
    return Unfit(fmt::format("the coin {} guards two different links, {} and {}",
                             model_.name_of(coin), link(one), link(other)),
                 model_.place_of(coin));
  }

  /// Makes the links for all the arcs between two vertices. Within a component, only such arcs may
  /// share a random variable. Components may share freely, since their events are only added up,
  /// unless there is evidence.
  void link_pair(std::span<const Arc> arcs) {
    DisjointSets dependent(arcs.size());
    support_.decisions.clear();
    for (std::uint32_t i = 0; i < arcs.size(); ++i) {
      ticker_.tick();
      support_.variables.clear();
      if (!folder_.gather(arcs[i].guard, support_)) throw too_tangled(arcs[i]);
      for (const std::uint32_t variable : support_.variables) {
        const Arc* other = std::exchange(last_use_[variable], &arcs[i]);
        if (other == nullptr) continue;
        if (ends(*other) == ends(arcs[i])) {
          dependent.unite(i, static_cast<std::uint32_t>(other - arcs.data()));
        } else if (!model_.evidence.empty() ||
                   network_.component[other->from] == network_.component[arcs[i].from]) {
          throw shared_coin(variable, *other, arcs[i]);
        }
      }
    }
    sort_distinct(support_.decisions);
    if (support_.decisions.size() <= max_merged_decisions) return link_group(arcs);

    std::vector<std::vector<Arc>> groups(arcs.size());
    for (std::uint32_t i = 0; i < arcs.size(); ++i) groups[dependent.find(i)].push_back(arcs[i]);
    for (const std::vector<Arc>& group : groups) {
      if (group.empty()) continue;
      support_.decisions.clear();
      for (const Arc& arc : group) {
        if (!folder_.gather(arc.guard, support_)) throw too_tangled(arc);
      }
      sort_distinct(support_.decisions);
      link_group(group);
    }
  }

  /// The coin for those of `arcs` that leave `from`.
  Coin fold_direction(std::span<const Arc> arcs, Vertex from) {
    guards_.clear();
    for (const Arc& arc : arcs) {
      if (arc.from == from) guards_.push_back(arc.guard);
    }
    std::optional<Coin> coin = folder_.fold(guards_, support_.decisions);
    if (!coin) throw too_tangled(arcs[0]);
    return std::move(*coin);
  }

  /// A search from one event crosses a pair of vertices in one direction at most, so only each
  /// direction's own chance matters. They are made as alike as possible, which saves states.
  void link_group(std::span<const Arc> arcs) {
    auto [from, to] = ends(arcs[0]);
    Coin forth = fold_direction(arcs, from);
    if (to == Network::source) return add({from, to, false}, std::move(forth));
    Coin back = fold_direction(arcs, to);
    if (std::ranges::equal(forth.odds, back.odds, &same_odds)) {
      return add({from, to, true}, std::move(forth));
    }
    if (forth.decisions.empty()) {
      if (forth.odds[0] < back.odds[0]) {
        std::swap(from, to);
        std::swap(forth, back);
      }
      const auto [more, less] = std::pair(forth.odds[0], back.odds[0]);
      const Probability extra = less.on < 0.5L ? more.on - less.on : less.off - more.off;
      // The two may differ by rounding alone, or both be certain.
      forth.odds[0] = extra > 0 && less.off > 0 ? Odds{extra, more.off}.normalised() : Odds();
    }
    const bool coupled = forth.decisions.empty();
    add({from, to, false}, std::move(forth));
    add({to, from, coupled}, std::move(back));
  }

  void add(const Network::Link& link, Coin coin) {
    if (std::ranges::all_of(coin.odds, [](const Odds& odds) { return odds.on == 0; })) return;
    const Odds first = coin.odds[0];
    if (std::ranges::all_of(coin.odds, [&](const Odds& odds) { return same_odds(first, odds); })) {
      coin = {{}, {first}};
    }
    for (Odds& odds : coin.odds) {
      ensure(odds.is_sound(), "the odds of a link add up to 1");
      if (graph_.counts_unfed) odds = ~odds;
    }
    network_.links.push_back(link);
    network_.coins.push_back(std::move(coin));
  }

  const Model& model_;
  ArcGraph graph_;
  Ticker ticker_;
  Folder folder_;
  std::vector<const Arc*> last_use_;  // By random variable.
  Support support_;
  std::vector<Guard> guards_;
  Network network_;
};

}  // namespace

Network recognise_network(const Model& model, std::span<const Literal> events,
                          const Limits& limits) {
  return LinkMaker(model, read_arcs(model, events, limits), limits).make();
}

}  // namespace oddsmith
