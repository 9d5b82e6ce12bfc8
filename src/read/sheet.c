#include "read/sheet.h"

#include "read/cells.h"

#include <string.h>

/* Every character of Unicode's frames, and of its pieces of brackets, takes three bytes. */
#define FRAME_BYTES 3

void hx_sheet_add(hx_sheet *sheet, hx_span text, bool continues)
{
    enum { FIRST_CAPACITY = 64 };
    if (sheet->count == sheet->capacity) {
        sheet->capacity = 2 * sheet->capacity + FIRST_CAPACITY;
        sheet->pieces = flint_realloc(sheet->pieces, (size_t)sheet->capacity * sizeof(hx_piece));
    }
    sheet->pieces[sheet->count++] = (hx_piece){text, continues};
}

/* The bytes of an upright bar at the start: |, U+2502, U+2503, U+2551, or U+23A1 to U+23A6. */
static size_t bar_length(hx_span text)
{
    if (hx_span_starts(text, "|"))
        return 1;
    if (hx_span_starts(text, "\xe2\x94\x82") || hx_span_starts(text, "\xe2\x94\x83") ||
        hx_span_starts(text, "\xe2\x95\x91"))
        return FRAME_BYTES;
    if (text.length < FRAME_BYTES || !hx_span_starts(text, "\xe2\x8e"))
        return 0;
    const unsigned char last = (unsigned char)text.data[2];
    return last >= 0xa1 && last <= 0xa6 ? FRAME_BYTES : 0;
}

/* The top or the bottom of a frame, or a rule across it.  Between two bars a stroke could be that
 * of a fraction, so only Markdown's is taken for a rule there. */
static bool is_rule(hx_span line)
{
    if (hx_span_starts(line, "+-") || hx_span_starts(line, "+=") || hx_span_starts(line, "|")) {
        const bool has_stroke = hx_span_contains(line, "--") || hx_span_contains(line, "==");
        hx_span_skip(&line, "+-=|: ");
        return has_stroke && line.length == 0;
    }
    /* U+2500 is the plain stroke, and the corners follow it as far as U+257F. */
    if (bar_length(line) > 0 || hx_span_starts(line, "\xe2\x94\x80"))
        return false;
    while (line.length >= FRAME_BYTES &&
           (hx_span_starts(line, "\xe2\x94") || hx_span_starts(line, "\xe2\x95")))
        line = hx_span_trim(hx_span_after(line, FRAME_BYTES));
    return line.length == 0;
}

/* A bar between cells becomes a comma, so that an empty cell still shows. */
static void erase_bars(hx_window *window, hx_span line)
{
    char *characters = window->text.data + (line.data - window->text.data);
    const bool has_commas = hx_span_contains(line, ",");
    for (size_t i = 0; i < line.length; i++) {
        const size_t length = bar_length(hx_span_after(line, i));
        memset(characters + i, ' ', length);
        if (length > 0 && i > 0 && i + length < line.length && !has_commas)
            characters[i] = ',';
    }
}

void hx_sheet_init(hx_sheet *sheet, hx_feed *feed, hx_window *window)
{
    *sheet = (hx_sheet){.feed = feed, .window = window, .text = hx_window_text(window)};
    if (!window->is_complete) {
        const hx_span lines = hx_split_last_line(sheet->text);
        sheet->text = lines.length > sheet->text.length / 2 ? lines : hx_split_safely(sheet->text);
        sheet->is_open = !hx_span_ends(sheet->text, "\n");
    }
    for (hx_span rest = sheet->text; rest.data;) {
        const hx_span line = hx_span_cut(&rest, '\n'), trimmed = hx_span_trim(line);
        if (is_rule(trimmed))
            continue;
        if (bar_length(trimmed) > 0)
            erase_bars(window, trimmed);
        if (hx_span_trim(line).length > 0)
            hx_sheet_add(sheet, line, false);
    }
}

void hx_sheet_clear(hx_sheet *sheet)
{
    flint_free(sheet->pieces);
}

hamexp_status hx_sheet_locate(const hx_sheet *sheet, const char *place, hamexp_status status)
{
    return hx_window_locate(sheet->window, place, status, sheet->feed->ctx);
}
