#pragma once

#include "oddsmith/mdd/relation.hpp"
#include "oddsmith/mdd/sampler.hpp"
#include "support/error.hpp"

/// Both read a CSV file, with a header or without, and may renumber the relation's words. They warn
/// of a value that the relation lacks. Throws: Error.
namespace oddsmith::mdd {

/// Rows of `value,weight`, which hold for every column.
[[nodiscard]] Independent read_weights(const Source& source, Relation& relation,
                                       const WarningSink& warn, const Context& context);

/// Rows of `from,to,weight`. Those with an empty `from` weigh the first value; without any, all
/// first values weigh the same.
[[nodiscard]] MarkovChain read_chain(const Source& source, Relation& relation,
                                     const WarningSink& warn, const Context& context);

/// The cause and remedy, where a distribution read above gives every tuple the weight 0.
/// Requires: the diagram is not empty.
[[nodiscard]] std::string why_weightless(const Relation& relation,
                                         const Distribution& distribution);

}  // namespace oddsmith::mdd
