#include "methods/elimination/induction.hpp"

#include <cfenv>
#include <numeric>

#include "compile/elimination.hpp"
#include "methods/elimination/pool.hpp"
#include "support/refusal.hpp"

namespace oddsmith::elimination {
namespace {

/// What a sum of probabilities may be off by, and a sum of utilities that were shifted.
constexpr double rounding_of_chances = 2e-14;
constexpr double rounding_of_shifts = 4e-16;
constexpr double most_entries = 3e8;
/// Utilities travel apart, unless they are this small together.
constexpr double small_table = 64;
/// Added to the rank of a step that is to wait for all others.
constexpr double last_resort = 1e6;

struct TooWide {};

Potential potential_of(const BeliefNetwork::Table& table) {
  return {table.scope, {table.entries.begin(), table.entries.end()}};
}

}  // namespace

/// At each step, a completion is worth at most the mean of the utilities' sum over the units that
/// are left, in which a world weighs as the product of the chances and of its policy.
class Induction::Pass {
 public:
  Pass(const Induction& owner, const Policy& partial, double entries)
      : owner_(owner),
        diagram_(owner.diagram_),
        potentials_(owner.potentials_),
        partial_(partial),
        entries_(entries),
        states_(diagram_.beliefs.units.size()),
        chances_(states_.size()),
        utilities_(states_.size()),
        queue_(states_.size()) {
    outlook_.slack.resize(partial.size());
    for (std::uint32_t index = 0; index < diagram_.decisions.size(); ++index) add_decision(index);
    for (const Potential& table : owner.chances_) put_chance(settled(table));
  }

  void add(const Potential& utility, double weight) {
    Potential own = settled(utility);
    for (double& entry : own.entries) entry *= weight;
    put_utility(std::move(own));
  }

  Outlook run() && {
    for (std::uint32_t unit = 0; unit < states_.size(); ++unit) rank(unit);
    eliminate_chance();
    eliminate_decisions();
    outlook_.bound =
        is_possible_ ? static_cast<double>(total_) + rounding_of_shifts * shifts_ : -unlimited;
    guess();
    return std::move(outlook_);
  }

 private:
  struct State {
    std::uint32_t decision = open;  // Its number, while it is open.
    std::uint32_t value = open;     // If it is a decision without parents, once that is made.
    std::uint32_t watchers = 0;     // The open decisions that it is a parent of.
    std::uint32_t last_chance = 0;  // The step at which it was last in a table of chances.
    bool waits = false;
    bool is_gone = false;
  };
  /// What a decision was made on.
  struct Record {
    std::uint32_t decision;
    std::vector<Potential> parts;
  };

  [[nodiscard]] bool is_open(std::uint32_t unit) const { return states_[unit].decision != open; }
  /// Whether it is an open decision that is the same in all worlds.
  [[nodiscard]] bool is_constant(std::uint32_t unit) const {
    return is_open(unit) && parents(unit).empty();
  }
  [[nodiscard]] const Scope& parents(std::uint32_t unit) const {
    return diagram_.decisions[states_[unit].decision].parents;
  }
  [[nodiscard]] bool is_ready(std::uint32_t unit) const {
    return is_open(unit) && !states_[unit].is_gone && states_[unit].watchers == 0 &&
           chances_.with(unit).empty();
  }

  /// A table over the parents and then the unit: `allowed` where the policy may go, else `barred`.
  [[nodiscard]] Potential rule_of(std::uint32_t index, double allowed, double barred) const {
    const auto& [unit, its_parents] = diagram_.decisions[index];
    Potential rule = potentials_.filled(united(its_parents, {unit}), barred);
    const std::size_t first = owner_.first_slots_[index];
    const std::size_t count = owner_.first_slots_[index + 1] - first;
    for (std::size_t value = 0; value < potentials_.values(unit); ++value) {
      for (std::size_t slot = 0; slot < count; ++slot) {
        if (partial_[first + slot] == open || partial_[first + slot] == value)
          rule.entries[slot + count * value] = allowed;
      }
    }
    return settled(std::move(rule));
  }

  [[nodiscard]] std::span<const std::uint32_t> slots_of(std::uint32_t index) const {
    return std::span(partial_).subspan(owner_.first_slots_[index],
                                       owner_.first_slots_[index + 1] - owner_.first_slots_[index]);
  }

  void add_decision(std::uint32_t index) {
    const auto& [unit, its_parents] = diagram_.decisions[index];
    if (std::ranges::count(slots_of(index), open) > 0) {
      states_[unit].decision = index;
      for (const std::uint32_t parent : its_parents) ++states_[parent].watchers;
      if (!its_parents.empty()) informed_.push_back(unit);
    } else if (its_parents.empty()) {
      states_[unit].value = slots_of(index)[0];
    } else {
      put_chance(rule_of(index, 1, 0));
    }
  }

