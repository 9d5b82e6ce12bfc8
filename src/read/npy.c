#include "read/npy.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The most that version 1 of the format can state; a numeric array never needs more. */
#define LONGEST_HEADER 65536

#define DIMENSIONS 3
#define LARGEST_ELEMENT 16

typedef struct {
    hx_feed *feed;
    char kind; /* 'f', 'c', 'i', 'u' or 'b' */
    size_t size;
    bool big_endian, fortran_order;
    uint64_t sizes[DIMENSIONS]; /* with 1 before those that the file has */
} npy;

bool hx_is_npy(hx_source *source)
{
    return hx_span_starts(hx_source_ahead(source, sizeof HX_NPY_MAGIC), HX_NPY_MAGIC);
}

bool hx_npy_is_single(hx_source *source)
{
    if (!hx_is_npy(source))
        return false;
    hx_span header = hx_source_ahead(source, LONGEST_HEADER);
    while (header.length > 0 && !hx_span_take(&header, "descr"))
        header = hx_span_after(header, 1);
    hx_span_skip(&header, "'\": <>");
    return hx_span_starts(header, "f4") || hx_span_starts(header, "c8");
}

static hamexp_status damaged(const npy *file, const char *how)
{
    if (file->feed->source->status)
        return file->feed->source->status;
    return hx_fail(file->feed->ctx, HAMEXP_BAD_INPUT, "the .npy file %s", how);
}

static hamexp_status read_bytes(void *bytes, size_t size, const npy *file)
{
    if (hx_source_bytes(file->feed->source, bytes, size) < size)
        return damaged(file, "is cut off");
    return HAMEXP_OK;
}

static uint64_t word_of(const unsigned char *bytes, size_t size, bool big_endian)
{
    uint64_t word = 0;
    for (size_t i = 0; i < size; i++)
        word = word << 8 | bytes[big_endian ? i : size - 1 - i];
    return word;
}

/* What follows 'key': in the header's dictionary. */
static hx_span find_value(const char *header, const char *key)
{
    const char *at = strstr(header, key);
    if (at)
        at = strchr(at, ':');
    return hx_span_trim(hx_span_of(at ? at + 1 : ""));
}

static hamexp_status parse_type(npy *file, hx_span value)
{
    static const struct {
        const char *name;
        size_t size;
    } known[] = {{"f2", 2}, {"f4", 4}, {"f8", 8}, {"c8", 8}, {"c16", 16}, {"i1", 1}, {"i2", 2},
                 {"i4", 4}, {"i8", 8}, {"u1", 1}, {"u2", 2}, {"u4", 4},   {"u8", 8}, {"b1", 1}};
    hx_span type = value;
    if (hx_span_skip(&value, "'\"") == 1)
        type = hx_span_until(&value, "'\"");
    const hx_span name = hx_span_after(type, FLINT_MIN(type.length, 1));
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        /* Letter case matters: U4 is a string. */
        if (!hx_span_is(name, known[i].name) || name.data[0] != known[i].name[0])
            continue;
        if (!strchr(known[i].size == 1 ? "<>|" : "<>", type.data[0]))
            break;
        file->kind = name.data[0];
        file->size = known[i].size;
        file->big_endian = type.data[0] == '>';
        if (file->kind == 'f' || file->kind == 'c')
            hx_dtype_find(&file->feed->shape.dtype, name);
        return HAMEXP_OK;
    }
    if (hx_span_is(name, "f16") || hx_span_is(name, "f12") || hx_span_is(name, "c32") ||
        hx_span_is(name, "c24"))
        return hx_fail(
            file->feed->ctx, HAMEXP_BAD_INPUT,
            "a long double in .npy is either x87's 80 bits or binary128, by the machine that wrote "
            "it; export with: for row in F: print(*('%%d/%%d' %% x.as_integer_ratio() for x in "
            "row))");
    return hx_fail(file->feed->ctx, HAMEXP_BAD_INPUT,
                   "the .npy type %s is not read; save floats, integers or complex numbers",
                   hx_quote(type).text);
}

static hamexp_status parse_shape(npy *file, hx_span value)
{
    if (!hx_span_contains(value, ")") || !hx_span_take(&value, "("))
        return damaged(file, "has a damaged header");
    hx_span rest = hx_span_cut(&value, ')');
    for (int count = 0; hx_span_trim(rest).length > 0; count++) {
        if (count == DIMENSIONS)
            return damaged(file, "has too many dimensions");
        hx_span item = hx_span_cut(&rest, ',');
        memmove(file->sizes, file->sizes + 1, (DIMENSIONS - 1) * sizeof *file->sizes);
        /* Python 2 wrote 4L. */
        if (hx_parse_count(file->sizes + DIMENSIONS - 1, hx_span_cut(&item, 'L'), NULL))
            return damaged(file, "has a damaged header");
    }
    return HAMEXP_OK;
}

static hamexp_status parse_header(npy *file, const char *header)
{
    const hx_span order = find_value(header, "fortran_order");
    file->fortran_order = hx_span_starts(order, "True");
    if (!file->fortran_order && !hx_span_starts(order, "False"))
        return damaged(file, "has a damaged header");
    const hamexp_status status = parse_type(file, find_value(header, "descr"));
    return status ? status : parse_shape(file, find_value(header, "shape"));
}

