#include "methods/sampling/estimate.hpp"

#include <algorithm>
#include <array>

#include "methods/sampling/confidence.hpp"

namespace oddsmith::sampling {
namespace {

constexpr double grace_seconds = 0.2;
constexpr double fewest_samples = 8;
constexpr double work_to_start_a_sample = 8;

}  // namespace

void Tally::add(const Tally& other) {
  count += other.count;
  sum += other.sum;
  work += other.work;
}

void for_parts(std::uint64_t first, std::uint64_t end, Workers& workers, const Part& part) {
  const std::uint64_t count = end - first;
  const std::uint64_t parts = std::min<std::uint64_t>(max_parts, count);
  workers.for_each(parts, [&](std::size_t index, std::size_t worker) {
    part(index, first + count * index / parts, first + count * (index + 1) / parts, worker);
  });
}

Tally tally(const Draw& draw, std::uint64_t stream, std::uint64_t first, std::uint64_t end,
            const Context& context) {
  std::array<Tally, max_parts> parts{};
  const auto run = [&](std::size_t part, std::uint64_t from, std::uint64_t to, std::size_t worker) {
    Tally own;
    double polled = 0;
    for (std::uint64_t index = from; index < to; ++index) {
      if (own.work >= polled) {
        context.limits.check();
        polled = own.work + 20'000;
      }
      const auto [value, work] = draw(member(stream, index), worker);
      own.add({1, value, static_cast<double>(work) + work_to_start_a_sample});
    }
    parts[part] = own;
  };
  for_parts(first, end, context.workers, run);
  Tally total;
  for (const Tally& part : parts) total.add(part);
  return total;
}

double typical_work(const Draw& draw, std::uint64_t stream, const Context& context) {
  Tally pilot;
  while (pilot.count == 0 || (pilot.count < 4096 && pilot.work < context.work / 50)) {
    pilot.add(tally(draw, stream, pilot.count, 2 * pilot.count + 2, context));
  }
  return pilot.work / static_cast<double>(pilot.count);
}

Tally fresh_tally(const Draw& draw, std::uint64_t stream, const Context& context) {
  const Limits none({.bytes = ~std::size_t{0}});
  const Grace grace(context.limits, grace_seconds);
  const Context within = context.within(grace.limits());
  Tally total = tally(draw, stream, 0, 2, {none, context.workers});
  try {
    const double each = typical_work(draw, ~stream, within);
    const auto wanted = static_cast<std::uint64_t>(std::max(fewest_samples, context.work / each));
    while (total.count < wanted) {
      total.add(tally(draw, stream, total.count, std::min(wanted, 3 * total.count), within));
    }
  } catch (const LimitReached&) {
    return total;
  }
  return total;
}

Estimate binary_estimate(const Tally& tally, double range, double risk) {
  const double misses = static_cast<double>(tally.count) - tally.sum;
  return {range * tally.mean(), range * (1 - binomial_limit(misses, tally.count, risk / 2)),
          range * binomial_limit(tally.sum, tally.count, risk / 2), tally.count};
}

}  // namespace oddsmith::sampling
