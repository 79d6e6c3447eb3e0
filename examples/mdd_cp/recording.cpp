#include "recording.hpp"

#include "support/random.hpp"

namespace {

void put_bytes(std::string& bytes, std::initializer_list<int> more) {
  for (const int byte : more) bytes += static_cast<char>(byte);
}

/// A beat has 24 ticks, so the wait for any chunk fits in one byte.
std::string midi_track(const Track& track, int channel, int instrument) {
  std::string events;
  put_bytes(events, {0, 0xC0 | channel, instrument});
  for (const Chunk& chunk : track) {
    for (const int note : chunk.notes) put_bytes(events, {0, 0x90 | channel, note, chunk.loudness});
    for (const int note : chunk.notes)
      put_bytes(events,
                {note == chunk.notes[0] ? 12 * chunk.duration : 0, 0x80 | channel, note, 0});
  }
  put_bytes(events, {0, 0xFF, 0x2F, 0});
  const auto size = static_cast<int>(events.size());
  std::string head = "MTrk";
  put_bytes(head, {size >> 24, size >> 16, size >> 8, size});
  return head + events;
}

}  // namespace

Recording made_up_song() {
  constexpr int bars = 32;
  constexpr std::array roots = {57, 53, 60, 55, 57, 50, 52, 52};  // Am F C G Am Dm Em Em
  constexpr std::array thirds = {3, 4, 4, 4, 3, 3, 3, 3};
  constexpr int kick = 36;
  constexpr int snare = 38;
  constexpr std::array cymbals = {42, 42, 46, 51};
  oddsmith::Random random(1);
  Recording song;
  for (std::size_t player = 0; player < song.size(); ++player) {
    for (int time = 0; time < bars * bar;) {
      const int root = roots[time / bar % roots.size()];
      const int third = root + thirds[time / bar % roots.size()];
      const bool plain = time % bar == 0 || random.below(2) == 0;
      const std::array<std::vector<int>, 3> notes = {
          {{plain ? root : root + 12, third, root + 7},
           {root - (plain ? 24 : 17)},
           {time % 4 < 2 ? kick : snare, cymbals[random.below(cymbals.size())]}}};
      // The drummer alone holds a note across a bar line.
      const int room = player == 2 ? bars * bar - time : bar - time % bar;
      const int duration = std::min(room, 1 + static_cast<int>(random.below(player == 0 ? 3 : 4)));
      song[player].push_back({notes[player], duration, 64 + static_cast<int>(random.below(40))});
      time += duration;
    }
  }
  return song;
}

std::string midi_of(const Recording& recording) {
  std::string head = "MThd";
  put_bytes(head, {0, 0, 0, 6, 0, 1, 0, 3, 0, 24});
  return head + midi_track(recording[0], 0, 25) + midi_track(recording[1], 1, 33) +
         midi_track(recording[2], 9, 0);
}
