#include "circuit/kernels.hpp"

#include <algorithm>
#include <limits>

// Highway compiles this file once for each instruction set. Only AVX2 and the build's baseline are
// wanted, and the choice between them is made below, which spares loading Highway's library.
#define HWY_IS_DEBUG_BUILD 0
#define HWY_DISABLED_TARGETS                                                          \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | \
   HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "circuit/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace oddsmith::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lane_count>;
constexpr Tag tag;
constexpr std::size_t width = hn::MaxLanes(tag);
constexpr std::size_t parts = lane_count / width;
constexpr double infinity = std::numeric_limits<double>::infinity();

constexpr double tiniest = std::numeric_limits<double>::min();

/// A `Lanes` held in registers.
struct Pack {
  hn::Vec<Tag> part[parts];
};

HWY_INLINE Pack splat(double value) {
  Pack out;
  for (auto& part : out.part) part = hn::Set(tag, value);
  return out;
}
HWY_INLINE Pack load(const Lanes& lanes) {
  Pack out;
  for (std::size_t i = 0; i < parts; ++i) out.part[i] = hn::Load(tag, lanes.data() + i * width);
  return out;
}
HWY_INLINE void store(const Pack& pack, Lanes& lanes) {
  for (std::size_t i = 0; i < parts; ++i) hn::Store(pack.part[i], tag, lanes.data() + i * width);
}
HWY_INLINE Pack mul_add(const Pack& a, const Pack& b, Pack sum) {
  for (std::size_t i = 0; i < parts; ++i) {
    sum.part[i] = hn::MulAdd(a.part[i], b.part[i], sum.part[i]);
  }
  return sum;
}
HWY_INLINE Pack add(Pack a, const Pack& b) {
  for (std::size_t i = 0; i < parts; ++i) a.part[i] = hn::Add(a.part[i], b.part[i]);
  return a;
}
HWY_INLINE Pack sub(Pack a, const Pack& b) {
  for (std::size_t i = 0; i < parts; ++i) a.part[i] = hn::Sub(a.part[i], b.part[i]);
  return a;
}
HWY_INLINE Pack max(Pack a, const Pack& b) {
  for (std::size_t i = 0; i < parts; ++i) a.part[i] = hn::Max(a.part[i], b.part[i]);
  return a;
}
HWY_INLINE Pack min(Pack a, const Pack& b) {
  for (std::size_t i = 0; i < parts; ++i) a.part[i] = hn::Min(a.part[i], b.part[i]);
  return a;
}
HWY_INLINE bool any_below(const Pack& pack, double limit) {
  auto least = pack.part[0];
  for (std::size_t i = 1; i < parts; ++i) least = hn::Min(least, pack.part[i]);
  return !hn::AllFalse(tag, hn::Lt(least, hn::Set(tag, limit)));
}

void sweep_values(const Circuit& circuit, GateRange gates, Lanes* values) {
  for (Slot gate = gates.begin; gate < gates.end; ++gate) {
    const std::span<const Product> terms = circuit.products(gate);
    Pack even = splat(0);  // Two sums, so that one need not wait for the other.
    Pack odd = splat(0);
    std::size_t i = 0;
    for (; i + 1 < terms.size(); i += 2) {
      even = mul_add(load(values[terms[i].left]), load(values[terms[i].right]), even);
      odd = mul_add(load(values[terms[i + 1].left]), load(values[terms[i + 1].right]), odd);
    }
    if (i < terms.size()) {
      even = mul_add(load(values[terms[i].left]), load(values[terms[i].right]), even);
    }
    store(add(even, odd), values[gate]);
  }
}

void sweep_gradient(const Circuit& circuit, GateRange gates, const Lanes* values, Lanes* gradient) {
  for (Slot gate = gates.end; gate-- > gates.begin;) {
    const Pack factor = load(gradient[gate]);
    for (const auto [left, right] : circuit.products(gate)) {
      store(mul_add(factor, load(values[right]), load(gradient[left])), gradient[left]);
      store(mul_add(factor, load(values[left]), load(gradient[right])), gradient[right]);
    }
  }
}

