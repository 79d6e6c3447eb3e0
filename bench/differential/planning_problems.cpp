// Networks with failing nodes, scenarios, upgrades and requirements, as files and as programs.
#include <fmt/format.h>

#include "api/network.hpp"
#include "network_report.hpp"
#include "oracle/planning.hpp"
#include "setups.hpp"

namespace oddsmith::differential {
namespace {

using oracle::Planning;

class PlanningProblem final : public Problem {
 public:
  /// With a style, it is stated as a program.
  PlanningProblem(Planning planning, std::optional<Random> style)
      : planning_(std::move(planning)),
        style_(style),
        table_(oracle::enumerate(planning_)),
        value_(table_.values.size()),
        sign_(planning_.job == Planning::Job::block ? -1 : 1) {
    for (const double weight : table_.weights) total_ += weight;
    if (planning_.tail < 1) value_.add_values(table_.values, total_);
    for (std::size_t event = 0; event < table_.weights.size() && planning_.tail == 1; ++event)
      value_.add_event(table_.weights[event], table_.holds[event], table_.fails[event]);
  }

  [[nodiscard]] Family family() const override {
    return style_ ? Family::planning_program : Family::planning_file;
  }
  [[nodiscard]] std::size_t decisions() const override { return 2 * planning_.items.size(); }

  [[nodiscard]] std::string text() const override {
    Random style = style_.value_or(Random(0));
    std::string program = oracle::planning_program(planning_, style);
    if (style_) return program;
    constexpr std::array jobs{"spread", "reinforce", "sparsify", "reliability", "block"};
    std::string text = fmt::format(
        "{}, cvar {}, at least {}, terminals {}, pairs", jobs[static_cast<int>(planning_.job)],
        planning_.tail, planning_.at_least.value_or(-1), fmt::join(planning_.terminals, " "));
    for (const auto& [from, to] : planning_.pairs) text += fmt::format(" {}-{}", from, to);
    text += ", roles ";
    for (const Planning::Item& item : planning_.items) text += ".+-"[static_cast<int>(item.role)];
    return text + ", on\n" + program;
  }

  [[nodiscard]] Truth truth() const override {
    Truth truth{sign_ < 0 || planning_.at_least, value_, {}, {}};
    for (std::uint32_t plan = 0; plan < value_.size(); ++plan)
      truth.allowed.push_back(planning_.allows(plan) && planning_.cost(plan) <= planning_.budget);
    truth.constraints = requirements();
    if (!planning_.at_least) return truth;
    truth.constraints.push_back(std::exchange(truth.objective, SumTable(value_.size())));
    truth.constraints.back().lower = *planning_.at_least;
    for (std::size_t item = 0; item < planning_.items.size(); ++item)
      truth.objective.add_decision(planning_.items[item].cost, 1U << item);
    return truth;
  }

  [[nodiscard]] Result solve(const Setup& setup) const override {
    if (style_) return solve_text(text(), setup);
    Options options = setup.options;
    if (planning_.tail < 1) {
      options.method = "auto";
      make_sampling_quick_and_sure(options);
    }
    // A limit asks for a gap of 1%, whatever the effort.
    if (options.settings.contains("sampling.effort") && (options.seed > 0 || planning_.tail < 1))
      options.time_limit.reset();
    constexpr std::array tasks{NetworkTask::spread, NetworkTask::reinforce, NetworkTask::sparsify,
                               NetworkTask::reliability, NetworkTask::block};
    NetworkResult found = run_network(tasks[static_cast<int>(planning_.job)],
                                      oracle::planning_problem(planning_), options);
    found.strategy.clear();
    for (const Pick& pick : found.plan)
      found.strategy.push_back(fmt::format("pick({})", oracle::item_of(planning_, pick)));
    if (found.worth) check_report(position(found.strategy), found);
    return static_cast<const Result&>(found);
  }

  [[nodiscard]] std::uint32_t position(const std::vector<std::string>& strategy) const override {
    std::uint32_t plan = 0;
    for (const std::string& atom : strategy)
      plan |= atom.starts_with("pick(") ? 1U << std::stoul(atom.substr(5)) : 0;
    return plan;
  }

