#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "oddsmith/error.hpp"
#include "read/table/xml.hpp"

namespace oddsmith::table {

/// The zip archive of a workbook, in memory. Its parts are parsed as they are unpacked.
class Archive {
 public:
  /// `bytes` outlives it. Throws: Error, for the file `name`, if it is damaged.
  Archive(std::string_view bytes, std::string name);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;

  [[nodiscard]] bool has(const std::string& part);
  /// Throws: Error if the part is missing or damaged, or all that was read makes over 1 GiB.
  void parse(const std::string& part, XmlReader& reader);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Error error(const std::string& message) const;
  [[nodiscard]] Error damaged() const;

 private:
  std::string_view bytes_;
  std::uint64_t position_ = 0;
  std::uint64_t unpacked_ = 0;
  std::string name_;
  std::unique_ptr<void, int (*)(void*)> zip_;
};

}  // namespace oddsmith::table
