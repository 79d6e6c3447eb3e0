#include <array>
#include <cmath>
#include <map>
#include <memory>

#include "compile/chances.hpp"
#include "compile/factors/buckets.hpp"
#include "methods/inference/proposal.hpp"
#include "solve/infer/schedule.hpp"

namespace oddsmith::inference {
namespace {

constexpr double most_entries = 3e9;
constexpr double most_entries_to_draw_from = 3e8;
constexpr double most_steps = 3e8;
/// In the units of `Limits::spend`.
constexpr double work_an_entry = 4;
constexpr double work_a_step = 40;
constexpr double work_to_copy_a_table = 80;
constexpr double work_to_plan_a_use = 2000;
/// Elimination is sure to end, so it may overrun a slice by this factor.
constexpr double credit_of_elimination = 16;
constexpr double planning_a_number = 2e-4;
/// To fit each, and the most that drawing from it may take.
constexpr std::array<std::array<double, 2>, 3> work_of_proposals{
    {{2e7, 4e8}, {2e8, 4e9}, {2e9, 1e11}}};

Known of_circuit(const Compiled& compiled) {
  Known found(compiled.event_count);
  found.evidence = wide_evidence_chance(compiled, {});
  if (const auto chances = event_chances(compiled, {}))
    std::ranges::copy(*chances, found.chances.begin());
  return found;
}

/// Most of it goes to the units that are in many tables.
double work_to_plan(const BeliefNetwork& network) {
  std::vector<double> uses(network.units.size());
  double work = 0;
  for (const BeliefNetwork::Table& table : network.tables) {
    for (const std::uint32_t unit : table.scope) work += std::min(++uses[unit], work_to_plan_a_use);
  }
  return work;
}

/// A network with some events, ready to be summed out.
class Question {
 public:
  Question(BeliefNetwork network, const Job& job, const Limits& limits)
      : network_(reduced(std::move(network), limits)),
        plan_(plan_elimination(network_, job.options().seed, limits, planning_a_number)),
        most_products_(job.tuning().compile.max_products) {}

  [[nodiscard]] bool is_hopeless() const { return !may_eliminate_ && !may_search_; }

  [[nodiscard]] std::optional<Known> answer(double work, const Limits& limits) {
    const double needed = may_eliminate_ ? work_an_entry * plan_.table_entries : unlimited;
    std::optional<Known> found;
    const auto within_memory_limit = [&](bool& may_go_on, const auto& way) {
      const Stop stop = attempt([&] { found = way(); });
      may_go_on &= stop == Stop::none;
      if (stop != Stop::none && stop != Stop::memory) throw LimitReached(stop);
    };
    if (may_eliminate_ && needed <= credit_of_elimination * work) {
      within_memory_limit(may_eliminate_, [&] { return by_buckets(limits); });
      may_eliminate_ = false;
    }
    if (found || !may_search_) return found;
    within_memory_limit(may_search_, [&] { return by_search(work / work_a_step, limits); });
    may_search_ &= work / work_a_step < most_steps;
    return found;
  }

 private:
  [[nodiscard]] std::optional<Known> by_search(double steps, const Limits& limits) const {
    const auto compiled =
        compile_search(network_, plan_, true, std::min(steps, most_steps), most_products_, limits);
    return compiled ? std::optional(of_circuit(*compiled)) : std::nullopt;
  }

  [[nodiscard]] std::optional<Known> by_buckets(const Limits& limits) const {
    Buckets buckets(network_, plan_, limits);
    Known found(0);
    found.evidence = buckets.weight();
    bool is_sound = !buckets.may_have_lost(1);
    for (const double chance :
         found.is_impossible() || !is_sound ? std::vector<double>() : buckets.chances()) {
      is_sound &= !buckets.may_have_lost(chance);
      if (is_sound) found.chances.emplace_back(chance);
    }
    if (is_sound) return found;
    if (3 * plan_.table_entries > static_cast<double>(most_products_)) return std::nullopt;
    return of_circuit(compile_factors(network_, plan_, true, limits));
  }

  BeliefNetwork network_;
  Elimination plan_;
  std::size_t most_products_;
  bool may_eliminate_ = plan_.table_entries <= most_entries;
  bool may_search_ = true;
};

class BeliefSolver {
 public:
  BeliefSolver(const BeliefNetwork& network, Wide settled, const Job& job, const Limits& limits,
               Known& known)
      : network_(network), settled_(settled), job_(job), limits_(limits), known_(known) {}

  bool together(double work) {
    if (!whole_) whole_.emplace(network_, job_, limits_);
    const std::optional<Known> found = whole_->answer(work, limits_);
    if (!found) return !whole_->is_hopeless();
    known_.evidence = found->evidence.value() * settled_;
    std::ranges::copy(found->chances, known_.chances.begin());
    return false;
  }

