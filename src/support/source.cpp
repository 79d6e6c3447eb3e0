#include "support/source.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "support/error.hpp"
#include "support/input_file.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t max_bytes = std::size_t{1} << 30U;

Error file_error(const std::string& name, std::string message) {
  return input_error("FileError", std::move(message), {name, 1, 1});
}

std::string read_all(const std::string& path, const std::string& name, const Limits& limits) {
  const auto too_large = [&] {
    return file_error(name, "the file is over the limit of 1 GiB; use a part of it");
  };
  InputFile file(path, {name, 1, 1}, limits);
  std::string bytes;
  if (const std::optional<std::size_t> size = file.size()) {
    if (*size > max_bytes) throw too_large();
    limits.reserve(*size);
    bytes.reserve(*size);
  }
  std::array<char, 1U << 14U> block{};
  while (const std::size_t count = file.read(block)) {
    if (bytes.size() + count > max_bytes) throw too_large();
    if (bytes.size() >= block.size()) limits.check();
    if (bytes.size() + count > bytes.capacity()) limits.reserve(bytes.size());
    bytes.append(block.data(), count);
  }
  return bytes;
}

/// Polls once in each MiB of a pass over the text.
void poll_at(std::size_t at, const Limits& limits) {
  constexpr std::size_t stretch = std::size_t{1} << 20U;
  if (at % stretch == stretch - 2) limits.check();  // UTF-16 has only even positions.
}

/// An empty text that takes `bytes` without being copied.
std::string text_with_room(std::size_t bytes, const Limits& limits) {
  limits.reserve(bytes);
  std::string text;
  text.reserve(bytes);
  return text;
}

std::string from_utf16(std::string_view bytes, bool big_endian, const Limits& limits) {
  const auto unit = [&](std::size_t at) -> char32_t {
    const unsigned first = static_cast<unsigned char>(bytes[at]);
    const unsigned second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? first << 8U | second : second << 8U | first;
  };
  std::string text = text_with_room(bytes.size() / 2, limits);
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    poll_at(at, limits);
    char32_t code = unit(at);
    if (code >= 0xD800 && code < 0xDC00 && at + 3 < bytes.size()) {
      at += 2;
      code = 0x10000 + ((code - 0xD800) << 10U) + (unit(at) & 0x3FFU);
    }
    append_utf8(text, code);
  }
  return text;
}

bool is_utf8(std::string_view bytes, const Limits& limits) {
  int owed = 0;
  for (std::size_t at = 0; const unsigned char byte : bytes) {
    poll_at(at++, limits);
    if (((byte & 0xC0U) == 0x80) != (owed > 0) || byte == 0xC0 || byte == 0xC1 || byte > 0xF4) {
      return false;
    }
    owed = owed > 0 ? owed - 1 : byte >= 0xF0 ? 3 : byte >= 0xE0 ? 2 : byte >= 0xC0 ? 1 : 0;
  }
  return owed == 0;
}

std::string from_windows_1252(std::string_view bytes, const Limits& limits) {
  // The bytes 0x80 to 0x9F; the others mean what they do in Latin-1.
  constexpr std::u16string_view extra = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  const std::size_t wide =
      std::ranges::count_if(bytes, [](unsigned char byte) { return byte >= 0x80; });
  std::string text = text_with_room(bytes.size() + 2 * wide, limits);
  for (std::size_t at = 0; const unsigned char byte : bytes) {
    poll_at(at++, limits);
    append_utf8(text, byte >= 0x80 && byte < 0xA0 ? extra[byte - 0x80] : byte);
  }
  return text;
}

std::string decode(std::string bytes, const Limits& limits) {
  const std::string_view view = bytes;
  if (view.starts_with("\xFF\xFE")) return from_utf16(view.substr(2), false, limits);
  if (view.starts_with("\xFE\xFF")) return from_utf16(view.substr(2), true, limits);
  // Without a mark, UTF-16 shows in the zero half of its first characters.
  for (const int zero : {0, 1}) {
    if (view.size() >= 4 && view[zero] == 0 && view[zero + 2] == 0 && view[1 - zero] != 0) {
      return from_utf16(view, zero == 0, limits);
    }
  }
  if (view.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (!is_utf8(bytes, limits)) return from_windows_1252(bytes, limits);
  return bytes;
}

void normalise_line_ends(std::string& text, const Limits& limits) {
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of old DOS editors.
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    poll_at(at, limits);
    if (text[at] == '\r' && at + 1 < text.size() && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

}  // namespace

void append_utf8(std::string& out, char32_t code) {
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> lead = {0x00, 0xC0, 0xE0, 0xF0};
  out += static_cast<char>(lead[tail] | code >> (6 * tail));
  for (int i = tail - 1; i >= 0; --i) out += static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU));
}

std::string source_name(const std::string& path) { return path == "-" ? "<stdin>" : path; }

std::string read_bytes(const std::string& path, const Limits& limits) {
  return read_all(path, source_name(path), limits);
}

Source read_source(const std::string& path) { return read_source(path, Limits()); }

Source read_source(const std::string& path, const Limits& limits) {
  return decode_source(source_name(path), read_bytes(path, limits), limits);
}

Source decode_source(std::string name, std::string bytes, const Limits& limits) {
  Source source{std::move(name), decode(std::move(bytes), limits)};
  if (source.text.find('\0') != std::string::npos) {
    throw file_error(source.name, "this is not a text file; unpack it or save it as plain text");
  }
  normalise_line_ends(source.text, limits);
  return source;
}

}  // namespace oddsmith
