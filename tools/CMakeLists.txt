add_executable(leadline)
leadline_add_sources(leadline .)
target_link_libraries(leadline PRIVATE leadline_formats nlohmann_json::nlohmann_json)
