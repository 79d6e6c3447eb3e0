// The layout of a water network from an input file of EPANET. Nothing hydraulic is worked out.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "read/network/columns/words.hpp"
#include "read/network/formats/formats.hpp"
#include "read/table/splitter.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

constexpr std::string_view epanet_sections =
    "title junctions reservoirs tanks pipes pumps valves tags demands status patterns curves "
    "controls rules energy emitters leakage quality sources reactions mixing times report options "
    "roughness coordinates vertices labels backdrop end";

/// "pipes" for the line [PIPES]; empty for any other kind of line.
std::string section_of(std::string_view line) {
  line = table::trimmed(line.substr(0, line.find(';')));
  return line.starts_with('[') && line.ends_with(']') ? table::folded(line) : "";
}

class EpanetReader {
 public:
  EpanetReader(const Source& source, const Limits& limits) : text_(source.text), ticker_(limits) {
    graph_.file = source.name;
    graph_.says = Graph::Says::undirected;
    graph_.listing = Graph::Listing::distinct_edges;
  }

  /// Sections may come in any order, so what others refer to is read first.
  Graph read() && {
    for_each_row([&] { read_node(); });
    for_each_row([&] { read_link(); });
    graph_.shapes.resize(graph_.rows);
    for_each_row([&] { read_detail(); });
    describe();
    return std::move(graph_);
  }

 private:
  struct Site {
    std::optional<double> demand;
    bool has_categories = false;
    std::optional<Point> place;
    std::string tag;
  };
  struct Link {
    std::string state = "open";
    std::string tag;
  };

  template <class Read>
  void for_each_row(Read read) {
    section_.clear();
    for (table::Splitter lines(text_, ','); !lines.at_end() && section_ != "end";
         lines.skip_line()) {
      ticker_.tick();
      line_ = lines.line();
      const std::string_view text = lines.peek().substr(0, lines.peek().find(';'));
      if (std::string section = section_of(text); !section.empty()) {
        enter(std::move(section));
        continue;
      }
      table::Splitter words(table::trimmed(text), table::blanks);
      words.split();
      fields_ = words.cells();
      if (fields_.empty()) continue;
      if (section_.empty()) throw error("expected a section such as [JUNCTIONS] above this line");
      read();
    }
  }

  void enter(std::string section) {
    section_ = std::move(section);
    if (is_among(section_, "conduits outfalls subcatchments"))
      throw error("this is a model of SWMM, not of EPANET; export its links as CSV or GeoJSON");
    if (is_among(section_, epanet_sections) || std::exchange(has_unknown_section_, true)) return;
    graph_.notes.push_back(fmt::format(
        "line {} opens a section that EPANET does not have; any such is passed over", line_));
  }

  [[nodiscard]] Error error(const std::string& message) const {
    return graph_.error(line_, message);
  }
  [[nodiscard]] std::string_view field(std::size_t at) const {
    return at < fields_.size() ? fields_[at] : "";
  }

  [[nodiscard]] double number(std::size_t at, const char* name) const {
    const bool is_plain = field(at).find_first_of(",%") == std::string_view::npos;
    const std::optional<double> value = table::parse_number(field(at), table::Decimal::point);
    if (value && is_plain) return *value;
    throw error(fmt::format("expected a number with a decimal point as field {}, the {}, found {}",
                            at + 1, name, table::shown(field(at))));
  }

  void set_number(Columns& columns, std::size_t index, std::size_t at, const char* name) const {
    columns.set(name, index, fmt::format("{}", number(at, name)));
  }

  [[nodiscard]] Node node(std::size_t at) const {
    if (const std::optional<Node> found = graph_.find(field(at))) return *found;
    throw error(fmt::format("field {} is {}, which is no junction, reservoir or tank; declare it",
                            at + 1, table::shown(field(at))));
  }

  [[nodiscard]] std::uint32_t link(std::size_t at) const {
    if (const auto found = rows_.find(field(at)); found != rows_.end()) return found->second;
    throw error(fmt::format("field {} is {}, which is no pipe, pump or valve; declare it", at + 1,
                            table::shown(field(at))));
  }

  [[nodiscard]] std::string_view kind() const {
    return std::string_view(section_).substr(0, section_.size() - 1);
  }

  void read_node() {
    if (section_ != "junctions" && section_ != "reservoirs" && section_ != "tanks") return;
    const Node added = graph_.new_node(field(0), line_);
    graph_.node_columns.set("type", added, kind());
    if (fields_.size() > 1) set_number(graph_.node_columns, added, 1, "elevation");
    Site& site = sites_.emplace_back();
    if (section_ == "junctions" && fields_.size() > 2) site.demand = number(2, "demand");
  }

