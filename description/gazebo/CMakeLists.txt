# CMake is the one way to Gazebo's headers that conda-forge, ROS's vendor packages and Gazebo's own packages all offer.
cmake_minimum_required(VERSION 3.22)
project(myodrive_bridge C CXX)
find_package(gz-sim${GZ_SIM_VERSION} REQUIRED)
add_library(myodrive_bridge MODULE harmonic.cc)
target_compile_features(myodrive_bridge PRIVATE cxx_std_17)
target_link_libraries(myodrive_bridge gz-sim${GZ_SIM_VERSION}::core)