  [[nodiscard]] Potential settled(Potential table) const {
    for (std::size_t axis = table.scope.size(); axis-- > 0;) {
      const std::uint32_t value = states_[table.scope[axis]].value;
      if (value != open) potentials_.fix(table, table.scope[axis], value);
    }
    return table;
  }

  /// Only its ratios matter.
  void put_chance(Potential table) {
    potentials_.drop_idle(table, rounding_of_chances);
    const double most = std::ranges::max(table.entries);
    is_possible_ &= most > 0;
    if (table.scope.empty()) return;
    if (most < 0x1p-20 || most > 0x1p20) {
      for (double& entry : table.entries) entry /= most;
    }
    chances_.put(std::move(table));
  }

  void put_utility(Potential table) {
    potentials_.drop_idle(table, 0);
    if (table.scope.empty()) total_ += table.entries[0];
    if (!table.scope.empty()) utilities_.put(std::move(table));
  }

  /// The entries of the largest table that summing the unit out leaves, and the sum of what all
  /// gain.
  [[nodiscard]] std::pair<double, double> cost_of(std::uint32_t unit, const Scope& around) const {
    const double values = potentials_.values(unit);
    double largest = potentials_.size_of(around) / values;
    double growth = chances_.with(unit).size() > 1 ? largest : 0;
    for (const Potential* table : utilities_.with(unit)) {
      const double size = potentials_.size_of(united(table->scope, around)) / values;
      largest = std::max(largest, size);
      growth += size - static_cast<double>(table->entries.size());
    }
    return {largest, growth};
  }

  /// A unit with children goes early only if that ties no decision up in a table of chances.
  void rank(std::uint32_t unit) {
    const State& state = states_[unit];
    if (state.is_gone || is_open(unit) || state.watchers > 0 || state.value != open) return;
    const Scope around = chances_.around(unit);
    const auto [largest, growth] = cost_of(unit, around);
    const bool waits = chances_.with(unit).size() > 1 &&
                       (largest > entries_ || std::ranges::any_of(around, [&](std::uint32_t each) {
                          return is_open(each);
                        }));
    const double size = std::copysign(std::log2(1 + std::abs(growth)), growth);
    queue_.rank(unit, (waits ? last_resort : 0) + 2000 + size);
    states_[unit].waits = waits;
  }

  void sum_out(std::uint32_t unit) {
    const Scope around = united(chances_.around(unit), {unit});
    if (cost_of(unit, around).first * potentials_.values(unit) > most_entries) throw TooWide();
    const Scope touched = united(utilities_.around(unit), around);
    Potential joint = potentials_.filled(around, 1);
    std::feclearexcept(FE_UNDERFLOW);
    for (const Potential& table : chances_.take(unit)) potentials_.multiply(joint, table);
    if (std::fetestexcept(FE_UNDERFLOW) != 0)
      throw Refusal("some probabilities are too small for its tables");
    Potential rest = potentials_.sums(joint, without(around, unit));
    potentials_.align(joint, rest.scope, [&](std::size_t i, std::size_t j) {
      joint.entries[i] =
          rest.entries[j] > 0 ? joint.entries[i] / rest.entries[j] : 1.0 / potentials_.values(unit);
    });
    for (Potential& table : summed(utilities_.take(unit), around, small_table, potentials_)) {
      potentials_.multiply(table, joint);
      put_utility(potentials_.sums(table, without(table.scope, unit)));
    }
    put_chance(std::move(rest));
    ++steps_;
    for (const std::uint32_t other : around) states_[other].last_chance = steps_;
    finish(unit, touched);
  }

  void finish(std::uint32_t unit, const Scope& touched) {
    owner_.limits_.spend(3000);
    states_[unit].is_gone = true;
    for (const std::uint32_t other : touched) rank(other);
  }

  /// The units of the part that the decision may not see.
  [[nodiscard]] Scope unseen(std::uint32_t unit, Scope scope) const {
    std::erase_if(scope, [&](std::uint32_t other) {
      return other == unit || is_constant(other) || std::ranges::count(parents(unit), other) > 0;
    });
    return scope;
  }

  [[nodiscard]] Potential means(const Potential& whole, Scope kept) const {
    Potential part = potentials_.sums(whole, std::move(kept));
    const double count =
        static_cast<double>(whole.entries.size()) / static_cast<double>(part.entries.size());
    for (double& entry : part.entries) entry /= count;
    return part;
  }

