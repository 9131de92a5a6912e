set(CAUSEWAY_TEST_DATA "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "A folder with reference/, facts/ and gbd/, which cannot be redistributed; tests that need it skip without it")

# Each test program is one translation unit, so that the library is compiled twice and not once for each file.
function(causeway_test_program name)
  list(TRANSFORM ARGN APPEND /*_test.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  add_executable(${name} ${sources})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE CAUSEWAY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE causeway_development causeway_test_main causeway_libzip Threads::Threads)
  catch_discover_tests(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:"
                       ENVIRONMENT "CAUSEWAY_TEST_DATA=${CAUSEWAY_TEST_DATA}")
endfunction()

find_package(Threads REQUIRED)
include(${Catch2_DIR}/Catch.cmake)
causeway_test_program(library_tests core rates model causes compile results simulation analysis)
causeway_test_program(file_tests gbd study io docs)

if(TARGET causeway_program)
  add_test(NAME "The program follows its flags"
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/program/flags.sh $<TARGET_FILE:causeway_program>)
endif()

add_test(NAME "A mistake in a model gives a short compiler message"
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/compile_failures/run.sh ${CMAKE_CXX_COMPILER}
                 "-I$<JOIN:$<TARGET_PROPERTY:library_tests,INCLUDE_DIRECTORIES>,;-I>" COMMAND_EXPAND_LISTS)
add_test(NAME "Includes point one way" COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/layout/includes.sh)
add_test(NAME "Code in the docs is compiled code" COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/layout/docs.sh)
