#include "support/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/error.hpp"
#include "support/unicode/module.hpp"

namespace oddsmith {
namespace {

unicode::Sink appending_to(std::string& text, std::size_t expected, const Limits& limits) {
  limits.reserve(expected);
  text.reserve(expected);
  return [&text, &limits](std::string_view piece) {
    if (!text.empty()) limits.check();
    if (text.size() + piece.size() > text.capacity()) limits.reserve(2 * text.size());
    text += piece;
  };
}

void compose_into(std::string_view text, const unicode::Sink& sink) {
  static auto& compose = module_function<decltype(oddsmith_compose)>("unicode", "oddsmith_compose");
  compose(text, sink);
}

}  // namespace

bool is_plain_ascii(std::string_view text) {
  unsigned char seen = 0;  // Without a branch, the loop becomes vector code.
  for (const unsigned char byte : text) seen |= byte | static_cast<unsigned char>(byte - 1);
  return seen < 0x80;
}

void append_utf8(std::string& out, char32_t code) {
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> lead = {0x00, 0xC0, 0xE0, 0xF0};
  out += static_cast<char>(lead[tail] | code >> (6 * tail));
  for (int i = tail - 1; i >= 0; --i) out += static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU));
}

std::string composed(std::string_view text) {
  if (is_plain_ascii(text)) return std::string(text);
  std::string result;
  compose_into(text, [&](std::string_view piece) { result += piece; });
  return result;
}

std::string decoded_text(std::string bytes, const std::string& name, const Limits& limits) {
  if (is_plain_ascii(bytes)) return bytes;
  static auto& decode = module_function<decltype(oddsmith_decode)>("unicode", "oddsmith_decode");
  std::string text;
  if (const char* encoding = decode(bytes, appending_to(text, bytes.size(), limits))) {
    throw input_error("FileError",
                      fmt::format("the file is in {}, but this line is not; it may be damaged, or "
                                  "joined from files in two encodings; save all of it as UTF-8",
                                  encoding),
                      {name, static_cast<int>(std::ranges::count(text, '\n')) + 1, 1});
  }
  constexpr std::string_view mark = "\uFEFF";
  std::string().swap(bytes);
  compose_into(std::string_view(text).substr(text.starts_with(mark) ? mark.size() : 0),
               appending_to(bytes, text.size(), limits));
  return bytes;
}

}  // namespace oddsmith
