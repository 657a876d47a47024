# The targets, alike in a build tree and in an installed package.

# A path is empty where there is no such library. Further arguments go to add_library.
function(zeroset_add_targets include shared import static soname system_libraries)
  set(static_targets zeroset::zeroset_static)
  if(shared)
    add_library(zeroset::zeroset SHARED IMPORTED ${ARGN})
    set_target_properties(zeroset::zeroset PROPERTIES IMPORTED_LOCATION "${shared}" INTERFACE_INCLUDE_DIRECTORIES "${include}")
    if(import)
      set_target_properties(zeroset::zeroset PROPERTIES IMPORTED_IMPLIB "${import}")
    else()
      set_target_properties(zeroset::zeroset PROPERTIES IMPORTED_SONAME "${soname}")
    endif()
  else()
    list(APPEND static_targets zeroset::zeroset)
  endif()
  if(static)
    foreach(target ${static_targets})
      add_library(${target} STATIC IMPORTED ${ARGN})
      set_target_properties(${target} PROPERTIES IMPORTED_LOCATION "${static}" INTERFACE_INCLUDE_DIRECTORIES "${include}"
                                                 INTERFACE_LINK_LIBRARIES "${system_libraries}")
    endforeach()
  endif()
endfunction()

# A compiled module suits one compiler only, so zeroset::fortran is built from source, if Fortran is enabled.
function(zeroset_add_fortran sources)
  if(TARGET zeroset_fortran OR NOT CMAKE_Fortran_COMPILER_LOADED)
    return()
  endif()
  set(modules "${CMAKE_CURRENT_BINARY_DIR}/zeroset_modules")
  add_library(zeroset_fortran STATIC EXCLUDE_FROM_ALL "${sources}/zeroset_c.f90" "${sources}/zeroset.f90")
  set_target_properties(zeroset_fortran PROPERTIES Fortran_MODULE_DIRECTORY "${modules}" Fortran_FORMAT FREE
                                                   POSITION_INDEPENDENT_CODE ON)
  target_include_directories(zeroset_fortran INTERFACE "${modules}")
  target_link_libraries(zeroset_fortran PUBLIC zeroset::zeroset)
  add_library(zeroset::fortran ALIAS zeroset_fortran)
endfunction()
