#include "support/source.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/unicode.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t max_bytes = std::size_t{1} << 30U;

Error file_error(const std::string& name, const std::string& message) {
  return input_error("FileError", message, {name, 1, 1});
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

void normalise_line_ends(std::string& text, const Limits& limits) {
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of old DOS editors.
  if (text.find('\r') == std::string::npos) return;
  constexpr std::size_t stretch = std::size_t{1} << 20U;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (at % stretch == stretch - 1) limits.check();
    if (text[at] == '\r' && at + 1 < text.size() && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

}  // namespace

std::string source_name(const std::string& path) { return path == "-" ? "<stdin>" : path; }

std::string read_bytes(const std::string& path, const Limits& limits) {
  return read_all(path, source_name(path), limits);
}

Source read_source(const std::string& path) { return read_source(path, Limits()); }

Source read_source(const std::string& path, const Limits& limits) {
  return decode_source(source_name(path), read_bytes(path, limits), limits);
}

Source decode_source(std::string name, std::string bytes, const Limits& limits) {
  std::string text = decoded_text(std::move(bytes), name, limits);
  Source source{std::move(name), std::move(text)};
  if (source.text.find('\0') != std::string::npos) {
    const bool is_layer = source.name.ends_with(".gpkg") || source.name.ends_with(".shp");
    throw file_error(source.name,
                     is_layer ? "this format is not read; export the layer as GeoJSON"
                              : "this is not a text file; unpack it or save it as plain text");
  }
  normalise_line_ends(source.text, limits);
  return source;
}

}  // namespace oddsmith
