#pragma once

#include <string>
#include <vector>

#include "read/network/graph.hpp"
#include "read/network/selector.hpp"
#include "read/network/sheet.hpp"

namespace oddsmith::network {

/// What the flags say of columns, in whichever table they are. A name that starts with `nodes:` or
/// `edges:` is meant for those alone, and one with `rows:` for plans, lists and pairs.
class ColumnRules {
 public:
  ColumnRules() = default;
  /// Throws: a usage Error if `without` holds what is no selector.
  ColumnRules(table::Decimal decimal, std::vector<std::string> ignored,
              const std::vector<std::string>& without);

  [[nodiscard]] table::Decimal mark() const { return mark_; }

  /// Marks the columns that --ignore names.
  void mark_ignored(Columns& columns, std::string_view owner) const;
  /// By row, whether --without selects it by one of the sheet's columns.
  [[nodiscard]] std::vector<bool> unwanted(const Sheet& sheet, std::string_view owner,
                                           const Limits& limits) const;
  /// Throws: Error if either flag names a column that no table has.
  void require_known(const ColumnUse& all) const;

 private:
  table::Decimal mark_ = table::Decimal::unknown;
  std::vector<std::string> ignored_;
  std::vector<Selector> without_;
};

/// The further columns of a plan, a list or a table of pairs, whose rows are the edges of `table`.
/// Drops the rows that a column such as `chosen` leaves out.
/// Throws: Error for another column of yes and no, which may do the same.
void obey_choice(Graph& table);

/// The column with the weights of pairs: the one that is `named`, else one called weight, else
/// none. Throws: Error if another column of numbers, which is no attribute of the `network`, may be
/// it.
[[nodiscard]] const Column* pair_weights(const Graph& table, const std::string& named,
                                         const Graph& network);

/// Throws: Error if a list of targets has weights, which only a table of nodes can give.
void doubt_target_weights(const Graph& table);

/// Columns that say whether an edge or a node is in service.
/// Leaves out, with a note, the edges that such a column or --without says are not.
void obey_edge_service(Graph& graph, const ColumnRules& rules, const Limits& limits);

/// Likewise for nodes, which stay in the graph but lose their edges.
void obey_node_service(Graph& graph, const ColumnRules& rules, const Limits& limits);

/// Throws: Error if a column that is not used looks like one, but does not say it clearly.
void doubt_service(const Sheet& sheet);

/// What is left of a network's columns once its problem is posed.
/// As much of the problem as decides which columns could bear on it.
struct Bearing {
  bool chooses_nodes = false;
  bool has_targets = true;
  bool has_node_chances = false;
  bool searches = true;  ///< False if a given plan is scored.
  bool has_thresholds = false;
  const Column* presumed_probabilities = nullptr;  ///< Set if no flag named them.
};

/// Throws: Error for a column that is not used, but looks as if it changes the answer.
void doubt_unread_columns(const Graph& graph, const Bearing& bearing);

/// The names of the columns of the network and of all tables that were read with it, once each.
[[nodiscard]] ColumnUse column_use(const Graph& graph);

/// Columns that say which way an edge leads, such as `directed`, `oneway` and Gephi's `Type`.
/// Whether the edges have a column that may be one, and that is not used yet.
[[nodiscard]] bool has_direction_column(const Graph& graph);

/// Gives each edge the direction that such a column says.
/// Throws: Error if a cell is not clear, or is at odds with another column or the file's format.
void obey_direction_columns(Graph& graph, const Limits& limits);

}  // namespace oddsmith::network
