#pragma once

#include "oddsmith/mdd/relation.hpp"
#include "read/table/reader.hpp"
#include "support/error.hpp"

namespace oddsmith::mdd {

/// Whether the table's first row holds the names of these columns, in any order.
[[nodiscard]] bool starts_with_names(const Source& source, const std::vector<Column>& columns,
                                     const Context& context);

/// Warns of each line above the first row that was passed over, and is no plain comment.
void warn_of_titles(const table::Reader& rows, const Source& source, const WarningSink& warn);

}  // namespace oddsmith::mdd
