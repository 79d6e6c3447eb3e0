#include "compile/network/blocks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/refusal.hpp"

namespace oddsmith {

BlockBuilder::BlockBuilder(const Network& network, Circuit& circuit, std::size_t max_products,
                           const Limits& limits, bool with_fed_ends)
    : network_(network),
      degrees_(network),
      counted_(network.counts_unfed ? StateJoin::lost : StateJoin::fed),
      circuit_(circuit),
      max_products_(max_products),
      limits_(limits),
      with_fed_ends_(with_fed_ends),
      unit_{{{}, {State{}}, 1}, {Circuit::one}} {}

std::uint32_t BlockBuilder::component(const Block::Piece& piece) const {
  return network_.component[piece.boundary[0].vertex];
}

Block::Piece BlockBuilder::link_piece(std::uint32_t link) const {
  const State present = state_of(network_.links[link]);
  Boundary ends = terminals_of(network_.links[link]);
  const bool turned = network_.counts_unfed;
  const Slot exists = turned ? Circuit::off(link) : Circuit::on(link);
  const Slot fails = turned ? Circuit::on(link) : Circuit::off(link);
  // A certain link to the source keeps both states, so that a sweep can switch all sources off.
  const auto certain = [&](const Odds& odds) { return (turned ? odds.on : odds.off) == 0; };
  if (network_.links[link].tail != Network::source &&
      std::ranges::all_of(network_.coins[link].odds, certain)) {
    return {{std::move(ends), {present}, 1}, {exists}};
  }
  if (with_fed_ends_ && !network_.coins[link].decisions.empty()) {
    State fed = present;
    for (std::uint16_t& row : fed.rows) row = row != 0 ? State::source_bit : 0;
    return {{std::move(ends), {State{}, present, fed}, 3},
            {fails, exists, circuit_.weight(network_.events.size() + link)}};
  }
  return {{std::move(ends), {State{}, present}, 2}, {fails, exists}};
}

Block::Piece BlockBuilder::event_piece(std::uint32_t event) const {
  State token;
  token.rows[State::token] = 1;
  return {{{{network_.events[event], 1, 0}}, {State{}, token}, 1},
          {Circuit::one, circuit_.weight(event)}};
}

StateJoin BlockBuilder::pair_up(const StateSet& left, const StateSet& right) {
  if (circuit_.product_count() + pair_count(left, right) > max_products_) {
    throw Refusal(
        fmt::format("the network is too wide for an exact circuit of {} products", max_products_));
  }
  return join_states(left, right, boundary_, degrees_, limits_);
}

void BlockBuilder::join_pieces(const Block::Piece& left, const Block::Piece& right, Block& out) {
  degrees_.merge(left.boundary, right.boundary, boundary_);
  if (&right == &unit_ && boundary_.size() == left.boundary.size()) {
    out.pieces.push_back(left);
    return;
  }
  StateJoin joined = pair_up(left, right);
  std::vector<Slot> slots =
      add_state_gates(left, right, joined.outcomes, joined.result.states.size(), circuit_, limits_);
  each_pair(left, right,
            [&, outcome = joined.outcomes.data()](std::size_t i, std::size_t j) mutable {
              if (*outcome++ == counted_) ended_.push_back({left.slots[i], right.slots[j]});
            });
  if (!boundary_.empty()) out.pieces.push_back({std::move(joined.result), std::move(slots)});
}

Slot BlockBuilder::finish(const Block& left, const Block& right) {
  if (left.done) ended_.push_back({*left.done, Circuit::one});
  if (right.done) ended_.push_back({*right.done, Circuit::one});
  const Slot done = circuit_.size();
  const auto count = static_cast<std::uint32_t>(ended_.size());
  std::ranges::copy(ended_, circuit_.add_gates({&count, 1}, limits_).begin());
  ended_.clear();
  return done;
}

Block BlockBuilder::join(const Block& left, const Block& right) {
  Block out;
  out.gates.begin = circuit_.size();
  auto a = left.pieces.begin();
  auto b = right.pieces.begin();
  while (a != left.pieces.end() || b != right.pieces.end()) {
    if (b == right.pieces.end() || (a != left.pieces.end() && component(*a) < component(*b))) {
      join_pieces(*a++, unit_, out);
    } else if (a == left.pieces.end() || component(*b) < component(*a)) {
      join_pieces(*b++, unit_, out);
    } else {
      join_pieces(*a++, *b++, out);
    }
  }
  out.done = finish(left, right);
  out.gates.end = circuit_.size();
  return out;
}

Block BlockBuilder::site(const Site& site) {
  std::vector<Block::Piece> items;
  for (const std::uint32_t link : site.links) items.push_back(link_piece(link));
  for (const std::uint32_t event : site.events) items.push_back(event_piece(event));
  std::ranges::stable_sort(items, {}, [&](const Block::Piece& item) { return component(item); });

  Block out;
  out.gates.begin = circuit_.size();
  for (const Block::Piece& item : items) {
    if (out.pieces.empty() || component(out.pieces.back()) != component(item)) {
      join_pieces(item, unit_, out);
    } else {
      const Block::Piece so_far = std::move(out.pieces.back());
      out.pieces.pop_back();
      join_pieces(so_far, item, out);
    }
  }
  out.done = finish({}, {});
  out.gates.end = circuit_.size();
  return out;
}

GateRange BlockBuilder::columns(const Block& inside, const Block& outside) {
  const Slot first = circuit_.size();
  boundary_.clear();
  for (std::size_t index = 0; index < inside.pieces.size(); ++index) {
    const Block::Piece& mine = inside.pieces[index];
    const StateSet& theirs = outside.pieces[index];
    const StateJoin joined = pair_up(theirs, mine);
    // The pairs that hold a token come row by row of `theirs`, so each column is one run of them.
    counts_.assign(theirs.states.size(), 0);
    const std::uint32_t* outcome = joined.outcomes.data();
    each_pair<StateSet>(theirs, mine, [&](std::size_t column, std::size_t state) {
      if (*outcome++ != counted_) return;
      ++counts_[column];
      ended_.push_back({mine.slots[state], Circuit::one});
    });
    std::ranges::copy(ended_, circuit_.add_gates(counts_, limits_).begin());
    ended_.clear();
  }
  return {first, circuit_.size()};
}

}  // namespace oddsmith
