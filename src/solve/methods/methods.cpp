#include "solve/methods/methods.hpp"

#include <fmt/core.h>

#include <array>

#include "solve/auto/portfolio.hpp"
#include "solve/run.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

constexpr auto method_table = std::to_array<Method>({
    {"auto", "the default; picks from the problem's structure", &fit_portfolio},
    {"fronts", "dynamic programming on a network, for any choice of links", &fit_fronts},
    {"sources", "submodular branch and bound, for choosing sources", &fit_sources},
    {"edges", "likewise, for raising edges that seldom fail", &fit_edges},
    {"elimination", "bounds from backward induction, for a program without cycles",
     &fit_elimination},
    {"branch-and-bound", "interval branch and bound, for any problem", &fit_branch_and_bound},
    {"scmd-naive", "Gecode and the SCMD propagator, with one sweep for each decision", &fit_cp},
    {"scmd-full", "likewise, with one sweep for all derivatives", &fit_cp},
    {"scmd-midway", "likewise, updating only what changes", &fit_cp},
    {"scmd-partial", "likewise, and only between open decisions", &fit_cp},
    {"cp-decomposition", "Gecode, with local constraints for the diagram's nodes", &fit_cp},
    {"cp-decomposition-gac", "likewise, with a copy of the diagram for each decision", &fit_cp},
    {"mip", "HiGHS or CBC, on the diagram as an integer program", &fit_mip},
    {"clusters", "sums over clusters, for seeds on an undirected network", &fit_clusters},
    {"sampling", "a statistical answer, for a network of any size", &fit_sampling},
    {"thresholds", "branch and bound for a monotone objective under thresholds", &fit_thresholds},
    {"exhaustive", "every strategy in turn, on one SDD", &fit_exhaustive},
    {"dfs", "depth-first search on one SDD, for monotone programs", &fit_dfs},
    {"incremental", "likewise, on SDDs that are compiled as it goes", &fit_incremental},
    {"lazy-incremental", "likewise, with only as many coins as a threshold needs", &fit_lazy},
});

}  // namespace

std::span<const Method> methods() { return method_table; }

const Method& find_method(std::string_view name) {
  std::string names;
  for (const Method& method : methods()) {
    if (method.name == name) return method;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", method.name);
  }
  throw usage_error(fmt::format("there is no method '{}'; choose from {}", name, names));
}

std::string method_summaries() {
  std::string text;
  for (const Method& method : methods())
    text += fmt::format("{}{}: {}", text.empty() ? "" : "\n", method.name, method.summary);
  return text;
}

}  // namespace oddsmith
