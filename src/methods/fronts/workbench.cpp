#include "methods/fronts/workbench.hpp"

#include <algorithm>

namespace oddsmith::fronts {
namespace {

/// Copies one entry of `front` into each lane of the side's slots.
void scatter(const Front& front, const Side& side, std::span<const Candidate> batch,
             std::uint32_t Candidate::*entry, Lanes* values) {
  std::array<const double*, lane_count> from{};
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    from[lane] = front.vector(batch[std::min(lane, batch.size() - 1)].*entry);
  }
  if (std::ranges::count(from, from[0]) == lane_count) {
    for (std::size_t i = 0; i < side.slots.size(); ++i) values[side.slots[i]].fill(from[0][i]);
    return;
  }
  for (std::size_t i = 0; i < side.slots.size(); ++i) {
    Lanes& to = values[side.slots[i]];
    for (std::size_t lane = 0; lane < lane_count; ++lane) to[lane] = from[lane][i];
  }
}

/// The option of a coin under an option of the site that holds it.
std::size_t coin_option(const CoinView& coin, const Site& site, std::size_t option) {
  std::size_t bits = 0;
  for (std::size_t i = 0; i < coin.decisions.size(); ++i) {
    const auto position =
        std::ranges::find(site.decisions, coin.decisions[i]) - site.decisions.begin();
    bits |= (option >> position & 1U) << i;
  }
  return bits;
}

}  // namespace

Workbench::Workbench(const Problem& problem) : problem_(problem), ticker_(problem.limits, 0) {
  const Circuit& circuit = problem.layout.circuit;
  grow_within(problem.limits, values_, circuit.size());
  values_[Circuit::one].fill(1);
  for (const auto [event, weight] : problem.objective.events) {
    values_[circuit.weight(event)].fill(weight);
  }
}

void Workbench::run(const Side& side) {
  if (side.gates.end - side.gates.begin > 100) problem_.limits.check();
  ticker_.tick();
  problem_.kernels.values(problem_.layout.circuit, side.gates, values_.data());
}

void Workbench::join(const Side& side, const Front& left, const Front& right,
                     std::span<const Candidate> batch) {
  scatter(left, problem_.layout.sides[side.left], batch, &Candidate::left, values_.data());
  scatter(right, problem_.layout.sides[side.right], batch, &Candidate::right, values_.data());
  run(side);
}

void Workbench::choose(const Side& side, std::span<const Candidate> batch) {
  const Layout& layout = problem_.layout;
  const std::uint32_t site = side.site.value_or(0);
  const auto option = [&](std::size_t lane) {
    return batch[std::min(lane, batch.size() - 1)].left;
  };
  for (const std::uint32_t link : layout.sites[site].links) {
    const CoinView coin = problem_.network.coins[link];
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const Odds& odds = coin.odds[coin_option(coin, layout.sites[site], option(lane))];
      values_[Circuit::on(link)][lane] = static_cast<double>(odds.on);
      values_[Circuit::off(link)][lane] = static_cast<double>(odds.off);
    }
  }
  run(side);
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    values_[side.slots[0]][lane] += problem_.utilities[site][option(lane)];
  }
}

void Workbench::load(const Order& order, std::span<const Candidate> batch) {
  const Side& side = problem_.layout.sides[order.side];
  side.site ? choose(side, batch) : join(side, *order.left, *order.right, batch);
}

double Workbench::evaluate(std::span<const std::uint32_t> options) {
  const Layout& layout = problem_.layout;
  for (const SideId id : layout.upward) {
    const Side& side = layout.sides[id];
    const Candidate option{options[side.site.value_or(0)], 0, 0};
    side.site ? choose(side, {&option, 1}) : run(side);
  }
  return problem_.utilities.back()[0] + values_[layout.sides[layout.upward.back()].slots[0]][0];
}

}  // namespace oddsmith::fronts
