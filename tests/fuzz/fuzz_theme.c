#include "base/text.h"
#include "fuzz/fuzz.h"
#include "tui/terminal/theme.h"

static void check_colours(const Theme *theme) {
    static const int palettes[] = {8, 16, 256, 1 << 24};
    for (int role = 0; role < ROLE_COUNT; role++) {
        for (size_t i = 0; i < sizeof palettes / sizeof *palettes; i++) {
            int colour = paint_colour(theme->paints[role], palettes[i]);
            fuzz_require(colour >= -1 && colour < palettes[i], "a colour is one of the terminal's");
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    umdp_error error = {0};
    Theme theme = {0};
    char *text = text_decode("fuzz.theme", bytes, size, &error);
    if (text && theme_parse(&(Source){"fuzz.theme", text}, &theme, &error))
        check_colours(&theme);
    else
        fuzz_require_cause(&error);
    free(text);
    return 0;
}
