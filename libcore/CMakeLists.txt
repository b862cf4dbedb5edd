add_library(leadline_core STATIC)
target_include_directories(leadline_core PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(leadline_core PUBLIC TBB::tbb PRIVATE CGAL::CGAL hwy::hwy)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
target_sources(leadline_core PRIVATE ${sources})
