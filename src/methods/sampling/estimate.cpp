#include "methods/sampling/estimate.hpp"

#include <algorithm>
#include <array>

namespace oddsmith::sampling {
namespace {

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

}  // namespace oddsmith::sampling
