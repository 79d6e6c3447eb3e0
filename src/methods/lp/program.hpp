#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "support/module.hpp"

/// What oddsmith-lp.so offers. It holds all use of Clp and Cbc, which take milliseconds to load.
namespace oddsmith::lp {

/// The weighted sum of the columns is at most `upper`.
struct Row {
  std::vector<int> columns;
  std::vector<double> weights;
  double upper = 0;
};

/// A linear program to maximise. Each solve starts from the basis of the last.
class Program {
 public:
  virtual ~Program() = default;

  virtual void add_rows(std::span<const Row> rows) = 0;
  /// The rows that stay keep their order.
  virtual void remove_rows(std::span<const int> rows) = 0;
  virtual void set_upper(int row, double upper) = 0;
  virtual void set_range(int column, double lower, double upper) = 0;

  /// Goes on to the optimum, or until `must_stop` says so. Returns its work, in about nanoseconds.
  virtual double solve(const std::function<bool()>& must_stop) = 0;

  /// These two hold within the solver's tolerances at best.
  [[nodiscard]] virtual std::span<const double> values() const = 0;
  [[nodiscard]] virtual std::span<const double> duals() const = 0;
};

}  // namespace oddsmith::lp

/// A program without rows, whose columns lie between 0 and `uppers`. The caller owns it.
ODDSMITH_MODULE_ENTRY oddsmith::lp::Program* oddsmith_new_lp(std::span<const double> objective,
                                                             std::span<const double> uppers);
