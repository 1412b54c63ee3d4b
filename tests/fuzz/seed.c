/* Prints the stream inside the blocks of a shard or checkpoint, which is what their fuzzers take.
 */
#include "base/log.h"
#include "io/blocks.h"

int main(int count, char **arguments) {
    if (count != 3) {
        fputs("usage: fuzz_seed shard|checkpoint FILE\n", stderr);
        return 2;
    }
    Blocks blocks;
    Error error;
    bool opened = blocks_open(&blocks, arguments[2], arguments[1], &error);
    for (char byte; opened && blocks_read(&blocks, &byte, 1, &error);)
        putchar(byte);
    bool whole = blocks.ended;
    if (!whole)
        log_error(&error);
    blocks_close(&blocks);
    return !whole;
}
