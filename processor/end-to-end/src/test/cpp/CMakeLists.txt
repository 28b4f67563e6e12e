cmake_minimum_required(VERSION 3.19)
project(standalone CXX)

set(CMAKE_CXX_STANDARD 17)
find_package(SEAL REQUIRED)
add_executable(standalone standalone.cpp "${GENERATED}/SwitchingKernel.cpp")
target_compile_options(standalone PRIVATE -Wall -Wextra -Werror)
target_include_directories(standalone PRIVATE "${GENERATED}")
target_link_libraries(standalone SEAL::seal)
