#include "base/heap.h"

void heap_push(Heap *heap, double priority, int value) {
    ARRAY_RESERVE(*heap, heap->count + 1);
    int at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2].priority < priority; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = (HeapEntry){priority, value};
}

HeapEntry heap_pop(Heap *heap) {
    HeapEntry *items = heap->items, top = items[0], last = items[--heap->count];
    int at = 0;
    for (int child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += child + 1 < heap->count && items[child + 1].priority > items[child].priority;
        if (items[child].priority <= last.priority)
            break;
        items[at] = items[child];
    }
    items[at] = last;
    return top;
}
