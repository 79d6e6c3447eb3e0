#include "methods/sampling/edges/survey.hpp"

#include <algorithm>

namespace oddsmith::sampling {
namespace {

/// With one-way links each vertex needs a look of its own, so the looks must be short.
constexpr std::size_t longest_directed_look = 100;

}  // namespace

SharedSums::SharedSums(std::size_t count, std::size_t workers, double largest, const Limits& limits)
    : scale_(largest > 0 ? 0x1p36 / largest : 1) {
  limits.reserve(count * (workers + 1) * sizeof(std::uint64_t));
  sums_.resize(workers);
  for (std::vector<std::uint64_t>& sums : sums_) sums.resize(count);
}

std::vector<double> SharedSums::means(std::uint64_t samples) const {
  std::vector<double> means(sums_[0].size());
  for (std::size_t index = 0; index < means.size(); ++index) {
    std::uint64_t total = 0;
    for (const std::vector<std::uint64_t>& sums : sums_) total += sums[index];
    means[index] = static_cast<double>(total) / scale_ / static_cast<double>(samples);
  }
  return means;
}

void Lookout::forget(const Worlds& worlds) {
  known_.reset(worlds.selection().vertices());
  sights_.resize(worlds.selection().vertices());
}

double Lookout::beyond(Vertex start, std::size_t group, const Worlds& worlds,
                       Worlds::Search& search, bool looks_far) {
  if (known_.has(start)) return sights_[start];
  seen_.reset(sights_.size());
  seen_.add(start);
  queue_.assign(1, start);
  double sight = 0;
  const std::size_t longest =
      worlds.is_undirected() || looks_far ? sights_.size() : longest_directed_look;
  for (std::size_t next = 0; next < std::min(queue_.size(), longest); ++next) {
    sight += worlds.weight(group, queue_[next]);
    search.work += 4 + worlds.arcs(queue_[next]).size();
    for (const Worlds::Arc& arc : worlds.arcs(queue_[next])) {
      if (worlds.exists(arc, search) && !search.reached.has(arc.to) && seen_.add(arc.to)) {
        queue_.push_back(arc.to);
      }
    }
  }
  if (!worlds.is_undirected()) queue_.resize(1);
  for (const Vertex vertex : queue_) {
    known_.add(vertex);
    sights_[vertex] = sight;
  }
  return sight;
}

Surveyor::Surveyor(const Worlds& worlds, std::size_t workers, bool counts_targets)
    : worlds_(worlds),
      counts_targets_(counts_targets),
      searches_(workers),
      lookouts_(workers),
      through_(workers) {}

Draw Surveyor::value_of(const std::vector<std::uint8_t>& made) {
  return [this, &made](std::uint64_t world, std::size_t worker) {
    Worlds::Search& search = searches_[worker];
    search.begin(world, made);
    double value = 0;
    for (std::size_t group = 0; group < worlds_.selection().groups.size(); ++group) {
      value += worlds_.reach(group, search);
    }
    return Sample{value, search.work};
  };
}

/// A link out of the reached part is known to be missing. Counting the chance that raising it would
/// bring it about, and not whether it does in this world, makes the gains less noisy.
void Surveyor::add_gains(std::size_t group, std::size_t worker, SharedSums& gains) {
  Worlds::Search& search = searches_[worker];
  lookouts_[worker].forget(worlds_);
  for (const Vertex from : search.order) {
    search.work += worlds_.arcs(from).size();
    for (const Worlds::Arc& arc : worlds_.arcs(from)) {
      if (arc.raised == arc.chance || search.reached.has(arc.to)) continue;
      const double weight = lookouts_[worker].beyond(arc.to, group, worlds_, search);
      if (weight == 0) continue;
      gains.add(worker, worlds_.choice(arc),
                weight * (arc.raised - arc.chance) / (certain - arc.chance));
    }
  }
}

void Surveyor::add_uses(std::size_t group, std::size_t worker, SharedSums& uses) {
  const Worlds::Search& search = searches_[worker];
  std::vector<double>& through = through_[worker];
  through.assign(search.order.size(), 0);
  for (std::size_t place = search.order.size(); place-- > 0;) {
    const double weight = through[place] + worlds_.weight(group, search.order[place]);
    const auto [before, choice] = search.trail[place];
    through[before] += weight;
    if (choice != no_decision) uses.add(worker, choice, weight);
  }
}

Survey Surveyor::survey(const Plan& plan, std::uint64_t stream, std::uint64_t count,
                        const Context& context) {
  const Selection& selection = worlds_.selection();
  const std::vector<std::uint8_t> made = selection.marks(plan);
  SharedSums gains(made.size(), searches_.size(), selection.total_weight(), context.limits);
  SharedSums uses = gains;
  SharedSums hits(selection.network->events.size(), searches_.size(), 1, context.limits);
  const auto one = [&](std::uint64_t world, std::size_t worker) {
    Worlds::Search& search = searches_[worker];
    search.begin(world, made);
    double value = 0;
    std::size_t index = 0;
    for (std::size_t group = 0; group < selection.groups.size(); ++group) {
      value += worlds_.reach(group, search);
      add_gains(group, worker, gains);
      add_uses(group, worker, uses);
      if (!counts_targets_) continue;
      for (const Selection::Target& target : selection.groups[group].targets) {
        hits.add(worker, index++, search.reached.has(target.vertex) ? 1 : 0);
      }
    }
    return Sample{value, search.work + index};
  };
  const Tally total = tally(one, stream, 0, count, context);
  // The sums cost a few steps for each choice, whether the worlds come near it or not.
  return {total.mean(), total.work + 4.0 * static_cast<double>(made.size()), gains.means(count),
          uses.means(count), hits.means(count)};
}

}  // namespace oddsmith::sampling
