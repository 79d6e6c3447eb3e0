// Prices bound a problem as if policies could be mixed, which is nearly true where many light
// subtrees add up, and far from true for a heavy decision near the root. So the search branches on
// heavy decisions while that narrows the gap enough, and leaves the rest to ever wider fronts.
#include "policy/induction/graph.hpp"

#include <numeric>
#include <utility>

#include "policy/induction/fronts.hpp"

namespace oddsmith::policy {
namespace {

/// Past so many histories between two decisions, the rest of the observations stay open.
constexpr std::size_t most_open = 100'000;

/// A state at the edge of what has been fixed, which is mostly a decision.
struct Open {
  StateId state;
  std::uint32_t link;  // Of the policy so far, which is to lead to it.
  double mass;
};

struct Branch {
  Policy fixed;
  std::vector<Open> open;
  Totals earned;
  Relaxation relaxation;  // Its bound includes what has been earned.
  std::size_t width = 0;
};

class Brancher {
 public:
  Brancher(const Graph& graph, const Search& search)
      : graph_(graph), search_(search), local_(graph.size(), none) {}

  void run() {
    Branch root{{},
                {},
                Totals(graph_.dimensions),
                {Totals(graph_.dimensions), 0, {}},
                search_.settings.first_width};
    const Totals units = units_of(search_.goal);
    for (std::size_t i = 0; i < units.size(); ++i) {
      const double even = i == 0 ? 0 : 1 / units[i] / static_cast<double>(units.size() - 1);
      root.relaxation.price[i] = !search_.problem.has_objective ? even : i == 0 ? 1 : 0;
    }
    follow(graph_.arcs[0], {0, 0, 1}, root);
    if (bound(root)) push(std::move(root));
    while (!queue_.empty() && !search_.is_satisfied()) {
      if (std::exchange(priority_.target, target()) != target())
        std::ranges::make_heap(queue_, {}, priority_);
      std::ranges::pop_heap(queue_, {}, priority_);
      Branch branch = std::move(queue_.back());
      queue_.pop_back();
      if (gap(branch) < 0) continue;
      report_bound(branch);
      explore(std::move(branch));
    }
  }

 private:
  /// Orders the queue. A wide gap promises the most, and wide fronts cost the most.
  struct Priority {
    double target;
    double operator()(const Branch& branch) const {
      return (branch.relaxation.bound - target) / std::sqrt(static_cast<double>(branch.width));
    }
  };

  void push(Branch branch) {
    queue_.push_back(std::move(branch));
    std::ranges::push_heap(queue_, {}, priority_);
  }

  void report_bound(const Branch& current) {
    if (++since_report_ * 64 < queue_.size()) return;
    since_report_ = 0;
    double highest = current.relaxation.bound;
    for (const Branch& branch : queue_) highest = std::max(highest, branch.relaxation.bound);
    search_.incumbent.tighten(highest);
    search_.on_node();
  }

  [[nodiscard]] double target() const {
    return search_.problem.has_objective ? search_.target() : 0;
  }
  [[nodiscard]] double gap(const Branch& branch) const {
    return branch.relaxation.bound - target();
  }

  [[nodiscard]] Totals floors(const Branch& branch) const {
    Totals floors{target() - branch.earned[0]};
    for (const Row& row : search_.goal.rows)
      floors.push_back(row.floor - branch.earned[floors.size()]);
    return floors;
  }

  /// Takes an arc, and every observation after it, up to the next decisions.
  void follow(const Arc& first, const Open& from, Branch& branch) const {
    std::vector<std::pair<const Arc*, Open>> pending{{&first, from}};
    for (std::size_t next = 0; next < pending.size(); ++next) {
      const auto [arc, at] = pending[next];
      for (std::size_t i = 0; i < graph_.dimensions; ++i)
        branch.earned[i] += at.mass * graph_.reward(*arc)[i];
      if (graph_.states[arc->child].is_decision || pending.size() > most_open) {
        branch.open.push_back({arc->child, at.link, at.mass});
        continue;
      }
      const std::span<const Arc> arcs = graph_.arcs_of(arc->child);
      if (arcs.empty()) continue;
      const std::uint32_t links =
          branch.fixed.add_observation(at.link, graph_.states[arc->child].variable, arcs.size());
      for (const Arc& each : arcs)
        pending.push_back({&each, {0, links + each.choice, at.mass * each.weight}});
    }
  }

  /// What the open states reach, under a root with one arc to each.
  Graph region(const Branch& branch) {
    std::vector<StateId> reached;
    const auto reach = [&](StateId id) {
      if (std::exchange(local_[id], 0) == none) reached.push_back(id);
    };
    for (const Open& open : branch.open) reach(open.state);
    Ticker ticker(search_.limits);
    for (std::size_t next = 0; next < reached.size(); ++next) {
      ticker.tick();
      for (const Arc& arc : graph_.arcs_of(reached[next])) reach(arc.child);
    }
    if (!std::ranges::is_sorted(reached)) std::ranges::sort(reached);
    for (StateId i = 0; i < reached.size(); ++i) local_[reached[i]] = i + 1;
    Graph part{graph_.dimensions,
               {{.arc_count = static_cast<std::uint32_t>(branch.open.size())}},
               {},
               graph_.rewards};
    for (const Open& open : branch.open) part.arcs.push_back({local_[open.state], 0, 0, open.mass});
    for (const StateId id : reached) {
      ticker.tick();
      part.states.emplace_back(graph_.states[id]).first_arc =
          static_cast<std::uint32_t>(part.arcs.size());
      for (const Arc& arc : graph_.arcs_of(id))
        part.arcs.emplace_back(arc).child = local_[arc.child];
    }
    for (const StateId id : reached) local_[id] = none;
    return part;
  }

