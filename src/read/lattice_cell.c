#include "read/lattice_file.h"

hx_column_name hx_lattice_column_name(int column)
{
    static const char *const others[] = {"NAME", "KEYWORD", "S", "X",  "PX",
                                         "Y",    "PY",      "T", "PT", "DELTAP"};
    hx_column_name name = {"RE11"};
    if (column < HX_PARAMETERS) {
        snprintf(name.text, sizeof name.text, "%s", hx_parameter_names[column]);
    } else if (column < HX_RE_COLUMN) {
        snprintf(name.text, sizeof name.text, "%s", others[column - HX_PARAMETERS]);
    } else {
        name.text[2] = (char)('1' + (column - HX_RE_COLUMN) / HX_COORDINATES);
        name.text[3] = (char)('1' + (column - HX_RE_COLUMN) % HX_COORDINATES);
    }
    return name;
}

const hx_keyword *hx_keyword_named(hx_span word)
{
    for (const hx_keyword *keyword = hx_keywords; keyword->word; keyword++)
        if (hx_span_is(word, keyword->word))
            return keyword;
    return NULL;
}

hx_parameter hx_parameter_named(hx_span word)
{
    hx_parameter p = HX_L;
    while (p < HX_PARAMETERS && !hx_span_is(word, hx_parameter_names[p]))
        p++;
    return p;
}

hx_span hx_lattice_cell(const hx_lattice_file *file, int column)
{
    if (file->places[column] < 0)
        return hx_span_of("");
    return hx_records_cell(&file->records, file->places[column]);
}

slong hx_written_digits(hx_span text)
{
    enum { OF_A_DOUBLE = 17 };
    slong digits = 0;
    for (size_t k = 0; k < text.length; k++) {
        const int c = hx_lower(text.data[k]);
        if (c == 'x' || c == '/')
            return OF_A_DOUBLE;
        if (hx_is_letter(c))
            break;
        if (hx_is_digit(c) && (digits > 0 || c != '0'))
            digits++;
    }
    return digits;
}

/* As 1,250 may, and 0,250 and 1,25 may not. */
static bool may_be_thousands(hx_span text)
{
    hx_span_skip(&text, "+-");
    if (hx_span_starts(text, "0"))
        return false;
    const size_t before = hx_span_skip(&text, HX_DIGITS);
    return before >= 1 && before <= 3 && hx_span_take(&text, ",") &&
           hx_span_skip(&text, HX_DIGITS) == 3 && text.length == 0;
}

hamexp_status hx_lattice_settle_commas(const hx_lattice_file *file)
{
    /* Semicolons separate the cells just where the comma is the decimal sign. */
    if (!file->has_comma || file->has_decimal_comma || file->records.separator == ';')
        return HAMEXP_OK;
    hx_set_message(file->ctx, "the comma in a number may be a decimal one or separate thousands; "
                              "use a decimal point, or leave it out");
    return hx_source_locate(file->records.source, file->comma_line, HAMEXP_BAD_INPUT);
}

/* A comma within a cell is a decimal one, unless another number has a point: then one of the two
 * separates thousands. */
static hamexp_status parse(hx_lattice_file *file, hx_span text, unsigned flags)
{
    if (hx_span_contains(text, ",")) {
        if (!file->has_comma)
            file->comma_line = file->records.line;
        file->has_comma = true;
        if (!may_be_thousands(text))
            file->has_decimal_comma = true;
        flags |= HX_DECIMAL_COMMA;
    } else if (hx_span_contains(text, ".")) {
        file->has_point = true;
    }
    const hamexp_status status = hx_parse_number(&file->number, text, flags, file->ctx);
    if (status)
        return status;
    if (file->number.is_complex)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT, "%s is not real", hx_quote(text).text);
    if (file->has_comma && file->has_point)
        return hx_fail(file->ctx, HAMEXP_BAD_INPUT,
                       "with %s, the file has both decimal points and commas in its numbers",
                       hx_quote(text).text);
    return HAMEXP_OK;
}

hamexp_status hx_lattice_number(hx_lattice_file *file, hx_span text, const char *what,
                                unsigned flags)
{
    /* Most cells are so. */
    if (text.length == 0 || hx_span_is(text, "0")) {
        fmpq_zero(file->number.re);
        file->number.special[0] = 0;
        return HAMEXP_OK;
    }
    const hamexp_status status = parse(file, text, flags);
    if (status)
        hx_locate(file->ctx, "%s", what);
    file->digits = FLINT_MAX(file->digits, hx_written_digits(text));
    return status;
}
