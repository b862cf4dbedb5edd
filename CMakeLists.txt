cmake_minimum_required(VERSION 3.25)
project(leadline VERSION 0.1.0 LANGUAGES C CXX)

option(LEADLINE_TESTS "Build the tests and the benchmark" ON)
option(LEADLINE_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/settings.cmake)
include(cmake/dependencies.cmake)
include(cmake/sources.cmake)

add_subdirectory(libcore)
add_subdirectory(formats)
add_subdirectory(tools)
add_subdirectory(samples)
if(LEADLINE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
