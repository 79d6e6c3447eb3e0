#pragma once

#include <optional>
#include <span>

#include "model/model.hpp"
#include "model/tunable.hpp"
#include "oddsmith/source.hpp"
#include "support/limits.hpp"

namespace oddsmith::logic {

struct Examples {
  std::vector<NamedEvent> atoms;  ///< Each once, with where it is first seen.
  std::vector<Example> cases;
};

/// Facts of evidence, in cases that lines of dashes set apart. Throws: Error; LimitReached.
[[nodiscard]] Examples read_examples(std::span<const Source> sources, const Limits& limits);

/// The program with the clauses' probabilities in place of its labels `t(...)`. Nothing if some are
/// in another file.
[[nodiscard]] std::optional<std::string> learned_text(const Source& program,
                                                      std::span<const TunableClause> clauses,
                                                      const Limits& limits);

}  // namespace oddsmith::logic
