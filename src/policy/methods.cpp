#include "policy/methods.hpp"

#include <array>

#include "policy/induction/branching.hpp"
#include "policy/induction/count.hpp"
#include "support/module.hpp"

namespace oddsmith::policy {
namespace {

GecodeSearch& gecode() { return module_function<GecodeSearch>("policy", "oddsmith_policy_search"); }

void run_gcc(const Search& search) {
  search.standing.method = "gcc";
  gecode()(search, true, nullptr);
}

void run_scenario(const Search& search) {
  search.standing.method = "scenario";
  gecode()(search, false, nullptr);
}

/// Returns false if the graph of states is too large.
bool try_induction(const Search& search, std::size_t max_arcs) {
  Standing& standing = search.standing;
  standing.method = "induction";
  const std::optional<Graph> graph = build_graph(search, max_arcs);
  if (!graph) return false;
  standing.states = graph->size();
  branch_and_price(*graph, search);
  if (!search.counts || !standing.best) return true;
  if (standing.count == "0") standing.count = "1";
  standing.count = count_policies(*graph, search);
  return true;
}

/// Returns false if the time ran out first.
bool try_gcc(const Search& search, double seconds) {
  const Limits limits(search.limits, seconds);
  try {
    run_gcc({search.problem, search.goal, search.settings, limits, search.counts, search.standing, search.on_node});
  } catch (const LimitReached& limit) {
    if (limit.reason() != Stop::time) throw;
    search.limits.check();
    return false;
  }
  return true;
}

void run_induction(const Search& search) {
  if (try_induction(search, search.settings.max_arcs)) return;
  throw Error(Error::Cause::limit, "ModelLimit",
              "the graph of states is too large; raise the option policy.max-arcs, or use --method auto");
}

// Many decisions in one stage make the graph explode, and may be easy for propagation. So that is
// given a moment before a large graph is built.
void run_auto(const Search& search) {
  constexpr std::size_t max_rows = 64;
  constexpr std::size_t small_graph = 2'000'000;
  const std::size_t max_arcs = search.settings.max_arcs;
  std::string& reason = search.standing.reason;
  if (search.goal.rows.size() > max_rows) {
    reason = "there are too many chance constraints to price";
    return run_gcc(search);
  }
  if (try_induction(search, std::min(max_arcs, small_graph))) return;
  if (max_arcs > small_graph) {
    reason = "the graph of states is large";
    if (try_gcc(search, 0.5)) return;
    reason.clear();
    if (try_induction(search, max_arcs)) return;
  }
  reason = "the graph of states is too large";
  run_gcc(search);
}

constexpr auto table = std::to_array<Method>({
    {"auto", "induction, or gcc where the states are too many", run_auto},
    {"induction", "backward induction with priced constraints, and fronts", run_induction},
    {"gcc", "global chance constraints, on Gecode", run_gcc},
    {"scenario", "one reified constraint for each scenario, on Gecode", run_scenario},
});

}  // namespace

std::span<const Method> methods() { return table; }

SlotDomains propagate(const Search& search, bool is_global) {
  SlotDomains domains;
  gecode()(search, is_global, &domains);
  return domains;
}

}  // namespace oddsmith::policy
