#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "report/html.hpp"
#include "report/network/figures.hpp"
#include "report/text.hpp"

namespace oddsmith::report {
namespace {

using Point = Picture::Point;

constexpr double width = 1000;
constexpr double tallest = 680;
constexpr double margin = 30;
constexpr std::size_t most_labels = 60;
constexpr std::size_t longest_label = 22;

std::string shortened(std::string text) {
  std::size_t end = 0;
  for (std::size_t count = 0; end < text.size(); ++end) {
    if ((static_cast<unsigned char>(text[end]) & 0xC0U) != 0x80 && ++count > longest_label) break;
  }
  return end < text.size() ? text.replace(end, text.size(), "…") : text;
}

class Drawing {
 public:
  Drawing(const Picture& picture, std::vector<Point> points, const RiskScale& colours,
          bool with_plan)
      : picture_(picture),
        colours_(colours),
        with_plan_(with_plan),
        points_(std::move(points)),
        radius_(
            std::clamp((picture.is_map ? 45 : 75) / std::sqrt(static_cast<double>(points_.size())),
                       1.6, 9.0)) {
    const auto [west, east] = std::ranges::minmax(points_, {}, &Point::x);
    const auto [south, north] = std::ranges::minmax(points_, {}, &Point::y);
    const double scale = std::min((width - 2 * margin) / (east.x - west.x + 1e-12),
                                  (tallest - 2 * margin) / (north.y - south.y + 1e-12));
    height_ = (north.y - south.y) * scale + 2 * margin;
    for (Point& point : points_)
      point = {width / 2 + (point.x - (west.x + east.x) / 2) * scale,
               margin + (north.y - point.y) * scale};
  }

  std::string draw() && {
    svg_ = fmt::format(
        R"(<svg class="network" viewBox="0 0 {} {:.0f}" role="img" aria-label="The network {}">)"
        R"(<marker id="tip" viewBox="0 0 6 6" refX="6" refY="3" markerUnits="userSpaceOnUse" markerWidth="{:.1f}" markerHeight="{:.1f}" orient="auto">)"
        R"(<path d="M0 .8L6 3L0 5.2z"/></marker>)"
        "\n",
        width, height_, with_plan_ ? "with the plan" : "as it is", radius_ + 2, radius_ + 2);
    for (const bool chosen : {false, true}) {
      for (const Picture::Edge& edge : picture_.edges) {
        if (edge.is_chosen == chosen && (with_plan_ || !edge.is_new)) add_edge(edge);
      }
    }
    for (std::size_t node = points_.size(); node-- > 0;)
      add_node(node);  // The first ones matter most.
    for (std::size_t node = 0; node < std::min(points_.size(), most_labels); ++node)
      add_label(node);
    return svg_ + "</svg>\n";
  }

 private:
  [[nodiscard]] double size_of(std::size_t node) const {
    const Picture::Node& own = picture_.nodes[node];
    return own.is_chosen || own.is_source ? radius_ + 2 : radius_;
  }

  [[nodiscard]] std::string called(std::size_t node) const {
    const Picture::Node& own = picture_.nodes[node];
    return own.label.empty() || own.label == own.name ? own.name
                                                      : fmt::format("{} ({})", own.name, own.label);
  }

  /// Each further edge between two nodes bends further out.
  void add_edge(const Picture::Edge& edge) {
    const Point from = points_[edge.from];
    const Point to = points_[edge.to];
    const double length = std::hypot(to.x - from.x, to.y - from.y) + 1e-9;
    const Point along{(to.x - from.x) / length, (to.y - from.y) / length};
    const double short_by = edge.two_way ? 0 : std::min(size_of(edge.to), length / 2);
    const int earlier = std::min(4, drawn_[std::minmax(edge.from, edge.to)]++);
    const double bend = earlier * std::min(length / 5, 12.0);
    svg_ += fmt::format(R"(<path class="edge{}{}" d="M{:.1f} {:.1f})",
                        edge.is_chosen && with_plan_ ? " chosen" : "", edge.two_way ? "" : " arc",
                        from.x, from.y);
    svg_ += earlier == 0 ? "L"
                         : fmt::format("Q{:.1f} {:.1f} ", (from.x + to.x) / 2 - bend * along.y,
                                       (from.y + to.y) / 2 + bend * along.x);
    svg_ += fmt::format("{:.1f} {:.1f}\"", to.x - short_by * along.x, to.y - short_by * along.y);
    svg_ += edge.is_chosen ? fmt::format("><title>{}</title></path>\n",
                                         escape_html(called(edge.from) + " – " + called(edge.to)))
                           : "/>\n";
  }

  void add_node(std::size_t node) {
    const Picture::Node& own = picture_.nodes[node];
    const auto [x, y] = points_[node];
    const double size = size_of(node);
    const std::optional<double> chance = with_plan_ ? own.after : own.before;
    const std::string title = called(node) + (chance ? ": " + percent_text(*chance) : "");
    svg_ += own.is_source
                ? fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}")",
                              x - size, y - size, 2 * size, 2 * size)
                : fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}")", x, y, size);
    svg_ += fmt::format(" class=\"node{}\" fill=\"{}\"><title>{}</title></{}>\n",
                        own.is_chosen && with_plan_ ? " chosen" : "",
                        chance ? colours_.colour(*chance) : "#fff", escape_html(title),
                        own.is_source ? "rect" : "circle");
  }

  /// In a large picture only the plan has labels, and none is put over another.
  void add_label(std::size_t node) {
    const Picture::Node& own = picture_.nodes[node];
    const auto is_its_edge = [&](const Picture::Edge& edge) {
      return edge.is_chosen && (edge.from == node || edge.to == node);
    };
    if (points_.size() > most_labels && !own.is_chosen &&
        std::ranges::none_of(picture_.edges, is_its_edge))
      return;
    const std::string text = shortened(own.label.empty() ? own.name : own.label);
    const double half = 4.4 * static_cast<double>(characters(text)) + 2;
    const Point at{std::clamp(points_[node].x, half, width - half),
                   points_[node].y - size_of(node) - 4};
    for (const auto& [other, other_half] : labels_) {
      if (std::abs(other.x - at.x) < half + other_half && std::abs(other.y - at.y) < 14) return;
    }
    labels_.emplace_back(at, half);
    svg_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" dy=\"-1em\">{}</text>\n", at.x, at.y + 12,
                        escape_html(text));
  }

  const Picture& picture_;
  const RiskScale& colours_;
  bool with_plan_;
  std::vector<Point> points_;
  double radius_;
  double height_ = 0;
  std::string svg_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> drawn_;
  std::vector<std::pair<Point, double>> labels_;  // Where each is, and half its width.
};

}  // namespace

std::string network_svg(const Picture& picture, const std::vector<Point>& points,
                        const RiskScale& scale, bool with_plan) {
  return Drawing(picture, points, scale, with_plan).draw();
}

}  // namespace oddsmith::report
