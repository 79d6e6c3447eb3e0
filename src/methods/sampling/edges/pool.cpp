#include "methods/sampling/edges/pool.hpp"

#include <algorithm>
#include <bit>
#include <map>

namespace oddsmith::sampling {
namespace {

constexpr std::size_t most_tasks = 256;
constexpr double least_work_a_task = 1e5;
/// Items that lie in no world's bridges, beyond those that the budget could buy.
constexpr std::size_t spare_credited_items = 5000;

/// Gathers one task's worlds.
class alignas(64) Gatherer {
 public:
  void add(std::span<Bridge> bridges, const Mass& mass, double inflated) {
    unfed += mass;
    std::uint32_t nodes = Bridge::target + 1;
    for (const Bridge& bridge : bridges)
      nodes = std::max<std::uint32_t>({nodes, bridge.from + 1U, bridge.to + 1U});
    if (nodes > Bridge::target + 1) bridges = without_dead_ends(bridges, nodes);
    if (bridges.empty()) return;
    if (bridges.back().guess > 0 && bridges.back().choice == no_decision) {
      too_wide += mass.total();
    } else if (bridges.front().guess > 0) {
      // Bridges that were looked at come first, so this world has guesses alone.
      for (const Bridge& bridge : bridges) credit(bridge.choice, inflated * bridge.guess);
      return;
    }
    merge(bridges, nodes, mass);
  }

  /// Hands over what it has, and starts afresh.
  void finish(Pool::Block& block, std::vector<std::pair<std::uint32_t, double>>& credits) {
    block = {block_.worlds, block_.bridges};
    block_.worlds.clear();
    block_.bridges.clear();
    places_.clear();
    for (const std::uint32_t choice : credited_)
      credits.emplace_back(choice, std::exchange(credits_[choice], 0));
    credited_.clear();
  }

  Mass unfed;
  double too_wide = 0;

 private:
  std::span<Bridge> without_dead_ends(std::span<Bridge> bridges, std::uint32_t nodes) {
    leads_on_.assign(nodes, 0);
    leads_on_[Bridge::sink] = 1;
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (auto bridge = bridges.rbegin(); bridge != bridges.rend(); ++bridge) {
        if (leads_on_[bridge->to] <= leads_on_[bridge->from]) continue;
        leads_on_[bridge->from] = 1;
        has_grown = true;
      }
    }
    if (leads_on_[Bridge::target] == 0) return {};
    return {bridges.begin(),
            std::remove_if(bridges.begin(), bridges.end(),
                           [&](const Bridge& bridge) { return leads_on_[bridge.to] == 0; })};
  }

  void credit(std::uint32_t choice, double amount) {
    if (choice >= credits_.size()) credits_.resize(choice + 1);
    if (credits_[choice] == 0) credited_.push_back(choice);
    credits_[choice] += amount;
  }

  /// The table is only a cache: a world that it forgets is stored twice.
  void merge(std::span<const Bridge> bridges, std::uint32_t nodes, const Mass& mass) {
    if (places_.size() < 2 * block_.worlds.size() + 2)
      places_.assign(std::bit_ceil(8 * block_.worlds.size() + 1024), 0);
    std::uint64_t hash = 0;
    for (const Bridge& bridge : bridges) {
      hash +=
          bridge.choice + (std::uint64_t{bridge.from} << 32U) + (std::uint64_t{bridge.to} << 48U);
      hash = std::rotl(hash * 0x9E3779B97F4A7C15ULL, 29);
    }
    std::uint32_t& place = places_[hash & (places_.size() - 1)];
    if (place > 0 && std::ranges::equal(block_.of(place - 1), bridges))
      return block_.worlds[place - 1].mass += mass;
    block_.bridges.insert(block_.bridges.end(), bridges.begin(), bridges.end());
    block_.worlds.push_back({static_cast<std::uint32_t>(block_.bridges.size()), nodes, mass});
    place = static_cast<std::uint32_t>(block_.worlds.size());
  }

  Pool::Block block_;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint8_t> leads_on_;
  std::vector<double> credits_;
  std::vector<std::uint32_t> credited_;
};

/// Adds the choices that have a credit but no item yet. All but the best are summed into one item,
/// which yields as much as the best of them.
void add_credited_items(const Selection& selection, std::span<const double> credits,
                        std::size_t most, std::vector<Pool::Item>& items) {
  Plan others;
  for (std::uint32_t choice = 0; choice < credits.size(); ++choice) {
    if (credits[choice] > selection.price(choice)) others.push_back(choice);
  }
  const auto net = [&](std::uint32_t choice) { return credits[choice] - selection.price(choice); };
  const auto its_yield = [&](std::uint32_t choice) {
    return yield(net(choice), selection.costs[choice]);
  };
  if (others.size() > most) {
    std::ranges::nth_element(others, others.begin() + static_cast<std::ptrdiff_t>(most),
                             std::greater(), its_yield);
    double rest = 0;
    for (const std::uint32_t choice : std::span(others).subspan(most)) rest += net(choice);
    items.push_back({no_decision, rest / its_yield(others[most]), 0, rest});
    others.resize(most);
  }
  for (const std::uint32_t choice : others)
    items.push_back({choice, selection.costs[choice], selection.price(choice), credits[choice]});
}

}  // namespace

