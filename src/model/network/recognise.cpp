#include "model/network/translation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/fold.hpp"
#include "model/network/arcs.hpp"
#include "model/network/normal_form.hpp"
#include "support/invariant.hpp"
#include "support/refusal.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

using Arc = ArcGraph::Arc;

std::pair<Vertex, Vertex> ends(const Arc& arc) { return std::minmax(arc.head, arc.tail); }

class LinkMaker {
 public:
  LinkMaker(const Model& model, ArcGraph graph, const Limits& limits)
      : model_(model),
        graph_(std::move(graph)),
        ticker_(limits),
        folder_(model.formula),
        last_use_(model.formula.variables().size(), nullptr),
        has_way_back_(last_use_.size()) {}

  Network make() && {
    network_.events = graph_.events;
    network_.counts_unfed = graph_.counts_unfed;
    const std::vector<NodeId> atoms = graph_.atoms;
    const std::vector<Vertex> number = number_by_component(atoms.size(), graph_.arcs, network_);
    for (Vertex old = 0; old < atoms.size(); ++old) graph_.atoms[number[old]] = atoms[old];
    find_only_tails();
    for_each_pair(graph_.arcs, [&](std::span<const Arc> run, Vertex, Vertex) { link_pair(run); });
    return std::move(network_);
  }

 private:
  [[nodiscard]] Refusal too_tangled(const Arc& arc) const {
    const NodeId atom = graph_.atoms[arc.head];
    return Refusal(
        fmt::format("a rule for {} depends on too many coins and decisions to be one link",
                    model_.name_of(atom)),
        model_.place_of(atom));
  }

  [[nodiscard]] Refusal shared_coin(std::uint32_t variable, const Arc& one,
                                    const Arc& other) const {
    const NodeId coin = model_.formula.variables()[variable].first;
    const auto link = [&](const Arc& arc) {
      return fmt::format(
          "from {} to {}", model_.name_of(graph_.atoms[arc.head]),
          arc.tail == Network::source ? "a source" : model_.name_of(graph_.atoms[arc.tail]));
    };
    return Refusal(fmt::format("the coin {} guards two different links, {} and {}",
                               model_.name_of(coin), link(one), link(other)),
                   model_.place_of(coin));
  }

  /// Whether an arc can only be taken once the other one's head is fed, and so has no more use for
  /// that one. Two such arcs may share a coin, as the two ways of an edge do.
  [[nodiscard]] bool starts_behind(const Arc& arc, const Arc& other) const {
    constexpr int most_steps = 3;
    Vertex at = arc.tail;
    for (int step = 0; step < most_steps && at != other.head && at != Network::source; ++step)
      at = only_tail_[at];
    return at == other.head;
  }

  bool may_share(std::uint32_t variable, const Arc& earlier, const Arc& arc) {
    const bool are_apart =
        model_.evidence.empty() && network_.component[earlier.head] != network_.component[arc.head];
    const bool is_third = has_way_back_[variable];
    has_way_back_[variable] = !are_apart;
    return are_apart || (!is_third && starts_behind(earlier, arc) && starts_behind(arc, earlier));
  }

  void find_only_tails() {
    only_tail_.resize(graph_.atoms.size());
    std::iota(only_tail_.begin(), only_tail_.end(), 0U);
    for (const Arc& arc : graph_.arcs) {
      Vertex& only = only_tail_[arc.head];
      only = only == arc.head || only == arc.tail ? arc.tail : Network::source;
    }
  }

  /// An arc goes with one that has all its decisions, as an option does with the lack of any.
  void unite_options(std::span<const Arc> arcs, DisjointSets& dependent) const {
    constexpr std::size_t most_arcs = 64;
    if (arcs.size() > most_arcs) return;
    std::vector<Support> own(arcs.size());
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      if (!folder_.gather(arcs[i].guard, own[i])) throw too_tangled(arcs[i]);
      sort_distinct(own[i].decisions);
    }
    for (std::uint32_t i = 0; i < arcs.size(); ++i) {
      const auto covering = [&](const Support& other) {
        return std::ranges::includes(other.decisions, own[i].decisions) ? other.decisions.size()
                                                                        : 0;
      };
      const auto found = std::ranges::max_element(own, {}, covering);
      if (!own[i].decisions.empty())
        dependent.unite(i, static_cast<std::uint32_t>(found - own.begin()));
    }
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
        } else if (!may_share(variable, *other, arcs[i])) {
          throw shared_coin(variable, *other, arcs[i]);
        }
      }
    }
    sort_distinct(support_.decisions);
    if (support_.decisions.size() <= max_merged_decisions) return link_group(arcs);

    unite_options(arcs, dependent);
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

  /// The coin for those of `arcs` that feed `head`.
  Coin fold_direction(std::span<const Arc> arcs, Vertex head) {
    guards_.clear();
    for (const Arc& arc : arcs) {
      if (arc.head == head) guards_.push_back(arc.guard);
    }
    std::optional<Coin> coin = folder_.fold(guards_, support_.decisions);
    if (!coin) throw too_tangled(arcs[0]);
    return std::move(*coin);
  }

  void link_group(std::span<const Arc> arcs) {
    const auto [head, tail] = ends(arcs[0]);
    Coin forth = fold_direction(arcs, head);
    add_pair(head, tail, std::move(forth),
             tail == Network::source ? Coin() : fold_direction(arcs, tail), network_);
  }

  const Model& model_;
  ArcGraph graph_;
  Ticker ticker_;
  Folder folder_;
  std::vector<const Arc*> last_use_;  // By random variable.
  std::vector<bool> has_way_back_;    // Likewise.
  std::vector<Vertex> only_tail_;     // By vertex: where all its arcs come from, or else `source`.
  Support support_;
  std::vector<Guard> guards_;
  Network network_;
};

/// How many links have decisions that need each other, as those of an edge and of its end do.
std::size_t entangled_links(const Network& network) {
  std::size_t count = 0;
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const auto [decisions, odds] = network.coins[link];
    if (decisions.size() < 2) continue;
    std::vector<Odds> existing(odds.begin(), odds.end());
    for (Odds& each : existing) each = network.counts_unfed ? ~each : each;
    count += has_diminishing_returns(existing) ? 0 : 1;
  }
  return count;
}

}  // namespace

Refusable<Network> recognise_network(const Model& model, std::span<const Literal> events,
                                     const Limits& limits) {
  const auto recognise = [&](bool splits) {
    return refusable(
        [&] { return LinkMaker(model, read_arcs(model, events, splits, limits), limits).make(); });
  };
  Refusable<Network> plain = recognise(false);
  if ((plain && entangled_links(*plain) == 0) || !has_paths(model, events, limits)) return plain;
  Refusable<Network> split = recognise(true);
  const bool is_better = split && (!plain || entangled_links(*split) < entangled_links(*plain));
  return is_better ? std::move(split) : std::move(plain);
}

bool has_paths(const Model& model, std::span<const Literal> events, const Limits& limits) {
  const Refusable<bool> found = refusable([&] {
    const ArcGraph graph = read_arcs(model, events, false, limits);
    return std::ranges::any_of(graph.arcs,
                               [](const Arc& arc) { return arc.tail != Network::source; });
  });
  return found && *found;
}

}  // namespace oddsmith
