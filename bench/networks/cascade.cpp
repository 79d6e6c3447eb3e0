// A plain simulator of the independent cascade, which shares no code with the solver.
//
//   cascade ARCS WORLDS < plans
//
// ARCS has "tail head probability" on each line, with nodes numbered from 0. A plan is a line of
// nodes. It prints the mean spread of each plan and its standard error. All plans see the same
// worlds, so their differences are more precise than that.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <future>
#include <iostream>
#include <iterator>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace {

struct Arc {
  std::uint32_t head;
  float probability;
};
using Arcs = std::vector<std::vector<Arc>>;

Arcs read_arcs(const std::string& path) {
  Arcs arcs;
  std::ifstream file(path);
  std::uint32_t tail = 0;
  for (Arc arc{}; file >> tail >> arc.head >> arc.probability;) {
    arcs.resize(std::max<std::size_t>(arcs.size(), std::max(tail, arc.head) + 1));
    arcs[tail].push_back(arc);
  }
  return arcs;
}

/// The finaliser of MurmurHash3.
std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ bits >> 33U) * 0xFF51AFD7ED558CCDULL;
  bits = (bits ^ bits >> 33U) * 0xC4CEB9FE1A85EC53ULL;
  return bits ^ bits >> 33U;
}

/// The sums of the spreads and of their squares, in every other world from `first` on.
std::pair<double, double> simulate(const Arcs& arcs, const std::vector<std::uint32_t>& seeds,
                                   std::uint64_t first, std::uint64_t worlds) {
  std::pair<double, double> sums;
  std::vector<char> is_active(arcs.size());
  std::vector<std::uint32_t> active;
  const auto activate = [&](std::uint32_t node) {
    if (std::exchange(is_active.at(node), 1) == 0) active.push_back(node);
  };
  for (std::uint64_t world = first; world < worlds; world += 2) {
    for (const std::uint32_t node : std::exchange(active, {})) is_active[node] = 0;
    for (const std::uint32_t seed : seeds) activate(seed);
    for (std::size_t next = 0; next < active.size();) {
      const std::uint32_t tail = active[next++];
      std::uint64_t key = scramble(world << 32U | tail);
      for (const Arc& arc : arcs[tail]) {
        const auto luck = static_cast<float>(static_cast<std::uint32_t>(scramble(++key)));
        if (luck < arc.probability * 0x1p32F) activate(arc.head);
      }
    }
    sums.first += static_cast<double>(active.size());
    sums.second += static_cast<double>(active.size() * active.size());
  }
  return sums;
}

}  // namespace

int main(int count, char** words) try {
  if (count != 3) return 2;
  const Arcs arcs = read_arcs(words[1]);
  const std::uint64_t worlds = std::stoull(words[2]);
  std::cout.precision(10);
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream cells(line);
    const std::vector<std::uint32_t> seeds(std::istream_iterator<std::uint32_t>(cells), {});
    auto other = std::async(std::launch::async, [&] { return simulate(arcs, seeds, 1, worlds); });
    const auto [sum, squares] = simulate(arcs, seeds, 0, worlds);
    const auto [other_sum, other_squares] = other.get();
    const auto size = static_cast<double>(worlds);
    const double mean = (sum + other_sum) / size;
    std::cout << mean << ' ' << std::sqrt(((squares + other_squares) / size - mean * mean) / size)
              << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
