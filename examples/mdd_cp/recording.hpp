#pragma once

#include <array>
#include <string>
#include <vector>

/// Times are in eighth notes.
inline constexpr int bar = 8;

/// What is played from one onset to the next. Chunks with the same notes form a cluster.
struct Chunk {
  std::vector<int> notes;
  int duration;
  int loudness;
};

using Track = std::vector<Chunk>;
/// Guitar, bass and drums.
using Recording = std::array<Track, 3>;

/// A song of 32 bars, made up from a chord sequence and a few rhythms. It is always the same.
[[nodiscard]] Recording made_up_song();

/// A standard MIDI file.
[[nodiscard]] std::string midi_of(const Recording& recording);
