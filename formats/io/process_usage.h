#pragma once

// What this process has used, by the kernel's count. Each is 0 where the kernel keeps none.

#include <cstdint>

namespace leadline {

/// Through read calls, from any file.
uint64_t bytes_read_by_this_process();
/// Bytes resident.
uint64_t peak_memory_of_this_process();
/// Loading its libraries included; good to 0.01 s.
double seconds_since_this_process_began();

}  // namespace leadline
