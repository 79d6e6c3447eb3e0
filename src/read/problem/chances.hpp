#pragma once

#include <optional>
#include <string>
#include <vector>

#include "read/network/numbers.hpp"

namespace oddsmith {

/// The probabilities of a table's edges, or of its nodes, as one flag gives them.
class StatedChances {
 public:
  /// Adds to the graph's notes. Throws: Error if that is no number and no column.
  StatedChances(const std::string& given, const char* flag, bool of_nodes, network::Graph& graph,
                table::Decimal mark);

  [[nodiscard]] bool differ_by_direction() const { return !arriving_.empty(); }

  /// These throw Error, naming the row, for what is no probability.
  [[nodiscard]] double of(const network::Edge& edge, network::Node into) const {
    if (differ_by_direction()) return 1.0 / std::max(1U, arriving_[into]);
    return numbers_ ? read(*numbers_, edge, edge.row) : constant_;
  }
  [[nodiscard]] double of(network::Node node) const {
    return numbers_ ? read(*numbers_, node, node) : constant_;
  }

 private:
  template <class Item>
  [[nodiscard]] double read(const network::Numbers& numbers, const Item& item,
                            std::size_t row) const {
    const bool scaled = percentages_ != nullptr && !percentages_->cells[row].ends_with('%');
    const double value = numbers.of(item) / (scaled ? 100 : 1);
    if (value >= 0 && value <= 1) return value;
    throw numbers.complaint(item, scaled ? "which is no percentage from 0 to 100" : remedy_);
  }

  double constant_ = 0;
  std::optional<network::Numbers> numbers_;
  const network::Column* percentages_ = nullptr;
  std::vector<std::uint32_t> arriving_;
  std::string remedy_ = "which is no probability; write one from 0 to 1 or with a % sign";
};

/// What --probability says or, without it, the edges' evident column. Throws: Error if there is
/// none.
[[nodiscard]] std::string probability_name(const std::string& given, network::Graph& graph,
                                           table::Decimal mark);

}  // namespace oddsmith
