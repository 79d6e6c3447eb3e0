#include "methods/sampling/edges/explorer.hpp"

#include <algorithm>
#include <cassert>

namespace oddsmith::sampling {
namespace {

constexpr std::size_t most_searches = 1000;  // In one world.
constexpr std::size_t most_guesses = 2000;
constexpr std::uint32_t fate_bits = 3;
constexpr std::uint32_t last_stamp = (1U << (32 - fate_bits)) - 2 * most_searches;
constexpr double work_a_step = 11;
constexpr double work_an_arc = 3;
constexpr double work_a_path = 40;

}  // namespace

template <class Follow>
Effort Explorer::each_path(double quanta, std::uint64_t seed, const Limits& limits, Follow follow) {
  random_ = Random(seed);
  effort_ = {.work = Effort::work_a_target, .targets = 1, .doubt = quanta < 1 ? quanta : 0};
  if (quanta < 1 && random_.uniform() >= quanta) return effort_;
  branches_.assign(1, {0, 0, quanta});
  for (double polled = 0; !branches_.empty();) {
    if (effort_.work >= polled) {
      limits.check();
      polled = effort_.work + 100'000;
    }
    const Branch branch = branches_.back();
    branches_.pop_back();
    // Branches are taken up last first, so the list still starts with this one's own surprises.
    surprises_.resize(branch.surprises);
    if (branch.step > 0) surprises_.push_back(branch.step);
    step_ = 0;
    next_surprise_ = 0;
    last_replayed_ = branch.step;
    is_exact_ = branch.quanta >= 1;
    quanta_ = std::max(1.0, branch.quanta);
    if (stamp_ >= last_stamp || stamps_.empty()) {
      limits.reserve((routes_.size() + routes_.links()) * sizeof stamp_);
      stamps_.assign(routes_.size(), 0);
      fates_.clear();
      stamp_ = 0;
    }
    first_stamp_ = ++stamp_;
    gaps_.clear();
    follow();
    ++effort_.paths;
    effort_.work += work_a_path + work_a_step * step_;
  }
  return effort_;
}

inline bool Explorer::happens(Routes::Chance chance) {
  const double surprise = chance.surprise();
  bool is_surprised = false;
  if (++step_ <= last_replayed_) {
    is_surprised = surprises_[next_surprise_] == step_;
    next_surprise_ += is_surprised ? 1 : 0;
  } else if (!is_exact_) {
    is_surprised = random_.uniform() < surprise;
  } else if (surprise > 0) {
    branch_off(surprise);
  }
  return is_surprised != chance.is_likely();
}

// The path goes on the likely way, and leaves the other for later. If it gets too light itself and
// loses its draw, it is followed to its end all the same, and counts for nothing.
void Explorer::branch_off(double surprise) {
  const auto survives = [&](double quanta) {
    if (quanta >= 1) return true;
    effort_.doubt += quanta;
    return random_.uniform() < quanta;
  };
  const double other = quanta_ * surprise;
  if (survives(other))
    branches_.push_back({static_cast<std::uint32_t>(surprises_.size()), step_, other});
  quanta_ -= other;
  if (quanta_ >= 1) return;
  is_exact_ = false;
  quanta_ = survives(quanta_) ? 1 : 0;
}

Mass Explorer::mass(double quantum) const {
  return is_exact_ ? Mass{quanta_ * quantum, 0} : Mass{0, quanta_ * quantum};
}

inline void Explorer::enter(Vertex vertex) {
  stamps_[vertex] = stamp_;
  path_.push_back(routes_.arcs(vertex));
  effort_.work += work_an_arc * static_cast<double>(path_.back().size());
}

// If any vertex of this search is fed, so is the target. Hence a link from one of them never
// matters again, and no link's fate needs to be kept.
bool Explorer::feeds_target(Vertex start) {
  if (start == Routes::sources) return true;
  path_.clear();
  stamps_[start] = stamp_;
  for (std::span<const Routes::Arc> arcs = routes_.arcs(start);;) {
    if (arcs.empty()) {
      if (path_.empty()) return false;
      arcs = path_.back();
      path_.pop_back();
      continue;
    }
    const Routes::Arc& arc = arcs.front();
    arcs = arcs.subspan(1);
    if (stamps_[arc.tail] == stamp_) continue;
    if (!happens(arc.holds)) {
      gaps_.push_back({0, arc.tail, arc.link});
      continue;
    }
    if (arc.tail == Routes::sources) return true;
    if (!arcs.empty()) path_.push_back(arcs);
    stamps_[arc.tail] = stamp_;
    arcs = routes_.arcs(arc.tail);
    effort_.work += work_an_arc * static_cast<double>(arcs.size());
  }
}

Effort Explorer::score(const Selection::Target& target, double quantum, std::uint64_t seed,
                       std::span<const std::uint8_t> made, Mass& gained, Mass& lost,
                       const Limits& limits) {
  Effort effort = each_path(target.weight / quantum, seed, limits, [&] {
    if (feeds_target(target.vertex)) return;
    // The search adds to the gaps.
    for (std::size_t next = 0; next < gaps_.size();) {
      const Gap gap = gaps_[next++];
      const std::uint32_t choice = routes_.choice(gap.link);
      if (choice == no_decision || made[choice] == 0 || stamps_[gap.tail] == stamp_) continue;
      if (happens(routes_.repair(gap.link)) && feeds_target(gap.tail))
        return gained += mass(quantum);
    }
    lost += mass(quantum);
  });
  effort.doubt *= quantum;
  return effort;
}

Explorer::Fate Explorer::fate(std::uint32_t link) const {
  return fates_[link] >> fate_bits == first_stamp_
             ? static_cast<Fate>(fates_[link] & ((1U << fate_bits) - 1))
             : Fate::unknown;
}

Explorer::Fate Explorer::set_fate(std::uint32_t link, Fate fate) {
  fates_[link] = first_stamp_ << fate_bits | static_cast<std::uint32_t>(fate);
  return fate;
}

// Whether the vertex can stand for the search that found it. With one-way links, a vertex that
// feeds a search's root need not be fed with it.
bool Explorer::is_known(Vertex vertex) const {
  if (stamps_[vertex] < first_stamp_) return false;
  const std::uint32_t search = stamps_[vertex] - first_stamp_;
  return search == 0 || routes_.is_undirected || roots_[search] == vertex;
}

bool Explorer::feeds_cluster(Vertex start) {
  const auto search = static_cast<std::uint32_t>(roots_.size());
  roots_.push_back(start);
  ++stamp_;
  path_.clear();
  for (enter(start); !path_.empty();) {
    if (path_.back().empty()) {
      path_.pop_back();
      continue;
    }
    const Routes::Arc& arc = path_.back().front();
    path_.back() = path_.back().subspan(1);
    if (stamps_[arc.tail] == stamp_ || stamps_[arc.tail] == first_stamp_) continue;
    Fate its = fate(arc.link);
    if (its == Fate::unknown)
      its = set_fate(arc.link, happens(arc.holds) ? Fate::holds : Fate::fails);
    if (its != Fate::holds) {
      gaps_.push_back({search, arc.tail, arc.link});
    } else if (arc.tail != Routes::sources && !is_known(arc.tail)) {
      enter(arc.tail);
    } else if (arc.tail == Routes::sources ||
               nodes_[stamps_[arc.tail] - first_stamp_] == Bridge::sink) {
      return true;
    } else {
      gaps_.push_back({search, arc.tail, no_decision});
    }
  }
  return false;
}

void Explorer::look_behind_gaps(std::span<const std::uint8_t> open, bool guesses) {
  roots_.assign(1, Routes::sources);
  nodes_.assign(1, Bridge::target);
  bridges_.clear();
  guessed_.clear();
  std::uint16_t last_node = Bridge::target;
  const auto node_of = [&](Vertex vertex) {
    return is_known(vertex) ? nodes_[stamps_[vertex] - first_stamp_] : Bridge::sink;
  };
  const auto is_of_use = [&](const Gap& gap) {
    return node_of(gap.tail) != Bridge::target && node_of(gap.tail) != nodes_[gap.from];
  };
  for (std::size_t next = 0; next < gaps_.size(); ++next) {
    const Gap gap = gaps_[next];
    const bool holds = gap.link == no_decision;
    const std::uint32_t choice = holds ? no_decision : routes_.choice(gap.link);
    if (!is_of_use(gap) || (!holds && choice == no_decision)) continue;
    if (!holds) {
      if (open[choice] == 0 || roots_.size() >= most_searches) {
        if (guesses) guessed_.push_back(gap);
        continue;
      }
      Fate its = fate(gap.link);
      if (its != Fate::repairable && its != Fate::broken)
        its =
            set_fate(gap.link, happens(routes_.repair(gap.link)) ? Fate::repairable : Fate::broken);
      if (its == Fate::broken) continue;
    }
    if (gap.tail != Routes::sources && !is_known(gap.tail)) {
      const std::size_t before = gaps_.size();
      const bool is_fed = feeds_cluster(gap.tail);
      nodes_.push_back(is_fed ? Bridge::sink : ++last_node);
      if (is_fed) gaps_.resize(before);
    }
    bridges_.push_back({nodes_[gap.from], node_of(gap.tail), choice, 0});
  }
  if (guessed_.size() > most_guesses) {
    guessed_.clear();
    bridges_.push_back({Bridge::target, Bridge::sink, no_decision, 1});
  }
  for (const Gap& gap : guessed_) {
    // A link that was found repairable from its other end is so from this one.
    const double chance = fate(gap.link) == Fate::repairable ? 1 : routes_.repair(gap.link).value();
    if (chance == 0 || !is_of_use(gap)) continue;
    bridges_.push_back({nodes_[gap.from], node_of(gap.tail), routes_.choice(gap.link),
                        std::nextafter(static_cast<float>(chance), 2.0F)});
  }
  effort_.work += 100 + 25 * static_cast<double>(gaps_.size());
}

Effort Explorer::explore(const Selection::Target& target, double quantum, std::uint64_t seed,
                         std::span<const std::uint8_t> open, bool guesses, const Sink& sink,
                         const Limits& limits) {
  Effort effort = each_path(target.weight / quantum, seed, limits, [&] {
    if (feeds_target(target.vertex) || quanta_ == 0) return;
    fates_.resize(routes_.links());
    look_behind_gaps(open, guesses);
    if (quanta_ > 0) sink(bridges_, mass(quantum));
  });
  effort.doubt *= quantum;
  return effort;
}

}  // namespace oddsmith::sampling
