#include <numeric>

#include "methods/elimination/likeliest.hpp"
#include "support/wide.hpp"

namespace oddsmith::elimination {
namespace {

constexpr std::uint32_t undecided = 2;

/// A gate of a decision takes the better of its branches, which bounds every completion, and is
/// exact where no chance is tested before it. A decision that a path skips takes its likelier
/// value.
class DiagramSearch {
 public:
  DiagramSearch(const Compiled& compiled, std::span<const Odds> odds, Likeliest& best,
                const Limits& limits)
      : compiled_(compiled),
        odds_(odds),
        best_(best),
        limits_(limits),
        values_(compiled.circuit.size()) {}

  void run() {
    std::vector<std::pair<double, Assignment>> stack{
        {unlimited, Assignment(odds_.size(), undecided)}};
    while (!stack.empty()) {
      best_.tighten(std::ranges::max(stack, {}, [](const auto& node) { return node.first; }).first);
      Assignment partial = std::move(stack.back().second);
      stack.pop_back();
      const double bound = sweep(partial);
      if (bound <= best_.cutoff()) continue;
      const auto [whole, decision] = complete(partial);
      offer(best_, whole, sweep(whole));
      if (bound <= best_.cutoff() || !decision) continue;
      for (const std::uint32_t value : {1 - whole[*decision], whole[*decision]}) {
        partial[*decision] = value;
        stack.emplace_back(bound, partial);
      }
    }
    best_.tighten(Likeliest::none);
  }

 private:
  [[nodiscard]] std::optional<std::uint32_t> decision_of(std::span<const Product> products) const {
    const Slot tested = products.empty() ? Circuit::one : products[0].left;
    if (tested == Circuit::one || tested >= compiled_.circuit.weight(0)) return std::nullopt;
    const Coin& coin = compiled_.coins[(tested - 1) / 2];
    return coin.decisions.empty() ? std::nullopt : std::optional(coin.decisions[0]);
  }
  [[nodiscard]] Wide of(const Product& product) const {
    return values_[product.left] * values_[product.right];
  }

  double sweep(const Assignment& partial) {
    const Circuit& circuit = compiled_.circuit;
    limits_.spend(4 * sweep_work(compiled_));
    std::vector<Odds> shares;
    Wide rest(1);
    for (std::size_t decision = 0; decision < odds_.size(); ++decision) {
      const Odds own{partial[decision] == 0 ? 0 : odds_[decision].on,
                     partial[decision] == 1 ? 0 : odds_[decision].off};
      const Probability most = std::max(own.on, own.off);
      if (most == 0) return -unlimited;
      rest = rest * Wide(most);
      shares.push_back({own.on / most, own.off / most});
    }
    values_[Circuit::one] = Wide(1);
    for (std::size_t index = 0; index < compiled_.coins.size(); ++index) {
      const Coin& coin = compiled_.coins[index];
      const Odds& own = coin.decisions.empty() ? coin.odds[0] : shares[coin.decisions[0]];
      values_[Circuit::on(index)] = Wide(own.on);
      values_[Circuit::off(index)] = Wide(own.off);
    }
    for (Slot gate = circuit.gates().begin; gate < circuit.size(); ++gate) {
      const bool chooses = decision_of(circuit.products(gate)).has_value();
      values_[gate] = Wide();
      for (const Product& product : circuit.products(gate))
        values_[gate] =
            chooses ? std::max(values_[gate], of(product)) : values_[gate] + of(product);
    }
    const Wide weight = rest * values_[compiled_.evidence.value_or(Circuit::one)];
    return weight.is_zero() ? -unlimited : weight.log10() * std::log(10.0);
  }

  /// Along the heaviest path of the last sweep. Also gives the first open decision on it, or else
  /// any.
  [[nodiscard]] std::pair<Assignment, std::optional<std::uint32_t>> complete(
      Assignment partial) const {
    const Circuit& circuit = compiled_.circuit;
    std::optional<std::uint32_t> first;
    const auto decide = [&](std::uint32_t decision, bool value) {
      if (partial[decision] != undecided) return;
      partial[decision] = value ? 1 : 0;
      if (!first) first = decision;
    };
    for (Slot at = compiled_.evidence.value_or(Circuit::one); at >= circuit.gates().begin;) {
      const std::span<const Product> products = circuit.products(at);
      const Product heaviest =
          *std::max_element(products.begin(), products.end(),
                            [&](const Product& a, const Product& b) { return of(a) < of(b); });
      if (const std::optional<std::uint32_t> decision = decision_of(products))
        decide(*decision, heaviest.left % 2 == 0);
      at = heaviest.right;
    }
    for (std::uint32_t decision = 0; decision < odds_.size(); ++decision)
      decide(decision, odds_[decision].on > odds_[decision].off);
    return {std::move(partial), first};
  }

  const Compiled& compiled_;
  std::span<const Odds> odds_;
  Likeliest& best_;
  const Limits& limits_;
  std::vector<Wide> values_;
};

}  // namespace

void find_likeliest(const Compiled& compiled, std::span<const Odds> odds, Likeliest& best,
                    const Limits& limits) {
  DiagramSearch(compiled, odds, best, limits).run();
}

}  // namespace oddsmith::elimination
