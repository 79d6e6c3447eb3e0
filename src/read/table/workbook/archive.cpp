#include "read/table/workbook/archive.hpp"

#include <minizip/unzip.h>

#include <algorithm>
#include <utility>

#include "support/error.hpp"

namespace oddsmith::table {

Archive::Archive(std::string_view bytes, std::string name)
    : bytes_(bytes), name_(std::move(name)), zip_(nullptr, &unzClose) {
  zlib_filefunc64_def access{};
  access.opaque = this;
  access.zopen64_file = [](void* self, const void*, int) { return self; };
  access.zread_file = [](void* opaque, void*, void* buffer, uLong size) -> uLong {
    auto& self = *static_cast<Archive*>(opaque);
    const std::size_t count = self.bytes_.copy(static_cast<char*>(buffer), size, self.position_);
    self.position_ += count;
    return count;
  };
  access.ztell64_file = [](void* self, void*) -> ZPOS64_T {
    return static_cast<Archive*>(self)->position_;
  };
  access.zseek64_file = [](void* opaque, void*, ZPOS64_T offset, int origin) -> long {
    auto& self = *static_cast<Archive*>(opaque);
    if (origin == ZLIB_FILEFUNC_SEEK_CUR) offset += self.position_;
    if (origin == ZLIB_FILEFUNC_SEEK_END) offset += self.bytes_.size();
    if (offset > self.bytes_.size()) return -1;
    self.position_ = offset;
    return 0;
  };
  access.zclose_file = [](void*, void*) { return 0; };
  access.zerror_file = access.zclose_file;
  zip_.reset(unzOpen2_64("", &access));
  if (!zip_) throw damaged();
  constexpr std::uint64_t max_parts = 10'000;
  unz_global_info64 contents{};
  if (unzGetGlobalInfo64(zip_.get(), &contents) != UNZ_OK) throw damaged();
  if (contents.number_entry > max_parts)
    throw error("this archive has more than the limit of 10,000 parts; save the sheet as CSV");
}

Error Archive::error(const std::string& message) const {
  return input_error("FileError", message, {name_, 1, 1});
}

Error Archive::damaged() const {
  return error("this workbook or archive is damaged or cut short; fetch or save it again");
}

bool Archive::has(const std::string& part) {
  constexpr int in_any_case = 2;
  return unzLocateFile(zip_.get(), part.c_str(), in_any_case) == UNZ_OK;
}

void Archive::parse(const std::string& part, XmlReader& reader) {
  constexpr std::uint64_t max_bytes = std::uint64_t{1} << 30U;
  unz_file_info64 info{};
  if (!has(part) ||
      unzGetCurrentFileInfo64(zip_.get(), &info, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK)
    throw damaged();
  // minizip unpacks no more than the size that is declared, and then finds the checksum wrong.
  unpacked_ += std::min<std::uint64_t>(info.uncompressed_size, max_bytes + 1);
  if (unpacked_ > max_bytes)
    throw error("the workbook unpacks to more than the limit of 1 GiB; save the sheet as CSV");
  if (unzOpenCurrentFile(zip_.get()) != UNZ_OK) throw damaged();
  std::string block(std::min<std::uint64_t>(info.uncompressed_size + 1, 1U << 22U), '\0');
  std::uint64_t total = 0;
  while (const int count = unzReadCurrentFile(zip_.get(), block.data(), block.size())) {
    if (count < 0) throw damaged();
    total += count;
    reader.parse(std::string_view(block).substr(0, count), false);
  }
  if (unzCloseCurrentFile(zip_.get()) != UNZ_OK || total != info.uncompressed_size) throw damaged();
  reader.parse("");
}

}  // namespace oddsmith::table
