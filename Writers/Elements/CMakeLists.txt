kerf_add_library(elements kerf_cutcell kerf_named)
# GCC 12 cannot see that a small_vector's size and its choice of storage go together.
target_compile_options(kerf_elements PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>)