  /// Returns whether the branch may hold a better policy.
  bool bound(Branch& branch) {
    search_.incumbent.count_nodes(1);
    branch.relaxation = relax(region(branch), floors(branch), branch.relaxation.price, search_);
    branch.relaxation.bound += branch.earned[0];
    return gap(branch) >= 0;
  }

  /// Returns whether that settles the branch.
  bool try_fronts(const Branch& branch, const Graph& part) {
    Policy policy = branch.fixed;
    std::vector<std::uint32_t> links;
    for (const Open& open : branch.open) links.push_back(open.link);
    const FrontResult result = search_fronts(part, floors(branch), branch.relaxation, branch.width,
                                             search_, policy, links);
    if (result.is_found) search_.incumbent.offer(policy, branch.earned[0] + result.objective);
    return result.is_exact || search_.is_satisfied() || gap(branch) < 0;
  }

  /// The branches that fix one open decision and may hold a better policy. `worth` is that of the
  /// region's states at the branch's price, which rules out many at no cost.
  std::vector<Branch> split(const Branch& branch, std::size_t index, const Graph& part,
                            const std::vector<double>& value) {
    const Open open = branch.open[index];
    const StateId local = part.arcs[index].child;
    std::vector<Branch> children;
    for (std::size_t i = 0; i < graph_.states[open.state].arc_count; ++i) {
      const Arc& arc = graph_.arcs_of(open.state)[i];
      const double through =
          value[part.arcs_of(local)[i].child] + priced(branch.relaxation.price, graph_.reward(arc));
      if (open.mass * (value[local] - through) > gap(branch)) continue;
      Branch child = branch;
      child.open.erase(child.open.begin() + static_cast<std::ptrdiff_t>(index));
      const std::uint32_t link =
          child.fixed.add_decision(open.link, graph_.states[open.state].variable, arc.choice);
      follow(arc, {0, link, open.mass}, child);
      if (bound(child)) children.push_back(std::move(child));
    }
    return children;
  }

  /// The work on fronts grows about as a high power of the gap; this is the children's over the
  /// parent's.
  [[nodiscard]] double relative_work(const std::vector<Branch>& children,
                                     const Branch& parent) const {
    double work = 0;
    for (const Branch& child : children)
      work += std::pow(std::min(1.0, gap(child) / (gap(parent) + 1e-100)), 10);
    return work;
  }

  /// A few open decisions to branch on: heavy ones, above all where the mixture's policies differ.
  [[nodiscard]] std::vector<std::size_t> candidates(const Branch& branch, const Graph& part) const {
    std::vector<double> scores;
    for (const Open& open : branch.open) scores.push_back(open.mass);
    std::vector<std::uint32_t> first;
    for (const auto& [price, share] : branch.relaxation.mixture) {
      const std::vector<std::uint32_t> best = induce(part, price, search_.limits).best_arc;
      if (first.empty()) first = best;
      for (std::size_t i = 0; i < scores.size(); ++i) {
        if (best[part.arcs[i].child] != first[part.arcs[i].child])
          scores[i] = 4 * branch.open[i].mass;
      }
    }
    std::vector<std::size_t> order(scores.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return scores[i]; });
    order.resize(std::min<std::size_t>(order.size(), 4));
    return order;
  }

  void explore(Branch branch) {
    const Graph part = region(branch);
    if (try_fronts(branch, part)) return;
    const std::vector<double> value = induce(part, branch.relaxation.price, search_.limits).value;
    for (const std::size_t index : candidates(branch, part)) {
      // Lighter decisions are too many to branch on until fronts have grown costly.
      if (branch.open[index].mass * static_cast<double>(branch.width) < 0.99 ||
          !graph_.states[branch.open[index].state].is_decision)
        continue;
      std::vector<Branch> children = split(branch, index, part, value);
      if (branch.open.size() > 1 && relative_work(children, branch) > 1.3) continue;
      for (Branch& child : children) push(std::move(child));
      return;
    }
    branch.width *= 4;
    push(std::move(branch));
  }

  const Graph& graph_;
  const Search& search_;
  std::vector<StateId> local_;  // `none`, except while a region is made.
  std::vector<Branch> queue_;
  Priority priority_{target()};
  std::size_t since_report_ = 0;
};

}  // namespace

void branch_and_price(const Graph& graph, const Search& search) {
  if (graph.size() > 0) Brancher(graph, search).run();
}

}  // namespace oddsmith::policy
