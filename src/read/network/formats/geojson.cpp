// A layer of lines, each an edge, and of points that name and describe the nodes.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "read/network/formats/json_formats.hpp"
#include "read/network/formats/junctions.hpp"
#include "read/network/formats/table_head.hpp"
#include "read/network/ids.hpp"
#include "read/table/text.hpp"
#include "support/disjoint_sets.hpp"

namespace oddsmith::network {
namespace {

class FeatureReader {
 public:
  using Value = JsonTree::Value;
  using Kind = JsonTree::Kind;

  FeatureReader(const TableLayout& layout, Graph& graph, const Limits& limits)
      : layout_(layout), graph_(graph), limits_(limits), ticker_(limits) {}

  void read(const std::vector<Value>& documents) {
    for (const Value document : documents) gather(document);
    if (lines_.empty()) {
      throw graph_.error(1,
                         "this layer has no lines; export the one with the edges, whose points may "
                         "be in the same file");
    }
    in_degrees_ &= !is_projected_;
    junctions_ = Junctions(in_degrees_ ? 1e-7 : 1e-3);
    find_end_keys();
    if (from_.empty()) {
      for (const Feature& point : points_) add_point(point);
    }
    for (Feature& line : lines_) add_line(line);
    if (!from_.empty()) {
      place_named_ends();
      for (const Feature& point : points_) add_point(point);
    }
    describe_nodes();
    if (from_.empty()) note_gaps();
    if (areas_ > 0) graph_.notes.push_back("passed over " + counted(areas_, "polygon"));
    if (!from_.empty() && !layout_.ids_are_exact) doubt_names(graph_, limits_);
  }

 private:
  struct Feature {
    Value whole;
    std::vector<Shape> parts;
  };
  struct Site {
    std::optional<Point> place;
    std::optional<Value> point;
  };

  void gather(Value document) {
    if (const std::string_view crs = document["crs"]["properties"]["name"].text(); !crs.empty()) {
      graph_.crs = crs;
      is_projected_ = !crs.ends_with("CRS84") && !crs.ends_with(":4326") &&
                      !crs.ends_with(":4258") && !crs.ends_with(":4269");
    }
    if (document["type"].text() == "Feature") return gather_feature(document);
    const Value list = document.is(Kind::array) ? document : document["features"];
    if (!list.is(Kind::array))
      throw graph_.error(document.line(), "expected a feature, or a list of \"features\"");
    for (const Value feature : list.members()) gather_feature(feature);
  }

  void gather_feature(Value feature) {
    ticker_.tick();
    if (feature["type"].text() != "Feature")
      throw graph_.error(feature.line(), "expected an object with \"type\": \"Feature\"");
    const std::string_view type = feature["geometry"]["type"].text();
    const Value coordinates = feature["geometry"]["coordinates"];
    if (type == "Point") {
      points_.push_back({feature, {{position(coordinates, feature)}}});
    } else if (type == "MultiPoint" && coordinates.members().size() == 1) {
      points_.push_back({feature, {{position(coordinates.members()[0], feature)}}});
    } else if (type.ends_with("Polygon")) {
      ++areas_;
    } else if (type == "LineString" || type == "MultiLineString" || type.empty()) {
      Feature& line = lines_.emplace_back(Feature{feature, {}});
      for (const Value part :
           type == "LineString" ? std::vector{coordinates} : coordinates.members()) {
        Shape shape;
        for (const Value each : part.members()) shape.push_back(position(each, feature));
        if (shape.size() > 1) line.parts.push_back(std::move(shape));
      }
    } else {
      throw graph_.error(feature.line(),
                         fmt::format("this feature is a {}; split it into single lines and points",
                                     table::shown(type)));
    }
  }

  Point position(Value given, Value feature) {
    ticker_.tick();
    const std::vector<Value> numbers = given.members();
    Point place{};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const std::string_view text = axis < numbers.size() ? numbers[axis].text() : "";
      place[axis] = table::parse_number(text, table::Decimal::point).value_or(NAN);
      if (std::abs(place[axis]) < 1e12) continue;
      throw graph_.error(std::max(given.line(), feature.line()),
                         "expected a position of two numbers, such as [7.44, 46.95]");
    }
    in_degrees_ &= std::abs(place[0]) <= 360 && std::abs(place[1]) <= 90;
    return place;
  }

