#include "methods/elimination/likeliest.hpp"

#include "compile/factors/factors.hpp"
#include "methods/elimination/and_or.hpp"
#include "support/refusal.hpp"
#include "support/wide.hpp"

namespace oddsmith::elimination {
namespace {

constexpr double most_entries_of_a_sum = 2e9;
constexpr double growth_of_tables = 8;
/// Cost shifting goes on while a batch of sweeps closes this share of the gap.
constexpr double useful_shift = 0.1;

class Finder {
 public:
  Finder(const BeliefNetwork& network, const std::vector<bool>& is_chosen, std::uint64_t seed,
         Likeliest& best, const Limits& limits)
      : network_(network),
        energy_(energy_of(network, is_chosen)),
        potentials_(network.units, limits),
        seed_(seed),
        best_(best),
        limits_(limits),
        tables_of_(network.units.size()) {
    for (std::uint32_t unit = 0; unit < network.units.size(); ++unit) {
      if (is_chosen[unit]) chosen_.push_back(unit);
      has_sums_ |= !is_chosen[unit] && network.units[unit].values > 1;
    }
    for (const Potential& table : energy_.tables) {
      for (const std::uint32_t unit : table.scope) tables_of_[unit].push_back(&table);
    }
  }

  void run(double entries) {
    plan(0);
    for (double planned = 0; !best_.settled(); entries *= growth_of_tables) {
      const double start = limits_.work();
      if (plan_.table_entries < entries * static_cast<double>(energy_.tables.size()) / 4)
        entries = plan_.table_entries;  // No bucket is split then, at little more cost.
      std::optional<MiniBuckets> bounds;
      if (const Stop stop = attempt([&] { bounds.emplace(energy_, plan_, entries, potentials_); });
          stop == Stop::memory) {
        return search(
            MiniBuckets(energy_, plan_, entries / growth_of_tables / growth_of_tables, potentials_),
            unlimited);
      } else if (stop != Stop::none) {
        throw LimitReached(stop);
      }
      best_.tighten(bounds->bound);
      Assignment world(energy_.units.size());
      for (auto unit = plan_.order.rbegin(); unit != plan_.order.rend(); ++unit)
        world[*unit] = best_by_bounds(*unit, *bounds, world, potentials_);
      try_out(std::move(world));
      if (bounds->is_exact) best_.tighten(Likeliest::none);
      if (!best_.settled()) search(*bounds, 2 * (limits_.work() - start));
      bounds.reset();
      if (!best_.settled()) shift();
      if (!best_.settled() && limits_.work() - start > 4 * planned + 3e6)
        plan(planned = limits_.work() - start);
    }
  }

 private:
  /// Looks for a better order, with about so much work.
  void plan(double work) {
    const double entry_work = work > 0 ? work / 1e4 / std::min(plan_.table_entries, 1e300) : 0;
    Elimination other =
        plan_elimination(network_, seed_++, limits_, entry_work, has_sums_ ? chosen_ : Scope());
    if (work == 0 || other.table_entries < plan_.table_entries) plan_ = std::move(other);
  }

  void shift() {
    for (int batch = 0; batch < 20 && !has_sums_ && is_worth_shifting_ && !best_.settled();
         ++batch) {
      const double before = std::exchange(shifted_bound_, shift_costs(energy_, 4, potentials_));
      best_.tighten(shifted_bound_);
      const double gap = best_.best() ? shifted_bound_ - best_.value() : 1;
      is_worth_shifting_ = before - shifted_bound_ > useful_shift * gap;
    }
  }

  void search(const MiniBuckets& bounds, double work) {
    AndOrSearch tree(energy_, plan_, bounds, potentials_);
    if (tree.is_too_deep() && work == unlimited) throw LimitReached(Stop::memory);
    if (tree.is_too_deep()) return;
    const Stop stop = attempt([&] {
      if (std::optional<Assignment> found =
              tree.run(best_.cutoff(), Limits(limits_, unlimited, work)))
        try_out(*std::move(found));
      best_.tighten(Likeliest::none);
    });
    if (stop != Stop::none && stop != Stop::slice) throw LimitReached(stop);
  }

  /// Changes one unit at a time for the better, and offers what that comes to.
  void try_out(Assignment world) {
    std::vector<double> totals;
    for (int sweep = 0, changes = 1; !has_sums_ && sweep < 10 && std::exchange(changes, 0) > 0;
         ++sweep) {
      for (const std::uint32_t unit : chosen_) {
        totals.assign(potentials_.values(unit), 0);
        add_along(tables_of_[unit], unit, world, totals, potentials_);
        const auto best = std::ranges::max_element(totals);
        if (*best <= totals[world[unit]] + 1e-12) continue;
        world[unit] = static_cast<std::uint32_t>(best - totals.begin());
        ++changes;
      }
    }
    offer(best_, world, worth_of(world));
  }

  /// From the tables as they were given.
  [[nodiscard]] double worth_of(const Assignment& world) const {
    if (!has_sums_) {
      Wide product(1);
      for (const BeliefNetwork::Table& table : network_.tables)
        product = product * Wide(table.entries[potentials_.offset(table.scope, world)]);
      return product.is_zero() ? -unlimited : product.log10() * std::log(10.0);
    }
    BeliefNetwork given{network_.units, network_.tables, {}};
    for (const std::uint32_t unit : chosen_) given.observe({unit, {world[unit]}});
    given = reduced(std::move(given), limits_);
    const Elimination order = plan_elimination(given, seed_, limits_, 1e-4);
    if (order.table_entries > most_entries_of_a_sum)
      throw Refusal::too_large("the other variables are too entangled to be summed over", {},
                               "use mpe, or infer for each query by itself");
    const Energy rest = energy_of(given, std::vector<bool>(given.units.size()));
    return MiniBuckets(rest, order, unlimited, Potentials(given.units, limits_)).bound;
  }

  const BeliefNetwork& network_;
  Energy energy_;
  Potentials potentials_;
  std::uint64_t seed_;
  Likeliest& best_;
  const Limits& limits_;
  std::vector<std::vector<const Potential*>> tables_of_;
  Scope chosen_;
  bool has_sums_ = false;
  Elimination plan_;
  double shifted_bound_ = unlimited;
  bool is_worth_shifting_ = true;
};

}  // namespace

void find_likeliest(const BeliefNetwork& network, const std::vector<bool>& is_chosen,
                    double first_entries, std::uint64_t seed, Likeliest& best,
                    const Limits& limits) {
  Finder(network, is_chosen, seed, best, limits).run(first_entries);
}

}  // namespace oddsmith::elimination
