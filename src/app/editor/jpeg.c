#include "app/editor/jpeg.h"

/* The analyzer would follow the call into the library's own code. */
#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#endif
#define STBI_ONLY_JPEG
#define STBI_NO_STDIO
#include <stb_image.h>

JpegPicture jpeg_decode(const Embedded *file) {
    JpegPicture picture = {0};
    stbi_set_flip_vertically_on_load_thread(1);
    picture.pixels = stbi_load_from_memory((const unsigned char *)file->text, (int)file->length,
                                           &picture.width, &picture.height, NULL, 4);
    return picture;
}
