#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "oddsmith/oddsmith.hpp"
#include "sum_table.hpp"
#include "support/random.hpp"

namespace oddsmith::differential {

/// What the oracle knows. The tables are empty where the problem is too large to enumerate.
struct Truth {
  bool minimize = false;
  SumTable objective;
  std::vector<SumTable> constraints;
  std::vector<bool> allowed;  ///< By the budget and the evidence.
  bool has_objective = true;
};

/// One way to solve a problem.
struct Setup {
  Options options;
  std::optional<std::uint64_t> polls;  ///< Where to stop a search, as at a time limit.
};

/// Thrown by a problem that finds fault with a part of its own result.
struct Misreport : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Problem;
using Problems = std::vector<std::unique_ptr<Problem>>;

class Problem {
 public:
  enum class Family : std::uint8_t {
    program,
    network_program,
    planning_program,
    network_file,
    planning_file,
    itemsets,
    policy,
    graphical
  };

  virtual ~Problem() = default;
  [[nodiscard]] virtual Family family() const = 0;
  [[nodiscard]] virtual std::size_t decisions() const = 0;
  [[nodiscard]] virtual std::string text() const = 0;
  [[nodiscard]] virtual Truth truth() const = 0;
  [[nodiscard]] virtual Result solve(const Setup& setup) const = 0;
  /// The position of a strategy in the tables of `truth`.
  [[nodiscard]] virtual std::uint32_t position(const std::vector<std::string>& strategy) const = 0;
  /// The problems that lack one part of this one.
  [[nodiscard]] virtual Problems smaller() const = 0;
};

[[nodiscard]] std::unique_ptr<Problem> draw_program(Random& random);
[[nodiscard]] std::unique_ptr<Problem> draw_network_program(Random& random, bool large);
[[nodiscard]] std::unique_ptr<Problem> draw_network_file(Random& random, bool large);
[[nodiscard]] std::unique_ptr<Problem> draw_planning(Random& random);
[[nodiscard]] std::unique_ptr<Problem> draw_policy(Random& random);
[[nodiscard]] std::unique_ptr<Problem> draw_graphical(Random& random);

}  // namespace oddsmith::differential