/// Scores `Rows` rows at once, so that each value is loaded once, and calls `take(row, score)`.
template <std::size_t Rows, class Take>
HWY_INLINE void score_some(const Lanes* values, std::span<const Slot> slots, const double* rows,
                           std::size_t first, Take& take) {
  const std::size_t stride = slots.size() + 1;
  rows += first * stride;
  Pack sums[Rows];
  for (std::size_t r = 0; r < Rows; ++r) sums[r] = splat(rows[r * stride]);
  for (std::size_t i = 0; i < slots.size(); ++i) {
    const Pack value = load(values[slots[i]]);
    for (std::size_t r = 0; r < Rows; ++r) {
      sums[r] = mul_add(value, splat(rows[r * stride + i + 1]), sums[r]);
    }
  }
  for (std::size_t r = 0; r < Rows; ++r) take(first + r, sums[r]);
}

template <class Take>
HWY_INLINE void score_all(const Lanes* values, std::span<const Slot> slots, const double* rows,
                          std::size_t count, Take take) {
  std::size_t first = 0;
  for (; first + 4 <= count; first += 4) score_some<4>(values, slots, rows, first, take);
  if (count - first == 3) score_some<3>(values, slots, rows, first, take);
  if (count - first == 2) score_some<2>(values, slots, rows, first, take);
  if (count - first == 1) score_some<1>(values, slots, rows, first, take);
}

void best_score(const Lanes* values, std::span<const Slot> slots, const double* rows,
                std::size_t count, Lanes& best) {
  Pack top = load(best);
  score_all(values, slots, rows, count,
            [&](std::size_t, const Pack& score) HWY_ATTR { top = max(top, score); });
  store(top, best);
}

std::uint32_t rows_above(const Lanes* values, std::span<const Slot> slots, const double* rows,
                         std::size_t count, const Lanes& best) {
  std::uint32_t above = 0;
  score_all(values, slots, rows, count, [&](std::size_t row, const Pack& score) HWY_ATTR {
    above |= static_cast<std::uint32_t>(any_below(sub(load(best), score), 0)) << row;
  });
  return above;
}

/// The largest of `start` and the `count` differences `row - rivals`.
HWY_INLINE Pack largest_lead(const Lanes* rivals, const double* row, std::size_t count,
                             double start) {
  Pack lead = splat(start);
  for (std::size_t i = 0; i < count; ++i) lead = max(lead, sub(splat(row[i]), load(rivals[i])));
  return lead;
}

HWY_INLINE Pack largest_lag(const Lanes* rivals, const double* row, std::size_t count) {
  Pack lag = splat(0);
  for (std::size_t i = 0; i < count; ++i) lag = max(lag, sub(load(rivals[i]), splat(row[i])));
  return lag;
}

Nearest nearest(const Lanes* rivals, std::size_t blocks, const double* row,
                std::span<const ColumnGroup> groups, double enough) {
  std::size_t stride = 1;
  for (const ColumnGroup& group : groups) stride += group.plain + group.tokens;
  Nearest best{0, infinity};
  for (std::size_t block = 0; block < blocks && best.shortfall > enough; ++block) {
    const Lanes* columns = rivals + block * stride;
    Pack shortfall = sub(splat(row[0]), load(columns[0]));
    std::size_t at = 1;
    for (const ColumnGroup& group : groups) {
      shortfall = add(shortfall, largest_lead(columns + at, row + at, group.plain, -infinity));
      at += group.plain + group.tokens;
    }
    if (!any_below(shortfall, best.shortfall)) continue;  // The token columns only add to it.
    at = 1;
    for (const ColumnGroup& group : groups) {
      at += group.plain;
      if (group.gain_mass > 0) {
        shortfall = mul_add(largest_lead(columns + at, row + at, group.tokens, 0),
                            splat(group.gain_mass), shortfall);
      }
      if (group.loss_mass > 0) {
        shortfall = mul_add(largest_lag(columns + at, row + at, group.tokens),
                            splat(group.loss_mass), shortfall);
      }
      at += group.tokens;
    }
    if (!any_below(shortfall, best.shortfall)) continue;
    Lanes found;
    store(shortfall, found);
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      if (found[lane] < best.shortfall) best = {block * lane_count + lane, found[lane]};
    }
  }
  return best;
}

