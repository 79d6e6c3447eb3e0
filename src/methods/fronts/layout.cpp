#include "methods/fronts/layout.hpp"

#include <algorithm>
#include <cmath>

#include "circuit/sweep.hpp"
#include "compile/network/blocks.hpp"
#include "compile/network/decomposition.hpp"
#include "support/refusal.hpp"

namespace oddsmith::fronts {
namespace {

void add_lone_decisions(std::vector<Site>& sites, std::size_t decision_count) {
  std::vector<bool> placed(decision_count);
  for (const Site& site : sites) {
    for (const std::uint32_t decision : site.decisions) placed[decision] = true;
  }
  for (std::uint32_t decision = 0; decision < decision_count; ++decision) {
    if (!placed[decision]) sites.emplace_back().decisions = {decision};
  }
  if (sites.empty()) sites.emplace_back();
}

/// Ties together the sites of each decision, and those of each row with few decisions.
void add_ties(std::vector<Site>& sites, std::span<const Row> rows, std::size_t decision_count) {
  constexpr std::size_t few = 8;
  std::vector<std::uint32_t> home(decision_count);
  for (std::size_t index = sites.size(); index-- > 0;) {
    sites[index].ties = sites[index].decisions;
    for (const std::uint32_t decision : sites[index].decisions) home[decision] = index;
  }
  auto tie = static_cast<std::uint32_t>(decision_count);
  for (const Row& row : rows) {
    if (!row.form.events.empty() || row.form.decisions.size() > few) continue;
    for (const Weighted& term : row.form.decisions) {
      std::vector<std::uint32_t>& ties = sites[home[term.index]].ties;
      if (ties.back() != tie) ties.push_back(tie);
    }
    ++tie;
  }
}

/// Node n has the sides 2n, its inside, and 2n + 1.
void connect_sides(Layout& layout, const Decomposition& tree) {
  const auto site_count = static_cast<std::uint32_t>(layout.sites.size());
  layout.sides.resize(2 * (site_count + tree.joins.size()));
  for (SideId inside = 0; inside < layout.sides.size(); inside += 2) {
    layout.upward.push_back(inside);
    layout.downward.push_back(static_cast<SideId>(layout.sides.size()) - 1 - inside);
    if (inside / 2 < site_count) {
      layout.sides[inside].site = inside / 2;
      continue;
    }
    const SideId left = 2 * tree.joins[inside / 2 - site_count].left;
    const SideId right = 2 * tree.joins[inside / 2 - site_count].right;
    const auto connect = [&](SideId side, SideId first, SideId second) {
      layout.sides[side].left = first;
      layout.sides[side].right = second;
    };
    connect(inside, left, right);
    connect(opposite(left), opposite(inside), right);
    connect(opposite(right), opposite(inside), left);
  }
  layout.sides.back().site = site_count;
  layout.sites.emplace_back();
}

/// Sweeps the circuit with each link at the chance that `chance(link)` gives.
template <class Chance, class Weight>
std::vector<double> sweep(const Layout& layout, const Network& network, const Form& objective,
                          Chance chance, Weight weight) {
  std::vector<double> values(layout.circuit.size());
  values[Circuit::one] = 1;
  for (std::size_t link = 0; link < network.links.size(); ++link) {
    const Odds odds = chance(link);
    values[Circuit::on(link)] = static_cast<double>(odds.on);
    values[Circuit::off(link)] = static_cast<double>(odds.off);
  }
  for (const Weighted& term : objective.events) {
    values[layout.circuit.weight(term.index)] = weight(term.weight);
  }
  sweep_values(layout.circuit, values);
  return values;
}

/// No strategy brings more tokens to a boundary than arrive with every link at its best and no
/// source to feed them on the way.
void bound_token_mass(Layout& layout, const std::vector<Block>& blocks, const Network& network,
                      const Form& objective, double sign) {
  const auto signed_so = [&](const Weighted& term) { return sign * term.weight > 0; };
  if (std::ranges::none_of(objective.events, signed_so)) return;
  const std::vector<double> values = sweep(
      layout, network, objective,
      [&](std::size_t link) {
        const std::span<const Odds> odds = network.coins[link].odds;
        const auto [low, high] = std::minmax_element(odds.begin(), odds.end());
        if (network.links[link].tail != Network::source) return network.counts_unfed ? *low : *high;
        return network.counts_unfed ? ~Odds() : Odds();
      },
      [&](double weight) { return std::max(0.0, sign * weight); });
  for (SideId id = 0; id < layout.sides.size(); ++id) {
    auto group = layout.sides[id].groups.begin();
    for (const Block::Piece& piece : blocks[opposite(id)].pieces) {
      double mass = 0;
      for (std::size_t i = piece.plain; i < piece.slots.size(); ++i) {
        mass += values[piece.slots[i]];
      }
      (sign > 0 ? group->gain_mass : group->loss_mass) = mass;
      ++group;
    }
  }
}

/// A lifted entry may bring to the boundary all the weight that its operands bring to theirs.
void bound_lifted_token_mass(Layout& layout, const std::vector<Block>& blocks,
                             const Network& network, const Form& objective) {
  std::vector<double> weights(network.events.size());
  for (const auto [event, weight] : objective.events) weights[event] = weight;
  const auto component = [&](const Block::Piece& piece) {
    return network.component[piece.boundary[0].vertex];
  };
  const auto add = [&](SideId id, std::uint32_t wanted, double mass) {
    const std::vector<Block::Piece>& pieces = blocks[id].pieces;
    const auto piece = std::ranges::lower_bound(pieces, wanted, {}, component);
    if (piece != pieces.end() && component(*piece) == wanted && piece->slots.size() > piece->plain)
      layout.sides[opposite(id)].groups[piece - pieces.begin()].gain_mass += mass;
  };
  for (const auto* order : {&layout.upward, &layout.downward}) {
    for (const SideId id : *order) {
      const Side& side = layout.sides[id];
      if (side.site) {
        for (const std::uint32_t event : layout.sites[*side.site].events)
          add(id, network.component[network.events[event]], weights[event]);
        continue;
      }
      for (const SideId operand : {side.left, side.right}) {
        auto group = layout.sides[opposite(operand)].groups.begin();
        for (const Block::Piece& piece : blocks[operand].pieces)
          add(id, component(piece), group++->gain_mass);
      }
    }
  }
}

/// Lifting has a cost of its own, which the smallest problems do not repay.
bool wants_lifting(const Layout& layout, Usage usage) {
  if (!layout.weights_positive) return false;
  if (usage != Usage::automatic) return usage == Usage::on;
  return layout.circuit.product_count() >= 1500;
}

void record_typical_values(Layout& layout, const Network& network, const Form& objective) {
  const std::vector<double> values = sweep(
      layout, network, objective,
      [&](std::size_t link) {
        const std::span<const Odds> odds = network.coins[link].odds;
        return Odds{(odds.front().on + odds.back().on) / 2,
                    (odds.front().off + odds.back().off) / 2};
      },
      [](double weight) { return weight; });
  for (Side& side : layout.sides) {
    side.typical_vector.reserve(side.slots.size());
    for (const Slot slot : side.slots) side.typical_vector.push_back(values[slot]);
    side.typical_row.assign(values.begin() + side.columns.begin - 1,
                            values.begin() + side.columns.end);
    side.typical_row[0] = side.typical_vector[0];
  }
}

void estimate_burdens(Layout& layout) {
  const auto products = [&](GateRange gates) { return 1.0 * layout.circuit.product_count(gates); };
  const auto entries = [&](const Side& side) {
    return side.site ? std::exp2(layout.sites[*side.site].decisions.size())
                     : 1.0 * side.slots.size();
  };
  for (Side& side : layout.sides) {
    const double each = products(side.gates) + products(side.columns) / 2 + 100.0 * side.row_size();
    side.burden += each;
    if (side.site) continue;
    layout.sides[side.left].burden += each * entries(layout.sides[side.right]);
    layout.sides[side.right].burden += each * entries(layout.sides[side.left]);
  }
}

}  // namespace

Layout make_layout(const Network& network, const Form& objective, const Goal& goal,
                   const SearchContext& context) {
  Layout layout;
  layout.sites = make_sites(network, Grouping::by_decision);
  add_lone_decisions(layout.sites, goal.decision_count);
  add_ties(layout.sites, goal.rows, goal.decision_count);
  const Decomposition tree =
      decompose(network, layout.sites, {1.0, context.compile.seed}, context.limits);
  if (tree.products > static_cast<double>(context.compile.max_products)) {
    throw Refusal("the network and its constraints are too wide for the fronts");
  }
  connect_sides(layout, tree);

  layout.circuit = Circuit(network.links.size(), network.events.size());
  BlockBuilder builder(network, layout.circuit, context.compile.max_products, context.limits);
  std::vector<Block> blocks(layout.sides.size());
  for (const auto* order : {&layout.upward, &layout.downward}) {
    for (const SideId id : *order) {
      context.limits.check();
      Side& side = layout.sides[id];
      blocks[id] = side.site ? builder.site(layout.sites[*side.site])
                             : builder.join(blocks[side.left], blocks[side.right]);
      side.gates = blocks[id].gates;
      side.slots = {blocks[id].done.value_or(Circuit::one)};
      for (const Block::Piece& piece : blocks[id].pieces) {
        side.slots.insert(side.slots.end(), piece.slots.begin(), piece.slots.end());
        const auto states = static_cast<std::uint32_t>(piece.slots.size());
        layout.sides[opposite(id)].groups.push_back({piece.plain, states - piece.plain});
      }
    }
  }
  for (SideId id = 0; id < layout.sides.size(); ++id) {
    context.limits.check();
    layout.sides[id].columns = builder.columns(blocks[id], blocks[opposite(id)]);
  }
  for (const Weighted& term : objective.events)
    layout.largest_weight = std::max(layout.largest_weight, std::abs(term.weight));
  layout.weights_positive =
      std::ranges::all_of(objective.events, [](const Weighted& term) { return term.weight > 0; });
  layout.lifting = !network.counts_unfed && wants_lifting(layout, context.settings.lifting);
  if (layout.lifting) {
    bound_lifted_token_mass(layout, blocks, network, objective);
    estimate_burdens(layout);
  } else {
    bound_token_mass(layout, blocks, network, objective, 1);
    bound_token_mass(layout, blocks, network, objective, -1);
  }
  record_typical_values(layout, network, objective);
  return layout;
}

}  // namespace oddsmith::fronts
