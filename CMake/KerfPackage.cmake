# What is installed beside the plugin, and the Debian package of it all.
include(CMakePackageConfigHelpers)
write_basic_package_version_file(KerfConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES CMake/KerfConfig.cmake "${CMAKE_BINARY_DIR}/KerfConfigVersion.cmake"
  DESTINATION "${KERF_CMAKE_DESTINATION}")

set(manual "${CMAKE_INSTALL_DATAROOTDIR}/doc/kerf")
install(FILES LICENSE DESTINATION "${manual}" RENAME copyright)
install(FILES README.md DESTINATION "${manual}" OPTIONAL)
install(DIRECTORY docs Examples DESTINATION "${manual}" PATTERN __pycache__ EXCLUDE)

# The one folder whose plugins ParaView loads unasked is "plugins" beside its programs.
file(RELATIVE_PATH target "/${CMAKE_INSTALL_BINDIR}/plugins" "/${KERF_PLUGIN_DESTINATION}")
file(MAKE_DIRECTORY "${CMAKE_BINARY_DIR}/link")
file(CREATE_LINK "${target}" "${CMAKE_BINARY_DIR}/link/Kerf" SYMBOLIC)
install(FILES "${CMAKE_BINARY_DIR}/link/Kerf" DESTINATION "${CMAKE_INSTALL_BINDIR}/plugins")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Kerf developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "ParaView plugin that makes meshes fit for simulation")
set(CPACK_PACKAGE_DESCRIPTION "Cut cells, functional surfaces, polygon Booleans and block grids.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "paraview-dev, openfoam")
set(CPACK_DEBIAN_PACKAGE_DEPENDS python3-paraview)
include(CPack)
