#include <cmath>
#include <nlohmann/json.hpp>

#include "report/network/report.hpp"

namespace oddsmith::report {
namespace {

std::string one_line(const nlohmann::ordered_json& value) {
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// Its properties are the columns of the plan as a table.
nlohmann::ordered_json feature_of(const Pick& pick) {
  const bool is_edge = pick.nodes.size() > 1;
  nlohmann::ordered_json properties;
  properties[is_edge ? "from" : "node"] = pick.nodes.front();
  if (is_edge) properties["to"] = pick.nodes.back();
  if (pick.row > 0) properties["row"] = pick.row;
  properties["cost"] = pick.cost;
  if (!pick.upgrade.empty()) properties["upgrade"] = pick.upgrade;
  if (!pick.labels.front().empty())
    properties[is_edge ? "from_label" : "label"] = pick.labels.front();
  if (is_edge && !pick.labels.back().empty()) properties["to_label"] = pick.labels.back();
  nlohmann::ordered_json geometry;
  if (pick.shape.size() == 1) geometry = {{"type", "Point"}, {"coordinates", pick.shape[0]}};
  if (pick.shape.size() > 1) geometry = {{"type", "LineString"}, {"coordinates", pick.shape}};
  return {{"type", "Feature"}, {"properties", properties}, {"geometry", geometry}};
}

}  // namespace

std::string network_geojson(const NetworkResult& result) {
  std::string text = R"({"type":"FeatureCollection",)";
  if (!result.crs.empty())
    text += R"("crs":{"type":"name","properties":{"name":)" + one_line(result.crs) + "}},";
  text += R"("features":[)";
  for (const Pick& pick : result.plan)
    text += (&pick == result.plan.data() ? "\n" : ",\n") + one_line(feature_of(pick));
  return text + "\n]}\n";
}

std::vector<std::string> geojson_notes(const NetworkResult& result) {
  std::size_t unplaced = 0;
  bool in_degrees = true;
  for (const Pick& pick : result.plan) {
    unplaced += pick.shape.empty() ? 1 : 0;
    for (const auto& [x, y] : pick.shape) in_degrees &= std::abs(x) <= 360 && std::abs(y) <= 90;
  }
  std::vector<std::string> notes;
  if (unplaced > 0) {
    notes.push_back("the GeoJSON has no geometry for " + network::counted(unplaced, "choice") +
                    ", as coordinates are missing");
  }
  if (!in_degrees && result.crs.empty()) {
    notes.emplace_back(
        "the coordinates are not longitudes and latitudes; set their system in the program that "
        "opens the GeoJSON");
  }
  return notes;
}

}  // namespace oddsmith::report
