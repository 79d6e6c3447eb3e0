#include "setups.hpp"

#include <fmt/core.h>

#include <array>
#include <initializer_list>

#include "solve/solve.hpp"

namespace oddsmith::differential {
namespace {

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr double seconds_a_solve = 300;
#else
constexpr double seconds_a_solve = 10;
#endif
/// The methods that come close to enumeration get no more decisions than this.
constexpr std::size_t few_decisions = 9;

std::string any_of(Random& random, std::initializer_list<const char*> words) {
  return words.begin()[random.below(words.size())];
}

std::string draw_method(const Problem& problem, bool large, Random& random) {
  const bool network = problem.family() != Problem::Family::program;
  if (problem.family() == Problem::Family::itemsets)
    return any_of(random, {"auto", "scmd-naive", "scmd-full", "scmd-midway", "scmd-partial"});
  const bool is_planning = problem.family() == Problem::Family::planning_program ||
                           problem.family() == Problem::Family::planning_file;
  if (network && random.below(is_planning ? 3 : 12) == 0) return "sampling";
  if (large) return any_of(random, {"fronts", "fronts", "fronts", "sources", "edges"});
  if (network && random.below(3) == 0) return "fronts";
  if (problem.decisions() > few_decisions || random.below(2) == 0)
    return any_of(random, {"auto", "fronts", "sources", "edges", "thresholds", "branch-and-bound",
                           "elimination", "elimination"});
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
  if (method == "sampling") return;
  if (options.threads > 1) draw("threads.grain", {"0", "0", "0", ""});
  if (!large && method != "mip" && !method.starts_with("cp-"))
    draw("diagram", {"", "", "network", "factors", "bdd", "sdd", "search"});
  draw("vector", {"", "", "", "false"});
  if (method == "fronts" || method == "auto") {
    draw("fronts.lifting", {"on", "on", "off", ""});
    draw("fronts.pricing", {"on", "off", ""});
    draw("fronts.sieve", {"on", "off", ""});
    // Without a beam to find the optimum beforehand, the relaxed fronts must carry it to the end.
    draw("fronts.beam", {"0", "0", "1", ""});
    draw("fronts.first-slack", {"", "", "3", "0.001"});
  }
  if (method == "elimination") draw("elimination.first-entries", {"1", "1", "4", ""});
  if (method == "mip") draw("mip.solver", {"", "cbc"});
  if (method.starts_with("scmd-") || method.starts_with("cp-")) {
    draw("branch.heuristic", {"", "top", "bottom", "derivative", "random"});
    draw("branch.value", {"0", "1"});
  }
}

void draw_for_policy(Setup& setup, std::size_t turn, Random& random) {
  setup.options.method = std::array{"induction", "gcc", "scenario", "mip"}[turn % 4];
  if (turn % 4 == 0) setup.options.settings["policy.first-width"] = "1";
  if (random.below(10) == 0) setup.polls = random.below(200);
}

}  // namespace

std::vector<Setup> draw_setups(const Problem& problem, bool large, const std::string& only_method,
                               Random& random) {
  const bool file = problem.family() == Problem::Family::network_file ||
                    problem.family() == Problem::Family::planning_file;
  const bool program = problem.family() < Problem::Family::network_file;
  const bool policy = problem.family() == Problem::Family::policy;
  std::vector<Setup> setups(large ? 3 : 5);
  for (std::size_t i = 0; i < setups.size(); ++i) {
    Options& options = setups[i].options;
    options.threads = 1 + random.below(2);
    options.seed = random.below(4);
    options.time_limit = seconds_a_solve;
    if (i == 0) continue;
    if (problem.family() == Problem::Family::graphical) {
      options.settings["elimination.first-entries"] = std::to_string(i);
      if (i > 2) setups[i].polls = random.below(30);
    } else if (policy) {
      draw_for_policy(setups[i], i, random);
    } else if (file && (large || i < 3)) {
      // The cluster method takes the networks that are a little too wide for a circuit.
      options.settings["sampling.max-width"] = std::to_string(large ? 2 + i : i);
      make_sampling_quick_and_sure(options);
    } else {
      options.method = draw_method(problem, large, random);
      draw_settings(options, large, random);
      if (file || options.method == "sampling") make_sampling_quick_and_sure(options);
      if (options.method == "sampling") continue;
      if (program && random.below(10) == 0) setups[i].polls = random.below(100);
      options.all =
          program && problem.decisions() <= few_decisions && !large && random.below(12) == 0;
    }
  }
  if (only_method.empty()) return setups;
  setups.resize(large || !(file || program) ? 0 : 1);
  for (Setup& setup : setups) {
    setup.options.method = only_method;
    draw_settings(setup.options, large, random);
    if (only_method == "sampling") make_sampling_quick_and_sure(setup.options);
  }
  return setups;
}

void make_sampling_quick_and_sure(Options& options) {
  options.settings["sampling.effort"] = "0.001";
  options.settings["sampling.confidence"] = "0.999999";
}

std::string flags_of(const Setup& setup) {
  const Options& options = setup.options;
  std::string flags = fmt::format("--method {} --threads {} --seed {}", options.method,
                                  options.threads, options.seed);
  for (const auto& [name, value] : options.settings)
    flags += fmt::format(" --set {}={}", name, value);
  if (options.all) flags += " --all";
  return setup.polls ? fmt::format("{}, stopped at poll {}", flags, *setup.polls) : flags;
}

Result solve_text(const std::string& text, const Setup& setup) {
  const Source source{"case.pl", text};
  if (!setup.polls) return solve(source, setup.options);
  logic::Request request;
  request.every_decision = setup.options.all;
  return optimise(Job(setup.options).load({&source, 1}, request).model,
                  Job(setup.options, *setup.polls));
}

}  // namespace oddsmith::differential
