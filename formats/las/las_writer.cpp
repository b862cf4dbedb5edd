#include "formats/las/las_writer.h"

#include <fmt/format.h>

#include <limits>
#include <string>
#include <utility>

#include "formats/io/errors.h"
#include "formats/las/layout.h"
#include "libcore/cloud/box.h"

namespace leadline {
namespace {

using namespace las;

constexpr uint8_t kPointFormat = 6;
constexpr size_t kRecordSize = record::kSizes[kPointFormat];

void require_32_bits(const Box& box, const OutputFile& output) {
  const auto require = [&](char axis, int64_t steps) {
    if (std::in_range<int32_t>(steps)) return;
    throw DataError(output.name(),
                    fmt::format("{} lies {} steps from the offset, but LAS stores 32 bits; use a "
                                "coarser step or an offset nearer the points",
                                axis, steps));
  };
  for (const Point& corner : {box.min, box.max}) {
    require('x', corner.x);
    require('y', corner.y);
    require('z', corner.z);
  }
}

std::string wkt_record(const std::string& wkt, bool extended) {
  if (wkt.empty()) return {};
  const std::string text = wkt + '\0';
  std::string bytes(extended ? vlr::kExtendedHeaderSize : vlr::kHeaderSize, '\0');
  vlr::kOwner.write(bytes.data(), vlr::kProjectionOwner);
  vlr::kId.write(bytes.data(), vlr::kWktId);
  if (extended) {
    vlr::kExtendedLength.write(bytes.data(), text.size());
  } else {
    vlr::kLength.write(bytes.data(), static_cast<uint16_t>(text.size()));
  }
  return bytes + text;
}

/// The date stays zero, so that the same cloud always gives the same file.
std::string file_header(const Cloud& cloud, const Box& box, size_t vlr_size, bool has_evlr) {
  std::string bytes(kSignature);
  bytes.resize(header::kSize14);
  char* start = bytes.data();
  header::kGlobalEncoding.write(start, header::kWktFlag);
  header::kMajorVersion.write(start, 1);
  header::kMinorVersion.write(start, 4);
  header::kSystem.write(start, {"OTHER"});
  header::kSoftware.write(start, {"Leadline"});
  header::kSize.write(start, header::kSize14);
  header::kPointFormat.write(start, kPointFormat);
  header::kRecordSize.write(start, kRecordSize);
  header::kCount.write(start, cloud.points.size());
  header::kFirstReturnCount.write(start, cloud.points.size());

  const size_t points_start = header::kSize14 + vlr_size;
  header::kPointsStart.write(start, static_cast<uint32_t>(points_start));
  header::kVlrCount.write(start, vlr_size > 0 ? 1 : 0);
  if (has_evlr) {
    header::kEvlrStart.write(start, points_start + cloud.points.size() * kRecordSize);
    header::kEvlrCount.write(start, 1);
  }

  const Lattice& lattice = cloud.lattice;
  header::kScale.write(start, {lattice.x.step(), lattice.y.step(), lattice.z.step()});
  header::kOffset.write(start, {lattice.x.offset, lattice.y.offset, lattice.z.offset});
  const Vec3 min = lattice.position(box.min);
  const Vec3 max = lattice.position(box.max);
  header::kBounds.write(start, {max.x, min.x, max.y, min.y, max.z, min.z});
  return bytes;
}

void write_records(const CloudFile& file, OutputFile& output) {
  constexpr uint8_t kFirstOfOneReturn = 0x11;
  std::array<char, kRecordSize> bytes{};
  record::kReturns.write(bytes.data(), kFirstOfOneReturn);
  for (size_t i = 0; i < file.cloud.points.size(); ++i) {
    const Point& p = file.cloud.points[i];
    const bool withheld = !file.withheld.empty() && file.withheld[i] != 0;
    record::kXyz.write(bytes.data(), {static_cast<int32_t>(p.x), static_cast<int32_t>(p.y),
                                      static_cast<int32_t>(p.z)});
    record::kFlags.write(bytes.data(), withheld ? record::kWithheldFlag : 0);
    record::kClass.write(bytes.data(), file.classes.empty() ? 0 : file.classes[i]);
    output.write({bytes.data(), bytes.size()});
  }
}

}  // namespace

void write_las(const CloudFile& file, OutputFile& output) {
  const Cloud& cloud = file.cloud;
  const Box box = cloud.points.empty() ? Box{{}, {}} : bounds_of(cloud.points);
  require_32_bits(box, output);

  // More readers look for the WKT before the points, so it goes there if it fits.
  const bool wkt_last = file.crs.wkt.size() >= std::numeric_limits<uint16_t>::max();
  const std::string wkt = wkt_record(file.crs.wkt, wkt_last);
  output.write(file_header(cloud, box, wkt_last ? 0 : wkt.size(), wkt_last));
  if (!wkt_last) output.write(wkt);
  write_records(file, output);
  if (wkt_last) output.write(wkt);
}

}  // namespace leadline
