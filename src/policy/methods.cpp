#include "policy/methods.hpp"

#include <array>

#include "policy/induction/graph.hpp"
#include "support/error.hpp"
#include "support/module.hpp"

namespace oddsmith::policy {
namespace {

GecodeSearch& gecode() { return module_function<GecodeSearch>("policy", "oddsmith_policy_search"); }

void run_gcc(const Search& search) {
  search.account.method = "gcc";
  gecode()(search, true, nullptr);
}

void run_scenario(const Search& search) {
  search.account.method = "scenario";
  gecode()(search, false, nullptr);
}

/// Returns false if the graph of states is too large.
bool try_induction(const Search& search, std::size_t max_arcs) {
  Account& account = search.account;
  account.method = "induction";
  const std::optional<Graph> graph = build_graph(search, max_arcs);
  if (!graph) return false;
  account.states = graph->size();
  branch_and_price(*graph, search);
  if (!search.counts || !search.incumbent.best()) return true;
  if (account.count == "0") account.count = "1";
  account.count = count_policies(*graph, search);
  return true;
}

/// Returns false if its slice or its nodes ran out first, or Gecode is not at hand.
bool try_gcc(const Search& search, double work, std::uint64_t max_nodes = UINT64_MAX) {
  const Limits slice(search.limits, unlimited, work);
  const auto on_node = [&] {
    if (search.incumbent.nodes() > max_nodes) throw LimitReached(Stop::slice);
    search.on_node();
  };
  try {
    const Stop stop = attempt([&] {
      run_gcc({search.problem, search.goal, search.settings, slice, search.counts, search.incumbent,
               search.account, on_node});
    });
    if (stop == Stop::slice) return false;
    if (stop != Stop::none) throw LimitReached(stop);
  } catch (const MissingModule&) {
    return false;
  }
  search.account.reason = "it was quicker than building the graph of states";
  return true;
}

void run_induction(const Search& search) {
  if (try_induction(search, search.settings.max_arcs)) return;
  throw Error(Error::Cause::limit, "ModelLimit",
              "the graph of states is too large; raise the option policy.max-arcs, or use " FLAG(
                  "--method auto"));
}

// Where any policy will do, one dive of gcc often finds it. And many decisions in one stage make
// the graph explode, but may be easy to propagate. So gcc gets a short slice before each larger
// graph.
void run_auto(const Search& search) {
  constexpr std::size_t max_rows = 64;
  constexpr std::size_t tiny_graph = 10'000;
  constexpr std::size_t small_graph = 2'000'000;
  const std::size_t max_arcs = search.settings.max_arcs;
  if (search.goal.rows.size() > max_rows) {
    search.account.reason = "there are too many chance constraints to price";
    return run_gcc(search);
  }
  if (!search.problem.has_objective && !search.counts && max_arcs > tiny_graph &&
      (try_induction(search, tiny_graph) || try_gcc(search, 2e8, 512 + 2 * search.problem.slots))) {
    return;
  }
  if (max_arcs > small_graph && (try_induction(search, small_graph) || try_gcc(search, 5e8)))
    return;
  if (try_induction(search, max_arcs)) return;
  search.account.reason = "the graph of states is too large";
  run_gcc(search);
}

constexpr auto table = std::to_array<Method>({
    {"auto", "induction, or gcc where that is quicker", run_auto},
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
