#include <minizip/zip.h>

#include <algorithm>
#include <string_view>

#include "read/table/workbook/workbook.hpp"
#include "targets.hpp"

namespace oddsmith::fuzz {
namespace {

/// An archive in memory. A mutated one hardly ever has the right checksums.
class Packer {
 public:
  Packer() {
    zlib_filefunc64_def access{};
    access.opaque = this;
    access.zopen64_file = [](void* self, const void*, int) { return self; };
    access.zwrite_file = [](void* opaque, void*, const void* data, uLong size) {
      auto& self = *static_cast<Packer*>(opaque);
      self.bytes_.replace(self.at_, size, static_cast<const char*>(data), size);
      self.at_ += size;
      return size;
    };
    access.ztell64_file = [](void* self, void*) -> ZPOS64_T {
      return static_cast<Packer*>(self)->at_;
    };
    access.zseek64_file = [](void* self, void*, ZPOS64_T offset, int) -> long {
      static_cast<Packer*>(self)->at_ = offset;
      return 0;
    };
    access.zclose_file = access.zerror_file = [](void*, void*) { return 0; };
    zip_ = zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &access);
  }

  void add(const char* name, std::string_view content) {
    zipOpenNewFileInZip(zip_, name, nullptr, nullptr, 0, nullptr, 0, nullptr, 0, 0);
    zipWriteInFileInZip(zip_, content.data(), content.size());
    zipCloseFileInZip(zip_);
  }

  std::string finish() {
    zipClose(zip_, nullptr);
    return bytes_;
  }

 private:
  std::string bytes_;
  std::size_t at_ = 0;
  zipFile zip_;
};

std::string packed(std::string_view parts) {
  Packer packer;
  packer.add("_rels/.rels", R"(<Relationship Type="officeDocument" Target="book.xml"/>)");
  packer.add("_rels/book.xml.rels", R"(<r><Relationship Id="1" Type="worksheet" Target="a"/>
      <Relationship Id="2" Type="sharedStrings" Target="b"/>
      <Relationship Id="3" Type="styles" Target="c"/></r>)");
  for (const char* name : {"a", "b", "c", "book.xml"}) {
    const std::string_view part = parts.substr(0, parts.find('\f'));
    packer.add(name, part);
    parts.remove_prefix(std::min(part.size() + 1, parts.size()));
  }
  return packer.finish();
}

}  // namespace

void try_workbook(const std::string& bytes, const Limits& limits) {
  const std::string archive = bytes.starts_with("PK") ? bytes : packed(bytes);
  try_network(table::read_workbook(archive, "input.xlsx", {}, limits), "", limits);
}

}  // namespace oddsmith::fuzz
