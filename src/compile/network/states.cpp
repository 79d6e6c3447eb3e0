#include "compile/network/states.hpp"

#include "support/hash_index.hpp"

namespace oddsmith {
namespace {

using StateWords = std::array<std::uint64_t, 4>;

std::vector<Matrix> spread(const StateSet& set, const Renumbering& place) {
  std::vector<Matrix> matrices;
  matrices.reserve(set.states.size());
  for (const State& state : set.states)
    matrices.push_back(std::bit_cast<Matrix>(renumbered(state, place)));
  return matrices;
}

/// Numbers the states of a join as it meets them.
class Joiner {
 public:
  explicit Joiner(const JoinFrame& frame) : frame_(frame) {}

  std::uint32_t outcome(const Matrix& left, const Matrix& right) {
    const Matrix paths = frame_.paths(left, right);
    const std::uint16_t reached = paths.row(State::token);
    if ((reached & State::source_bit) != 0) return StateJoin::fed;
    const auto token = static_cast<std::uint16_t>(reached & frame_.exits);
    if (reached != 0 && token == 0) return StateJoin::lost;

    Matrix state =
        frame_.essential(paths, token);  // An arc to where the token has been adds nothing.
    state.high[State::token - 8] = token;
    const auto words = std::bit_cast<StateWords>(state);
    const std::uint64_t hash = mix(mix(1, words[0]) + words[3], mix(2, words[1]) + 3 * words[2]);
    const auto fresh = static_cast<std::uint32_t>(found_.size());
    const std::uint32_t index = index_.intern(hash, fresh, [&](std::uint32_t other) {
      const StateWords& known = found_[other];
      return ((known[0] ^ words[0]) | (known[1] ^ words[1]) | (known[2] ^ words[2]) |
              (known[3] ^ words[3])) == 0;
    });
    if (index == fresh) found_.push_back(words);
    return index;
  }

  void collect(StateSet& result) const {
    result.states.reserve(found_.size());
    for (const StateWords& words : found_) {
      result.states.push_back(renumbered(std::bit_cast<State>(words), frame_.to_result));
      if (result.states.back().rows[State::token] == 0) ++result.plain;
    }
  }

 private:
  const JoinFrame& frame_;
  HashIndex index_;
  std::vector<StateWords> found_;
};

}  // namespace

State state_of(const Network::Link& link) {
  const auto [from, to, two_way] = link;
  const std::size_t start = to != Network::source && to < from ? 1 : 0;
  State present;
  present.rows[start] = 1U << (to == Network::source ? State::source : 1 - start);
  if (two_way) present.rows[1 - start] = 1U << start;
  return present;
}

StateJoin join_states(const StateSet& left, const StateSet& right,
                      std::span<const Terminal> boundary, const Degrees& degrees,
                      const Limits& limits) {
  const JoinFrame frame(left.boundary, right.boundary, boundary, degrees);
  const std::vector<Matrix> lefts = spread(left, frame.from_left);
  const std::vector<Matrix> rights = spread(right, frame.from_right);
  Joiner joiner(frame);
  StateJoin join;
  limits.reserve(pair_count(left, right) * sizeof(std::uint32_t));
  join.outcomes.reserve(pair_count(left, right));
  Ticker ticker(limits);
  each_pair(left, right, [&](std::size_t i, std::size_t j) {
    ticker.tick();
    // With no boundary left, the one plain state has probability 1 and needs no slot.
    const bool trivial = boundary.empty() && i < left.plain && j < right.plain;
    join.outcomes.push_back(trivial ? StateJoin::spent : joiner.outcome(lefts[i], rights[j]));
  });
  join.result.boundary.assign(boundary.begin(), boundary.end());
  joiner.collect(join.result);
  return join;
}

}  // namespace oddsmith
