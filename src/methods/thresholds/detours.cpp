#include "methods/thresholds/detours.hpp"

#include <algorithm>
#include <utility>

namespace oddsmith::thresholds {

Detours::Detours(const Network& network, const Form& form, std::size_t decision_count)
    : network_(network),
      source_(static_cast<Vertex>(network.size())),
      arcs_(source_ + 1),
      links_(decision_count) {
  for (const Weighted& term : form.events) events_.push_back(number(network.events[term.index]));
  for (std::uint32_t index = 0; index < network.links.size(); ++index) {
    const Network::Link& link = network.links[index];
    arcs_[link.head].push_back({number(link.tail), index});
    if (link.two_way) arcs_[number(link.tail)].push_back({link.head, index});
    const CoinView coin = network.coins[index];
    for (std::size_t bit = 0; bit < coin.decisions.size(); ++bit) {
      bool matters = false;
      for (std::size_t option = 0; option < coin.odds.size(); ++option) {
        const Odds& other = coin.odds[option ^ std::size_t{1} << bit];
        matters |= other.on != coin.odds[option].on || other.off != coin.odds[option].off;
      }
      if (matters) links_[coin.decisions[bit]].push_back(index);
    }
  }
}

bool Detours::is_useless(std::uint32_t decision, const branching::Partial& partial) {
  const auto passable = [&](Vertex from, Vertex to) {
    return connects({&to, 1}, source_, from, partial) && connects(events_, from, to, partial);
  };
  return std::ranges::none_of(links_[decision], [&](std::uint32_t index) {
    const auto [from, to, two_way] = network_.links[index];
    return passable(from, number(to)) || (two_way && passable(number(to), from));
  });
}

bool Detours::exists(std::uint32_t link, const branching::Partial& partial) const {
  const CoinView coin = network_.coins[link];
  std::size_t option = 0;
  for (std::size_t bit = 0; bit < coin.decisions.size(); ++bit) {
    if (partial[coin.decisions[bit]] != 0) option |= std::size_t{1} << bit;
  }
  return coin.odds[option].on > 0;
}

bool Detours::connects(std::span<const Vertex> starts, Vertex goal, Vertex avoided,
                       const branching::Partial& partial) {
  seen_.assign(arcs_.size(), 0);
  seen_[avoided] = 1;
  queue_.clear();
  const auto visit = [&](Vertex vertex) {
    if (std::exchange(seen_[vertex], 1) == 0) queue_.push_back(vertex);
  };
  std::ranges::for_each(starts, visit);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    if (queue_[next] == goal) return true;
    for (const Arc& arc : arcs_[queue_[next]]) {
      if (seen_[arc.to] == 0 && exists(arc.link, partial)) visit(arc.to);
    }
  }
  return false;
}

}  // namespace oddsmith::thresholds
