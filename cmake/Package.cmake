# cpack's archive, and its Debian package.

set(CPACK_GENERATOR TGZ)
find_program(ZEROSET_SHLIBDEPS dpkg-shlibdeps)
if(ZEROSET_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
  # It reads which version of the C library this build needs.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
set(CPACK_PACKAGE_CONTACT "The zeroset developers" CACHE STRING "The maintainer that a package names")
set(CPACK_PACKAGE_VENDOR "The zeroset developers")
set(CPACK_PACKAGE_DESCRIPTION "Proven roots, intersections and distances, and the topology of curves and surfaces, behind a C interface.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
file(WRITE "${PROJECT_BINARY_DIR}/package/triggers" "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_BINARY_DIR}/package/triggers")
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "^${PROJECT_SOURCE_DIR}/(target|build[^/]*)/")
include(CPack)
