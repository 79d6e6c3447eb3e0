#pragma once

#include "network/graph.hpp"

namespace oddsmith::network {

/// Notes the first two nodes whose names differ only in letter case.
void note_names_that_differ_in_case(Graph& graph);

/// Notes the first two whose names seem to differ only in whether an accent on a Latin letter is a
/// character of its own (Unicode's NFD) or not (NFC).
void note_names_that_differ_in_accents(Graph& graph);

}  // namespace oddsmith::network
