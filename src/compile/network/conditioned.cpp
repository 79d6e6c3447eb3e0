#include "compile/network/network_circuit.hpp"

#include <algorithm>
#include <numeric>

#include "compile/network/decomposition.hpp"
#include "compile/network/states.hpp"
#include "model/network/normal_form.hpp"
#include "support/hash_index.hpp"
#include "support/refusal.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t max_debts = 15;

/// A state with what the evidence inside still asks of the outside. A token that is fed stays, as
/// the source's bit alone, since its worth depends on the evidence elsewhere.
struct Burdened {
  State state;
  /// Sets of vertices, in order, of each of which one must be fed; then zeros.
  std::array<std::uint16_t, max_debts> debts{};
  std::uint16_t barred = 0;  ///< Vertices that must not be fed.
};
using Words = std::array<std::uint64_t, 8>;

/// The products do not wait for each other, as a chain of mixes would.
std::uint64_t hash_of(const Words& words) {
  std::uint64_t sum = 0;
  for (std::uint64_t factor = 0x9E3779B97F4A7C15ULL; const std::uint64_t word : words)
    sum += (word ^ word >> 29U) * (factor *= 0xD1342543DE82EF95ULL);
  return mix(1, sum);
}

Burdened renumbered(Burdened each, const Renumbering& place) {
  each.state = renumbered(each.state, place);
  for (std::uint16_t& debt : each.debts) debt = oddsmith::renumbered(debt, place);
  each.barred = oddsmith::renumbered(each.barred, place);
  return each;
}

/// The plain states come first.
struct Part {
  Boundary boundary;
  std::vector<Burdened> states{1};
  std::size_t plain = 1;
  std::vector<Slot> slots{Circuit::one};
  std::optional<Slot> failed =
      {};  ///< The chance that the evidence has failed, if that is counted.
};

/// Nothing if the evidence fails, or the token can no longer be fed.
std::optional<Burdened> combine(const Burdened& a, const Burdened& b, const JoinFrame& frame) {
  const Matrix paths = frame.paths(std::bit_cast<Matrix>(a.state), std::bit_cast<Matrix>(b.state));
  const auto onward = [&](std::uint16_t vertices) {
    for (unsigned via = vertices & frame.shared; via != 0; via &= via - 1)
      vertices |= paths.row(std::countr_zero(via));
    return static_cast<std::uint16_t>(vertices & (frame.exits | State::source_bit));
  };
  Burdened out;
  out.barred = onward(a.barred | b.barred);
  if ((out.barred & State::source_bit) != 0) return std::nullopt;

  std::array<std::uint16_t, 2 * max_debts> open{};
  std::size_t count = 0;
  for (const Burdened* side : {&a, &b}) {
    for (std::size_t i = 0; i < max_debts && side->debts[i] != 0; ++i) {
      const std::uint16_t debt = onward(side->debts[i]) & ~out.barred;
      if (debt == 0) return std::nullopt;
      if ((debt & State::source_bit) == 0) open[count++] = debt;
    }
  }
  if (count > 1) std::sort(open.begin(), open.begin() + count);
  std::size_t kept = 0;
  const auto paid_with_others = [&](std::uint16_t set) {
    return std::any_of(out.debts.begin(), out.debts.begin() + kept,
                       [&](std::uint16_t debt) { return (debt & ~set) == 0; });
  };
  for (std::size_t i = 0; i < count; ++i) {
    if (paid_with_others(open[i])) continue;
    if (kept == max_debts) throw Refusal("the network is too wide for its evidence");
    out.debts[kept++] = open[i];
  }

  out.state = std::bit_cast<State>(frame.essential(paths, out.barred));
  if (paths.row(State::token) == 0) return out;
  const std::uint16_t token =
      paths.row(State::token) & (frame.exits | State::source_bit) & ~out.barred;
  if (token == 0) return std::nullopt;
  const bool fed = (token & State::source_bit) != 0 || paid_with_others(token);
  out.state.rows[State::token] = fed ? State::source_bit : token;
  return out;
}

class ConditionedBuilder {
 public:
  ConditionedBuilder(const Network& network, const std::vector<bool>& observed, Circuit& circuit,
                     std::size_t max_products, const Limits& limits, std::size_t first_coin = 0)
      : network_(network),
        observed_(observed),
        degrees_(network),
        circuit_(circuit),
        pairs_left_(max_products),
        limits_(limits),
        first_coin_(first_coin),
        is_terminal_(network.size()) {
    for (const Vertex vertex : network.events) is_terminal_[vertex] = true;
  }

