#include "methods/inference/proposal.hpp"

#include <cmath>
#include <numeric>

#include "compile/factors/factors.hpp"

namespace oddsmith::inference {
namespace {

constexpr int most_passes = 12;
constexpr double work_an_entry_of_a_pass = 25;
constexpr double most_entries_of_a_proposal = 2e7;
constexpr double work_a_second = 1e9;
constexpr double least_exponent = 1e-3;
constexpr double pull_of_entropy = 3;

}  // namespace

Proposal::Proposal(const BeliefNetwork& network, double work, std::uint64_t seed,
                   const Limits& limits)
    : energy_(elimination::energy_of(network, {})),
      potentials_(network.units, limits),
      ticker_(limits),
      random_(Random(seed).next()),
      world_(network.units.size()) {
  const std::vector<const Potential*> tables = peel_barren();
  BeliefNetwork core{network.units, {}, {}};
  for (const Potential* table : tables) core.tables.push_back({table->scope, {}});
  Elimination plan = plan_elimination(core, seed, limits, 0);
  std::vector<bool> is_barren(world_.size());
  for (const MiniBucket& part : parts_) is_barren[part.conditional.scope[0]] = true;
  std::erase_if(plan.order, [&](std::uint32_t unit) { return is_barren[unit]; });

  const double seconds = limits.seconds_left() / 2;
  work = std::min(work, work_a_second * seconds);
  const double room =
      std::min(most_entries_of_a_proposal, work / most_passes / work_an_entry_of_a_pass);
  double entries = room / 4;
  while (lay_out(tables, plan, entries) > room && entries > 8) entries /= 2;
  for (const MiniBucket& part : parts_)
    work_ += 15 + 3 * static_cast<double>(part.conditional.scope.size());
  fit(seconds, limits);
}

std::vector<const Potential*> Proposal::peel_barren() {
  std::vector<std::vector<const Potential*>> tables_of(world_.size());
  std::vector<const Potential*> left;
  for (const Potential& table : energy_.tables) {
    left.push_back(&table);
    for (const std::uint32_t unit : table.scope) tables_of[unit].push_back(&table);
  }
  std::vector<std::uint32_t> pending(world_.size());
  std::iota(pending.begin(), pending.end(), 0U);
  while (!pending.empty()) {
    const std::uint32_t unit = pending.back();
    pending.pop_back();
    if (tables_of[unit].size() != 1) continue;
    const Potential* table = tables_of[unit][0];
    parts_.push_back({{united({unit}, table->scope), {}}, {table}});
    tilts_.resize(parts_.size());
    sum_out(barren_);
    const auto [least, most] = std::ranges::minmax(parts_.back().message.entries);
    if (!(most - least < 1e-12)) {
      parts_.pop_back();
      continue;
    }
    buckets_.emplace_back(barren_, barren_ + 1);
    ++barren_;
    left[table - energy_.tables.data()] = nullptr;
    for (const std::uint32_t other : table->scope) {
      std::erase(tables_of[other], table);
      pending.push_back(other);
    }
  }
  std::erase(left, nullptr);
  return left;
}

double Proposal::lay_out(std::span<const Potential* const> tables, const Elimination& plan,
                         double entries) {
  struct Input {
    Scope scope;
    const Potential* table;
    std::size_t child;
  };
  std::vector<std::size_t> places(world_.size());
  for (std::size_t place = 0; place < plan.order.size(); ++place) places[plan.order[place]] = place;
  std::vector<std::vector<Input>> inputs(plan.order.size());
  const auto send = [&](Input input) {
    const auto place = [&](std::uint32_t unit) { return places[unit]; };
    if (!input.scope.empty())
      inputs[place(std::ranges::min(input.scope, {}, place))].push_back(std::move(input));
  };
  for (const Potential* table : tables) send({table->scope, table, 0});
  parts_.resize(barren_);
  tilts_.resize(barren_);
  buckets_.resize(barren_);
  double total = 0;
  for (const std::uint32_t unit : plan.order) {
    const std::size_t first = parts_.size();
    std::vector<Input> own = std::move(inputs[places[unit]]);
    std::ranges::stable_sort(own, std::greater(),
                             [](const Input& each) { return each.scope.size(); });
    parts_.push_back({{{unit}, {}}, {}});
    for (const Input& input : own) {
      const auto fits = [&](const MiniBucket& part) {
        ticker_.tick();
        const Scope& scope = part.conditional.scope;
        return potentials_.size_of(united(scope, input.scope)) <=
               std::max({entries, potentials_.size_of(scope), potentials_.size_of(input.scope)});
      };
      const auto found = std::find_if(parts_.begin() + first, parts_.end(), fits);
      MiniBucket& part =
          found != parts_.end() ? *found : parts_.emplace_back(MiniBucket{{{unit}, {}}, {}});
      part.conditional.scope = united(part.conditional.scope, input.scope);
      if (input.table != nullptr) part.tables.push_back(input.table);
      if (input.table == nullptr) part.children.push_back(input.child);
    }
    buckets_.emplace_back(first, parts_.size());
    tilts_.resize(parts_.size(), {1 / static_cast<double>(parts_.size() - first),
                                  std::vector<double>(potentials_.values(unit))});
    for (std::size_t index = first; index < parts_.size(); ++index) {
      total += potentials_.size_of(parts_[index].conditional.scope);
      send({without(parts_[index].conditional.scope, unit), nullptr, index});
    }
  }
  return total;
}

// Any tilts give exact samples. Better ones only let more of them be kept.
void Proposal::fit(double seconds, const Limits& limits) {
  double bound = pass_up();
  if (parts_.size() == buckets_.size() || std::isinf(bound)) return;
  std::vector<Tilt> best = tilts_;
  std::vector<Tilt> changes;
  double step = 0.7;
  for (int pass = 1; pass < most_passes && limits.seconds_left() >= seconds; ++pass) {
    if (changes.empty()) changes = pass_down();
    for (const auto& [first, end] : std::span(buckets_).subspan(barren_)) {
      double sum = 0;
      for (std::size_t index = first; index < end; ++index) {
        Tilt& tilt = tilts_[index] = best[index];
        tilt.exponent =
            std::max(least_exponent, tilt.exponent * std::exp(step * changes[index].exponent));
        sum += tilt.exponent;
        for (std::size_t value = 0; value < changes[index].shifts.size(); ++value)
          tilt.shifts[value] += step * changes[index].shifts[value];
      }
      for (std::size_t index = first; index < end; ++index) tilts_[index].exponent /= sum;
    }
    const double now = pass_up();
    step *= now < bound ? 1.1 : 0.5;
    if (now < bound) {
      bound = now;
      best = tilts_;
      changes.clear();
    }
  }
  tilts_ = best;
  if (!changes.empty()) pass_up();
}

double Proposal::pass_up() {
  double bound = 0;
  for (std::size_t index = barren_; index < parts_.size(); ++index) {
    sum_out(index);
    if (parts_[index].message.scope.empty()) bound += parts_[index].message.entries[0];
  }
  return bound;
}

void Proposal::sum_out(std::size_t index) {
  MiniBucket& part = parts_[index];
  const Tilt& tilt = tilts_[index];
  Potential& whole = part.conditional;
  whole = potentials_.filled(whole.scope, 0);
  for (const Potential* table : part.tables) potentials_.add(whole, *table);
  for (const std::size_t child : part.children) potentials_.add(whole, parts_[child].message);
  if (!tilt.shifts.empty()) potentials_.add(whole, {{whole.scope[0]}, tilt.shifts});
  part.message = potentials_.filled(without(whole.scope, whole.scope[0]), 0);
  const std::size_t values = potentials_.values(whole.scope[0]);
  for (std::size_t at = 0; at < part.message.entries.size(); ++at) {
    ticker_.tick();
    const std::span<double> row = std::span(whole.entries).subspan(at * values, values);
    const double top = std::ranges::max(row);
    double sum = 0;
    for (double& entry : row) {
      entry = std::isinf(entry) ? 0 : std::exp((entry - top) / tilt.exponent);
      sum += entry;
    }
    for (double& entry : row) entry /= std::max(sum, 1.0);
    part.message.entries[at] = top + tilt.exponent * std::log(sum);
  }
}

// The bound is lowest where the mini-buckets of a unit agree on its distribution, and on its
// entropy given their other units.
std::vector<Proposal::Tilt> Proposal::pass_down() {
  std::vector<Tilt> changes(parts_.size(), {0, {}});
  for (std::size_t bucket = buckets_.size(); bucket-- > barren_;) {
    const auto [first, end] = buckets_[bucket];
    const std::uint32_t unit = parts_[first].conditional.scope[0];
    Tilt mean{0, std::vector<double>(potentials_.values(unit))};
    for (std::size_t index = first; index < end; ++index) {
      const MiniBucket& part = parts_[index];
      Potential joint = part.conditional;
      if (!part.message.scope.empty()) potentials_.multiply(joint, part.message);
      for (const std::size_t child : part.children)
        parts_[child].message = potentials_.sums(joint, parts_[child].message.scope);
      if (end - first == 1) continue;
      Tilt& own = changes[index];
      for (std::size_t i = 0; i < joint.entries.size(); ++i)
        own.exponent -= joint.entries[i] * std::log(part.conditional.entries[i] + 1e-300);
      mean.exponent += tilts_[index].exponent * own.exponent;
      own.shifts = potentials_.sums(joint, {unit}).entries;
      for (std::size_t value = 0; value < own.shifts.size(); ++value) {
        own.shifts[value] = std::log(own.shifts[value] + 1e-9);
        mean.shifts[value] += tilts_[index].exponent * own.shifts[value];
      }
    }
    for (std::size_t index = first; index < end; ++index) {
      Tilt& own = changes[index];
      own.exponent = pull_of_entropy * (mean.exponent - own.exponent);
      for (std::size_t value = 0; value < own.shifts.size(); ++value)
        own.shifts[value] = tilts_[index].exponent * (mean.shifts[value] - own.shifts[value]);
    }
  }
  return changes;
}

// A unit is drawn from the arithmetic mean of its conditionals. A world's true chance is in
// proportion to the product of their geometric means, which are never greater.
double Proposal::draw() {
  double weight = 0;
  for (std::size_t bucket = buckets_.size(); bucket-- > 0;) {
    ticker_.tick();
    const auto [first, end] = buckets_[bucket];
    const std::uint32_t unit = parts_[first].conditional.scope[0];
    world_[unit] = 0;
    rows_.clear();
    for (std::size_t index = first; index < end; ++index) {
      const Potential& table = parts_[index].conditional;
      rows_.push_back(&table.entries[potentials_.offset(table.scope, world_)]);
    }
    double chance = 0;
    double left = random_.uniform();
    for (std::uint32_t value = 0; value < potentials_.values(unit) && left >= 0; ++value) {
      double mean = 0;
      for (std::size_t i = 0; i < rows_.size(); ++i)
        mean += tilts_[first + i].exponent * rows_[i][value];
      if (mean > 0) std::tie(world_[unit], chance) = std::pair(value, mean);
      left -= mean;
    }
    if (chance == 0) return -unlimited;
    for (std::size_t i = 0; i < rows_.size() && rows_.size() > 1; ++i)
      weight += tilts_[first + i].exponent * std::log(rows_[i][world_[unit]] / chance);
    if (std::isinf(weight)) return weight;
  }
  return weight;
}

}  // namespace oddsmith::inference
