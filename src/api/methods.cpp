#include "api/methods.hpp"

#include <fmt/core.h>

#include "api/incremental/fallback.hpp"
#include "api/network/fallback.hpp"
#include "api/papers/methods.hpp"
#include "api/searching.hpp"
#include "methods/automatic.hpp"
#include "methods/methods.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

auto on_circuit(void (*search)(SearchJob&)) {
  return [search](const Task& task) { return search_circuit(task, search); };
}

Result automatic(const Task& task) {
  return with_sampling_fallback(task, [](const Task& exact) {
    return with_lazy_fallback(exact, on_circuit(&run_automatic));
  });
}

}  // namespace

std::vector<Method> methods() {
  std::vector<Method> table{
      {"auto", "the default; picks from the problem's structure", &automatic},
      {fronts_name, "dynamic programming on a network, for any choice of links",
       on_circuit(&run_fronts)},
      {sources_name, "submodular branch and bound, for choosing sources", on_circuit(&run_sources)},
      {general_name, "interval branch and bound, for any problem", on_circuit(&run_general)},
  };
  add_pipeline_methods(table);
  add_sampling_methods(table);
  add_incremental_methods(table);
  return table;
}

Method find_method(std::string_view name) {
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
