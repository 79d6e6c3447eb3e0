#pragma once

#include "oddsmith/mdd/diagram.hpp"

namespace oddsmith::mdd_cp {
struct Graph;
struct Rows;
}  // namespace oddsmith::mdd_cp

/// What the constraints of `oddsmith/mdd/gecode.hpp` read. Copies share it, and so do any number of
/// constraints, spaces and threads. Values must be ones that a Gecode variable can take.
namespace oddsmith::gecode {

/// What it means to take an arc.
struct Step {
  int value = 0;
  double cost = 0;
  std::uint64_t marks = 0;

  friend bool operator==(const Step&, const Step&) = default;
};

/// A diagram with its arcs listed by source, value and target: 24 bytes an arc.
class Diagram {
 public:
  using Meaning = std::function<Step(std::size_t position, mdd::Value symbol)>;

  /// With a `meaning`, the diagram's values are only symbols, so arcs with one value can differ in
  /// their costs and marks. Costs must be finite.
  explicit Diagram(const mdd::Mdd& paths, const Meaning& meaning = {},
                   const mdd::Context& context = {});

  [[nodiscard]] const std::shared_ptr<const mdd_cp::Graph>& graph() const { return graph_; }

 private:
  std::shared_ptr<const mdd_cp::Graph> graph_;
};

/// A table with its rows listed by value.
class Table {
 public:
  /// `cells` holds the rows one after another.
  Table(std::size_t arity, std::span<const int> cells);

  [[nodiscard]] const std::shared_ptr<const mdd_cp::Rows>& rows() const { return rows_; }

 private:
  std::shared_ptr<const mdd_cp::Rows> rows_;
};

}  // namespace oddsmith::gecode
