#include "methods/fronts/lifter.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace oddsmith::fronts {

void Lifter::start(const Layout& layout, SideId side, const Front* other) {
  layout_ = &layout;
  side_ = side;
  parts_.clear();
  context_ = layout.sides[opposite(side)].typical_vector;
  if (other != nullptr && other->size() > 0) {
    const std::size_t samples = std::min<std::size_t>(16, other->size());
    for (double& mass : context_) mass *= 0.2;
    for (std::size_t sample = 0; sample < samples; ++sample) {
      const double* vector = other->vector(sample * other->size() / samples);
      for (std::size_t i = 0; i < context_.size(); ++i) context_[i] += 0.8 * vector[i] / samples;
    }
  }
  // No state is ruled out: a twentieth more is spread evenly.
  auto at = context_.begin() + 1;
  const auto spread = [&](std::uint32_t states, double least) {
    const double total = std::accumulate(at, at + states, least);
    for (const auto end = at + states; at != end; ++at) *at += total / states / 20;
  };
  for (const ColumnGroup& group : layout.sides[side].groups) {
    spread(group.plain, 0);
    spread(group.tokens, group.gain_mass / 1000);
  }
}

void Lifter::make_parts() {
  const std::vector<ColumnGroup>& own = layout_->sides[opposite(side_)].groups;
  const std::vector<ColumnGroup>& theirs = layout_->sides[side_].groups;
  add_part(1 + own[0].plain, own[0].tokens, 1, theirs[0].plain, true);
  std::size_t state = 1;
  std::size_t column = 1;
  for (std::size_t index = 0; index < own.size(); ++index) {
    add_part(state, own[index].plain, column + theirs[index].plain, theirs[index].tokens, false);
    state += own[index].plain + own[index].tokens;
    column += theirs[index].plain + theirs[index].tokens;
  }
}

void Lifter::add_part(std::size_t first_state, std::size_t states, std::size_t first_column,
                      std::size_t columns, bool tokens) {
  const Side& side = layout_->sides[side_];
  Part& part = parts_.emplace_back();
  part.first_state = first_state;
  part.first_column = first_column;
  part.states = states;
  part.words = (columns + 63) / 64;
  part.scores.assign(states + (tokens ? 2 : 0), 0);
  part.feeds.assign(part.scores.size() * part.words, 0);
  part.moves.resize(columns);
  std::vector<std::size_t> feeders(columns);
  for (std::size_t column = 0; column < columns; ++column) {
    const auto feed = [&](std::size_t state) {
      part.feeds[state * part.words + column / 64] |= std::uint64_t{1} << (column % 64);
      part.scores[state] += context_[first_column + column];
      ++feeders[column];
    };
    // A column's gate adds up the states that feed it, in their order.
    std::size_t state = 0;
    for (const Product& term :
         layout_->circuit.products(side.columns.begin + first_column + column - 1)) {
      while (side.slots[first_state + state] != term.left) ++state;
      feed(state++);
    }
    if (tokens) feed(states + 1);
  }
  part.columns.resize(columns);
  std::iota(part.columns.begin(), part.columns.end(), 0U);
  std::ranges::sort(part.columns, {}, [&](std::uint32_t column) { return feeders[column]; });
  rank_states(part);
}

void Lifter::rank_states(Part& part) {
  std::vector<std::uint32_t> order(part.scores.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, {}, [&](std::uint32_t state) { return part.scores[state]; });
  part.better.resize(order.size());
  for (const std::uint32_t from : order) {
    for (const std::uint32_t to : order) {
      std::uint64_t lost = 0;
      for (std::size_t word = 0; word < part.words && lost == 0; ++word)
        lost = part.feeds[from * part.words + word] & ~part.feeds[to * part.words + word];
      if (lost == 0 && to != from) part.better[from].push_back(to);
    }
  }
}

const std::vector<Lifter::Move>& Lifter::moves_for(Part& part, std::size_t column) {
  std::vector<Move>& moves = part.moves[column];
  if (!moves.empty()) return moves;
  for (std::uint32_t from = 0; from < part.scores.size(); ++from) {
    if (part.has(from, column)) continue;
    const auto to = std::ranges::find_if(
        part.better[from], [&](std::uint32_t state) { return part.has(state, column); });
    if (to != part.better[from].end())
      moves.push_back({from, *to, part.scores[*to] - part.scores[from]});
  }
  std::ranges::sort(moves, {}, &Move::cost);
  return moves;
}

// Done, and the plain state with all links on, feed whatever any state feeds. So this can bring a
// column up to all the mass that there is.
void Lifter::fill(Part& part, std::uint32_t column, double* masses, double* row,
                  const double* wanted) {
  double* columns = row + part.first_column;
  double lack = wanted[part.first_column + column] - columns[column];
  if (lack <= 0) return;
  for (const Move& move : moves_for(part, column)) {
    const double amount = std::min(lack, masses[move.from]);
    if (amount <= 0) continue;
    masses[move.from] -= amount;
    masses[move.to] += amount;
    for (std::size_t word = 0; word < part.words; ++word) {
      std::uint64_t gained =
          part.feeds[move.to * part.words + word] & ~part.feeds[move.from * part.words + word];
      for (; gained != 0; gained &= gained - 1)
        columns[64 * word + std::countr_zero(gained)] += amount;
    }
    lack -= amount;
    if (lack <= 0) return;
  }
}

void Lifter::lift(double* vector, double* row, const double* wanted) {
  if (parts_.empty()) make_parts();
  Part& tokens = parts_[0];
  const std::span plain_columns(row + 1, tokens.columns.size());
  const auto lack = [&](std::size_t column) { return wanted[1 + column] - plain_columns[column]; };
  const auto add_done = [&](double amount) {
    if (amount <= 0) return;
    row[0] += amount;
    for (double& column : plain_columns) column += amount;
  };
  add_done(lack(std::ranges::min(tokens.columns, {}, lack)));

  // Dominance relies on the token states holding no more than their bound.
  masses_.assign(vector + tokens.first_state, vector + tokens.first_state + tokens.states);
  const double bound = layout_->sides[opposite(side_)].groups[0].gain_mass;
  masses_.push_back(bound - std::accumulate(masses_.begin(), masses_.end(), 0.0));
  masses_.push_back(0);
  for (const std::uint32_t column : tokens.columns) {
    fill(tokens, column, masses_.data(), row, wanted);
    add_done(lack(column));
  }
  std::copy_n(masses_.begin(), tokens.states, vector + tokens.first_state);
  vector[0] = row[0] += masses_.back();

  for (Part& part : std::span(parts_).subspan(1)) {
    for (const std::uint32_t column : part.columns)
      fill(part, column, vector + part.first_state, row, wanted);
  }
}

}  // namespace oddsmith::fronts
