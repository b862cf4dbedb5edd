add_library(leadline_formats STATIC)
leadline_add_sources(leadline_formats .)
target_link_libraries(leadline_formats
  PUBLIC leadline_core fmt::fmt
  PRIVATE FastFloat::fast_float GDAL::GDAL PkgConfig::deflate PkgConfig::hdf5 ${HDF5_HL_LIBRARY})
