#pragma once

#include "viewer/app/options.h"

namespace leadline::viewer {

/// The three things that the program does. Each opens the products itself.
void run_window(const Options& options);
void save_screenshot(const Options& options);
void run_bench(const Options& options);

void warn(const std::string& text);

/// The size of text and furniture that suits a picture.
double scale_for(const glm::ivec2& size);

}  // namespace leadline::viewer
