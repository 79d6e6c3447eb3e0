#pragma once

#include "policy/induction/graph.hpp"

namespace oddsmith::policy {

/// How an entry was made: of a decision's arc, or of the entry for the earlier arcs of an
/// observation; and of an entry of the child.
struct Trace {
  std::uint32_t left;
  std::uint32_t child;
};

/// Gathers the candidates for one front, and picks its entries. A candidate is a row of `length`
/// losses: in each dimension, then at `price`, then at other prices.
class Shortlist {
 public:
  Shortlist(Totals price, Totals nudges, std::size_t length, std::size_t width,
            const Limits& limits)
      : price_(std::move(price)),
        nudges_(std::move(nudges)),
        dimensions_(price_.size()),
        length_(length),
        width_(width),
        limits_(limits) {}

  void propose(const std::vector<double>& row, Trace trace);

  /// Appends the candidates that no other dominates, by rising loss at the price, and forgets them
  /// all. If they are more than the width, it appends a choice around `aim`, and returns false.
  bool select(const Totals& aim, std::vector<double>& losses, std::vector<Trace>& traces);

 private:
  struct Ranked {
    double remoteness;
    std::uint32_t id;
  };

  [[nodiscard]] const double* row(std::uint32_t id) const { return &rows_[id * length_]; }
  [[nodiscard]] double remoteness(const double* losses, const Totals& aim) const;
  [[nodiscard]] bool is_dominated(const double* losses) const;
  [[nodiscard]] double advantage(const double* losses, const double* rival) const;
  bool keep_undominated();
  void keep_spread();

  Totals price_;
  Totals nudges_;
  std::size_t dimensions_;
  std::size_t length_;
  std::size_t width_;
  const Limits& limits_;
  Ticker ticker_{limits_};
  std::vector<double> rows_;
  std::vector<Trace> traces_;
  HashIndex index_;
  std::vector<Ranked> ranking_;
  std::vector<std::uint32_t> kept_;
  std::vector<double> rivals_;  // The dimensions of the kept rows, side by side.
};

}  // namespace oddsmith::policy
