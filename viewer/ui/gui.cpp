#include "viewer/ui/gui.h"

#include <backends/imgui_impl_opengl3.h>
#include <imgui.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <stdexcept>

namespace leadline::viewer {
namespace {

void load_font(float pixels) {
  // Latin, Greek, Cyrillic, and ≤ ≥.
  static constexpr std::array<ImWchar, 7> kLetters = {0x20, 0x17F, 0x370, 0x45F, 0x2264, 0x2265, 0};
  ImFontConfig font;
  font.SizePixels = pixels;
  font.OversampleH = 1;
  font.PixelSnapH = true;
  ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
  if (std::error_code absent; std::filesystem::is_regular_file(LEADLINE_FONT, absent)) {
    fonts.AddFontFromFileTTF(LEADLINE_FONT, pixels, &font, kLetters.data());
  } else {
    fonts.AddFontDefault(&font);
  }
}

}  // namespace

Gui::Gui(double scale) : scale_(scale) {
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui::StyleColorsLight();
  ImGui::GetStyle().FrameBorderSize = 1;
  ImGui::GetStyle().ScaleAllSizes(static_cast<float>(scale));
  for (const double size : {15, 13}) load_font(static_cast<float>(std::round(size * scale)));
  if (!ImGui_ImplOpenGL3_Init("#version 330 core")) {
    throw std::runtime_error("OpenGL's library cannot be loaded; on Debian, install libgl1");
  }
}

Gui::~Gui() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui::DestroyContext();
}

void Gui::begin_frame(const glm::dvec2& size) {
  ImGui::GetIO().DisplaySize = {static_cast<float>(size.x), static_cast<float>(size.y)};
  ImGui::GetIO().DisplayFramebufferScale = {1, 1};
  ImGui_ImplOpenGL3_NewFrame();
  ImGui::NewFrame();
}

void Gui::draw(GLuint framebuffer) {
  ImGui::Render();
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

}  // namespace leadline::viewer
