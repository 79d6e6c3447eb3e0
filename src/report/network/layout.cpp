#include "report/network/figures.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/random.hpp"

namespace oddsmith::report {
namespace {

using Point = Picture::Point;
using Neighbours = std::vector<std::vector<std::uint32_t>>;

/// Nodes without a place settle at the mean of their neighbours, and a little to one side.
std::vector<Point> fill_in_places(const Picture& picture, const Neighbours& around) {
  Point centre;
  double placed = 0;
  for (const Picture::Node& node : picture.nodes) {
    if (!node.place) continue;
    centre = {centre.x + node.place->x, centre.y + node.place->y};
    ++placed;
  }
  centre = {centre.x / placed, centre.y / placed};
  std::vector<Point> points;
  double spread = 0;
  for (const Picture::Node& node : picture.nodes) {
    points.push_back(node.place.value_or(centre));
    spread += std::hypot(points.back().x - centre.x, points.back().y - centre.y) / placed;
  }
  for (int round = 0; round < 50; ++round) {
    for (std::size_t node = 0; node < points.size(); ++node) {
      if (picture.nodes[node].place || around[node].empty()) continue;
      const auto degree = static_cast<double>(around[node].size());
      const double angle = 2.4 * static_cast<double>(node);
      Point mean{spread * std::cos(angle) / 20 / degree, spread * std::sin(angle) / 20 / degree};
      for (const std::uint32_t other : around[node])
        mean = {mean.x + points[other].x / degree, mean.y + points[other].y / degree};
      points[node] = mean;
    }
  }
  const double squeeze = picture.is_map ? std::cos(centre.y * std::numbers::pi / 180) : 1;
  for (Point& point : points) point.x *= squeeze;
  return points;
}

struct Spring {
  std::uint32_t a;
  std::uint32_t b;
  float length;  // 0 between parts that are not connected.
};

std::vector<Spring> springs_of(const Neighbours& around) {
  std::vector<Spring> springs;
  for (std::uint32_t start = 0; start < around.size(); ++start) {
    std::vector<float> steps(around.size());
    std::vector<std::uint32_t> queue{start};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const std::uint32_t other : around[queue[next]]) {
        if (other == start || steps[other] > 0) continue;
        steps[other] = steps[queue[next]] + 1;
        queue.push_back(other);
      }
    }
    for (std::uint32_t other = 0; other < start; ++other)
      springs.push_back({start, other, steps[other]});
  }
  return springs;
}

/// Relaxes one spring at a time, by ever less (Zheng, Pawar and Goodman, "Graph drawing by
/// stochastic gradient descent"). Parts that are not connected only push each other away.
std::vector<Point> relax_springs(const Neighbours& around) {
  constexpr int rounds = 24;
  constexpr double gap = 2.5;
  Random random(1);
  const double side = 1 + std::sqrt(static_cast<double>(around.size()));
  std::vector<Point> points(around.size());
  for (Point& point : points) point = {side * random.uniform(), side * random.uniform()};
  std::vector<Spring> springs = springs_of(around);
  double longest = 2;
  for (std::size_t i = 0; i < springs.size(); ++i) {
    longest = std::max<double>(longest, springs[i].length);
    std::swap(springs[i], springs[random.below(i + 1)]);
  }
  for (int round = 0; round < rounds; ++round) {
    const double heat =
        longest * longest * std::pow(0.05 / longest / longest, round / (rounds - 1.0));
    for (const auto [a, b, steps] : springs) {
      const Point apart{points[a].x - points[b].x, points[a].y - points[b].y};
      const double distance = std::sqrt(apart.x * apart.x + apart.y * apart.y) + 1e-9;
      const double length = steps > 0 ? steps : gap;
      if (steps == 0 && distance > gap) continue;
      const double pull =
          std::min(1.0, heat / length / length) * (distance - length) / distance / 2;
      points[a] = {points[a].x - pull * apart.x, points[a].y - pull * apart.y};
      points[b] = {points[b].x + pull * apart.x, points[b].y + pull * apart.y};
    }
  }
  return points;
}

/// Turns the points so that they are widest from left to right.
void lay_flat(std::vector<Point>& points) {
  Point centre;
  const auto count = static_cast<double>(points.size());
  for (const Point& point : points)
    centre = {centre.x + point.x / count, centre.y + point.y / count};
  double across = 0;
  double along = 0;
  for (Point& point : points) {
    point = {point.x - centre.x, point.y - centre.y};
    across += 2 * point.x * point.y;
    along += point.x * point.x - point.y * point.y;
  }
  const double angle = std::atan2(across, along) / 2;
  for (Point& point : points) {
    point = {point.x * std::cos(angle) + point.y * std::sin(angle),
             point.y * std::cos(angle) - point.x * std::sin(angle)};
  }
}

}  // namespace

std::vector<Point> lay_out(const Picture& picture) {
  Neighbours around(picture.nodes.size());
  for (const Picture::Edge& edge : picture.edges) {
    around[edge.from].push_back(edge.to);
    around[edge.to].push_back(edge.from);
  }
  if (std::ranges::any_of(picture.nodes,
                          [](const Picture::Node& node) { return node.place.has_value(); })) {
    return fill_in_places(picture, around);
  }
  std::vector<Point> points = relax_springs(around);
  lay_flat(points);
  return points;
}

}  // namespace oddsmith::report
