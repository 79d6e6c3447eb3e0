// libFuzzer's entry. The environment variable FUZZ_TARGET names a target, or a network format.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "support/source.hpp"
#include "targets.hpp"

namespace oddsmith::fuzz {
namespace {

void dispatch(const std::string& target, const std::string& bytes) {
  if (target == "mdd") return try_diagram(bytes);
  if (target == "solution") return try_solution(bytes);
  // The sanitizers' own memory counts as the process's, so libFuzzer is left to watch that.
  const Limits limits({.seconds = 0.05, .bytes = std::size_t{1} << 30U});
  if (target == "xlsx") return try_workbook(bytes, limits);
  // No such folder exists, so a relative `consult` finds no file.
  const Source source = decode_source("absent/input", bytes);
  if (target == "program") return try_program(source, limits);
  if (target == "policy") return try_policy(source, limits);
  if (target == "strategy") {
    try_plan(source, limits);
    return try_strategy(source, limits);
  }
  if (target.starts_with("bif") || target == "uai") return try_graphical(source, target, limits);
  if (target == "table") return try_table(source, limits);
  if (target == "lists") return try_lists(source, limits);
  try_network(source, target == "edges" && bytes.size() % 2 == 0 ? "" : target, limits);
}

std::string chosen_target() {
  const char* name = std::getenv("FUZZ_TARGET");
  for (const char* known :
       {"program", "policy", "strategy", "solution", "table",    "lists",  "mdd",  "edges",
        "graphml", "gml",    "pajek",    "mtx",      "matpower", "matrix", "json", "gexf",
        "dot",     "epanet", "tntp",     "xlsx",     "bif",      "bifxml", "uai"}) {
    if (name != nullptr && std::string(name) == known) return known;
  }
  std::fputs("FUZZ_TARGET names no target; fuzz/run lists them\n", stderr);
  std::_Exit(2);
}

}  // namespace
}  // namespace oddsmith::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace oddsmith::fuzz;
  static const std::string target = chosen_target();
  may_refuse([&] { dispatch(target, std::string(data, data + size)); });
  return 0;
}
