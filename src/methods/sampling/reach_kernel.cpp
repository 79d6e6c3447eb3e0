#include "methods/sampling/reach_kernel.hpp"

#include <bit>

// Highway compiles this file once for each instruction set. The choice is made below, which spares
// loading Highway's library.
#define HWY_IS_DEBUG_BUILD 0
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/sampling/reach_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace oddsmith::sampling::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr std::size_t words = worlds_a_batch / 32;
using Tag = hn::CappedTag<std::uint32_t, words>;
using Bits = hn::Vec<Tag>;
constexpr Tag tag;
constexpr std::size_t width = hn::MaxLanes(tag);
constexpr std::uint32_t stride = 0x9E3779B9U;

HWY_INLINE bool is_empty(Bits bits) { return hn::AllTrue(tag, hn::Eq(bits, hn::Zero(tag))); }

HWY_INLINE Bits scrambled(Bits counter, Bits key) {
  Bits bits = hn::Mul(hn::Xor(counter, hn::ShiftRight<16>(counter)), hn::Set(tag, 0x85EBCA6BU));
  bits = hn::Add(hn::Xor(bits, hn::ShiftRight<13>(bits)), key);
  bits = hn::Mul(bits, hn::Set(tag, 0xC2B2AE35U));
  bits = hn::Mul(hn::Xor(bits, hn::ShiftRight<16>(bits)), hn::Set(tag, 0x27D4EB2FU));
  return hn::Xor(bits, hn::ShiftRight<15>(bits));
}

/// Those of the `open` worlds whose luck is below the chance. Each digit of the luck, from the
/// highest, settles half of those that are still open.
HWY_INLINE Bits below(std::uint32_t chance, Bits counter, Bits key, Bits open) {
  if (chance >= certain) return open;
  Bits less = hn::Zero(tag);
  for (std::uint32_t digits = chance << 1U; digits != 0; digits <<= 1U) {
    const Bits digit = hn::Set(tag, 0U - (digits >> 31U));
    const Bits differs = hn::And(open, hn::Xor(scrambled(counter, key), digit));
    less = hn::Or(less, hn::And(differs, digit));
    open = hn::Xor(open, differs);
    if (is_empty(open)) break;
    counter = hn::Add(counter, hn::Set(tag, static_cast<std::uint32_t>(stride * words)));
  }
  return less;
}

/// Returns whether the arc's end has gained any world.
HWY_INLINE bool cross(const Worlds& worlds, const Worlds::Arc& arc, const std::uint8_t* made,
                      Vertex from, Batch& batch) {
  const std::uint64_t luck = member(batch.seed, arc.link);
  const Bits key = hn::Set(tag, static_cast<std::uint32_t>(luck >> 32U));
  bool has_gained = false;
  Bits before = hn::Zero(tag);
  for (std::size_t word = 0; word < words; word += width) {
    std::uint32_t* end = batch.reached[arc.to].data() + word;
    const Bits known = hn::Load(tag, end);
    const Bits open = hn::AndNot(known, hn::Load(tag, batch.reached[from].data() + word));
    before = hn::Or(before, known);
    if (is_empty(open)) continue;
    const Bits counter = hn::Add(hn::Mul(hn::Iota(tag, word), hn::Set(tag, stride)),
                                 hn::Set(tag, static_cast<std::uint32_t>(luck)));
    const bool is_raised =
        worlds.is_threshold(arc) ||
        (arc.raised != arc.chance && made != nullptr && made[worlds.choice(arc)] == 1);
    Bits gained = below(is_raised ? arc.raised : arc.chance, counter, key, open);
    if (worlds.is_threshold(arc))
      gained = hn::AndNot(below(arc.chance, counter, key, gained), gained);
    has_gained |= !is_empty(gained);
    hn::Store(hn::Or(known, gained), tag, end);
  }
  if (has_gained && is_empty(before)) batch.touched.push_back(arc.to);
  return has_gained;
}

}  // namespace

void reach(const Worlds& worlds, const std::uint8_t* made, Batch& batch, const Limits& limits) {
  std::vector<Vertex> wave;
  for (std::uint64_t polled = batch.work; !batch.waiting.empty(); wave.clear()) {
    wave.swap(batch.waiting);
    for (const Vertex from : wave) {
      batch.is_waiting[from] = 0;
      batch.work += 20 + 35 * worlds.arcs(from).size();
      if (batch.work > polled + 100'000) {
        limits.check();
        polled = batch.work;
      }
      for (const Worlds::Arc& arc : worlds.arcs(from)) {
        if (!cross(worlds, arc, made, from, batch) || batch.is_waiting[arc.to] == 1) continue;
        batch.is_waiting[arc.to] = 1;
        batch.waiting.push_back(arc.to);
      }
    }
  }
}

}  // namespace oddsmith::sampling::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace oddsmith::sampling {

ReachKernel reach_kernel([[maybe_unused]] int vector_bits) {
#if HWY_TARGETS & HWY_AVX3
  if (vector_bits >= 512 && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"))
    return &N_AVX3::reach;
#endif
#if HWY_TARGETS & HWY_AVX2
  if (vector_bits >= 256 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi2"))
    return &N_AVX2::reach;
#endif
  return &HWY_STATIC_DISPATCH(reach);
}

}  // namespace oddsmith::sampling
#endif
