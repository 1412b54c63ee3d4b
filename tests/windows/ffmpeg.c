/* Stands in for ffmpeg. It writes its arguments to arguments.txt, a line each, and its input to the
 * file that the last one names. If a file called "fail" exists, it then fails. */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>

int wmain(int count, wchar_t **arguments) {
    FILE *list = fopen("arguments.txt", "wb"), *output = _wfopen(arguments[count - 1], L"wb");
    if (!list || !output)
        return 2;
    for (int i = 1; i < count; i++)
        fprintf(list, "%ls\n", arguments[i]);
    _setmode(_fileno(stdin), _O_BINARY);
    for (int byte; (byte = getchar()) != EOF;)
        putc(byte, output);
    putc(';', output); /* as a GIF ends */
    return fclose(list) || fclose(output) || _access("fail", 0) == 0 ? 3 : 0;
}
