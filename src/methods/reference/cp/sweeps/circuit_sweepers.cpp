#include <algorithm>

#include "circuit/sweep.hpp"
#include "compile/chances.hpp"
#include "methods/reference/cp/sweeps/sweeper.hpp"

namespace oddsmith::cp {
namespace {

class CircuitSweeper : public Sweeper {
 public:
  CircuitSweeper(const Compiled& compiled, std::span<const Weighted> events, bool naive,
                 std::uint8_t fill, const Limits& limits)
      : compiled_(compiled), naive_(naive), fill_(fill), limits_(limits) {
    for (std::uint32_t coin = 0; coin < compiled.coins.size(); ++coin) {
      for (const std::uint32_t decision : compiled.coins[coin].decisions) {
        if (decision >= coins_of_.size()) coins_of_.resize(decision + 1);
        coins_of_[decision].push_back(coin);
      }
    }
    strategy_.resize(coins_of_.size());
    values_ = inputs_under<double>(compiled, strategy_);
    const double evidence = evidence_chance(compiled, strategy_);
    for (const auto [event, weight] : events)
      values_[compiled.circuit.weight(event)] = weight / evidence;
  }

  Reading sweep(Partial partial, std::span<double> derivatives) override {
    fill_in(partial, fill_, strategy_);
    for (std::uint32_t decision = 0; decision < coins_of_.size(); ++decision) set_coins(decision);
    const double value = evaluate();
    std::vector<double> gradient;
    if (!naive_) gradient = sweep_gradient(compiled_.circuit, compiled_.root, values_);
    double scale = value;
    for (std::uint32_t decision = 0; decision < coins_of_.size(); ++decision) {
      if (partial[decision] != open || coins_of_[decision].empty()) continue;
      // The circuit is linear in each coin, but not in a decision that switches several.
      const bool linear = !naive_ && coins_of_[decision].size() == 1;
      const double change = linear ? first_order(decision, gradient) : flipped(decision) - value;
      derivatives[decision] = fill_ == 1 ? -change : change;
      scale = std::max(scale, change);
    }
    return {value, scale};
  }

 private:
  void set_coins(std::uint32_t decision) {
    for (const std::uint32_t index : coins_of_[decision]) {
      const Coin& coin = compiled_.coins[index];
      const Odds& odds = coin.odds[coin.option(strategy_)];
      values_[Circuit::on(index)] = static_cast<double>(odds.on);
      values_[Circuit::off(index)] = static_cast<double>(odds.off);
    }
  }

  double evaluate() {
    limits_.check();
    sweep_values(compiled_.circuit, values_);
    return values_[compiled_.root];
  }

  double flipped(std::uint32_t decision) {
    strategy_[decision] = 1 - fill_;
    set_coins(decision);
    const double value = evaluate();
    strategy_[decision] = fill_;
    set_coins(decision);
    return value;
  }

  double first_order(std::uint32_t decision, const std::vector<double>& gradient) {
    const std::uint32_t index = coins_of_[decision][0];
    const Coin& coin = compiled_.coins[index];
    const Probability before = coin.odds[coin.option(strategy_)].on;
    strategy_[decision] = 1 - fill_;
    const auto rise = static_cast<double>(coin.odds[coin.option(strategy_)].on - before);
    strategy_[decision] = fill_;
    return rise * (gradient[Circuit::on(index)] - gradient[Circuit::off(index)]);
  }

  const Compiled& compiled_;
  bool naive_;
  std::uint8_t fill_;
  const Limits& limits_;
  std::vector<std::vector<std::uint32_t>> coins_of_;
  Strategy strategy_;
  std::vector<double> values_;
};

}  // namespace

SweeperMaker circuit_sweepers(const Compiled& compiled, std::vector<Weighted> events, Sweep sweep,
                              std::uint8_t fill, const Limits& limits) {
  return [&compiled, weights = std::move(events), sweep, fill, &limits] {
    return std::make_unique<CircuitSweeper>(compiled, weights, sweep == Sweep::naive, fill, limits);
  };
}

}  // namespace oddsmith::cp
