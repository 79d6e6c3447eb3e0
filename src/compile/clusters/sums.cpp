#include "compile/clusters/polynomial.hpp"

#include <algorithm>

#include "circuit/sweep.hpp"

namespace oddsmith {
namespace {

/// A chance, split by whether some vertex so far is fed.
struct Split {
  explicit Split(double unfed_part = 0, double fed_part = 0) : unfed(unfed_part), fed(fed_part) {}
  Split operator*(const Split& other) const {
    return Split(unfed * other.unfed, fed * (other.unfed + other.fed) + unfed * other.fed);
  }
  void operator+=(const Split& other) {
    unfed += other.unfed;
    fed += other.fed;
  }
  double unfed;
  double fed;
};

/// A chance, and that chance times the weight of the vertices so far.
struct Dual {
  explicit Dual(double chance = 0, double product = 0) : plain(chance), weighted(product) {}
  Dual operator*(const Dual& other) const {
    return Dual(plain * other.plain, weighted * other.plain + plain * other.weighted);
  }
  void operator+=(const Dual& other) {
    plain += other.plain;
    weighted += other.weighted;
  }
  double plain;
  double weighted;
};

template <class Number, class Variable>
std::vector<Number> values_of(const Network& network, const ClusterPolynomial& polynomial,
                              Variable variable) {
  std::vector<Number> values(polynomial.circuit.size());
  values[Circuit::one] = Number(1);
  for (std::size_t bond = 0; bond < network.links.size(); ++bond) {
    values[Circuit::on(bond)] = Number(static_cast<double>(network.coins[bond].odds[0].on));
    values[Circuit::off(bond)] = Number(static_cast<double>(network.coins[bond].odds[0].off));
  }
  for (Vertex vertex = 0; vertex < network.size(); ++vertex) {
    values[polynomial.variable(vertex)] = variable(vertex);
  }
  sweep_values(polynomial.circuit, values);
  return values;
}

/// Writes out the dual numbers of a polynomial's heavier products as a plain circuit.
class Thinner {
 public:
  Thinner(const Network& network, std::span<const double> weights,
          const ClusterPolynomial& polynomial, double least)
      : network_(network),
        polynomial_(polynomial),
        circuit_(polynomial.circuit),
        least_(least),
        values_(values_of<Dual>(network, polynomial,
                                [&](Vertex vertex) { return Dual(1, weights[vertex]); })),
        gradient_(sweep_gradient(circuit_, polynomial.root, values_)),
        alive_(circuit_.size(), true) {}

  void write(Compiled& out, Ticker& ticker) {
    const std::vector<bool> needed = choose_gates(ticker);
    out.circuit = Circuit(network_.links.size() + network_.size(), network_.size());
    std::vector<Copy> copies(circuit_.size());
    for (Slot input = 0; input < circuit_.gates().begin; ++input) {
      copies[input] = {input, zero};
    }
    for (Vertex vertex = 0; vertex < network_.size(); ++vertex) {
      const Product product{polynomial_.variable(vertex), out.circuit.weight(vertex)};
      copies[product.left].weighted = out.circuit.add_gate({&product, 1});
    }
    for (Slot gate = circuit_.gates().begin; gate < circuit_.size(); ++gate) {
      ticker.tick();
      if (needed[gate]) copies[gate] = copy(gate, copies, out.circuit);
    }
    const Copy& root = copies[polynomial_.root];
    out.root = root.weighted == zero ? out.circuit.add_gate({}) : root.weighted;
  }

 private:
  static constexpr Slot zero = 0xFFFFFFFFU;

  struct Copy {
    Slot plain = zero;
    Slot weighted = zero;
  };

  [[nodiscard]] bool keeps(Slot gate, const Product& product) const {
    return alive_[product.left] && alive_[product.right] &&
           (gradient_[gate] * values_[product.left] * values_[product.right]).weighted > least_;
  }

  std::vector<bool> choose_gates(Ticker& ticker) {
    const GateRange gates = circuit_.gates();
    for (Slot gate = gates.begin; gate < gates.end; ++gate) {
      ticker.tick();
      alive_[gate] = std::ranges::any_of(
          circuit_.products(gate), [&](const Product& product) { return keeps(gate, product); });
    }
    std::vector<bool> needed(circuit_.size());
    needed[polynomial_.root] = true;
    for (Slot gate = gates.end; gate-- > gates.begin;) {
      if (!needed[gate]) continue;
      for (const Product& product : circuit_.products(gate)) {
        if (keeps(gate, product)) needed[product.left] = needed[product.right] = true;
      }
    }
    return needed;
  }

  Copy copy(Slot gate, const std::vector<Copy>& copies, Circuit& out) {
    Copy made;
    plain_.clear();
    weighted_.clear();
    for (const Product& product : circuit_.products(gate)) {
      if (!keeps(gate, product)) continue;
      const Copy& left = copies[product.left];
      const Copy& right = copies[product.right];
      plain_.push_back({left.plain, right.plain});
      if (left.weighted != zero) weighted_.push_back({left.weighted, right.plain});
      if (right.weighted != zero) weighted_.push_back({left.plain, right.weighted});
    }
    made.plain = out.add_gate(plain_);
    if (!weighted_.empty()) made.weighted = out.add_gate(weighted_);
    return made;
  }

  const Network& network_;
  const ClusterPolynomial& polynomial_;
  const Circuit& circuit_;
  double least_;
  std::vector<Dual> values_;
  std::vector<Dual> gradient_;
  std::vector<bool> alive_;  // By slot: an input, or a gate that keeps a product.
  std::vector<Product> plain_;
  std::vector<Product> weighted_;
};

}  // namespace

// The terms that hold a vertex's variable are the clusters that hold the vertex.
std::vector<Odds> reach_odds(const Network& network, std::span<const Odds> fed,
                             const ClusterPolynomial& whole, const Limits& limits) {
  limits.reserve(2 * sizeof(Split) * whole.circuit.size());
  const std::vector<Split> values = values_of<Split>(network, whole, [&](Vertex vertex) {
    return Split(static_cast<double>(fed[vertex].off), static_cast<double>(fed[vertex].on));
  });
  limits.check();
  const std::vector<Split> gradient = sweep_gradient(whole.circuit, whole.root, values);
  std::vector<Odds> odds(network.size());
  for (Vertex vertex = 0; vertex < odds.size(); ++vertex) {
    const Slot variable = whole.variable(vertex);
    const Split held = values[variable] * gradient[variable];
    odds[vertex] = Odds{held.fed, held.unfed}.normalised();
  }
  return odds;
}

Compiled unreached_weight(const Network& network, std::span<const Odds> fed,
                          std::span<const double> weights, const ClusterPolynomial& polynomial,
                          double least, const Limits& limits) {
  limits.reserve(4 * sizeof(Dual) * polynomial.circuit.size());
  Compiled compiled;
  Ticker ticker(limits);
  Thinner(network, weights, polynomial, least).write(compiled, ticker);
  compiled.coins = network.coins.copies();
  for (const Odds& odds : fed) compiled.coins.push_back({{}, {odds}});
  compiled.event_count = network.size();
  compiled.diagram = "clusters";
  return compiled;
}

}  // namespace oddsmith