  Part site(const Site& site) {
    Part part;
    for (const std::uint32_t link : site.links) {
      Part own{terminals_of(network_.links[link]),
               {{}, {state_of(network_.links[link])}},
               2,
               {Circuit::off(first_coin_ + link), Circuit::on(first_coin_ + link)}};
      if (network_.is_joint) add_debts(own);
      if (network_.counts_unfed) std::swap(own.slots[0], own.slots[1]);
      part = join(part, own);
    }
    for (const std::uint32_t event : site.events) part = join(part, event_part(event));
    return part;
  }

  Part join(const Part& left, const Part& right) {
    Part out{{}, {}, 0, {}};
    degrees_.merge(left.boundary, right.boundary, out.boundary);
    const JoinFrame frame(left.boundary, right.boundary, out.boundary, degrees_);
    const std::vector<std::uint32_t> outcomes = pair_up(left, right, frame, out.states);
    for (Burdened& each : out.states) {
      each = renumbered(each, frame.to_result);
      if (each.state.rows[State::token] == 0) ++out.plain;
    }
    out.slots = add_state_gates(left, right, outcomes, out.states.size(), circuit_, limits_);
    if (network_.counts_unfed) out.failed = add_failures(left, right, outcomes);
    return out;
  }

 private:
  /// A terminal owes at each link that arrives there, so that states do not differ by who has yet
  /// to ask. At any other link, the rest may have forgotten the paths from it.
  void add_debts(Part& link) const {
    for (Burdened& each : link.states) {
      for (std::size_t end = 0, count = 0; end < link.boundary.size(); ++end) {
        if (is_terminal_[link.boundary[end].vertex] && link.boundary[end].arriving > 0)
          each.debts[count++] = each.state.rows[end] | 1U << end;
      }
    }
  }

  /// Those of the left part, those of the right one alone, and those that only the two make.
  Slot add_failures(const Part& left, const Part& right, std::span<const std::uint32_t> outcomes) {
    std::vector<Product> products;
    if (left.failed) products.push_back({*left.failed, Circuit::one});
    for (std::size_t i = 0; i < left.slots.size() && right.failed; ++i)
      products.push_back({left.slots[i], *right.failed});
    each_pair(left, right, [&, outcome = outcomes.data()](std::size_t i, std::size_t j) mutable {
      if (*outcome++ == StateJoin::lost) products.push_back({left.slots[i], right.slots[j]});
    });
    return circuit_.add_gate(products);
  }

  [[nodiscard]] Part event_part(std::uint32_t event) const {
    Part part{{{network_.events[event], 1, 0}}};
    const std::size_t queries = network_.events.size() - observed_.size();
    if (event >= queries) {
      (observed_[event - queries] ? part.states[0].debts[0] : part.states[0].barred) = 1;
      return part;
    }
    part.states.emplace_back().state.rows[State::token] = 1;
    part.slots.push_back(circuit_.weight(event));
    return part;
  }

  std::vector<std::uint32_t> pair_up(const Part& left, const Part& right, const JoinFrame& frame,
                                     std::vector<Burdened>& found) {
    const std::size_t pairs = pair_count(left, right);
    if (pairs > pairs_left_) throw Refusal("the network is too wide for its evidence");
    pairs_left_ -= pairs;
    std::vector<Burdened> lefts = left.states;
    std::vector<Burdened> rights = right.states;
    for (Burdened& each : lefts) each = renumbered(each, frame.from_left);
    for (Burdened& each : rights) each = renumbered(each, frame.from_right);
    limits_.reserve(pairs * sizeof(std::uint32_t));
    std::vector<std::uint32_t> outcomes;
    outcomes.reserve(pairs);
    HashIndex index;
    Ticker ticker(limits_);
    each_pair(left, right, [&](std::size_t i, std::size_t j) {
      ticker.tick();
      const std::optional<Burdened> both = combine(lefts[i], rights[j], frame);
      if (!both) return outcomes.push_back(StateJoin::lost);
      const auto words = std::bit_cast<Words>(*both);
      const auto fresh = static_cast<std::uint32_t>(found.size());
      outcomes.push_back(index.intern(hash_of(words), fresh, [&](std::uint32_t other) {
        return std::bit_cast<Words>(found[other]) == words;
      }));
      if (outcomes.back() == fresh) found.push_back(*both);
    });
    return outcomes;
  }

