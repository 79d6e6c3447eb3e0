#include "read/problem/pose.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "read/table/text.hpp"

namespace oddsmith {
namespace {

using nlohmann::json;

/// Whether it is a saved result that did not go by labels.
bool has_ids(const json& document) {
  const json::json_pointer used("/columns/used");
  const auto is_label = [](const json& name) {
    return name.is_string() && (table::folded(name.get<std::string>()) == "label" ||
                                table::folded(name.get<std::string>()) == "name");
  };
  return document.contains("status") &&
         !(document.contains(used) &&
           std::any_of(document[used].begin(), document[used].end(), is_label));
}

std::vector<std::uint32_t> read_json(const Source& file, bool of_nodes,
                                     network::ListReader& lists) {
  const Location where{file.name, 1, 1};
  const auto require = [&](bool sound) {
    if (sound) return;
    throw input_error("StrategyError",
                      std::string("expected JSON with a \"strategy\" that lists ") +
                          (of_nodes ? "nodes" : "[from, to] pairs") + ", as --json prints it",
                      where);
  };
  const auto name = [&](const json& value) {
    require(value.is_string() || value.is_number_integer());
    return value.is_string() ? value.get<std::string>() : std::to_string(value.get<std::int64_t>());
  };
  const json document = json::parse(file.text, nullptr, false);
  const json& picks = document.contains("strategy") ? document["strategy"] : document;
  require(picks.is_array());
  std::vector<std::string> nodes;
  std::vector<network::EdgeName> edges;
  for (const json& pick : picks) {
    require(of_nodes || (pick.is_array() && pick.size() == 2));
    if (of_nodes) {
      nodes.push_back(name(pick));
    } else {
      edges.push_back({name(pick[0]), name(pick[1]), {}, where});
    }
  }
  if (of_nodes) {
    lists.finder().expect_ids(has_ids(document));
    std::vector<std::uint32_t> found = lists.nodes(nodes, where);
    lists.finder().expect_ids(false);
    return found;
  }
  if (document.contains("edge_rows")) {
    const json& rows = document["edge_rows"];
    require(rows.is_array() && rows.size() == edges.size());
    for (std::size_t i = 0; i < edges.size(); ++i) {
      require(rows[i].is_number_unsigned());
      edges[i].row = rows[i].get<std::uint64_t>();
    }
  }
  return lists.edges(edges, false);
}

}  // namespace

std::vector<std::uint32_t> read_plan(const Source& file, bool of_nodes,
                                     network::ListReader& lists) {
  const std::size_t start = file.text.find_first_not_of(" \t\n");
  if (start != std::string::npos && (file.text[start] == '{' || file.text[start] == '[')) {
    return read_json(file, of_nodes, lists);
  }
  return of_nodes ? lists.nodes(file) : lists.edges(file, false);
}

}  // namespace oddsmith
