#pragma once

#include <vector>

#include "circuit/kernels.hpp"
#include "methods/branching/relaxation.hpp"
#include "methods/search.hpp"

namespace oddsmith::thresholds {

using branching::open;
using branching::Partial;

/// A form at one completion of a partial strategy.
struct Reading {
  double value = 0;
  double noise = 0;  ///< Covers the rounding of `value` plus a change.
  /// By open decision: what flipping it alone adds. Where a decision switches several coins, it is
  /// only that of the coin which matters most, so the real change is no smaller.
  std::vector<double> changes;
};

/// Takes readings, eight to a sweep. Requires: the circuit has no evidence, and each form is
/// monotone in the decisions.
class Reader {
 public:
  Reader(const Compiled& compiled, const SearchContext& context);

  /// Asks for `form` where all open decisions are `fill`. The arguments must last until `flush`.
  void request(const Form& form, const Partial& partial, std::uint8_t fill, Reading& out);
  /// Fills in all that was asked for. Throws: LimitReached.
  void flush();

 private:
  struct Request {
    const Form* form;
    const Partial* partial;
    std::uint8_t fill;
    Reading* out;
  };
  /// A coin that has decisions, with its odds as doubles.
  struct Choice {
    std::uint32_t coin;
    std::vector<std::uint32_t> decisions;
    std::vector<double> on;
    std::vector<double> off;
    std::array<std::size_t, lane_count> options;  // In the sweep under way.
  };

  void load(const Request& request, std::size_t lane);
  void sweep();
  void read(const Request& request, std::size_t lane);

  const Compiled& compiled_;
  const Limits& limits_;
  const Kernels& kernels_;
  std::vector<GateRange> stretches_;
  std::vector<Choice> choices_;
  std::vector<Request> requests_;
  std::vector<Lanes> values_;
  std::vector<Lanes> gradient_;
};

}  // namespace oddsmith::thresholds