  [[nodiscard]] Problems smaller() const override {
    Problems problems;
    const auto offer = [&](bool applies, const auto& change) {
      if (!applies) return;
      Planning less = planning_;
      change(less);
      problems.push_back(std::make_unique<PlanningProblem>(std::move(less), style_));
    };
    offer(planning_.scenarios.size() > 1, [](Planning& less) {
      less.scenarios = {1};
      for (Planning::Node& node : less.nodes) node.stands.resize(1);
      for (Planning::Edge& edge : less.edges) edge.holds.resize(1);
      for (Planning::Item& item : less.items) item.chances.resize(1);
    });
    offer(planning_.tail < 1, [](Planning& less) { less.tail = 1; });
    for (std::ptrdiff_t i = 0; i < std::ssize(planning_.required); ++i)
      offer(true, [&](Planning& less) { less.required.erase(less.required.begin() + i); });
    for (std::size_t i = 0; i < planning_.items.size(); ++i) {
      offer(planning_.items[i].role != Planning::Role::open,
            [&](Planning& less) { less.items[i].role = Planning::Role::open; });
    }
    return problems;
  }

 private:
  [[nodiscard]] std::vector<SumTable> requirements() const {
    std::vector<SumTable> sums;
    for (const Planning::Required& required : planning_.required) {
      SumTable& sum = sums.emplace_back(value_.size());
      sum.lower = required.level;
      for (std::size_t i = 0; const double share : oracle::shares_of(planning_, required)) {
        sum.add_event(share, table_.holds[required.nodes[i]], table_.fails[required.nodes[i]]);
        ++i;
      }
    }
    return sums;
  }

  [[nodiscard]] double gain(std::uint32_t plan, std::uint32_t over) const {
    return sign_ * static_cast<double>(value_.lead(plan, over));
  }

  /// Or minus infinity, if there is no plan.
  [[nodiscard]] double best_gain(double budget) const {
    const std::vector<SumTable> sums = requirements();
    double best = -HUGE_VAL;
    for (std::uint32_t plan = 0; plan < value_.size(); ++plan) {
      const auto is_kept = [&](const SumTable& sum) {
        return sum.keeps_bounds(plan, SumTable::Reading::strict);
      };
      if (planning_.allows(plan) && planning_.cost(plan) <= budget &&
          std::ranges::all_of(sums, is_kept))
        best = std::max(best, gain(plan, 0));
    }
    return best;
  }

  void check_report(std::uint32_t plan, const NetworkResult& result) const {
    const Worth& worth = result.worth.value();
    const Gain& own = result.gain.value();
    const double room = 1e-11 * total_;
    expect_near("the value", worth.value, value_.value(plan), room, worth.sampled);
    expect_near("the gain", own.value, gain(plan, 0), room, own.sampled);
    expect_near("the cost", result.cost, planning_.cost(plan), 0);
    if (!own.sampled) expect_near("the baseline", own.baseline, value_.value(0), room);
    if (!worth.sampled && sign_ > 0 && planning_.tail == 1)
      expect_near("the loss", worth.loss, value_.shortfall(plan), 1e-10 * value_.shortfall(plan));
    if (own.bound && *own.bound < best_gain(planning_.budget) - room)
      throw Misreport(fmt::format("a plan gains more than the bound, {}", *own.bound));
    for (const CurvePoint& point : result.curve) {
      const double best = value_.value(0) + sign_ * best_gain(point.budget);
      const std::optional<Sampled>& sampled = point.best.sampled;
      const double sure = !sampled ? point.best.value : sign_ > 0 ? sampled->low : sampled->high;
      if (sign_ * (sure - best) > room || sign_ * (best - point.bound) > room) {
        throw Misreport(fmt::format("at a budget of {} the curve has {} to {}, and not {}",
                                    point.budget, sure, point.bound, best));
      }
    }
    if (planning_.importance) check_importance(plan, result);
  }

  void check_importance(std::uint32_t plan, const NetworkResult& result) const {
    std::uint32_t listed = 0;
    for (const Importance& each : result.importance) {
      const std::size_t item = oracle::item_of(planning_, each.item);
      std::uint32_t with = plan;
      for (std::size_t other = 0; other < planning_.items.size(); ++other)
        with &= planning_.are_rivals(item, other) ? ~(1U << other) : ~0U;
      listed |= each.chosen ? 1U << item : 0;
      if (!result.importance_is_sampled)
        expect_near("an effect", each.effect, gain(with | 1U << item, plan & ~(1U << item)),
                    1e-10 * total_);
    }
    if (listed != plan) throw Misreport("the importance marks another plan as chosen");
  }

  Planning planning_;
  std::optional<Random> style_;
  oracle::PlanningValues table_;
  SumTable value_;
  double sign_;
  double total_ = 0;
};

}  // namespace

std::unique_ptr<Problem> draw_planning(Random& random) {
  const std::optional<Random> style =
      random.below(4) == 0 ? std::optional(Random(random.next())) : std::nullopt;
  return std::make_unique<PlanningProblem>(oracle::random_planning(random, style.has_value()),
                                           style);
}

}  // namespace oddsmith::differential
