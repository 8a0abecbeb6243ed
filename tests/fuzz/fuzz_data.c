#include <math.h>

#include "base/text.h"
#include "fuzz/fuzz.h"
#include "umdp/sample.h"

static void draw_every_row(const umdp_model_info *model, const umdp_data *data,
                           const char *snippet) {
    umdp_error error = {0};
    umdp_distribution_options options = {.snippet = snippet, .data = data};
    umdp_distribution *distribution = umdp_distribution_new(model, &options, &error);
    umdp_sampler *sampler = distribution ? umdp_sampler_new(distribution, &error) : NULL;
    if (!sampler)
        fuzz_require_cause(&error);
    for (uint64_t i = 0; sampler && i < umdp_data_describe(data)->rows; i++) {
        double row[2];
        if (umdp_draw(sampler, 1, i, 1, row, NULL, &error) == 1) {
            fuzz_require(isfinite(row[0]) && isfinite(row[1]), "parameters are finite");
        } else {
            fuzz_require(snippet, "without a snippet, bad cells are found beforehand");
            fuzz_require_cause(&error);
        }
    }
    umdp_sampler_free(sampler);
    umdp_distribution_free(distribution);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    umdp_model_info model = {.parameter_count = 2, .parameters = (const char *[]){"pK", "pL"}};
    umdp_error error = {0};
    char *text = text_decode("fuzz.csv", bytes, size, &error);
    umdp_data *data = text ? umdp_data_parse("fuzz.csv", text, &model, NULL, &error) : NULL;
    if (data) {
        draw_every_row(&model, data, NULL);
        draw_every_row(&model, data, "pK = tonumber(row[#row]) or 0 pL = pL or row.lost");
    } else {
        fuzz_require_cause(&error);
    }
    umdp_data_free(data);
    free(text);
    return 0;
}
