#include <map>

#include "compile/chances.hpp"
#include "compile/factors/buckets.hpp"
#include "solve/infer/infer.hpp"

namespace oddsmith::inference {
namespace {

/// By effort: about 20 ms, half a second and half a minute.
constexpr std::array most_entries{2e6, 5e7, 3e9};
constexpr std::array most_steps{0.0, 1e7, 3e8};
/// A step of the search takes about as long as so many entries.
constexpr double entries_a_step = 5;
/// With so few units in question, taking them apart costs less than trying them together.
constexpr std::size_t few_units = 4;
constexpr double planning_a_number = 2e-4;

class BeliefSolver {
 public:
  BeliefSolver(const BeliefNetwork& network, Effort effort, const Job& job, const Limits& limits,
               Known& known)
      : network_(network), effort_(effort), job_(job), limits_(limits), known_(known) {}

  void run() {
    std::map<std::uint32_t, std::vector<std::size_t>> by_unit;
    std::vector<std::size_t> all;
    for (std::size_t event = 0; event < network_.events.size(); ++event) {
      if (known_.chances[event]) continue;
      by_unit[network_.events[event].unit].push_back(event);
      all.push_back(event);
    }
    const bool are_few = by_unit.size() <= few_units;
    if (together(all, are_few && !all.empty() ? Effort::slight : effort_)) return;
    if (effort_ == Effort::slight && !are_few) return;
    if (!known_.evidence && !together({}, effort_)) return;
    for (auto unit = by_unit.rbegin(); unit != by_unit.rend() && !known_.is_impossible(); ++unit) {
      const std::vector<std::size_t>& events = unit->second;
      if (events.size() > 1 && together(events, effort_)) continue;
      // One hard query is no reason to give up on the others, once there is no more effort to come.
      if (!std::ranges::all_of(events, [&](std::size_t event) { return as_evidence(event); }) &&
          effort_ != Effort::full)
        return;
    }
  }

 private:
  [[nodiscard]] static std::optional<Known> of_circuit(const Compiled& compiled) {
    Known found(compiled.event_count);
    found.evidence = wide_evidence_chance(compiled, {});
    if (const auto chances = event_chances(compiled, {}))
      std::ranges::copy(*chances, found.chances.begin());
    return found;
  }

  [[nodiscard]] std::optional<Known> by_buckets(const BeliefNetwork& network,
                                                const Elimination& plan) const {
    Buckets buckets(network, plan, limits_);
    Known found(0);
    found.evidence = buckets.weight();
    bool is_sound = !buckets.may_have_lost(1);
    for (const double chance :
         found.is_impossible() || !is_sound ? std::vector<double>() : buckets.chances()) {
      is_sound &= !buckets.may_have_lost(chance);
      if (is_sound) found.chances.emplace_back(chance);
    }
    if (is_sound) return found;
    if (3 * plan.table_entries > static_cast<double>(job_.tuning().compile.max_products))
      return std::nullopt;
    return of_circuit(compile_factors(network, plan, true, limits_));
  }

  [[nodiscard]] std::optional<Known> solve(BeliefNetwork network, Effort effort) const {
    network = reduced(std::move(network), limits_);
    const Elimination plan =
        plan_elimination(network, job_.options().seed, limits_,
                         effort == Effort::slight ? planning_a_number / 100 : planning_a_number);
    const auto level = static_cast<std::size_t>(effort);
    std::optional<Known> found;
    const auto within_memory_limit = [&](const auto& work) {
      const Stop stop = found ? Stop::none : attempt([&] { found = within_memory(work); });
      if (stop != Stop::none && stop != Stop::memory) throw LimitReached(stop);
    };
    const auto search = [&](double steps) -> std::optional<Known> {
      const auto compiled =
          compile_search(network, plan, true, steps, job_.tuning().compile.max_products, limits_);
      return compiled ? of_circuit(*compiled) : std::nullopt;
    };
    const bool fits = plan.table_entries <= most_entries[level];
    // The search gets a part of the time that the buckets are known to take.
    if (plan.table_entries > most_entries[1] && most_steps[level] > 0)
      within_memory_limit([&] {
        return search(std::min(most_steps[level], plan.table_entries / entries_a_step / 4));
      });
    if (fits) within_memory_limit([&] { return by_buckets(network, plan); });
    return found;
  }

  bool together(const std::vector<std::size_t>& events, Effort effort) {
    BeliefNetwork part{network_.units, network_.tables, {}};
    for (const std::size_t event : events) part.events.push_back(network_.events[event]);
    const std::optional<Known> found = solve(std::move(part), effort);
    if (!found) return false;
    known_.evidence = found->evidence;
    for (std::size_t i = 0; i < found->chances.size(); ++i)
      known_.chances[events[i]] = found->chances[i];
    return true;
  }

  /// What a query says rules out values, as evidence does, which a conjunction does most.
  bool as_evidence(std::size_t event) {
    BeliefNetwork part{network_.units, network_.tables, {}};
    part.observe(network_.events[event]);
    const std::optional<Known> found = solve(std::move(part), effort_);
    if (found)
      known_.chances[event] = std::min(found->evidence.value() / known_.evidence.value(), Wide(1));
    return found.has_value();
  }

  const BeliefNetwork& network_;
  Effort effort_;
  const Job& job_;
  const Limits& limits_;
  Known& known_;
};

}  // namespace

void infer_beliefs(const BeliefNetwork& network, Effort effort, const Job& job,
                   const Limits& limits, Known& known) {
  if (!known.is_complete()) BeliefSolver(network, effort, job, limits, known).run();
}

std::optional<Draws> draw_beliefs(const BeliefNetwork& network, std::size_t count, const Job& job) {
  const BeliefNetwork less = reduced(network, job.limits());
  const Elimination plan =
      plan_elimination(less, job.options().seed, job.limits(), planning_a_number);
  if (plan.table_entries > 6 * most_entries[1]) return std::nullopt;
  const Buckets buckets(less, plan, job.limits());
  if (buckets.may_have_lost(1)) return std::nullopt;
  Random random(Random(job.options().seed).next());
  Draws draws;
  while (draws.size() < count && !buckets.weight().is_zero()) {
    job.limits().check();
    const std::vector<std::uint32_t> world = buckets.draw(random);
    std::vector<bool>& holds = draws.emplace_back();
    for (const auto& [unit, values] : less.events)
      holds.push_back(std::ranges::binary_search(values, world[unit]));
  }
  return draws;
}

}  // namespace oddsmith::inference
