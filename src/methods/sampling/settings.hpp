#pragma once

namespace oddsmith {

struct SamplingSettings {
  bool fallback = true;  ///< Whether `auto` may sample.
  double confidence = 0.95;
  double epsilon =
      0.05;  ///< Seeds are sampled until they are within 1 − 1/e − epsilon of the bound.
  double effort = 1;  ///< Scales the number of samples.
  int max_width = 9;  ///< The widest network for which a circuit is tried.
  int vector_bits = 512;
};

}  // namespace oddsmith
