// Rotations and swaps of a vtree under live diagrams, after Choi and Darwiche, "Dynamic
// minimization of sentential decision diagrams". Only nodes at the moved place can change, and
// their new primes and subs lie strictly below it, where every node is already right for the new
// vtree.
#include <algorithm>
#include <utility>

#include "diagram/sdd/engine.hpp"

namespace oddsmith::sdd {

Engine::Partition Engine::compressed(const Partition& partition) {
  pending_ = partition;
  compress(0);
  return std::exchange(pending_, {});
}

/// The partition of the disjunction.
Engine::Partition Engine::unite(const Partition& a, const Partition& b) {
  Partition product;
  for (const Element& ours : a) {
    for (const Element& theirs : b) {
      ticker_.tick();
      const Edge prime = conjoin(ours.prime, theirs.prime);
      if (prime != false_edge) product.push_back({prime, disjoin(ours.sub, theirs.sub)});
    }
  }
  return compressed(product);
}

/// `f` as a partition on the variables of `left`, which was the left child of `place`.
Engine::Partition Engine::split(Edge f, Place place, Place left) const {
  if (vtree_.contains(left, store_.place(f))) return {{f, true_edge}, {~f, false_edge}};
  if (store_.place(f) != place) return {{true_edge, f}};
  Partition cases;
  for (std::size_t i = 0; i < store_.elements(f).size(); ++i) cases.push_back(element(f, i));
  return cases;
}

Engine::Partition Engine::rotated_left(Edge node, Place lower, Place middle) {
  Partition cases;
  for (std::size_t i = 0; i < store_.elements(node).size(); ++i) {
    const Element outer = element(node, i);
    for (const Element& inner : split(outer.sub, lower, middle))
      cases.push_back({conjoin(outer.prime, inner.prime), inner.sub});
  }
  return compressed(cases);
}

Engine::Partition Engine::rotated_right(Edge node, Place lower, Place first) {
  Partition cases{{true_edge, false_edge}};
  for (std::size_t i = 0; i < store_.elements(node).size(); ++i) {
    const Element outer = element(node, i);
    if (outer.sub == false_edge) continue;
    Partition part = split(outer.prime, lower, first);
    for (Element& inner : part) inner.sub = conjoin(inner.sub, outer.sub);
    cases = unite(cases, part);
  }
  return cases;
}

Engine::Partition Engine::swapped(Edge node) {
  Partition cases{{true_edge, false_edge}};
  for (std::size_t i = 0; i < store_.elements(node).size(); ++i) {
    const auto [prime, sub] = element(node, i);
    cases = unite(cases, {{sub, prime}, {~sub, false_edge}});
  }
  return cases;
}

std::optional<Place> Engine::restructure(Move move, Place place, std::uint64_t effort) {
  begin(2 * max_size);
  steps_left_ = effort;
  const Place top = vtree_.apply(move, place);
  const bool leftwards = move == Move::rotate_left;
  // After a rotation, a node stays where it is if all its variables are still below that place.
  const auto stays = [&](const Element& each) {
    const Place other = store_.place(leftwards ? each.sub : each.prime);
    return move != Move::swap && (other == nowhere || vtree_.contains(place, other));
  };
  std::vector<std::pair<Edge, Partition>> changes;
  const auto undo = [&] {
    vtree_.apply(inverse(move), top);
    forget();
    store_.collect_recent();
  };
  try {
    std::size_t size = 0;
    for (const Edge node : store_.nodes_at(place)) {
      if (std::ranges::all_of(store_.elements(node), stays)) continue;
      changes.emplace_back(node, move == Move::swap ? swapped(node)
                                 : leftwards        ? rotated_left(node, top, vtree_.right(place))
                                                    : rotated_right(node, top, vtree_.left(top)));
      size += changes.back().second.size();
    }
    store_.reserve_elements(size);
  } catch (const Refusal&) {
    undo();
    return std::nullopt;
  } catch (...) {
    undo();
    throw;
  }
  for (const auto& [node, partition] : changes) store_.rewrite(node, top, partition);
  forget();
  store_.collect_recent();
  return top;
}

}  // namespace oddsmith::sdd
