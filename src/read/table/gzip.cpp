#include "read/table/text.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>
#include <new>

#include "support/error.hpp"

namespace oddsmith::table {

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

std::string gunzip(std::string_view packed, const std::string& name, const Limits& limits) {
  constexpr std::size_t max_bytes = std::size_t{1} << 30U;
  constexpr std::size_t block = std::size_t{1} << 16U;
  const auto failure = [&](const char* cause) {
    return input_error("FileError", cause, {name, 1, 1});
  };
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, &inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  std::string bytes;
  std::array<char, block> buffer{};
  while (true) {
    limits.check();
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = block;
    const int status = inflate(&stream, Z_NO_FLUSH);
    const std::size_t count = block - stream.avail_out;
    if (bytes.size() + count > max_bytes)
      throw failure("the file unpacks to more than the limit of 1 GiB; leave out rows or columns");
    if (bytes.size() + count > bytes.capacity()) limits.reserve(bytes.size());
    bytes.append(buffer.data(), count);
    if (status == Z_STREAM_END) {
      // Files that were joined end to end are one file, and tapes pad them with zeros.
      const std::string_view rest = packed.substr(packed.size() - stream.avail_in);
      if (rest.find_first_not_of('\0') == std::string_view::npos) return bytes;
      inflateReset(&stream);
    } else if (status != Z_OK) {
      throw failure("this gzip file is damaged or cut short; fetch or pack it again");
    }
  }
}

}  // namespace oddsmith::table