  void find_end_keys() {
    Header keys;
    std::set<std::string_view> seen;
    for (const Feature& line : lines_) {
      for (const Value member : line.whole["properties"].members()) {
        if (seen.insert(member.key()).second && !position_in(layout_.ignored, member.key()))
          keys.emplace_back(member.key());
      }
    }
    const EndColumns given = ends_in(keys, layout_.from, layout_.to);
    if (!layout_.from.empty() && given) return take_ends(keys, *given);
    if (!layout_.from.empty() && !layout_.names_may_be_absent) {
      throw graph_.error(
          lines_[0].whole.line(),
          fmt::format("the lines have no properties {} and {}; they have {}",
                      table::shown(layout_.from), table::shown(layout_.to), listed(keys)));
    }
    if (const EndColumns usual = usual_ends_in(keys)) return take_ends(keys, *usual);
    if (const EndColumns brief = ends_in(keys, "u", "v")) take_ends(keys, *brief);
  }

  void take_ends(const Header& keys, std::pair<std::size_t, std::size_t> ends) {
    from_ = keys[ends.first];
    to_ = keys[ends.second];
    graph_.key_columns = {from_, to_};
  }

  Node node_called(std::string_view name, int line) {
    std::string room;
    const Node node = graph_.node(plain_id(name, room), line);
    sites_.resize(graph_.size());
    return node;
  }

  void settle(Node node, Point place) {
    if (!sites_[node].place) sites_[node].place = place;
    junctions_.add(place, node);
  }

  Node node_at(Point place, int line) {
    if (const std::optional<Node> known = junctions_.find(place)) return *known;
    const Node node = node_called(name_of_place(place), line);
    settle(node, place);
    return node;
  }

  /// Its parts end to end, in whichever way each was drawn; empty if they do not meet.
  [[nodiscard]] Shape course_of(Feature& line) const {
    Shape course;
    for (std::size_t i = 0; i < line.parts.size(); ++i) {
      Shape& part = line.parts[i];
      const auto meets = [&](Point end) {
        return junctions_.coincide(end, part.front()) || junctions_.coincide(end, part.back());
      };
      if (i == 1 && !meets(course.back())) std::ranges::reverse(course);
      if (i > 0 && !meets(course.back())) return {};
      if (i > 0 && !junctions_.coincide(course.back(), part.front())) std::ranges::reverse(part);
      course.insert(course.end(), part.begin() + (i > 0 ? 1 : 0), part.end());
    }
    line.parts = {};
    return course;
  }

  Node named_end(Value feature, const std::string& key) {
    const std::string_view name = table::trimmed(feature["properties"][key].text());
    if (!name.empty()) return node_called(name, feature.line());
    throw graph_.error(feature.line(),
                       fmt::format("this feature has no {0}; fill it in, or pass " FLAG(
                                       "--ignore {0}") " to join the lines where they end",
                                   table::shown(key)));
  }

  void add_line(Feature& line) {
    ticker_.tick();
    const int at = line.whole.line();
    Shape course = course_of(line);
    if (from_.empty() && course.empty()) {
      throw graph_.error(
          at,
          "this feature is no single line from one end to another; split or remove "
          "it, or name the properties of its ends with " FLAG("--from KEY --to KEY"));
    }
    const Node from = from_.empty() ? node_at(course.front(), at) : named_end(line.whole, from_);
    const Node to = from_.empty() ? node_at(course.back(), at) : named_end(line.whole, to_);
    for (const Value member : line.whole["properties"].members()) {
      if (from_.empty() || (member.key() != from_ && member.key() != to_))
        set_attribute(member, graph_.rows, graph_.edge_columns);
    }
    graph_.shapes.push_back(std::move(course));
    graph_.add_edge(from, to, at, true);
  }

