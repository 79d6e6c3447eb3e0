#include "policy/methods.hpp"

#include <array>
#include <climits>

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
  account.is_blurred = false;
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

/// Returns false unless that proves the answer.
bool try_mip(const Search& search, int most_nodes) try {
  search.account.method = "mip";
  return solve_linear(search, most_nodes);
} catch (const MissingModule&) {
  return false;
}

void end_blurred(const Search& search) {
  search.account.is_blurred = true;
  search.account.method = "mip";
  search.account.reason = "Cbc's tolerances leave the rest of the gap";
}

void run_mip(const Search& search) {
  if (search.counts) throw usage_error("mip does not count policies; use " FLAG("--method auto"));
  search.account.method = "mip";
  if (!solve_linear(search, INT_MAX)) end_blurred(search);
}

void run_induction(const Search& search) {
  if (try_induction(search, search.settings.max_arcs)) return;
  throw Error(Error::Cause::limit, "ModelLimit",
              "the graph of states is too large; raise the option policy.max-arcs, or use " FLAG(
                  "--method auto"));
}

// Where any policy will do, one dive of gcc often finds it. And many decisions in one stage, or
// wide domains, make the graph explode, but may be easy to propagate or to relax. So gcc and Cbc
// get short turns before each larger graph.
void run_auto(const Search& search) {
  constexpr std::size_t max_rows = 64;
  constexpr std::size_t tiny_graph = 10'000;
  constexpr std::size_t graph_before_mip = 200'000;
  constexpr std::size_t small_graph = 2'000'000;
  constexpr double most_steps_of_a_mip = 2e7;
  constexpr int first_nodes = 200;
  constexpr int later_nodes = 20'000;
  const std::size_t max_arcs = search.settings.max_arcs;
  const Problem& problem = search.problem;
  if (problem.unlisted) {
    if (search.goal.rows.size() > max_rows || !try_induction(search, max_arcs))
      throw Error(*problem.unlisted);
    return;
  }
  if (search.goal.rows.size() > max_rows) {
    search.account.reason = "there are too many chance constraints to price";
    return run_gcc(search);
  }
  if (!problem.has_objective && !search.counts && max_arcs > tiny_graph &&
      (try_induction(search, tiny_graph) || try_gcc(search, 2e8, 512 + 2 * problem.slots))) {
    return;
  }
  const bool suits_mip = !search.counts && max_arcs > graph_before_mip &&
                         is_linear(problem, search.goal) &&
                         assessment_steps(problem) < most_steps_of_a_mip;
  if (suits_mip && (try_induction(search, graph_before_mip) || try_mip(search, first_nodes)))
    return;
  if (max_arcs > small_graph &&
      (try_induction(search, small_graph) || (!search.account.is_blurred && try_gcc(search, 5e8))))
    return;
  if (try_induction(search, max_arcs)) return;
  if (suits_mip && !search.account.is_blurred && try_mip(search, later_nodes)) return;
  if (search.account.is_blurred) return end_blurred(search);
  search.account.reason = "the graph of states is too large";
  run_gcc(search);
}

constexpr auto table = std::to_array<Method>({
    {"auto", "induction, or mip or gcc where that is quicker", run_auto},
    {"induction", "backward induction with priced constraints, and fronts", run_induction},
    {"mip", "the scenarios as an integer program, on Cbc", run_mip},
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
