/* Between Frond's UTF-8 and streams, and the UTF-16 and handles of Windows. */
#pragma once

#include "base/text.h"

#include <stdio.h>

#define WIN32_LEAN_AND_MEAN
#define UNICODE
#include <windows.h>

enum { SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, LONGEST_PATH = 32768 };

/* Both are for free(). The second is absolute, in the form that has no limit of 260 characters. */
wchar_t *wide_from(const char *text);
wchar_t *wide_path(const char *path);

void text_add_wide(Text *text, const wchar_t *wide);
/* Sets the text to the path of an open file, in the form that people write. */
bool handle_path(HANDLE handle, Text *path);
/* Sets it to that of the program, or with `own` to that of the program or library that has this
 * code. */
void module_path(bool own, Text *path);

/* Sets errno from the thread's last error, and returns it. */
int errno_from_windows(void);

/* NULL sets errno. No child inherits it. */
HANDLE handle_open(const char *path, DWORD access, DWORD sharing, DWORD creation, DWORD flags);
/* Takes over the handle, which may be NULL. The mode is "rb", "wb" or "w+b". */
FILE *stream_from(HANDLE handle, const char *mode);
HANDLE stream_handle(FILE *stream);

/* Makes an empty file in the user's temporary folder, and sets the text to its path. */
bool temporary_make(Text *path);