  /// A line may be drawn from either end. So a node is first sought where two of its lines meet.
  void place_named_ends() {
    std::vector<const Shape*> first_line(graph_.size());
    for (const Edge& edge : graph_.edges) {
      const Shape& course = graph_.shapes[edge.row];
      if (course.empty()) continue;
      const auto meets = [&](Point end) {
        return junctions_.coincide(end, course.front()) || junctions_.coincide(end, course.back());
      };
      for (const Node node : {edge.from, edge.to}) {
        const Shape* other = first_line[node];
        if (other == nullptr) first_line[node] = &course;
        if (other != nullptr && meets(other->front()) != meets(other->back()))
          settle(node, meets(other->front()) ? other->front() : other->back());
      }
    }
    const auto lies_at = [&](Node node, Point end) {
      const std::optional<Point>& place = sites_[node].place;
      return place && junctions_.coincide(*place, end);
    };
    for (const Edge& edge : graph_.edges) {
      ticker_.tick();
      Shape& course = graph_.shapes[edge.row];
      if (course.empty()) continue;
      if (lies_at(edge.from, course.back()) || lies_at(edge.to, course.front()))
        std::ranges::reverse(course);
      settle(edge.from, course.front());
      settle(edge.to, course.back());
    }
  }

  [[nodiscard]] static std::string_view id_of(Value feature) {
    const std::vector<Value> members = feature["properties"].members();
    for (const char* usual : {"id", "node", "nodeid", "osmid", "bus", "name"}) {
      for (const Value member : members) {
        if (!member.text().empty() && table::folded(member.key()) == usual) return member.text();
      }
    }
    return {};
  }

  void add_point(const Feature& point) {
    ticker_.tick();
    const int at = point.whole.line();
    const Point place = point.parts[0][0];
    std::string room;
    std::string_view id = plain_id(table::trimmed(id_of(point.whole)), room);
    std::optional<Node> node = graph_.find(id);
    if (!node) node = junctions_.find(place);
    if (id.empty()) id = point.whole["id"].text();
    if (!node) node = id.empty() ? node_at(place, at) : node_called(id, at);
    Site& site = sites_[*node];
    if (site.point) {
      throw graph_.error(at, fmt::format("this point and that of line {} are both {}; give each "
                                         "node one point, with an id of its own",
                                         site.point->line(), graph_.phrase(*node)));
    }
    site = {place, point.whole};
    junctions_.add(place, *node);
  }

  void describe_nodes() {
    for (Node node = 0; node < graph_.size(); ++node) {
      ticker_.tick();
      const Site& site = sites_[node];
      if (site.place) {
        graph_.node_columns.set(in_degrees_ ? "lon" : "x", node,
                                fmt::format("{}", (*site.place)[0]));
        graph_.node_columns.set(in_degrees_ ? "lat" : "y", node,
                                fmt::format("{}", (*site.place)[1]));
      }
      if (!site.point) continue;
      for (const Value member : (*site.point)["properties"].members())
        set_attribute(member, node, graph_.node_columns);
    }
  }

  /// Lines that look joined on a map need not be.
  void note_gaps() {
    DisjointSets joined(graph_.size());
    std::size_t pieces = graph_.size();
    std::size_t passing = 0;
    int first_line = 0;
    for (const Edge& edge : graph_.edges) {
      pieces -= joined.find(edge.from) != joined.find(edge.to) ? 1 : 0;
      joined.unite(edge.from, edge.to);
      const auto is_other_node = [&](Point place) {
        ticker_.tick();
        const Node node = junctions_.find(place).value_or(edge.from);
        return node != edge.from && node != edge.to;
      };
      const Shape& course = graph_.shapes[edge.row];
      if (std::any_of(course.begin() + 1, course.end() - 1, is_other_node) && passing++ == 0)
        first_line = edge.line;
    }
    if (passing > 0) {
      graph_.notes.push_back(fmt::format(
          "a node lies along {} (the first in line {}), and is not joined there; split them to "
          "join it",
          counted(passing, "feature"), first_line));
    }
    if (pieces > 1) {
      graph_.notes.push_back(fmt::format(
          "the network is in {} pieces, as lines are joined only where their ends meet", pieces));
    }
  }

  const TableLayout& layout_;
  Graph& graph_;
  const Limits& limits_;
  Ticker ticker_;
  std::vector<Feature> lines_;
  std::vector<Feature> points_;
  std::size_t areas_ = 0;
  bool in_degrees_ = true;
  bool is_projected_ = false;
  std::string from_;  // Empty if the lines are joined by their places.
  std::string to_;
  Junctions junctions_{1};
  std::vector<Site> sites_;  // By node.
};

}  // namespace

void read_features(const std::vector<JsonTree::Value>& documents, const TableLayout& layout,
                   Graph& graph, const Limits& limits) {
  FeatureReader(layout, graph, limits).read(documents);
}

}  // namespace oddsmith::network
