#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "methods/fronts/front.hpp"
#include "methods/fronts/layout.hpp"

namespace oddsmith::fronts {

/// Raises an entry's row by changing its vector. For the token columns it moves probability to
/// better connected plain states. For the plain columns it moves weight to better connected token
/// states or to done, or adds some. It moves what costs least in a likely context; that choice
/// affects only how tight the result is.
class Lifter {
 public:
  /// Guesses the likely context from the `opposite` front, if there is one.
  void start(const Layout& layout, SideId side, const Front* opposite);

  /// What raising each column of a row is taken to cost. All are above 0.
  [[nodiscard]] const double* weights() const { return context_.data(); }

  /// Changes an entry until no column of its row is below that of `wanted`; both are folded. The
  /// plain columns of all components but the first stay as they are.
  void lift(double* vector, double* row, const double* wanted);

 private:
  struct Move {
    std::uint32_t from;
    std::uint32_t to;
    double cost;
  };
  /// The states of one kind in one component, and the columns that they feed.
  struct Part {
    std::size_t first_state = 0;   // In a vector.
    std::size_t first_column = 0;  // In a row.
    std::size_t states = 0;        // Token states are followed by spare weight, and then by done.
    std::size_t words = 0;
    std::vector<std::uint64_t> feeds;  // By state: a bit for each column.
    std::vector<double> scores;
    std::vector<std::vector<std::uint32_t>> better;  // By state: those that feed more, cheap first.
    std::vector<std::uint32_t> columns;              // The hardest to feed first.
    std::vector<std::vector<Move>> moves;            // By column, cheap first; made on demand.

    [[nodiscard]] bool has(std::size_t state, std::size_t column) const {
      return (feeds[state * words + column / 64] >> (column % 64) & 1U) != 0;
    }
  };

  void make_parts();
  void add_part(std::size_t first_state, std::size_t states, std::size_t first_column,
                std::size_t columns, bool tokens);
  static void rank_states(Part& part);
  static const std::vector<Move>& moves_for(Part& part, std::size_t column);
  static void fill(Part& part, std::uint32_t column, double* masses, double* row,
                   const double* wanted);

  const Layout* layout_ = nullptr;
  SideId side_ = 0;
  std::vector<double> context_;
  std::vector<Part> parts_;  // The first component's token states, then each one's plain states.
  std::vector<double> masses_;
};

}  // namespace oddsmith::fronts
