file(GLOB sources CONFIGURE_DEPENDS estuary/*.cpp)
add_library(leadline_estuary STATIC ${sources})
target_link_libraries(leadline_estuary PUBLIC leadline_formats)

add_executable(leadline-samples main.cpp)
target_link_libraries(leadline-samples PRIVATE leadline_estuary CLI11::CLI11)