  /// The evidence, and then the events of one unit at a time. A hard one waits for a longer slice.
  bool apart(double work, const Limits& slice) {
    if (!weight_) {
      if (!evidence_) evidence_.emplace(part_with({}), job_, limits_);
      const std::optional<Known> found = evidence_->answer(work, limits_);
      if (!found) return !evidence_->is_hopeless();
      weight_ = found->evidence;
      known_.evidence = weight_.value() * settled_;
    }
    std::map<std::uint32_t, std::vector<std::size_t>> by_unit;
    for (std::size_t event = 0; event < network_.events.size(); ++event) {
      if (!known_.chances[event]) by_unit[network_.events[event].unit].push_back(event);
    }
    bool has_hope = false;
    for (const auto& [unit, events] : by_unit) {
      if (known_.is_impossible()) break;
      slice.spend(work_to_copy_a_table * static_cast<double>(network_.tables.size()));
      has_hope |= ask(events, work / std::min(16.0, static_cast<double>(by_unit.size())));
    }
    return has_hope;
  }

 private:
  [[nodiscard]] BeliefNetwork part_with(const std::vector<std::size_t>& events) const {
    BeliefNetwork part{network_.units, network_.tables, {}};
    for (const std::size_t event : events) part.events.push_back(network_.events[event]);
    return part;
  }

  /// A single event is put as evidence, which rules out values, as a conjunction does most.
  /// Returns whether more work could answer them.
  bool ask(const std::vector<std::size_t>& events, double work) {
    BeliefNetwork part = part_with(events);
    if (events.size() == 1) part.observe(std::exchange(part.events, {})[0]);
    Question question(std::move(part), job_, limits_);
    const std::optional<Known> found = question.answer(work, limits_);
    if (!found) return !question.is_hopeless();
    if (events.size() == 1)
      known_.chances[events[0]] = std::min(found->evidence.value() / weight_.value(), Wide(1));
    for (std::size_t i = 0; i < found->chances.size(); ++i)
      known_.chances[events[i]] = found->chances[i];
    return false;
  }

  const BeliefNetwork& network_;
  Wide settled_;
  const Job& job_;
  const Limits& limits_;
  Known& known_;
  std::optional<Question> whole_;
  std::optional<Question> evidence_;
  std::optional<Wide> weight_;
};

std::vector<bool> events_in(std::span<const std::uint32_t> world, const BeliefNetwork& network) {
  std::vector<bool> holds;
  for (const BeliefNetwork::Event& event : network.events) holds.push_back(event.holds_in(world));
  return holds;
}

/// A better proposal is fitted whenever drawing from the last would take longer than that. Nothing
/// if even the best keeps too few.
std::optional<Draws> draw_proposals(const BeliefNetwork& network, std::size_t count,
                                    const Job& job) {
  Random random(Random(job.options().seed).next());
  Draws draws;
  for (const auto [fitting, patience] : work_of_proposals) {
    Proposal proposal(network, fitting, random.next(), job.limits());
    double expected = 0;
    for (double work = 0; work < fitting || work * static_cast<double>(count) < patience * expected;
         work += proposal.work()) {
      const double chance = std::exp(proposal.draw());
      expected += chance;
      if (random.uniform() < chance) draws.push_back(events_in(proposal.world(), network));
      if (draws.size() == count) return draws;
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Way> ways_by_tables(const BeliefNetwork& network, Wide settled, const Job& job,
                                const Limits& limits, Known& known) {
  const auto solver = std::make_shared<BeliefSolver>(network, settled, job, limits, known);
  const double planning = work_to_plan(network);
  Way apart{[solver](double work, const Limits& slice) { return solver->apart(work, slice); },
            planning};
  if (network.events.size() <= 1) return {apart};
  apart.debt *= 2;
  return {{[solver](double work, const Limits&) { return solver->together(work); }, planning},
          apart};
}

void infer_beliefs(const BeliefNetwork& network, const Job& job, const Limits& limits,
                   Known& known) {
  take_turns(ways_by_tables(network, Wide(1), job, limits, known), known, limits);
}

std::optional<Draws> draw_beliefs(const BeliefNetwork& network, std::size_t count, const Job& job) {
  const BeliefNetwork less = reduced(network, job.limits());
  const Elimination plan =
      plan_elimination(less, job.options().seed, job.limits(), planning_a_number);
  if (plan.table_entries > most_entries_to_draw_from) return draw_proposals(less, count, job);
  const Buckets buckets(less, plan, job.limits());
  if (buckets.may_have_lost(1)) return std::nullopt;
  Random random(Random(job.options().seed).next());
  Draws draws;
  while (draws.size() < count && !buckets.weight().is_zero()) {
    job.limits().check();
    draws.push_back(events_in(buckets.draw(random), less));
  }
  return draws;
}

}  // namespace oddsmith::inference