Expedition::Expedition(const Routes& routes, std::size_t workers)
    : routes_(routes), explorers_(workers, Explorer(routes)) {
  for (const Selection::Target& target : routes.targets) weight_ += target.weight;
}

// Where targets are few, each is split into pieces that are explored apart.
std::size_t Expedition::pieces(const Context& context) const {
  const double wanted = std::min(context.work / (30 * least_work_a_task), most_tasks / 4.0);
  return 1 + static_cast<std::size_t>(wanted) / std::max<std::size_t>(1, routes_.targets.size());
}

std::size_t Expedition::tasks(const Context& context) const {
  return std::min(most_tasks, routes_.targets.size() * pieces(context));
}

Effort Expedition::run(std::uint64_t stream, const Context& context, const Visit& visit,
                       const Finish& finish) {
  const std::size_t split = pieces(context);
  const std::size_t visits = routes_.targets.size() * split;
  std::vector<Effort> efforts(tasks(context));
  const auto task = [&](std::size_t index, std::size_t worker) {
    Effort effort;
    const std::size_t end = visits * (index + 1) / efforts.size();
    for (std::size_t next = visits * index / efforts.size(); next < end; ++next) {
      const auto [vertex, weight] = routes_.targets[next / split];
      effort += visit(index, {vertex, weight / static_cast<double>(split)}, member(stream, next),
                      explorers_[worker], worker);
    }
    if (finish) finish(index, worker);
    efforts[index] = effort;
  };
  if (context.work > 10 * least_work_a_task) {
    context.workers.for_each(efforts.size(), task);
  } else {
    for (std::size_t index = 0; index < efforts.size(); ++index) task(index, 0);
  }
  Effort total;
  for (const Effort& each : efforts) total += each;
  return total;
}

Pool::Pool(const Selection& selection, Expedition& expedition, const Design& design,
           std::uint64_t stream, const Context& context)
    : quantum(design.quantum),
      inflation(design.inflation),
      blocks(expedition.tasks(context)),
      columns(design.open.size()) {
  const Strategy is_open = selection.marks(design.open);
  std::vector<Gatherer> gatherers(context.workers.count());
  std::vector<std::vector<std::pair<std::uint32_t, double>>> shares(blocks.size());
  std::vector<std::pair<Mass, double>> masses(blocks.size());
  const auto visit = [&](std::size_t /*task*/, const Selection::Target& target, std::uint64_t seed,
                         Explorer& explorer, std::size_t worker) {
    const auto keep = [this, &own = gatherers[worker]](std::span<Bridge> bridges, Mass mass) {
      own.add(bridges, mass, inflated(mass));
    };
    return explorer.explore(target, quantum, seed, is_open, design.guesses, keep, context.limits);
  };
  effort = expedition.run(stream, context, visit, [&](std::size_t task, std::size_t worker) {
    Gatherer& own = gatherers[worker];
    own.finish(blocks[task], shares[task]);
    masses[task] = {std::exchange(own.unfed, {}), std::exchange(own.too_wide, 0)};
  });
  gatherers.clear();

  std::vector<double> credits(selection.costs.size());
  for (std::size_t task = 0; task < blocks.size(); ++task) {
    context.limits.check();
    for (const auto& [choice, amount] : std::exchange(shares[task], {})) credits[choice] += amount;
    unfed += masses[task].first;
    too_wide += masses[task].second;
  }
  std::vector<std::uint32_t> numbers(credits.size(), no_decision);
  const auto item_of = [&](std::uint32_t choice) {
    if (numbers[choice] != no_decision) return numbers[choice];
    items.push_back({choice, selection.costs[choice], selection.price(choice),
                     std::exchange(credits[choice], 0)});
    return numbers[choice] = static_cast<std::uint32_t>(items.size() - 1);
  };
  for (const std::uint32_t choice : design.open) item_of(choice);
  std::erase_if(blocks, [](const Block& block) { return block.worlds.empty(); });
  for (Block& block : blocks) {
    context.limits.check();
    for (Bridge& bridge : block.bridges) {
      if (bridge.choice != no_decision) bridge.choice = item_of(bridge.choice);
    }
    bytes += block.bridges.size() * sizeof(Bridge) + block.worlds.size() * sizeof(World);
  }
  add_credited_items(selection, credits, spare_credited_items + 2 * columns, items);
  for (Item& item : items) {
    if (item.choice != no_decision && !selection.bundles.empty())
      item.bundle = selection.bundles[item.choice];
  }
}

std::vector<Plan> Pool::rivals() const {
  std::map<std::uint32_t, Plan> by_bundle;
  std::vector<Plan> found(columns);
  for (std::uint32_t column = 0; column < columns; ++column) {
    if (items[column].bundle == no_decision) continue;
    Plan& earlier = by_bundle[items[column].bundle];
    for (const std::uint32_t other : found[column] = earlier) found[other].push_back(column);
    earlier.push_back(column);
  }
  return found;
}

}  // namespace oddsmith::sampling
