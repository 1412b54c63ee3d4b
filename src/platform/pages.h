#pragma once

/* Asks for the process's large allocations to lie in huge pages from now on. A software renderer
 * keeps its images on the heap, and faulting those in 4 KiB at a time can take longer than drawing
 * them. Does nothing where the C library or the kernel cannot. */
void pages_use_huge(void);

/* For a process that runs all day: keeps one heap for all threads, in ordinary pages, so that all
 * of its freed memory can be given back. Call before any thread starts. */
void pages_keep_lean(void);

/* Hands freed memory back to the system, where the C library can. */
void pages_give_back(void);
