#include "formats/image/png.h"

#include <png.h>

#include "formats/io/errors.h"

namespace leadline {

void write_png(const Image& image, OutputFile& output) {
  png_image header{};
  header.version = PNG_IMAGE_VERSION;
  header.width = image.width;
  header.height = image.height;
  header.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = image.rgb.size() + image.rgb.size() / 4 + 4096;
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&header, bytes.data(), &size, 0, image.rgb.data(), 0, nullptr) ==
      0) {
    throw DataError(output.name(), std::string("cannot be encoded: ") + header.message);
  }
  output.write({bytes.data(), size});
}

}  // namespace leadline
