/* The cells of a sheet as CSV, so that the rules for text apply to it. */
#ifndef SAMPLE_DATA_UNPACK_SHEET_H
#define SAMPLE_DATA_UNPACK_SHEET_H

#include "sample/data/unpack/zip.h"

/* A member of the archive; "" if there is none. */
typedef struct {
    char name[256];
} Part;

typedef struct {
    Part cells, strings, styles;
    bool counts_from_1904; /* its dates */
} SheetParts;

/* Start it zeroed. */
typedef struct {
    Bytes name;
    Bytes text;      /* with commas; line n is row n */
    size_t others;   /* sheets in its workbook */
    char names[400]; /* of the first sheets, for a message */
    uint64_t hidden_rows;
} Sheet;

bool sheet_read(Zip *zip, const SheetParts *parts, Sheet *sheet);

#endif
