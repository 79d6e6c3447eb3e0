// Multi-stage problems, with the oracle's enumeration of their policies.
#include <algorithm>
#include <stdexcept>
#include <utility>

#include "api/policy.hpp"
#include "numbers.hpp"
#include "oracle/policies.hpp"
#include "problem.hpp"
#include "solve/policy.hpp"

namespace oddsmith::differential {
namespace {

constexpr double most_policies = 500;
/// About the size of the objective's terms, which may have either sign.
constexpr double objective_scale = 1e3;

class PolicyProblem final : public Problem {
 public:
  explicit PolicyProblem(oracle::StagedProblem staged) : staged_(std::move(staged)) {}

  [[nodiscard]] Family family() const override { return Family::policy; }
  [[nodiscard]] std::size_t decisions() const override { return staged_.variables.size(); }
  [[nodiscard]] std::string text() const override { return staged_.text(); }

  [[nodiscard]] Truth truth() const override {
    oracle::StagedProblem open = staged_;
    for (auto& [condition, threshold] : open.chances) threshold = 0;
    const std::vector<oracle::Verdict> verdicts = oracle::judge_all(open);
    const auto each = [&](auto read) {
      std::vector<double> column(verdicts.size());
      std::ranges::transform(verdicts, column.begin(), read);
      return column;
    };
    Truth truth{staged_.minimize, SumTable(verdicts.size()), {}, {}};
    truth.objective.add_values(each(&oracle::Verdict::objective), objective_scale);
    for (const oracle::Verdict& verdict : verdicts) truth.allowed.push_back(verdict.satisfies);
    for (std::size_t i = 0; i < staged_.chances.size(); ++i) {
      SumTable& sum = truth.constraints.emplace_back(verdicts.size());
      sum.lower = staged_.chances[i].second;
      sum.add_event(1, each([&](const oracle::Verdict& one) { return one.chances[i]; }),
                    each([&](const oracle::Verdict& one) { return one.failures[i]; }));
    }
    return truth;
  }

  /// The strategy is the policy's number.
  [[nodiscard]] Result solve(const Setup& setup) const override {
    const Job job(setup.options, setup.polls.value_or(Limits::Settings().polls));
    const PolicyResult found = solve_policy({"case.pl", text()}, job);
    Result result;
    result.status = found.status;
    result.objective = found.objective;
    result.bound = found.bound;
    result.reason = found.reason;
    result.stopped = found.stopped;
    if (!found.objective) return result;
    const std::optional<std::size_t> number = oracle::policy_number(staged_, found.policy);
    if (!number) throw std::logic_error("a rule of the policy is outside its domain");
    result.strategy = {std::to_string(*number)};
    return result;
  }

  [[nodiscard]] std::uint32_t position(const std::vector<std::string>& strategy) const override {
    return std::stoul(strategy.at(0));
  }

  [[nodiscard]] Problems smaller() const override {
    Problems problems;
    const auto without_each = [&](auto list) {
      for (std::ptrdiff_t i = 0; i < std::ssize(staged_.*list); ++i) {
        oracle::StagedProblem less = staged_;
        (less.*list).erase((less.*list).begin() + i);
        problems.push_back(std::make_unique<PolicyProblem>(std::move(less)));
      }
    };
    without_each(&oracle::StagedProblem::chances);
    without_each(&oracle::StagedProblem::requirements);
    return problems;
  }

 private:
  oracle::StagedProblem staged_;
};

}  // namespace

std::unique_ptr<Problem> draw_policy(Random& random) {
  oracle::StagedProblem staged;
  while (!staged.objective) staged = oracle::random_staged_problem(random.next(), most_policies);
  Numbers numbers(random, false);
  for (auto& variable : staged.variables) {
    std::vector<double>& masses = variable.probabilities;
    if (masses.size() < 2) continue;
    const double both = masses[0] + masses[1];
    masses[0] = both * numbers.chance(masses[0] / both);
    masses[1] = both - masses[0];
  }
  if (random.below(3) != 0) {
    const std::vector<oracle::Verdict> verdicts = oracle::judge_all(staged);
    const std::vector<double>& reached = verdicts[random.below(verdicts.size())].chances;
    for (std::size_t i = 0; i < reached.size(); ++i)
      staged.chances[i].second = std::min(1.0, numbers.bound_near(reached[i], 1 - reached[i]));
  }
  return std::make_unique<PolicyProblem>(std::move(staged));
}

}  // namespace oddsmith::differential
