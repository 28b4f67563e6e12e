cmake_minimum_required(VERSION 3.19)
project(fhekernel CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
# build.cmake chooses the SEAL, and names it in SEAL_DIR.
find_package(SEAL REQUIRED CONFIG NO_DEFAULT_PATH)
find_package(Threads REQUIRED)

add_compile_options(-Wall -Wextra -Werror)

set(cpp src/main/cpp)
add_library(fhekernel SHARED ${cpp}/context.cpp ${cpp}/parts.cpp ${cpp}/pools.cpp
            ${cpp}/rounding.cpp ${cpp}/runner.cpp ${cpp}/secret.cpp ${cpp}/server.cpp
            ${cpp}/slot_sums.cpp ${cpp}/simd/choice.cpp)
target_include_directories(fhekernel PUBLIC ${cpp}/include ${cpp})
set(seal SEAL::seal)
if(NOT TARGET ${seal})
  set(seal SEAL::seal_shared)
endif()
get_target_property(seal_includes ${seal} INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(fhekernel SYSTEM PUBLIC ${seal_includes})

# All of a static SEAL goes in, so that every kernel in a process shares this one copy.
if(NOT TARGET SEAL::seal)
  message(WARNING "This SEAL is a shared library, so the vector code is left out, and jars need it "
                  "in the same place wherever they run.")
  target_link_libraries(fhekernel PRIVATE ${seal} Threads::Threads)
  set_target_properties(fhekernel PROPERTIES INSTALL_RPATH_USE_LINK_PATH TRUE)
elseif(APPLE)
  target_link_libraries(fhekernel PRIVATE -Wl,-all_load SEAL::seal Threads::Threads)
else()
  target_link_libraries(fhekernel PRIVATE -Wl,--whole-archive $<TARGET_FILE:SEAL::seal>
                        -Wl,--no-whole-archive SEAL::seal Threads::Threads)
endif()

if(TARGET SEAL::seal AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  get_target_property(archive SEAL::seal LOCATION)
  execute_process(COMMAND ${CMAKE_NM} --defined-only "${archive}" OUTPUT_VARIABLE defined)

  # GCC marks inline variables, such as SEAL's memory profile, as unique in the whole process. Were
  # they exported, a second version of this library would use the first's.
  string(REGEX MATCHALL " u [A-Za-z0-9_]+" unique "${defined}")
  list(REMOVE_DUPLICATES unique)
  list(TRANSFORM unique REPLACE " u " "")
  if(unique)
    file(GENERATE OUTPUT local.map CONTENT "{ local: ${unique}; };\n")
    target_link_options(fhekernel PRIVATE LINKER:--version-script=local.map)
  endif()
  target_compile_options(fhekernel PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)

  target_sources(fhekernel PRIVATE ${cpp}/exit.cpp)
  target_link_options(fhekernel PRIVATE LINKER:--wrap=__cxa_atexit)
endif()

# The vector code goes in where the linker can send SEAL's calls to it.
set(wraps ${cpp}/simd/wraps.cpp)
set(can_wrap FALSE)
set(widths_of_x86_64 avx2 avx512 ifma)
set(widths_of_aarch64 neon)
set(widths ${widths_of_${CMAKE_SYSTEM_PROCESSOR}})
if(TARGET SEAL::seal AND CMAKE_SYSTEM_NAME STREQUAL Linux AND widths)
  file(READ ${wraps} text)
  string(REGEX MATCHALL "_ZNK?4seal[A-Za-z0-9_]+" symbols "${text}")
  list(APPEND symbols blake2xb)
  set(can_wrap TRUE)
  foreach(symbol IN LISTS symbols)
    if(NOT defined MATCHES " ${symbol}\n")
      message(WARNING "This SEAL has no ${symbol}, so the vector code is left out.")
      set(can_wrap FALSE)
    endif()
  endforeach()
endif()

enable_testing()
if(can_wrap)
  set(vector_sources ${widths} bfv_product encryption messages switching twiddles vector_evaluator)
  list(TRANSFORM vector_sources REPLACE ".+" "${cpp}/simd/\\0.cpp")
  target_sources(fhekernel PRIVATE ${wraps} ${vector_sources})
  # Exactness needs the first two. The others let GCC interleave independent butterflies.
  set(flags -ffp-contract=off -fno-fast-math)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    list(APPEND flags -fschedule-insns -fsched-pressure)
  endif()
  set_source_files_properties(${cpp}/simd/avx2.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx2;-mfma;${flags}")
  set_source_files_properties(${cpp}/simd/avx512.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx512f;-mavx512dq;${flags}")
  set_source_files_properties(${cpp}/simd/ifma.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx512f;-mavx512dq;-mavx512ifma;${flags}")
  # GCC 12 crashes when it eliminates partial redundancies among vectors wider than a register.
  set_source_files_properties(${cpp}/simd/neon.cpp PROPERTIES
    COMPILE_OPTIONS "${flags};$<$<CXX_COMPILER_ID:GNU>:-fno-tree-pre>")
  target_compile_definitions(fhekernel PRIVATE FHEKERNEL_VECTOR_CODE)
  list(TRANSFORM symbols PREPEND "LINKER:--wrap=")
  target_link_options(fhekernel PRIVATE ${symbols})

  foreach(test exit_test operations_test simd_test wiping_test)
    add_executable(${test} EXCLUDE_FROM_ALL src/test/cpp/${test}.cpp)
    target_link_libraries(${test} fhekernel Threads::Threads)
    add_test(NAME build_${test} COMMAND ${CMAKE_COMMAND} --build . --target ${test})
    add_test(NAME ${test} COMMAND ${test})
    set_tests_properties(${test} PROPERTIES DEPENDS build_${test} SKIP_RETURN_CODE 77)
  endforeach()
  # The dynamic linker would otherwise use the stack that this test reads.
  set_tests_properties(wiping_test PROPERTIES ENVIRONMENT LD_BIND_NOW=1)
endif()

list(GET seal_includes 0 seal_include)
install(TARGETS fhekernel DESTINATION .)
install(DIRECTORY ${cpp}/include/ "${seal_include}/" DESTINATION include)
install(DIRECTORY "${SEAL_ROOT}/share/seal/" DESTINATION seal-licence OPTIONAL)
