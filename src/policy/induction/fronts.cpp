#include "policy/induction/fronts.hpp"

#include <unordered_map>

#include "policy/induction/allowances.hpp"
#include "policy/induction/shortlist.hpp"

namespace oddsmith::policy {
namespace {

/// An entry is a row of losses: how far it stays below the best within reach, at each price.
/// Entries come in the order of their loss at the relaxation's price.
struct Front {
  std::vector<double> losses;
  std::uint32_t first_trace = 0;
  std::uint32_t size = 0;
};

class FrontSearch {
 public:
  FrontSearch(const Graph& graph, const Totals& floors, const Relaxation& relaxation,
              std::size_t width, const Search& search)
      : graph_(graph),
        dimensions_(graph.dimensions),
        allowances_(graph, floors, relaxation.price, search),
        count_(allowances_.count()),
        shortlist_(relaxation.price, nudges(relaxation.price, search.goal), count_, width,
                   search.limits),
        ticker_(search.limits),
        fronts_(graph.size()),
        row_(count_),
        aim_(dimensions_) {
    if (allowances_.is_reached(0)) mixed_ = mixed_totals(graph, relaxation, search.limits);
  }

  FrontResult run(Policy& policy, std::span<const std::uint32_t> links) && {
    for (StateId id = graph_.size(); id-- > 0;) {
      if (!allowances_.is_reached(id)) continue;
      fronts_[id] = graph_.states[id].is_decision ? choose(id) : combine(id);
    }
    const Front& root = fronts_[0];
    if (root.size == 0) return result_;
    std::uint32_t best = 0;
    for (std::uint32_t i = 1; i < root.size; ++i) {
      if (root.losses[i * count_] < root.losses[best * count_]) best = i;
    }
    result_.is_found = true;
    result_.objective = allowances_.best(0)[0] - root.losses[best * count_];
    retrace(root.first_trace + best, policy, links);
    return result_;
  }

 private:
  /// Adds the loss of the mixture from a state to `aim_`.
  void aim_at(StateId id, double weight) {
    for (std::size_t i = 0; i < dimensions_; ++i)
      aim_[i] += weight * (allowances_.best(id)[i] - mixed_[id * dimensions_ + i]);
  }

  Front choose(StateId id) {
    std::ranges::fill(aim_, 0);
    aim_at(id, 1);
    std::vector<double> regret(count_);
    for (const Arc& arc : graph_.arcs_of(id)) {
      if (fronts_[arc.child].size == 0) continue;
      allowances_.worths(arc, regret.data());
      for (std::size_t k = 0; k < count_; ++k)
        regret[k] = allowances_.best(id)[k] - (allowances_.best(arc.child)[k] + regret[k]);
      extend(regret.data(), static_cast<std::uint32_t>(&arc - graph_.arcs.data()), arc,
             allowances_.allowance(id));
    }
    return select();
  }

  Front combine(StateId id) {
    std::ranges::fill(aim_, 0);
    Front front{std::vector<double>(count_), 0, 1};
    for (const Arc& arc : graph_.arcs_of(id)) {
      if (fronts_[arc.child].size == 0) return {};
    }
    for (const Arc& arc : graph_.arcs_of(id)) {
      aim_at(arc.child, arc.weight);
      for (std::uint32_t i = 0; i < front.size; ++i) {
        extend(&front.losses[i * count_], front.first_trace + i, arc, allowances_.allowance(id));
      }
      front = select();
    }
    return front;
  }

  /// Makes a candidate of `base` with each entry of the arc's child that the allowance permits.
  void extend(const double* base, std::uint32_t left, const Arc& arc, const double* allowance) {
    const Front& child = fronts_[arc.child];
    for (std::uint32_t j = 0; j < child.size; ++j) {
      ticker_.tick();
      const double* losses = &child.losses[j * count_];
      if (base[dimensions_] + arc.weight * losses[dimensions_] > allowance[dimensions_]) break;
      std::size_t k = 0;
      while (k < count_ && (row_[k] = base[k] + arc.weight * losses[k]) <= allowance[k]) ++k;
      if (k == count_) shortlist_.propose(row_, {left, child.first_trace + j});
    }
  }

  /// Turns the candidates into a front.
  Front select() {
    if (traces_.size() > none / 2) throw LimitReached(Stop::memory);
    Front front{{}, static_cast<std::uint32_t>(traces_.size()), 0};
    if (!shortlist_.select(aim_, front.losses, traces_)) result_.is_exact = false;
    front.size = static_cast<std::uint32_t>(traces_.size()) - front.first_trace;
    return front;
  }

  /// A trace belongs to one state, so those that are met again are shared.
  void retrace(std::uint32_t root_trace, Policy& policy, std::span<const std::uint32_t> links) {
    struct Visit {
      StateId state;
      std::uint32_t trace;
      std::uint32_t link;
    };
    std::unordered_map<std::uint32_t, std::uint32_t> known;  // By trace: a link to it.
    for (std::vector<Visit> pending{{0, root_trace, none}}; !pending.empty(); ticker_.tick()) {
      auto [id, trace, link] = pending.back();
      pending.pop_back();
      const Graph::State& state = graph_.states[id];
      if (state.arc_count == 0) continue;
      if (const auto [entry, is_new] = known.emplace(trace, link); !is_new) {
        policy.share(link, entry->second);
      } else if (state.is_decision) {
        const Arc& arc = graph_.arcs[traces_[trace].left];
        pending.push_back({arc.child, traces_[trace].child,
                           policy.add_decision(link, state.variable, arc.choice)});
      } else {
        const std::uint32_t first =
            id == 0 ? 0 : policy.add_observation(link, state.variable, state.arc_count);
        for (std::uint32_t i = state.arc_count; i-- > 0; trace = traces_[trace].left)
          pending.push_back(
              {graph_.arcs_of(id)[i].child, traces_[trace].child, id == 0 ? links[i] : first + i});
      }
    }
  }

  const Graph& graph_;
  std::size_t dimensions_;
  Allowances allowances_;
  std::size_t count_;
  Shortlist shortlist_;
  Ticker ticker_;
  std::vector<double> mixed_;
  std::vector<Front> fronts_;
  std::vector<Trace> traces_;
  FrontResult result_;
  std::vector<double> row_;
  Totals aim_;  // The mixture's losses, for the front that is being made.
};

}  // namespace

FrontResult search_fronts(const Graph& graph, const Totals& floors, const Relaxation& relaxation,
                          std::size_t width, const Search& search, Policy& policy,
                          std::span<const std::uint32_t> links) {
  return FrontSearch(graph, floors, relaxation, width, search).run(policy, links);
}

}  // namespace oddsmith::policy
