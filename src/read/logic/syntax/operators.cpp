#include "read/logic/syntax/printer.hpp"

#include <algorithm>
#include <array>
#include <span>

namespace oddsmith::logic {
namespace {

using enum Grouping;

constexpr auto infix = std::to_array<Operator>({
    {",", 1000, right},     {"::", 975, neither},    {":-", 1200, neither},  {"<-", 1200, neither},
    {"-->", 1200, neither}, {";", 1100, right},      {"->", 1050, right},    {"*->", 1050, right},
    {"=", 700, neither},    {"\\=", 700, neither},   {"==", 700, neither},   {"\\==", 700, neither},
    {"is", 700, neither},   {"<", 700, neither},     {">", 700, neither},    {"=<", 700, neither},
    {">=", 700, neither},   {"=:=", 700, neither},   {"=\\=", 700, neither}, {"=..", 700, neither},
    {"@<", 700, neither},   {"@>", 700, neither},    {"@=<", 700, neither},  {"@>=", 700, neither},
    {"=@=", 700, neither},  {"\\=@=", 700, neither}, {"=>", 700, left},      {"~", 700, neither},
    {"as", 700, neither},   {":", 600, right},       {"+", 500, left},       {"-", 500, left},
    {"/\\", 500, left},     {"\\/", 500, left},      {"xor", 500, left},     {"><", 500, left},
    {"*", 400, left},       {"/", 400, left},        {"//", 400, left},      {"mod", 400, left},
    {"rem", 400, left},     {"div", 400, left},      {"<<", 400, left},      {">>", 400, left},
    {"**", 200, right},     {"^", 200, right},
});

constexpr auto prefix = std::to_array<Operator>({
    {":-", 1200, right},
    {"?-", 1200, right},
    {"\\+", 900, right},
    {"not", 900, right},
    {"-", 200, right},
    {"+", 200, right},
    {"\\", 200, right},
});

const Operator* find(std::span<const Operator> table, std::string_view text) {
  if (text.empty()) return nullptr;
  for (const Operator& entry : table) {
    if (entry.text[0] == text[0] && entry.text == text) return &entry;
  }
  return nullptr;
}

}  // namespace

const Operator* infix_operator(std::string_view text) { return find(infix, text); }
const Operator* prefix_operator(std::string_view text) { return find(prefix, text); }

std::size_t operator_length(std::string_view symbols) {
  constexpr std::size_t longest = 4;
  for (std::size_t length = std::min(symbols.size(), longest); length > 1; --length) {
    const std::string_view start = symbols.substr(0, length);
    if (infix_operator(start) != nullptr || prefix_operator(start) != nullptr) return length;
  }
  return 1;
}

}  // namespace oddsmith::logic
