#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for sbrk and madvise */
#include "platform/pages.h"

#include <stdint.h>
#include <stdlib.h>

#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
#include <malloc.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

enum { RESERVE = 1 << 28, LARGEST_ON_HEAP = 1 << 25 };

/* Address space costs nothing until it is touched. The heap is stretched by a reserve once, and
 * then keeps it, so that the advice goes on applying. */
void pages_use_huge(void) {
    char *before = sbrk(0);
    if (!mallopt(M_MMAP_THRESHOLD, LARGEST_ON_HEAP) || !mallopt(M_TRIM_THRESHOLD, 2 * RESERVE) ||
        !mallopt(M_TOP_PAD, RESERVE))
        return;
    void *volatile stretcher = malloc(LARGEST_ON_HEAP / 2);
    free(stretcher);
    mallopt(M_TOP_PAD, 1 << 17);
    char *after = sbrk(0), *first = before - (uintptr_t)before % (uintptr_t)sysconf(_SC_PAGESIZE);
    if (after > before)
        madvise(first, (size_t)(after - first), MADV_HUGEPAGE);
}

void pages_keep_lean(void) {
    mallopt(M_ARENA_MAX, 1);
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
}

void pages_give_back(void) {
    malloc_trim(0);
}
#else
void pages_use_huge(void) {
}

void pages_keep_lean(void) {
}

void pages_give_back(void) {
}
#endif

#if defined(__GLIBC__) && defined(__SANITIZE_ADDRESS__)
#include <errno.h>
#include <malloc.h>

/* For each work group, llvmpipe asks for a few bytes aligned to a page, where a cache line will do.
 * AddressSanitizer would give each a fresh page, and the faults would take most of a test's time.
 */
int posix_memalign(void **block, size_t alignment, size_t size) {
    enum { PAGE = 4096, CACHE_LINE = 64 };
    *block = memalign(alignment == PAGE && size < PAGE ? CACHE_LINE : alignment, size);
    return *block ? 0 : ENOMEM;
}
#endif
