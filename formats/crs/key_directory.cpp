#include "formats/crs/key_directory.h"

#include <cpl_vsi.h>
#include <fmt/format.h>
#include <gdal_frmts.h>
#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>
#include <span>

#include "formats/crs/gdal.h"
#include "formats/crs/units.h"

namespace leadline {
namespace {

constexpr uint16_t kDirectoryTag = 34735;
constexpr uint16_t kDoublesTag = 34736;
constexpr uint16_t kAsciiTag = 34737;
constexpr uint16_t kUserDefined = 32767;
constexpr uint16_t kFirstVerticalKey = 4096;

/// libgeotiff reports an unknown unit straight to stderr, past GDAL's error handler.
bool is_unknown_unit(uint16_t key, uint16_t value) {
  if (value == kUserDefined) return false;
  const bool linear = key == 2052 || key == 3076;
  const bool angular = key == 2054 || key == 2060;
  const bool is_angle = (value >= 9101 && value <= 9110) || value == 9122;
  return (linear && !unit_with_code(value)) || (angular && !is_angle);
}

/// A TIFF of one pixel, which is how GDAL is handed GeoTIFF keys.
class TinyTiff {
 public:
  static constexpr uint16_t kText = 2;
  static constexpr uint16_t kShort = 3;
  static constexpr uint16_t kDouble = 12;

  TinyTiff() {
    // Width, height, bits, black is zero, where the pixel lies (any byte will do), its size.
    constexpr auto kImage = std::to_array<std::array<uint16_t, 2>>(
        {{256, 1}, {257, 1}, {258, 8}, {262, 1}, {273, 8}, {279, 1}});
    for (const auto& [tag, value] : kImage) add(tag, kShort, std::span(&value, 1));
  }

  /// Tags must ascend.
  template <typename T>
  void add(uint16_t tag, uint16_t type, std::span<const T> values) {
    if (values.empty()) return;
    std::string bytes(reinterpret_cast<const char*>(values.data()), values.size_bytes());
    fields_ += encode(tag) + encode(type) + encode(static_cast<uint32_t>(values.size()));
    if (bytes.size() <= 4) {
      bytes.resize(4);
      fields_ += bytes;
    } else {
      fields_ += encode(static_cast<uint32_t>(kHeaderSize + data_.size()));
      data_ += bytes + std::string(bytes.size() % 2, '\0');
    }
  }

  std::string bytes() const {
    const std::string order = std::endian::native == std::endian::little ? "II" : "MM";
    return order + encode(uint16_t{42}) +
           encode(static_cast<uint32_t>(kHeaderSize + data_.size())) + data_ +
           encode(static_cast<uint16_t>(fields_.size() / kFieldSize)) + fields_ +
           encode(uint32_t{0});
  }

 private:
  static constexpr size_t kHeaderSize = 8;
  static constexpr size_t kFieldSize = 12;

  template <typename T>
  static std::string encode(T value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
  }

  std::string data_;
  std::string fields_;
};

HorizontalCrs crs_of_tiff(std::string bytes) {
  const GdalScope scope;
  static std::once_flag registered;
  std::call_once(registered, GDALRegister_GTiff);

  const std::string path = fmt::format("/vsimem/keys-{}.tif", fmt::ptr(&bytes));
  VSIFCloseL(VSIFileFromMemBuffer(path.c_str(), reinterpret_cast<GByte*>(bytes.data()),
                                  bytes.size(), FALSE));
  constexpr std::array<const char*, 2> kDrivers{"GTiff", nullptr};
  HorizontalCrs crs;
  if (const GDALDatasetUniquePtr tiff{
          GDALDataset::Open(path.c_str(), GDAL_OF_RASTER, kDrivers.data())}) {
    const OGRSpatialReference* found = tiff->GetSpatialRef();
    if (found != nullptr && (found->IsProjected() != 0 || found->IsGeographic() != 0)) {
      crs = describe_horizontal(*found);
    }
  }
  VSIUnlink(path.c_str());
  // GDAL passes parameters such as NaN on into WKT that nothing reads.
  return import_horizontal(crs.wkt).IsEmpty() ? HorizontalCrs{} : crs;
}

}  // namespace

KeyDirectory::KeyDirectory(const CrsDeclaration& declaration)
    : doubles_(declaration.geo_doubles), ascii_(declaration.geo_ascii) {
  // LAS separates its strings with nulls where TIFF has bars.
  std::ranges::replace(ascii_, '\0', '|');
  const std::vector<uint16_t>& words = declaration.geo_keys;
  if (words.size() < 4) return;
  const size_t count = std::min<size_t>(words[3], words.size() / 4 - 1);
  for (size_t i = 4; i <= 4 * count; i += 4) {
    const Entry entry{words[i + 1], words[i + 2], words[i + 3]};
    const size_t end = size_t{entry.value} + entry.count;
    const bool sound = entry.tag == 0 || (entry.tag == kDoublesTag && end <= doubles_.size()) ||
                       (entry.tag == kAsciiTag && end <= ascii_.size());
    if (sound && entry.count > 0 && words[i] >= kModelTypeKey) entries_[words[i]] = entry;
  }
}

const KeyDirectory::Entry* KeyDirectory::find(uint16_t key, uint16_t tag) const {
  const auto found = entries_.find(key);
  return found != entries_.end() && found->second.tag == tag ? &found->second : nullptr;
}

int KeyDirectory::code(uint16_t key) const {
  const Entry* entry = find(key, 0);
  return entry != nullptr && entry->value != kUserDefined ? entry->value : 0;
}

double KeyDirectory::number(uint16_t key) const {
  const Entry* entry = find(key, kDoublesTag);
  return entry != nullptr ? doubles_[entry->value] : 0;
}

std::string KeyDirectory::text(uint16_t key) const {
  const Entry* entry = find(key, kAsciiTag);
  if (entry == nullptr) return "";
  const std::string value = ascii_.substr(entry->value, entry->count);
  return value.substr(0, value.find('|'));
}

std::vector<uint16_t> KeyDirectory::horizontal_keys(bool geographic) const {
  std::map<uint16_t, Entry> chosen(entries_.begin(), entries_.lower_bound(kFirstVerticalKey));
  std::erase_if(chosen,
                [](const auto& item) { return is_unknown_unit(item.first, item.second.value); });
  chosen[kModelTypeKey] = {.value = geographic ? uint16_t{2} : uint16_t{1}};
  std::vector<uint16_t> words{1, 1, 0, static_cast<uint16_t>(chosen.size())};
  for (const auto& [key, entry] : chosen) {
    words.insert(words.end(),
                 {key, entry.tag, entry.tag == 0 ? uint16_t{1} : entry.count, entry.value});
  }
  return words;
}

HorizontalCrs KeyDirectory::user_defined_crs(bool geographic) const {
  TinyTiff tiff;
  tiff.add<uint16_t>(kDirectoryTag, TinyTiff::kShort, horizontal_keys(geographic));
  tiff.add<double>(kDoublesTag, TinyTiff::kDouble, doubles_);
  tiff.add<char>(kAsciiTag, TinyTiff::kText, {ascii_.c_str(), ascii_.size() + 1});
  return crs_of_tiff(tiff.bytes());
}

}  // namespace leadline
