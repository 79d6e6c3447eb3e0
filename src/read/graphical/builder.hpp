#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "read/graphical/graphical.hpp"

namespace oddsmith::graphical {

/// Puts a network together, and refuses what is none. Lines count from 1.
class Builder {
 public:
  Builder(const Source& source, const WarningSink& warn) : warn_(warn) {
    network_.file = source.name;
  }

  [[nodiscard]] Error error(int line, const std::string& message) const {
    return input_error("ModelError", message, {network_.file, line, 1});
  }
  [[nodiscard]] const Variable& variable(std::uint32_t index) const {
    return network_.variables[index];
  }

  void add_variable(Variable variable);
  [[nodiscard]] std::uint32_t find(std::string_view name, int line) const;
  /// The number of entries of a table over these variables.
  [[nodiscard]] std::size_t size_of(const std::vector<std::uint32_t>& scope, int line);
  [[nodiscard]] Probability entry(std::string_view text, int line, bool is_utility = false) const;
  /// Its first variable is the one whose distributions or utilities it holds, or a decision.
  void add_definition(BeliefNetwork::Table table, int line);
  void add_weights(BeliefNetwork::Table table);

  /// Whether each row adds up to 1, but for the rounding of its digits.
  [[nodiscard]] bool has_distributions(const BeliefNetwork::Table& table) const;
  [[nodiscard]] Network finish() &&;

 private:
  void add_distributions(BeliefNetwork::Table table, int line);
  /// Each variable after its parents. Throws: Error at a cycle.
  [[nodiscard]] std::vector<std::uint32_t> sorted() const;
  [[nodiscard]] std::string row_text(const BeliefNetwork::Table& table, std::size_t row) const;

  const WarningSink& warn_;
  Network network_;
  std::map<std::string, std::uint32_t, std::less<>> numbers_;
  /// By variable: its scope, and its line or else 0.
  std::vector<std::pair<std::vector<std::uint32_t>, int>> definitions_;
  std::size_t entries_ = 0;
  bool has_warned_ = false;
};

}  // namespace oddsmith::graphical
