/* The last data file that was read, kept for as long as it is unchanged on disk, and what was last
 * found in it. */
#ifndef RUN_DATA_CACHE_H
#define RUN_DATA_CACHE_H

#include "sample/data/dependence.h"
#include "study/members.h"

/* Any thread may use it. */
typedef struct DataCache DataCache;

DataCache *data_cache_new(umdp_error *error);
void data_cache_free(DataCache *cache);

/* A new reference to the data that `sampling` names. */
umdp_data *data_cache_read(DataCache *cache, const Sampling *sampling, const umdp_model_info *model,
                           umdp_progress *progress, umdp_error *error);

/* The same if it has been read already, and otherwise NULL. */
umdp_data *data_cache_find(DataCache *cache, const Sampling *sampling);

/* As dependence_find. */
bool data_cache_dependence(DataCache *cache, const umdp_data *data, const bool *is_used,
                           Finding *finding, umdp_progress *progress, umdp_error *error);

#endif
