// Multitrack synchronisation: new tracks from the chunks of a recording. In each track, clusters
// follow each other as they somewhere do in the original. At each bar line, the three that sound
// together do so somewhere in the original too.
#include <fmt/core.h>

#include <set>
#include <utility>

#include "applications.hpp"
#include "recording.hpp"
#include "support/output_file.hpp"

namespace {

/// By chunk.
Gecode::IntArgs clusters_of(const Track& track) {
  std::map<std::vector<int>, int> numbers;
  Gecode::IntArgs clusters;
  for (const Chunk& chunk : track)
    clusters << numbers.emplace(chunk.notes, numbers.size()).first->second;
  return clusters;
}

/// The clusters that sound together, row after row.
std::vector<int> signatures_of(const Recording& song) {
  std::vector<int> cells;
  for (std::size_t player = 0; player < song.size(); ++player) {
    const Gecode::IntArgs clusters = clusters_of(song[player]);
    std::size_t place = player;
    for (int chunk = 0; chunk < clusters.size(); ++chunk) {
      for (int left = song[player][chunk].duration; left > 0; --left, place += song.size()) {
        cells.resize(std::max(cells.size(), place + 1));
        cells[place] = clusters[chunk];
      }
    }
  }
  return cells;
}

/// A state is the last cluster. The value after the last chunk is padding, and only ends a track.
mdd::Automaton successions(const Gecode::IntArgs& clusters) {
  const int padding = clusters.size();
  const auto start = static_cast<std::uint32_t>(padding);
  const std::uint32_t end = start + 1;
  std::set<std::pair<std::uint32_t, int>> pairs;
  for (int chunk = 0; chunk < padding; ++chunk) {
    pairs.emplace(start, clusters[chunk]);
    if (chunk > 0) pairs.emplace(clusters[chunk - 1], clusters[chunk]);
  }
  mdd::Automaton automaton{{}, start};
  for (std::uint32_t state = 0; state <= end; ++state) {
    automaton.accepting.push_back(state);
    automaton.transitions.push_back({state, padding, end});
    for (int chunk = 0; chunk < padding; ++chunk) {
      if (pairs.contains({state, clusters[chunk]}))
        automaton.transitions.push_back(
            {state, chunk, static_cast<std::uint32_t>(clusters[chunk])});
    }
  }
  return automaton;
}

/// Returns, for each bar, the cluster that sounds as it begins.
Gecode::IntVarArgs post_track(Sequence& model, const Gecode::IntVarArgs& x, const Track& track,
                              constraints::AllenModel kind, const mdd::Context& context) {
  const int length = x.size();
  const Gecode::IntArgs clusters = clusters_of(track);
  const int padding = clusters.size();
  constraints::Timeline timeline{
      {{padding, 0}},
      Gecode::IntVar(model, length, length),
      constraints::Diagram(mdd::from_automaton(length, successions(clusters), context))};
  for (int chunk = 0; chunk < padding; ++chunk) timeline.durations[chunk] = track[chunk].duration;
  std::vector<constraints::Window> windows;
  Gecode::IntVarArgs sounding;
  for (int time = 0; time < length; time += bar) {
    const constraints::Marked events = {{model, Gecode::IntSet::empty, 0, length - 1, 1, 1},
                                        {model, Gecode::IntSet::empty, 0, padding - 1, 1, 1}};
    windows.push_back(
        {constraints::allen::overlaps | constraints::allen::starts, time, INT32_MAX, events});
    const Gecode::IntVar chunk(model, 0, padding - 1);
    const Gecode::IntVar cluster(model, 0, padding - 1);
    Gecode::rel(model, events.values, Gecode::SRT_EQ, chunk);
    Gecode::element(model, clusters, chunk, cluster);
    sounding << cluster;
  }
  constraints::allen_windows(model, x, timeline, windows, kind);
  return sounding;
}

}  // namespace

void write_music(Arguments& arguments) {
  const Finder finder(arguments, 1);
  const int bars = arguments.number("--bars", "The length of a piece", 8, 1, 64);
  const bool by_diagram = arguments.choice("--model", "The model of the Allen constraint",
                                           {"diagram", "scheduling"}) == "diagram";
  const std::string name =
      arguments.text("--name", "PATH", "The start of each file's name", "song");
  arguments.finish();

  const Recording song = made_up_song();
  oddsmith::write_file(name + "-original.mid", midi_of(song));
  const int slots = bars * bar;
  Sequence model(3 * slots, 32 * bar + 1);
  std::array<Gecode::IntVarArgs, 3> sounding;
  for (int player = 0; player < 3; ++player) {
    sounding[player] = post_track(
        model, model.x.slice(player * slots, 1, slots), song[player],
        by_diagram ? constraints::AllenModel::diagram : constraints::AllenModel::scheduling,
        finder.context);
  }
  const constraints::Table signatures(3, signatures_of(song));
  Gecode::IntVarArgs downbeats;
  for (int at = 0; at < bars; ++at) {
    const Gecode::IntVarArgs together = {sounding[0][at], sounding[1][at], sounding[2][at]};
    constraints::row(model, together, signatures);
    downbeats << together;
  }
  Gecode::branch(model, downbeats, Gecode::INT_VAR_NONE(), finder.value_order());

  int number = 0;
  finder.find(model, [&](const mdd::Tuple& chunks) {
    Recording piece;
    for (std::size_t at = 0; at < chunks.size(); ++at) {
      const Track& track = song[at / slots];
      if (std::cmp_less(chunks[at], track.size())) piece[at / slots].push_back(track[chunks[at]]);
    }
    const std::string path = fmt::format("{}-{}.mid", name, ++number);
    oddsmith::write_file(path, midi_of(piece));
    fmt::print("{}\n", path);
  });
}
