/* A priority queue of ints, highest priority first. Zero is the empty queue. */
#pragma once

#include "base/memory.h"

typedef struct {
    double priority;
    int value;
} HeapEntry;

typedef ARRAY(HeapEntry) Heap;

void heap_push(Heap *heap, double priority, int value);
HeapEntry heap_pop(Heap *heap); /* the heap must not be empty */
