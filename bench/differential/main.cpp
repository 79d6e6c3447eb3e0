// usage: differential [--planning] CASES [FIRST_SEED [METHOD]]. docs/testing.md describes the run.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <map>
#include <string_view>
#include <utility>

#include "judge.hpp"
#include "setups.hpp"

namespace oddsmith::differential {
namespace {

/// Written before each case, as a signal handler cannot format.
std::array<char, 48> crash_note{};

void report_crash(int signal) {
  std::signal(signal, SIG_DFL);
  const std::string_view note(crash_note.data());
  if (write(STDERR_FILENO, note.data(), note.size()) < 0) _exit(1);
  std::raise(signal);
}

/// Drops parts of the problem, one at a time, for as long as the same kind of fault shows.
void shrink(std::unique_ptr<Problem>& problem, Fault& fault) {
  if (fault.kind == "no proof") return;  // Each try could take the whole time limit.
  for (bool shrunk = true; std::exchange(shrunk, false);) {
    for (std::unique_ptr<Problem>& smaller : problem->smaller()) {
      std::optional<Fault> again = judge(*smaller, fault.setups).fault;
      if (!again || again->kind != fault.kind) continue;
      problem = std::move(smaller);
      fault = std::move(*again);
      shrunk = true;
      break;
    }
  }
}

class Run {
 public:
  Run(std::string only_method, bool only_planning)
      : only_method_(std::move(only_method)), only_planning_(only_planning) {}

  void try_case(std::uint64_t seed) {
    std::snprintf(crash_note.data(), crash_note.size(), "crash at seed %s\n",
                  std::to_string(seed).c_str());
    const std::clock_t start = std::clock();
    Random random(seed);
    const std::uint32_t share = only_planning_ ? 60 : random.below(100);
    const bool large = share >= 97;
    auto problem = share < 6    ? draw_graphical(random)
                   : share < 31 ? draw_program(random)
                   : share < 56 ? draw_network_program(random, false)
                   : share < 68 ? draw_planning(random)
                   : share < 78 ? draw_policy(random)
                   : share < 97 ? draw_network_file(random, false)
                   : share < 99 ? draw_network_program(random, true)
                                : draw_network_file(random, true);
    const std::vector<Setup> setups = draw_setups(*problem, large, only_method_, random);
    Verdict verdict = judge(*problem, setups);

    constexpr std::array names{"programs",      "network programs", "planning programs",
                               "network files", "planning files",   "itemsets",
                               "policies",      "graphical models"};
    const std::string family =
        fmt::format("{}{}", large ? "large " : "", names[static_cast<int>(problem->family())]);
    ++counts_["cases: " + family];
    microseconds_[family] += (std::clock() - start) * 1'000'000 / CLOCKS_PER_SEC;
    for (std::size_t i = 0; i < verdict.results.size(); ++i) count(setups[i], verdict.results[i]);
    if (!verdict.fault) return;

    Fault& fault = *verdict.fault;
    ++faults_;
    shrink(problem, fault);
    fmt::print("FAULT at seed {}: {}: {}\n", seed, fault.kind, fault.detail);
    for (const Setup& setup : fault.setups) fmt::print("with {}\n", flags_of(setup));
    fmt::print("{}\n", problem->text());
    std::fflush(stdout);
  }

  /// Returns whether there was no fault.
  [[nodiscard]] bool summarise() const {
    for (const auto& [name, count] : counts_) fmt::print("{:>9}  {}\n", count, name);
    for (const auto& [name, time] : microseconds_)
      fmt::print("{:>9}  processor seconds: {}\n", time / 1'000'000, name);
    fmt::print("{:>9}  faults\n", faults_);
    return faults_ == 0;
  }

 private:
  void count(const Setup& setup, const std::optional<Result>& result) {
    ++counts_[result ? "solves: judged" : "solves: declined"];
    if (!result) return;
    ++counts_["method: " + (result->method == "clusters" ? result->method : setup.options.method)];
    if (!result->stats.diagram.empty()) ++counts_["diagram: " + result->stats.diagram];
    ++counts_[fmt::format("threads: {}", setup.options.threads)];
    if (result->sampled) ++counts_["solves: sampled"];
    if (result->solutions) ++counts_["solves: lists"];
    if (!result->stopped.empty()) ++counts_["solves: stopped early"];
    if (result->status == Status::infeasible) ++counts_["solves: infeasible"];
  }

  std::string only_method_;
  bool only_planning_;
  std::map<std::string, std::uint64_t> counts_;
  std::map<std::string, std::uint64_t> microseconds_;
  std::uint64_t faults_ = 0;
};

bool parse(std::string_view text, std::uint64_t& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size();
}

}  // namespace
}  // namespace oddsmith::differential

int main(int argc, char** argv) try {
  using namespace oddsmith::differential;
  std::uint64_t cases = 0;
  std::uint64_t first = 0;
  const bool only_planning = argc > 1 && std::string_view(argv[1]) == "--planning";
  if (only_planning) --argc, ++argv;
  if (argc < 2 || argc > 4 || !parse(argv[1], cases) || (argc > 2 && !parse(argv[2], first))) {
    std::fputs("usage: differential [--planning] CASES [FIRST_SEED [METHOD]]\n", stderr);
    return 2;
  }
  for (const int signal : {SIGABRT, SIGFPE, SIGSEGV}) std::signal(signal, &report_crash);
  Run run(argc > 3 ? argv[3] : "", only_planning);
  for (std::uint64_t i = 0; i < cases; ++i) run.try_case(first + i);
  return run.summarise() ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s%s\n", oddsmith::differential::crash_note.data(), error.what());
  return 1;
}
