// A GeoJSON layer of points, as a table to join onto the nodes.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "read/network/formats/formats.hpp"
#include "read/network/formats/json_tree.hpp"
#include "read/network/formats/junctions.hpp"
#include "read/table/text.hpp"
#include "read/table/writer.hpp"
#include "support/error.hpp"

namespace oddsmith::network {
namespace {

Point place_of_point(JsonTree::Value feature, const std::string& file) {
  const std::vector<JsonTree::Value> numbers = feature["geometry"]["coordinates"].members();
  if (feature["geometry"]["type"].text() == "Point" && numbers.size() > 1) {
    const std::optional<double> x = table::parse_number(numbers[0].text(), table::Decimal::point);
    const std::optional<double> y = table::parse_number(numbers[1].text(), table::Decimal::point);
    if (x && y) return {*x, *y};
  }
  throw input_error("NetworkError",
                    "this feature is no point; keep only points in a layer of nodes",
                    {file, feature.line(), 1});
}

}  // namespace

Source points_as_table(const Source& source, Graph& graph, const Limits& limits) {
  const JsonTree tree(source, limits);
  std::vector<JsonTree::Value> features = tree.documents();
  if (!features.empty() && features[0]["type"].text() != "Feature") {
    graph.crs_of_points = features[0]["crs"]["properties"]["name"].text();
    features = features[0]["features"].members();
  }
  if (features.empty()) {
    throw input_error("NetworkError", "this JSON has no features; pass GeoJSON points or a table",
                      {source.name, 1, 1});
  }
  std::vector<Point> places;
  bool in_degrees = true;
  bool goes_by_place = false;
  for (const JsonTree::Value feature : features) {
    const Point place = places.emplace_back(place_of_point(feature, source.name));
    in_degrees &= std::abs(place[0]) <= 360 && std::abs(place[1]) <= 90;
    goes_by_place |= graph.find(name_of_place(place)).has_value();
  }
  Columns columns;
  for (std::size_t row = 0; row < features.size(); ++row) {
    limits.check();
    if (goes_by_place) columns.set("id", row, name_of_place(places[row]));
    for (const JsonTree::Value member : features[row]["properties"].members()) {
      const bool is_displaced = goes_by_place && table::folded(member.key()) == "id";
      if (is_displaced) columns.set("label", row, member.text());
      if (!is_displaced) set_attribute(member, row, columns);
    }
    columns.set(in_degrees ? "lon" : "x", row, fmt::format("{}", places[row][0]));
    columns.set(in_degrees ? "lat" : "y", row, fmt::format("{}", places[row][1]));
  }
  Source rows{source.name, ""};
  Header cells;
  for (const Column& column : columns.all) cells.push_back(column.name);
  table::append_row(rows.text, cells);
  int line = 2;
  for (std::size_t row = 0; row < features.size(); ++row, ++line) {
    limits.check();
    for (; line < features[row].line(); ++line) rows.text += '\n';  // For messages.
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i] = columns.all[i].cells[row];
      std::ranges::replace(cells[i], '\n', ' ');
    }
    table::append_row(rows.text, cells);
  }
  return rows;
}

}  // namespace oddsmith::network