/* The magic string, two bytes of version, the length of the header, and the header. */
static hamexp_status read_header(npy *file)
{
    unsigned char start[sizeof HX_NPY_MAGIC + 1], length_bytes[4];
    hamexp_status status = read_bytes(start, sizeof start, file);
    if (status)
        return status;
    const int version = start[sizeof HX_NPY_MAGIC - 1];
    if (version < 1 || version > 3)
        return damaged(file, "is of an unknown version");
    const size_t length_size = version == 1 ? 2 : 4;
    status = read_bytes(length_bytes, length_size, file);
    if (status)
        return status;
    const uint64_t length = word_of(length_bytes, length_size, false);
    if (length > LONGEST_HEADER)
        return damaged(file, "has a damaged header");
    char *header = hx_array((slong)length + 1, 1);
    status = read_bytes(header, length, file);
    if (!status)
        status = parse_header(file, header);
    flint_free(header);
    return status;
}

/* A number of IEEE 754's formats of 2, 4 or 8 bytes; a double holds each exactly. */
static double float_of(uint64_t word, size_t size)
{
    double x = 0;
    if (size == sizeof x) {
        memcpy(&x, &word, sizeof x);
        return x;
    }
    const int fraction_bits = size == 4 ? 23 : 10;
    const int top = size == 4 ? 0xff : 0x1f, bias = top / 2;
    const int field = (int)(word >> fraction_bits) & top;
    const double fraction =
        ldexp((double)(word & ((UINT64_C(1) << fraction_bits) - 1)), -fraction_bits);
    if (field == top)
        x = fraction > 0 ? NAN : INFINITY;
    else if (field == 0)
        x = ldexp(fraction, 1 - bias);
    else
        x = ldexp(1 + fraction, field - bias);
    return word >> (8 * size - 1) ? -x : x;
}

static hamexp_status pass_integer(const npy *file, const unsigned char *bytes)
{
    const uint64_t word = word_of(bytes, file->size, file->big_endian);
    const uint64_t sign = file->kind == 'i' ? word & UINT64_C(1) << (8 * file->size - 1) : 0;
    fmpz *value = fmpq_numref(file->feed->number.re);
    fmpz_set_ui(value, word - sign);
    fmpz_sub_ui(value, value, sign);
    return hx_feed_number(file->feed, &file->feed->number);
}

static hamexp_status pass_element(const npy *file, const unsigned char *bytes)
{
    if (file->kind != 'f' && file->kind != 'c')
        return pass_integer(file, bytes);
    hx_cell cell = {.is_complex = file->kind == 'c'};
    const size_t parts = cell.is_complex ? 2 : 1, size = file->size / parts;
    for (size_t part = 0; part < parts; part++)
        cell.parts[part] = float_of(word_of(bytes + part * size, size, file->big_endian), size);
    return hx_feed_cell(file->feed, &cell);
}

static hamexp_status locate_element(const npy *file, uint64_t k, hamexp_status status)
{
    const hx_feed *feed = file->feed;
    const uint64_t columns = feed->shape.columns;
    if (!status || feed->source->status)
        return status;
    if (hx_shape_is_vector(&feed->shape))
        hx_locate(feed->ctx, "element %" PRIu64, k + 1);
    else
        hx_locate(feed->ctx, "row %" PRIu64 ", column %" PRIu64, k / columns + 1, k % columns + 1);
    return status;
}

static hamexp_status read_in_order(const npy *file, uint64_t count)
{
    hamexp_status status = HAMEXP_OK;
    for (uint64_t k = 0; k < count && !status; k++) {
        unsigned char bytes[LARGEST_ELEMENT];
        status = read_bytes(bytes, file->size, file);
        if (!status)
            status = locate_element(file, k, pass_element(file, bytes));
    }
    return status;
}

/* In Fortran's order the first index runs fastest, so all must be read before a row is whole. */
static hamexp_status read_transposed(const npy *file, uint64_t count)
{
    const uint64_t pages = file->sizes[0], rows = file->sizes[1], columns = file->sizes[2];
    hamexp_status status =
        hx_require_memory(file->feed->ctx, (double)count * (double)file->size, "the array");
    if (status)
        return status;
    unsigned char *bytes = hx_array((slong)count, file->size);
    status = read_bytes(bytes, count * file->size, file);
    for (uint64_t k = 0; k < count && !status; k++) {
        const uint64_t column = k % columns, row = k / columns % rows, page = k / columns / rows;
        const uint64_t place = page + pages * (row + rows * column);
        status = locate_element(file, k, pass_element(file, bytes + place * file->size));
    }
    flint_free(bytes);
    return status;
}

hamexp_status hx_read_npy(hx_feed *feed)
{
    npy file = {.feed = feed, .sizes = {1, 1, 1}};
    hamexp_status status = read_header(&file);
    if (!status)
        status = hx_feed_sizes(feed, file.sizes[0], file.sizes[1], file.sizes[2]);
    if (!status) {
        const uint64_t count = file.sizes[0] * file.sizes[1] * file.sizes[2];
        const bool is_in_order = !file.fortran_order || hx_shape_is_vector(&feed->shape);
        status = is_in_order ? read_in_order(&file, count) : read_transposed(&file, count);
    }
    if (!status && hx_source_ahead(feed->source, 1).length > 0)
        status = damaged(&file, "holds more than its one array");
    if (status && !feed->source->status)
        hx_locate(feed->ctx, "%s", feed->source->name);
    return status;
}
