// The Allen constraint: as a channel on the diagram whose nodes are times, or as a schedule.
#include <set>

#include "mdd_cp/gecode/propagator.hpp"
#include "oddsmith/mdd/build.hpp"

namespace oddsmith::gecode {
namespace {

using Gecode::BoolVar;
using Gecode::IntVar;

/// The one relation in which an event stands to the window's interval; none if it has no length.
unsigned relation_of(std::int64_t start, std::int64_t duration, const Window& window) {
  using namespace allen;
  const std::int64_t end = start + duration;
  if (duration == 0) return 0;
  if (end <= window.start) return end < window.start ? before : meets;
  if (start >= window.end) return start > window.end ? after : met_by;
  constexpr std::array<std::array<unsigned, 3>, 3> by_ends = {{{overlaps, finished_by, contains},
                                                               {starts, equals, started_by},
                                                               {during, finishes, overlapped_by}}};
  const auto place = [](std::int64_t own, int other) {
    return own < other ? 0 : (own == other ? 1 : 2);
  };
  return by_ends[place(start, window.start)][place(end, window.end)];
}

bool holds(std::int64_t start, std::int64_t duration, const Window& window) {
  return (relation_of(start, duration, window) & window.relations) != 0;
}

void post_diagram(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Timeline& timeline,
                  std::span<const Window> windows) {
  std::vector<mdd::Value> events;
  for (const auto& [event, duration] : timeline.durations) events.push_back(event);
  const Diagram orders =
      timeline.orders ? *timeline.orders : Diagram(mdd::from_seed(mdd::Domains(x.size(), events)));
  const mdd_cp::SharedGraph timed =
      mdd_cp::with_costs(*orders.graph(), [&](std::size_t, int event) {
        const auto found = timeline.durations.find(event);
        return found == timeline.durations.end() ? std::nullopt
                                                 : std::optional<double>(found->second);
      });
  do {
    const std::span<const Window> some = windows.first(std::min<std::size_t>(64, windows.size()));
    windows = windows.subspan(some.size());
    const auto marks = [&](std::int64_t start, std::int64_t duration) {
      std::uint64_t bits = 0;
      for (std::size_t at = 0; at < some.size(); ++at)
        mdd_cp::add_bit(&bits, at, holds(start, duration, some[at]) ? 1 : 0);
      return bits;
    };
    std::vector<Marked> marked;
    for (const Window& window : some) marked.push_back(window.events);
    const mdd_cp::Range length = {1.0 * timeline.length.min(), 1.0 * timeline.length.max()};
    mdd_cp::SharedGraph times =
        mdd_cp::with_totals(*timed, mdd_cp::allowed_by(x), length, mdd_cp::most_split_arcs, marks);
    if (!times) throw mdd_cp::too_many_arcs("use coarser times, or the scheduling model");
    mdd_cp::post_channel(home, x + timeline.length, std::move(times), marked);
  } while (!windows.empty() && !home.failed());
}

/// The times at which an event of this duration would belong to the window.
Gecode::IntSet starts_within(const Window& window, int duration) {
  constexpr std::int64_t beyond = std::int64_t{Gecode::Int::Limits::max} + 1;
  std::set<std::int64_t> turns = {0, beyond};  // The relation is the same from each to the next.
  for (const std::int64_t edge : {window.start, window.end}) {
    for (const std::int64_t time : {edge, edge + 1, edge - duration, edge - duration + 1})
      turns.insert(std::clamp<std::int64_t>(time, 0, beyond));
  }
  int ranges[9][2];
  int count = 0;
  for (auto turn = turns.begin(); *turn < beyond; ++turn) {
    if (!holds(*turn, duration, window)) continue;
    ranges[count][0] = static_cast<int>(*turn);
    ranges[count++][1] = static_cast<int>(*std::next(turn) - 1);
  }
  return count == 0 ? Gecode::IntSet::empty : Gecode::IntSet(ranges, count);
}

/// `kinds` number the events' durations among the `lengths`.
void post_window(Gecode::Home home, const Gecode::IntVarArgs& x, const Gecode::IntVarArgs& starts,
                 const Gecode::IntVarArgs& kinds, const std::vector<int>& lengths,
                 const Window& window) {
  Gecode::IntSetArgs fitting;
  for (const int length : lengths) fitting << starts_within(window, length);
  const Gecode::SetVar& positions = window.events.positions;
  Gecode::dom(home, positions, Gecode::SRT_SUB, 0, x.size() - 1);
  for (int position = 0; position < x.size(); ++position) {
    const Gecode::BoolVarArgs fits(home, fitting.size(), 0, 1);
    for (int kind = 0; kind < fits.size(); ++kind)
      Gecode::dom(home, starts[position], fitting[kind], Gecode::Reify(fits[kind]));
    const BoolVar inside(home, 0, 1);
    Gecode::element(home, fits, kinds[position], inside);
    Gecode::dom(home, positions, Gecode::SRT_SUP, position, Gecode::Reify(inside));
  }
  Gecode::element(home, Gecode::SOT_UNION, x, positions, window.events.values);
}

void post_schedule(Gecode::Home home, const Gecode::IntVarArgs& x, const Timeline& timeline,
                   std::span<const Window> windows) {
  if (timeline.orders) path(home, x, *timeline.orders);
  std::vector<int> lengths;
  std::vector<int> cells;
  Gecode::IntArgs known;
  for (const auto& [event, duration] : timeline.durations) {
    const auto kind = static_cast<int>(std::ranges::find(lengths, duration) - lengths.begin());
    if (kind == std::ssize(lengths)) lengths.push_back(duration);
    cells.insert(cells.end(), {event, duration, kind});
    known << event;
  }
  Gecode::dom(home, x, Gecode::IntSet(known));
  const Table events(3, cells);
  const Gecode::IntVarArgs kinds(home, x.size(), 0, static_cast<int>(lengths.size()));
  Gecode::IntVarArgs starts(home, x.size(), 0, Gecode::Int::Limits::max);
  Gecode::rel(home, starts[0], Gecode::IRT_EQ, 0);
  starts << timeline.length;
  for (int at = 0; at < x.size(); ++at) {
    const IntVar duration(home, 0, Gecode::Int::Limits::max);
    row(home, {x[at], duration, kinds[at]}, events);
    Gecode::linear(home, {1, 1, -1}, Gecode::IntVarArgs({starts[at], duration, starts[at + 1]}),
                   Gecode::IRT_EQ, 0);
  }
  for (const Window& window : windows) {
    if (!home.failed()) post_window(home, x, starts, kinds, lengths, window);
  }
}

}  // namespace

void allen_windows(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Timeline& timeline,
                   const std::vector<Window>& windows, AllenModel model) {
  if (x.size() == 0) throw usage_error("a timeline needs at least one variable");
  for (const auto& [event, duration] : timeline.durations) {
    if (duration < 0)
      throw usage_error("the event " + std::to_string(event) + " has a negative duration");
    mdd_cp::require_member(event);
  }
  for (const Window& window : windows) {
    if (window.start >= window.end) throw usage_error("a window must end after it starts");
  }
  if (timeline.orders) mdd_cp::require_variables(x, timeline.orders->graph()->arity);
  GECODE_POST;
  if (model == AllenModel::diagram) return post_diagram(home, x, timeline, windows);
  post_schedule(home, x, timeline, windows);
}

}  // namespace oddsmith::gecode
