#include "read/problem/items.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "read/table/text.hpp"
#include "support/repeats.hpp"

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

/// A plan that was written as GeoJSON, in the form of a saved result. Any other stays as it is.
json without_features(json document) {
  if (!document.contains("features") || !document["features"].is_array()) return document;
  json plan{{"status", ""},
            {"strategy", json::array()},
            {"edge_rows", json::array()},
            {"upgrades", json::array()}};
  for (json& feature : document["features"]) {
    if (!feature.is_object() || !feature["properties"].is_object()) return nullptr;
    json& own = feature["properties"];
    // Values are moved, as a copy would recurse as deeply as they are nested.
    json& pick = plan["strategy"].emplace_back(std::move(own["node"]));
    if (pick.is_null()) {
      pick.push_back(std::move(own["from"]));
      pick.push_back(std::move(own["to"]));
    }
    plan["edge_rows"].push_back(std::move(own["row"]));
    plan["upgrades"].push_back(std::move(own["upgrade"]));
  }
  return plan;
}

}  // namespace

void ItemReader::add_json(const Source& file, Items::Numbers& found) {
  const Location where{file.name, 1, 1};
  const auto require = [&](bool sound) {
    if (sound) return;
    throw input_error("StrategyError",
                      std::string("expected JSON with a \"strategy\" that lists ") +
                          (has_ends_ ? "[from, to] pairs" : "nodes") + ", as --json prints it",
                      where);
  };
  const auto name = [&](const json& value) {
    require(value.is_string() || value.is_number_integer());
    return value.is_string() ? value.get<std::string>() : std::to_string(value.get<std::int64_t>());
  };
  const json document = without_features(json::parse(file.text, nullptr, false));
  const json& picks = document.contains("strategy") ? document["strategy"] : document;
  require(picks.is_array());
  const auto beside = [&](const char* key, std::size_t index) {
    if (!document.contains(key)) return json();
    require(document[key].is_array() && document[key].size() == picks.size());
    return document[key][index];
  };
  std::vector<std::string> nodes;
  std::vector<network::EdgeName> edges;
  for (std::size_t index = 0; index < picks.size(); ++index) {
    const json& pick = picks[index];
    if (!has_ends_ || (items_.nodes > 0 && !pick.is_array())) {
      nodes.push_back(name(pick));
      continue;
    }
    const json row = beside("edge_rows", index);
    const json upgrade = beside("upgrades", index);
    require(pick.is_array() && pick.size() == 2 && (row.is_null() || row.is_number_unsigned()));
    edges.push_back({name(pick[0]), name(pick[1]),
                     row.is_null() ? std::nullopt : std::optional(row.get<std::uint64_t>()), where,
                     "", upgrade.is_null() ? "" : name(upgrade)});
  }
  lists_.finder().expect_ids(has_ids(document));
  add_nodes(lists_.nodes(nodes, where), where, found);
  lists_.finder().expect_ids(false);
  add_names(edges, false, found);
}

Items::Numbers ItemReader::plan(const Source& file) {
  const std::size_t start = file.text.find_first_not_of(" \t\n");
  Items::Numbers found;
  if (start != std::string::npos && (file.text[start] == '{' || file.text[start] == '[')) {
    add_json(file, found);
  } else {
    add_file(file, false, found);
  }
  sort_distinct(found);
  return found;
}

}  // namespace oddsmith