/// Adds to `cost` the weighted amounts by which `count` columns lie more than `free` below `row`.
HWY_INLINE Pack add_lacks(const Lanes* rivals, const double* row, const double* weights,
                          std::size_t count, const Pack& free, Pack cost) {
  Pack other = splat(0);
  const auto lack = [&](std::size_t i) HWY_ATTR {
    return max(sub(sub(splat(row[i]), free), load(rivals[i])), splat(0));
  };
  std::size_t i = 0;
  for (; i + 1 < count; i += 2) {
    cost = mul_add(lack(i), splat(weights[i]), cost);
    other = mul_add(lack(i + 1), splat(weights[i + 1]), other);
  }
  if (i < count) cost = mul_add(lack(i), splat(weights[i]), cost);
  return add(cost, other);
}

Nearest cheapest(const Lanes* rivals, const Lanes* room, std::size_t blocks, const double* row,
                 std::span<const ColumnGroup> groups, const double* weights, double enough) {
  std::size_t stride = 1;
  double mass = 1e-100;
  for (const ColumnGroup& group : groups) {
    stride += group.plain + group.tokens;
    mass += group.gain_mass;
  }
  Nearest best{0, infinity};
  for (std::size_t block = 0; block < blocks && best.shortfall > enough; ++block) {
    const Lanes* columns = rivals + block * stride;
    const Pack limit = min(load(room[block]), splat(best.shortfall));
    Pack others = splat(0);
    std::size_t at = 1 + groups[0].plain + groups[0].tokens;
    for (const ColumnGroup& group : groups.subspan(1)) {
      others = add(others, largest_lead(columns + at, row + at, group.plain, -infinity));
      at += group.plain + group.tokens;
    }
    Pack cost = splat(0);
    Pack lead = splat(-infinity);
    for (at = 1; at <= groups[0].plain; ++at) {
      const Pack lack = sub(add(splat(row[at]), others), load(columns[at]));
      lead = max(lead, lack);
      cost = mul_add(max(lack, splat(0)), splat(weights[at]), cost);
    }
    const Pack free = max(mul_add(lead, splat(-1 / mass), splat(0)), splat(0));
    at = 1;
    bool hopeful = any_below(sub(cost, limit), tiniest);
    for (const ColumnGroup& group : groups) {
      at += group.plain;
      for (const std::size_t end = at + group.tokens; at < end && hopeful;) {
        const std::size_t count = std::min<std::size_t>(16, end - at);
        cost = add_lacks(columns + at, row + at, weights + at, count, free, cost);
        hopeful = any_below(sub(cost, limit), tiniest);
        at += count;
      }
    }
    if (!hopeful) continue;
    Lanes found;
    store(cost, found);
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      if (found[lane] <= room[block][lane] && found[lane] < best.shortfall)
        best = {block * lane_count + lane, found[lane]};
    }
  }
  return best;
}

}  // namespace

constexpr Kernels table{&sweep_values, &sweep_gradient, &best_score,
                        &rows_above,   &nearest,        &cheapest};

}  // namespace oddsmith::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace oddsmith {

const Kernels& kernels([[maybe_unused]] bool vector) {
#if HWY_TARGETS & HWY_AVX2
  if (vector && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi2")) {
    return N_AVX2::table;
  }
#endif
  return HWY_STATIC_DISPATCH(table);
}

}  // namespace oddsmith
#endif
