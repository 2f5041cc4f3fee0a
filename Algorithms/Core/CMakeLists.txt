find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
kerf_add_library(core Eigen3::Eigen TBB::tbb fmt::fmt)
