#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "oddsmith/error.hpp"
#include "oddsmith/options.hpp"
#include "oddsmith/source.hpp"

namespace oddsmith {

/// An ordered binary decision diagram with weighted roots.
struct WeightedDiagram {
  /// The nodes 0 and 1 are the leaves false and true, and `nodes[i]` is node i + 2. A node's
  /// children are earlier nodes, with later variables.
  struct Node {
    std::uint32_t variable;
    std::uint32_t low;
    std::uint32_t high;
  };
  struct Root {
    std::uint32_t node;
    double weight;
  };

  /// From the top down: a coin's probability, or nothing for the next decision.
  std::vector<std::optional<double>> variables;
  std::vector<Node> nodes;
  std::vector<Root> roots;
};

/// A weighted sum of probabilities that no decision lowers, compiled for the constraints of
/// `oddsmith/gecode.hpp`. Copies share it, and it may be used on several threads at once.
///
/// `Options::method` picks the propagator's algorithm: one of the `scmd-*`, or `auto` for the full
/// sweep. The limits hold for the construction only. Both constructors throw Error, also for a
/// diagram that is not locally monotonic.
class Expectation {
 public:
  /// The objective of a logic program, whichever way it is optimised. Its constraints and budget
  /// are left out.
  explicit Expectation(const Source& program, const Options& options = {});
  explicit Expectation(const WeightedDiagram& diagram, const Options& options = {});

  /// In the order of the variables that a constraint takes: a program's atoms, or for a diagram the
  /// positions of its decisions among its variables.
  [[nodiscard]] const std::vector<std::string>& decisions() const;

  /// Throws: a usage Error unless there is one value for each decision.
  [[nodiscard]] double value(const std::vector<bool>& strategy) const;

  struct Parts;  ///< Private to the library.
  explicit Expectation(std::shared_ptr<const Parts> parts) : parts_(std::move(parts)) {}
  [[nodiscard]] const std::shared_ptr<const Parts>& parts() const { return parts_; }

 private:
  std::shared_ptr<const Parts> parts_;
};

}  // namespace oddsmith