  /// Makes the best choice in each case of the other units of its utilities.
  void decide(std::uint32_t unit) {
    const std::uint32_t index = states_[unit].decision;
    const Scope touched = united(utilities_.around(unit), parents(unit));
    const bool is_partial = std::ranges::count(slots_of(index), open) < std::ssize(slots_of(index));
    const Potential barriers = is_partial ? rule_of(index, 0, -unlimited) : Potential{{unit}, {}};
    const bool sees_all = !is_constant(unit) && unseen(unit, touched).empty();
    const bool fits = potentials_.size_of(touched) <= most_entries;
    Record& record = records_.emplace_back(Record{
        index,
        summed(utilities_.take(unit), barriers.scope,
               sees_all && fits ? unlimited : entries_ * potentials_.values(unit), potentials_)});
    shifts_ += match(record.parts, potentials_, [&](const Potential& part) {
      return unseen(unit, part.scope).empty() ? potentials_.maxima(part, {unit})
                                              : means(part, {unit});
    });
    for (Potential& part : record.parts) {
      if (is_partial) potentials_.add(part, barriers);
      Potential best = potentials_.maxima(part, without(part.scope, unit));
      if (record.parts.size() > 1 || !unseen(unit, part.scope).empty())
        blame(unit, part, best, record.parts.size() > 1);
      put_utility(std::move(best));
    }
    for (const std::uint32_t parent : parents(unit)) --states_[parent].watchers;
    std::erase(informed_, unit);
    finish(unit, touched);
  }

  /// Notes what the decision gained by seeing too much. That is on its own slots, and on the
  /// decisions that crowded it out.
  void blame(std::uint32_t unit, const Potential& part, const Potential& best, bool is_split) {
    Scope seen = part.scope;
    const Scope hidden = unseen(unit, seen);
    std::erase_if(seen, [&](std::uint32_t other) {
      return std::ranges::count(hidden, other) > 0 ||
             (is_split && other != unit && is_constant(other));
    });
    const Potential blind = potentials_.maxima(means(part, seen), without(seen, unit));
    Potential gain = means(best, blind.scope);
    potentials_.add(gain, blind, -1);
    if (!is_split && is_blind_choice_best(unit, part, best, seen)) return;
    outlook_.is_exact = false;
    Potential by_slot = potentials_.filled(united(parents(unit), gain.scope), 0);
    potentials_.add(by_slot, gain);
    by_slot = means(by_slot, parents(unit));
    const std::size_t first = owner_.first_slots_[states_[unit].decision];
    double total = 0;
    for (std::size_t slot = 0; slot < by_slot.entries.size(); ++slot) {
      const double own =
          std::isfinite(by_slot.entries[slot]) ? std::max(by_slot.entries[slot], 1e-300) : 1e-300;
      outlook_.slack[first + slot] += own;
      total += own;
    }
    for (const std::uint32_t other : best.scope) {
      if (is_constant(other)) outlook_.slack[owner_.first_slots_[states_[other].decision]] += total;
    }
  }

  /// Whether in each case of what is seen, one choice is the best whatever the rest.
  [[nodiscard]] bool is_blind_choice_best(std::uint32_t unit, Potential part, const Potential& best,
                                          const Scope& seen) const {
    potentials_.align(part, best.scope, [&](std::size_t i, std::size_t j) {
      part.entries[i] = part.entries[i] == best.entries[j] ? 0 : -1;
    });
    return std::ranges::min(
               potentials_.maxima(potentials_.sums(part, seen), without(seen, unit)).entries) == 0;
  }

  /// Of those in the unit's large utilities, the one whose effects lie furthest ahead.
  [[nodiscard]] std::optional<std::uint32_t> crowding(std::uint32_t unit) const {
    const Scope around = chances_.around(unit);
    std::optional<std::uint32_t> found;
    for (const Potential* table : utilities_.with(unit)) {
      if (potentials_.size_of(united(table->scope, around)) <= entries_ * potentials_.values(unit))
        continue;
      for (const std::uint32_t other : table->scope) {
        if (is_constant(other) && is_ready(other) &&
            (!found || states_[other].last_chance < states_[*found].last_chance))
          found = other;
      }
    }
    return found;
  }

  /// Sums out what the decision cannot see, as far as the tables allow, and then makes it.
  void decide_informed(std::uint32_t unit) {
    for (;;) {
      std::optional<std::pair<double, std::uint32_t>> next;
      const Scope around = utilities_.around(unit);
      const double room = std::max(entries_, potentials_.size_of(united(parents(unit), {unit})));
      for (const std::uint32_t other : unseen(unit, around)) {
        if (is_open(other) || states_[other].watchers > 0) continue;
        const std::pair cost(cost_of(other, chances_.around(other)).first, other);
        if (cost.first <= room) next = std::min(cost, next.value_or(cost));
      }
      if (!next) break;
      sum_out(next->second);
    }
    // Its descendants are gone, so it changes these by rounding alone.
    for (Potential& table : chances_.take(unit)) {
      potentials_.fix(table, unit, 0);
      put_chance(std::move(table));
    }
    decide(unit);
  }

