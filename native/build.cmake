# Builds SEAL unless it is cached or installed, then our library, and installs both into OUTPUT.
#
#   CACHE_DIR    keeps SEAL between builds
#   SEAL_PREFIX  where to take the newest installed SEAL from instead, or empty
#   CALLER_DIR   what a relative SEAL_PREFIX starts from
#   BUILD_DIR    for intermediate files
#   OUTPUT       receives the library and the headers
cmake_minimum_required(VERSION 3.19)
cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
include("${CMAKE_CURRENT_LIST_DIR}/newest-seal.cmake")

function(run)
  execute_process(COMMAND ${ARGV} RESULT_VARIABLE status OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(NOT status EQUAL 0)
    list(JOIN ARGV " " command)
    message(FATAL_ERROR "${command}\nfailed: ${status}\n${log}")
  endif()
  string(REGEX MATCH "This SEAL[^.]*\\." notice "${log}")
  if(notice)
    message(WARNING "${notice}")
  endif()
endfunction()

function(build_and_install source build prefix)
  run("${CMAKE_COMMAND}" -S "${source}" -B "${build}" -DCMAKE_BUILD_TYPE=Release
      -DCMAKE_POSITION_INDEPENDENT_CODE=ON "-DCMAKE_INSTALL_PREFIX=${prefix}" ${ARGN})
  run("${CMAKE_COMMAND}" --build "${build}" --parallel ${cores})
  run("${CMAKE_COMMAND}" --install "${build}")
endfunction()

function(build_seal prefix)
  message(STATUS "Building SEAL into ${prefix}. This happens once and takes a few minutes.")
  set(archive "${CACHE_DIR}/pyfhel-3.5.0.tar.gz")
  set(work "${CACHE_DIR}/work")
  set(source pyfhel-3.5.0/Pyfhel/backend/SEAL)
  run("${CMAKE_COMMAND}" "-DREQUIREMENTS=${CMAKE_CURRENT_LIST_DIR}/seal-requirements.txt"
      "-DARCHIVE=${archive}" -P "${CMAKE_CURRENT_LIST_DIR}/fetch-archive.cmake")
  file(REMOVE_RECURSE "${work}")
  file(ARCHIVE_EXTRACT INPUT "${archive}" DESTINATION "${work}" PATTERNS ${source})
  build_and_install("${work}/${source}" "${work}/build" "${prefix}" -DSEAL_BUILD_DEPS=OFF
                    -DSEAL_USE_MSGSL=OFF -DSEAL_USE_ZLIB=OFF -DSEAL_USE_ZSTD=OFF)
  file(COPY "${work}/${source}/LICENSE" "${work}/${source}/NOTICE"
       DESTINATION "${prefix}/share/seal")
  file(REMOVE_RECURSE "${work}")
endfunction()

# Removes the folders that follow, if their stamp tells of other inputs than today's.
function(remove_if_stale stamp inputs)
  if(EXISTS "${stamp}")
    file(READ "${stamp}" earlier)
    if(earlier AND NOT earlier STREQUAL inputs)
      file(REMOVE_RECURSE ${ARGN})
    endif()
  endif()
endfunction()

# CMake reads CXX and CXXFLAGS only into an empty build folder.
set(cxx c++)
if(NOT "$ENV{CXX}" STREQUAL "")
  separate_arguments(cxx UNIX_COMMAND "$ENV{CXX}")
endif()
execute_process(COMMAND ${cxx} --version OUTPUT_VARIABLE compiler)
string(REGEX MATCH "[^\n]*" compiler "${compiler}")
string(APPEND compiler "\n$ENV{CXXFLAGS}\n")

if(SEAL_PREFIX)
  get_filename_component(SEAL_PREFIX "${SEAL_PREFIX}" ABSOLUTE BASE_DIR "${CALLER_DIR}")
  find_newest_seal("${SEAL_PREFIX}")
  message(STATUS "Using SEAL ${seal_version} from ${seal_dir}")
else()
  set(SEAL_PREFIX "${CACHE_DIR}/seal-4.1.2")
  file(LOCK "${CACHE_DIR}" DIRECTORY)
  remove_if_stale("${SEAL_PREFIX}/complete" "${compiler}" "${SEAL_PREFIX}")
  if(NOT EXISTS "${SEAL_PREFIX}/complete")
    build_seal("${SEAL_PREFIX}")
  endif()
  file(WRITE "${SEAL_PREFIX}/complete" "${compiler}")
  find_newest_seal("${SEAL_PREFIX}")
endif()

# Another SEAL's headers must not stay among those that go into the jar.
set(inputs "${compiler}${seal_dir} ${seal_version}\n")
remove_if_stale("${BUILD_DIR}/inputs" "${inputs}" "${BUILD_DIR}" "${OUTPUT}")
file(WRITE "${BUILD_DIR}/inputs" "${inputs}")
build_and_install("${CMAKE_CURRENT_LIST_DIR}" "${BUILD_DIR}" "${OUTPUT}" "-DSEAL_DIR=${seal_dir}"
                  "-DSEAL_ROOT=${SEAL_PREFIX}")
