/* Draws a model with libfrond, and writes its pixels to standard output as a PAM picture.
 *
 *     cc render.c $(pkg-config --cflags --libs frond) -o render
 *     ./render fern palette ember >fern.pam
 */
#include <frond.h>

#include <stdio.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum { WIDTH = 320, HEIGHT = 240 };

static void warn(void *user, const char *message) {
    (void)user;
    fprintf(stderr, "%s\n", message);
}

int main(int count, char **arguments) {
    static unsigned char rgba[4 * WIDTH * HEIGHT];
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    Frond *frond = frond_create();
    if (!frond)
        return 1;
    frond_on_log(frond, warn, NULL);
    bool drawn = frond_load(frond, count > 1 ? arguments[1] : "tree");
    for (int i = 2; drawn && i + 1 < count; i += 2)
        drawn = frond_set(frond, arguments[i], arguments[i + 1]);
    drawn = drawn && frond_render(frond, WIDTH, HEIGHT, rgba);
    if (drawn) {
        printf("P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n", WIDTH,
               HEIGHT);
        fwrite(rgba, 1, sizeof rgba, stdout);
    } else {
        fprintf(stderr, "%s\n", frond_error(frond));
    }
    frond_destroy(frond);
    return drawn ? 0 : 1;
}
