# Builds the libraries with cargo, optimised in every configuration, as the target zeroset_library.
# Sets zeroset_shared, zeroset_import and zeroset_static to their paths (empty if not built), zeroset_soname, and
# zeroset_system_libraries to what the static one needs.

find_program(ZEROSET_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin"
             NO_CMAKE_FIND_ROOT_PATH)
if(NOT ZEROSET_CARGO)
  message(FATAL_ERROR "Building zeroset needs cargo, of Rust 1.89 or later. An installed zeroset does not.")
endif()
get_filename_component(cargo_folder "${ZEROSET_CARGO}" DIRECTORY)
find_program(ZEROSET_RUSTC rustc HINTS "${cargo_folder}" NO_CMAKE_FIND_ROOT_PATH)

set(environment "")
set(target_flag "")
set(built "${ZEROSET_CARGO_TARGET_DIR}/release")
if(ZEROSET_RUST_TARGET)
  set(target_flag --target "${ZEROSET_RUST_TARGET}")
  set(built "${ZEROSET_CARGO_TARGET_DIR}/${ZEROSET_RUST_TARGET}/release")
  string(MAKE_C_IDENTIFIER "${ZEROSET_RUST_TARGET}" triple)
  string(TOUPPER "${triple}" triple)
  if(NOT MSVC)
    set(environment "CARGO_TARGET_${triple}_LINKER=${CMAKE_C_COMPILER}")
  endif()
elseif(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "To cross-compile zeroset, set ZEROSET_RUST_TARGET to Rust's name for the target.")
endif()

# No crate of ours links a system library, so an empty crate needs the same ones.
set(probe "${PROJECT_BINARY_DIR}/CMakeFiles/probe")
file(WRITE "${probe}.rs" "")
execute_process(
  COMMAND "${ZEROSET_RUSTC}" --crate-type staticlib --print native-static-libs ${target_flag} -o "${probe}.a" "${probe}.rs"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" RESULT_VARIABLE failed ERROR_VARIABLE report)
file(REMOVE "${probe}.a")
if(failed OR NOT report MATCHES "native-static-libs: *([^\r\n]*)")
  message(FATAL_ERROR "rustc cannot build for this target:\n${report}")
endif()
string(REPLACE "-framework " "-Wl,-framework," zeroset_system_libraries "${CMAKE_MATCH_1}")
separate_arguments(zeroset_system_libraries)
# The C compiler brings its own runtime and unwinder, and chooses static ones for a static link.
list(FILTER zeroset_system_libraries EXCLUDE REGEX "^(-lgcc_s|-lc|-lSystem|/defaultlib:.*|msvcrt\\.lib)$")

set(link_arguments "")
set(zeroset_soname "")
set(import_name "")
set(static_name libzeroset.a)
if(WIN32)
  set(shared_name zeroset.dll)
  set(import_name libzeroset.dll.a)
  if(MSVC)
    set(import_name zeroset.dll.lib)
    set(static_name zeroset.lib)
  endif()
elseif(APPLE)
  set(shared_name libzeroset.dylib)
  set(zeroset_soname "@rpath/libzeroset.${ZEROSET_ABI_VERSION}.dylib")
  set(link_arguments "-Clink-arg=-Wl,-install_name,${zeroset_soname}")
else()
  set(shared_name libzeroset.so)
  set(zeroset_soname "libzeroset.so.${ZEROSET_ABI_VERSION}")
  set(link_arguments "-Clink-arg=-Wl,-soname,${zeroset_soname}")
endif()

set(folder "${PROJECT_BINARY_DIR}/lib")
file(MAKE_DIRECTORY "${folder}")
set(zeroset_shared "")
set(zeroset_import "")
set(zeroset_static "")
set(zeroset_link "")
set(steps "")
if(BUILD_SHARED_LIBS OR NOT DEFINED BUILD_SHARED_LIBS)
  if(WIN32)
    set(zeroset_shared "${folder}/${shared_name}")
    set(zeroset_import "${folder}/${import_name}")
    list(APPEND steps COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${import_name}" "${zeroset_import}")
  else()
    get_filename_component(versioned_name "${zeroset_soname}" NAME)
    set(zeroset_shared "${folder}/${versioned_name}")
    set(zeroset_link "${folder}/${shared_name}")
    list(APPEND steps COMMAND "${CMAKE_COMMAND}" -E create_symlink "${versioned_name}" "${zeroset_link}")
  endif()
  list(APPEND steps COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${shared_name}" "${zeroset_shared}")
endif()
if(NOT BUILD_SHARED_LIBS)
  set(zeroset_static "${folder}/${static_name}")
  if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    # Sealing needs GNU ld, and beside clang CMake may have chosen LLVM's.
    execute_process(COMMAND "${CMAKE_C_COMPILER}" -print-prog-name=ld.bfd OUTPUT_VARIABLE gnu_linker
                    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    get_filename_component(gnu_linker "${gnu_linker}" PROGRAM)
    if(NOT gnu_linker)
      set(gnu_linker "${CMAKE_LINKER}")
    endif()
    list(APPEND steps COMMAND "${CMAKE_COMMAND}" "-DINPUT=${built}/${static_name}" "-DOUTPUT=${zeroset_static}"
         "-DHEADER=${PROJECT_SOURCE_DIR}/include/zeroset.h" "-DLINKER=${gnu_linker}" "-DOBJCOPY=${CMAKE_OBJCOPY}"
         "-DAR=${CMAKE_AR}" -P "${PROJECT_SOURCE_DIR}/cmake/Seal.cmake")
  else()
    list(APPEND steps COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${static_name}" "${zeroset_static}")
  endif()
endif()

# The target always runs: cargo knows best what is stale. One pass of the optimiser serves both kinds of library.
separate_arguments(cargo_flags NATIVE_COMMAND "${ZEROSET_CARGO_FLAGS}")
add_custom_target(zeroset_library ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${environment}
          "${ZEROSET_CARGO}" rustc --lib --release --locked --no-default-features --crate-type cdylib,staticlib
          --target-dir "${ZEROSET_CARGO_TARGET_DIR}" ${target_flag} ${cargo_flags} -- ${link_arguments}
  ${steps}
  BYPRODUCTS ${zeroset_shared} ${zeroset_import} ${zeroset_static}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)
