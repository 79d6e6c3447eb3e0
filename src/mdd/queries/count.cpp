#include <gmp.h>

#include "mdd/core/parallel.hpp"
#include "oddsmith/mdd/operations.hpp"

namespace oddsmith::mdd {
namespace {

/// The number of paths from each node of a layer, in one array rather than an allocation each.
struct Counts {
  LargeArray<mp_limb_t> limbs = {1};
  std::size_t stride = 1;
  std::size_t used = 1;  ///< Of each node's limbs; the rest are 0.
};

Counts count_layer(const Layer& layer, const Counts& below, const Context& context) {
  const std::size_t size = below.used;
  Counts counts{{}, size + 1, size};
  allot(counts.limbs, layer.nodes() * counts.stride, context);
  Chunks(layer.nodes(), layer.arcs.size() * size, context).run([&](const Chunk& chunk) {
    for (Node node = chunk.begin; node < chunk.end; ++node) {
      mp_limb_t* sum = &counts.limbs[node * counts.stride];
      std::fill_n(sum, counts.stride, 0);
      for (const Arc arc : layer.out(node)) {
        sum[size] += mpn_add_n(sum, sum, &below.limbs[arc.target * below.stride], size);
      }
    }
  });
  for (std::size_t top = size; top < counts.limbs.size(); top += counts.stride) {
    if (counts.limbs[top] != 0) counts.used = counts.stride;
  }
  return counts;
}

}  // namespace

std::string count(const Mdd& mdd, const Context& context) {
  if (mdd.empty()) return "0";
  const Mdd paths = determinise(mdd, context);
  Counts counts;
  for (std::size_t position = paths.arity(); position-- > 0;) {
    counts = count_layer(layer_of(paths, position), counts, context);
  }
  mpz_t total;
  mpz_roinit_n(total, counts.limbs.data(), counts.used);
  std::string digits(mpz_sizeinbase(total, 10) + 1, '\0');
  mpz_get_str(digits.data(), 10, total);
  digits.resize(digits.find('\0'));
  return digits;
}

}  // namespace oddsmith::mdd
