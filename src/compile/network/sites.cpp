#include "compile/network/sites.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "support/disjoint_sets.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t max_site_decisions = 3;
constexpr std::size_t max_site_vertices = 3;  // In one component.
constexpr std::size_t max_site_links = 4096;
constexpr std::uint32_t nowhere = 0xFFFFFFFFU;

std::vector<std::uint32_t> united(const std::vector<std::uint32_t>& a,
                                  const std::vector<std::uint32_t>& b) {
  std::vector<std::uint32_t> both;
  std::ranges::set_union(a, b, std::back_inserter(both));
  return both;
}

/// Starts with a site for each link and merges them.
class SiteMaker {
 public:
  SiteMaker(const Network& network, Grouping grouping)
      : network_(network),
        by_decision_(grouping == Grouping::by_decision),
        sets_(network.links.size()),
        sites_(network.links.size()) {
    for (std::uint32_t link = 0; link < sites_.size(); ++link) {
      sites_[link].links = {link};
      const auto decisions = network.coins[link].decisions;
      if (by_decision_) sites_[link].decisions.assign(decisions.begin(), decisions.end());
    }
  }

  std::vector<Site> make() && {
    merge_parallel_links();
    if (by_decision_) merge_links_of_each_decision();
    attach_sources_and_events();
    std::erase_if(sites_,
                  [](const Site& site) { return site.links.empty() && site.events.empty(); });
    return std::move(sites_);
  }

 private:
  [[nodiscard]] bool compact(const Site& a, const Site& b) const {
    if (a.links.size() + b.links.size() > max_site_links) return false;
    std::vector<Vertex> vertices;
    for (const Site* site : {&a, &b}) {
      for (const std::uint32_t link : site->links) {
        vertices.push_back(network_.links[link].head);
        if (network_.links[link].tail != Network::source)
          vertices.push_back(network_.links[link].tail);
      }
    }
    sort_distinct(vertices);
    for (std::size_t i = max_site_vertices; i < vertices.size(); ++i) {
      if (network_.component[vertices[i]] == network_.component[vertices[i - max_site_vertices]]) {
        return false;
      }
    }
    return true;
  }

  /// Merges the sites of two links, unless that makes more options than either or than is allowed.
  void merge(std::uint32_t first, std::uint32_t second) {
    first = sets_.find(first);
    second = sets_.find(second);
    if (first == second) return;
    Site& kept = sites_[std::min(first, second)];
    Site& gone = sites_[std::max(first, second)];
    std::vector<std::uint32_t> decisions = united(kept.decisions, gone.decisions);
    if (decisions.size() >
        std::max({max_site_decisions, kept.decisions.size(), gone.decisions.size()})) {
      return;
    }
    kept.links.insert(kept.links.end(), gone.links.begin(), gone.links.end());
    kept.decisions = std::move(decisions);
    gone = {};
    sets_.unite(first, second);
  }

  /// Links between the same two vertices are neighbours in the network's list.
  void merge_parallel_links() {
    for (std::uint32_t i = 1; i < sites_.size(); ++i) {
      const Network::Link& a = network_.links[i - 1];
      const Network::Link& b = network_.links[i];
      if (a.tail != Network::source && std::minmax(a.head, a.tail) == std::minmax(b.head, b.tail)) {
        merge(i - 1, i);
      }
    }
  }

  void merge_links_of_each_decision() {
    std::vector<std::uint32_t> last_link;
    for (std::uint32_t link = 0; link < sites_.size(); ++link) {
      for (const std::uint32_t decision : network_.coins[link].decisions) {
        if (decision >= last_link.size()) last_link.resize(decision + 1, nowhere);
        const std::uint32_t other = std::exchange(last_link[decision], link);
        if (other != nowhere && compact(sites_[sets_.find(other)], sites_[sets_.find(link)])) {
          merge(other, link);
        }
      }
    }
  }

  /// A link to the source joins a link that leaves its vertex, and an event one that arrives there.
  /// So neither makes the vertex an exit or an entry of any part where it would not be one anyway.
  void attach_sources_and_events() {
    std::vector<std::uint32_t> leaving(network_.size(), nowhere);
    std::vector<std::uint32_t> arriving = leaving;
    std::vector<std::uint32_t> any = leaving;
    const auto count = static_cast<std::uint32_t>(network_.links.size());
    for (std::uint32_t link = 0; link < count; ++link) {
      const auto [head, tail, two_way] = network_.links[link];
      if (tail == Network::source) continue;
      any[head] = any[tail] = leaving[head] = arriving[tail] = link;
      if (two_way) leaving[tail] = arriving[head] = link;
    }
    for (std::uint32_t link = 0; link < count; ++link) {
      const auto [head, tail, two_way] = network_.links[link];
      if (tail != Network::source) continue;
      if (any[head] == nowhere) {
        any[head] = link;
      } else if (sites_[sets_.find(link)].decisions.empty()) {
        merge(leaving[head] != nowhere ? leaving[head] : any[head], link);
      }
    }
    for (std::uint32_t event = 0; event < network_.events.size(); ++event) {
      const Vertex at = network_.events[event];
      const std::uint32_t link = arriving[at] != nowhere ? arriving[at] : any[at];
      (link == nowhere ? sites_.emplace_back() : sites_[sets_.find(link)]).events.push_back(event);
    }
  }

  const Network& network_;
  bool by_decision_;
  DisjointSets sets_;
  std::vector<Site> sites_;
};

}  // namespace

std::vector<Site> make_sites(const Network& network, Grouping grouping) {
  return SiteMaker(network, grouping).make();
}

}  // namespace oddsmith
