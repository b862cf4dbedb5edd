#include "viewer/gl/offscreen.h"

#define EGL_NO_X11
#include <epoxy/egl.h>

#include <array>
#include <stdexcept>

namespace leadline::viewer::gl {
namespace {

// Mesa's platform without surfaces, then each device, which is how other drivers offer the same.
std::vector<EGLDisplay> displays_without_screens() {
  std::vector<EGLDisplay> displays;
  if (!epoxy_has_egl()) return displays;
  const auto offered = [](const char* extension) {
    return epoxy_has_egl_extension(EGL_NO_DISPLAY, extension);
  };
  if (offered("EGL_MESA_platform_surfaceless")) {
    displays.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr));
  }
  if (offered("EGL_EXT_platform_device") && offered("EGL_EXT_device_enumeration")) {
    std::array<EGLDeviceEXT, 16> devices{};
    EGLint count = 0;
    eglQueryDevicesEXT(devices.size(), devices.data(), &count);
    for (EGLint i = 0; i < count; ++i)
      displays.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices[i], nullptr));
  }
  return displays;
}

}  // namespace

OffscreenContext::OffscreenContext() {
  for (EGLDisplay display : displays_without_screens()) {
    if (start_on(display)) return;
  }
  throw std::runtime_error(
      "OpenGL 3.3 is not available through EGL; on Debian, install libegl1, libgl1 and "
      "libgl1-mesa-dri");
}

bool OffscreenContext::start_on(void* display) {
  if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) == EGL_FALSE)
    return false;
  constexpr std::array<EGLint, 7> kCore33 = {EGL_CONTEXT_MAJOR_VERSION,
                                             3,
                                             EGL_CONTEXT_MINOR_VERSION,
                                             3,
                                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                             EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                             EGL_NONE};
  eglBindAPI(EGL_OPENGL_API);
  context_ = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, kCore33.data());
  if (context_ == EGL_NO_CONTEXT ||
      eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_FALSE) {
    eglTerminate(display);
    return false;
  }
  display_ = display;
  return true;
}

OffscreenContext::~OffscreenContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
}

Canvas::Canvas(glm::ivec2 size) : size_(size) {
  define_texture(colour_, GL_RGBA8, size);
  attach(framebuffer_, colour_, 0);
}

Image Canvas::read() const {
  const size_t row_bytes = size_t{3} * size_.x;
  std::vector<uint8_t> bottom_up(row_bytes * size_.y);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer_);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, size_.x, size_.y, GL_RGB, GL_UNSIGNED_BYTE, bottom_up.data());
  if (glGetError() == GL_OUT_OF_MEMORY)
    throw std::runtime_error("OpenGL ran out of memory; try a smaller --size");
  Image image{size_.x, size_.y, {}};
  for (size_t row = size_.y; row-- > 0;) {
    const uint8_t* start = bottom_up.data() + row * row_bytes;
    image.rgb.insert(image.rgb.end(), start, start + row_bytes);
  }
  return image;
}

}  // namespace leadline::viewer::gl
