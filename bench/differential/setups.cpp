#include "setups.hpp"

#include <fmt/core.h>

#include <initializer_list>

#include "api/optimise.hpp"

namespace oddsmith::differential {
namespace {

constexpr double seconds_a_solve = 10;
/// The methods that come close to enumeration get no more decisions than this.
constexpr std::size_t few_decisions = 9;

std::string any_of(Random& random, std::initializer_list<const char*> words) {
  return words.begin()[random.below(words.size())];
}

std::string draw_method(const Problem& problem, bool large, Random& random) {
  const bool network = problem.family() != Problem::Family::program;
  if (large) return any_of(random, {"fronts", "fronts", "fronts", "sources"});
  if (network && random.below(3) == 0) return "fronts";
  if (problem.decisions() > few_decisions || random.below(2) == 0)
    return any_of(random, {"auto", "fronts", "sources", "thresholds", "branch-and-bound"});
  if (random.below(200) == 0) return "mip";
  return any_of(random,
                {"scmd-naive", "scmd-full", "scmd-midway", "scmd-partial", "cp-decomposition",
                 "cp-decomposition-gac", "exhaustive", "dfs", "incremental", "lazy-incremental"});
}

void draw_settings(Options& options, bool large, Random& random) {
  const auto draw = [&](const char* name, std::initializer_list<const char*> values) {
    if (std::string value = any_of(random, values); !value.empty())
      options.settings[name] = std::move(value);
  };
  const std::string& method = options.method;
  if (!large && method != "mip" && !method.starts_with("cp-"))
    draw("diagram", {"", "", "network", "factors", "bdd", "sdd"});
  draw("vector", {"", "", "", "false"});
  if (method == "fronts" || method == "auto") {
    draw("fronts.lifting", {"on", "on", "off", ""});
    draw("fronts.pricing", {"on", "off", ""});
    draw("fronts.sieve", {"on", "off", ""});
    // Without a beam to find the optimum beforehand, the relaxed fronts must carry it to the end.
    draw("fronts.beam", {"0", "0", "1", ""});
    draw("fronts.first-slack", {"", "", "3", "0.001"});
  }
  if (method == "mip") draw("mip.solver", {"", "cbc"});
  if (method.starts_with("scmd-") || method.starts_with("cp-")) {
    draw("branch.heuristic", {"", "top", "bottom", "derivative", "random"});
    draw("branch.value", {"0", "1"});
  }
}

}  // namespace

std::vector<Setup> draw_setups(const Problem& problem, bool large, const std::string& only_method,
                               Random& random) {
  const bool file = problem.family() == Problem::Family::network_file;
  std::vector<Setup> setups(large ? 3 : 5);
  for (std::size_t i = 0; i < setups.size(); ++i) {
    Options& options = setups[i].options;
    options.threads = 1 + random.below(2);
    options.seed = random.below(4);
    options.time_limit = seconds_a_solve;
    if (i == 0) continue;
    if (file && (large || i < 3)) {
      // The cluster method takes the networks that are a little too wide for a circuit.
      options.settings = {{"sampling.max-width", std::to_string(large ? 2 + i : i)},
                          {"sampling.effort", "0.001"}};
      continue;
    }
    options.method = draw_method(problem, large, random);
    draw_settings(options, large, random);
    if (!file && random.below(10) == 0) setups[i].polls = random.below(100);
  }
  if (only_method.empty()) return setups;
  setups.resize(large ? 0 : 1);
  for (Setup& setup : setups) {
    setup.options.method = only_method;
    draw_settings(setup.options, large, random);
  }
  return setups;
}

std::string flags_of(const Setup& setup) {
  const Options& options = setup.options;
  std::string flags = fmt::format("--method {} --threads {} --seed {}", options.method,
                                  options.threads, options.seed);
  for (const auto& [name, value] : options.settings)
    flags += fmt::format(" --set {}={}", name, value);
  return setup.polls ? fmt::format("{}, stopped at poll {}", flags, *setup.polls) : flags;
}

Result solve_text(const std::string& text, const Setup& setup) {
  const Source source{"case.pl", text};
  if (!setup.polls) return solve(source, setup.options);
  return optimise(Job(setup.options).load({&source, 1}, {}).model,
                  Job(setup.options, *setup.polls));
}

}  // namespace oddsmith::differential
