#include "solve/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "diagram/sdd/engine.hpp"
#include "support/error.hpp"
#include "support/option_text.hpp"

/// Where in `Tuning` an option's value is.
#define FIELD(path) ([](Tuning & tuning) -> auto& { return tuning.path; })

namespace oddsmith {
namespace {

/// `field(tuning)` is a reference to the option's value.
template <class Field>
Tunable number(std::string name, Field field, double low, double high, std::string condition,
               std::string help) {
  Tuning defaults;
  using Value = std::remove_reference_t<decltype(field(defaults))>;
  constexpr bool whole = std::is_integral_v<Value>;
  return {std::move(name),
          whole ? "integer" : "real",
          fmt::format("{}..{}", static_cast<Value>(low), static_cast<Value>(high)),
          fmt::format("{}", field(defaults)),
          std::move(condition),
          std::move(help),
          [=](Tuning& tuning, const std::string& text) {
            const double value = as_number<double>(text).value_or(NAN);
            if (!(value >= low && value <= high)) return false;
            field(tuning) = static_cast<Value>(value);
            return static_cast<double>(field(tuning)) == value;
          }};
}

/// The choices are in the order of the field's values, from 0.
template <class Field>
Tunable choice(std::string name, Field field, std::vector<std::string> choices,
               std::string condition, std::string help) {
  Tuning defaults;
  using Value = std::remove_reference_t<decltype(field(defaults))>;
  return {std::move(name),
          std::is_same_v<Value, bool> ? "boolean" : "choice",
          fmt::format("{}", fmt::join(choices, "|")),
          choices[static_cast<std::size_t>(field(defaults))],
          std::move(condition),
          std::move(help),
          [=](Tuning& tuning, const std::string& text) {
            const auto found = std::ranges::find(choices, text);
            if (found != choices.end()) field(tuning) = static_cast<Value>(found - choices.begin());
            return found != choices.end();
          }};
}

template <class Field>
Tunable toggle(std::string name, Field field, std::string condition, std::string help) {
  return choice(std::move(name), field, {"false", "true"}, std::move(condition), std::move(help));
}

std::vector<Tunable> compile_tunables() {
  return {
      number("circuit.max-products", FIELD(compile.max_products), 1, 2e9, "",
             "Largest circuit, in multiplications a sweep"),
      choice("diagram", FIELD(compile.representation),
             {"auto", "network", "factors", "bdd", "sdd", "search"}, "",
             "What the circuit is built from"),
      number("bdd.max-nodes", FIELD(compile.max_nodes), 1, bdd::max_nodes, "diagram=bdd",
             "Most live nodes"),
      choice("bdd.order", FIELD(compile.order), {"auto", "decomposition", "frontier", "derivation"},
             "diagram=bdd", "Where the first variable order comes from"),
      choice("bdd.reorder", FIELD(compile.reorder), {"none", "static", "dynamic"}, "diagram=bdd",
             "Reorder once the diagram is built, or also whenever it has doubled"),
      choice("bdd.technique", FIELD(compile.reordering.technique),
             {"sifting", "symmetric-sifting", "group-sifting", "window", "annealing", "genetic",
              "random"},
             "bdd.reorder!=none", "How to look for a better order"),
      toggle("bdd.converging", FIELD(compile.reordering.converging),
             "bdd.technique=*sifting|window", "Repeat passes until one gains nothing"),
      number("bdd.max-swaps", FIELD(compile.reordering.max_swaps), 1, 1e12, "bdd.technique!=window",
             "Exploring swaps in one pass"),
      number("bdd.max-sifted", FIELD(compile.reordering.max_sifted), 1, 1e9,
             "bdd.technique=*sifting", "Variables moved in one pass"),
      number("bdd.max-growth", FIELD(compile.reordering.max_growth), 1, 100,
             "bdd.technique=*sifting", "Growth at which a variable turns back"),
      number("bdd.window", FIELD(compile.reordering.window_size), 2, 4, "bdd.technique=window",
             "Variables permuted at once"),
      choice("sdd.vtree", FIELD(compile.sdd.vtree), {"decomposition", "balanced", "right-linear"},
             "diagram=sdd", "Where the first vtree comes from"),
      choice("sdd.search", FIELD(compile.sdd.search), {"none", "static", "dynamic"}, "diagram=sdd",
             "Improve the vtree once the diagram is built, or also whenever it has doubled"),
      number("sdd.max-size", FIELD(compile.sdd.max_size), 1, sdd::max_size, "diagram=sdd",
             "Most live elements"),
  };
}

std::vector<Tunable> papers_tunables() {
  return {
      choice("branch.heuristic", FIELD(branch.heuristic),
             {"top", "bottom", "derivative", "influence", "betweenness", "triangle", "similarity",
              "simmelian", "degree", "forest-fire", "random"},
             "method=scmd-*|cp-*", "How the next decision is picked"),
      choice("branch.value", FIELD(branch.value), {"0", "1"}, "method=scmd-*|cp-*",
             "The value tried first; 1 takes the highest score first, and 0 the lowest"),
      number("branch.time-steps", FIELD(branch.time_steps), 1, 1000, "branch.heuristic=influence",
             "Steps in which influence spreads"),
      number("branch.cascades", FIELD(branch.cascades), 1, 1e6, "branch.heuristic=influence",
             "Cascades simulated from each node"),
      number("branch.node-samples", FIELD(branch.node_samples), 1, 1e6,
             "branch.heuristic=betweenness", "Nodes from which shortest paths are counted"),
      number("branch.fire-probability", FIELD(branch.fire_probability), 0, 1,
             "branch.heuristic=forest-fire", "Chance that a fire crosses an edge"),
      number("branch.edges-burnt", FIELD(branch.edges_burnt), 0, 1000,
             "branch.heuristic=forest-fire", "Crossings in all, as a multiple of the edges"),
      choice("mip.solver", FIELD(mip_solver), {"auto", "highs", "cbc"}, "method=mip",
             "The program to run; auto is HiGHS if that is on the PATH"),
  };
}

std::vector<Tunable> network_tunables() {
  return {
      toggle("sampling.fallback", FIELD(sampling.fallback), "method=auto",
             "Sample a network that is too wide for a circuit"),
      number("sampling.max-width", FIELD(sampling.max_width), 0, 30, "method=auto",
             "Widest network for which a circuit is tried"),
      number("sampling.confidence", FIELD(sampling.confidence), 0.5, 0.999999, "method=sampling",
             "Chance that the interval holds, and that the bound does"),
      number("sampling.epsilon", FIELD(sampling.epsilon), 0.001, 0.6, "method=sampling",
             "Seeds are sampled until within 1 - 1/e - epsilon of the bound"),
      number("sampling.effort", FIELD(sampling.effort), 0.001, 1000, "method=sampling",
             "Factor on the number of samples"),
      number("sampling.vector-bits", FIELD(sampling.vector_bits), 0, 512, "method=sampling",
             "Widest vectors for simulating whole worlds"),
  };
}

std::vector<Tunable> incremental_tunables() {
  return {
      toggle("dfs.subset-pruning", FIELD(incremental.subset_pruning), "method=dfs|*incremental",
             "Skip strategies that a leaf just visited is known to beat"),
      toggle("dfs.validity-check", FIELD(incremental.validity_check), "method=dfs|*incremental",
             "Skip a constraint that the last choice cannot have broken"),
      number("lazy.growth", FIELD(incremental.growth), 1, 1e6, "method=lazy-incremental",
             "Factor on the number of coins restored at each step"),
      toggle("lazy.fallback", FIELD(incremental.fallback), "method=auto",
             "Turn to lazy-incremental where compiling is slow or fails"),
  };
}

std::vector<Tunable> policy_tunables() {
  return {
      number("policy.max-arcs", FIELD(policy.max_arcs), 0, 1e9, "policy",
             "Largest graph of states for backward induction"),
      number("policy.first-width", FIELD(policy.first_width), 1, 1e6, "policy",
             "Entries kept in each front on the first try"),
  };
}

std::vector<Tunable> search_tunables() {
  return {
      number("all.max-atoms", FIELD(max_listed), 1, 1e12, "--all",
             "Longest list of strategies, in atoms plus strategies"),
      toggle("vector", FIELD(search.vector), "", "Use the processor's AVX2 instructions"),
      number("threads.grain", FIELD(search.grain), 0, 1000, "",
             "Factor on the least work that a search splits between threads"),
      number("elimination.first-entries", FIELD(search.first_entries), 1, 4e6, "method=elimination",
             "Entries in a table, on the first try"),
      number("fronts.beam", FIELD(search.beam), 0, 1024, "method=fronts",
             "Entries kept for each cost when looking for an incumbent"),
      choice("fronts.sieve", FIELD(search.sieve), {"auto", "on", "off"}, "method=fronts",
             "Find the surviving joins from the opposite front"),
      choice("fronts.pricing", FIELD(search.pricing), {"auto", "on", "off"}, "method=fronts",
             "Start from fronts in which the constraints have prices"),
      choice("fronts.lifting", FIELD(search.lifting), {"auto", "on", "off"}, "method=fronts",
             "Let an entry absorb others by moving its mass to better states"),
      number("fronts.first-slack", FIELD(search.first_slack), 0, 100, "method=fronts",
             "First tolerance, as a share of the largest weight"),
      number("fronts.shrink", FIELD(search.shrink), 0, 0.95, "method=fronts",
             "Factor on the tolerance after each pass"),
  };
}

}  // namespace

std::vector<Tunable> tunables() {
  std::vector<Tunable> table;
  for (const auto section : {compile_tunables, search_tunables, papers_tunables, network_tunables,
                             incremental_tunables, policy_tunables})
    std::ranges::move(section(), std::back_inserter(table));
  return table;
}

Tuning tune(const Options& options) {
  Tuning tuning;
  tuning.compile.seed = options.seed;
  if (options.settings.empty()) return tuning;
  const std::vector<Tunable> table = tunables();
  for (const auto& [name, value] : options.settings) {
    const auto found = std::ranges::find(table, name, &Tunable::name);
    if (found == table.end()) {
      throw usage_error(
          fmt::format("there is no option '{}'; `oddsmith options` lists them", name));
    }
    if (!found->set(tuning, value)) {
      throw usage_error(fmt::format("the option {} takes the {} values {}, not '{}'", name,
                                    found->type, found->range, value));
    }
  }
  return tuning;
}

}  // namespace oddsmith
