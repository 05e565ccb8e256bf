// The one function of libFuzzer that Jazzer.js calls by its C++ name. Debian ships the library without headers.
#pragma once
#include <cstddef>
#include <cstdint>

namespace fuzzer {
using UserCallback = int (*)(const uint8_t *, size_t);
int FuzzerDriver(int *argc, char ***argv, UserCallback callback);
}
