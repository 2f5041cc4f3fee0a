# <Name>.cpp is the way into the parsers of the library kerf_<name>, and makes the program Fuzz<Name>.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(folder "${source}" NAME_WE)
  string(TOLOWER "${folder}" name)
  add_executable(Fuzz${folder} "${source}")
  target_link_libraries(Fuzz${folder} PRIVATE kerf_${name} -fsanitize=fuzzer)
endforeach()
