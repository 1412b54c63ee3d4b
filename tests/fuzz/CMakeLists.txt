# Every build replays the inputs in faults/. tools/fuzz makes a build of its own, with clang, in
# which entry.c is linked to libFuzzer.
add_library(fuzz_readers STATIC readers.c read_text.c read_binary.c)
target_link_libraries(fuzz_readers PUBLIC frond_app)
target_include_directories(fuzz_readers PUBLIC ..)

add_executable(fuzz_replay test_replay.c)
target_link_libraries(fuzz_replay PRIVATE fuzz_readers test_support)
add_checked_test(fuzz_replay io fuzz_replay)

add_executable(fuzz_seed EXCLUDE_FROM_ALL seed.c)
target_link_libraries(fuzz_seed PRIVATE fuzz_readers)

add_executable(fuzzer EXCLUDE_FROM_ALL entry.c)
target_link_libraries(fuzzer PRIVATE fuzz_readers)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