  void eliminate_chance() {
    for (;;) {
      const std::optional<std::uint32_t> unit = queue_.next();
      if (unit && states_[*unit].is_gone) continue;
      const bool waits = !unit || states_[*unit].waits;
      if (!informed_.empty() &&
          (!unit ||
           (is_ready(informed_.back()) &&
            (waits || unseen(informed_.back(), utilities_.around(informed_.back())).empty())))) {
        decide_informed(informed_.back());
      } else if (!unit) {
        return;
      } else if (const std::optional<std::uint32_t> early = crowding(*unit)) {
        decide(*early);
      } else {
        sum_out(*unit);
      }
      if (unit) rank(*unit);
    }
  }

  /// What is left of the chances says only which decisions allow the evidence.
  void eliminate_decisions() {
    const auto rank_decision = [&](std::uint32_t unit) {
      if (is_open(unit) && !states_[unit].is_gone)
        queue_.rank(unit, std::log2(potentials_.size_of(utilities_.around(unit))));
    };
    for (std::uint32_t unit = 0; unit < states_.size(); ++unit) {
      for (Potential& table : chances_.take(unit)) {
        for (double& entry : table.entries) entry = entry > 0 ? 0 : -unlimited;
        put_utility(std::move(table));
      }
    }
    for (const InfluenceDiagram::Decision& each : diagram_.decisions) rank_decision(each.unit);
    while (const std::optional<std::uint32_t> unit = queue_.next()) {
      const Scope touched = utilities_.around(*unit);
      decide(*unit);
      std::ranges::for_each(touched, rank_decision);
    }
  }

  /// Each decision, in the reverse order, takes what is best on average over what it cannot see.
  void guess() {
    outlook_.guess = partial_;
    for (auto record = records_.rbegin(); record != records_.rend(); ++record) {
      const auto& [unit, its_parents] = diagram_.decisions[record->decision];
      Potential worth = potentials_.filled(united(its_parents, {unit}), 0);
      for (Potential& whole : record->parts) {
        const Potential part = settled(std::move(whole));
        Scope seen = part.scope;
        std::erase_if(seen, [&](std::uint32_t other) { return !worth.has(other); });
        potentials_.add(worth, means(part, seen));
      }
      const std::size_t count = slots_of(record->decision).size();
      for (std::size_t slot = 0; slot < count; ++slot) {
        std::uint32_t& best = outlook_.guess[owner_.first_slots_[record->decision] + slot];
        if (best != open) continue;
        best = 0;
        for (std::uint32_t value = 1; value < potentials_.values(unit); ++value)
          best = worth.entries[slot + count * value] > worth.entries[slot + count * best] ? value
                                                                                          : best;
        if (its_parents.empty()) states_[unit].value = best;
      }
    }
  }

  const Induction& owner_;
  const InfluenceDiagram& diagram_;
  const Potentials& potentials_;
  const Policy& partial_;
  double entries_;
  std::vector<State> states_;  // By unit.
  Pool chances_;
  Pool utilities_;
  EliminationQueue queue_;
  std::vector<std::uint32_t> informed_;  // The open decisions that have parents, in order.
  std::vector<Record> records_;
  long double total_ = 0;
  double shifts_ = 0;
  std::uint32_t steps_ = 0;
  bool is_possible_ = true;
  Outlook outlook_{.is_exact = true};
};

Induction::Induction(const InfluenceDiagram& diagram, const Limits& limits)
    : diagram_(diagram), limits_(limits), potentials_(diagram.beliefs.units, limits) {
  std::feclearexcept(FE_UNDERFLOW);
  for (const BeliefNetwork::Table& table : diagram.beliefs.tables)
    chances_.push_back(potential_of(table));
  if (std::fetestexcept(FE_UNDERFLOW) != 0)
    throw Refusal("some probabilities are too small for its tables");
  for (const InfluenceDiagram::Sum& sum : diagram.sums)
    std::ranges::transform(sum.terms, std::back_inserter(sums_.emplace_back()), &potential_of);
  for (const InfluenceDiagram::Decision& decision : diagram.decisions)
    first_slots_.push_back(first_slots_.back() + diagram.slots_of(decision));
}

std::uint32_t Induction::choices(std::size_t slot) const {
  const auto index = std::ranges::upper_bound(first_slots_, slot) - first_slots_.begin() - 1;
  return potentials_.values(diagram_.decisions[index].unit);
}

Outlook Induction::look(const Policy& partial, std::span<const double> weights,
                        double entries) const try {
  Pass pass(*this, partial, entries);
  for (std::size_t sum = 0; sum < weights.size(); ++sum) {
    for (std::size_t term = 0; term < sums_[sum].size() && weights[sum] != 0; ++term)
      pass.add(sums_[sum][term], weights[sum]);
  }
  return std::move(pass).run();
} catch (const TooWide&) {
  return {};
}

}  // namespace oddsmith::elimination
