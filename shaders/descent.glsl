// The stack of a depth-first descent. A frame holds a node and a bit for each of up to 32 of its
// branches that are still to be visited. A frame with no branches left is never stored, so a chain
// of last branches needs no room. The file before this one defines DescentNode as its own type of
// node.

struct DescentFrame {
    int first;
    uint pending;
};

DescentFrame frames[DESCENT_STACK];
DescentFrame top;

// llvmpipe indexes an array lane by lane, so it keeps the top frame's node apart. A GPU leaves it in
// the array, which frees enough registers for one more wave.
#if LANES == 8
DescentNode nodes[DESCENT_STACK];
DescentNode top_node;
#define TOP_NODE_SAVE(slot) nodes[slot] = top_node
#define TOP_NODE_RESTORE(slot) top_node = nodes[slot]
#else
DescentNode nodes[DESCENT_STACK + 1];
#define top_node nodes[depth]
#define TOP_NODE_SAVE(slot)
#define TOP_NODE_RESTORE(slot)
#endif

int depth = 0, preferred = 0;
int iterations = 0;           // an estimate, over all loops
bool incomplete = false; // something had to be left out

// Branch `first + best` is visited first. Once the stack is half full, the lowest pending branch is
// visited first instead. That is the smallest piece, so the depth then grows only with the
// logarithm of the size.
void descent_push(DescentNode node, int first, uint pending, int best) {
    if (pending == 0u)
        return;
    if (top.pending != 0u && depth < DESCENT_STACK) {
        TOP_NODE_SAVE(depth);
        frames[depth++] = top;
    } else {
        incomplete = incomplete || top.pending != 0u;
    }
    top = DescentFrame(first, pending);
    top_node = node;
    preferred = depth < DESCENT_STACK / 2 ? best : findLSB(pending);
}

bool descent_has_pending() {
    return top.pending != 0u || depth > 0;
}

// The next branch out of top_node, or -1.
int descent_pop() {
    if (top.pending == 0u && depth > 0) {
        top = frames[--depth];
        TOP_NODE_RESTORE(depth);
    }
    if (top.pending == 0u)
        return -1;
    int bit = (top.pending >> preferred & 1u) != 0u ? preferred : findLSB(top.pending);
    top.pending ^= 1u << bit;
    return top.first + bit;
}

ivec2 branch_range(int branch) {
    return ivec2(texelFetch(branches, branch * BRANCH_TEXELS + 3).zw);
}
