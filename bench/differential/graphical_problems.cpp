// Influence diagrams and likeliest assignments, with an enumeration of their worlds.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "problem.hpp"
#include "read/graphical/graphical.hpp"
#include "solve/infer/infer.hpp"
#include "solve/influence.hpp"

namespace oddsmith::differential {
namespace {

constexpr std::uint32_t variable_count = 8;
constexpr std::size_t most_slots = 9;
constexpr double utility_scale = 1e3;

/// A variable with two states, or a utility. Bit i of a world is the state of variable i.
struct DiagramNode {
  std::string type;
  std::vector<std::uint32_t> parents = {};
  std::vector<double> numbers = {};  ///< By case: the chance of state 1, or the utility.

  [[nodiscard]] std::uint32_t case_in(std::uint32_t world) const {
    std::uint32_t at = 0;
    for (const std::uint32_t parent : parents) at = 2 * at + (world >> parent & 1U);
    return at;
  }
};

/// Without decisions, the states of the first `asked` variables are sought, given that the last has
/// state 1.
class GraphicalProblem final : public Problem {
 public:
  explicit GraphicalProblem(Random& random)
      : asked_(random.below(2) * (1 + random.below(variable_count))) {
    for (std::uint32_t own = 0; own < variable_count + (asked_ == 0 ? 3 : 0); ++own)
      add_node(own, random);
    if (asked_ == 0 && random.below(2) == 0)
      required_ = {random.below(variable_count), random.uniform()};
  }

  [[nodiscard]] Family family() const override { return Family::graphical; }
  [[nodiscard]] std::size_t decisions() const override { return asked_ + slots_; }

  [[nodiscard]] std::string text() const override {
    std::string text = fmt::format("<BIF><!-- asked: {} --><NETWORK>\n", asked_);
    if (required_)
      text += fmt::format("<!-- required: {}=1 {} -->\n", required_->first, required_->second);
    for (std::size_t own = 0; const auto& [type, parents, numbers] : nodes_) {
      text += fmt::format(
          "<VARIABLE "
          "TYPE='{}'><NAME>{}</NAME><OUTCOME>0</OUTCOME><OUTCOME>1</OUTCOME></VARIABLE>\n",
          type, own);
      text += fmt::format("<DEFINITION><FOR>{}</FOR>", own++);
      for (const std::uint32_t parent : parents) text += fmt::format("<GIVEN>{}</GIVEN>", parent);
      text += "<TABLE>";
      for (const double number : numbers)
        text += type == "utility" ? fmt::format("{} ", number)
                                  : fmt::format("{} {} ", 1 - number, number);
      text += "</TABLE></DEFINITION>\n";
    }
    return text + "</NETWORK></BIF>\n";
  }

  [[nodiscard]] Truth truth() const override {
    const std::size_t count = std::size_t{1} << decisions();
    std::vector<double> values(count);
    std::vector<double> holds(count);
    std::vector<double> fails(count);
    for (std::uint32_t world = 0; world < 1U << variable_count; ++world) {
      const auto [chance, utility, slots, choices] = outcome_of(world);
      if (asked_ > 0) values[world % count] += world >> (variable_count - 1) == 1 ? chance : 0;
      for (std::uint32_t policy = 0; asked_ == 0 && policy < count; ++policy) {
        if ((policy & slots) != choices) continue;
        values[policy] += chance * utility;
        if (required_) ((world >> required_->first & 1U) != 0 ? holds : fails)[policy] += chance;
      }
    }
    Truth truth{false, SumTable(count), {}, {}};
    truth.objective.add_values(values, asked_ > 0 ? 1 : utility_scale);
    for (const double value : values) truth.allowed.push_back(asked_ == 0 || value > 0);
    if (!required_) return truth;
    truth.constraints.emplace_back(count).lower = required_->second;
    truth.constraints.back().add_event(1, holds, fails);
    return truth;
  }

