#include "compile/network/boundary.hpp"

namespace oddsmith {

Boundary terminals_of(const Network::Link& link) {
  const std::uint32_t back = link.two_way ? 1 : 0;
  const Terminal from{link.head, back, 1};
  const Terminal to{link.tail, 1, back};
  if (link.tail == Network::source) return {from};
  return link.head < link.tail ? Boundary{from, to} : Boundary{to, from};
}

Degrees::Degrees(const Network& network) : totals_(network.size()) {
  for (const Vertex vertex : network.events) ++totals_[vertex].arriving;
  for (const Network::Link& link : network.links) {
    for (const Terminal& end : terminals_of(link)) {
      totals_[end.vertex].arriving += end.arriving;
      totals_[end.vertex].leaving += end.leaving;
    }
  }
}

void Degrees::add_arrival(Vertex vertex) {
  if (vertex >= totals_.size()) totals_.resize(vertex + 1);
  ++totals_[vertex].arriving;
}

void Degrees::merge(std::span<const Terminal> a, std::span<const Terminal> b, Boundary& out) const {
  out.clear();
  auto i = a.begin();
  auto j = b.begin();
  while (i != a.end() || j != b.end()) {
    Terminal next;
    if (j == b.end() || (i != a.end() && i->vertex < j->vertex)) {
      next = *i++;
    } else if (i == a.end() || j->vertex < i->vertex) {
      next = *j++;
    } else {
      next = {i->vertex, i->arriving + j->arriving, i->leaving + j->leaving};
      ++i;
      ++j;
    }
    if (is_entry(next) || is_exit(next)) out.push_back(next);
  }
}

}  // namespace oddsmith
