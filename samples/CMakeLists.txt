add_library(leadline_estuary STATIC)
leadline_add_sources(leadline_estuary estuary)
target_link_libraries(leadline_estuary PUBLIC leadline_formats)

add_executable(leadline-samples main.cpp)
target_link_libraries(leadline-samples PRIVATE leadline_estuary)
