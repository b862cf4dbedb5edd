add_executable(leadline)
leadline_add_sources(leadline .)
target_link_libraries(leadline PRIVATE leadline_formats CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(leadline PRIVATE LEADLINE_VERSION="${PROJECT_VERSION}")
