find_package(ZLIB REQUIRED)
find_path(KERF_UTF8CPP_INCLUDE_DIR utf8.h PATH_SUFFIXES utf8cpp REQUIRED)
kerf_add_library(text kerf_core ZLIB::ZLIB)
target_include_directories(kerf_text SYSTEM PRIVATE "${KERF_UTF8CPP_INCLUDE_DIR}")
