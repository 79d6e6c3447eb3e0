// General programs, with the oracle's enumeration of their worlds.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <sstream>

#include "numbers.hpp"
#include "oracle/enumeration.hpp"
#include "oracle/programs.hpp"
#include "read/logic/load.hpp"
#include "setups.hpp"

namespace oddsmith::differential {
namespace {

class ProgramProblem final : public Problem {
 public:
  /// Throws: Error if the lines are no program, or leave nothing to optimise.
  explicit ProgramProblem(std::vector<std::string> lines)
      : lines_(std::move(lines)), source_{"case.pl", fmt::format("{}\n", fmt::join(lines_, "\n"))} {
    logic::Request request;
    request.every_decision = true;
    model_ = logic::load({&source_, 1}, request, Limits()).model;
    if (model_.decision_names.empty() || !model_.objective)
      throw usage_error("there is nothing to optimise");
  }

  [[nodiscard]] Family family() const override { return Family::program; }
  [[nodiscard]] std::size_t decisions() const override { return model_.decision_names.size(); }
  [[nodiscard]] std::string text() const override { return source_.text; }
  [[nodiscard]] Result solve(const Setup& setup) const override {
    return solve_text(source_.text, setup);
  }

  [[nodiscard]] Truth truth() const override {
    const std::size_t count = std::size_t{1} << decisions();
    std::vector<oracle::Evaluation> found(count);
    Truth truth{model_.minimize, SumTable(), {}, std::vector<bool>(count)};
    for (std::uint32_t bits = 0; bits < count; ++bits) {
      if (std::popcount(bits) > model_.budget.value_or(32)) continue;
      found[bits] = evaluate(bits);
      truth.allowed[bits] = found[bits].possible;
    }
    truth.objective = tabulate(model_.objective.value_or(Sum()), found);
    for (const Constraint& constraint : model_.constraints) {
      truth.constraints.push_back(tabulate(constraint.sum, found));
      truth.constraints.back().lower = constraint.lower;
      truth.constraints.back().upper = constraint.upper;
    }
    return truth;
  }

  [[nodiscard]] std::uint32_t position(const std::vector<std::string>& strategy) const override {
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < decisions(); ++i) {
      if (std::ranges::binary_search(strategy, model_.decision_names[i])) bits |= 1U << i;
    }
    return bits;
  }

  [[nodiscard]] Problems smaller() const override {
    Problems problems;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      std::vector<std::string> rest = lines_;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
      try {
        problems.push_back(std::make_unique<ProgramProblem>(std::move(rest)));
      } catch (const Error&) {
        continue;  // Another line needs this one.
      }
    }
    return problems;
  }

  /// The lines, with each constraint's bound moved close to the value of one strategy.
  [[nodiscard]] std::vector<std::string> with_tight_bounds(Numbers& numbers, Random& random) const {
    std::vector<std::string> lines = lines_;
    const oracle::Evaluation found = evaluate(random.below(1U << decisions()));
    for (std::size_t i = 0; i < found.constraints.size(); ++i) {
      if (model_.constraints[i].disjunction) continue;
      std::string& line = lines.at(model_.constraints[i].sum.where.line - 1);
      const std::string sum = line.substr(line.find('{'), line.find('}') + 1 - line.find('{'));
      const double bound = numbers.bound_near(
          found.constraints[i], tabulate(model_.constraints[i].sum, {found}).shortfall(0));
      line = random.below(2) == 0 ? fmt::format("{} {}.", bound, sum)
                                  : fmt::format("{} {}.", sum, bound);
    }
    return lines;
  }

 private:
  [[nodiscard]] SumTable tabulate(const Sum& sum,
                                  const std::vector<oracle::Evaluation>& found) const {
    const auto chances = [&](Literal event) {
      std::vector<double> column;
      column.reserve(found.size());
      for (const oracle::Evaluation& each : found)
        column.push_back(each.chances.empty() ? 0
                                              : static_cast<double>(each.chances[event.code()]));
      return column;
    };
    SumTable table(found.size());
    for (const auto [event, weight] : sum.terms) {
      if (event == always) {
        table.add_constant(weight);
      } else {
        table.add_event(weight, chances(event), chances(~event));
      }
    }
    return table;
  }

  [[nodiscard]] oracle::Evaluation evaluate(std::uint32_t bits) const {
    Strategy strategy(decisions());
    for (std::size_t i = 0; i < strategy.size(); ++i) strategy[i] = bits >> i & 1U;
    return oracle::evaluate(model_, strategy);
  }

  std::vector<std::string> lines_;
  Source source_;
  Model model_;
};

/// Replaces the weights, and the probabilities outside disjunctions.
std::string with_numbers(const std::string& line, Numbers& numbers) {
  const bool disjunction = line.find(';') != std::string::npos;
  std::vector<std::string> words;
  std::istringstream stream(line);
  for (std::string word; stream >> word; words.push_back(word)) {
    const std::size_t label_end = word.find("::");
    if (!words.empty() && words.back() == "=>") {
      word = fmt::format("{}.", numbers.weight(std::stod(word)));
    } else if (label_end != std::string::npos && word[0] != '?' && !disjunction) {
      word = fmt::format("{}{}", numbers.chance(std::stod(word)), word.substr(label_end));
    }
  }
  return fmt::format("{}", fmt::join(words, " "));
}

void add_large_constant(std::vector<std::string>& lines, Random& random) {
  for (std::string& line : lines) {
    if (!line.starts_with('#')) continue;
    line.insert(line.find('{') + 1, fmt::format(" base => {}1e{}.", random.below(2) == 0 ? "-" : "",
                                                6 + random.below(15)));
  }
  lines.emplace_back("base.");
}

}  // namespace

std::unique_ptr<Problem> draw_program(Random& random) {
  const oracle::ProgramRecipe recipe{1 + static_cast<int>(random.below(5)), random.below(2) == 0,
                                     random.below(2) == 0, random.below(2) == 0};
  const bool guarded = random.below(3) == 0;
  std::istringstream text(
      (guarded ? oracle::random_guarded_program : oracle::random_program)(random, recipe));
  Numbers numbers(random, true);
  const bool as_drawn = random.below(5) == 0;
  std::vector<std::string> lines;
  for (std::string line; std::getline(text, line);)
    lines.push_back(as_drawn ? line : with_numbers(line, numbers));
  if (random.below(8) == 0) add_large_constant(lines, random);
  auto problem = std::make_unique<ProgramProblem>(std::move(lines));
  if (as_drawn) return problem;
  return std::make_unique<ProgramProblem>(problem->with_tight_bounds(numbers, random));
}

}  // namespace oddsmith::differential