  /// The strategy has a digit for each slot, or each variable that is asked for.
  [[nodiscard]] Result solve(const Setup& setup) const override {
    const Job job(setup.options, setup.polls.value_or(Limits::Settings().polls));
    InfluenceProblem problem{{"case.bifxml", text()}};
    if (asked_ > 0) return likeliest(problem.diagram, job);
    if (required_) problem.require = {{fmt::format("{}=1", required_->first), required_->second}};
    auto [result, policy] = solve_influence(problem, job);
    std::ranges::sort(policy, {}, [](const DecisionTable& table) { return table.decision.name; });
    for (const DecisionTable& table : policy) {
      for (const std::uint32_t choice : table.choices)
        result.strategy.push_back(std::to_string(choice));
    }
    return result;
  }

  [[nodiscard]] std::uint32_t position(const std::vector<std::string>& strategy) const override {
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < strategy.size(); ++i) bits |= (strategy[i] == "1" ? 1U : 0U) << i;
    return bits;
  }

  [[nodiscard]] Problems smaller() const override { return {}; }

 private:
  /// A policy leads to the world if it has these choices in these slots.
  struct WorldOutcome {
    double chance = 1;
    double utility = 0;
    std::uint32_t slots = 0;
    std::uint32_t choices = 0;
  };

  void add_node(std::uint32_t own, Random& random) {
    DiagramNode& node =
        nodes_.emplace_back(DiagramNode{own < variable_count ? "nature" : "utility"});
    for (std::uint32_t other = 0; other < std::min(own, variable_count); ++other) {
      if (node.parents.size() < 3 && random.below(std::min(own, variable_count)) < 2)
        node.parents.push_back(other);
    }
    const std::size_t cases = std::size_t{1} << node.parents.size();
    if (asked_ == 0 && own < variable_count && slots_ + cases <= most_slots &&
        (random.below(3) == 0 || (slots_ == 0 && own > 3))) {
      node.type = "decision";
      slots_ += cases;
    }
    while (node.type != "decision" && node.numbers.size() < cases)
      node.numbers.push_back(own < variable_count ? random.below(9) / 8.0
                                                  : random.below(70) - 20.0);
  }

  [[nodiscard]] WorldOutcome outcome_of(std::uint32_t world) const {
    WorldOutcome outcome;
    for (std::uint32_t own = 0, first = 0; const DiagramNode& node : nodes_) {
      const std::uint32_t state = world >> own++ & 1U;
      const std::uint32_t at = node.case_in(world);
      if (node.type == "utility") outcome.utility += node.numbers[at];
      if (node.type == "nature")
        outcome.chance *= state == 1 ? node.numbers[at] : 1 - node.numbers[at];
      if (node.type != "decision") continue;
      outcome.slots |= 1U << (first + at);
      outcome.choices |= state << (first + at);
      first += 1U << node.parents.size();
    }
    return outcome;
  }

  [[nodiscard]] Result likeliest(const Source& source, const Job& job) const {
    BeliefNetwork network = graphical::read_network(source, {}, job.limits()).beliefs;
    network.observe({variable_count - 1, {1}});
    for (std::uint32_t own = 0; own < asked_; ++own) network.events.push_back({own, {1}});
    const auto [holds, found] = inference::likeliest_case(network, asked_ == variable_count, job);
    Result result;
    result.status = found.status;
    result.objective = std::pow(10.0, found.log10_probability);
    result.bound = std::pow(10.0, found.bound);
    if (holds.empty()) result.objective.reset();
    for (const bool each : holds) result.strategy.emplace_back(each ? "1" : "0");
    return result;
  }

  std::uint32_t asked_;
  std::vector<DiagramNode> nodes_;
  std::size_t slots_ = 0;
  std::optional<std::pair<std::uint32_t, double>> required_;
};

}  // namespace

std::unique_ptr<Problem> draw_graphical(Random& random) {
  return std::make_unique<GraphicalProblem>(random);
}

}  // namespace oddsmith::differential
