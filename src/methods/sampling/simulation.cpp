#include "methods/sampling/simulation.hpp"

#include "methods/sampling/estimate.hpp"

namespace oddsmith::sampling {

Simulation::Simulation(const Selection& selection, const Plan& plan, bool compares,
                       std::uint64_t stream, const Context& context)
    : selection_(selection),
      worlds_(selection, context.limits, &plan),
      made_(selection.marks(plan)),
      compares_(compares),
      stream_(stream),
      kernel_(reach_kernel(context.vector_bits)),
      scratch_(context.workers.count()) {
  const std::size_t later = selection.network->events.size() - selection.groups[0].targets.size();
  if (!compares) hits_.resize(selection.vertices() + later);
}

double Simulation::weight_reached(std::size_t group, const Batch& batch) const {
  double total = 0;
  for (const Vertex vertex : batch.touched) {
    const double weight = worlds_.weight(group, vertex);
    if (weight > 0) total += weight * static_cast<double>(count_of(batch.reached[vertex]));
  }
  return total;
}

void Simulation::simulate(const WorldBits& all, Batch& batch, std::vector<std::uint64_t>& hits,
                          Sums& sums, const Limits& limits) const {
  std::size_t index = selection_.vertices();
  for (std::size_t group = 0; group < selection_.groups.size(); ++group) {
    batch.start(selection_, group, all, limits);
    if (compares_) {
      kernel_(worlds_, nullptr, batch, limits);
      sums.baseline += weight_reached(group, batch);
      batch.waiting = batch.touched;
    }
    kernel_(worlds_, made_.data(), batch, limits);
    sums.value += weight_reached(group, batch);
    sums.work += static_cast<double>(100 + batch.work + 30 * batch.touched.size());
    if (compares_) continue;
    if (group == 0) {
      for (const Vertex vertex : batch.touched) hits[vertex] += count_of(batch.reached[vertex]);
      continue;
    }
    for (const Selection::Target& target : selection_.groups[group].targets)
      hits[index++] += count_of(batch.reached[target.vertex]);
  }
}

void Simulation::run(std::uint64_t worlds, const Context& context) {
  const std::uint64_t width = std::min(worlds, worlds_a_batch);
  const std::uint64_t batches = worlds / width;
  WorldBits all{};
  for (std::uint64_t world = 0; world < width; ++world) all[world / 32] |= 1U << (world % 32);
  std::array<Sums, max_parts> parts{};
  std::vector<std::vector<std::uint64_t>> hits(scratch_.size());
  const auto part = [&](std::size_t index, std::uint64_t from, std::uint64_t to,
                        std::size_t worker) {
    if (batches == 1) worker = 0;  // A second one's bits would take as much memory again.
    Batch& batch = scratch_[worker];
    hits[worker].resize(hits_.size());
    for (; from < to; ++from) {
      context.limits.check();
      batch.seed = member(stream_, from);
      simulate(all, batch, hits[worker], parts[index], context.limits);
    }
  };
  for_parts(batches_, batches_ + batches, context.workers, part);
  batches_ += batches;
  count_ += batches * width;
  for (const Sums& sums : parts) {
    total_.value += sums.value;
    total_.baseline += sums.baseline;
    work_ += sums.work;
  }
  for (const std::vector<std::uint64_t>& own : hits) {
    for (std::size_t i = 0; i < own.size(); ++i) hits_[i] += own[i];
  }
}

Chances Simulation::chances() const {
  std::vector<double> shares;
  shares.reserve(hits_.size());
  for (const std::uint64_t hits : hits_)
    shares.push_back(static_cast<double>(hits) / static_cast<double>(count_));
  Chances found{{}, {shares.begin(), shares.begin() + selection_.vertices()}};
  for (const Selection::Target& target : selection_.groups[0].targets)
    found.targets.push_back(shares[target.vertex]);
  found.targets.insert(found.targets.end(), shares.begin() + selection_.vertices(), shares.end());
  return found;
}

std::uint64_t Simulation::next_run(double work) const {
  constexpr std::uint64_t first = 4;
  if (count_ == 0) return first;
  const auto count = static_cast<double>(count_);
  const double more =
      std::min(work / (work_ + 1) * count, (count_ < worlds_a_batch ? 12 : 2) * count);
  return more < count / 2 ? 0 : static_cast<std::uint64_t>(more);
}

std::vector<std::uint64_t> Simulation::run_for(double work, const Context& context) {
  std::vector<std::uint64_t> runs;
  attempt([&] {
    while (const std::uint64_t more = next_run(work - work_)) {
      run(more, context);
      runs.push_back(more);
    }
  });
  return runs;
}

}  // namespace oddsmith::sampling
