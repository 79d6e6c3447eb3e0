#include "policy/induction/graph.hpp"

#include <gmpxx.h>

#include <map>

#include "policy/induction/allowances.hpp"

namespace oddsmith::policy {
namespace {

struct Tally {
  std::vector<double> losses;  // As in a front.
  mpz_class policies;
};

/// Keyed by the losses of probability, rounded more finely than a threshold is judged.
using Tallies = std::map<std::vector<std::int64_t>, Tally>;

class Counter {
 public:
  Counter(const Graph& graph, const Totals& floors, const Search& search)
      : graph_(graph),
        allowances_(graph, floors, Totals(floors.size()), search),
        ticker_(search.limits),
        tallies_(graph.size()) {}

  mpz_class count() && {
    for (StateId id = graph_.size(); id-- > 0;) {
      if (allowances_.is_reached(id))
        tallies_[id] = graph_.states[id].is_decision ? choose(id) : combine(id);
    }
    mpz_class total;
    for (const auto& [key, tally] : tallies_[0]) total += tally.policies;
    return total;
  }

 private:
  Tallies choose(StateId id) {
    Tallies tallies;
    Tally regret{std::vector<double>(graph_.dimensions), 1};
    for (const Arc& arc : graph_.arcs_of(id)) {
      for (std::size_t i = 1; i < graph_.dimensions; ++i) {
        regret.losses[i] =
            allowances_.best(id)[i] - (allowances_.best(arc.child)[i] + graph_.reward(arc)[i]);
      }
      extend(regret, id, arc, tallies);
    }
    return tallies;
  }

  Tallies combine(StateId id) {
    Tallies tallies;
    tallies[{}] = {std::vector<double>(graph_.dimensions), 1};
    for (const Arc& arc : graph_.arcs_of(id)) {
      for (const auto& [key, tally] : std::exchange(tallies, {})) extend(tally, id, arc, tallies);
    }
    return tallies;
  }

  void extend(const Tally& base, StateId id, const Arc& arc, Tallies& out) {
    std::vector<double> losses(graph_.dimensions);
    std::vector<std::int64_t> key(graph_.dimensions);
    for (const auto& [unused, below] : tallies_[arc.child]) {
      ticker_.tick();
      std::size_t i = 1;
      for (; i < losses.size(); ++i) {
        losses[i] = base.losses[i] + arc.weight * below.losses[i];
        if (losses[i] > allowances_.allowance(id)[i]) break;
        key[i] = std::llround(losses[i] * 0x1p46);
      }
      if (i < losses.size()) continue;
      Tally& tally = out[key];
      if (tally.losses.empty()) tally.losses = losses;
      mpz_addmul(tally.policies.get_mpz_t(), base.policies.get_mpz_t(), below.policies.get_mpz_t());
    }
  }

  const Graph& graph_;
  Allowances allowances_;
  Ticker ticker_;
  std::vector<Tallies> tallies_;
};

}  // namespace

std::string count_policies(const Graph& graph, const Search& search) {
  if (graph.size() == 0) return "0";
  Totals floors{-1e100};  // The objective rules nothing out.
  for (const Row& row : search.goal.rows) floors.push_back(row.floor);
  return Counter(graph, floors, search).count().get_str();
}

}  // namespace oddsmith::policy
