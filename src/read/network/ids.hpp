#pragma once

#include <string>
#include <string_view>

#include "read/network/graph.hpp"

/// The names of nodes, and what spreadsheets and other programs do to them.
namespace oddsmith::network {

/// The whole number that a name such as 12.0 or R's 1e+05 stands for, and else the name itself.
/// `room` holds the result where that is no part of the name.
[[nodiscard]] std::string_view plain_id(std::string_view name, std::string& room);

/// Whether a spreadsheet has cut the digits off a long number, as in 1.23457E+11.
[[nodiscard]] bool is_rounded_id(std::string_view name);

/// Throws: Error for two nodes whose names differ only in blanks, or as words in letter case.
void doubt_names_that_look_alike(const Graph& graph, const Limits& limits);

/// Throws: Error for two nodes whose names are one whole number, such as 007 and 7.
void doubt_names_of_one_number(const Graph& graph, const Limits& limits);

/// Throws: Error for a node whose name marks a missing value.
void doubt_missing_names(const Graph& graph, const Limits& limits);

/// Raises all three of these doubts.
inline void doubt_names(const Graph& graph, const Limits& limits) {
  doubt_missing_names(graph, limits);
  doubt_names_that_look_alike(graph, limits);
  doubt_names_of_one_number(graph, limits);
}

/// Notes the first node whose label is the id of another.
void note_labels_that_are_other_ids(Graph& graph, const Limits& limits);

/// Makes each label the id of its node. Throws: Error unless the names then differ.
void name_by_labels(Graph& graph, const Limits& limits);

}  // namespace oddsmith::network
