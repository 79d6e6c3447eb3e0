#include "api/declare.hpp"
#include "diagram/sdd/engine.hpp"

namespace oddsmith {

std::vector<Tunable> compile_tunables() {
  using namespace declare;
  return {
      number("circuit.max-products", FIELD(compile.max_products), 1, 2e9, "",
             "Largest circuit, in multiplications a sweep"),
      choice("diagram", FIELD(compile.representation), {"auto", "network", "factors", "bdd", "sdd"},
             "", "What the circuit is built from"),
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
      flag("bdd.converging", FIELD(compile.reordering.converging), "bdd.technique=*sifting|window",
           "Repeat passes until one gains nothing"),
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

}  // namespace oddsmith
