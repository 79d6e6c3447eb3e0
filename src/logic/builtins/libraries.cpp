#include "logic/builtins/libraries.hpp"

#include <array>

namespace oddsmith::logic {
namespace {

constexpr std::string_view lists = R"(
member(Item, List) :- '$element'(List, _, Item).
)";

constexpr auto table = std::to_array<Library>({{"lists", lists}});

}  // namespace

std::span<const Library> libraries() { return table; }

}  // namespace oddsmith::logic
