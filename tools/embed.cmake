# Writes a C table of the files that match a pattern (see src/base/embedded.h).
#   cmake -DTABLE=name -DPATTERN=glob -DOUTPUT=file.c -P embed.cmake
file(GLOB paths "${PATTERN}")
list(SORT paths)
set(arrays "")
set(rows "")
set(index 0)
foreach(path IN LISTS paths)
  get_filename_component(name "${path}" NAME)
  file(READ "${path}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char file${index}[] = {${bytes}0};\n")
  string(APPEND rows "    {\"${name}\", (const char *)file${index}, sizeof file${index} - 1},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}"
  "#include \"base/embedded.h\"\n${arrays}const Embedded ${TABLE}[] = {\n${rows}    {0}};\n")
