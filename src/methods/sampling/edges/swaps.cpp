#include "methods/sampling/edges/swaps.hpp"

#include <algorithm>

#include "support/repeats.hpp"

namespace oddsmith::sampling {

Swaps::Swaps(const Pool& pool, std::uint64_t seed, const Limits& limits)
    : pool_(pool),
      random_(seed),
      rivals_(pool.rivals()),
      made_(pool.columns),
      effects_(pool.columns) {
  limits.reserve(pool.bytes);
  for (const Pool::Block& block : pool.blocks) {
    limits.spend(5 * static_cast<double>(block.bridges.size()));
    for (std::size_t world = 0; world < block.worlds.size(); ++world) {
      const std::span<const Bridge> all = block.of(world);
      const std::span<const Bridge> seen(
          all.begin(),
          std::ranges::find_if(all, [](const Bridge& each) { return each.guess > 0; }));
      const auto& [end, nodes, mass] = block.worlds[world];
      // With every column made, only what lies on a way to the sink is of use.
      if (!connects<false>(seen, nodes, none, behind_)) continue;
      std::ranges::copy_if(seen, std::back_inserter(worlds_.bridges),
                           [&](const Bridge& each) { return behind_[each.to] == 1; });
      worlds_.worlds.push_back({static_cast<std::uint32_t>(worlds_.bridges.size()), nodes, mass});
      noise_ += 1e-12 * mass.total();
    }
  }
  worlds_of_ = Lists<std::uint32_t>(pool.columns, limits, [&](auto put) {
    for (std::uint32_t world = 0; world < worlds_.worlds.size(); ++world) {
      counted_.reset(pool.columns);
      for (const Bridge& bridge : worlds_.of(world)) {
        if (bridge.choice != no_decision && counted_.add(bridge.choice)) put(bridge.choice, world);
      }
    }
  });
  Ticker ticker(limits);
  for (std::uint32_t world = 0; world < worlds_.worlds.size(); ++world) {
    ticker.tick();
    count(world, 1);
  }
  work_ = 0;
}

/// Marks what the target reaches by these bridges or, backwards, what reaches the sink.
template <bool forward>
bool Swaps::connects(std::span<const Bridge> bridges, std::uint32_t nodes, std::uint32_t without,
                     std::vector<std::uint8_t>& reached) {
  reached.assign(nodes, 0);
  reached[forward ? Bridge::target : Bridge::sink] = 1;
  for (unsigned growth = 1; std::exchange(growth, 0) != 0;) {
    work_ += 15 + 3 * static_cast<double>(bridges.size());
    for (std::size_t i = 0; i < bridges.size(); ++i) {
      const Bridge& bridge = bridges[forward ? i : bridges.size() - 1 - i];
      const std::uint8_t near = reached[forward ? bridge.from : bridge.to];
      std::uint8_t& far = reached[forward ? bridge.to : bridge.from];
      const unsigned grows =
          near & ~unsigned{far} & static_cast<unsigned>(bridge.choice != without);
      far |= grows;
      growth |= grows;
    }
    if (forward && reached[Bridge::sink] == 1) return true;
  }
  return !forward && reached[Bridge::target] == 1;
}

void Swaps::count(std::uint32_t world, double sign) {
  const std::span<const Bridge> bridges = worlds_.of(world);
  const auto& [end, nodes, mass] = worlds_.worlds[world];
  work_ += 30 + 6 * static_cast<double>(bridges.size());
  built_.clear();
  for (const Bridge& bridge : bridges) {
    if (bridge.choice == no_decision || made_[bridge.choice] == 1) built_.push_back(bridge);
  }
  counted_.reset(pool_.columns);
  if (connects<true>(built_, nodes, none, ahead_)) {
    fed_ += {sign * mass.exact, sign * mass.sampled};
    for (const auto& [from, to, column, guess] : built_) {
      if (column != no_decision && ahead_[from] == 1 && counted_.add(column) &&
          !connects<true>(built_, nodes, column, behind_))
        effects_[column] += sign * mass.total();
    }
    return;
  }
  connects<false>(built_, nodes, none, behind_);
  for (const auto& [from, to, column, guess] : bridges) {
    if ((ahead_[from] & behind_[to]) == 1 && counted_.add(column))
      effects_[column] += sign * mass.total();
  }
}

void Swaps::flip(std::uint32_t column, const Limits& limits) {
  for (const std::uint32_t rival : rivals_[column]) {
    if (made_[column] == 0 && made_[rival] == 1) flip(rival, limits);
  }
  limits.spend(std::exchange(work_, 0) + 40 * static_cast<double>(worlds_of_[column].size()));
  for (const std::uint32_t world : worlds_of_[column]) {
    count(world, -1);
    made_[column] ^= 1U;
    count(world, 1);
    made_[column] ^= 1U;
  }
  made_[column] ^= 1U;
  if (std::erase(plan_, column) == 0) plan_.push_back(column);
}

double Swaps::value() const {
  double total = fed_.total();
  for (const std::uint32_t column : plan_) total -= pool_.items[column].price;
  return total;
}

double Swaps::cost(const Plan& columns) const {
  long double total = 0;
  for (const std::uint32_t column : columns) total += pool_.items[column].cost;
  return static_cast<double>(total);
}

void Swaps::set(const Plan& plan, const Limits& limits) {
  std::vector<std::uint8_t> wanted(made_.size());
  for (const std::uint32_t column : plan) wanted[column] = 1;
  for (std::uint32_t column = 0; column < made_.size(); ++column) {
    if (made_[column] != wanted[column]) flip(column, limits);
  }
}

Plan Swaps::fill(double budget, const Limits& limits, std::uint32_t barred) {
  for (Plan added;;) {
    const double spent = cost(plan_);
    std::pair<double, std::uint32_t> best{0, no_decision};
    for (std::uint32_t column = 0; column < made_.size(); ++column) {
      if (made_[column] == 0 && net(column) > noise_ && column != barred &&
          std::ranges::none_of(rivals_[column],
                               [&](std::uint32_t each) { return made_[each] == 1; }) &&
          affords(budget, spent + pool_.items[column].cost))
        best = std::max(best, {yield_of(column), column});
    }
    work_ += 4 * static_cast<double>(made_.size());
    if (best.second == no_decision) return added;
    flip(best.second, limits);
    added.push_back(best.second);
  }
}

void Swaps::descend(double budget, const Limits& limits) {
  for (bool has_gained = true; std::exchange(has_gained, false);) {
    fill(budget, limits);
    Plan order = plan_;
    std::ranges::stable_sort(order, {}, [&](std::uint32_t column) { return yield_of(column); });
    for (const std::uint32_t column : order) {
      const double before = value();
      const bool is_useless = net(column) <= noise_;
      flip(column, limits);
      const Plan added = fill(budget, limits, column);
      has_gained |= value() > before + noise_;
      if (value() > before + noise_ || is_useless) continue;
      for (const std::uint32_t other : added) flip(other, limits);
      flip(column, limits);
    }
  }
}

// The worlds are drawn by their mass, which the heavier of two roughly is. Costs are blurred, so
// that one world offers several ways.
Plan Swaps::random_path(double room) {
  const auto any_world = [&] { return random_.below(worlds_.worlds.size()); };
  std::vector<std::pair<double, const Bridge*>> ways;
  for (int tries = 0; tries < 20 && !worlds_.worlds.empty(); ++tries) {
    const std::uint32_t world = std::max(any_world(), any_world(), [&](auto a, auto b) {
      return worlds_.worlds[a].mass.total() < worlds_.worlds[b].mass.total();
    });
    const std::span<const Bridge> bridges = worlds_.of(world);
    const std::uint64_t blur = random_.next();
    ways.assign(worlds_.worlds[world].nodes, {unlimited, nullptr});
    ways[Bridge::target].first = 0;
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      work_ += 20 + 6 * static_cast<double>(bridges.size());
      for (const Bridge& bridge : bridges) {
        const bool is_free = bridge.choice == no_decision || made_[bridge.choice] == 1;
        const double length =
            ways[bridge.from].first + (is_free ? 0
                                               : pool_.items[bridge.choice].cost *
                                                     (1 + Random(blur + bridge.choice).uniform()));
        if (length >= ways[bridge.to].first) continue;
        ways[bridge.to] = {length, &bridge};
        has_grown = true;
      }
    }
    Plan path;
    for (const Bridge* last = ways[Bridge::sink].second; last != nullptr;
         last = ways[last->from].second) {
      if (last->choice != no_decision && made_[last->choice] == 0) path.push_back(last->choice);
    }
    sort_distinct(path);
    if (!path.empty() && affords(room, cost(path))) return path;
  }
  return {};
}

