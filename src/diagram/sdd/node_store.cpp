#include "diagram/sdd/node_store.hpp"

#include <algorithm>
#include <utility>

#include "support/hash_index.hpp"

namespace oddsmith::sdd {
namespace {

std::uint32_t hash_of(std::span<const Element> elements) {
  std::uint64_t hash = 0;
  for (const auto [prime, sub] : elements)
    hash = mix(hash, std::uint64_t{prime.bits} << 32U | sub.bits);
  return static_cast<std::uint32_t>(hash);
}

template <class Item>
void make_room(std::vector<Item>& items, std::size_t more, const Limits& limits) {
  if (items.size() + more <= items.capacity()) return;
  limits.reserve((items.size() + more) * sizeof(Item));
  items.reserve(2 * (items.size() + more));
}

}  // namespace

NodeStore::NodeStore(const Vtree& vtree, const Limits& limits)
    : limits_(limits), nodes_(vtree.variable_count() + 1), tables_(vtree.size()) {
  for (Variable each = 0; each < vtree.variable_count(); ++each) nodes_[each + 1].place = each;
}

Edge NodeStore::intern(Place place, std::span<const Element> its_elements) {
  const std::uint32_t hash = hash_of(its_elements);
  Table& table = tables_[place];
  for (std::uint32_t at = table.bucket(hash); at != 0; at = nodes_[at].next) {
    if (nodes_[at].hash == hash && std::ranges::equal(elements({2 * at}), its_elements))
      return {2 * at};
  }
  reserve_elements(its_elements.size());
  if (table.count >= table.buckets.size()) grow(table);
  if (free_ == 0) {
    make_room(nodes_, 1, limits_);
    nodes_.emplace_back();
    free_ = index_bound() - 1;
  }
  suspects_.push_back(free_);
  const std::uint32_t index = std::exchange(free_, nodes_[free_].next);
  fill(index, place, its_elements, hash);
  return {2 * index};
}

void NodeStore::rewrite(Edge edge, Place place, std::span<const Element> its_elements) {
  empty(edge.index());
  fill(edge.index(), place, its_elements, hash_of(its_elements));
  if (tables_[place].count > tables_[place].buckets.size()) grow(tables_[place]);
}

void NodeStore::reserve_elements(std::size_t count) { make_room(elements_, count, limits_); }

std::vector<Edge> NodeStore::nodes_at(Place place) const {
  std::vector<Edge> found;
  for (const std::uint32_t head : tables_[place].buckets) {
    for (std::uint32_t at = head; at != 0; at = nodes_[at].next) found.push_back({2 * at});
  }
  return found;
}

void NodeStore::collect() {
  suspects_.clear();
  for (std::uint32_t index = 0; index < index_bound(); ++index) {
    if (nodes_[index].uses == 0 && nodes_[index].count > 0) suspects_.push_back(index);
  }
  collect_recent();
}

void NodeStore::collect_recent() {
  while (!suspects_.empty()) {
    const std::uint32_t index = suspects_.back();
    suspects_.pop_back();
    if (nodes_[index].uses > 0 || nodes_[index].count == 0) continue;
    empty(index);
    nodes_[index].next = std::exchange(free_, index);
  }
  if (elements_.size() > 2 * size_ + nodes_.size()) compact();
}

void NodeStore::fill(std::uint32_t index, Place place, std::span<const Element> its_elements,
                     std::uint32_t hash) {
  Node& node = nodes_[index];
  node.place = place;
  node.first = static_cast<std::uint32_t>(elements_.size());
  node.count = static_cast<std::uint32_t>(its_elements.size());
  node.hash = hash;
  node.next = std::exchange(tables_[place].bucket(hash), index);
  ++tables_[place].count;
  size_ += node.count;
  for (const Element& element : its_elements) {
    elements_.push_back(element);
    retain(element.prime);
    retain(element.sub);
  }
}

void NodeStore::empty(std::uint32_t index) {
  Node& node = nodes_[index];
  std::uint32_t* link = &tables_[node.place].bucket(node.hash);
  while (*link != index) link = &nodes_[*link].next;
  *link = node.next;
  --tables_[node.place].count;
  for (const auto [prime, sub] : elements({2 * index})) {
    for (const Edge child : {prime, sub}) {
      if (--nodes_[child.index()].uses == 0) suspects_.push_back(child.index());
    }
  }
  size_ -= std::exchange(node.count, 0);
}

void NodeStore::grow(Table& table) {
  const std::vector<std::uint32_t> old =
      std::exchange(table.buckets, std::vector<std::uint32_t>(4 * table.buckets.size()));
  for (std::uint32_t at : old) {
    while (at != 0) {
      Node& node = nodes_[at];
      at = std::exchange(node.next, std::exchange(table.bucket(node.hash), at));
    }
  }
}

void NodeStore::compact() {
  std::vector<Element> kept;
  kept.reserve(elements_.size());
  for (Node& node : nodes_) {
    const auto first = elements_.begin() + (node.count > 0 ? node.first : 0);
    node.first = static_cast<std::uint32_t>(kept.size());
    kept.insert(kept.end(), first, first + node.count);
  }
  elements_ = std::move(kept);
}

}  // namespace oddsmith::sdd
