#include "table/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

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
  while (bytes.size() <= max_bytes) {
    limits.check();
    bytes.resize(bytes.size() + block);
    stream.next_out = reinterpret_cast<Bytef*>(bytes.data() + bytes.size() - block);
    stream.avail_out = block;
    const int status = inflate(&stream, Z_NO_FLUSH);
    bytes.resize(bytes.size() - stream.avail_out);
    if (status == Z_STREAM_END) {
      // Files that were joined end to end are one file.
      if (!is_gzip(packed.substr(packed.size() - stream.avail_in))) return bytes;
      inflateReset(&stream);
    } else if (status != Z_OK) {
      throw failure("this gzip file is damaged or cut short; fetch or pack it again");
    }
  }
  throw failure("the file unpacks to more than the limit of 1 GiB");
}

}  // namespace oddsmith::table
