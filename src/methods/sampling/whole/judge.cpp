#include "methods/sampling/whole/judge.hpp"

#include <cmath>
#include <numeric>

namespace oddsmith::sampling {
namespace {

constexpr std::size_t row_of_worlds = worlds_a_batch + 1;

/// It goes by the set bits or by the others, whichever are fewer.
void add_where(const WorldBits& bits, double weight, double* row) {
  const bool is_full = count_of(bits) > worlds_a_batch / 2;
  row[worlds_a_batch] += is_full ? weight : 0;
  for (std::size_t word = 0; word < bits.size(); ++word) {
    for (std::uint32_t rest = is_full ? ~bits[word] : bits[word]; rest != 0; rest &= rest - 1)
      row[32 * word + std::countr_zero(rest)] += is_full ? -weight : weight;
  }
}

}  // namespace

Judge::Judge(const Selection& selection, bool draws_scenarios, const Context& context)
    : selection_(selection),
      worlds_(selection, context.limits),
      kernel_(reach_kernel(context.vector_bits)),
      total_(selection.total_weight()),
      scenarios_(draws_scenarios && !selection.network->scenarios.empty()
                     ? selection.network->scenarios
                     : std::vector{1.0}),
      scratch_(context.workers.count()) {}

void Judge::add_group(Scratch& scratch, std::size_t group) const {
  const Batch& batch = scratch.batch;
  const std::size_t block = selection_.network->size() / scenarios_.size();
  const auto row = [&](Vertex vertex) { return &scratch.reached[vertex / block * row_of_worlds]; };
  if (selection_.measure != Selection::Measure::joint) {
    for (const Vertex vertex : batch.touched) {
      const double weight = worlds_.weight(group, vertex);
      if (weight > 0) add_where(batch.reached[vertex], weight, row(vertex));
    }
    return;
  }
  const std::vector<Selection::Target>& targets = selection_.groups[group].targets;
  WorldBits all = batch.reached[targets[0].vertex];
  for (const Selection::Target& target : targets)
    std::ranges::transform(all, batch.reached[target.vertex], all.begin(), std::bit_and());
  add_where(all, targets[0].weight * static_cast<double>(targets.size()), row(targets[0].vertex));
}

double Judge::judge(Scratch& scratch, const Strategy& made, std::uint64_t seed,
                    std::span<double> losses, const Limits& limits) const {
  limits.check();
  WorldBits all;
  all.fill(~0U);
  scratch.reached.assign(scenarios_.size() * row_of_worlds, 0);
  double work = 4000;
  for (std::size_t group = 0; group < selection_.groups.size(); ++group) {
    scratch.batch.seed = seed;
    scratch.batch.start(selection_, group, all, limits);
    kernel_(worlds_, made.data(), scratch.batch, limits);
    add_group(scratch, group);
    work += static_cast<double>(scratch.batch.work + 120 * scratch.batch.touched.size());
  }
  Random random(~seed);
  for (std::size_t world = 0; world < worlds_a_batch; ++world) {
    std::size_t own = 0;
    for (double luck = scenarios_.size() > 1 ? random.uniform() : 0;
         own + 1 < scenarios_.size() && (luck -= scenarios_[own]) >= 0;)
      ++own;
    const double* row = &scratch.reached[own * row_of_worlds];
    const double reached =
        std::clamp((row[worlds_a_batch] + row[world]) / scenarios_[own], 0.0, total_);
    const double loss =
        selection_.measure == Selection::Measure::spared ? reached : total_ - reached;
    losses[world] = loss > 1e-12 * total_ ? loss : 0;  // Rounding.
  }
  return work;
}

double Judge::run(const Plan& plan, std::uint64_t stream, std::uint64_t batches,
                  std::vector<double>& losses, const Context& context) {
  const Strategy made = selection_.marks(plan);
  context.limits.reserve(batches * worlds_a_batch * sizeof(double));
  losses.resize(batches * worlds_a_batch);
  std::array<double, max_parts> work{};
  const auto part = [&](std::size_t index, std::uint64_t from, std::uint64_t to,
                        std::size_t worker) {
    for (; from < to; ++from) {
      work[index] += judge(scratch_[batches > 1 ? worker : 0], made, member(stream, from),
                           std::span(losses).subspan(from * worlds_a_batch), context.limits);
    }
  };
  for_parts(0, batches, context.workers, part);
  return std::accumulate(work.begin(), work.end(), 0.0);
}

double Judge::run_on(std::size_t worker, const Plan& plan, std::uint64_t stream,
                     std::uint64_t batches, std::vector<double>& losses, const Limits& limits) {
  const Strategy made = selection_.marks(plan);
  losses.resize(batches * worlds_a_batch);
  double work = 0;
  for (std::uint64_t batch = 0; batch < batches; ++batch) {
    work += judge(scratch_[worker], made, member(stream, batch),
                  std::span(losses).subspan(batch * worlds_a_batch), limits);
  }
  return work;
}

double Judge::work_a_batch(const Context& context) {
  std::vector<double> losses;
  if (work_a_batch_ == 0) {
    // Where choices add links, a plan reaches further than no plan does.
    const bool adds = selection_.measure != Selection::Measure::spared;
    work_a_batch_ = run(adds ? selection_.every_choice() : Plan(), 0, 1, losses, context);
    if (adds) work_a_batch_ = std::max(work_a_batch_, run({}, 0, 1, losses, context));
  }
  return work_a_batch_;
}

double Judge::mean_of(std::vector<double>& losses) const {
  const double count = selection_.tail * static_cast<double>(losses.size());
  const auto last = losses.begin() + static_cast<std::ptrdiff_t>(std::ceil(count)) - 1;
  if (selection_.tail < 1) std::ranges::nth_element(losses, last, std::greater());
  return (std::accumulate(losses.begin(), last, 0.0) + *last * (count - std::ceil(count) + 1)) /
         count;
}

}  // namespace oddsmith::sampling