  const Network& network_;
  const std::vector<bool>& observed_;
  Degrees degrees_;
  Circuit& circuit_;
  std::size_t pairs_left_;
  const Limits& limits_;
  std::size_t first_coin_;
  std::vector<bool> is_terminal_;
};

}  // namespace

// The evidence speaks only of which vertices are fed, and one search from the source finds those.
// So the two directions of a link may be one coin here too.
Compiled compile_conditioned(const Network& network, const std::vector<bool>& observed,
                             const CompileSettings& settings, const Limits& limits) {
  Compiled compiled;
  compiled.diagram = "network";
  compiled.shape = Shape::coverage;
  compiled.event_count = network.events.size() - observed.size();
  Circuit& circuit = compiled.circuit = Circuit(network.links.size(), compiled.event_count);
  const std::vector<Site> sites = make_sites(network, Grouping::by_place);
  // The evidence makes many more states than the estimate knows of.
  const Decomposition tree = decompose(network, sites, {3, settings.seed}, limits);
  if (tree.products > static_cast<double>(settings.max_products))
    throw Refusal("the network is too wide for its evidence");
  ConditionedBuilder builder(network, observed, circuit, settings.max_products, limits);
  const Part whole = fold_tree<Part>(sites, tree, builder, limits);

  // With no boundary left, there is at most one plain state and one with a token.
  const auto gate = [&](bool exists, std::size_t state) {
    const Product copy{Circuit::one, exists ? whole.slots[state] : Circuit::one};
    return circuit.add_gate({&copy, exists ? 1U : 0U});
  };
  compiled.evidence = gate(whole.plain > 0, 0);
  compiled.root = gate(whole.states.size() > whole.plain, whole.plain);
  compiled.coins = network.coins.copies();
  return compiled;
}

// That all vertices of a group are fed is evidence in all but name.
Compiled compile_joint(const Network& stated, std::span<const std::uint32_t> groups,
                       bool counts_unfed, const CompileSettings& settings, const Limits& limits) {
  std::vector<Network> networks;
  Compiled compiled;
  for (const std::uint32_t group : groups) {
    const std::uint32_t first = group == 0 ? 0 : stated.groups[group - 1].end;
    std::vector<std::uint32_t> events(stated.groups[group].end - first);
    std::iota(events.begin(), events.end(), first);
    networks.push_back(normal_form(stated, events, counts_unfed, limits));
    networks.back().is_joint = true;
    for (Coin& coin : networks.back().coins.copies()) compiled.coins.push_back(std::move(coin));
  }
  compiled.diagram = "network";
  compiled.shape = Shape::monotone;
  compiled.event_count = groups.size();
  compiled.has_fed_ends = true;
  compiled.counts_unfed = counts_unfed;
  Circuit& circuit = compiled.circuit =
      Circuit(compiled.coins.size(), groups.size() + compiled.coins.size());
  std::vector<Product> terms;
  for (std::size_t index = 0, first_coin = 0; index < networks.size(); ++index) {
    const Network& network = networks[index];
    const std::vector<Site> sites = make_sites(network, Grouping::by_place);
    const Decomposition tree = decompose(network, sites, {0.06, settings.seed}, limits);
    const std::size_t room =
        settings.max_products - std::min(settings.max_products, circuit.product_count());
    if (tree.products > 100 * static_cast<double>(room))
      throw Refusal("the network is too wide for an exact circuit");
    const std::vector<bool> observed(network.events.size(), true);
    ConditionedBuilder builder(network, observed, circuit, room, limits, first_coin);
    const Part whole = fold_tree<Part>(sites, tree, builder, limits);
    if (counts_unfed ? whole.failed.has_value() : whole.plain > 0)
      terms.push_back({circuit.weight(index), whole.failed ? *whole.failed : whole.slots[0]});
    for (std::size_t link = 0; link < network.links.size(); ++link, ++first_coin) {
      if (!counts_unfed && !network.coins[link].decisions.empty())
        terms.push_back({circuit.weight(index), circuit.weight(groups.size() + first_coin)});
    }
  }
  compiled.root = circuit.add_gate(terms);
  return compiled;
}

}  // namespace oddsmith
