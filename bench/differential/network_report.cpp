#include "network_report.hpp"

#include <fmt/core.h>

namespace oddsmith::differential {
namespace {

void check_curve(const GraphCase& drawn, const SumTable& value, const NetworkResult& result) {
  oracle::Graph graph = drawn.graph;
  for (const CurvePoint& point : result.curve) {
    graph.budget = std::llround(point.budget * std::pow(10.0, drawn.cost_places));
    double best = 0;
    for (std::uint32_t bits = 0; bits < value.size(); ++bits) {
      if (oracle::affordable(graph, bits)) best = std::max(best, value.value(bits));
    }
    const double least = point.best.sampled ? point.best.sampled->low : point.best.value;
    expect_near("a point of the curve", std::clamp(best, std::min(least, point.bound), point.bound),
                best, value.precision(best));
  }
  for (std::size_t i = 1; i < result.curve.size(); ++i) {
    if (result.curve[i - 1].best.sampled &&
        result.curve[i - 1].best.value > result.curve[i].best.value)
      throw Misreport("a sampled curve falls");
  }
  if (result.curve.empty() || result.curve.back().budget != stated_cost(drawn, drawn.graph.budget))
    throw Misreport("the curve does not end at the budget");
}

}  // namespace

void expect_near(const char* name, double claimed, double truth, double room,
                 const std::optional<Sampled>& sampled) {
  if (sampled) claimed = std::clamp(truth, sampled->low, sampled->high);
  if (std::abs(claimed - truth) <= room) return;
  throw Misreport(fmt::format("{} is given as {}, and is {}", name, claimed, truth));
}

double stated_cost(const GraphCase& drawn, std::int64_t cost) {
  return static_cast<double>(cost) / std::pow(10.0, drawn.cost_places);
}

void check_network_report(const GraphCase& drawn, const SumTable& value, std::uint32_t plan,
                          const NetworkResult& result) {
  if (!result.worth || !result.gain) throw Misreport("a plan has no value or no gain");
  const Worth& worth = *result.worth;
  const double room = value.precision(value.value(plan));
  expect_near("the value", worth.value, value.value(plan), room, worth.sampled);
  const double stake = std::min(value.value(plan), value.shortfall(0));
  expect_near("the gain", result.gain->value, static_cast<double>(value.lead(plan, 0)),
              result.gain->sampled ? room : 1e-9 * stake, result.gain->sampled);
  if (!worth.sampled)
    expect_near("the loss", worth.loss, value.shortfall(plan), 1e-10 * value.shortfall(plan));
  if (!result.gain->sampled)
    expect_near("the baseline", result.gain->baseline, value.value(0), room);
  for (std::uint32_t other = 0; other < value.size() && result.gain->bound; ++other) {
    const auto gain = static_cast<double>(value.lead(other, 0));
    if (oracle::affordable(drawn.graph, other))
      expect_near("the bound on the gain", std::min(gain, *result.gain->bound), gain,
                  value.precision(value.value(other)));
  }
  if (drawn.wants_curve) check_curve(drawn, value, result);
}

}  // namespace oddsmith::differential