  void read_link() {
    if (section_ != "pipes" && section_ != "pumps" && section_ != "valves") return;
    const std::uint32_t row = graph_.rows;
    if (!rows_.emplace(field(0), row).second)
      throw error(
          fmt::format("a second link has the id {}; give each its own", table::shown(field(0))));
    const Node from = node(1);
    graph_.add_edge(from, node(2), line_, true);
    Columns& columns = graph_.edge_columns;
    columns.set("id", row, field(0));
    columns.set("type", row, kind());
    Link& added = links_.emplace_back();
    if (section_ == "pipes") {
      set_number(columns, row, 3, "length");
      if (fields_.size() > 4) set_number(columns, row, 4, "diameter");
      if (fields_.size() > 5) set_number(columns, row, 5, "roughness");
      const std::string state = table::lower_case(field(fields_.size() == 7 ? 6 : 7));
      if (state == "closed") added.state = state;
      if (state == "cv") columns.set("valve", row, "CV");
      one_way_ += state == "cv" ? 1 : 0;
    } else if (section_ == "valves") {
      set_number(columns, row, 3, "diameter");
      columns.set("valve", row, field(4));
      one_way_ += is_among(table::folded(field(4)), "prv psv") ? 1 : 0;
    } else {
      ++one_way_;
    }
  }

  void read_detail() {
    if (section_ == "coordinates") {
      sites_[node(0)].place = Point{number(1, "x"), number(2, "y")};
    } else if (section_ == "vertices") {
      graph_.shapes[link(0)].push_back({number(1, "x"), number(2, "y")});
    } else if (section_ == "demands" && table::lower_case(field(0)) != "multiply") {
      Site& site = sites_[node(0)];
      const bool adds = std::exchange(site.has_categories, true);
      site.demand = (adds ? site.demand.value_or(0) : 0) + number(1, "demand");
    } else if (section_ == "status") {
      if (fields_.size() != 2) throw error("expected one link and its status or setting");
      const std::uint32_t row = link(0);
      const bool is_still =
          graph_.edge_columns.all[1].cells[row] == "pump" && table::any_number(field(1)) == 0;
      links_[row].state = is_still || table::lower_case(field(1)) == "closed" ? "closed" : "open";
    } else if (section_ == "tags") {
      (table::lower_case(field(0)) == "node" ? sites_[node(1)].tag : links_[link(1)].tag) =
          field(2);
    }
  }

  void describe() {
    for (Node at = 0; at < graph_.size(); ++at) {
      ticker_.tick();
      const Site& site = sites_[at];
      graph_.node_columns.set("demand", at, fmt::format("{:.15g}", site.demand.value_or(0)));
      if (!site.tag.empty()) graph_.node_columns.set("tag", at, site.tag);
      if (!site.place) continue;
      graph_.node_columns.set("x", at, fmt::format("{}", (*site.place)[0]));
      graph_.node_columns.set("y", at, fmt::format("{}", (*site.place)[1]));
    }
    for (const Edge& edge : graph_.edges) {
      ticker_.tick();
      const Link& its = links_[edge.row];
      graph_.edge_columns.set("initially", edge.row, its.state);
      if (!its.tag.empty()) graph_.edge_columns.set("tag", edge.row, its.tag);
      Shape& shape = graph_.shapes[edge.row];
      const std::optional<Point>& start = sites_[edge.from].place;
      const std::optional<Point>& end = sites_[edge.to].place;
      if (!start || !end) shape.clear();
      if (shape.empty() || !start || !end) continue;
      shape.insert(shape.begin(), *start);
      shape.push_back(*end);
    }
    if (const std::size_t closed = std::ranges::count(links_, "closed", &Link::state); closed > 0) {
      graph_.notes.push_back(
          fmt::format("the file starts with {} closed; links count all the same, "
                      "unless " FLAG("--without initially=closed") " is given",
                      counted(closed, "link")));
    }
    if (one_way_ > 0) {
      graph_.notes.push_back(fmt::format(
          "pumps, check valves and pressure valves ({}) are read as leading both ways", one_way_));
    }
  }

  std::string_view text_;
  Ticker ticker_;
  Graph graph_;
  std::vector<Site> sites_;
  std::vector<Link> links_;
  std::map<std::string, std::uint32_t, std::less<>> rows_;
  std::size_t one_way_ = 0;
  bool has_unknown_section_ = false;
  std::string section_;  // Of the row being read, as are the next two.
  int line_ = 1;
  std::span<const std::string_view> fields_;
};

}  // namespace

bool opens_epanet(std::string_view line) {
  const std::string section = section_of(line);
  return !section.empty() && is_among(section, epanet_sections);
}

Graph read_epanet(const Source& source, const Limits& limits) {
  return EpanetReader(source, limits).read();
}

}  // namespace oddsmith::network