Plan Swaps::random_column(double budget, std::span<const double> shares) {
  std::pair<double, std::uint32_t> best{0, no_decision};
  for (std::uint32_t column = 0; column < made_.size(); ++column) {
    if (made_[column] == 0 && affords(budget, pool_.items[column].cost))
      best = std::max(best, {(shares[column] + 0.01) / -std::log(random_.uniform()), column});
  }
  work_ += 20 * static_cast<double>(made_.size());
  return best.second == no_decision ? Plan() : Plan{best.second};
}

void Swaps::shake(double budget, std::span<const double> shares, const Limits& limits) {
  const Plan before = plan_;
  const double worth = value();
  const Plan forced = random_.below(4) == 0 ? random_column(budget, shares) : random_path(budget);
  for (const std::uint32_t column : forced) flip(column, limits);
  // Once a path is broken its other columns are of no use, and go too.
  while (!plan_.empty()) {
    const auto rank = [&](std::uint32_t column) {
      return std::pair(net(column) > noise_ && std::ranges::count(forced, column) > 0,
                       yield_of(column));
    };
    const std::uint32_t weakest = *std::ranges::min_element(plan_, {}, rank);
    if (net(weakest) > noise_ && affords(budget, cost(plan_))) break;
    flip(weakest, limits);
  }
  if (forced.size() > 1 && cost(plan_) < budget) {
    for (const std::uint32_t column : random_path(budget - cost(plan_))) flip(column, limits);
  }
  fill(budget, limits);
  if (value() <= worth + noise_ || !affords(budget, cost(plan_))) set(before, limits);
  limits.spend(std::exchange(work_, 0));
}

}  // namespace oddsmith::sampling
